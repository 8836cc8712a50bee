//! Folds alternatives that differ in one symbol back into `x?` and `x*`.

use grammar_core::Production;

use super::composer::Composed;
use crate::model::Model;

pub(super) fn resugared(mut all: Vec<Composed>) -> Vec<String> {
    loop {
        let pairs = (0..all.len()).flat_map(|long| (0..all.len()).map(move |short| (long, short)));
        let Some((long, short, words)) = pairs.into_iter().find_map(|(long, short)| {
            Some((long, short, folded(all[long].bare.as_ref()?, all[short].bare.as_ref()?)?))
        }) else {
            return all.into_iter().map(|it| it.text).collect();
        };
        all[long.min(short)] = Composed { text: words.join(" "), bare: Some(words) };
        all.remove(long.max(short));
    }
}

/// `long` with the word made optional that `short` lacks.
fn folded(long: &[String], short: &[String]) -> Option<Vec<String>> {
    let index = long.iter().zip(short).take_while(|(one, other)| one == other).count();
    if long.len() != short.len() + 1 || long[index + 1..] != short[index..] || long[index].ends_with(['?', '*']) {
        return None;
    }
    let mut words = long.to_vec();
    words[index] = long[index].strip_suffix('+').map_or_else(|| format!("{}?", long[index]), |it| format!("{it}*"));
    Some(words)
}

/// What is left of the written alternative of `dropped`, if it has sugar and stands for other productions too.
pub(crate) fn shortened_sugar(model: &Model, dropped: Production) -> Option<String> {
    let grammar = model.grammar();
    let siblings = grammar
        .productions_of(grammar.lhs(dropped))
        .iter()
        .filter(|&&it| it != dropped && model.origin(it) == model.origin(dropped));
    let bare = |&it: &Production| Composed {
        text: model.spell_string(grammar.rhs(it)),
        bare: Some(grammar.rhs(it).iter().map(|&it| model.spell_string(&[it])).collect()),
    };
    Some(resugared(siblings.map(bare).collect()).join(" | ")).filter(|text| !text.is_empty())
}

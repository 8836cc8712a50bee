//! The rules that a replacement changes, without actions.

use std::collections::BTreeSet;

use grammar_core::remedy::Replacement;
use grammar_core::{Nonterminal, Production, Symbol, Token};

use super::naming::Naming;
use crate::FileId;
use crate::model::Model;

/// Of a rule with more alternatives, only the changed ones are shown.
const MAX_WHOLE: usize = 12;

pub(crate) fn sketch(model: &Model, replacement: &Replacement) -> String {
    let (grammar, naming, printer) =
        (model.grammar(), Naming::new(model, replacement), model.sources().printer(FileId::ROOT));
    let spell = |rhs: &[Symbol], ranked_as: Option<Token>| {
        let mut words: Vec<String> =
            rhs.iter().map(|&it| if naming.is_action(it) { "{…}".to_owned() } else { naming.spell(it) }).collect();
        words.extend(rhs.is_empty().then(|| printer.empty().to_owned()));
        let stated = ranked_as.filter(|&it| Some(it) != model.directives.default_rank(model.sources(), grammar, rhs));
        words.extend(printer.ending(stated.map(|token| printer.rank(model.write_token(token)))));
        words.join(" ")
    };
    let old = |&it: &Production| spell(grammar.rhs(it), grammar.ranked_as(it));
    let rules: BTreeSet<Nonterminal> = replacement
        .removed
        .iter()
        .map(|&it| grammar.lhs(it))
        .chain(replacement.added.iter().map(|it| it.lhs))
        .collect();
    let mut lines = Vec::new();
    for rule in rules.into_iter().filter(|&it| !naming.is_action(it.into())) {
        let name = naming.spell(rule.into());
        if naming.is_removed(rule) {
            lines.extend(naming.is_written(rule).then(|| printer.comment(&format!("{name} is no longer needed"))));
            continue;
        }
        let own = if rule.index() < grammar.nonterminal_count() { grammar.productions_of(rule) } else { &[] };
        let (gone, kept): (Vec<Production>, Vec<Production>) =
            own.iter().partition(|it| replacement.removed.contains(it));
        let mut alternatives: Vec<String> = Vec::new();
        if kept.len() <= MAX_WHOLE {
            alternatives.extend(kept.iter().map(old));
        } else {
            lines.extend(gone.iter().map(|it| printer.comment(&format!("without {}", old(it)))));
            alternatives.push("…".to_owned());
        }
        alternatives
            .extend(replacement.added.iter().filter(|it| it.lhs == rule).map(|it| spell(&it.rhs, it.ranked_as)));
        lines.push(printer.rule_on_lines(&name, &alternatives, "\n  "));
    }
    lines.join("\n")
}

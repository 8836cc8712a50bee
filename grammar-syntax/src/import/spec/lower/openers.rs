//! The opener of a `%nested` token beats all other tokens, where in ANTLR only the longest match does.

use std::collections::BTreeMap;

use super::automaton::Nfa;
use super::lexicon::Lexicon;
use super::recursion::nested_delimiters;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Spec, listed};

/// Makes a pattern of each token that nests and would hide another, and notes those that hide a run of others.
pub(super) fn settle(spec: &mut Spec, lexicon: &mut Lexicon, tokens: &[usize]) {
    let mut modes: BTreeMap<Option<String>, Vec<usize>> = BTreeMap::new();
    for &token in tokens {
        modes.entry(spec.rules[token].lexing.mode.clone()).or_default().push(token);
    }
    for (mode, tokens) in modes {
        let literals = if mode.is_none() { literals_of_rules(spec) } else { Vec::new() };
        for token in hiding_others(spec, lexicon, &tokens, literals) {
            lexicon.unnest(spec, token);
        }
    }
}

fn literals_of_rules(spec: &Spec) -> Vec<(String, Expr)> {
    let parts = spec.syntactic().into_iter().flat_map(|rule| spec.rules[rule].body.walk());
    let literal = |it: &Expr| match it {
        Expr::Text(text) | Expr::Caseless(text) => Some((text.clone(), it.clone())),
        _ => None,
    };
    parts.filter_map(literal).collect::<BTreeMap<_, _>>().into_iter().collect()
}

fn hiding_others(spec: &mut Spec, lexicon: &Lexicon, tokens: &[usize], literals: Vec<(String, Expr)>) -> Vec<usize> {
    let (mut nested, mut patterns) = (Vec::new(), Vec::new());
    for &token in tokens {
        let rule = &spec.rules[token];
        let pattern = if let Some((open, close)) = nested_delimiters(&rule.name, &rule.body) {
            nested.push((token, patterns.len(), open.to_owned(), crate::excerpt(close)));
            Expr::sequence([Expr::text(open), Expr::Set(Characters::all()).repeated(Count::ANY)])
        } else {
            lexicon.body(spec, token).cloned().unwrap_or(Expr::NOTHING)
        };
        patterns.push((rule.name.clone(), pattern));
    }
    if nested.is_empty() {
        return Vec::new();
    }
    patterns.extend(literals);
    let (nfa, mut hiding) = (Nfa::of(&lexicon.definitions, patterns.iter().map(|(_, it)| it)), Vec::new());
    for (token, itself, open, close) in nested {
        let starts = nfa.as_ref().and_then(|nfa| nfa.starting_with(&open));
        let (name, open) = (&patterns[itself].0, crate::excerpt(&open));
        let message = match starts {
            None => format!("`{name}` nests, so `{open}` always opens it, whatever else could start so"),
            Some(starts) if starts.patterns.len() > 1 => {
                hiding.push(token);
                let rivals = listed(starts.patterns.iter().filter(|&&it| it != itself).map(|&it| &patterns[it].0));
                format!(
                    "{rivals} can start with `{open}` too, and `%nested` would always win, so `{name}` is a pattern"
                )
            }
            Some(starts) if starts.has_run => format!(
                "`{name}` nests, so `{open}` without its `{close}` is an error, where ANTLR would read other tokens"
            ),
            Some(_) => continue,
        };
        spec.note(token, message);
    }
    hiding
}

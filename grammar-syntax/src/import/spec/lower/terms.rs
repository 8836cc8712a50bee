//! The last pass: declares what has no definition, and writes the rules that are left.

use std::collections::{BTreeMap, BTreeSet};

use super::pattern::placeholder;
use crate::import::spec::expr::{Expr, Mark};
use crate::import::spec::rules::{Level, Spec, listed};
use crate::import::{Alternatives, Entry, Term, write};

pub(super) fn entries(mut spec: Spec, start: usize, declared: &[&str]) -> Vec<Entry> {
    declare_end(&mut spec, start);
    declare_undefined(&mut spec, start, declared);
    let mut entries = std::mem::take(&mut spec.head);
    if spec.syntactic().first() != Some(&start) {
        entries.push(Entry::Directive("%start", vec![term(&spec.reference(start))]));
    }
    for mut rule in spec.rules {
        entries.append(&mut rule.entries);
        if !rule.is_lexical {
            // A rule that needs itself matches nothing, which `.lr` has no other way to say.
            let body = if rule.body == Expr::NOTHING { Expr::Name(rule.name.clone()) } else { rule.body };
            entries.push(Entry::Rule(rule.name, alternatives(&body)));
        }
    }
    entries.append(&mut spec.tail);
    entries
}

/// The end of the input follows the start rule anyway. Anywhere else it is token 0.
fn declare_end(spec: &mut Spec, start: usize) {
    let rules = spec.syntactic();
    if !rules.iter().any(|&rule| spec.used_by(rule).any(|used| used == start)) {
        for alternative in spec.rules[start].body.alternatives_mut() {
            let mut items = alternative.items().to_vec();
            if let Some(last) =
                items.iter().rposition(|it| !matches!(it, Expr::Mark(_))).filter(|&it| items[it] == Expr::End)
            {
                items.remove(last);
                *alternative = Expr::sequence(items);
            }
        }
    }
    let mut end = None;
    for rule in rules {
        spec.change(rule, |spec, expr| match expr {
            Expr::End => Expr::Name(end.get_or_insert_with(|| spec.namer.claim("END_OF_INPUT", "_")).clone()),
            other => other,
        });
    }
    if let Some(name) = end {
        let token = spec.add_lexical(start, name.clone());
        spec.head.push(Entry::Directive("%token", vec![term(&spec.reference(token)), Term::Verbatim("0".to_owned())]));
    }
}

fn declare_undefined(spec: &mut Spec, start: usize, declared: &[&str]) {
    let mut described = BTreeMap::new();
    let mut seen: BTreeSet<String> = declared.iter().map(|&name| name.to_owned()).collect();
    for index in spec.syntactic() {
        let mut tokens = Vec::new();
        for name in spec.rules[index].body.names() {
            tokens.extend((spec.find(name).is_none() && seen.insert(name.to_owned())).then(|| name.to_owned()));
        }
        if !tokens.is_empty() {
            spec.note(index, format!("a name with no rule is a token with no pattern: {}", listed(&tokens)));
        }
        let rule = &mut spec.rules[index];
        if matches!(rule.body, Expr::Prose(_)) && index != start {
            rule.is_lexical = true;
            rule.entries.push(bare_token(spec.level, &rule.name));
            continue;
        }
        spec.change(index, |spec, expr| {
            let Expr::Prose(text) = expr else { return expr };
            let name = described.entry(text).or_insert_with_key(|text| {
                tokens
                    .push(spec.namer.claim(&write::valid_name(&crate::identifier::words(text, false).join("_")), "_"));
                tokens[tokens.len() - 1].clone()
            });
            Expr::Name(name.clone())
        });
        // Elsewhere a name with no rule is declared as it is written.
        if spec.level == Level::Characters {
            spec.head.extend(tokens.iter().map(|name| bare_token(Level::Characters, name)));
        }
    }
}

/// Input spells such a token by its name, which among single characters could well be ordinary text.
fn bare_token(level: Level, name: &str) -> Entry {
    let alias = (level == Level::Characters).then(|| Term::Literal(placeholder(name)));
    Entry::Directive("%token", [Term::Name(name.to_owned())].into_iter().chain(alias).collect())
}

fn alternatives(expr: &Expr) -> Alternatives {
    expr.alternatives().iter().map(terms).collect()
}

fn terms(alternative: &Expr) -> Vec<Term> {
    alternative.items().iter().filter(|it| **it != Expr::Mark(Mark::RightAssociative)).map(term).collect()
}

pub(super) fn term(expr: &Expr) -> Term {
    match expr {
        Expr::Name(name) => Term::Name(name.clone()),
        Expr::Text(text) | Expr::Caseless(text) => Term::Literal(text.clone()),
        Expr::Repeat(item, count) => Term::Group(alternatives(item), count.operator().unwrap_or_default()),
        Expr::Labelled(item, _) if matches!(**item, Expr::Sequence(_)) => term(item),
        Expr::Labelled(item, label) => Term::Labelled(Box::new(term(item)), label.clone()),
        Expr::Mark(Mark::Label(label)) => Term::Verbatim(format!("%as {label}")),
        Expr::Mark(Mark::Precedence(token)) => {
            Term::Group(vec![vec![Term::Verbatim("%prec".to_owned()), term(token)]], "")
        }
        Expr::Sequence(_) | Expr::Choice(_) => Term::Group(alternatives(expr), ""),
        Expr::Mark(Mark::RightAssociative) => Term::Group(vec![Vec::new()], ""),
        Expr::Set(_) | Expr::Prose(_) | Expr::End | Expr::Except(_) | Expr::OtherToken(_) => {
            unreachable!("an earlier pass takes {expr:?} away")
        }
    }
}

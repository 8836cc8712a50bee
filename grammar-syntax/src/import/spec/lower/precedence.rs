//! Declares the precedence that ANTLR takes from the order of a left-recursive rule's alternatives.
//!
//! An alternative that starts with the rule gives its level to the tokens that can come next, and one that ends with
//! it gets a `%prec`. A token has one level in the whole grammar, so the result is checked against the order meant.

use std::collections::{BTreeMap, BTreeSet};

use super::lexer::Aliases;
use super::terms::term;
use crate::import::Entry;
use crate::import::spec::expr::{Expr, Mark};
use crate::import::spec::rules::{Spec, listed};

/// Each is compared with every other.
const MAX_OPERATORS: usize = 1000;
const MAX_STEPS: usize = 5_000_000;

struct Level {
    is_right: bool,
    tokens: Vec<Expr>,
}

/// An alternative that starts or ends with its own rule.
struct Operator {
    alternative: usize,
    /// Those that can follow the left operand, if it has one.
    tokens: Vec<Expr>,
    has_right_operand: bool,
    is_right: bool,
}

struct Ladder<'a> {
    aliases: &'a Aliases,
    /// The tightest first.
    levels: Vec<Level>,
    level_of: BTreeMap<Expr, usize>,
    steps: usize,
}

pub(super) fn declare(spec: &mut Spec, aliases: &Aliases) {
    let mut ladder = Ladder { aliases, levels: Vec::new(), level_of: BTreeMap::new(), steps: MAX_STEPS };
    for rule in spec.syntactic() {
        match ladder.operators(spec, rule) {
            Some(operators) => ladder.add(spec, rule, &operators),
            None => spec.note(rule, "this rule is too large for its precedence to be carried over".to_owned()),
        }
    }
    if !ladder.levels.is_empty() {
        // Other rules must not have their conflicts settled by the way.
        spec.head.push(Entry::Directive("%no-default-prec", Vec::new()));
    }
    for Level { is_right, tokens } in ladder.levels.iter().rev() {
        spec.head.push(Entry::Directive(if *is_right { "%right" } else { "%left" }, tokens.iter().map(term).collect()));
    }
}

fn unlabelled(expr: &Expr) -> &Expr {
    if let Expr::Labelled(inner, _) = expr { inner } else { expr }
}

/// Collects the symbols that can come first, and says whether there may be none.
fn first_symbols<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) -> bool {
    match expr {
        Expr::Sequence(items) => items.iter().all(|item| first_symbols(item, found)),
        Expr::Choice(items) => items.iter().fold(false, |is_nullable, item| first_symbols(item, found) | is_nullable),
        Expr::Repeat(item, count) => first_symbols(item, found) || count.least == 0,
        Expr::Labelled(item, _) => first_symbols(item, found),
        Expr::Mark(_) => true,
        _ => {
            found.push(expr);
            false
        }
    }
}

impl Ladder<'_> {
    fn key(&self, token: &Expr) -> Expr {
        self.aliases.get(token).unwrap_or(token).clone()
    }

    /// Empty unless the order of the alternatives decides something.
    fn operators(&mut self, spec: &Spec, rule: usize) -> Option<Vec<Operator>> {
        let (itself, mut operators, mut is_left_recursive) = (spec.reference(rule), Vec::new(), false);
        for (alternative, expr) in spec.rules[rule].body.alternatives().iter().enumerate() {
            let items: Vec<&Expr> =
                expr.items().iter().filter(|it| !matches!(it, Expr::Mark(_))).map(unlabelled).collect();
            let [first, .., last] = items[..] else { continue };
            is_left_recursive |= *first == itself;
            if *first == itself || *last == itself {
                let tokens = if *first == itself { self.first_tokens(spec, &items[1..])? } else { Vec::new() };
                let is_right = expr.items().contains(&Expr::Mark(Mark::RightAssociative));
                operators.push(Operator { alternative, tokens, has_right_operand: *last == itself, is_right });
            }
        }
        if !(is_left_recursive && operators.iter().any(|it| it.has_right_operand)) {
            operators.clear();
        }
        (operators.len() <= MAX_OPERATORS).then_some(operators)
    }

    fn first_tokens(&mut self, spec: &Spec, items: &[&Expr]) -> Option<Vec<Expr>> {
        let (mut tokens, mut seen) = (Vec::new(), BTreeSet::new());
        for item in items {
            let mut symbols = Vec::new();
            let mut is_nullable = first_symbols(item, &mut symbols);
            let mut next = 0;
            while let Some(&symbol) = symbols.get(next) {
                (next, self.steps) = (next + 1, self.steps.checked_sub(1)?);
                let rule = if let Expr::Name(name) = symbol { spec.find(name) } else { None };
                match rule.filter(|&rule| !spec.rules[rule].is_lexical) {
                    _ if *symbol == Expr::End || !seen.insert(self.key(symbol)) => {}
                    Some(rule) => is_nullable |= first_symbols(&spec.rules[rule].body, &mut symbols) && symbol == *item,
                    None => tokens.push(symbol.clone()),
                }
            }
            if !is_nullable {
                break;
            }
        }
        Some(tokens)
    }

    fn add(&mut self, spec: &mut Spec, rule: usize, operators: &[Operator]) {
        let name = spec.rules[rule].name.clone();
        let levels: Vec<usize> = operators.iter().map(|operator| self.level(spec, rule, operator)).collect();
        let mut misplaced = BTreeSet::new();
        for (reduced, &level) in operators.iter().zip(&levels).filter(|(it, _)| it.has_right_operand) {
            let alternative = &mut spec.rules[rule].body.alternatives_mut()[reduced.alternative];
            let mark = Mark::Precedence(Box::new(self.levels[level].tokens[0].clone()));
            *alternative = Expr::sequence([alternative.take(), Expr::Mark(mark)]);
            for (shifted, token) in operators.iter().flat_map(|it| it.tokens.iter().map(move |token| (it, token))) {
                let shifts =
                    |earlier: usize, later: usize, is_right: bool| earlier < later || (earlier == later && is_right);
                let is_meant = shifts(shifted.alternative, reduced.alternative, reduced.is_right);
                if shifts(self.level_of[&self.key(token)], level, self.levels[level].is_right) != is_meant {
                    misplaced.extend(if let Expr::Name(text) | Expr::Text(text) = token { Some(text) } else { None });
                }
            }
        }
        if !misplaced.is_empty() {
            let message = format!("a token has only one precedence, so in `{name}` these may group differently");
            spec.note(rule, format!("{message}: {}", listed(misplaced)));
        }
    }

    fn level(&mut self, spec: &mut Spec, rule: usize, operator: &Operator) -> usize {
        let is_new = |token: &&Expr| !self.level_of.contains_key(&self.key(token));
        let mut tokens: Vec<Expr> = operator.tokens.iter().filter(is_new).cloned().collect();
        if let (true, Some(known)) = (tokens.is_empty(), operator.tokens.first()) {
            return self.level_of[&self.key(known)];
        } else if tokens.is_empty() {
            // A prefix operator is often an infix one too, so its level has a name of its own.
            let wanted = format!("{}_prefix", spec.rules[rule].name);
            tokens.push(Expr::Name(spec.namer.claim(&wanted, "_")));
        }
        for token in &tokens {
            self.level_of.insert(self.key(token), self.levels.len());
        }
        self.levels.push(Level { is_right: operator.is_right, tokens });
        self.levels.len() - 1
    }
}

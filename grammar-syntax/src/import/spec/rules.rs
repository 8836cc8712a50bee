//! A grammar as its notation gives it.

use std::collections::{BTreeMap, BTreeSet};

use super::expr::Expr;
use crate::identifier::Namer;
use crate::import::{Entry, Note};

/// What the notation says about tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Level {
    /// Each literal is a token, and there are no others.
    #[default]
    Words,
    /// There are none: the rules account for every character.
    Characters,
    /// The text says which rules are lexical.
    Marked,
    /// The rules must show which of them are lexical, or that there are no tokens.
    Unmarked,
    /// The same, but there are surely tokens.
    Separated,
    /// Lexical rules are a scanner's, in its order.
    Lexer,
}

/// What a scanner does with a lexical rule.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Lexing {
    pub(super) is_fragment: bool,
    pub(super) is_skipped: bool,
    /// `None` is the main one, here and in `change`.
    pub(super) mode: Option<String>,
    pub(super) change: Option<ModeChange>,
    /// The token that the parser gets in place of this one.
    pub(super) stands_for: Option<String>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ModeChange {
    Enter(Option<String>),
    Switch(Option<String>),
    Leave,
}

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) body: Expr,
    pub(super) file: Option<String>,
    pub(super) line: usize,
    pub(super) is_lexical: bool,
    /// Its name or a comment says that it is lexical, which holds if a pattern can say the same.
    pub(super) seems_lexical: bool,
    pub(super) lexing: Lexing,
    /// What is written in front of it: comments, notes, and what it has become if it is lexical.
    pub(super) entries: Vec<Entry>,
}

impl Rule {
    pub(super) fn new(name: &str, body: Expr, line: usize) -> Rule {
        let (name, lexing, entries) = (name.to_owned(), Lexing::default(), Vec::new());
        Rule { name, body, file: None, line, is_lexical: false, seems_lexical: false, lexing, entries }
    }
}

#[derive(Default)]
pub(super) struct Spec {
    pub(super) level: Level,
    pub(super) rules: Vec<Rule>,
    /// What is written before the rules, and after them.
    pub(super) head: Vec<Entry>,
    pub(super) tail: Vec<Entry>,
    pub(super) namer: Namer,
    indexes: BTreeMap<String, usize>,
    noted: BTreeSet<(usize, String)>,
}

impl Spec {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.indexes.get(name).copied()
    }

    /// A second rule of one name adds its alternatives to the first.
    pub(super) fn add(&mut self, mut rule: Rule) -> usize {
        let Some(index) = self.find(&rule.name) else {
            self.indexes.insert(rule.name.clone(), self.rules.len());
            self.rules.push(rule);
            return self.rules.len() - 1;
        };
        let first = &mut self.rules[index];
        first.entries.append(&mut rule.entries);
        match &mut first.body {
            body if *body == rule.body => {}
            Expr::Choice(alternatives) => alternatives.extend_from_slice(rule.body.alternatives()),
            body => *body = Expr::choice([body.take(), rule.body]),
        }
        index
    }

    /// A new rule that serves `owner`, with a name like `wanted`.
    pub(super) fn add_helper(&mut self, owner: usize, wanted: &str, body: Expr) -> usize {
        let Rule { file, line, .. } = &self.rules[owner];
        let rule = Rule { file: file.clone(), ..Rule::new(&self.namer.claim(wanted, "_"), body, *line) };
        self.add(rule)
    }

    /// A token that is declared elsewhere, under a name that is already claimed.
    pub(super) fn add_lexical(&mut self, owner: usize, name: String) -> usize {
        self.add(Rule { is_lexical: true, ..Rule::new(&name, Expr::NOTHING, self.rules[owner].line) })
    }

    pub(super) fn reference(&self, rule: usize) -> Expr {
        Expr::Name(self.rules[rule].name.clone())
    }

    pub(super) fn note(&mut self, rule: usize, message: String) {
        if self.noted.insert((rule, message.clone())) {
            let Rule { file, line, entries, .. } = &mut self.rules[rule];
            entries.push(Entry::Note(Note::new(file.clone(), *line, &message)));
        }
    }

    pub(super) fn change(&mut self, rule: usize, mut change: impl FnMut(&mut Spec, Expr) -> Expr) {
        self.rules[rule].body = self.rules[rule].body.take().map(&mut |expr| change(self, expr));
    }

    pub(super) fn rename(&mut self, mut new_name: impl FnMut(&str) -> String) {
        for rule in &mut self.rules {
            rule.name = new_name(&rule.name);
            let mut renamed = |expr| if let Expr::Name(name) = expr { Expr::Name(new_name(&name)) } else { expr };
            rule.body = rule.body.take().map(&mut renamed);
            rule.lexing.stands_for = rule.lexing.stands_for.as_deref().map(&mut new_name);
        }
        self.indexes = self.rules.iter().enumerate().map(|(index, rule)| (rule.name.clone(), index)).collect();
    }

    pub(super) fn lexical(&self) -> Vec<usize> {
        (0..self.rules.len()).filter(|&rule| self.rules[rule].is_lexical).collect()
    }

    pub(super) fn syntactic(&self) -> Vec<usize> {
        (0..self.rules.len()).filter(|&rule| !self.rules[rule].is_lexical).collect()
    }

    pub(super) fn used_by(&self, rule: usize) -> impl Iterator<Item = usize> {
        self.rules[rule].body.names().filter_map(|name| self.find(name))
    }

    /// The rules that `roots` reach, themselves included. Each comes after those that it uses, cycles aside.
    pub(super) fn reached(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.rules.len()]);
        let mut pending: Vec<(usize, bool)> = roots.into_iter().map(|root| (root, false)).collect();
        pending.reverse();
        while let Some((rule, is_finished)) = pending.pop() {
            if is_finished {
                order.push(rule);
            } else if !std::mem::replace(&mut is_seen[rule], true) {
                pending.push((rule, true));
                pending.extend(self.used_by(rule).map(|used| (used, false)));
            }
        }
        order
    }
}

/// Some names in backquotes, for a note.
pub(super) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MAX_SHOWN: usize = 12;
    let names: Vec<T> = names.into_iter().collect();
    let shown: Vec<String> =
        names.iter().take(MAX_SHOWN).map(|it| format!("`{}`", crate::excerpt(it.as_ref()))).collect();
    let more = if names.len() > MAX_SHOWN { format!(" and {} more", names.len() - MAX_SHOWN) } else { String::new() };
    shown.join(", ") + &more
}

//! The modes of the scanner: which tokens it reads in each, and which tokens change the mode.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::Token;
use grammar_syntax::Directive;
use rustc_hash::FxHashMap;

use super::scope::Scope;
use crate::names::{Name, NameId, NameKind, Role};
use crate::problem::{Finding, Problem};

const MAIN: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Enter(usize),
    Leave,
    Switch(usize),
}

#[derive(Default)]
pub(crate) struct Modes {
    /// By number, from `main`. Empty where the grammar declares none.
    pub(crate) names: Vec<NameId>,
    /// What `%mode` lists, and `%leave`: each token with a mode.
    listed: BTreeSet<(Token, usize)>,
    leaving: BTreeSet<(Token, usize)>,
    changes: BTreeMap<Token, ModeChange>,
}

impl Modes {
    pub(super) fn read(scope: &mut Scope<'_>, problems: &mut Vec<Finding>) -> Modes {
        let mut modes = Modes::default();
        let is_about_modes =
            |it: Directive| matches!(it, Directive::Mode | Directive::Leave | Directive::Enter | Directive::Switch);
        let declares = |it: Directive| matches!(it, Directive::Mode | Directive::Leave);
        let mut declarations: Vec<_> =
            scope.declarations.iter().copied().filter(|(_, it)| is_about_modes(it.directive)).collect();
        if declarations.is_empty() {
            return modes;
        }
        declarations.sort_by_key(|(_, it)| !declares(it.directive));
        modes.names.push(scope.add(Name { predefined: Some("main"), ..Name::new(NameKind::Mode, None) }));
        let mut numbers = FxHashMap::from_iter([("main", MAIN)]);
        for (at, declaration) in declarations {
            let Some(name) = declaration.arguments.first().map(|it| it.range) else { continue };
            let (directive, span) = (declaration.directive, at.span(name));
            if declares(directive) && !numbers.contains_key(at.text(name)) {
                numbers.insert(at.text(name), modes.names.len());
                modes.names.push(scope.add(Name::new(NameKind::Mode, Some(span))));
            }
            let Some(&mode) = numbers.get(at.text(name)) else {
                problems.push(Problem::UnknownMode.at(span));
                continue;
            };
            scope.record(span, modes.names[mode], if declares(directive) { Role::Declaration } else { Role::Mention });
            for entry in &declaration.entries {
                if scope.token(at, entry.symbol).is_some_and(|token| !modes.add(directive, mode, token)) {
                    problems.push(Problem::SecondModeChange.at(at.span(entry.symbol.range)));
                }
            }
        }
        modes
    }

    /// False if the token has another change.
    fn add(&mut self, directive: Directive, mode: usize, token: Token) -> bool {
        match directive {
            Directive::Mode => _ = self.listed.insert((token, mode)),
            Directive::Leave => _ = self.leaving.insert((token, mode)),
            _ => {
                let is_entered = directive == Directive::Enter;
                let change = if is_entered { ModeChange::Enter(mode) } else { ModeChange::Switch(mode) };
                return *self.changes.entry(token).or_insert(change) == change;
            }
        }
        true
    }

    pub(crate) fn count(&self) -> usize {
        self.names.len().max(1)
    }

    /// `None` is a `%skip` with a pattern.
    pub(crate) fn reads(&self, mode: usize, token: Option<Token>) -> bool {
        let Some(token) = token.filter(|_| !self.names.is_empty()) else { return mode == MAIN };
        let is_listed = self.listed.range((token, 0)..=(token, usize::MAX)).next().is_some();
        self.listed.contains(&(token, mode)) || self.leaving.contains(&(token, mode)) || (mode == MAIN && !is_listed)
    }

    pub(crate) fn change(&self, mode: usize, token: Option<Token>) -> Option<ModeChange> {
        let token = token?;
        if self.leaving.contains(&(token, mode)) { Some(ModeChange::Leave) } else { self.changes.get(&token).copied() }
    }

    /// By mode, whether some change leads there from `main`.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let (mut is_reached, mut pending) = (vec![false; self.count()], vec![MAIN]);
        while let Some(mode) = pending.pop() {
            if std::mem::replace(&mut is_reached[mode], true) {
                continue;
            }
            for &token in self.changes.keys().filter(|&&token| self.reads(mode, Some(token))) {
                if let Some(ModeChange::Enter(next) | ModeChange::Switch(next)) = self.change(mode, Some(token)) {
                    pending.push(next);
                }
            }
        }
        is_reached
    }
}

/// The mode that a scanner is in, and those that it can go back to.
#[derive(Default)]
pub(crate) struct ModeStack {
    pub(crate) current: usize,
    entered_from: Vec<usize>,
}

impl ModeStack {
    pub(crate) fn starting_in(mode: usize) -> ModeStack {
        ModeStack { current: mode, entered_from: Vec::new() }
    }

    pub(crate) fn pass(&mut self, modes: &Modes, token: Option<Token>) {
        match modes.change(self.current, token) {
            Some(ModeChange::Enter(mode)) => self.entered_from.push(std::mem::replace(&mut self.current, mode)),
            Some(ModeChange::Switch(mode)) => self.current = mode,
            Some(ModeChange::Leave) => self.current = self.entered_from.pop().unwrap_or(MAIN),
            None => {}
        }
    }
}

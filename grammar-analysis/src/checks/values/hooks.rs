//! Which `%destructor` and `%printer` each symbol gets, and those that are given twice or that none gets.

use grammar_syntax::{Directive, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Body, Value};
use crate::model::Model;
use crate::names::{Name, NameId};
use crate::problem::{Finding, Holder, Hook, Problem, ValueProblem};
use crate::{Placed, Span};

const HOOKS: [Hook; 2] = [Hook::Destructor, Hook::Printer];
const ANY_TYPE: &str = "<*>";
const NO_TYPE: &str = "<>";

/// What a hook is declared for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Selector<'s> {
    Symbol(NameId),
    Tag(&'s str),
}

pub(super) struct Hooks<'s> {
    model: &'s Model,
    declared: FxHashMap<(Hook, Selector<'s>), Span>,
    /// The tags of mid-rule actions.
    action_tags: FxHashSet<&'s str>,
}

impl<'s> Hooks<'s> {
    pub(super) fn read(model: &'s Model, out: &mut Vec<Finding>) -> Hooks<'s> {
        let mut hooks = Hooks { model, declared: FxHashMap::default(), action_tags: FxHashSet::default() };
        for at in model.sources().items() {
            let Some(declaration) = at.item.declaration().filter(|it| it.directive == Directive::SymbolCode) else {
                continue;
            };
            let hook = if at.text(declaration.keyword) == "%printer" { Hook::Printer } else { Hook::Destructor };
            for (selector, span) in selectors(model, at) {
                let earlier = *hooks.declared.entry((hook, selector)).or_insert(span);
                if earlier != span {
                    out.push(Problem::Value(ValueProblem::SecondHook { hook, earlier }).at(span));
                }
            }
        }
        hooks
    }

    pub(super) fn is_empty(&self) -> bool {
        self.declared.is_empty()
    }

    /// A mid-rule action counts as having a value only if it `is_mentioned`.
    pub(super) fn has_destructor(&self, value: Value, is_mentioned: bool) -> bool {
        let selectors = match value.holder {
            Holder::Symbol(name) => self.selectors_of(name),
            _ => self.selectors_by_type(value.tag, is_mentioned),
        };
        self.nearest(Hook::Destructor, selectors).is_some()
    }

    /// All that selects a symbol, the nearest first.
    fn selectors_of(&self, id: NameId) -> [Option<Selector<'s>>; 3] {
        let name = &self.model.names()[id];
        let [_, own_type, default] = self.selectors_by_type(name.tag, self.is_the_authors(name));
        [Some(Selector::Symbol(id)), own_type, default]
    }

    fn selectors_by_type(&self, tag: Option<Span>, takes_default: bool) -> [Option<Selector<'s>>; 3] {
        let default = Selector::Tag(if tag.is_some() { ANY_TYPE } else { NO_TYPE });
        [None, tag.map(|it| Selector::Tag(self.model.sources().text(it))), takes_default.then_some(default)]
    }

    /// The end of input becomes the author's once it is given a name.
    fn is_the_authors(&self, name: &Name) -> bool {
        name.predefined.is_none() || (name.number.is_some() && name.predefined == Some("$end"))
    }

    fn nearest(&self, hook: Hook, selectors: [Option<Selector<'s>>; 3]) -> Option<Selector<'s>> {
        selectors.into_iter().flatten().find(|&it| self.declared.contains_key(&(hook, it)))
    }

    pub(super) fn note_typed_actions(&mut self, body: &Body<'_, '_>) {
        let actions = body.values.iter().filter(|it| matches!(it.holder, Holder::Action(_)));
        self.action_tags.extend(actions.filter_map(|it| Some(self.model.sources().text(it.tag?))));
    }

    pub(super) fn finish(self, out: &mut Vec<Finding>) {
        // Text that was left out may declare the very symbol.
        if self.is_empty() || !self.model.is_whole() {
            return;
        }
        let (mut matched, mut used) = (FxHashSet::default(), FxHashSet::default());
        let symbols = self.model.names().iter().map(|(id, _)| self.selectors_of(id));
        let actions = self.action_tags.iter().map(|&tag| [None, Some(Selector::Tag(tag)), None]);
        for selectors in symbols.chain(actions) {
            matched.extend(selectors[1..].iter().flatten().copied());
            for hook in HOOKS {
                used.extend(self.nearest(hook, selectors).map(|it| (hook, it)));
            }
        }
        let mut useless: Vec<_> = self.declared.iter().filter(|(key, _)| !used.contains(key)).collect();
        useless.sort_by_key(|(_, span)| span.key());
        let mut told = FxHashSet::default();
        for (&(_, selector), &span) in useless.into_iter().filter(|((_, selector), _)| told.insert(*selector)) {
            let is_useless =
                |&hook: &Hook| self.declared.contains_key(&(hook, selector)) && !used.contains(&(hook, selector));
            let hooks = HOOKS.into_iter().filter(is_useless).collect();
            let is_overridden = matched.contains(&selector);
            out.push(Problem::Value(ValueProblem::UselessHook { hooks, is_overridden }).at(span));
        }
    }
}

fn selectors<'s>(model: &'s Model, at: Placed<'s>) -> impl Iterator<Item = (Selector<'s>, Span)> {
    at.item.tokens().iter().filter_map(move |token| {
        let span = at.span(token.range);
        match token.kind {
            TokenKind::Tag => Some((Selector::Tag(at.text(token.range)), span)),
            kind if kind.is_symbol() => Some((Selector::Symbol(model.names().spelled_at(span)?), span)),
            _ => None,
        }
    })
}

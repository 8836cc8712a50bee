//! What `$1`, `$name` and `@$` in an action refer to.

use grammar_syntax::ast::{Alternative, Part, PartKind, Reference, Rule, Target};
use grammar_syntax::{ItemRef, Local};
use rustc_hash::FxHashMap;

use crate::problem::BadReference;

/// Up to this many parts, a search for each `$name` costs less than an index.
const MAX_SEARCHED: usize = 32;

/// The places of the values that have each name, in order.
type Index<'s> = FxHashMap<&'s str, Vec<usize>>;

/// An action, with all that its references can see.
pub struct Action<'a, 's> {
    pub item: ItemRef<'s>,
    pub rule: &'s Rule,
    pub part: &'s Part,
    pub references: &'s [Reference],
    /// `$1`, `$2`, …: the items written before it, where a group that is closed counts as one.
    pub before: &'a [&'s Part],
    pub is_final: bool,
    index: Option<&'a Index<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    /// The value of the rule, or that of the action itself where it stands in the middle.
    Result,
    /// An index into [`Action::before`].
    Part(usize),
    /// `$0` and below: whatever lies on the stack under the alternative.
    Outside,
}

/// Visits the actions of one alternative of `rule`, in the order written.
pub fn each_action<'s>(
    item: ItemRef<'s>,
    rule: &'s Rule,
    alternative: &'s Alternative,
    visit: &mut impl FnMut(Action<'_, 's>),
) {
    let final_action = alternative.final_action().map(|part| part.range);
    let mut seen = Seen { item, before: Vec::with_capacity(alternative.parts.len()), index: None };
    seen.walk(alternative, &mut |part, Seen { before, index, .. }| {
        if let PartKind::Action { references, .. } = &part.kind {
            let (is_final, index) = (Some(part.range) == final_action, index.as_ref());
            visit(Action { item, rule, part, references, before, is_final, index });
        }
    });
}

/// Whether [`each_action`] could meet a reference. Asking costs far less than the walk.
pub(crate) fn may_have_references(alternative: &Alternative) -> bool {
    alternative.parts.iter().any(|part| match &part.kind {
        PartKind::Action { references, .. } => !references.is_empty(),
        _ => !part.children().is_empty(),
    })
}

/// The values in front of the part that a walk has come to.
struct Seen<'s> {
    item: ItemRef<'s>,
    before: Vec<&'s Part>,
    /// Of `before`, from the time when that grew long.
    index: Option<Index<'s>>,
}

impl<'s> Seen<'s> {
    fn walk(&mut self, alternative: &'s Alternative, visit: &mut impl FnMut(&'s Part, &Seen<'s>)) {
        let outer = self.before.len();
        for part in alternative.values() {
            visit(part, self);
            part.children().iter().for_each(|child| self.walk(child, visit));
            self.push(part);
        }
        if let Some(index) = &mut self.index {
            for name in self.before[outer..].iter().copied().filter_map(naming) {
                index.get_mut(self.item.text(name)).and_then(Vec::pop);
            }
        }
        self.before.truncate(outer);
    }

    fn push(&mut self, part: &'s Part) {
        let indexed = if self.index.is_some() { self.before.len() } else { 0 };
        self.before.push(part);
        if self.index.is_some() || self.before.len() > MAX_SEARCHED {
            let index = self.index.get_or_insert_default();
            for (place, &part) in self.before.iter().enumerate().skip(indexed) {
                naming(part).into_iter().for_each(|name| index.entry(self.item.text(name)).or_default().push(place));
            }
        }
    }
}

/// The name by which `$name` finds a part: its label, or else the symbol's own name.
pub fn naming(part: &Part) -> Option<Local> {
    part.label.or(name_of_symbol(part))
}

fn name_of_symbol(part: &Part) -> Option<Local> {
    match part.kind {
        PartKind::Symbol(symbol) if !symbol.kind.is_literal() => Some(symbol.range),
        PartKind::Call { name, .. } => Some(name),
        _ => None,
    }
}

impl Action<'_, '_> {
    /// The name by which the action finds its own result.
    pub fn own_name(&self) -> Option<Local> {
        let has_name = !self.rule.has_lrama_names || self.rule.parameters.is_empty();
        if self.is_final { self.rule.label.or(has_name.then_some(self.rule.name)) } else { self.part.label }
    }

    /// The label or the symbol that gives `name` to what `referent` is, if one does.
    pub fn giver(&self, referent: Referent, name: &str) -> Option<Local> {
        let (usual, hidden) = match referent {
            Referent::Result => (self.own_name(), self.rule.label.map(|_| self.rule.name)),
            Referent::Part(index) => (naming(self.before[index]), name_of_symbol(self.before[index])),
            Referent::Outside => return None,
        };
        usual.into_iter().chain(hidden.filter(|_| self.rule.has_lrama_names)).find(|&it| self.item.text(it) == name)
    }

    pub fn resolve(&self, reference: &Reference) -> Result<Referent, BadReference> {
        match reference.target {
            Target::Result => Ok(Referent::Result),
            Target::Position(..=0) => Ok(Referent::Outside),
            Target::Position(position) if position as usize <= self.before.len() => {
                Ok(Referent::Part(position as usize - 1))
            }
            Target::Position(_) => Err(BadReference::PastTheEnd { symbols: self.before.len() }),
            Target::Name => {
                let name = self.item.text(reference.key);
                let result = self.giver(Referent::Result, name).map(|_| Referent::Result);
                let mut found =
                    result.into_iter().chain(self.first_named(name).into_iter().flatten().map(Referent::Part));
                match (found.next(), found.next()) {
                    (Some(only), None) => Ok(only),
                    (None, _) => Err(BadReference::UnknownName(name.to_owned())),
                    _ => Err(BadReference::AmbiguousName(name.to_owned())),
                }
            }
        }
    }

    /// The first two of [`Action::before`] that have this name.
    fn first_named(&self, name: &str) -> [Option<usize>; 2] {
        let Some(index) = self.index else {
            let mut places = (0..self.before.len()).filter(|&place| self.giver(Referent::Part(place), name).is_some());
            return [places.next(), places.next()];
        };
        let indexed = [0, 1].map(|nth| index.get(name)?.get(nth).copied());
        let by_own_name = || (0..self.before.len()).find(|&place| self.giver(Referent::Part(place), name).is_some());
        if indexed[0].is_none() && self.rule.has_lrama_names { [by_own_name(), None] } else { indexed }
    }
}

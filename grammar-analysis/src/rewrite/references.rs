//! Keeps the references in actions true when the symbols of an alternative change.

use grammar_syntax::ast::{Part, PartKind, Reference, Target};
use rustc_hash::FxHashMap;

use crate::model::Model;
use crate::model::actions::{Referent, each_action};
use crate::names::NameId;
use crate::{TextEdit, Written};

/// A reference in an action of a top-level alternative, with the index of the value that it means.
pub(super) struct Pointer {
    pub(super) reference: Reference,
    pub(super) value: usize,
}

/// `None` where a reference is bad, or stands inside a group, whose own symbols shift the count.
pub(super) fn pointers(written: Written<'_>) -> Option<Vec<Pointer>> {
    let (mut pointers, mut is_plain) = (Vec::new(), true);
    each_action(written.at.item, written.rule, written.alternative(), &mut |action| {
        let is_top_level = written.alternative().parts.iter().any(|part| part.range == action.part.range);
        for &reference in action.references {
            match action.resolve(&reference) {
                Ok(Referent::Part(value)) if is_top_level => pointers.push(Pointer { reference, value }),
                Ok(Referent::Result | Referent::Outside) => {}
                _ => is_plain = false,
            }
        }
    });
    is_plain.then_some(pointers)
}

/// Edits that make each `$N` count to `moved(N - 1) + 1`.
pub(super) fn renumber(written: Written<'_>, pointers: &[Pointer], moved: impl Fn(usize) -> usize) -> Vec<TextEdit> {
    let numbered =
        pointers.iter().filter(|it| matches!(it.reference.target, Target::Position(_)) && moved(it.value) != it.value);
    numbered.map(|it| TextEdit::replace(written.at.span(it.reference.key), (moved(it.value) + 1).to_string())).collect()
}

/// How far each rule's actions reach under its own symbols, by `$0` and `$-1`, or by those of rules that it uses.
pub(super) struct Reach<'a> {
    model: &'a Model,
    depths: FxHashMap<NameId, usize>,
}

impl<'a> Reach<'a> {
    pub(super) fn of(model: &'a Model) -> Reach<'a> {
        let mut reach = Reach { model, depths: FxHashMap::default() };
        let names = model.names();
        let mut pending: Vec<(NameId, usize)> = Vec::new();
        let head = |written: Written<'_>| names.spelled_at(written.at.span(written.rule.name));
        for at in model.sources().items() {
            let Some(rule) = at.item.rule() else { continue };
            for alternative in &rule.alternatives {
                alternative.walk(&mut |part| {
                    let PartKind::Action { references, .. } = &part.kind else { return };
                    for reference in references {
                        if let Target::Position(position @ ..=0) = reference.target {
                            pending.extend(
                                head(Written { at, rule, index: 0 })
                                    .map(|name| (name, position.unsigned_abs() as usize + 1)),
                            );
                        }
                    }
                });
            }
        }
        while let Some((name, depth)) = pending.pop() {
            if reach.depths.get(&name).is_some_and(|&known| known >= depth) {
                continue;
            }
            reach.depths.insert(name, depth);
            for occurrence in names.uses_of(name) {
                let Some(user) = Written::holding(model.sources(), occurrence.span) else { continue };
                let under = user
                    .alternative()
                    .values()
                    .take_while(|part| !user.span_of(part).contains(occurrence.span))
                    .count();
                if depth > under {
                    pending.extend(head(user).map(|name| (name, depth - under)));
                }
            }
        }
        reach
    }

    pub(super) fn of_part(&self, written: Written<'_>, part: &Part) -> usize {
        let named = self.model.names().occurrences_in(written.span_of(part));
        named.iter().filter_map(|occurrence| self.depths.get(&occurrence.name)).copied().max().unwrap_or(0)
    }

    /// Whether a value after the one at `index` looks at that one, or under it.
    pub(super) fn looks_past(&self, written: Written<'_>, index: usize) -> bool {
        let later = written.alternative().values().enumerate().skip(index + 1);
        !self.depths.is_empty() && later.into_iter().any(|(place, part)| self.of_part(written, part) >= place - index)
    }
}

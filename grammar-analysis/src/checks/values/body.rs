//! An alternative of a yacc file, with the type of each value and the target of each reference.

use grammar_syntax::ast::{Alternative, Part, PartKind, Reference, Rule};
use grammar_syntax::{Local, TextRange, TextSize};

use crate::model::actions::{Referent, each_action, may_have_references};
use crate::model::{Model, stated_tag};
use crate::names::{NameId, Occurrence};
use crate::problem::Holder;
use crate::{Placed, Span};

const MAX_OPENING_LEN: usize = 200;

pub(crate) struct Body<'a, 's> {
    pub(crate) at: Placed<'s>,
    pub(super) rule: &'s Rule,
    pub(super) alternative: &'s Alternative,
    pub(super) head: NameId,
    /// `$$` in the final action.
    pub(crate) result: Value,
    /// `$1`, `$2`, …
    pub(crate) values: &'a [Value],
    pub(crate) final_action: Option<&'s Part>,
    /// In the order written.
    pub(crate) mentions: &'a [Mention<'s>],
    /// The rule has an error, or a reference refers to nothing.
    pub(super) is_unfinished: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub(crate) holder: Holder,
    pub(crate) tag: Option<Span>,
    /// The rule's name, the symbol, or the code of the action.
    pub(super) range: Local,
}

/// A reference that refers to something.
pub(crate) struct Mention<'s> {
    pub(crate) reference: &'s Reference,
    pub(crate) value: Value,
    /// Its place in [`Body::values`], if it is one of those.
    pub(super) index: Option<usize>,
    /// Whether it means the result of the action that it stands in.
    pub(super) is_result: bool,
    pub(crate) is_location: bool,
    /// The tag in `$<tag>1`.
    pub(crate) stated: Option<Span>,
    /// The code that it stands in.
    pub(crate) code: Local,
}

/// Visits the alternatives that could be read, in the order written.
pub(crate) fn each_body<'s>(model: &'s Model, mut visit: impl FnMut(&Body<'_, 's>)) {
    let mut reader = Reader { model, occurrences: model.names().occurrences() };
    let (mut values, mut mentions) = (Vec::new(), Vec::new());
    for at in model.sources().items() {
        let Some(rule) = at.item.rule() else { continue };
        let Some(result @ Value { holder: Holder::Symbol(head), .. }) = reader.symbol(at, rule.name) else { continue };
        let has_errors = at.item.has_errors();
        for alternative in rule.alternatives.iter().filter(|it| it.broken_at.is_none()) {
            if reader.values(at, alternative, &mut values).is_none() {
                continue;
            }
            let final_action = alternative.final_action();
            let (values, is_unfinished) = (&values[..], false);
            let body = Body { at, rule, alternative, head, result, values, final_action, mentions: &[], is_unfinished };
            let is_unfinished = !body.find_mentions(&mut mentions) || has_errors;
            visit(&Body { mentions: &mentions, is_unfinished, ..body });
        }
    }
}

struct Reader<'s> {
    model: &'s Model,
    /// Those not yet passed. Walking them beside the rules saves a search for each symbol.
    occurrences: &'s [Occurrence],
}

impl Reader<'_> {
    fn symbol(&mut self, at: Placed<'_>, range: Local) -> Option<Value> {
        let span = at.span(range);
        let passed = self.occurrences.iter().take_while(|it| it.span.range.start() < span.range.start()).count();
        self.occurrences = &self.occurrences[passed..];
        let name = self.occurrences.first().filter(|it| it.span == span)?.name;
        Some(Value { holder: Holder::Symbol(name), tag: self.model.names()[name].tag, range })
    }

    fn values(&mut self, at: Placed<'_>, alternative: &Alternative, values: &mut Vec<Value>) -> Option<()> {
        values.clear();
        let final_action = alternative.final_action().map(|it| it.range);
        for part in alternative.values().filter(|it| Some(it.range) != final_action) {
            values.push(match part.kind {
                PartKind::Action { code, .. } => {
                    Value { holder: Holder::Action(at.span(code)), tag: self.model.tag_of(at, part), range: code }
                }
                _ => self.symbol(at, part.plain_symbol()?.range)?,
            });
        }
        Some(())
    }
}

impl<'s> Body<'_, 's> {
    /// Says whether every reference refers to something.
    fn find_mentions(&self, mentions: &mut Vec<Mention<'s>>) -> bool {
        let (at, mut are_all_good) = (self.at, true);
        mentions.clear();
        if !may_have_references(self.alternative) {
            return true;
        }
        each_action(at.item, self.rule, self.alternative, &mut |action| {
            let PartKind::Action { code, .. } = action.part.kind else { return };
            for reference in action.references {
                let Ok(referent) = action.resolve(reference) else {
                    are_all_good = false;
                    continue;
                };
                let index = match referent {
                    Referent::Part(index) => Some(index),
                    Referent::Result if !action.is_final => Some(action.before.len()),
                    _ => None,
                };
                let value = match index {
                    Some(index) => self.values[index],
                    None if referent == Referent::Result => self.result,
                    None => {
                        Value { holder: Holder::Stack(at.span(reference.range)), tag: None, range: reference.range }
                    }
                };
                let (is_result, is_location) =
                    (referent == Referent::Result, at.text(reference.range).starts_with('@'));
                let stated = stated_tag(at, reference);
                mentions.push(Mention { reference, value, index, is_result, is_location, stated, code });
            }
        });
        are_all_good
    }

    /// The mentions of values, and not of locations.
    pub(crate) fn dollars(&self) -> impl Iterator<Item = &Mention<'s>> {
        self.mentions.iter().filter(|it| !it.is_location)
    }

    /// Only the first line of `range`, since an action can be pages long.
    pub(super) fn opening(&self, range: Local) -> Span {
        let (whole, text) = (self.at.span(range), self.at.text(range));
        let line = text.chars().take_while(|it| !matches!(it, '\n' | '\r'));
        let length: TextSize = line.take(MAX_OPENING_LEN).map(TextSize::of).sum();
        Span { range: TextRange::at(whole.range.start(), length), ..whole }
    }
}

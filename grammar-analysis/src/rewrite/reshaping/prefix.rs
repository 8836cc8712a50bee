//! Left factoring: `a : p x | p y` becomes `a : p a'` and `a' : x | y`.

use super::body::{Body, Definition, Handing, Value, check_unowned};
use super::outcome::{Hindrance, Reshaped};
use super::writing::Writer;
use crate::Span;
use crate::model::Model;
use crate::names::NameId;
use crate::rewrite::references::Reach;

/// Factors the alternatives of `rule` that start as the one at `place` does, or from its head the first such group.
/// Gives the prefix too. `None` where there is no group.
pub(crate) fn factor_prefix(model: &Model, rule: NameId, place: Span) -> Option<(String, Result<Reshaped, Hindrance>)> {
    let definition = Definition::of(model, rule).ok()?;
    let bodies = definition.bodies(model, &Reach::of(model));
    let find = |labels: Labels| common_prefix(&definition, &bodies, place, labels);
    // Labels name the fields of a `.lr` grammar's tree. In yacc only actions read them, and those get numbers.
    let names_fields = definition.slots[0].written.at.notation.conventions.has_sugar;
    let exact = names_fields.then(|| find(Labels::Count)).flatten();
    let would_drop_field = names_fields && exact.is_none();
    let (group, prefix) = exact.or_else(|| find(Labels::Ignored))?;
    let spelling = prefix.iter().map(|it| &*it.text).collect::<Vec<_>>().join(" ");
    Some((
        spelling,
        if would_drop_field { Err(Hindrance::Labels) } else { factored(model, &definition, &group, prefix) },
    ))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    Count,
    Ignored,
}

/// The group of alternatives, and their prefix with the labels that they all give it.
fn common_prefix<'b, 'm>(
    definition: &Definition<'m>,
    bodies: &'b [Body<'m>],
    place: Span,
    labels: Labels,
) -> Option<(Vec<&'b Body<'m>>, Vec<Value<'m>>)> {
    let starts: Vec<Option<Sameness<'_>>> = bodies.iter().map(|it| sameness(it.values.first()?, labels)).collect();
    let mut counts = rustc_hash::FxHashMap::<_, usize>::default();
    starts.iter().flatten().for_each(|start| *counts.entry(start).or_default() += 1);
    let is_shared = |start: &&Option<Sameness<'_>>| start.as_ref().is_some_and(|it| counts[it] > 1);
    let start = match definition.slots.iter().position(|it| it.span.contains(place)) {
        Some(slot) => Some(&starts[slot]).filter(is_shared)?,
        None => starts.iter().find(is_shared)?,
    };
    let group: Vec<&Body<'_>> = bodies.iter().filter(|it| starts[it.slot] == *start).collect();
    let mut prefix = Vec::new();
    for (index, value) in group[0].values.iter().enumerate().take_while(|it| !it.1.is_action) {
        let is_common = |labels: Labels| {
            group.iter().all(|it| it.values.get(index).and_then(|it| sameness(it, labels)) == sameness(value, labels))
        };
        if !is_common(labels) {
            break;
        }
        let mut value = value.clone();
        if !is_common(Labels::Count) {
            (value.text, value.label) = (value.without_label().to_owned(), None);
        }
        prefix.push(value);
    }
    Some((group, prefix))
}

/// A symbol, whatever its quotes, or else the text of a piece of sugar; and its label.
type Sameness<'a> = (Option<NameId>, Option<&'a str>, Option<&'a str>);

fn sameness<'a>(value: &'a Value<'_>, labels: Labels) -> Option<Sameness<'a>> {
    let sugar = value.symbol.is_none().then(|| value.without_label());
    (!value.is_action).then_some((value.symbol, sugar, value.label.filter(|_| labels == Labels::Count)))
}

fn factored<'m>(
    model: &'m Model,
    definition: &Definition<'m>,
    group: &[&Body<'m>],
    prefix: Vec<Value<'m>>,
) -> Result<Reshaped, Hindrance> {
    let is_handed = group.iter().any(|it| it.mentions_result());
    if is_handed || group.iter().any(|it| it.reads_first(prefix.len())) {
        check_unowned(model)?;
        // Sugar takes a varying number of places on the stack.
        if prefix.iter().any(|it| it.symbol.is_none()) {
            return Err(Hindrance::Values);
        }
    }
    let handing = if is_handed { Handing::AtEnd } else { Handing::ByDefault };
    let ends = group.iter().map(|it| it.after(prefix.len(), handing)).collect::<Result<Vec<_>, _>>()?;
    let mut writer = Writer::new(model);
    let name = writer.new_name(definition);
    let start = Body { slot: group[0].slot, values: prefix, ..Body::default() }.followed_by(&name, is_handed);
    let is_kept = |slot: usize| group.binary_search_by_key(&slot, |it| it.slot).is_err();
    writer.replace(definition, &[start], is_kept);
    writer.add(definition, &name, &ends, is_handed);
    Ok(writer.finish())
}

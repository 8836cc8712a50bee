//! Which parts of an alternative become which fields.

use grammar_syntax::identifier::Namer;
use rustc_hash::FxHashMap;

use super::types::{Field, Obstacle, Reading, Slot, Type};
use crate::Span;

/// Parts with one label and one kind of element share a list. So do a symbol and the list of it next to it, as in
/// `item ("," item)*`. Other fields of one name are numbered.
pub(super) fn slots(parts: &[Reading]) -> Vec<Slot> {
    let (mut slots, mut by_label) = (Vec::<Slot>::new(), FxHashMap::<&str, usize>::default());
    for (place, part) in parts.iter().enumerate() {
        let Some(ty) = part.ty.as_ref().filter(|_| part.label.is_some() || !part.is_fixed) else { continue };
        let continues = |last: &Slot| match last.parts[..] {
            [only] if parts[only].label.is_none() && last.field.name == part.name => {
                last.field.ty == Type::Vec(Box::new(ty.clone())) || *ty == Type::Vec(Box::new(last.field.ty.clone()))
            }
            _ => false,
        };
        let shared = match part.label.as_deref() {
            Some(label) => by_label.get(label).copied(),
            None => slots.last().filter(|last| continues(last)).map(|_| slots.len() - 1),
        };
        match shared.map(|index| &mut slots[index]).filter(|slot| slot.field.ty.element() == ty.element()) {
            Some(slot) => {
                slot.field.ty = Type::Vec(Box::new(ty.element().clone()));
                slot.parts.push(place);
            }
            None => {
                by_label.extend(part.label.as_deref().map(|label| (label, slots.len())));
                slots.push(Slot { field: Field { name: part.name.clone(), ty: ty.clone() }, parts: vec![place] });
            }
        }
    }
    let mut order: Vec<usize> = (0..slots.len()).collect();
    order.sort_by_key(|&index| parts[slots[index].parts[0]].label.is_none());
    let mut namer = Namer::default();
    for index in order {
        slots[index].field.name = namer.claim(&slots[index].field.name, "");
    }
    slots
}

/// The fields of a variant that several alternatives name. One that some lack is optional.
pub(super) fn shared_fields(alternatives: &[(Span, Vec<Slot>)]) -> Result<Vec<Field>, Obstacle> {
    let (mut fields, mut places) = (Vec::<(Field, usize)>::new(), FxHashMap::default());
    for &(alternative, ref slots) in alternatives {
        for Slot { field, .. } in slots {
            let place = *places.entry(&field.name).or_insert(fields.len());
            let Some((known, count)) = fields.get_mut(place) else {
                fields.push((field.clone(), 1));
                continue;
            };
            let clash = || Obstacle::Clash { alternative, field: field.name.clone() };
            (known.ty, *count) = (known.ty.widened(&field.ty).ok_or_else(clash)?, *count + 1);
        }
    }
    let settled = |(field, count): (Field, usize)| match count == alternatives.len() {
        true => field,
        false => Field { ty: field.ty.or_nothing(), ..field },
    };
    Ok(fields.into_iter().map(settled).collect())
}

/// A slot for each of `fields`, filled as in `own`.
pub(super) fn fitted(fields: &[Field], own: &[Slot]) -> Vec<Slot> {
    let parts: FxHashMap<&str, &Vec<usize>> = own.iter().map(|it| (it.field.name.as_str(), &it.parts)).collect();
    let slot = |field: &Field| Slot {
        field: field.clone(),
        parts: parts.get(field.name.as_str()).map_or(Vec::new(), |it| it.to_vec()),
    };
    fields.iter().map(slot).collect()
}

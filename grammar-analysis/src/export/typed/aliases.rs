//! Instances of templates that need no type of their own, as they are just a list, an option or one other value.

use grammar_core::Nonterminal;

use super::fields::slots;
use super::naming::spelled;
use super::shape::{Sequence, Shape};
use super::types::{Field, Obstacle, Product, Reading, Recipe, Slot, Type};
use super::typing::{Typer, is_filled};
use crate::model::Model;

pub(super) struct Alias {
    pub(super) ty: Type,
    pub(super) recipes: Vec<Recipe>,
    pub(super) is_filled_list: bool,
    /// It is a list that grows by having itself as its first symbol.
    pub(super) is_left_recursive: bool,
}

/// The forms are `X`, `%empty | X`, and `X | itself X` or `%empty | itself X`, with any fixed text between.
pub(super) fn alias(
    typer: &mut Typer<'_>,
    instance: Nonterminal,
    sequences: &[Sequence],
) -> Result<Option<Alias>, Obstacle> {
    if sequences.len() > 2 || sequences.iter().any(|it| it.name.is_some()) {
        return Ok(None);
    }
    let mut read: Vec<(&Sequence, Vec<Reading>, Vec<Slot>)> = Vec::new();
    let element = fixed_element(typer.model, instance, sequences);
    for sequence in sequences {
        let mut parts = typer.parts(&typer.rules[&instance], sequence)?;
        let is_element =
            |(_, shape): &(_, Shape)| element.as_ref().is_some_and(|it| *it == spelled(typer.model, shape));
        if let Some(place) = sequence.parts.iter().rposition(is_element) {
            parts[place].is_fixed = false;
        }
        let own = slots(&parts);
        read.push((sequence, parts, own));
    }
    read.sort_by_key(|(_, _, own)| own.len());

    let fields: Vec<&[Slot]> = read.iter().map(|(_, _, own)| &own[..]).collect();
    let is_left_recursive = read.len() == 2 && starts_with(read[1].0, instance) && fields[1].len() == 2;
    let list_of = |slot: &Slot| Type::Vec(Box::new(slot.field.ty.clone()));
    let is_single = |slot: &Slot| slot.parts.len() == 1;
    let (ty, is_filled_list) = match fields[..] {
        [[only]] => (only.field.ty.clone(), is_filled(only, &read[0].1)),
        [[], [only]] if is_single(only) => (Type::Option(Box::new(only.field.ty.clone())), false),
        [[], [_, next]] if is_left_recursive && is_single(next) => (list_of(next), false),
        [[first], [_, next]]
            if is_left_recursive && is_single(first) && is_single(next) && first.field.ty == next.field.ty =>
        {
            (list_of(next), true)
        }
        _ => return Ok(None),
    };
    let recipe = |(sequence, parts, own): (&Sequence, Vec<Reading>, Vec<Slot>)| {
        let field = Field { name: String::new(), ty: ty.clone() };
        let slot = Slot { field, parts: own.into_iter().flat_map(|it| it.parts).collect() };
        Recipe { written: sequence.written, parts, product: Product::Value(slot) }
    };
    let mut recipes: Vec<Recipe> = read.into_iter().map(recipe).collect();
    recipes.sort_by_key(|it| it.written.key());
    Ok(Some(Alias { ty, recipes, is_filled_list, is_left_recursive }))
}

fn starts_with(sequence: &Sequence, rule: Nonterminal) -> bool {
    matches!(sequence.parts.first(), Some((_, Shape::Symbol(symbol))) if *symbol == rule.into())
}

/// The spelling of `X` in `%empty | X`, `X | itself …` and `%empty | itself X`. It is a value even if it is fixed text.
fn fixed_element(model: &Model, instance: Nonterminal, sequences: &[Sequence]) -> Option<String> {
    let [first, second] = sequences else { return None };
    let (short, long) = if first.parts.len() < second.parts.len() { (first, second) } else { (second, first) };
    match (&short.parts[..], &long.parts[..]) {
        ([], [(_, element)]) => Some(spelled(model, element)),
        ([], [_, (_, element)]) | ([(_, element)], _) if starts_with(long, instance) => Some(spelled(model, element)),
        _ => None,
    }
}

//! Instances of templates that need no type of their own, as they are just a list, an option or one other value.

use grammar_core::Nonterminal;

use super::fields::slots;
use super::shape::{Sequence, Shape};
use super::types::{Field, Obstacle, Product, Reading, Recipe, Slot, Type};
use super::typing::{Typer, is_filled};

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
    for sequence in sequences {
        let parts = typer.parts(&typer.rules[&instance], sequence)?;
        let own = slots(&parts);
        read.push((sequence, parts, own));
    }
    read.sort_by_key(|(_, _, own)| own.len());
    let starts_with_itself =
        |it: &Sequence| matches!(it.parts.first(), Some((_, Shape::Symbol(symbol))) if *symbol == instance.into());
    let fields: Vec<&[Slot]> = read.iter().map(|(_, _, own)| &own[..]).collect();
    let is_left_recursive = read.len() == 2 && starts_with_itself(read[1].0) && fields[1].len() == 2;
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

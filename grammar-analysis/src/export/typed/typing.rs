//! Gives each shape a type, and a plan for reading a value of it.

use std::collections::BTreeMap;

use grammar_core::{Nonterminal, Symbol, SymbolKind, Token};
use grammar_syntax::identifier::Namer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{fitted, shared_fields, slots};
use super::naming::{field_name, wording_of, words_of, written_words};
use super::shape::{Sequence, Shape};
use super::types::{Body, Definition, Obstacle, Plan, Product, Reading, Recipe, Slot, Type, Variant};
use crate::Span;
use crate::export::rust_text::camel_case;
use crate::export::words::words_for;
use crate::model::Model;

pub(super) struct Typer<'a> {
    pub(super) model: &'a Model,
    /// The name of each rule's type.
    pub(super) rules: &'a BTreeMap<Nonterminal, String>,
    /// The instances whose type is a list that is never empty.
    filled_lists: &'a FxHashSet<Nonterminal>,
    namer: Namer,
    groups: Vec<Definition>,
    /// An argument that a template uses twice has one type: its name, by the group's place and wording.
    group_names: FxHashMap<(Span, String), String>,
}

/// Where a shape stands, which names the type of a group.
#[derive(Clone, Copy)]
struct Place<'p> {
    owner: &'p str,
    label: Option<Span>,
}

impl<'a> Typer<'a> {
    pub(super) fn new(
        model: &'a Model,
        rules: &'a BTreeMap<Nonterminal, String>,
        filled_lists: &'a FxHashSet<Nonterminal>,
        namer: Namer,
    ) -> Typer<'a> {
        Typer { model, rules, filled_lists, namer, groups: Vec::new(), group_names: FxHashMap::default() }
    }

    /// Those of the rule that was typed last.
    pub(super) fn take_groups(&mut self) -> Vec<Definition> {
        self.group_names.clear();
        std::mem::take(&mut self.groups)
    }

    /// A struct or an enum called `name`.
    pub(super) fn record(&mut self, name: &str, sequences: &[Sequence]) -> Result<(Body, Vec<Recipe>), Obstacle> {
        let mut variants = Vec::new();
        for (variant, members) in self.variant_names(sequences) {
            let owner = format!("{name}{}", variant.as_deref().unwrap_or_default());
            let members = members.into_iter().map(|it| Ok((it.written, self.parts(&owner, it)?)));
            variants.push((variant, members.collect::<Result<_, Obstacle>>()?));
        }
        record_of(name, variants)
    }

    /// Alternatives with one `%as` are one variant. The others are named by their symbols.
    fn variant_names<'s>(&self, sequences: &'s [Sequence]) -> Vec<(Option<String>, Vec<&'s Sequence>)> {
        if let [only @ Sequence { name: None, .. }] = sequences {
            return vec![(None, vec![only])];
        }
        let mut sorted: Vec<&Sequence> = sequences.iter().collect();
        let name_of = |sequence: &Sequence| sequence.name.map(|name| self.model.sources().text(name));
        sorted.sort_by_cached_key(|it| (it.name.is_none(), name_of(it), wording_of(self.model, it)));
        let mut namer = Namer::reserving(["Self"]);
        let variant = |members: &[&'s Sequence]| {
            let words = match members[0].name {
                Some(name) => written_words(self.model, name),
                None => words_of(self.model, std::slice::from_ref(members[0])),
            };
            let name = if words.is_empty() { "Empty".to_owned() } else { camel_case(&words) };
            (Some(namer.claim(&name, "")), members.to_vec())
        };
        sorted.chunk_by(|one, other| one.name.is_some() && name_of(one) == name_of(other)).map(variant).collect()
    }

    pub(super) fn parts(&mut self, owner: &str, sequence: &Sequence) -> Result<Vec<Reading>, Obstacle> {
        self.parts_under(Place { owner, label: None }, sequence)
    }

    fn parts_under(&mut self, place: Place<'_>, sequence: &Sequence) -> Result<Vec<Reading>, Obstacle> {
        let part = |&(label, ref shape): &(Option<Span>, Shape)| {
            let inherited = place.label.filter(|_| sequence.parts.len() == 1);
            let reading = self.reading(Place { label: label.or(inherited), ..place }, shape)?;
            Ok(match label {
                Some(label) => {
                    let name = field_name(&written_words(self.model, label));
                    Reading { name, label: Some(self.model.sources().text(label).to_owned()), ..reading }
                }
                None => reading,
            })
        };
        sequence.parts.iter().map(part).collect()
    }

    fn reading(&mut self, place: Place<'_>, shape: &Shape) -> Result<Reading, Obstacle> {
        let (inner, is_repeated) = match shape {
            Shape::Nothing => return Ok(Reading::of(Plan::Symbol, None, String::new())),
            Shape::Symbol(symbol) => return Ok(self.symbol(*symbol)),
            Shape::Choice(sequences) => return self.group(place, sequences),
            Shape::Optional(inner) => (self.reading(place, inner)?, false),
            Shape::Repeated(inner) => (self.reading(place, inner)?, true),
        };
        let ty = inner.ty.clone().map(|ty| match ty {
            _ if is_repeated => Type::Vec(Box::new(ty)),
            _ if inner.is_filled_list => ty,
            _ => Type::Option(Box::new(ty)),
        });
        let (name, label) = (inner.name.clone(), inner.label.clone());
        let plan = if is_repeated { Plan::Repeated(Box::new(inner)) } else { Plan::Optional(Box::new(inner)) };
        Ok(Reading { is_filled_list: is_repeated, label, ..Reading::of(plan, ty, name) })
    }

    fn symbol(&self, symbol: Symbol) -> Reading {
        let name = field_name(&words_for(self.model, symbol));
        match symbol.kind() {
            SymbolKind::Token(token) => {
                Reading { is_fixed: self.has_one_text(token), ..Reading::of(Plan::Symbol, Some(Type::Leaf), name) }
            }
            SymbolKind::Nonterminal(rule) => Reading {
                is_filled_list: self.filled_lists.contains(&rule),
                ..Reading::of(Plan::Symbol, self.rules.contains_key(&rule).then_some(Type::Rule(rule)), name)
            },
        }
    }

    fn has_one_text(&self, token: Token) -> bool {
        let Some(name) = self.model.name_of(token.into()).map(|id| &self.model.names()[id]) else { return true };
        let is_literal = name.declared_spelling(self.model.sources()).starts_with(['"', '\'']);
        name.pattern.is_none() && (is_literal || name.alias.is_some() || name.predefined.is_some())
    }

    /// A group gets a type of its own only where no simpler one says all.
    fn group(&mut self, place: Place<'_>, sequences: &[Sequence]) -> Result<Reading, Obstacle> {
        let name = field_name(&words_of(self.model, sequences));
        let is_token =
            |it: &Sequence| matches!(it.parts[..], [(None, Shape::Symbol(symbol))] if symbol.token().is_some());
        if sequences.len() > 1 && sequences.iter().all(|it| it.name.is_none() && is_token(it)) {
            let recipes = sequences.iter().map(|it| Ok(Recipe::of_token(it.written, self.parts_under(place, it)?)));
            return Ok(Reading::of(Plan::Choice(recipes.collect::<Result<_, Obstacle>>()?), Some(Type::Leaf), name));
        }
        let parts = match sequences {
            [only @ Sequence { name: None, .. }] => Some(self.parts_under(place, only)?),
            _ => None,
        };
        let first = sequences[0].written;
        let parts = match parts {
            Some(parts) if slots(&parts).len() < 2 => return Ok(transparent(first, parts, name)),
            parts => parts,
        };
        let words = place.label.map_or_else(|| words_of(self.model, sequences), |it| written_words(self.model, it));
        let key = (first, wording_of(self.model, &sequences[0]));
        let is_new = !self.group_names.contains_key(&key);
        let wanted = place.owner.to_owned() + &camel_case(&words);
        let ty = self.group_names.entry(key).or_insert_with(|| self.namer.claim(&wanted, "")).clone();
        let (body, recipes) = match parts {
            Some(parts) => record_of(&ty, vec![(None, vec![(first, parts)])])?,
            None => self.record(&ty, sequences)?,
        };
        if is_new {
            self.groups.push(Definition { name: ty.clone(), summary: "A group.".to_owned(), body });
        }
        Ok(Reading::of(Plan::Choice(recipes), Some(Type::Group(ty)), name))
    }
}

/// Alternatives, each with the readings of its parts.
type Members = Vec<(Span, Vec<Reading>)>;

fn record_of(name: &str, members: Vec<(Option<String>, Members)>) -> Result<(Body, Vec<Recipe>), Obstacle> {
    let (mut variants, mut recipes) = (Vec::new(), Vec::new());
    for (variant, mut members) in members {
        members.sort_by_key(|(written, _)| written.key());
        let own: Vec<(Span, Vec<Slot>)> = members.iter().map(|(written, parts)| (*written, slots(parts))).collect();
        let fields = shared_fields(&own)?;
        let path = variant.as_ref().map_or_else(|| name.to_owned(), |variant| format!("{name}::{variant}"));
        for ((written, parts), (_, own)) in members.into_iter().zip(&own) {
            recipes.push(Recipe { written, parts, product: Product::Record(path.clone(), fitted(&fields, own)) });
        }
        variants.push(Variant { name: variant, written: own.iter().map(|&(written, _)| written).collect(), fields });
    }
    variants.sort_by_key(|it| it.written[0].key());
    recipes.sort_by_key(|it| it.written.key());
    Ok((Body::Variants(variants), recipes))
}

/// A group with one field is that field. One with none is its token, or else its span.
fn transparent(written: Span, parts: Vec<Reading>, name: String) -> Reading {
    let of = |recipe: Recipe, ty: Type| Reading::of(Plan::Choice(vec![recipe]), Some(ty), name);
    match (slots(&parts).pop(), &parts[..]) {
        (Some(slot), _) => {
            let first = &parts[slot.parts[0]];
            let (is_filled_list, label, name) = (is_filled(&slot, &parts), first.label.clone(), first.name.clone());
            let ty = slot.field.ty.clone();
            Reading { is_filled_list, label, name, ..of(Recipe { written, parts, product: Product::Value(slot) }, ty) }
        }
        (None, [Reading { ty: Some(Type::Leaf), .. }]) => {
            Reading { is_fixed: true, ..of(Recipe::of_token(written, parts), Type::Leaf) }
        }
        (None, _) => Reading { is_fixed: true, ..of(Recipe { written, parts, product: Product::Span }, Type::Span) },
    }
}

/// Whether a field is a list that is never empty.
pub(super) fn is_filled(slot: &Slot, parts: &[Reading]) -> bool {
    let is_element = |part: &Reading| slot.parts.len() > 1 && part.ty.as_ref() == Some(slot.field.ty.element());
    slot.parts.iter().any(|&place| parts[place].is_filled_list || is_element(&parts[place]))
}

//! The types of all the rules of one parser.

use std::collections::BTreeMap;

use grammar_core::sets::recursive;
use grammar_core::{Budget, Nonterminal, Production};
use grammar_syntax::identifier::Namer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::alias;
use super::naming::{RESERVED_TYPES, type_name};
use super::recursion::Recursion;
use super::shape::{Sequence, Shape};
use super::types::{Body, Definition, Obstacle, RuleTypes, Type};
use super::typing::Typer;
use crate::export::rust_text::printable;
use crate::export::words::words_for;
use crate::model::{Meaning, Model, Way};

pub(super) struct TypedTree {
    pub(super) rules: BTreeMap<Nonterminal, RuleTypes>,
    pub(super) recursion: Recursion,
}

type Shapes = BTreeMap<Nonterminal, Vec<Sequence>>;

impl TypedTree {
    /// `model` has its ways.
    pub(super) fn of(model: &Model, productions: &[Production], budget: &Budget) -> Result<TypedTree, Obstacle> {
        let shapes = shapes(model, productions, budget)?;
        let mut order: Vec<Nonterminal> = shapes.keys().copied().collect();
        order.sort_by_cached_key(|&rule| (is_instance(model, rule), model.spell(rule)));
        let mut namer = Namer::reserving(RESERVED_TYPES);
        let name = |&rule: &Nonterminal| (rule, namer.claim(&type_name(&words_for(model, rule.into())), ""));
        let names: BTreeMap<Nonterminal, String> = order.iter().map(name).collect();

        let (aliases, filled_lists) = aliases(model, &names, &shapes)?;
        let mut typer = Typer::new(model, &names, &filled_lists, namer);
        let mut rules = BTreeMap::new();
        for rule in order {
            let simple = if aliases.contains(&rule) { alias(&mut typer, rule, &shapes[&rule])? } else { None };
            let (body, recipes) = match simple {
                Some(alias) => (Body::Alias(alias.ty), alias.recipes),
                None => typer.record(&names[&rule], &shapes[&rule])?,
            };
            let summary = format!("The rule `{}`.", printable(&model.spell(rule)));
            let own = Definition { name: names[&rule].clone(), summary, body };
            rules.insert(rule, RuleTypes { own, groups: typer.take_groups(), recipes });
        }
        Ok(TypedTree { recursion: Recursion::of(model.grammar(), &rules), rules })
    }

    /// Whether a field of this type holds a `Child`. What is in a `Vec` needs none.
    pub(super) fn is_boxed(&self, ty: &Type) -> bool {
        match ty {
            Type::Rule(rule) => self.recursion.boxed.contains(rule),
            Type::Option(inner) => self.is_boxed(inner),
            _ => false,
        }
    }
}

fn is_instance(model: &Model, rule: Nonterminal) -> bool {
    matches!(model.meaning(rule), Meaning::Instance { .. })
}

fn shapes(model: &Model, productions: &[Production], budget: &Budget) -> Result<Shapes, Obstacle> {
    let mut ways: BTreeMap<Nonterminal, Vec<&Way>> = BTreeMap::new();
    for production in productions {
        if let Some(way) = model.ways.get(production) {
            ways.entry(model.grammar().lhs(*production)).or_default().push(way);
        }
    }
    let mut shapes = Shapes::new();
    for (rule, ways) in ways {
        if let Shape::Choice(sequences) = Shape::of(ways, budget)? {
            shapes.insert(rule, sequences);
        }
    }
    Ok(shapes)
}

/// The instances that are aliases, and those of them that are lists and never empty. An alias cannot contain itself.
fn aliases(
    model: &Model,
    names: &BTreeMap<Nonterminal, String>,
    shapes: &Shapes,
) -> Result<(FxHashSet<Nonterminal>, FxHashSet<Nonterminal>), Obstacle> {
    let (none, mut candidates) = (FxHashSet::default(), FxHashMap::default());
    for (&rule, sequences) in shapes.iter().filter(|&(&rule, _)| is_instance(model, rule)) {
        let mut trial = Typer::new(model, names, &none, Namer::default());
        candidates.extend(alias(&mut trial, rule, sequences)?.map(|alias| (rule, alias)));
    }
    let grammar = model.grammar();
    let mut holdings = Vec::new();
    for production in grammar.productions() {
        let (rule, symbols) = (grammar.lhs(production), grammar.rhs(production));
        let held = match candidates.get(&rule) {
            Some(alias) if alias.is_left_recursive && symbols.first() == Some(&rule.into()) => &symbols[1..],
            None if names.contains_key(&rule) => &[],
            _ => symbols,
        };
        holdings.extend(held.iter().filter_map(|symbol| Some((rule, symbol.nonterminal()?))));
    }
    let is_recursive = recursive(grammar, holdings.into_iter());
    candidates.retain(|&rule, _| !is_recursive[rule]);
    let filled_lists = candidates.iter().filter(|(_, alias)| alias.is_filled_list).map(|(&rule, _)| rule).collect();
    Ok((candidates.into_keys().collect(), filled_lists))
}

//! Removes left recursion: `a : a x | y` becomes `a : y a'` and `a' : x a' | %empty`.
//!
//! Rules that start with each other are taken in turn (Paull's method). In each, a leading rule that has had its turn
//! is replaced by its alternatives, and then the direct recursion is removed. So after its turn a rule starts only with
//! rules whose turn is still to come. Every step keeps the language. The method misses recursion behind a symbol that
//! can be empty, which the caller finds by asking [`is_left_recursive`] of the result.

use grammar_core::base::graph;
use grammar_core::{Nonterminal, Symbol};

use super::body::{Body, Definition, Handing, Value, check_unowned};
use super::outcome::{Hindrance, Reshaped};
use super::writing::{Writer, from_first_definition};
use crate::Analysis;
use crate::model::Model;
use crate::names::NameId;
use crate::rewrite::references::Reach;

/// Of the rules on one cycle, and of the symbols that replacing leading rules may write for one of them.
const MAX_RULES: usize = 20;
const MAX_COPIED: usize = 2000;

pub(crate) fn is_left_recursive(analysis: &Analysis, rule: NameId) -> bool {
    !cycle_through(analysis, rule).is_empty()
}

/// The nonterminals that `rule` can start with, and that can start with it.
fn cycle_through(analysis: &Analysis, rule: NameId) -> Vec<Nonterminal> {
    let (grammar, usefulness) = (analysis.grammar(), analysis.derived().usefulness());
    let mut edges = Vec::new();
    for production in grammar.productions() {
        let leading = usefulness.leading(grammar.rhs(production).iter()).filter_map(Symbol::nonterminal);
        edges.extend(leading.map(|it| (grammar.lhs(production).index() as u32, it.index() as u32)));
    }
    let cycles = graph::cycles(&graph::from_edges(grammar.nonterminal_count(), &edges));
    let own = analysis.model().nonterminals_of(rule).into_iter().find_map(|it| cycles[it.index()]);
    grammar.nonterminals().filter(|it| own.is_some() && cycles[it.index()] == own).collect()
}

/// `None` where `rule` has no left recursion. It has its turn last, so the other rules change least.
pub(crate) fn remove_left_recursion(analysis: &Analysis, rule: NameId) -> Option<Result<Reshaped, Hindrance>> {
    let (model, cycle) = (analysis.model(), cycle_through(analysis, rule));
    let names: Option<Vec<NameId>> = cycle.iter().map(|&it| model.name_of(it.into())).collect();
    let Some(mut names) = names else { return Some(Err(Hindrance::HiddenRecursion)) };
    names.sort_by_key(|&it| it == rule);
    (!names.is_empty()).then(|| in_turn(model, &names))
}

fn in_turn(model: &Model, names: &[NameId]) -> Result<Reshaped, Hindrance> {
    if names.len() > MAX_RULES {
        return Err(Hindrance::TooLarge);
    }
    let (reach, mut writer) = (Reach::of(model), Writer::new(model));
    let mut done: Vec<(NameId, Vec<Body<'_>>)> = Vec::new();
    for &name in names {
        let definition = Definition::of(model, name)?;
        let written = definition.bodies(model, &reach);
        if names.len() > 1 && written.iter().any(Body::has_references) {
            return Err(Hindrance::Values);
        }
        let is_kept: Vec<bool> = written.iter().map(|it| !done.iter().any(|(name, _)| it.starts_with(*name))).collect();
        let mut bodies = done.iter().try_fold(written, |bodies, (name, own)| substituted(bodies, *name, own))?;
        if bodies.iter().any(|it| it.starts_with(name)) {
            bodies = without_direct_recursion(model, &definition, &bodies, &mut writer)?;
        } else if is_kept.contains(&false) {
            writer.replace(&definition, &bodies, |slot| is_kept[slot]);
        }
        done.push((name, bodies));
    }
    Ok(writer.finish())
}

/// Each of `bodies` that starts with `name`, once for each of that rule's `own`.
fn substituted<'m>(bodies: Vec<Body<'m>>, name: NameId, own: &[Body<'m>]) -> Result<Vec<Body<'m>>, Hindrance> {
    let (mut all, mut copied) = (Vec::new(), 0);
    for mut body in bodies {
        if !body.starts_with(name) {
            all.push(body);
            continue;
        }
        for start in own {
            start.hindrance.clone().or(body.hindrance.clone()).map_or(Ok(()), Err)?;
            let values = [&start.values, &body.values[1..]].concat();
            copied += values.len() + 1;
            if copied > MAX_COPIED {
                return Err(Hindrance::TooLarge);
            }
            let comments = std::mem::take(&mut body.comments);
            all.push(Body { values, comments, ..body.clone() });
        }
    }
    Ok(all)
}

/// Gives the rule's new alternatives. Where actions compute its value, the value so far lies under the new rule.
fn without_direct_recursion<'m>(
    model: &Model,
    definition: &Definition<'m>,
    bodies: &[Body<'m>],
    writer: &mut Writer<'m>,
) -> Result<Vec<Body<'m>>, Hindrance> {
    let (steps, bases): (Vec<&Body<'m>>, Vec<&Body<'m>>) =
        bodies.iter().partition(|it| it.starts_with(definition.name));
    if bases.is_empty() {
        return Err(Hindrance::NoBase);
    }
    let is_handed = bodies.iter().any(Body::mentions_result) || steps.iter().any(|it| it.reads_first(1));
    if is_handed {
        check_unowned(model)?;
        let has_no_first_value =
            |body: &Body<'_>| body.values.first().is_none_or(|it| !it.is_action && it.symbol.is_none());
        if bases.iter().any(|it| has_no_first_value(it) && !it.mentions_result()) {
            return Err(Hindrance::Values);
        }
    }
    let handing = if is_handed { Handing::InMiddle(definition.tag) } else { Handing::ByDefault };
    let name = writer.new_name(definition);
    let moved = |bodies: &[&Body<'m>], count: usize| -> Result<Vec<Body<'m>>, Hindrance> {
        bodies.iter().map(|it| Ok(it.after(count, handing)?.followed_by(&name, is_handed))).collect()
    };
    let (bases, mut steps) = (moved(&bases, 0)?, moved(&steps, 1)?);
    let last_value = is_handed.then(|| Value::action(&format!("$$ = ${}0;", definition.tag)));
    steps.push(Body { slot: definition.slots.len(), values: Vec::from_iter(last_value), ..Body::default() });
    writer.replace(definition, &from_first_definition(definition, bases.clone()), |_| false);
    writer.add(definition, &name, &steps, is_handed);
    Ok(bases)
}

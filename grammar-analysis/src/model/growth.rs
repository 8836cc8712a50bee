//! Finds templates whose expansion never ends, before any is expanded.
//!
//! A call passes a parameter on, either as it is or wrapped in something larger. Expansion is endless
//! exactly where a parameter comes back to itself and is wrapped on the way.

use grammar_core::base::graph;
use grammar_syntax::ast::{Alternative, PartKind};
use rustc_hash::FxHashMap;

use super::scope::{Definition, Scope};
use crate::Span;
use crate::names::NameId;
use crate::problem::{Finding, Problem};

/// A call that wraps a parameter of its own template.
struct Wrapping {
    edge: (u32, u32),
    callee: Span,
    call: Span,
}

pub(super) fn reject_endless_templates(scope: &mut Scope<'_>, problems: &mut Vec<Finding>) {
    let mut nodes: FxHashMap<(NameId, usize), u32> = FxHashMap::default();
    let mut node = |template: NameId, parameter: usize| {
        let next = nodes.len() as u32;
        *nodes.entry((template, parameter)).or_insert(next)
    };
    let (mut edges, mut wrappings) = (Vec::new(), Vec::new());
    for definition in scope.rules.iter().filter(|definition| !definition.rule.parameters.is_empty()) {
        for alternative in definition.rule.alternatives.iter().filter(|it| it.broken_at.is_none()) {
            alternative.walk(&mut |part| {
                let PartKind::Call { name, arguments } = &part.kind else { return };
                let Some(callee) = scope.find_template(definition.at.text(*name), arguments.len()) else { return };
                for (place, argument) in arguments.iter().enumerate() {
                    for parameter in parameters_in(definition, argument) {
                        let edge = (node(definition.name, parameter), node(callee, place));
                        edges.push(edge);
                        if !matches!(&argument.parts[..], [only] if only.plain_symbol().is_some()) {
                            wrappings.push(Wrapping {
                                edge,
                                callee: definition.at.span(*name),
                                call: definition.at.span(part.range),
                            });
                        }
                    }
                }
            });
        }
    }
    let cycle_of = graph::cycles(&graph::from_edges(nodes.len(), &edges));
    for Wrapping { edge: (from, to), callee, call } in wrappings {
        if cycle_of[from as usize].is_some()
            && cycle_of[from as usize] == cycle_of[to as usize]
            && scope.rejected_uses.insert(callee)
        {
            problems.push(Problem::EndlessTemplate.at(call));
        }
    }
}

fn parameters_in(definition: &Definition<'_>, argument: &Alternative) -> Vec<usize> {
    let mut parameters = Vec::new();
    argument.walk(&mut |part| {
        if let PartKind::Symbol(symbol) = part.kind {
            parameters.extend(definition.parameter(symbol.range));
        }
    });
    parameters
}

//! Where a tree needs a box, and where it must be taken apart to be dropped.
//!
//! A circle of types with no `Vec` on it would have no size, so its rules are held in a `Child`, which drops without
//! recursion. On any other circle, the rule that holds the `Vec` implements `Drop`. So every circle has one or the
//! other.

use std::collections::BTreeMap;

use grammar_core::sets::{heaviest_chain, recursive};
use grammar_core::{Grammar, Nonterminal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{Body, RuleTypes, Type};

pub(super) struct Recursion {
    pub(super) boxed: FxHashSet<Nonterminal>,
    pub(super) dismantled: FxHashSet<Nonterminal>,
    /// The most types that rustc may find inside one another as it checks a declaration. It stops at a `Child`.
    pub(super) depth: usize,
}

/// One rule's type has another in a field, or in a field of one of its groups.
#[derive(Clone, Copy)]
struct Holding {
    outer: Nonterminal,
    inner: Nonterminal,
    is_in_list: bool,
    /// The options, lists and groups between them.
    wrappers: usize,
}

impl Recursion {
    pub(super) fn of(grammar: &Grammar, rules: &BTreeMap<Nonterminal, RuleTypes>) -> Recursion {
        let all: Vec<Holding> = rules.iter().flat_map(|(&rule, types)| holdings(rule, types)).collect();
        let ends = |it: &Holding| (it.outer, it.inner);
        let is_recursive = recursive(grammar, all.iter().map(ends));
        let lacks_size = recursive(grammar, all.iter().filter(|it| !it.is_in_list).map(ends));
        let is_alias = |rule: Nonterminal| matches!(rules[&rule].own.body, Body::Alias(_));
        let may_close_circle =
            |it: &&Holding| is_recursive[it.outer] && is_recursive[it.inner] && (it.is_in_list || is_alias(it.inner));
        let boxed: FxHashSet<Nonterminal> =
            rules.keys().copied().filter(|&it| lacks_size[it] && !is_alias(it)).collect();
        let mut weights = vec![0; grammar.nonterminal_count()];
        all.iter().for_each(|it| weights[it.outer] = weights[it.outer].max(1 + it.wrappers));
        let unboxed = all.iter().filter(|it| it.is_in_list || !boxed.contains(&it.inner));
        Recursion {
            depth: heaviest_chain(grammar, unboxed.map(ends), &weights),
            boxed,
            dismantled: all.iter().filter(may_close_circle).map(|it| it.outer).filter(|&it| !is_alias(it)).collect(),
        }
    }
}

fn holdings(outer: Nonterminal, types: &RuleTypes) -> Vec<Holding> {
    let groups: FxHashMap<&str, &Body> = types.groups.iter().map(|it| (it.name.as_str(), &it.body)).collect();
    let mut pending: Vec<(&Type, bool, usize)> = types.own.body.types().map(|ty| (ty, false, 0)).collect();
    let (mut found, mut opened) = (Vec::new(), FxHashSet::default());
    while let Some((ty, is_in_list, wrappers)) = pending.pop() {
        match ty {
            Type::Rule(inner) => found.push(Holding { outer, inner: *inner, is_in_list, wrappers }),
            Type::Option(inner) => pending.push((inner, is_in_list, wrappers + 1)),
            Type::Vec(inner) => pending.push((inner, true, wrappers + 1)),
            Type::Group(name) if opened.insert((name, is_in_list, wrappers)) => {
                pending.extend(groups[name.as_str()].types().map(|ty| (ty, is_in_list, wrappers + 1)))
            }
            Type::Group(_) | Type::Leaf | Type::Span => {}
        }
    }
    found
}

//! Writes an exception, `a - b`, without one.
//!
//! One automaton runs both sides, and accepts where only the first does. It is made minimal by Moore's refinement.
//! Then its states are taken out one by one, and the edges between the others say in expressions what went through
//! them (Brzozowski and McCluskey). As the automaton is deterministic, the result matches each text in one way only.

use std::collections::{BTreeMap, BTreeSet};

use super::automaton::{Definitions, Dfa, Nfa};
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};

const MAX_MINIMAL_STATES: usize = 400;
const MAX_SIZE: usize = 5000;
const MAX_DEPTH: usize = 40;

type Edges = BTreeMap<(usize, usize), Expr>;

/// `None` where a side is not defined by patterns alone, or the result is too large.
pub(super) fn difference(definitions: &Definitions, wanted: &Expr, unwanted: &Expr) -> Option<Expr> {
    let dfa = Nfa::of(definitions, [wanted, unwanted]).filter(|nfa| nfa.is_exact)?.deterministic()?;
    expression(definitions, &dfa)
}

/// The texts that the first pattern of an automaton matches, and no other does.
pub(super) fn expression(definitions: &Definitions, dfa: &Dfa) -> Option<Expr> {
    let classes = classes(definitions, dfa)?;
    let (start, end) = (MAX_MINIMAL_STATES, MAX_MINIMAL_STATES + 1);
    let Some(first) = classes[0] else { return Some(Expr::NOTHING) };
    let (mut edges, mut inner) = (Edges::from([((start, first), Expr::EMPTY)]), BTreeSet::new());
    for (state, &class) in dfa.states.iter().zip(&classes) {
        let Some(class) = class.filter(|&class| inner.insert(class)) else { continue };
        let mut pieces: BTreeMap<usize, Vec<&Characters>> = BTreeMap::new();
        for (&piece, &next) in &state.next {
            classes[next].into_iter().for_each(|next| pieces.entry(next).or_default().push(&dfa.pieces[piece]));
        }
        edges.extend(pieces.into_iter().map(|(next, pieces)| ((class, next), Expr::Set(Characters::union(pieces)))));
        edges.extend((state.accepted == [0]).then_some(((class, end), Expr::EMPTY)));
    }
    while let Some(state) = cheapest(&edges, &inner) {
        definitions.spend(edges.len() * 4)?;
        inner.remove(&state);
        eliminate(definitions, &mut edges, state)?;
    }
    edges.remove(&(start, end))
}

/// States of one class accept the same texts. Those that accept none have no class.
fn classes(definitions: &Definitions, dfa: &Dfa) -> Option<Vec<Option<usize>>> {
    let mut classes: Vec<Option<usize>> = dfa.states.iter().map(|state| (state.accepted == [0]).then_some(0)).collect();
    loop {
        let (mut numbers, mut refined) = (BTreeMap::new(), Vec::new());
        for state in &dfa.states {
            definitions.spend(1 + state.next.len())?;
            let moves: Vec<_> = state.next.iter().filter_map(|(piece, &next)| Some((piece, classes[next]?))).collect();
            let (accepts, fresh) = (state.accepted == [0], numbers.len());
            refined.push((accepts || !moves.is_empty()).then(|| *numbers.entry((accepts, moves)).or_insert(fresh)));
        }
        if numbers.len() > MAX_MINIMAL_STATES {
            return None;
        } else if refined == classes {
            return Some(classes);
        }
        classes = refined;
    }
}

/// The state with the fewest ways through it.
fn cheapest(edges: &Edges, inner: &BTreeSet<usize>) -> Option<usize> {
    let mut degrees = [(0, 0); MAX_MINIMAL_STATES + 2];
    for &(from, to) in edges.keys().filter(|(from, to)| from != to) {
        degrees[from].0 += 1;
        degrees[to].1 += 1;
    }
    inner.iter().rev().copied().min_by_key(|&state| degrees[state].0 * degrees[state].1)
}

fn eliminate(definitions: &Definitions, edges: &mut Edges, state: usize) -> Option<()> {
    let round = edges.remove(&(state, state)).map_or(Expr::EMPTY, |round| round.repeated(Count::ANY));
    let entering: Vec<_> = edges.extract_if(.., |&(_, to), _| to == state).collect();
    let leaving: Vec<_> = edges.extract_if(.., |&(from, _), _| from == state).collect();
    for ((from, _), before) in &entering {
        for ((_, to), after) in &leaving {
            let through = Expr::sequence([followed_by(before, &round), after.clone()]);
            let joined = match edges.remove(&(*from, *to)) {
                None => through,
                Some(direct) if direct == Expr::EMPTY => through.repeated(Count::OPTIONAL),
                Some(direct) => Expr::choice([direct, through]),
            };
            let size = joined.walk().count();
            definitions.spend(size * 4).filter(|()| size <= MAX_SIZE && joined.depth() <= MAX_DEPTH)?;
            edges.insert((*from, *to), joined);
        }
    }
    Some(())
}

/// With `x+` for `x x*`.
fn followed_by(before: &Expr, round: &Expr) -> Expr {
    match (before.items(), round) {
        ([start @ .., last], Expr::Repeat(item, _)) if *last == **item => {
            Expr::sequence(start.iter().cloned().chain([last.clone().repeated(Count::SOME)]))
        }
        _ => Expr::sequence([before.clone(), round.clone()]),
    }
}

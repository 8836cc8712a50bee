//! Finite automata that run several patterns at once: Thompson's construction, and then that of subsets.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use super::partition::Partition;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};

const MAX_STEPS: usize = 30_000_000;
const MAX_STATES: usize = 200_000;
/// Of brackets and names together.
const MAX_DEPTH: usize = 200;

/// What the names in a pattern stand for, and the work that is left for all the automata of one grammar.
pub(super) struct Definitions {
    /// Without cycles or exceptions.
    pub(super) bodies: BTreeMap<String, Expr>,
    steps: Cell<usize>,
}

impl Definitions {
    pub(super) fn new() -> Definitions {
        Definitions { bodies: BTreeMap::new(), steps: Cell::new(MAX_STEPS) }
    }

    pub(super) fn spend(&self, steps: usize) -> Option<()> {
        self.steps.get().checked_sub(steps).map(|left| self.steps.set(left))
    }
}

#[derive(Clone, Default)]
pub(super) struct Node {
    /// The preferred one comes first.
    pub(super) jumps: Vec<usize>,
    /// A set by its number, and where its characters lead.
    pub(super) step: Option<(usize, usize)>,
    pub(super) accepted: Option<usize>,
    /// Whether a non-greedy loop decides here.
    pub(super) is_lazy: bool,
}

/// What can start with a text.
pub(super) struct Starts {
    pub(super) patterns: BTreeSet<usize>,
    /// Whether several matches in a row can.
    pub(super) has_run: bool,
}

/// Node 0 is the start. Methods give `None` past a limit.
pub(super) struct Nfa<'d> {
    definitions: &'d Definitions,
    pub(super) nodes: Vec<Node>,
    /// The last node of each pattern.
    ends: Vec<usize>,
    sets: Vec<Characters>,
    numbers: BTreeMap<Characters, usize>,
    /// Whether it met nothing that it could only take to match no text, such as prose.
    pub(super) is_exact: bool,
}

pub(super) struct State {
    /// By piece.
    pub(super) next: BTreeMap<usize, usize>,
    /// The patterns that match the text so far, in order.
    pub(super) accepted: Vec<usize>,
    /// The state and the piece that end a shortest way here.
    entry: (usize, usize),
}

/// State 0 is the start.
pub(super) struct Dfa {
    pub(super) pieces: Vec<Characters>,
    pub(super) states: Vec<State>,
}

impl<'d> Nfa<'d> {
    pub(super) fn of<'e>(
        definitions: &'d Definitions,
        patterns: impl IntoIterator<Item = &'e Expr>,
    ) -> Option<Nfa<'d>> {
        let (nodes, sets, numbers) = (vec![Node::default()], Vec::new(), BTreeMap::new());
        let mut nfa = Nfa { definitions, nodes, ends: Vec::new(), sets, numbers, is_exact: true };
        for (index, pattern) in patterns.into_iter().enumerate() {
            let end = nfa.add(pattern, 0, 0)?;
            let end = nfa.after(&[end])?;
            nfa.nodes[end].accepted = Some(index);
            nfa.ends.push(end);
        }
        Some(nfa)
    }

    /// A new node, to which these jump.
    fn after(&mut self, sources: &[usize]) -> Option<usize> {
        let node = self.nodes.len();
        self.nodes.push(Node::default());
        sources.iter().for_each(|&source| self.nodes[source].jumps.push(node));
        (node < MAX_STATES).then_some(node)
    }

    fn add_set(&mut self, set: &Characters, from: usize) -> Option<usize> {
        self.definitions.spend(set.ranges().len())?;
        if !self.numbers.contains_key(set) {
            self.numbers.insert(set.clone(), self.sets.len());
            self.sets.push(set.clone());
        }
        let (start, end) = (self.after(&[from])?, self.after(&[])?);
        self.nodes[start].step = Some((self.numbers[set], end));
        Some(end)
    }

    /// Gives the node at the end. Nothing leads back to `from`, so several ways may start there.
    fn add(&mut self, expr: &Expr, from: usize, depth: usize) -> Option<usize> {
        self.definitions.spend(4).filter(|()| depth < MAX_DEPTH)?;
        let definitions = self.definitions;
        match expr {
            Expr::Set(set) => self.add_set(set, from),
            Expr::Text(_) | Expr::Caseless(_) => {
                expr.spelled_out().iter().try_fold(from, |at, set| self.add_set(set, at))
            }
            Expr::Name(name) if definitions.bodies.contains_key(name) => {
                self.add(&definitions.bodies[name], from, depth + 1)
            }
            // A node of its own keeps an empty alternative in its place among the jumps.
            Expr::Sequence(items) if items.is_empty() => self.after(&[from]),
            Expr::Sequence(items) => items.iter().try_fold(from, |at, item| self.add(item, at, depth + 1)),
            Expr::Choice(items) => {
                let ends: Option<Vec<usize>> = items.iter().map(|item| self.add(item, from, depth + 1)).collect();
                self.after(&ends?)
            }
            Expr::Repeat(item, count) if count.is_lazy => self.add_lazy(item, *count, from, depth + 1),
            Expr::Repeat(item, count) => self.add_repeat(item, *count, from, depth + 1),
            _ => {
                self.is_exact = false;
                self.after(&[])
            }
        }
    }

    fn add_repeat(&mut self, item: &Expr, count: Count, from: usize, depth: usize) -> Option<usize> {
        let copies = if count.most.is_none() { count.least.saturating_sub(1) } else { count.least };
        let mut ends = vec![(0..copies).try_fold(from, |at, _| self.add(item, at, depth))?];
        if let Some(most) = count.most {
            for _ in count.least..most {
                ends.push(self.add(item, ends[ends.len() - 1], depth)?);
            }
            return self.after(&ends);
        }
        let start = self.after(&ends)?;
        let end = self.add(item, start, depth)?;
        self.nodes[end].jumps.push(start);
        self.after(&[if count.least == 0 { start } else { end }])
    }

    /// For `??`, `*?` and `+?`.
    fn add_lazy(&mut self, item: &Expr, count: Count, from: usize, depth: usize) -> Option<usize> {
        let from = (0..count.least).try_fold(from, |at, _| self.add(item, at, depth))?;
        let decision = self.after(&[from])?;
        self.nodes[decision].is_lazy = true;
        let exit = self.after(&[decision])?;
        let end = self.add(item, decision, depth)?;
        self.nodes[end].jumps.push(if count.most.is_none() { decision } else { exit });
        Some(exit)
    }

    /// The nodes that read or accept, among those that jumps lead to.
    fn closure(&self, mut pending: Vec<usize>) -> Option<Vec<usize>> {
        let mut seen = BTreeSet::new();
        while let Some(node) = pending.pop() {
            self.definitions.spend(2)?;
            if seen.insert(node) {
                pending.extend(&self.nodes[node].jumps);
            }
        }
        Some(
            seen.into_iter().filter(|&it| self.nodes[it].step.is_some() || self.nodes[it].accepted.is_some()).collect(),
        )
    }

    fn accepted(&self, nodes: &[usize]) -> Vec<usize> {
        nodes.iter().filter_map(|&node| self.nodes[node].accepted).collect()
    }

    /// The patterns that match all of a text, given by what each of its characters may be.
    pub(super) fn matching(&self, text: &[Characters]) -> Option<Vec<usize>> {
        let mut nodes = self.closure(vec![0])?;
        for characters in text {
            nodes = self.advanced(&nodes, characters)?;
        }
        Some(self.accepted(&nodes))
    }

    fn advanced(&self, nodes: &[usize], characters: &Characters) -> Option<Vec<usize>> {
        let steps = nodes.iter().filter_map(|&node| self.nodes[node].step);
        let taken = steps.filter(|&(set, _)| characters.iter().any(|it| self.sets[set].contains(it)));
        self.closure(taken.map(|(_, next)| next).collect())
    }

    pub(super) fn starting_with(&self, text: &str) -> Option<Starts> {
        let (mut in_first, mut in_later) = (self.closure(vec![0])?, Vec::new());
        for characters in Expr::text(text).spelled_out() {
            if in_first.iter().chain(&in_later).any(|&node| self.nodes[node].accepted.is_some()) {
                in_later.extend(self.closure(vec![0])?);
            }
            (in_first, in_later) = (self.advanced(&in_first, &characters)?, self.advanced(&in_later, &characters)?);
        }
        let patterns = in_first.iter().map(|&node| self.ends.partition_point(|&end| end < node)).collect();
        Some(Starts { patterns, has_run: !in_later.is_empty() })
    }

    pub(super) fn deterministic(&self) -> Option<Dfa> {
        self.subsets(|nodes| self.closure(nodes))
    }

    /// `closure` makes a state of the nodes that a character has led to.
    pub(super) fn subsets(&self, mut closure: impl FnMut(Vec<usize>) -> Option<Vec<usize>>) -> Option<Dfa> {
        let Partition { pieces, pieces_of } = Partition::of(self.sets.iter().collect())?;
        let pieces_of: Vec<&Vec<usize>> = self.sets.iter().map(|set| &pieces_of[set]).collect();
        self.definitions.spend(pieces_of.iter().map(|pieces| pieces.len()).sum())?;
        let mut subsets = vec![(closure(vec![0])?, (0, 0))];
        let mut numbers = BTreeMap::from([(subsets[0].0.clone(), 0)]);
        let mut states = Vec::new();
        while let Some((nodes, entry)) = subsets.get_mut(states.len()).map(std::mem::take) {
            let mut targets: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for (set, next) in nodes.iter().filter_map(|&node| self.nodes[node].step) {
                self.definitions.spend(pieces_of[set].len())?;
                pieces_of[set].iter().for_each(|&piece| targets.entry(piece).or_default().push(next));
            }
            // Most pieces lead to the same few nodes.
            let mut known: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
            let mut next = BTreeMap::new();
            for (piece, targets) in targets {
                if !known.contains_key(&targets) {
                    let number = *numbers.entry(closure(targets.clone())?).or_insert_with_key(|subset| {
                        subsets.push((subset.clone(), (states.len(), piece)));
                        subsets.len() - 1
                    });
                    known.insert(targets.clone(), number);
                }
                next.insert(piece, known[&targets]);
            }
            states.push(State { next, accepted: self.accepted(&nodes), entry });
            if subsets.len() > MAX_STATES {
                return None;
            }
        }
        Some(Dfa { pieces, states })
    }
}

impl Dfa {
    /// A shortest text that leads to the state.
    pub(super) fn example(&self, mut state: usize) -> String {
        let mut reversed = Vec::new();
        while state != 0 {
            let (earlier, piece) = self.states[state].entry;
            let piece = &self.pieces[piece];
            reversed.extend(('!'..='~').find(|&it| piece.contains(it)).or(piece.iter().next()));
            state = earlier;
        }
        reversed.into_iter().rev().collect()
    }
}

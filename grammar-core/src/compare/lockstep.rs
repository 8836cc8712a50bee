//! Walks both automata in step, to prove that the parsers are the same or to find where they part.
//!
//! The start states are a pair, and so are the states that one symbol leads to from a pair. If the two states of
//! every pair shift the same tokens and reduce paired productions on the same tokens, then by induction on the moves
//! both parsers hold paired stacks on every input. So they accept the same input and give it the same tree.
//! This is a bisimulation. It is sufficient and not necessary: an inlined rule ends it, and changes no input.

use rustc_hash::FxHashSet;

use super::delta::{Delta, Side};
use crate::lr::{Branch, Move, Row, State, Table, Transition};
use crate::{Budget, Stop, Token};

/// For a pair of states, for one transition, and for the choices of both tables on one token.
const PAIR_STEPS: usize = 40;
const TRANSITION_STEPS: usize = 6;
const TOKEN_STEPS: usize = 20;
/// A pair in the list and in the set.
const PAIR_BYTES: usize = 32;

/// A place where both parsers have a move, or one is forbidden to, and they differ.
#[derive(Clone, Copy)]
pub(super) struct Parting {
    pub(super) old: (State, Token),
    pub(super) new: (State, Token),
}

pub(super) struct Lockstep<'a> {
    delta: Delta<'a>,
    /// The nearest to the start first.
    pub(super) partings: Vec<Parting>,
    /// Whether nothing has differed so far.
    is_alike: bool,
    pairs: Vec<(State, State)>,
    seen: FxHashSet<(State, State)>,
    seen_rows: FxHashSet<(Row, Row)>,
    seen_trees: FxHashSet<(usize, usize)>,
}

impl<'a> Lockstep<'a> {
    pub(super) fn new(delta: Delta<'a>) -> Lockstep<'a> {
        let start = (State::START, State::START);
        let (seen_rows, seen_trees) = Default::default();
        let seen = FxHashSet::from_iter([start]);
        Lockstep { delta, partings: Vec::new(), is_alike: true, pairs: vec![start], seen, seen_rows, seen_trees }
    }

    /// Says whether the tables are proved to behave alike. If the budget ends it, the partings so far stand.
    pub(super) fn walk(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let (old, new) = (&self.delta.old.table().machine, &self.delta.new.table().machine);
        let mut next = 0;
        while let Some(&(one, other)) = self.pairs.get(next) {
            next += 1;
            budget.spend(PAIR_STEPS)?;
            if self.seen_rows.insert((old.row(one), new.row(other))) {
                let common = self.follow(old.shifts(one), other, budget)?;
                self.is_alike &= common == old.shifts(one).len() && common == new.shifts(other).len();
            }
            // A goto that one side lacks is taken only after a reduction that the other side lacks.
            self.follow(old.gotos(one), other, budget)?;
            self.compare_choices(one, other, budget)?;
        }
        Ok(self.is_alike)
    }

    /// Gives the number of the old `transitions` that the new `state` has too.
    fn follow(&mut self, transitions: &[Transition], state: State, budget: &Budget) -> Result<usize, Stop> {
        let (to_new, machine) = (self.delta.across(Side::Old), &self.delta.new.table().machine);
        let (known, mut common) = (self.pairs.len(), 0);
        for transition in transitions {
            let Some(target) = to_new.symbol(transition.symbol).and_then(|it| machine.target(state, it)) else {
                continue;
            };
            common += 1;
            if self.seen.insert((transition.target, target)) {
                self.pairs.push((transition.target, target));
            }
        }
        budget.reserve(PAIR_BYTES * (self.pairs.len() - known))?;
        budget.spend(TRANSITION_STEPS * transitions.len()).map(|()| common)
    }

    fn compare_choices(&mut self, one: State, other: State, budget: &Budget) -> Result<(), Stop> {
        let (old, new, to_new) = (self.delta.old.table(), self.delta.new.table(), self.delta.across(Side::Old));
        let needs_lookahead = [old.machine.is_inadequate(one), new.machine.is_inadequate(other)];
        self.is_alike &= needs_lookahead[0] == needs_lookahead[1];
        if needs_lookahead == [false, false] {
            let reductions = old.machine.reductions(one).iter().map(|&it| to_new.production(it));
            self.is_alike &= reductions.eq(new.machine.reductions(other).iter().copied().map(Some));
            return Ok(());
        }
        // On any other token neither reduces, and their rows have been compared.
        let of_old = contested(old, one).map(|it| to_new.token(it));
        let mut tokens: Vec<Option<Token>> = of_old.chain(contested(new, other).map(Some)).collect();
        tokens.sort_unstable();
        tokens.dedup();
        budget.spend(tokens.len() * (TOKEN_STEPS + old.decisions_in(one).len() + new.decisions_in(other).len()))?;
        for token in tokens {
            match token.and_then(|token| Some((self.delta.across(Side::New).token(token)?, token))) {
                Some((was, is)) => self.compare_on(Parting { old: (one, was), new: (other, is) }, budget)?,
                None => self.is_alike = false,
            }
        }
        Ok(())
    }

    fn compare_on(&mut self, place: Parting, budget: &Budget) -> Result<(), Stop> {
        let (old, new) = (self.delta.old.table(), self.delta.new.table());
        let Parting { old: (one, was), new: (other, is) } = place;
        let is_parting = match (old.choice(one, was), new.choice(other, is)) {
            (None, None) => false,
            (Some(before), Some(after)) => !self.are_alike(before, after, budget)?,
            // Unless it is forbidden, the token has only now, or no longer, a rule that lets it follow.
            _ => {
                self.is_alike = false;
                old.forbids(one, was) || new.forbids(other, is)
            }
        };
        if is_parting {
            budget.reserve(size_of::<Parting>())?;
            self.partings.push(place);
            self.is_alike = false;
        } else if self.delta.new.grammar().options.glr {
            let (before, after) = (old.moves(one, was), new.moves(other, is));
            let is_kept = |&it: &Move| self.renumbered(it).is_some_and(|it| after.contains(&it));
            self.is_alike &= before.len() == after.len() && before.iter().all(is_kept);
        }
        Ok(())
    }

    fn renumbered(&self, old: Move) -> Option<Move> {
        old.reduction().map_or(Some(Move::Shift), |it| self.delta.across(Side::Old).production(it).map(Move::Reduce))
    }

    /// Recurses once for each token of lookahead. Two trees that differ are told once, which ends the proof.
    fn are_alike(&mut self, before: Branch, after: Branch, budget: &Budget) -> Result<bool, Stop> {
        let (one, other) = match (before, after) {
            (Branch::Take(before), Branch::Take(after)) => return Ok(self.renumbered(before) == Some(after)),
            (Branch::Peek(one), Branch::Peek(other)) if self.seen_trees.insert((one, other)) => (one, other),
            (Branch::Peek(_), Branch::Peek(_)) => return Ok(true),
            _ => return Ok(false),
        };
        let (old, new) =
            (self.delta.old.table().trees.branches.get(one), self.delta.new.table().trees.branches.get(other));
        budget.spend(TOKEN_STEPS * old.len())?;
        for &(token, before) in old {
            let place =
                self.delta.across(Side::Old).token(token).and_then(|it| new.binary_search_by_key(&it, |it| it.0).ok());
            let Some(place) = place else { return Ok(false) };
            if !self.are_alike(before, new[place].1, budget)? {
                return Ok(false);
            }
        }
        Ok(old.len() == new.len())
    }
}

/// The tokens on which a state reduces, or would but for precedence.
fn contested(table: &Table, state: State) -> impl Iterator<Item = Token> {
    table.reducing_tokens(state).into_iter().chain(table.decisions_in(state).iter().map(|it| it.token))
}

//! What each generator other than Bison makes of the actions that meet on one token in one state.
//!
//! All agree on one shift and one reduction. They differ in the order in which more actions meet, in whether precedence
//! settles two reductions, and in what they count. The source of each rule is the generator itself: Lrama 0.8,
//! Lemon 3.40, Racc 1.6, Happy 1.20 and grmtools 0.15.

use super::deep::Move;
use super::precedence::{Outcome, outcome};
use crate::{Grammar, Production, Token};

pub(super) struct Contest<'c> {
    pub(super) grammar: &'c Grammar,
    pub(super) token: Token,
    /// The productions that read the token, in order. Empty where there is no shift.
    pub(super) readers: &'c [Production],
    /// In order, and at least one.
    pub(super) reductions: &'c [Production],
}

#[derive(Default)]
pub(super) struct Ruling {
    /// What the parser does. `None` is an error.
    pub(super) winner: Option<Move>,
    /// What precedence chose between the shift and a reduction.
    pub(super) decisions: Vec<(Production, Outcome)>,
    /// The reductions that are left, be they the winner or in conflict.
    pub(super) left: Vec<Production>,
    /// Those of them that are in conflict with the shift.
    pub(super) against_shift: Vec<Production>,
    /// The shift/reduce and reduce/reduce conflicts that the generator counts here.
    pub(super) stated: [usize; 2],
}

impl Contest<'_> {
    fn has_shift(&self) -> bool {
        !self.readers.is_empty()
    }

    fn against_shift(&self, production: Production) -> Option<Outcome> {
        outcome(self.grammar, production, self.token)
    }

    fn level(&self, production: Production) -> Option<u32> {
        Some(self.grammar.precedence(self.grammar.ranked_as(production)?)?.level)
    }

    /// Racc and grmtools: the earliest reduction beats the others, and it alone meets the shift. Both say how many
    /// reduce/reduce conflicts that is.
    pub(super) fn earliest_first(&self, reduce_reduce: usize) -> Ruling {
        self.all_stay(&self.reductions[..1], reduce_reduce)
    }

    /// Lrama: every reduction meets the shift, even one that is beaten. It counts pairs of reductions by state.
    pub(super) fn lrama(&self) -> Ruling {
        self.all_stay(self.reductions, 0)
    }

    /// Where precedence never ends a conflict between reductions.
    fn all_stay(&self, challengers: &[Production], reduce_reduce: usize) -> Ruling {
        let mut ruling = Ruling { left: self.reductions.to_vec(), stated: [0, reduce_reduce], ..Ruling::default() };
        for &production in challengers.iter().filter(|_| self.has_shift()) {
            match self.against_shift(production) {
                Some(outcome) => ruling.decisions.push((production, outcome)),
                None => ruling.against_shift.push(production),
            }
        }
        ruling.stated[0] = ruling.against_shift.len();
        let has = |wanted: Outcome| ruling.decisions.iter().any(|&(_, outcome)| outcome == wanted);
        ruling.winner = match (has(Outcome::Error), has(Outcome::Reduce) || !self.has_shift()) {
            (true, _) => None,
            (_, true) => Some(Move::Reduce(self.reductions[0])),
            (_, false) => Some(Move::Shift),
        };
        if self.reductions.len() == 1 && (has(Outcome::Shift) || has(Outcome::Error)) {
            ruling.left.clear();
        }
        ruling
    }

    /// Lemon: each action in turn, the shift first, meets the later ones until it loses. A loser meets no other.
    pub(super) fn lemon(&self) -> Ruling {
        let mut ruling = Ruling { winner: self.has_shift().then_some(Move::Shift), ..Ruling::default() };
        let mut is_forbidden = false;
        let mut champion: Option<Production> = None;
        for &production in self.reductions {
            if ruling.winner == Some(Move::Shift) {
                let Some(outcome) = self.against_shift(production) else {
                    ruling.against_shift.push(production);
                    ruling.left.push(production);
                    ruling.stated[0] += 1;
                    continue;
                };
                ruling.decisions.push((production, outcome));
                if outcome == Outcome::Shift {
                    continue;
                }
                (ruling.winner, is_forbidden) = (None, outcome == Outcome::Error);
            }
            match champion.map(|champion| (self.level(champion), self.level(production))) {
                None => champion = Some(production),
                Some((Some(earlier), Some(later))) if earlier < later => champion = Some(production),
                Some((Some(earlier), Some(later))) if earlier > later => {}
                Some(_) => {
                    ruling.left.push(production);
                    ruling.stated[1] += 1;
                }
            }
        }
        if !is_forbidden || !ruling.left.is_empty() {
            ruling.left.extend(champion);
            ruling.left.sort();
        }
        ruling.winner = ruling.winner.or(champion.map(Move::Reduce)).filter(|_| !is_forbidden);
        ruling
    }

    /// Happy: in the order of the rules, each action meets the winner so far. What precedence settles wipes out the
    /// conflicts before it, and the cell counts once.
    pub(super) fn happy(&self) -> Ruling {
        let shifts = self.readers.iter().map(|&it| (it, Move::Shift));
        let mut moves: Vec<(Production, Move)> =
            shifts.chain(self.reductions.iter().map(|&it| (it, Move::Reduce(it)))).collect();
        moves.sort_by_key(|&(production, _)| production);
        let (mut winner, mut losers, mut decisions) = (moves[0].1, Vec::new(), Vec::new());
        for &(_, next) in &moves[1..] {
            let (taken, is_settled) = match (winner, next) {
                (Move::Shift, Move::Shift) => continue,
                (Move::Reduce(earlier), Move::Reduce(later)) => self.happy_reductions(earlier, later),
                (Move::Reduce(production), _) | (_, Move::Reduce(production)) => match self.against_shift(production) {
                    Some(Outcome::Error) => {
                        return Ruling { decisions: vec![(production, Outcome::Error)], ..Ruling::default() };
                    }
                    Some(outcome) => {
                        decisions.push((production, outcome));
                        (if outcome == Outcome::Shift { Move::Shift } else { Move::Reduce(production) }, true)
                    }
                    None => (Move::Shift, false),
                },
            };
            losers.extend(if taken == next { winner } else { next }.reduction());
            if is_settled {
                losers.clear();
            }
            winner = taken;
        }
        let has_shifted = winner == Move::Shift;
        // A shift can lose to one reduction, and come again with a later rule to beat another.
        decisions.retain(|&(_, outcome)| !has_shifted || outcome == Outcome::Shift);
        if let Some(production) = winner.reduction().filter(|_| self.has_shift())
            && decisions.iter().all(|&(_, outcome)| outcome != Outcome::Reduce)
        {
            decisions.push((production, Outcome::Reduce));
        }
        let is_open = !losers.is_empty();
        let stated = [usize::from(is_open && has_shifted), usize::from(is_open && !has_shifted)];
        let against_shift = if has_shifted { losers.clone() } else { Vec::new() };
        losers.extend(winner.reduction());
        losers.sort();
        Ruling { winner: Some(winner), decisions, left: losers, against_shift, stated }
    }

    /// The winner, and whether that is no conflict. Precedence only ever settles it for the later rule.
    fn happy_reductions(&self, earlier: Production, later: Production) -> (Move, bool) {
        let (winner, is_settled) = match (self.grammar.yields(earlier), self.grammar.yields(later)) {
            (true, true) => (later, false),
            (true, false) => (later, true),
            (false, true) => (earlier, true),
            (false, false) => match self.level(earlier).zip(self.level(later)) {
                Some((low, high)) if low < high => (later, true),
                Some(_) => (earlier, false),
                None => (later, false),
            },
        };
        (Move::Reduce(winner), is_settled)
    }
}

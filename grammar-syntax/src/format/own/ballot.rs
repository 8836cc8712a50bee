//! Counts votes, and says which answers are too rare to be meant.
//!
//! An answer is overruled only by a leader with a majority, and only if its own share of all votes is small. Mending
//! moves votes to the leader and leaves the other shares as they were, so a second style that is tolerated once stays.

use std::collections::BTreeMap;

/// How clear a vote has to be.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    /// The leader needs more than this share of the votes.
    pub(super) leader_percent: usize,
    /// An answer with at most this share is overruled.
    pub(super) rare_percent: usize,
    /// So is one with a single vote, against this many.
    pub(super) against_one: usize,
}

pub(super) struct Ballot<A> {
    /// For each answer, its votes and its last voter.
    tally: BTreeMap<A, (usize, usize)>,
    leader: Option<(A, usize)>,
    total: usize,
}

impl<A> Default for Ballot<A> {
    fn default() -> Self {
        Ballot { tally: BTreeMap::new(), leader: None, total: 0 }
    }
}

impl<A: Copy + Ord> Ballot<A> {
    /// A voter counts once for each answer, so that a list of 500 keywords does not outvote all other rules.
    pub(super) fn cast(&mut self, voter: usize, answer: A) {
        let (votes, last_voter) = self.tally.entry(answer).or_insert((0, voter));
        if *votes > 0 && *last_voter == voter {
            return;
        }
        (*votes, *last_voter) = (*votes + 1, voter);
        self.total += 1;
        if self.leader.is_none_or(|(_, most)| *votes > most) {
            self.leader = Some((answer, *votes));
        }
    }

    pub(super) fn total(&self) -> usize {
        self.total
    }

    pub(super) fn leading_votes(&self) -> usize {
        self.leader.map_or(0, |(_, votes)| votes)
    }

    /// The commonest answer, however narrow its lead.
    pub(super) fn leader(&self) -> Option<A> {
        self.leader.map(|(answer, _)| answer)
    }

    pub(super) fn votes(&self, answer: A) -> usize {
        self.tally.get(&answer).map_or(0, |(votes, _)| *votes)
    }

    /// The leader, if `answer` has to give way to it.
    pub(super) fn overrules(&self, answer: A, margin: Margin) -> Option<A> {
        self.overrules_with(answer, self.votes(answer), margin)
    }

    /// The same, for an answer that is credited with `votes`.
    pub(super) fn overrules_with(&self, answer: A, votes: usize, margin: Margin) -> Option<A> {
        let (leader, most) = self.leader?;
        let is_clear = most * 100 > (self.total - votes.min(1)) * margin.leader_percent;
        let is_rare = votes * 100 <= self.total * margin.rare_percent || (votes == 1 && most >= margin.against_one);
        (answer != leader && is_clear && is_rare).then_some(leader)
    }
}

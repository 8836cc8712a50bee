//! The vote on the white space at one place.
//!
//! White space can be read in two ways: as its characters, or as the column that it reaches. `"    "` in front of a
//! bar may be four spaces, or "under the arrow". Both readings are counted, and the one that more rules agree on holds.

use super::ballot::{Ballot, Margin};
use super::places::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spelling<'t> {
    Literal(&'t str),
    /// An indent that reaches this far past the anchor of its place.
    Offset(isize),
    /// A gap within a line that reaches this column.
    Column(usize),
}

/// One gap, in both readings.
#[derive(Clone, Copy)]
pub(super) struct Readings<'t> {
    pub(super) literal: Spelling<'t>,
    pub(super) measured: Spelling<'t>,
}

#[derive(Default)]
pub(super) struct Spacings<'t> {
    literal: Ballot<Spelling<'t>>,
    measured: Ballot<Spelling<'t>>,
    both: Ballot<(Spelling<'t>, Spelling<'t>)>,
}

impl<'t> Spacings<'t> {
    pub(super) fn cast(&mut self, voter: usize, Readings { literal, measured }: Readings<'t>) {
        self.literal.cast(voter, literal);
        self.measured.cast(voter, measured);
        self.both.cast(voter, (literal, measured));
    }

    fn is_measured(&self, place: Place) -> bool {
        // Names of one length put bars under arrows and in one column alike. The next name may be longer.
        let wins_tie = place.is_frame() && self.measured.leader() == Some(Spelling::Offset(0));
        self.measured.leading_votes() + usize::from(wins_tie) > self.literal.leading_votes()
    }

    pub(super) fn leader(&self, place: Place) -> Option<Spelling<'t>> {
        if self.is_measured(place) { self.measured.leader() } else { self.literal.leader() }
    }

    /// A second style can be scattered in the leader's reading, so its votes in the other reading count too.
    pub(super) fn overrules(&self, place: Place, readings: Readings<'t>, margin: Margin) -> Option<Spelling<'t>> {
        let (Readings { literal, measured }, leader) = (readings, self.leader(place)?);
        let (ballot, answer, allies) = match self.is_measured(place) {
            true => (&self.measured, measured, self.literal.votes(literal) - self.both.votes((literal, leader))),
            false => (&self.literal, literal, self.measured.votes(measured) - self.both.votes((leader, measured))),
        };
        ballot.overrules_with(answer, ballot.votes(answer).max(allies), margin)
    }
}

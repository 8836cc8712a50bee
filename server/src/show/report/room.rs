//! Keeps a report to a size that can be made in seconds, and says what is left out.

use grammar_analysis::wording::counted;

use super::Report;

/// Each part of a report may take half of what the parts before it have left.
const MAX_LEN: usize = 256 << 20;
/// Items, transitions and tokens, in all the states that are listed.
const MAX_STATES_SIZE: usize = 8_000_000;

/// Adds `entries` for as long as there is room, of `count` that there are. `note` sets a sentence in the report's form.
pub(super) fn list(
    report: &mut String,
    entries: impl Iterator<Item = String>,
    (count, noun): (usize, &str),
    note: fn(&str) -> String,
) {
    let (end, mut left) = (report.len().midpoint(MAX_LEN), count);
    for entry in entries {
        if report.len() + entry.len() > end {
            break;
        }
        *report += &entry;
        left -= 1;
    }
    if left > 0 {
        *report += &note(&format!("Left out, past the limit of a report: {}.", counted(left, noun)));
    }
}

impl Report<'_> {
    /// Adds the `entry` of each state.
    pub(super) fn list_states(
        &self,
        report: &mut String,
        entry: impl FnMut(usize) -> String,
        note: fn(&str) -> String,
    ) {
        let (all, mut size) = (self.states.all(), 0);
        let fitting = all.iter().copied().take_while(|&state| {
            size += self.states.size(state);
            size <= MAX_STATES_SIZE
        });
        list(report, fitting.map(entry), (all.len(), "state"), note);
    }
}

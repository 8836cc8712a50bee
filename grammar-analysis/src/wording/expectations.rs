//! The titles of the fixes for `%expect` and `%expect-rr`.

use super::english::counted;
use super::titles::set_expectation;

pub(crate) const REMOVE_EXPECT_RR: &str = "Remove %expect-rr";

/// Each of `directives` is a keyword and its number.
pub(crate) fn set(directives: &[String]) -> String {
    let others: String = directives[1..].iter().map(|it| format!(" and {}", it.replace(' ', " to "))).collect();
    set_expectation(&directives[0]) + &others
}

pub(crate) fn spread(alternatives: usize, keeps_total: bool) -> String {
    let place = format!(
        "the {} concerned",
        if alternatives == 1 { "alternative".to_owned() } else { counted(alternatives, "alternative") }
    );
    if keeps_total { format!("State %expect on {place}, beside the total") } else { format!("Move %expect to {place}") }
}

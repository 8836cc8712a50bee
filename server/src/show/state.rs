//! One state of the automaton, as text.

use std::fmt::Write;

use grammar_analysis::wording::states::States;

pub(crate) fn text(states: &States<'_>, state: usize) -> String {
    with_choices(states, state, &states.choices(state))
}

pub(crate) fn with_every_token(states: &States<'_>, state: usize) -> String {
    with_choices(states, state, &states.choices_in_full(state))
}

fn with_choices(states: &States<'_>, state: usize, choices: &[String]) -> String {
    let mut text = format!("state {state}, reached by {}\n", states.way_to(state));
    states.items(state).iter().for_each(|item| _ = writeln!(text, "  {}", item.text));
    text += "\n";
    choices.iter().for_each(|choice| _ = writeln!(text, "    {choice}"));
    for edge in states.successors(state) {
        _ = writeln!(
            text,
            "    on {}: {} state {}",
            edge.symbol,
            if edge.is_token { "shift to" } else { "go to" },
            edge.state
        );
    }
    text
}

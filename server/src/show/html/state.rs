//! One state of the automaton, with the states around it.

use std::fmt::Write;

use grammar_analysis::wording::states::{Edge, States};
use grammar_analysis::{Span, shortened};

use super::{Linker, advice, escaped, folded, link, message};

/// A report has a card for every state, and a view only one.
const MAX_ITEMS_IN_REPORT: usize = 60;
const MAX_IN_VIEW: usize = 5000;
const MAX_PREDECESSORS: usize = 12;
const MAX_PREVIEWS: usize = 12;

fn state_link(state: usize) -> String {
    link(&format!("#state-{state}"), &state.to_string())
}

fn symbol(edge: &Edge) -> String {
    format!(r#"<span class="{}">{}</span>"#, if edge.is_token { "token" } else { "rule" }, escaped(&edge.symbol))
}

/// At most `most` of the edges from `state`, as a row of links.
pub(crate) fn chips(state: usize, edges: &[Edge], most: usize) -> String {
    let shown: String = edges
        .iter()
        .take(most)
        .map(|edge| format!(r#"<span class="chip">{} → {}</span>"#, symbol(edge), state_link(edge.state)))
        .collect();
    if edges.len() > most {
        shown + &advice(&format!("and {} more; `lr-lsp tables --action --states {state}` has all", edges.len() - most))
    } else {
        shown
    }
}

/// For a report. `footer` is HTML.
pub(crate) fn card(states: &States<'_>, state: usize, footer: &str, linker: Linker<'_>) -> String {
    let choices: String = states.choices(state).iter().map(|it| choice(it, &escaped(it))).collect();
    framed(states, state, &(items(states, state, None, MAX_ITEMS_IN_REPORT, linker) + &choices), footer)
}

/// For a view, where a line that is cut short unfolds.
fn card_in_full(states: &States<'_>, state: usize, current: Option<Span>, linker: Linker<'_>) -> String {
    let line = |(short, full): (String, String)| {
        choice(&short, &if short == full { escaped(&short) } else { folded(&escaped(&short), &escaped(&full)) })
    };
    let choices: String = states.choices(state).into_iter().zip(states.choices_in_full(state)).map(line).collect();
    framed(states, state, &(items(states, state, current, MAX_IN_VIEW, linker) + &choices), "")
}

fn framed(states: &States<'_>, state: usize, lines: &str, footer: &str) -> String {
    let class = if states.has_conflict(state) { "card conflict" } else { "card" };
    format!(
        r#"<div class="{class}" id="state-{state}"><h2>State {state}</h2><ul class="plain mono">{lines}</ul>{footer}</div>"#
    )
}

fn choice(text: &str, html: &str) -> String {
    format!(r#"<li class="{}">{html}</li>"#, if text.contains(": CONFLICT") { "alarm" } else { "faint" })
}

/// Those of the alternative at `current` come first, and are marked.
fn items(states: &States<'_>, state: usize, current: Option<Span>, most: usize, linker: Linker<'_>) -> String {
    let (mut html, mut items) = (String::new(), states.items(state));
    items.sort_by_key(|item| Some(item.origin) != current);
    for item in items.iter().take(most) {
        let line = link(&linker(item.origin), &item.text);
        _ = if Some(item.origin) == current {
            write!(html, "<li><b>{line}</b></li>")
        } else {
            write!(html, "<li>{line}</li>")
        };
    }
    if items.len() > most {
        let rest = format!("… {} items in all; `lr-lsp tables --items --states {state}` lists them", items.len());
        _ = write!(html, "<li>{}</li>", message(&rest));
    }
    html
}

/// Where the parser comes from, the state, and where it goes. Each neighbour shows its first item.
pub(crate) fn neighbourhood(
    states: &States<'_>,
    state: usize,
    current: Option<Span>,
    others: &[usize],
    linker: Linker<'_>,
) -> String {
    let rows = |edges: &[Edge], row: &dyn Fn(&Edge, String) -> String| -> String {
        let preview = |edge: &Edge| {
            states.items(edge.state).first().map_or_else(String::new, |item| escaped(&shortened(&item.text, 70)))
        };
        format!(
            "<table>{}</table>",
            edges.iter().map(|edge| format!("<tr>{}</tr>", row(edge, preview(edge)))).collect::<String>()
        )
    };
    let mut html = format!(r#"<p class="faint">Reached by <code>{}</code></p>"#, escaped(&states.way_to(state)));
    let before = states.predecessors(state);
    if let Some(first) = before.first() {
        let shown = &before[..before.len().min(MAX_PREDECESSORS / 2)];
        html += &format!(
            "<h3>From</h3>{}",
            rows(shown, &|edge, preview| format!(
                r#"<td>{}</td><td class="faint">{preview}</td>"#,
                state_link(edge.state)
            ))
        );
        html += &state_list("and from", &before[shown.len()..].iter().map(|edge| edge.state).collect::<Vec<_>>());
        html += &format!(r#"<p class="mono">↓ {}</p>"#, symbol(first));
    }
    html += &card_in_full(states, state, current, linker);
    let after = states.successors(state);
    if !after.is_empty() {
        let (shown, rest) = after.split_at(after.len().min(MAX_PREVIEWS));
        let row = |edge: &Edge, preview| {
            format!(
                r#"<td>{}</td><td>→&nbsp;{}</td><td class="faint">{preview}</td>"#,
                symbol(edge),
                state_link(edge.state)
            )
        };
        html += &format!("<h3>To</h3>{}", rows(shown, &row));
        html.extend(
            (!rest.is_empty()).then(|| folded(&format!("{} more", rest.len()), &chips(state, rest, MAX_IN_VIEW))),
        );
    }
    html + &state_list("The item is also in", others)
}

fn state_list(lead: &str, states: &[usize]) -> String {
    let links = |states: &[usize]| states.iter().map(|&state| state_link(state)).collect::<Vec<_>>().join(", ");
    let (shown, rest) = states.split_at(states.len().min(MAX_PREDECESSORS));
    let mut html = String::new();
    html.extend((!shown.is_empty()).then(|| format!(r#"<p class="faint">{lead} {}</p>"#, links(shown))));
    html.extend((!rest.is_empty()).then(|| folded(&format!("{} more", rest.len()), &links(rest))));
    html
}

//! One state of the automaton, with the states around it.

use std::fmt::Write;

use grammar_analysis::wording::states::{Edge, States};
use grammar_analysis::{Span, shortened};

use super::{Linker, escaped, link};

const MAX_ITEMS: usize = 60;
const MAX_PREDECESSORS: usize = 12;
const MAX_PREVIEWS: usize = 12;

fn state_link(state: usize) -> String {
    link(&format!("#state-{state}"), &state.to_string())
}

fn symbol(edge: &Edge) -> String {
    format!(r#"<span class="{}">{}</span>"#, if edge.is_token { "token" } else { "rule" }, escaped(&edge.symbol))
}

/// At most `most` of some edges, as a row of links.
pub(crate) fn chips(edges: &[Edge], most: usize) -> String {
    let shown: String = edges
        .iter()
        .take(most)
        .map(|edge| format!(r#"<span class="chip">{} → {}</span>"#, symbol(edge), state_link(edge.state)))
        .collect();
    if edges.len() > most {
        format!(r#"{shown}<span class="faint">and {} more</span>"#, edges.len() - most)
    } else {
        shown
    }
}

/// The items of the alternative at `current` come first, and are marked. `footer` is HTML.
pub(crate) fn card(
    states: &States<'_>,
    state: usize,
    current: Option<Span>,
    footer: &str,
    linker: Linker<'_>,
) -> String {
    let (class, mut items) = (if states.has_conflict(state) { "card conflict" } else { "card" }, states.items(state));
    let mut html = format!(r#"<div class="{class}" id="state-{state}"><h2>State {state}</h2><ul class="plain mono">"#);
    items.sort_by_key(|item| Some(item.origin) != current);
    for item in items.iter().take(MAX_ITEMS) {
        let line = link(&linker(item.origin), &item.text);
        _ = if Some(item.origin) == current {
            write!(html, "<li><b>{line}</b></li>")
        } else {
            write!(html, "<li>{line}</li>")
        };
    }
    html.extend((items.len() > MAX_ITEMS).then(|| format!("<li>… {} items in all</li>", items.len())));
    for choice in states.choices(state) {
        _ = write!(
            html,
            r#"<li class="{}">{}</li>"#,
            if choice.contains(": CONFLICT") { "alarm" } else { "faint" },
            escaped(&choice)
        );
    }
    html + &format!("</ul>{footer}</div>")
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
    html += &card(states, state, current, "", linker);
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
            (!rest.is_empty())
                .then(|| format!("<details><summary>{} more</summary>{}</details>", rest.len(), chips(rest, 2000))),
        );
    }
    html + &state_list("The item is also in", others)
}

fn state_list(lead: &str, states: &[usize]) -> String {
    let links: Vec<String> = states.iter().take(MAX_PREDECESSORS).map(|&state| state_link(state)).collect();
    let rest =
        if states.len() > links.len() { format!(" and {} more", states.len() - links.len()) } else { String::new() };
    if states.is_empty() { String::new() } else { format!(r#"<p class="faint">{lead} {}{rest}</p>"#, links.join(", ")) }
}

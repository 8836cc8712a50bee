//! Pictures of a grammar, as HTML with inline SVG. The editor's views and the report share them.
//!
//! All of a user's text goes through [`escaped`]. Nothing here has a script, an inline style or an outside address.

pub(crate) mod changes;
pub(crate) mod conflict;
pub(crate) mod playground;
pub(crate) mod railroad;
pub(crate) mod state;
mod tree;

use grammar_analysis::{Analysis, Span};
use grammar_core::Symbol;

/// Its colours are VS Code's where those are defined, and else follow the system's light or dark scheme.
pub(crate) const STYLE: &str = include_str!("style.css");

/// Gives the address, inside the page, that leads to a place in the grammar.
pub(crate) type Linker<'a> = &'a mut dyn FnMut(Span) -> String;

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub(crate) fn link(address: &str, text: &str) -> String {
    format!(r#"<a href="{address}">{}</a>"#, escaped(text))
}

/// Both are HTML, and a click on `summary` shows `rest`.
fn folded(summary: &str, rest: &str) -> String {
    format!(r#"<details class="rest"><summary>{summary}</summary>{rest}</details>"#)
}

/// Says where to find what is left out.
fn advice(text: &str) -> String {
    format!(r#"<p class="faint">{}</p>"#, message(text))
}

/// A message, with what stands between backticks as code.
pub(crate) fn message(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 1 { format!("<code>{}</code>", escaped(piece)) } else { escaped(piece) }
    };
    // A token may hold backticks of its own.
    if text.contains("\"`") && text.contains("`\"`") || text.matches('`').count() % 2 == 1 {
        escaped(text)
    } else {
        text.split('`').enumerate().map(piece).collect()
    }
}

pub(crate) fn home(analysis: &Analysis, symbol: Symbol) -> Option<Span> {
    let model = analysis.model();
    let first_alternative =
        || analysis.grammar().productions_of(symbol.nonterminal()?).first().map(|&it| model.origin(it));
    first_alternative().or_else(|| model.names()[model.name_of(symbol)?].home)
}

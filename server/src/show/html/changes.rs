//! The effect of an edit, with the trees of each example side by side.

use grammar_core::compare::Side;

use super::{Linker, escaped, link, message, tree};
use crate::show::changes::{Entry, Listing, Tree, text};

pub(crate) fn page(title: &str, listing: &Listing<'_>, linker: Linker<'_>) -> String {
    let mut html = format!("<h2>{}</h2><p>{}</p>", escaped(title), escaped(&listing.figures));
    html.extend(text::renames(listing).map(|it| format!("<p>Taken to be renamed: <code>{}</code>.</p>", escaped(&it))));
    html.extend(listing.verdicts.iter().map(|it| format!("<p>{}</p>", message(it))));
    for (title, entries) in &listing.sections {
        let entries: String = entries.iter().map(|it| entry(it, linker)).collect();
        html += &format!("<section><h3>{title}</h3>{entries}</section>");
    }
    html
}

fn entry(entry: &Entry<'_>, linker: Linker<'_>) -> String {
    let place = entry.span.map_or_else(|| escaped(&entry.place), |span| link(&linker(span), &entry.place));
    let details: String = entry.details.iter().map(|it| format!("<br>{}", message(it))).collect();
    let cards: String = entry.trees.iter().map(|it| card(it, linker)).collect();
    let pair = if cards.is_empty() { cards } else { format!(r#"<div class="pair">{cards}</div>"#) };
    format!("<p>{place}: <code>{}</code>{details}</p>{pair}", escaped(&entry.subject))
}

/// The old text is in no editor, so its tree has no links.
fn card(shown: &Tree<'_>, linker: Linker<'_>) -> String {
    let picture = tree::picture(shown.analysis, &shown.derivation, &|_| None, &mut |span| {
        (shown.side == Side::New).then(|| linker(span))
    });
    let picture = picture.unwrap_or_else(|| format!("<pre>{}</pre>", escaped(&shown.text())));
    format!(r#"<div class="card"><p>{}</p>{picture}</div>"#, shown.caption())
}

//! A listing for a terminal.

use grammar_analysis::wording::{listed, wrapped};

use super::listing::{Entry, Listing};
use crate::show::example::indented;

pub(crate) fn whole(listing: &Listing<'_>) -> String {
    let mut text = String::new();
    for (title, entries) in &listing.sections {
        text += &format!("{title}\n");
        for entry in entries {
            text += &indented(&format!("{}: {}\n{}", entry.place, entry.subject, indented(&body(entry))));
        }
        text += "\n";
    }
    let renames = renames(listing).map(|it| format!("Taken to be renamed: {it}."));
    for line in std::iter::once(&listing.figures).chain(&renames).chain(&listing.verdicts) {
        text += &(wrapped(line) + "\n");
    }
    text
}

pub(crate) fn renames(listing: &Listing<'_>) -> Option<String> {
    (!listing.renames.is_empty()).then(|| listed(listing.renames.iter(), usize::MAX))
}

/// All under an entry's first line.
pub(super) fn body(entry: &Entry<'_>) -> String {
    let details = entry.details.iter().map(|it| wrapped(it) + "\n");
    details.chain(entry.trees.iter().map(|it| format!("{}:\n{}", it.caption(), indented(&it.text())))).collect()
}

//! A listing for a comment on a pull request. The user's text stands only in code.

use super::listing::Listing;
use super::text;
use crate::show::markdown::{block, code};

/// Review services refuse a comment of 65,536 characters.
const MAX_SECTION_LEN: usize = 10_000;

pub(crate) fn whole(listing: &Listing<'_>, name: &str) -> String {
    let mut parts = vec![format!("### What the edit to {} does", code(name)), listing.figures.clone()];
    parts.extend(text::renames(listing).map(|it| format!("Taken to be renamed: {}.", code(&it))));
    parts.extend(listing.verdicts.iter().cloned());
    for (title, entries) in &listing.sections {
        parts.push(format!("#### {title}"));
        let mut length = 0;
        for (shown, entry) in entries.iter().enumerate() {
            let body: String = block("text", &text::body(entry)).lines().map(|line| format!("\n  {line}")).collect();
            let item = format!("- {}, at {}\n{body}", code(&entry.subject), code(&entry.place));
            length += item.len();
            if length > MAX_SECTION_LEN {
                parts.push(format!("{} more; `lr-lsp diff` lists all.", entries.len() - shown));
                break;
            }
            parts.push(item);
        }
    }
    parts.join("\n\n") + "\n"
}

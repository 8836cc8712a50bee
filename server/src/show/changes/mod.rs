//! The effect of an edit. A [`Listing`] is what the text, the Markdown and the editor's page all show.

pub(crate) mod json;
mod listing;
pub(crate) mod markdown;
pub(crate) mod text;

pub(crate) use listing::{Entry, Listing, Tree};

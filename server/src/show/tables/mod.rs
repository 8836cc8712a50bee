//! A textbook's tables, as text, JSON and HTML.

pub(crate) mod html;
pub(crate) mod json;
mod parts;
pub(crate) mod text;

pub(crate) use parts::{Tables, Wanted};

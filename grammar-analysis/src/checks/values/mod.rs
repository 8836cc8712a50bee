//! What Bison says of values, references and the annotations of alternatives, found in one pass over the rules.

mod annotations;
mod body;
mod check;
mod disposal;
mod hooks;
mod references;
mod setup;
mod types;

pub(crate) use body::{Body, Mention, each_body};
pub(crate) use check::brings_error;
pub(super) use check::check;
pub(crate) use references::is_nested;
pub(crate) use setup::Setup;

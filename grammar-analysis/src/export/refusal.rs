//! What cannot be converted, and where.

use crate::Span;

#[derive(Clone, Debug)]
pub struct Refusal {
    pub span: Span,
    pub message: String,
}

/// At most one for each place.
#[derive(Default)]
pub(super) struct Refusals(pub(super) Vec<Refusal>);

impl Refusals {
    pub(super) fn add(&mut self, span: Span, message: impl Into<String>) {
        if self.0.iter().all(|known| known.span != span) {
            self.0.push(Refusal { span, message: message.into() });
        }
    }
}

//! What comes of reshaping a rule.

use crate::TextEdit;

pub(crate) struct Reshaped {
    pub(crate) edits: Vec<TextEdit>,
    pub(crate) new_rules: Vec<String>,
}

/// Why a rule that has left recursion or a common prefix is left as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hindrance {
    /// The recursion is behind something that can be empty, or inside sugar.
    HiddenRecursion,
    /// Every alternative is recursive.
    NoBase,
    TooLarge,
    /// The rule is a template, or has alternatives in several files.
    Scattered,
    /// An action reads a location, or under its alternative, or steers the parser.
    BoundAction,
    /// An action reads values that would have to pass through other rules or through sugar.
    Values,
    /// Values have destructors, so none may be on the stack twice.
    OwnedValues,
    /// Precedence settles conflicts of the rule, which would come back.
    Precedence,
    /// The parser would no longer accept this input.
    Loses(String),
    /// The parser would accept this input, which precedence now rejects.
    Gains(String),
    /// An alternative that would move has `%as`, which names a variant of its own rule's type.
    Named,
    /// The common prefix has different labels, which name fields.
    Labels,
    /// Another rule would be the start.
    Start,
    /// A sample pins a grouping that would change.
    PinnedSample,
    /// The edited text has a new error, or checking it takes too long.
    Unchecked,
}

//! What comes of printing a change.

use crate::TextEdit;

pub(crate) struct Printed {
    pub(crate) edits: Vec<TextEdit>,
    /// Whether the program around the parser could notice, although every value is as it was.
    pub(crate) is_noticeable: bool,
    /// Whether an action was kept in the middle of an alternative, to run in its turn.
    pub(crate) has_new_mid_rule_action: bool,
}

impl Printed {
    pub(super) fn plain(edits: Vec<TextEdit>) -> Printed {
        Printed { edits, is_noticeable: false, has_new_mid_rule_action: false }
    }
}

/// Why a change to the rules cannot be written into the text without the author.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// A list is built in other steps, so its actions no longer fit.
    ListActions,
    /// Two rules that are merged have other actions or types.
    TwinActions,
    /// An action would run after one that it now precedes.
    Order,
    /// An action reads under its alternative, by `$0`.
    Stack,
    /// An action reads or sets the location of a rule that goes.
    Location,
    /// An action steers the parser or jumps, and means something else in another place.
    Control,
    /// An action reads a value that the rule never sets, or that is an array.
    Value,
    /// A variable is needed in a language other than C and C++.
    Language,
    /// The actions are in a language whose values we do not follow, or are read a second time by Ruby's Ripper.
    Opaque,
    /// `%as`, `%prefer`, `%dprec`, `%merge` or `%expect` on an alternative.
    Annotation,
    /// An action in an alternative with sugar, or in a template.
    Sugar,
    /// Other grammars may need a rule of an included file, and a sample may name a rule.
    Shared,
    /// The text that was printed does not have the rules that were meant.
    Layout,
}

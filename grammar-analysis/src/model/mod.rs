//! All that reads syntax trees: names, declarations, sugar and templates, lowered to a grammar.
//! The [`Model`] is the map from that grammar back to the text.

pub mod actions;
mod checks;
mod code_uses;
mod customs;
mod declare;
mod directives;
mod expansion;
mod generator;
mod growth;
mod keys;
mod lexicon;
mod lower;
mod lowered;
mod map;
mod meaning;
mod modes;
mod nearest;
mod numbering;
mod patterns;
mod sample;
mod scope;
mod spelling;
mod stand_ins;
mod types;
mod union;
mod uses;
mod ways;

pub use code_uses::CodeUse;
pub(crate) use directives::{DEPTHS, Expectation};
pub(crate) use generator::Generator;
pub(crate) use keys::key_of_rule;
pub(crate) use lexicon::Lexicon;
pub(crate) use lower::Sugar;
pub use map::Model;
pub use meaning::{Meaning, Provenance};
pub use modes::ModeChange;
pub(crate) use modes::ModeStack;
pub(crate) use nearest::nearest;
pub(crate) use patterns::TokenPattern;
pub use sample::Sample;
pub use types::stated_tag;
pub use union::Member;
pub(crate) use ways::{MAX_WAY_DEPTH, Way, WayKind};

//! The patterns of a grammar's own tokens, and the one automaton that a scanner makes of them.

mod fragments;
mod machine;
mod product;
mod regular;
mod skeleton;
mod token;

pub(crate) use fragments::{Expander, references};
pub(crate) use machine::{Machine, Row};
pub(crate) use product::{Contender, Literal, build_piece, build_scanner};
pub(crate) use regular::case_forms;
pub(crate) use token::{Caches, Found, Pattern};

/// The text of [`skeleton`], for generated scanners.
pub(crate) const SKELETON: &str = include_str!("skeleton.rs");

#[derive(Clone, Debug)]
pub enum BadPattern {
    /// In the words of the library that reads patterns.
    Invalid(String),
    MatchesEmptyText,
    TooLarge {
        bytes: usize,
    },
    UnknownFragment(String),
    /// The fragment is defined by itself.
    CircularFragment(String),
    DeepFragments {
        limit: usize,
    },
    DelimitedFragment(String),
    /// A fragment has a fault, which is told there.
    BrokenFragment,
    /// `\1` outside a closer.
    Backreference,
    /// `\1` in a closer, or the opener's group, is missing or stands inside something else.
    UnpairedGroup,
}

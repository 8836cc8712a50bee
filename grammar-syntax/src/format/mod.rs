//! The formatter. It rewrites only the white space between tokens, so comments and host code stay as they are.
//!
//! `gaps` and `align` make a fixed layout. `own` follows the one that a file has.

mod align;
mod gaps;
mod own;
mod settling;

pub use own::{Indentation, edits_in_own_style};

use crate::{SyntaxError, TextRange, TextSize, TokenKind, Tree};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// Bars stand under the rule's arrow.
    #[default]
    Aligned,
    /// The head has a line of its own, and the alternatives are indented.
    Indented,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub layout: Layout,
    pub indent: usize,
}

impl Default for Style {
    fn default() -> Style {
        Style { layout: Layout::default(), indent: 4 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    /// `edits` must be sorted, and must not overlap.
    pub fn apply_all(text: &str, edits: &[Edit]) -> String {
        let (mut edited, mut done) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            edited += &text[done..edit.range.start().into()];
            edited += &edit.text;
            done = edit.range.end().into();
        }
        edited + &text[done..]
    }
}

/// What is to stand in front of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Gap {
    AsWritten,
    Spaces(usize),
    Lines {
        count: usize,
        indent: usize,
    },
    /// For a token of several lines, which would lose its shape if its first line moved alone.
    LinesWithOldIndent(usize),
}

/// Tokens of one column line up when they stand on consecutive lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    Arrow,
    /// `%as`
    Name,
    Action,
    TokenDetail,
}

/// A token that is not white space, with the white space in front of it.
struct Piece<'t> {
    kind: TokenKind,
    text: &'t str,
    space: &'t str,
    start: TextSize,
    gap: Gap,
    column: Option<Column>,
}

impl Piece<'_> {
    fn old_indent(&self) -> &str {
        self.space.rsplit(['\n', '\r']).next().unwrap_or_default()
    }
}

/// The edits that format a file, in order. Fails with its first syntax error, if it has one.
pub fn edits(tree: &Tree, style: Style) -> Result<Vec<Edit>, SyntaxError> {
    let round = |tree: &Tree| Ok(Edit::apply_all(tree.text(), &edits_of_round(tree, style)?));
    let Some(settled) = settling::settled(tree, round)? else { return Ok(Vec::new()) };
    let new_spaces = settling::spaces(&settled).map(|range| &settled.text()[range]);
    let changed = settling::spaces(tree).zip(new_spaces).filter(|&(range, new)| tree.text()[range] != *new);
    Ok(changed.map(|(range, new)| Edit { range, text: new.to_owned() }).collect())
}

fn edits_of_round(tree: &Tree, style: Style) -> Result<Vec<Edit>, SyntaxError> {
    if let Some(error) = tree.errors().into_iter().find(|error| !error.flaw.is_warning()) {
        return Err(error);
    }
    let mut pieces = gaps::plan(tree, style);
    for column in [Column::Arrow, Column::Name, Column::Action, Column::TokenDetail] {
        align::line_up(&mut pieces, column);
    }
    let line_end = line_end(tree.text());
    let edit = |piece: &Piece<'_>| {
        let text = match piece.gap {
            Gap::AsWritten => return None,
            Gap::Spaces(count) => " ".repeat(count),
            Gap::Lines { count, indent } => line_end.repeat(count) + &" ".repeat(indent),
            Gap::LinesWithOldIndent(count) => line_end.repeat(count) + piece.old_indent(),
        };
        let range = TextRange::new(piece.start - TextSize::of(piece.space), piece.start);
        (text != piece.space).then_some(Edit { range, text })
    };
    Ok(pieces.iter().filter_map(edit).collect())
}

/// The line end that a text uses first.
pub fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

fn line_ends_in(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

//! Formats a file in the style that it already has.
//!
//! Each gap between two tokens is at a place, such as "in front of a bar". A round takes a vote on each place over
//! the whole file, and mends the gaps that are rare at theirs.
//!
//! Mending changes the vote, so rounds are repeated on the new text until a text comes up again. Nearly always that
//! cycle is one text long. The result is its least text, from which the rounds run through the same cycle; or the
//! input, if there is no cycle in reach. Either formats to itself, whatever a round does.

mod alignment;
mod ballot;
mod columns;
mod habits;
mod mend;
mod places;
mod spacings;

use habits::Habits;
use places::{Place, Word};

use super::{Edit, Style, line_ends_in};
use crate::{MAX_TEXT_LEN, SyntaxError, TextRange, TextSize, Tree};

/// Keeps the time linear. A text that has not settled by then is left as it is.
const MAX_ROUNDS: usize = 12;

/// How an editor would indent a file that shows no style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indentation {
    Tabs,
    Spaces(usize),
}

/// The edits that bring a yacc file into line with itself, in order. Fails with its first syntax error, if it has one.
pub fn edits_in_own_style(tree: &Tree, indentation: Option<Indentation>) -> Result<Vec<Edit>, SyntaxError> {
    let Some(settled) = settle(tree, indentation)?.filter(|text| text != tree.text()) else { return Ok(Vec::new()) };
    let settled = tree.reparse(settled);
    let (written, mended) = (places::words(tree), places::words(&settled));
    if !written.iter().map(|word| word.text).eq(mended.iter().map(|word| word.text)) {
        return Ok(Vec::new());
    }
    Ok(differences(&written, mended.iter().map(|word| word.space)))
}

/// The least text of the cycle that the rounds run into.
fn settle(tree: &Tree, indentation: Option<Indentation>) -> Result<Option<String>, SyntaxError> {
    let mut texts = vec![tree.text().to_owned()];
    let mut text = round(tree, indentation)?;
    while texts.len() <= MAX_ROUNDS && text.len() <= MAX_TEXT_LEN {
        if let Some(first) = texts.iter().position(|earlier| *earlier == text) {
            return Ok(texts.drain(first..).min());
        }
        let Ok(next) = round(&tree.reparse(text.clone()), indentation) else { break };
        texts.push(std::mem::replace(&mut text, next));
    }
    Ok(None)
}

fn round(tree: &Tree, indentation: Option<Indentation>) -> Result<String, SyntaxError> {
    let standard = super::edits(tree, Style::default())?;
    if standard.is_empty() {
        return Ok(tree.text().to_owned());
    }
    let words = places::words(tree);
    let habits = Habits::of(&words, indentation);
    let mut spaces = mend::spaces(&words, &habits);
    alignment::restore(&words, habits.ruler, &mut spaces);
    let is_kept = items_in_standard_layout(tree, &words, &standard);
    let spaces = words.iter().zip(&spaces).map(|(word, space)| if is_kept[word.item] { word.space } else { space });
    Ok(words.iter().zip(spaces).flat_map(|(word, space)| [space, word.text]).collect())
}

/// The items that the default layout accepts, if that is the layout of the file. Otherwise one slip in such a file
/// would put all its rules to the vote.
fn items_in_standard_layout(tree: &Tree, words: &[Word<'_>], standard: &[Edit]) -> Vec<bool> {
    let mut is_standard = vec![true; tree.items().len()];
    for edit in standard {
        let after = words.partition_point(|word| word.start < edit.range.end());
        if let Some(word) = words.get(after) {
            is_standard[word.item] = false;
        }
    }
    let long_rules = words.iter().filter(|word| word.place == Place::Head && !word.is_in_short_rule);
    let accepted = long_rules.clone().filter(|head| is_standard[head.item]).count();
    if accepted * 3 <= long_rules.count() * 2 {
        is_standard.fill(false);
    }
    is_standard
}

/// Where no line is added or removed, each has an edit of its own, so that a range of lines takes just its part.
fn differences<'s>(words: &[Word<'_>], spaces: impl Iterator<Item = &'s str>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (word, space) in words.iter().zip(spaces).filter(|(word, space)| word.space != *space) {
        let mut start = word.start - TextSize::of(word.space);
        let mut replace = |old: &str, new: &str| {
            if old != new {
                edits.push(Edit { range: TextRange::at(start, TextSize::of(old)), text: new.to_owned() });
            }
            start += TextSize::of(old);
        };
        if line_ends_in(word.space) != line_ends_in(space) {
            replace(word.space, space);
            continue;
        }
        for ((old_blanks, old_end), (blanks, end)) in columns::lines(word.space).zip(columns::lines(space)) {
            replace(old_blanks, blanks);
            replace(old_end, end);
        }
    }
    edits
}

//! Formats a file in the style that it already has.
//!
//! Each gap between two tokens is at a place, such as "in front of a bar". A round takes a vote on each place over
//! the whole file, and mends the gaps that are rare at theirs. That changes the vote, so `settling` repeats it.

mod alignment;
mod ballot;
mod columns;
mod habits;
mod mend;
mod places;
mod spacings;

use habits::Habits;
use places::{Place, Word};

use super::{Edit, Style, line_ends_in, settling};
use crate::{SyntaxError, TextRange, TextSize, Tree};

/// How an editor would indent a file that shows no style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indentation {
    Tabs,
    Spaces(usize),
}

/// The edits that bring a yacc file into line with itself, in order. Fails with its first syntax error, if it has one.
pub fn edits_in_own_style(tree: &Tree, indentation: Option<Indentation>) -> Result<Vec<Edit>, SyntaxError> {
    let Some(settled) = settling::settled(tree, |tree| round(tree, indentation))? else { return Ok(Vec::new()) };
    Ok(differences(&places::words(tree), places::words(&settled).iter().map(|word| word.space)))
}

fn round(tree: &Tree, indentation: Option<Indentation>) -> Result<String, SyntaxError> {
    let standard = super::edits_of_round(tree, Style::default())?;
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

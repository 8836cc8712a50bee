//! Finds what the author has lined up by hand, and keeps it lined up when the start of a line moves.

use std::collections::{BTreeMap, HashMap};

use super::columns::{Ruler, has_line_end, is_trailing, last_line, lines};
use super::places::{Place, Word};

/// How many lines apart two words can be, and still be seen as one column.
const REACH: usize = 2;

/// For each word within a line, whether it is in one column with a like word nearby, and padding has put them there.
pub(super) fn lined_up(words: &[Word<'_>], ruler: Ruler) -> Vec<bool> {
    let columns = ruler.columns(words, words.iter().map(|word| word.space));
    let is_padded = |word: &Word<'_>| !matches!(word.space, "" | " ");
    let mut is_lined_up = vec![false; words.len()];
    let mut latest: HashMap<(Place, usize), (usize, usize)> = HashMap::new();
    let mut line = 0;
    for (index, word) in words.iter().enumerate() {
        line += usize::from(word.starts_line());
        let kind = match word.place {
            place if place.is_action() => Place::Action,
            Place::Symbol | Place::Annotation | Place::Comment | Place::AfterKeyword => word.place,
            Place::Arrow | Place::First | Place::Bar | Place::AfterBar | Place::Semicolon if word.is_in_short_rule => {
                word.place
            }
            _ => continue,
        };
        if let Some((other, other_line)) = latest.insert((kind, columns[index]), (index, line)) {
            let is_near = line - other_line <= REACH || (kind == Place::Action && words[other].item == word.item);
            if is_near && (is_padded(word) || is_padded(&words[other])) {
                (is_lined_up[index], is_lined_up[other]) = (true, true);
            }
        }
    }
    is_lined_up
}

/// Adjusts the mended `spaces`, so that what was lined up still is.
pub(super) fn restore(words: &[Word<'_>], ruler: Ruler, spaces: &mut [String]) {
    let written = ruler.columns(words, words.iter().map(|word| word.space));
    let mut layout = Layout { words, ruler, written, is_lined_up: lined_up(words, ruler), spaces };
    layout.line_up(Place::is_action);
    layout.line_up(|place| place == Place::Comment);
    layout.keep_shapes();
    layout.carry_comments();
}

struct Layout<'a, 't> {
    words: &'a [Word<'t>],
    ruler: Ruler,
    /// The column in which each word was written.
    written: Vec<usize>,
    is_lined_up: Vec<bool>,
    spaces: &'a mut [String],
}

impl Layout<'_, '_> {
    fn columns(&self) -> Vec<usize> {
        self.ruler.columns(self.words, self.spaces.iter().map(String::as_str))
    }

    /// The words that shared a column in one rule go back to it if any is still there, or else to the rightmost.
    fn line_up(&mut self, is_wanted: fn(Place) -> bool) {
        let columns = self.columns();
        let mut groups: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for (index, word) in self.words.iter().enumerate() {
            if is_wanted(word.place)
                && is_trailing(word)
                && self.is_lined_up[index]
                && !has_line_end(&self.spaces[index])
            {
                groups.entry((word.item, self.written[index])).or_default().push(index);
            }
        }
        for ((_, written), group) in groups {
            let now = group.iter().map(|&index| columns[index]);
            let column = if now.clone().any(|it| it == written) { written } else { now.max().unwrap_or(written) };
            for &index in group.iter().filter(|&&index| columns[index] != column) {
                self.pad(index, &columns, column);
            }
        }
    }

    /// Says whether there was room.
    fn pad(&mut self, index: usize, columns: &[usize], column: usize) -> bool {
        let word = &self.words[index];
        let Some(before) = index.checked_sub(1).filter(|_| !word.has_page_break()) else { return false };
        let ruler = Ruler { uses_tabs: word.space.contains('\t'), ..self.ruler };
        let Some(gap) = ruler.fill(ruler.after(columns[before], self.words[before].text), column) else { return false };
        self.spaces[index] = gap;
        true
    }

    /// A token whose later lines hang from its first keeps its column. If it cannot, its line stays as written.
    fn keep_shapes(&mut self) {
        let columns = self.columns();
        let mut line_start = 0;
        for (index, word) in self.words.iter().enumerate() {
            if word.starts_line() {
                line_start = index;
            }
            if !has_line_end(word.text) {
                continue;
            }
            let has_moved = columns[index] != self.written[index] && !word.starts_line();
            if has_moved && self.hangs(index) {
                let is_padded = !has_line_end(&self.spaces[index]) && self.pad(index, &columns, self.written[index]);
                if !is_padded {
                    (line_start..=index).for_each(|at| self.words[at].space.clone_into(&mut self.spaces[at]));
                }
            }
            line_start = index + 1;
        }
    }

    /// Whether the second line of a token starts under the beginning of its first, or the last line under its brace.
    fn hangs(&self, index: usize) -> bool {
        let (text, column) = (self.words[index].text, self.written[index]);
        let indent_of = |line: &str| self.ruler.after(0, &line[..line.len() - line.trim_start().len()]);
        let mut lines = lines(text).map(|(line, _)| line);
        let (Some(first), Some(second)) = (lines.next(), lines.next()) else { return false };
        let inside = first.trim_start_matches(['{', '/', '*', ' ', '\t']);
        let inside_column = self.ruler.after(column, &first[..first.len() - inside.len()]);
        indent_of(last_line(text)) == column
            || (!inside.is_empty() && (column..=inside_column).contains(&indent_of(second)))
    }

    /// An indented comment of one line moves with the line below it, if they had one indent.
    fn carry_comments(&mut self) {
        for index in (1..self.words.len()).rev() {
            let (comment, below) = (&self.words[index - 1], &self.words[index]);
            let (indent, new_indent) = (last_line(comment.space), last_line(&self.spaces[index]));
            let is_movable =
                comment.place == Place::Comment && !has_line_end(comment.text) && !comment.has_page_break();
            let are_lines = comment.starts_line() && below.starts_line() && has_line_end(&self.spaces[index]);
            if is_movable
                && are_lines
                && !below.has_page_break()
                && !indent.is_empty()
                && indent == last_line(below.space)
            {
                let space = &self.spaces[index - 1];
                self.spaces[index - 1] = space[..space.len() - last_line(space).len()].to_owned() + new_indent;
            }
        }
    }
}

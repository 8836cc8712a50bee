//! Measures text in columns, and makes the white space that reaches one.

use super::ballot::Ballot;
use super::places::{Place, Word};

/// Nothing is moved further right than this, so the output stays linear in the input.
pub(super) const MAX_COLUMN: usize = 160;

#[derive(Clone, Copy)]
pub(super) struct Ruler {
    pub(super) tab_width: usize,
    pub(super) uses_tabs: bool,
}

impl Ruler {
    /// A file does not say how wide its tabs are. The width that lines up more within its rules is the one.
    pub(super) fn of(words: &[Word<'_>]) -> Ruler {
        let lined_up = |tab_width| {
            let columns = Ruler { tab_width, uses_tabs: true }.columns(words, words.iter().map(|word| word.space));
            let pairs = |is_wanted: fn(&Word<'_>) -> bool| {
                let wanted = words.iter().zip(&columns).filter(|(word, _)| is_wanted(word));
                let cells: Vec<(usize, usize)> = wanted.map(|(word, column)| (word.item, *column)).collect();
                cells.windows(2).filter(|pair| pair[0] == pair[1]).count()
            };
            pairs(is_trailing) + pairs(|word| matches!(word.place, Place::Arrow | Place::Bar | Place::Semicolon))
        };
        // One pair can be chance.
        let tab_width = if lined_up(4) > lined_up(8) + 1 { 4 } else { 8 };
        let mut uses_tabs = Ballot::default();
        for word in words.iter().filter(|word| word.starts_line()) {
            let indent = last_line(word.space);
            if indent.contains('\t') || indent.len() >= tab_width {
                uses_tabs.cast(word.item, indent.contains('\t'));
            }
        }
        Ruler { tab_width, uses_tabs: uses_tabs.votes(true) > uses_tabs.votes(false) }
    }

    /// The column after `text`, if that starts in `column`.
    pub(super) fn after(self, column: usize, text: &str) -> usize {
        let last = last_line(text);
        let start = if last.len() < text.len() { 0 } else { column };
        last.chars().fold(start, |column, letter| match letter {
            '\t' => (column / self.tab_width + 1) * self.tab_width,
            _ => column + 1,
        })
    }

    /// Where each word starts, with these spaces in front.
    pub(super) fn columns<'s>(self, words: &[Word<'_>], spaces: impl Iterator<Item = &'s str>) -> Vec<usize> {
        let mut end = 0;
        let column = |(word, space): (&Word<'_>, &str)| {
            let start = self.after(end, space);
            end = self.after(start, word.text);
            start
        };
        words.iter().zip(spaces).map(column).collect()
    }

    /// The white space from one column to another, if there is room for any or it is an indent.
    pub(super) fn fill(self, from: usize, to: usize) -> Option<String> {
        if to > MAX_COLUMN || (to <= from && from > 0) {
            return None;
        }
        let tabs = if self.uses_tabs { to / self.tab_width - from / self.tab_width } else { 0 };
        let spaces = if tabs > 0 { to % self.tab_width } else { to - from };
        Some("\t".repeat(tabs) + &" ".repeat(spaces))
    }
}

/// Whether it is an action or a comment that has something in front of it on its line.
pub(super) fn is_trailing(word: &Word<'_>) -> bool {
    (word.place.is_action() || word.place == Place::Comment) && !word.starts_line()
}

pub(super) fn has_line_end(text: &str) -> bool {
    text.bytes().any(|byte| matches!(byte, b'\n' | b'\r'))
}

pub(super) fn last_line(text: &str) -> &str {
    text.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')).map_or(text, |end| &text[end + 1..])
}

/// Each line with its line end. The last has none, and may be empty.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(at) = text.find(['\n', '\r']) else { return Some((text, "")) };
        let end = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
        rest = Some(&text[end..]);
        Some((&text[..at], &text[at..end]))
    })
}

/// Follows a text from word to word, and remembers the columns that later words can line up with.
#[derive(Clone, Default)]
pub(super) struct Pen {
    /// The column after the last word.
    pub(super) column: usize,
    /// The indent of the line.
    pub(super) indent: usize,
    arrow: usize,
    arrow_starts_line: bool,
    alternative: usize,
}

impl Pen {
    pub(super) fn write(&mut self, ruler: Ruler, space: &str, word: &Word<'_>) {
        let start = ruler.after(self.column, space);
        if has_line_end(space) {
            self.indent = start;
        }
        match word.place {
            Place::Arrow => {
                (self.arrow, self.arrow_starts_line, self.alternative) = (start, has_line_end(space), start + 2)
            }
            Place::Bar => self.alternative = start + 2,
            place if place.starts_alternative() => self.alternative = start,
            _ => {}
        }
        self.column = ruler.after(start, word.text);
    }

    /// The place of the next word, which can depend on where the arrow went.
    pub(super) fn place_of(&self, word: &Word<'_>) -> Place {
        if word.place == Place::First && self.arrow_starts_line { Place::FirstUnderHead } else { word.place }
    }

    /// The column that a line at this place may be indented from, in place of the margin.
    pub(super) fn anchor(&self, place: Place) -> Option<usize> {
        match place {
            Place::Bar | Place::Semicolon | Place::First | Place::AfterBar => Some(self.arrow),
            Place::Symbol | Place::Annotation => Some(self.alternative),
            _ => place.is_action().then_some(self.alternative),
        }
    }
}

//! Converts between byte offsets and lines with columns. LF, CRLF and CR end a line; a form feed does not.

use crate::tree::common_ends;
use crate::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Byte,
    Utf16,
    Character,
}

/// Both start at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Each line, without its line end.
    lines: Vec<TextRange>,
    /// Each character outside ASCII, so that no conversion has to scan a line.
    wide: Vec<WideEnd>,
}

/// The end of a character, counted from the start of the text in each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct WideEnd {
    bytes: u32,
    utf16: u32,
    characters: u32,
}

impl WideEnd {
    fn count(self, unit: ColumnUnit) -> u32 {
        match unit {
            ColumnUnit::Byte => self.bytes,
            ColumnUnit::Utf16 => self.utf16,
            ColumnUnit::Character => self.characters,
        }
    }
}

impl LineIndex {
    /// Editors hide the byte order mark of a file on disk; `hide_mark` leaves it out of the first line.
    pub fn new(text: &str, hide_mark: bool) -> LineIndex {
        let start = if hide_mark && text.starts_with('\u{feff}') { 3 } else { 0 };
        let mut lines = Vec::with_capacity(text.len() / 24);
        add_lines(&text.as_bytes()[start..], start, &mut lines);
        LineIndex { lines, wide: wide_characters(text) }
    }

    /// Equal to a new index of `new`, given that this is the one of `old`. Only the lines around the change are read.
    pub fn revised(&self, old: &str, new: &str, hide_mark: bool) -> LineIndex {
        let (prefix, suffix) = common_ends(old.as_bytes(), new.as_bytes());
        // One more line on each side, as a CR and an LF may have met or parted.
        let Some(first) = (self.line_of(TextSize::new(prefix as u32)) as usize).checked_sub(1) else {
            return LineIndex::new(new, hide_mark);
        };
        let last = (self.line_of(TextSize::new((old.len() - suffix) as u32)) as usize + 1).min(self.lines.len() - 1);
        let moved = |offset: TextSize| offset + TextSize::of(new) - TextSize::of(old);
        let start = usize::from(self.lines[first].start());
        let mut lines = Vec::with_capacity(self.lines.len() + 1);
        lines.extend_from_slice(&self.lines[..first]);
        add_lines(&new.as_bytes()[start..moved(self.lines[last].end()).into()], start, &mut lines);
        lines.extend(self.lines[last + 1..].iter().map(|line| TextRange::new(moved(line.start()), moved(line.end()))));
        let stays_ascii = self.wide.is_empty() && new.as_bytes()[prefix..new.len() - suffix].is_ascii();
        LineIndex { lines, wide: if stays_ascii { Vec::new() } else { wide_characters(new) } }
    }

    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.lines.partition_point(|line| line.start() <= offset).saturating_sub(1) as u32
    }

    /// The line without its line end. Past the last line, the empty range at the end of the text.
    pub fn line_range(&self, line: u32) -> TextRange {
        let last = self.lines[self.lines.len() - 1];
        self.lines.get(line as usize).copied().unwrap_or(TextRange::empty(last.end()))
    }

    pub fn line_column(&self, offset: TextSize, unit: ColumnUnit) -> LineColumn {
        let line = self.line_of(offset);
        let range = self.line_range(line);
        let offset = offset.clamp(range.start(), range.end());
        LineColumn { line, column: self.count(offset.into(), unit) - self.count(range.start().into(), unit) }
    }

    /// A position past the end of its line means the end of that line. One inside a character means its start.
    pub fn offset(&self, text: &str, position: LineColumn, unit: ColumnUnit) -> TextSize {
        let range = self.line_range(position.line);
        let wanted = self.count(range.start().into(), unit).saturating_add(position.column);
        let before = self.wide_before(|end| end.count(unit) <= wanted);
        let mut offset = before.bytes.saturating_add(wanted - before.count(unit)).min(range.end().into());
        while !text.is_char_boundary(offset as usize) {
            offset -= 1;
        }
        offset.into()
    }

    fn count(&self, offset: u32, unit: ColumnUnit) -> u32 {
        let before = self.wide_before(|end| end.bytes <= offset);
        before.count(unit) + (offset - before.bytes)
    }

    fn wide_before(&self, is_before: impl FnMut(&WideEnd) -> bool) -> WideEnd {
        self.wide[..self.wide.partition_point(is_before)].last().copied().unwrap_or_default()
    }
}

/// Those of `bytes`, which stand at `offset`.
fn add_lines(bytes: &[u8], offset: usize, lines: &mut Vec<TextRange>) {
    let range =
        |start: usize, end: usize| TextRange::new(((offset + start) as u32).into(), ((offset + end) as u32).into());
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
        if end >= start {
            lines.push(range(start, end));
            start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        }
    }
    lines.push(range(start, bytes.len()));
}

fn wide_characters(text: &str) -> Vec<WideEnd> {
    const STRIDE: usize = 64;
    let (mut wide, mut last, mut offset) = (Vec::new(), WideEnd::default(), 0);
    while let Some(character) = text[offset..].chars().next() {
        if text.as_bytes().get(offset..offset + STRIDE).is_some_and(<[u8]>::is_ascii) {
            offset += STRIDE;
            continue;
        }
        let ascii = offset as u32 - last.bytes;
        offset += character.len_utf8();
        if !character.is_ascii() {
            let utf16 = last.utf16 + ascii + character.len_utf16() as u32;
            last = WideEnd { bytes: offset as u32, utf16, characters: last.characters + ascii + 1 };
            wide.push(last);
        }
    }
    wide
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_round_trip_in_every_unit() {
        let text = "é\x0c😀x\r\nb→c\rd\n";
        let index = LineIndex::new(text, false);
        assert_eq!(index.line_count(), 4);
        let x = TextSize::from(text.find('x').unwrap() as u32);
        for (unit, column) in [(ColumnUnit::Byte, 7), (ColumnUnit::Utf16, 4), (ColumnUnit::Character, 3)] {
            assert_eq!(index.line_column(x, unit), LineColumn { line: 0, column });
            for (offset, _) in text.char_indices().filter(|&(offset, _)| !text.as_bytes()[..=offset].ends_with(b"\r\n"))
            {
                let offset = TextSize::from(offset as u32);
                assert_eq!(index.offset(text, index.line_column(offset, unit), unit), offset);
            }
        }
    }

    #[test]
    fn positions_out_of_range_are_clamped() {
        let text = "a😀\nb";
        let index = LineIndex::new(text, false);
        let offset = |line, column| u32::from(index.offset(text, LineColumn { line, column }, ColumnUnit::Utf16));
        assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(9, 0)], [1, 5, 7]);
    }
}

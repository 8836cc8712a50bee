//! One version of an editor's buffer.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use grammar_analysis::SourceFile;
use grammar_analysis::notation::{FLEX, Notation};
use grammar_syntax::{ColumnUnit, LineColumn, MAX_TEXT_LEN, TextRange};
use ropey::Rope;

use super::history::{Earlier, History};
use crate::{files, lock};

pub(crate) struct Change {
    /// `None` replaces the whole text.
    pub(crate) range: Option<[LineColumn; 2]>,
    pub(crate) unit: ColumnUnit,
    pub(crate) text: String,
}

pub(crate) struct Document {
    pub(crate) path: PathBuf,
    /// Without links. A grammar may include it by any name.
    pub(super) real_path: PathBuf,
    /// As the client spelled it, which is how it must get it back.
    pub(crate) uri: Arc<str>,
    pub(crate) version: i32,
    notation: &'static Notation,
    rope: Rope,
    file: OnceLock<Arc<SourceFile>>,
    history: History,
    /// The version that was opened. `None` for that very version.
    opened: Option<Arc<Document>>,
    /// Whichever version of this buffer was parsed last. The next parse starts from it.
    last_parsed: Arc<Mutex<Option<Arc<SourceFile>>>>,
}

impl Document {
    pub(crate) fn new(path: PathBuf, uri: &str, version: i32, notation: &'static Notation, text: &str) -> Document {
        Document {
            real_path: files::real_path(&path),
            path,
            uri: uri.into(),
            version,
            notation,
            rope: Rope::from_str(text),
            file: OnceLock::new(),
            history: History::default(),
            opened: None,
            last_parsed: Arc::default(),
        }
    }

    pub(super) fn is_scanner(&self) -> bool {
        self.notation.is(&FLEX)
    }

    pub(super) fn as_opened(&self) -> &Document {
        self.opened.as_deref().unwrap_or(self)
    }

    pub(super) fn edited(self: &Arc<Document>, version: i32, changes: impl Iterator<Item = Change>) -> Document {
        let (mut rope, mut history) = (self.rope.clone(), self.history.clone());
        for change in changes {
            let [one, other] =
                change.range.map_or([0, rope.len_chars()], |ends| ends.map(|end| char_index(&rope, end, change.unit)));
            history.record(&rope, one.min(other)..one.max(other), &change.text);
            rope.remove(one.min(other)..one.max(other));
            rope.insert(one.min(other), &change.text);
        }
        let (path, uri, last_parsed) = (self.path.clone(), self.uri.clone(), self.last_parsed.clone());
        let opened = Some(self.opened.as_ref().unwrap_or(self).clone());
        Document {
            path,
            real_path: self.real_path.clone(),
            uri,
            version,
            notation: self.notation,
            rope,
            file: OnceLock::new(),
            history,
            opened,
            last_parsed,
        }
    }

    /// What `range` read before each of the latest edits in it, the latest first.
    pub(crate) fn earlier_texts(&self, range: TextRange) -> Vec<Earlier> {
        self.history.earlier_texts(range.start().into(), &self.file().text()[range])
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.rope.len_bytes() > MAX_TEXT_LEN
    }

    /// A buffer that is too large is taken to be empty.
    pub(crate) fn file(&self) -> &Arc<SourceFile> {
        self.file.get_or_init(|| {
            let text = if self.is_too_large() { String::new() } else { String::from(&self.rope) };
            let base = lock(&self.last_parsed).clone();
            let file = Arc::new(match base {
                Some(base) => base.revised(text),
                None => SourceFile::new(self.path.clone(), text, self.notation, false),
            });
            *lock(&self.last_parsed) = Some(file.clone());
            file
        })
    }
}

/// Clamps as [`grammar_syntax::LineIndex::offset`] does. Ropey would panic.
fn char_index(rope: &Rope, position: LineColumn, unit: ColumnUnit) -> usize {
    let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
    let line_end = line.chars_at(line.len_chars()).reversed().take_while(|mark| matches!(mark, '\n' | '\r')).count();
    let column = position.column as usize;
    let column = match unit {
        ColumnUnit::Byte => line.byte_to_char(column.min(line.len_bytes())),
        ColumnUnit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        ColumnUnit::Character => column,
    };
    rope.line_to_char(position.line as usize) + column.min(line.len_chars() - line_end)
}

//! One revision of one file.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use grammar_syntax::{Directive, LineIndex, TextRange, Tree, literal};

use crate::flex::Flex;
use crate::notation::{Foreign, Notation};

#[derive(Debug)]
pub struct SourceFile {
    /// Tells files apart. Nothing here opens it.
    path: PathBuf,
    notation: &'static Notation,
    tree: Tree,
    from_disk: bool,
    lines: OnceLock<LineIndex>,
    foreign: OnceLock<Option<Foreign>>,
    flex: OnceLock<Box<Flex>>,
}

impl SourceFile {
    /// `from_disk` is false for the text of an editor's buffer.
    pub fn new(path: PathBuf, text: String, notation: &'static Notation, from_disk: bool) -> SourceFile {
        let tree = (notation.read)(text);
        SourceFile {
            path,
            notation,
            tree,
            from_disk,
            lines: OnceLock::new(),
            foreign: OnceLock::new(),
            flex: OnceLock::new(),
        }
    }

    /// The same file with another text, of which only what has changed is read again.
    pub fn revised(&self, text: String) -> SourceFile {
        let (path, tree) = (self.path.clone(), self.tree.reparse(text));
        SourceFile { path, tree, lines: OnceLock::new(), foreign: OnceLock::new(), flex: OnceLock::new(), ..*self }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn text(&self) -> &str {
        self.tree.text()
    }

    pub fn notation(&self) -> &'static Notation {
        self.notation
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(self.text(), self.from_disk))
    }

    /// The notation of a file that is no grammar of ours.
    pub fn foreign(&self) -> Option<Foreign> {
        let name = || self.path.file_name().unwrap_or_default().to_string_lossy();
        *self.foreign.get_or_init(|| (self.notation.foreign)(&self.tree, &name()))
    }

    /// Its text, read as a scanner.
    pub(crate) fn flex(&self) -> &Flex {
        self.flex.get_or_init(|| Box::new(Flex::read(self.text())))
    }

    /// Each `%include`: the index of its item, the range of its argument, and the path written there.
    pub fn includes(&self) -> impl Iterator<Item = (usize, TextRange, String)> {
        let searched = if self.notation.conventions.has_includes { usize::MAX } else { 0 };
        let items = self.tree.items().enumerate().take(searched);
        items.filter_map(|(index, item)| {
            let declaration = item.declaration().filter(|declaration| declaration.directive == Directive::Include)?;
            let argument = declaration.arguments.first()?.range;
            Some((index, item.range(argument), literal::unquote(item.text(argument))?.into_owned()))
        })
    }
}

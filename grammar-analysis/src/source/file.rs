//! One revision of one file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use grammar_syntax::{Directive, LineIndex, TextRange, Tree, literal};

use crate::flex::Flex;
use crate::notation::{Foreign, Notation, Recognised, recognise};

#[derive(Debug)]
pub struct SourceFile {
    /// Tells files apart. Nothing here opens it.
    path: PathBuf,
    notation: &'static Notation,
    tree: Tree,
    choice: ChosenBy,
    foreign: Option<Foreign>,
    from_disk: bool,
    lines: OnceLock<LineIndex>,
    flex: OnceLock<Box<Flex>>,
    /// The same text in the notation that a setting names.
    recast: OnceLock<Arc<SourceFile>>,
}

/// How the notation was chosen.
#[derive(Debug)]
enum ChosenBy {
    Name,
    /// With the text as the notation of its name reads it, which is looked at again after each edit.
    Text(&'static Notation, Tree),
    Setting,
}

impl SourceFile {
    /// Read in `notation`, unless the text shows another. `from_disk` is false for the text of an editor's buffer.
    pub fn new(path: PathBuf, text: String, notation: &'static Notation, from_disk: bool) -> SourceFile {
        SourceFile::of_tree(path, notation, (notation.read)(text), from_disk).recognised(None)
    }

    fn of_tree(path: PathBuf, notation: &'static Notation, tree: Tree, from_disk: bool) -> SourceFile {
        let (lines, flex, recast) = (OnceLock::new(), OnceLock::new(), OnceLock::new());
        SourceFile { path, notation, tree, choice: ChosenBy::Name, foreign: None, from_disk, lines, flex, recast }
    }

    fn recognised(self, earlier: Option<&SourceFile>) -> SourceFile {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        match recognise(self.notation, &self.tree, &name) {
            Some(Recognised::Unread(foreign)) => SourceFile { foreign: Some(foreign), ..self },
            Some(Recognised::Read(notation)) if !notation.is(self.notation) => {
                let tree = match earlier.filter(|earlier| earlier.notation.is(notation)) {
                    Some(earlier) => earlier.tree.reparse(self.text().to_owned()),
                    None => (notation.read)(self.text().to_owned()),
                };
                SourceFile { notation, tree, choice: ChosenBy::Text(self.notation, self.tree), ..self }
            }
            _ => self,
        }
    }

    /// The same file with another text, of which only what has changed is read again.
    pub fn revised(&self, text: String) -> SourceFile {
        let (notation, tree) = match &self.choice {
            ChosenBy::Text(notation, tree) => (*notation, tree),
            _ => (self.notation, &self.tree),
        };
        let revised = SourceFile::of_tree(self.path.clone(), notation, tree.reparse(text), self.from_disk);
        if let Some(lines) = self.lines.get() {
            revised.lines.get_or_init(|| lines.revised(self.text(), revised.text(), self.from_disk));
        }
        match self.choice {
            ChosenBy::Setting => SourceFile { choice: ChosenBy::Setting, ..revised },
            _ => revised.recognised(Some(self)),
        }
    }

    /// The same text in `notation`, whatever it looks like.
    pub fn read_as(self: &Arc<SourceFile>, notation: &'static Notation) -> Arc<SourceFile> {
        if self.notation.is(notation) && self.foreign.is_none() {
            return self.clone();
        }
        let read = || {
            let file = SourceFile::of_tree(
                self.path.clone(),
                notation,
                (notation.read)(self.text().to_owned()),
                self.from_disk,
            );
            Arc::new(SourceFile { choice: ChosenBy::Setting, ..file })
        };
        Some(self.recast.get_or_init(read)).filter(|it| it.notation.is(notation)).map_or_else(read, Arc::clone)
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
        self.foreign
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

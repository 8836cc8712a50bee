//! The files that make up one grammar.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_syntax::format::Edit;
use grammar_syntax::{ItemRef, Local, Size, TextRange, TextSize};

use super::companions::Companions;
use super::file::SourceFile;
use super::span::{FileId, Span, TextEdit};
use crate::notation::{Notation, Printer};

const MAX_FILES: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Include {
    pub span: Span,
    /// The file, or why it could not be read.
    pub outcome: Result<FileId, String>,
}

/// A root file and all that it includes.
#[derive(Debug)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
    includes: Vec<Include>,
    /// The first `%include` of each cycle. Nothing is missing for it, as each file is read once anyway.
    cycles: Vec<Span>,
    /// Runs of items, in the order that putting each file in the place of its `%include` gives.
    order: Vec<(FileId, Range<usize>)>,
    companions: Companions,
}

/// A file whose includes are being followed.
struct Reading {
    file: FileId,
    next_item: usize,
    includes: std::vec::IntoIter<(usize, TextRange, String)>,
    current: TextRange,
}

impl Sources {
    /// `read` is given the including file and the path written in it.
    pub fn load(
        root: Arc<SourceFile>,
        mut read: impl FnMut(&SourceFile, &str) -> Result<Arc<SourceFile>, String>,
    ) -> Sources {
        let reading = |id: FileId, file: &SourceFile| Reading {
            file: id,
            next_item: 0,
            includes: file.includes().collect::<Vec<_>>().into_iter(),
            current: TextRange::default(),
        };
        let (mut stack, mut size) = (vec![reading(FileId::ROOT, &root)], root.tree().size());
        let mut sources = Sources {
            files: vec![root],
            includes: Vec::new(),
            cycles: Vec::new(),
            order: Vec::new(),
            companions: Companions::default(),
        };
        while let Some(Reading { file, next_item, includes, current }) = stack.last_mut() {
            let file = *file;
            let Some((index, range, written)) = includes.next() else {
                sources.order.push((file, *next_item..sources.files[file].tree().items().len()));
                stack.pop();
                continue;
            };
            *current = range;
            sources.order.push((file, std::mem::replace(next_item, index)..index));
            // Past the limit no more files are read, as each could be as large again.
            let included =
                if size.is_too_large() { Err(Size::limit_in_words()) } else { read(&sources.files[file], &written) };
            let outcome = included.and_then(|included| match sources.find(included.path()) {
                Some(known) => {
                    let cycle = stack
                        .iter()
                        .find(|open| open.file == known)
                        .map(|open| Span { file: known, range: open.current });
                    sources.cycles.extend(cycle.filter(|cycle| !sources.cycles.contains(cycle)));
                    Ok(known)
                }
                None if sources.files.len() == MAX_FILES => {
                    Err(format!("a grammar may have at most {MAX_FILES} files"))
                }
                None => {
                    size = size.plus(included.tree().size());
                    if size.is_too_large() {
                        return Err(Size::limit_in_words());
                    }
                    let id = FileId::new(sources.files.len());
                    stack.push(reading(id, &included));
                    sources.files.push(included);
                    Ok(id)
                }
            });
            sources.includes.push(Include { span: Span { file, range }, outcome });
        }
        sources
    }

    pub fn with(self, companions: Companions) -> Sources {
        Sources { companions, ..self }
    }

    pub fn scanner(&self) -> Option<&Arc<SourceFile>> {
        self.companions.scanner.as_ref()
    }

    pub(crate) fn companions(&self) -> &Companions {
        &self.companions
    }

    /// A grammar in one text, which can include nothing.
    pub fn from_text(text: &str, notation: &'static Notation) -> Sources {
        let file = SourceFile::new(PathBuf::new(), text.to_owned(), notation, false);
        Sources::load(Arc::new(file), |_, _| Err("this text is in no folder".to_owned()))
    }

    /// A copy with `edits` made, which must leave the includes as they are. `None` if two of them overlap.
    /// The scanner is not edited.
    pub fn edited(&self, edits: &[TextEdit]) -> Option<Sources> {
        let mut files = self.files.clone();
        for (id, file) in FileId::below(files.len()).zip(&mut files) {
            let own = edits.iter().filter(|edit| edit.span.file == id);
            let mut own: Vec<Edit> = own.map(|edit| Edit { range: edit.span.range, text: edit.text.clone() }).collect();
            own.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
            if own.windows(2).any(|pair| pair[0].range.end() > pair[1].range.start()) {
                return None;
            } else if !own.is_empty() {
                *file = Arc::new(file.revised(Edit::apply_all(file.text(), &own)));
            }
        }
        let mut outcomes = self.includes.iter().map(|include| include.outcome.clone());
        let edited =
            Sources::load(files[0].clone(), |_, _| Ok(files[outcomes.next().unwrap_or(Err(String::new()))?].clone()));
        Some(edited.with(self.companions.clone()))
    }

    /// Whether both hold the very same revisions of the same files.
    pub fn is_same_as(&self, other: &Sources) -> bool {
        self.includes == other.includes
            && self.companions.is_same_as(&other.companions)
            && self.files.iter().map(Arc::as_ptr).eq(other.files.iter().map(Arc::as_ptr))
    }

    /// The same, except that `other` may have `revised` in the place of an earlier revision.
    pub fn is_same_but_for(&self, other: &Sources, revised: &Arc<SourceFile>) -> bool {
        let is_same = |(old, new): (&Arc<SourceFile>, &Arc<SourceFile>)| {
            Arc::ptr_eq(old, new)
                || (old.path() == revised.path() && new.path() == revised.path() && old.notation().is(new.notation()))
        };
        self.includes.iter().map(|it| &it.outcome).eq(other.includes.iter().map(|it| &it.outcome))
            && self.companions.is_same_as(&other.companions)
            && self.files.len() == other.files.len()
            && self.files.iter().zip(&other.files).all(is_same)
    }

    pub fn file(&self, file: FileId) -> &Arc<SourceFile> {
        self.scanner().filter(|_| file == FileId::SCANNER).unwrap_or_else(|| &self.files[file])
    }

    /// Without the scanner.
    pub fn files(&self) -> impl Iterator<Item = (FileId, &Arc<SourceFile>)> {
        FileId::below(self.files.len()).zip(&self.files)
    }

    pub fn find(&self, path: &Path) -> Option<FileId> {
        self.files.iter().position(|file| file.path() == path).map(FileId::new)
    }

    pub fn includes(&self) -> &[Include] {
        &self.includes
    }

    pub(crate) fn include_cycles(&self) -> &[Span] {
        &self.cycles
    }

    /// Whether an included file is missing, so that any name may be defined or used where we cannot see.
    pub(crate) fn lacks_files(&self) -> bool {
        self.includes.iter().any(|include| include.outcome.is_err())
    }

    pub(crate) fn printer(&self, file: FileId) -> &'static dyn Printer {
        self.files[file].notation().printer
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text()[span.range]
    }

    /// Counted from 1.
    pub fn line(&self, span: Span) -> u32 {
        self.file(span.file).lines().line_of(span.range.start()) + 1
    }

    pub fn items(&self) -> impl Iterator<Item = Placed<'_>> + Clone {
        self.order.iter().flat_map(move |(file, indices)| {
            let (tree, notation) = (self.files[*file].tree(), self.files[*file].notation());
            indices.clone().map(move |index| Placed { file: *file, notation, item: tree.item(index) })
        })
    }

    pub fn item_at(&self, file: FileId, offset: TextSize) -> Option<Placed<'_>> {
        let (tree, notation) = (self.file(file).tree(), self.file(file).notation());
        Some(Placed { file, notation, item: tree.item_at(offset)? })
    }
}

/// An item with the file that it is in.
#[derive(Clone, Copy)]
pub struct Placed<'s> {
    pub file: FileId,
    pub notation: &'static Notation,
    pub item: ItemRef<'s>,
}

impl<'s> Placed<'s> {
    pub fn span(self, range: Local) -> Span {
        Span { file: self.file, range: self.item.range(range) }
    }

    pub fn text(self, range: Local) -> &'s str {
        self.item.text(range)
    }
}

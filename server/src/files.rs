//! Reads grammar files from disk, and says in the user's words why one cannot be read.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use grammar_analysis::notation::Notation;
use grammar_analysis::{SourceFile, Sources, notation};
use grammar_syntax::MAX_TEXT_LEN;

use crate::encoding;
use crate::encoding::Encoding;

pub(crate) fn too_large() -> String {
    format!("it is larger than the limit of {} MB", MAX_TEXT_LEN >> 20)
}

pub(crate) fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        kind => kind.to_string(),
    }
}

pub(crate) fn read_text(source: impl Read, expected_len: u64) -> Result<(String, Encoding), String> {
    let most = MAX_TEXT_LEN as u64 + 1;
    let mut bytes = Vec::with_capacity(expected_len.min(most) as usize + 1);
    source.take(most).read_to_end(&mut bytes).map_err(|error| describe(&error))?;
    if bytes.len() > MAX_TEXT_LEN {
        return Err(too_large());
    }
    encoding::decode(bytes).ok_or_else(|| "it is a binary file, not text".to_owned())
}

pub(crate) fn read_path(path: &Path) -> Result<(String, Encoding), String> {
    let metadata = fs::metadata(path).map_err(|error| describe(&error))?;
    if metadata.is_dir() {
        return Err(describe(&io::ErrorKind::IsADirectory.into()));
    }
    read_text(File::open(path).map_err(|error| describe(&error))?, metadata.len())
}

/// For paths that a file names rather than the user: a pipe or a device could block for ever.
pub(crate) fn read_regular(path: &Path) -> Result<String, String> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        return Err("it is not a regular file".to_owned());
    }
    read_path(path).map(|(text, _)| text)
}

pub(crate) fn parse(path: PathBuf, text: String) -> Arc<SourceFile> {
    let notation = notation_of(&path);
    Arc::new(SourceFile::new(path, text, notation, true))
}

pub(crate) fn read_included(path: &Path) -> Result<Arc<SourceFile>, String> {
    Ok(parse(path.to_owned(), read_regular(path)?))
}

pub(crate) fn read_scanner(path: &Path) -> Result<Arc<SourceFile>, String> {
    Ok(Arc::new(SourceFile::new(path.to_owned(), read_regular(path)?, &notation::FLEX, true)))
}

/// The grammar whose root is `root`. `read` is asked once for each file that it can give, however many links lead there.
pub(crate) fn with_includes(root: Arc<SourceFile>, read: impl Fn(&Path) -> Result<Arc<SourceFile>, String>) -> Sources {
    let mut known = BTreeMap::from([(real_path(root.path()), root.clone())]);
    Sources::load(root, |includer, written| {
        let path = included_path(includer.path(), written)?;
        let real = real_path(&path);
        let file = known.get(&real).cloned().map_or_else(|| read(&path), Ok)?;
        known.insert(real, file.clone());
        Ok(file)
    })
}

/// A file whose name says nothing is read as `.lr`.
pub(crate) fn notation_of(path: &Path) -> &'static Notation {
    notation::of_path(path).unwrap_or(&notation::LR)
}

/// Whether the name is that of a grammar which can include others, or be included.
pub(crate) fn can_include(path: &Path) -> bool {
    notation::of_path(path).is_some_and(|notation| notation.conventions.has_includes)
}

/// The file that `%include "written"` in `includer` means.
pub(crate) fn included_path(includer: &Path, written: &str) -> Result<PathBuf, String> {
    match includer.parent() {
        Some(folder) if includer.has_root() => Ok(normalized(&folder.join(written))),
        _ => Err("this text is not saved in any folder".to_owned()),
    }
}

/// Without `.` and `..`, and naming the file that the system would open. Links stay, as they do in editors, but
/// the `..` of a linked folder is the parent of its target. Only Windows takes `..` away before it looks.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                if !cfg!(windows) && plain.is_symlink() {
                    plain = real_path(&plain);
                }
                plain.pop();
            }
            other => plain.push(other),
        }
    }
    plain
}

/// The one name of a file, without links. That of a file which is not on disk stays as it is.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.has_root().then(|| fs::canonicalize(path).ok()).flatten().unwrap_or_else(|| path.to_owned())
}

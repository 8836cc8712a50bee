//! What the server knows of files that are not open.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::SystemTime;

use grammar_analysis::{SourceFile, notation};
use walkdir::{DirEntry, WalkDir};

use crate::settings::Settings;
use crate::{files, lock};

/// A workspace can be a whole home folder.
const MAX_ENTRIES_WALKED: usize = 50_000;
const MAX_GRAMMARS_FOUND: usize = 2000;

type Stamp = Option<(SystemTime, u64)>;
/// Settings, and what is wrong with them.
type ReadSettings = (Arc<Settings>, Vec<String>);
type Read = Result<Arc<SourceFile>, String>;

/// Parsed files, kept for as long as their time and size stay the same.
#[derive(Default)]
pub(super) struct Disk {
    files: Mutex<BTreeMap<PathBuf, (Stamp, Read)>>,
}

impl Disk {
    pub(super) fn file(&self, path: &Path) -> Read {
        let stamp = fs::metadata(path).ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        if let Some((_, known)) = lock(&self.files).get(path).filter(|(known, _)| *known == stamp) {
            return known.clone();
        }
        let read = files::read_regular(path).map(|text| files::parse(path.to_owned(), text));
        lock(&self.files).insert(path.to_owned(), (stamp, read.clone()));
        read
    }

    /// Whether `path` is a file that was asked for, or a folder above one.
    pub(super) fn knows(&self, path: &Path) -> bool {
        lock(&self.files).range(path.to_owned()..).next().is_some_and(|(known, _)| known.starts_with(path))
    }

    pub(super) fn forget(&self, paths: &[PathBuf]) {
        lock(&self.files).retain(|known, _| !paths.iter().any(|path| known.starts_with(path)));
    }
}

/// What a look around the disk found. Snapshots share one until something there may have changed.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) grammars: OnceLock<BTreeSet<PathBuf>>,
    /// Each file with an `%include`, and the paths that it names.
    pub(super) includes: OnceLock<Vec<(PathBuf, Vec<PathBuf>)>>,
    /// By the folder of a grammar.
    pub(super) settings: Mutex<BTreeMap<PathBuf, ReadSettings>>,
}

/// The grammar files anywhere under `trees`, and those directly in `folders`.
pub(super) fn find_grammars<'a>(trees: &'a [PathBuf], folders: impl Iterator<Item = &'a Path>) -> BTreeSet<PathBuf> {
    let is_ours = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules" || name == "target")
    };
    let walks = folders.map(|folder| WalkDir::new(folder).max_depth(1)).chain(trees.iter().map(WalkDir::new));
    let entries = walks.flat_map(|walk| walk.into_iter().filter_entry(is_ours).flatten().take(MAX_ENTRIES_WALKED));
    let grammars = entries.filter(|entry| !entry.file_type().is_dir() && notation::of_path(entry.path()).is_some());
    grammars.map(DirEntry::into_path).take(MAX_GRAMMARS_FOUND).collect()
}

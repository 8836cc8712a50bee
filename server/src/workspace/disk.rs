//! What the server knows of files that are not open.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::SystemTime;

use grammar_analysis::{SourceFile, notation};
use walkdir::{DirEntry, WalkDir};

use crate::companions::{Folder, can_use_tokens};
use crate::settings::Settings;
use crate::{files, lock};

/// A workspace can be a whole home folder.
const MAX_ENTRIES_WALKED: usize = 50_000;
const MAX_GRAMMARS_FOUND: usize = 2000;

type Stamp = Option<(SystemTime, u64)>;
/// Settings, and what is wrong with them.
type ReadSettings = (Arc<Settings>, Vec<String>);
type Read = Result<Arc<SourceFile>, String>;
type Files = Mutex<BTreeMap<PathBuf, (Stamp, Read)>>;

/// Parsed files, kept for as long as their time and size stay the same.
#[derive(Default)]
pub(super) struct Disk {
    files: Files,
    scanners: Files,
    folders: Mutex<BTreeMap<PathBuf, (Stamp, Arc<Folder>)>>,
}

fn stamp_of(path: &Path) -> Stamp {
    fs::metadata(path).ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())))
}

fn kept_or_read(kept: &Files, path: &Path, read: fn(&Path) -> Read) -> Read {
    let stamp = stamp_of(path);
    if let Some((_, known)) = lock(kept).get(path).filter(|(known, _)| *known == stamp) {
        return known.clone();
    }
    let read = read(path);
    lock(kept).insert(path.to_owned(), (stamp, read.clone()));
    read
}

impl Disk {
    pub(super) fn file(&self, path: &Path) -> Read {
        kept_or_read(&self.files, path, files::read_included)
    }

    pub(super) fn scanner(&self, path: &Path) -> Read {
        kept_or_read(&self.scanners, path, files::read_scanner)
    }

    pub(super) fn folder(&self, path: &Path) -> Arc<Folder> {
        let (stamp, mut folders) = (stamp_of(path), lock(&self.folders));
        let (known, folder) = folders.entry(path.to_owned()).or_default();
        if std::mem::replace(known, stamp) != stamp {
            // Editors and builds touch a folder all the time, and what was read in it must outlast that.
            let listed = Folder::list(path);
            if !listed.has_files_of(folder) {
                *folder = Arc::new(listed);
            }
        }
        folder.clone()
    }

    /// Whether `path` is a file that was asked for, a folder above one, or a source beside a grammar.
    pub(super) fn knows(&self, path: &Path) -> bool {
        let has =
            |kept: &Files| lock(kept).range(path.to_owned()..).next().is_some_and(|(known, _)| known.starts_with(path));
        let is_beside_grammar = || path.parent().is_some_and(|it| lock(&self.folders).contains_key(it));
        has(&self.files) || has(&self.scanners) || (can_use_tokens(path) && is_beside_grammar())
    }

    pub(super) fn forget(&self, paths: &[PathBuf]) {
        for kept in [&self.files, &self.scanners] {
            lock(kept).retain(|known, _| !paths.iter().any(|path| known.starts_with(path)));
        }
        for folder in paths.iter().filter_map(|it| it.parent()) {
            lock(&self.folders).entry(folder.to_owned()).and_modify(|(stamp, _)| *stamp = None);
        }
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

//! What the server knows of files that are not open.

use std::collections::{BTreeMap, BTreeSet};

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use grammar_analysis::{SourceFile, notation};
use walkdir::{DirEntry, WalkDir};

use super::sightings::Sightings;
use crate::companions::Folder;
use crate::settings::Settings;
use crate::stamp::Stamp;
use crate::{files, lock};

/// A workspace can be a whole home folder.
const MAX_ENTRIES_WALKED: usize = 50_000;
const MAX_GRAMMARS_FOUND: usize = 2000;

/// Settings, and what is wrong with them.
type ReadSettings = (Arc<Settings>, Vec<String>);
type Read = Result<Arc<SourceFile>, String>;
type Files = Mutex<BTreeMap<PathBuf, (Option<Stamp>, Read)>>;

/// Parsed files, kept for as long as they stay the same.
#[derive(Default)]
pub(super) struct Disk {
    files: Files,
    scanners: Files,
    folders: Mutex<BTreeMap<PathBuf, Arc<Folder>>>,
}

fn kept_or_read(kept: &Files, path: &Path, read: fn(&Path) -> Read) -> Read {
    let (stamp, known) = (Stamp::of(path), lock(kept).get(path).cloned());
    let file = match known {
        Some((known_stamp, known)) if known_stamp == stamp => return known,
        // A file that was only touched keeps all that was computed from it.
        Some((_, Ok(old))) => read(path).map(|new| if new.text() == old.text() { old } else { new }),
        _ => read(path),
    };
    lock(kept).insert(path.to_owned(), (stamp, file.clone()));
    file
}

impl Disk {
    pub(super) fn file(&self, path: &Path) -> Read {
        kept_or_read(&self.files, path, files::read_included)
    }

    pub(super) fn scanner(&self, path: &Path) -> Read {
        kept_or_read(&self.scanners, path, files::read_scanner)
    }

    /// What was read in a folder outlasts a new listing that finds the same files.
    pub(super) fn folder(&self, path: &Path) -> Arc<Folder> {
        let (listed, mut folders) = (Folder::list(path), lock(&self.folders));
        let folder = folders.entry(path.to_owned()).or_default();
        if !listed.has_files_of(folder) {
            *folder = Arc::new(listed);
        }
        folder.clone()
    }

    /// Makes a file be read again, even if its stamp is the same.
    pub(super) fn doubt(&self, path: &Path) {
        for kept in [&self.files, &self.scanners] {
            lock(kept).entry(path.to_owned()).and_modify(|(stamp, _)| *stamp = None);
        }
    }
}

/// What a look around the disk found. Snapshots share one until something there may have changed.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) grammars: OnceLock<BTreeSet<PathBuf>>,
    /// Each file with an `%include`, and the real paths of the files that it names.
    pub(super) includes: OnceLock<Vec<(PathBuf, Vec<PathBuf>)>>,
    /// By the folder of a grammar.
    pub(super) settings: Mutex<BTreeMap<PathBuf, ReadSettings>>,
    /// Those of grammars.
    pub(super) folders: Mutex<BTreeMap<PathBuf, Arc<Folder>>>,
    pub(super) sightings: Sightings,
}

/// The grammar files anywhere under `trees`, and those directly in `folders`.
pub(crate) fn find_grammars<'a>(trees: &'a [PathBuf], folders: impl Iterator<Item = &'a Path>) -> BTreeSet<PathBuf> {
    let is_ours = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules" || name == "target")
    };
    let walks = folders.map(|folder| WalkDir::new(folder).max_depth(1)).chain(trees.iter().map(WalkDir::new));
    let entries = walks.flat_map(|walk| walk.into_iter().filter_entry(is_ours).flatten().take(MAX_ENTRIES_WALKED));
    let grammars = entries.filter(|entry| !entry.file_type().is_dir() && notation::of_path(entry.path()).is_some());
    grammars.map(DirEntry::into_path).take(MAX_GRAMMARS_FOUND).collect()
}

//! The places on disk that results depend on, as they were just before they were read.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use grammar_analysis::notation;

use crate::companions::{MAX_ENTRIES, can_use_tokens};
use crate::lock;
use crate::stamp::Stamp;

/// The first sighting of a place is the one that counts. A place need not exist.
#[derive(Default)]
pub(super) struct Sightings {
    files: Mutex<BTreeMap<PathBuf, Option<Stamp>>>,
    listings: Mutex<BTreeMap<PathBuf, Listing>>,
}

/// The grammars and sources in a folder.
struct Listing {
    stamp: Option<Stamp>,
    paths: BTreeSet<PathBuf>,
}

impl Listing {
    fn of(folder: &Path) -> Listing {
        let stamp = Stamp::of(folder);
        let paths = fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_ENTRIES).map(|it| it.path());
        Listing { stamp, paths: paths.filter(|it| notation::of_path(it).is_some() || can_use_tokens(it)).collect() }
    }

    /// Editors and builds touch a folder all the time, which alone is no change.
    fn has_changed(&mut self, folder: &Path) -> bool {
        if Stamp::of(folder) == self.stamp {
            return false;
        }
        let now = Listing::of(folder);
        if now.paths != self.paths {
            return true;
        }
        self.stamp = now.stamp;
        false
    }
}

impl Sightings {
    pub(super) fn note_file(&self, path: &Path) {
        lock(&self.files).entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
    }

    pub(super) fn note_listing(&self, folder: &Path) {
        lock(&self.listings).entry(folder.to_owned()).or_insert_with(|| Listing::of(folder));
    }

    pub(super) fn has_changed(&self, is_ignored: impl Fn(&Path) -> bool) -> bool {
        lock(&self.files).iter().any(|(path, stamp)| Stamp::of(path) != *stamp && !is_ignored(path))
            || lock(&self.listings).iter_mut().any(|(folder, listing)| listing.has_changed(folder))
    }
}

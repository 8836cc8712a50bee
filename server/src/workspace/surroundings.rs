//! Finds out when the answers about a document have changed though its own text has not. An editor asks again after
//! an edit, and must be told to after anything else.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use grammar_analysis::SourceFile;

use super::Snapshot;
use crate::settings::Settings;

/// By open grammar, as of the last look.
#[derive(Default)]
pub(super) struct Surroundings(BTreeMap<PathBuf, Around>);

struct Around {
    other_files: Vec<Weak<SourceFile>>,
    settings: Arc<Settings>,
}

impl Around {
    fn of(snapshot: &Snapshot, path: &Path) -> Around {
        let projects = snapshot.projects_of(path);
        let others = projects.iter().flat_map(|it| it.files()).filter(|file| file.path() != path);
        Around { other_files: others.map(Arc::downgrade).collect(), settings: snapshot.settings_for(path).0 }
    }

    fn is_same_as(&self, other: &Around) -> bool {
        self.settings == other.settings
            && self.other_files.iter().map(Weak::as_ptr).eq(other.other_files.iter().map(Weak::as_ptr))
    }
}

impl Surroundings {
    /// Says whether anything has changed since the last look.
    pub(super) fn look_again(&mut self, snapshot: &Snapshot) -> bool {
        let now = snapshot.paths_by_urgency().into_iter().map(|path| {
            let around = Around::of(snapshot, &path);
            (path, around)
        });
        let before = std::mem::replace(&mut self.0, now.collect());
        self.0.iter().any(|(path, around)| match before.get(path) {
            Some(earlier) => !earlier.is_same_as(around),
            // Settings often arrive between the opening of a document and the first look at it.
            None => snapshot.generation != snapshot.generation_at_opening,
        })
    }
}

//! What each grammar is compared with: itself at a git revision, or else as it was opened.
//!
//! Reading one runs git, which only the searcher and commands wait for. The worker takes the one that was read last.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use grammar_analysis::SourceFile;
use grammar_analysis::checks::Checked;
use grammar_analysis::diff::Baseline;
use grammar_core::Budget;

use super::sightings::Sightings;
use super::{Project, Snapshot};
use crate::git::{Caller, Repository};
use crate::{files, git, lock};

#[derive(Default)]
pub(super) struct Baselines {
    /// By root file.
    entries: Mutex<BTreeMap<PathBuf, Entry>>,
}

#[derive(Clone)]
struct Entry {
    /// That of the snapshot for which it was read.
    generation: u64,
    baseline: Arc<Baseline>,
    /// Of all that could give the revision another meaning.
    refs: Arc<Sightings>,
    /// Of a revision that a setting names and git does not know.
    complaint: Option<String>,
}

impl Baselines {
    /// One of an older generation will be read again anyway.
    pub(super) fn may_have_moved(&self, generation: u64) -> bool {
        let entries: Vec<Entry> = lock(&self.entries).values().cloned().collect();
        entries.iter().any(|it| it.generation == generation && it.refs.has_changed(|_| false))
    }

    pub(super) fn complaints(&self) -> Vec<String> {
        lock(&self.entries).values().filter_map(|it| it.complaint.clone()).collect()
    }

    pub(super) fn retain(&self, is_used: impl Fn(&Path) -> bool) {
        lock(&self.entries).retain(|root, _| is_used(root));
    }
}

fn repository_around(file: &Path, refs: &Sightings) -> Option<Repository> {
    git::possible_heads(file).iter().for_each(|it| refs.note_file(it));
    let repository = Repository::around(file, Caller::Editor).ok()?;
    repository.places_of_refs().iter().for_each(|it| refs.note_file(it));
    Some(repository)
}

impl Snapshot {
    fn revision_for(&self, project: &Project) -> Option<String> {
        self.settings_for(project.root().path()).0.baseline.0.clone()
    }

    /// Never waits. `None` where the comparison is off, or nothing has been read yet.
    pub(crate) fn known_baseline(&self, project: &Project) -> Option<Arc<Baseline>> {
        self.revision_for(project)?;
        lock(&self.baselines.entries).get(project.root().path()).map(|it| it.baseline.clone())
    }

    /// `None` where the comparison is off.
    pub(crate) fn baseline(&self, project: &Project) -> Option<Arc<Baseline>> {
        let (revision, root) = (self.revision_for(project)?, project.root());
        let known = lock(&self.baselines.entries).get(root.path()).cloned();
        if let Some(known) = known.as_ref().filter(|it| it.generation >= self.generation) {
            return Some(known.baseline.clone());
        }
        let refs = Arc::new(Sightings::default());
        let repository = if root.path().has_root() { repository_around(root.path(), &refs) } else { None };
        let commit = repository.as_ref().map(|it| it.commit(&revision));
        // A repository with no commit yet has no `HEAD`, which is no mistake.
        let unknown = commit.as_ref().and_then(|it| it.as_ref().err()).filter(|_| revision != "HEAD");
        let complaint = unknown.map(|reason| format!("the setting `baseline` is ignored: {reason}"));
        let committed = commit.and_then(|it| it.ok()?.sources(root, |path| self.file_as_opened(path)).ok()?);
        let (sources, revision) = match committed {
            Some(sources) => (sources, Some(revision)),
            None => {
                (files::with_includes(self.file_as_opened(root.path()).ok()?, |path| self.file_as_opened(path)), None)
            }
        };
        // Most commits leave the grammar alone, and all that was found out about it still holds.
        let same =
            known.map(|it| it.baseline).filter(|it| it.has_text_of(&sources) && it.revision() == revision.as_deref());
        let baseline = same.unwrap_or_else(|| Arc::new(Baseline::new(sources, revision)));

        let entry = Entry { generation: self.generation, baseline: baseline.clone(), refs, complaint };
        let mut entries = lock(&self.baselines.entries);
        if entries.get(root.path()).is_none_or(|it| it.generation <= self.generation) {
            entries.insert(root.path().to_owned(), entry);
        }
        Some(baseline)
    }

    fn file_as_opened(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        let opened = self.document_of(path).map(|document| document.as_opened().file().clone());
        Ok(self.settings_for(path).0.in_its_notation(opened.map_or_else(|| self.file_on_disk(path), Ok)?))
    }

    /// A project's findings as its user is shown them. `None` if `budget` was cancelled, or was a short one and ran out.
    pub(crate) fn compared(&self, project: &Project, checked: &Arc<Checked>, budget: &Budget) -> Option<Arc<Checked>> {
        self.known_baseline(project).map_or(Some(checked.clone()), |it| project.compared(checked, &it, budget))
    }
}

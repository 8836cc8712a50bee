//! Everything that a request can see. It never changes, and computes what is asked of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use grammar_analysis::{FileId, SourceFile, Sources};
use grammar_core::Cancel;

use super::baselines::Baselines;
use super::disk::{Disk, Survey};
use super::{Document, Project, disk};
use crate::companions::Folder;
use crate::settings::Settings;
use crate::{companions, files, lock, settings};

/// Of the grammars beside a scanner that are asked whether it is theirs.
const MAX_BESIDE: usize = 50;

type Projects = Mutex<BTreeMap<PathBuf, Arc<Project>>>;

#[derive(Default)]
pub(crate) struct Snapshot {
    pub(super) documents: BTreeMap<PathBuf, Arc<Document>>,
    /// The document that the user touched last, whose diagnostics come first.
    pub(super) focus: Option<PathBuf>,
    pub(super) folders: Arc<[PathBuf]>,
    pub(super) editor_settings: Arc<Settings>,
    /// Set once there is a newer snapshot.
    pub(crate) outdated: Cancel,
    pub(super) disk: Arc<Disk>,
    survey: Arc<Survey>,
    /// Rises whenever a baseline may have changed.
    pub(super) generation: u64,
    /// When a document was last opened.
    pub(super) generation_at_opening: u64,
    /// Shared by all snapshots.
    pub(super) baselines: Arc<Baselines>,
    /// By root file.
    projects: Projects,
    /// Shared by all snapshots: what the next revision of each project can reuse.
    latest_projects: Arc<Projects>,
}

impl Snapshot {
    pub(super) fn successor(&self) -> Snapshot {
        Snapshot {
            documents: self.documents.clone(),
            focus: self.focus.clone(),
            folders: self.folders.clone(),
            editor_settings: self.editor_settings.clone(),
            outdated: Cancel::default(),
            disk: self.disk.clone(),
            survey: self.survey.clone(),
            generation: self.generation,
            generation_at_opening: self.generation_at_opening,
            baselines: self.baselines.clone(),
            projects: Projects::default(),
            latest_projects: self.latest_projects.clone(),
        }
    }

    pub(super) fn look_at_disk_again(&mut self) {
        self.survey = Arc::default();
        self.generation += 1;
    }

    /// Frees the projects that this snapshot has had no use for.
    pub(super) fn drop_unused_projects(&self) {
        let used = lock(&self.projects);
        lock(&self.latest_projects).retain(|root, _| used.contains_key(root));
        self.baselines.retain(|root| used.contains_key(root));
    }

    /// The open grammars, with the one that the user touched last at the end.
    pub(super) fn paths_by_urgency(&self) -> Vec<PathBuf> {
        let grammars = self.documents.values().filter(|it| !it.is_scanner());
        let mut paths: Vec<PathBuf> = grammars.map(|it| it.path.clone()).collect();
        paths.sort_by_key(|path| Some(path) == self.focus.as_ref());
        paths
    }

    pub(crate) fn document(&self, path: &Path) -> Option<&Arc<Document>> {
        self.documents.get(path)
    }

    /// The document of a file, which may have been opened through other links.
    pub(super) fn document_of(&self, path: &Path) -> Option<&Arc<Document>> {
        self.documents.get(path).or_else(|| {
            let real = files::real_path(path);
            self.documents.values().find(|it| it.real_path == real)
        })
    }

    /// An unsaved buffer wins over the disk.
    pub(crate) fn file(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        match self.document_of(path) {
            Some(document) if document.is_too_large() => Err(files::too_large()),
            Some(document) => Ok(document.file().clone()),
            None => self.file_on_disk(path),
        }
    }

    /// As [`Snapshot::file`], but trusting nothing that was read before.
    pub(crate) fn text_now(&self, path: &Path) -> Result<String, String> {
        self.document_of(path).map_or_else(|| files::read_regular(path), |it| Ok(it.file().text().to_owned()))
    }

    pub(super) fn file_on_disk(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        self.survey.sightings.note_file(path);
        self.disk.file(path)
    }

    fn folder(&self, path: &Path) -> Arc<Folder> {
        self.survey.sightings.note_listing(path);
        lock(&self.survey.folders).entry(path.to_owned()).or_insert_with(|| self.disk.folder(path)).clone()
    }

    /// Whether a closed file, a setting or the list of a folder's files is no longer as it was read.
    pub(super) fn has_changed_on_disk(&self) -> bool {
        self.survey.sightings.has_changed(|path| self.document_of(path).is_some())
    }

    /// The sources beside a grammar can be thousands, and only say which tokens are unused.
    pub(super) fn has_changed_neighbour(&self) -> bool {
        let folders: Vec<Arc<Folder>> = lock(&self.survey.folders).values().cloned().collect();
        folders.iter().any(|it| it.has_changed_source(|path| self.document_of(path).is_some()))
    }

    /// The grammars that a file is part of: those that include it, or else its own.
    pub(crate) fn projects_of(&self, path: &Path) -> Vec<Arc<Project>> {
        if self.document(path).is_some_and(|it| it.is_scanner()) {
            return Vec::new();
        }
        let includers = self.outermost_includers(path).into_iter().filter_map(|root| self.project(&root));
        let projects: Vec<_> = includers.filter(|project| project.sources().find(path).is_some()).collect();
        if projects.is_empty() { self.project(path).into_iter().collect() } else { projects }
    }

    /// The grammars whose scanner a file is: among those that are open, and those beside it.
    pub(crate) fn projects_scanned_by(&self, path: &Path) -> Vec<Arc<Project>> {
        let mut roots: BTreeSet<PathBuf> = self.paths_by_urgency().into_iter().collect();
        roots.extend(path.parent().into_iter().flat_map(|it| self.folder(it).grammars.clone()).take(MAX_BESIDE));
        let projects = roots.iter().filter_map(|root| self.project(root));
        projects.filter(|it| it.sources().scanner().is_some_and(|scanner| scanner.path() == path)).collect()
    }

    fn scanner(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        if self.document_of(path).is_some() {
            return self.file(path);
        }
        self.survey.sightings.note_file(path);
        self.disk.scanner(path)
    }

    fn with_companions(&self, sources: Sources) -> Sources {
        let root = sources.file(FileId::ROOT).path();
        let Some(folder) = root.parent().filter(|_| root.has_root()).map(|it| self.folder(it)) else {
            return sources;
        };
        let scanner =
            folder.scanner_of(&sources, &self.settings_for(root).0, |it| self.scanner(it), |it| self.file(it));
        sources.with(folder.with_scanner(scanner.ok().flatten()))
    }

    /// Why the scanner that the settings name for a grammar cannot be read.
    pub(super) fn complaint_about_scanner(&self, grammar: &Path) -> Option<String> {
        let path = companions::chosen_scanner(grammar, &self.settings_for(grammar).0)??;
        self.scanner(&path).err().map(|reason| companions::unreadable(&path, &reason))
    }

    fn project(&self, root: &Path) -> Option<Arc<Project>> {
        if let Some(known) = lock(&self.projects).get(root) {
            return Some(known.clone());
        }
        let file = self.settings_for(root).0.in_its_notation(self.file(root).ok()?);
        let sources = self.with_companions(files::with_includes(file, |path| self.file(path)));
        let mut projects = lock(&self.projects);
        let project = projects.entry(root.to_owned()).or_insert_with(|| {
            let mut latest = lock(&self.latest_projects);
            let project = Project::after(latest.get(root), sources);
            latest.insert(root.to_owned(), project.clone());
            project
        });
        Some(project.clone())
    }

    /// The files that lead to `path` by includes and that no file includes.
    fn outermost_includers(&self, path: &Path) -> BTreeSet<PathBuf> {
        // Nothing includes a yacc file in practice, and its users need not wait for a look around the disk.
        if !files::notation_of(path).conventions.has_includes || !path.has_root() {
            return BTreeSet::new();
        }
        let open: Vec<_> = self.documents.values().map(|it| (it.path.clone(), included_paths(it.file()))).collect();
        let on_disk = self.includes_on_disk().iter().filter(|(includer, _)| self.document_of(includer).is_none());
        let includes: Vec<_> = open.iter().chain(on_disk).collect();
        let (mut seen, mut outermost, mut pending) = (BTreeSet::from([path]), BTreeSet::new(), vec![path]);
        while let Some(included) = pending.pop() {
            let real = files::real_path(included);
            let mut includers = includes.iter().filter(|(_, paths)| paths.contains(&real)).peekable();
            if includers.peek().is_none() && included != path {
                outermost.insert(included.to_owned());
            }
            pending.extend(includers.map(|(includer, _)| includer.as_path()).filter(|includer| seen.insert(includer)));
        }
        outermost
    }

    fn includes_on_disk(&self) -> &[(PathBuf, Vec<PathBuf>)] {
        self.survey.includes.get_or_init(|| {
            let candidates = self.grammars_on_disk().iter().filter(|path| files::can_include(path));
            let includes =
                candidates.filter_map(|path| Some((path.clone(), included_paths(&*self.file_on_disk(path).ok()?))));
            includes.filter(|(_, included)| !included.is_empty()).collect()
        })
    }

    /// Those in the workspace's folders, and beside or one folder above each open document.
    fn grammars_on_disk(&self) -> &BTreeSet<PathBuf> {
        self.survey.grammars.get_or_init(|| {
            let above = self.documents.keys().flat_map(|path| path.ancestors().skip(1).take(2));
            let near: BTreeSet<&Path> = above.filter(|folder| folder.has_root()).collect();
            for folder in near.iter().copied().chain(self.folders.iter().map(PathBuf::as_path)) {
                self.survey.sightings.note_listing(folder);
            }
            disk::find_grammars(&self.folders, near.into_iter())
        })
    }

    /// The open documents, what they include, and the grammar files in the workspace's folders.
    pub(crate) fn all_files(&self) -> Vec<Arc<SourceFile>> {
        let projects = self.documents.keys().flat_map(|path| self.projects_of(path));
        let mut paths: BTreeSet<PathBuf> = self.documents.keys().cloned().collect();
        projects.for_each(|project| paths.extend(project.sources().files().map(|(_, file)| file.path().to_owned())));
        let in_workspace = |path: &&PathBuf| self.folders.iter().any(|folder| path.starts_with(folder));
        paths.extend(self.grammars_on_disk().iter().filter(in_workspace).cloned());
        paths.iter().filter_map(|path| self.file(path).ok()).filter(|file| file.foreign().is_none()).collect()
    }

    /// The editor's settings, overridden by the project's `lr-lsp.toml`; and what is wrong with that file.
    pub(crate) fn settings_for(&self, path: &Path) -> (Arc<Settings>, Vec<String>) {
        let mut known = lock(&self.survey.settings);
        let entry = known.entry(path.parent().unwrap_or(path).to_owned()).or_insert_with(|| {
            settings::candidates_for(path).for_each(|it| self.survey.sightings.note_file(&it));
            let mut settings = Settings::clone(&self.editor_settings);
            let messages = settings.apply_file_for(path);
            (Arc::new(settings), messages)
        });
        entry.clone()
    }
}

/// Without links.
fn included_paths(file: &SourceFile) -> Vec<PathBuf> {
    let paths = file.includes().filter_map(|(_, _, written)| files::included_path(file.path(), &written).ok());
    paths.map(|path| files::real_path(&path)).collect()
}

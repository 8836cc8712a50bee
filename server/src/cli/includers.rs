//! Finds the grammars that a file is part of. The project's folder stands for an editor's workspace.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::input::{Input, is_standard_input};
use crate::files;
use crate::workspace::find_grammars;

/// The top of the git working tree that the user stands in, or else the current folder.
pub(super) fn project_folder() -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    here.ancestors().find(|folder| folder.join(".git").exists()).unwrap_or(&here).to_owned()
}

/// The files that lead to any of `inputs` by includes, and that no file includes; as the user would name them.
pub(super) fn outermost_includers(inputs: &[&Input]) -> Vec<PathBuf> {
    let may_be_included =
        |input: &&&Input| input.file.notation().conventions.has_includes && !is_standard_input(Path::new(&input.name));
    let given: BTreeSet<&Path> = inputs.iter().filter(may_be_included).map(|input| input.file.path()).collect();
    if given.is_empty() {
        return Vec::new();
    }
    let includers = includers_around(&given);
    let (mut seen, mut pending, mut outermost) = (given.clone(), Vec::from_iter(given.clone()), BTreeSet::new());
    while let Some(included) = pending.pop() {
        match includers.get(&files::real_path(included)) {
            Some(found) => pending.extend(found.iter().map(PathBuf::as_path).filter(|includer| seen.insert(includer))),
            None if given.contains(included) => {}
            None => _ = outermost.insert(included),
        }
    }
    let here = std::env::current_dir().unwrap_or_default();
    outermost.into_iter().map(|path| path.strip_prefix(&here).unwrap_or(path).to_owned()).collect()
}

/// By a file's real path, those that include it: in the project's folder, and beside or one folder above `paths`.
fn includers_around(paths: &BTreeSet<&Path>) -> BTreeMap<PathBuf, Vec<PathBuf>> {
    let near: BTreeSet<&Path> = paths.iter().flat_map(|path| path.ancestors().skip(1).take(2)).collect();
    let (project, mut includers) = ([project_folder()], BTreeMap::<PathBuf, Vec<PathBuf>>::new());
    for path in find_grammars(&project, near.into_iter()).into_iter().filter(|path| files::can_include(path)) {
        let Some(text) = files::read_regular(&path).ok().filter(|text| text.contains("%include")) else { continue };
        let file = files::parse(path.clone(), text);
        for included in file.includes().filter_map(|(_, _, written)| files::included_path(&path, &written).ok()) {
            includers.entry(files::real_path(&included)).or_default().push(path.clone());
        }
    }
    includers
}

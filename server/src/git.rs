//! Reads a grammar as it was at a revision, by running `git`.
//!
//! Only plumbing is used, which runs no hooks and no filters. A revision can come from a project's settings, so it
//! is never allowed to look like an option.

use std::ffi::OsStr;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use std::{fs, thread};

use grammar_analysis::{SourceFile, Sources, shortened};
use grammar_syntax::MAX_TEXT_LEN;
use walkdir::WalkDir;

use crate::files;

const FILES_OF_REFS: [&str; 5] = ["HEAD", "ORIG_HEAD", "FETCH_HEAD", "MERGE_HEAD", "packed-refs"];
const MAX_REF_FOLDERS: usize = 100;
const MAX_COMPLAINT_LEN: usize = 200;

/// Who is waiting for the answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Caller {
    /// Has not asked for it, so a partial clone fetches nothing and a slow git is given up on.
    Editor,
    CommandLine,
}

pub(crate) struct Repository {
    caller: Caller,
    /// The top of the working tree, without links.
    top: PathBuf,
    /// Its own folder, which has `HEAD`, and the one that it shares with other working trees.
    git_folders: [PathBuf; 2],
}

pub(crate) struct Commit<'a> {
    repository: &'a Repository,
    id: String,
}

impl Repository {
    /// The one that holds `file`, an absolute path.
    pub(crate) fn around(file: &Path, caller: Caller) -> Result<Repository, String> {
        let file = without_links(file);
        let folder = file.ancestors().skip(1).find(|it| it.is_dir()).ok_or("it is in no folder")?;
        let answer =
            run(folder, &["rev-parse", "--show-toplevel", "--git-dir", "--git-common-dir"].map(OsStr::new), caller)?;
        let paths: Vec<PathBuf> = answer
            .split(|&it| it == b'\n')
            .filter(|it| !it.is_empty())
            .map(|it| without_links(&folder.join(path_of(it))))
            .collect();
        let [top, own, common] = <[PathBuf; 3]>::try_from(paths).map_err(|_| "git names no working tree")?;
        Ok(Repository { caller, top, git_folders: [own, common] })
    }

    /// The files and folders that a commit, a checkout or a fetch changes. Git writes a ref by renaming a new file,
    /// which changes its folder.
    pub(crate) fn places_of_refs(&self) -> Vec<PathBuf> {
        let files = self.git_folders.iter().flat_map(|it| FILES_OF_REFS.map(|name| it.join(name)));
        let walks = self.git_folders.iter().flat_map(|it| ["refs", "reftable"].map(|name| WalkDir::new(it.join(name))));
        let folders = walks.flat_map(|walk| {
            walk.sort_by_file_name()
                .into_iter()
                .filter_entry(|it| it.file_type().is_dir())
                .flatten()
                .take(MAX_REF_FOLDERS)
        });
        files.chain(folders.map(|it| it.into_path())).collect()
    }

    pub(crate) fn commit(&self, revision: &str) -> Result<Commit<'_>, String> {
        let unknown = || format!("git knows no commit `{}`", revision.escape_debug());
        if revision.starts_with('-') {
            return Err(unknown());
        }
        let wanted = format!("{revision}^{{commit}}");
        let id = self.run(&["rev-parse", "--verify", "--quiet", &wanted].map(OsStr::new)).map_err(|_| unknown())?;
        let id = String::from_utf8_lossy(&id).trim().to_owned();
        if id.is_empty() || !id.chars().all(|it| it.is_ascii_hexdigit()) {
            return Err(unknown());
        }
        Ok(Commit { repository: self, id })
    }

    fn run(&self, arguments: &[&OsStr]) -> Result<Vec<u8>, String> {
        run(&self.top, arguments, self.caller)
    }
}

impl Commit<'_> {
    /// The grammar whose root is now `root`. `None` if the commit has no such file.
    ///
    /// An included file that the commit lacks is generated or belongs to another repository, and is read by `outside`.
    pub(crate) fn sources(
        &self,
        root: &SourceFile,
        outside: impl Fn(&Path) -> Result<Arc<SourceFile>, String>,
    ) -> Result<Option<Sources>, String> {
        let Some(text) = self.text(root.path())? else { return Ok(None) };
        let root =
            Arc::new(SourceFile::new(root.path().to_owned(), text, root.notation(), true)).read_as(root.notation());
        Ok(Some(files::with_includes(root, |path| match self.text(path)? {
            Some(text) => Ok(files::parse(path.to_owned(), text)),
            None => outside(path),
        })))
    }

    /// The flex file that is now `scanner`. One that the commit lacks stays as it is, like an included file.
    pub(crate) fn scanner(&self, scanner: Arc<SourceFile>) -> Result<Arc<SourceFile>, String> {
        let Some(text) = self.text(scanner.path())? else { return Ok(scanner) };
        Ok(Arc::new(SourceFile::new(scanner.path().to_owned(), text, scanner.notation(), true)))
    }

    fn text(&self, path: &Path) -> Result<Option<String>, String> {
        let path = without_links(path);
        let Ok(inner) = path.strip_prefix(&self.repository.top) else { return Ok(None) };
        let entry = self.repository.run(&[
            "ls-tree".as_ref(),
            "-z".as_ref(),
            self.id.as_ref(),
            "--".as_ref(),
            inner.as_ref(),
        ])?;
        let entry = String::from_utf8_lossy(&entry);
        let ["100644" | "100755", "blob", id] = entry.split([' ', '\t']).take(3).collect::<Vec<_>>()[..] else {
            return Ok(None);
        };
        let content = self.repository.run(&["cat-file", "blob", id].map(OsStr::new))?;
        files::read_text(&content[..], content.len() as u64).map(|(text, _)| Some(text))
    }
}

/// The files whose coming would put `file` into another repository.
pub(crate) fn possible_heads(file: &Path) -> Vec<PathBuf> {
    without_links(file).ancestors().skip(1).map(|folder| folder.join(".git").join("HEAD")).collect()
}

/// Git knows a file by where it really is. The part of the path that no longer exists stays as it is.
fn without_links(path: &Path) -> PathBuf {
    let resolved = |part: &Path| Some(fs::canonicalize(part).ok()?.join(path.strip_prefix(part).ok()?));
    files::normalized(&path.ancestors().find_map(resolved).unwrap_or_else(|| path.to_owned()))
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// Gives what git prints, up to one byte more than a grammar may have.
fn run(folder: &Path, arguments: &[&OsStr], caller: Caller) -> Result<Vec<u8>, String> {
    let mut command = Command::new("git");
    command.arg("--literal-pathspecs").args(arguments).current_dir(folder).env("GIT_TERMINAL_PROMPT", "0");
    // A hook is given these for its own folder.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE");
    if caller == Caller::Editor {
        command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "");
    }
    // The server's own standard input and output are the protocol's.
    let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.map_err(|error| format!("git cannot be run: {}", error.kind()))?;
    let (out, complaints) = (read_aside(child.stdout.take()), read_aside(child.stderr.take()));
    let deadline = Instant::now() + Duration::from_secs(if caller == Caller::Editor { 5 } else { 120 });
    let in_time =
        |pipe: mpsc::Receiver<Vec<u8>>| pipe.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok();
    let (Some(out), Some(complaints)) = (in_time(out), in_time(complaints)) else {
        _ = child.kill();
        _ = child.wait();
        return Err("git does not answer".to_owned());
    };
    if child.wait().is_ok_and(|status| status.success()) || out.len() > MAX_TEXT_LEN {
        return Ok(out);
    }
    let complaints = String::from_utf8_lossy(&complaints);
    let first = complaints.lines().next().map_or("it has failed", |it| it.trim_start_matches("fatal: "));
    Err(format!("git says: {}", shortened(&first.replace(char::is_control, " "), MAX_COMPLAINT_LEN)))
}

/// On a thread of its own, so that the caller can stop waiting.
fn read_aside(pipe: Option<impl Read + Send + 'static>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        _ = pipe.map(|it| it.take(MAX_TEXT_LEN as u64 + 1).read_to_end(&mut bytes));
        _ = sender.send(bytes);
    });
    receiver
}

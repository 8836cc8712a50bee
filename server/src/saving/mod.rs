//! Gives a file new content, and changes nothing else about it.
//!
//! The best way is to swap in a finished copy, as a reader then sees the old file or the new one, even after a crash.
//! But a copy is another file. Where it cannot be made the same in all else, the file itself is overwritten.

#[cfg(target_os = "linux")]
mod swap;

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use crate::files::describe;

/// Refuses if the file no longer holds `old`. Links are followed.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), String> {
    if old == new {
        return Ok(());
    }
    without_interruption(|| replace_checked(path, old, new)).map_err(reason)
}

/// For a file that is only output, and need not be there yet.
pub(crate) fn write(path: &Path, content: &[u8]) -> Result<(), String> {
    if path.is_file() {
        return replace(path, &fs::read(path).map_err(reason)?, content);
    }
    let create = || File::create_new(path)?.write_all(content).inspect_err(|_| _ = fs::remove_file(path));
    without_interruption(create).map_err(reason)
}

fn reason(error: io::Error) -> String {
    if error.get_ref().is_some() { error.to_string() } else { describe(&error) }
}

fn replace_checked(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    } else if metadata.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // A swap needs only the right to write to the folder, which must not be enough.
    let mut file = File::options().read(true).write(true).open(path)?;
    let check_unchanged = || match holds(path, old)? {
        true => Ok(()),
        false => Err(io::Error::other("it has changed since it was read")),
    };
    #[cfg(target_os = "linux")]
    if let Some(copy) = swap::Draft::of(&file, path, new)? {
        check_unchanged()?;
        if copy.swap_in().is_ok() {
            return Ok(());
        }
    }
    check_unchanged()?;
    overwrite(&mut file, old.len(), new).map_err(|error| {
        // Past a limit on size, neither write has reached the rest of the file. So only the outcome counts.
        _ = file.set_len(old.len() as u64).and_then(|()| write_at(&mut file, 0, old));
        _ = metadata.modified().and_then(|time| file.set_modified(time));
        match holds(path, old) {
            Ok(true) => error,
            _ => io::Error::other(format!("{}, and its old text could not be put back", describe(&error))),
        }
    })
}

fn holds(path: &Path, content: &[u8]) -> io::Result<bool> {
    let mut found = Vec::with_capacity(content.len() + 1);
    File::open(path)?.take(content.len() as u64 + 1).read_to_end(&mut found)?;
    Ok(found == content)
}

/// What makes the file longer is written first, so that a full disk shows before any old text is gone.
fn overwrite(file: &mut File, old_len: usize, new: &[u8]) -> io::Result<()> {
    let (head, tail) = new.split_at(old_len.min(new.len()));
    write_at(file, head.len(), tail)?;
    write_at(file, 0, head)?;
    file.set_len(new.len() as u64)?;
    file.sync_all()
}

fn write_at(file: &mut File, offset: usize, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset as u64))?;
    file.write_all(bytes)
}

/// A signal waits until `work` is done. The command line has no other thread that could take it.
#[cfg(unix)]
fn without_interruption<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};

    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let outcome = work();
    if let Ok(mut blocked) = before {
        // A write past the limit on size has failed, and that is still to be told.
        blocked.add(Signal::SIGXFSZ);
        _ = blocked.thread_set_mask();
    }
    outcome
}

#[cfg(not(unix))]
fn without_interruption<T>(work: impl FnOnce() -> T) -> T {
    work()
}

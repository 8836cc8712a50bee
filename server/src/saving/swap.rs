//! A copy of a file with new content, to be renamed over it. Only on Linux is all that a file has within reach: its
//! access control list and its security label are extended attributes there.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, Mode, OFlags, XattrFlags};
use rustix::io::Errno;

/// Linux allows no longer value, and no longer list of names.
const MAX_ATTRIBUTE_LEN: usize = 1 << 16;

/// It has no name until the swap, so nothing is left of it however the program ends.
pub(super) struct Draft {
    file: File,
    folder: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// `None` where it could not stand in for `original`, which is at `path`.
    pub(super) fn of(original: &File, path: &Path, content: &[u8]) -> io::Result<Option<Draft>> {
        let target = fs::canonicalize(path)?;
        if original.metadata()?.nlink() > 1 {
            return Ok(None);
        }
        let folder = target.parent().unwrap_or(&target).to_owned();
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let Ok(mut file) = rustix::fs::open(&folder, flags, Mode::RUSR | Mode::WUSR).map(File::from) else {
            return Ok(None);
        };
        file.write_all(content)?;
        if make_alike(&file, original).is_err() {
            return Ok(None);
        }
        file.sync_all()?;
        Ok(Some(Draft { file, folder, target }))
    }

    /// Fails for a file that is a mount point, as in a container.
    pub(super) fn swap_in(self) -> io::Result<()> {
        let own_path = format!("/proc/self/fd/{}", self.file.as_raw_fd());
        let link = |name: &Path| Ok(rustix::fs::linkat(CWD, &own_path, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        let named = tempfile::Builder::new().make_in(&self.folder, link)?;
        named.persist(&self.target).map_err(|failure| failure.error)
    }
}

fn make_alike(copy: &File, original: &File) -> io::Result<()> {
    let metadata = original.metadata()?;
    fchown(copy, Some(metadata.uid()), Some(metadata.gid()))?;
    let (wanted, inherited) = (attributes(original)?, attributes(copy)?);
    for name in inherited.keys().filter(|&name| !wanted.contains_key(name)) {
        rustix::fs::fremovexattr(copy, name.as_slice())?;
    }
    for (name, value) in wanted.iter().filter(|&(name, value)| inherited.get(name) != Some(value)) {
        rustix::fs::fsetxattr(copy, name.as_slice(), value, XattrFlags::empty())?;
    }
    // Last, as each step above can clear bits of the mode.
    copy.set_permissions(metadata.permissions())
}

fn attributes(file: &File) -> io::Result<BTreeMap<Vec<u8>, Vec<u8>>> {
    let mut buffer = vec![0; MAX_ATTRIBUTE_LEN];
    let names = match rustix::fs::flistxattr(file, &mut buffer[..]) {
        Err(Errno::NOTSUP) => Vec::new(),
        length => buffer[..length?].to_vec(),
    };
    let mut found = BTreeMap::new();
    for name in names.split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let length = rustix::fs::fgetxattr(file, name, &mut buffer[..])?;
        found.insert(name.to_vec(), buffer[..length].to_vec());
    }
    Ok(found)
}

//! Documents are known by path, because one file has many URIs: `c%3A`, `c:` and `C:` are the same drive.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

use crate::files;

/// A document that is no file, such as `untitled:1`, gets a path with no root.
pub(super) fn to_path(uri: &Url) -> PathBuf {
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    if uri.scheme() != "file" {
        return PathBuf::from(format!("{}:{}?{}", uri.scheme(), uri.authority(), uri.query().unwrap_or_default()))
            .join(decoded(uri.path()).trim_start_matches('/'));
    }
    let mut text = decoded(uri.path());
    if let [b'/', drive, b':', ..] = text.as_bytes()
        && drive.is_ascii_alphabetic()
    {
        text[1..2].make_ascii_uppercase();
        return files::normalized(Path::new(if cfg!(windows) { &text[1..] } else { &text }));
    }
    files::normalized(&uri.to_file_path().unwrap_or_else(|()| PathBuf::from(format!("//{}{text}", uri.authority()))))
}

/// `sent` is the client's own spelling, where it has opened the file.
pub(super) fn from_path(path: &Path, sent: Option<&str>) -> Option<Url> {
    sent.and_then(|sent| Url::parse(sent).ok()).or_else(|| Url::from_file_path(path).ok())
}

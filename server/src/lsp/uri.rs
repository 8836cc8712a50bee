//! Documents are known by path, because one file has many URIs: `c%3A`, `c:` and `C:` are the same drive.

use std::path::{Path, PathBuf};

use grammar_analysis::notation;
use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

use crate::files;

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// A document that is no file, such as `untitled:1`, gets a path with no root. URIs that differ in their query or
/// fragment are different documents, such as two revisions of a file or two cells of a notebook.
pub(super) fn to_path(uri: &Url) -> PathBuf {
    let rest = uri.as_str().find(['?', '#']).map_or("", |start| &uri.as_str()[start..]);
    if uri.scheme() != "file" {
        return PathBuf::from(format!("{}:{}{rest}", uri.scheme(), uri.authority()))
            .join(decoded(uri.path()).trim_start_matches('/'));
    }
    let mut path = file_path(uri);
    if rest.is_empty() {
        path
    } else if let Some(extension) = path.extension().filter(|_| is_ours(&path)) {
        // In the same folder and of the same kind, so that it has the file's includes and settings.
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        path.with_file_name(format!("{stem}{}.{}", rest.replace('/', "%2F"), extension.to_string_lossy()))
    } else {
        // Some clients do not escape the `#` of `c#/a.lr`.
        path.as_mut_os_string().push(decoded(rest));
        path
    }
}

fn is_ours(path: &Path) -> bool {
    notation::of_path(path).is_some() || notation::is_scanner(path)
}

fn file_path(uri: &Url) -> PathBuf {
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

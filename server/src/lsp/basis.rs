//! Ties an edit to the files that it was computed from. A version can only do that for an open document.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use grammar_analysis::SourceFile;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;

use super::convert::Convert;
use super::uri;
use crate::workspace::Snapshot;

/// A digest of each file's text. It goes to the client and comes back, so the server keeps nothing.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Basis(BTreeMap<Url, String>);

/// An editor that opens a file hides its byte order mark and evens its line ends, which moves no position.
fn digest(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    text.trim_start_matches('\u{feff}').lines().for_each(|line| line.hash(&mut hasher));
    format!("{:016x}", hasher.finish())
}

impl Basis {
    pub(super) fn add(&mut self, convert: Convert<'_>, file: &SourceFile) {
        if let Some(uri) = convert.uri(file) {
            self.0.entry(uri).or_insert_with(|| digest(file.text()));
        }
    }

    /// Whether the client can see for itself that the text has changed.
    pub(super) fn is_one_document(&self, snapshot: &Snapshot) -> bool {
        self.0.len() == 1 && self.0.keys().all(|it| snapshot.document(&uri::to_path(it)).is_some())
    }

    /// Reads the closed files again. `Err` tells the user which one is no longer the same.
    pub(super) fn confirm(&self, snapshot: &Snapshot) -> Result<(), String> {
        for (uri, expected) in &self.0 {
            let path = uri::to_path(uri);
            if !snapshot.text_now(&path).is_ok_and(|text| digest(&text) == *expected) {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                return Err(format!(
                    "{name} has changed since this edit was worked out, so nothing was done; ask again"
                ));
            }
        }
        Ok(())
    }
}

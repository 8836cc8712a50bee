//! What `fmt` and `fix` share: which files they may rewrite, and how the new text gets there.

use std::path::Path;
use std::sync::Arc;

use grammar_analysis::{Analysis, FileId, Sources, notation};
use grammar_syntax::{TokenKind, Tree};

use super::input::{Input, is_standard_input};
use super::{Status, complain, print_encoded};
use crate::{files, saving};

/// Names, and ends of names, of files whose white space has a meaning and whose lines can read as rules.
const OTHER_KINDS: [&str; 8] = ["makefile", "gnumakefile", "mk", "mak", "am", "yaml", "yml", "md"];

/// Whether neither the name nor the text shows that the file is a grammar. Tells why it is left alone.
pub(super) fn is_stranger(input: &Input) -> bool {
    let path = Path::new(&input.name);
    if is_standard_input(path) || notation::of_path(path).is_some() {
        return false;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_of_other_kind = name.split('.').any(|part| OTHER_KINDS.contains(&part));
    let reason = if is_of_other_kind || !has_marks_of_grammar(input.file.tree()) {
        "nor does its text show that it is one".to_owned()
    } else if let Some(error) = input.first_error(&Analysis::new(Arc::new(input.sources()), None)) {
        format!("and it has an error: {error}")
    } else {
        return false;
    };
    complain(&format!("{} is left alone: its name is not a grammar's, {reason}", input.name));
    true
}

/// `all: tool` and `name: "x"` are rules without errors, and so is YAML's `text: |`. A grammar has more than those.
fn has_marks_of_grammar(tree: &Tree) -> bool {
    tree.items().any(|item| {
        let mut follows_literal = false;
        item.tokens().iter().any(|token| {
            follows_literal |= token.kind.is_literal();
            match token.kind {
                TokenKind::Directive | TokenKind::Divider => true,
                TokenKind::Arrow => item.text(token.range) != ":",
                // Make has both, but no quoted words in front of them.
                TokenKind::Semicolon | TokenKind::Bar => follows_literal,
                _ => false,
            }
        })
    })
}

/// Puts `text` where the input came from, in its encoding: standard input goes to standard output.
///
/// An editor that filters its buffer through a subcommand must get the text back, so that is written even if it has
/// not changed.
pub(super) fn write_back(input: &Input, path: &Path, text: &str) -> Result<Status, String> {
    if is_standard_input(path) {
        return Ok(print_encoded(text, &input.encoding));
    }
    saving::replace(path, &input.encoding.encode(input.file.text()), &input.encoding.encode(text))
        .map_err(|reason| format!("cannot write {}: {reason}", input.name))?;
    Ok(Status::Fine)
}

/// A result that took a while may rest on text that is gone.
pub(super) fn check_includes_unchanged(input: &Input, sources: &Sources) -> Result<(), String> {
    let mut included = sources.files().filter(|&(id, _)| id != FileId::ROOT).map(|(_, file)| file);
    match included.find(|file| files::read_regular(file.path()).as_deref() != Ok(file.text())) {
        Some(file) => {
            Err(format!("cannot write {}: {} has changed since it was read", input.name, input.name_of(file)))
        }
        None => Ok(()),
    }
}

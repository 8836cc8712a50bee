//! The result of `check` as SARIF 2.1.0, which code review services show beside the lines.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::Arc;

use grammar_analysis::{Code, Severity, SourceFile, wording};
use grammar_syntax::TextRange;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use super::includers::project_folder;
use super::input::Input;
use crate::files::real_path;
use crate::report::Report;
use crate::show::line_and_column;

const ESCAPED_IN_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b'~');
const BASE_ID: &str = "SRCROOT";
/// GitHub refuses a log in which a result has over 1,000 locations.
const MAX_RELATED: usize = 999;

pub(super) struct Log {
    /// What relative URIs start from. GitHub takes that to be the top of the repository.
    base: PathBuf,
    /// By each file's own path, where it is without links: GitHub shows no result behind one.
    real_paths: BTreeMap<PathBuf, PathBuf>,
    results: Vec<Value>,
    failures: Vec<Value>,
}

impl Log {
    pub(super) fn new() -> Log {
        let base = real_path(&project_folder());
        Log { base, real_paths: BTreeMap::new(), results: Vec::new(), failures: Vec::new() }
    }

    pub(super) fn add_failure(&mut self, text: &str) {
        self.failures.push(json!({"level": "error", "message": message(text)}));
    }

    pub(super) fn add_results(&mut self, input: &Input, reports: &[(Arc<SourceFile>, Report)]) {
        for (file, report) in reports {
            let related = report.related.iter().take(MAX_RELATED).enumerate().map(|(id, (at, text))| {
                json!({"id": id, "physicalLocation": self.place(input, &at.file, at.range), "message": message(text)})
            });
            let related: Value = related.collect();
            let result = json!({
                "ruleId": report.code.name(),
                "ruleIndex": Code::ALL.iter().position(|&code| code == report.code),
                "level": level(report.severity),
                "message": message(&report.message),
                "locations": [{"physicalLocation": self.place(input, file, report.range)}],
                "relatedLocations": related,
            });
            self.results.push(result);
        }
    }

    pub(super) fn finish(self) -> Value {
        let version = env!("CARGO_PKG_VERSION");
        let rules: Value = Code::ALL.iter().copied().map(rule).collect();
        let base = uri(&self.base);
        json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {"name": "lr-lsp", "version": version, "semanticVersion": version, "rules": rules}},
                "invocations": [{
                    "executionSuccessful": self.failures.is_empty(),
                    "toolExecutionNotifications": self.failures,
                }],
                "originalUriBaseIds": {BASE_ID: {"uri": if base.ends_with('/') { base } else { base + "/" }}},
                "columnKind": "unicodeCodePoints",
                "newlineSequences": ["\r\n", "\n", "\r"],
                "results": self.results,
            }],
        })
    }

    fn place(&mut self, input: &Input, file: &SourceFile, range: TextRange) -> Value {
        let path = self.real_paths.entry(file.path().to_owned()).or_insert_with(|| real_path(file.path()));
        let artifact = match path.strip_prefix(&self.base) {
            Ok(relative) if Path::new(&input.name).is_relative() => json!({"uri": uri(relative), "uriBaseId": BASE_ID}),
            _ => json!({"uri": uri(path)}),
        };
        let [(line, column), (end_line, end_column)] =
            [range.start(), range.end()].map(|offset| line_and_column(file.lines(), offset));
        json!({
            "artifactLocation": artifact,
            "region": {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column},
        })
    }
}

fn rule(code: Code) -> Value {
    let wording::Meaning { title, description, help } = wording::meaning(code);
    json!({
        "id": code.name(),
        "shortDescription": message(title),
        "fullDescription": message(description),
        "help": message(help),
        "defaultConfiguration": {"level": level(code.usual_severity())},
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error | Severity::Warning => severity.name(),
        Severity::Information | Severity::Hint => "note",
    }
}

/// In SARIF's plain text, braces would make a placeholder and brackets a link (sections 3.11.5 and 3.11.6).
fn message(text: &str) -> Value {
    let (mut escaped, mut backslashes) = (String::with_capacity(text.len()), 0);
    for character in text.chars() {
        match character {
            '{' | '}' => escaped.push(character),
            // A backslash in front would undo the escape, unless it is escaped too.
            '[' | ']' => escaped += &"\\".repeat(backslashes + 1),
            _ => {}
        }
        escaped.push(character);
        backslashes = if character == '\\' { backslashes + 1 } else { 0 };
    }
    json!({"text": escaped})
}

/// A `file:` URI for an absolute path, and else a relative reference.
fn uri(path: &Path) -> String {
    let (mut root, mut names) = (None, Vec::new());
    let encoded = |name: &std::ffi::OsStr| percent_encode(name.as_encoded_bytes(), ESCAPED_IN_NAMES).to_string();
    for component in path.components() {
        match component {
            Component::Prefix(prefix) => match prefix.kind() {
                Prefix::Disk(drive) | Prefix::VerbatimDisk(drive) => names.push(format!("{}:", char::from(drive))),
                Prefix::UNC(host, share) | Prefix::VerbatimUNC(host, share) => {
                    root = Some(format!("file://{}/", encoded(host)));
                    names.push(encoded(share));
                }
                _ => names.push(encoded(prefix.as_os_str())),
            },
            Component::RootDir => _ = root.get_or_insert_with(|| "file:///".to_owned()),
            other => names.push(encoded(other.as_os_str())),
        }
    }
    root.unwrap_or_default() + &names.join("/")
}

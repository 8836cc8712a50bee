//! The result of `check` as SARIF 2.1.0, which code review services show beside the lines.

use grammar_analysis::{Code, Severity};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// `files` are the entries of `check`'s own JSON.
pub(super) fn log(files: &[Value]) -> Value {
    let diagnostics = files.iter().flat_map(|file| file["diagnostics"].as_array()).flatten();
    let failures: Vec<Value> = files
        .iter()
        .filter_map(|file| file.get("error"))
        .map(|text| json!({"level": "error", "message": {"text": text}}))
        .collect();
    let rules: Value = Code::ALL.iter().map(|code| json!({"id": code.name()})).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "lr-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{"executionSuccessful": failures.is_empty(), "toolExecutionNotifications": failures}],
            "columnKind": "unicodeCodePoints",
            "results": diagnostics.map(result).collect::<Value>(),
        }],
    })
}

fn result(diagnostic: &Value) -> Value {
    let level = [Severity::Error, Severity::Warning]
        .map(Severity::name)
        .into_iter()
        .find(|name| diagnostic["severity"] == *name);
    let related = diagnostic["related"].as_array().into_iter().flatten().zip(0..);
    json!({
        "ruleId": diagnostic["code"],
        "level": level.unwrap_or("note"),
        "message": message(diagnostic),
        "locations": [{"physicalLocation": place(diagnostic)}],
        "relatedLocations": related.map(|(it, id): (_, u32)| json!({"id": id, "physicalLocation": place(it), "message": message(it)})).collect::<Value>(),
    })
}

/// In SARIF's plain text, brackets would make a link.
fn message(entry: &Value) -> Value {
    json!({"text": entry["message"].as_str().unwrap_or_default().replace('[', "\\[").replace(']', "\\]")})
}

fn place(entry: &Value) -> Value {
    let path = entry["path"].as_str().unwrap_or_default().replace(std::path::MAIN_SEPARATOR, "/");
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    json!({
        "artifactLocation": {"uri": format!("{scheme}{}", utf8_percent_encode(&path, ESCAPED_IN_PATHS))},
        "region": {"startLine": entry["line"], "startColumn": entry["column"], "endLine": entry["end_line"], "endColumn": entry["end_column"]},
    })
}

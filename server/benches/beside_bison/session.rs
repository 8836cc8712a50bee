//! An editor that types into one grammar.

use std::collections::BTreeMap;
use std::path::Path;

use harness::client::{Client, uri_of};
use serde_json::{Value, json};

use crate::binary;

/// A grammar with a spare line after its last rule.
pub(crate) struct Session {
    pub(crate) client: Client,
    pub(crate) uri: String,
    line: usize,
    pub(crate) version: i64,
    /// The rule that is used most.
    pub(crate) rule: String,
}

impl Session {
    pub(crate) fn open(file: &Path) -> Session {
        let text = String::from_utf8_lossy(&std::fs::read(file).expect("a readable file")).into_owned();
        let (rules, epilogue) = text.split_at(text.match_indices("\n%%").nth(1).map_or(text.len(), |(at, _)| at));
        let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
        rules.split_whitespace().for_each(|word| *uses.entry(word).or_default() += 1);
        let (mut client, uri) = (Client::start(&binary(), json!({"capabilities": {}})), uri_of(file));
        client.open(&uri, &format!("{rules}\n\n{epilogue}"));
        let outline = client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": uri}}));
        let names =
            outline.as_array().into_iter().flatten().filter(|it| it["kind"] == 12).filter_map(|it| it["name"].as_str());
        let rule = names.max_by_key(|name| uses.get(name)).expect("a rule").to_owned();
        Session { client, uri, line: rules.matches('\n').count() + 1, version: 1, rule }
    }

    pub(crate) fn type_line(&mut self, text: &str) {
        self.version += 1;
        let range =
            json!({"start": {"line": self.line, "character": 0}, "end": {"line": self.line, "character": 9999}});
        self.client.change(&self.uri, self.version, range, text);
    }

    pub(crate) fn type_conflict(&mut self) {
        self.type_line(&format!("{0} : {0} \"probe{1}\" {0} ;", self.rule, self.version));
    }

    pub(crate) fn diagnostics(&mut self) {
        let version = self.version;
        self.client.published(&self.uri, |it| it["version"] == version);
        self.client.take_unclaimed();
    }

    /// Waits until the latest text is shown to have a conflict.
    pub(crate) fn conflict(&mut self) {
        let version = self.version;
        let has_conflict = |all: &Value| all.as_array().into_iter().flatten().any(|it| it["code"] == "shift-reduce");
        self.client.published(&self.uri, |it| it["version"] == version && has_conflict(&it["diagnostics"]));
        self.client.take_unclaimed();
    }

    pub(crate) fn ask(&mut self, method: &str) -> Value {
        let position = json!({"line": self.line, "character": self.rule.len() + 4});
        self.client.request(&format!("textDocument/{method}"), json!({"textDocument": {"uri": self.uri}, "position": position, "context": {"includeDeclaration": true, "triggerKind": 1}}))
    }
}

pub(crate) fn processor_ticks(process: u32) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/stat")).expect("the server runs");
    status.split_whitespace().skip(13).take(2).filter_map(|ticks| ticks.parse::<u64>().ok()).sum()
}

/// A line of `/proc/PID/status`, in MB. Linux only.
pub(crate) fn megabytes(process: u32, field: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? / 1024)
}

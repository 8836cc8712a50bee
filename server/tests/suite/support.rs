//! In a marked-up text, `‸` is the cursor and `«…»` a range.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use harness::client::{Client, uri_of};
use harness::server::shows_panic;
use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) fn binary() -> PathBuf {
    std::env::var_os("LR_LSP").map_or_else(|| env!("CARGO_BIN_EXE_lr-lsp").into(), PathBuf::from)
}

pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub(crate) fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join("examples").join(name)).unwrap()
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub(crate) fn text_of(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

pub(crate) fn fields<'a>(entries: &'a Value, key: &str) -> Vec<&'a str> {
    list(entries).iter().map(|entry| text_of(&entry[key])).collect()
}

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Run {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.err))
    }
}

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        uri_of(&self.path(name))
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    #[cfg(unix)]
    pub(crate) fn link(&self, name: &str, target: &str) {
        _ = std::fs::remove_file(self.path(name));
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
    }

    /// A repository with these files in its first commit.
    pub(crate) fn committed(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::with(files);
        folder.git(&["init", "--initial-branch", "main"]);
        folder.commit();
        folder
    }

    pub(crate) fn commit(&self) {
        self.git(&["add", "--all"]);
        self.git(&["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--message", "test"]);
    }

    pub(crate) fn git(&self, arguments: &[&str]) {
        let mut command = Command::new("git");
        command.args(arguments).current_dir(&self.0).env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        let output = command.output().expect("git is installed");
        assert!(output.status.success(), "git {arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    /// The output of a run that must succeed and print something.
    pub(crate) fn output(&self, arguments: &[&str]) -> String {
        let run = self.run(arguments);
        assert!(run.status == 0 && !run.out.is_empty(), "{arguments:?} gave status {}: {}", run.status, run.err);
        run.out
    }

    pub(crate) fn pipe(&self, arguments: &[&str], input: &str) -> Run {
        let mut command = Command::new(binary());
        command
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        assert!(!shows_panic(&text(&output.stderr)), "{arguments:?}: {}", text(&output.stderr));
        Run {
            status: output.status.code().expect("no signal ends it"),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    pub(crate) fn json(&self, arguments: &[&str]) -> Value {
        self.run(&[arguments, &["--format", "json"]].concat()).json()
    }

    /// The entry of `check` for one file, without the searches.
    pub(crate) fn check(&self, name: &str) -> Value {
        self.json(&["check", "--no-examples", name])["files"][0].take()
    }

    /// The figures of a file, which must have some: two that are missing would compare as equal.
    pub(crate) fn summary(&self, name: &str) -> Value {
        let mut checked = self.check(name);
        assert!(checked["summary"]["states"].is_u64(), "{checked}");
        checked["summary"].take()
    }
}

pub(crate) fn check(name: &str, text: &str) -> Value {
    Folder::with(&[(name, text)]).check(name)
}

/// One line for each diagnostic of `check`.
pub(crate) fn told(checked: &Value) -> String {
    let line = |it: &Value| {
        let first = text_of(&it["message"]).lines().next().unwrap();
        format!("{}:{} {} {}: {first}\n", it["line"], it["column"], text_of(&it["severity"]), text_of(&it["code"]))
    };
    list(&checked["diagnostics"]).iter().map(line).collect()
}

pub(crate) fn position_of(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({"line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count()})
}

pub(crate) fn offset_of(text: &str, position: &Value) -> usize {
    let start: usize = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize).map(str::len).sum();
    let mut units = 0;
    for (column, character) in text[start..].char_indices() {
        units += character.len_utf16() as u64;
        if units > position["character"].as_u64().unwrap() {
            return start + column;
        }
    }
    text.len()
}

pub(crate) fn applied(text: &str, edits: &Value) -> String {
    let offsets = |edit: &Value| offset_of(text, &edit["range"]["start"])..offset_of(text, &edit["range"]["end"]);
    let mut edits: Vec<_> = list(edits).iter().map(|edit| (offsets(edit), text_of(&edit["newText"]))).collect();
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
    text
}

pub(crate) fn start_client(folder: &Folder, options: Value) -> Client {
    let capabilities = json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    Client::start(
        &binary(),
        json!({"capabilities": capabilities, "rootUri": folder.uri(""), "initializationOptions": options}),
    )
}

/// The capabilities of a client that asks for the edit of a code action when it is chosen.
pub(crate) fn resolving() -> Value {
    json!({"textDocument": {"codeAction": {"dataSupport": true, "resolveSupport": {"properties": ["edit"]}}}})
}

/// A server with one marked-up document open.
pub(crate) struct Editor {
    pub(crate) client: Client,
    pub(crate) folder: Folder,
    pub(crate) uri: String,
    pub(crate) text: String,
    pub(crate) cursor: Value,
    pub(crate) ranges: Vec<Value>,
}

impl Editor {
    pub(crate) fn open(marked: &str) -> Editor {
        Editor::among(&[], "grammar.lr", marked, Value::Null)
    }

    pub(crate) fn among(files: &[(&str, &str)], name: &str, marked: &str, options: Value) -> Editor {
        Editor::within(Folder::with(files), name, marked, options)
    }

    pub(crate) fn within(folder: Folder, name: &str, marked: &str, options: Value) -> Editor {
        let (mut text, mut cursor, mut ranges) = (String::new(), position_of("", 0), Vec::<Value>::new());
        for character in marked.chars() {
            match character {
                '‸' => cursor = position_of(&text, text.len()),
                '«' => ranges.push(json!({"start": position_of(&text, text.len())})),
                '»' => ranges.last_mut().unwrap()["end"] = position_of(&text, text.len()),
                _ => text.push(character),
            }
        }
        let (mut client, uri) = (start_client(&folder, options), folder.uri(name));
        client.open(&uri, &text);
        Editor { client, folder, uri, text, cursor, ranges }
    }

    /// The same document in a new server, for a client with these capabilities.
    pub(crate) fn able_to(mut self, capabilities: Value) -> Editor {
        self.client = Client::start(&binary(), json!({"capabilities": capabilities, "rootUri": self.folder.uri("")}));
        self.client.open(&self.uri, &self.text);
        self
    }

    /// Parameters that serve for any request at the cursor, or on the first range.
    pub(crate) fn params(&self) -> Value {
        let range = self.ranges.first().cloned().unwrap_or_else(|| json!({"start": self.cursor, "end": self.cursor}));
        json!({
            "textDocument": {"uri": self.uri}, "position": self.cursor, "positions": [self.cursor], "range": range,
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
            "options": {"tabSize": 4, "insertSpaces": true}, "newName": "renamed",
        })
    }

    pub(crate) fn ask(&mut self, method: &str) -> Value {
        self.client.request(&format!("textDocument/{method}"), self.params())
    }

    pub(crate) fn command(&mut self, command: &str, extra: Value) -> Value {
        let mut argument = self.params();
        argument.as_object_mut().unwrap().extend(extra.as_object().cloned().unwrap_or_default());
        self.client.request("workspace/executeCommand", json!({"command": command, "arguments": [argument]}))
    }

    pub(crate) fn hover(&mut self) -> String {
        text_of(&self.ask("hover")["contents"]["value"]).to_owned()
    }

    pub(crate) fn slice(&self, range: &Value) -> &str {
        &self.text[offset_of(&self.text, &range["start"])..offset_of(&self.text, &range["end"])]
    }

    /// Waits until the codes of the diagnostics are these.
    pub(crate) fn expect_codes(&mut self, codes: &[&str]) -> Value {
        self.client.published(&self.uri, |params| fields(&params["diagnostics"], "code") == codes)["diagnostics"].take()
    }

    /// Each code action's title, with the text that it gives.
    pub(crate) fn actions(&mut self) -> Vec<(String, String)> {
        let outcome = |it: &Value| applied(&self.text, &it["edit"]["changes"][&self.uri]);
        let actions = self.client.request("textDocument/codeAction", self.params());
        list(&actions).iter().map(|it| (text_of(&it["title"]).to_owned(), outcome(it))).collect()
    }
}

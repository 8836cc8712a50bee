//! A minimal editor: it starts the server and speaks the protocol to it.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::ChildStdin;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::server::Server;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(40);

pub struct Client {
    pub input: Option<ChildStdin>,
    pub server: Server,
    inbox: Receiver<Vec<u8>>,
    unclaimed: VecDeque<Value>,
    last_id: i64,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    /// The requests of the server that are answered with an error.
    pub refused: Vec<&'static str>,
    /// The result of `initialize`.
    pub offered: Value,
}

pub fn frame(message: &Value) -> String {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

pub fn uri_of(path: &Path) -> String {
    format!("file://{}", path.display())
}

fn read_frame(output: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let mut body = Vec::new();
    output.take(header.trim().strip_prefix("Content-Length: ")?.parse().ok()?).read_to_end(&mut body).ok()?;
    Some(body)
}

impl Client {
    /// `initialize` holds the parameters of that request.
    pub fn start(binary: &Path, initialize: Value) -> Client {
        Client::of(Server::start(binary), initialize)
    }

    pub fn of(mut server: Server, initialize: Value) -> Client {
        let mut output = BufReader::new(server.process.stdout.take().expect("piped"));
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_frame(&mut output)).try_for_each(|body| sender.send(body))
        });
        let input = server.process.stdin.take();
        let (unclaimed, settings, offered) = (VecDeque::new(), Value::Null, Value::Null);
        let mut client = Client { input, server, inbox, unclaimed, last_id: 0, settings, refused: Vec::new(), offered };
        client.offered = client.request("initialize", initialize);
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().expect("the input is open").write_all(bytes).expect("the server reads");
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(frame(&json!({"jsonrpc": "2.0", "method": method, "params": params})).as_bytes());
    }

    pub fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.write(
            frame(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params})).as_bytes(),
        );
        self.last_id
    }

    /// The whole response, with its `result` or `error`.
    pub fn response(&mut self, id: i64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(response["error"].is_null(), "{method}: {response}");
        response.get_mut("result").expect("a response has a result or an error").take()
    }

    /// The first message that is `wanted`. Others are kept for later calls.
    pub fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(known) = self.unclaimed.iter().position(&wanted).and_then(|index| self.unclaimed.remove(index)) {
            return known;
        }
        loop {
            let Ok(body) = self.inbox.recv_timeout(PATIENCE) else {
                panic!("no such message; the last was {:?}", self.unclaimed.back())
            };
            let message: Value = serde_json::from_slice(&body).expect("the server sends JSON");
            if message["method"].is_string() && !message["id"].is_null() {
                self.answer(&message);
            }
            if wanted(&message) {
                return message;
            }
            self.unclaimed.push_back(message);
        }
    }

    fn answer(&mut self, request: &Value) {
        let (key, value) = match request["method"].as_str().unwrap_or_default() {
            method if self.refused.contains(&method) => ("error", json!({"code": -32603, "message": "refused"})),
            "workspace/configuration" => ("result", json!([self.settings])),
            _ => ("result", Value::Null),
        };
        self.write(frame(&json!({"jsonrpc": "2.0", "id": request["id"], key: value})).as_bytes());
    }

    pub fn take_unclaimed(&mut self) -> Vec<Value> {
        self.unclaimed.drain(..).collect()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "lr", "version": 1, "text": text}}),
        );
    }

    /// A null `range` replaces the whole text.
    pub fn change(&mut self, uri: &str, version: i64, range: Value, text: &str) {
        let changes = json!([{"range": range, "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes}),
        );
    }

    /// The next parameters of `publishDiagnostics` for `uri` that are `wanted`.
    /// Those that they replace are dropped, so that no later wait is met by diagnostics that are out of date.
    pub fn published(&mut self, uri: &str, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut message =
                self.wait(|it| it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri);
            if wanted(&message["params"]) {
                return message["params"].take();
            }
            // A test that waits in vain shows what it got instead.
            if cfg!(debug_assertions) {
                eprintln!("passed over: {:.300}", message["params"].to_string());
            }
        }
    }
}

//! All that the server sends to the client unasked: diagnostics, messages, progress and requests.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use grammar_analysis::{Severity, SourceFile};
use serde::Serialize;
use serde_json::{Value, json};
use tokio::runtime::Handle;
use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, MessageType};

use super::capabilities::ClientTraits;
use super::convert::Convert;
use super::transport::Outbox;
use super::uri;
use crate::report::Report;
use crate::workspace::{Publisher, Snapshot};

/// Tells a client to ask for its views again. One that has none may ignore a method that starts with `$/`.
const OUTDATED: &str = "$/lr-lsp/outdated";

#[derive(Serialize)]
struct Notification<P> {
    jsonrpc: &'static str,
    method: &'static str,
    params: P,
}

fn notification<P>(method: &'static str, params: P) -> Notification<P> {
    Notification { jsonrpc: "2.0", method, params }
}

#[derive(Clone)]
pub(super) struct ClientPublisher {
    client: Client,
    outbox: Outbox,
    runtime: Handle,
    pub(super) traits: ClientTraits,
}

impl ClientPublisher {
    /// To be called on the dispatcher's thread.
    pub(super) fn new(client: Client, outbox: Outbox, traits: ClientTraits) -> ClientPublisher {
        ClientPublisher { client, outbox, runtime: Handle::current(), traits }
    }

    /// Makes a request in a task of its own, because a handler that awaits the client can deadlock. A client that
    /// refuses one has to do without.
    pub(super) fn ask<F>(&self, request: impl FnOnce(Client) -> F)
    where
        F: Future<Output = Result<()>> + Send + 'static,
    {
        self.runtime.spawn(request(self.client.clone()));
    }

    pub(super) fn apply(&self, edit: lsp::WorkspaceEdit) {
        self.ask(async move |client| client.apply_edit(edit).await.map(drop));
    }

    pub(super) fn show(&self, kind: MessageType, message: &str) {
        // VS Code makes a link of `[text](command:…)`, and a message may quote a grammar or its settings.
        let message = format!("lr-lsp: {}", message.replace("](", "]\u{200b}("));
        self.outbox.send(&notification("window/showMessage", lsp::ShowMessageParams { typ: kind, message }));
    }

    /// Sends each of `values` under a new token, if the client grants it.
    fn send_progress(&self, mut values: mpsc::UnboundedReceiver<Value>) {
        static SEARCHES: AtomicU64 = AtomicU64::new(0);
        let token = lsp::ProgressToken::String(format!("search-{}", SEARCHES.fetch_add(1, Ordering::Relaxed)));
        let outbox = self.outbox.clone();
        self.ask(async move |client| {
            let creation = lsp::WorkDoneProgressCreateParams { token: token.clone() };
            client.send_request::<WorkDoneProgressCreate>(creation).await?;
            let send = |value: Value| outbox.send(&notification("$/progress", json!({"token": token, "value": value})));
            while let Some(value) = values.recv().await {
                send(value);
            }
            send(json!({"kind": "end"}));
            Ok(())
        });
    }

    fn send(&self, uri: Option<lsp::Url>, diagnostics: Vec<lsp::Diagnostic>, version: Option<i32>) {
        if let Some(uri) = uri {
            let params = lsp::PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
            self.outbox.send_latest(uri.as_str(), &notification("textDocument/publishDiagnostics", params));
        }
    }
}

impl Publisher for ClientPublisher {
    fn publish(&self, snapshot: &Snapshot, file: &SourceFile, reports: &[Report]) {
        let convert = Convert { snapshot, client: self.traits };
        let diagnostics = reports.iter().map(|report| diagnostic(convert, file, report)).collect();
        self.send(convert.uri(file), diagnostics, snapshot.document(file.path()).map(|document| document.version));
    }

    fn clear(&self, path: &Path, uri: Option<&str>) {
        self.send(uri::from_path(path, uri), Vec::new(), None);
    }

    fn outdate_answers(&self) {
        self.outbox.send_latest(OUTDATED, &notification(OUTDATED, json!({})));
        if self.traits.refreshes_lenses {
            self.ask(async |client| client.code_lens_refresh().await);
        }
        if self.traits.refreshes_inlay_hints {
            self.ask(async |client| client.inlay_hint_refresh().await);
        }
        if self.traits.refreshes_semantic_tokens {
            self.ask(async |client| client.semantic_tokens_refresh().await);
        }
    }

    fn start_progress(&self) -> impl FnMut(usize, usize) + 'static {
        let (sender, values) = mpsc::unbounded_channel();
        if self.traits.shows_progress {
            self.send_progress(values);
        }
        let mut kind = "begin";
        move |done, total| {
            let (message, percentage) = (format!("{done} of {total}"), 100 * done / total.max(1));
            let title = "Explaining conflicts";
            _ = sender.send(json!({"kind": kind, "title": title, "message": message, "percentage": percentage}));
            kind = "report";
        }
    }

    fn warn(&self, message: &str) {
        self.show(MessageType::WARNING, message);
    }
}

fn diagnostic(convert: Convert<'_>, file: &SourceFile, report: &Report) -> lsp::Diagnostic {
    let related =
        report.related.iter().filter(|_| !convert.client.declines_related_places).filter_map(|(place, message)| {
            Some(lsp::DiagnosticRelatedInformation { location: convert.location(place)?, message: message.clone() })
        });
    lsp::Diagnostic {
        range: convert.range(file, report.range),
        severity: Some(match report.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(report.code.name().to_owned())),
        source: Some("lr-lsp".to_owned()),
        message: report.message.clone(),
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
        tags: (report.code.marks_dead_text() && !convert.client.declines_fading)
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..lsp::Diagnostic::default()
    }
}

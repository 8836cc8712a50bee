//! Sends diagnostics and warnings to the client.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use grammar_analysis::{Severity, SourceFile};
use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, MessageType};

use super::capabilities::ClientTraits;
use super::convert::Convert;
use super::transport::Outbox;
use super::uri;
use crate::report::Report;
use crate::workspace::{Publisher, Snapshot};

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
    pub(super) outbox: Outbox,
    pub(super) client: ClientTraits,
}

fn progress_token(task: u64) -> String {
    format!("search-{task}")
}

impl ClientPublisher {
    fn progress(&self, task: u64, value: Value) {
        if self.client.shows_progress {
            self.outbox.send(&notification("$/progress", json!({"token": progress_token(task), "value": value})));
        }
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
        let convert = Convert { snapshot, client: self.client };
        let diagnostics = reports.iter().map(|report| diagnostic(convert, file, report)).collect();
        self.send(convert.uri(file), diagnostics, snapshot.document(file.path()).map(|document| document.version));
    }

    fn clear(&self, path: &Path, uri: Option<&str>) {
        self.send(uri::from_path(path, uri), Vec::new(), None);
    }

    fn report_progress(&self, task: Option<u64>, done: usize, total: usize) -> u64 {
        static TASKS: AtomicU64 = AtomicU64::new(0);
        let number = task.unwrap_or_else(|| TASKS.fetch_add(1, Ordering::Relaxed));
        if task.is_none() && self.client.shows_progress {
            let token = progress_token(number);
            self.outbox.send(&json!({"jsonrpc": "2.0", "id": token, "method": "window/workDoneProgress/create", "params": {"token": token}}));
        }
        let (kind, message) = (if task.is_none() { "begin" } else { "report" }, format!("{done} of {total}"));
        self.progress(number, json!({"kind": kind, "title": "Explaining conflicts", "message": message, "percentage": 100 * done / total.max(1)}));
        number
    }

    fn end_progress(&self, task: u64) {
        self.progress(task, json!({"kind": "end"}));
    }

    fn warn(&self, message: &str) {
        let params = lsp::ShowMessageParams { typ: MessageType::WARNING, message: format!("lr-lsp: {message}") };
        self.outbox.send(&notification("window/showMessage", params));
    }
}

fn diagnostic(convert: Convert<'_>, file: &SourceFile, report: &Report) -> lsp::Diagnostic {
    let related = report.related.iter().filter_map(|(place, message)| {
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
        tags: report.code.marks_dead_text().then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..lsp::Diagnostic::default()
    }
}

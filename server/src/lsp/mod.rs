//! The protocol. This is the only layer that names tower-lsp or its types.

mod backend;
mod basis;
mod capabilities;
mod code_actions;
mod commands;
mod convert;
mod editing;
mod navigation;
mod offers;
mod publisher;
mod session;
mod transport;
mod uri;

use std::io;
use std::io::BufReader;
use std::process::ExitCode;

use grammar_core::Cancel;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

/// Exits with 0 only after `shutdown`, as the protocol asks. It does not outlive the process `editor`.
pub(crate) fn serve(editor: Option<u32>) -> ExitCode {
    // Huge pages speed up a short run, and would double what a server with many threads holds.
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
    match transport::serve(BufReader::new(io::stdin()), io::stdout(), editor, backend::Backend::new) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("lr-lsp: cannot start: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Runs `job` where it blocks no other message. If the request is cancelled, so is the job.
async fn off_thread<T: Send + 'static>(job: impl FnOnce(&Cancel) -> Result<T> + Send + 'static) -> Result<T> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let guard = CancelOnDrop(Cancel::default());
    let cancel = guard.0.clone();
    let run = move || if cancel.is_cancelled() { Err(Error::request_cancelled()) } else { job(&cancel) };
    tokio::task::spawn_blocking(run).await.unwrap_or_else(|_| Err(Error::internal_error()))
}

/// A request that is well formed and cannot be met. Editors show the reason.
fn refusal(reason: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into(), data: None }
}

//! The `lr-lsp` program: a language server, and subcommands that share its analysis.
//!
//! This library is internal: the command line and the protocol are the program's only interfaces.

mod cli;
mod companions;
mod encoding;
mod files;
mod git;
mod ide;
mod lsp;
mod report;
mod saving;
mod settings;
mod show;
mod stamp;
mod workspace;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use cli::run;

/// With the system's allocator, a third of a `check` goes on page faults and `free`.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A job that panics is answered as an error and the server goes on, so its locks must stay usable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! The files that use a grammar's tokens and are no part of it.

use std::fmt::Debug;
use std::path::Path;
use std::sync::Arc;

use super::file::SourceFile;

/// The program's other sources beside a grammar. They are read only if something is asked.
pub trait Neighbours: Debug + Send + Sync {
    /// Whether one of them, other than `except`, has this identifier.
    fn name(&self, identifier: &str, except: Option<&Path>) -> bool;
    /// False if a limit has left some unread.
    fn are_all(&self) -> bool;
}

#[derive(Clone, Debug, Default)]
pub struct Companions {
    /// A flex file.
    pub scanner: Option<Arc<SourceFile>>,
    pub neighbours: Option<Arc<dyn Neighbours>>,
}

impl Companions {
    pub(super) fn is_same_as(&self, other: &Companions) -> bool {
        let addresses = |it: &Companions| {
            (it.scanner.as_ref().map(Arc::as_ptr), it.neighbours.as_ref().map(|it| Arc::as_ptr(it).cast::<()>()))
        };
        addresses(self) == addresses(other)
    }
}

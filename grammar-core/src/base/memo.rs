//! Results that are computed once.

use std::sync::{Mutex, OnceLock, PoisonError};

use super::Stop;

/// A value that is computed once, unless that attempt was cut short and another could do better.
pub struct Memo<T> {
    value: OnceLock<Result<T, Stop>>,
    computing: Mutex<()>,
}

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo { value: OnceLock::new(), computing: Mutex::new(()) }
    }
}

impl<T> Memo<T> {
    pub fn get(&self, compute: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
        let _alone = self.computing.lock().unwrap_or_else(PoisonError::into_inner);
        let result = match self.value.get() {
            Some(result) => result,
            None => match compute() {
                Err(stop) if !stop.is_final() => return Err(stop),
                result => self.value.get_or_init(|| result),
            },
        };
        result.as_ref().map_err(|stop| *stop)
    }
}

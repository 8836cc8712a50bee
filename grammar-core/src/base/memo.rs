//! Results that are computed once, by whoever asks first, while the others wait.

use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use super::budget::{Budget, Cancel, Stop};

/// How soon a waiting thread notices that it was cancelled.
const POLL: Duration = Duration::from_millis(2);

/// A lock that a thread stops waiting for once it is cancelled.
#[derive(Default)]
pub(crate) struct Turns {
    is_taken: Mutex<bool>,
    freed: Condvar,
}

pub(crate) struct Turn<'a>(&'a Turns);

impl Turns {
    pub(crate) fn wait(&self, cancel: &Cancel) -> Result<Turn<'_>, Stop> {
        let mut is_taken = self.is_taken.lock().unwrap_or_else(PoisonError::into_inner);
        while *is_taken {
            if cancel.is_cancelled() {
                return Err(Stop::Cancelled);
            }
            is_taken = self.freed.wait_timeout(is_taken, POLL).unwrap_or_else(PoisonError::into_inner).0;
        }
        *is_taken = true;
        Ok(Turn(self))
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        *self.0.is_taken.lock().unwrap_or_else(PoisonError::into_inner) = false;
        self.0.freed.notify_all();
    }
}

/// What is kept never depends on who asked: a failure is kept only if the work had a whole budget to itself.
pub struct Memo<T> {
    value: OnceLock<Result<T, Stop>>,
    turns: Turns,
}

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo { value: OnceLock::new(), turns: Turns::default() }
    }
}

impl<T> Memo<T> {
    /// Never waits.
    pub fn known(&self) -> Option<&T> {
        self.value.get()?.as_ref().ok()
    }
    /// `caller` pays for the steps, and is given up on once it has none left.
    pub fn get(&self, caller: &Budget, compute: impl FnOnce(&Budget) -> Result<T, Stop>) -> Result<&T, Stop> {
        if self.value.get().is_none() {
            let _turn = self.turns.wait(caller.cancel())?;
            if self.value.get().is_none() {
                let own = caller.apart();
                let result = compute(&own);
                let paid = caller.spend(own.spent() as usize);
                match result {
                    Err(stop) if !stop.is_final() => return Err(paid.err().unwrap_or(stop)),
                    result => _ = self.value.set(result),
                }
            }
        }
        self.value.wait().as_ref().map_err(|stop| *stop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budget() -> Budget {
        Budget::new(&Cancel::default())
    }

    #[test]
    fn what_the_caller_has_spent_is_not_held_against_the_work() {
        let (memo, caller) = (Memo::default(), budget());
        caller.reserve(500 << 20).unwrap();
        assert_eq!(memo.get(&caller, |own| own.reserve(100 << 20)), Ok(&()));

        let (memo, caller, work) = (Memo::default(), budget(), |own: &Budget| own.spend(1_000_000_000));
        caller.spend(1_500_000_000).unwrap();
        assert!(memo.get(&caller, work).is_err());
        assert_eq!(memo.get(&budget(), work), Ok(&()));
    }

    #[test]
    fn a_failure_with_a_whole_budget_is_kept() {
        let memo = Memo::default();
        assert!(memo.get(&budget(), |own| own.spend(usize::MAX)).is_err());
        assert!(memo.get(&budget(), |_| Ok(())).is_err());
    }

    #[test]
    fn a_cancelled_caller_stops_waiting() {
        let (memo, cancel) = (Memo::default(), Cancel::default());
        cancel.cancel();
        let asked_meanwhile = |_: &Budget| Ok(memo.get(&Budget::new(&cancel), |_| Ok(None)).err());
        assert_eq!(memo.get(&budget(), asked_meanwhile), Ok(&Some(Stop::Cancelled)));
    }
}

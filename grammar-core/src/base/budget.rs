//! Bounds on work that can explode. They count steps, not time, so that results are repeatable.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Tells work on another thread that its result is no longer wanted.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why work ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    Steps(u64),
    Memory(usize),
    States(usize),
    Tokens(usize),
}

impl Stop {
    /// Whether another attempt would end in the same way.
    pub fn is_final(self) -> bool {
        !matches!(self, Stop::Cancelled | Stop::Steps(..Budget::STEPS))
    }
}

#[derive(Debug)]
pub struct Budget {
    cancel: Cancel,
    max_steps: Cell<u64>,
    max_bytes: usize,
    steps: Cell<u64>,
    bytes: Cell<usize>,
}

impl Budget {
    /// A step is a few nanoseconds of work: one transition, or one word of a set.
    const STEPS: u64 = 2_000_000_000;
    const BYTES: usize = 512 << 20;

    pub fn new(cancel: &Cancel) -> Budget {
        Budget::with_steps(cancel, Budget::STEPS)
    }

    pub fn with_steps(cancel: &Cancel, max_steps: u64) -> Budget {
        Budget {
            cancel: cancel.clone(),
            max_steps: Cell::new(max_steps),
            max_bytes: Budget::BYTES,
            steps: Cell::new(0),
            bytes: Cell::new(0),
        }
    }

    pub(crate) fn with_bytes(self, max_bytes: usize) -> Budget {
        Budget { max_bytes, ..self }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// A budget of the same size for another query, with nothing spent.
    pub fn renewed(&self) -> Budget {
        self.with_share(self.max_steps.get())
    }

    /// As [`Budget::renewed`], with so many steps.
    pub(crate) fn with_share(&self, steps: u64) -> Budget {
        Budget::with_steps(&self.cancel, steps).with_bytes(self.max_bytes)
    }

    pub fn left(&self) -> u64 {
        self.max_steps.get().saturating_sub(self.steps.get())
    }

    /// A whole budget, but for steps that this one could not pay for.
    pub(super) fn apart(&self) -> Budget {
        Budget::with_steps(&self.cancel, self.left().min(Budget::STEPS))
    }

    pub(super) fn spent(&self) -> u64 {
        self.steps.get()
    }

    /// Runs `work` with at most `steps` of this budget. `None` if that share, or the memory, is not enough.
    /// The memory that it takes counts as free again afterwards.
    pub fn within<T>(&self, steps: u64, work: impl FnOnce(&Budget) -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        let whole = self.max_steps.replace(self.max_steps.get().min(self.steps.get().saturating_add(steps)));
        let bytes = self.bytes.get();
        let outcome = work(self);
        self.max_steps.set(whole);
        self.bytes.set(bytes);
        match outcome {
            Ok(result) => Ok(Some(result)),
            Err(_) => self.spend(0).map(|()| None),
        }
    }

    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.steps.set(self.steps.get().saturating_add(steps as u64));
        if self.cancel.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.steps.get() > self.max_steps.get() {
            Err(Stop::Steps(self.max_steps.get()))
        } else {
            Ok(())
        }
    }

    /// Spends nothing if so many steps are left, and otherwise runs out. For work that is paid for afterwards.
    pub(crate) fn afford(&self, steps: usize) -> Result<(), Stop> {
        self.spend(if steps as u64 > self.left() { self.left() as usize + 1 } else { 0 })
    }

    /// Fails as [`Budget::reserve`] would, but takes nothing. For work that would be in vain without that memory.
    pub(crate) fn have_room(&self, bytes: usize) -> Result<(), Stop> {
        if self.bytes.get().saturating_add(bytes) > self.max_bytes { Err(Stop::Memory(self.max_bytes)) } else { Ok(()) }
    }

    /// To be called before the memory is taken.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        self.bytes.set(self.bytes.get().saturating_add(bytes));
        if self.bytes.get() > self.max_bytes {
            Err(Stop::Memory(self.max_bytes))
        } else {
            self.spend(bytes / size_of::<u64>())
        }
    }
}

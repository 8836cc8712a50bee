//! The size of a search, as users set it.

use crate::{Budget, Cancel};

/// Searches count steps, so that their results are repeatable. This many take up to about a second.
const STEPS_PER_SECOND: f64 = 100e6;

/// What the searches of one grammar may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) steps: u64,
    pub(super) bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 0, bytes: 0 }.with_seconds(10.0).with_megabytes(500)
    }
}

impl Limits {
    pub fn with_seconds(self, seconds: f64) -> Limits {
        Limits { steps: (seconds * STEPS_PER_SECOND) as u64, ..self }
    }

    pub fn with_megabytes(self, megabytes: usize) -> Limits {
        Limits { bytes: megabytes.saturating_mul(1 << 20), ..self }
    }

    pub fn budget(self, cancel: &Cancel) -> Budget {
        Budget::with_steps(cancel, self.steps).with_bytes(self.bytes)
    }
}

//! The fixes for each problem, and the refactorings.

mod all;
mod conflicts;
mod conversion;
mod declarations;
mod expectations;
mod fix;
mod guard;
mod guess;
mod pinning;
mod proof;
mod quick;
mod refactorings;
mod reshaping;
mod spreading;
mod values;

pub use all::{Mended, mend_all};
pub use conflicts::{Offers, Remedy, Sketch, Withheld, offers};
pub use conversion::convert;
pub use fix::{Declined, Fix};
pub use pinning::pin_grouping;
pub use quick::{for_finding, needs_judgement};
pub use refactorings::{extract, inline};
pub use reshaping::{factor_prefix, remove_left_recursion};
pub use spreading::spread_expectation;

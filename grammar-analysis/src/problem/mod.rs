//! What can be wrong with a grammar, as data. `wording` puts it into words, and `fixes` finds its fixes.

mod change;
mod code;
mod conflict;
mod declaration;
mod finding;
mod input;
mod value;

pub use change::{ChangedInput, Reading, Reason, Setting};
pub use code::{Code, SILENCER, Severity};
pub use conflict::{Conflicts, Culprit, Explained, LookaheadNeed, NearestChoice, Novelty, Resolution, Rival, Unmet};
pub use declaration::{DeclarationFault, Form, Misplaced, Word};
pub use finding::{BadReference, Barren, Finding, Ll1Fault, Misreading, Problem, Property, Unreached, Work};
pub use input::{InputError, InputFault, LostInput, Recovered};
pub use value::{Holder, Hook, Untyped, ValueProblem};

pub use crate::pattern::BadPattern;

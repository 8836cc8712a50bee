//! Runs the searches of one grammar, and keeps what they find.

use std::sync::{Arc, Mutex, PoisonError};

use super::automaton::Automaton;
use super::cause::Cause;
use super::inputs::Inputs;
use super::inquiry::Inquiry;
use super::limits::Limits;
use super::lost::Lost;
use super::{causes, lost};
use crate::base::Turns;
use crate::{Cancel, Derived, Stop};

/// For an answer that a user waits for, while the search in the background has not ended.
const BRIEF_SECONDS: f64 = 1.0;
/// How many random sentences are made of each form, in the search for lost input.
const LOST_ROUNDS: usize = 2;

#[derive(Default)]
pub struct Explanations {
    pub causes: Vec<Cause>,
    pub lost: Vec<Lost>,
    /// Whether some conflict has not had all of its budget, so that another pass could say more.
    pub is_partial: bool,
    /// How many conflicts are past the limits, and in no cause.
    pub left_out: usize,
    /// How many passes there have been.
    pub passes: usize,
}

impl Explanations {
    pub fn is_empty(&self) -> bool {
        self.causes.is_empty() && self.lost.is_empty()
    }
}

pub struct Explainer {
    derived: Arc<Derived>,
    turns: Turns,
    /// Only the thread whose turn it is takes this. A pass that is cancelled leaves its verdicts here.
    inquiry: Mutex<Option<Inquiry>>,
    known: Mutex<Option<(Limits, Arc<Explanations>)>>,
}

/// Is told how many conflicts are decided, and of how many.
type Progress<'a> = &'a mut dyn FnMut(usize, usize);

impl Explainer {
    pub fn new(derived: Arc<Derived>) -> Explainer {
        Explainer { derived, turns: Turns::default(), inquiry: Mutex::default(), known: Mutex::default() }
    }

    fn known(&self) -> Option<(Limits, Arc<Explanations>)> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Those of the latest pass that came to its end.
    pub fn known_explanations(&self) -> Option<Arc<Explanations>> {
        self.known().map(|(_, known)| known)
    }

    /// Makes a pass, unless one has been made with these limits. Fails only if cancelled, or if there is no table.
    pub fn explain(&self, limits: Limits, cancel: &Cancel, progress: Progress<'_>) -> Result<Arc<Explanations>, Stop> {
        match self.known() {
            Some((used, known)) if used == limits => Ok(known),
            _ => self.resume(limits, cancel, progress),
        }
    }

    /// Makes one more pass.
    pub fn resume(&self, limits: Limits, cancel: &Cancel, progress: Progress<'_>) -> Result<Arc<Explanations>, Stop> {
        let _turn = self.turns.wait(cancel)?;
        let mut inquiry = self.inquiry.lock().unwrap_or_else(PoisonError::into_inner);
        let passes = 1 + self.known_explanations().map_or(0, |known| known.passes);
        let explanations = Arc::new(Explanations { passes, ..self.pass(&mut inquiry, limits, cancel, progress)? });
        *self.known.lock().unwrap_or_else(PoisonError::into_inner) = Some((limits, explanations.clone()));
        Ok(explanations)
    }

    /// Those that are known, or else the best that a short search finds. These are not kept.
    pub fn explain_briefly(&self, cancel: &Cancel) -> Result<Arc<Explanations>, Stop> {
        let limits = Limits::default().with_seconds(BRIEF_SECONDS);
        self.known_explanations().map_or_else(|| self.pass(&mut None, limits, cancel, &mut |_, _| {}).map(Arc::new), Ok)
    }

    fn pass(
        &self,
        inquiry: &mut Option<Inquiry>,
        limits: Limits,
        cancel: &Cancel,
        progress: Progress<'_>,
    ) -> Result<Explanations, Stop> {
        // Each phase keeps to its own share of the steps: a tenth for finding lost input, and most for the conflicts.
        let (budget, tenth) = (Limits { steps: u64::MAX, ..limits }.budget(cancel), limits.steps / 10);
        let mut explanations = Explanations::default();
        if let Some(automaton) = Automaton::of(&self.derived, &budget)?.filter(|it| !it.table.is_exact()) {
            let inputs = Inputs::new(automaton, &budget)?;
            let inquiry = inquiry.get_or_insert_with(|| Inquiry::new(automaton.table));
            explanations.is_partial = !inquiry.pass(&inputs, 9 * tenth, &budget, progress)?;
            explanations.causes = causes::gather(&inputs, &inquiry.questions, 9 * tenth / 10, &budget)?;
            let explained: usize = explanations.causes.iter().map(|it| it.count).sum();
            explanations.left_out = automaton.table.shift_reduce + automaton.table.reduce_reduce - explained;
            budget.within(tenth, |budget| {
                lost::search(&inputs, |_, _| true, LOST_ROUNDS, &mut explanations.lost, budget)
            })?;
            budget.within(tenth / 2, |budget| {
                explanations.lost.iter_mut().try_for_each(|it| lost::polish(automaton, it, budget))
            })?;
        }
        Ok(explanations)
    }
}

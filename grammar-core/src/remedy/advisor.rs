//! Searches for the remedies of one grammar, and keeps what it finds.

use std::sync::{Arc, Mutex, PoisonError};

use super::customs::Customs;
use super::planner::Planner;
use super::proposal::Remedies;
use crate::base::Turns;
use crate::search::{Automaton, Explanations};
use crate::{Budget, Stop};

#[derive(Default)]
pub struct Advisor {
    turns: Turns,
    known: Mutex<Option<Arc<Remedies>>>,
}

impl Advisor {
    /// Those of the latest search that came to its end.
    pub fn known(&self) -> Option<Arc<Remedies>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Fails only if cancelled.
    pub fn advise(
        &self,
        automaton: Automaton<'_>,
        explanations: &Arc<Explanations>,
        customs: &Customs,
        budget: &Budget,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Arc<Remedies>, Stop> {
        let _turn = self.turns.wait(budget.cancel())?;
        if let Some(known) = self.known().filter(|it| Arc::ptr_eq(&it.explanations, explanations)) {
            return Ok(known);
        }
        let groups = Planner::new(automaton, &explanations.causes, customs).plan_all(budget, progress)?;
        let remedies = Arc::new(Remedies::new(explanations.clone(), groups));
        *self.known.lock().unwrap_or_else(PoisonError::into_inner) = Some(remedies.clone());
        Ok(remedies)
    }
}

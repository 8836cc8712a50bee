//! One revision of a grammar: its text as a model, and all that is computed from its rules.

use std::sync::Arc;

use grammar_core::base::Memo;
use grammar_core::remedy::{Advisor, Planner, Remedies};
use grammar_core::search::{Automaton, Explainer, Explanations, Limits};
use grammar_core::{Budget, Cancel, Classes, Derived, Grammar, Stop};

use crate::model::{Model, Outlines, Sugar};
use crate::{Sources, TextEdit};

/// The greatest k that [`Analysis::classes`] tries.
const CLASS_LOOKAHEAD: usize = 8;

pub struct Analysis {
    model: Model,
    reusable: Arc<Reusable>,
}

/// What depends on the rules alone, and so outlives an edit to a comment, an action or a name.
struct Reusable {
    derived: Arc<Derived>,
    explainer: Explainer,
    advisor: Advisor,
    classes: Memo<Classes>,
}

/// What one revision leaves to the next. It changes no result, only the time that they take.
#[derive(Clone)]
pub struct Legacy {
    reusable: Arc<Reusable>,
    outlines: Arc<Outlines>,
}

impl Analysis {
    pub fn new(sources: Arc<Sources>, previous: Option<Legacy>) -> Analysis {
        let (previous, outlines) = previous.map(|it| (it.reusable, it.outlines)).unzip();
        let mut model = Model::build_after(&outlines.unwrap_or_default(), sources, Sugar::Expanded);
        let ordinary = model.ordinary_tokens();
        let is_equal =
            |it: &Arc<Reusable>| it.derived.grammar() == model.grammar() && it.derived.ordinary() == ordinary;
        let reusable = previous.filter(is_equal).unwrap_or_else(|| {
            let derived = Arc::new(Derived::new(model.grammar.clone()).with_ordinary(ordinary));
            Arc::new(Reusable {
                explainer: Explainer::new(derived.clone()),
                advisor: Advisor::default(),
                derived,
                classes: Memo::default(),
            })
        });
        model.grammar = reusable.derived.shared_grammar();
        Analysis { model, reusable }
    }

    /// The analysis of a copy with `edits` made. `None` if they overlap or bring a new error.
    pub(crate) fn after(&self, edits: &[TextEdit]) -> Option<Analysis> {
        let errors = |model: &Model| model.problems().iter().filter(|it| it.is_error()).count();
        let edited = Analysis::new(Arc::new(self.sources().edited(edits)?), Some(self.legacy()));
        (errors(&edited.model) <= errors(&self.model)).then_some(edited)
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn into_model(self) -> Model {
        self.model
    }

    pub fn sources(&self) -> &Sources {
        self.model.sources()
    }

    pub fn grammar(&self) -> &Grammar {
        self.derived().grammar()
    }

    pub fn derived(&self) -> &Arc<Derived> {
        &self.reusable.derived
    }

    pub fn explainer(&self) -> &Explainer {
        &self.reusable.explainer
    }

    /// Searches for the remedies of all causes, with a budget of the size of `limits`.
    pub fn remedies(
        &self,
        explanations: &Arc<Explanations>,
        limits: Limits,
        cancel: &Cancel,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Arc<Remedies>, Stop> {
        let Some(automaton) = self.troubled_automaton(explanations, cancel)? else {
            return Ok(Arc::new(Remedies::new(explanations.clone(), Vec::new())));
        };
        self.reusable.advisor.advise(automaton, explanations, &self.model.customs(), &limits.budget(cancel), progress)
    }

    /// For the `wanted` causes alone. These are not kept.
    pub fn remedies_of(
        &self,
        explanations: &Arc<Explanations>,
        wanted: &[usize],
        budget: &Budget,
    ) -> Result<Remedies, Stop> {
        let groups = match self.troubled_automaton(explanations, budget.cancel())? {
            Some(automaton) => {
                Planner::new(automaton, &explanations.causes, &self.model.customs()).plan_some(wanted, budget)?
            }
            None => Vec::new(),
        };
        Ok(Remedies::new(explanations.clone(), groups))
    }

    /// `None` without conflicts, and for a grammar with errors, where no check would mean anything.
    fn troubled_automaton(&self, explanations: &Explanations, cancel: &Cancel) -> Result<Option<Automaton<'_>>, Stop> {
        if explanations.causes.is_empty() || !self.model.is_whole() {
            return Ok(None);
        }
        Automaton::of(self.derived(), &Budget::new(cancel))
    }

    /// The latest remedies, or else the latest causes with no remedies yet.
    pub fn searched(&self) -> Option<Arc<Remedies>> {
        let without_remedies = || Some(Arc::new(Remedies::new(self.explainer().known_explanations()?, Vec::new())));
        if self.model.is_whole() { self.reusable.advisor.known().or_else(without_remedies) } else { None }
    }

    /// Kept, as editors ask after every edit.
    pub fn classes(&self, budget: &Budget) -> Result<&Classes, Stop> {
        self.reusable.classes.get(budget, |budget| self.derived().classify(CLASS_LOOKAHEAD, &[], budget))
    }

    pub fn legacy(&self) -> Legacy {
        Legacy { reusable: self.reusable.clone(), outlines: self.model.outlines.clone() }
    }
}

//! One revision of a grammar: its text as a model, and all that is computed from its rules.

use std::sync::Arc;

use grammar_core::base::Memo;
use grammar_core::search::Explainer;
use grammar_core::{Budget, Classes, Derived, Grammar, Stop};

use crate::model::{Model, Sugar};
use crate::{Sources, TextEdit};

/// The greatest k that [`Analysis::classes`] tries.
const CLASS_LOOKAHEAD: usize = 8;

pub struct Analysis {
    model: Model,
    reusable: Arc<Reusable>,
}

/// What depends on the rules alone, and so outlives an edit to a comment, an action or a name.
pub struct Reusable {
    derived: Arc<Derived>,
    explainer: Explainer,
    classes: Memo<Classes>,
}

impl Analysis {
    pub fn new(sources: Arc<Sources>, previous: Option<Arc<Reusable>>) -> Analysis {
        let mut model = Model::build(sources, Sugar::Expanded);
        let reusable = previous.filter(|previous| previous.derived.grammar() == model.grammar()).unwrap_or_else(|| {
            let derived = Arc::new(Derived::new(model.grammar.clone()));
            Arc::new(Reusable { explainer: Explainer::new(derived.clone()), derived, classes: Memo::default() })
        });
        model.grammar = reusable.derived.shared_grammar();
        Analysis { model, reusable }
    }

    /// The analysis of a copy with `edits` made. `None` if they overlap or bring a new error.
    pub(crate) fn after(&self, edits: &[TextEdit]) -> Option<Analysis> {
        let errors = |model: &Model| model.problems().iter().filter(|it| it.is_error()).count();
        let edited = Analysis::new(Arc::new(self.sources().edited(edits)?), Some(self.reusable.clone()));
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

    /// Kept, as editors ask after every edit.
    pub fn classes(&self, budget: &Budget) -> Result<&Classes, Stop> {
        self.reusable.classes.get(budget, |budget| self.derived().classify(CLASS_LOOKAHEAD, &[], budget))
    }

    pub fn reusable(&self) -> &Arc<Reusable> {
        &self.reusable
    }
}

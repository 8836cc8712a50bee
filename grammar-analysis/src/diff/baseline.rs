//! The version that an edit is measured against, and what has been found out about the latest edit.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

use grammar_core::base::Memo;
use grammar_core::compare::{ConflictChanges, Delta, InputChanges, Key, Keyed, Pairing, Side, Version};
use grammar_core::lr::Table;
use grammar_core::run::Fallbacks;
use grammar_core::search::{Automaton, Limits};
use grammar_core::{Budget, Cancel, Derived, Production, Stop};

use crate::model::Provenance;
use crate::{Analysis, Sources, Written};

/// For one byte of a text that is yet to be lowered, and for the keys of one symbol of a production.
const LOWERING_STEPS: usize = 4;
const KEY_STEPS: usize = 40;

pub struct Baseline {
    sources: Arc<Sources>,
    /// The revision as the user wrote it. `None` for the text as it was opened.
    revision: Option<String>,
    analysis: OnceLock<Analysis>,
    latest: Mutex<Option<Arc<Found>>>,
}

/// All that the numbers in a comparison depend on. An edit to a comment or an action leaves it equal.
struct Subject {
    derived: Weak<Derived>,
    keys: Vec<Key>,
    disguises: Vec<Key>,
    fallbacks: Fallbacks,
}

/// It holds no names and no positions.
struct Found {
    subject: Subject,
    pairing: Pairing,
    conflicts: Memo<Option<ConflictChanges>>,
    inputs: Memo<Option<InputChanges>>,
}

/// Two versions of a grammar. What is found out about them is kept in the baseline.
pub struct Diff<'a> {
    pub old: &'a Analysis,
    pub new: &'a Analysis,
    pub revision: Option<&'a str>,
    found: Arc<Found>,
}

impl Subject {
    fn of(analysis: &Analysis) -> Subject {
        let (model, derived) = (analysis.model(), Arc::downgrade(analysis.derived()));
        Subject {
            derived,
            keys: model.keys(),
            disguises: model.disguises(),
            fallbacks: model.lexicon.fallbacks.clone(),
        }
    }

    fn is(&self, other: &Subject) -> bool {
        self.derived.ptr_eq(&other.derived)
            && (&self.keys, &self.disguises, &self.fallbacks) == (&other.keys, &other.disguises, &other.fallbacks)
    }

    fn keyed<'a>(&'a self, analysis: &'a Analysis) -> Keyed<'a> {
        Keyed { grammar: analysis.grammar(), keys: &self.keys, disguises: &self.disguises }
    }
}

impl Baseline {
    /// Nothing is analysed until it is compared.
    pub fn new(sources: Sources, revision: Option<String>) -> Baseline {
        Baseline { sources: Arc::new(sources), revision, analysis: OnceLock::new(), latest: Mutex::default() }
    }

    pub fn revision(&self) -> Option<&str> {
        self.revision.as_deref()
    }

    pub fn has_text_of(&self, sources: &Sources) -> bool {
        self.sources.files().map(|(_, file)| file.text()).eq(sources.files().map(|(_, file)| file.text()))
    }

    fn latest(&self) -> MutexGuard<'_, Option<Arc<Found>>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a search has found input on which these rules differ from the baseline's. It costs nothing.
    pub fn has_examples_for(&self, new: &Analysis) -> bool {
        self.latest().as_ref().is_some_and(|found| {
            found.subject.derived.ptr_eq(&Arc::downgrade(new.derived()))
                && found.inputs.known().and_then(Option::as_ref).is_some_and(|it| !it.examples.is_empty())
        })
    }

    /// Each step is paid for before it is taken, so a small budget ends at once on a large grammar.
    pub fn diff<'a>(&'a self, new: &'a Analysis, budget: &Budget) -> Result<Diff<'a>, Stop> {
        if self.analysis.get().is_none() {
            budget.spend(LOWERING_STEPS * self.sources.files().map(|(_, file)| file.text().len()).sum::<usize>())?;
        }
        let old = self.analysis.get_or_init(|| Analysis::new(self.sources.clone(), Some(new.legacy())));
        let known = self.latest().clone().filter(|it| it.subject.derived.ptr_eq(&Arc::downgrade(new.derived())));
        if known.is_none() {
            budget.spend(KEY_STEPS * (old.grammar().item_count() + new.grammar().item_count()))?;
        }
        let subject = Subject::of(new);
        let found = match known.filter(|it| it.subject.is(&subject)) {
            Some(known) => known,
            None => {
                let pairing = Pairing::of(&Subject::of(old).keyed(old), &subject.keyed(new), budget)?;
                let found = Found { subject, pairing, conflicts: Memo::default(), inputs: Memo::default() };
                // Another thread may have been quicker, and be searching by now.
                let mut latest = self.latest();
                let quicker = latest.take().filter(|it| it.subject.is(&found.subject));
                latest.insert(quicker.unwrap_or_else(|| Arc::new(found))).clone()
            }
        };
        Ok(Diff { old, new, revision: self.revision(), found })
    }
}

impl Diff<'_> {
    pub fn analysis(&self, side: Side) -> &Analysis {
        if side == Side::Old { self.old } else { self.new }
    }

    pub(super) fn pairing(&self) -> &Pairing {
        &self.found.pairing
    }

    /// The parser of a grammar with errors is not the one that its author means, and is compared with nothing.
    pub fn is_whole(&self) -> bool {
        self.old.model().is_whole() && self.new.model().is_whole()
    }

    /// The old table and the new one. `None` where they cannot be compared.
    pub(super) fn tables(&self, budget: &Budget) -> Result<Option<[&Table; 2]>, Stop> {
        if !self.is_whole() {
            return Ok(None);
        }
        Ok(self.old.derived().table(budget)?.zip(self.new.derived().table(budget)?).map(<[_; 2]>::from))
    }

    fn delta(&self, budget: &Budget) -> Result<Option<Delta<'_>>, Stop> {
        let version = |side: Side| -> Result<Option<Version<'_>>, Stop> {
            let (analysis, fallbacks) = (self.analysis(side), &self.analysis(side).model().lexicon.fallbacks);
            Ok(Automaton::of(analysis.derived(), budget)?.map(|automaton| Version { automaton, fallbacks }))
        };
        Ok(version(Side::Old)?.zip(version(Side::New)?).map(|(old, new)| Delta { old, new, pairing: self.pairing() }))
    }

    pub(super) fn conflicts(&self, budget: &Budget) -> Result<Option<&ConflictChanges>, Stop> {
        if self.tables(budget)?.is_none() {
            return Ok(None);
        }
        let is_own_text = |production: Production| {
            self.alternative(Side::New, production).is_none_or(|it| it.rule.parameters.is_empty())
        };
        let compare = |budget: &Budget| self.delta(budget)?.map(|it| it.conflicts(&is_own_text, budget)).transpose();
        self.found.conflicts.get(budget, compare).map(Option::as_ref)
    }

    /// Searches for input on which the parsers differ, unless that has been done.
    pub fn search(&self, limits: Limits, cancel: &Cancel) -> Result<Option<&InputChanges>, Stop> {
        let budget = Budget::new(cancel);
        if self.tables(&budget)?.is_none() {
            return Ok(None);
        }
        let search = |budget: &Budget| self.delta(budget)?.map(|it| it.inputs(&limits.budget(cancel))).transpose();
        self.found.inputs.get(&budget, search).map(Option::as_ref)
    }

    /// What [`Diff::search`] has found, if it has ended.
    pub(super) fn searched(&self) -> Option<&InputChanges> {
        self.found.inputs.known()?.as_ref().filter(|_| self.is_whole())
    }

    /// The written alternative that a production is, or is part of.
    pub(super) fn alternative(&self, side: Side, production: Production) -> Option<Written<'_>> {
        let model = self.analysis(side).model();
        if model.provenance(production) == Provenance::Added {
            return None;
        }
        Written::holding(model.sources(), model.origin(production))
    }
}

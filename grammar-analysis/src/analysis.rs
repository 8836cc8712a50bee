//! One revision of a grammar, with everything about it computed on demand and kept.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::explain::{Explanations, Limits};
use crate::grammar::Options;
use crate::lr::Table;
use crate::model::{Model, Sugar};
use crate::sets::{Repeats, Sets, Shortest, Usefulness};
use crate::{Budget, Cancel, Grammar, Nonterminal, Sources, Stop};

const CLASS_LOOKAHEAD: usize = 8;
const MAX_KEPT_STARTS: usize = 32;

pub struct Analysis {
    model: Model,
    derived: Arc<Derived>,
}

impl Analysis {
    /// Where the grammar equals that of `previous`, its sets and tables are reused.
    pub fn new(sources: Arc<Sources>, previous: Option<Arc<Derived>>) -> Analysis {
        let (model, grammar) = Model::build(sources, Sugar::Expanded);
        let reused = previous.filter(|previous| previous.grammar == grammar);
        Analysis { model, derived: reused.unwrap_or_else(|| Arc::new(Derived::new(grammar))) }
    }

    /// With a rule for each option, group and repetition, as a top-down parser would see them.
    pub(crate) fn as_written(&self) -> Analysis {
        let (model, grammar) = Model::build(self.model.shared_sources(), Sugar::AsRules);
        Analysis { model, derived: Arc::new(Derived::new(grammar)) }
    }

    /// For parsing from another rule than the start symbol.
    pub(crate) fn starting_at(&self, start: Option<Nonterminal>) -> Arc<Derived> {
        let Some(start) = start.filter(|&start| self.grammar().start_symbols().next() != Some(start)) else {
            return self.derived.clone();
        };
        let mut known = self.derived.other_starts.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == MAX_KEPT_STARTS && !known.contains_key(&start) {
            known.clear();
        }
        known.entry(start).or_insert_with(|| Arc::new(Derived::new(self.grammar().with_start(start)))).clone()
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn sources(&self) -> &Sources {
        self.model.sources()
    }

    pub fn grammar(&self) -> &Grammar {
        &self.derived.grammar
    }

    pub fn derived(&self) -> &Arc<Derived> {
        &self.derived
    }
}

/// All that follows from a [`Grammar`] alone.
pub struct Derived {
    grammar: Grammar,
    usefulness: OnceLock<Usefulness>,
    repeats: OnceLock<Repeats>,
    sets: OnceLock<Result<Sets, Stop>>,
    shortest: OnceLock<Shortest>,
    table: Memo<Table>,
    class: Memo<String>,
    useful_sets: OnceLock<Result<Sets, Stop>>,
    pub(crate) explanations: Mutex<Option<(Limits, Arc<Explanations>)>>,
    other_starts: Mutex<BTreeMap<Nonterminal, Arc<Derived>>>,
}

impl Derived {
    pub(crate) fn new(grammar: Grammar) -> Derived {
        Derived {
            grammar,
            usefulness: OnceLock::new(),
            repeats: OnceLock::new(),
            sets: OnceLock::new(),
            shortest: OnceLock::new(),
            table: Memo::default(),
            class: Memo::default(),
            useful_sets: OnceLock::new(),
            explanations: Mutex::default(),
            other_starts: Mutex::default(),
        }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The simplest method that fits, in a few words. Kept, as editors ask after every edit.
    pub fn class(&self, budget: &Budget) -> Result<&str, Stop> {
        self.class.get(|| Ok(self.classify(CLASS_LOOKAHEAD, &[], budget)?.headline())).map(String::as_str)
    }

    pub fn usefulness(&self) -> &Usefulness {
        self.usefulness.get_or_init(|| Usefulness::of(&self.grammar))
    }

    pub(crate) fn repeats(&self) -> &Repeats {
        self.repeats.get_or_init(|| Repeats::of(&self.grammar, self.usefulness()))
    }

    pub fn sets(&self) -> Result<&Sets, Stop> {
        let compute = || Sets::of(&self.grammar, self.usefulness(), &Budget::new(&Cancel::default()));
        self.sets.get_or_init(compute).as_ref().map_err(|stop| *stop)
    }

    pub(crate) fn useful_sets(&self) -> Result<&Sets, Stop> {
        let compute = || Sets::of_useful(&self.grammar, self.usefulness(), &Budget::new(&Cancel::default()));
        self.useful_sets.get_or_init(compute).as_ref().map_err(|stop| *stop)
    }

    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::of(&self.grammar))
    }

    /// `None` where no start symbol derives anything.
    pub(crate) fn table(&self, budget: &Budget) -> Result<Option<&Table>, Stop> {
        if !self.usefulness().has_sentences() {
            return Ok(None);
        }
        let Options { method, lookahead, .. } = self.grammar.options;
        self.table
            .get(|| Table::build(&self.grammar, self.usefulness(), method, lookahead.unwrap_or(1), budget))
            .map(Some)
    }
}

/// A value that is computed once, unless that attempt was cut short and another could do better.
struct Memo<T> {
    value: OnceLock<Result<T, Stop>>,
    computing: Mutex<()>,
}

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo { value: OnceLock::new(), computing: Mutex::new(()) }
    }
}

impl<T> Memo<T> {
    fn get(&self, compute: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
        let _alone = self.computing.lock().unwrap_or_else(PoisonError::into_inner);
        let result = match self.value.get() {
            Some(result) => result,
            None => match compute() {
                Err(stop) if !stop.is_final() => return Err(stop),
                result => self.value.get_or_init(|| result),
            },
        };
        result.as_ref().map_err(|stop| *stop)
    }
}

//! All that follows from a grammar alone, computed on demand and kept.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::base::Memo;
use crate::grammar::Options;
use crate::lr::Table;
use crate::sets::{Repeats, Sets, Shortest, Usefulness};
use crate::{Budget, Cancel, Grammar, Nonterminal, Stop};

const MAX_KEPT_STARTS: usize = 32;

pub struct Derived {
    grammar: Arc<Grammar>,
    usefulness: OnceLock<Usefulness>,
    repeats: OnceLock<Repeats>,
    sets: OnceLock<Result<Sets, Stop>>,
    shortest: OnceLock<Shortest>,
    table: Memo<Table>,

    useful_sets: OnceLock<Result<Sets, Stop>>,

    other_starts: Mutex<BTreeMap<Nonterminal, Arc<Derived>>>,
}

impl Derived {
    pub fn new(grammar: impl Into<Arc<Grammar>>) -> Derived {
        Derived {
            grammar: grammar.into(),
            usefulness: OnceLock::new(),
            repeats: OnceLock::new(),
            sets: OnceLock::new(),
            shortest: OnceLock::new(),
            table: Memo::default(),

            useful_sets: OnceLock::new(),

            other_starts: Mutex::default(),
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn shared_grammar(&self) -> Arc<Grammar> {
        self.grammar.clone()
    }

    /// For parsing from another rule than the start symbol.
    pub fn starting_at(self: &Arc<Derived>, start: Option<Nonterminal>) -> Arc<Derived> {
        let Some(start) = start.filter(|&start| self.grammar.start_symbols().next() != Some(start)) else {
            return self.clone();
        };
        let mut known = self.other_starts.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == MAX_KEPT_STARTS && !known.contains_key(&start) {
            known.clear();
        }
        known.entry(start).or_insert_with(|| Arc::new(Derived::new(self.grammar.with_start(start)))).clone()
    }

    pub fn usefulness(&self) -> &Usefulness {
        self.usefulness.get_or_init(|| Usefulness::of(&self.grammar))
    }

    pub fn repeats(&self) -> &Repeats {
        self.repeats.get_or_init(|| Repeats::of(&self.grammar, self.usefulness()))
    }

    pub fn sets(&self) -> Result<&Sets, Stop> {
        let compute = || Sets::of(&self.grammar, self.usefulness(), &Budget::new(&Cancel::default()));
        self.sets.get_or_init(compute).as_ref().map_err(|stop| *stop)
    }

    pub fn useful_sets(&self) -> Result<&Sets, Stop> {
        let compute = || Sets::of_useful(&self.grammar, self.usefulness(), &Budget::new(&Cancel::default()));
        self.useful_sets.get_or_init(compute).as_ref().map_err(|stop| *stop)
    }

    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::of(&self.grammar))
    }

    /// `None` where no start symbol derives anything.
    pub fn table(&self, budget: &Budget) -> Result<Option<&Table>, Stop> {
        if !self.usefulness().has_sentences() {
            return Ok(None);
        }
        let Options { method, lookahead, .. } = self.grammar.options;
        self.table
            .get(|| Table::build(&self.grammar, self.usefulness(), method, lookahead.unwrap_or(1), budget))
            .map(Some)
    }
}

//! All that follows from a grammar alone, computed on demand and kept.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::base::Memo;
use crate::grammar::Options;
use crate::lr::Table;
use crate::sets::{Repeats, Sets, Shortest, Usefulness};
use crate::{Budget, Cancel, Grammar, Method, Nonterminal, Stop, Token};

const MAX_KEPT_STARTS: usize = 32;

pub struct Derived {
    grammar: Arc<Grammar>,
    /// The tokens that examples are best made of, the best first.
    ordinary: Vec<Token>,
    usefulness: OnceLock<Usefulness>,
    repeats: OnceLock<Repeats>,
    sets: Memo<Sets>,
    shortest: OnceLock<Shortest>,
    table: Memo<Table>,

    useful_sets: Memo<Sets>,

    other_starts: Mutex<BTreeMap<Nonterminal, Arc<Derived>>>,
}

impl Derived {
    pub fn new(grammar: impl Into<Arc<Grammar>>) -> Derived {
        Derived {
            grammar: grammar.into(),
            ordinary: Vec::new(),
            usefulness: OnceLock::new(),
            repeats: OnceLock::new(),
            sets: Memo::default(),
            shortest: OnceLock::new(),
            table: Memo::default(),

            useful_sets: Memo::default(),

            other_starts: Mutex::default(),
        }
    }

    /// A few tokens, such as a name and a number, from which to make examples before any keyword.
    pub fn with_ordinary(self, ordinary: Vec<Token>) -> Derived {
        Derived { ordinary, ..self }
    }

    pub fn ordinary(&self) -> &[Token] {
        &self.ordinary
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn shared_grammar(&self) -> Arc<Grammar> {
        self.grammar.clone()
    }

    /// The grammar that can be parsed from `start`: this very one, for any of its start symbols.
    pub fn starting_at(self: &Arc<Derived>, start: Option<Nonterminal>) -> Arc<Derived> {
        let Some(start) = start.filter(|&start| self.grammar.start_symbols().all(|it| it != start)) else {
            return self.clone();
        };
        let mut known = self.other_starts.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == MAX_KEPT_STARTS && !known.contains_key(&start) {
            known.clear();
        }
        known
            .entry(start)
            .or_insert_with(|| {
                Arc::new(Derived::new(self.grammar.with_start(start)).with_ordinary(self.ordinary.clone()))
            })
            .clone()
    }

    pub fn usefulness(&self) -> &Usefulness {
        self.usefulness.get_or_init(|| Usefulness::of(&self.grammar))
    }

    pub fn repeats(&self) -> &Repeats {
        self.repeats.get_or_init(|| Repeats::of(&self.grammar, self.usefulness()))
    }

    pub fn sets(&self, cancel: &Cancel) -> Result<&Sets, Stop> {
        self.sets.get(&Budget::new(cancel), |budget| Sets::of(&self.grammar, self.usefulness(), budget))
    }

    pub(crate) fn useful_sets(&self, cancel: &Cancel) -> Result<&Sets, Stop> {
        self.useful_sets.get(&Budget::new(cancel), |budget| Sets::of_useful(&self.grammar, self.usefulness(), budget))
    }

    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::of(&self.grammar, &self.ordinary))
    }

    /// What `%define lr.type` would give, for a grammar that has a [`Derived::table`]. It is not kept.
    pub fn table_by(&self, method: Method, budget: &Budget) -> Result<Table, Stop> {
        let lookahead = self.grammar.options.lookahead.filter(|_| method.can_look_further());
        Table::build(&self.grammar, self.usefulness(), method, lookahead.unwrap_or(1), budget)
    }

    /// `None` where no start symbol derives anything.
    pub fn table(&self, budget: &Budget) -> Result<Option<&Table>, Stop> {
        if !self.usefulness().has_sentences() {
            return Ok(None);
        }
        let Options { method, lookahead, .. } = self.grammar.options;
        self.table
            .get(budget, |budget| {
                Table::build(&self.grammar, self.usefulness(), method, lookahead.unwrap_or(1), budget)
            })
            .map(Some)
    }
}

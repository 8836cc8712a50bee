//! Which methods a grammar fits. Each question has a share of the budget, and may go unanswered.

use crate::lr::Table;
use crate::{Budget, Derived, Method, Stop};

/// For each table, and for the search for its k: a second or two.
pub const QUESTION_STEPS: u64 = 250_000_000;

/// `None` is "unknown": the budget ran out.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    pub lr0: Option<bool>,
    /// The least k that leaves no conflict, if there is one up to the limit.
    pub slr: Option<Option<usize>>,
    pub lalr: Option<Option<usize>>,
    pub lr1: Option<bool>,
    pub states: Vec<(Method, Option<usize>)>,
    /// What settles conflicts for the simplest method that fits.
    pub aids: Aids,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Aids {
    pub precedence: bool,
    pub preferences: bool,
}

impl Aids {
    fn of(table: &Table) -> Aids {
        Aids { precedence: !table.all_decisions().is_empty(), preferences: !table.overruled().is_empty() }
    }
}

impl Derived {
    /// Counts states for LALR and IELR, and for each of `further`.
    pub fn classify(&self, max_lookahead: usize, further: &[Method], budget: &Budget) -> Result<Classes, Stop> {
        let (grammar, usefulness) = (self.grammar(), self.usefulness());
        let build = |method: Method| {
            budget.within(QUESTION_STEPS, |budget| Table::build(grammar, usefulness, method, 1, budget))
        };
        let least_k = |table: &Option<Table>| match table {
            Some(table) => {
                budget.within(QUESTION_STEPS, |budget| table.least_lookahead(grammar, max_lookahead, budget))
            }
            None => Ok(None),
        };
        let table = build(Method::Lalr)?;
        let mut classes = Classes { lalr: least_k(&table)?, ..Classes::default() };
        classes.states.push((Method::Lalr, table.as_ref().map(Table::state_count)));
        // Every other construction starts from the same states.
        let build = |method: Method| if table.is_some() { build(method) } else { Ok(None) };
        // A preference also hides the conflicts that a weaker method adds, and its parser then loses input.
        let overruled_by_lalr = table.as_ref().map_or(0, |table| table.overruled().len());
        let overrules_more = |weaker: &Table| weaker.overruled().len() > overruled_by_lalr;
        let lr0 = build(Method::Lr0)?.map(|it| (it.conflicts.is_empty() && !overrules_more(&it), Aids::of(&it)));
        classes.lr0 = lr0.map(|(fits, _)| fits);
        let slr = build(Method::Slr)?;
        classes.slr = if slr.as_ref().is_some_and(overrules_more) { Some(None) } else { least_k(&slr)? };
        let simplest = if classes.slr.flatten().is_some() && classes.slr == classes.lalr { &slr } else { &table };
        classes.aids = match lr0 {
            Some((true, aids)) => aids,
            _ => simplest.as_ref().map(Aids::of).unwrap_or_default(),
        };
        for method in Method::ALL.into_iter().filter(|method| *method == Method::Ielr || further.contains(method)) {
            let table = build(method)?;
            classes.states.push((method, table.as_ref().map(Table::state_count)));
            if matches!(method, Method::Ielr | Method::Canonical) {
                classes.lr1 = table.map(|table| table.conflicts.is_empty()).or(classes.lr1);
            }
        }
        Ok(classes)
    }
}

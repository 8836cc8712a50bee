//! Which methods a grammar fits. Each question has a share of the budget, and may go unanswered.

use crate::lr::{Method, Table};
use crate::{Analysis, Budget, Derived, Stop};

/// For each table, and for the search for its k.
const STEPS: u64 = 250_000_000;

/// `None` is "unknown": the budget ran out.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    pub lr0: Option<bool>,
    /// The least k that leaves no conflict, if there is one up to the limit.
    pub slr: Option<Option<usize>>,
    pub lalr: Option<Option<usize>>,
    pub lr1: Option<bool>,
    pub states: Vec<(Method, Option<usize>)>,
}

impl Derived {
    /// Counts states for LALR and IELR, and for each of `further`.
    pub fn classify(&self, max_lookahead: usize, further: &[Method], budget: &Budget) -> Result<Classes, Stop> {
        let (grammar, usefulness) = (self.grammar(), self.usefulness());
        let build =
            |method: Method| budget.within(STEPS, |budget| Table::build(grammar, usefulness, method, 1, budget));
        let least_k = |table: &Option<Table>| match table {
            Some(table) => budget.within(STEPS, |budget| table.least_lookahead(grammar, max_lookahead, budget)),
            None => Ok(None),
        };
        let table = build(Method::Lalr)?;
        let mut classes = Classes { lalr: least_k(&table)?, ..Classes::default() };
        classes.states.push((Method::Lalr, table.as_ref().map(Table::state_count)));
        // Every other construction starts from the same states.
        let build = |method: Method| if table.is_some() { build(method) } else { Ok(None) };
        classes.lr0 = build(Method::Lr0)?.map(|table| table.conflicts.is_empty());
        classes.slr = least_k(&build(Method::Slr)?)?;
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

impl Analysis {
    pub fn is_ll1(&self, budget: &Budget) -> Result<Option<bool>, Stop> {
        budget.within(STEPS, |budget| self.ll1_violations(budget).map(|violations| violations.is_empty()))
    }
}

impl Classes {
    /// The simplest method that fits, and the next simpler one if it is known not to.
    pub fn headline(&self) -> String {
        match (self.lr0, self.slr, self.lalr, self.lr1) {
            (Some(true), ..) => "LR(0)".to_owned(),
            (Some(false), Some(Some(1)), ..) => "SLR(1), not LR(0)".to_owned(),
            (_, Some(Some(1)), ..) => "SLR(1)".to_owned(),
            (_, Some(_), Some(Some(1)), _) => "LALR(1), not SLR(1)".to_owned(),
            (_, None, Some(Some(1)), _) => "LALR(1)".to_owned(),
            (_, _, Some(_), Some(true)) => "LR(1), not LALR(1)".to_owned(),
            (_, _, None, Some(true)) => "LR(1)".to_owned(),
            (_, Some(Some(slr)), Some(Some(lalr)), _) if slr == lalr => format!("SLR({slr}), not LALR(1)"),
            (_, _, Some(Some(lalr)), _) => format!("LALR({lalr}), not LALR(1)"),
            (_, _, _, Some(false)) => "not LR(1)".to_owned(),
            (_, _, Some(None), None) => "not LALR(1)".to_owned(),
            (_, _, None, None) => "class unknown".to_owned(),
        }
    }
}

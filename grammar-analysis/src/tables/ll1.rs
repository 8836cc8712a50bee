//! The LL(1) table, of the rules as `%ll1` reads them: an option, a repetition or a group is a rule of its own.

use std::collections::BTreeMap;

use grammar_core::sets::{Prediction, Predictions, Usefulness};
use grammar_core::{Budget, Nonterminal, Stop, Token};

use super::grid::{Cell, Extent, Grid, Mark};
use super::productions::{Numbered, Numbering};
use crate::model::{Model, Sugar};

/// A row can have an entry for each of its productions under each token.
const ENTRY_BYTES: usize = 128;

pub struct Ll1 {
    /// With sugar they differ from those of the LR tables.
    pub productions: Vec<Numbered>,
    pub grid: Grid,
}

impl Ll1 {
    pub fn of(model: &Model, extent: &Extent, budget: &Budget) -> Result<Ll1, Stop> {
        let written = Model::build(model.shared_sources(), Sugar::AsRules);
        let (grammar, usefulness) = (written.grammar(), Usefulness::of(written.grammar()));
        let (predictions, numbering) =
            (Predictions::of(grammar, &usefulness, budget)?, Numbering::of(&written, &usefulness));

        let mut rules: Vec<Nonterminal> =
            grammar.nonterminals().skip(1).filter(|&it| usefulness.is_useful(it)).collect();
        rules.sort_unstable_by_key(|&it| numbering.rank(it.into()));
        let mut wanted: Vec<_> = rules.into_iter().map(|it| (numbering.name(it.into()), it)).collect();
        wanted.retain(|(name, _)| extent.rules.is_empty() || extent.rules.contains(name));

        let grid = Grid::fill("LL(1) table".to_owned(), &numbering, &wanted, extent.entries, |rule| {
            let mut row: BTreeMap<Token, Vec<(usize, Prediction)>> = BTreeMap::new();
            for &production in usefulness.productions_of(rule) {
                let tokens = predictions.tokens(production);
                budget.reserve(tokens.len() * ENTRY_BYTES)?;
                for (token, why) in tokens {
                    row.entry(token).or_default().push((numbering.number(production), why));
                }
            }
            Ok(row.into_iter().map(|(token, predicted)| (token.into(), cell(&predicted))).collect())
        })?;
        Ok(Ll1 { productions: numbering.listed(), grid })
    }
}

fn cell(predicted: &[(usize, Prediction)]) -> Cell {
    let entries = predicted.iter().map(|(number, _)| number.to_string()).collect();
    if predicted.len() == 1 {
        return Cell { entries, ..Cell::default() };
    }
    let reason = |&(number, why): &(usize, Prediction)| match why {
        Prediction::Starts => format!("{number} can start with it"),
        Prediction::Follows => format!("{number} can be empty in front of it"),
    };
    let note = format!("conflict: {}", predicted.iter().map(reason).collect::<Vec<_>>().join(", "));
    Cell { entries, overruled: Vec::new(), mark: Some(Mark::Conflict), notes: vec![note] }
}

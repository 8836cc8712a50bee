//! Alternatives that are written twice, and rules that derive themselves.

use grammar_core::sets::Repeats;
use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::problem::{Finding, Problem};

pub(super) fn report(model: &Model, repeats: &Repeats, out: &mut Vec<Finding>) {
    let mut told = FxHashSet::default();
    for &(later, earlier) in &repeats.duplicates {
        if told.insert(model.origin(later)) {
            out.push(Problem::Duplicate { later, earlier }.at(model.origin(later)));
        }
    }
    told.clear();
    for &(production, next) in &repeats.cycles {
        if told.insert(model.origin(production)) {
            out.push(Problem::Cycle { production, next }.at(model.origin(production)));
        }
    }
}

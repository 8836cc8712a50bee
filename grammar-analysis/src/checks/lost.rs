//! Input that the rules allow and precedence or a preference makes the parser reject.

use grammar_core::lr::Table;
use grammar_core::run::Parser;
use grammar_core::search::Lost;
use grammar_core::{Budget, Sentence};
use rustc_hash::FxHashSet;

use crate::input::text_of;
use crate::model::Model;
use crate::problem::{Finding, Problem};

pub(super) fn report(model: &Model, table: &Table, losses: &[Lost], budget: &Budget, out: &mut Vec<Finding>) {
    let mut told = FxHashSet::default();
    for lost in losses {
        let (Some(text), Some(span)) =
            (rejected_text(model, table, &lost.sentence, budget), model.place_of(&lost.misstep))
        else {
            continue;
        };
        if told.insert((span, lost.misstep.has_reduced)) {
            out.push(Problem::LostInput { text, start: lost.sentence.start, misstep: lost.misstep }.at(span));
        }
    }
}

/// The searches know nothing of `%fallback` and of text, so the parser that the user gets has the last word.
pub(super) fn rejected_text(model: &Model, table: &Table, sentence: &Sentence, budget: &Budget) -> Option<String> {
    let parser = Parser::new(model.grammar(), table, sentence.start, &model.lexicon.fallbacks);
    if parser.rejects(&sentence.tokens) { text_of(model, &sentence.tokens, budget) } else { None }
}

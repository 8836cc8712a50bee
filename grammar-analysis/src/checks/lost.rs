//! Input that the rules allow and precedence or a preference makes the parser reject.
//!
//! One fact shows in many alternatives. Losses are one finding if they all need the same rule to read a keyword as
//! something else, or else if they go wrong in the same way in one rule.

use grammar_core::lr::Table;
use grammar_core::run::Parser;
use grammar_core::search::Lost;
use grammar_core::{Budget, Nonterminal, Sentence};
use rustc_hash::FxHashMap;

use crate::Span;
use crate::input::text_of;
use crate::model::Model;
use crate::problem::{Finding, LostInput, Problem};

/// A mature grammar has dozens that do no harm. Those with longer inputs are hints.
const MAX_NOTES: usize = 3;

#[derive(PartialEq, Eq, Hash)]
enum Fact {
    Role(Nonterminal),
    Rule { rule: Option<Nonterminal>, has_reduced: bool },
}

pub(super) fn report(model: &Model, table: &Table, losses: &[Lost], budget: &Budget, out: &mut Vec<Finding>) {
    let mut losses: Vec<&Lost> = losses.iter().collect();
    losses.sort_by_key(|it| it.sentence.tokens.len());
    let (mut found, mut places) = (Vec::<(Span, LostInput)>::new(), FxHashMap::default());
    for &Lost { ref sentence, misstep, role } in losses {
        let (Some(text), Some(span)) = (rejected_text(model, table, sentence, budget), model.place_of(&misstep)) else {
            continue;
        };
        let rule = misstep.production.map(|it| model.grammar().lhs(it));
        let fact = role.map_or(Fact::Rule { rule, has_reduced: misstep.has_reduced }, Fact::Role);
        let place = *places.entry(fact).or_insert(found.len());
        match found.get_mut(place) {
            Some((_, first)) => first.others.push((span, text)),
            None => {
                let is_minor = place >= MAX_NOTES;
                found.push((
                    span,
                    LostInput { text, start: sentence.start, misstep, role, others: Vec::new(), is_minor },
                ));
            }
        }
    }
    out.extend(found.into_iter().map(|(span, lost)| Problem::LostInput(Box::new(lost)).at(span)));
}

/// The searches know nothing of `%fallback` and of text, so the parser that the user gets has the last word.
pub(super) fn rejected_text(model: &Model, table: &Table, sentence: &Sentence, budget: &Budget) -> Option<String> {
    let parser = Parser::new(model.grammar(), table, sentence.start, &model.lexicon.fallbacks);
    if parser.rejects(&sentence.tokens) { text_of(model, &sentence.tokens, budget) } else { None }
}

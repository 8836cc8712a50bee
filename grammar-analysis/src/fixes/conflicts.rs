//! Quick fixes for conflicts, after Schimpf's interactive resolution. Each is tried on a copy before it is offered.

use grammar_core::compare::Versions;
use grammar_core::remedy::{Change, Effect, effect};
use grammar_core::search::{Automaton, Cause, Explanations, Verdict};
use grammar_core::{Budget, Method, Production, Stop};
use rustc_hash::FxHashMap;

use super::fix::Fix;
use super::{expectations, precedence};
use crate::input::check_sample;
use crate::rewrite::print;
use crate::wording::titles;
use crate::{Analysis, FileId, TextEdit};

/// A candidate whose checks take longer is not offered.
const STEPS_FOR_ONE: u64 = 150_000_000;
/// For reading and lowering the copy, by the item.
const LOWERING_STEPS: usize = 100;

pub struct Fixer<'a> {
    analysis: &'a Analysis,
    explanations: &'a Explanations,
    automaton: Automaton<'a>,
    /// One change often serves many causes.
    checked: FxHashMap<Change, Option<(Effect, Vec<TextEdit>)>>,
}

impl<'a> Fixer<'a> {
    /// `None` for a grammar with errors, where no check would mean anything.
    pub fn new(analysis: &'a Analysis, explanations: &'a Explanations, budget: &Budget) -> Option<Fixer<'a>> {
        let automaton = Automaton::of(analysis.derived(), budget).ok()??;
        analysis.model().is_whole().then(|| Fixer { analysis, explanations, automaton, checked: FxHashMap::default() })
    }

    /// The best first.
    pub fn fixes(&mut self, cause: &Cause, budget: &Budget) -> Result<Vec<Fix>, Stop> {
        budget.spend(0)?;
        let mut fixes = Vec::new();
        for (title, change) in self.candidates(cause) {
            if !self.checked.contains_key(&change) {
                let outcome = budget.within(STEPS_FOR_ONE, |budget| self.check(&change, budget))?.flatten();
                self.checked.insert(change.clone(), outcome);
            }
            if let Some((effect, edits)) = &self.checked[&change]
                && effect.removes(cause)
            {
                fixes.push(Fix { title, edits: edits.clone() });
            }
        }
        Ok(fixes)
    }

    fn candidates(&self, cause: &Cause) -> Vec<(String, Change)> {
        let inlinings = || cause.reductions().filter_map(|it| self.inlining(it));
        let method = |method: Method| (titles::method(method), Change::Method(method));
        match cause.verdict {
            Verdict::Ambiguous if cause.is_shift_reduce => precedence::candidates(self.analysis.model(), cause),
            Verdict::Ambiguous => Vec::new(),
            Verdict::LalrMerge => [method(Method::Ielr)].into_iter().chain(inlinings()).collect(),
            Verdict::Spurious => vec![method(Method::Lalr)],
            Verdict::NeedsLookahead(tokens) => {
                inlinings().chain([(titles::lookahead(tokens), Change::Lookahead(tokens))]).collect()
            }
            Verdict::NeedsLalrLookahead(_) | Verdict::UnboundedLookahead | Verdict::Unknown => inlinings().collect(),
        }
    }

    fn inlining(&self, production: Production) -> Option<(String, Change)> {
        let (model, rule) = (self.analysis.model(), self.analysis.grammar().lhs(production));
        // Other grammars may need a rule of an included file.
        let is_private =
            model.names().occurrences_of(model.name_of(rule.into())?).all(|it| it.span.file == FileId::ROOT);
        is_private.then(|| (titles::postpone(&model.spell(rule)), Change::Inline(rule)))
    }

    fn check(&self, change: &Change, budget: &Budget) -> Result<Option<(Effect, Vec<TextEdit>)>, Stop> {
        let old = self.analysis;
        let Some(mut edits) = print(old.model(), change) else { return Ok(None) };
        budget.spend(LOWERING_STEPS * old.grammar().item_count())?;
        let Some(new) = old.after(&edits).filter(|new| new.model().is_whole()) else { return Ok(None) };
        let (Some(_), Some(automaton)) = (new.derived().table(budget)?, Automaton::of(new.derived(), budget)?) else {
            return Ok(None);
        };
        let versions = Versions { old: self.automaton, new: automaton, comparison: &old.model().compare(new.model()) };
        let Some(effect) = effect(&versions, &self.explanations.causes, budget)? else { return Ok(None) };
        for (before, after) in old.model().samples().iter().zip(new.model().samples()) {
            if check_sample(old, before, budget)?.passes && !check_sample(&new, after, budget)?.passes {
                return Ok(None);
            }
        }
        edits.extend(expectations::updated((old.model(), self.automaton.table), (new.model(), automaton.table)));
        Ok(old.sources().edited(&edits).map(|_| (effect, edits)))
    }
}

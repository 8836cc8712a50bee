//! Quick fixes for conflicts, after Schimpf's interactive resolution. Each is tried on a copy before it is offered.

use grammar_core::search::inputs::Inputs;
use grammar_core::search::{Automaton, Cause, Explanations, Verdict};
use grammar_core::{Budget, Method, Stop};
use grammar_syntax::Directive;
use rustc_hash::FxHashMap;

use super::fix::Fix;
use super::{precedence, refactorings, verify};
use crate::notation::method_name;
use crate::rewrite::declarations::add_declaration;
use crate::{Analysis, FileId, Span, TextEdit};

/// A candidate whose checks take longer is not offered.
const STEPS_FOR_ONE: u64 = 150_000_000;

pub struct Fixer<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) explanations: &'a Explanations,
    pub(super) automaton: Automaton<'a>,
    pub(super) inputs: Inputs<'a>,
    /// One edit often serves many causes.
    checked: FxHashMap<Vec<TextEdit>, Option<verify::Effect>>,
}

impl<'a> Fixer<'a> {
    /// `None` for a grammar with errors, where no check would mean anything.
    pub fn new(analysis: &'a Analysis, explanations: &'a Explanations, budget: &Budget) -> Option<Fixer<'a>> {
        let automaton = Automaton::of(analysis.derived(), budget).ok()?.filter(|_| analysis.model().is_whole())?;
        Some(Fixer {
            analysis,
            explanations,
            automaton,
            inputs: Inputs::new(automaton, budget).ok()?,
            checked: FxHashMap::default(),
        })
    }

    /// The best first.
    pub fn fixes(&mut self, cause: &Cause, budget: &Budget) -> Result<Vec<Fix>, Stop> {
        budget.spend(0)?;
        let mut fixes = Vec::new();
        for mut fix in self.candidates(cause) {
            if !self.checked.contains_key(&fix.edits) {
                let effect = budget.within(STEPS_FOR_ONE, |budget| self.effect(&fix.edits, budget))?.flatten();
                self.checked.insert(fix.edits.clone(), effect);
            }
            if let Some(effect) =
                self.checked[&fix.edits].as_ref().filter(|effect| effect.removes(self.analysis, cause))
            {
                fix.edits.extend(effect.expectations.iter().cloned());
                fixes.extend(self.analysis.sources().edited(&fix.edits).map(|_| fix));
            }
        }
        Ok(fixes)
    }

    fn candidates(&self, cause: &Cause) -> Vec<Fix> {
        let inlinings = || {
            [cause.reduction, cause.rival]
                .into_iter()
                .take(if cause.is_shift_reduce { 1 } else { 2 })
                .filter_map(|it| self.inlining(it))
        };
        match cause.verdict {
            Verdict::Ambiguous if cause.is_shift_reduce => precedence::candidates(self.analysis, cause),
            Verdict::Ambiguous => Vec::new(),
            Verdict::LalrMerge => self
                .method(Method::Ielr, "keeps apart the states that LALR merges")
                .into_iter()
                .chain(inlinings())
                .collect(),
            Verdict::Spurious => {
                self.method(Method::Lalr, "looks only at the tokens that can follow here").into_iter().collect()
            }
            Verdict::NeedsLookahead(tokens) => inlinings().chain(self.lookahead(tokens)).collect(),
            Verdict::UnboundedLookahead | Verdict::Unknown => inlinings().collect(),
        }
    }

    fn inlining(&self, production: grammar_core::Production) -> Option<Fix> {
        let name = self.analysis.model().name_of(self.analysis.grammar().lhs(production).into())?;
        // Other grammars may need a rule of an included file.
        self.analysis.model().names().occurrences_of(name).all(|it| it.span.file == FileId::ROOT).then_some(())?;
        let fix = refactorings::inline(self.analysis, name, None)?;
        Some(Fix { title: format!("{}, so that the parser chooses later", fix.title), ..fix })
    }

    fn directive(&self, old: Option<Span>, text: &str) -> Vec<TextEdit> {
        let added = || add_declaration(self.analysis.sources(), FileId::ROOT, text, |it| it == Directive::Define);
        vec![old.map_or_else(added, |old| TextEdit::replace(old, text))]
    }

    fn method(&self, method: Method, meaning: &str) -> Option<Fix> {
        let edits = self.directive(
            self.analysis.model().directives.method,
            &self.analysis.sources().printer(FileId::ROOT).method(method),
        );
        (self.automaton.table.method != method)
            .then(|| Fix { title: format!("Switch to `{}`, which {meaning}", method_name(method)), edits })
    }

    fn lookahead(&self, tokens: usize) -> Option<Fix> {
        let text = self.analysis.sources().printer(FileId::ROOT).lookahead(tokens)?;
        let edits = self.directive(self.analysis.model().directives.lookahead, &text);
        Some(Fix { title: format!("Let the parser look {tokens} tokens ahead where it must"), edits })
    }
}

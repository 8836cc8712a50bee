//! The examples of an edit, each at the text that causes it.

use grammar_core::compare::{Difference, Edit, Example, Side, Trigger};
use grammar_core::run::Parser;
use grammar_core::{Budget, Derivation, Sentence, Symbol};
use rustc_hash::FxHashSet;

use super::baseline::Diff;
use crate::Span;
use crate::input::Scanner;
use crate::model::Model;
use crate::problem::{ChangedInput, Reading, Reason};

pub struct InputChange<'a> {
    pub example: &'a Example,
    /// In the new text.
    pub span: Span,
    pub told: ChangedInput,
}

impl Diff<'_> {
    /// Those that the search has found: one of each kind for each line, the shortest. Sorted by kind and place.
    pub(super) fn input_changes(&self, budget: &Budget) -> Vec<InputChange<'_>> {
        let Some(examples) = self.searched().map(|it| &it.examples).filter(|it| !it.is_empty()) else {
            return Vec::new();
        };
        let mut scanners = Side::BOTH.map(|side| Scanner::new(self.analysis(side).model()));
        let mut examples: Vec<&Example> = examples.iter().collect();
        examples.sort_by_key(|it| it.sentence.tokens.len());
        let (mut seen, mut shown, mut changes) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        for example in examples {
            let own_place = example.through.map(|it| self.place_of_alternative(Side::New, it));
            let span = own_place.unwrap_or_else(|| self.place_of(example.trigger));
            // Each removed alternative of a rule has its own note, and all tokens of one declaration share one.
            let subject = match example.trigger {
                Trigger::Edit(Edit::Removed(removed)) => Ok(self.place_of_alternative(Side::Old, removed)),
                Trigger::Precedence(_) => Err((span.file, self.new.sources().line(span))),
                _ => Ok(span),
            };
            let Some(input) = self.text(example, &mut scanners, budget) else { continue };
            if shown.insert(&example.sentence) && seen.insert((example.difference, subject)) {
                changes.push(InputChange { example, span, told: self.told(example, input) });
            }
        }
        changes.sort_by_key(|it| (it.example.difference, it.span.key()));
        changes
    }

    /// `None` where patterns make the other version read that text as other tokens, which it accepts.
    fn text(&self, example: &Example, scanners: &mut [Scanner<'_>; 2], budget: &Budget) -> Option<String> {
        let (side, Sentence { start, tokens }) = (example.difference.side(), &example.sentence);
        let [old, new] = scanners;
        let (writer, reader, other, across) = match side {
            Side::Old => (old, new, self.new, &self.pairing().comparison.to_new),
            Side::New => (new, old, self.old, &self.pairing().comparison.to_old),
        };
        let model = self.analysis(side).model();
        // Without patterns an alias may be a mere description, such as "end of line".
        let written =
            if model.lexicon.patterns.is_empty() { None } else { writer.write(tokens, None, budget).ok().flatten() };
        let Some(text) = written else { return Some(model.spell_input(tokens)) };
        let lexicon = &other.model().lexicon;
        if example.difference == Difference::Regrouped || lexicon.patterns.is_empty() {
            return Some(text);
        }
        let (scanned, table) = (reader.scan(&text, budget).ok()?, other.derived().table(budget).ok()??);
        let parser =
            Parser::new(other.grammar(), table, start.and_then(|it| across.nonterminal(it)), &lexicon.fallbacks);
        (!scanned.unmatched.is_empty() || !parser.accepts(&scanned.tokens)).then_some(text)
    }

    fn told(&self, example: &Example, input: String) -> ChangedInput {
        let (old, new, own) = (self.old.model(), self.new.model(), self.analysis(example.difference.side()).model());
        let outcome = |model: &Model, outcome: &Result<Derivation, usize>| match outcome {
            Ok(tree) => Reading::Groups(model.spell_grouping(tree)),
            Err(index) => {
                let symbols: Vec<Symbol> = example.sentence.tokens.iter().map(|&it| it.into()).collect();
                let (before, after) = symbols.split_at((*index).min(symbols.len()));
                Reading::Stops(own.spell_around_dot(before, after))
            }
        };
        let reason = match example.trigger {
            Trigger::Edit(Edit::Added(added)) => Reason::Added(new.spell_production(example.through.unwrap_or(added))),
            Trigger::Edit(Edit::Revised { old: was, new: is }) => match example.through {
                Some(through) => Reason::Added(new.spell_production(through)),
                None => Reason::Revised([old.spell_production(was), new.spell_production(is)]),
            },
            Trigger::Edit(Edit::Removed(removed)) => Reason::Removed(old.spell_production(removed)),
            Trigger::Precedence(token) => Reason::Precedence(new.spell(token).into_owned()),
            Trigger::Annotation(production) => Reason::Annotation(new.spell_production(production)),
            Trigger::Order(production) => Reason::Order(new.spell_production(production)),
            Trigger::Settings => Reason::Settings,
        };
        ChangedInput {
            difference: example.difference,
            is_deleted: example.is_deleted,
            input,
            start: example.sentence.start.map(|it| own.spell(it).into_owned()),
            readings: [outcome(old, &example.outcomes[0]), outcome(new, &example.outcomes[1])],
            reason,
            since: self.revision.map(str::to_owned),
        }
    }
}

//! The examples of an edit, each at the text that causes it.

use std::borrow::Cow;

use grammar_core::compare::{Comparison, Difference, Edit, Example, Side, Trigger};
use grammar_core::run::Parser;
use grammar_core::{Associativity, Budget, Derivation, Nonterminal, Sentence, Symbol, Token};
use grammar_syntax::literal;
use rustc_hash::FxHashSet;

use super::baseline::Diff;
use crate::input::Scanner;
use crate::model::Model;
use crate::problem::{ChangedInput, Reading, Reason, Setting};
use crate::{FileId, Span};

pub struct InputChange<'a> {
    pub example: &'a Example,
    /// In the new text.
    pub span: Span,
    pub told: ChangedInput,
    pub tokens: Vec<String>,
}

/// What gets one example of each kind.
#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Edited(Span),
    /// In the old text.
    Removed(Span),
    /// All tokens of one level of precedence.
    Line(FileId, u32),
    Entry(Option<Nonterminal>),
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
            let span = self.place_of(self.trigger(example));
            let subject = match example.trigger {
                Trigger::Edit(Edit::Removed(removed)) => {
                    Subject::Removed(self.place_of_alternative(Side::Old, removed))
                }
                Trigger::Entry => Subject::Entry(example.sentence.start),
                Trigger::Precedence(_) => Subject::Line(span.file, self.new.sources().line(span)),
                _ => Subject::Edited(span),
            };
            let tokens = self.spellings(example);
            let Some(input) = self.text(example, &tokens, &mut scanners, budget) else { continue };
            if shown.insert((example.difference, &example.sentence)) && seen.insert((example.difference, subject)) {
                changes.push(InputChange { example, span, told: self.told(example, input), tokens });
            }
        }
        changes.sort_by_key(|it| (it.example.difference, it.span.key()));
        changes
    }

    /// Each alternative of a new rule counts as added, unless a template has made it.
    fn trigger(&self, example: &Example) -> Trigger {
        let own = example.through.filter(|&it| self.new_caller(self.new.grammar().lhs(it)).is_none());
        own.map_or(example.trigger, |it| Trigger::Edit(Edit::Added(it)))
    }

    /// As the rules spell them, but by its name where the two versions give a token different aliases.
    fn spellings(&self, example: &Example) -> Vec<String> {
        let Comparison { to_new, to_old } = &self.pairing().comparison;
        let (own, other, across) = match example.difference.side() {
            Side::Old => (self.old.model(), self.new.model(), to_new),
            Side::New => (self.new.model(), self.old.model(), to_old),
        };
        let spelling = |&token: &Token| match (across.token(token), own.name_of(token.into())) {
            (Some(it), Some(name)) if other.spell(it) != own.spell(token) => {
                own.names()[name].declared_spelling(own.sources()).to_owned()
            }
            _ => own.spell(token).into_owned(),
        };
        example.sentence.tokens.iter().map(spelling).collect()
    }

    /// `None` where patterns make the other version read that text as other tokens, which it accepts.
    fn text(
        &self,
        example: &Example,
        spellings: &[String],
        scanners: &mut [Scanner<'_>; 2],
        budget: &Budget,
    ) -> Option<String> {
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
        let Some(text) = written else {
            return Some(spellings.iter().map(|it| bare(it)).collect::<Vec<_>>().join(" "));
        };
        let lexicon = &other.model().lexicon;
        if example.difference == Difference::Regrouped
            || example.trigger == Trigger::Entry
            || lexicon.patterns.is_empty()
        {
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
        let start = example.sentence.start.map(|it| own.spell(it).into_owned());
        let setting = |setting: Setting| {
            Reason::Setting(
                setting,
                new.grammar().start_symbols().next().map(|it| new.spell(it).into_owned()).unwrap_or_default(),
            )
        };
        let reason = match self.trigger(example) {
            Trigger::Edit(Edit::Added(added)) => Reason::Added(new.spell_production(added)),
            Trigger::Edit(Edit::Revised { old: was, new: is }) => {
                Reason::Revised([old.spell_production(was), new.spell_production(is)])
            }
            Trigger::Edit(Edit::Removed(removed)) => Reason::Removed(old.spell_production(removed)),
            Trigger::Precedence(token) => {
                let before = self.pairing().comparison.to_old.token(token).and_then(|it| old.grammar().precedence(it));
                match (before, new.grammar().precedence(token), new.spell(token).into_owned()) {
                    (Some(was), Some(is), token)
                        if was.level == is.level && was != is && is.associativity != Associativity::Unstated =>
                    {
                        Reason::Associativity(token, is.associativity)
                    }
                    (_, after, token) => Reason::Precedence(token, after.is_some()),
                }
            }
            Trigger::Annotation(_) if self.has_other_default_precedence() => setting(Setting::DefaultPrecedence),
            Trigger::Annotation(production) => Reason::Annotation(new.spell_production(production)),
            Trigger::Order(production) => Reason::Order(new.spell_production(production)),
            Trigger::Entry => {
                Reason::Entry(start.clone().unwrap_or_default(), example.difference == Difference::Gained)
            }
            Trigger::Settings => setting(self.changed_setting()),
        };
        ChangedInput {
            difference: example.difference,
            is_deleted: example.is_deleted,
            input,
            start,
            readings: [outcome(old, &example.outcomes[0]), outcome(new, &example.outcomes[1])],
            reason,
            since: self.revision.map(str::to_owned),
        }
    }
}

/// A literal that is one plain word, without its quotes.
fn bare(spelling: &str) -> Cow<'_, str> {
    let value = if spelling.starts_with(['"', '\'']) { literal::unquote(spelling) } else { None };
    value
        .filter(|text| !text.is_empty() && !text.contains(|it: char| it.is_whitespace() || it.is_control()))
        .unwrap_or(spelling.into())
}

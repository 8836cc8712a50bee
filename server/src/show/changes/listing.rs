//! The effect of an edit in sections and entries, with the user's text apart from ours.

use grammar_analysis::diff::{Diff, Effect, InputChange};
use grammar_analysis::problem::Finding;
use grammar_analysis::wording::{changes, counted};
use grammar_analysis::{Analysis, SourceFile, Span, shortened, wording};
use grammar_core::Derivation;
use grammar_core::compare::{Difference, Side};

use crate::show::example;

const MAX_SUBJECT_LEN: usize = 400;

/// What to call a file of one version.
pub(crate) type Namer<'a> = &'a dyn Fn(Side, &SourceFile) -> String;

pub(crate) struct Listing<'a> {
    /// None is empty.
    pub(crate) sections: Vec<(&'static str, Vec<Entry<'a>>)>,
    /// How many states and conflicts there were, and are.
    pub(crate) figures: String,
    /// Each holds the user's names.
    pub(crate) renames: Vec<String>,
    pub(crate) verdicts: Vec<String>,
}

pub(crate) struct Entry<'a> {
    /// `file:line`
    pub(crate) place: String,
    /// `None` for a place in the old text.
    pub(crate) span: Option<Span>,
    /// An input or an alternative.
    pub(crate) subject: String,
    pub(crate) details: Vec<String>,
    pub(crate) trees: Vec<Tree<'a>>,
}

pub(crate) struct Tree<'a> {
    pub(crate) side: Side,
    pub(crate) analysis: &'a Analysis,
    pub(crate) derivation: Derivation,
}

impl Tree<'_> {
    pub(crate) fn caption(&self) -> &'static str {
        if self.side == Side::Old { "before" } else { "now" }
    }

    pub(crate) fn text(&self) -> String {
        example::derivations(self.analysis, &[&self.derivation], "lr-lsp parse").concat()
    }
}

impl<'a> Listing<'a> {
    pub(crate) fn of(diff: &'a Diff<'_>, effect: &Effect<'_>, name_of: Namer<'_>) -> Listing<'a> {
        let conflicts = |side: Side, findings: &[Finding]| {
            findings.iter().filter_map(|it| Entry::of_conflicts(diff, side, it, name_of)).collect()
        };
        let inputs = |difference: Difference, is_deleted: bool| {
            let wanted =
                effect.inputs.iter().filter(|it| (it.told.difference, it.told.is_deleted) == (difference, is_deleted));
            wanted.map(|it| Entry::of_input(diff, it, name_of)).collect()
        };
        let mut sections: Vec<(&str, Vec<Entry<'a>>)> = vec![
            ("New conflicts", conflicts(Side::New, &effect.added)),
            ("No longer accepted", inputs(Difference::Lost, false)),
            ("Grouped differently", inputs(Difference::Regrouped, false)),
            ("Removed from the language", inputs(Difference::Lost, true)),
            ("Newly accepted", inputs(Difference::Gained, false)),
            ("Conflicts that are gone", conflicts(Side::Old, &effect.removed)),
        ];
        sections.retain(|(_, entries)| !entries.is_empty());
        let [old, new] = effect.summaries;
        let figure = |before: usize, after: usize, noun: &str| match before == after {
            true => format!("{}, as before", counted(after, noun)),
            false => format!("{before} → {}", counted(after, noun)),
        };
        let conflicts = figure(old.shift_reduce + old.reduce_reduce, new.shift_reduce + new.reduce_reduce, "conflict");
        Listing {
            sections,
            figures: format!("{}; {conflicts}.", figure(old.states, new.states, "state")),
            renames: effect.renamed_tokens.iter().map(|[old, new]| format!("{old} → {new}")).collect(),
            verdicts: changes::verdicts(effect),
        }
    }
}

impl<'a> Entry<'a> {
    fn at(diff: &Diff<'_>, side: Side, span: Span, subject: &str, name_of: Namer<'_>) -> Entry<'a> {
        let sources = diff.analysis(side).sources();
        Entry {
            place: format!("{}:{}", name_of(side, sources.file(span.file)), sources.line(span)),
            span: (side == Side::New).then_some(span),
            subject: shortened(subject, MAX_SUBJECT_LEN),
            details: Vec::new(),
            trees: Vec::new(),
        }
    }

    fn of_conflicts(diff: &Diff<'_>, side: Side, finding: &Finding, name_of: Namer<'_>) -> Option<Entry<'a>> {
        let (model, conflicts) = (diff.analysis(side).model(), finding.problem.conflicts()?);
        let (subject, details) = wording::conflicts_in_short(model, conflicts, side);
        Some(Entry { details, ..Entry::at(diff, side, finding.span, &subject, name_of) })
    }

    fn of_input(diff: &'a Diff<'_>, change: &InputChange<'_>, name_of: Namer<'_>) -> Entry<'a> {
        let InputChange { example, span, told, .. } = change;
        let subject = if told.input.is_empty() { "%empty" } else { &told.input };
        let mut entry = Entry::at(diff, Side::New, *span, subject, name_of);
        entry.details.extend(told.start.as_ref().map(|start| format!("as `{start}`")));
        entry.details.push(changes::reason(&told.reason));
        if told.difference == Difference::Gained || told.is_deleted {
            return entry;
        }
        for ((side, outcome), reading) in Side::BOTH.into_iter().zip(&example.outcomes).zip(changes::readings(told)) {
            match outcome {
                Ok(tree) => entry.trees.push(Tree {
                    side,
                    analysis: diff.analysis(side),
                    derivation: tree.without_empty_phrases(),
                }),
                Err(_) => entry.details.push(reading),
            }
        }
        entry
    }
}

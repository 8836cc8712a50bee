//! Quick fixes for the diagnostics under a cursor, and refactorings.

use std::collections::BTreeSet;

use grammar_analysis::fixes::{Declined, Fix};
use grammar_analysis::names::{NameId, Role};
use grammar_analysis::problem::{Finding, Ll1Fault, Problem};
use grammar_analysis::{Code, FileId, checks, fixes};
use grammar_core::Budget;
use grammar_syntax::TextRange;

use super::renumbering::renumbering;
use super::{Context, FileEdit, conflicts, fix_all};

/// Each fix is tried on a copy of the grammar, and a selection can hold thousands of diagnostics.
const MAX_DIAGNOSTICS: usize = 8;

/// What a request can ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
    FixAll,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// For the diagnostic with this code and range.
    QuickFix(Code, TextRange),
    Extract,
    Inline,
    Rewrite,
    FixAll,
}

impl Purpose {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Purpose::QuickFix(..) => Kind::QuickFix,
            Purpose::Extract => Kind::Extract,
            Purpose::Inline => Kind::Inline,
            Purpose::Rewrite => Kind::Rewrite,
            Purpose::FixAll => Kind::FixAll,
        }
    }
}

pub(crate) struct CodeAction {
    pub(crate) title: String,
    pub(crate) purpose: Purpose,
    /// Whether it decides something for the author, and so must never be taken unasked.
    pub(crate) is_choice: bool,
    /// `None` stands for [`fix_all::edits`], which are too slow to compute for a menu.
    pub(crate) edits: Option<Vec<FileEdit>>,
    /// Why it cannot be taken.
    pub(crate) declined: Option<String>,
}

type Finder = fn(&Context<'_>, TextRange) -> Vec<CodeAction>;

const FINDERS: [(Kind, Finder); 11] = [
    (Kind::QuickFix, conversions),
    (Kind::QuickFix, renumberings),
    (Kind::QuickFix, quick_fixes),
    (Kind::QuickFix, conflict_fixes),
    (Kind::QuickFix, ll1_fixes),
    (Kind::Extract, extractions),
    (Kind::Inline, inlinings),
    (Kind::Rewrite, rewritings),
    (Kind::Rewrite, pinnings),
    (Kind::Rewrite, reshapings),
    (Kind::FixAll, whole_file_fixes),
];

/// The best fix for each diagnostic comes first.
pub(crate) fn code_actions(
    context: &Context<'_>,
    range: TextRange,
    is_wanted: impl Fn(Kind) -> bool,
) -> Vec<CodeAction> {
    let finders = FINDERS.into_iter().filter(|&(kind, _)| is_wanted(kind) && !context.cancel.is_cancelled());
    let mut actions: Vec<CodeAction> = Vec::new();
    for action in finders.flat_map(|(_, find)| find(context, range)) {
        // A refactoring may have been offered as a quick fix.
        if action.purpose != Purpose::Rewrite || actions.iter().all(|it| it.title != action.title) {
            actions.push(action);
        }
    }
    if actions.iter().any(|it| it.purpose.kind() == Kind::QuickFix && !it.is_choice) {
        prefer_only_misreadings(context, &mut actions);
    }
    actions
}

/// While text is misread, any other diagnostic may be an echo of that, and its fix would do harm.
fn prefer_only_misreadings(context: &Context<'_>, actions: &mut [CodeAction]) {
    let findings = checks::without_automaton(context.analysis());
    let misread: Vec<Purpose> =
        findings.iter().filter(|it| matches!(it.problem, Problem::Misread(_))).map(purpose_of).collect();
    for action in actions.iter_mut().filter(|it| !misread.is_empty() && !misread.contains(&it.purpose)) {
        action.is_choice = true;
    }
}

fn action(context: &Context<'_>, purpose: Purpose, fix: Fix) -> CodeAction {
    CodeAction { title: fix.title, purpose, is_choice: false, edits: Some(context.edits(fix.edits)), declined: None }
}

fn all_safe_fixes(purpose: Purpose) -> CodeAction {
    CodeAction { title: fix_all::TITLE.to_owned(), purpose, is_choice: false, edits: None, declined: None }
}

fn whole_file_fixes(context: &Context<'_>, _: TextRange) -> Vec<CodeAction> {
    Vec::from_iter(fix_all::may_change_something(context).then(|| all_safe_fixes(Purpose::FixAll)))
}

fn purpose_of(finding: &Finding) -> Purpose {
    Purpose::QuickFix(finding.problem.code(), finding.span.range)
}

fn fixes_of(context: &Context<'_>, finding: &Finding) -> Vec<Fix> {
    fixes::for_finding(context.analysis(), finding, &|name| is_private(context, name))
}

fn conversions(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let model = context.analysis().model();
    let touched = checks::pasted::all(model).into_iter().filter(|it| context.touches(it.span, range));
    touched
        .take(MAX_DIAGNOSTICS)
        .map(|it| choice(context, purpose_of(&it.finding()), fixes::convert(model, &it)))
        .map(|it| CodeAction { is_choice: it.declined.is_some(), ..it })
        .collect()
}

fn quick_fixes(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let findings = checks::without_automaton(context.analysis());
    let touched = findings.iter().filter(|it| context.touches(it.span, range)).take(MAX_DIAGNOSTICS);
    let mut found = Vec::new();
    for finding in touched {
        let is_choice = fixes::needs_judgement(&finding.problem);
        let each = fixes_of(context, finding).into_iter();
        found.extend(each.map(|fix| CodeAction { is_choice, ..action(context, purpose_of(finding), fix) }));
    }
    found
}

/// Changing `%expect` comes last, as it mends nothing.
fn conflict_fixes(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let Some(checked) = context.project.findings(&Budget::new(context.cancel)) else { return Vec::new() };
    let shown = context.snapshot.compared(&context.project, &checked, &Budget::new(context.cancel));
    let mut findings = shown.iter().chain([&checked]).flat_map(|it| &it.findings);
    let conflict = findings.find(|it| it.problem.conflicts().is_some() && context.touches(it.span, range));
    let mut found = Vec::new();
    if let Some(conflict) = conflict
        && let Ok(searched) = conflicts::searched(context)
    {
        let causes = conflicts::causes_in(context, &searched.explanations, range);
        for (index, offers) in conflicts::offers(context, &searched, &causes).unwrap_or_default() {
            let place = causes.iter().find(|it| it.0 == index).map_or(conflict.span, |it| it.1);
            let purpose = Purpose::QuickFix(Code::of_conflict(searched.explanations.causes[index].kind()), place.range);
            found.extend(
                offers
                    .remedies
                    .into_iter()
                    .map(|it| CodeAction { is_choice: it.is_choice, ..action(context, purpose, it.fix) }),
            );
        }
        found.sort_by_key(|it| it.is_choice);
        found.extend(fix_all::does_more_than_one_fix(context).then(|| all_safe_fixes(purpose_of(conflict))));
    }
    let mut titles = BTreeSet::new();
    for mismatch in checked.findings.iter().filter(|it| matches!(it.problem, Problem::ExpectMismatch { .. })) {
        if let Some(shown_at) = if context.touches(mismatch.span, range) { Some(mismatch) } else { conflict } {
            // One fix can mend the numbers of both kinds.
            let new = fixes_of(context, mismatch).into_iter().filter(|fix| titles.insert(fix.title.clone()));
            found.extend(new.map(|fix| action(context, purpose_of(shown_at), fix)));
        }
    }
    found
}

/// Only the author knows whether the numbers were meant to move, so it is never taken unasked.
fn renumberings(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let fix = renumbering(context, range.start());
    Vec::from_iter(fix.map(|fix| CodeAction {
        is_choice: true,
        ..action(context, Purpose::QuickFix(Code::BadReference, range), fix)
    }))
}

fn extractions(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let fix = fixes::extract(context.analysis(), context.span(range), context.cancel);
    Vec::from_iter(fix.map(|fix| action(context, Purpose::Extract, fix)))
}

fn rewritings(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let fix = fixes::spread_expectation(context.analysis(), context.span(range), context.cancel);
    Vec::from_iter(fix.map(|fix| action(context, Purpose::Rewrite, fix)))
}

fn pinnings(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let fix = fixes::pin_grouping(context.analysis(), context.span(range), &Budget::new(context.cancel));
    Vec::from_iter(fix.map(|fix| action(context, Purpose::Rewrite, fix)))
}

fn reshapings(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let place = context.span(TextRange::empty(range.start()));
    let offers =
        [fixes::remove_left_recursion, fixes::factor_prefix].map(|it| it(context.analysis(), place, context.cancel));
    offers.into_iter().flatten().map(|offer| choice(context, Purpose::Rewrite, offer)).collect()
}

fn ll1_fixes(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let Some(checked) = context.project.findings(&Budget::new(context.cancel)) else { return Vec::new() };
    let touched = checked.findings.iter().filter(|it| context.touches(it.span, range));
    let (mut found, mut titles) = (Vec::new(), BTreeSet::new());
    for finding in touched.take(MAX_DIAGNOSTICS) {
        let refactoring = match finding.problem {
            Problem::NotLl1 { fault: Ll1Fault::LeftRecursion { .. }, .. } => fixes::remove_left_recursion,
            Problem::NotLl1 { fault: Ll1Fault::SameStart { .. }, .. } => fixes::factor_prefix,
            _ => continue,
        };
        let offer = refactoring(context.analysis(), finding.span, context.cancel);
        let action = offer.map(|offer| choice(context, purpose_of(finding), offer));
        found.extend(action.filter(|it| titles.insert(it.title.clone())));
    }
    found
}

/// For a change to the shape of trees, which is the author's to decide.
fn choice(context: &Context<'_>, purpose: Purpose, offer: Result<Fix, Declined>) -> CodeAction {
    let (fix, declined) = match offer {
        Ok(fix) => (fix, None),
        Err(Declined { title, reason }) => (Fix { title, edits: Vec::new() }, Some(reason)),
    };
    CodeAction { is_choice: true, declined, ..action(context, purpose, fix) }
}

fn inlinings(context: &Context<'_>, range: TextRange) -> Vec<CodeAction> {
    let (analysis, mut found) = (context.analysis(), Vec::new());
    if let Some(occurrence) = context.names().at(context.id, range.start()).filter(|it| is_private(context, it.name)) {
        let mut inline = |only| {
            found.extend(
                fixes::inline(analysis, occurrence.name, only, context.cancel)
                    .map(|fix| action(context, Purpose::Inline, fix)),
            )
        };
        if occurrence.role == Role::Use && context.names().uses_of(occurrence.name).nth(1).is_some() {
            inline(Some(occurrence.span));
        }
        inline(None);
    }
    found
}

/// Whether no other grammar could miss the name.
fn is_private(context: &Context<'_>, name: NameId) -> bool {
    context.names().occurrences_of(name).all(|it| it.span.file == FileId::ROOT)
        || context.across_grammars(name).len() == 1
}

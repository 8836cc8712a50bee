//! The fixes for each problem that needs no search. Those for conflicts are `offers`.

use grammar_syntax::Flaw;

use super::expectations;
use super::fix::Fix;
use super::guard::keeps_starts;
use crate::checks::layout;
use crate::names::NameId;
use crate::notation::Layout;
use crate::problem::{DeclarationFault, Finding, Misreading, Problem};
use crate::rewrite::layout::line_before;
use crate::rewrite::{Removed, declarations, ebnf, keep_comments, punctuation, remove};
use crate::wording::titles;
use crate::{Analysis, Code, FileId, Sources, Span, TextEdit};

/// The best first. `is_private` says whether no other grammar could miss a name.
pub fn for_finding(analysis: &Analysis, finding: &Finding, is_private: &dyn Fn(NameId) -> bool) -> Vec<Fix> {
    let kept = |fix: Fix| {
        let edits = keep_comments(analysis.model(), fix.edits.clone(), Removed::Dead);
        fits_notation(analysis.sources(), &fix.edits, &edits).then_some(Fix { edits, ..fix })
    };
    drafts(analysis, finding, is_private).into_iter().filter_map(kept).collect()
}

/// Removals and moved comments are written with yacc in mind. In other notations they must leave no new syntax error,
/// and a comment must swallow no word.
fn fits_notation(sources: &Sources, meant: &[TextEdit], with_comments: &[TextEdit]) -> bool {
    if sources.file(FileId::ROOT).notation().conventions.layout != Layout::Untouched {
        return true;
    }
    let (Some(meant), Some(made)) = (sources.edited(meant), sources.edited(with_comments)) else { return false };
    let errors = |sources: &Sources| sources.file(FileId::ROOT).tree().errors().len();
    let words =
        |sources: &Sources| sources.items().flat_map(|at| at.item.tokens()).filter(|it| !it.kind.is_trivia()).count();
    errors(&made) <= errors(sources) && words(&made) == words(&meant)
}

fn drafts(analysis: &Analysis, finding: &Finding, is_private: &dyn Fn(NameId) -> bool) -> Vec<Fix> {
    let (sources, span) = (analysis.sources(), finding.span);
    let spelled = |name: NameId| analysis.model().names()[name].declared_spelling(sources);
    // Text that such a slip has cut off only seems to be dead.
    let slips = layout::colons_for_bars(sources);
    let is_private = |name: NameId| slips.is_empty() && is_private(name);
    let keeps_start =
        |edits: &[TextEdit]| analysis.after(edits).is_some_and(|new| keeps_starts(analysis.model(), new.model()));
    let fix = match finding.problem {
        Problem::TokenWithRules { .. } => {
            slips.iter().find(|&&[head, _]| head == span).map(|&[_, colon]| bar_for(sources, colon))
        }
        Problem::Undefined { similar } => return definitions(sources, span, similar.map(spelled)),
        Problem::MisspeltDirective { meant } => {
            Some(Fix { title: titles::correct(meant), edits: vec![TextEdit::replace(span, meant)] })
        }
        Problem::ColonForBar { .. } => Some(bar_for(sources, span)),
        // After an action or a literal, a colon that was meant as a bar starts no rule.
        Problem::Syntax(Flaw::BarePunctuation) if sources.text(span) == ":" && starts_line(sources, span) => {
            Some(bar_for(sources, span))
        }
        Problem::Value(ref problem) => return super::values::fixes(analysis.model(), span, problem),
        Problem::Syntax(Flaw::BarePunctuation | Flaw::StrayComma) => Some(Fix {
            title: titles::quote(&punctuation::literal_for(sources, span)),
            edits: vec![punctuation::quote(sources, span)],
        }),
        Problem::Misread(Misreading::Rules { .. }) => None,
        Problem::Misread(misreading) => return for_brackets(sources, span, misreading),
        Problem::RedundantGroup => Some(Fix {
            title: titles::quote_parentheses(punctuation::has_references_after(sources, span)),
            edits: punctuation::quote_parentheses(sources, span),
        }),
        Problem::Unreachable(name, _) | Problem::BarrenRule(name, _) | Problem::DeclaredWithoutRules(name)
            if is_private(name) =>
        {
            remove::remove_rule(analysis, name).filter(|it| keeps_start(&it.edits)).map(|removal| Fix {
                title: titles::remove_rule(spelled(name), removal.other_rules, removal.alternatives),
                edits: removal.edits,
            })
        }
        Problem::DeadAlternative { .. } | Problem::Duplicate { .. } => remove::remove_alternative(analysis, span)
            .filter(|edits| keeps_start(edits))
            .map(|edits| Fix { title: titles::REMOVE_ALTERNATIVE.to_owned(), edits }),
        Problem::UnusedToken(name) if is_private(name) => {
            remove::remove_token(analysis, name).map(|edits| Fix { title: titles::remove_token(spelled(name)), edits })
        }
        Problem::Declaration(ref fault) => return super::declarations::for_fault(analysis.model(), span, fault),
        Problem::UnknownMethod => super::declarations::choose_method(sources, span),
        Problem::ExpectMismatch { kind, .. } => expectations::met(analysis, span, kind),
        Problem::ExpectRrWithoutGlr => expectations::removed(analysis, span),
        _ => None,
    };
    fix.into_iter().collect()
}

/// Whether the fixes of a problem rest on a guess, or have effects outside the grammar.
pub fn needs_judgement(problem: &Problem) -> bool {
    problem.code() == Code::MissingType
        || matches!(problem, Problem::Declaration(DeclarationFault::Deprecated { renames_types: true, .. }))
}

fn bar_for(sources: &Sources, colon: Span) -> Fix {
    let bar = sources.printer(colon.file).bar();
    Fix { title: titles::correct(bar), edits: vec![TextEdit::replace(colon, bar)] }
}

fn for_brackets(sources: &Sources, span: Span, misreading: Misreading) -> Vec<Fix> {
    let sugar =
        ebnf::as_sugar(sources, span).map(|edit| Fix { title: titles::as_sugar(&edit.text), edits: vec![edit] });
    let quoted = matches!(misreading, Misreading::Brackets).then(|| Fix {
        title: titles::QUOTE_BRACKETS.to_owned(),
        edits: punctuation::quote_parentheses(sources, span),
    });
    sugar.into_iter().chain(quoted).collect()
}

fn starts_line(sources: &Sources, span: Span) -> bool {
    line_before(sources, span.file, span.range.start()).trim().is_empty()
}

/// For the undefined name at `span`. By custom, only rules have small letters.
fn definitions(sources: &Sources, span: Span, meant: Option<&str>) -> Vec<Fix> {
    let name = sources.text(span);
    let correction =
        meant.map(|meant| Fix { title: titles::correct(meant), edits: vec![TextEdit::replace(span, meant)] });
    let token = declarations::declare_token(sources, span)
        .map(|edit| Fix { title: titles::declare_token(name), edits: vec![edit] });
    let rule = declarations::create_rule(sources, span)
        .map(|edit| Fix { title: titles::create_rule(name), edits: vec![edit] });
    let fixes = if name.contains(char::is_lowercase) { [correction, rule, token] } else { [correction, token, rule] };
    fixes.into_iter().flatten().collect()
}

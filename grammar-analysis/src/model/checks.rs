//! Faults that show in the text of one file or one alternative.

use grammar_syntax::ast::{Alternative, Part, PartKind};
use grammar_syntax::{Directive, TextRange};

use super::actions::each_action;
use crate::wording::shortened;
use crate::{Code, Diagnostic, FileId, Placed, Severity, Sources, Span};

pub(super) fn syntax_errors(sources: &Sources) -> Vec<Diagnostic> {
    let mut problems = Vec::new();
    for (file, source) in sources.files() {
        for error in source.tree().errors() {
            let span = Span { file, range: error.range };
            let code = if error.flaw.is_limit() { Code::Limit } else { Code::Syntax };
            let problem = Diagnostic::new(code, span, error.flaw.message(sources.text(span)));
            problems.push(if error.flaw.is_warning() { problem.with_severity(Severity::Warning) } else { problem });
        }
    }
    for include in sources.includes() {
        if let Err(reason) = &include.outcome {
            let message = format!("cannot include {}: {reason}", sources.text(include.span));
            problems.push(Diagnostic::new(Code::Include, include.span, message));
        }
    }
    for &span in sources.include_cycles() {
        let message = format!("including {} leads back to this file, in a cycle", sources.text(span));
        problems.push(Diagnostic::new(Code::Include, span, message));
    }
    if problems.iter().all(|problem| problem.severity != Severity::Error)
        && sources.items().all(|at| at.item.rule().is_none())
    {
        let start = Span { file: FileId::ROOT, range: TextRange::default() };
        problems.push(Diagnostic::new(
            Code::Syntax,
            start,
            "there are no rules here; a rule is written `name : symbols ;`",
        ));
    }
    problems
}

pub(super) fn check_rules(sources: &Sources, problems: &mut Vec<Diagnostic>) {
    for at in sources.items() {
        let Some(rule) = at.item.rule() else { continue };
        for alternative in rule.alternatives.iter().filter(|alternative| alternative.broken_at.is_none()) {
            check_parts(at, alternative, true, problems);
            each_action(at.item, rule, alternative, &mut |action| {
                for reference in action.references {
                    if let Err(message) = action.resolve(reference) {
                        problems.push(Diagnostic::new(Code::BadReference, at.span(reference.range), message));
                    }
                }
            });
        }
    }
}

fn check_parts(at: Placed<'_>, alternative: &Alternative, is_whole: bool, problems: &mut Vec<Diagnostic>) {
    let mut has_prec = false;
    for part in &alternative.parts {
        let mut invalid =
            |message: &str| problems.push(Diagnostic::new(Code::InvalidDeclaration, at.span(part.range), message));
        match part.kind {
            PartKind::Annotation(Directive::Prec, _) if std::mem::replace(&mut has_prec, true) => {
                invalid("an alternative can have only one `%prec`");
            }
            PartKind::Empty
                if alternative
                    .values()
                    .nth(usize::from(is_whole && alternative.final_action().is_some()))
                    .is_some() =>
            {
                invalid("this alternative is marked as empty, and is not");
            }
            PartKind::Group { .. } if is_redundant(part) => {
                let text = shortened(at.text(part.range), 40);
                let message = format!("the parentheses in `{text}` group nothing; if they are tokens, quote them");
                problems.push(Diagnostic::new(Code::RedundantGroup, at.span(part.range), message));
            }
            _ => {}
        }
        part.children().iter().for_each(|child| check_parts(at, child, false, problems));
    }
}

fn is_redundant(group: &Part) -> bool {
    !group.optional && !group.repeated && group.label.is_none() && group.children().len() == 1
}

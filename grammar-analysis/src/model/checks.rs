//! Faults that show in the text of one file or one alternative.

use grammar_syntax::ast::{Alternative, Part, PartKind, Reference};
use grammar_syntax::{Directive, DirectiveInfo, Flaw};

use super::actions::{each_action, may_have_references};
use super::generator::Generator;
use super::nearest::nearest;
use crate::problem::{Finding, Problem};
use crate::{Placed, Sources, Span};

/// Each unknown directive is compared with every known one, so only so many errors get a suggestion.
const MAX_SUGGESTIONS: usize = 200;

fn meant_directive(sources: &Sources, span: Span) -> Option<&'static str> {
    let at = sources.item_at(span.file, span.range.start())?;
    let allows = |info: &DirectiveInfo, is_in_rule| {
        (at.notation.conventions.allows)(info.placement, at.item.section(), is_in_rule)
    };
    // A rule needs no `;`, so what seems to be in one may be meant to follow it.
    let known = sources.file(span.file).tree().reader().directives();
    // Racc's keywords are plain words, and stand wherever they are unknown.
    let fitting = known
        .into_iter()
        .filter(|it| !it.name.starts_with('%') || allows(it, at.item.rule().is_some()) || allows(it, false));
    nearest(sources.text(span), fitting.map(|it| it.name))
}

pub(super) fn syntax_errors(sources: &Sources, generator: Generator) -> Vec<Finding> {
    let mut problems = Vec::new();
    for (file, source) in sources.files() {
        for error in source.tree().errors().into_iter().filter(|it| !generator.accepts(it.flaw)) {
            let span = Span { file, range: error.range };
            let wants_suggestion = error.flaw == Flaw::UnknownDirective && problems.len() < MAX_SUGGESTIONS;
            let meant = if wants_suggestion { meant_directive(sources, span) } else { None };
            problems
                .push(meant.map_or(Problem::Syntax(error.flaw), |meant| Problem::MisspeltDirective { meant }).at(span));
        }
    }
    for include in sources.includes() {
        if let Err(reason) = &include.outcome {
            problems.push(Problem::IncludeFailed { reason: reason.clone() }.at(include.span));
        }
    }
    problems.extend(sources.include_cycles().iter().map(|&span| Problem::IncludeCycle.at(span)));
    if !problems.iter().any(Finding::is_error) && sources.items().all(|at| at.item.rule().is_none()) {
        problems.push(Problem::NoRules.at(Span::TOP));
    }
    problems
}

pub(super) fn check_rules(sources: &Sources, problems: &mut Vec<Finding>) {
    for at in sources.items() {
        let Some(rule) = at.item.rule() else { continue };
        for alternative in rule.alternatives.iter().filter(|alternative| alternative.broken_at.is_none()) {
            check_parts(at, alternative, true, problems);
            if !may_have_references(alternative) {
                continue;
            }
            each_action(at.item, rule, alternative, &mut |action| {
                // Lrama lets any location be read.
                let is_checked = |it: &&Reference| !rule.has_lrama_names || at.text(it.range).starts_with('$');
                for reference in action.references.iter().filter(is_checked) {
                    if let Err(fault) = action.resolve(reference) {
                        problems.push(Problem::BadReference(fault).at(at.span(reference.range)));
                    }
                }
            });
        }
    }
}

fn check_parts(at: Placed<'_>, alternative: &Alternative, is_whole: bool, problems: &mut Vec<Finding>) {
    let mut has_prec = false;
    let has_symbols = alternative.values().nth(usize::from(is_whole && alternative.final_action().is_some())).is_some();
    for part in &alternative.parts {
        let problem = match part.kind {
            PartKind::Annotation(Directive::Prec, _) if std::mem::replace(&mut has_prec, true) => {
                Some(Problem::SecondPrec)
            }
            PartKind::Annotation(Directive::As, name) if alternative.name() != Some(name.range) => {
                Some(Problem::SecondName)
            }
            PartKind::Empty if has_symbols => Some(Problem::NotEmpty),
            PartKind::Group { .. } if at.notation.conventions.has_sugar && is_redundant(part) => {
                Some(Problem::RedundantGroup)
            }
            _ => None,
        };
        problems.extend(problem.map(|problem| problem.at(at.span(part.range))));
        part.children().iter().for_each(|child| check_parts(at, child, false, problems));
    }
}

fn is_redundant(group: &Part) -> bool {
    !group.optional && !group.repeated && group.label.is_none() && group.children().len() == 1
}

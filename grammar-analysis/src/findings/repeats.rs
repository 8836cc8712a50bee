//! Alternatives that are written twice, and rules that derive themselves.

use rustc_hash::FxHashSet;

use crate::{Analysis, Code, Diagnostic};

pub(super) fn report(analysis: &Analysis, out: &mut Vec<Diagnostic>) {
    let (model, grammar, repeats) = (analysis.model(), analysis.grammar(), analysis.derived().repeats());
    let mut told = FxHashSet::default();
    for &(later, earlier) in &repeats.duplicates {
        let (span, first, rule) = (model.origin(later), model.origin(earlier), model.mention(grammar.lhs(later)));
        if !told.insert(span) {
            continue;
        }
        out.push(match span == first {
            true => Diagnostic::new(
                Code::DuplicateAlternative,
                span,
                format!("this gives {rule} the same alternative in two ways"),
            ),
            false => Diagnostic::new(Code::DuplicateAlternative, span, format!("{rule} has this alternative already"))
                .with_related(first, "the same alternative"),
        });
    }
    told.clear();
    for &(production, next) in repeats.cycles.iter().filter(|&&(production, _)| told.insert(model.origin(production))) {
        let lhs = grammar.lhs(production);
        let through = if next == lhs { String::new() } else { format!(", through {}", model.mention(next)) };
        let message = format!(
            "{} can derive itself and nothing else{through}, so what it matches has endless parses",
            model.mention(lhs)
        );
        out.push(Diagnostic::new(Code::CyclicRule, model.origin(production), message));
    }
}

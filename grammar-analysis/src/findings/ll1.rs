//! The violations of LL(1), in terms of the rules as written.

use grammar_core::sets::{Violation, violations};
use grammar_core::{Budget, Production, Stop, Token};
use rustc_hash::FxHashSet;

use crate::model::Meaning;
use crate::wording::listed;
use crate::{Analysis, Code, Diagnostic};

const MAX_NAMED: usize = 8;

impl Analysis {
    pub fn is_ll1(&self, budget: &Budget) -> Result<Option<bool>, Stop> {
        budget.within(grammar_core::QUESTION_STEPS, |budget| {
            self.ll1_violations(budget).map(|violations| violations.is_empty())
        })
    }

    pub(crate) fn ll1_violations(&self, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
        let written = Analysis::with_sugar(self.model().shared_sources(), crate::model::Sugar::AsRules, None);
        let found = violations(written.grammar(), written.derived().usefulness(), budget)?;
        let mut told = FxHashSet::default();
        Ok(found
            .iter()
            .map(|it| describe(&written, it))
            .filter(|it| told.insert((it.span, it.message.clone())))
            .collect())
    }
}

fn describe(analysis: &Analysis, violation: &Violation) -> Diagnostic {
    let (model, grammar) = (analysis.model(), analysis.grammar());
    let body = |production: Production| format!("`{}`", model.spell_string(grammar.rhs(production)));
    let rule = |production: Production| model.mention(grammar.lhs(production));
    let names = |tokens: &[Token]| listed(model.spell_tokens(tokens.iter().copied()).into_iter(), MAX_NAMED);
    let is_sugar = |production: Production| matches!(model.meaning(grammar.lhs(production)), Meaning::Helper(_));
    let (production, other, message) = match *violation {
        Violation::LeftRecursion(production, _)
            if is_sugar(production) && grammar.rhs(production).last() == Some(&grammar.lhs(production).into()) =>
        {
            (
                production,
                None,
                format!("{} repeats something that can be empty, or that begins with it", rule(production)),
            )
        }
        Violation::LeftRecursion(production, ref cycle) => {
            let steps: Vec<_> = cycle
                .iter()
                .take(MAX_NAMED)
                .map(|&step| model.spell(step))
                .chain((cycle.len() > MAX_NAMED).then(|| "…".into()))
                .collect();
            (production, None, format!("{} is left-recursive: {}", rule(production), steps.join(" → ")))
        }
        Violation::SameStart { later, earlier, ref tokens } => (
            later,
            Some(earlier),
            format!("in {}, both {} and {} can start with {}", rule(later), body(earlier), body(later), names(tokens)),
        ),
        Violation::BothEmpty { later, earlier } => (
            later,
            Some(earlier),
            format!("in {}, both {} and {} can be empty", rule(later), body(earlier), body(later)),
        ),
        Violation::StartsAndFollows { starting, ref tokens, .. } if is_sugar(starting) => {
            (starting, None, format!("{} can both start {} and follow it", names(tokens), rule(starting)))
        }
        Violation::StartsAndFollows { starting, empty, ref tokens } => {
            let message = format!(
                "{} can start {}, and can follow {} where that is {}",
                names(tokens),
                body(starting),
                rule(starting),
                body(empty)
            );
            (starting, Some(empty), message)
        }
    };
    let diagnostic = Diagnostic::new(Code::Ll1Conflict, model.origin(production), format!("not LL(1): {message}"));
    match other.map(|other| model.origin(other)).filter(|&span| span != diagnostic.span) {
        Some(span) => diagnostic.with_related(span, "the other alternative"),
        None => diagnostic,
    }
}

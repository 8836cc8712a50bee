//! Numbers the symbols of an alternative as its actions count them, and names the symbol after each `$N`.

use grammar_analysis::model::actions::{Referent, each_action};
use grammar_syntax::ast::Target;
use grammar_syntax::{TextRange, TextSize};

use super::{Context, values};

pub(crate) struct Hint {
    pub(crate) offset: TextSize,
    pub(crate) label: String,
    /// Whether it says what the text in front of it is.
    pub(crate) follows: bool,
}

pub(crate) fn hints(context: &Context<'_>, range: TextRange) -> Vec<Hint> {
    let mut hints = Vec::new();
    for at in context.project.sources().items().filter(|at| context.touches(at.span(at.item.content()), range)) {
        let Some(rule) = at.item.rule() else { continue };
        for alternative in &rule.alternatives {
            let values: Vec<_> = alternative.values().collect();
            let seen_by_actions = values.iter().rposition(|part| part.is_action()).unwrap_or(0);
            for (part, number) in values[..seen_by_actions].iter().zip(1usize..) {
                hints.push(Hint {
                    offset: at.item.range(part.range).start(),
                    label: format!("${number}:"),
                    follows: false,
                });
            }
            each_action(at.item, rule, alternative, &mut |action| {
                for reference in action.references.iter().filter(|it| matches!(it.target, Target::Position(_))) {
                    if let Ok(Referent::Part(index)) = action.resolve(reference) {
                        let label = values::label(context, at, action.before[index]);
                        hints.push(Hint { offset: at.item.range(reference.range).end(), label, follows: true });
                    }
                }
            });
        }
    }
    hints.retain(|it| range.contains_inclusive(it.offset));
    hints.sort_by_key(|it| it.offset);
    hints
}

//! The titles of the refactorings that reshape a rule, and the reasons for declining one.

use super::english::counted;
use crate::rewrite::reshaping::Hindrance;
use crate::shortened;

const MAX_QUOTE_LEN: usize = 40;

/// What a refactoring changes although the language stays.
#[derive(Clone, Copy)]
pub(crate) struct SideEffects {
    pub(crate) regroups: bool,
    pub(crate) new_conflicts: usize,
}

pub(crate) fn remove_recursion(rule: &str) -> String {
    format!("Remove left recursion from `{rule}`")
}

pub(crate) fn factor(prefix: &str, rule: &str) -> String {
    format!("Factor the common prefix `{}` out of `{rule}`", shortened(prefix, MAX_QUOTE_LEN))
}

pub(crate) fn with_effects(mut title: String, effects: SideEffects) -> String {
    if effects.regroups {
        title += "; this changes the grouping in trees";
    }
    if effects.new_conflicts > 0 {
        let lead = if effects.regroups { " and" } else { "; this" };
        title += &format!("{lead} adds {}", counted(effects.new_conflicts, "conflict"));
    }
    title
}

pub(crate) fn hindrance(hindrance: &Hindrance) -> String {
    let reason = match hindrance {
        Hindrance::HiddenRecursion => "the recursion passes through sugar, an action or something that can be empty",
        Hindrance::NoBase => "every alternative is recursive, so the rule derives nothing",
        Hindrance::TooLarge => "the rules would grow too large",
        Hindrance::Scattered => "a rule is a template, or is spread over several files",
        Hindrance::BoundAction => "an action reads a location or `$0`, or steers the parser, and cannot move",
        Hindrance::Values => "the values that actions read could not be handed on",
        Hindrance::OwnedValues => "values have destructors, and would be on the stack twice",
        Hindrance::Precedence => {
            "precedence would no longer settle the rule's conflicts; write a rule for each level first"
        }
        Hindrance::Named => "`%as` names an alternative that would be taken apart, so its variant of the tree would go",
        Hindrance::Labels => "the alternatives label the prefix differently; give it the same labels first",
        Hindrance::Start => "another rule would become the start; name the start with `%start` first",
        Hindrance::PinnedSample => "a sample pins a grouping that would change",
        Hindrance::Unchecked => "the result could not be checked",
        Hindrance::Loses(input) => return format!("the parser would reject `{}`", shortened(input, MAX_QUOTE_LEN)),
        Hindrance::Gains(input) => return format!("the parser would accept `{}`", shortened(input, MAX_QUOTE_LEN)),
    };
    reason.to_owned()
}

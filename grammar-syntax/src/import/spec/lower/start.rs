//! Finds the start rule, which no specification marks and many do not put first.

use std::cmp::Reverse;

use crate::import::Refusal;
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{Level, Spec};

/// Each costs a walk over the grammar, so a larger grammar has fewer.
const MAX_CANDIDATES: usize = 500;
const MAX_STEPS: usize = 20_000_000;

/// The first of the rules that end the input, or of all if none does; but one that reaches far more rules beats it.
pub(super) fn choose(spec: &mut Spec) -> Result<usize, Refusal> {
    let mut rules = spec.syntactic();
    if rules.iter().any(|&rule| !spec.rules[rule].seems_lexical) {
        rules.retain(|&rule| !spec.rules[rule].seems_lexical);
    }
    let Some(&first) = rules.first() else {
        if spec.level == Level::Lexer {
            let message = "there are only lexer rules here; convert the parser grammar, which brings them in";
            return Err(Refusal { line: spec.rules[0].line, message: message.to_owned() });
        }
        spec.level = Level::Characters;
        return Ok(0);
    };
    let mut is_used = vec![false; spec.rules.len()];
    for rule in 0..spec.rules.len() {
        spec.used_by(rule).filter(|&used| used != rule).for_each(|used| is_used[used] = true);
    }
    let size: usize = spec.rules.iter().map(|rule| rule.body.walk().count()).sum();
    // A rule that reaches all others is finished last.
    let last = spec.reached(rules.iter().copied()).pop();
    let roots = rules.iter().copied().filter(|&rule| !is_used[rule]).take(MAX_CANDIDATES.min(MAX_STEPS / size));
    let reach = |rule| (rule, spec.reached([rule]).len());
    let mut roots: Vec<(usize, usize)> = roots.chain(last).map(reach).collect();
    let ends_input =
        |rule: usize| spec.rules[rule].body.alternatives().iter().all(|it| it.items().last() == Some(&Expr::End));
    let preferred = if roots.iter().any(|&(rule, _)| ends_input(rule)) {
        roots.retain(|&(rule, _)| ends_input(rule));
        roots.clone()
    } else {
        vec![reach(first)]
    };
    let (widest, most) = roots.iter().copied().min_by_key(|&(_, count)| Reverse(count)).unwrap_or((first, 0));
    // A text that starts with its tokens works upwards.
    let is_bottom_up = first > 0 && is_used[first] && spec.level != Level::Lexer;
    let is_enough = |count: usize| if is_bottom_up { count >= most } else { 2 * count > most };
    let start = preferred.into_iter().find(|&(_, count)| is_enough(count)).map_or(widest, |(rule, _)| rule);
    if start != first {
        let name = &spec.rules[start].name;
        spec.note(start, format!("`{name}` is taken as the start rule; for another, change `%start`"));
    }
    Ok(start)
}

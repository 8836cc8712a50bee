//! Lexical rules that use themselves, which no pattern can.
//!
//! Text between an opener and a closer is a token that nests. A rule that uses itself only at one end is a loop, as
//! `x = a x | b` is `a* b` (Arden's rule). Any other is written out a few levels deep.

use crate::import::spec::expr::{Count, Expr};

const MAX_LEVELS: usize = 4;
const MAX_SIZE: usize = 2000;
/// Splitting copies what stands in front of each group.
const MAX_LOOP_SIZE: usize = 200;
/// Each level nests as deep as the rule does.
const MAX_DEPTH: usize = 50;

/// The opener and the closer, where a rule is text between the two in which it may stand again, as a comment may.
pub(super) fn nested_delimiters<'e>(name: &str, body: &'e Expr) -> Option<(&'e str, &'e str)> {
    let [Expr::Text(open), Expr::Repeat(inside, _), Expr::Text(close)] = body.items() else { return None };
    let is_itself = |it: &Expr| matches!(it, Expr::Name(used) if used == name);
    let nests = open != close && inside.alternatives().len() > 1 && inside.alternatives().iter().any(is_itself);
    nests.then_some((open, close))
}

/// The same texts, if the rule uses itself only at its end, or only at its start.
pub(super) fn as_loop(itself: &Expr, body: &Expr) -> Option<Expr> {
    let at_end =
        |body: &Expr| split(itself, body).map(|[again, done]| Expr::sequence([again.repeated(Count::ANY), done]));
    let is_small = body.walk().count() <= MAX_LOOP_SIZE;
    is_small.then(|| at_end(body).or_else(|| at_end(&mirrored(body.clone())).map(mirrored))).flatten()
}

fn mirrored(expr: Expr) -> Expr {
    expr.map(&mut |expr| if let Expr::Sequence(items) = expr { Expr::sequence(items.into_iter().rev()) } else { expr })
}

/// What stands in front of the rule's use of itself, and what does without one.
fn split(itself: &Expr, expr: &Expr) -> Option<[Expr; 2]> {
    let is_free = |expr: &Expr| expr.walk().all(|it| it != itself);
    match expr {
        _ if expr == itself => Some([Expr::EMPTY, Expr::NOTHING]),
        _ if is_free(expr) => Some([Expr::NOTHING, expr.clone()]),
        Expr::Choice(parts) => {
            let halves: Vec<[Expr; 2]> = parts.iter().map(|part| split(itself, part)).collect::<Option<_>>()?;
            Some([0, 1].map(|half| Expr::choice(halves.iter().map(|it| it[half].clone()))))
        }
        Expr::Sequence(parts) => {
            let (last, start) = parts.split_last().filter(|(_, start)| start.iter().all(is_free))?;
            Some(split(itself, last)?.map(|half| Expr::sequence(start.iter().cloned().chain([half]))))
        }
        Expr::Repeat(part, Count::OPTIONAL) => {
            split(itself, part).map(|[again, done]| [again, done.repeated(Count::OPTIONAL)])
        }
        _ => None,
    }
}

/// The texts in which the rule nests a few levels deep, and the number of those.
pub(super) fn unrolled(itself: &Expr, body: &Expr) -> (Expr, usize) {
    let around = |inner: &Expr| body.clone().map(&mut |expr| if expr == *itself { inner.clone() } else { expr });
    let uses = body.walk().filter(|it| *it == itself).count();
    let (mut whole, mut levels) = (around(&Expr::NOTHING), 1);
    while levels < MAX_LEVELS && uses * whole.walk().count() <= MAX_SIZE && whole.depth() + body.depth() <= MAX_DEPTH {
        (whole, levels) = (around(&whole), levels + 1);
    }
    (whole, levels)
}

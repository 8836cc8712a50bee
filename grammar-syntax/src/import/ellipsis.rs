//! Fills in `a | b | ... | z`.

use super::{Alternatives, Term};

pub(super) fn is_ellipsis(term: &Term) -> bool {
    matches!(term, Term::Literal(text) if text == "..." || text == "…")
}

/// Puts the digits or letters that it leaves out in the place of each ellipsis between two. Says whether it found one.
pub(super) fn fill(alternatives: &mut Alternatives) -> bool {
    let (written, mut is_filled) = (std::mem::take(alternatives), false);
    for (index, terms) in written.iter().enumerate() {
        let is_gap = index > 0 && matches!(&terms[..], [only] if is_ellipsis(only));
        match is_gap.then(|| between(&written[..index], written.get(index + 1)?)).flatten() {
            Some(left_out) => {
                alternatives.extend(left_out);
                is_filled = true;
            }
            None => alternatives.push(terms.clone()),
        }
    }
    is_filled
}

fn between(before: &[Vec<Term>], after: &[Term]) -> Option<Alternatives> {
    let character = |terms: &[Term]| match terms {
        [Term::Literal(text)] => text.parse::<char>().ok(),
        _ => None,
    };
    let before = before.iter().rev().map_while(|terms| character(terms));
    Some(left_out(before, character(after)?)?.map(|it| vec![Term::Literal(it.into())]).collect())
}

/// Whether these are digits, or letters of one case, and in order.
pub(super) fn is_span(first: char, last: char) -> bool {
    first < last && ['0'..='9', 'a'..='z', 'A'..='Z'].iter().any(|run| run.contains(&first) && run.contains(&last))
}

/// What lies between two digits, or two letters of one case. `before` runs backwards from the dots, and sets the step,
/// as in `0 | 2 | ... | 8`. `None` if that is uneven, or misses `last`.
pub(super) fn left_out(mut before: impl Iterator<Item = char>, last: char) -> Option<impl Iterator<Item = char>> {
    let distance = |from: char, to: char| is_span(from, to).then(|| to as usize - from as usize);
    let (first, second, third) = (before.next()?, before.next(), before.next());
    let whole = distance(first, last)?;
    let step = second.and_then(|second| distance(second, first)).filter(|&step| step <= whole).unwrap_or(1);
    let earlier_step = third.zip(second).and_then(|(third, second)| distance(third, second));
    let is_even = step == 1 || (whole % step == 0 && earlier_step.is_none_or(|earlier| earlier == step));
    is_even.then(|| (first..last).step_by(step).skip(1))
}

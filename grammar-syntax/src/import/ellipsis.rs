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
        match is_gap.then(|| between(&written[index - 1], written.get(index + 1)?)).flatten() {
            Some(left_out) => {
                alternatives.extend(left_out);
                is_filled = true;
            }
            None => alternatives.push(terms.clone()),
        }
    }
    is_filled
}

fn between(before: &[Term], after: &[Term]) -> Option<Alternatives> {
    let character = |terms: &[Term]| match terms {
        [Term::Literal(text)] => text.parse::<char>().ok(),
        _ => None,
    };
    Some(left_out(character(before)?, character(after)?)?.map(|it| vec![Term::Literal(it.into())]).collect())
}

/// What lies between two digits, or two letters of one case.
pub(super) fn left_out(first: char, last: char) -> Option<impl Iterator<Item = char>> {
    let is_run = ['0'..='9', 'a'..='z', 'A'..='Z'].iter().any(|run| run.contains(&first) && run.contains(&last));
    (is_run && first < last).then(|| (first..last).skip(1))
}

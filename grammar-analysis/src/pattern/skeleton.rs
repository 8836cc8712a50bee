//! Finds the end of a delimited token. This text is copied into generated scanners, so it may use nothing but `std`.

/// The opener is `BeforeGroup Group AfterGroup`, and the closer `BeforeRepeat \1 AfterRepeat`.
#[derive(Clone, Copy)]
pub(crate) enum Piece {
    Opener,
    BeforeGroup,
    Group,
    AfterGroup,
    BeforeRepeat,
    AfterRepeat,
}

pub(crate) trait Delimiters {
    fn is_nested(&self) -> bool;
    /// Where the matches of `piece` that start at `start` end, the nearest first.
    fn ends(&mut self, piece: Piece, text: &str, start: usize) -> Vec<usize>;
}

/// The end of the token whose opener is `text[start..body]`. `None` if nothing closes it.
pub(crate) fn delimited_end(delimiters: &mut impl Delimiters, text: &str, start: usize, body: usize) -> Option<usize> {
    let group = group_of(delimiters, text, start, body)?;
    let (mut at, mut depth) = (body, 1_usize);
    loop {
        if let Some(end) = closer_end(delimiters, text, at, group) {
            depth -= 1;
            if depth == 0 {
                return Some(end);
            }
            at = end;
        } else if let Some(end) = inner_opener_end(delimiters, text, at, group) {
            depth += 1;
            at = end;
        } else {
            at += text[at..].chars().next()?.len_utf8();
        }
    }
}

/// What the opener's group matched, where each piece takes as much as it can.
fn group_of<'t>(delimiters: &mut impl Delimiters, text: &'t str, start: usize, end: usize) -> Option<&'t str> {
    for from in delimiters.ends(Piece::BeforeGroup, text, start).into_iter().rev().filter(|&from| from <= end) {
        for to in delimiters.ends(Piece::Group, text, from).into_iter().rev().filter(|&to| to <= end) {
            if delimiters.ends(Piece::AfterGroup, text, to).contains(&end) {
                return Some(&text[from..to]);
            }
        }
    }
    None
}

fn closer_end(delimiters: &mut impl Delimiters, text: &str, start: usize, group: &str) -> Option<usize> {
    let repeats = delimiters.ends(Piece::BeforeRepeat, text, start).into_iter().rev();
    repeats
        .filter(|&repeat| text[repeat..].starts_with(group))
        .find_map(|repeat| delimiters.ends(Piece::AfterRepeat, text, repeat + group.len()).pop())
}

/// Only an opener with the same group counts, since no other has this closer.
fn inner_opener_end(delimiters: &mut impl Delimiters, text: &str, start: usize, group: &str) -> Option<usize> {
    if !delimiters.is_nested() {
        return None;
    }
    let end = delimiters.ends(Piece::Opener, text, start).pop()?;
    (group_of(delimiters, text, start, end) == Some(group)).then_some(end)
}

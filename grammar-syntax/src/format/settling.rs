//! Makes any way of formatting idempotent and harmless.
//!
//! A round decides by the white space that it finds, and changes that. So rounds are repeated on the new text until a
//! text comes up again. Nearly always that cycle is one text long. The result is its least text, from which the rounds
//! run through the same cycle; or the input, if there is no cycle in reach. Either formats to itself, whatever a round
//! does.

use crate::{MAX_TEXT_LEN, SyntaxError, TextRange, TextSize, TokenKind, Tree};

/// Keeps the time linear. A text that has not settled by then is left as it is.
const MAX_ROUNDS: usize = 12;

/// `None` if the text is to stay as it is, which it also does if it would be read differently.
pub(super) fn settled(
    tree: &Tree,
    round: impl Fn(&Tree) -> Result<String, SyntaxError>,
) -> Result<Option<Tree>, SyntaxError> {
    let (mut later, mut text) = (Vec::<String>::new(), round(tree)?);
    let mut latest = None;
    while later.len() < MAX_ROUNDS && text.len() <= MAX_TEXT_LEN {
        let texts = std::iter::once(tree.text()).chain(later.iter().map(String::as_str));
        if let Some(least) = texts.skip_while(|&earlier| earlier != text).min() {
            let changed = latest.filter(|_| least != tree.text()).map(|it: Tree| it.reparse(least.to_owned()));
            return Ok(changed.filter(|changed| reading(changed).eq(reading(tree))));
        }
        let Ok(next) = round(latest.insert(tree.reparse(text.clone()))) else { break };
        later.push(std::mem::replace(&mut text, next));
    }
    Ok(None)
}

/// Each token that is not white space, with the number of its item.
fn reading(tree: &Tree) -> impl Iterator<Item = (usize, TokenKind, &str)> {
    tree.items().enumerate().flat_map(|(number, item)| {
        let tokens = item.tokens().iter().filter(|token| token.kind != TokenKind::Whitespace);
        tokens.map(move |token| (number, token.kind, item.text(token.range)))
    })
}

/// What stands in front of each token that is not white space, and after the last.
pub(super) fn spaces(tree: &Tree) -> impl Iterator<Item = TextRange> {
    let tokens = tree.items().flat_map(|item| {
        let tokens = item.tokens().iter().filter(|token| token.kind != TokenKind::Whitespace);
        tokens.map(move |token| item.range(token.range))
    });
    let mut end = TextSize::new(0);
    let with_last = tokens.chain([TextRange::empty(TextSize::of(tree.text()))]);
    with_last.map(move |token| TextRange::new(std::mem::replace(&mut end, token.end()), token.start()))
}

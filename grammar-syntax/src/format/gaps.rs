//! Chooses the white space in front of each token. The author's line breaks are kept where they can be.

use super::{Column, Gap, Layout, Piece, Style, line_ends_in};
use crate::ast::{Declaration, Node, PartKind, Rule};
use crate::{Directive, ItemRef, TextSize, TokenKind, Tree};

/// A longer head would push aligned alternatives too far to the right, and gets a line of its own.
const MAX_ALIGNED_HEAD: usize = 24;

pub(super) fn plan(tree: &Tree, style: Style) -> Vec<Piece<'_>> {
    let (text, mut pieces, mut end) = (tree.text(), Vec::<Piece<'_>>::new(), 0);
    for item in tree.items() {
        let first = pieces.len();
        for token in item.tokens().iter().filter(|token| token.kind != TokenKind::Whitespace) {
            let range = item.range(token.range);
            let space = &text[std::mem::replace(&mut end, range.end().into())..range.start().into()];
            let (kind, start) = (token.kind, range.start());
            pieces.push(Piece { kind, text: &text[range], space, start, gap: Gap::AsWritten, column: None });
        }
        let content = first + pieces[first..].iter().take_while(|piece| piece.kind.is_trivia()).count();
        for index in first..pieces.len().min(content + 1) {
            let opens_file = pieces[..index].last().is_none_or(|before| before.kind == TokenKind::ByteOrderMark);
            pieces[index].gap = leading_gap(&pieces[index], opens_file, index > first);
        }
        match item.node() {
            Node::Rule(rule) => plan_rule(&mut pieces[content..], item, rule, style),
            Node::Declaration(declaration) => plan_declaration(&mut pieces[content..], item, declaration, style),
            _ => {}
        }
    }
    if pieces.last().is_some_and(|last| !matches!(last.kind, TokenKind::Epilogue | TokenKind::ByteOrderMark)) {
        let (start, gap) = (TextSize::of(text), Gap::Lines { count: 1, indent: 0 });
        pieces.push(Piece { kind: TokenKind::End, text: "", space: &text[end..], start, gap, column: None });
    }
    for piece in pieces.iter_mut().filter(|piece| is_page_break(piece)) {
        (piece.gap, piece.column) = (Gap::AsWritten, None);
    }
    pieces
}

/// For the comments in front of an item, and for its first token.
fn leading_gap(piece: &Piece<'_>, opens_file: bool, follows_comment: bool) -> Gap {
    match piece.kind {
        TokenKind::Comment if opens_file && line_ends_in(piece.text) > 0 => Gap::AsWritten,
        _ if opens_file => Gap::Spaces(0),
        TokenKind::Comment => comment_gap(piece, 0),
        TokenKind::Semicolon => kept_break(piece, 0, 0),
        // Only in the first column does every directive start a declaration.
        TokenKind::Name if follows_comment => kept_break(piece, 0, 1),
        _ => new_line(piece, 0),
    }
}

fn new_line(piece: &Piece<'_>, indent: usize) -> Gap {
    Gap::Lines { count: line_ends_in(piece.space).clamp(1, 2), indent }
}

/// A new line where the author has one, else `spaces`.
fn kept_break(piece: &Piece<'_>, indent: usize, spaces: usize) -> Gap {
    match line_ends_in(piece.space) {
        0 => Gap::Spaces(spaces),
        count if line_ends_in(piece.text) > 0 => Gap::LinesWithOldIndent(count.min(2)),
        _ => new_line(piece, indent),
    }
}

fn comment_gap(piece: &Piece<'_>, indent: usize) -> Gap {
    match piece.space {
        "" => Gap::Spaces(1),
        space if line_ends_in(space) == 0 => Gap::AsWritten,
        // Such as `#line`, and text that is commented out.
        _ if piece.old_indent().is_empty() => new_line(piece, 0),
        _ => kept_break(piece, indent, 1),
    }
}

fn plan_declaration(pieces: &mut [Piece<'_>], item: ItemRef<'_>, declaration: &Declaration, style: Style) {
    let indent = if style.layout == Layout::Aligned { pieces[0].text.len() + 1 } else { style.indent };
    for index in 1..pieces.len() {
        let (before, piece) = (pieces[index - 1].kind, &pieces[index]);
        pieces[index].gap = match piece.kind {
            TokenKind::Comment => comment_gap(piece, indent),
            // A blank between `E'` and `,` can be what makes the apostrophe a prime.
            _ if pieces[index - 1].text.ends_with('\'') && before == TokenKind::Name => {
                kept_break(piece, indent, piece.space.len().min(1))
            }
            TokenKind::Semicolon | TokenKind::Comma | TokenKind::Equals => kept_break(piece, indent, 0),
            TokenKind::Code if line_ends_in(piece.text) > 0 => kept_break(piece, indent, 1),
            // The groups of a sample.
            kind if kind == TokenKind::CloseParen || before == TokenKind::OpenParen => kept_break(piece, indent, 0),
            _ => kept_break(piece, indent, usize::from(before != TokenKind::Equals)),
        };
    }
    if declaration.directive != Directive::Token {
        return;
    }
    for entry in &declaration.entries {
        let symbol = pieces.partition_point(|piece| piece.start <= item.range(entry.symbol.range).start());
        if entry.number.or(entry.alias).or(entry.pattern).is_some() && pieces[symbol].kind != TokenKind::Comment {
            pieces[symbol].column = Some(Column::TokenDetail);
        }
    }
}

fn plan_rule(pieces: &mut [Piece<'_>], item: ItemRef<'_>, rule: &Rule, style: Style) {
    let index_of =
        |pieces: &[Piece<'_>], range| pieces.partition_point(|piece| piece.start < item.range(range).start());
    let arrow = index_of(pieces, rule.alternatives[0].lead);
    let mut head_width = pieces[0].text.chars().count();
    for index in 1..arrow {
        let spaces = spaces_between(&pieces[index - 1], &pieces[index]);
        head_width += spaces + pieces[index].text.chars().count();
        pieces[index].gap = if is_beside_comment(pieces, index) { Gap::AsWritten } else { Gap::Spaces(spaces) };
    }

    let is_indented = style.layout == Layout::Indented;
    let is_joined = |index: usize| match index.checked_sub(arrow) {
        _ if is_page_break(&pieces[index]) => false,
        Some(1) if is_inline_comment(&pieces[index]) => !is_indented,
        _ if is_beside_comment(pieces, index) || line_ends_in(pieces[index].text) > 0 => false,
        Some(1) => !is_indented && !matches!(pieces[index].kind, TokenKind::Bar | TokenKind::Semicolon),
        after_arrow => after_arrow.is_none_or(|count| count == 0),
    };
    let is_one_line = (1..pieces.len()).all(|index| line_ends_in(pieces[index].space) == 0 || is_joined(index));
    let hangs = !is_one_line && is_indented;
    let arrow_moves_down =
        !is_one_line && !is_indented && (head_width > MAX_ALIGNED_HEAD || is_beside_comment(pieces, arrow));
    let arrow_column = if arrow_moves_down { style.indent } else { head_width + 1 };
    let body = if hangs { style.indent.max(2) } else { arrow_column + pieces[arrow].text.chars().count() + 1 };
    let bar = body - 2;
    pieces[arrow].gap = match is_beside_comment(pieces, arrow) {
        _ if arrow_moves_down => Gap::Lines { count: 1, indent: arrow_column },
        true => kept_break(&pieces[arrow], bar, 1),
        false => Gap::Spaces(usize::from(pieces[arrow].text != ":" || !is_indented)),
    };
    pieces[arrow].column = (is_one_line && !is_indented).then_some(Column::Arrow);

    let mut depth: usize = 0;
    for index in arrow + 1..pieces.len() {
        let (before, piece) = (&pieces[index - 1], &pieces[index]);
        let is_first = index == arrow + 1;
        let starts_alternative = is_first || (before.kind == TokenKind::Bar && depth == 0);
        let ends_line = || {
            pieces.get(index + 1).is_some_and(|next| {
                (next.kind == TokenKind::Semicolon && !is_one_line)
                    || (!matches!(next.kind, TokenKind::Comment | TokenKind::Bar) && line_ends_in(next.space) > 0)
            })
        };
        let gap = match piece.kind {
            TokenKind::Comment if starts_alternative && is_inline_comment(piece) && !(is_first && hangs) => {
                Gap::Spaces(1)
            }
            TokenKind::Comment => comment_gap(piece, body),
            TokenKind::Semicolon if is_one_line || before.kind == TokenKind::Semicolon => {
                kept_break(piece, bar, usize::from(before.kind != TokenKind::Semicolon))
            }
            TokenKind::Semicolon => new_line(piece, bar),
            TokenKind::Bar if depth == 0 && (ends_line() || (is_first && hangs)) => new_line(piece, bar),
            TokenKind::Bar if depth == 0 => kept_break(piece, bar, 1),
            TokenKind::Code if starts_alternative && line_ends_in(piece.text) > 0 => kept_break(piece, body, 1),
            _ if is_first && hangs => new_line(piece, body),
            _ if starts_alternative => Gap::Spaces(1),
            TokenKind::Code => kept_break(piece, body + 2, spaces_between(before, piece)),
            _ => kept_break(piece, body + 2 * depth.min(1), spaces_between(before, piece)),
        };
        depth =
            depth + usize::from(piece.kind == TokenKind::OpenParen) - usize::from(piece.kind == TokenKind::CloseParen);
        pieces[index].gap = gap;
    }
    if is_one_line {
        return;
    }
    let parts = rule.alternatives.iter().flat_map(|alternative| &alternative.parts);
    for name in parts.filter(|part| matches!(part.kind, PartKind::Annotation(Directive::As, _))) {
        pieces[index_of(pieces, name.range)].column = Some(Column::Name);
    }
    for action in rule.alternatives.iter().filter_map(|alternative| alternative.final_action()) {
        let piece = &mut pieces[index_of(pieces, action.range)];
        piece.column = (line_ends_in(piece.text) == 0).then_some(Column::Action);
    }
}

fn is_page_break(piece: &Piece<'_>) -> bool {
    piece.space.contains('\x0c') && line_ends_in(piece.space) > 0
}

/// Such as `/* empty */`.
fn is_inline_comment(piece: &Piece<'_>) -> bool {
    piece.text.starts_with("/*") && line_ends_in(piece.text) == 0
}

fn is_beside_comment(pieces: &[Piece<'_>], index: usize) -> bool {
    pieces[index - 1].kind == TokenKind::Comment || pieces[index].kind == TokenKind::Comment
}

fn spaces_between(before: &Piece<'_>, piece: &Piece<'_>) -> usize {
    let touches = match (before.kind, piece.kind) {
        (TokenKind::Comment, _) => false,
        // `name(` is a call and `name (` a group, and what follows `E'` decides whether that is a prime.
        (TokenKind::Name, TokenKind::OpenParen) => piece.space.is_empty(),
        (TokenKind::Name, _) if before.text.ends_with('\'') && piece.kind != TokenKind::Bar => piece.space.is_empty(),
        (TokenKind::OpenParen, _) | (TokenKind::Tag, TokenKind::Code) => true,
        (_, kind) => matches!(kind, TokenKind::CloseParen | TokenKind::Comma | TokenKind::Operator | TokenKind::Label),
    };
    usize::from(!touches)
}

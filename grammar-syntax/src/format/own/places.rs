//! Says what each token is to the layout of its rule or declaration.

use super::columns::has_line_end;
use crate::ast::Node;
use crate::format::line_ends_in;
use crate::{TextSize, TokenKind, Tree};

const MIN_TABLE_ROWS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Place {
    Head,
    Arrow,
    /// The start of the first alternative.
    First,
    /// The same, where the arrow starts a line.
    FirstUnderHead,
    Bar,
    AfterBar,
    /// Any later symbol of an alternative.
    Symbol,
    /// `%prec` and the like.
    Annotation,
    /// An action of one line that ends an alternative.
    Action,
    /// An action of one line that symbols follow.
    InnerAction,
    /// An action of one line that no symbol precedes.
    LoneAction,
    /// An action of several lines.
    Block,
    Semicolon,
    /// The directive that starts a declaration.
    Keyword,
    /// The type or symbol right after the directive of a list.
    AfterKeyword,
    Comment,
    Other,
    /// The end of a file that has no second `%%`.
    End,
}

impl Place {
    pub(super) fn is_action(self) -> bool {
        matches!(self, Place::Action | Place::InnerAction | Place::LoneAction | Place::Block)
    }

    pub(super) fn starts_alternative(self) -> bool {
        matches!(self, Place::First | Place::FirstUnderHead | Place::AfterBar)
    }

    /// Whether it is part of the frame of a rule. Authors place the rest by eye more often.
    pub(super) fn is_frame(self) -> bool {
        self.starts_alternative() || matches!(self, Place::Head | Place::Arrow | Place::Bar | Place::Semicolon)
    }
}

/// A token that is not white space, with the white space in front of it.
pub(super) struct Word<'t> {
    pub(super) kind: TokenKind,
    pub(super) text: &'t str,
    pub(super) space: &'t str,
    pub(super) start: TextSize,
    pub(super) item: usize,
    pub(super) place: Place,
    /// Whether it is in a rule that has no line break between its tokens.
    pub(super) is_in_short_rule: bool,
    /// Whether that rule is one of several such, on consecutive lines.
    pub(super) is_in_table: bool,
    /// At `AfterKeyword`, the directive.
    pub(super) keyword: &'t str,
}

impl Word<'_> {
    pub(super) fn starts_line(&self) -> bool {
        has_line_end(self.space) || self.start == TextSize::of(self.space)
    }

    pub(super) fn has_page_break(&self) -> bool {
        self.space.contains(['\x0b', '\x0c'])
    }
}

pub(super) fn words(tree: &Tree) -> Vec<Word<'_>> {
    let (text, mut words, mut end) = (tree.text(), Vec::new(), 0);
    let word = |kind, text, space, start, item| {
        let place = match kind {
            TokenKind::Comment => Place::Comment,
            TokenKind::End => Place::End,
            _ => Place::Other,
        };
        Word { kind, text, space, start, item, place, is_in_short_rule: false, is_in_table: false, keyword: "" }
    };
    for (index, item) in tree.items().enumerate() {
        let first = words.len();
        for token in item.tokens().iter().filter(|token| token.kind != TokenKind::Whitespace) {
            let range = item.range(token.range);
            let space = &text[std::mem::replace(&mut end, range.end().into())..range.start().into()];
            words.push(word(token.kind, &text[range], space, range.start(), index));
        }
        let content = first + words[first..].iter().take_while(|word| word.kind.is_trivia()).count();
        match item.node() {
            Node::Rule(_) => place_rule(&mut words[content..]),
            Node::Declaration(declaration) => place_declaration(&mut words[content..], !declaration.entries.is_empty()),
            _ => {}
        }
    }
    mark_tables(&mut words);
    // A line end after the second `%%` would be an epilogue.
    let has_rules_end = words.iter().filter(|word| word.kind == TokenKind::Divider).count() > 1;
    if !words.is_empty() && !has_rules_end {
        words.push(word(TokenKind::End, "", &text[end..], TextSize::of(text), tree.items().len() - 1));
    }
    words
}

fn mark_tables(words: &mut [Word<'_>]) {
    let continues = |before: &Word<'_>, word: &Word<'_>| {
        let is_remark = |word: &Word<'_>| word.place == Place::Comment && !word.starts_line();
        let is_row = |word: &Word<'_>| word.is_in_short_rule || is_remark(word);
        is_row(before) && is_row(word) && line_ends_in(word.space) < 2
    };
    for run in words.chunk_by_mut(continues) {
        let rows = run.iter().filter(|word| word.place == Place::Head && word.starts_line()).count();
        run.iter_mut().for_each(|word| word.is_in_table = rows >= MIN_TABLE_ROWS);
    }
}

fn place_declaration(words: &mut [Word<'_>], is_list: bool) {
    let keyword = words[0].text;
    words[0].place = Place::Keyword;
    if let Some(next) = words.get_mut(1).filter(|next| is_list && next.kind != TokenKind::Comment) {
        (next.place, next.keyword) = (Place::AfterKeyword, keyword);
    }
}

fn place_rule(words: &mut [Word<'_>]) {
    let is_short = !words[1..].iter().any(Word::starts_line);
    words.iter_mut().for_each(|word| word.is_in_short_rule = is_short);
    words[0].place = Place::Head;
    let Some(arrow) = words.iter().position(|word| word.kind == TokenKind::Arrow) else { return };
    let is_separator = |word: &Word<'_>| matches!(word.kind, TokenKind::Bar | TokenKind::Semicolon);
    let is_filled = is_filled(words);
    let mut follows_bare_semicolon = false;
    for run in words[arrow..].chunk_by_mut(|_, next| !is_separator(next)) {
        let (lead, rest) = (run[0].kind, run.len() - 1);
        match lead {
            TokenKind::Arrow => {
                run[0].place = Place::Arrow;
                place_alternative(&mut run[1..], Place::First);
            }
            TokenKind::Bar => {
                run[0].place = if is_filled && !run[0].starts_line() { Place::Other } else { Place::Bar };
                place_alternative(&mut run[1..], Place::AfterBar);
            }
            _ if follows_bare_semicolon => {}
            _ => run[0].place = Place::Semicolon,
        }
        follows_bare_semicolon = lead == TokenKind::Semicolon && rest == 0;
    }
}

/// Whether a rule fills its lines with alternatives, as lists of keywords do. No file does that by a slip.
fn is_filled(rule: &[Word<'_>]) -> bool {
    let bars = rule.iter().filter(|word| word.kind == TokenKind::Bar);
    let leading = bars.clone().filter(|bar| bar.starts_line()).count();
    leading > 1 && bars.count() > 2 * leading && rule.iter().all(|word| word.kind != TokenKind::Code)
}

fn place_alternative(words: &mut [Word<'_>], start: Place) {
    let is_written = |word: &Word<'_>| word.kind.is_symbol() || word.text == "%empty";
    let last_symbol = words.iter().rposition(is_written);
    let mut has_started = false;
    for index in 0..words.len() {
        let (word, before) = (&words[index], index.checked_sub(1).map(|before| &words[before]));
        let is_long = has_line_end(word.text);
        let place = match word.kind {
            // Such as `/* empty */`, which stands for the alternative.
            TokenKind::Comment if index == 0 && last_symbol.is_none() && word.text.starts_with("/*") && !is_long => {
                start
            }
            TokenKind::Comment => continue,
            // The argument of `%prec`, or the code after `<type>` or `=`.
            _ if before.is_some_and(|it| it.place == Place::Annotation) => continue,
            _ if before.is_some_and(|it| matches!(it.kind, TokenKind::Tag | TokenKind::Equals)) => continue,
            _ if is_written(word) && !has_started => start,
            _ if is_written(word) => Place::Symbol,
            TokenKind::Directive => Place::Annotation,
            TokenKind::Code if is_long => Place::Block,
            TokenKind::Code if !has_started => Place::LoneAction,
            TokenKind::Code if last_symbol.is_some_and(|last| last > index) && !is_only_ranked(&words[index + 1..]) => {
                Place::InnerAction
            }
            TokenKind::Code => Place::Action,
            _ => continue,
        };
        words[index].place = place;
        has_started = true;
    }
}

fn is_only_ranked(rest: &[Word<'_>]) -> bool {
    matches!(rest, [keyword, _] if keyword.kind == TokenKind::Directive)
}

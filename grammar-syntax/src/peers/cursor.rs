//! Walks over the words of one item, and can look any number of them ahead.

use super::words::Word;
use crate::ast::{Declaration, Entry, Node};
use crate::lexer::{Lexer, is_line_end};
use crate::tree::{Item, Section};
use crate::{Dialect, Directive, DirectiveInfo, Flaw, Local, MAX_UNCLOSED, MAX_WORDS, Token, TokenKind};

/// Cuts the word at an offset.
pub(super) type Cut = fn(&mut Lexer<'_>, usize) -> Word;

/// Says whether the cursor stands at a certain thing.
pub(super) type Test = fn(&mut Cursor<'_>) -> bool;

pub(super) struct Cursor<'t> {
    pub(super) lexer: Lexer<'t>,
    pub(super) section: Section,
    cut: Cut,
    /// All that have been cut, taken or not.
    tokens: Vec<Token>,
    /// The places in `tokens` of those that are no trivia.
    words: Vec<usize>,
    /// How many of `words` are taken.
    taken: usize,
    /// How many of `tokens` are white space.
    blanks: usize,
    flaws: Vec<(Local, Flaw)>,
}

/// The item that `read` makes of the start of `text`. It is called only where a word is left, and must take one.
pub(super) fn item(
    text: &str,
    section: Section,
    at_file_start: bool,
    cut: Cut,
    read: fn(&mut Cursor<'_>) -> Node,
) -> Item {
    let lexer = Lexer::new(text, Dialect::Lr, at_file_start);
    let (tokens, words, flaws) = (Vec::new(), Vec::new(), Vec::new());
    let mut cursor = Cursor { lexer, section, cut, tokens, words, taken: 0, blanks: 0, flaws };
    let first = cursor.peek();
    let before = &text.as_bytes()[..first.range.start as usize];
    cursor.lexer.indent = before.iter().rev().take_while(|&&byte| matches!(byte, b' ' | b'\t')).count();
    let node = if first.kind == TokenKind::End { Node::Blank } else { read(&mut cursor) };
    let Cursor { lexer, section: next_section, mut tokens, words, taken, mut flaws, .. } = cursor;
    tokens.truncate(words[..taken].last().map_or(usize::MAX, |last| last + 1));
    flaws.sort_by_key(|(range, _)| range.start);
    Item { node, tokens, flaws, section, next_section, reach: lexer.reach, failed_scans: lexer.failed_scans }
}

impl<'t> Cursor<'t> {
    /// The word after `count` others that are not yet taken.
    pub(super) fn ahead(&mut self, count: usize) -> Token {
        while self.words.len() <= self.taken + count {
            let start = self.tokens.last().map_or(0, |token| token.range.end as usize);
            // The tree reads no further after an item that is cut short here.
            let is_past_limit = self.tokens.len() - self.blanks > MAX_WORDS || self.lexer.failed_scans > MAX_UNCLOSED;
            let (kind, end) = if is_past_limit { (TokenKind::End, start) } else { (self.cut)(&mut self.lexer, start) };
            self.lexer.looked_at(end);
            let token = Token { kind, range: Local::new(start, end) };
            if kind == TokenKind::End {
                return token;
            }
            self.words.extend((!kind.is_trivia()).then_some(self.tokens.len()));
            self.blanks += usize::from(kind == TokenKind::Whitespace);
            self.tokens.push(token);
        }
        self.tokens[self.words[self.taken + count]]
    }

    pub(super) fn peek(&mut self) -> Token {
        self.ahead(0)
    }

    pub(super) fn text(&self, range: Local) -> &'t str {
        range.of(self.lexer.text)
    }

    pub(super) fn text_ahead(&mut self, count: usize) -> &'t str {
        let range = self.ahead(count).range;
        self.text(range)
    }

    pub(super) fn at(&mut self, kind: TokenKind) -> bool {
        self.peek().kind == kind
    }

    /// Whether the next word is the first on its line.
    pub(super) fn starts_line(&mut self) -> bool {
        let (end, start) = (self.last().end as usize, self.peek().range.start as usize);
        let is_first_in_file = self.taken == 0 && self.lexer.at_file_start;
        is_first_in_file || self.lexer.text.as_bytes()[end..start].iter().any(|&byte| is_line_end(byte))
    }

    /// The latest word that was taken.
    pub(super) fn last(&self) -> Local {
        self.words[..self.taken].last().map_or(Local::new(0, 0), |&last| self.tokens[last].range)
    }

    pub(super) fn take(&mut self) -> Token {
        let token = self.peek();
        self.taken += usize::from(token.kind != TokenKind::End);
        token
    }

    /// Takes the next word, which is of another kind here than elsewhere.
    pub(super) fn take_as(&mut self, kind: TokenKind) -> Token {
        let end = self.peek().range.end as usize;
        self.take_until(kind, end)
    }

    /// Takes all from the start of the next word to `end` as one.
    pub(super) fn take_until(&mut self, kind: TokenKind, end: usize) -> Token {
        let next = self.peek();
        if next.kind == TokenKind::End {
            return next;
        }
        let (place, token) =
            (self.words[self.taken], Token { kind, range: Local::new(next.range.start as usize, end) });
        self.blanks -= self.tokens.drain(place..).filter(|token| token.kind == TokenKind::Whitespace).count();
        self.tokens.push(token);
        self.taken += 1;
        self.words.truncate(self.taken);
        self.lexer.looked_at(end);
        token
    }

    pub(super) fn eat(&mut self, kind: TokenKind) -> Option<Token> {
        self.at(kind).then(|| self.take())
    }

    pub(super) fn eat_text(&mut self, text: &str) -> Option<Token> {
        (self.text_ahead(0) == text).then(|| self.take())
    }

    pub(super) fn eat_symbol(&mut self) -> Option<Token> {
        self.peek().kind.is_symbol().then(|| self.take())
    }

    pub(super) fn flaw(&mut self, range: Local, flaw: Flaw) {
        self.flaws.push((range, flaw));
    }

    /// Says what must follow the latest word, unless something unclosed does. Gives the place of the flaw.
    pub(super) fn expected(&mut self, wanted: &'static str) -> Local {
        if self.at(TokenKind::Unclosed) {
            return self.reject(Flaw::Unexpected);
        }
        self.flaw(self.last(), Flaw::Expected(wanted));
        self.last()
    }

    /// Takes a word that has no place here.
    pub(super) fn reject(&mut self, flaw: Flaw) -> Local {
        let token = self.take();
        self.flaws.push(Flaw::of_misplaced(token, self.lexer.text, flaw));
        token.range
    }

    pub(super) fn skip_to(&mut self, stop: Test) {
        while !self.at(TokenKind::End) && !stop(self) {
            self.take();
        }
    }

    pub(super) fn unreadable(&mut self, at_item: Test) -> Node {
        self.reject(Flaw::NotAnItem);
        self.skip_to(at_item);
        Node::Unreadable
    }

    /// `%%`, of which the second takes the rest of the file along.
    pub(super) fn divider(&mut self) -> Node {
        let end = self.take().range.end as usize;
        if std::mem::replace(&mut self.section, Section::Rules) == Section::Rules {
            self.lexer.looked_at(self.lexer.text.len());
            if end < self.lexer.text.len() {
                self.tokens.truncate(self.words[self.taken - 1] + 1);
                self.words.truncate(self.taken);
                self.words.push(self.tokens.len());
                self.tokens.push(Token { kind: TokenKind::Epilogue, range: Local::new(end, self.lexer.text.len()) });
                self.taken += 1;
            }
        }
        Node::Divider
    }

    /// One of the `known` directives. `arguments` reads what follows it, and on failure names what was expected.
    pub(super) fn declaration(
        &mut self,
        known: &'static [DirectiveInfo],
        at_item: Test,
        arguments: fn(&mut Cursor<'_>, &DirectiveInfo, &mut Declaration) -> Result<(), &'static str>,
    ) -> Node {
        let keyword = self.take_as(TokenKind::Directive).range;
        let mut declaration =
            Declaration { directive: Directive::Unknown, keyword, arguments: Vec::new(), entries: Vec::new() };
        match known.iter().find(|info| info.name == self.text(keyword)) {
            None => self.flaw(keyword, Flaw::UnknownDirective),
            Some(info) if info.placement.needs_alternative() => self.flaw(keyword, Flaw::OutsideAlternative),
            Some(info) => {
                declaration.directive = info.directive;
                if self.section == Section::Rules {
                    self.flaw(keyword, Flaw::DeclarationAfterDivider);
                }
                match arguments(self, info, &mut declaration) {
                    Ok(()) => return Node::Declaration(declaration),
                    Err(wanted) => _ = self.expected(wanted),
                }
            }
        }
        self.skip_to(at_item);
        Node::Declaration(declaration)
    }

    /// Takes an argument of one of these kinds.
    pub(super) fn argument(&mut self, declaration: &mut Declaration, kinds: &[TokenKind]) -> Option<()> {
        kinds.contains(&self.peek().kind).then(|| declaration.arguments.push(self.take()))
    }

    /// Takes symbols up to `stop`. `None` if the list is still empty.
    pub(super) fn entries(&mut self, declaration: &mut Declaration, stop: Test) -> Option<()> {
        while self.peek().kind.is_symbol() && !stop(self) {
            declaration.entries.push(Entry::of(self.take()));
        }
        declaration.entries.first().map(|_| ())
    }
}

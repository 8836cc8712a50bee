//! Parses one item: a function of the text from the item's start, the dialect and the section.

mod declaration;
mod lrama;
mod rule;

use crate::ast::Node;
use crate::lexer::{Lexer, Mode, is_line_end, is_space};
use crate::tree::{Item, Reader, Section};
use crate::{Dialect, DirectiveInfo, Flaw, Local, MAX_WORDS, Token, TokenKind, literal};

pub(crate) struct Parser<'t> {
    text: &'t str,
    dialect: Dialect,
    section: Section,
    lexer: Lexer<'t>,
    mode: Mode,
    /// The tokens taken so far, then the trivia in front of `ahead`.
    tokens: Vec<Token>,
    taken: usize,
    /// How many of `tokens` are white space.
    blanks: usize,
    ahead: Option<Token>,
    flaws: Vec<(Local, Flaw)>,
}

/// `text` runs from the start of the item to the end of the file, and is not empty.
pub(crate) fn parse_item(text: &str, dialect: Dialect, section: Section, at_file_start: bool) -> Item {
    let mut parser = Parser {
        text,
        dialect,
        section,
        lexer: Lexer::new(text, dialect, at_file_start),
        mode: Mode::Rule,
        tokens: Vec::with_capacity(16),
        taken: 0,
        blanks: 0,
        ahead: None,
        flaws: Vec::new(),
    };
    let node = parser.item();
    let Parser { mut tokens, taken, mut flaws, lexer, section: next_section, .. } = parser;
    tokens.truncate(taken);
    flaws.sort_by_key(|(range, _)| range.start);
    Item { node, tokens, flaws, section, next_section, reach: lexer.reach, failed_scans: lexer.failed_scans }
}

impl Parser<'_> {
    fn item(&mut self) -> Node {
        let first = self.peek();
        let before = &self.text.as_bytes()[..first.range.start as usize];
        self.lexer.indent = before.iter().rev().take_while(|&&byte| matches!(byte, b' ' | b'\t')).count();
        if let Some(&mark) = self.tokens.first().filter(|token| token.kind == TokenKind::ByteOrderMark) {
            self.flaw_in_yacc(mark.range, Flaw::BisonRefuses("a byte order mark"));
        }
        match first.kind {
            TokenKind::End => {
                self.taken = self.tokens.len();
                Node::Blank
            }
            TokenKind::Semicolon => {
                self.bump();
                Node::Blank
            }
            TokenKind::Divider => self.divider(),
            TokenKind::Prologue => {
                self.bump();
                if self.section != Section::Preamble {
                    let opener = Local { start: first.range.start, end: first.range.start + 2 };
                    self.flaw_in_yacc(opener, Flaw::DeclarationAfterDivider);
                }
                Node::Prologue
            }
            TokenKind::Directive if self.dialect == Dialect::Lrama && first.range.of(self.text) == "%rule" => {
                self.lrama_rule()
            }
            TokenKind::Directive => Node::Declaration(self.declaration()),
            _ if self.at_rule_head() => Node::Rule(self.rule()),
            _ => {
                self.reject(Flaw::NotARule);
                self.skip_to_next_item();
                Node::Unreadable
            }
        }
    }

    fn divider(&mut self) -> Node {
        let end = self.bump().range.end as usize;
        if self.section == Section::Preamble {
            self.section = Section::Rules;
            return Node::Divider;
        }
        if end < self.text.len() {
            self.tokens.push(Token { kind: TokenKind::Epilogue, range: Local::new(end, self.text.len()) });
            self.taken += 1;
        }
        self.lexer.looked_at(self.text.len());
        Node::Divider
    }

    fn directive_at(&self, keyword: Local) -> Option<&'static DirectiveInfo> {
        let spelling = keyword.of(self.text);
        self.dialect
            .directive(spelling)
            .or_else(|| DirectiveInfo::find_in_other_yacc(spelling).filter(|_| self.dialect == Dialect::Yacc))
    }

    fn skip_to_next_item(&mut self) {
        while !self.at_item_start() {
            self.take();
        }
    }

    fn at_item_start(&mut self) -> bool {
        match self.peek().kind {
            TokenKind::End | TokenKind::Divider | TokenKind::Prologue | TokenKind::Directive => true,
            _ => self.at_rule_head(),
        }
    }

    /// A name that an arrow follows, perhaps after parameters, a label or a type.
    fn at_rule_head(&mut self) -> bool {
        let name = self.peek();
        if name.kind != TokenKind::Name {
            return false;
        }
        let mut offset = name.range.end as usize;
        if self.lexer.byte(offset) == b'(' && self.dialect != Dialect::Lrama {
            match self.parameters_end(offset + 1) {
                Some(end) => offset = end,
                None => return false,
            }
        }
        let mut extras = 0;
        loop {
            offset = self.lexer.skip_while(offset, is_space);
            self.lexer.looked_at(offset);
            // Most names are followed by another symbol or an action, which need not be cut to know.
            if !matches!(self.lexer.byte(offset), b':' | b'-' | b'[' | b'<' | b'#' | 0xc2 | 0xe2)
                && !self.at_comment(offset)
            {
                return false;
            }
            let token = self.lexer.token(offset, Mode::Declaration);
            match token.kind {
                TokenKind::Arrow => return true,
                TokenKind::Label | TokenKind::Tag if extras < 2 => extras += 1,
                kind if kind.is_trivia() => {}
                _ => return false,
            }
            offset = token.range.end as usize;
        }
    }

    fn at_comment(&self, offset: usize) -> bool {
        self.lexer.byte(offset) == b'/' && matches!(self.lexer.byte(offset + 1), b'/' | b'*')
    }

    fn parameters_end(&mut self, start: usize) -> Option<usize> {
        let stop = self.lexer.skip_while(start, |byte| !b"(){;|:%\"".contains(&byte));
        self.lexer.looked_at(stop);
        (self.lexer.byte(stop) == b')').then_some(stop + 1)
    }

    fn peek(&mut self) -> Token {
        if let Some(token) = self.ahead {
            return token;
        }
        loop {
            let start = self.tokens.last().map_or(0, |token| token.range.end as usize);
            // The tree refuses an item that is cut short here.
            let token = match self.tokens.len() - self.blanks > MAX_WORDS {
                true => self.cut_short(start),
                false => self.lexer.token(start, self.mode),
            };
            if !token.kind.is_trivia() {
                self.ahead = Some(token);
                return token;
            }
            self.blanks += usize::from(token.kind == TokenKind::Whitespace);
            self.tokens.push(token);
        }
    }

    #[cold]
    fn cut_short(&mut self, end: usize) -> Token {
        self.taken = self.tokens.len();
        Token { kind: TokenKind::End, range: Local::new(end, end) }
    }

    fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        self.ahead = None;
    }

    fn at(&mut self, kind: TokenKind) -> bool {
        self.peek().kind == kind
    }

    /// Takes the next token without judging it.
    fn take(&mut self) -> Token {
        let token = self.peek();
        self.tokens.push(token);
        self.taken = self.tokens.len();
        self.ahead = None;
        token
    }

    /// Takes the next token, and reports what is wrong inside it.
    fn bump(&mut self) -> Token {
        let token = self.take();
        let text = token.range.of(self.text);
        match token.kind {
            TokenKind::Code | TokenKind::Predicate | TokenKind::Prologue => {
                self.flaws.append(&mut self.lexer.code.flaws)
            }
            TokenKind::Name if text.ends_with('\'') => {
                self.flaw_in_yacc(token.range, Flaw::LrOnly("a prime in a name"))
            }
            TokenKind::Name if !text.is_ascii() => self.flaw_in_yacc(token.range, Flaw::WIDE_LETTER),
            TokenKind::SingleQuoted | TokenKind::DoubleQuoted => self.check_literal(token),
            _ => {}
        }
        token
    }

    fn check_literal(&mut self, token: Token) {
        let text = token.range.of(self.text);
        let Some(value) = literal::unquote(text) else { return self.flaw(token.range, Flaw::BadEscape) };
        if token.kind == TokenKind::SingleQuoted {
            match value.chars().count() {
                0 => self.flaw(token.range, Flaw::EmptyLiteral),
                1 if text.is_ascii() => {}
                1 => self.flaw_in_yacc(token.range, Flaw::BisonRefuses("a character literal outside ASCII")),
                _ => self.flaw_in_yacc(token.range, Flaw::LONG_CHARACTER),
            }
        }
    }

    fn eat(&mut self, kind: TokenKind) -> Option<Token> {
        self.at(kind).then(|| self.bump())
    }

    /// Takes a symbol, unless it is the name of the next rule.
    fn eat_symbol(&mut self) -> Option<Token> {
        (self.peek().kind.is_symbol() && !self.at_rule_head()).then(|| self.bump())
    }

    /// Takes a token that has no place here.
    fn reject(&mut self, flaw: Flaw) -> Local {
        let token = self.take();
        self.flaws.push(Flaw::of_misplaced(token, self.text, flaw));
        token.range
    }

    fn last_taken(&self) -> Local {
        self.tokens[self.taken - 1].range
    }

    fn next_starts_line(&mut self) -> bool {
        let start = self.peek().range.start as usize;
        self.text.as_bytes()[self.last_taken().end as usize..start].iter().any(|&byte| is_line_end(byte))
    }

    fn flaw(&mut self, range: Local, flaw: Flaw) {
        self.flaws.push((range, flaw));
    }

    /// Drops the other flaws from the index `first` on. A bad escape never follows from an earlier error.
    fn keep_only_bad_escapes(&mut self, first: usize) {
        let later = self.flaws.split_off(first);
        self.flaws.extend(later.into_iter().filter(|(_, flaw)| *flaw == Flaw::BadEscape));
    }

    fn flaw_in_yacc(&mut self, range: Local, flaw: Flaw) {
        match (self.dialect, flaw) {
            (Dialect::Lr, _) | (Dialect::Lrama, Flaw::BisonRefuses(_)) => {}
            (Dialect::Lrama, Flaw::LrOnly(_)) => self.flaw(range, Flaw::Unexpected),
            _ => self.flaw(range, flaw),
        }
    }
}

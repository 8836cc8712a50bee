//! Parses `%directive arguments`.

use super::Parser;
use crate::ast::{Declaration, Entry};
use crate::directive::Shape;
use crate::lexer::Mode;
use crate::tree::Section;
use crate::{Dialect, Directive, Flaw, Local, Placement, Token, TokenKind};

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Declaration {
        let keyword = self.bump().range;
        self.set_mode(Mode::Declaration);
        let mut declaration =
            Declaration { directive: Directive::Unknown, keyword, arguments: Vec::new(), entries: Vec::new() };
        let info = match self.directive_at(keyword) {
            Some(info) if !info.placement.needs_alternative() && info.shape != Shape::AfterCloser => info,
            known => {
                let flaw = match known {
                    Some(info) if info.shape == Shape::AfterCloser => Flaw::OutsideDelimited,
                    Some(_) => Flaw::OutsideAlternative,
                    None => Flaw::UnknownDirective,
                };
                self.flaw(keyword, flaw);
                self.skip_to_next_item();
                return declaration;
            }
        };
        declaration.directive = info.directive;
        if let Err(wanted) = self.arguments(info.shape, &mut declaration) {
            if self.at(TokenKind::Unclosed) {
                self.reject(Flaw::Unexpected);
            } else {
                self.flaw(keyword, Flaw::Expected(wanted));
            }
            self.skip_to_next_item();
            return declaration;
        }
        let closed = self.eat(TokenKind::Semicolon).is_some();
        match info.placement {
            Placement::LrOnly => self.flaw_in_yacc(keyword, Flaw::LrOnly(info.name)),
            _ if self.section == Section::Preamble => {}
            Placement::Anywhere if closed => {}
            Placement::Anywhere => self.flaw_in_yacc(keyword, Flaw::Expected("its list and a `;`, among the rules")),
            _ => self.flaw_in_yacc(keyword, Flaw::DeclarationAfterDivider),
        }
        declaration
    }

    /// On failure, names what was expected.
    fn arguments(&mut self, shape: Shape, declaration: &mut Declaration) -> Result<(), &'static str> {
        use TokenKind::{Code, DoubleQuoted, Name, Number, Pattern, SingleQuoted};
        const CODE: &str = "code in braces";
        let arguments = &mut declaration.arguments;
        let mut argument = |parser: &mut Self, kinds: &[TokenKind]| {
            (kinds.contains(&parser.peek().kind) && !parser.at_rule_head()).then(|| arguments.push(parser.bump()))
        };
        match shape {
            Shape::Nothing | Shape::Tag | Shape::Symbol | Shape::AfterCloser => {}
            Shape::Name => argument(self, &[Name]).ok_or("a name")?,
            Shape::Number => argument(self, &[Number]).ok_or("a number")?,
            Shape::Text => {
                self.eat(TokenKind::Equals);
                argument(self, &[DoubleQuoted, SingleQuoted]).ok_or("a string")?;
            }
            Shape::OptionalText => argument(self, &[DoubleQuoted]).unwrap_or_default(),
            Shape::PatternOrSymbols => match self.pattern() {
                Some(range) => declaration.arguments.push(Token { kind: Pattern, range }),
                None if self.at(TokenKind::Unclosed) => return Err("a /pattern/"),
                None => self.some_symbols(declaration).ok_or("a /pattern/ or tokens")?,
            },
            Shape::NamedPattern => {
                argument(self, &[Name]).and_then(|()| argument(self, &[Pattern])).ok_or("a name and a /pattern/")?
            }
            Shape::NamedSymbols => {
                argument(self, &[Name]).and_then(|()| self.some_symbols(declaration)).ok_or("a mode and tokens")?
            }
            Shape::OptionalSymbols => _ = self.symbol_list(declaration),
            Shape::Code => argument(self, &[Code]).ok_or(CODE)?,
            Shape::Codes => {
                argument(self, &[Code]).ok_or(CODE)?;
                while argument(self, &[Code]).is_some() {}
            }
            Shape::NamedCode => {
                argument(self, &[Name]);
                argument(self, &[Code]).ok_or(CODE)?;
            }
            Shape::Variable => {
                argument(self, &[Name, DoubleQuoted]).ok_or("the name of a variable")?;
                // Bison takes no bare number, and only the depths of recovery need one.
                let is_depth = self.dialect == Dialect::Lr && self.last_taken().of(self.text).starts_with("recovery.");
                argument(
                    self,
                    if is_depth { &[Name, DoubleQuoted, Code, Number] } else { &[Name, DoubleQuoted, Code] },
                );
            }
            Shape::Sample => {
                argument(self, &[Name]);
                self.sample(declaration)?;
            }
            Shape::Message => {
                const MESSAGE: &str = "tokens, a `:` and a message";
                while self.peek().kind.is_symbol() {
                    self.bump();
                }
                self.eat(TokenKind::Arrow).ok_or(MESSAGE)?;
                argument(self, &[DoubleQuoted]).ok_or(MESSAGE)?;
            }
            Shape::CodeAndSymbols => {
                argument(self, &[Code]).ok_or(CODE)?;
                if !self.symbol_list(declaration) && declaration.entries.is_empty() {
                    return Err("code, and then symbols or types");
                }
            }
            Shape::Symbols => self.some_symbols(declaration).ok_or("at least one symbol")?,
        }
        Ok(())
    }

    /// Strings, with parentheses around some. Two strings in a row would look like two samples, and end it.
    fn sample(&mut self, declaration: &mut Declaration) -> Result<(), &'static str> {
        use TokenKind::{CloseParen, DoubleQuoted, OpenParen, SingleQuoted};
        let (mut depth, mut last) = (0usize, None::<TokenKind>);
        loop {
            let next = self.peek();
            match next.kind {
                DoubleQuoted | SingleQuoted if !last.is_some_and(TokenKind::is_literal) => {}
                OpenParen => depth += 1,
                CloseParen if depth > 0 && last != Some(OpenParen) => depth -= 1,
                _ if matches!(last, None | Some(OpenParen)) => return Err("a sample in quotes"),
                DoubleQuoted | SingleQuoted if depth > 0 => return Err("a sample with no two strings in a row"),
                _ if depth > 0 => return Err("a sample in which each `(` has its `)`"),
                _ => break,
            }
            last = Some(next.kind);
            declaration.arguments.push(self.bump());
        }
        let group = declaration.arguments.iter().find(|it| it.kind == OpenParen);
        if let Some(group) = group.filter(|_| declaration.directive == Directive::Reject) {
            self.flaw(group.range, Flaw::GroupInRejected);
        }
        Ok(())
    }

    /// `None` if the list is empty, and no error has said why.
    fn some_symbols(&mut self, declaration: &mut Declaration) -> Option<()> {
        let flaws = self.flaws.len();
        self.symbol_list(declaration);
        (!declaration.entries.is_empty() || self.flaws.len() > flaws).then_some(())
    }

    /// `/pattern/`, or `/opener/ ... /closer/` with or without `%nested`.
    fn pattern(&mut self) -> Option<Local> {
        let first = self.eat(TokenKind::Pattern)?.range;
        if !matches!(self.peek().range.of(self.text), "..." | "…") {
            return Some(first);
        }
        let dots = self.bump().range;
        if self.eat(TokenKind::Pattern).is_none() {
            self.flaw(dots, Flaw::Expected("the closer's /pattern/"));
            return Some(first);
        }
        if self.peek().range.of(self.text) == "%nested" {
            self.bump();
        }
        Some(first.through(self.last_taken()))
    }

    /// Says whether the list holds a tag.
    fn symbol_list(&mut self, declaration: &mut Declaration) -> bool {
        let mut tag = None;
        while !self.at_item_start() {
            match self.peek().kind {
                TokenKind::Semicolon => break,
                TokenKind::Comma => _ = self.bump(),
                TokenKind::Tag => tag = Some(self.bump().range),
                kind if kind.is_symbol() => {
                    let symbol = self.bump();
                    declaration.entries.push(self.entry(declaration.directive, symbol, tag));
                }
                TokenKind::OpenParen => self.reject_parenthesised(),
                TokenKind::Arrow | TokenKind::Bar | TokenKind::Code => {
                    // Most likely a rule that has lost its head. Its symbols are no part of this list.
                    self.reject(Flaw::Unexpected);
                    self.skip_to_next_item();
                }
                _ => _ = self.reject(Flaw::Unexpected),
            }
        }
        tag.is_some()
    }

    fn entry(&mut self, directive: Directive, symbol: Token, tag: Option<Local>) -> Entry {
        use Directive::{Left, Nonassoc, Precedence, Right};
        let mut entry = Entry { tag, ..Entry::of(symbol) };
        if symbol.kind == TokenKind::DoubleQuoted {
            if directive == Directive::Token {
                self.flaw_in_yacc(symbol.range, Flaw::NAMELESS_STRING);
            }
            return entry;
        }
        if matches!(directive, Directive::Token | Left | Right | Nonassoc | Precedence) {
            entry.number = self.eat(TokenKind::Number).map(|number| number.range);
        }
        if directive == Directive::Token {
            if self.dialect == Dialect::Lrama {
                self.skip_ruby_token();
            }
            entry.alias = match self.peek().kind {
                TokenKind::DoubleQuoted => Some(self.bump().range),
                TokenKind::Translated => {
                    let whole = self.bump().range;
                    Some(Local { start: whole.start + 2, end: whole.end - 1 })
                }
                _ => None,
            };
            entry.pattern = self.pattern();
            if let Some(pattern) = entry.pattern {
                self.flaw_in_yacc(pattern, Flaw::LrOnly("a token's pattern"));
            }
        }
        entry
    }

    /// One error for all of `( … )` on a line.
    fn reject_parenthesised(&mut self) {
        self.reject(Flaw::Unexpected);
        while !self.at_item_start() && !self.next_starts_line() && self.take().kind != TokenKind::CloseParen {}
    }
}

//! Parses `name : alternative | alternative ;`.

use super::Parser;
use crate::ast::{Alternative, Part, PartKind, Rule};
use crate::directive::Shape;
use crate::lexer::Mode;
use crate::tree::Section;
use crate::{Dialect, Directive, Flaw, Local, MAX_NESTING, Placement, TokenKind};

/// What encloses an alternative, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    Rule,
    Group,
    Call,
}

/// A piece of an alternative that could not be read. Its error has been reported.
struct Broken(Local);

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Rule {
        let name = self.bump().range;
        if self.section == Section::Preamble {
            self.flaw_in_yacc(name, Flaw::RuleBeforeDivider);
        }
        let mut rule = Rule::named(name);
        let arrow = self.rest_of_head(&mut rule);
        self.with_alternatives(rule, arrow)
    }

    pub(super) fn with_alternatives(&mut self, mut rule: Rule, mut lead: Local) -> Rule {
        loop {
            rule.alternatives.push(self.alternative(lead, Enclosure::Rule, 0));
            while self.eat(TokenKind::Semicolon).is_some() {}
            match self.eat(TokenKind::Bar) {
                Some(bar) => lead = bar.range,
                None => break,
            }
        }
        let has_annotations = self.tokens.iter().any(|token| token.kind == TokenKind::Directive);
        Rule { has_annotations, has_lrama_names: self.dialect == Dialect::Lrama, ..rule }
    }

    /// Returns the arrow.
    fn rest_of_head(&mut self, rule: &mut Rule) -> Local {
        if self.at(TokenKind::OpenParen) {
            rule.parameters = self.parameters();
        }
        self.set_mode(Mode::Declaration);
        while !self.at(TokenKind::Arrow) && !self.at(TokenKind::End) {
            match self.peek().kind {
                TokenKind::Label if rule.label.is_none() => rule.label = self.label(),
                TokenKind::Tag => _ = self.reject(Flaw::TypedRuleHead),
                _ => _ = self.reject(Flaw::Unexpected),
            }
        }
        let arrow = self.eat(TokenKind::Arrow).map_or(rule.name, |arrow| arrow.range);
        if arrow.of(self.text) != ":" {
            self.flaw_in_yacc(arrow, Flaw::LrOnly("an arrow other than `:`"));
        }
        self.set_mode(Mode::Rule);
        arrow
    }

    pub(super) fn parameters(&mut self) -> Vec<Local> {
        let open = self.bump().range;
        let (mut names, mut well_formed, mut wants_name) = (Vec::new(), true, true);
        while !matches!(self.peek().kind, TokenKind::CloseParen | TokenKind::Arrow | TokenKind::End) {
            let token = self.take();
            well_formed &= token.kind == if wants_name { TokenKind::Name } else { TokenKind::Comma };
            wants_name = token.kind != TokenKind::Name;
            names.extend((token.kind == TokenKind::Name).then_some(token.range));
        }
        self.eat(TokenKind::CloseParen);
        if self.dialect == Dialect::Yacc {
            self.flaw(open.through(self.last_taken()), Flaw::LrOnly("a rule with parameters"));
            names.clear();
        } else if !well_formed || wants_name {
            self.flaw(open, Flaw::Expected("the names of parameters, with commas between them"));
        }
        names
    }

    fn label(&mut self) -> Option<Local> {
        let whole = self.eat(TokenKind::Label)?.range;
        let inside = Local { start: whole.start + 1, end: whole.end - 1 }.of(self.text);
        let start = whole.start as usize + 1 + inside.len() - inside.trim_ascii_start().len();
        Some(Local::new(start, start + inside.trim_ascii().len()))
    }

    fn alternative(&mut self, lead: Local, enclosure: Enclosure, depth: usize) -> Alternative {
        let mut alternative = Alternative { lead, range: lead, parts: Vec::new(), broken_at: None };
        let first = self.peek().range;
        while !self.at_alternative_end(enclosure) {
            let flaws = self.flaws.len();
            let was_broken = alternative.broken_at.is_some();
            if let Err(Broken(range)) = self.part(&mut alternative.parts, depth) {
                alternative.broken_at.get_or_insert(range);
            }
            // Yacc meant for a preprocessor can hold dozens of odd marks in one alternative.
            if was_broken && self.dialect == Dialect::Yacc {
                self.keep_only_bad_escapes(flaws);
            }
            alternative.range = first.through(self.last_taken());
        }
        alternative
    }

    fn at_alternative_end(&mut self, enclosure: Enclosure) -> bool {
        let token = self.peek();
        match token.kind {
            TokenKind::End | TokenKind::Divider | TokenKind::Prologue | TokenKind::Semicolon | TokenKind::Bar => true,
            TokenKind::CloseParen => enclosure != Enclosure::Rule,
            TokenKind::Comma => enclosure == Enclosure::Call,
            TokenKind::Name => self.at_rule_head(),
            TokenKind::Directive => {
                let in_first_column = self.lexer.starts_line(token.range.start as usize);
                match self.directive_at(token.range).map(|info| info.placement) {
                    Some(placement) if placement.needs_alternative() => false,
                    Some(Placement::PreambleOrAlternative) => in_first_column && self.section == Section::Preamble,
                    Some(_) => true,
                    None => in_first_column,
                }
            }
            _ => false,
        }
    }

    /// Reads at least one token. A part with a flaw inside is kept as well, for navigation.
    fn part(&mut self, parts: &mut Vec<Part>, depth: usize) -> Result<(), Broken> {
        let first = self.peek();
        let mut broken = None;
        let kind = match first.kind {
            TokenKind::Name if self.is_called(first.range) => {
                let name = self.bump().range;
                PartKind::Call { name, arguments: self.enclosed(name, Enclosure::Call, depth, &mut broken)? }
            }
            TokenKind::OpenParen => {
                let alternatives = self.enclosed(first.range, Enclosure::Group, depth, &mut broken)?;
                PartKind::Group { parentheses: first.range.through(self.last_taken()), alternatives }
            }
            kind if kind.is_symbol() => {
                let flaws = self.flaws.len();
                let symbol = self.bump();
                let unreadable = |(_, flaw): &(Local, Flaw)| matches!(flaw, Flaw::BadEscape | Flaw::EmptyLiteral);
                broken = self.flaws[flaws..].iter().any(unreadable).then_some(symbol.range);
                PartKind::Symbol(symbol)
            }
            TokenKind::Code | TokenKind::Predicate | TokenKind::Tag => self.action()?,
            TokenKind::Equals if self.byte_after_space(first.range) == b'{' => {
                self.bump();
                self.flaw_in_yacc(first.range, Flaw::BisonRefuses("`=` before an action"));
                self.action()?
            }
            TokenKind::Epsilon => {
                self.bump();
                self.flaw_in_yacc(first.range, Flaw::LrOnly("`ε`"));
                PartKind::Empty
            }
            TokenKind::Directive => self.annotation()?,
            TokenKind::Comma if self.dialect == Dialect::Yacc => {
                self.reject(Flaw::StrayComma);
                return Ok(());
            }
            _ => return Err(self.stray()),
        };
        let mut part = Part::plain(first.range, kind);
        if part.has_value() {
            self.suffixes(&mut part, &mut broken);
        }
        part.range = first.range.through(self.last_taken());
        // Most alternatives of a very large grammar have one part, and a first push would make room for four.
        parts.reserve_exact(usize::from(parts.is_empty()));
        parts.push(part);
        broken.map_or(Ok(()), |range| Err(Broken(range)))
    }

    fn is_called(&mut self, name: Local) -> bool {
        match self.dialect {
            Dialect::Lrama => self.byte_after_space(name) == b'(',
            _ => self.lexer.byte(name.end as usize) == b'(',
        }
    }

    fn suffixes(&mut self, part: &mut Part, broken: &mut Option<Local>) {
        let is_lrama = self.dialect == Dialect::Lrama;
        while !part.is_action() && self.at(TokenKind::Operator) && (is_lrama || self.next_touches()) {
            let operator = self.bump().range;
            part.optional |= operator.of(self.text) != "+";
            part.repeated |= operator.of(self.text) != "?";
            if self.dialect == Dialect::Yacc && broken.is_none() {
                self.flaw(operator, Flaw::OPERATOR);
                *broken = Some(operator);
            }
        }
        part.label = self.label();
        if is_lrama && part.plain_symbol().is_none() {
            self.eat(TokenKind::Tag);
        }
    }

    /// The alternatives of a group or the arguments of a call, which `first` starts.
    fn enclosed(
        &mut self,
        first: Local,
        enclosure: Enclosure,
        depth: usize,
        broken: &mut Option<Local>,
    ) -> Result<Vec<Alternative>, Broken> {
        let open = self.bump().range;
        if depth == MAX_NESTING {
            self.flaw(open, Flaw::TooDeep);
            self.skip_nested();
            return Err(Broken(open));
        }
        let flaws = self.flaws.len();
        let separator = if enclosure == Enclosure::Call { TokenKind::Comma } else { TokenKind::Bar };
        let mut alternatives = vec![self.alternative(open, enclosure, depth + 1)];
        while let Some(lead) = self.eat(separator) {
            alternatives.push(self.alternative(lead.range, enclosure, depth + 1));
        }
        let closed = self.eat(TokenKind::CloseParen).is_some();
        *broken = alternatives.iter().find_map(|alternative| alternative.broken_at);
        if self.dialect == Dialect::Yacc || (self.dialect, enclosure) == (Dialect::Lrama, Enclosure::Group) {
            self.flaws.truncate(flaws);
            self.flaw_in_yacc(open, Flaw::LrOnly("a parenthesis outside quotes"));
            *broken = Some(first);
        } else if !closed && broken.is_none() {
            self.flaw(open, Flaw::Unclosed("parenthesis", ")"));
            *broken = Some(open);
        }
        Ok(alternatives)
    }

    fn skip_nested(&mut self) {
        let mut depth: usize = 1;
        while depth > 0 && !self.at_item_start() && !self.at(TokenKind::Semicolon) {
            match self.take().kind {
                TokenKind::OpenParen => depth += 1,
                TokenKind::CloseParen => depth -= 1,
                _ => {}
            }
        }
    }

    fn action(&mut self) -> Result<PartKind, Broken> {
        self.eat(TokenKind::Tag);
        if !matches!(self.peek().kind, TokenKind::Code | TokenKind::Predicate) {
            return Err(Broken(self.reject(Flaw::Unexpected)));
        }
        let code = self.bump().range;
        let references = std::mem::take(&mut self.lexer.code.references);
        Ok(PartKind::Action { code, references, has_strays: !self.lexer.code.strays.is_empty() })
    }

    fn annotation(&mut self) -> Result<PartKind, Broken> {
        let token = self.bump();
        let keyword = token.range;
        let Some(info) = self.directive_at(keyword) else {
            self.flaw(keyword, Flaw::UnknownDirective);
            return Err(Broken(keyword));
        };
        if info.placement == Placement::LrOnlyAlternative {
            self.flaw_in_yacc(keyword, Flaw::LrOnly(info.name));
        }
        let (argument, wanted) = match info.shape {
            _ if info.directive == Directive::Empty => return Ok(PartKind::Empty),
            Shape::Nothing => return Ok(PartKind::Annotation(info.directive, token)),
            Shape::Symbol => (self.eat_symbol(), "a token"),
            Shape::Name => (if self.at(TokenKind::Name) { self.eat_symbol() } else { None }, "a name"),
            Shape::Tag => {
                self.set_mode(Mode::Declaration);
                let tag = self.eat(TokenKind::Tag);
                self.set_mode(Mode::Rule);
                (tag, "a <function>")
            }
            _ => (self.eat(TokenKind::Number), "a number"),
        };
        argument.map(|argument| PartKind::Annotation(info.directive, argument)).ok_or_else(|| {
            self.flaw(keyword, Flaw::Expected(wanted));
            Broken(keyword)
        })
    }

    /// Marks that touch, such as `<=`, are one error, because they are meant as one token.
    fn stray(&mut self) -> Broken {
        use TokenKind::{Arrow, CloseParen, Comma, Equals, Number, Operator, Stray};
        let first = self.peek();
        let is_quotable = matches!(first.kind, Arrow | CloseParen | Comma | Equals | Number | Operator | Stray);
        let text = first.range.of(self.text);
        if !is_quotable || text.contains(|mark: char| mark.is_control() || mark.is_whitespace()) {
            return Broken(self.reject(Flaw::Unexpected));
        }
        let mut range = self.take().range;
        while matches!(self.peek().kind, Arrow | Equals | Operator | Stray) && self.next_touches() {
            range = range.through(self.take().range);
        }
        self.flaw(range, Flaw::BarePunctuation);
        Broken(range)
    }

    fn next_touches(&mut self) -> bool {
        let next = self.peek().range;
        self.last_taken().touches(next)
    }

    fn byte_after_space(&mut self, range: Local) -> u8 {
        let offset = self.lexer.skip_while(range.end as usize, crate::lexer::is_space);
        self.lexer.looked_at(offset);
        self.lexer.byte(offset)
    }
}

//! What the alternatives of all notations have in common.

use super::cursor::{Cursor, Test};
use crate::ast::{Alternative, Part, PartKind, Reference, Rule, Target};
use crate::{Directive, Flaw, Local, MAX_NESTING, TokenKind};

/// Adds the next part to an alternative at some depth of nesting, taking at least one word.
/// On failure it has reported the flaw, and gives its place.
pub(super) type ReadPart = fn(&mut Cursor<'_>, &mut Vec<Part>, usize) -> Result<(), Local>;

pub(super) fn with_alternatives(rule: Rule, alternatives: Vec<Alternative>) -> Rule {
    let mut has_annotations = false;
    for alternative in &alternatives {
        alternative.walk(&mut |part| has_annotations |= matches!(part.kind, PartKind::Annotation(..)));
    }
    Rule { alternatives, has_annotations, ..rule }
}

impl Cursor<'_> {
    /// The parts after the latest word, up to `at_end`.
    pub(super) fn alternative(&mut self, depth: usize, at_end: Test, read_part: ReadPart) -> Alternative {
        let mut alternative = Alternative { lead: self.last(), range: self.last(), parts: Vec::new(), broken_at: None };
        let first = self.peek().range;
        while !self.at(TokenKind::End) && !at_end(self) {
            if let Err(place) = read_part(self, &mut alternative.parts, depth) {
                alternative.broken_at.get_or_insert(place);
            }
            alternative.range = first.through(self.last());
        }
        alternative
    }

    /// The alternatives in parentheses, with `separator` between them.
    pub(super) fn enclosed(
        &mut self,
        separator: TokenKind,
        depth: usize,
        at_end: Test,
        read_part: ReadPart,
    ) -> Result<Vec<Alternative>, Local> {
        let open = self.take().range;
        if depth == MAX_NESTING {
            self.flaw(open, Flaw::TooDeep);
            self.skip_to(|it| matches!(it.peek().kind, TokenKind::Bar | TokenKind::Code | TokenKind::Semicolon));
            return Err(open);
        }
        let mut alternatives = vec![self.alternative(depth + 1, at_end, read_part)];
        while self.eat(separator).is_some() {
            alternatives.push(self.alternative(depth + 1, at_end, read_part));
        }
        let is_closed = self.eat(TokenKind::CloseParen).is_some();
        match alternatives.iter().find_map(|alternative| alternative.broken_at) {
            Some(place) => Err(place),
            None if is_closed => Ok(alternatives),
            None => {
                self.flaw(open, Flaw::Unclosed("parenthesis", ")"));
                Err(open)
            }
        }
    }

    /// A part that runs from `first` to the latest word.
    pub(super) fn part_from(&self, first: Local, kind: PartKind) -> Part {
        Part::plain(first.through(self.last()), kind)
    }

    /// Takes a mark, and the token after it whose precedence the alternative gets.
    pub(super) fn rank(&mut self, at_item: Test) -> Result<PartKind, Local> {
        self.take();
        let token = if at_item(self) { None } else { self.eat_symbol() };
        token.map(|token| PartKind::Annotation(Directive::Prec, token)).ok_or_else(|| self.expected("a token"))
    }

    /// Takes an action, in whose text the references `$N` stand at `sigils`.
    pub(super) fn action(&mut self, sigils: impl FnOnce(&str) -> Vec<usize>) -> PartKind {
        let code = self.take().range;
        let text = self.text(code);
        let reference = |sigil: usize| {
            let end = sigil + 1 + text[sigil + 1..].bytes().take_while(u8::is_ascii_digit).count();
            let target = Target::Position(text[sigil + 1..end].parse().ok()?);
            Some(Reference { range: code.slice(sigil, end), key: code.slice(sigil + 1, end), target })
        };
        PartKind::Action {
            code,
            references: sigils(text).into_iter().filter_map(reference).collect(),
            has_strays: false,
        }
    }
}

//! What Lrama adds to yacc's forms.

use super::Parser;
use crate::ast::{Node, Rule, RuleKind};
use crate::{Flaw, TokenKind};

impl Parser<'_> {
    /// `%rule [%inline] name[(X, …)] [<tag>] : alternatives`
    pub(super) fn lrama_rule(&mut self) -> Node {
        let keyword = self.bump().range;
        let is_inline = self.peek().range.of(self.text) == "%inline";
        if is_inline {
            self.bump();
        }
        let Some(name) = self.eat(TokenKind::Name) else {
            self.flaw(keyword, Flaw::Expected("the name of a rule"));
            self.skip_to_next_item();
            return Node::Unreadable;
        };
        let mut rule = Rule::named(name.range);
        if is_inline {
            rule.kind = RuleKind::Inline;
        }
        if self.at(TokenKind::OpenParen) {
            rule.parameters = self.parameters();
        } else if !is_inline {
            self.flaw(name.range, Flaw::Expected("parameters, unless the rule is `%inline`"));
        }
        rule.tag = self.eat(TokenKind::Tag).map(|tag| tag.range);
        match self.eat(TokenKind::Arrow) {
            Some(arrow) => Node::Rule(self.with_alternatives(rule, arrow.range)),
            None => {
                self.flaw(name.range.through(self.last_taken()), Flaw::Expected("`:`"));
                self.skip_to_next_item();
                Node::Unreadable
            }
        }
    }

    /// Ruby's build puts a token's number in the place of `RUBY_TOKEN(NAME)` before Lrama reads the file.
    pub(super) fn skip_ruby_token(&mut self) {
        let name = self.peek().range;
        if name.of(self.text) != "RUBY_TOKEN" || self.lexer.byte(name.end as usize) != b'(' {
            return;
        }
        self.bump();
        self.bump();
        if self.eat(TokenKind::Name).and_then(|_| self.eat(TokenKind::CloseParen)).is_none() {
            self.flaw(name, Flaw::Expected("a name in parentheses"));
        }
    }
}

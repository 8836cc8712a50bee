//! How a notation writes each piece that a change can add. `rewrite` decides where the pieces go.

use grammar_core::{Associativity, Method};
use grammar_syntax::literal;

use super::method::method_name;

/// The defaults are yacc's forms, which most notations share.
pub(crate) trait Printer: std::fmt::Debug + Sync {
    /// The token whose text is `value`.
    fn literal(&self, value: &str) -> String {
        literal::quote(value, '"')
    }

    /// `None` where a parser always looks one token ahead.
    fn lookahead(&self, _tokens: usize) -> Option<String> {
        None
    }

    fn method(&self, method: Method) -> String {
        format!("%define lr.type {}", method_name(method))
    }

    fn token_declaration(&self, name: &str) -> Option<String> {
        Some(format!("%token {name}"))
    }

    /// The word that opens a level of precedence.
    fn associativity(&self, associativity: Associativity) -> &'static str {
        match associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unstated => self.unstated_associativity(),
        }
    }

    /// For a level whose tokens never tie.
    fn unstated_associativity(&self) -> &'static str {
        "%precedence"
    }

    /// The words above the tightest level and below the loosest, where levels stand between such.
    fn ladder_ends(&self) -> Option<[&'static str; 2]> {
        None
    }

    fn level(&self, associativity: Associativity, tokens: &[String]) -> String {
        format!("{} {}", self.associativity(associativity), tokens.join(" "))
    }

    /// What gives an alternative the precedence of `token`, after its symbols.
    fn rank(&self, token: &str) -> String {
        format!("%prec {token}")
    }

    /// All that must follow the symbols of an alternative that has no action yet, given its [`Printer::rank`].
    fn ending(&self, rank: Option<String>) -> Option<String> {
        rank
    }

    /// What lets an alternative win its reduce/reduce conflicts, after its symbols. `None` where nothing does.
    fn preference(&self) -> Option<&'static str> {
        None
    }

    fn empty(&self) -> &'static str {
        "%empty"
    }

    /// What stands between two alternatives.
    fn bar(&self) -> &'static str {
        "|"
    }

    /// What stands there instead, where each alternative needs the head again.
    fn repeated_head(&self, _head: &str) -> Option<String> {
        None
    }

    fn comment(&self, text: &str) -> String {
        format!("/* {text} */")
    }

    /// Of a new rule, among rules that state their types or that do not.
    fn head(&self, name: &str, parameters: &[String], _is_typed: bool) -> String {
        self.call(name, parameters)
    }

    /// On one line.
    fn rule(&self, head: &str, alternatives: &[String]) -> String {
        format!("{head} : {} ;", alternatives.join(&format!(" {} ", self.bar())))
    }

    /// `lead` is a line end with the indentation after it.
    fn rule_on_lines(&self, head: &str, alternatives: &[String], lead: &str) -> String {
        format!("{head}{lead}: {}{lead};", alternatives.join(&format!("{lead}{} ", self.bar())))
    }

    /// A template with its parameters or arguments; without any, the plain name.
    fn call(&self, name: &str, arguments: &[String]) -> String {
        if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
    }

    fn group(&self, choices: &[String]) -> String {
        format!("({})", choices.join(&format!(" {} ", self.bar())))
    }
}

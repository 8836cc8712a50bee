//! Lemon, which builds SQLite's parser. Each alternative is a rule of its own.

use grammar_core::{Arbiter, Associativity, Grammar};
use grammar_syntax::Tree;
use grammar_syntax::peers::Lemon;

use super::printer::Printer;
use super::seam::{Conventions, Notation, Tokens, is_plain_name};
use super::yacc::ELSEWHERE;

pub static LEMON: Notation = Notation {
    name: "lemon",
    title: "Lemon",
    extensions: &["lemon"],
    language_ids: &["lemon"],
    read: |text| Tree::parse(text, Lemon),
    is_name: is_plain_name,
    conventions: Conventions {
        tokens: Tokens::Capitalised,
        needs_divider: false,
        arbiter: Arbiter::Lemon,
        default_rank: Grammar::first_ranked_token,
        ..ELSEWHERE
    },
    printer: &LemonPrinter,
};

#[derive(Debug)]
struct LemonPrinter;

impl Printer for LemonPrinter {
    /// A token needs none.
    fn token_declaration(&self, _: &str) -> Option<String> {
        None
    }

    fn unstated_associativity(&self) -> &'static str {
        "%nonassoc"
    }

    fn level(&self, associativity: Associativity, tokens: &[String]) -> String {
        format!("{} {}.", self.associativity(associativity), tokens.join(" "))
    }

    fn rank(&self, token: &str) -> String {
        format!("[{token}]")
    }

    fn ending(&self, rank: Option<String>) -> Option<String> {
        Some(rank.map_or(".".to_owned(), |rank| format!(". {rank}")))
    }

    fn empty(&self) -> &'static str {
        ""
    }

    fn repeated_head(&self, head: &str) -> Option<String> {
        Some(format!("{head} ::="))
    }

    fn rule(&self, head: &str, alternatives: &[String]) -> String {
        self.rule_on_lines(head, alternatives, " ")
    }

    fn rule_on_lines(&self, head: &str, alternatives: &[String], lead: &str) -> String {
        let rules: Vec<String> = alternatives.iter().map(|it| format!("{head} ::= {}", it.trim_start())).collect();
        rules.join(if lead == " " { lead } else { lead.trim_end_matches([' ', '\t']) })
    }
}

//! Happy, Haskell's generator.

use grammar_core::{Arbiter, Token};
use grammar_syntax::Tree;
use grammar_syntax::peers::Happy;

use super::printer::Printer;
use super::seam::{Conventions, Notation, Repeats, Templates, Tokens, is_plain_name};
use super::yacc::ELSEWHERE;

pub static HAPPY: Notation = Notation {
    name: "happy",
    title: "Happy",
    extensions: &[],
    language_ids: &["happy"],
    read: |text| Tree::parse(text, Happy::Plain),
    is_name: is_plain_name,
    conventions: Conventions {
        tokens: Tokens::OnlyDeclared,
        repeats: Repeats::FirstHolds,
        templates: Templates::ByName,
        arbiter: Arbiter::Happy,
        default_rank: |_, symbols| symbols.iter().rev().filter_map(|it| it.token()).find(|&it| it != Token::ERROR),
        ..ELSEWHERE
    },
    printer: &HappyPrinter,
};

pub static LITERATE_HAPPY: Notation = Notation {
    name: "literate-happy",
    extensions: &["ly"],
    language_ids: &["literate-happy", "lhappy"],
    read: |text| Tree::parse(text, Happy::Literate),
    conventions: Conventions { margin_mark: ">", ..HAPPY.conventions },
    ..HAPPY
};

#[derive(Debug)]
struct HappyPrinter;

impl Printer for HappyPrinter {
    /// It would take a pattern, which only the author knows.
    fn token_declaration(&self, _: &str) -> Option<String> {
        None
    }

    fn unstated_associativity(&self) -> &'static str {
        "%nonassoc"
    }

    fn ending(&self, rank: Option<String>) -> Option<String> {
        Some(rank.map_or(String::new(), |rank| rank + " ") + "{ undefined }")
    }

    fn empty(&self) -> &'static str {
        "{- empty -}"
    }

    fn comment(&self, text: &str) -> String {
        format!("{{- {text} -}}")
    }

    fn rule(&self, head: &str, alternatives: &[String]) -> String {
        self.rule_on_lines(head, alternatives, " ")
    }

    fn rule_on_lines(&self, head: &str, alternatives: &[String], lead: &str) -> String {
        format!("{head}{lead}: {}", alternatives.join(&format!("{lead}| ")))
    }
}

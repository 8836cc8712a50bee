//! Racc, Ruby's generator of parsers in Ruby.

use grammar_core::{Arbiter, Associativity};
use grammar_syntax::Tree;
use grammar_syntax::peers::Racc;

use super::library::Term::{Argument, Itself};
use super::library::{Library, Stock};
use super::printer::Printer;
use super::seam::{Conventions, Expects, Notation, Repeats, Tokens, is_plain_name};
use super::yacc::ELSEWHERE;

pub static RACC: Notation = Notation {
    name: "racc",
    title: "Racc",
    extensions: &["ry"],
    language_ids: &["racc"],
    read: |text| Tree::parse(text, Racc),
    is_name: |text| is_plain_name(text.trim_start_matches('_')) && text != "end",
    conventions: Conventions {
        quotes_are_alike: true,
        tokens: Tokens::Ruleless,
        repeats: Repeats::LastHolds,
        library: Some(&LIBRARY),
        expects: Expects::Loosely,
        arbiter: Arbiter::Racc,
        allows: |_, _, _| false,
        ..ELSEWHERE
    },
    printer: &RaccPrinter,
};

static LIBRARY: Library = Library {
    templates: &[
        Stock::new("?", 1, &[&[], &[Argument(0)]]),
        Stock::new("*", 1, &[&[], &[Argument(0), Itself]]),
        Stock::new("+", 1, &[&[Argument(0)], &[Argument(0), Itself]]),
    ],
    operators: ["?", "*", "+"],
};

#[derive(Debug)]
struct RaccPrinter;

impl Printer for RaccPrinter {
    fn token_declaration(&self, name: &str) -> Option<String> {
        Some(format!("token {name}"))
    }

    fn associativity(&self, associativity: Associativity) -> &'static str {
        match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Nonassoc | Associativity::Unstated => "nonassoc",
        }
    }

    fn ladder_ends(&self) -> Option<[&'static str; 2]> {
        Some(["prechigh", "preclow"])
    }

    fn rank(&self, token: &str) -> String {
        format!("={token}")
    }

    fn empty(&self) -> &'static str {
        "/* empty */"
    }
}

//! grmtools, whose `lrpar` builds parsers in Rust.

use grammar_core::{Arbiter, Method};
use grammar_syntax::Tree;
use grammar_syntax::peers::Grmtools;

use super::printer::Printer;
use super::seam::{Conventions, Expects, Notation, Tokens, is_plain_name};
use super::yacc::ELSEWHERE;

pub static GRMTOOLS: Notation = Notation {
    name: "grmtools",
    title: "grmtools",
    extensions: &[],
    language_ids: &["grmtools"],
    read: |text| Tree::parse(text, Grmtools),
    is_name: |text| is_plain_name(text.trim_start_matches('_')),
    conventions: Conventions {
        quotes_are_alike: true,
        tokens: Tokens::LiteralsAsNames,
        predefined: [&[], &[], &[]],
        expects: Expects::Others,
        default_method: Method::Pager,
        arbiter: Arbiter::Grmtools,
        ..ELSEWHERE
    },
    printer: &GrmtoolsPrinter,
};

#[derive(Debug)]
struct GrmtoolsPrinter;

impl Printer for GrmtoolsPrinter {
    fn unstated_associativity(&self) -> &'static str {
        "%nonassoc"
    }

    fn head(&self, name: &str, _: &[String], is_typed: bool) -> String {
        if is_typed { format!("{name} -> ()") } else { name.to_owned() }
    }
}

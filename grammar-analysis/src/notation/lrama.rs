//! Lrama, which builds Ruby's parser: yacc with templates, of which some are built in.

use grammar_core::{Arbiter, Method};
use grammar_syntax::{Dialect, Tree};

use super::library::Term::{Argument, Call, Itself};
use super::library::{Library, Stock};
use super::printer::Printer;
use super::seam::{Conventions, Layout, Notation, Repeats, Templates};
use super::yacc::YACC;

pub static LRAMA: Notation = Notation {
    name: "lrama",
    title: "Lrama",
    extensions: &[],
    language_ids: &["lrama"],
    read: |text| Tree::parse(text, Dialect::Lrama),
    is_name: YACC.is_name,
    conventions: Conventions {
        repeats: Repeats::LastHolds,
        templates: Templates::ByArity,
        library: Some(&LIBRARY),
        layout: Layout::Untouched,
        generates_code: false,
        methods: &[Method::Lalr, Method::Ielr],
        arbiter: Arbiter::Lrama,
        ..YACC.conventions
    },
    printer: &LramaPrinter,
};

pub(super) static LIBRARY: Library = Library {
    templates: &[
        Stock::new("option", 1, &[&[], &[Argument(0)]]),
        Stock { is_inline: true, ..Stock::new("ioption", 1, &[&[], &[Argument(0)]]) },
        Stock::new("preceded", 2, &[&[Argument(0), Argument(1)]]),
        Stock::new("terminated", 2, &[&[Argument(0), Argument(1)]]),
        Stock::new("delimited", 3, &[&[Argument(0), Argument(1), Argument(2)]]),
        Stock::new("list", 1, &[&[], &[Itself, Argument(0)]]),
        Stock::new("nonempty_list", 1, &[&[Argument(0)], &[Itself, Argument(0)]]),
        Stock::new("separated_nonempty_list", 2, &[&[Argument(1)], &[Itself, Argument(0), Argument(1)]]),
        Stock::new(
            "separated_list",
            2,
            &[&[Call("option", &[Call("separated_nonempty_list", &[Argument(0), Argument(1)])])]],
        ),
    ],
    operators: ["option", "list", "nonempty_list"],
};

#[derive(Debug)]
struct LramaPrinter;

impl Printer for LramaPrinter {
    fn literal(&self, value: &str) -> String {
        YACC.printer.literal(value)
    }

    fn head(&self, name: &str, parameters: &[String], _: bool) -> String {
        if parameters.is_empty() { name.to_owned() } else { format!("%rule {}", self.call(name, parameters)) }
    }
}

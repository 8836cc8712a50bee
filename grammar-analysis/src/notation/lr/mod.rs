//! `.lr`, this program's own notation: yacc with sugar, templates, includes and further methods.

mod printer;

use grammar_core::Method;
use grammar_syntax::{Dialect, Tree};

use super::seam::{Conventions, Host, Layout, Notation, Templates};
use super::yacc::YACC;

pub static LR: Notation = Notation {
    name: "lr",
    title: "`.lr`",
    extensions: &["lr"],
    language_ids: &["lr"],
    read: |text| Tree::parse(text, Dialect::Lr),
    is_name: |text| grammar_syntax::is_name(text, Dialect::Lr),
    conventions: Conventions {
        quotes_are_alike: true,
        has_sugar: true,
        templates: Templates::ByName,
        has_includes: true,
        needs_divider: false,
        layout: Layout::Fixed,
        host: Host::Any,
        needs_total_of_conflicts: false,
        generates_code: false,
        methods: &Method::ALL,
        allows: |placement, _, is_in_rule| is_in_rule || !placement.needs_alternative(),
        ..YACC.conventions
    },
    printer: &printer::LrPrinter,
};

//! `.lr`, this program's own notation: yacc with sugar, templates, includes and further methods.

mod printer;
mod reader;

use grammar_core::Method;

use super::seam::{Conventions, Notation, last_token};

pub static LR: Notation = Notation {
    extensions: &["lr"],
    language_ids: &["lr"],
    read: reader::read,
    is_name: reader::is_name,
    foreign: reader::foreign,
    conventions: Conventions {
        quotes_are_alike: true,
        has_sugar: true,
        has_includes: true,
        needs_divider: false,
        generates_code: false,
        keeps_own_style: false,

        needs_total_of_conflicts: false,
        methods: &Method::ALL,
        default_rank: last_token,
        allows: |placement, _, is_in_rule| is_in_rule || !placement.needs_alternative(),
    },
    printer: &printer::LrPrinter,
};

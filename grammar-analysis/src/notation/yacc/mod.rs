//! Yacc, with Bison's additions and by Bison's rules.

mod printer;
mod reader;

use grammar_core::Method;
use grammar_syntax::{Placement, Section};

use super::seam::{Conventions, Notation, last_token};

pub static YACC: Notation = Notation {
    extensions: &["y", "yy", "ypp", "yxx", "y++", "yacc"],
    language_ids: &["yacc", "bison"],
    read: reader::read,
    is_name: reader::is_name,
    foreign: reader::foreign,
    conventions: Conventions {
        quotes_are_alike: false,
        has_sugar: false,
        has_includes: false,
        needs_divider: true,
        generates_code: true,
        keeps_own_style: true,

        needs_total_of_conflicts: true,
        methods: &[Method::Lalr, Method::Ielr, Method::Canonical],
        default_rank: last_token,
        allows,
    },
    printer: &printer::YaccPrinter,
};

fn allows(placement: Placement, section: Section, is_in_rule: bool) -> bool {
    let is_in_preamble = section == Section::Preamble;
    match placement {
        Placement::Alternative => is_in_rule,
        Placement::PreambleOrAlternative => is_in_rule || is_in_preamble,
        Placement::Preamble => is_in_preamble,
        Placement::Anywhere => is_in_preamble || !is_in_rule,
        Placement::LrOnly | Placement::LrOnlyAlternative => false,
    }
}

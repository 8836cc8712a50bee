//! Yacc, with Bison's additions and by Bison's rules.

mod printer;

use grammar_core::{Arbiter, Method};
use grammar_syntax::{Dialect, Placement, Section, Tree};

use super::seam::{Conventions, Expects, Host, Layout, Notation, Repeats, Templates, Tokens, last_token};

pub static YACC: Notation = Notation {
    name: "yacc",
    title: "yacc",
    extensions: &["y", "yy", "ypp", "yxx", "y++", "yacc"],
    language_ids: &["yacc", "bison"],
    read: |text| Tree::parse(text, Dialect::Yacc),
    is_name: |text| grammar_syntax::is_name(text, Dialect::Yacc),
    conventions: Conventions {
        quotes_are_alike: false,
        tokens: Tokens::Literals,
        predefined: [&["YYEOF"], &["error", "YYerror"], &["YYUNDEF"]],
        repeats: Repeats::Refused,
        has_sugar: false,
        templates: Templates::None,
        library: None,
        has_includes: false,
        needs_divider: true,
        layout: Layout::Own,
        margin_mark: "",
        host: Host::C,

        expects: Expects::OthersUnderGlr,
        needs_total_of_conflicts: true,
        generates_code: true,
        methods: &[Method::Lalr, Method::Ielr, Method::Canonical],
        default_method: Method::Lalr,
        arbiter: Arbiter::Bison,
        default_rank: last_token,
        allows,
    },
    printer: &printer::YaccPrinter,
};

/// What the generators for other hosts than Bison's have in common.
pub(super) static ELSEWHERE: Conventions = Conventions {
    predefined: [&[], &["error"], &[]],
    layout: Layout::Untouched,
    host: Host::Opaque,
    generates_code: false,
    methods: &[],
    ..YACC.conventions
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

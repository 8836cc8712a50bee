//! What a flex file is to the rest of the program: text with no grammar in it.

use std::path::Path;

use grammar_syntax::ast::Node;
use grammar_syntax::{Item, Local, Reader, Section, Token, TokenKind, Tree};

use super::seam::{Conventions, Notation};
use super::yacc::YACC;

pub static FLEX: Notation = Notation {
    name: "flex",
    title: "flex",
    extensions: &["l", "ll", "lex", "lpp", "flex"],
    language_ids: &["lex", "flex"],
    read: |text| Tree::parse(text, Whole),
    conventions: Conventions { ..YACC.conventions },
    ..YACC
};

pub fn is_scanner(path: &Path) -> bool {
    path.extension().is_some_and(|it| FLEX.extensions.iter().any(|known| it.eq_ignore_ascii_case(known)))
}

/// An editor's buffer can be a grammar under such a name, if the editor says so and it has no sections.
pub fn is_scanner_buffer(path: &Path, language_id: &str, text: &str) -> bool {
    FLEX.language_ids.contains(&language_id) || (is_scanner(path) && (language_id != "lr" || text.contains("%%")))
}

#[derive(Debug)]
struct Whole;

impl Reader for Whole {
    fn item(&self, text: &str, section: Section, _: bool) -> Item {
        Item {
            node: Node::Blank,
            tokens: vec![Token { kind: TokenKind::Comment, range: Local::new(0, text.len()) }],
            flaws: Vec::new(),
            section,
            next_section: section,
            reach: text.len() + 1,
            failed_scans: 0,
        }
    }
}

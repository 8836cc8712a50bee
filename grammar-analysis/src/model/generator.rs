//! Which yacc a file is written for, as far as its text shows.

use grammar_syntax::ast::Node;
use grammar_syntax::{DirectiveInfo, Flaw, ItemRef, TokenKind};

use crate::{FileId, Sources};

/// Most files for byacc are plain yacc, so only their author can tell.
const BYACC_MARK: &str = "lr-lsp: byacc";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generator {
    Bison,
    Byacc,
    Goyacc,
    /// Nothing shows it. Such a file is held to Bison's rules.
    Unknown,
}

impl Generator {
    pub(crate) fn of(sources: &Sources) -> Generator {
        let file = sources.file(FileId::ROOT);
        if !file.notation().conventions.generates_code {
            return Generator::Unknown;
        }
        if file.tree().items().next().is_some_and(is_marked_for_byacc) {
            return Generator::Byacc;
        }
        let mut found = Generator::Unknown;
        for item in file.tree().items() {
            match item.node() {
                Node::Prologue if opens_go_package(item.text(item.content())) => return Generator::Goyacc,
                Node::Declaration(declaration) if found != Generator::Bison => {
                    let keyword = item.text(declaration.keyword);
                    if DirectiveInfo::find(keyword).is_some_and(|info| !info.is_in_byacc()) {
                        found = Generator::Bison;
                    } else if found == Generator::Unknown && is_only_in_byacc(keyword) {
                        found = Generator::Byacc;
                    }
                }
                Node::Divider if found == Generator::Unknown && item.text(item.content()).starts_with('\\') => {
                    found = Generator::Byacc
                }
                _ => {}
            }
        }
        found
    }

    pub(crate) fn may_be_bison(self) -> bool {
        matches!(self, Generator::Bison | Generator::Unknown)
    }

    /// Whether it reads as meant what Bison does not.
    pub(super) fn accepts(self, flaw: Flaw) -> bool {
        match self {
            Generator::Goyacc => matches!(flaw, Flaw::NAMELESS_STRING | Flaw::WIDE_LETTER | Flaw::BisonRefuses(_)),
            Generator::Byacc => matches!(flaw, Flaw::NAMELESS_STRING | Flaw::LONG_CHARACTER),
            Generator::Bison | Generator::Unknown => false,
        }
    }
}

fn is_marked_for_byacc(first: ItemRef<'_>) -> bool {
    let mut opening = first.tokens().iter().take_while(|token| token.kind.is_trivia());
    opening.any(|token| token.kind == TokenKind::Comment && first.text(token.range).contains(BYACC_MARK))
}

fn is_only_in_byacc(keyword: &str) -> bool {
    DirectiveInfo::find_in_other_yacc(keyword).is_some_and(|info| info.name != "%error")
}

/// Go's code starts with `package name`. Java's has a `;` after that.
fn opens_go_package(prologue: &str) -> bool {
    let mut code = prologue.trim_start_matches("%{").trim_start();
    loop {
        let closer = match code.as_bytes() {
            [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => break,
        };
        code = code[2..].split_once(closer).map_or("", |(_, rest)| rest.trim_start());
    }
    let mut words = code.split_whitespace();
    words.next() == Some("package") && words.next().is_some_and(|name| !name.contains([';', '.']))
}

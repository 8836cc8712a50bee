//! Whole rules and grammars to complete, offered only where one can start.

use grammar_analysis::notation::Host;
use grammar_syntax::ast::Node;
use grammar_syntax::{Section, TextRange, TextSize, TokenKind};

use super::Context;
use super::completion::preceding;

pub(crate) struct Snippet {
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    /// In the protocol's syntax for snippets.
    pub(crate) body: &'static str,
}

const RULES: &[Snippet] = &[
    Snippet { name: "rule", description: "A rule with two alternatives", body: "${1:name}\n\t: $2\n\t| $0\n\t;" },
    Snippet {
        name: "list",
        description: "One or more items, left-recursive",
        body: "${1:items}\n\t: ${2:item}\n\t| $1 $2\n\t;",
    },
    Snippet {
        name: "separated",
        description: "One or more items with a separator between them",
        body: "${1:items}\n\t: ${2:item}\n\t| $1 ${3:','} $2\n\t;",
    },
    Snippet {
        name: "option",
        description: "An item or nothing",
        body: "${1:optional_item}\n\t: %empty\n\t| ${2:item}\n\t;",
    },
];

const GRAMMARS: &[Snippet] = &[Snippet {
    name: "expressions",
    description: "A whole grammar of arithmetic, with precedence",
    body: "%token NUMBER\n%left '+' '-'\n%left '*' '/'\n\n%%\n\n${1:expr}\n\t: $1 '+' $1\n\t| $1 '-' $1\n\t| $1 '*' $1\n\
           \t| $1 '/' $1\n\t| '(' $1 ')'\n\t| NUMBER\n\t;",
}];

/// The snippets for a line that holds nothing but the word being typed, and that word.
pub(crate) fn at(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<&'static Snippet>)> {
    let (file, tree) = (context.file(), context.file().tree());
    let last = offset.checked_sub(1.into()).and_then(|it| tree.token_at(it));
    let typed = match last {
        Some((item, token)) if token.kind == TokenKind::Name => TextRange::new(item.range(token.range).start(), offset),
        Some((_, token)) if token.kind != TokenKind::Whitespace => return None,
        _ => TextRange::empty(offset),
    };
    let line = file.lines().line_range(file.lines().line_of(offset));
    // The snippets are written as yacc is.
    if file.text()[line].trim() != &file.text()[typed] || file.notation().conventions.host == Host::Opaque {
        return None;
    }
    let (owner, before) = preceding(context, typed.start());
    let follows_divider = owner.is_some_and(|it| matches!(it.node(), Node::Divider));
    let can_start = match before.last().map(|it| it.kind) {
        None | Some(TokenKind::Semicolon | TokenKind::Divider | TokenKind::Prologue) => true,
        Some(TokenKind::Arrow | TokenKind::Bar | TokenKind::OpenParen | TokenKind::Comma) => false,
        // No `;` is needed, so only the margin tells a new rule from more of the last one.
        Some(_) => typed.start() == line.start(),
    };
    let is_among_rules = !file.notation().conventions.needs_divider
        || follows_divider
        || owner.is_some_and(|it| it.section() == Section::Rules);
    let rules = if can_start && is_among_rules { RULES } else { &[] };
    let is_all = owner.is_none() && file.text()[offset.into()..].trim().is_empty();
    Some((typed, rules.iter().chain(if is_all { GRAMMARS } else { &[] }).collect()))
}

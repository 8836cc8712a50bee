//! What can be wrong with the text, and how it is worded.

use crate::{Local, MAX_NESTING, MAX_UNCLOSED, Size, TextRange, Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub flaw: Flaw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Names what is open, and what would close it.
    Unclosed(&'static str, &'static str),
    Expected(&'static str),
    /// Punctuation in a rule that is most likely meant as a token.
    BarePunctuation,
    Unexpected,
    NotARule,
    /// The same, where rules and declarations do not look like yacc's.
    NotAnItem,
    UnknownDirective,
    OutsideAlternative,
    OutsideDelimited,
    GroupInRejected,
    BadEscape,
    EmptyLiteral,
    TypedRuleHead,
    /// Something that `.lr` adds, in a yacc file.
    LrOnly(&'static str),
    RuleBeforeDivider,
    DeclarationAfterDivider,
    /// A form that other yaccs take and Bison refuses. It is read as meant.
    BisonRefuses(&'static str),
    StrayComma,
    TooDeep,
    TooManyUnclosed,
    TooLarge,
}

impl Flaw {
    // What Bison refuses, and some other yacc reads as `.lr` does.
    pub const NAMELESS_STRING: Flaw = Flaw::LrOnly("a string in `%token` with no name before it");
    pub const LONG_CHARACTER: Flaw = Flaw::LrOnly("more than one character in single quotes");
    pub const OPERATOR: Flaw = Flaw::LrOnly("an operator after a symbol");
    pub const WIDE_LETTER: Flaw = Flaw::LrOnly("a letter outside ASCII in a name");

    /// The text was read as its author meant it, and the grammar is whole.
    pub fn is_warning(self) -> bool {
        matches!(self, Flaw::BisonRefuses(_) | Flaw::StrayComma)
    }

    pub fn is_limit(self) -> bool {
        matches!(self, Flaw::TooDeep | Flaw::TooManyUnclosed | Flaw::TooLarge)
    }

    /// A habit of the whole file, which is told at its first place only.
    pub(crate) fn is_told_once(self) -> bool {
        self.is_warning() || self == Flaw::RuleBeforeDivider
    }

    /// For a token of the item `text` that has no place there. An unclosed one says more about itself than `flaw` does.
    pub(crate) fn of_misplaced(token: Token, text: &str, flaw: Flaw) -> (Local, Flaw) {
        let (opener, flaw) = match token.range.of(text).as_bytes() {
            _ if token.kind != TokenKind::Unclosed => return (token.range, flaw),
            [b'/', b'*', ..] => (2, Flaw::Unclosed("comment", "*/")),
            [b'/', ..] => (1, Flaw::Unclosed("pattern", "/")),
            [b'"', ..] => (1, Flaw::Unclosed("string", "\"")),
            [b'\'', ..] => (1, Flaw::Unclosed("literal", "'")),
            [b'%', b'{', ..] => (2, Flaw::Unclosed("prologue", "%}")),
            [b'%', b'i' | b'e', ..] => (3, Flaw::Unclosed("condition", "%endif")),
            _ => (1, Flaw::Unclosed("brace", "}")),
        };
        (token.range.slice(0, opener), flaw)
    }

    /// `text` is what the error's range covers.
    pub fn message(self, text: &str) -> String {
        let text = excerpt(text);
        match self {
            Flaw::Unclosed(what, closer) => format!("this {what} is not closed: `{closer}` is missing"),
            Flaw::Expected(what) => format!("`{text}` must be followed by {what}"),
            Flaw::BarePunctuation => format!("`{text}` has no meaning here; if it is a token, quote it"),
            Flaw::Unexpected => format!("`{text}` has no meaning here"),
            Flaw::NotARule => format!("`{text}` starts neither a rule (`name : …`) nor a declaration (`%token …`)"),
            Flaw::NotAnItem => format!("`{text}` starts neither a rule nor a declaration"),
            Flaw::UnknownDirective => format!("`{text}` is not a directive"),
            Flaw::OutsideAlternative => format!("`{text}` belongs inside an alternative of a rule"),
            Flaw::OutsideDelimited => format!("`{text}` belongs after `/opener/ ... /closer/`"),
            Flaw::GroupInRejected => "a sample that is rejected has no tree, so only `%accept` takes groups".to_owned(),
            Flaw::BadEscape => format!("{text} holds an escape that stands for no character"),
            Flaw::EmptyLiteral => "`''` is no token; for an empty alternative, write `%empty`".to_owned(),
            Flaw::TypedRuleHead => format!("a rule's head takes no type; declare it with `%type {text}`"),
            Flaw::OPERATOR => {
                "Bison reads no operator after a symbol; if this is for Lrama, start the file with `// lr-lsp: lrama`"
                    .to_owned()
            }
            Flaw::LONG_CHARACTER => "Bison reads one character in single quotes; if this is for grmtools, \
                                     start the file with `// lr-lsp: grmtools`"
                .to_owned(),
            Flaw::LrOnly(what) => format!("{what} is `.lr` notation, which Bison does not read"),
            Flaw::RuleBeforeDivider => "in a yacc file, `%%` must come before the first rule".to_owned(),
            Flaw::DeclarationAfterDivider => format!("in a yacc file, `{text}` must come before the first `%%`"),
            Flaw::BisonRefuses(what) => format!("Bison refuses {what}; it is read here as it was meant"),
            Flaw::StrayComma => "a comma in a rule is ignored; if it is a token, quote it".to_owned(),
            Flaw::TooDeep => format!("parentheses nest more than {MAX_NESTING} deep; this alternative is left out"),
            Flaw::TooLarge => format!("this file is not read: {}", Size::limit_in_words()),
            Flaw::TooManyUnclosed => {
                format!("more than {MAX_UNCLOSED} braces or comments are not closed; the rest of the file is not read")
            }
        }
    }
}

/// Keeps a message to one short line that is safe to print.
pub fn excerpt(text: &str) -> String {
    let line = text.lines().next().filter(|line| !line.is_empty()).unwrap_or(text);
    let mut shown = crate::visible::escaped(line.chars().take(40));
    if text.chars().nth(line.chars().take(40).count()).is_some() {
        shown.push('…');
    }
    shown
}

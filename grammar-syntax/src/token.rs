//! Tokens, and positions inside one item.

/// A byte range counted from the start of its item, so that an item can move without being rebuilt.
/// [`crate::ItemRef`] turns it into text or a range in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Local {
    pub fn new(start: usize, end: usize) -> Local {
        Local { start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`.
    pub fn through(self, last: Local) -> Local {
        Local { start: self.start, end: last.end }
    }

    /// The bytes from `start` to `end` of this range's own text.
    pub fn slice(self, start: usize, end: usize) -> Local {
        Local::new(self.start as usize + start, self.start as usize + end)
    }

    pub fn is_before(self, other: Local) -> bool {
        self.end <= other.start
    }

    pub fn touches(self, next: Local) -> bool {
        self.end == next.start
    }

    pub(crate) fn of(self, item_text: &str) -> &str {
        &item_text[self.start as usize..self.end as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub range: Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Whitespace,
    ByteOrderMark,
    /// `/* … */`, `// …`, or a `#line` left by a preprocessor.
    Comment,
    /// Text that the generator passes over and that is no comment: what `%ifdef` leaves out, or a literate margin.
    Inactive,
    Name,
    Number,
    /// `'x'`
    SingleQuoted,
    /// `"x"`
    DoubleQuoted,
    /// `_("x")`
    Translated,
    /// `/regex/`
    Pattern,
    /// `<type>`
    Tag,
    /// `[name]`
    Label,
    /// `{ … }`
    Code,
    /// Code that no braces enclose, such as a Rust type.
    BareCode,
    /// `%?{ … }`
    Predicate,
    /// `%{ … %}`
    Prologue,
    Directive,
    /// `%%`
    Divider,
    Epilogue,
    /// `:`, `::=`, `->` or `→`
    Arrow,
    Bar,
    Semicolon,
    Comma,
    Equals,
    OpenParen,
    CloseParen,
    /// `?`, `*` or `+`
    Operator,
    Epsilon,
    /// A brace, quote or comment that nothing closes, up to where reading resumes.
    Unclosed,
    /// Punctuation with no meaning in a grammar.
    Stray,
    /// The end of the text. Never stored in a tree.
    End,
}

impl TokenKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, TokenKind::Whitespace | TokenKind::ByteOrderMark | TokenKind::Comment | TokenKind::Inactive)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, TokenKind::SingleQuoted | TokenKind::DoubleQuoted)
    }

    pub fn is_symbol(self) -> bool {
        self == TokenKind::Name || self.is_literal()
    }
}

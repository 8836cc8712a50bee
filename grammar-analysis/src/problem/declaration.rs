//! What a generator refuses or warns of in declarations. None of it changes the grammar.

use grammar_syntax::Skeleton;

use super::code::{Code, Severity};
use crate::Span;

/// Unless a variant says otherwise, the text that it is about is that of its finding's span.
#[derive(Clone, Debug)]
pub enum DeclarationFault {
    // Variables and the other options.
    Unknown {
        word: Word,
        similar: Option<&'static str>,
        /// Whether Bison gets as far as to look at it.
        is_reached: bool,
    },
    /// `value` is empty where none is written.
    BadValue {
        variable: &'static str,
        words: &'static [&'static str],
        value: Span,
        similar: Option<&'static str>,
    },
    /// `mended` is the value in the form that is wanted.
    WrongForm {
        variable: &'static str,
        wanted: Form,
        mended: Option<String>,
        is_refused: bool,
    },
    BadNamespace,
    /// A variable is set twice, by any of its names and directives.
    Contradicts {
        variable: String,
        earlier: Span,
    },
    /// A second `%language` or `%skeleton`.
    SecondChoice {
        earlier: Span,
    },
    Excludes {
        other: Span,
    },
    ConstructorWithoutVariant,
    UnionNameWithoutUnion,
    BadVersion,
    NewerVersion,
    NamelessParameter,

    // Skeletons.
    Unsupported(Skeleton),
    /// The skeleton that Bison takes by default refuses it, but the command line can choose one of these.
    NeedsSkeleton(Vec<Skeleton>),

    // Spellings.
    Deprecated {
        replacement: String,
        /// Whether the replacement renames the parser's types as well.
        renames_types: bool,
        /// Whether Bison may be the file's generator, so that the replacement can be made.
        is_safe: bool,
    },
    /// A spelling of byacc's. It `is_refused` where the file is for another generator.
    OnlyInByacc {
        replacement: Option<&'static str>,
        is_refused: bool,
    },
    OnlyInGoyacc,
    Misplaced(Misplaced),
    StrayComma,

    // Symbols.
    Repeated {
        earlier: Span,
    },
    SecondAlias {
        earlier: Span,
    },
    AliasTaken {
        earlier: Span,
    },
    UndeclaredPrec,
    NumberTooLarge,
    /// Another token has the code of this character, or this token's number 0.
    CodeTaken {
        code: u32,
        other: Span,
    },
    RenumberedCharacter {
        code: u32,
    },
    WideEscape,
    RawCharacter {
        raw: Span,
    },
}

/// A word from one of Bison's fixed lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Variable,
    CodePlace,
    Language,
    Skeleton,
}

/// How the value of a variable is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bare,
    Braces,
    Quotes,
}

/// What our reader takes in a declaration, and Bison's does not.
#[derive(Clone, Copy, Debug)]
pub enum Misplaced {
    Equals,
    SingleQuotes,
    QuotedVariable,
    TagWithoutSymbol,
    WildcardTag,
}

impl DeclarationFault {
    pub(crate) fn unknown(word: Word, similar: Option<&'static str>) -> DeclarationFault {
        DeclarationFault::Unknown { word, similar, is_reached: true }
    }
    pub(super) fn code(&self) -> Code {
        use DeclarationFault::*;
        match self {
            Deprecated { .. } | WrongForm { is_refused: false, .. } => Code::Deprecated,
            Repeated { .. } | SecondAlias { .. } | AliasTaken { .. } | StrayComma => Code::IgnoredDeclaration,
            UndeclaredPrec => Code::UndefinedSymbol,
            _ => Code::RefusedDeclaration,
        }
    }

    pub(super) fn severity(&self) -> Severity {
        use DeclarationFault::*;
        match self {
            // Whether Bison refuses these depends on its command line or on what is installed.
            NeedsSkeleton(_) | Unknown { word: Word::Skeleton, .. } => Severity::Warning,
            OnlyInByacc { is_refused: false, .. } | UndeclaredPrec | Unknown { is_reached: false, .. } => {
                Severity::Warning
            }
            _ => self.code().usual_severity(),
        }
    }
}

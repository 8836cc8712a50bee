//! The stable codes that findings have, and how grave they are.

use grammar_core::lr::ConflictKind;

/// What a comment says in front of the codes that it silences.
pub const SILENCER: &str = "lr-lsp: allow";

/// The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub const ALL: [Severity; 4] = [Severity::Error, Severity::Warning, Severity::Information, Severity::Hint];

    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
            Severity::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($code:ident $name:literal $severity:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($code),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$code => $name),* }
            }

            pub fn usual_severity(self) -> Severity {
                match self { $(Code::$code => Severity::$severity),* }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error
    UndefinedSymbol "undefined-symbol" Error
    InvalidDeclaration "invalid-declaration" Error
    RefusedDeclaration "refused-declaration" Error
    BadReference "bad-reference" Error
    MissingType "missing-type" Error
    DefaultAction "default-action" Warning
    UnusedValue "unused-value" Warning
    DoubtfulReference "doubtful-reference" Warning
    MissingEmpty "missing-empty" Warning
    Template "template" Error
    Include "include" Error
    UnreachableRule "unreachable-rule" Warning
    UnproductiveRule "unproductive-rule" Warning
    NeverReduced "never-reduced" Warning
    DuplicateAlternative "duplicate-alternative" Warning
    CyclicRule "cyclic-rule" Warning
    RedundantGroup "redundant-group" Warning
    MisleadingLayout "misleading-layout" Warning
    MisreadNotation "misread-notation" Warning
    ShiftReduce "shift-reduce" Warning
    ReduceReduce "reduce-reduce" Warning
    ShiftShift "shift-shift" Warning
    ExpectMismatch "expect-mismatch" Error
    IgnoredDeclaration "ignored-declaration" Warning
    Deprecated "deprecated" Warning
    LostInput "lost-input" Information
    NewlyRejected "newly-rejected" Warning
    Regrouped "regrouped" Warning
    RemovedSyntax "removed-syntax" Information
    Ll1Conflict "ll1-conflict" Error
    SampleFailed "sample-failed" Error
    SampleAmbiguous "sample-ambiguous" Warning
    UnusedToken "unused-token" Hint
    UnscannedToken "unscanned-token" Warning
    ShadowedToken "shadowed-token" Warning
    UselessPrecedence "useless-precedence" Hint
    Limit "limit" Warning
    UnsupportedDialect "unsupported-dialect" Information
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    pub fn of_conflict(kind: ConflictKind) -> Code {
        if kind == ConflictKind::ShiftReduce { Code::ShiftReduce } else { Code::ReduceReduce }
    }

    /// Whether the code says that its text has no effect. Editors fade such text.
    pub fn marks_dead_text(self) -> bool {
        use Code::{
            IgnoredDeclaration, NeverReduced, UnproductiveRule, UnreachableRule, UnusedToken, UselessPrecedence,
        };
        matches!(
            self,
            UnreachableRule | UnproductiveRule | NeverReduced | UnusedToken | UselessPrecedence | IgnoredDeclaration
        )
    }
}

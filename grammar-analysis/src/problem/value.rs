//! What a generator objects to in actions, their values and the annotations of an alternative.
//! None of it changes the grammar.

use super::Code;
use crate::Span;
use crate::names::NameId;

/// Each span that is called a tag has its angle brackets.
#[derive(Clone, Debug)]
pub enum ValueProblem {
    // Types.
    Untyped(Box<Untyped>),
    /// The first `$<tag>1`, in a grammar that declares no type and has a plain `$1` before it. `plain` are all such.
    MixedReferences {
        plain: Vec<Span>,
        is_fine_in_other_yaccs: bool,
    },
    /// No action, and the first value lacks the rule's type. `is_alone` if no other value follows it.
    Clash {
        rule: NameId,
        first: Holder,
        tag: Option<Span>,
        is_alone: bool,
    },
    EmptyWithoutAction {
        rule: NameId,
    },
    TypedFinalAction,

    // Values that have a destructor, and the code for such.
    Unset(Holder),
    Unused {
        holder: Holder,
        position: usize,
    },
    SecondHook {
        hook: Hook,
        earlier: Span,
    },
    /// `is_overridden` if there are such symbols, and each has a nearer hook.
    UselessHook {
        hooks: Vec<Hook>,
        is_overridden: bool,
    },

    // References.
    StraySigil,
    /// In code that sees only `$$` and `@$`.
    OutsideRule,
    DotAfterSigil,
    NestedTag {
        is_refused: bool,
    },
    TooFarDown,
    Misleading {
        meant: Span,
        other: Span,
    },
    MovedTwice {
        earlier: Span,
    },
    RedundantLabel,

    // Annotations.
    UnmarkedEmpty,
    SecondAnnotation {
        earlier: Span,
    },
    ZeroDprec,
    NeedsGlr,
    /// The function's first use is for the rule `earlier_rule`.
    MergeClash {
        rule: NameId,
        earlier_rule: NameId,
        earlier: Span,
    },
}

/// A value with no type. Its finding stands at the first reference to it.
#[derive(Clone, Debug)]
pub struct Untyped {
    pub holder: Holder,
    pub other_references: Vec<Span>,
    /// The alternatives that pass it on to a rule with a type, for want of an action.
    pub clashes: Vec<Span>,
    pub is_fine_in_other_yaccs: bool,
}

/// What has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Symbol(NameId),
    /// One in mid-rule, by its code.
    Action(Span),
    /// Whatever this reference finds under the symbols of its alternative.
    Stack(Span),
}

/// Code that a declaration attaches to the values of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hook {
    Destructor,
    Printer,
}

impl ValueProblem {
    pub(super) fn code(&self) -> Code {
        use ValueProblem::*;
        match self {
            Untyped(_) | MixedReferences { .. } => Code::MissingType,
            Clash { .. } | EmptyWithoutAction { .. } => Code::DefaultAction,
            Unset(_) | Unused { .. } => Code::UnusedValue,
            DotAfterSigil | NestedTag { is_refused: true } | TooFarDown => Code::BadReference,
            StraySigil | OutsideRule | NestedTag { .. } | Misleading { .. } | MovedTwice { .. } => {
                Code::DoubtfulReference
            }
            UnmarkedEmpty => Code::MissingEmpty,
            TypedFinalAction | UselessHook { .. } | RedundantLabel | NeedsGlr => Code::IgnoredDeclaration,
            SecondHook { .. } | SecondAnnotation { .. } | ZeroDprec | MergeClash { .. } => Code::InvalidDeclaration,
        }
    }

    /// Only Bison refuses it, and nothing shows that the file is for Bison.
    pub(crate) fn is_fine_in_other_yaccs(&self) -> bool {
        match self {
            ValueProblem::Untyped(untyped) => untyped.is_fine_in_other_yaccs,
            ValueProblem::MixedReferences { is_fine_in_other_yaccs, .. } => *is_fine_in_other_yaccs,
            _ => false,
        }
    }
}

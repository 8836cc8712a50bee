//! Every kind of problem, and the code that it has.

use grammar_core::compare::Difference;
use grammar_core::lr::ConflictKind;
use grammar_core::run::Misstep;
use grammar_core::{Method, Nonterminal, Production, Stop, Token};
use grammar_syntax::Flaw;

use super::change::ChangedInput;
use super::code::Severity;
use super::conflict::{Conflicts, Novelty};
use super::declaration::DeclarationFault;
use super::input::{InputError, LostInput};
use super::value::ValueProblem;
use super::{BadPattern, Code};
use crate::Span;
use crate::names::{NameId, NameKind};
use crate::notation::Foreign;

#[derive(Clone, Debug)]
pub struct Finding {
    pub span: Span,
    pub problem: Problem,
}

/// Unless a variant says otherwise, the text that it is about is that of its finding's span.
#[derive(Clone, Debug)]
pub enum Problem {
    // The text.
    Foreign(Foreign),
    Syntax(Flaw),
    /// An unknown directive that is close to one which can stand there.
    MisspeltDirective {
        meant: &'static str,
    },
    NoRules,
    IncludeFailed {
        reason: String,
    },
    IncludeCycle,
    RedundantGroup,
    /// At a `:` that makes a rule of `head`, which by the layout is the last symbol of an alternative.
    ColonForBar {
        head: Span,
    },
    Misread(Misreading),
    BadReference(BadReference),
    Value(ValueProblem),
    Undefined {
        similar: Option<NameId>,
    },

    // Declarations.
    Declaration(DeclarationFault),
    SecondPrec,
    NotEmpty,
    /// `directive` is `None` for `%prec`.
    WrongKind {
        found: NameKind,
        wanted: NameKind,
        directive: Option<Span>,
    },
    Redeclared {
        name: Span,
        property: Property,
        earlier: Option<Span>,
    },
    NumberTaken {
        number: u32,
        earlier: Option<Span>,
    },
    TokenWithRules {
        earlier: Option<Span>,
    },
    TokenAsNonterminal {
        earlier: Option<Span>,
    },
    UnquotedSynonym,
    SynonymTaken {
        earlier: Option<Span>,
    },
    BadPattern(BadPattern),
    UnknownMode,
    /// A token has two ways to change the mode.
    SecondModeChange,
    SecondName,
    BadFallback,
    SecondLookahead,
    LookaheadOutOfRange,
    LookaheadWithMethod(Method),
    UnknownMethod,
    Redefined {
        variable: String,
    },
    NotBoolean {
        variable: String,
    },

    NotInRange {
        variable: String,
        most: usize,
    },
    UnknownDepth,

    // Templates.
    RepeatedParameter,
    ParameterCount {
        count: usize,
        earlier: Span,
    },
    ArgumentCount {
        wanted: usize,
        given: usize,
    },
    NotATemplate,
    EndlessTemplate,
    EndlessInline,
    /// At a use of the start symbol, which Lemon refuses.
    StartIsUsed,
    /// The template that the operator stands for.
    NoTemplateForOperator(&'static str),

    // Text that has no effect, or says a thing twice.
    BarrenStart(Nonterminal, Barren),
    DeclaredWithoutRules(NameId),
    BarrenRule(NameId, Barren),
    DeadAlternative {
        barren: Nonterminal,
    },
    Unreachable(NameId, Unreached),
    NeverReduced(Production),
    UnusedToken(NameId),
    /// Rules need these tokens, and the scanner returns none of them. The finding stands at the first.
    NeverScanned {
        tokens: Vec<NameId>,
        scanner: String,
    },
    /// Other tokens take all text that this one matches. `None` is a `%skip`.
    Shadowed {
        token: Option<NameId>,
        /// Some such text.
        example: String,
        /// The token that takes the example, and where it is declared.
        winner: Option<(Option<NameId>, Span)>,
    },
    /// A rule needs a token that `%skip` names.
    SkippedInRule,
    UnenteredMode,
    UselessPrecedence,
    UselessPreference,
    ExpectRrWithoutGlr,
    Duplicate {
        later: Production,
        earlier: Production,
    },
    Cycle {
        production: Production,
        next: Nonterminal,
    },

    // The parser.
    Conflicts(Box<Conflicts>),
    /// At an alternative that reads `token` through a class.
    DoubleShift {
        token: Token,
        rival: Production,
    },
    ExpectMismatch {
        is_local: bool,
        /// Whether the generator goes on all the same.
        is_loose: bool,
        kind: ConflictKind,
        found: usize,
        expected: usize,
    },
    LostInput(Box<LostInput>),
    /// Lost or regrouped since the baseline.
    ChangedInput(Box<ChangedInput>),
    NotLl1 {
        fault: Ll1Fault,
        other: Option<Span>,
    },
    SampleAccepted,
    SampleOfBarrenRule,
    /// Each as a sample is written, for the phrase in which they differ.
    SampleRegrouped {
        expected: String,
        actual: String,
    },
    /// With the token's text.
    SampleGroupInToken(String),
    SampleGroupEmpty,
    SampleRejected {
        error: Box<InputError>,
        loss: Option<Misstep>,
    },
    SampleAmbiguous {
        token: Token,
        production: Production,
    },

    // Limits.
    TooManyInstances {
        limit: usize,
    },
    TooManySymbols {
        limit: usize,
    },
    TooManyProductions {
        limit: usize,
    },
    SampleUndecided,
    GivenUp(Work, Stop),
}

/// Text in another notation, which means something else here or nothing.
#[derive(Clone, Copy, Debug)]
pub enum Misreading {
    /// A repetition, read as an action.
    Braces,
    /// An optional symbol, read as a label.
    Label,
    /// An optional part, which cannot be read.
    Brackets,
    /// Whole rules.
    Rules { is_textbook: bool },
}

#[derive(Clone, Debug)]
pub enum BadReference {
    PastTheEnd { symbols: usize },
    UnknownName(String),
    AmbiguousName(String),
}

#[derive(Clone, Copy, Debug)]
pub enum Property {
    Pattern,
    Precedence,
    Type,
    Number,
}

/// Why a rule derives no finite input.
#[derive(Clone, Copy, Debug)]
pub enum Barren {
    NoRules,
    Needs(Nonterminal),
    NeedsItself(Nonterminal),
}

#[derive(Clone, Copy, Debug)]
pub enum Unreached {
    NeverUsed,
    UsedByUnreachable,
    UsedByDeadAlternatives,
}

/// LL(1) is checked on another lowering, with a rule for each piece of sugar. So these hold spellings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ll1Fault {
    RepeatsEmpty {
        rule: String,
    },
    /// `cycle` has only the first steps where it `is_cut`.
    LeftRecursion {
        rule: String,
        cycle: Vec<String>,
        is_cut: bool,
    },
    SameStart {
        rule: String,
        bodies: [String; 2],
        tokens: Vec<Token>,
    },
    BothEmpty {
        rule: String,
        bodies: [String; 2],
    },
    SugarStartsAndFollows {
        rule: String,
        tokens: Vec<Token>,
    },
    StartsAndFollows {
        rule: String,
        starting: String,
        empty: String,
        tokens: Vec<Token>,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Work {
    Automaton,
    Ll1,
    Samples,
}

impl Problem {
    pub(crate) fn at(self, span: Span) -> Finding {
        Finding { span, problem: self }
    }

    pub fn code(&self) -> Code {
        use Problem::*;
        match self {
            Foreign(_) => Code::UnsupportedDialect,
            Syntax(flaw) if flaw.is_limit() => Code::Limit,
            Syntax(_) | MisspeltDirective { .. } | NoRules => Code::Syntax,
            IncludeFailed { .. } | IncludeCycle => Code::Include,
            ColonForBar { .. } => Code::MisleadingLayout,
            Misread(Misreading::Brackets) => Code::Syntax,
            Misread(_) => Code::MisreadNotation,
            RedundantGroup => Code::RedundantGroup,
            BadReference(_) => Code::BadReference,
            Value(problem) => problem.code(),
            Undefined { .. } => Code::UndefinedSymbol,
            Declaration(fault) => fault.code(),
            SecondPrec
            | NotEmpty
            | WrongKind { .. }
            | Redeclared { .. }
            | NumberTaken { .. }
            | TokenWithRules { .. }
            | TokenAsNonterminal { .. }
            | UnquotedSynonym
            | SynonymTaken { .. }
            | BadPattern(_)
            | UnknownMode
            | SecondModeChange
            | SecondName
            | BadFallback
            | SecondLookahead
            | LookaheadOutOfRange
            | LookaheadWithMethod(_)
            | UnknownMethod
            | Redefined { .. }
            | NotBoolean { .. }
            | NotInRange { .. }
            | UnknownDepth
            | BarrenStart(..) => Code::InvalidDeclaration,
            RepeatedParameter | ParameterCount { .. } | ArgumentCount { .. } | NotATemplate | EndlessTemplate => {
                Code::Template
            }
            EndlessInline | NoTemplateForOperator(_) => Code::Template,
            StartIsUsed => Code::RefusedDeclaration,
            DoubleShift { .. } => Code::ShiftShift,
            DeclaredWithoutRules(_) | BarrenRule(..) | DeadAlternative { .. } => Code::UnproductiveRule,
            Unreachable(..) => Code::UnreachableRule,
            NeverReduced(_) => Code::NeverReduced,
            NeverScanned { .. } => Code::UnscannedToken,
            UnusedToken(_) => Code::UnusedToken,
            Shadowed { .. } | SkippedInRule | UnenteredMode => Code::ShadowedToken,
            UselessPrecedence | UselessPreference => Code::UselessPrecedence,
            ExpectRrWithoutGlr => Code::IgnoredDeclaration,
            Duplicate { .. } => Code::DuplicateAlternative,
            Cycle { .. } => Code::CyclicRule,
            Conflicts(conflicts) => Code::of_conflict(conflicts.kind),
            ExpectMismatch { .. } => Code::ExpectMismatch,
            LostInput(_) => Code::LostInput,
            ChangedInput(change) if change.is_deleted => Code::RemovedSyntax,
            ChangedInput(change) if change.difference == Difference::Lost => Code::NewlyRejected,
            ChangedInput(_) => Code::Regrouped,
            NotLl1 { .. } => Code::Ll1Conflict,
            SampleAccepted | SampleOfBarrenRule | SampleRejected { .. } => Code::SampleFailed,
            SampleRegrouped { .. } | SampleGroupInToken(_) | SampleGroupEmpty => Code::SampleFailed,
            SampleAmbiguous { .. } => Code::SampleAmbiguous,
            TooManyInstances { .. }
            | TooManySymbols { .. }
            | TooManyProductions { .. }
            | SampleUndecided
            | GivenUp(..) => Code::Limit,
        }
    }

    pub fn conflicts(&self) -> Option<&Conflicts> {
        if let Problem::Conflicts(conflicts) = self { Some(conflicts) } else { None }
    }

    pub fn novelty(&self) -> Option<&Novelty> {
        self.conflicts()?.novelty.as_ref()
    }

    /// Before any setting.
    pub fn severity(&self) -> Severity {
        match self {
            _ if self.novelty().is_some_and(|it| it.is_acknowledged) => Severity::Information,
            Problem::Declaration(fault) => fault.severity(),
            Problem::Syntax(flaw) if flaw.is_warning() => Severity::Warning,
            Problem::Syntax(Flaw::TooLarge) => Severity::Error,
            Problem::Value(problem) if problem.is_fine_in_other_yaccs() => Severity::Warning,
            Problem::Conflicts(conflicts) if conflicts.is_expected => Severity::Hint,
            Problem::ExpectMismatch { is_loose: true, .. } | Problem::StartIsUsed => Severity::Warning,
            Problem::LostInput(lost) if lost.is_minor => Severity::Hint,
            _ => self.code().usual_severity(),
        }
    }
}

impl Finding {
    /// Whether it is an error in the grammar itself. One that only stops Bison from generating code is not.
    pub fn is_error(&self) -> bool {
        let stops_only_generation =
            matches!(self.problem, Problem::Value(_)) || self.problem.code() == Code::RefusedDeclaration;
        self.problem.severity() == Severity::Error && !stops_only_generation
    }
}

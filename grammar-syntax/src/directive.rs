//! Every `%directive`: its spellings, what follows it, where it may stand and what it does.

/// What a directive means to the analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Token,
    Nterm,
    Type,
    Left,
    Right,
    Nonassoc,
    Precedence,
    Start,
    Expect,
    ExpectRr,
    Define,
    GlrParser,
    DefaultPrec,
    NoDefaultPrec,
    /// `%destructor` and `%printer`
    SymbolCode,
    Prec,
    Prefer,
    Dprec,
    Merge,
    Empty,
    As,
    Skip,
    NoSkip,
    Fragment,
    Caseless,
    Nested,
    Mode,
    Enter,
    Leave,
    Switch,
    Synonym,
    Fallback,
    Recover,
    Include,
    Accept,
    Reject,
    Lookahead,
    Ll1,
    /// Lrama's `%rule`, its `%inline` and Lemon's `%token_class`, which stand in the head of a rule.
    Head,
    /// Lrama's `%no-stdlib`
    NoLibrary,
    /// Happy's `%shift`
    Shift,
    /// Lemon's `%wildcard`
    Wildcard,
    /// Racc's `prechigh` and `preclow`, which enclose the levels of precedence in either order.
    Tightest,
    Loosest,
    /// Names tokens, and says nothing that bears on the table.
    AboutTokens,
    /// Names symbols that are meant to have no use.
    Unused,
    /// Steers code generation only.
    Generation,
    Unknown,
}

/// What follows a directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Nothing,
    Number,
    Text,
    OptionalText,
    Tag,
    Symbol,
    Symbols,
    OptionalSymbols,
    NamedSymbols,
    Name,
    Code,
    Codes,
    NamedCode,
    CodeAndSymbols,
    Variable,
    PatternOrSymbols,
    NamedPattern,
    /// It ends a delimited pattern, and is no declaration.
    AfterCloser,
    Sample,
    /// Tokens, a `:` and a string.
    Message,
}

/// Where Bison takes a directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// Before the first `%%`.
    Preamble,
    /// Before the first `%%`, or between rules with a closing `;`.
    Anywhere,
    Alternative,
    PreambleOrAlternative,
    /// Nowhere: only `.lr` has it.
    LrOnly,
    /// Nowhere: only `.lr` has it, in an alternative.
    LrOnlyAlternative,
}

impl Placement {
    pub fn needs_alternative(self) -> bool {
        matches!(self, Placement::Alternative | Placement::LrOnlyAlternative)
    }
}

#[derive(Debug)]
pub struct DirectiveInfo {
    pub name: &'static str,
    pub directive: Directive,
    pub placement: Placement,
    pub(crate) shape: Shape,
    /// How it is written, after its name.
    pub usage: &'static str,
    /// What it does, in Markdown.
    pub summary: &'static str,
}

impl DirectiveInfo {
    pub fn all() -> &'static [DirectiveInfo] {
        DIRECTIVES
    }

    /// Looks up a directive by any spelling that Bison takes, `%` included.
    pub fn find(spelling: &str) -> Option<&'static DirectiveInfo> {
        let name = match spelling {
            "%term" => "%token",
            "%binary" => "%nonassoc",
            other => other,
        };
        let exact = DIRECTIVES.iter().find(|info| info.name == name);
        exact.or_else(|| {
            let dashed = name.replace('_', "-");
            DIRECTIVES.iter().find(|info| info.name == dashed && TAKES_UNDERSCORES.contains(&info.name))
        })
    }

    /// Looks up a directive by a spelling that only byacc or goyacc takes.
    pub fn find_in_other_yacc(spelling: &str) -> Option<&'static DirectiveInfo> {
        if DirectiveInfo::find(spelling).is_some() {
            return None;
        }
        let folded = spelling.to_ascii_lowercase().replace('_', "-");
        let name = match folded.as_str() {
            "%<" => "%left",
            "%>" => "%right",
            "%2" | "%binary" => "%nonassoc",
            "%0" | "%term" => "%token",
            "%=" => "%prec",
            other => other,
        };
        let shared = DIRECTIVES.iter().find(|info| info.name == name && info.is_in_byacc());
        shared.or_else(|| NOT_IN_BISON.iter().find(|info| info.name == name))
    }

    pub(crate) fn in_lrama() -> impl Iterator<Item = &'static DirectiveInfo> {
        ONLY_IN_LRAMA.iter().chain(DIRECTIVES.iter().filter(|info| IN_LRAMA.contains(&info.name)))
    }

    /// Whether byacc has this directive of Bison's too.
    pub fn is_in_byacc(&self) -> bool {
        IN_BYACC.contains(&self.name)
    }
}

const IN_BYACC: &[&str] = &[
    "%code",
    "%debug",
    "%destructor",
    "%empty",
    "%error-verbose",
    "%expect",
    "%expect-rr",
    "%initial-action",
    "%left",
    "%lex-param",
    "%locations",
    "%nonassoc",
    "%parse-param",
    "%prec",
    "%pure-parser",
    "%right",
    "%start",
    "%token",
    "%token-table",
    "%type",
    "%union",
    "%yacc",
];

const IN_LRAMA: &[&str] = &[
    "%code",
    "%define",
    "%destructor",
    "%empty",
    "%expect",
    "%initial-action",
    "%left",
    "%lex-param",
    "%locations",
    "%nonassoc",
    "%nterm",
    "%param",
    "%parse-param",
    "%prec",
    "%precedence",
    "%printer",
    "%require",
    "%right",
    "%start",
    "%token",
    "%type",
    "%union",
];

const TAKES_UNDERSCORES: &[&str] = &[
    "%default-prec",
    "%error-verbose",
    "%expect-rr",
    "%fixed-output-files",
    "%name-prefix",
    "%no-default-prec",
    "%no-lines",
    "%pure-parser",
    "%token-table",
];

macro_rules! directives {
    ($($name:literal $usage:literal $directive:ident $shape:ident $placement:ident $summary:literal)*) => {
        &[$($crate::DirectiveInfo {
            name: $name,
            directive: $crate::Directive::$directive,
            placement: $crate::Placement::$placement,
            shape: $crate::directive::Shape::$shape,
            usage: $usage,
            summary: $summary,
        }),*]
    };
}

pub(crate) use directives;

const ONLY_IN_LRAMA: &[DirectiveInfo] = directives! {
    "%rule" "name(X, …) : alternatives" Head Nothing Anywhere
        "Defines a rule with parameters. Each use with other arguments makes a rule of its own."
    "%inline" "name : alternatives" Head Nothing Anywhere
        "After `%rule`: the alternatives take the place of each use, so the rule is never reduced on its own."
    "%no-stdlib" "" NoLibrary Nothing Preamble
        "Leaves out the standard rules, such as `option(X)` and `list(X)`."
    "%error-token" "{ code } symbol …" SymbolCode CodeAndSymbols Anywhere
        "Code that makes up the value of a token which error recovery inserts."
    "%after-shift" "function" Generation Name Anywhere
        "Names a function to call after each shift."
    "%before-reduce" "function" Generation Name Anywhere
        "Names a function to call before each reduction."
    "%after-reduce" "function" Generation Name Anywhere
        "Names a function to call after each reduction."
    "%after-shift-error-token" "function" Generation Name Anywhere
        "Names a function to call after `error` is shifted."
    "%after-pop-stack" "function" Generation Name Anywhere
        "Names a function to call after error recovery pops the stack."
};

const NOT_IN_BISON: &[DirectiveInfo] = directives! {
    "%ident" "\"text\"" Generation Text Preamble
        "In byacc, puts an `#ident` line into the generated parser."
    "%error" "TOKEN … : \"message\"" Generation Message Preamble
        "In goyacc, the message for a syntax error after these tokens."
};

const DIRECTIVES: &[DirectiveInfo] = directives! {
    "%token" "<type> NAME \"alias\" …" Token Symbols Anywhere
        "Declares tokens. A string after a name is its alias, which rules may use in its place."
    "%nterm" "<type> name …" Nterm Symbols Anywhere
        "Declares names as rules, and gives them a value type."
    "%type" "<type> symbol …" Type Symbols Anywhere
        "Gives tokens or rules a value type."
    "%left" "TOKEN …" Left Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above. They group to the left: \
         `a - b - c` is `(a - b) - c`."
    "%right" "TOKEN …" Right Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above. They group to the right: \
         `a = b = c` is `a = (b = c)`."
    "%nonassoc" "TOKEN …" Nonassoc Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above. They do not chain: \
         `a < b < c` is a syntax error."
    "%precedence" "TOKEN …" Precedence Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above, and no associativity: \
         a tie stays a conflict."
    "%start" "rule …" Start Symbols Anywhere
        "Names the rule that a whole input must match. Without it, that is the first rule."
    "%expect" "N" Expect Number PreambleOrAlternative
        "States the exact number of shift/reduce conflicts, in the grammar or in one alternative. \
         Any other number is an error."
    "%expect-rr" "N" ExpectRr Number PreambleOrAlternative
        "States the exact number of reduce/reduce conflicts. It holds only with `%glr-parser`."
    "%define" "variable value" Define Variable Preamble
        "Sets a variable. Those that start with `lr.` shape the automaton; the others steer code generation."
    "%glr-parser" "" GlrParser Nothing Preamble
        "Asks for a GLR parser, which follows every action of a conflict at once."
    "%nondeterministic-parser" "" GlrParser Nothing Preamble
        "Keeps every action of a conflict in the tables, as a GLR parser needs."
    "%default-prec" "" DefaultPrec Nothing Anywhere
        "An alternative without `%prec` takes the precedence of its last token. This is the default."
    "%no-default-prec" "" NoDefaultPrec Nothing Anywhere
        "Only alternatives with `%prec` have a precedence."
    "%prec" "TOKEN" Prec Symbol Alternative
        "Gives this alternative the precedence of a token, in place of that of its last token."
    "%empty" "" Empty Nothing Alternative
        "Says that this alternative matches no input, on purpose."
    "%dprec" "N" Dprec Number Alternative
        "Where a GLR parser finds two parses, the alternative with the higher number wins."
    "%merge" "<function>" Merge Tag Alternative
        "Where a GLR parser finds two parses, this function combines their values."
    "%destructor" "{ code } symbol …" SymbolCode CodeAndSymbols Anywhere
        "Code that frees the value of a symbol that the parser discards."
    "%printer" "{ code } symbol …" SymbolCode CodeAndSymbols Anywhere
        "Code that prints the value of a symbol in the parser's trace."
    "%union" "{ members }" Generation NamedCode Anywhere
        "Lists the value types of symbols. A `<tag>` names one of its members."
    "%code" "place { code }" Generation NamedCode Anywhere
        "Copies code into the generated parser, at a place such as `top`, `requires` or `provides`."
    "%initial-action" "{ code }" Generation Code Preamble
        "Code that runs each time before parsing starts."
    "%param" "{ declaration } …" Generation Codes Preamble
        "Adds parameters to both the parsing and the scanning function."
    "%parse-param" "{ declaration } …" Generation Codes Preamble
        "Adds parameters to the parsing function."
    "%lex-param" "{ declaration } …" Generation Codes Preamble
        "Adds arguments to calls of the scanning function."
    "%locations" "" Generation Nothing Preamble
        "Makes the parser track where each symbol stands in the input, for `@1` and `@$`."
    "%header" "\"file\"" Generation OptionalText Preamble
        "Writes a header with the token kinds and value types."
    "%defines" "\"file\"" Generation OptionalText Preamble
        "The older name of `%header`."
    "%language" "\"name\"" Generation Text Preamble
        "Chooses the language of the generated parser."
    "%skeleton" "\"file\"" Generation Text Preamble
        "Chooses the template from which the parser is generated."
    "%require" "\"version\"" Generation Text Preamble
        "Names the oldest Bison that may process this file."
    "%output" "\"file\"" Generation Text Preamble
        "Names the generated parser's file."
    "%file-prefix" "\"prefix\"" Generation Text Preamble
        "Sets how the names of all generated files start."
    "%name-prefix" "\"prefix\"" Generation Text Preamble
        "Replaces `yy` in the parser's exported names. `%define api.prefix` is the newer form."
    "%debug" "" Generation Nothing Preamble
        "Builds tracing into the parser, like `%define parse.trace`."
    "%verbose" "" Generation Nothing Preamble
        "Makes Bison write its report of states and conflicts."
    "%error-verbose" "" Generation Nothing Preamble
        "The older form of `%define parse.error verbose`."
    "%pure-parser" "" Generation Nothing Preamble
        "The older form of `%define api.pure`: a parser with no global state."
    "%token-table" "" Generation Nothing Preamble
        "Puts a table of symbol names into the generated parser."
    "%no-lines" "" Generation Nothing Preamble
        "Leaves `#line` out of the generated parser."
    "%yacc" "" Generation Nothing Preamble
        "Makes Bison behave as POSIX yacc, output file names included."
    "%fixed-output-files" "" Generation Nothing Preamble
        "The older form of `%output \"y.tab.c\"`."
    "%prefer" "" Prefer Nothing LrOnlyAlternative
        "Settles reduce/reduce conflicts for this alternative: it wins against any that has no `%prefer`. \
         A shift is not affected."
    "%as" "Name" As Name LrOnlyAlternative
        "Names this alternative. That is the name of its variant in a generated tree."
    "%include" "\"file.lr\"" Include Text LrOnly
        "Reads another file's declarations and rules here, once. The path is relative to this file."
    "%skip" "/pattern/" Skip PatternOrSymbols LrOnly
        "Text to pass over between tokens: a pattern, or the names of tokens. Without it, that is white space."
    "%no-skip" "" NoSkip Nothing LrOnly
        "White space is not passed over, so the rules must say where it may stand."
    "%fragment" "NAME /pattern/" Fragment NamedPattern LrOnly
        "Names a piece of a pattern, which other patterns use as `{NAME}`. It is no token."
    "%caseless" "TOKEN …" Caseless OptionalSymbols LrOnly
        "These tokens match in either case. With no list, all literals do."
    "%nested" "" Nested AfterCloser LrOnly
        "After `/opener/ ... /closer/`: each opener inside needs a closer of its own."
    "%mode" "mode TOKEN …" Mode NamedSymbols LrOnly
        "The tokens that the scanner reads in a mode. Those that no `%mode` lists are read in `main`."
    "%enter" "mode TOKEN …" Enter NamedSymbols LrOnly
        "After one of these tokens, the scanner is in the mode until it leaves it."
    "%leave" "mode TOKEN …" Leave NamedSymbols LrOnly
        "These tokens are read in the mode, and take the scanner back to the mode from which it entered."
    "%switch" "mode TOKEN …" Switch NamedSymbols LrOnly
        "After one of these tokens, the mode takes the place of the current one."
    "%synonym" "TOKEN \"spelling\" …" Synonym Symbols LrOnly
        "Gives the first token further spellings in samples."
    "%fallback" "TOKEN \"keyword\" …" Fallback Symbols LrOnly
        "Unreserved keywords: where the parser has no action on one, it reads it as the first token."
    "%recover" "TOKEN …" Recover Symbols LrOnly
        "Tokens that end a statement. After an error, the parser skips to one of them."
    "%accept" "rule \"text\"" Accept Sample LrOnly
        "A sample that the parser must accept, from the start symbol or from the rule named. \
         Parentheses pin how it is grouped, as in `\"1 + \" (\"2 * 3\")`."
    "%reject" "rule \"text\"" Reject Sample LrOnly
        "A sample that the parser must reject, from the start symbol or from the rule named."
    "%lookahead" "K" Lookahead Number LrOnly
        "Lets the parser look up to K tokens ahead, in the states that need it. Needs `lalr` or `slr`."
    "%ll1" "" Ll1 Nothing LrOnly
        "The grammar must be LL(1): one token of lookahead chooses every alternative at its start."
};

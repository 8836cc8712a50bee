//! What each code stands for, apart from any one finding.

use crate::Code;

pub struct Meaning {
    pub title: &'static str,
    pub description: &'static str,
    /// What to do about it.
    pub help: &'static str,
}

pub fn meaning(code: Code) -> Meaning {
    let (title, description, help) = match code {
        Code::Syntax => (
            "Syntax error",
            "The text is not a rule or a declaration.",
            "Mend the text at the mark. Punctuation that is a token must be quoted.",
        ),
        Code::UndefinedSymbol => (
            "Undefined symbol",
            "A name is used that is neither a token nor a rule.",
            "Correct the name, declare the token or write the rule.",
        ),
        Code::InvalidDeclaration => (
            "Invalid declaration",
            "A declaration contradicts another or the rules, or its pattern cannot be used.",
            "Remove one of the two, or mend the pattern or the rule.",
        ),
        Code::RefusedDeclaration => (
            "Declaration that the generator refuses",
            "The generator does not know this declaration, or does not take it in this form.",
            "Correct its name or value, or choose a language or skeleton that has it.",
        ),
        Code::BadReference => (
            "Bad reference in an action",
            "An action refers to a symbol that its alternative lacks, or by a name that fits two.",
            "Count the symbols again, or give the one that is meant a label.",
        ),
        Code::MissingType => (
            "Value without a type",
            "In a grammar with types, an action uses a value that has none.",
            "Declare the symbol's type with %type or %token.",
        ),
        Code::DefaultAction => (
            "Doubtful default action",
            "An alternative of a typed rule has no action, and no first value of that type to pass on.",
            "Write an action, or declare the first symbol's type.",
        ),
        Code::UnusedValue => (
            "Unused or unset value",
            "An action does not use a value that has a destructor, or does not set its own.",
            "Use or free the value, or set $$.",
        ),
        Code::DoubtfulReference => (
            "Doubtful reference in an action",
            "A $ or @ in an action may not mean what it seems to.",
            "Mend the reference, or use a label.",
        ),
        Code::MissingEmpty => (
            "Empty alternative without %empty",
            "An alternative is empty and does not say so, although others do.",
            "Add %empty.",
        ),
        Code::Template => (
            "Misused template",
            "A call does not match its template, or expands without end.",
            "Pass as many arguments as the template has, and pass a parameter on unchanged where it recurs.",
        ),
        Code::Include => (
            "File that cannot be included",
            "An included file is missing or unreadable, or leads back to the one that includes it.",
            "Mend the path, or remove one %include of the cycle.",
        ),
        Code::UnreachableRule => {
            ("Unreachable rule", "No start symbol leads to this rule.", "Use the rule, or remove it.")
        }
        Code::UnproductiveRule => (
            "Rule that derives no input",
            "Every way through this rule or alternative recurs without end, or needs a rule that does.",
            "Add an alternative that ends the recursion.",
        ),
        Code::NeverReduced => (
            "Alternative that is never reduced",
            "This alternative loses every conflict that it is in, so the parser never uses it.",
            "Resolve the conflict, or remove the alternative.",
        ),
        Code::DuplicateAlternative => {
            ("Duplicate alternative", "A rule has the same alternative twice.", "Remove one of them.")
        }
        Code::CyclicRule => (
            "Cyclic rule",
            "A rule derives just itself, so some input has parses without number.",
            "Remove one step of the cycle.",
        ),
        Code::RedundantGroup => (
            "Parentheses with no effect",
            "Parentheses group nothing, and were probably meant as tokens.",
            "Quote the parentheses, or drop them.",
        ),
        Code::MisleadingLayout => (
            "Misleading layout",
            "A colon in the middle of a rule makes a new rule of the symbol in front of it.",
            "Change it to a bar, or end the rule above with a semicolon.",
        ),
        Code::MisreadNotation => (
            "Text in another notation",
            "The text looks like BNF, EBNF or a textbook's rules, and means something else here.",
            "Rewrite it, by the editor's quick fix or by `lr-lsp convert`.",
        ),
        Code::ShiftReduce => (
            "Shift/reduce conflict",
            "At some input the parser could both shift a token and reduce an alternative.",
            "Run `lr-lsp explain` for the cause, examples and checked fixes.",
        ),
        Code::ShiftShift => (
            "Shift/shift conflict",
            "Two Lemon rules read the same token at one point, and at least one does so through a class.",
            "Use the same class in both rules, or take the token out of one.",
        ),
        Code::ReduceReduce => (
            "Reduce/reduce conflict",
            "At some input the parser could reduce either of two alternatives.",
            "Run `lr-lsp explain` for the cause, examples and checked fixes.",
        ),
        Code::ExpectMismatch => (
            "Other conflicts than expected",
            "The number of conflicts is not the one that %expect or %expect-rr states.",
            "Resolve the conflict, or correct the number.",
        ),
        Code::IgnoredDeclaration => (
            "Declaration with no effect",
            "A declaration repeats another, or needs one that is missing.",
            "Remove it, or add what it needs.",
        ),
        Code::Deprecated => (
            "Deprecated declaration",
            "The generator has a newer form for this declaration.",
            "Write the form that the message names.",
        ),
        Code::LostInput => (
            "Valid input is rejected",
            "The way that a conflict is settled makes the parser reject input that the rules derive.",
            "If that input is wanted, change the precedence or rewrite the rules.",
        ),
        Code::NewlyRejected => (
            "Input is newly rejected",
            "Input that the earlier version of the grammar accepted is now rejected.",
            "Run `lr-lsp diff` to see which edit did it.",
        ),
        Code::Regrouped => (
            "Input is grouped differently",
            "Some input has another tree than in the earlier version of the grammar.",
            "Run `lr-lsp diff` to see both groupings.",
        ),
        Code::RemovedSyntax => (
            "Syntax was removed",
            "An alternative of the earlier version is gone, and with it some input.",
            "Restore the alternative, unless that is meant.",
        ),
        Code::Ll1Conflict => (
            "LL(1) conflict",
            "The grammar declares %ll1, but one token does not decide between two alternatives.",
            "Factor out their common start, or write left recursion as repetition.",
        ),
        Code::SampleFailed => (
            "Sample fails",
            "The parser does not treat a sample as its %accept or %reject says.",
            "Mend the sample or the grammar.",
        ),
        Code::SampleAmbiguous => (
            "Ambiguous sample",
            "A sample has more than one parse.",
            "Resolve the conflict that the message points to.",
        ),
        Code::UnusedToken => ("Unused token", "A token is declared and never used.", "Use the token, or remove it."),
        Code::UnscannedToken => (
            "Token that is never scanned",
            "The rules need a token that the flex file never returns.",
            "Add a rule for it to the scanner.",
        ),
        Code::ShadowedToken => (
            "Token that never matches",
            "Other patterns win on all the text that this one matches.",
            "Move its declaration up, or write it as a literal.",
        ),
        Code::UselessPrecedence => (
            "Useless precedence",
            "A precedence or a %prefer settles no conflict.",
            "Declare a plain %token, or remove the %prefer.",
        ),
        Code::Limit => (
            "Limit reached",
            "The grammar is past one of lr-lsp's limits, so some checks were not made.",
            "The message names the limit and what was left unchecked.",
        ),
        Code::UnsupportedDialect => (
            "Unsupported dialect",
            "The file is written for a tool whose notation lr-lsp does not read.",
            "Leave the file out of the check.",
        ),
    };
    Meaning { title, description, help }
}

//! Happy's directives.

use crate::DirectiveInfo;
use crate::directive::directives;

pub(super) const ALL: &[DirectiveInfo] = directives! {
    "%token" "name { pattern } …" Token CodeAndSymbols Preamble
        "Declares the tokens, each with the Haskell pattern that matches it."
    "%left" "token …" Left OptionalSymbols Preamble
        "Gives tokens one precedence level, tighter than those above. They group to the left."
    "%right" "token …" Right OptionalSymbols Preamble
        "Gives tokens one precedence level, tighter than those above. They group to the right."
    "%nonassoc" "token …" Nonassoc OptionalSymbols Preamble
        "Gives tokens one precedence level, tighter than those above. They do not chain."
    "%name" "function rule" Start NamedSymbols Preamble
        "Generates a function that parses a whole input as this rule; without one, as the first rule."
    "%partial" "function rule" Start NamedSymbols Preamble
        "Like `%name`, but the function may stop before the end of the input."
    "%expect" "N" Expect Number Preamble
        "States the exact number of shift/reduce conflicts, and that there is no other conflict."
    "%prec" "token" Prec Symbol Alternative
        "Gives this alternative the precedence of a token, in place of that of its last token."
    "%shift" "" Shift Nothing Alternative
        "Gives this alternative the lowest precedence: it loses to any shift, and to any other alternative."
    "%tokentype" "{ type }" Generation Codes Preamble
        "The type of all tokens."
    "%monad" "{ type } { bind } { return }" Generation Codes Preamble
        "The monad in which the parser runs, and with it the actions that open with `{%`."
    "%lexer" "{ function } { end }" Generation Codes Preamble
        "The function that gives each token, and the pattern of the end of the input."
    "%error" "{ function }" Generation Codes Preamble
        "The function to call at a syntax error."
    "%error.expected" "" Generation Nothing Preamble
        "Gives the error function the tokens that were expected too."
    "%errorhandlertype" "explist" Generation Name Preamble
        "The older form of `%error.expected`."
    "%importedidentity" "" Generation Nothing Preamble
        "The parser uses an identity monad that the header imports."
    "%attributetype" "{ type }" Generation Codes Preamble
        "Names the record that holds the attributes of an attribute grammar."
    "%attribute" "name { type }" Generation NamedCode Preamble
        "Declares an attribute. The first is the result of a parse."
};

//! Lemon's directives.

use crate::DirectiveInfo;
use crate::directive::directives;

pub(super) const ALL: &[DirectiveInfo] = directives! {
    "%left" "TOKEN … ." Left Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above. They group to the left. \
         A rule has the precedence of its first token that has one, unless `[TOKEN]` follows it."
    "%right" "TOKEN … ." Right Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above. They group to the right."
    "%nonassoc" "TOKEN … ." Nonassoc Symbols Anywhere
        "Gives tokens one precedence level, tighter than those above. They do not chain."
    "%token" "TOKEN … ." Token Symbols Anywhere
        "Gives tokens their numbers now, and not at their first use."
    "%token_class" "name A|B|… ." Head Nothing Anywhere
        "A name that matches any one of these tokens."
    "%fallback" "TOKEN KEYWORD … ." Fallback Symbols Anywhere
        "Where the parser has no action on one of the keywords, it reads it as the first token."
    "%wildcard" "TOKEN ." Wildcard Symbols Anywhere
        "This token matches any other on which the parser has no action."
    "%start_symbol" "rule" Start Symbol Anywhere
        "Names the rule that a whole input must match. Without it, that is the first rule."
    "%type" "rule { type }" Type CodeAndSymbols Anywhere
        "Gives a rule a value type."
    "%destructor" "rule { code }" SymbolCode CodeAndSymbols Anywhere
        "Code that frees a value of this rule which no action has used."
    "%token_type" "{ type }" Generation Code Anywhere
        "The value type of all tokens."
    "%default_type" "{ type }" Generation Code Anywhere
        "The value type of the rules that have no `%type`."
    "%token_destructor" "{ code }" Generation Code Anywhere
        "Code that frees the value of a token which no action has used."
    "%default_destructor" "{ code }" Generation Code Anywhere
        "The destructor of the rules that have none of their own."
    "%token_prefix" "PREFIX" Generation Code Anywhere
        "Stands in front of each token's name in the generated header."
    "%name" "prefix" Generation Code Anywhere
        "Replaces `Parse` in the names of the generated functions."
    "%include" "{ code }" Generation Code Anywhere
        "Copies code to the top of the generated parser."
    "%code" "{ code }" Generation Code Anywhere
        "Copies code to the end of the generated parser."
    "%extra_argument" "{ declaration }" Generation Code Anywhere
        "Adds a parameter to the parsing function, which actions can use."
    "%extra_context" "{ declaration }" Generation Code Anywhere
        "Adds a parameter to the function that makes a parser, which actions can use."
    "%syntax_error" "{ code }" Generation Code Anywhere
        "Code that runs at a syntax error."
    "%parse_accept" "{ code }" Generation Code Anywhere
        "Code that runs when the input is accepted."
    "%parse_failure" "{ code }" Generation Code Anywhere
        "Code that runs when error recovery gives up."
    "%stack_overflow" "{ code }" Generation Code Anywhere
        "Code that runs when the parser's stack is full."
    "%stack_size" "N" Generation Code Anywhere
        "How many entries the parser's stack has."
    "%stack_size_limit" "function" Generation Code Anywhere
        "Names a function that says how far the stack may grow."
    "%realloc" "function" Generation Code Anywhere
        "Names the function that lets the stack grow."
    "%free" "function" Generation Code Anywhere
        "Names the function that frees a stack which has grown."
};

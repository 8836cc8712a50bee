//! What most languages mean by a token that is spelled or named so.
//!
//! It orders the rankings and chooses among examples, and proves nothing.

use grammar_core::Associativity::{Left, Nonassoc, Right};
use grammar_core::remedy::{Custom, Customs, Height};
use grammar_core::{Associativity, Grammar, Symbol, Token};
use grammar_syntax::literal;

use super::map::Model;
use crate::FileId;

const OPERATORS: [(Height, Associativity, &str); 22] = [
    (Height::Assignment, Right, "= := += -= *= /= %= &= |= ^= <<= >>= <- assign"),
    (Height::Union, Left, "union except"),
    (Height::Intersection, Left, "intersect"),
    (Height::Conditional, Right, "? ?? question"),
    (Height::Implication, Right, "=> ==> <=> implies arrow"),
    (Height::Or, Left, "|| or oror lor"),
    (Height::ExclusiveOr, Left, "xor"),
    (Height::And, Left, "&& and andand land"),
    (Height::Not, Right, "not"),
    (Height::Test, Nonassoc, "is isnull notnull"),
    (Height::Equality, Left, "== != <> === !== eq ne neq equal equals notequal notequals"),
    (
        Height::Comparison,
        Left,
        "< <= > >= lt le leq gt ge geq less greater lessequal lessequals greaterequal greaterequals",
    ),
    (Height::Membership, Nonassoc, "between in like ilike similar instanceof"),
    (Height::BitOr, Left, "| pipe bar"),
    (Height::BitAnd, Left, "& amp"),
    (Height::Shift, Left, "<< >> >>> shl shr lshift rshift"),
    (Height::Sum, Left, "+ - plus minus add sub"),
    (Height::Product, Left, "* / % times star mul mult div divide slash mod"),
    (Height::Power, Right, "^ ** pow power"),
    (Height::Prefix, Right, "! ~ uminus uplus unary neg bang tilde"),
    (Height::Postfix, Left, "( [ ++ -- lparen lbracket lbrack"),
    (Height::Selection, Left, ". -> :: dot typecast"),
];
const SEPARATORS: &str = ", ; comma semi semicolon";
const CLOSING_BRACKETS: &str = ") ] } rparen rbracket rbrack rbrace";
/// What a name and then a number are called, the likeliest first.
const ORDINARY: [&[&str]; 2] = [
    &["identifier", "ident", "id", "var", "word", "name", "variable"],
    &["number", "num", "iconst", "intlit", "integer", "literal", "constant"],
];
/// What grammars put around a token's name to keep it apart from other names.
const AFFIXES: [&str; 8] = ["t", "tk", "tok", "token", "k", "kw", "op", "p"];

impl Model {
    pub(crate) fn customs(&self) -> Customs {
        let (grammar, notation) = (self.grammar(), self.sources().file(FileId::ROOT).notation());
        let no_rank: fn(&Grammar, &[Symbol]) -> Option<Token> = |_, _| None;
        let words: Vec<Vec<String>> = Token::below(grammar.token_count()).map(|token| self.words_for(token)).collect();
        let has = |wanted: &[&str]| words.iter().flatten().any(|it| wanted.contains(&it.as_str()));
        // Where nothing else tests for equality, as in SQL, `=` does.
        let compares = has(&["<"]) && !has(&["==", "eq", "eqeq", "equal", "isequal"]);
        Customs {
            tokens: words
                .iter()
                .map(|words| words.iter().find_map(|it| custom(if it == "=" && compares { "<" } else { it })))
                .collect(),
            is_action: grammar.nonterminals().map(|rule| self.is_action(rule.into())).collect(),
            default_rank: if self.directives.only_explicit_precedence {
                no_rank
            } else {
                notation.conventions.default_rank
            },
            methods: notation.conventions.methods,
            can_look_further: notation.printer.lookahead(2).is_some(),
            can_prefer: notation.printer.preference().is_some(),
        }
    }

    /// The token for a name and the one for a number, where the grammar seems to have them.
    pub(crate) fn ordinary_tokens(&self) -> Vec<Token> {
        let used = self.names().iter().filter(|(_, name)| name.first_use.is_some());
        let tokens = used.filter_map(|(_, name)| Some((name.symbol?.token()?, name.declared_spelling(self.sources()))));
        let named = tokens.filter(|(_, spelling)| !spelling.starts_with(['"', '\'']));
        // For each kind, the token with the likeliest name so far, and the place of that name.
        let (mut best, mut word) = ([None; ORDINARY.len()], String::new());
        for (token, spelling) in named {
            write_bare_name(spelling, &mut word);
            for (names, best) in ORDINARY.iter().zip(&mut best) {
                let place = names.iter().position(|&it| it == word);
                if let Some(place) = place.filter(|&place| best.is_none_or(|(_, known)| place < known)) {
                    *best = Some((token, place));
                }
            }
        }
        best.into_iter().flatten().map(|(token, _)| token).collect()
    }

    fn words_for(&self, token: Token) -> Vec<String> {
        let spans =
            self.name_of(token.into()).into_iter().flat_map(|id| [self.names()[id].alias, self.names()[id].home]);
        spans.flatten().map(|span| bare_word(self.sources().text(span))).collect()
    }
}

fn bare_word(spelling: &str) -> String {
    if spelling.starts_with(['"', '\'']) {
        return literal::unquote(spelling).unwrap_or_default().to_lowercase();
    }
    let mut word = String::new();
    write_bare_name(spelling, &mut word);
    word
}

fn write_bare_name(spelling: &str, word: &mut String) {
    let name = spelling.strip_prefix('t').filter(|rest| rest.starts_with(char::is_uppercase)).unwrap_or(spelling);
    word.clear();
    word.extend(name.split('_').filter(|part| !AFFIXES.iter().any(|affix| affix.eq_ignore_ascii_case(part))));
    word.make_ascii_lowercase();
}

fn custom(word: &str) -> Option<Custom> {
    let is_among = |words: &str| words.split(' ').any(|it| it == word);
    match OPERATORS.iter().find(|(_, _, words)| is_among(words)) {
        Some(&(height, associativity, _)) => Some(Custom::Operator(height, associativity)),
        None if is_among(SEPARATORS) => Some(Custom::Separator),
        None => is_among(CLOSING_BRACKETS).then_some(Custom::ClosingBracket),
    }
}

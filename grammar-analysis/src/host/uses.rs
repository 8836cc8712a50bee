//! Where code names a constant, such as a token.

use rustc_hash::FxHashSet;

use super::words::{Kind, Word, words};

pub(super) const TYPES: [&str; 12] =
    ["int", "char", "long", "short", "unsigned", "signed", "double", "float", "bool", "void", "size_t", "auto"];

pub(crate) fn is_identifier(text: &str) -> bool {
    !text.starts_with(|it: char| it.is_ascii_digit()) && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

pub(crate) fn looks_like_macro(name: &str) -> bool {
    name.bytes().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit() || it == b'_')
}

/// Whether `scope::NAME` can be a token: `token::PLUS` and `Parser::make_PLUS` are, and `Operator::PLUS` is not.
pub(super) fn holds_tokens(scope: &str) -> bool {
    let scope = scope.to_ascii_lowercase();
    ["tok", "pars", "symbol"].iter().any(|part| scope.contains(part))
}

/// Every identifier outside comments and strings.
pub fn names_in(code: &str) -> FxHashSet<String> {
    let names: FxHashSet<_> = words(code).filter(|word| word.kind == Kind::Name).map(|word| word.text).collect();
    names.into_iter().map(String::from).collect()
}

/// The other names that `typedef` and `using` give to a scope that holds tokens.
pub(crate) fn aliases_in(code: &str) -> Vec<String> {
    if !code.contains("typedef") && !code.contains("using") {
        return Vec::new();
    }
    let words: Vec<_> = words(code).collect();
    let alias = |statement: &[Word<'_>]| {
        let start = statement.iter().rposition(|it| it.is("typedef") || it.is("using"))?;
        let (alias, scope) = match &statement[start..] {
            [keyword, .., scope, alias] if keyword.is("typedef") => (alias, scope),
            [_, alias, equals, .., scope] if equals.is("=") => (alias, scope),
            _ => return None,
        };
        holds_tokens(&scope.text).then(|| alias.text.to_string())
    };
    words.split(|it| it.is(";")).filter_map(alias).collect()
}

/// The scopes in each `return Scope::NAME;`. In a scanner's action they hold tokens, whatever they are called.
pub(crate) fn returned_scopes(action: &str) -> Vec<String> {
    let words: Vec<_> = words(action).collect();
    let scope = |statement: &[Word<'_>]| {
        let path = &statement[statement.iter().rposition(|it| it.is("return"))? + 1..];
        let [.., scope, colons, _] = path else { return None };
        (colons.is("::") && path.iter().all(|it| it.kind == Kind::Name || it.is("::"))).then(|| scope.text.to_string())
    };
    words.split(|it| it.is(";")).filter_map(scope).collect()
}

/// What a pair of braces holds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Body {
    #[default]
    Statements,
    Members,
    /// Their names count around the braces too.
    Enumerators,
    ScopedEnumerators,
}

#[derive(Clone, Copy, Default)]
struct Block {
    body: Body,
    /// Whether the code has given the bare name another meaning here.
    is_shadowed: bool,
}

/// The offsets at which `name` is a token's constant, and not a member, a `$name`, a variable or part of another scope.
/// `aliases` are scopes that hold tokens, though their names do not say so.
pub(crate) fn uses_of(name: &str, code: &str, aliases: &[String]) -> Vec<usize> {
    let (mut found, mut before, mut parentheses) = (Vec::new(), ["", ""], 0usize);
    // `next` is what the words since the last statement say of a block that may follow.
    let (mut outer, mut block, mut next) = (Vec::<Block>::new(), Block::default(), Block::default());
    for word in words(code) {
        match &*word.text {
            "enum" => next.body = Body::Enumerators,
            "struct" | "class" if before[1] == "enum" => next.body = Body::ScopedEnumerators,
            "struct" | "class" | "union" => next.body = Body::Members,
            "=" => next.body = Body::Statements,
            "(" => parentheses += 1,
            ")" => (parentheses, next.body) = (parentheses.saturating_sub(1), Body::Statements),
            ";" if parentheses == 0 => next = Block::default(),
            "{" => {
                next.is_shadowed |= block.is_shadowed;
                outer.push(std::mem::replace(&mut block, std::mem::take(&mut next)));
            }
            "}" => {
                let leaks = block.body == Body::Enumerators && block.is_shadowed;
                block = outer.pop().unwrap_or_default();
                block.is_shadowed |= leaks;
            }
            text if text == name => match before {
                [_, kind] | [kind, "*"] if TYPES.contains(&kind) => {
                    if parentheses > 0 { &mut next } else { &mut block }.is_shadowed = true;
                }
                [_, "{" | ","] if matches!(block.body, Body::Enumerators | Body::ScopedEnumerators) => {
                    block.is_shadowed = true;
                }
                [_, "." | "->" | "$" | "@"] | ["$" | "@", "<" | "["] => {}
                [scope, "::"] => {
                    let is_token =
                        holds_tokens(scope) || aliases.iter().any(|it| it == scope) || name.starts_with("make_");
                    found.extend(is_token.then_some(word.start));
                }
                _ => found.extend((!block.is_shadowed).then_some(word.start)),
            },
            _ => {}
        }
        before = [before[1], &code[word.start..word.end()]];
    }
    found
}

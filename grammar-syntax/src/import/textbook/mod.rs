//! Productions as textbooks print them: `E -> E + T | T`, `S → aSb | ε`.
//!
//! A symbol is a rule if it stands before an arrow, and a terminal otherwise. The notation has no operators.

mod comments;
mod layout;
mod lexemes;
mod spelling;
mod vocabulary;
mod words;

use std::collections::BTreeSet;

use layout::{Layout, Production};
use lexemes::{Alternative, Lexeme};
use spelling::EMPTY_WORDS;
pub(super) use spelling::typable;
use vocabulary::Vocabulary;
use words::{Doubt, Words};

use super::{Alternatives, Entry, Note, Refusal, Term, ellipsis};
use crate::{Dialect, TokenKind, Tree, excerpt};

/// The arrow of a line that starts a production, where `=` and `:` count as arrows.
pub fn arrow_of(line: &str) -> Option<String> {
    layout::head(&spelling::uniform(line)).map(|head| head.arrow.to_owned())
}

pub(super) fn starts_like_it(text: &str) -> bool {
    let text = spelling::uniform(text);
    let lines = comments::lines(&text);
    let mut lines = lines.iter().map(|line| comments::split(&line.text).0);
    let first = lines.find(|line| !line.trim().is_empty() && !layout::is_heading(line));
    let Some(head) = first.and_then(layout::head) else { return false };
    match head.arrow {
        ":" | "=" => false,
        // The W3C's notation quotes its terminals, and its operators touch their operands.
        "::=" | ":=" => {
            let is_bare = |word: &str| ["+", "*", "**", "ε"].contains(&word);
            let has_quotes = text.contains(['"', '[']) || text.contains(" '");
            !head.is_bracketed && !has_quotes && text.split_whitespace().any(is_bare)
        }
        _ => true,
    }
}

/// `declared` are the names of the grammar that the text is pasted into.
pub(super) fn read(text: &str, declared: &[&str]) -> Result<Vec<Entry>, Refusal> {
    let Layout { productions, comments, declarations, notes } = Layout::of(&spelling::uniform(text))?;
    let tree = Tree::parse(declarations.join("\n"), Dialect::Lr);
    let tokens = tree.items().flat_map(|item| {
        let entries = item.declaration().into_iter().flat_map(|it| &it.entries);
        entries.filter(|it| it.symbol.kind == TokenKind::Name).map(move |it| item.text(it.symbol.range))
    });
    let vocabulary = Vocabulary::of(&productions, &declared.iter().copied().chain(tokens).collect::<Vec<_>>());
    let bodies: Vec<_> = productions.iter().map(|it| lexemes::alternatives(&it.body, &vocabulary)).collect();
    let words = Words::of(&vocabulary, bodies.iter().flatten());
    let entries = declarations.into_iter().map(Entry::Verbatim).chain(notes.into_iter().map(Entry::Note)).collect();
    let mut reader = Reader { vocabulary: &vocabulary, words, entries, told: BTreeSet::new(), line: 1 };
    for (production, body) in productions.iter().zip(&bodies) {
        reader.line = production.line;
        reader.production(production, body).map_err(|message| Refusal { line: production.line, message })?;
    }
    reader.entries.extend(comments.into_iter().map(Entry::Comment));
    Ok(reader.entries)
}

struct Reader<'v, 't> {
    vocabulary: &'v Vocabulary,
    words: Words<'v, 't>,
    entries: Vec<Entry>,
    /// Each assumption is told once.
    told: BTreeSet<String>,
    line: usize,
}

impl<'t> Reader<'_, 't> {
    fn assume(&mut self, assumption: String) {
        if self.told.insert(assumption.clone()) {
            self.entries.push(Entry::Note(Note {
                file: None,
                line: self.line,
                message: format!("assumed {assumption}"),
            }));
        }
    }

    fn production(&mut self, production: &Production, body: &[Alternative<'t>]) -> Result<(), String> {
        self.check_head(&production.head)?;
        check_brackets(body)?;
        self.entries.extend(production.comments.iter().cloned().map(Entry::Comment));
        let mut alternatives = body.iter().map(|it| self.alternative(it)).collect::<Result<Alternatives, _>>()?;
        if ellipsis::fill(&mut alternatives) {
            self.assume("that the ellipsis stands for the characters in between".to_owned());
        }
        if alternatives.iter().flatten().any(ellipsis::is_ellipsis) {
            return Err("an ellipsis leaves symbols out; write them all".to_owned());
        }
        match self.entries.iter_mut().rfind(|it| !matches!(it, Entry::Note(_))) {
            Some(Entry::Rule(name, earlier)) if *name == typable(&production.head) => earlier.extend(alternatives),
            _ => self.entries.push(Entry::Rule(typable(&production.head), alternatives)),
        }
        Ok(())
    }

    fn check_head(&mut self, head: &str) -> Result<(), String> {
        if !self.words.names_touch || vocabulary::is_letter(head) || head.chars().count() > 3 {
            return Ok(());
        } else if head.starts_with(char::is_lowercase) && head.contains(char::is_uppercase) {
            return Err(format!("`{head}` is several symbols, so this production is not context-free"));
        }
        self.assume(format!("that `{head}` is one name; with several symbols there, a grammar is not context-free"));
        Ok(())
    }

    fn alternative(&mut self, alternative: &Alternative<'t>) -> Result<Vec<Term>, String> {
        match alternative.lexemes[..] {
            [Lexeme::Name(ref name)] if name == "empty" && !self.vocabulary.has(name) => return Ok(Vec::new()),
            [Lexeme::Mark("∅" | "Ø")] => {
                return Err("`∅` could be no input or the empty input; write `ε`, or drop it".to_owned());
            }
            [Lexeme::Word(word) | Lexeme::Mark(word)] if !self.vocabulary.has(word) => {
                if EMPTY_WORDS.iter().any(|it| it.eq_ignore_ascii_case(word)) {
                    self.assume(format!("that `{word}` is the empty string; if it is a terminal, quote it"));
                    return Ok(Vec::new());
                } else if ["e", "#", "&", "$", "^", "@", "nil", "null"].contains(&word) {
                    self.assume(format!("that `{word}` is a terminal; if it is the empty string, write `ε`"));
                }
            }
            _ => {}
        }
        if let Some(command) = latex_command(&alternative.lexemes) {
            return Err(format!("the LaTeX command `\\{}` is not known; write its symbol", excerpt(command)));
        } else if let Some(mark) = operator_of_ebnf(&alternative.lexemes) {
            self.assume(format!("that `{mark}` is a terminal, and not an operator of EBNF"));
        }
        let mut terms = Vec::new();
        for lexeme in &alternative.lexemes {
            match lexeme {
                Lexeme::Word(word) => terms.extend(self.word(word)),
                Lexeme::Name(name) => {
                    if !self.vocabulary.has(name) {
                        self.assume(format!("that `<{}>`, which has no rule, is a token", excerpt(name)));
                    }
                    terms.push(Term::Name(typable(name)));
                }
                Lexeme::Quoted(text) | Lexeme::Mark(text) => terms.push(Term::Literal((*text).to_owned())),
            }
        }
        Ok(terms)
    }

    fn word(&mut self, word: &'t str) -> Vec<Term> {
        let mut doubts = Vec::new();
        let terms = self.words.read(word, &mut doubts);
        for doubt in doubts {
            self.assume(match doubt {
                Doubt::Split(word) => {
                    let symbols = terms.iter().filter_map(|term| match term {
                        Term::Name(text) | Term::Literal(text) => Some(&**text),
                        _ => None,
                    });
                    let spaced = excerpt(&symbols.collect::<Vec<_>>().join(" "));
                    format!("that `{}` is `{spaced}`; if it is one terminal, quote it", excerpt(word))
                }
                Doubt::Whole(word) => format!("that `{}` is one terminal; if not, put spaces in it", excerpt(word)),
                Doubt::Undefined(word) => format!("that `{}`, which has no rule, is a token", excerpt(word)),
                Doubt::Subscripted(word) => format!("that the index of `{}` only numbers a use", excerpt(word)),
            });
        }
        terms
    }
}

/// One letter after a backslash is rather a variable, as in `\x . E`.
fn latex_command<'t>(lexemes: &[Lexeme<'t>]) -> Option<&'t str> {
    lexemes.windows(2).find_map(|pair| match *pair {
        [Lexeme::Mark("\\"), Lexeme::Word(word)] if word.len() > 2 => Some(word),
        _ => None,
    })
}

/// The first mark that EBNF would read as an operator, where it stands as one would.
fn operator_of_ebnf<'t>(lexemes: &[Lexeme<'t>]) -> Option<&'t str> {
    lexemes.iter().enumerate().find_map(|(index, lexeme)| match *lexeme {
        Lexeme::Mark(mark @ ("{" | "[" | "||")) => Some(mark),
        Lexeme::Mark(mark @ ("*" | "+" | "?")) if index > 0 => {
            let has_no_operand =
                lexemes.get(index + 1).is_none_or(|it| matches!(it, Lexeme::Mark(next) if *next != "("));
            let is_after_group = lexemes[index - 1] == Lexeme::Mark(")");
            (has_no_operand || is_after_group || mark == "?").then_some(mark)
        }
        _ => None,
    })
}

/// A bar between two brackets would tear them apart.
fn check_brackets(body: &[Alternative<'_>]) -> Result<(), String> {
    let depth = |alternative: &Alternative<'_>| -> isize {
        let step = |it: &Lexeme<'_>| match it {
            Lexeme::Mark("(" | "[" | "{") => 1,
            Lexeme::Mark(")" | "]" | "}") => -1,
            _ => 0,
        };
        alternative.lexemes.iter().map(step).sum()
    };
    let mut from_open = body.iter().skip_while(|it| depth(it) <= 0);
    match (from_open.next(), from_open.find(|it| depth(it) < 0)) {
        (Some(open), Some(close)) if open.lexemes.len() + close.lexemes.len() > 2 => {
            Err("a `|` between brackets is EBNF; write the choices as alternatives, or quote the brackets".to_owned())
        }
        _ => Ok(()),
    }
}

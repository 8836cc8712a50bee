//! Tells from a file's text whether it is really in another notation than its name says.
//!
//! What Bison can read is yacc, whatever its comments and actions hold. Otherwise only a form that one notation has to
//! itself counts, so that a slip in a yacc file never turns it into something else.

use grammar_syntax::ast::{Node, PartKind};
use grammar_syntax::{ItemRef, Token, TokenKind, Tree};

use super::foreign::Foreign;
use super::grmtools::GRMTOOLS;
use super::happy::{HAPPY, LITERATE_HAPPY};
use super::lemon::LEMON;
use super::lr::LR;
use super::lrama::{self, LRAMA};
use super::racc::RACC;
use super::scanner::FLEX;
use super::seam::Notation;
use super::yacc::YACC;

/// With a notation's name after it, in a comment at the top of a file.
const MARK: &str = "lr-lsp: ";
const MARKED_LINES: usize = 5;
const MAX_HEAD_LEN: usize = 400;
const LEMON_SIGNS: [&str; 6] =
    ["%token_type", "%token_prefix", "%token_class", "%extra_argument", "%start_symbol", "%syntax_error"];

#[derive(Clone, Copy)]
pub(crate) enum Recognised {
    Read(&'static Notation),
    Unread(Foreign),
}

use Recognised::{Read, Unread};

/// `tree` is the file as `notation` reads it.
pub(crate) fn recognise(notation: &Notation, tree: &Tree, file_name: &str) -> Option<Recognised> {
    let has_errors = || tree.items().any(|item| item.has_errors());
    if notation.is(&FLEX) {
        Some(Unread(Foreign::Flex))
    } else if notation.is(&LITERATE_HAPPY) {
        let is_score = !lines(tree.text()).any(|line| line.starts_with('>')) && tree.text().contains(['\\', '{']);
        is_score.then_some(Unread(Foreign::LilyPond))
    } else if notation.is(&LR) {
        let by_text = || has_errors().then(|| by_directive(tree.text())).flatten().filter(|it| matches!(it, Unread(_)));
        by_extension(file_name)
            .or(is_lektor_page(tree, file_name).then_some(Foreign::Lektor))
            .map(Unread)
            .or_else(by_text)
    } else if notation.is(&YACC) {
        by_mark(tree.text()).or_else(|| has_errors().then(|| by_directive(tree.text()).or_else(|| by_forms(tree)))?)
    } else {
        None
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{feff}').split(['\n', '\r'])
}

fn first_word(line: &str) -> &str {
    let line = line.trim_ascii_start();
    &line[..line.find(|it: char| !it.is_ascii_alphanumeric() && !"%_-".contains(it)).unwrap_or(line.len())]
}

fn by_extension(file_name: &str) -> Option<Foreign> {
    match file_name.rsplit_once('.')?.1 {
        "jison" => Some(Foreign::Jison),
        "mly" => Some(Foreign::Menhir),
        _ => None,
    }
}

fn by_mark(text: &str) -> Option<Recognised> {
    let mut top = lines(text).filter(|line| !line.is_empty()).take(MARKED_LINES);
    let name = top.find_map(|line| Some(first_word(line.split_once(MARK)?.1)))?;
    [&YACC, &LRAMA, &LEMON, &RACC, &HAPPY, &GRMTOOLS].into_iter().find(|it| it.name == name).map(Read)
}

/// By lines, since another language's code can hide much of a file from yacc's reader.
fn by_directive(text: &str) -> Option<Recognised> {
    let has_divider = lines(text).any(|line| line.starts_with("%%"));
    let is_comment = |line: &&str| line.is_empty() || line.starts_with(['#', '*']) || line.starts_with("/*");
    let opens_class =
        |line: &str| line.strip_prefix("class ").is_some_and(|it| it.trim_start().starts_with(char::is_uppercase));
    if lines(text).map(str::trim).find(|line| !is_comment(line)).is_some_and(opens_class) && !has_divider {
        return Some(Read(&RACC));
    }
    let (mut found, mut has_class) = (None, false);
    for line in lines(text).map(str::trim_ascii_start).filter(|line| line.starts_with(['%', 'c', 'r'])) {
        let rest = line[first_word(line).len()..].trim();
        has_class |= opens_class(line);
        let shown = match first_word(line) {
            "%implicit_tokens" => return Some(Unread(Foreign::Eco)),
            _ if found.is_some() => None,
            "rule" if has_class && !rest.starts_with([':', '(']) && !has_divider => Some(Read(&RACC)),
            "%lex" | "%ebnf" if rest.is_empty() => Some(Unread(Foreign::Jison)),
            "%public" | "%inline" if rest.contains(':') => Some(Unread(Foreign::Menhir)),
            "%parameter" | "%on_error_reduce" => Some(Unread(Foreign::Menhir)),
            "%tokentype" | "%monad" | "%lexer" | "%error" if rest.starts_with('{') => Some(Read(&HAPPY)),
            "%tokentype" if rest.is_empty() => Some(Read(&HAPPY)),
            "%grmtools" | "%actiontype" | "%avoid_insert" | "%epp" | "%expect-unused" | "%parse-generics" => {
                Some(Read(&GRMTOOLS))
            }
            "%rule" | "%no-stdlib" | "%error-token" | "%before-reduce" => Some(Read(&LRAMA)),
            word if word.starts_with("%after-") => Some(Read(&LRAMA)),
            word if LEMON_SIGNS.contains(&word) && !has_divider => Some(Read(&LEMON)),
            _ => None,
        };
        found = found.or(shown);
    }
    found
}

fn by_forms(tree: &Tree) -> Option<Recognised> {
    let has_divider = tree.items().any(|item| matches!(item.node(), Node::Divider));
    tree.items().filter(|item| item.has_errors()).find_map(|item| {
        let has = |kind: TokenKind, text: &str| {
            item.tokens().iter().any(|token| token.kind == kind && item.text(token.range) == text)
        };
        if !has_divider && has(TokenKind::Arrow, "::=") {
            Some(Read(&LEMON))
        } else if has_ocaml_comment(item) {
            Some(Unread(Foreign::Menhir))
        } else if has_divider && has_typed_head(tree, item) {
            Some(Read(&GRMTOOLS))
        } else {
            let is_lrama =
                has(TokenKind::Name, "RUBY_TOKEN") || calls_lrama_library(item) || has_tag_after_action(item);
            is_lrama.then_some(Read(&LRAMA))
        }
    })
}

/// `(* `, at the start of a line. In C that would be code which has lost its brace.
fn has_ocaml_comment(item: ItemRef<'_>) -> bool {
    let starts_file = |token: Token| item.range(token.range).start() == 0.into();
    let tokens = item.tokens();
    tokens.windows(3).enumerate().any(|(place, three)| {
        let [open, star, after] = [0, 1, 2].map(|index| item.text(three[index].range));
        let before = place.checked_sub(1).map_or("", |place| item.text(tokens[place].range));
        (open, star) == ("(", "*")
            && after.starts_with(' ')
            && (starts_file(three[0]) || before.ends_with(['\n', '\r']))
    })
}

/// `Rule -> Type:`
fn has_typed_head(tree: &Tree, item: ItemRef<'_>) -> bool {
    let is_typed = |(name, rest): (&str, &str)| {
        let rest = rest.replace("::", "");
        let Some((kind, _)) = rest.split_once(':') else { return false };
        // In a type, a quote opens a lifetime, so a letter follows each.
        let has_literal =
            kind.split('\'').skip(1).any(|it| !it.starts_with(|it: char| it.is_alphabetic() || it == '_'));
        let ends_rule = kind.contains(';') && !kind.contains('[');
        !name.contains(':') && !kind.contains(['"', '|', '{']) && !has_literal && !ends_rule
    };
    // The type goes on past the item, where yacc's reader takes its end for another head.
    let rest = &tree.text()[item.range(item.content()).start().into()..];
    item.rule().is_some() && rest[..rest.floor_char_boundary(MAX_HEAD_LEN)].split_once("->").is_some_and(is_typed)
}

/// `{ … } <tag>`, where Bison has the tag in front.
fn has_tag_after_action(item: ItemRef<'_>) -> bool {
    let words: Vec<&Token> = item.tokens().iter().filter(|token| !token.kind.is_trivia()).collect();
    let is_tag = |words: &[&Token]| item.text(words[0].range) == "<" && item.text(words[2].range) == ">";
    item.rule().is_some() && words.windows(4).any(|words| words[0].kind == TokenKind::Code && is_tag(&words[1..]))
}

fn calls_lrama_library(item: ItemRef<'_>) -> bool {
    let parts = item.rule().into_iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.parts);
    parts.into_iter().any(|part| match &part.kind {
        PartKind::Call { name, arguments } => {
            lrama::LIBRARY.templates.iter().any(|it| it.name == item.text(*name) && it.parameters == arguments.len())
        }
        _ => false,
    })
}

/// `key: value` fields, with `---` between them. A page with one field is known by its name.
fn is_lektor_page(tree: &Tree, file_name: &str) -> bool {
    let is_key =
        |key: &str| !key.is_empty() && key.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    let first_line = lines(tree.text()).find(|line| !line.trim().is_empty()).unwrap_or_default();
    if !first_line.split_once(':').is_some_and(|(key, _)| is_key(key)) {
        return false;
    }
    let has_separator = || lines(tree.text()).any(|line| line.trim_end() == "---");
    let is_named_so = file_name == "contents.lr" || file_name.starts_with("contents+");
    (is_named_so && !tree.text().trim_end().ends_with(';'))
        || (tree.items().any(|item| item.has_errors()) && has_separator())
}

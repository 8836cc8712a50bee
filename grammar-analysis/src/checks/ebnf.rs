//! EBNF's brackets in a rule. `{ x }` is an action here, and `[x]` a label, so both can pass without an error.

use grammar_syntax::ast::{Part, PartKind, Target};
use grammar_syntax::{Flaw, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::Model;
use crate::names::{NameId, NameKind};
use crate::problem::{Finding, Misreading, Problem};
use crate::{Placed, Span, Written};

/// Longer text in brackets is not looked at, so that a file full of `[` takes linear time.
const MAX_BRACKETED_LEN: usize = 1000;
const MAX_DEPTH: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    /// White space, or a comment.
    Space,
    Name,
    Literal,
    Open,
    Close,
    Bar,
    /// `?`, `*` or `+`, right after its operand.
    Operator,
    /// ISO's comma between two symbols.
    Comma,
    /// Punctuation that can only be meant as a token.
    Mark,
}

/// Cuts `text` from its opening bracket through the one that closes it. `None` if that is no EBNF.
pub(crate) fn bracketed(text: &str) -> Option<Vec<(Piece, &str)>> {
    let mut rest = &text[..text.floor_char_boundary(MAX_BRACKETED_LEN)];
    let (mut pieces, mut closers, mut last) = (Vec::<(Piece, &str)>::new(), Vec::new(), Piece::Open);
    loop {
        let run = |wanted: fn(char) -> bool| rest.find(|it| !wanted(it)).unwrap_or(rest.len());
        let follows_symbol = matches!(last, Piece::Name | Piece::Literal | Piece::Close | Piece::Operator);
        let touches = pieces.last().is_some_and(|it| matches!(it.0, Piece::Name | Piece::Literal | Piece::Close));
        let (piece, length) = match rest.chars().next()? {
            first if first.is_whitespace() => (Piece::Space, run(char::is_whitespace)),
            '/' if rest.starts_with("//") => (Piece::Space, rest.find(['\n', '\r'])?),
            '/' if rest.starts_with("/*") => (Piece::Space, 4 + rest[2..].find("*/")?),
            '(' if rest.starts_with("(* ") && rest.contains(" *)") => (Piece::Space, 3 + rest.find(" *)")?),
            first if first.is_alphabetic() || first == '_' => {
                (Piece::Name, run(|it| it.is_alphanumeric() || "_-'".contains(it)))
            }
            quote @ ('"' | '\'') => (Piece::Literal, 2 + rest[1..].find(quote)?),
            '(' | '[' | '{' if closers.len() == MAX_DEPTH => return None,
            open @ ('(' | '[' | '{') => {
                closers.push(match open {
                    '(' => ')',
                    '[' => ']',
                    _ => '}',
                });
                (Piece::Open, 1)
            }
            close @ (')' | ']' | '}') => (closers.pop().filter(|&it| it == close).map(|_| Piece::Close)?, 1),
            '|' => (Piece::Bar, 1),
            '?' | '*' | '+' if touches => (Piece::Operator, 1),
            ',' if follows_symbol => (Piece::Comma, 1),
            // Code has its operators between operands or touching one; a list has its separator in front.
            _ if !follows_symbol => {
                let length = run(|it| "+-*/,;.:=<>&^".contains(it));
                let stands_alone = rest[length..].starts_with([' ', '|', ')']) || rest.starts_with([',', ';']);
                (length > 0 && stands_alone).then_some((Piece::Mark, length))?
            }
            _ => return None,
        };
        pieces.push((piece, &rest[..length]));
        rest = &rest[length..];
        if closers.is_empty() {
            return pieces.iter().any(|it| matches!(it.0, Piece::Name | Piece::Literal)).then_some(pieces);
        } else if piece != Piece::Space {
            last = piece;
        }
    }
}

/// Also takes out the syntax errors that only say that a bracket has no meaning.
pub(super) fn report(model: &Model, findings: &mut Vec<Finding>) {
    let sources = model.sources();
    if !sources.files().any(|(_, file)| file.notation().conventions.has_sugar) {
        return;
    }
    let named = model.names().iter().filter(|(_, name)| name.kind != NameKind::Undefined);
    let known = named.map(|(id, name)| (name.declared_spelling(sources), id)).collect();
    let mut search = Search { model, known, found: Vec::new(), possible: Vec::new(), has_code: false };
    for at in sources.items().filter(|at| at.notation.conventions.has_sugar) {
        for alternative in at.item.rule().iter().flat_map(|rule| &rule.alternatives) {
            let (mut parts, mut read_names) = (Vec::new(), FxHashSet::default());
            alternative.walk(&mut |part| parts.push(part));
            for part in &parts {
                let PartKind::Action { code, references, .. } = &part.kind else { continue };
                read_names.extend(references.iter().filter(|it| it.target == Target::Name).map(|it| at.text(it.key)));
                search.action(at.span(*code));
            }
            parts.iter().for_each(|part| search.label(at, part, &read_names));
        }
    }
    let Search { mut found, possible, has_code, .. } = search;
    if !has_code {
        let is_ebnf = !found.is_empty();
        let likely = possible.into_iter().filter(|&(_, names_nothing)| is_ebnf || names_nothing);
        found.extend(likely.map(|(span, _)| Problem::Misread(Misreading::Braces).at(span)));
    }
    explain_brackets(model, findings);
    findings.extend(found);
}

struct Search<'m> {
    model: &'m Model,
    known: FxHashMap<&'m str, NameId>,
    found: Vec<Finding>,
    /// Braces that could hold code as well as symbols, each with whether it holds only literals.
    possible: Vec<(Span, bool)>,
    has_code: bool,
}

impl Search<'_> {
    fn action(&mut self, code: Span) {
        let text = self.model.sources().text(code);
        let pieces = bracketed(text).filter(|pieces| !self.calls_function(pieces));
        let Some(mut pieces) = pieces else {
            self.has_code = true;
            return;
        };
        pieces.retain(|it| it.0 != Piece::Space);
        let mut names = pieces.iter().filter(|it| it.0 == Piece::Name).peekable();
        let names_nothing = names.peek().is_none();
        let starts_as_no_code = pieces[1].0 == Piece::Literal && matches!(pieces[2].0, Piece::Name | Piece::Literal);
        if starts_as_no_code || (!names_nothing && names.all(|it| self.known.contains_key(it.1))) {
            self.found.push(Problem::Misread(Misreading::Braces).at(code));
        } else {
            self.possible.push((code, names_nothing));
        }
    }

    fn calls_function(&self, pieces: &[(Piece, &str)]) -> bool {
        let is_template =
            |name: &str| self.known.get(name).is_some_and(|&id| self.model.names()[id].kind == NameKind::Template);
        pieces.windows(2).any(|pair| matches!(pair, [(Piece::Name, name), (_, "(")] if !is_template(name)))
    }

    /// A label that touches its symbol names a field. It is in doubt only if the rule of that name has no other use.
    fn label(&mut self, at: Placed<'_>, part: &Part, read_names: &FxHashSet<&str>) {
        let Some(label) = part.label.map(|it| at.text(it)).filter(|it| !read_names.contains(it)) else { return };
        let (Some(&id), text) = (self.known.get(label), at.text(part.range)) else { return };
        let Some(open) = text.rfind('[') else { return };
        let name = &self.model.names()[id];
        let is_left_out = name.kind == NameKind::Rule && !name.is_used && !self.model.is_start(id);
        if text[..open].ends_with(char::is_whitespace) || is_left_out {
            let span = at.span(part.range);
            let range = TextRange::new(span.range.start() + TextSize::of(&text[..open]), span.range.end());
            self.found.push(Problem::Misread(Misreading::Label).at(Span { range, ..span }));
        }
    }
}

/// Makes one error of those that an optional part in brackets gives.
fn explain_brackets(model: &Model, findings: &mut Vec<Finding>) {
    let is_stray = |it: &Finding| matches!(it.problem, Problem::Syntax(Flaw::BarePunctuation | Flaw::Unexpected));
    let mut strays: Vec<Finding> = findings.extract_if(.., |it| is_stray(it)).collect();
    strays.sort_by_key(|it| it.span.key());
    let mut explained: Option<Span> = None;
    for stray in strays {
        if explained.is_some_and(|it| it.contains(stray.span)) {
            continue;
        }
        explained = option_at(model, stray.span);
        findings.push(explained.map_or(stray, |span| Problem::Misread(Misreading::Brackets).at(span)));
    }
}

fn option_at(model: &Model, stray: Span) -> Option<Span> {
    let written = Written::holding(model.sources(), stray).filter(|it| it.at.notation.conventions.has_sugar)?;
    let end = written.at.item.range(written.at.item.content()).end().max(stray.range.end());
    let rest = model.sources().text(Span { range: TextRange::new(stray.range.start(), end), ..stray });
    let pieces = bracketed(rest).filter(|pieces| pieces[0].1 == "[")?;
    let is_set_of_characters = matches!(pieces[..], [_, (Piece::Name, name), _] if name.contains('-'));
    let length = pieces.iter().map(|it| TextSize::of(it.1)).sum();
    (!is_set_of_characters).then(|| Span { range: TextRange::at(stray.range.start(), length), ..stray })
}

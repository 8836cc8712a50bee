//! BNF, `<a> ::= b | <c>`: plain as in the ALGOL report, extended, or as the SQL standard writes it.
//!
//! Bare text is a terminal, so a bracket may be one too. The rules are first cut into pieces, `style` decides from
//! all of them which pieces are operators, and only then are they put together.

mod document;
mod margins;
mod pieces;
mod style;

pub(super) use style::Style;

use self::pieces::{Kind, Piece};
use super::prose;
use super::shared::{self, ELLIPSIS, left_out, only_character};
use crate::MAX_NESTING;
use crate::import::Refusal;
use crate::import::cursor::Cursor;
use crate::import::doubt::{self, Doubt};
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Level, Spec};

pub(super) fn starts_like_it(text: &str) -> bool {
    let mut cursor = Cursor::new(text, pieces::COMMENTS);
    (cursor.skip().is_ok() && margins::head(&cursor).is_some()) || document::looks_like_it(text)
}

/// For BNF that is known not to be plain.
pub(super) fn read_extended(text: &str) -> Result<Spec, Refusal> {
    read(text, None).or_else(|_| read(text, Some(Style::Extended)))
}

pub(super) fn read(text: &str, style: Option<Style>) -> Result<Spec, Refusal> {
    let mut spec = Spec::default();
    let style = style.or(document::looks_like_it(text).then_some(Style::Sql));
    let text = if style == Some(Style::Sql) { document::without_prose(text, &mut spec.head) } else { text.to_owned() };
    let (mut cursor, mut rules, has_quotes) = pieces::cut(&text, style)?;
    let later_comments = std::mem::take(&mut cursor.entries);
    let (style, is_named) = (style::decide(&mut cursor, &mut rules, style, has_quotes)?, style.is_some());
    spec.head.append(&mut cursor.entries);
    for (mut rule, pieces) in rules {
        let mut reader = Reader { cursor: &mut cursor, pieces: &pieces, name: &rule.name, style, has_quotes, is_named };
        let body = reader.alternatives(0)?;
        if !reader.pieces.is_empty() {
            reader.cursor.rest = reader.pieces[0].rest;
            return reader.cursor.refuse(format!("this `{}` closes nothing", reader.pieces[0].text));
        }
        rule.body = body;
        shared::end_rule(&mut cursor, &mut spec, rule);
    }
    for name in ["empty", "epsilon"] {
        if spec.find(name).is_some() {
            continue;
        }
        let empty = Expr::Name(name.to_owned());
        (0..spec.rules.len())
            .for_each(|rule| spec.change(rule, |_, expr| if expr == empty { Expr::EMPTY } else { expr }));
    }
    spec.level = match style {
        Style::Plain => Level::Words,
        Style::Extended => Level::Unmarked,
        Style::Sql => Level::Separated,
    };
    if style == Style::Sql {
        mark_tokens(&mut spec);
    }
    cursor.entries = later_comments;
    shared::finish(cursor, spec)
}

/// The standard lists its tokens in a rule `<token>`, by way of other lists.
fn mark_tokens(spec: &mut Spec) {
    let is_list =
        |body: &Expr| matches!(body, Expr::Choice(parts) if parts.iter().all(|it| matches!(it, Expr::Name(_))));
    let mut pending: Vec<usize> =
        spec.find("token").filter(|&rule| is_list(&spec.rules[rule].body)).into_iter().collect();
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut spec.rules[rule].seems_lexical, true) {
            spec.rules[rule].is_lexical = !is_list(&spec.rules[rule].body);
            pending.extend(spec.used_by(rule).filter(|_| !spec.rules[rule].is_lexical));
        }
    }
    spec.rules.iter_mut().for_each(|rule| rule.seems_lexical = false);
}

struct Reader<'r, 't> {
    /// For notes and refusals, at the last piece that was taken.
    cursor: &'r mut Cursor<'t>,
    pieces: &'r [Piece<'t>],
    name: &'r str,
    style: Style,
    has_quotes: bool,
    /// Whether the style was given rather than guessed.
    is_named: bool,
}

impl<'r, 't> Reader<'r, 't> {
    fn take_if(&mut self, is_wanted: impl Fn(&Piece<'t>) -> bool) -> Option<&'r Piece<'t>> {
        let (piece, rest) = self.pieces.split_first().filter(|(piece, _)| is_wanted(piece))?;
        (self.pieces, self.cursor.rest) = (rest, piece.rest);
        Some(piece)
    }

    fn alternatives(&mut self, depth: usize) -> Result<Expr, Refusal> {
        if depth > MAX_NESTING / 2 {
            return self.cursor.refuse(format!("brackets nest more than the limit of {} deep", MAX_NESTING / 2));
        }
        let (mut all, mut items): (Vec<Expr>, Vec<Expr>) = (Vec::new(), Vec::new());
        while let Some(piece) = self.take_if(|piece| piece.kind != Kind::Close) {
            let item = match &piece.kind {
                Kind::Bar => {
                    all.push(Expr::sequence(std::mem::take(&mut items)));
                    continue;
                }
                Kind::Dots if items.is_empty() => self.left_out(&all)?,
                Kind::Count(count) => shared::counted(self.cursor, items.pop().unwrap_or(Expr::EMPTY), *count)?,
                Kind::Comment(_) => continue,
                Kind::Dots | Kind::Operator => self.repeated(piece, items.pop())?,
                Kind::Prose if items.is_empty() => {
                    prose::read_by_name(self.cursor, piece.text.trim_start_matches('!'), self.name)
                }
                Kind::Prose => {
                    self.cursor.note(format!(
                        "the condition `{}` is left out",
                        crate::excerpt(piece.text.trim_start_matches(['!', ' ']))
                    ));
                    continue;
                }
                Kind::Open => self.group(piece, depth)?,
                Kind::Name(name) => Expr::Name(name.clone()),
                Kind::Literal(text) => Expr::text(text),
                Kind::Word | Kind::Close => self.word(piece, items.is_empty()),
            };
            items.push(item);
        }
        all.push(Expr::sequence(items));
        Ok(Expr::choice(all))
    }

    /// For dots that are an alternative, as in `0 | ... | 9`.
    fn left_out(&self, before: &[Expr]) -> Result<Expr, Refusal> {
        let [Piece { kind: Kind::Bar, .. }, next, ..] = self.pieces else { return self.cursor.refuse(ELLIPSIS) };
        let after = Expr::text(if let Kind::Literal(text) = next.kind { text } else { next.text });
        left_out(before, &after).map_or_else(|| self.cursor.refuse(ELLIPSIS), Ok)
    }

    fn repeated(&mut self, operator: &Piece<'t>, operand: Option<Expr>) -> Result<Expr, Refusal> {
        let Some(operand) = operand else {
            return self
                .cursor
                .refuse(format!("`{}` has nothing to repeat; quote it if it is a terminal", operator.text));
        };
        let is_mark = matches!(&operand, Expr::Text(text) if !text.contains(char::is_alphanumeric));
        if operator.kind == Kind::Dots && (is_mark || only_character(&operand).is_some() || self.style != Style::Sql) {
            return self.cursor.refuse(ELLIPSIS);
        }
        let mut marks = if operator.kind == Kind::Dots { "+" } else { operator.text }.to_owned();
        while let Some(more) = self.take_if(|piece| matches!(piece.kind, Kind::Operator | Kind::Dots)) {
            marks += if more.kind == Kind::Dots { "+" } else { more.text };
        }
        Ok(operand.repeated(Count::of_operators(&marks)))
    }

    fn group(&mut self, open: &Piece<'t>, depth: usize) -> Result<Expr, Refusal> {
        let (inside, close) = (self.alternatives(depth + 1)?, pieces::closer(open.text));
        if self.take_if(|piece| piece.text == close).is_none() {
            self.cursor.rest = open.rest;
            return self.cursor.refuse(format!("`{}` is not closed: `{close}` is missing", open.text));
        }
        let has_operator =
            self.pieces.first().is_some_and(|piece| matches!(piece.kind, Kind::Operator | Kind::Count(_)));
        Ok(inside.repeated(match open.text {
            "[" => Count::OPTIONAL,
            "{" if self.style != Style::Sql && !has_operator => Count::ANY,
            _ => Count::ONCE,
        }))
    }

    /// Bare pieces that touch are one terminal.
    fn word(&mut self, first: &Piece<'t>, starts_alternative: bool) -> Expr {
        let mut len = first.text.len();
        let joins = self.style == Style::Plain;
        let is_bracket = |piece: &Piece<'_>| piece.text.starts_with(['(', ')']);
        while let Some(next) =
            self.take_if(|it| it.kind == Kind::Word && it.touches && (joins || !(is_bracket(it) || is_bracket(first))))
        {
            len += next.text.len();
        }
        let word = &first.rest[..len];
        let is_sure = self.is_named && self.style == Style::Plain;
        if is_sure {
            return Expr::text(word);
        }
        let is_alone =
            starts_alternative && self.pieces.first().is_none_or(|it| matches!(it.kind, Kind::Bar | Kind::Close));
        let (ranges, after_ranges) = shared::spans(word);
        if let Some(message) = doubt::of_bare_word(word, self.has_quotes) {
            self.cursor.doubt(first.rest, Doubt::Stated(message));
        } else if after_ranges.is_empty() {
            self.cursor.note(format!("`{}` is read as a range; quote it if it is a terminal", crate::excerpt(word)));
            return Expr::choice(Characters::new(ranges).iter().map(|it| Expr::Text(it.into())));
        } else if is_alone && word.eq_ignore_ascii_case("epsilon") {
            self.cursor.note(format!("`{word}` is read as nothing; quote it if it is a terminal"));
            return Expr::EMPTY;
        } else if is_alone && matches!(word, "eps" | "empty" | "lambda" | "nothing") {
            self.cursor.note(format!("`{word}` is read as a terminal; write `ε` for nothing"));
        }
        Expr::text(word)
    }
}

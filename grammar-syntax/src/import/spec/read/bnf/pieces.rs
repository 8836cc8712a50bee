//! Cuts the rules of BNF into pieces, before it is known which of those are terminals.

use super::{Style, margins};
use crate::import::cursor::{Cursor, bracketed_head, variable};
use crate::import::doubt::{self, Doubt};
use crate::import::spec::expr::Count;
use crate::import::spec::read::shared::{begin_rule, count, quoted};
use crate::import::spec::rules::Rule;
use crate::import::{Entry, Refusal};

pub(super) const COMMENTS: &[(&str, &str)] =
    &[("/*", "*/"), ("(* ", "*)"), ("//", "\n"), ("-- ", "\n"), ("#", "\n"), ("; ", "\n"), (";;", "\n")];
const MARKS: &str = "|()[]{}?*+…";

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Kind<'t> {
    Name(String),
    /// Surely a terminal.
    Literal(&'t str),
    /// Bare text. The kinds below become this where they turn out to be terminals.
    Word,
    Bar,
    Open,
    Close,
    /// `?`, `*` or `+`.
    Operator,
    /// As `{2,3}`.
    Count(Count),
    /// One that follows other text on its line.
    Comment(&'t str),
    Dots,
    /// From `!!` to the end of the line.
    Prose,
}

pub(super) struct Piece<'t> {
    pub(super) kind: Kind<'t>,
    pub(super) text: &'t str,
    /// The file from here on.
    pub(super) rest: &'t str,
    /// Whether it follows the last piece directly.
    pub(super) touches: bool,
}

/// Each without its body yet.
pub(super) type Rules<'t> = Vec<(Rule, Vec<Piece<'t>>)>;

pub(super) fn closer(open: &str) -> &'static str {
    match open {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

/// Also says whether the file puts its terminals in quotes.
pub(super) fn cut(text: &str, style: Option<Style>) -> Result<(Cursor<'_>, Rules<'_>, bool), Refusal> {
    let is_quoted = |piece: &Piece<'_>| matches!(piece.kind, Kind::Literal(text) if text.len() + 2 == piece.text.len() && piece.text.starts_with(['"', '\'']));
    let shows_quotes =
        |(_, rules): &(Cursor<'_>, Rules<'_>)| rules.iter().flat_map(|(_, pieces)| pieces).any(is_quoted);
    let with_quotes = || Cutter { style, has_quotes: true }.rules(text);
    let ((mut cursor, mut rules), has_quotes) = match (Cutter { style, has_quotes: false }).rules(text) {
        Ok(bare) if !shows_quotes(&bare) => (bare, false),
        Ok(_) => (with_quotes()?, true),
        // What is refused may stand in a comment.
        Err(refusal) => (with_quotes().ok().filter(shows_quotes).ok_or(refusal)?, true),
    };
    let later_comments = std::mem::take(&mut cursor.entries);
    margins::strip(&mut cursor, &mut rules, has_quotes, style == Some(Style::Plain) && !has_quotes);
    if let Some((first, _)) = rules.first_mut() {
        first.entries.append(&mut cursor.entries);
    }
    cursor.entries = later_comments;
    Ok((cursor, rules, has_quotes))
}

#[derive(Clone, Copy)]
struct Cutter {
    style: Option<Style>,
    has_quotes: bool,
}

impl Cutter {
    fn is_sql(self) -> bool {
        self.style == Some(Style::Sql)
    }

    fn rules(self, text: &str) -> Result<(Cursor<'_>, Rules<'_>), Refusal> {
        let (mut cursor, mut rules) = (Cursor::new(text, COMMENTS), Vec::new());
        while cursor.skip()? {
            let Some((name, rest)) = margins::head(&cursor) else {
                return cursor.expected("a rule, `<name> ::= …`");
            };
            let mut rule = begin_rule(&mut cursor, &name);
            cursor.rest = rest;
            let pieces = self.body(&mut cursor)?;
            rule.entries.extend(cursor.entries.extract_if(.., |entry| matches!(entry, Entry::Note(_))));
            rules.push((rule, pieces));
        }
        Ok((cursor, rules))
    }

    fn body<'t>(self, cursor: &mut Cursor<'t>) -> Result<Vec<Piece<'t>>, Refusal> {
        let mut pieces: Vec<Piece<'t>> = self.lone_mark(cursor).into_iter().collect();
        let mut end = cursor.rest.len();
        while self.skip(cursor)? && margins::head(cursor).is_none() {
            let rest = cursor.rest;
            let kind = if let Some(comment) = margins::trailing_comment(cursor, self.has_quotes && !self.is_sql()) {
                comment
            } else if self.has_quotes && cursor.eat(";") {
                break;
            } else if let Some(count) = self.count(cursor, pieces.last()) {
                Kind::Count(count)
            } else {
                if let Some(message) = self.doubt_ahead(cursor, pieces.last().is_none_or(|last| last.kind == Kind::Bar))
                {
                    cursor.doubt(rest, Doubt::Stated(message));
                }
                self.kind(cursor)?
            };
            pieces.push(Piece {
                kind,
                text: &rest[..rest.len() - cursor.rest.len()],
                rest,
                touches: rest.len() == end,
            });
            end = cursor.rest.len();
        }
        Ok(pieces)
    }

    /// Among bare terminals, `{2}` could also repeat a digit.
    fn count(self, cursor: &mut Cursor<'_>, operand: Option<&Piece<'_>>) -> Option<Count> {
        let is_operand = |it: &&Piece<'_>| {
            matches!(it.kind, Kind::Name(_) | Kind::Literal(_) | Kind::Close)
                || it.text.ends_with(char::is_alphanumeric)
        };
        operand.filter(is_operand).filter(|_| self.style != Some(Style::Plain))?;
        let (count, rest) = count(cursor.rest)?;
        let written = &cursor.rest[..cursor.rest.len() - rest.len()];
        if !self.has_quotes {
            if count.most == Some(0) || !(cursor.touches() || written.contains(',')) {
                return None;
            }
            cursor.note(format!("`{}` is read as a count; quote what is a terminal", crate::excerpt(written)));
        }
        cursor.rest = rest;
        Some(count)
    }

    /// The standard defines each mark by a rule that holds only that, even `|`, `"` and `/*`.
    fn lone_mark<'t>(self, cursor: &mut Cursor<'t>) -> Option<Piece<'t>> {
        let rest = cursor.rest.trim_start();
        let word = rest.split(char::is_whitespace).next()?;
        let text = word.split_once("!!").map_or(word, |(mark, _)| mark);
        let next = rest[text.len()..].trim_start();
        let ends_rule =
            next.is_empty() || next.starts_with("// ") || next.starts_with("!!") || bracketed_head(next).is_some();
        let is_quoted = text.len() > 2 && text.starts_with(['"', '\'']) && text.ends_with(['"', '\'']);
        let is_lone =
            self.is_sql() && ends_rule && !text.is_empty() && !text.contains(char::is_alphanumeric) && !is_quoted;
        is_lone.then(|| {
            cursor.rest = &rest[text.len()..];
            Piece { kind: Kind::Literal(text), text, rest, touches: false }
        })
    }

    fn skip(self, cursor: &mut Cursor<'_>) -> Result<bool, Refusal> {
        let (start, count) = (cursor.rest, cursor.entries.len());
        let is_left = cursor.skip()?;
        let has_variable = |text: &str| text.match_indices('<').any(|(at, _)| variable(&text[at..]).is_some());
        if !self.has_quotes
            && start.trim_start_matches([' ', '\t']).starts_with(['/', '('])
            && matches!(cursor.entries.get(count), Some(Entry::Comment(text)) if has_variable(text))
        {
            let message = "this could be a comment or terminals; give a comment its own line, or quote the terminals";
            cursor.doubt(start, Doubt::Stated(message));
        }
        Ok(is_left)
    }

    fn doubt_ahead(self, cursor: &Cursor<'_>, starts_alternative: bool) -> Option<&'static str> {
        let gap = &cursor.before()[cursor.before().trim_end().len()..];
        let ends_alternative =
            |rest: &str| rest.trim_start_matches([' ', '\t']).chars().next().is_none_or(|it| "|;\n".contains(it));
        if cursor.rest.starts_with("||") {
            Some(
                "`||` could be a terminal or an empty alternative; quote it, write `| ε |`, or use `--from sql` where it is a whole rule",
            )
        } else if starts_alternative && cursor.rest.strip_prefix('λ').is_some_and(ends_alternative) {
            Some("`λ` could be a terminal or nothing; quote it, or write `ε`")
        } else if !self.is_sql()
            && !starts_alternative
            && !cursor.rest.starts_with('|')
            && gap.matches('\n').count() > 1
        {
            Some("this could be prose or more of the rule above; make it a comment, or remove the blank line")
        } else {
            None
        }
    }

    fn kind<'t>(self, cursor: &mut Cursor<'t>) -> Result<Kind<'t>, Refusal> {
        let start = cursor.rest;
        if let Some((name, rest)) = variable(start) {
            cursor.rest = rest;
            return Ok(Kind::Name(name));
        } else if start.starts_with("::=") {
            return cursor.expected("`<name>` in front of `::=`");
        } else if self.is_sql() && (start.starts_with("!!") || start.starts_with("...omitted")) {
            cursor.take_while(|it| it != '\n');
            return Ok(Kind::Prose);
        } else if let Some(message) = set_ahead(start).filter(|_| self.style != Some(Style::Plain)) {
            return cursor.refuse(message);
        }
        match quoted(cursor) {
            // Two bare quotes with rules between them are no literal.
            Some(text) if self.has_quotes || !text.contains(['<', ' ']) || text.len() == 1 => {
                return Ok(Kind::Literal(text));
            }
            _ => cursor.rest = start,
        }
        let kinds = [
            (&["ε", "ϵ"][..], Kind::Literal("")),
            (&["|"], Kind::Bar),
            (&["(", "[", "{"], Kind::Open),
            (&[")", "]", "}"], Kind::Close),
            (&["?", "*", "+"], Kind::Operator),
            (&["...", "…"], Kind::Dots),
        ];
        if let Some((_, kind)) = kinds.into_iter().find(|(marks, _)| cursor.eat_any(marks)) {
            return Ok(kind);
        }
        let ends = |&(index, mark): &(usize, char)| {
            mark.is_whitespace()
                || MARKS.contains(mark)
                || (self.has_quotes && "\"';".contains(mark))
                || start[index..].starts_with("...")
                || variable(&start[index..]).is_some()
        };
        cursor.rest = &start[start.char_indices().skip(1).find(ends).map_or(start.len(), |(index, _)| index)..];
        Ok(Kind::Word)
    }
}

/// Why `[a-z]`, if it comes next, is no optional part.
fn set_ahead(text: &str) -> Option<&'static str> {
    let after = text.strip_prefix('[')?.trim_start_matches(|it: char| it.is_alphanumeric() || "^_-".contains(it));
    doubt::of_bare_word(&text[..text.len() - after.strip_prefix(']')?.len()], false)
}

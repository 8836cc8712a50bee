//! Python's notations: the PEG of `python.gram`, the older `Grammar` file, and the rules of the language reference,
//! `a ::= b [c] "0"..."9" <prose>`. Other manuals add `{ }` to that last one, for repetition.

use std::collections::BTreeSet;

use super::prose;
use super::shared::{self, begin_rule, end_rule, is_letter, quoted, range, skip_code, with_operators};
use crate::import::cursor::Cursor;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Level, Rule, Spec};
use crate::import::{Entry, Note, Refusal, Term};

const COMMENTS: &[(&str, &str)] = &[("#", "\n"), ("/*", "*/")];
/// Rules so named match mistakes, to word their errors.
const INVALID: &str = "invalid_";
/// A rule of the older `Grammar` file, whose choices have no order.
const OLDER_START: &str = "file_input";
/// A separated list has two copies of its element.
const MAX_LISTED_SIZE: usize = 1000;

#[derive(Default)]
struct Reader {
    /// Its rules have `::=`, and no actions.
    is_manual: bool,
    /// The line of the first thing that only a PEG has.
    first_peg: Option<usize>,
    first_action: Option<usize>,
    first_invalid: Option<usize>,
    /// In double quotes, which in a PEG leave a word free for use as a name.
    soft_keywords: BTreeSet<String>,
    has_single_quotes: bool,
}

/// Others write `name:` too. So it must have a literal or an operator, or have come some way before any mistake.
pub(super) fn looks_like_it(text: &str) -> bool {
    let mut spec = Spec::default();
    let is_far = read_into(text, &mut spec).is_ok() || spec.rules.len() > 2;
    let is_own_mark = |it: &Expr| matches!(it, Expr::Text(_) | Expr::Set(_) | Expr::End | Expr::Repeat(..));
    is_far && spec.rules.iter().any(|rule| rule.body.walk().any(is_own_mark))
}

pub(super) fn read(text: &str) -> Result<Spec, Refusal> {
    let mut spec = Spec::default();
    let cursor = read_into(text, &mut spec)?;
    shared::finish(cursor, spec)
}

fn read_into<'t>(text: &'t str, spec: &mut Spec) -> Result<Cursor<'t>, Refusal> {
    let (mut cursor, mut reader) = (Cursor::new(text, COMMENTS).with_trailing_comments(), Reader::default());
    while cursor.skip()? {
        if cursor.eat("@") {
            skip_setting(&mut cursor)?;
            continue;
        }
        let Some((name, rest)) = head(&cursor) else { return cursor.expected("a rule, `name: …` or `name ::= …`") };
        let mut rule = begin_rule(&mut cursor, name);
        reader.is_manual = cursor.rest[..cursor.rest.len() - rest.len()].ends_with("::=");
        cursor.rest = rest;
        if cursor.skip()? && cursor.eat("|") && !reader.is_manual {
            reader.first_peg.get_or_insert(cursor.line());
        }
        rule.body = reader.alternatives(&mut cursor)?;
        if reader.is_invalid(&cursor, name) {
            cursor.entries.clear();
        } else {
            end_rule(&mut cursor, spec, rule);
        }
    }
    reader.conclude(spec);
    Ok(cursor)
}

/// After the `@` of one such as `@trailer '''code'''`.
fn skip_setting(cursor: &mut Cursor<'_>) -> Result<(), Refusal> {
    let name = cursor.take_while(is_letter);
    cursor.note(format!("the setting `@{name}` is left out"));
    cursor.take_while(|it| it == ' ');
    match ["'''", "\"\"\""].into_iter().find(|quotes| cursor.rest.starts_with(quotes)) {
        Some(quotes) => cursor.enclosed(quotes, quotes).map(drop),
        None => cursor.enclosed("", "\n").map(drop),
    }
}

/// What follows a type in brackets, if one comes first.
fn after_type(text: &str) -> &str {
    let inside = text.strip_prefix('[').map(|it| it.trim_start_matches(|it| is_letter(it) || " *.,".contains(it)));
    let inside = inside.map(|it| {
        if it.starts_with('[') { it.trim_start_matches(|it| is_letter(it) || " *.,[\"".contains(it)) } else { it }
    });
    inside.filter(|it| it.starts_with(']')).map_or(text, |it| it.trim_start_matches(']'))
}

/// The name and the rest, where a line starts with `name:`, `name[type] (memo):` or `name ::=`.
fn head<'t>(cursor: &Cursor<'t>) -> Option<(&'t str, &'t str)> {
    let (name, rest) = cursor.rest.split_at(cursor.rest.find(|it| !is_letter(it)).filter(|&end| end > 0)?);
    let rest = after_type(rest).trim_start_matches([' ', '\t']);
    let rest = rest.strip_prefix("(memo)").unwrap_or(rest);
    let rest = rest.trim_start().strip_prefix("::=").or(rest.strip_prefix(':'))?;
    cursor.starts_line().then_some((name, rest))
}

impl Reader {
    fn is_invalid(&mut self, cursor: &Cursor<'_>, name: &str) -> bool {
        let is_invalid = !self.is_manual && name.starts_with(INVALID);
        self.first_invalid = self.first_invalid.or(is_invalid.then(|| cursor.line()));
        is_invalid
    }

    fn conclude(self, spec: &mut Spec) {
        let is_peg = self.first_peg.or(self.first_action);
        let decides = |rule: &&Rule| rule.body.walk().any(|it| matches!(it, Expr::Choice(_) | Expr::Repeat(..)));
        // Only the reference has ranges and prose.
        let is_described = |it: &Expr| matches!(it, Expr::Set(_) | Expr::Prose(_));
        let is_reference = self.is_manual || spec.rules.iter().any(|rule| rule.body.walk().any(is_described));
        let may_be_peg = is_peg.is_none() && !is_reference && spec.find(OLDER_START).is_none();
        let notes = [
            (
                spec.rules.iter().find(decides).filter(|_| may_be_peg).map(|rule| rule.line),
                "if this is a PEG, it takes the first alternative that fits and repeats all it can; these rules may allow more",
            ),
            (is_peg, "a PEG takes the first alternative that fits; these rules take any, and may allow more"),
            (self.first_action, "this action and all others are left out"),
            (
                self.first_invalid,
                "the `invalid_` rules only word errors, so they and the alternatives that use them are left out",
            ),
        ];
        spec.head
            .extend(notes.into_iter().filter_map(|(line, message)| Some(Entry::Note(Note::new(None, line?, message)))));
        let parts = || spec.rules.iter().flat_map(|rule| rule.body.walk());
        let name = Expr::Name("NAME".to_owned());
        let has_soft = self.has_single_quotes && !self.soft_keywords.is_empty() && parts().any(|it| *it == name);
        if self.is_manual || parts().any(|it| matches!(it, Expr::Set(_))) {
            spec.level = Level::Unmarked;
        } else if has_soft {
            let used: BTreeSet<&String> =
                parts().filter_map(|it| if let Expr::Text(text) = it { Some(text) } else { None }).collect();
            let keywords = self.soft_keywords.into_iter().filter(|it| used.contains(it)).map(Term::Literal);
            let terms: Vec<Term> = [Term::Name("NAME".to_owned())].into_iter().chain(keywords).collect();
            spec.head.extend((terms.len() > 1).then_some(Entry::Directive("%fallback", terms)));
        }
    }

    fn alternatives(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let ends = |cursor: &Cursor<'_>| cursor.rest.starts_with([')', ']', '}']) || head(cursor).is_some();
        shared::alternatives(cursor, &["|"], ends, |cursor| {
            let (start, line) = (cursor.rest, cursor.line());
            if !self.is_manual && skip_code(cursor, *b"{}")? {
                self.first_action.get_or_insert(line);
                if cursor.skip()? && !cursor.rest.starts_with('|') && !ends(cursor) {
                    cursor.rest = start;
                    return cursor
                        .refuse("`{ }` is an action here, and must end its alternative; write a repetition as `( )*`");
                }
            } else if cursor.eat("~") {
                self.first_peg.get_or_insert(line);
                cursor.note("the cut `~` is left out");
            } else if cursor.eat("&&") {
                // It only makes a failure an error at once.
                return self.item(cursor);
            } else if cursor.eat_any(&["&", "!"]) {
                self.first_peg.get_or_insert(line);
                self.atom(cursor)?;
                let shown = crate::excerpt(start[..start.len() - cursor.rest.len()].trim_end());
                cursor.entries.push(Entry::Note(Note::new(
                    None,
                    line,
                    &format!("the lookahead `{shown}` is left out"),
                )));
            } else if !(cursor.starts_line() && cursor.eat(":")) {
                // The source of the reference has a colon in front of each further line of a rule.
                return self.item(cursor);
            }
            Ok(Expr::EMPTY)
        })
    }

    fn item(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        // A name for the action's use.
        let after_label =
            after_type(cursor.rest.trim_start_matches(is_letter)).trim_start_matches(' ').strip_prefix('=');
        if let Some(rest) = after_label.filter(|_| !self.is_manual && cursor.rest.starts_with(is_letter)) {
            cursor.rest = rest.trim_start().trim_start_matches("&&");
        }
        let atom = self.atom(cursor)?;
        if cursor.skip()? && cursor.eat_any(&["...", "…", ".."]) {
            cursor.skip()?;
            let last = self.atom(cursor)?;
            let range = range(cursor, &atom, &last)?;
            return with_operators(cursor, range);
        } else if !cursor.eat(".") {
            return with_operators(cursor, atom);
        }
        self.first_peg.get_or_insert(cursor.line());
        let element = self.atom(cursor)?;
        if !cursor.eat("+") {
            return cursor.expected("`+`, as in `','.item+`");
        } else if element.walk().count() > MAX_LISTED_SIZE {
            return cursor.refuse("the element of this list is too large; give it a rule");
        }
        Ok(Expr::sequence([element.clone(), Expr::sequence([atom, element]).repeated(Count::ANY)]))
    }

    fn atom(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        if self.is_manual
            && let Some(set) = shared::evident_set(cursor)
        {
            return Ok(set);
        }
        for (open, close, count) in [("(", ")", Count::ONCE), ("[", "]", Count::OPTIONAL), ("{", "}", Count::ANY)] {
            if cursor.eat(open) {
                return shared::bracketed(cursor, close, count, |cursor| self.alternatives(cursor));
            }
        }
        let is_double = cursor.rest.starts_with('"');
        if let Some(text) = quoted(cursor) {
            self.has_single_quotes |= !is_double;
            self.soft_keywords.extend((is_double && text.chars().all(is_letter)).then(|| text.to_owned()));
            return Ok(Expr::text(text));
        } else if cursor.rest.starts_with('‘') {
            return cursor.enclosed("‘", "’").map(Expr::text);
        } else if cursor.rest.starts_with('<') {
            let text = cursor.enclosed("<", ">")?;
            return Ok(prose::read(cursor, text));
        }
        let name = if cursor.rest.starts_with('`') {
            // As `name` or `~group:name`.
            cursor.enclosed("`", "`")?.rsplit([':', '~', '!']).next().unwrap_or_default()
        } else {
            cursor.take_while(is_letter)
        };
        match name {
            "" => cursor.expected("a name, a literal or a bracket"),
            "ENDMARKER" => Ok(Expr::End),
            _ if self.is_invalid(cursor, name) => Ok(Expr::NOTHING),
            _ => Ok(Expr::Name(name.to_owned())),
        }
    }
}

//! The W3C's EBNF, as in XML, SPARQL and XPath: `[1] a ::= b c? [0-9]+ (d - 'e')`.

use super::prose;
use super::shared::{self, begin_rule, end_rule, is_letter, only_character, quoted, with_operators};
use crate::import::cursor::Cursor;
use crate::import::doubt::Doubt;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{Level, Spec};
use crate::import::{Entry, Refusal};

const COMMENTS: &[(&str, &str)] = &[
    ("/*", "*/"),
    ("(* ", "*)"),
    ("//", "\n"),
    ("# ", "\n"),
    ("[ wfc:", "]"),
    ("[ vc:", "]"),
    ("[wfc:", "]"),
    ("[vc:", "]"),
    ("[WFC:", "]"),
    ("[VC:", "]"),
    ("[NSC:", "]"),
    ("[ WFC:", "]"),
    ("[ VC:", "]"),
    ("[ NSC:", "]"),
];
/// The rules after one of these are lexical.
const TERMINALS: [&str; 4] = ["@terminals", "<?TOKENS?>", "Productions for terminals:", "Productions for terminals"];
/// Starts what may stand between tokens.
const PASS: &str = "@pass";

#[derive(Clone, Copy)]
struct Reader {
    is_numbered: bool,
    /// Whether the user has named the notation.
    is_certain: bool,
}

pub(super) fn starts_like_it(text: &str) -> bool {
    let mut cursor = Cursor::new(text, COMMENTS).with_trailing_comments();
    cursor.skip().is_ok() && Reader { is_numbered: true, is_certain: false }.head(&cursor).is_some()
}

pub(super) fn read(text: &str, is_certain: bool) -> Result<Spec, Refusal> {
    let (mut cursor, mut spec) = (Cursor::new(text, COMMENTS).with_trailing_comments(), Spec::default());
    spec.level = Level::Unmarked;
    let reader = Reader { is_numbered: cursor.skip()? && cursor.rest.starts_with('['), is_certain };
    while cursor.skip()? {
        if cursor.eat_any(&TERMINALS) {
            spec.level = Level::Marked;
            continue;
        }
        let passed = cursor.rest.strip_prefix(PASS).map(|rest| ("PASSED", rest));
        let Some((name, rest)) = passed.or(reader.head(&cursor)) else {
            return cursor.expected("a rule, `name ::= …`");
        };
        let mut rule = begin_rule(&mut cursor, name);
        cursor.rest = rest;
        rule.body = reader.alternatives(&mut cursor)?;
        if rule.body == Expr::EMPTY && rest.trim_start_matches([' ', '\t']).starts_with("/*") {
            rule.body = prose::of_comment(&mut cursor, Some(0));
        }
        cursor.eat_any(&[";", "."]);
        let is_explicit =
            |entry: &Entry| matches!(entry, Entry::Comment(text) if text.replace(' ', "") == "ws:explicit");
        rule.seems_lexical = cursor.entries.iter().any(is_explicit);
        rule.lexing.is_skipped = passed.is_some();
        rule.is_lexical = spec.level == Level::Marked || passed.is_some();
        end_rule(&mut cursor, &mut spec, rule);
    }
    let is_capitals = |name: &str| !name.contains(char::is_lowercase);
    if spec.rules.iter().any(|rule| !is_capitals(&rule.name)) {
        for rule in spec.rules.iter_mut().skip(1).filter(|rule| rule.name.len() > 1 && is_capitals(&rule.name)) {
            rule.seems_lexical |= rule.body.names().all(is_capitals);
        }
    }
    shared::finish(cursor, spec)
}

impl Reader {
    /// The name and the rest, where `name ::=` comes next, perhaps after a number in brackets.
    fn head<'t>(self, cursor: &Cursor<'t>) -> Option<(&'t str, &'t str)> {
        let mut text = cursor.rest;
        let number = text.strip_prefix('[').filter(|it| it.starts_with(|first: char| first.is_ascii_digit()));
        if let Some(rest) = number.and_then(|it| it.trim_start_matches(char::is_alphanumeric).strip_prefix(']')) {
            // `[01]` may also be a set that ends the rule before.
            let is_beside_name = !rest.trim_start_matches([' ', '\t']).starts_with('\n');
            let signs = [self.is_numbered, cursor.starts_line(), is_beside_name];
            text = (signs.iter().filter(|&&sign| sign).count() > 1).then_some(rest.trim_start())?;
        }
        let (name, rest) = text.split_at(text.find(|it| !is_letter(it) && !"-.".contains(it)).filter(|&end| end > 0)?);
        Some((name, rest.trim_start().strip_prefix("::=")?))
    }

    fn alternatives(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let ends = |cursor: &Cursor<'_>| {
            (cursor.rest.starts_with([')', ';', '.']) && !cursor.rest.starts_with(".."))
                || TERMINALS.iter().chain(&[PASS]).any(|mark| cursor.rest.starts_with(mark))
                || self.head(cursor).is_some()
        };
        shared::alternatives(cursor, &["|"], ends, |cursor| {
            let mut item = self.item(cursor)?;
            while cursor.skip()? && cursor.eat("-") && cursor.skip()? {
                let unwanted = self.item(cursor)?;
                if only_character(&item).and(only_character(&unwanted)).is_some() {
                    return cursor.refuse("`-` is an exception here; write a range as `[a-z]`");
                }
                item = item.except(unwanted);
            }
            Ok(item)
        })
    }

    fn item(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let item = if cursor.eat("(") {
            cursor.nested(")", |cursor| self.alternatives(cursor))?
        } else if cursor.rest.starts_with("#x") {
            let code = code_point(cursor)?;
            Expr::Set(Characters::new([(code, code)]))
        } else if cursor.rest.starts_with("[http://") || cursor.rest.starts_with("[https://") {
            let address = cursor.enclosed("[", "]")?;
            // The link has the other specification's short name behind it.
            cursor.take_while(is_letter);
            prose::read_link(cursor, address)
        } else if cursor.eat("[") {
            self.set(cursor)?
        } else if let Some(text) = quoted(cursor) {
            Expr::text(text)
        } else {
            super::iso::name(cursor, false)?
        };
        // One character by its number is a literal like any other.
        let item = only_character(&item).map_or(item, |only| Expr::Text(only.into()));
        with_operators(cursor, item)
    }

    fn set(self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let (start, is_negated, mut ranges) = (cursor.rest, cursor.eat("^"), Vec::new());
        while !cursor.eat("]") {
            let from = member(cursor)?;
            let to = if !cursor.rest.starts_with("-]") && cursor.eat("-") { member(cursor)? } else { from };
            if to < from {
                return cursor.refuse("a range in this set runs backwards; put a plain `-` first or last");
            }
            ranges.push((from, to));
        }
        if !self.is_certain {
            cursor.doubt(start, Doubt::Class(&start[..start.len() - cursor.rest.len() - 1]));
        }
        let set = Characters::new(ranges);
        Ok(Expr::Set(if is_negated { set.complement() } else { set }))
    }
}

fn member(cursor: &mut Cursor<'_>) -> Result<u32, Refusal> {
    match cursor.rest.chars().next() {
        None | Some('\n') => cursor.expected("`]`"),
        Some('#') if cursor.rest.starts_with("#x") => code_point(cursor),
        Some(character) => {
            cursor.rest = &cursor.rest[character.len_utf8()..];
            Ok(character.into())
        }
    }
}

fn code_point(cursor: &mut Cursor<'_>) -> Result<u32, Refusal> {
    cursor.eat("#x");
    let number = u32::from_str_radix(cursor.take_while(|digit| digit.is_ascii_hexdigit()), 16);
    number
        .ok()
        .filter(|&code| code <= char::MAX.into())
        .map_or_else(|| cursor.refuse("this `#x` number is no character"), Ok)
}

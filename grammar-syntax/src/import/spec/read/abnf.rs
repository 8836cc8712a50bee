//! ABNF, by RFC 5234 and 7405, with the lists of HTTP: `a = "b" / 1*3DIGIT [ %x20-7E ]`.

use std::collections::{BTreeMap, BTreeSet};

use super::prose;
use super::shared::{self, begin_rule, end_rule};
use crate::import::Refusal;
use crate::import::cursor::Cursor;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Level, Rule, Spec};

const COMMENTS: &[(&str, &str)] = &[(";", "\n")];
/// What a grammar may use without defining it.
const CORE: &str = "
    ALPHA = %d65-90 / %d97-122     BIT = %d48-49      CHAR = %d1-127   CR = %d13   CRLF = %d13.10   CTL = %d0-31 / %d127
    DIGIT = %d48-57                DQUOTE = %d34      HTAB = %d9       LF = %d10   OCTET = %d0-255  SP = %d32
    HEXDIG = %d48-57 / %d65-70 / %d97-102             VCHAR = %d33-126             WSP = %d32 / %d9
    LWSP = *([%d13.10] (%d32 / %d9))";
/// A list has two copies of its element.
const MAX_LISTED_SIZE: usize = 1000;

/// It shares its `=` with EBNF, so it must have a mark of its own, or none of EBNF's.
pub(super) fn looks_like_it(text: &str) -> bool {
    let mut cursor = Cursor::new(text, COMMENTS).with_trailing_comments();
    let is_ended = |line: &str| {
        let (rule, comment) = line.split_once(';').unwrap_or((line, "none"));
        !rule.trim().is_empty()
            && (rule.trim_end().ends_with('.') || comment.trim().is_empty() || comment.trim_end().ends_with(';'))
    };
    let has_own_mark = ["%x", "%d", "%s\"", "=/", "1*"].iter().any(|mark| text.contains(mark));
    cursor.skip().is_ok()
        && head(cursor.rest).is_some()
        && (has_own_mark || !(text.contains(" | ") || text.lines().any(is_ended)))
}

/// Whether it has anything outside its strings that EBNF has not, such as a `/` or a core rule.
pub(super) fn is_unmistakable(text: &str) -> bool {
    let is_core = |word: &str| word.len() > 1 && CORE.contains(&format!(" {word} ="));
    let has_mark =
        |part: &str| part.contains(['/', '%', '*', '#', '<', ';']) || part.split(|it| !is_in_name(it)).any(is_core);
    text.split('"').step_by(2).any(has_mark) && read(text).is_ok()
}

pub(super) fn read(text: &str) -> Result<Spec, Refusal> {
    let (text, mut core) = (without_page_breaks(text), rules(CORE, &Spec::default())?);
    let mut spec = rules(&text, &core)?;
    // Names are in either case. The first spelling of a definition is kept.
    let mut names: BTreeMap<String, String> = BTreeMap::new();
    for rule in spec.rules.iter().chain(&core.rules) {
        names.entry(rule.name.to_ascii_lowercase()).or_insert_with(|| rule.name.clone());
    }
    let mut merged = Spec::default();
    (merged.level, merged.tail) = (Level::Characters, std::mem::take(&mut spec.tail));
    spec.rename(|name| names.entry(name.to_ascii_lowercase()).or_insert_with(|| name.to_owned()).clone());
    spec.rules.into_iter().for_each(|rule| _ = merged.add(rule));
    for rule in 0..merged.rules.len() {
        merged.change(rule, |merged, expr| {
            if let Expr::Name(name) = &expr
                && let Some(index) = core.find(name).filter(|_| merged.find(name).is_none())
            {
                merged.add(Rule::new(name, core.rules[index].body.take(), merged.rules[rule].line));
            }
            expr
        });
    }
    note_octets(&mut merged);
    Ok(merged)
}

/// The lines that RFCs have at the foot and the head of a page become empty.
fn without_page_breaks(text: &str) -> String {
    let is_foot = |line: &str| {
        line.trim_end().rsplit_once("[Page ").is_some_and(|(_, end)| end.trim_end_matches(']').parse::<u32>().is_ok())
    };
    let is_head = |line: &str| line.trim_start_matches('\x0c').starts_with("RFC ") && !line.contains('=');
    text.split('\n').map(|line| if is_foot(line) || is_head(line) { "" } else { line }).collect::<Vec<_>>().join("\n")
}

fn note_octets(spec: &mut Spec) {
    let highest = |rule: &Rule| rule.body.walk().filter_map(|it| it.as_set()?.ranges().last().map(|&(_, to)| to)).max();
    let ends: Vec<Option<u32>> = spec.rules.iter().map(highest).collect();
    if let Some(rule) =
        ends.iter().position(|&end| end > Some(0x7F)).filter(|_| ends.iter().all(|&end| end <= Some(0xFF)))
    {
        spec.note(rule, "input is read as characters, so values past %x7F are code points and not bytes".to_owned());
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || "-_".contains(character)
}

/// The name and the rest, where `text` starts with `name =` or `name =/`.
fn head(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_at(text.find(|it| !is_in_name(it))?);
    let rest = rest.trim_start().strip_prefix('=').filter(|_| name.starts_with(char::is_alphabetic))?;
    Some((name, rest.strip_prefix('/').unwrap_or(rest)))
}

fn rules(text: &str, core: &Spec) -> Result<Spec, Refusal> {
    let (mut cursor, mut spec) = (Cursor::new(text, COMMENTS).with_trailing_comments(), Spec::default());
    let mut defined = BTreeSet::new();
    while cursor.skip()? {
        let Some((name, rest)) = head(cursor.rest) else { return cursor.expected("a rule, `name = …`") };
        let (mut rule, indent) = (begin_rule(&mut cursor, name), indent(&cursor));
        let adds = cursor.rest[..cursor.rest.len() - rest.len()].ends_with('/');
        cursor.rest = rest;
        let is_new = defined.insert(name.to_ascii_lowercase());
        let extended = core.find(&name.to_ascii_uppercase()).filter(|_| adds && is_new);
        if adds == is_new && extended.is_none() {
            cursor.note(if adds {
                format!("`=/` adds to a rule `{name}` that is not above, so some alternatives may be missing")
            } else {
                format!("`{name}` is defined again, and gets the alternatives of both")
            });
        }
        let inherited = extended.map(|index| core.rules[index].body.clone());
        rule.body = Expr::choice(inherited.into_iter().chain([alternatives(&mut cursor, indent)?]));
        end_rule(&mut cursor, &mut spec, rule);
    }
    shared::finish(cursor, spec)
}

/// `None` unless the cursor is at the first word of a line.
fn indent(cursor: &Cursor<'_>) -> Option<usize> {
    cursor.starts_line().then(|| cursor.before().bytes().rev().take_while(|&it| it != b'\n').count())
}

/// A rule goes on only in lines that are indented further than it is, so that prose after it is not taken in.
fn alternatives(cursor: &mut Cursor<'_>, margin: Option<usize>) -> Result<Expr, Refusal> {
    let ends = |cursor: &Cursor<'_>| {
        let is_outside =
            cursor.rest.starts_with(char::is_alphabetic) && indent(cursor).is_some_and(|it| Some(it) <= margin);
        cursor.rest.starts_with([')', ']']) || head(cursor.rest).is_some() || is_outside
    };
    shared::alternatives(cursor, &["/"], ends, |cursor| repetition(cursor, margin))
}

fn repetition(cursor: &mut Cursor<'_>, margin: Option<usize>) -> Result<Expr, Refusal> {
    let number = |cursor: &mut Cursor<'_>| {
        Some(cursor.take_while(|it| it.is_ascii_digit()))
            .filter(|it| !it.is_empty())
            .map(|it| it.parse().unwrap_or(usize::MAX))
    };
    let (least, is_list) = (number(cursor), cursor.rest.starts_with('#'));
    let count = match least {
        _ if cursor.eat_any(&["*", "#"]) => Count::between(least.unwrap_or(0), number(cursor)),
        Some(copies) => Count::between(copies, Some(copies)),
        None => Count::ONCE,
    };
    if count.most.is_some_and(|most| most < count.least) {
        return cursor.refuse("this count allows fewer than it needs");
    } else if count.most == Some(0) && cursor.rest.starts_with('<') {
        return cursor.enclosed("<", ">").map(|_| Expr::EMPTY);
    }
    let element = element(cursor, margin)?;
    if is_list { list(cursor, element, count) } else { Ok(element.repeated(count)) }
}

/// Elements with commas between them, as a sender must write them.
fn list(cursor: &mut Cursor<'_>, element: Expr, count: Count) -> Result<Expr, Refusal> {
    if element.walk().count() > MAX_LISTED_SIZE {
        return cursor.refuse("the element of this list is too large; give it a rule");
    }
    let blanks = Expr::Set(Characters::of([' ', '\t'])).repeated(Count::ANY);
    let more = Count::between(count.least.saturating_sub(1), count.most.map(|most| most.saturating_sub(1)));
    let rest = Expr::sequence([blanks.clone(), Expr::text(","), blanks, element.clone()]).repeated(more);
    let all = Count::between(count.least.min(1), Some(count.most.unwrap_or(1).min(1)));
    Ok(Expr::sequence([element, rest]).repeated(all))
}

fn element(cursor: &mut Cursor<'_>, margin: Option<usize>) -> Result<Expr, Refusal> {
    if cursor.eat("(") {
        cursor.nested(")", |cursor| alternatives(cursor, margin))
    } else if cursor.eat("[") {
        Ok(cursor.nested("]", |cursor| alternatives(cursor, margin))?.repeated(Count::OPTIONAL))
    } else if cursor.eat_any(&["%s", "%S"]) {
        string(cursor).map(Expr::text)
    } else if cursor.eat_any(&["%i", "%I"]) || cursor.rest.starts_with('"') {
        string(cursor).map(Expr::caseless)
    } else if cursor.eat("%") {
        values(cursor)
    } else if cursor.rest.starts_with('<') {
        let text = cursor.enclosed("<", ">")?;
        let is_name = text.starts_with(char::is_alphabetic) && text.chars().all(is_in_name);
        Ok(if is_name { Expr::Name(text.to_owned()) } else { prose::read(cursor, text) })
    } else if cursor.rest.starts_with(|first: char| first.is_ascii_alphabetic()) {
        Ok(Expr::Name(cursor.take_while(is_in_name).to_owned()))
    } else if cursor.rest.starts_with('|') {
        cursor.refuse("ABNF parts its alternatives with `/`, not `|`")
    } else {
        cursor.expected("a name, a string, a `%` value or a bracket")
    }
}

fn string<'t>(cursor: &mut Cursor<'t>) -> Result<&'t str, Refusal> {
    if !cursor.eat("\"") {
        return cursor.expected("a string");
    }
    let text = cursor.take_while(|it| !"\"\n".contains(it));
    if cursor.eat("\"") { Ok(text) } else { cursor.refuse("this string is not closed on its line") }
}

/// After the `%`: `x41`, `x41-5A` or `x41.42`.
fn values(cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
    let bases = [(["x", "X"], 16), (["d", "D"], 10), (["b", "B"], 2)];
    let Some(&(_, radix)) = bases.iter().find(|(marks, _)| cursor.eat_any(marks)) else {
        return cursor.expected("`x`, `d`, `b`, `s` or `i` after `%`");
    };
    let value = |cursor: &mut Cursor<'_>| {
        let digits = cursor.take_while(|it| it.is_ascii_alphanumeric());
        u32::from_str_radix(digits, radix)
            .map_or_else(|_| cursor.refuse(format!("expected a number in base {radix}")), Ok)
    };
    let mut sets = Vec::new();
    while sets.is_empty() || cursor.eat(".") {
        let from = value(cursor)?;
        let set = Characters::new([(from, if cursor.eat("-") { value(cursor)? } else { from })]);
        if set.ranges().is_empty() {
            cursor.note("this value stands for no character, so it matches nothing");
        }
        sets.push(Expr::Set(set));
    }
    Ok(Expr::sequence(sets))
}

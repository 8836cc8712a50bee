//! Van Wijngaarden's notation as Kossmann has it (1971, sections 1.1 and 5.1): `id: id, letter; a symbol.`
//!
//! There is no list of terminals: a notion that ends in `symbol` is one. A rule for a word in capitals is a metarule.

mod chart;
mod notion;
mod reduction;
mod templates;

use std::collections::{BTreeMap, BTreeSet};

use notion::{MAX_METANOTIONS, Metanotion, Notion, Rule, key, mark_of, spelled, stem};
use templates::{Folded, Member};

use super::cursor::Cursor;
use super::{Entry, Note, Refusal, Term, normalised};
use crate::excerpt;

const MAX_HEADING_LEN: usize = 200;

/// The terminals that are named after a mark or a digit. Any other is written as its name.
const MARKS: [(&str, &str); 25] = [
    ("plus", "+"),
    ("minus", "-"),
    ("times", "*"),
    ("slash", "/"),
    ("equals", "="),
    ("becomes", ":="),
    ("comma", ","),
    ("colon", ":"),
    ("semicolon", ";"),
    ("point", "."),
    ("open", "("),
    ("close", ")"),
    ("sub", "["),
    ("bus", "]"),
    ("quote", "\""),
    ("zero", "0"),
    ("one", "1"),
    ("two", "2"),
    ("three", "3"),
    ("four", "4"),
    ("five", "5"),
    ("six", "6"),
    ("seven", "7"),
    ("eight", "8"),
    ("nine", "9"),
];

pub(super) fn is_written_so(text: &str) -> bool {
    let has_terminal = |rule: &Rule| rule.alternatives.iter().flatten().any(|it| stem(it).is_some());
    rules(&mut Cursor::new(text, &[("[", "]")])).is_ok_and(|rules| rules.iter().any(has_terminal))
}

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Refusal> {
    let mut cursor = Cursor::new(text, &[("[", "]")]);
    let (mut rules, metanotions) = in_two_levels(rules(&mut cursor)?)?;
    let (values, mut entries) = (reduction::finite_values(&metanotions)?, cursor.entries);
    if !metanotions.is_empty() {
        let reduced = reduction::reduce(&rules, &metanotions, &values)?;
        entries.extend(reduced.notes.into_iter().map(Entry::Note));
        rules = reduced.rules;
    }
    let names = rules.iter().rev().map(|rule| (key(&rule.head), spelled(&rule.head, &metanotions))).collect();
    let mut writer = Writer { metanotions: &metanotions, names, entries, terminals: BTreeMap::new(), line: 1 };
    templates::fold(&rules, &values).iter().for_each(|rule| writer.rule(rule));
    Ok(writer.entries)
}

fn rules(cursor: &mut Cursor<'_>) -> Result<Vec<Rule>, Refusal> {
    let mut rules = Vec::new();
    while pass_to_rule(cursor)? {
        let (line, head) = (cursor.line(), notion(cursor)?);
        if head.is_empty() || !cursor.eat(":") {
            return cursor.expected("a rule, `notion: members.`");
        }
        let (mut alternatives, mut members) = (Vec::new(), Vec::new());
        loop {
            let member = notion(cursor)?;
            let is_empty = member.is_empty();
            members.extend((!is_empty).then_some(member));
            if is_empty && (!members.is_empty() || cursor.rest.starts_with(',')) {
                return cursor.expected("a notion");
            } else if cursor.eat(";") {
                alternatives.push(std::mem::take(&mut members));
            } else if cursor.eat(".") {
                break;
            } else if !cursor.eat(",") {
                return cursor.expected("`,`, `;` or `.`");
            }
        }
        alternatives.push(members);
        rules.push(Rule { line, head, alternatives });
    }
    Ok(rules)
}

/// Passes what the paper prints around rules: the braces, quotes and commas of a set, numbers and headings.
fn pass_to_rule(cursor: &mut Cursor<'_>) -> Result<bool, Refusal> {
    while cursor.skip()? {
        let after_label = cursor.rest.trim_start_matches(char::is_alphanumeric);
        let label = &cursor.rest[..cursor.rest.len() - after_label.len()];
        let near = &cursor.rest[..cursor.rest.floor_char_boundary(MAX_HEADING_LEN)];
        let line_end = near.find([':', '\n']).unwrap_or(near.len());
        let is_heading =
            !cursor.rest[line_end..].trim_start().starts_with(':') && !cursor.rest[..line_end].contains([',', ';']);
        if cursor.eat_any(&["{", "}", "\"", ",", "- "]) {
            continue;
        } else if is_heading
            && line_end < MAX_HEADING_LEN
            && cursor.starts_line()
            && cursor.rest[..line_end].trim().contains(' ')
        {
            let heading = cursor.take_while(|it| it != '\n');
            cursor.entries.push(Entry::Comment(heading.to_owned()));
        } else if !label.is_empty()
            && (after_label.starts_with(')') || label.parse::<u32>().is_ok() && after_label.starts_with('.'))
        {
            cursor.rest = &after_label[1..];
        } else {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Empty where there is none.
fn notion(cursor: &mut Cursor<'_>) -> Result<Notion, Refusal> {
    let mut words = String::new();
    while cursor.skip()? && cursor.rest.starts_with(char::is_alphanumeric) {
        words = words + " " + cursor.take_while(|it| it.is_alphanumeric() || "_-".contains(it));
    }
    Ok(normalised(&super::textbook::typable(&words)))
}

/// Takes out the metarules, and puts the mark of each metanotion for its name.
fn in_two_levels(rules: Vec<Rule>) -> Result<(Vec<Rule>, Vec<Metanotion>), Refusal> {
    let is_large = |word: &str| word.chars().all(char::is_uppercase);
    // Where all heads are in capitals, those are only a way of writing.
    let has_small_head = rules.iter().any(|rule| rule.head.contains(char::is_lowercase));
    let is_meta =
        |rule: &Rule| has_small_head && is_large(&rule.head) && rule.alternatives.iter().all(|it| it.len() < 2);
    let (metarules, mut rules): (Vec<Rule>, Vec<Rule>) = rules.into_iter().partition(is_meta);
    let names: Vec<&str> = metarules.iter().map(|rule| &*rule.head).collect::<BTreeSet<_>>().into_iter().collect();
    if names.is_empty() {
        return Ok((rules, Vec::new()));
    } else if names.len() > MAX_METANOTIONS {
        return Err(Refusal { line: 1, message: format!("the limit is {MAX_METANOTIONS} metanotions") });
    }
    let marked = |notion: &str, line: usize| -> Result<Notion, Refusal> {
        let characters: Vec<char> = notion.chars().collect();
        let runs = characters.chunk_by(|one, next| {
            one.is_uppercase() == (next.is_uppercase() || one.is_uppercase() && next.is_numeric())
        });
        let marked = runs.map(String::from_iter).map(|run| match names.binary_search(&&*run) {
            Ok(meta) => Ok(mark_of(meta).to_string()),
            Err(_) if !run.contains(char::is_uppercase) => Ok(run),
            Err(_) => Err(Refusal { line, message: format!("the metanotion `{}` has no rule", excerpt(&run)) }),
        });
        marked.collect()
    };
    let mut metanotions: Vec<Metanotion> =
        names.iter().map(|&name| Metanotion { name: name.to_owned(), alternatives: Vec::new() }).collect();
    for rule in &metarules {
        let meta = names.partition_point(|&it| it < &*rule.head);
        for alternative in &rule.alternatives {
            metanotions[meta].alternatives.push(marked(&alternative.concat(), rule.line)?);
        }
    }
    for rule in &mut rules {
        for notion in rule.alternatives.iter_mut().flatten().chain([&mut rule.head]) {
            *notion = marked(notion, rule.line)?;
        }
    }
    Ok((rules, metanotions))
}

struct Writer<'g> {
    metanotions: &'g [Metanotion],
    /// Of the rules, and of the notions that have turned out to have none, by key.
    names: BTreeMap<String, String>,
    /// By key, the text of each that has been met.
    terminals: BTreeMap<String, String>,
    entries: Vec<Entry>,
    line: usize,
}

impl Writer<'_> {
    fn rule(&mut self, rule: &Folded) {
        self.line = rule.line;
        let parameter = rule.parameter.map(|meta| self.metanotions[meta].name.clone());
        let own = Term::Parameter(parameter.clone().unwrap_or_default());
        let mut term = |member: &Member| match member {
            // A rule for a terminal says how it is written.
            Member::Plain(text)
                if stem(&rule.head).is_some() && !self.names.contains_key(&key(text)) && stem(text).is_none() =>
            {
                Term::Literal(text.clone())
            }
            Member::Plain(notion) => self.term(notion),
            Member::Parameter => own.clone(),
            Member::Call(family, value) => {
                let argument = value.as_ref().map_or(own.clone(), |value| self.term(&format!("{value} symbol")));
                Term::Call(spelled(family, self.metanotions), Box::new(argument))
            }
        };
        let alternatives = rule.alternatives.iter().map(|members| members.iter().map(&mut term).collect()).collect();
        self.entries.push(match parameter {
            Some(parameter) => Entry::Template(spelled(&rule.head, self.metanotions), parameter, alternatives),
            None => Entry::Rule(self.names[&key(&rule.head)].clone(), alternatives),
        });
    }

    fn term(&mut self, notion: &str) -> Term {
        if let Some(name) = self.names.get(&key(notion)) {
            return Term::Name(name.clone());
        } else if let Some(text) = self.terminals.get(&key(notion)) {
            return Term::Literal(text.clone());
        }
        let name = spelled(notion, self.metanotions);
        let Some(words) = stem(&name) else {
            self.note(format!("`{}` has no rule and does not end in `symbol`; it became a token", excerpt(&name)));
            self.names.insert(key(notion), name.clone());
            return Term::Name(name);
        };
        let stem = key(words);
        let mark = MARKS.iter().find(|it| it.0 == stem).map(|it| it.1);
        if let Some(mark) = mark {
            self.note(format!("assumed that `{name}` is written `{mark}`"));
        } else if words.contains(' ') || stem.contains("symbol") {
            let (name, stem) = (excerpt(&name), excerpt(&stem));
            self.note(format!("assumed that `{name}` is one terminal, written `{stem}`; if not, put commas in it"));
        }
        let text = mark.map_or(stem, str::to_owned);
        self.terminals.insert(key(notion), text.clone());
        Term::Literal(text)
    }

    fn note(&mut self, message: String) {
        self.entries.push(Entry::Note(Note { file: None, line: self.line, message }));
    }
}

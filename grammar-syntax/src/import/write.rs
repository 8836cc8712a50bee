//! Writes what a reader found as `.lr` text.

use std::collections::{BTreeMap, BTreeSet};

use super::{Alternatives, Entry, Note, Term};
use crate::format::{self, Edit, Style};
use crate::identifier::Namer;
use crate::{Dialect, Tree, is_name, literal};

const MAX_LINE_LEN: usize = 80;

struct Writer<'e> {
    namer: Namer,
    names: BTreeMap<&'e str, String>,
    defined: BTreeSet<&'e str>,
    /// For names that have no rule, and for sets of characters.
    declarations: Vec<String>,
}

pub(super) fn text(entries: &[Entry]) -> String {
    let mut defined: BTreeSet<&str> = BTreeSet::new();
    let mut repeated = BTreeSet::new();
    for entry in entries {
        match entry {
            Entry::Rule(name, _) | Entry::Template(name, ..) => repeated.extend(defined.replace(name)),
            Entry::Directive("%token", terms) => defined
                .extend(terms.iter().filter_map(|term| if let Term::Name(name) = term { Some(&**name) } else { None })),
            _ => {}
        }
    }
    let mut writer = Writer {
        namer: Namer::reserving(["error", "YYEOF", "YYerror", "YYUNDEF"]),
        names: BTreeMap::new(),
        defined,
        declarations: Vec::new(),
    };
    let (mut lines, mut is_first_rule) = (Vec::new(), true);
    for entry in entries {
        match entry {
            Entry::Comment(text) => lines
                .extend(text.lines().map(str::trim).filter(|line| !line.is_empty()).map(|line| format!("// {line}"))),
            Entry::Note(Note { file, line, message }) => {
                let file = file.as_ref().map(|file| format!(" of {file}")).unwrap_or_default();
                lines.push(format!("// NOTE, line {line}{file}: {message}"));
            }
            Entry::Directive(keyword, terms) => lines.push(format!("{keyword} {}", writer.sequence(terms))),
            Entry::Verbatim(line) => lines.push(line.clone()),
            Entry::Template(name, parameter, alternatives) => {
                let head = format!("{}({parameter})", writer.name(name));
                lines.push(writer.rule_for(&head, alternatives));
            }
            Entry::Rule(name, alternatives) => {
                let is_start = std::mem::take(&mut is_first_rule);
                let must_stay_rule = is_start || repeated.contains(&**name);
                let pattern = if must_stay_rule { None } else { token_pattern(alternatives) };
                lines.push(writer.rule(name, alternatives, pattern));
            }
        }
    }
    let gap = (!writer.declarations.is_empty()).then(String::new);
    let text = writer.declarations.into_iter().chain(gap).chain(lines).collect::<Vec<_>>().join("\n");
    let edits = format::edits(&Tree::parse(text.clone(), Dialect::Lr), Style::default());
    Edit::apply_all(&text, &edits.unwrap_or_default())
}

/// These recurse no deeper than the readers let brackets nest.
impl<'e> Writer<'e> {
    fn name(&mut self, name: &'e str) -> String {
        if !self.names.contains_key(name) {
            let joined = name
                .split(|it: char| !it.is_alphanumeric() && it != '_')
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join("_");
            let wanted = [name, &joined]
                .into_iter()
                .find(|it| is_name(it, Dialect::Lr))
                .map_or_else(|| format!("n{joined}"), str::to_owned);
            let claimed = self.namer.claim(&wanted, "_");
            self.declarations.extend((!self.defined.contains(name)).then(|| format!("%token {claimed}")));
            self.names.insert(name, claimed);
        }
        self.names[name].clone()
    }

    fn rule(&mut self, name: &'e str, alternatives: &'e Alternatives, pattern: Option<String>) -> String {
        let name = self.name(name);
        if let Some(pattern) = pattern {
            return format!("%token {name} /{pattern}/");
        }
        self.rule_for(&name, alternatives)
    }

    fn rule_for(&mut self, name: &str, alternatives: &'e Alternatives) -> String {
        let bodies: Vec<String> = alternatives.iter().map(|terms| self.sequence(terms)).collect();
        let line = format!("{name} : {} ;", bodies.join(" | "));
        if line.len() <= MAX_LINE_LEN { line } else { format!("{name} : {}\n;\n", bodies.join("\n| ")) }
    }

    fn sequence(&mut self, terms: &'e [Term]) -> String {
        let words: Vec<String> =
            terms.iter().map(|term| self.term(term)).filter(|word| !word.is_empty() && word != "%empty").collect();
        if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
    }

    fn term(&mut self, term: &'e Term) -> String {
        match term {
            Term::Name(name) => self.name(name),
            Term::Literal(text) if text.is_empty() => String::new(),
            Term::Literal(text) => literal::quote(text, '"'),
            Term::Error => "error".to_owned(),
            Term::Parameter(name) => name.clone(),
            Term::Call(name, argument) => format!("{}({})", self.name(name), self.term(argument)),
            Term::Class(pattern) => {
                let name = self.names.entry(pattern).or_insert_with(|| {
                    let name = self.namer.claim("CHARACTER", "_");
                    self.declarations.push(format!("%token {name} /{pattern}/"));
                    name
                });
                name.clone()
            }
            Term::Group(alternatives, operator) => {
                let bodies: Vec<String> = alternatives.iter().map(|terms| self.sequence(terms)).collect();
                match (&alternatives[..], &bodies[..]) {
                    (_, [only]) if operator.is_empty() || only == "%empty" => only.clone(),
                    ([terms], [only]) if terms.len() == 1 && !is_compound(&terms[0]) => format!("{only}{operator}"),
                    _ => format!("({}){operator}", bodies.join(" | ")),
                }
            }
        }
    }
}

/// Whether the term's text needs parentheses before it can take an operator.
fn is_compound(term: &Term) -> bool {
    matches!(term, Term::Group(alternatives, operator) if !operator.is_empty() || alternatives.len() == 1)
        || matches!(term, Term::Name(name) if name.ends_with('\''))
}

/// A rule of characters alone, with some set of them, is a token.
fn token_pattern(alternatives: &Alternatives) -> Option<String> {
    fn has_class(alternatives: &Alternatives) -> bool {
        alternatives
            .iter()
            .flatten()
            .any(|term| matches!(term, Term::Class(_)) || matches!(term, Term::Group(inner, _) if has_class(inner)))
    }
    fn can_be_empty(alternatives: &Alternatives) -> bool {
        let vanishes = |term: &Term| match term {
            Term::Group(inner, operator) => matches!(*operator, "?" | "*") || can_be_empty(inner),
            other => *other == Term::Literal(String::new()),
        };
        alternatives.iter().any(|terms| terms.iter().all(vanishes))
    }
    fn pattern(alternatives: &Alternatives) -> Option<String> {
        let escaped = |it: char| {
            if "\\/.+*?()|[]{}^$".contains(it) {
                format!("\\{it}")
            } else if it.is_control() {
                format!("\\x{{{:X}}}", u32::from(it))
            } else {
                it.into()
            }
        };
        let term = |term: &Term| match term {
            Term::Class(class) => Some(class.clone()),
            Term::Literal(text) => Some(text.chars().map(escaped).collect()),
            Term::Group(inner, operator) if matches!(inner.concat()[..], [Term::Class(_)]) && inner.len() == 1 => {
                Some(pattern(inner)? + operator)
            }
            Term::Group(inner, operator) => Some(format!("({}){operator}", pattern(inner)?)),
            Term::Name(_) | Term::Error | Term::Parameter(_) | Term::Call(..) => None,
        };
        Some(
            alternatives
                .iter()
                .map(|terms| terms.iter().map(term).collect())
                .collect::<Option<Vec<String>>>()?
                .join("|"),
        )
    }
    if has_class(alternatives) && !can_be_empty(alternatives) { pattern(alternatives) } else { None }
}

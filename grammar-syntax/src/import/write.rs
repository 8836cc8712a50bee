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
    /// For names that have no rule.
    declarations: Vec<String>,
}

pub(super) fn text(entries: &[Entry]) -> String {
    let mut defined: BTreeSet<&str> = BTreeSet::new();
    for entry in entries {
        match entry {
            Entry::Rule(name, _) | Entry::Template(name, ..) => _ = defined.insert(name),
            Entry::Directive("%token" | "%left" | "%right", terms) => defined
                .extend(terms.iter().filter_map(|term| if let Term::Name(name) = term { Some(&**name) } else { None })),
            _ => {}
        }
    }
    let mut writer = Writer { namer: namer(), names: BTreeMap::new(), defined, declarations: Vec::new() };
    let mut lines = Vec::new();
    for entry in entries {
        match entry {
            Entry::Comment(text) => lines
                .extend(text.lines().map(str::trim).filter(|line| !line.is_empty()).map(|line| format!("// {line}"))),
            Entry::Note(Note { file, line, message }) => {
                let file = file.as_ref().map(|file| format!(" of {file}")).unwrap_or_default();
                lines.push(format!("// NOTE, line {line}{file}: {message}"));
            }
            Entry::Directive(keyword, terms) if terms.is_empty() => lines.push((*keyword).to_owned()),
            Entry::Directive(keyword, terms) => lines.push(format!("{keyword} {}", writer.sequence(terms))),
            Entry::Verbatim(line) => lines.push(line.clone()),
            Entry::Template(name, parameter, alternatives) => {
                let head = format!("{}({parameter})", writer.name(name));
                lines.push(writer.rule_for(&head, alternatives));
            }
            Entry::Rule(name, alternatives) => lines.push(writer.rule(name, alternatives)),
        }
    }
    let gap = (!writer.declarations.is_empty()).then(String::new);
    let text = writer.declarations.into_iter().chain(gap).chain(lines).collect::<Vec<_>>().join("\n");
    let edits = format::edits(&Tree::parse(text.clone(), Dialect::Lr), Style::default());
    Edit::apply_all(&text, &edits.unwrap_or_default())
}

pub(super) fn namer() -> Namer {
    Namer::reserving(["error", "YYEOF", "YYerror", "YYUNDEF"])
}

/// The name itself if `.lr` takes it, and else its words.
pub(super) fn valid_name(name: &str) -> String {
    let words = name.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join("_");
    [name, &joined].into_iter().find(|it| is_name(it, Dialect::Lr)).map_or_else(|| format!("n{joined}"), str::to_owned)
}

/// These recurse no deeper than the readers let brackets nest.
impl<'e> Writer<'e> {
    fn name(&mut self, name: &'e str) -> String {
        if !self.names.contains_key(name) {
            let claimed = self.namer.claim(&valid_name(name), "_");
            self.declarations.extend((!self.defined.contains(name)).then(|| format!("%token {claimed}")));
            self.names.insert(name, claimed);
        }
        self.names[name].clone()
    }

    fn rule(&mut self, name: &'e str, alternatives: &'e Alternatives) -> String {
        let name = self.name(name);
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
            Term::Verbatim(text) => text.clone(),
            Term::Labelled(term, label) => format!("{}[{label}]", self.term(term)),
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
        || matches!(term, Term::Labelled(..))
        || matches!(term, Term::Name(name) if name.ends_with('\''))
}

//! Translates other notations into `.lr` text.

mod bnf;
mod cursor;
mod doubt;
mod ebnf;
mod multics;
mod wijngaarden;
mod write;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Bnf,
    /// ISO's or the W3C's, which the first rule tells apart.
    Ebnf,
    Multics,
    Wijngaarden,
}

/// What cannot be converted, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// From 1.
    pub line: usize,
    pub message: String,
}

/// What was left out or had to be decided, while the rest was converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// A file beside the one that is converted, if the line is not in that one.
    pub file: Option<String>,
    /// From 1.
    pub line: usize,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conversion {
    /// It repeats the notes as comments.
    pub text: String,
    pub notes: Vec<Note>,
}

/// Reads a file beside the one that is converted.
pub type Includer<'a> = &'a dyn Fn(&str) -> Result<String, String>;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Term {
    Name(String),
    Literal(String),
    /// A set of characters, as a pattern.
    Class(String),
    /// The token that stands for skipped input.
    Error,
    /// With `?`, `*`, `+` or no operator.
    Group(Alternatives, &'static str),
}

type Alternatives = Vec<Vec<Term>>;

enum Entry {
    Comment(String),
    Note(Note),
    Rule(String, Alternatives),
    Directive(&'static str, Vec<Term>),
}

impl Notation {
    /// `None` where the text does not show it beyond doubt.
    pub fn recognise(text: &str) -> Option<Notation> {
        let text = &*plain(text);
        let reads = |notation: Notation| notation.read(text, &|_| Ok(String::new())).is_ok();
        if multics::has_own_marks(text) {
            Some(Notation::Multics)
        } else if bnf::starts_like_it(text) {
            Some(Notation::Bnf)
        } else if ebnf::starts_like_it(text) {
            Some(Notation::Ebnf)
        } else {
            reads(Notation::Wijngaarden).then_some(Notation::Wijngaarden)
        }
    }

    fn read(self, text: &str, include: Includer<'_>) -> Result<Vec<Entry>, Refusal> {
        let entries = match self {
            Notation::Bnf => bnf::read(text),
            Notation::Ebnf => ebnf::read(text),
            Notation::Multics => multics::read(text, include),
            Notation::Wijngaarden => wijngaarden::read(text),
        }?;
        let has_rules = entries.iter().any(|entry| matches!(entry, Entry::Rule(..)));
        if has_rules { Ok(entries) } else { Err(Refusal { line: 1, message: "there are no rules here".to_owned() }) }
    }

    pub fn convert(self, text: &str, include: Includer<'_>) -> Result<Conversion, Refusal> {
        let entries = self.read(&plain(text), include)?;
        let text = write::text(&entries);
        let mut notes: Vec<Note> =
            entries.into_iter().filter_map(|it| if let Entry::Note(note) = it { Some(note) } else { None }).collect();
        notes.sort_by_key(|note| (note.file.clone(), note.line));
        Ok(Conversion { text, notes })
    }
}

fn plain(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// Each run of white space as one space.
fn normalised(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

//! Translates other notations into `.lr` text.

mod bnf;
mod cursor;
mod doubt;
mod ebnf;
mod ellipsis;
mod kossmann;
mod multics;
mod textbook;
mod wijngaarden;
mod write;

pub use textbook::arrow_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Bnf,
    /// ISO's or the W3C's, which the first rule tells apart.
    Ebnf,
    Multics,
    Wijngaarden,
    Kossmann,
    Textbook,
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
    /// Of the template that it stands in.
    Parameter(String),
    /// A template with its argument.
    Call(String, Box<Term>),
}

type Alternatives = Vec<Vec<Term>>;

enum Entry {
    Comment(String),
    Note(Note),
    Rule(String, Alternatives),
    /// With its parameter.
    Template(String, String, Alternatives),
    Directive(&'static str, Vec<Term>),
    /// A line of `.lr`, whose names are not looked at.
    Verbatim(String),
}

impl Notation {
    /// `None` where the text does not show it beyond doubt.
    pub fn recognise(text: &str) -> Option<Notation> {
        let text = &*plain(text);
        let reads = |notation: Notation| notation.read(text, &|_| Ok(String::new())).is_ok();
        if multics::has_own_marks(text) {
            Some(Notation::Multics)
        } else if textbook::starts_like_it(text) {
            Some(Notation::Textbook)
        } else if bnf::starts_like_it(text) {
            Some(Notation::Bnf)
        } else if ebnf::starts_like_it(text) {
            Some(Notation::Ebnf)
        } else if kossmann::is_written_so(text) {
            Some(Notation::Kossmann)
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
            Notation::Kossmann => kossmann::read(text),
            Notation::Textbook => textbook::read(text, &[]),
        }?;
        let has_rules = entries.iter().any(|entry| matches!(entry, Entry::Rule(..)));
        if has_rules { Ok(entries) } else { Err(Refusal { line: 1, message: "there are no rules here".to_owned() }) }
    }

    pub fn convert(self, text: &str, include: Includer<'_>) -> Result<Conversion, Refusal> {
        self.read(&plain(text), include).map(Conversion::of)
    }

    /// For rules that stand in a `.lr` grammar, which has `declared` these names already.
    pub fn convert_among(self, text: &str, declared: &[&str]) -> Result<Conversion, Refusal> {
        let mut conversion = match self {
            Notation::Textbook => Conversion::of(textbook::read(&plain(text), declared)?),
            _ => self.convert(text, &|_| Err("pasted rules can include no file".to_owned()))?,
        };
        let declared: std::collections::BTreeSet<&str> = declared.iter().copied().collect();
        let is_new = |line: &&str| line.trim_end().strip_prefix("%token ").is_none_or(|name| !declared.contains(name));
        conversion.text = conversion.text.split_inclusive('\n').filter(is_new).collect();
        Ok(conversion)
    }
}

impl Conversion {
    fn of(entries: Vec<Entry>) -> Conversion {
        let text = write::text(&entries);
        let mut notes: Vec<Note> =
            entries.into_iter().filter_map(|it| if let Entry::Note(note) = it { Some(note) } else { None }).collect();
        notes.sort_by_key(|note| (note.file.clone(), note.line));
        Conversion { text, notes }
    }
}

fn plain(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// Each run of white space as one space.
fn normalised(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

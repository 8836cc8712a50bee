//! Translates other notations into `.lr` text.

mod cursor;
mod doubt;
mod ellipsis;
mod kossmann;
mod multics;
mod spec;
mod textbook;
mod wijngaarden;
mod write;

pub use textbook::arrow_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Whichever of the next three the text shows.
    Bnf,
    /// Brackets are terminals.
    PlainBnf,
    ExtendedBnf,
    Sql,
    /// ISO's, the W3C's or that of language manuals, which the rules tell apart.
    Ebnf,
    /// Also Wirth's.
    Iso,
    /// Wirth's, with Go's escapes.
    Go,
    W3c,
    Abnf,
    Python,
    Antlr,
    Multics,
    Wijngaarden,
    Kossmann,
    Textbook,
}

/// How the input of a specification's grammar is cut into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scanning {
    /// As the notation or the rules show.
    AsShown,
    /// Each character is one, and none is passed over.
    Characters,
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

impl Note {
    /// A message may quote the file, and must stay one plain line.
    fn new(file: Option<String>, line: usize, message: &str) -> Note {
        Note { file, line, message: message.replace(char::is_control, " ") }
    }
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
    /// Text that is `.lr` already, such as a pattern.
    Verbatim(String),
    /// With the name by which actions and trees know it.
    Labelled(Box<Term>, String),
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

/// What a reader needs besides the text.
#[derive(Clone, Copy)]
struct Setting<'a> {
    include: Includer<'a>,
    scanning: Scanning,
    /// The names of the grammar in which the rules stand.
    declared: &'a [&'a str],
}

impl Notation {
    /// `None` where the text does not show it beyond doubt.
    pub fn recognise(text: &str) -> Option<Notation> {
        let text = &*plain(text);
        let setting = Setting { include: &|_| Ok(String::new()), scanning: Scanning::AsShown, declared: &[] };
        let reads = |notation: Notation| notation.read(text, setting).is_ok();
        if let Some(notation) = spec::recognise_by_heading(text) {
            Some(notation)
        } else if multics::has_own_marks(text) {
            Some(Notation::Multics)
        } else if textbook::starts_like_it(text) {
            Some(Notation::Textbook)
        } else if kossmann::is_written_so(text) {
            Some(Notation::Kossmann)
        } else if let Some(notation) = spec::recognise(text) {
            Some(notation)
        } else {
            reads(Notation::Wijngaarden).then_some(Notation::Wijngaarden)
        }
    }

    fn read(self, text: &str, setting: Setting<'_>) -> Result<Vec<Entry>, Refusal> {
        let has_own_tokens = matches!(
            self,
            Notation::Antlr | Notation::Multics | Notation::Wijngaarden | Notation::Kossmann | Notation::Textbook
        );
        if has_own_tokens && setting.scanning == Scanning::Characters {
            return Err(Refusal {
                line: 1,
                message: "this notation has tokens of its own; leave out `--scannerless`".to_owned(),
            });
        }
        let entries = match self {
            Notation::Multics => multics::read(text, setting.include),
            Notation::Wijngaarden => wijngaarden::read(text),
            Notation::Kossmann => kossmann::read(text),
            Notation::Textbook => textbook::read(text, setting.declared),
            _ => spec::entries(self, text, setting),
        }?;
        let has_rules = entries.iter().any(|entry| matches!(entry, Entry::Rule(..)));
        if has_rules { Ok(entries) } else { Err(Refusal { line: 1, message: "there are no rules here".to_owned() }) }
    }

    pub fn convert(self, text: &str, include: Includer<'_>, scanning: Scanning) -> Result<Conversion, Refusal> {
        self.read(&plain(text), Setting { include, scanning, declared: &[] }).map(Conversion::of)
    }

    /// For rules that stand in a `.lr` grammar, which has `declared` these names already.
    pub fn convert_among(self, text: &str, declared: &[&str]) -> Result<Conversion, Refusal> {
        let include = &|_: &str| Err("pasted rules can include no file".to_owned());
        let mut conversion =
            Conversion::of(self.read(&plain(text), Setting { include, scanning: Scanning::AsShown, declared })?);
        let is_global = |line: &str| line.starts_with("%no-skip") || line.starts_with("%start ");
        if !declared.is_empty() && conversion.text.lines().any(is_global) {
            let message = "these rules would set the start or the white space of the whole grammar; convert them in a file of their own";
            return Err(Refusal {
                line: 1 + text.chars().take_while(|&it| it == '\n').count(),
                message: message.to_owned(),
            });
        }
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

//! ANTLR 4: a combined grammar, or a parser grammar with the lexer and the imports that lie beside it.

mod characters;
mod rule;

use std::collections::{BTreeSet, VecDeque};

use super::shared::{is_letter, skip_code};
use crate::import::cursor::Cursor;
use crate::import::spec::rules::{Level, Spec};
use crate::import::{Entry, Includer, Note, Refusal, plain};

const COMMENTS: &[(&str, &str)] = &[("/*", "*/"), ("//", "\n")];
const MAX_FILES: usize = 100;
const MAIN_MODE: &str = "DEFAULT_MODE";

/// A grammar that another names, and the line of the first file that leads to it.
struct Wanted {
    name: String,
    line: usize,
    is_caseless: bool,
}

/// What holds for the rules of one file.
#[derive(Default)]
struct File {
    is_caseless: bool,
    mode: Option<String>,
    wanted: Vec<Wanted>,
}

pub(super) fn starts_like_it(text: &str) -> bool {
    heading(&mut Cursor::new(text, COMMENTS).with_trailing_comments()).is_ok()
}

pub(super) fn read(text: &str, include: Includer<'_>) -> Result<Spec, Refusal> {
    let mut spec = Spec::default();
    spec.level = Level::Lexer;
    let (name, wanted) = read_file(text, &mut spec, false)?;
    let (mut pending, mut seen) = (VecDeque::from(wanted), BTreeSet::from([name]));
    while let Some(Wanted { name, line, is_caseless }) = pending.pop_front() {
        let file = format!("{name}.g4");
        if !seen.insert(name) {
            continue;
        } else if seen.len() > MAX_FILES {
            return Err(Refusal { line, message: format!("the limit is {MAX_FILES} files") });
        }
        let text = match include(&file) {
            Ok(text) => plain(&text),
            Err(reason) => {
                let message = format!("{file} cannot be read, so its rules are missing: {reason}");
                spec.head.push(Entry::Note(Note::new(None, line, &message)));
                continue;
            }
        };
        let mut other = Spec::default();
        let (_, wanted) = read_file(&text, &mut other, is_caseless)
            .map_err(|refusal| Refusal { line, message: format!("in {file}:{}: {}", refusal.line, refusal.message) })?;
        // Imports are searched depth first.
        wanted.into_iter().rev().for_each(|wanted| pending.push_front(Wanted { line, ..wanted }));
        take_rules(&mut spec, other, &file);
    }
    Ok(spec)
}

/// A rule that the grammar already has hides one that it imports.
fn take_rules(spec: &mut Spec, mut other: Spec, file: &str) {
    let relocate = |entries: &mut Vec<Entry>| {
        for entry in entries {
            if let Entry::Note(note) = entry {
                note.file = Some(file.to_owned());
            }
        }
    };
    relocate(&mut other.tail);
    spec.tail.append(&mut other.tail);
    other.rules.retain(|it| spec.find(rule::written_name(it)).is_none());
    for mut rule in other.rules {
        relocate(&mut rule.entries);
        rule.file = Some(file.to_owned());
        spec.add(rule);
    }
}

fn word<'t>(cursor: &mut Cursor<'t>) -> Result<&'t str, Refusal> {
    cursor.skip()?;
    match cursor.take_while(is_letter) {
        "" => cursor.expected("a name"),
        word => cursor.skip().map(|_| word),
    }
}

fn expect(cursor: &mut Cursor<'_>, mark: &str) -> Result<(), Refusal> {
    if cursor.skip()? && cursor.eat(mark) { cursor.skip().map(drop) } else { cursor.expected(&format!("`{mark}`")) }
}

/// Gives the grammar's name.
fn heading<'t>(cursor: &mut Cursor<'t>) -> Result<&'t str, Refusal> {
    if cursor.skip()? && cursor.eat_any(&["lexer", "parser"]) {
        cursor.skip()?;
    }
    expect(cursor, "grammar")?;
    let name = word(cursor)?;
    expect(cursor, ";").map(|()| name)
}

/// Gives the grammar's name, and the others that it names.
fn read_file(text: &str, spec: &mut Spec, is_caseless: bool) -> Result<(String, Vec<Wanted>), Refusal> {
    let (mut cursor, mut file) =
        (Cursor::new(text, COMMENTS).with_trailing_comments(), File { is_caseless, ..File::default() });
    let (name, mut imports) = (heading(&mut cursor)?, Vec::new());
    while cursor.skip()? {
        if cursor.rest.starts_with('@') {
            named_action(&mut cursor)?;
            continue;
        }
        let (line, first) = (cursor.line(), word(&mut cursor)?);
        let has_block = cursor.rest.starts_with('{');
        match first {
            "options" if has_block => options(&mut cursor, &mut file)?,
            // A token that only such a list names has no rule, and gets its note where it is used.
            "tokens" | "channels" if has_block => _ = skip_code(&mut cursor, *b"{}")?,
            "mode" if !cursor.rest.starts_with(':') => {
                file.mode = mode(word(&mut cursor)?);
                expect(&mut cursor, ";")?;
            }
            "import" => loop {
                let label = word(&mut cursor)?;
                imports.push((if cursor.eat("=") { word(&mut cursor)? } else { label }, line));
                if !cursor.eat(",") {
                    break expect(&mut cursor, ";")?;
                }
            },
            _ => rule::read(&mut cursor, spec, &file, first, line)?,
        }
    }
    spec.tail.append(&mut cursor.entries);
    let imports =
        imports.into_iter().map(|(name, line)| Wanted { name: name.to_owned(), line, is_caseless: file.is_caseless });
    Ok((name.to_owned(), imports.chain(file.wanted).collect()))
}

fn mode(name: &str) -> Option<String> {
    (name != MAIN_MODE).then(|| name.to_owned())
}

/// As `@parser::members { … }`.
fn named_action(cursor: &mut Cursor<'_>) -> Result<(), Refusal> {
    let name = cursor.take_while(|it| is_letter(it) || "@:".contains(it));
    cursor.note(format!("the code of `{name}` is left out"));
    if cursor.skip()? && skip_code(cursor, *b"{}")? { Ok(()) } else { cursor.expected("`{`") }
}

/// The block after `options`.
fn options(cursor: &mut Cursor<'_>, file: &mut File) -> Result<(), Refusal> {
    expect(cursor, "{")?;
    while cursor.skip()? && !cursor.eat("}") {
        let (line, name) = (cursor.line(), word(cursor)?);
        expect(cursor, "=")?;
        let value = cursor.take_while(|it| !";}".contains(it)).trim().trim_matches('\'');
        match name {
            "caseInsensitive" => file.is_caseless = value == "true",
            "tokenVocab" => {
                let name = value.rsplit(|it| !is_letter(it)).next().unwrap_or_default().to_owned();
                file.wanted.push(Wanted { name, line, is_caseless: false });
            }
            "superClass" => {
                cursor.note("the code of the `superClass` is left out, with any tokens that it makes or drops")
            }
            _ => {}
        }
        cursor.eat(";");
    }
    Ok(())
}

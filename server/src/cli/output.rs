//! The only way from a subcommand to standard output and standard error.
//!
//! Each function is for one kind of output, and none lets a control character of the user's reach a terminal.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use grammar_syntax::visible;

use super::Status;
use crate::encoding::Encoding;

pub(super) fn complain(message: &str) -> Status {
    // With standard error gone too, there is no one left to tell.
    _ = writeln!(io::stderr(), "lr-lsp: {}", visible::line(message));
    Status::Trouble
}

/// For people to read: plain text, Markdown, HTML or DOT.
pub(super) fn print_text(text: &str) -> Status {
    emit(io::stdout(), visible::lines(text).as_bytes())
}

/// As [`print_text`], with the escapes that give colour. The caller has marked any that came from the user.
pub(super) fn print_coloured(text: &str) -> Status {
    if !has_colours() {
        return print_text(text);
    }
    let pieces: Vec<Cow<'_, str>> = text.split('\x1b').map(visible::lines).collect();
    emit(anstream::stdout(), pieces.join("\x1b").as_bytes())
}

pub(super) fn has_colours() -> bool {
    static HAS_COLOURS: OnceLock<bool> = OnceLock::new();
    *HAS_COLOURS.get_or_init(|| anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never)
}

/// One value on one line. JSON only has to escape some controls; escaping the others changes no value.
pub(super) fn print_json(value: &impl ToString) -> Status {
    let json = value.to_string();
    let (mut escaped, mut done) = (String::with_capacity(json.len() + 1), 0);
    for (start, control) in json.char_indices().filter(|&(_, it)| visible::is_control(it)) {
        _ = write!(escaped, "{}\\u{:04x}", &json[done..start], control as u32);
        done = start + control.len_utf8();
    }
    emit(io::stdout(), (escaped + &json[done..] + "\n").as_bytes())
}

/// For programs to read: a grammar, a patch, sentences or code. A file or a pipe gets it exactly.
pub(super) fn print_data(text: &str) -> Status {
    print_encoded(text, &Encoding::Utf8)
}

/// As [`print_data`], for a text that was read in `encoding`.
pub(super) fn print_encoded(text: &str, encoding: &Encoding) -> Status {
    if io::stdout().is_terminal() {
        emit(io::stdout(), visible::source(text).as_bytes())
    } else {
        emit(io::stdout(), &encoding.encode(text))
    }
}

/// A reader that has seen enough, as `head` does, is no trouble.
fn emit(mut out: impl Write, result: &[u8]) -> Status {
    match out.write_all(result).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("cannot write the result: {error}"))
        }
        _ => Status::Fine,
    }
}

//! Cuts the text into productions: heads, arrows, numbers, continuation lines, columns and comments.

use super::comments::{self, Line};
use super::spelling::{arrow, is_in_word};
use crate::excerpt;
use crate::import::{Note, Refusal, normalised};

pub(super) struct Production {
    pub(super) line: usize,
    pub(super) head: String,
    pub(super) is_bracketed: bool,
    pub(super) body: String,
    pub(super) comments: Vec<String>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) productions: Vec<Production>,
    /// Those that no production has taken.
    pub(super) comments: Vec<String>,
    /// The lines of `.lr`, such as `%token id`, in a file that was begun as one.
    pub(super) declarations: Vec<String>,
    pub(super) notes: Vec<Note>,
}

pub(super) struct Head<'t> {
    pub(super) name: &'t str,
    pub(super) is_bracketed: bool,
    pub(super) is_numbered: bool,
    pub(super) arrow: &'t str,
    pub(super) rest: &'t str,
}

/// Where `line` starts a production.
pub(super) fn head(line: &str) -> Option<Head<'_>> {
    let (whole, line) = (line.trim_start(), without_number(line));
    let (name, rest) = match line.strip_prefix('<') {
        Some(inside) => inside.split_once('>')?,
        None => {
            let is_hyphen = |at: usize| line[at..].strip_prefix('-').is_some_and(|it| it.starts_with(is_in_word));
            let end = line.char_indices().find(|&(at, it)| !is_in_word(it) && !is_hyphen(at));
            line.split_at(end?.0)
        }
    };
    let rest = rest.trim_start();
    let arrow = arrow(rest).or_else(|| [":", "="].into_iter().find(|it| rest.starts_with(it)))?;
    let (is_bracketed, is_numbered) = (line.starts_with('<'), line.len() < whole.len());
    let is_name = name.trim_start().starts_with(char::is_alphabetic);
    is_name.then(|| Head { name, is_bracketed, is_numbered, arrow, rest: &rest[arrow.len()..] })
}

/// Past `1`, `1.`, `(1)`, `[1]`, `r1:` or a bullet.
fn without_number(line: &str) -> &str {
    let line = line.trim_start();
    let digits = line.strip_prefix(['(', '[']).unwrap_or(line);
    let is_lettered = digits.starts_with(['r', 'R', 'p', 'P']);
    let digits = &digits[usize::from(is_lettered)..];
    let after = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    match after.strip_prefix(['.', ')', ']', ':']).map(str::trim_start) {
        _ if after.len() == digits.len() => line.strip_prefix('•').unwrap_or(line).trim_start(),
        Some(rest) if !is_lettered || rest.split_whitespace().take(2).any(has_arrow) => rest,
        None if !is_lettered && after.starts_with(char::is_whitespace) => after.trim_start(),
        _ => line,
    }
}

fn has_arrow(word: &str) -> bool {
    !word.starts_with(':') && word.char_indices().any(|(at, _)| arrow(&word[at..]).is_some())
}

/// Such as `Grammar G:`.
pub(super) fn is_heading(line: &str) -> bool {
    line.trim_end().ends_with(':') && !line.split_whitespace().any(has_arrow)
}

impl Layout {
    pub(super) fn of(text: &str) -> Result<Layout, Refusal> {
        let (mut layout, mut usual_arrow, mut indent) = (Layout::default(), None, 0);
        let lines = comments::lines(text);
        let has_arrows = lines.iter().flat_map(|it| it.text.split_whitespace()).any(has_arrow);
        for (Line { text: line, block_comments }, number) in lines.iter().zip(1..) {
            if line.strip_prefix('%').is_some_and(|it| it.starts_with(char::is_lowercase)) {
                layout.declarations.push(line.to_owned());
                continue;
            }
            let (code, comment) = comments::split(line);
            let own_indent = code.len() - code.trim_start().len();
            // `x := e` and `a : b` are heads only in a grammar that has no better arrow.
            let is_usual = |it: &Head<'_>| match it.arrow {
                ":" | "=" if has_arrows => false,
                ":" | "=" | ":=" => usual_arrow.is_none_or(|usual| usual == it.arrow),
                _ => true,
            };
            if has_arrows && layout.productions.is_empty() && is_heading(code) {
                layout.comments.push(code.to_owned());
            } else if let Some(head) = head(code).filter(is_usual) {
                (usual_arrow, indent) = (usual_arrow.or(Some(head.arrow)), own_indent);
                layout.add_row(head, number)?;
            } else if !code.trim().is_empty() {
                layout.go_on(code, number, own_indent > indent)?;
            }
            let last = layout.productions.last_mut().filter(|_| !code.trim().is_empty());
            let own = block_comments.iter().copied().chain(comment).map(str::to_owned);
            last.map_or(&mut layout.comments, |it| &mut it.comments).extend(own);
        }
        layout.drop_closers();
        Ok(layout)
    }

    fn note(&mut self, line: usize, message: String) {
        self.notes.push(Note { file: None, line, message });
    }

    /// The productions on one line.
    fn add_row(&mut self, first: Head<'_>, line: usize) -> Result<(), Refusal> {
        let mut pending = Some(first);
        while let Some(head) = pending {
            let (body, next) = next_in_row(&head).map_err(|message| Refusal { line, message })?;
            self.productions.push(Production {
                line,
                head: normalised(head.name),
                is_bracketed: head.is_bracketed,
                body: body.trim().to_owned(),
                comments: std::mem::take(&mut self.comments),
            });
            pending = next;
        }
        Ok(())
    }

    fn go_on(&mut self, code: &str, line: usize, is_indented: bool) -> Result<(), Refusal> {
        let (text, unnumbered) = (code.trim(), without_number(code).trim_end());
        let refusal = || Refusal {
            line,
            message: format!("expected a production with one symbol before its arrow, and found `{}`", excerpt(text)),
        };
        let last = self.productions.last_mut().ok_or_else(refusal)?;
        if let Some(alternative) = unnumbered.strip_prefix(arrow(unnumbered).unwrap_or("|")) {
            last.body += if last.body.ends_with(" |") { " " } else { " | " };
            last.body += alternative;
        } else if text.split_whitespace().any(has_arrow) {
            return Err(refusal());
        } else if last.body.is_empty() || last.body.ends_with('|') || text == ";" {
            last.body += &format!(" {text}");
        } else if is_indented {
            last.body += &format!(" {text}");
            self.note(
                line,
                "assumed that this line goes on with the alternative above; if not, start it with `|`".to_owned(),
            );
        } else {
            return Err(refusal());
        }
        Ok(())
    }

    /// A mark or a number that closes every production is none of its symbols.
    fn drop_closers(&mut self) {
        let all = &mut self.productions;
        if all.len() > 1 && all.iter().all(|it| before_number(&it.body).is_some()) {
            all.iter_mut().for_each(|it| it.body.truncate(before_number(&it.body).map_or(0, str::len)));
        }
        let closes = |&mark: &char| match &all[..] {
            [] => false,
            [only] => mark == '.' && only.body.ends_with(mark) && !only.body.ends_with(".."),
            // A list has no comma after its last entry.
            [others @ .., last] => {
                others.iter().all(|it| it.body.ends_with(mark)) && (mark == ',' || last.body.ends_with(mark))
            }
        };
        let Some(mark) = [';', '.', ','].into_iter().find(closes) else { return };
        for production in all.iter_mut().filter(|it| it.body.ends_with(mark)) {
            production.body.pop();
        }
        let message =
            format!("assumed that the `{mark}` after each production only ends it; if it is a terminal, quote it");
        self.note(self.productions[0].line, message);
    }
}

/// What stands before a closing ` (1)`.
fn before_number(body: &str) -> Option<&str> {
    let (before, number) = body.strip_suffix(')')?.rsplit_once('(')?;
    (number.parse::<u32>().is_ok() && before.ends_with(char::is_whitespace)).then(|| before.trim_end())
}

/// The body of `first`, and the production that follows it on its line: in another column, or after `,` or `;`.
fn next_in_row<'t>(first: &Head<'t>) -> Result<(&'t str, Option<Head<'t>>), String> {
    let text = first.rest;
    for (at, _) in text.match_indices(first.arrow).filter(|_| first.arrow.len() > 1) {
        let before_arrow = text[..at].trim_end();
        let before = match before_arrow.strip_suffix('>').filter(|_| first.is_bracketed) {
            Some(inside) => inside.trim_end_matches(|it| !"<>".contains(it)).strip_suffix('<').unwrap_or(before_arrow),
            None => before_arrow.trim_end_matches(is_in_word),
        };
        let Some(mut next) = head(&text[before.len()..]).filter(|_| !before.trim_end().is_empty()) else { continue };
        let label = before.trim_end().trim_end_matches(|it: char| it.is_ascii_digit() || "().".contains(it));
        let has_label = first.is_numbered && label.ends_with(char::is_whitespace);
        next.is_numbered = has_label;
        let before = if has_label { label } else { before };
        let gap = &before[before.trim_end().len()..];
        if let Some(body) = before.trim_end().strip_suffix([',', ';']) {
            return Ok((body, Some(next)));
        } else if before.trim_end().ends_with('|') {
            continue;
        } else if has_label || gap.len() > 1 || gap == "\t" {
            return Ok((before, Some(next)));
        } else if next.name.starts_with(char::is_uppercase) && !before.trim_end().ends_with(['(', '[']) {
            let arrow = first.arrow;
            return Err(format!(
                "the second `{arrow}` could be a terminal or start a production; quote it, or start a new line"
            ));
        }
    }
    Ok((text, None))
}

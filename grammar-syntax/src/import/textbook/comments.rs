//! Parts comments from productions.

/// One line of the text.
#[derive(Default)]
pub(super) struct Line<'t> {
    /// With a blank for each `/* */`.
    pub(super) text: String,
    /// What those hold on this line.
    pub(super) block_comments: Vec<&'t str>,
}

/// A `/*` that is never closed is two terminals.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut is_in_comment, mut end) = (Vec::new(), false, 0);
    let last_closer = text.rfind("*/").unwrap_or(0);
    for mut rest in text.split('\n') {
        let mut line = Line::default();
        end += rest.len();
        while !rest.is_empty() {
            if is_in_comment {
                let closed = rest.split_once("*/");
                let (inside, after) = closed.unwrap_or((rest, ""));
                line.block_comments.push(inside);
                line.text += " ";
                (rest, is_in_comment) = (after, closed.is_none());
            } else if let Some(at) = opener(rest).filter(|at| end - rest.len() + at + 2 <= last_closer) {
                line.text += &rest[..at];
                (rest, is_in_comment) = (&rest[at + 2..], true);
            } else {
                line.text += std::mem::take(&mut rest);
            }
        }
        lines.push(line);
        end += 1;
    }
    lines
}

/// Where the first `/*` stands that is neither quoted nor in another comment.
fn opener(line: &str) -> Option<usize> {
    let is_quoted =
        |at: usize| ['"', '\''].iter().any(|&it| line[..at].ends_with(it) && line[at + 2..].starts_with(it));
    let mut openers = line.match_indices("/*").map(|(at, _)| at);
    openers.find(|&at| !is_quoted(at)).filter(|&at| split(&line[..at]).1.is_none())
}

/// The line without the comment that runs to its end, and that.
pub(super) fn split(line: &str) -> (&str, Option<&str>) {
    let start = line.trim_start();
    if let Some(comment) = start.strip_prefix(['#', '%']).or_else(|| start.strip_prefix("//")) {
        return ("", Some(comment));
    }
    let split = [" //", "\t//", "  # "].iter().find_map(|it| line.split_once(it));
    split.map_or((line, None), |(code, comment)| (code, Some(comment)))
}

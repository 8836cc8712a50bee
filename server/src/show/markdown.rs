//! Puts a user's text into Markdown so that it stays text.

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|mark| mark != '`').map(str::len).max().unwrap_or(0)
}

pub(crate) fn code(text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text) + 1);
    let padding = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{padding}{}{padding}{fence}", text.replace(['\n', '\r'], " "))
}

pub(crate) fn block(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text).max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}

pub(crate) fn prose(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for line in text.lines().map(str::trim) {
        let digits = line.len() - line.trim_start_matches(|it: char| it.is_ascii_digit()).len();
        for (index, mark) in line.char_indices() {
            let opens_block = index == digits && "-+=.)".contains(mark);
            // A bare address would become a link.
            let is_link =
                (mark == ':' && line[index..].starts_with("://")) || (mark == '.' && line[..index].ends_with("www"));
            escaped.extend((opens_block || is_link || "\\`*_[]<>#|~&$".contains(mark)).then_some('\\'));
            escaped.push(mark);
        }
        escaped.push('\n');
    }
    escaped.trim().to_owned()
}

/// What the Markdown that we write says, for a client that cannot draw it. Code keeps its backticks, as in messages.
pub(crate) fn as_text(markdown: &str) -> String {
    let (mut text, mut open_fence) = (String::new(), None);
    for line in markdown.lines() {
        let fence = &line[..line.len() - line.trim_start_matches('`').len()];
        match open_fence {
            Some(open) if line == open => open_fence = None,
            Some(_) => text.extend([line, "\n"]),
            None if fence.len() >= 3 && !line[fence.len()..].contains('`') => open_fence = Some(fence),
            None => text += &(unescaped(line) + "\n"),
        }
    }
    text.trim_end().to_owned()
}

fn unescaped(mut line: &str) -> String {
    let mut text = String::new();
    while let Some(start) = line.find(['\\', '`']) {
        text += &line[..start];
        line = &line[start..];
        let fence = &line[..line.len() - line.trim_start_matches('`').len()];
        let kept = if fence.is_empty() {
            1..line.ceil_char_boundary(2)
        } else {
            0..line[fence.len()..].find(fence).map_or(fence.len(), |length| length + 2 * fence.len())
        };
        text += &line[kept.clone()];
        line = &line[kept.end..];
    }
    text + line
}

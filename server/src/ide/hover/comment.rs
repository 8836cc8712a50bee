//! The comment that documents a rule or a token.

use grammar_analysis::{Sources, Span, shortened};
use grammar_syntax::TokenKind;

const MAX_LINES: usize = 30;
const MAX_LINE_LEN: usize = 300;

/// The comments right above the name at `home`, or above the rule or declaration that it opens.
pub(super) fn documentation(sources: &Sources, home: Span) -> Option<String> {
    let (item, lines) = (sources.item_at(home.file, home.range.start())?.item, sources.file(home.file).lines());
    let line = lines.line_of(home.range.start());
    let before = &item.tokens()
        [..item.tokens().partition_point(|token| item.range(token.range).end() <= lines.line_range(line).start())];
    let (mut comments, mut wanted_line) = (Vec::new(), line);
    for token in before.iter().rev().filter(|token| token.kind != TokenKind::Whitespace) {
        let range = item.range(token.range);
        let first_line = lines.line_of(range.start());
        let lead = &sources.file(home.file).text()[lines.line_range(first_line).start().into()..range.start().into()];
        if token.kind != TokenKind::Comment
            || lines.line_of(range.end()) + 1 != wanted_line
            || !lead.trim_start_matches('\u{feff}').trim().is_empty()
        {
            break;
        }
        comments.push(item.text(token.range));
        wanted_line = first_line;
    }
    // A plain comment above declarations is more often a heading for several of them.
    let documents = |comment: &&str| item.rule().is_some() || comment.starts_with("///") || comment.starts_with("/**");
    let mut lines: Vec<String> = comments.into_iter().rev().filter(documents).flat_map(without_marks).collect();
    let is_cut = lines.len() > MAX_LINES || lines.iter().any(|line| line.chars().count() > MAX_LINE_LEN);
    lines.truncate(MAX_LINES);
    let mut text = lines.iter().map(|line| shortened(line, MAX_LINE_LEN)).collect::<Vec<_>>().join("\n");
    text.extend(is_cut.then_some("\n\n… Go to the definition for the whole comment."));
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn without_marks(comment: &str) -> Vec<String> {
    let comment = comment.replace("\r\n", "\n");
    let lines = match comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) {
        Some(body) => without_frame(body),
        None if comment.starts_with("#line") => Vec::new(),
        None => match comment.strip_prefix("{-").and_then(|rest| rest.strip_suffix("-}")) {
            Some(body) => body.split(['\n', '\r']).map(str::trim).collect(),
            None => vec![comment.trim_start_matches(['/', '#', '-']).trim()],
        },
    };
    let prose = lines.into_iter().filter(|line| !line.starts_with("lr-lsp:"));
    prose.map(|line| if line.contains(char::is_alphanumeric) { line.to_owned() } else { String::new() }).collect()
}

/// The lines between `/*` and `*/`, without the stars that frame them. One that touches a word is part of the text.
fn without_frame(body: &str) -> Vec<&str> {
    let is_stars = |word: &str| word.bytes().all(|it| it == b'*');
    let is_box = body.starts_with("**") || body.ends_with("**");
    let lines = body.trim_matches('*').split(['\n', '\r']).map(str::trim);
    lines
        .map(|line| line.split_once(char::is_whitespace).filter(|it| is_stars(it.0)).map_or(line, |it| it.1))
        .map(|line| line.rsplit_once(char::is_whitespace).filter(|it| is_box && is_stars(it.1)).map_or(line, |it| it.0))
        .map(str::trim)
        .collect()
}

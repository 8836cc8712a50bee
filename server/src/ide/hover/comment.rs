//! The comment that documents a rule or a token.

use grammar_analysis::{Sources, Span};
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
    let text = comments
        .into_iter()
        .rev()
        .filter(documents)
        .flat_map(without_marks)
        .take(MAX_LINES)
        .collect::<Vec<_>>()
        .join("\n");
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn without_marks(comment: &str) -> Vec<String> {
    let body = comment
        .strip_prefix("/*")
        .and_then(|rest| rest.strip_suffix("*/"))
        .unwrap_or_else(|| comment.trim_start_matches('/'));
    let body = body.replace("\r\n", "\n");
    let lines = body.split(['\n', '\r']).map(|line| line.trim().trim_matches('*').trim());
    let prose = lines.filter(|line| !line.starts_with("#line") && !line.starts_with("lr-lsp:"));
    prose
        .map(|line| {
            if line.contains(char::is_alphanumeric) { line.chars().take(MAX_LINE_LEN).collect() } else { String::new() }
        })
        .collect()
}

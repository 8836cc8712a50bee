//! Slips that leave a valid grammar, and show only in how the text is laid out.

use grammar_syntax::TokenKind;
use grammar_syntax::ast::Rule;
use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::names::NameId;
use crate::problem::{Finding, Problem};
use crate::{Placed, Sources, Span};

/// A `;` is optional, so a `:` typed for `|` makes a new rule of the symbol in front of it, with no error.
/// Gives each such name, and its colon.
pub(crate) fn colons_for_bars(sources: &Sources) -> Vec<[Span; 2]> {
    let mut found = Vec::new();
    let mut open: Option<(Placed<'_>, &Rule)> = None;
    for at in sources.items() {
        let rule = at.item.rule();
        if let (Some((before, earlier)), Some(rule)) = (open, rule)
            && before.file == at.file
            && continues(sources, before.span(earlier.name), at.span(rule.name), at.span(rule.alternatives[0].lead))
        {
            found.push([rule.name, rule.alternatives[0].lead].map(|it| at.span(it)));
        }
        let is_closed = at.item.tokens().last().is_some_and(|it| it.kind == TokenKind::Semicolon);
        open = if is_closed { None } else { rule.map(|rule| (at, rule)) };
    }
    found
}

/// Also takes out what is said of such a name only because it has lost its use.
pub(super) fn report(model: &Model, findings: &mut Vec<Finding>) {
    let slips = colons_for_bars(model.sources());
    let names: FxHashSet<NameId> = slips.iter().filter_map(|&[head, _]| model.names().spelled_at(head)).collect();
    findings.retain(|it| !matches!(it.problem, Problem::Unreachable(name, _) if names.contains(&name)));
    findings.extend(slips.into_iter().map(|[head, colon]| Problem::ColonForBar { head }.at(colon)));
}

/// Whether `arrow` starts its line as a bar would, and `head` stands where a symbol of the `earlier` rule would.
fn continues(sources: &Sources, earlier: Span, head: Span, arrow: Span) -> bool {
    if sources.text(arrow) != ":" || indent(sources, arrow).is_none() {
        return false;
    }
    let before = line_before(sources, head).trim();
    let follows_only_comment = before.starts_with("/*") && before.ends_with("*/");
    match indent(sources, head) {
        // An indented head is a habit of the file, unless the rule before has none.
        Some(own) => own > 0 && indent(sources, earlier) == Some(0) && !follows_blank_line(sources, head),
        None => !follows_only_comment,
    }
}

fn follows_blank_line(sources: &Sources, span: Span) -> bool {
    let text = &sources.file(span.file).text()[..span.range.start().into()];
    text[text.trim_end().len()..].replace("\r\n", "\n").matches(['\n', '\r']).count() > 1
}

/// At most so much of a line is looked at, so that a file on one line takes linear time.
const MAX_LINE_LEN: usize = 200;

fn line_before(sources: &Sources, span: Span) -> &str {
    let text = &sources.file(span.file).text()[..span.range.start().into()];
    let near = &text[text.ceil_char_boundary(text.len().saturating_sub(MAX_LINE_LEN))..];
    near.rsplit(['\n', '\r', '\u{feff}']).next().unwrap_or_default()
}

/// `None` unless `span` starts its line.
fn indent(sources: &Sources, span: Span) -> Option<usize> {
    let before = line_before(sources, span);
    before.trim().is_empty().then_some(before.len())
}

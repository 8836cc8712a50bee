//! Rules in another notation, typed or pasted into a `.lr` file.
//!
//! Such text parses badly, so it is found by its lines and not in the tree. Arrows are `.lr` too, so rules count as a
//! textbook's only where they show a slip that the textbook's reading explains.

use grammar_syntax::import::{self, Notation};
use grammar_syntax::{Flaw, TextRange, TextSize, TokenKind, Tree};

use crate::model::Model;
use crate::problem::{Finding, Misreading, Problem};
use crate::{FileId, Span};

/// Whole lines, without the last one's end.
pub struct Pasted {
    pub span: Span,
    /// The first of them, where the finding stands.
    pub first_line: Span,
    pub(crate) notation: Notation,
}

impl Pasted {
    pub fn finding(&self) -> Finding {
        Problem::Misread(Misreading::Rules { is_textbook: self.notation == Notation::Textbook }).at(self.first_line)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    /// A name with no rule, which could just be unwritten.
    Undefined,
    /// `(E)` or `E+T`, which are valid and mean something else.
    Sugar,
    Syntax,
}

/// A line with a head, and the lines that go on with it.
struct Rule {
    range: TextRange,
    arrow: String,
    slip: Option<Slip>,
}

pub fn all(model: &Model) -> Vec<Pasted> {
    blocks(model, &model.problems())
}

/// `findings` hold the model's problems.
pub(super) fn blocks(model: &Model, findings: &[Finding]) -> Vec<Pasted> {
    let files = model.sources().files().filter(|(_, it)| it.notation().conventions.has_sugar && it.foreign().is_none());
    files.flat_map(|(file, source)| blocks_in(file, source.tree(), findings)).collect()
}

fn blocks_in(file: FileId, tree: &Tree, findings: &[Finding]) -> Vec<Pasted> {
    let (text, slips) = (tree.text(), slips(file, tree, findings));
    let rules = if slips.is_empty() { Vec::new() } else { rules(tree, &slips) };
    let is_own = |rule: &Rule| is_own(rule, &text[rule.range]);
    let author_quotes = rules.iter().any(|it| it.slip.is_none() && has_quotes(&text[it.range]));
    let is_joined = |one: &Rule, next: &Rule| {
        let mut between = text[TextRange::new(one.range.end(), next.range.start())].lines();
        !is_own(one) && !is_own(next) && (one.arrow == "=") == (next.arrow == "=") && between.all(is_blank_or_comment)
    };
    let pasted = |block: &[Rule]| {
        let range = block[0].range.cover(block[block.len() - 1].range);
        let is_closed = block.iter().all(|it| text[it.range].ends_with(';'));
        let telling = block.iter().filter(|it| !has_quotes(&text[it.range]) || !could_be_own(it, &text[it.range]));
        let slip = telling.filter_map(|it| it.slip).max()?;
        let is_arrow = !["=", "::="].contains(&&*block[0].arrow);
        let notation = if is_arrow { Notation::Textbook } else { Notation::recognise(&text[range])? };
        let is_told = slip == Slip::Syntax
            || (notation == Notation::Textbook && !is_closed && (slip == Slip::Sugar || !author_quotes));
        let first_line = TextRange::at(range.start(), TextSize::of(text[range].split(['\n', '\r']).next()?));
        is_told.then_some(Pasted { span: Span { file, range }, first_line: Span { file, range: first_line }, notation })
    };
    rules.chunk_by(is_joined).filter(|block| !is_own(&block[0])).filter_map(pasted).collect()
}

/// In the order of the text.
fn slips(file: FileId, tree: &Tree, findings: &[Finding]) -> Vec<(TextSize, Slip)> {
    let slip = |finding: &Finding| match finding.problem {
        Problem::Undefined { .. } => Some((finding.span.range.start(), Slip::Undefined)),
        Problem::RedundantGroup | Problem::NotATemplate => Some((finding.span.range.start(), Slip::Sugar)),
        Problem::Syntax(flaw) if flaw != Flaw::UnknownDirective => Some((finding.span.range.start(), Slip::Syntax)),
        _ => None,
    };
    let mut slips: Vec<_> = findings.iter().filter(|it| it.span.file == file).filter_map(slip).collect();
    for item in tree.items().filter(|it| it.rule().is_some_and(|rule| it.text(rule.alternatives[0].lead) != ":")) {
        let infix = item
            .tokens()
            .windows(2)
            .filter(|pair| pair[0].kind == TokenKind::Operator && pair[1].kind == TokenKind::Name);
        slips.extend(infix.map(|pair| (item.range(pair[0].range).start(), Slip::Sugar)));
    }
    slips.sort_unstable();
    slips
}

fn rules(tree: &Tree, slips: &[(TextSize, Slip)]) -> Vec<Rule> {
    let (text, mut rules) = (tree.text(), Vec::<Rule>::new());
    let (mut start, mut is_open) = (TextSize::new(0), false);
    for line in text.split_inclusive(['\n', '\r']) {
        let content = line.trim_start_matches('\u{feff}');
        let range = TextRange::at(start + TextSize::of(line) - TextSize::of(content), TextSize::of(content.trim_end()));
        start += TextSize::of(line);
        if is_blank_or_comment(content) {
            continue;
        }
        let arrow = import::arrow_of(content).filter(|_| !is_in_code_or_comment(tree, range.start()));
        match (arrow, rules.last_mut()) {
            (Some(arrow), _) => {
                is_open = true;
                rules.push(Rule { range, arrow, slip: None });
            }
            (None, Some(rule)) if is_open && goes_on(&text[rule.range], content) => {
                rule.range = rule.range.cover(range)
            }
            _ => is_open = false,
        }
    }
    for rule in &mut rules {
        let later = &slips[slips.partition_point(|it| it.0 < rule.range.start())..];
        rule.slip = later.iter().take_while(|it| it.0 < rule.range.end()).map(|it| it.1).max();
    }
    rules
}

fn is_blank_or_comment(line: &str) -> bool {
    let line = line.trim();
    line.is_empty()
        || line.starts_with("//")
        || line.starts_with("# ")
        || (line.starts_with("/*") && line.ends_with("*/"))
}

fn is_in_code_or_comment(tree: &Tree, offset: TextSize) -> bool {
    use TokenKind::{Code, Comment, Epilogue, Predicate, Prologue};
    tree.token_at(offset)
        .is_some_and(|(_, token)| matches!(token.kind, Code | Comment | Epilogue | Predicate | Prologue))
}

fn goes_on(rule: &str, line: &str) -> bool {
    let unnumbered = line.trim_start_matches(|it: char| it.is_ascii_digit() || ".() \t".contains(it));
    let is_alternative = ["|", "∣", "->", "→", ";"].iter().any(|it| unnumbered.starts_with(it));
    let is_indented = line.starts_with([' ', '\t']) && !rule.ends_with(';');
    !line.trim_start().starts_with('%') && (is_alternative || is_indented || rule.ends_with('|'))
}

fn has_quotes(rule: &str) -> bool {
    rule.contains('"') || [" '", "\t'", "|'", ">'"].iter().any(|it| rule.contains(it))
}

/// Whether its head is one that `.lr` reads.
fn could_be_own(rule: &Rule, text: &str) -> bool {
    [":", "::=", "->", "→"].contains(&&*rule.arrow) && text.trim_start().starts_with(char::is_alphabetic)
}

/// Whether it is written as `.lr` on purpose, so that converting it would spoil it.
fn is_own(rule: &Rule, text: &str) -> bool {
    let has_directive =
        text.split('%').skip(1).any(|it| it.starts_with(char::is_alphabetic) && !it.starts_with("empty"));
    let has_code = text.split('{').skip(1).any(|it| it.contains('$') || it.contains(");"));
    let is_sound = rule.slip.is_none() && (has_quotes(text) || text.ends_with(';'));
    rule.arrow == ":" || (could_be_own(rule, text) && (has_directive || has_code || is_sound))
}

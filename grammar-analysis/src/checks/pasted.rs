//! Rules in another notation, typed or pasted into a `.lr` file.
//!
//! Such text parses badly, so it is found by its lines and not in the tree. Arrows are `.lr` too, so rules count as a
//! textbook's only where they show a slip that the textbook's reading explains.

use grammar_syntax::import::{self, Notation};
use grammar_syntax::{Flaw, TextRange, TextSize, TokenKind, Tree};
use rustc_hash::FxHashSet;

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
    /// `(E)`, `E+T` or `aSb`, which are valid and mean something else.
    Sugar,
    Syntax,
}

/// A line with a head, and the lines that go on with it.
struct Rule {
    range: TextRange,
    arrow: String,
    slip: Option<Slip>,
}

impl Rule {
    fn is_ebnf(&self) -> bool {
        ["=", "::="].contains(&&*self.arrow)
    }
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
    let slips = slips(file, tree, findings);
    if slips.is_empty() {
        return Vec::new();
    }
    let text = &*without_comments(tree);
    let rules = rules(tree, text, &slips);
    let is_own = |rule: &Rule| is_own(rule, &text[rule.range]);
    // Rules with a colon say nothing of how the author means those with an arrow.
    let author_quotes = rules.iter().any(|it| it.arrow != ":" && it.slip.is_none() && has_quotes(&text[it.range]));
    let is_joined = |one: &Rule, next: &Rule| {
        let mut between = text[TextRange::new(one.range.end(), next.range.start())].lines();
        !is_own(one) && !is_own(next) && (one.arrow == "=") == (next.arrow == "=") && between.all(is_blank_or_comment)
    };
    let pasted = |block: &[Rule]| {
        let range = block[0].range.cover(block[block.len() - 1].range);
        let is_closed = block.iter().all(|it| text[it.range].ends_with(';'));
        let telling = block.iter().filter(|it| !has_quotes(&text[it.range]) || !could_be_own(it, &text[it.range]));
        let slip = telling.filter_map(|it| it.slip).max()?;
        let notation = if block[0].is_ebnf() { Notation::recognise(&text[range])? } else { Notation::Textbook };
        let is_told = slip == Slip::Syntax
            || (notation == Notation::Textbook && !is_closed && (slip == Slip::Sugar || !author_quotes));
        let first_line = TextRange::at(range.start(), TextSize::of(text[range].split(['\n', '\r']).next()?));
        is_told.then_some(Pasted { span: Span { file, range }, first_line: Span { file, range: first_line }, notation })
    };
    rules.chunk_by(is_joined).filter(|block| !is_own(&block[0])).filter_map(pasted).collect()
}

/// With blanks for their bytes, so that offsets and lines stay.
fn without_comments(tree: &Tree) -> String {
    let (whole, mut text) = (tree.text(), String::new());
    for item in tree.items() {
        let comments = item.tokens().iter().filter(|it| it.kind == TokenKind::Comment);
        for range in comments.map(|it| item.range(it.range)) {
            text += &whole[text.len()..range.start().into()];
            text.extend(whole[range].bytes().map(|it| if b"\n\r".contains(&it) { char::from(it) } else { ' ' }));
        }
    }
    text += &whole[text.len()..];
    text
}

/// In the order of the text.
fn slips(file: FileId, tree: &Tree, findings: &[Finding]) -> Vec<(TextSize, Slip)> {
    let heads: FxHashSet<&str> = tree.items().filter_map(|it| Some(it.text(it.rule()?.name))).collect();
    let slip = |finding: &Finding| match finding.problem {
        Problem::Undefined { .. } if is_run_of_symbols(&tree.text()[finding.span.range], &heads) => {
            Some((finding.span.range.start(), Slip::Sugar))
        }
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

/// As `aSb` is where `S` is among the `heads`, and `Stmt` is not.
fn is_run_of_symbols(name: &str, heads: &FxHashSet<&str>) -> bool {
    name.contains(char::is_uppercase)
        && name.matches(char::is_uppercase).all(|it| heads.contains(it))
        && name.split(char::is_uppercase).all(|small| small.chars().count() < 3)
}

/// `text` is the tree's, without comments.
fn rules(tree: &Tree, text: &str, slips: &[(TextSize, Slip)]) -> Vec<Rule> {
    let mut rules = Vec::<Rule>::new();
    let (mut start, mut is_open) = (TextSize::new(0), false);
    // EBNF's `(* *)` is no comment in `.lr`, so it belongs to the rule before it.
    let (mut is_in_comment, last_closer) = (false, text.rfind("*)").unwrap_or(0));
    for line in text.split_inclusive(['\n', '\r']) {
        let content = line.trim_start_matches('\u{feff}');
        let range = TextRange::at(start + TextSize::of(line) - TextSize::of(content), TextSize::of(content.trim_end()));
        start += TextSize::of(line);
        if is_blank_or_comment(content) {
            continue;
        }
        // A comment in front of a head stays outside, as it may have begun on another line.
        let unindented = TextRange::new(range.end() - TextSize::of(content.trim()), range.end());
        let has_comment = !tree.text()[TextRange::new(range.start(), unindented.start())].trim().is_empty();
        let range = if has_comment { unindented } else { range };
        let arrow = import::arrow_of(content).filter(|_| !is_in_code_or_comment(tree, range.start()));
        let is_comment = is_in_comment || content.trim_start().starts_with("(*");
        match (arrow, rules.last_mut()) {
            (_, Some(rule)) if is_open && is_comment && rule.is_ebnf() => rule.range = rule.range.cover(range),
            (Some(arrow), _) => {
                is_open = true;
                rules.push(Rule { range, arrow, slip: None });
            }
            (None, Some(rule)) if is_open && goes_on(&text[rule.range], content) => {
                rule.range = rule.range.cover(range)
            }
            _ => is_open = false,
        }
        is_in_comment = ends_in_ebnf_comment(content, is_in_comment) && usize::from(start) <= last_closer;
    }
    for rule in &mut rules {
        let later = &slips[slips.partition_point(|it| it.0 < rule.range.start())..];
        rule.slip = later.iter().take_while(|it| it.0 < rule.range.end()).map(|it| it.1).max();
    }
    rules
}

fn ends_in_ebnf_comment(line: &str, starts_in_one: bool) -> bool {
    let (rest, is_open) = line.rsplit_once("*)").map_or((line, starts_in_one), |(_, rest)| (rest, false));
    is_open || rest.split_whitespace().any(|word| word.starts_with("(*"))
}

fn is_blank_or_comment(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line.starts_with("//") || line.starts_with("# ")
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

//! Each `$` and `@` that Bison reads otherwise than its author may think.

use grammar_syntax::ast::{PartKind, Target};
use grammar_syntax::{Local, Sigils, TokenKind};
use rustc_hash::FxHashMap;

use super::body::{Body, Mention};
use super::setup::{Setup, code_with_value};
use crate::model::Model;
use crate::problem::{Finding, Problem, ValueProblem};
use crate::{Placed, Span};

/// How much of the text after `$name` is tried as the rest of a longer name.
const MAX_TAIL_LEN: usize = 200;

pub(super) fn check_declarations(model: &Model, out: &mut Vec<Finding>) {
    for at in model.sources().items() {
        let Some(code) = at.item.declaration().and_then(|it| code_with_value(at, it)) else { continue };
        let Sigils { references, strays } = Sigils::of(at.item, code);
        let of_rules = references.iter().filter(|it| it.target != Target::Result);
        out.extend(of_rules.map(|it| Problem::Value(ValueProblem::OutsideRule).at(at.span(it.range))));
        out.extend(strays.iter().map(|&it| Problem::Value(ValueProblem::StraySigil).at(at.span(it))));
    }
}

pub(super) fn check(setup: &Setup, body: &Body<'_, '_>, out: &mut Vec<Finding>) {
    if !setup.generator.may_be_bison() {
        return;
    }
    let mut report = |span: Span, problem| out.push(Problem::Value(problem).at(span));
    strays(body, &mut report);
    labels(body, &mut report);
    for mention in body.mentions {
        if let Some(problem) = unreadable(body, mention) {
            report(body.at.span(mention.reference.range), problem);
        }
    }
    if body.mentions.iter().any(|it| it.reference.target == Target::Name) {
        misleading(body, &mut report);
    }
    if setup.moves_values {
        moved_twice(body, &mut report);
    }
}

fn strays(body: &Body<'_, '_>, report: &mut impl FnMut(Span, ValueProblem)) {
    for part in &body.alternative.parts {
        let PartKind::Action { code, has_strays: true, .. } = part.kind else { continue };
        for stray in Sigils::of(body.at.item, code).strays {
            let is_refused = body.at.text(stray.through(code))[1..].starts_with('.');
            report(
                body.at.span(stray),
                if is_refused { ValueProblem::DotAfterSigil } else { ValueProblem::StraySigil },
            );
        }
    }
}

fn labels(body: &Body<'_, '_>, report: &mut impl FnMut(Span, ValueProblem)) {
    let mut check = |name: Local, label: Option<Local>| {
        if let Some(label) = label.filter(|&it| body.at.text(it) == body.at.text(name)) {
            report(body.at.span(label), ValueProblem::RedundantLabel);
        }
    };
    if std::ptr::eq(body.alternative, &body.rule.alternatives[0]) {
        check(body.rule.name, body.rule.label);
    }
    for part in &body.alternative.parts {
        if let PartKind::Symbol(symbol) = part.kind {
            check(symbol.range, part.label);
        }
    }
}

fn unreadable(body: &Body<'_, '_>, mention: &Mention<'_>) -> Option<ValueProblem> {
    // Bison counts from the top of the stack, in 32 bits.
    let lowest = body.values.len() as i64 + 1 - i64::from(i32::MAX);
    if matches!(mention.reference.target, Target::Position(position) if position < lowest) {
        return Some(ValueProblem::TooFarDown);
    }
    let tag = &body.at.text(mention.reference.range)[1..][..mention.stated?.range.len().into()];
    is_nested(tag).then(|| ValueProblem::NestedTag { is_refused: tag.ends_with(">>") })
}

/// Whether a tag holds another, so that no reference can state it.
pub(crate) fn is_nested(tag: &str) -> bool {
    tag.matches('>').count() > tag.matches("->").count() + 1
}

/// A name that has one meaning, and would fit another symbol but for a label, its place, or a missing bracket.
fn misleading(body: &Body<'_, '_>, report: &mut impl FnMut(Span, ValueProblem)) {
    let (at, namesakes) = (body.at, namesakes(body));
    for mention in body.mentions.iter().filter(|it| it.reference.target == Target::Name) {
        let meant = mention.value.range;
        let mut fitting = readings(at, mention).filter_map(|name| namesakes.get(name)).flatten();
        if let Some(&other) = fitting.find(|&&it| it != meant) {
            let problem = ValueProblem::Misleading { meant: body.opening(meant), other: body.opening(other) };
            report(at.span(mention.reference.range), problem);
        }
    }
}

/// The values that have each name or label, by their ranges.
fn namesakes<'s>(body: &Body<'_, 's>) -> FxHashMap<&'s str, Vec<Local>> {
    let mut namesakes: FxHashMap<&str, Vec<Local>> = FxHashMap::default();
    let mut enter = |names: [Option<Local>; 2], value: Local| {
        names.into_iter().flatten().for_each(|name| namesakes.entry(body.at.text(name)).or_default().push(value));
    };
    enter([Some(body.rule.name), body.rule.label], body.result.range);
    for (part, value) in body.alternative.values().zip(body.values) {
        let name = part.plain_symbol().filter(|it| it.kind == TokenKind::Name).map(|it| it.range);
        enter([name, part.label], value.range);
    }
    namesakes
}

/// The names that a reference could be taken for: `a`, `a.b` and `a.b-c` for `$a.b-c`.
fn readings<'s>(at: Placed<'s>, mention: &Mention<'_>) -> impl Iterator<Item = &'s str> {
    let (key, rest) = (at.text(mention.reference.key), at.text(mention.reference.key.through(mention.code)));
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
    let length = key.len() + rest.bytes().skip(key.len()).take(MAX_TAIL_LEN).take_while(is_in_name).count();
    let ends = (key.len()..=length).filter(move |&end| end == length || b".-".contains(&rest.as_bytes()[end]));
    ends.map(|end| &rest[..end])
}

fn moved_twice(body: &Body<'_, '_>, report: &mut impl FnMut(Span, ValueProblem)) {
    let mut first_uses = vec![None; body.values.len()];
    for mention in body.dollars().filter(|it| !it.is_result) {
        let Some(index) = mention.index else { continue };
        let span = body.at.span(mention.reference.range);
        match first_uses[index] {
            Some(earlier) => report(span, ValueProblem::MovedTwice { earlier }),
            None => first_uses[index] = Some(span),
        }
    }
}

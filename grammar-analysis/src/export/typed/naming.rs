//! Rust's names for what a grammar names. None depends on the order of rules or alternatives.

use super::shape::{Sequence, Shape};
use crate::Span;
use crate::export::rust_text::camel_case;
use crate::export::words::{words_for, words_of_spelling};
use crate::model::Model;

const MAX_WORDS: usize = 6;
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self span static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";
/// The tree's own types, and those of `std` that `use ast::*` must not hide.
pub(super) const RESERVED_TYPES: [&str; 11] =
    ["Self", "Span", "Leaf", "Child", "Detach", "Pending", "Option", "Vec", "Box", "String", "Result"];

pub(super) fn type_name(words: &[String]) -> String {
    let name = camel_case(words);
    if RESERVED_TYPES.contains(&name.as_str()) { name + "Rule" } else { name }
}

pub(super) fn field_name(words: &[String]) -> String {
    let mut name = String::new();
    for word in words {
        name.extend((!name.is_empty()).then_some('_'));
        for (index, letter) in word.char_indices() {
            let starts_word =
                letter.is_ascii_uppercase() && word[..index].ends_with(|it: char| it.is_ascii_lowercase());
            name.extend(starts_word.then_some('_').into_iter().chain([letter.to_ascii_lowercase()]));
        }
    }
    match name.as_str() {
        name if !name.starts_with(|first: char| first.is_ascii_alphabetic()) => format!("n{name}"),
        name if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("{name}_"),
        _ => name,
    }
}

/// Of a label, or of the name after `%as`.
pub(super) fn written_words(model: &Model, name: Span) -> Vec<String> {
    words_of_spelling(model.sources().text(name))
}

/// The first words of its symbols.
pub(super) fn words_of(model: &Model, sequences: &[Sequence]) -> Vec<String> {
    fn add(model: &Model, shape: &Shape, words: &mut Vec<String>) {
        match shape {
            _ if words.len() >= MAX_WORDS => {}
            Shape::Nothing => {}
            Shape::Symbol(symbol) if model.is_action(*symbol) => {}
            Shape::Symbol(symbol) => words.extend(words_for(model, *symbol)),
            Shape::Optional(inner) | Shape::Repeated(inner) => add(model, inner, words),
            Shape::Choice(sequences) => words.extend(words_of(model, sequences)),
        }
    }
    let mut each: Vec<Vec<String>> = Vec::new();
    for sequence in sequences {
        let mut words = Vec::new();
        sequence.parts.iter().for_each(|(_, shape)| add(model, shape, &mut words));
        each.push(words);
    }
    each.sort();
    each.into_iter().flatten().take(MAX_WORDS).collect()
}

/// Orders alternatives by what they say, where their order in the file must not count.
pub(super) fn wording_of(model: &Model, sequence: &Sequence) -> String {
    let is_action = |shape: &Shape| matches!(shape, Shape::Symbol(symbol) if model.is_action(*symbol));
    sequence.parts.iter().filter(|(_, it)| !is_action(it)).map(|(_, it)| spelled(model, it) + " ").collect()
}

pub(super) fn spelled(model: &Model, shape: &Shape) -> String {
    match shape {
        Shape::Nothing => String::new(),
        Shape::Symbol(symbol) => model.spell(*symbol).into_owned(),
        Shape::Optional(inner) => spelled(model, inner) + "?",
        Shape::Repeated(inner) => spelled(model, inner) + "+",
        Shape::Choice(sequences) => {
            let mut each: Vec<String> = sequences.iter().map(|it| wording_of(model, it)).collect();
            each.sort();
            format!("({})", each.join("|"))
        }
    }
}

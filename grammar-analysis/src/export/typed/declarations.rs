//! Prints the types of a tree.

use std::fmt::Write;

use super::tree::TypedTree;
use super::types::{Body, Definition, Field, RuleTypes, Type, Variant};
use crate::export::rust_text::printable;
use crate::model::Model;
use crate::shortened;

const MAX_QUOTE_LEN: usize = 100;
const DERIVES: &str = "#[derive(Clone, Debug, PartialEq, Eq)]";

pub(super) fn declarations(model: &Model, tree: &TypedTree) -> String {
    let mut text = String::new();
    for (rule, RuleTypes { own, groups, .. }) in &tree.rules {
        text += &declaration(model, tree, own);
        if tree.recursion.dismantled.contains(rule) {
            _ = writeln!(
                text,
                "\nimpl std::ops::Drop for {}<'_> {{\n    fn drop(&mut self) {{ dismantle(self) }}\n}}",
                own.name
            );
        }
        text.extend(groups.iter().map(|group| declaration(model, tree, group)));
    }
    text
}

fn declaration(model: &Model, tree: &TypedTree, Definition { name, summary, body }: &Definition) -> String {
    let variants = match body {
        Body::Alias(ty) => return format!("\n/// {summary}\npub type {name}<'a> = {};\n", spelled(tree, ty, false)),
        Body::Variants(variants) => variants,
    };
    let text = match &variants[..] {
        [only @ Variant { name: None, .. }] => structure(model, tree, name, only),
        _ => enumeration(model, tree, name, variants),
    };
    format!("\n/// {summary}\n{text}{}", detaching(name, variants))
}

fn spelled(tree: &TypedTree, ty: &Type, is_in_list: bool) -> String {
    match ty {
        Type::Leaf => "Leaf<'a>".to_owned(),
        Type::Span => "Span<'a>".to_owned(),
        Type::Rule(rule) if tree.is_boxed(ty) && !is_in_list => format!("Child<{}<'a>>", tree.rules[rule].own.name),
        Type::Rule(rule) => format!("{}<'a>", tree.rules[rule].own.name),
        Type::Group(name) => format!("{name}<'a>"),
        Type::Option(inner) => format!("Option<{}>", spelled(tree, inner, is_in_list)),
        Type::Vec(inner) => format!("Vec<{}>", spelled(tree, inner, true)),
    }
}

fn structure(model: &Model, tree: &TypedTree, name: &str, only: &Variant) -> String {
    let (quotes, fields) = (quotes(model, only, ""), fields(tree, &only.fields, "    ", "pub "));
    format!("///\n{quotes}{DERIVES}\npub struct {name}<'a> {{\n{fields}}}\n")
}

fn enumeration(model: &Model, tree: &TypedTree, name: &str, variants: &[Variant]) -> String {
    let (mut listed, mut arms) = (String::new(), String::new());
    for variant in variants {
        let (quotes, fields) = (quotes(model, variant, "    "), fields(tree, &variant.fields, "        ", ""));
        _ = writeln!(listed, "{quotes}    {} {{\n{fields}    }},", variant.name.as_deref().unwrap_or_default());
        _ = writeln!(arms, "            {} {{ span, .. }} => *span,", path(variant));
    }
    format!(
        "{DERIVES}\npub enum {name}<'a> {{\n{listed}}}\n\nimpl<'a> {name}<'a> {{\n    /// All of its text.\n    \
         pub fn span(&self) -> Span<'a> {{\n        match self {{\n{arms}        }}\n    }}\n}}\n"
    )
}

/// Its alternatives, as a comment.
fn quotes(model: &Model, variant: &Variant, indent: &str) -> String {
    let quote = |&written| {
        let words: Vec<&str> = model.sources().text(written).split_whitespace().collect();
        // An empty alternative stands at the mark in front of it.
        let is_empty = matches!(words[..], [":" | "::=" | "->" | "→" | "|" | "(" | ","]);
        format!(
            "`{}`",
            if is_empty { "%empty".to_owned() } else { printable(&shortened(&words.join(" "), MAX_QUOTE_LEN)) }
        )
    };
    format!("{indent}/// {}\n", variant.written.iter().map(quote).collect::<Vec<_>>().join(" or "))
}

fn fields(tree: &TypedTree, fields: &[Field], indent: &str, visibility: &str) -> String {
    let mut text = String::new();
    for Field { name, ty } in fields {
        _ = writeln!(text, "{indent}/// The part `{name}`.\n{indent}{visibility}{name}: {},", spelled(tree, ty, false));
    }
    text + &format!("{indent}/// All of its text.\n{indent}{visibility}span: Span<'a>,\n")
}

fn path(variant: &Variant) -> String {
    variant.name.as_ref().map_or_else(|| "Self".to_owned(), |name| format!("Self::{name}"))
}

/// How a value hands over its children when it is dropped.
fn detaching(name: &str, variants: &[Variant]) -> String {
    let parts = |variant: &Variant| {
        let holders = variant.fields.iter().filter(|field| may_hold_children(&field.ty)).enumerate();
        let bindings: String = holders.clone().map(|(index, field)| format!("{}: part{index}, ", field.name)).collect();
        let calls: String = holders.map(|(index, _)| format!(" part{index}.detach(_depth, _pending);")).collect();
        (format!("{} {{ {bindings}.. }}", path(variant)), calls)
    };
    let body = match &variants.iter().map(parts).collect::<Vec<_>>()[..] {
        [(pattern, calls)] => format!("let {pattern} = self;{calls}"),
        all => {
            let arms: String =
                all.iter().map(|(pattern, calls)| format!("            {pattern} => {{{calls} }}\n")).collect();
            format!("match self {{\n{arms}        }}")
        }
    };
    format!(
        "\nimpl Detach for {name}<'_> {{\n    \
         fn detach<'p>(&mut self, _depth: usize, _pending: &mut Pending<'p>) where Self: 'p {{\n        {body}\n    }}\n}}\n"
    )
}

fn may_hold_children(ty: &Type) -> bool {
    match ty {
        Type::Leaf | Type::Span => false,
        Type::Rule(_) | Type::Group(_) => true,
        Type::Option(inner) | Type::Vec(inner) => may_hold_children(inner),
    }
}

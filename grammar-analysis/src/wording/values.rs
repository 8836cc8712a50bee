//! What is said of values, references and the annotations of alternatives.

use grammar_syntax::excerpt;

use super::english::{counted, either};
use crate::Span;
use crate::model::Model;
use crate::names::NameId;
use crate::problem::{Holder, Hook, Untyped, ValueProblem};

const MAX_RELATED: usize = 100;

pub(crate) const MARK_EMPTY: &str = "Mark it with `%empty`";

pub(crate) fn give_type(model: &Model, holder: Holder, tag: &str) -> String {
    match holder {
        Holder::Symbol(name) => format!("Declare `{}` with the type `{tag}`", spelled(model, name)),
        Holder::Action(_) => format!("Give the action the type `{tag}`"),
        Holder::Stack(_) => format!("State the type `{tag}`"),
    }
}

pub(super) fn message(model: &Model, span: Span, problem: &ValueProblem) -> String {
    let message = fact(model, span, problem);
    if problem.is_fine_in_other_yaccs() {
        format!("{message}\nBison refuses this; Berkeley yacc takes it")
    } else {
        message
    }
}

fn fact(model: &Model, span: Span, problem: &ValueProblem) -> String {
    let quoted = |span: Span| excerpt(model.sources().text(span));
    let has_type = |tag: Option<Span>| tag.map_or("has no type".to_owned(), |it| format!("is `{}`", quoted(it)));
    let typed = |rule: NameId| format!("`{}` {}", spelled(model, rule), has_type(model.names()[rule].tag));
    let text = quoted(span);
    match problem {
        ValueProblem::Untyped(untyped) => missing_type(model, &text, untyped),
        ValueProblem::MixedReferences { plain, .. } => format!(
            "`{text}` states a type, and `{}` on line {} has none\ndeclare types, or state them everywhere or nowhere",
            quoted(plain[0]),
            model.sources().line(plain[0])
        ),
        ValueProblem::Clash { rule, first, tag, .. } => format!(
            "{}, and {} {}\nwith no action, the rule takes its first value as it is",
            typed(*rule),
            noun(model, *first),
            has_type(*tag)
        ),
        ValueProblem::EmptyWithoutAction { rule } => {
            format!("{}, and this empty alternative has no action to give it a value", typed(*rule))
        }
        ValueProblem::TypedFinalAction => format!("`{text}` has no effect: a final action has the type of its rule"),

        ValueProblem::Unset(Holder::Symbol(rule)) => {
            format!("this action does not set `$$`, and `{}` has a destructor", spelled(model, *rule))
        }
        ValueProblem::Unset(_) => "this action does not set `$$`, and its value has a destructor".to_owned(),
        ValueProblem::Unused { holder, position } => {
            format!("no action uses `${position}`, so it may leak: {} has a destructor", noun(model, *holder))
        }
        ValueProblem::SecondHook { hook, .. } => format!("`{text}` has a `{}` already", keyword(*hook)),
        ValueProblem::UselessHook { hooks, is_overridden } => {
            let reason = match text.as_str() {
                _ if *is_overridden => "each symbol that it fits has a nearer one",
                "<*>" => "none of the grammar's own symbols has a type",
                "<>" => "each of the grammar's own symbols has a type",
                _ => "no symbol has that type",
            };
            let hooks = either(hooks.iter().map(|&it| format!("`{}`", keyword(it))), hooks.len());
            format!("no symbol gets the {hooks} for `{text}`\n{reason}")
        }

        ValueProblem::StraySigil => {
            format!("this `{text}` starts no reference, and is copied into the parser as it is")
        }
        ValueProblem::OutsideRule => format!("`{text}` refers to nothing: outside a rule there are only `$$` and `@$`"),
        ValueProblem::DotAfterSigil => {
            format!("a dot cannot follow `{text}`; write `{text}$.field` for a field, or `{text}[.name]` for a name")
        }
        ValueProblem::NestedTag { .. } => {
            format!("Bison cannot read `{text}`\nthe type in a reference ends at its first `>`")
        }
        ValueProblem::TooFarDown => format!("`{text}` lies further down the stack than Bison can count"),
        ValueProblem::Misleading { meant, other } if quoted(*meant) == quoted(*other) => {
            format!("`{text}` could be mistaken for another `{}` in this rule", quoted(*other))
        }
        ValueProblem::Misleading { meant, other } => {
            format!("`{text}` stands for `{}` here, and not for `{}`", quoted(*meant), quoted(*other))
        }
        ValueProblem::MovedTwice { .. } => {
            format!("`{text}` is used again, and under `api.value.automove` each use moves it")
        }
        ValueProblem::RedundantLabel => format!("the label `{text}` only repeats the name of its symbol"),

        ValueProblem::UnmarkedEmpty => "this alternative is empty, and lacks the `%empty` that others have".to_owned(),
        ValueProblem::SecondAnnotation { .. } => format!("an alternative can have only one `{}`", first_word(&text)),
        ValueProblem::ZeroDprec => "the number after `%dprec` must be 1 or more".to_owned(),
        ValueProblem::NeedsGlr => format!("`{}` has no effect without `%glr-parser`", first_word(&text)),
        ValueProblem::MergeClash { rule, earlier_rule, .. } => {
            format!("one function cannot merge both rules: {}, and {}", typed(*rule), typed(*earlier_rule))
        }
    }
}

fn missing_type(model: &Model, reference: &str, untyped: &Untyped) -> String {
    let fact = match untyped.holder {
        Holder::Stack(_) => return format!("`{reference}` lies outside this alternative, so it must state its type"),
        Holder::Symbol(name) => {
            format!("`{reference}` needs a type, and none is declared for `{}`", spelled(model, name))
        }
        Holder::Action(_) => format!("`{reference}` is the value of a mid-rule action, and needs a type"),
    };
    match untyped.other_references.len() + untyped.clashes.len() {
        0 => fact,
        others if others > MAX_RELATED => format!(
            "{fact}\nthe type is also missing in {others} other places, of which {MAX_RELATED} are listed; the \
             references of the symbol lead to all"
        ),
        others => format!("{fact}\nthe type is also missing in {}", counted(others, "other place")),
    }
}

pub(super) fn related(problem: &ValueProblem) -> impl Iterator<Item = (Span, &'static str)> {
    let places = match problem {
        ValueProblem::Untyped(untyped) => {
            let references = untyped.other_references.iter().map(|&it| (it, "this needs the type too"));
            references
                .chain(untyped.clashes.iter().map(|&it| (it, "this passes the value on, with no action")))
                .collect()
        }
        ValueProblem::MixedReferences { plain, .. } => plain.iter().map(|&it| (it, "this has no type")).collect(),
        ValueProblem::Clash { tag: Some(tag), .. } => vec![(*tag, "the type of the first value")],
        ValueProblem::SecondHook { earlier, .. } => vec![(*earlier, "the other declaration")],
        ValueProblem::Misleading { meant, other } => vec![(*meant, "what it means"), (*other, "what it does not mean")],
        ValueProblem::MovedTwice { earlier } => vec![(*earlier, "the first use")],
        ValueProblem::SecondAnnotation { earlier } => vec![(*earlier, "the first one")],
        ValueProblem::MergeClash { earlier, .. } => vec![(*earlier, "the function's other use")],
        _ => Vec::new(),
    };
    places.into_iter().take(MAX_RELATED)
}

fn spelled(model: &Model, name: NameId) -> &str {
    model.names()[name].declared_spelling(model.sources())
}

fn noun(model: &Model, holder: Holder) -> String {
    match holder {
        Holder::Symbol(name) => format!("`{}`", spelled(model, name)),
        _ => "the mid-rule action".to_owned(),
    }
}

fn keyword(hook: Hook) -> &'static str {
    match hook {
        Hook::Destructor => "%destructor",
        Hook::Printer => "%printer",
    }
}

fn first_word(annotation: &str) -> &str {
    annotation.split(|it: char| it != '%' && !it.is_ascii_alphabetic()).next().unwrap_or_default()
}

//! The pieces of code that a composed action is written with.

use super::code::Mention;

/// Where the value of an old symbol is found.
#[derive(Clone)]
pub(super) enum Value<'m> {
    /// `$number`, which Bison knows to have this tag.
    Slot {
        number: usize,
        tag: Option<&'m str>,
    },
    /// `whole` is the union that `place` is a member of.
    Variable {
        whole: String,
        place: String,
        constant: Option<&'m str>,
    },
    Unset,
}

/// Code that runs in front of an action.
pub(super) struct Prelude {
    pub(super) code: String,
    /// Where the code is needless unless this variable is read.
    pub(super) only_for: Option<String>,
}

/// The mention, by `key` and not by name.
pub(super) fn positional(mention: Mention<'_>, key: &str) -> String {
    match mention.tag {
        _ if mention.is_location => format!("@{key}"),
        Some(tag) => format!("$<{tag}>{key}"),
        None => format!("${key}"),
    }
}

/// An expression for the value, seen as having `tag`. A constant stands for it only where it `is_copied` at once.
pub(super) fn read(value: &Value<'_>, tag: Option<&str>, is_copied: bool) -> Option<String> {
    match (value, tag) {
        (Value::Slot { number, tag: known }, Some(tag)) if *known != Some(tag) => Some(format!("$<{tag}>{number}")),
        (Value::Slot { number, .. }, _) => Some(format!("${number}")),
        (Value::Variable { constant: Some(constant), .. }, _) if is_copied => Some((*constant).to_owned()),
        (Value::Variable { whole, place, .. }, Some(tag)) if whole != place => Some(format!("{whole}.{tag}")),
        (Value::Variable { place, .. }, _) => Some(place.clone()),
        (Value::Unset, _) => None,
    }
}

/// An action that runs what is needed of `prelude`, and then `body`.
pub(super) fn block(prelude: Vec<Prelude>, body: &str) -> String {
    let start = &body[..body.len() - body.trim_start().len()];
    let gap = if start.contains(['\n', '\r']) { start } else { " " };
    let mut text = body.to_owned();
    for Prelude { code, only_for } in prelude.into_iter().rev() {
        if only_for.is_none_or(|variable| text.contains(&variable)) {
            text = format!("{gap}{code}{}{text}", if text.starts_with(char::is_whitespace) { "" } else { " " });
        }
    }
    let is_extended =
        text.is_empty() || (text != body || text.starts_with(' ')) && !text.ends_with(char::is_whitespace);
    format!("{{{text}{}}}", if is_extended { " " } else { "" })
}

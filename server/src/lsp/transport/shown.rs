//! Marks the control characters in all that an editor shows of a message. Edits and addresses stay exact.

use std::borrow::Cow;

use grammar_syntax::visible;
use serde::Serialize;
use serde_json::Value;

/// The message as JSON.
pub(super) fn encode(message: &impl Serialize) -> serde_json::Result<String> {
    let json = serde_json::to_string(message)?;
    let has_escaped_control = |rest: &str| rest.starts_with(['b', 'f', 'r', 't', 'u']);
    if !visible::has_control(&json) && !json.split('\\').skip(1).any(has_escaped_control) {
        return Ok(json);
    }
    let mut message = serde_json::to_value(message)?;
    let mut pending = vec![("", &mut message)];
    while let Some((field, value)) = pending.pop() {
        match value {
            // The client hands these back.
            _ if ["data", "arguments"].contains(&field) => {}
            Value::Object(fields) => pending.extend(fields.iter_mut().map(|(field, value)| (field.as_str(), value))),
            Value::Array(entries) => pending.extend(entries.iter_mut().map(|entry| (field, entry))),
            Value::String(text) => *text = as_shown(field, text).into_owned(),
            _ => {}
        }
    }
    serde_json::to_string(&message)
}

fn as_shown<'a>(field: &str, text: &'a str) -> Cow<'a, str> {
    match field {
        "message" | "title" | "label" | "name" | "containerName" | "detail" | "description" | "tooltip" | "reason"
        | "text" | "sortText" | "repair" => visible::lines(text),
        "contents" | "documentation" | "value" | "html" | "diff" => visible::source(text),
        _ => Cow::Borrowed(text),
    }
}

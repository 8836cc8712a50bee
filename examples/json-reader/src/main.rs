//! Reads JSON from standard input, and prints each scalar with its path.

use std::process::ExitCode;

use json::ast::Value;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

/// A document can nest deeper than the stack allows, so this keeps a stack of its own.
fn scalars(root: &Value<'_>, text: &str) -> Vec<String> {
    let (mut lines, mut path) = (Vec::new(), String::new());
    let mut pending = vec![(0, "$".to_owned(), root)];
    while let Some((parent_length, step, value)) = pending.pop() {
        path.truncate(parent_length);
        path += &step;
        match value {
            Value::Object { members, .. } => {
                pending.extend(members.iter().rev().map(|it| (path.len(), format!("[{}]", it.key.text()), &it.value)))
            }
            Value::Array { items, .. } => {
                let numbered = items.iter().enumerate().rev();
                pending.extend(numbered.map(|(index, item)| (path.len(), format!("[{index}]"), item)))
            }
            scalar => lines.push(format!("{path} = {}", scalar.span().text(text))),
        }
    }
    lines
}

fn main() -> std::io::Result<ExitCode> {
    let text = std::io::read_to_string(std::io::stdin())?;
    match json::parse_text(&text) {
        Ok(value) => scalars(&value, &text).iter().for_each(|line| println!("{line}")),
        Err(errors) => {
            eprintln!("{errors}");
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn each_scalar_has_its_path() {
    let text = r#"{"a": [1, {"b": null}], "c": "\n", "d": []}"#;
    assert_eq!(
        scalars(&json::parse_text(text).unwrap(), text),
        [r#"$["a"][0] = 1"#, r#"$["a"][1]["b"] = null"#, r#"$["c"] = "\n""#]
    );
}

#[test]
fn errors_have_places() {
    let errors = json::parse_text("[1 2,\n {\"a\" 3}, 4]").unwrap_err();
    assert_eq!(errors.to_string(), "1:4: unexpected `2`; expected \"]\" or \",\"\n2:7: unexpected `3`; expected \":\"");
}

#[test]
fn a_deep_document_is_read_and_dropped() {
    let text = format!("{}0{}", "[{\"a\":".repeat(50_000), "}]".repeat(50_000));
    assert_eq!(scalars(&json::parse_text(&text).unwrap(), &text).len(), 1);
    assert!(json::parse_text(&format!("{text}]")).is_err());
}

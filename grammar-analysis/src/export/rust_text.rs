//! Pieces of Rust source.

/// Text that is safe between backquotes in a comment.
pub(super) fn printable(text: &str) -> String {
    text.replace(|mark: char| mark == '`' || !(mark == ' ' || mark.is_ascii_graphic() || mark.is_alphanumeric()), "?")
}

/// The narrowest unsigned type that holds `largest`.
pub(super) fn integer_type(largest: usize) -> &'static str {
    match largest {
        ..256 => "u8",
        256..65536 => "u16",
        _ => "u32",
    }
}

pub(super) fn camel_case(words: &[String]) -> String {
    let capitalised = |word: &String| {
        word[..1].to_uppercase()
            + &if word.contains(char::is_lowercase) { word[1..].to_owned() } else { word[1..].to_lowercase() }
    };
    words.iter().map(capitalised).collect()
}

pub(super) fn array(name: &str, element: &str, values: impl Iterator<Item = String>) -> String {
    let (mut body, mut count, mut line_start) = (String::new(), 0, 0);
    for value in values {
        if count == 0 || body.len() - line_start + value.len() > 110 {
            line_start = body.len();
            body += "\n    ";
        }
        body += &(value + ",");
        count += 1;
    }
    format!("static {name}: [{element}; {count}] = [{body}\n];\n")
}

/// An array of tuples, so that what is read together lies together. The columns are equally long.
pub(super) fn records(name: &str, columns: &[&[usize]]) -> String {
    let tuple = |fields: Vec<String>| format!("({})", fields.join(","));
    let types = columns.iter().map(|column| integer_type(column.iter().copied().max().unwrap_or(0)).to_owned());
    let record = |row: usize| tuple(columns.iter().map(|column| column[row].to_string()).collect());
    array(name, &tuple(types.collect()), (0..columns[0].len()).map(record))
}

/// A skeleton's files become one module, so their own headers and imports go.
pub(super) fn without_header(source: &str) -> String {
    let lines = source.lines().filter(|line| !line.starts_with("//!") && !line.starts_with("use super::"));
    lines.flat_map(|line| [line, "\n"]).collect()
}

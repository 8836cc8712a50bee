//! From JSON text to a tree, beside LALRPOP with its own lexer. Cargo fetches LALRPOP for a scratch project.

use std::path::Path;
use std::process::Command;

use crate::{binary, median, print_row};

const ROUNDS: usize = 5;
const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/json-reader/json.lr");

const MANIFEST: &str = r#"
[package]
name = "beside-lalrpop"
edition = "2024"

[dependencies]
lalrpop-util = { version = "=0.22.2", features = ["lexer", "unicode"] }

[build-dependencies]
lalrpop = "=0.22.2"

[workspace]
"#;

/// The same tokens and rules. Its tree borrows the text as ours does, and has no spans.
const THEIRS: &str = r##"
use crate::Value;
grammar;
match {
    r"[ \t\r\n]+" => {},
    r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""# => STRING,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => NUMBER,
    _
}
pub Value: Value<'input> = {
    "{" <List<Member>?> "}" => Value::Object(<>.unwrap_or_default()),
    "[" <List<Value>?> "]" => Value::Array(<>.unwrap_or_default()),
    STRING => Value::String(<>),
    NUMBER => Value::Number(<>),
    "true" => Value::True,
    "false" => Value::False,
    "null" => Value::Null,
};
Member: (&'input str, Value<'input>) = <STRING> ":" <Value>;
List<T>: Vec<T> = {
    T => vec![<>],
    <mut all:List<T>> "," <next:T> => { all.push(next); all },
};
"##;

/// Prints the best time of five, for parsing the text and dropping the tree. LALRPOP's lexer is built beforehand.
const MAIN: &str = r#"
#![allow(dead_code)]
mod ours;
lalrpop_util::lalrpop_mod!(theirs);
pub enum Value<'a> { Object(Vec<(&'a str, Value<'a>)>), Array(Vec<Value<'a>>), String(&'a str), Number(&'a str), True, False, Null }
fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let (text, parser) = (std::fs::read_to_string(&arguments[2]).unwrap(), theirs::ValueParser::new());
    let time = |_| {
        let start = std::time::Instant::now();
        if arguments[1] == "ours" { std::hint::black_box(ours::parse_text(&text).unwrap()); } else { std::hint::black_box(parser.parse(&text).unwrap()); }
        start.elapsed()
    };
    println!("{}", (0..5).map(time).min().unwrap().as_secs_f64());
}
"#;

/// `documents` are named texts.
pub(crate) fn measure(scratch: &Path, documents: &[(&str, String)]) {
    let project = scratch.join("lalrpop");
    std::fs::create_dir_all(project.join("src")).expect("a scratch folder");
    let output = |command: &mut Command| crate::output(command.current_dir(&project));
    for (name, text) in [
        ("Cargo.toml", MANIFEST),
        ("build.rs", "fn main() { lalrpop::process_src().unwrap() }"),
        ("src/main.rs", MAIN),
        ("src/theirs.lalrpop", THEIRS),
        ("src/ours.rs", &output(Command::new(binary()).args(["generate", GRAMMAR, "--to", "rust"]))),
    ] {
        std::fs::write(project.join(name), text).expect("a scratch file");
    }
    output(Command::new("cargo").args(["build", "--release", "--target-dir", "target"]));
    for (name, text) in documents {
        std::fs::write(project.join("input.json"), text).expect("a scratch file");
        let time = |parser: &str| {
            let mut command = Command::new(project.join("target/release/beside-lalrpop"));
            output(command.args([parser, "input.json"])).trim().parse::<f64>().expect("a time")
        };
        let ratio = median((0..ROUNDS).map(|_| time("theirs") / time("ours")).collect());
        print_row(&format!("Text to tree: LALRPOP's time over ours, on {name}"), format!("{ratio:.1}"));
    }
}

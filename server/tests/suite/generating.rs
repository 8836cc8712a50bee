//! Generated parsers and tables agree with `parse`.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::constructions::{CROSSED, LATE};
use crate::support::{Folder, example, list, repository, text_of};

/// For each line of tokens: the index and expected tokens of each error, and whether there is a tree.
const MAIN: &str = r#"
mod parser;
use parser::{Production, Recovery, Token, Visitor};

struct Counter;
impl Visitor<Token, Production> for Counter {
    type Value = usize;
    fn shift(&mut self, _: Token, _: usize) -> usize { 1 }
    fn reduce(&mut self, _: Production, children: std::vec::Drain<'_, usize>) -> usize { children.sum() }
}

fn main() {
    for line in std::io::stdin().lines() {
        let tokens: Vec<Token> = line.unwrap().split_whitespace().map(|word| Token::from_text(word).unwrap()).collect();
        let (parsed, counted) = (parser::parse_tree(&tokens, Recovery::All), parser::parse(&tokens, &mut Counter));
        assert_eq!(counted.as_ref().err().map(|it| it.index), parsed.errors.first().map(|it| it.index));
        assert!(counted.is_err() || (counted == Ok(tokens.len()) && parsed.tree.unwrap().visit(&mut Counter) == tokens.len()));
        println!("{:?}", parsed.errors.iter().map(|it| [it.index, it.expected.len()]).collect::<Vec<_>>());
    }
}
"#;

/// Without patterns, so that each token is written as one word.
fn grammars() -> Vec<String> {
    let plain = |text: String| {
        text.lines()
            .filter(|line| !["%skip", "%accept", "%reject"].iter().any(|it| line.starts_with(it)))
            .map(|line| match line.split_once(" /") {
                Some((declaration, _pattern)) if line.starts_with("%token") => format!("{declaration}\n"),
                _ => format!("{line}\n"),
            })
            .collect()
    };
    let odd = "%expect 1\nself : \"é\" Self | '\"' self | '\"' self \"*/\" self | \"\\\\\" | error \"`\" ;\nSelf : \"Self\" | \"self\" | \"1\" | \"{}\" ;";
    vec![
        plain(example("imperative.lr")),
        plain(example("sql.lr")),
        format!("%lookahead 3\n{LATE}"),
        format!("%define lr.type pager\n{CROSSED}"),
        odd.to_owned(),
        // Without the preference, the earlier rule would win and `c a a` be rejected.
        "s : s \",\" w | w ;\nw : t \"b\" | u \"a\" \"a\" | t \"a\" ;\nt : \"c\" ;\nu : \"c\" %prefer ;".to_owned(),
        // So many actions go in a table, where fewer become code.
        format!(
            "s : s \",\" w | w ;\nw : \"(\" s \")\" {} ;",
            (0..600).map(|n| format!("| \"k{n}\"")).collect::<String>()
        ),
    ]
}

/// Sentences, and each with a word or two changed.
fn inputs(folder: &Folder) -> Vec<String> {
    let (sentences, mut random) = (folder.output(&["sentences", "a.lr", "--count", "15"]), fastrand::Rng::with_seed(0));
    assert_eq!(sentences.lines().count(), 15, "{sentences}");
    let all: Vec<&str> = sentences.split_whitespace().collect();
    let mut inputs = Vec::new();
    for sentence in sentences.lines() {
        let mut words: Vec<&str> = sentence.split_whitespace().collect();
        for _ in 0..3 {
            inputs.push(words.join(" "));
            let place = random.usize(..=words.len());
            words.splice(place..words.len().min(place + random.usize(..3)), random.choice(&all).copied());
        }
    }
    inputs
}

pub(crate) fn piped(command: &mut Command, input: &str) -> Output {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn a_generated_parser_compiles_without_warnings_and_agrees_with_parse() {
    for (grammar, edition) in grammars().iter().zip(["2021", "2024"].iter().cycle()) {
        let folder = Folder::with(&[("a.lr", grammar), ("main.rs", MAIN)]);
        folder.write("parser.rs", folder.output(&["generate", "a.lr", "--to", "rust"]));
        let built = Command::new("rustc")
            .args(["--edition", edition, "-Dwarnings", "main.rs"])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));

        let inputs = inputs(&folder);
        let run = piped(&mut Command::new(folder.path("main")), &(inputs.join("\n") + "\n"));
        assert!(run.status.success(), "{run:?}");
        let output = String::from_utf8(run.stdout).unwrap();
        let lines: Vec<&str> = output.lines().collect();
        assert_eq!(lines.len(), inputs.len(), "{output}");
        assert!(lines.contains(&"[]") && lines.iter().any(|&line| line != "[]"), "some inputs must pass and some fail");
        for (input, line) in inputs.iter().zip(lines) {
            // With a token on each line, an error's line is its index. The end of the input has no text.
            let errors = folder.json(&["parse", "a.lr", "--text", &input.replace(' ', "\n")])["errors"].take();
            let index = |error: &Value| {
                if error["column"] == error["end_column"] {
                    input.split_whitespace().count()
                } else {
                    error["line"].as_u64().unwrap() as usize - 1
                }
            };
            let recovered =
                list(&errors).iter().position(|error| error["repair"].is_null()).map_or(usize::MAX, |last| last + 1);
            let ours: Vec<[usize; 2]> = list(&errors)
                .iter()
                .take(recovered)
                .map(|error| [index(error), list(&error["expected"]).len()])
                .collect();
            assert_eq!(line, format!("{ours:?}"), "{input}");
        }
    }
}

#[test]
#[ignore = "needs Python"]
fn the_python_driver_agrees_with_parse() {
    for grammar in grammars().into_iter().chain([example("json.lr")]) {
        let folder = Folder::with(&[("a.lr", &grammar)]);
        folder.write("tables.json", folder.output(&["generate", "a.lr", "--to", "json"]));
        let (inputs, mut accepted) = (&inputs(&folder)[..18], 0);
        for input in inputs {
            let run = piped(
                Command::new("python3").arg(repository().join("examples/driver.py")).arg(folder.path("tables.json")),
                input,
            );
            let ours = folder.json(&["parse", "a.lr", "--text", input]);
            assert!(
                ours["accepted"] == run.status.success() && !String::from_utf8_lossy(&run.stderr).contains("Traceback"),
                "{input}: {run:?}"
            );
            if run.status.success() {
                let root = format!("({}", text_of(&ours["tree"]["symbol"]));
                assert!(run.stdout.starts_with(root.as_bytes()), "{input}: {run:?}");
                accepted += 1;
            }
        }
        assert!(0 < accepted && accepted < inputs.len(), "some inputs must pass and some fail: {inputs:?}");
    }
}

#[test]
fn the_tables_keep_their_format() {
    let tables =
        Folder::with(&[("a.lr", "%token N /[0-9]+/\ns : N \"!\" ;")]).run(&["generate", "a.lr", "--to", "json"]).out;
    expect_test::expect![[r#"
        {"format":"lr-lsp-tables","version":1,"tokens":[{"name":"$end","texts":[],"fallback":null,"recover":false},{"name":"error","texts":[],"fallback":null,"recover":false},{"name":"YYUNDEF","texts":[],"fallback":null,"recover":false},{"name":"N","texts":[],"fallback":null,"recover":false},{"name":"\"!\"","texts":["!"],"fallback":null,"recover":false}],"patterns":[{"token":3,"pattern":"[0-9]+"}],"nonterminals":[{"name":"s"}],"productions":[{"lhs":0,"rhs":[{"token":3},{"token":4}]}],"states":[{"actions":{"3":["shift",1]},"default":["error"],"gotos":{"0":2}},{"actions":{"4":["shift",3]},"default":["error"],"gotos":{}},{"actions":{"0":["accept"]},"default":["error"],"gotos":{}},{"actions":{},"default":["reduce",0],"gotos":{}}],"peeks":[]}
    "#]].assert_eq(&tables);
}

#[test]
fn errors_and_unexpected_conflicts_are_refused_unless_forced() {
    for (text, status) in
        [("s : t ;", 1), ("s : \"a\" $ ;", 1), ("s : s s | \"a\" ;", 1), ("%expect 1\ns : s s | \"a\" ;", 0)]
    {
        let folder = Folder::with(&[("a.lr", text)]);
        let run = folder.run(&["generate", "a.lr", "--to", "rust"]);
        assert_eq!((run.status, run.out.is_empty()), (status, status == 1), "{text}");
        assert_eq!(folder.run(&["generate", "a.lr", "--to", "json", "--force"]).json()["version"], 1);
        assert!(folder.output(&["generate", "a.lr", "--to", "rust", "--force"]).contains("pub fn parse_tree"));
    }
}

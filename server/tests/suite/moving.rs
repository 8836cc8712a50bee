//! Diagnostics that are moved after an edit in a comment, before anything is analysed.

use serde_json::{Value, json};

use crate::support::{Editor, check, fields, position_of, told};

const GRAMMAR: &str = "/* one */\n%token A UNUSED // two\n%left '+' /* three\n four */\n%%\n\
                       s : e /* five */ | gone ; // six\ne : e '*' e /* seven */\n  | A { $2; /* eight */ }\n  ;\n\
                       /* nine */ lost : A /* ten */\n  ; // eleven\n";

const PIECES: &[&str] = &["x", " ", "é😀", "\n", "\r", "*/", "/*", "//", "*", "%%", "lr-lsp: allow unused-token", "'"];

/// With no search, each version's diagnostics are final.
fn opened(text: &str) -> Editor {
    Editor::among(&[], "a.y", text, json!({"search": {"seconds": 0}, "baseline": "off"}))
}

fn first_published(editor: &mut Editor, version: i64) -> Value {
    editor.client.published(&editor.uri, |it| it["version"] == version)["diagnostics"].take()
}

#[test]
fn nothing_is_moved_where_lines_or_the_kind_of_file_change() {
    let rules = "%token U\n%%\ns : 'a' { x; } 'b' | 'a' 'b' ;\n";
    let binary = "\0".repeat(12);
    for (old, new) in [("\r\n", "\n\n"), ("", &binary), (&binary, "")] {
        let [old, new] = [old, new].map(|middle| format!("/* a{middle} b */\n{rules}"));
        let (mut editor, mut fresh) = (opened(&old), opened(&new));
        first_published(&mut editor, 1);
        editor.client.change(&editor.uri, 2, Value::Null, &new);
        assert_eq!(
            fields(&first_published(&mut editor, 2), "message"),
            fields(&first_published(&mut fresh, 1), "message")
        );
    }
}

#[test]
fn nothing_is_moved_past_an_edit_to_an_included_file() {
    let (main, part) = ("// c\n%include \"part.lr\"\ns : t ;\n", "u : \"a\" ;\n");
    let mut editor = Editor::among(&[("part.lr", part)], "main.lr", main, json!({"baseline": "off"}));
    let included = editor.folder.uri("part.lr");
    editor.client.open(&included, part);
    first_published(&mut editor, 1);
    for version in 2..22 {
        let is_defined = version % 2 == 0;
        editor.client.change(&included, version, Value::Null, &part.replace('u', if is_defined { "t" } else { "u" }));
        editor.client.change(&editor.uri, version, Value::Null, &main.replacen('c', &format!("c{version}"), 1));
        assert_eq!(first_published(&mut editor, version) == json!([]), is_defined);
    }
}

#[test]
fn a_comment_has_no_say_in_which_rules_are_a_textbooks() {
    let plain = told(&check("a.lr", "E -> T x // k\nT -> id\n"));
    assert!(plain.starts_with("1:1 warning misread-notation"), "{plain}");
    assert_eq!(told(&check("a.lr", "E -> T x // k %x\nT -> id\n")), plain);
}

#[test]
fn the_first_diagnostics_after_an_edit_are_those_of_a_fresh_file() {
    let (mut random, mut editor, mut other) = (fastrand::Rng::with_seed(1), opened(GRAMMAR), opened(""));
    let comments = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"];
    let edits = comments.iter().flat_map(|word| PIECES.iter().map(move |piece| (word, piece)));
    for (version, (word, piece)) in (2..).step_by(2).zip(edits) {
        editor.client.change(&editor.uri, version, Value::Null, GRAMMAR);
        first_published(&mut editor, version);
        let place = GRAMMAR.find(word).unwrap() + random.usize(..=word.len());
        let position = position_of(GRAMMAR, place);
        editor.client.change(&editor.uri, version + 1, json!({"start": position, "end": position}), piece);

        // The other server comes from a text that has nothing in common with this one.
        let text = format!("{}{piece}{}", &GRAMMAR[..place], &GRAMMAR[place..]);
        other.client.change(&other.uri, version, Value::Null, "");
        first_published(&mut other, version);
        other.client.change(&other.uri, version + 1, Value::Null, &text);
        let fresh = first_published(&mut other, version + 1).to_string().replace(&other.uri, &editor.uri);
        assert_eq!(first_published(&mut editor, version + 1).to_string(), fresh, "{text}");
    }
}

//! Diagnostics that are moved after an edit in a comment, before anything is analysed.

use serde_json::{Value, json};

use crate::support::{Editor, position_of};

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

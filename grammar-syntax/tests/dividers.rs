//! A `%%` line divides a file only outside host code and comments.

use grammar_syntax::{Dialect, Flaw, Tree};

struct Reading {
    rules: Vec<String>,
    flaws: Vec<Flaw>,
}

fn read(text: &str, dialect: Dialect) -> Reading {
    let tree = Tree::parse(text.to_owned(), dialect);
    Reading {
        rules: tree.items().filter_map(|item| Some(item.text(item.rule()?.name).to_owned())).collect(),
        flaws: tree.errors().iter().map(|error| error.flaw).collect(),
    }
}

/// Checks both dialects with each kind of line end.
fn check(text: &str, rules: &[&str], flaws: &[Flaw]) {
    for dialect in [Dialect::Yacc, Dialect::Lr] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', line_end);
            let reading = read(&text, dialect);
            assert_eq!(reading.flaws, flaws, "{dialect:?}: {text:?}");
            assert_eq!(reading.rules, rules, "{dialect:?}: {text:?}");
        }
    }
}

const UNCLOSED_BRACE: Flaw = Flaw::Unclosed("brace", "}");

#[test]
fn any_host_code_may_hold_a_divider() {
    let bodies = [
        "\n%%\n",
        "\n%%\n%%\n",
        " if (x) {\n%%\n} ",
        " /*\n%%\n*/ ",
        " // note\n%%\n",
        " // note \\\n%%\n",
        " \"a\\\n%%\\\n\" ",
        "\n#if 0\n%%\n#endif\n",
        // These lines look like grammar.
        "\nout: x = a\n  | b;\n%%\n",
    ];
    let places = [
        "%{BODY%}\n%%\ns : t ;\nt : ;",
        "%code {BODY}\n%%\ns : t ;\nt : ;",
        "%code requires {BODY}\n%token A\n%%\ns : t ;\nt : ;",
        "%union {BODY}\n%%\ns : t ;\nt : ;",
        "%define api.value.type {BODY}\n%%\ns : t ;\nt : ;",
        "%destructor {BODY} <*> t\n%%\ns : t ;\nt : ;",
        "%%\ns : t {BODY} ;\nt : ;\n%%\nint main() { }",
        "%%\ns : t {BODY} /* no semicolon */\nt : ;",
        "%%\ns : {BODY}[early] t 'a' <n>{ } t | ;\nt : ;",
        "%%\ns : %?{BODY} t ;\nt : ;",
        "%%\ns : t ;\nt : {BODY}\n%%\nint main() { }",
    ];
    for place in places {
        for body in bodies {
            check(&place.replace("BODY", body), &["s", "t"], &[]);
        }
    }
}

#[test]
fn an_action_with_a_divider_may_end_the_file() {
    check("%%\ns : t ;\nt : {\n%%\n}\n", &["s", "t"], &[]);
}

#[test]
fn sugar_may_follow_an_action_with_a_divider() {
    assert_eq!(read("s : {\n%%\n} (\"a\" | \"b\")* ;", Dialect::Lr).flaws, []);
}

#[test]
fn an_unclosed_brace_costs_one_error_whatever_the_epilogue_closes() {
    let epilogues = ["", "%%\nint main() { }\n", "%%\n} // namespace\n", "%%\n}\nint main() { return 0; }\n"];
    let grammars = [
        "%union { int n;\n%%\ns : t ;\nt : ;\n",
        "%%\ns : t { go(\n  ;\nt : { } ;\n",
        "%%\ns : t ;\nt : { go(\n  ;\n",
        "%%\ns : t { /* not\n%%\nhere */ go(\n  ;\nt : ;\n",
    ];
    for grammar in grammars {
        for epilogue in epilogues {
            check(&format!("{grammar}{epilogue}"), &["s", "t"], &[UNCLOSED_BRACE]);
        }
    }
}

#[test]
fn an_unclosed_prologue_or_comment_ends_at_the_divider() {
    check("%{ int n;\n%%\ns : ;", &["s"], &[Flaw::Unclosed("prologue", "%}")]);
    check("/* note\n%%\ns : ;", &["s"], &[Flaw::Unclosed("comment", "*/")]);
    check("%union { /* note\n%%\ns : /* empty */ ;", &["s"], &[UNCLOSED_BRACE]);
}

//! Formatting, in the editor and on the command line.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, applied, list, repository};

const UNTIDY: &str = "  %token  N \"n\"\n%token LONG   \"long\"\n\n\n\nsum:sum '+' N {a( $1 );} |\n N   {b();} // one\n| ( N|LONG )* two( N,N );\ntwo(A,B):A B;x:N";

#[test]
fn the_names_of_alternatives_are_lined_up() {
    let formatted = Folder::with(&[]).pipe(&["fmt", "-"], "s : \"a\" s  %as More\n| \"b\" %as One ;").out;
    assert_eq!(formatted, "s : \"a\" s %as More\n  | \"b\"   %as One\n  ;\n");
}

#[test]
fn both_layouts() {
    let mut editor = Editor::open(UNTIDY);
    expect![[r#"
        %token N    "n"
        %token LONG "long"

        sum : sum '+' N {a( $1 );}
            | N         {b();} // one
            | (N | LONG)* two(N, N)
            ;
        two(A, B) : A B ;
        x         : N
    "#]]
    .assert_eq(&applied(UNTIDY, &editor.ask("formatting")));
    let mut editor = Editor::among(&[], "a.lr", UNTIDY, json!({"format": {"layout": "indented", "indent": 2}}));
    expect![[r#"
        %token N    "n"
        %token LONG "long"

        sum:
          sum '+' N {a( $1 );}
        | N         {b();} // one
        | (N | LONG)* two(N, N)
        ;
        two(A, B): A B ;
        x: N
    "#]]
    .assert_eq(&applied(UNTIDY, &editor.ask("formatting")));
}

#[test]
fn a_range_is_formatted_alone() {
    let mut editor = Editor::open("a:b;\n«b:c;»\nc:;");
    let edits = editor.ask("rangeFormatting");
    assert_eq!(applied(&editor.text, &edits), "a:b;\nb : c ;\nc:;");
}

#[test]
fn fmt_keeps_line_ends_and_encoding() {
    let folder = Folder::with(&[]);
    folder.write("a.y", b"/* caf\xe9 */\r\n%%\r\ns:'a'\r\n|'b';");
    assert_eq!(folder.run(&["fmt", "--check", "a.y"]).status, 1);
    assert_eq!(folder.run(&["fmt", "a.y"]).status, 0);
    assert_eq!(std::fs::read(folder.path("a.y")).unwrap(), b"/* caf\xe9 */\r\n%%\r\ns : 'a'\r\n  | 'b'\r\n  ;\r\n");
    assert_eq!(folder.run(&["fmt", "--check", "a.y"]).status, 0);
}

#[test]
fn a_file_with_syntax_errors_is_left_alone() {
    let run = Folder::with(&[]).pipe(&["fmt", "-"], "s:a { ;");
    assert_eq!((run.status, run.out.as_str()), (1, "s:a { ;"));
    assert!(Editor::open("s:a { ;").ask("formatting").is_null());
}

const TABBED: &str = "%token\tN\n%%\nsum:\n\t  term\t\t{ one(); }\n\t| sum '+' term\t{ add(); }\n\t;\n\n\
    term:\n\t  atom\n\t| term '*' atom\n\t;\n\x0c\natom:\n\t  N\n\t| '(' sum ')'\n\t;\n";
const FOREIGN_RULE: &str = "list : sum  \n     | list ',' sum ;\n";
const MENDED_RULE: &str = "list:\n\t  sum\n\t| list ',' sum\n\t;\n";

#[test]
fn fmt_brings_a_yacc_rule_into_the_style_of_its_file() {
    for line_end in ["\n", "\r\n"] {
        let tidy = TABBED.replace('\n', line_end);
        let folder = Folder::with(&[("tidy.y", &tidy), ("a.y", &(tidy.clone() + FOREIGN_RULE))]);
        let run = folder.run(&["fmt", "--check", "tidy.y", "a.y"]);
        assert_eq!((run.status, run.out.as_str()), (1, "a.y is not formatted\n"));
        assert_eq!(folder.run(&["fmt", "a.y"]).status, 0);
        assert_eq!(std::fs::read_to_string(folder.path("a.y")).unwrap(), tidy + &MENDED_RULE.replace('\n', line_end));
        assert_eq!(folder.run(&["fmt", "--check", "a.y"]).status, 0);
    }
}

#[test]
fn a_set_layout_or_indent_selects_the_fixed_layout() {
    let formatted = |name: &str, setting: &str| {
        let folder = Folder::with(&[(name, TABBED), ("lr-lsp.toml", &format!("[format]\n{setting}"))]);
        assert_eq!(folder.run(&["fmt", name]).status, 0);
        std::fs::read_to_string(folder.path(name)).unwrap()
    };
    let aligned = formatted("a.y", "layout = 'aligned'");
    assert!(aligned.contains("term : atom\n     | term '*' atom\n     ;\n"), "{aligned}");
    assert!(formatted("a.y", "layout = 'indented'").contains("term:\n    atom\n  | term '*' atom\n  ;\n"));
    assert_eq!(formatted("a.y", "indent = 4"), aligned);
    assert_eq!(formatted("a.lr", "layout = 'own'"), aligned);
    assert_eq!(formatted("a.y", "layout = 'own'"), TABBED);
    assert_eq!(Folder::with(&[("a.y", &aligned)]).run(&["fmt", "--check", "a.y"]).status, 0);
}

#[test]
fn the_defaults_of_vs_code_keep_the_style() {
    let manifest = std::fs::read_to_string(repository().join("editors/vscode/package.json")).unwrap();
    let manifest: Value = serde_json::from_str(&manifest).unwrap();
    let default = |name: &str| {
        let mut sections = list(&manifest["contributes"]["configuration"]).iter();
        sections.find_map(|it| it["properties"][format!("lr-lsp.format.{name}")].get("default")).unwrap()
    };
    let keeps_style = |files: &[(&str, &str)], indent: &Value| {
        let options = json!({"format": {"layout": default("layout"), "indent": indent}});
        Editor::among(files, "a.y", TABBED, options).ask("formatting") == json!([])
    };
    assert!(keeps_style(&[], default("indent")));
    assert!(!keeps_style(&[], &json!(2)));
    assert!(keeps_style(&[("lr-lsp.toml", "format.layout = 'own'")], &json!(2)));
}

#[test]
fn a_range_takes_the_style_of_the_whole_file() {
    let marked = format!("{TABBED}{FOREIGN_RULE}«{FOREIGN_RULE}»{}", TABBED.replace("%token\tN\n%%\n", "  "));
    let mut editor = Editor::among(&[], "a.y", &marked, Value::Null);
    let edits = editor.ask("rangeFormatting");
    assert_eq!(applied(&editor.text, &edits), marked.replace(&format!("«{FOREIGN_RULE}»"), MENDED_RULE));

    let marked = format!("{TABBED}x:\n\t  N \n«  | N N »\n  | N N N\n\t;\n");
    let mut editor = Editor::among(&[], "a.y", &marked, Value::Null);
    let edits = editor.ask("rangeFormatting");
    assert_eq!(applied(&editor.text, &edits), marked.replace("«  | N N »", "\t| N N"));
}

#[test]
fn the_editors_indentation_holds_where_the_file_shows_no_style() {
    let formatted = |text: &str, size: u32, spaces: bool| {
        let mut editor = Editor::among(&[], "a.y", text, Value::Null);
        let params = json!({"textDocument": {"uri": editor.uri}, "options": {"tabSize": size, "insertSpaces": spaces}});
        let formatted = applied(text, &editor.client.request("textDocument/formatting", params));
        assert_eq!(Folder::with(&[("a.y", &formatted)]).run(&["fmt", "--check", "a.y"]).status, 0);
        formatted
    };
    let bare = "%%\ns:'a'\n|'b';";
    assert_eq!(formatted(bare, 3, true), "%%\ns:\n     'a'\n   | 'b'\n   ;\n");
    assert_eq!(formatted(bare, 3, false), "%%\ns:\n\t  'a'\n\t| 'b'\n\t;\n");
    assert_eq!(formatted(TABBED, 3, true), TABBED);
}

//! Formatting, in the editor and on the command line.

use expect_test::expect;
use serde_json::json;

use crate::support::{Editor, Folder, applied};

const UNTIDY: &str = "  %token  N \"n\"\n%token LONG   \"long\"\n\n\n\nsum:sum '+' N {a( $1 );} |\n N   {b();} // one\n| ( N|LONG )* two( N,N );\ntwo(A,B):A B;x:N";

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

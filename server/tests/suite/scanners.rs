//! A grammar with its flex scanner, and with the other code that uses its tokens.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Editor, Folder, applied, fields, list, position_of, text_of, told};

const GRAMMAR: &str = r#"%token NUM NAME IF "if" OPEN CLOSE TEXT HOLE FILLED
%%
all : %empty | all one ;
one : NUM | NAME | IF '(' all ')' | OPEN parts CLOSE | '+' ;
parts : %empty | parts TEXT | parts HOLE all FILLED ;
"#;

const SCANNER: &str = r#"%top{
#include "a.tab.h"
}
%{
static int depth;
#define GIVE(token) do { count(); return token; } while (0)
%}
%option stack nodefault
%s PAREN HOLLOW
%x STRING COMMENT
DIGIT [[:digit:]]
%%
"/*"            { depth = 1; BEGIN COMMENT; }
<COMMENT>{
  "/*"          depth++;
  "*/"          if (--depth == 0) BEGIN(INITIAL);
  .|\n          ;
}
if              GIVE(IF);
{DIGIT}+        return(NUM);
[a-z]+          |
[A-Z]+          { /* return NUM; } */ return NAME; }
"+"             return *yytext;
"("             return enter(PAREN, yytext[0]);
")"             return leave();
\"              return enter(STRING, OPEN);
<STRING>\"      { yy_pop_state(); return CLOSE; }
<STRING>\\\(    return enter(HOLLOW, HOLE);
<STRING>[^"\\]+ return TEXT;
[ \n]+
%%
int enter(int state, int token) { yy_push_state(state); return token; }
int leave(void) {
    int token;
    switch (YY_START) { case HOLLOW: token = FILLED; break; default: token = ')'; }
    yy_pop_state();
    return token;
}
"#;

fn pair() -> Folder {
    Folder::with(&[("a.y", GRAMMAR), ("lexer.l", SCANNER)])
}

/// The tokens that the parser has shifted, or else the errors; and then the notes.
fn read(folder: &Folder, text: &str) -> String {
    let parsed = folder.json(&["parse", "a.y", "--trace", "--text", text]);
    let shifts = list(&parsed["trace"]).iter().filter(|it| it["action"] == "shift" && it["next"] != "$end");
    let first = match parsed["accepted"] == true {
        true => shifts.map(|it| text_of(&it["next"])).collect::<Vec<_>>().join(" "),
        false => fields(&parsed["errors"], "message").join("; "),
    };
    list(&parsed["notes"]).iter().fold(first, |all, note| format!("{all}\n{}", text_of(note)))
}

/// With a grammar that takes any of `tokens` in any order.
fn scanning(tokens: &str, scanner: &str) -> Folder {
    let grammar = format!("%token {tokens}\n%%\nall : %empty | all one ;\none : {} ;\n", tokens.replace(' ', " | "));
    Folder::with(&[("a.y", &grammar), ("a.l", scanner)])
}

#[test]
fn real_text_is_read_through_helpers_macros_and_conditions() {
    assert_eq!(
        read(&pair(), r#"if (12 /* a /* b */ c */ +) "é \(iffy if ()) z""#),
        r#"IF '(' NUM '+' ')' OPEN TEXT HOLE NAME IF '(' ')' FILLED TEXT CLOSE"#
    );
    assert_eq!(read(&pair(), "x é y"), "no token matches `é`");
}

#[test]
fn names_are_read_as_before_and_keep_their_errors() {
    assert_eq!(read(&pair(), "NUM if ( ) OPEN TEXT CLOSE"), "NUM IF '(' ')' OPEN TEXT CLOSE");
    assert!(read(&pair(), "NUM CLOSE").starts_with("unexpected `CLOSE`"));
    assert_eq!(read(&pair(), "CLOSE 1"), "NAME NUM");
}

#[test]
fn patterns_mean_what_they_do_in_flex() {
    let scanner = r#"%option case-insensitive
AB a|b
%%
^#             return A;
#              return B;
x{AB}{2}       return A;
(?-i:k)        return A;
k              return B;
[c-f]{-}[d]    return A;
d/" "*"!"      return A;
z$             return A;
(?x: q r )     return A;
"y y"|\x77     return A;
[[:alpha:]!]   return B;
[ \n]          ;
<<EOF>>        return END;
"#;
    let folder = scanning("A B END", scanner);
    for (text, tokens) in [
        ("##\n#", "A B A"),
        ("XaB xa", "A B B"),
        ("k K", "A B"),
        ("c d  ! d", "A A B B"),
        ("z z\n", "B A"),
        ("qr y y w", "A A A"),
    ] {
        assert_eq!(read(&folder, text), format!("{tokens} END"), "{text}");
    }
}

#[test]
fn actions_can_give_text_back_and_take_more() {
    let scanner = "%%\nab  { yyless(1); return A; }\nb+  { if (yyleng == 3) REJECT; return B; }\n\
                   \"#\"  { int c; while ((c = input()) != '\\n' && c != EOF) {} }\n\
                   m  yymore();\nn  return strcmp(yytext, \"mn\") ? A : B;\n\" \"\n.  yyerror(\"bad\");\n";
    let folder = scanning("A B", scanner);
    assert_eq!(read(&folder, "ab bbb # b\nmn n # b"), "A B B B B A");
    assert_eq!(read(&folder, "b ?"), "no token matches `?`");
}

#[test]
fn the_forms_of_cpp_parsers_are_followed() {
    let grammar = "%define api.token.prefix {TOK_}\n%token A B\n%%\ns : A B ;\n";
    let scanner = "%%\na return yy::parser::make_A(loc);\nb return token::TOK_B;\n";
    assert_eq!(read(&Folder::with(&[("a.y", grammar), ("scan.ll", scanner)]), "ab"), "A B");
}

#[test]
fn what_cannot_be_followed_is_said_and_can_be_given_by_name() {
    let scanner = "%%\n[0-9]+ return is_large(yytext) ? BIG : SMALL;\n\"@\" return elsewhere();\n\" \"\n";
    let folder = scanning("BIG SMALL ODD", scanner);
    expect![[r#"
        SMALL BIG ODD
        a.l:2: this action cannot be followed with certainty; `1` is taken as SMALL, and may be BIG"#]]
    .assert_eq(&read(&folder, "1 BIG ODD"));
    expect![[r#"
        no token matches `@`
        a.l:3: this action cannot be followed, so the token for `@` must be given by name
        no text is known that makes a.l return these tokens, so give them by name: BIG and ODD"#]]
    .assert_eq(&read(&folder, "@"));
}

#[test]
fn keywords_of_sql_match_in_either_case() {
    let scanner = "%%\n[a-zA-Z]+ { int k = find(yytext); if (k >= 0) return table[k]; return IDENT; }\n\" \"\n";
    let folder = scanning("SELECT FROM WHERE ADD_P IDENT", scanner);
    assert!(read(&folder, "select x From add").starts_with("SELECT IDENT FROM ADD_P\na.l:2: "));
    std::fs::remove_file(folder.path("a.l")).unwrap();
    assert_eq!(read(&folder, "select IDENT From add"), "SELECT IDENT FROM ADD_P");
}

#[test]
fn a_table_in_the_scanner_gives_the_spelling_of_keywords() {
    let scanner = "%{\nstruct row rows[] = {{\"until\", LOOP}};\n%}\n%%\n\
                   [a-z]+ { struct row *r = search(rows, yytext); return r ? r->token : WORD; }\n\" \"\n";
    assert!(read(&scanning("LOOP WORD", scanner), "until loop").starts_with("LOOP WORD\n"));
}

#[test]
fn examples_are_real_text_that_parses() {
    let folder = pair();
    let sentences = folder.json(&["sentences", "a.y", "--cover"])["sentences"].take();
    assert!(sentences.to_string().contains(r"\\(") && !sentences.to_string().contains("NUM"), "{sentences}");
    for sentence in list(&sentences).iter().chain(list(&folder.json(&["sentences", "a.y"])["sentences"])) {
        assert_eq!(folder.run(&["parse", "a.y", "--text", text_of(sentence)]).status, 0, "{sentence}");
    }
    folder.write("a.y", "%token NUM\n%%\ne : e '+' e | NUM ;\n");
    assert!(folder.json(&["explain", "a.y"]).to_string().contains(r#""input":"1 + 1 + 1""#));
}

#[test]
fn samples_and_the_playground_take_real_text() {
    let scanner = "%%\n[0-9]+ return NUM;\n";
    let grammar = "%token NUM\n%accept \"12\"\n%reject \"13\"\ns : NUM ;\n";
    let mut editor = Editor::among(&[("a.l", scanner)], "a.lr", grammar, Value::Null);
    assert_eq!(editor.expect_codes(&["sample-failed"])[0]["range"]["start"]["line"], 2);
    assert_eq!(editor.command("lr-lsp.parse", json!({"text": "7"}))["accepted"], true);
}

#[test]
fn a_scanner_past_a_limit_is_refused_and_names_still_work() {
    let doubling: String = (0..40).map(|it| format!("D{} {{D{it}}}{{D{it}}}\n", it + 1)).collect();
    let nested = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    for (definitions, pattern, reason) in [
        (format!("D0 a\n{doubling}"), "{D40}", "the limit of 500000"),
        (String::new(), "((a{999}){999}){999}", "the limit of 500000"),
        ("X a{Y}\nY b{X}\n".to_owned(), "{X}", "is defined by itself"),
        (String::new(), &nested, "the limit of 50"),
        (String::new(), "{X}", "is not defined"),
        (String::new(), "<X>a", "is not declared"),
    ] {
        let folder = scanning("A", &format!("{definitions}%%\n{pattern} return A;\n"));
        assert!(read(&folder, "a").contains(reason), "{reason}");
        assert_eq!(read(&folder, "A"), "A");
    }
}

#[test]
fn no_action_runs_for_ever() {
    let deep = format!("{}return A;{}", "{".repeat(50_000), "}".repeat(50_000));
    let helpers = "%%\n#define TWICE(x) TWICE2(x x)\n#define TWICE2(x) x x\nint again() { return again() + again(); }";
    for action in ["yyless(0);", "for (;;) {}", "return again();", "unput('a');", &deep, &"TWICE(".repeat(9999)] {
        let folder = scanning("A", &format!("%%\nb return A;\na {action}\n{helpers}"));
        assert!(folder.run(&["parse", "a.y", "--text", "ba"]).out.ends_with("ed\n"), "{action:.20}");
    }
}

#[test]
fn a_scanner_that_is_cut_off_anywhere_is_no_error_of_the_grammar() {
    let folder = pair();
    for end in (0..SCANNER.len()).step_by(13) {
        folder.write("lexer.l", &SCANNER[..end]);
        assert_eq!(folder.run(&["sentences", "a.y", "--count", "2"]).status, 0, "{end}");
    }
}

#[test]
fn the_scanner_is_chosen_by_evidence_or_by_the_settings() {
    let (grammar, ones, twos) = ("%token NUM\n%%\ns : NUM ;\n", "%%\n1 return NUM;\n", "%%\n2 return NUM;\n");
    let folder = Folder::with(&[("a.y", grammar), ("x.l", ones), ("other.l", "%%\n2 return OTHER;\n")]);
    let taken = || ["1", "2"].map(|text| folder.run(&["parse", "a.y", "--text", text]).status == 0);
    assert_eq!(taken(), [true, false]);
    folder.write("b.y", grammar);
    assert_eq!(taken(), [false, false], "it suits both grammars");
    folder.write("y.l", format!("%{{\n#include \"a.h\"\n%}}\n{twos}"));
    assert_eq!(taken(), [false, true]);
    folder.write("src/ones.in", ones);
    folder.write("lr-lsp.toml", "[scanners]\n\"a.y\" = \"src/ones.in\"\n");
    assert_eq!(taken(), [true, false]);
    folder.write("lr-lsp.toml", "[scanners]\n\"a.y\" = \"\"\n");
    assert_eq!(taken(), [false, false]);
    folder.write("lr-lsp.toml", "[scanners]\n\"a.y\" = \"gone.l\"\n");
    assert!(folder.run(&["check", "a.y"]).err.contains("gone.l: there is no such file"));
}

#[test]
fn a_token_that_code_uses_is_not_unused() {
    let grammar = "%{\nint p = PRO;\n%}\n%token A SCANNED PASTED_T ACTED PRO EPI NEXT IDLE\n%%\n\
                   s : A { f(ACTED, \"IDLE\"); } ;\n%%\nint e = EPI; // IDLE\n";
    let scanner = "%{\n#define T(x) return x##_T\n%}\n%%\na return A;\nb return SCANNED;\nIDLE T(PASTED);\n";
    let generated = "/* A Bison parser, made by GNU Bison. */ enum { IDLE };";
    let folder = Folder::with(&[("a.y", grammar), ("a.l", scanner), ("run.c", "int n = NEXT;"), ("a.h", generated)]);
    assert_eq!(told(&folder.check("a.y")), "4:46 hint unused-token: no rule uses the token `IDLE`\n");
}

#[test]
fn a_token_is_removed_only_if_the_scanner_can_be_seen() {
    let grammar = "%{\n#include <x.h>\n%}\n%token A ‸IDLE\n%%\ns : A ;\n";
    let offers = |files: &[(&str, &str)]| Editor::among(files, "a.y", grammar, Value::Null).actions().len();
    assert_eq!(offers(&[]), 0);
    assert_eq!(offers(&[("lex.c", "int yylex() { return A; }")]), 1);
    assert_eq!(offers(&[("a.l", "%%\na return A;\n")]), 1);
    assert_eq!(offers(&[("a.l", "%%\na return A;\nb return IDLE;\n")]), 0);
    for unclear in ["return lookup(yytext)", "return A + 1", "return 259", "FROM_A_HEADER"] {
        assert_eq!(offers(&[("a.l", &format!("%%\na return A;\nb {unclear};\n"))]), 0, "{unclear}");
    }
}

#[test]
fn tokens_that_are_never_returned_are_told_once_and_only_if_certain() {
    let folder = pair();
    assert_eq!(told(&folder.check("a.y")), "");
    let lacking = SCANNER.replace("GIVE(IF)", "").replace("return TEXT", "");
    folder.write("lexer.l", &lacking);
    assert_eq!(
        told(&folder.check("a.y")),
        "1:17 warning unscanned-token: lexer.l never returns `IF` and `TEXT`, which the rules need\n"
    );
    for unclear in ["return lookup(yytext)", "KEYWORD(yytext)", "return NUM + 1", "return 300"] {
        folder.write("lexer.l", lacking.replace("return *yytext", unclear));
        assert_eq!(told(&folder.check("a.y")), "", "{unclear}");
    }
}

const USER: &str = "%define api.token.prefix {T_}\n%union { int T_NUM; }\n%token NUM\n%%\n\
                    s : ‸NUM { f(T_NUM, NUM, x.T_NUM, Op::T_NUM, \"T_NUM\"); } ;\n%%\nint e = YYSYMBOL_NUM; /* T_NUM */\n";
const MAKER: &str = "%%\nT_NUM { last = T_NUM; }\n[0-9] return T_NUM;\n";

/// The file's extension and the line of each.
fn places(locations: &Value) -> Vec<String> {
    let place =
        |it: &Value| format!("{}:{}", text_of(&it["uri"]).rsplit('.').next().unwrap(), it["range"]["start"]["line"]);
    list(locations).iter().map(place).collect()
}

#[test]
fn definition_references_and_rename_cross_into_code() {
    let mut editor = Editor::among(&[("a.l", MAKER)], "a.y", USER, Value::Null);
    assert_eq!(places(&editor.ask("definition")), ["y:2", "l:2"]);
    assert_eq!(places(&editor.ask("references")), ["l:1", "l:2", "y:2", "y:4", "y:4", "y:6"]);
    let changes = editor.ask("rename")["changes"].take();
    assert_eq!(
        applied(MAKER, &changes[editor.folder.uri("a.l")]),
        "%%\nT_NUM { last = T_renamed; }\n[0-9] return T_renamed;\n"
    );
    expect![[r#"
        %define api.token.prefix {T_}
        %union { int T_NUM; }
        %token renamed
        %%
        s : renamed { f(T_renamed, NUM, x.T_NUM, Op::T_NUM, "T_NUM"); } ;
        %%
        int e = YYSYMBOL_renamed; /* T_NUM */
    "#]]
    .assert_eq(&applied(&editor.text, &changes[&editor.uri]));
    editor.cursor = position_of(&editor.text, editor.text.find("f(T_").unwrap() + 2);
    assert_eq!(editor.ask("rename")["changes"], changes);
}

#[test]
fn a_rename_follows_the_scopes_of_c_and_cpp() {
    // Each `@` is the token, and each `NUM` is something else.
    for marked in [
        "%{\ntypedef yy::parser::token Tk;\nusing tk = yy::parser::token;\nint a = Tk::@, b = tk::@;\n%}\n%%\n1 return @;\n",
        "%%\n1 { last = Kind::@; op = Op::NUM; return Kind::@; }\n",
        "%{\nenum class Op { NUM, X };\nint a = @;\n%}\n%%\n1 return @;\n",
        "%{\nenum { X = token::@, NUM };\nint a = NUM;\n%}\n%%\n1 return token::@;\n",
        "%{\n#define N @\nstruct a { int NUM; } v = { @ };\n%}\n%%\n1 return N;\n",
        "%%\n1 return f();\n%%\nint g(int NUM) { return NUM; }\nint f() { { int NUM = 1; g(NUM); } return @; }\n",
    ] {
        let scanner = marked.replace('@', "NUM");
        let mut editor = Editor::among(&[("a.l", &scanner)], "a.y", "%token ‸NUM\n%%\ns : NUM ;\n", Value::Null);
        let changes = editor.ask("rename")["changes"].take();
        assert_eq!(applied(&scanner, &changes[editor.folder.uri("a.l")]), marked.replace('@', "renamed"));
        assert_eq!(read(&scanning("NUM", &scanner), "1"), "NUM");
    }
}

#[test]
fn a_macro_that_may_return_is_not_passed_over_in_silence() {
    let folder = scanning("A B", "%%\na return A;\nb FROM_A_HEADER;\nc { FROM_A_HEADER; return B; }\n");
    assert_eq!(read(&folder, "ac"), "A B");
    assert_eq!(
        read(&folder, "ab"),
        "A\na.l:3: this action cannot be followed with certainty; `b` is taken to give no token"
    );
}

#[test]
fn a_rename_that_would_break_the_scanner_is_refused() {
    let scanner = "%{\n#define T(x) return x##_T\n%}\n%%\na T(A);\nb { count++; return B; }\nif FROM_A_HEADER(IF);\n";
    let mut editor =
        Editor::among(&[("a.l", scanner)], "a.y", "%token A_T B K_IF\n%%\ns : A_T B K_IF ;\n", Value::Null);
    for (column, new, reason) in [
        (7, "C", "with `##`"),
        (13, "C", "with `##`"),
        (11, "count", "is taken"),
        (11, "EOF", "is taken"),
        (11, "b.c", "not a valid name"),
    ] {
        let params =
            json!({"textDocument": {"uri": editor.uri}, "position": {"line": 0, "character": column}, "newName": new});
        let id = editor.client.send("textDocument/rename", params);
        assert!(text_of(&editor.client.response(id)["error"]["message"]).contains(reason), "{reason}");
    }
}

#[test]
fn a_scanner_answers_about_its_tokens_and_about_nothing_else() {
    let marked = MAKER.replace("return T_", "return T_‸");
    let mut editor = Editor::among(&[("a.y", &USER.replace('‸', "")), ("a.l", "")], "a.l", &marked, Value::Null);
    assert_eq!(places(&editor.ask("definition")), ["y:2"]);
    assert_eq!(editor.ask("rename")["changes"].as_object().unwrap().len(), 2);
    for method in ["formatting", "hover", "documentSymbol", "codeAction"] {
        assert_eq!(editor.ask(method), Value::Null, "{method}");
    }
    assert!(editor.client.take_unclaimed().iter().all(|it| it["method"] != "textDocument/publishDiagnostics"));
}

#[test]
fn changes_to_the_scanner_and_its_neighbours_are_followed() {
    let mut editor = Editor::among(&[], "a.y", "%token A B IDLE\n%%\ns : A B ;\n", Value::Null);
    editor.expect_codes(&["unused-token"]);
    editor.folder.write("a.l", "%%\na return A;\n");
    editor.expect_codes(&["unscanned-token", "unused-token"]);
    editor.folder.write("main.c", "int x = IDLE;");
    editor.expect_codes(&["unscanned-token"]);
    editor.folder.write("a.l", "%%\na return A;\nb return B;\n");
    editor.expect_codes(&[]);
    editor.client.open(&editor.folder.uri("a.l"), "%%\nb return B;\n");
    assert!(text_of(&editor.expect_codes(&["unscanned-token"])[0]["message"]).contains("`A`"));
}

#[test]
fn a_rename_in_both_files_changes_nothing_and_diff_speaks_in_tokens() {
    let folder = Folder::committed(&[("a.y", GRAMMAR), ("lexer.l", SCANNER)]);
    let unchanged = folder.run(&["diff", "--base", "HEAD", "a.y"]);
    folder.write("a.y", GRAMMAR.replace("NUM", "NUMBER"));
    folder.write("lexer.l", SCANNER.replace("NUM", "NUMBER"));
    let renamed = folder.run(&["diff", "--base", "HEAD", "a.y"]);
    assert_eq!((renamed.status, renamed.out.lines().last()), (0, unchanged.out.lines().last()));
    folder.write("a.y", GRAMMAR.replace("NUM | ", ""));
    assert!(folder.json(&["diff", "--base", "HEAD", "a.y"]).to_string().contains(r#""input":"NUM""#));
}

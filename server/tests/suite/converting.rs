//! `convert`, in both directions.

use expect_test::{Expect, expect};
use harness::grammars;

use crate::support::{Folder, check, example, told};

/// The notation is recognised, and the result is a grammar without errors that has these sets.
fn check_import(text: &str, converted: Expect, sets: &str) {
    let folder = Folder::with(&[("grammar.txt", text), ("tail.incl.lalr", "<tail> ::= , <list> | !")]);
    let run = folder.run(&["convert", "grammar.txt", "--to", "lr"]);
    converted.assert_eq(&(run.err + &run.out));
    let found = folder.pipe(&["sets", "-"], &run.out);
    assert_eq!(
        (found.status, found.out.lines().take(4).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")),
        (0, sets.to_owned())
    );
}

#[test]
fn classic_bnf() {
    let bare = "/* Sums. */\n<sum> ::= <a term> | <sum>+<a term>\n<a term> ::= ( <sum> )\n  | <number> | x <sign>\n<sign> ::= <= | <empty>\n";
    check_import(
        bare,
        expect![[r#"
            lr-lsp: grammar.txt:3: a name with no rule is a token with no pattern: `number`
            %token number

            // Sums.
            sum : a_term | sum "+" a_term ;
            // NOTE, line 3: a name with no rule is a token with no pattern: `number`
            a_term : "(" sum ")" | number | "x" sign ;
            sign   : "<=" | %empty ;
        "#]],
        r#"sum nullable: no FIRST: "(" "x" number FOLLOW: ")" "+" $end"#,
    );
    let quoted = "<call> ::= <name> \"(\" [ <name> { ',' <name> } ] \")\" ;\n<name> ::= \"a\"+ | \"\" ;\n";
    check_import(
        quoted,
        expect![[r#"
        call : name "(" (name ("," name)*)? ")" ;
        name : "a"+ | %empty ;
    "#]],
        r#"call nullable: no FIRST: "(" "a" FOLLOW: $end"#,
    );
}

#[test]
fn iso_and_w3c_ebnf() {
    let iso = "(* Numbers. *)\nsigned number = [ '-' ], { digit }-, ( 2 * \"!\" | ? line end ? ) ;\ndigit = \"0\" | \"1\" .\n";
    check_import(
        iso,
        expect![[r#"
            lr-lsp: grammar.txt:2: `line end` is prose; write a pattern or a rule for it
            lr-lsp: grammar.txt:2: the text does not mark its tokens, so white space is passed over everywhere but inside `signed_number_text`; `--scannerless` passes over none
            %token line_end

            // Numbers.
            // NOTE, line 2: `line end` is prose; write a pattern or a rule for it
            // NOTE, line 2: the text does not mark its tokens, so white space is passed over everywhere but inside `signed_number_text`; `--scannerless` passes over none
            signed_number : "-"? signed_number_text ("!" "!" | line_end) ;
            %fragment digit /[01]/
            %token signed_number_text /{digit}+/
        "#]],
        r#"signed_number nullable: no FIRST: "-" signed_number_text FOLLOW: $end"#,
    );
    let w3c = "[1] element ::= '<' Name (#x20 Name)* [/?]? '>' /* open */\n[2] Name ::= [a-z_] [a-z#x30-#x39]* [ wfc: Known ]\n";
    check_import(
        w3c,
        expect![[r#"
            lr-lsp: grammar.txt:1: the rules spell out their characters, so each character is a token and no white space is passed over
            // Each character is a token, and no two tokens overlap.
            %no-skip
            // NOTE, line 1: the rules spell out their characters, so each character is a token and no white space is passed over
            element : "<" Name (" " Name)* char_x2F_x3F? ">" ;
            // open
            Name : ("_" | char_a_z) (char_0_9 | char_a_z)* ;
            %token char_x2F_x3F /[\/?]/
            %token char_0_9     /[0-9]/
            %token char_a_z     /[a-z]/
            // Known
        "#]],
        r#"element nullable: no FIRST: "<" FOLLOW: $end"#,
    );
}

#[test]
fn the_multics_notation() {
    let text = "-order ; if <name>\n-mark <name>\n-synonyms\n ; '056\n-recover <nil> ;\n-parse\n\
        <stmt> ::= let <list> ; (* binds *) | if '< '! ; | <nil> !\n call emit (1);\n<list> ::= <name><tail> !\n?include tail\n";
    check_import(
        text,
        expect![[r#"
            lr-lsp: grammar.txt:9: `<name>` has no rule and is not built into the scanner; give its token a pattern
            %token name

            %fallback name "let"
            %synonym ";" "."
            %recover ";"
            // binds
            stmt : "let" list ";" | "if" "<" "!" ";" | error ;
            // call emit (1);
            list : name tail ;
            tail : "," list | %empty ;
            // NOTE, line 9: `<name>` has no rule and is not built into the scanner; give its token a pattern
        "#]],
        r#"stmt nullable: no FIRST: "if" "let" error FOLLOW: $end"#,
    );
}

#[test]
fn van_wijngaardens_notation() {
    let text = "open; close; plain word.\n[Nests.]\nword list: item, (word list); .\nitem: plain word; open, word list, close.\n";
    check_import(
        text,
        expect![[r#"
        %token open close plain_word
        // Nests.
        word_list : item word_list? | %empty ;
        item      : plain_word | open word_list close ;
    "#]],
        "word_list nullable: yes FIRST: open plain_word FOLLOW: $end close",
    );
}

#[test]
fn what_cannot_be_converted_is_told_with_its_line() {
    struct Case<'a> {
        name: &'a str,
        text: &'a str,
        to: &'a str,
    }
    let mut all = String::new();
    for Case { name, text, to } in [
        Case { name: "a.ebnf", text: "a = b ;\nb = \"a\" - \"x\" ;", to: "lr" },
        Case { name: "a.bnf", text: "<a> ::= b\n<c> ::= 0 | ... | z", to: "lr" },
        Case { name: "a.lalr", text: "-parse\n<a> ::= b !\n<c> ::= d\n", to: "lr" },
        Case { name: "a.txt", text: "Dear reader,", to: "lr" },
        Case { name: "a.ebnf", text: &format!("a = {} ;", "(".repeat(100_000)), to: "lr" },
        Case {
            name: "a.lr",
            text: "%lookahead 2\n%token ID\n%fallback ID \"a\"\ns : \"a\"? ID\n { $1; } | ID* { go($0); } \"b\" ;",
            to: "bison",
        },
    ] {
        let run = Folder::with(&[(name, text)]).run(&["convert", name, "--to", to]);
        assert_eq!((run.out.as_str(), run.status > 0), ("", true), "{text}");
        all += &run.err;
    }
    expect![[r#"
        lr-lsp: a.ebnf:2: `-` is an exception here; write a range as `"a" … "z"`
        lr-lsp: a.bnf:2: an ellipsis leaves alternatives out; write them all
        lr-lsp: a.lalr:3: this rule has no `!` at its end; if the file is plain BNF, say `--from bnf`
        lr-lsp: the notation of a.txt is not clear; name it with `--from bnf|plain-bnf|extended-bnf|sql|ebnf|iso|go|w3c|abnf|python|antlr|multics|wijngaarden|kossmann|textbook|yacc|lrama|lemon|racc|happy|grmtools|lr`
        lr-lsp: a.ebnf:1: brackets nest more than the limit of 50 deep
        lr-lsp: a.lr:1:1: Bison has no `%lookahead`: its parsers look one token ahead
        lr-lsp: a.lr:3:1: Bison has no `%fallback`: without it the keywords would be reserved
        lr-lsp: a.lr:5:4: Bison cannot express `$1`, which refers to an optional symbol
        lr-lsp: a.lr:5:21: Bison cannot express `$0`, which lies before the alternative, at a distance that varies
    "#]]
    .assert_eq(&all);
}

#[test]
fn text_with_two_readings_is_refused() {
    for (text, reason) in [
        ("call ::= #x41 [args]\nargs ::= 'a'", "set of characters"),
        ("s ::= #x41 s [\"else\" ID]", "set of characters"),
        ("s ::= 'a' [^\\n]*", "backslash"),
        ("<s> ::= \"\\\"\" <c> \"\\\"\"", "backslash"),
        ("a = b?c? ;", "before it or after it"),
        ("a = 'w', 'x' ? , 'y' ? ;", "special sequence"),
        ("a = 1*DIGIT | \"x\"", "with `/`"),
        ("a = b c ; b = 'x' ; c = 'y', 'z' ;", "one name or several"),
        ("a = b-c ; b = 'x' ; c = 'y' ;", "exception"),
        ("<comment> ::= /* <text> */", "comment or terminals"),
        ("<open> ::= (* \n<close> ::= *)", "comment or terminals"),
        ("<digit> ::= '0'..'9'", "range"),
        ("<letter> ::= 'a' - 'z'", "range"),
        ("<s> ::= [0-9]+ '.'", "range"),
        ("<s> ::= [a-zA-Z]", "range"),
        ("<s> ::= <c> , ...", "ellipsis"),
        ("<s> ::= 'a'{3,2}", "fewer than it needs"),
        ("<s> ::= <c> || <c>", "empty alternative"),
        ("<s> ::= a | λ", "or nothing"),
        ("<s> ::= “a”", "typographic"),
        ("<s> ::= a <t>\n\nTerms are these.\n<t> ::= b", "prose"),
    ] {
        let run = Folder::with(&[("a.txt", text)]).run(&["convert", "a.txt", "--to", "lr"]);
        assert!(run.status == 1 && run.out.is_empty() && run.err.contains(reason), "{text}: {}{}", run.out, run.err);
    }
}

#[test]
fn bison_gets_no_untyped_list_and_no_name_that_c_has_taken() {
    let convert = |text| Folder::with(&[("a.lr", text)]).run(&["convert", "a.lr", "--to", "bison"]);
    assert!(convert("%token <i> N\n%type <i> s\ns : N+ { $$ = $1; } ;").err.contains("a list has no type"));
    assert!(convert("%token <i> N\n%type <i> s\ns : N+ { $$ = $<i>1; } ;").out.contains("$<i>1"));
    assert!(convert("s : \"file\" ;").out.contains("%token FILE_2 \"file\""));
}

pub(crate) const SUGARED: &str = "%token <n> N /[0-9]+/\n%type <n> pair\n%accept \"go 1 1\"\n/// Top.\n\
    top → \"go\" \"!\"? N[n] { keep($n); } pair(N) { $top = $5 + @3; } | (E')+ ;\nE' : \"->\" é ;\né : ε ;\npair(X) : X X { $$ = $2; } ;\n";

#[test]
fn sugar_is_expanded_under_readable_names_with_references_renumbered() {
    let folder = Folder::with(&[("a.lr", SUGARED)]);
    let run = folder.run(&["convert", "a.lr", "--to", "bison"]);
    expect![[r#"
        %token <n> N /* /[0-9]+/ */
        %type <n> pair_N
        /* %accept "go 1 1" */
        %token GO "go"
        %token MINUS_GREATER "->"
        %start top

        %%

        /// Top.
        top
            : "go" '!' N action_5 pair_N { $$ = $5 + @3; }
            | "go" N action_5 pair_N { $$ = $4 + @2; }
            | E_prime_list
            ;

        action_5
            : %empty { keep($<n>0); }
            ;

        E_prime_list
            : E_prime
            | E_prime_list E_prime
            ;

        E_prime
            : "->" ue9
            ;

        ue9
            : %empty
            ;

        /* The instances of pair are at the end. */

        pair_N
            : N N { $$ = $2; }
            ;
    "#]]
    .assert_eq(&(run.err + &run.out));
    assert_eq!(check("a.y", &run.out)["summary"], folder.summary("a.lr"));
}

#[test]
fn yacc_to_lr_and_back_keeps_the_figures() {
    let twins = "%%\ns : 'a' \"a\" | \"a\" , 'a' | 'a' s';' s';';\n%%\nint main() { }\n".to_owned();
    let has_no_error = |text: &String| !told(&check("a.y", text)).contains(" error ");
    let mut texts: Vec<String> = (0..60).map(grammars::random).filter(has_no_error).collect();
    assert!(texts.len() > 30, "only {} random grammars are left", texts.len());
    texts.push(twins);
    for text in texts {
        let folder = Folder::with(&[("a.y", &text)]);
        folder.write("b.lr", folder.output(&["convert", "a.y", "--to", "lr"]));
        folder.write("c.y", folder.output(&["convert", "b.lr", "--to", "bison"]));
        assert_eq!([&folder.summary("b.lr"), &folder.summary("c.y")], [&folder.summary("a.y"); 2], "{text}");
    }
}

#[test]
#[ignore = "needs Bison"]
fn bison_reads_each_converted_example_and_agrees() {
    let without_fallback =
        example("imperative.lr").replace("%fallback NAME \"step\"", "").replace("step step", "step 2");
    for text in ["calc.lr", "json.lr", "sql.lr", "dangling-else.lr"]
        .map(example)
        .into_iter()
        .chain([without_fallback, SUGARED.replace("$top =", "")])
    {
        let folder = Folder::with(&[("a.lr", &text)]);
        let converted = folder.output(&["convert", "a.lr", "--to", "bison"]);
        assert!(crate::against_bison::compare(&converted), "{converted}");
        assert_eq!(check("a.y", &converted)["summary"], folder.summary("a.lr"));
    }
}

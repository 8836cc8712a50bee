//! Converting the notations of textbooks and of the papers.

use expect_test::{Expect, expect};

use crate::support::{Folder, fields};

/// Each text's conversion on one line, or its refusal, and then its notes.
fn check(texts: &[&str], expected: Expect) {
    let converted = |text: &&str| {
        let run = Folder::with(&[("g", text)]).run(&["convert", "g", "--to", "lr"]);
        let words = run.out.lines().filter(|line| !line.starts_with("//")).flat_map(str::split_whitespace);
        let notes = run.err.lines().map(|it| it.replace("lr-lsp: g:", "  "));
        let rules = if run.status == 0 { words.collect::<Vec<_>>().join(" ") } else { "refused".to_owned() };
        [rules].into_iter().chain(notes).map(|line| line + "\n").collect::<String>()
    };
    expected.assert_eq(&texts.iter().map(converted).collect::<String>());
}

fn converted(text: &str) -> Folder {
    let folder = Folder::with(&[("g", text)]);
    folder.write("g.lr", folder.output(&["convert", "g", "--to", "lr"]));
    folder
}

fn accepts(folder: &Folder, input: &str) -> bool {
    folder.json(&["parse", "g.lr", "--text", input])["in_language"] == true
}

#[test]
fn symbols_may_touch() {
    let texts = [
        "E→TE′\nE′→+TE′|ϵ\nT→(E)|id",
        "S -> 0S1 | 01 | A₁A₂\nA₁ -> aB\nA₂ -> λ",
        "S -> a S b | ab",
        "S -> whileEdoS | num\nE -> E<=E | x",
        "E -> E₁ + T | T\nT -> True | IF E ELSE T",
        "Sum -> Sum+Term | Term\nTerm -> number | Terms",
    ];
    check(
        &texts,
        expect![[r#"
            E : T E' ; E' : "+" T E' | %empty ; T : "(" E ")" | "id" ;
              3: assumed that `id` is one terminal; if not, put spaces in it
            %token B S : "0" S "1" | "0" "1" | A1 A2 ; A1 : "a" B ; A2 : %empty ;
              1: assumed that `01` is `0 1`; if it is one terminal, quote it
              2: assumed that `B`, which has no rule, is a token
              3: assumed that `λ` is the empty string; if it is a terminal, quote it
            S : "a" S "b" | "a" "b" ;
              1: assumed that `ab` is `a b`; if it is one terminal, quote it
            S : "while" E "do" S | "num" ; E : E "<=" E | "x" ;
              1: assumed that `whileEdoS` is `while E do S`; if it is one terminal, quote it
              1: assumed that `num` is one terminal; if not, put spaces in it
            %token True %token IF %token ELSE E : E "+" T | T ; T : True | IF E ELSE T ;
              1: assumed that the index of `E₁` only numbers a use
              2: assumed that `True`, which has no rule, is a token
              2: assumed that `ELSE` is one terminal; if not, put spaces in it
            %token Terms Sum : Sum "+" Term | Term ; Term : "number" | Terms ;
              2: assumed that `Terms`, which has no rule, is a token
        "#]],
    );
}

#[test]
fn productions_are_laid_out_in_many_ways() {
    let texts = [
        "Grammar G:\n(1) L --> L , x // more\n(2)    | x\n       --> y\n           z",
        "1. S ⇒ A b   2. A ⇒ a\n3. A ⇒",
        "S → aS, S → b",
        "1 E ::= E + T\n2   | T\n3 T ::= i",
        "<if stmt> → if <digit> ;\n<digit> → 0 | ... | 3 | '|'",
        "S -> A b ;\nA -> a -> A | epsilon ;",
        "$S \\to \\vdash A \\mid \\varepsilon \\\\ A \\to \\texttt{a} A_{1}$",
        "<s> -> a <s> ! <t> . <t> -> '! $",
    ];
    check(
        &texts,
        expect![[r#"
        L : L "," "x" | "x" | "y" "z" ;
          5: assumed that this line goes on with the alternative above; if not, start it with `|`
        S : A "b" ; A : "a" | %empty ;
        S : "a" S | "b" ;
        E : E "+" T | T ; T : "i" ;
        if_stmt : "if" digit ";" ; digit : "0" | "1" | "2" | "3" | "|" ;
          2: assumed that the ellipsis stands for the characters in between
        S : A "b" ; A : "a" "->" A | %empty ;
          1: assumed that the `;` after each production only ends it; if it is a terminal, quote it
          2: assumed that `epsilon` is the empty string; if it is a terminal, quote it
        S : "⊢" A | %empty ; A : "a" A ;
          1: assumed that the index of `A_1` only numbers a use
        s : "a" s | t ; t : "!" ;
    "#]],
    );
}

#[test]
fn what_is_no_textbook_grammar_is_named() {
    let texts = [
        "S -> a { b }",
        "S -> a (b | c)",
        "S -> aSB\naB -> ab",
        "S -> A A -> a",
        "S -> a ... a",
        "S -> a\nwhere a is a letter",
        "S \\to a \\oplus S",
    ];
    check(
        &texts,
        expect![[r#"
        S : "a" "{" "b" "}" ;
          1: assumed that `{` is a terminal, and not an operator of EBNF
        refused
          1: a `|` between brackets is EBNF; write the choices as alternatives, or quote the brackets
        refused
          2: `aB` is several symbols, so this production is not context-free
        refused
          1: the second `->` could be a terminal or start a production; quote it, or start a new line
        refused
          1: an ellipsis leaves symbols out; write them all
        refused
          2: expected a production with one symbol before its arrow, and found `where a is a letter`
        refused
          1: the LaTeX command `\oplus` is not known; write its symbol
    "#]],
    );
}

#[test]
fn multics_controls_are_carried_or_listed() {
    let texts = [
        "<s> ::= a <t> !\n<t> ::= b | c\n",
        "<s> ::= a <t>\n<t> ::= b | c !\n",
        "-prelude let a = 1\nlet b = 2\n-eoi stop\n.sr skip_depth 2\n.sr max_recover 3\n-table t\n-parse\ndcl a bit;\n<s> ::= <own> | a | ... | c !\n",
    ];
    check(
        &texts,
        expect![[r#"
        refused
          2: this rule has no `!` at its end; if the file is plain BNF, say `--from bnf`
        refused
          1: this rule has no `!` at its end; if the file is plain BNF, say `--from bnf`
        %token own %synonym YYEOF "stop" %define recovery.skip-depth 2 s : own | "a" | "b" | "c" ;
          1: `-prelude` is left out: `.lr` scans only the input, so put this text in front of each input
          5: the setting `max_recover` is left out
          9: assumed that `...` stands for the characters in between
          9: `<own>` has no rule and is not built into the scanner; give its token a pattern
    "#]],
    );
    let folder = converted("-eoi '!\n-parse\n<s> ::= a !\n");
    assert!(accepts(&folder, "a !") && accepts(&folder, "a") && !accepts(&folder, "!"));
}

#[test]
fn multics_has_built_in_terminals() {
    let folder = converted(
        "<s> ::= n <integer> | x <fixed-point literal> | y <floating-point literal> | set <symbol> <string> <EOL> !\n",
    );
    for input in ["n 12", "x 1.5", "x .5f-2", "y 1.e3", "set n2 \"a \"\"b\"\"\"\n"] {
        assert!(accepts(&folder, input), "{input}");
    }
    for input in ["n 1.5", "y 1.5", "set 2 \"a\"\n", "set a \"a\"", "n\n1"] {
        assert!(!accepts(&folder, input), "{input}");
    }
}

#[test]
fn kossmanns_notation_has_one_level_or_two() {
    let texts = [
        "{sum: item; sum, plus symbol, item.\n item: nsymbol; it em, n symbol; othr; .}",
        "list: item; item, comma, list.",
        "a) Metarules\n1. SIZE: i; SIZE i.\n2. MARK: p; q.\nb) Rules\nI) word: SIZE p, SIZE q.\n\
         II) SIZE i MARK: i MARK, SIZE MARK.\nIII) i MARK: MARK symbol.",
        "KIND: p; q.\npair: KIND item, KIND item.\np item: x symbol.\nq item: y symbol, p item.",
        "N: i; N i.\ntop: go i.\ngo N: x symbol; go N i.",
        "N: i.\ntop: M symbol.",
    ];
    check(
        &texts,
        expect![[r#"
        %token othr sum : item | sum "+" item ; item : "n" | item "n" | othr | %empty ;
          1: assumed that `plus symbol` is written `+`
          2: `othr` has no rule and does not end in `symbol`; it became a token
        %token item %token comma list : item | item comma list ;
          1: no terminals are listed, so each notion that has no rule became a token
        word : SIZE_MARK("p") SIZE_MARK("q") ; SIZE_MARK(MARK) : i_MARK(MARK) | SIZE_i_MARK(MARK) ; i_MARK(MARK) : MARK ; SIZE_i_MARK(MARK) : i_MARK(MARK) SIZE_MARK(MARK) ;
          5: the uses of `SIZE` in one alternative must agree, which no context-free rule can say; the result accepts more
        pair : p_item p_item | q_item q_item ; p_item : "x" ; q_item : "y" p_item ;
        refused
          3: reducing the two levels to one does not end within the limit: it reaches `go i i i i i i i i i i i i i i i i i i i…`
        refused
          2: the metanotion `M` has no rule
    "#]],
    );
}

#[test]
fn the_depths_of_recovery_can_be_set() {
    let rules = "%recover \";\"\nall : s+ ;\ns : \"a\" \"b\" \"c\" \";\" | \"{\" s+ \"}\" \";\" ;\n";
    let errors = |setting: &str, method: &str, input: &str| {
        let folder = Folder::with(&[("g.lr", &format!("{setting}\n{rules}"))]);
        folder.run(&["parse", "g.lr", "--recovery", method, "--text", input]).out.matches("error").count()
    };
    for (setting, method, input) in [
        ("%define recovery.local-reads 1", "local", "a a b ; a b c ;"),
        ("%define recovery.skip-reads 3", "skip", "a a ; a a ; a b c ;"),
    ] {
        assert_ne!(errors(setting, method, input), errors("", method, input), "{setting}");
    }
    let resumes = |setting: &str| {
        let folder = Folder::with(&[("g.lr", &format!("{setting}\n{rules}"))]);
        folder.run(&["parse", "g.lr", "--recovery", "skip", "--text", "a b c ; { a b c ; a a ;"]).out
    };
    assert_ne!(resumes("%define recovery.skip-depth 1"), resumes(""));
    assert_eq!(resumes("%define recovery.skip-depth 2"), resumes(""));

    let folder = Folder::with(&[("g.lr", &format!("%define recovery.skip-reads 3\n{rules}"))]);
    assert!(folder.output(&["generate", "g.lr", "--to", "rust"]).contains("skip_reads: 3"));
    assert!(folder.output(&["convert", "g.lr", "--to", "bison"]).contains("/* %define recovery.skip-reads 3 */"));
    folder.write("g.lr", format!("%define recovery.skip-reads 0\n%define recovery.depth 1\n{rules}"));
    assert_eq!(fields(&folder.check("g.lr")["diagnostics"], "code"), ["invalid-declaration"; 2]);
}

#[test]
fn what_could_be_several_symbols_has_a_note() {
    let texts = [
        "S -> ABC\nA -> a\nB -> b",
        "S -> A ABC\nA -> a NUM\nB -> b",
        "s: a symbol b symbol.",
        "s: t b symbol. t: a symbol.",
    ];
    check(
        &texts,
        expect![[r#"
        %token ABC S : ABC ; A : "a" ; B : "b" ;
          1: assumed that `ABC` is one terminal; if not, put spaces in it
        %token ABC %token NUM S : A ABC ; A : "a" NUM ; B : "b" ;
          1: assumed that `ABC` is one terminal; if not, put spaces in it
        s : "asymbolb" ;
          1: assumed that `a symbol b symbol` is one terminal, written `asymbolb`; if not, put commas in it
        s : "tb" ; t : "a" ;
          1: assumed that `t b symbol` is one terminal, written `tb`; if not, put commas in it
    "#]],
    );
}

#[test]
fn the_built_in_terminals_of_multics_need_no_note() {
    check(
        &["<s> ::= <integer> | <symbol> !"],
        expect![[r#"
        s : integer | symbol ; %token integer /[0-9]+/ %token symbol /[A-Za-z0-9]+/
    "#]],
    );
}

//! BNF, whose brackets may be operators or terminals.

use expect_test::expect;

use crate::importing::{Imported, refusal};

#[test]
fn brackets_with_two_readings_need_the_users_word() {
    let text = "<walk> ::= GO [ FAST ] { TURN }\n";
    expect![[r#"
        lr-lsp: g:1: these brackets could be terminals, or mark an optional or repeated part; say which with `--from extended-bnf` (`{ }` repeats), `--from sql` (`{ }` groups) or `--from plain-bnf` (terminals)
    "#]].assert_eq(&refusal(text, &["--from", "bnf"]));
    let from = |style| Imported::among(&[("g", text)], &["--from", style]);
    from("plain-bnf").has(&["GO [ FAST ] { TURN }"], &["GO TURN"]);
    from("extended-bnf").has(&["GO", "GO FAST TURN TURN"], &["GO [ FAST ] { TURN }"]);
    from("sql").has(&["GO TURN"], &["GO"]);
    for text in
        ["<s> ::= { A | B } C", "<s> ::= {<t>}* | { <t> }\n<t> ::= x", "<s> ::= 'a' <s> + <s>", "<s> ::= ( a | b ) * c"]
    {
        assert!(refusal(text, &[]).contains("could"), "{text}");
    }
}

#[test]
fn the_text_may_show_what_its_brackets_are() {
    let extended = Imported::of(
        "<call> ::= <name> ( <name>* ) [ ON | OFF ] { ; <call> }\n<name> ::= ( f | g ) <mark>?\n<mark> ::= [ | ] | **",
    );
    extended.has(&["f ( )", "f ( g [ f ** ) ON ; g ( )"], &["f g", "f ( ) [ ON", "( f ( )"]);
    assert!(extended.notes.contains("g:1: this is read as extended BNF"), "{}", extended.notes);
    Imported::of("<value> ::= [ ] | [ <values> ] | x\n<values> ::= <value> | (<values>)*<value>")
        .has(&["[ ( x )* [ ] ]"], &[""]);
    Imported::of("<n> ::= <d> | <n> <d>\n<d> ::= 0 | 1 | ... | 9").has(&["507"], &["..."]);
}

#[test]
fn the_sql_standard_is_read_with_the_prose_between_its_rules() {
    let sql = Imported::of(
        "4.1 <stock statement>\n\nFormat\n<stock statement> ::=\n  STOCK <item name> [ { <comma> <item\n  name> }... ]\n  \
         [ <left bracket> <amount> <right bracket> ] { NOW | LATER }\n\n  | <vendor statement> <vertical bar>\n\nRules\nNone.\n\n\
         <vendor statement> ::= !! See the vendor's manual.\n<item name> ::= <identifier start>...\n\
         <identifier start> ::= !! See the Syntax Rules.\n<amount> ::= <digit>... !! Never zero.\n<digit> ::= 0 | 1 | 2\n\
         <comma> ::= ,\n<left bracket> ::= [\n<right bracket> ::= ]\n<vertical bar> ::=\n  |\n",
    );
    sql.has(
        &["STOCK tea, café [12] NOW", "vendor_statement |"],
        &["STOCK tea", "STOCK t ea NOW", "STOCK tea [1 2] NOW"],
    );
    expect![[r#"
        g:1: text between the rules becomes comments (4 lines)
        g:4: the text does not mark its tokens, so white space is passed over everywhere but inside `item_name`, `amount`; `--scannerless` passes over none
        g:14: `See the vendor's manual.` is prose; write a pattern or a rule for it
        g:15: keywords are never read as `item_name`, unless `%fallback item_name …` lists them: `LATER`, `NOW`, `STOCK`
        g:16: `See the Syntax Rules.` is prose, and is read as /[\p{L}\p{Nl}]/
        g:17: the condition `Never zero.` is left out
    "#]].assert_eq(&sql.notes);
}

//! Python's three notations.

use expect_test::expect;

use crate::importing::{Imported, refusal};

#[test]
fn a_peg_loses_its_actions_and_lists_its_lookaheads() {
    let peg = Imported::of(
        r#"@trailer '''
void end(void) { }
'''
# The whole.
top[node*]: a=[steps] ENDMARKER { wrap(a, "}") }
steps[list*] (memo):
    | a[list*]=';'.step+ NEWLINE { a }
    | invalid_steps
step:
    | "put" ~ NAME !'=' b=('(' c=step ')' { c })? &&':'
    | &NAME NAME '=' NUMBER
invalid_steps: step step { fail("it's missing") }
"#,
    );
    expect![[r#"
        %token NAME
        %token NEWLINE
        %token NUMBER

        // NOTE, line 7: a PEG takes the first alternative that fits; these rules take any, and may allow more
        // NOTE, line 5: this action and all others are left out
        // NOTE, line 8: the `invalid_` rules only word errors, so they and the alternatives that use them are left out
        %fallback NAME "put"
        // NOTE, line 1: the setting `@trailer` is left out
        // The whole.
        top : steps? ;
        // NOTE, line 6: a name with no rule is a token with no pattern: `NEWLINE`
        steps : step (";" step)* NEWLINE ;
        // NOTE, line 10: the cut `~` is left out
        // NOTE, line 10: the lookahead `!'='` is left out
        // NOTE, line 11: the lookahead `&NAME` is left out
        // NOTE, line 9: a name with no rule is a token with no pattern: `NAME`, `NUMBER`
        step : "put" NAME ("(" step ")")? ":" | NAME "=" NUMBER ;
    "#]]
    .assert_eq(&peg.text);
    peg.has(&["", "put NAME ( put = NUMBER ) : ; NAME = NUMBER NEWLINE"], &["put NAME : put NAME :"]);
    assert!(refusal("a: 'x'\nb: a\nc: a\nd: 'x' { ',' a } 'y'", &[]).contains("g:4: `{ }` is an action here"));
}

#[test]
fn the_older_grammar_file_starts_at_the_rule_that_ends_the_input() {
    Imported::of("one_line: step NEWLINE\nwhole: (step NEWLINE)* ENDMARKER\nstep: ('go' [NAME] |\n   'stop'+)\n")
        .has(&["", "go NEWLINE stop stop NEWLINE"], &["go"]);
}

#[test]
fn the_rules_of_a_language_reference() {
    Imported::of("call ::= name \"(\" [name (\",\" name)*] \")\"\nname ::= letter (letter | \"0\"...\"9\")*\nletter ::= \"a\"...\"z\"\n")
        .has(&["f1 (a, bc)", "f()"], &["f 1()", "f(a b)"]);
    Imported::of("block ::= {step} [‘end’]\nstep ::= ‘;’ | ‘do’ block").has(&["", "; do ; end end"], &["end ;"]);
}

//! ABNF, which has no tokens.

use expect_test::expect;

use crate::importing::{Imported, refusal};

#[test]
fn sets_that_overlap_are_cut_into_tokens_that_do_not() {
    let colour = Imported::of("colour = \"#\" 3HEXDIG / %s\"no\" [ DIGIT ] ; or none\n");
    expect![[r##"
        // Each character is a token, and no two tokens overlap.
        %no-skip
        colour : "#" HEXDIG HEXDIG HEXDIG | "n" "o" DIGIT? ;
        HEXDIG : DIGIT | char_A_F_etc ;
        %token DIGIT        /[0-9]/
        %token char_A_F_etc /[A-Fa-f]/
        // or none
    "##]]
    .assert_eq(&(colour.notes.clone() + &colour.text));
    colour.has(&["#0aF", "no7"], &["#0a", "# 0aF", "No", "noa"]);
}

#[test]
fn an_excerpt_of_an_rfc() {
    let fare = Imported::of(
        "   stop    = 1*9ALPHA\n\n   Ticket  = \"From:\" SP 1#Stop CRLF\n             *2( %d43 fare )\n\n\
         Author                 Standards Track                 [Page 7]\n\x0c\nRFC 9999          Tickets          May 2030\n\n   \
         fare    = 2*DIGIT 0<never>\n   FARE    =/ %b1111000.1111001 / <see the tariff>\n",
    );
    fare.has(
        &["from: a , abcdefghi\r\n+123+xy", "FROM: a\r\n"],
        &["From: abcdefghij\r\n", "From: a\r\n+1", "From: a\r\n+xy+xy+xy"],
    );
    expect![[r#"
        g:3: `Ticket` is taken as the start rule; for another, change `%start`
        g:11: `see the tariff` is prose; write a pattern or a rule for it
    "#]]
    .assert_eq(&fare.notes);
}

#[test]
fn prose_after_a_rule_is_not_taken_into_it() {
    assert!(refusal("a = 1*DIGIT\nwhere digits count\n", &[]).contains("g:2: expected a rule"));
}

#[test]
fn a_count_past_the_limit_is_listed() {
    assert!(Imported::of("a = 1*99999999999999999999999DIGIT").has(&["12"], &[""]).notes.contains("past the limit"));
}

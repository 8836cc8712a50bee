//! The parsers, on JSON.

use std::path::Path;
use std::process::Command;

use crate::{binary, median, print_head, print_row, quietly, run_time};

const ROUNDS: usize = 5;
const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/json.lr");
const RECORD: &str = r#"{"id": 12, "tags": ["a", "b", null], "at": {"x": 1.5, "on": true, "near": []}}"#;
/// The same record, with one letter for each token.
const LETTERS: &str = "{s:n,s:[s,s,0],s:{s:n,s:t,s:[]}}";

/// Both pass the first value on, read tokens that lie in memory, and print the best time of five.
const OURS: &str = r#"
mod parser;
use parser::{Production, Token, Visitor};
struct Counter(u64);
impl Visitor<Token, Production> for Counter {
    type Value = u32;
    fn shift(&mut self, _: Token, index: usize) -> u32 { index as u32 }
    fn reduce(&mut self, _: Production, mut children: std::vec::Drain<'_, u32>) -> u32 { self.0 += 1; children.next().unwrap_or(0) }
}
fn main() {
    let token = |letter: char| match letter { 's' => Token::String, 'n' => Token::Number, 't' => Token::True, '0' => Token::Null, _ => Token::from_text(&letter.to_string()).unwrap() };
    let tokens: Vec<Token> = std::fs::read_to_string("letters").unwrap().chars().map(token).collect();
    let time = |_| { let (start, mut counter) = (std::time::Instant::now(), Counter(0)); std::hint::black_box((parser::parse(&tokens, &mut counter).unwrap(), counter.0)); start.elapsed() };
    println!("{}", (0..5).map(time).min().unwrap().as_secs_f64());
}
"#;
const THEIRS: &str = r#"
%%
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
static short tokens[1 << 24], *next;
int yylex(void) { yylval = next - tokens; return *next++; }
void yyerror(const char *message) { exit(1); }
int main(void) {
    FILE *file = fopen("letters", "r"); double best = 1e9; int c; next = tokens;
    while ((c = getc(file)) != EOF) *next++ = c == 's' ? STRING : c == 'n' ? NUMBER : c == 't' ? TRUE : c == '0' ? NULL_2 : c;
    for (int round = 0; round < 5; round++) {
        clock_t start = clock(); next = tokens; yyparse();
        double time = (double) (clock() - start) / CLOCKS_PER_SEC; if (time < best) best = time;
    }
    printf("%f\n", best);
}
"#;

fn array_of(record: &str, count: usize) -> String {
    format!("[{}]", vec![record; count].join(","))
}

pub(crate) fn measure(scratch: &Path) {
    print_head("Measure", "Figure");
    growth(scratch);
    generated(scratch);
    let prose = format!("{{\n    \"text\": \"{}\"\n  }}", "Some words, \\\"quoted\\\" and naïve. ".repeat(6));
    let documents = [
        ("small records", array_of(RECORD, 100_000)),
        ("one small document", array_of(RECORD, 100)),
        ("long strings", array_of(&prose, 40_000)),
        ("numbers", array_of("[-12.5e3, 7]", 600_000)),
    ];
    crate::lalrpop::measure(scratch, &documents);
}

fn growth(scratch: &Path) {
    for (parser, small) in [("lr", 1_000_000), ("general", 100_000)] {
        let [one, ten] = [small, 10 * small].map(|bytes| {
            let input = scratch.join("input.json");
            std::fs::write(&input, array_of(RECORD, bytes / RECORD.len())).expect("a scratch file");
            let command = || quietly(binary(), &["parse", "--parser", parser, GRAMMAR], &input);
            assert!(command().status().is_ok_and(|status| status.success()));
            median((0..ROUNDS).map(|_| run_time(command())).collect())
        });
        let measure =
            format!("`parse --parser {parser}`: time for {} kB over time for {} kB", small / 100, small / 1000);
        print_row(&measure, format!("{:.1}", ten / one));
    }
}

fn generated(scratch: &Path) {
    let output = |command: &mut Command| crate::output(command.current_dir(scratch));
    let bison = output(Command::new(binary()).args(["convert", GRAMMAR, "--to", "bison"]));
    for (name, text) in [
        ("letters", array_of(LETTERS, 300_000)),
        ("main.rs", OURS.to_owned()),
        ("parser.rs", output(Command::new(binary()).args(["generate", GRAMMAR, "--to", "rust"]))),
        ("json.y", format!("%{{\nint yylex(void);\nvoid yyerror(const char *);\n%}}\n{bison}{THEIRS}")),
    ] {
        std::fs::write(scratch.join(name), text).expect("a scratch file");
    }
    output(
        Command::new("sh").args([
            "-c",
            "rustc --edition 2024 -O -o ours main.rs && bison -o json.c json.y && cc -O2 -o theirs json.c",
        ]),
    );
    let time = |program: &str| output(&mut Command::new(scratch.join(program))).trim().parse::<f64>().expect("a time");
    let ratio = median((0..ROUNDS).map(|_| time("theirs") / time("ours")).collect());
    print_row(
        "Generated parser: Bison's time (`cc -O2`) over ours (`rustc -O`), on the same tokens",
        format!("{ratio:.1}"),
    );
}

//! A generated parser beside Bison's, on the same tokens: one whose actions are code, and one with packed tables.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use crate::{binary, median, print_row};

const ROUNDS: usize = 5;
const RECORD: &str = "{ STRING : NUMBER , STRING : [ STRING , STRING , null ] , STRING : \
                      { STRING : NUMBER , STRING : true , STRING : [ ] } }";
const FORMS: usize = 600;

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
    let known: std::collections::HashMap<_, _> = Token::all().iter().map(|&it| (it.name().trim_matches(['"', '\'']), it)).collect();
    let tokens: Vec<Token> = std::fs::read_to_string("words").unwrap().split(' ').map(|word| known[word]).collect();
    let time = |_| { let (start, mut counter) = (std::time::Instant::now(), Counter(0)); std::hint::black_box((parser::parse(&tokens, &mut counter).unwrap(), counter.0)); start.elapsed() };
    println!("{}", (0..5).map(time).min().unwrap().as_secs_f64());
}
"#;
const THEIRS: &str = r#"
%%
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static short tokens[1 << 24], *next;
int yylex(void) { yylval = next - tokens; return *next++; }
void yyerror(const char *message) { exit(1); }
int main(void) {
    FILE *file = fopen("words", "r"); double best = 1e9; char word[99]; next = tokens; hcreate(4 * YYMAXUTOK);
    for (long code = 0; code <= YYMAXUTOK; code++) hsearch((ENTRY) {strtok(strdup(yytname[YYTRANSLATE(code)]), "'\""), (void *) code}, ENTER);
    while (fscanf(file, "%98s", word) == 1) *next++ = (long) hsearch((ENTRY) {word}, FIND)->data;
    for (int round = 0; round < 5; round++) {
        clock_t start = clock(); next = tokens; yyparse();
        double time = (double) (clock() - start) / CLOCKS_PER_SEC; if (time < best) best = time;
    }
    printf("%f\n", best);
}
"#;

pub(crate) fn measure(json: &Path, scratch: &Path) {
    let large = scratch.join("commands.y");
    // Ours calls a visitor in place of actions.
    let lines = harness::grammars::language(FORMS).replace(" { $$ = $2; }", "");
    let bare: String = lines.lines().map(|line| line.split(" {").next().unwrap_or(line).to_owned() + "\n").collect();
    std::fs::write(&large, bare).expect("a scratch file");
    for (name, grammar, words) in [
        ("JSON", json, format!("[ {} ]", vec![RECORD; 300_000].join(" , "))),
        ("2,725 rules, in packed tables", &large, commands(300_000)),
    ] {
        let measure = format!("Generated parser for {name}: Bison's time (`cc -O2`) over ours (`rustc -O`)");
        print_row(&measure, format!("{:.1}", ratio(grammar, words, scratch)));
    }
}

/// Random input for [`harness::grammars::language`].
fn commands(count: usize) -> String {
    let mut random = Rng::with_seed(1);
    let value = |random: &mut Rng| {
        let values = ["ID", "NUMBER", "KW3", "ID + NUMBER * ID", "ID ( ID , NUMBER )", "ID = NUMBER AND ID < KW9"];
        values[random.usize(..values.len())]
    };
    let command = |_| {
        let form = random.usize(..FORMS);
        let values: Vec<&str> = (0..random.usize(1..5)).map(|_| value(&mut random)).collect();
        let clause = if random.bool() { " , ID" } else { "" };
        format!("KW{} KW{} ID ( {} ){clause} ;", form / 8, form % 8, values.join(" , "))
    };
    (0..count).map(command).collect::<Vec<_>>().join(" ")
}

fn ratio(grammar: &Path, words: String, scratch: &Path) -> f64 {
    let output = |command: &mut Command| crate::output(command.current_dir(scratch));
    let ours = |arguments: [&str; 3]| output(Command::new(binary()).args(arguments).arg(grammar));
    let opening = "%{\nint yylex(void);\nvoid yyerror(const char *);\n%}\n%token-table\n";
    for (name, text) in [
        ("words", words),
        ("main.rs", OURS.to_owned()),
        ("parser.rs", ours(["generate", "--to", "rust"])),
        ("theirs.y", format!("{opening}{}{THEIRS}", ours(["convert", "--to", "bison"]))),
    ] {
        std::fs::write(scratch.join(name), text).expect("a scratch file");
    }
    let build = "rustc --edition 2024 -O -o ours main.rs && bison -o theirs.c theirs.y && cc -O2 -o theirs theirs.c";
    output(Command::new("sh").args(["-c", build]));
    let time = |program: &str| output(&mut Command::new(scratch.join(program))).trim().parse::<f64>().expect("a time");
    median((0..ROUNDS).map(|_| time("theirs") / time("ours")).collect())
}

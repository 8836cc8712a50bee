//! `calculator "2 * (3 + 4)"`

use std::process::ExitCode;
use std::vec::Drain;

use parser::{Production, Token, Visitor};

mod parser {
    include!(concat!(env!("OUT_DIR"), "/calculator.rs"));
}

/// Holds the number that each token stands for.
struct Evaluator(Vec<f64>);

impl Visitor<Token, Production> for Evaluator {
    type Value = f64;

    fn shift(&mut self, _: Token, index: usize) -> f64 {
        self.0[index]
    }

    fn reduce(&mut self, production: Production, children: Drain<'_, f64>) -> f64 {
        let value = children.as_slice();
        match production {
            Production::Expr1 => value[0] + value[2],
            Production::Expr2 => value[0] - value[2],
            Production::Expr3 => value[0] * value[2],
            Production::Expr4 => value[0] / value[2],
            Production::Expr5 => value[0].powf(value[2]),
            Production::Expr6 => -value[1],
            Production::Expr7 => value[1],
            Production::Expr8 => value[0],
        }
    }
}

fn evaluate(text: &str) -> Result<f64, String> {
    let (mut tokens, mut numbers, mut rest) = (Vec::new(), Vec::new(), text.trim());
    while let Some(first) = rest.chars().next() {
        let digits = rest.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(rest.len());
        let (word, after) = rest.split_at(digits.max(first.len_utf8()));
        let number = word.parse::<f64>().ok();
        tokens.push(number.map(|_| Token::Number).or(Token::from_text(word)).ok_or(format!("`{word}` is no token"))?);
        numbers.push(number.unwrap_or_default());
        rest = after.trim_start();
    }
    parser::parse(&tokens, &mut Evaluator(numbers)).map_err(|error| error.to_string())
}

fn main() -> ExitCode {
    let outcome = evaluate(&std::env::args().skip(1).collect::<Vec<_>>().join(" "));
    outcome
        .map(|value| println!("{value}"))
        .map_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn precedence_and_errors() {
    assert_eq!(
        ["1 + 2 * 3", "8 - 2 - 1", "-2 ^ 2", "2 ^ 3 ^ 2", "(1 + 2) / 4"].map(evaluate),
        [7.0, 5.0, -4.0, 512.0, 0.75].map(Ok)
    );
    assert_eq!(evaluate("1 + * 2").unwrap_err(), r#"syntax error at token 3; expected NUMBER, "-", "(""#);
}

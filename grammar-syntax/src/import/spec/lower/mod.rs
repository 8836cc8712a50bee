//! Makes the tokens and rules of `.lr` out of a `Spec`, in passes that each take one kind of `Expr` away.

mod alphabet;
mod automaton;
mod counts;
mod difference;
mod facts;
mod lazy;
mod levels;
mod lexer;
mod lexicon;
mod openers;
mod overlap;
mod partition;
mod pattern;
mod precedence;
mod recursion;
mod start;
mod terms;
mod tokens;

use std::collections::BTreeMap;

use super::rules::{Level, Spec};
use crate::import::{Entry, Refusal, write};

/// `declared` are names that the grammar around these rules has.
pub(super) fn entries(mut spec: Spec, declared: &[&str]) -> Result<Vec<Entry>, Refusal> {
    if spec.rules.is_empty() {
        return Ok(Vec::new());
    }
    make_names_valid(&mut spec);
    let start = start::choose(&mut spec)?;
    match spec.level {
        Level::Words => {}
        Level::Lexer => {
            let aliases = lexer::declare(&mut spec)?;
            precedence::declare(&mut spec, &aliases);
        }
        _ => {
            levels::decide(&mut spec, start);
            tokens::declare(&mut spec, start)?;
        }
    }
    counts::expand(&mut spec);
    Ok(terms::entries(spec, start, declared))
}

/// Patterns refer to tokens by name, so names are settled before any is written.
fn make_names_valid(spec: &mut Spec) {
    let (mut namer, mut names) = (write::namer(), BTreeMap::new());
    spec.rename(|name| {
        names.entry(name.to_owned()).or_insert_with(|| namer.claim(&write::valid_name(name), "_")).clone()
    });
    spec.namer = namer;
}

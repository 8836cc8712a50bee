//! Makes up inputs, as text.

use fastrand::Rng;
use grammar_core::run::Generator;
use grammar_core::{Budget, Nonterminal, Stop, Token};

use super::real_text::Writer;
use crate::Analysis;
use crate::model::Model;

/// A sentence is held on its own, and again in the output.
const TEXT_COPIES: usize = 2;

#[derive(Clone, Copy)]
pub enum Wanted {
    Random { count: usize, size: usize },
    Cover,
}

/// As `parse` reads it, if every token has a text.
pub fn text_of(model: &Model, tokens: &[Token], budget: &Budget) -> Option<String> {
    Writer::new(model).write(tokens, None, budget).ok()?
}

/// Inputs that the rules allow, as text. Those that need `error`, or a token with no text, are left out.
pub fn sentences(
    analysis: &Analysis,
    start: Option<Nonterminal>,
    wanted: Wanted,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<String>, Stop> {
    let (generator, mut writer, mut random) =
        (Generator::new(analysis.derived()), Writer::new(analysis.model()), Rng::with_seed(seed));
    let Some(start) = start.or(analysis.grammar().start_symbols().next()) else { return Ok(Vec::new()) };
    let sentences = match wanted {
        Wanted::Cover => generator.covering(start, budget)?,
        Wanted::Random { count, size } => {
            let each = (0..count).map(|_| generator.random(&[start.into()], &mut random, size, budget));
            each.filter_map(Result::transpose).collect::<Result<_, _>>()?
        }
    };
    let mut texts = Vec::new();
    for tokens in sentences {
        let Some(text) = writer.write(&tokens, Some(&mut random), budget)? else { continue };
        budget.reserve(TEXT_COPIES * text.len())?;
        texts.push(text);
    }
    Ok(texts)
}

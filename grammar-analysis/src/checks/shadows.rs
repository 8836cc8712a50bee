//! Tokens that the grammar's own scanner can never give to the parser.
//!
//! Most tokens win on the first text that is made up for them. For the others, the scanner's whole automaton is
//! built: a token that is the winner of none of its states is shadowed on every input.

use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_core::{Budget, Stop};

use crate::input::{Scanner, Winner};
use crate::model::Model;
use crate::problem::{Finding, Problem};

const ATTEMPTS: u32 = 12;
/// An edit waits for this check, so it says nothing rather than take long.
const MAX_STEPS: u64 = 40_000_000;

pub(super) fn report(model: &Model, budget: &Budget, out: &mut Vec<Finding>) {
    let (lexicon, names) = (&model.lexicon, model.names());
    if (lexicon.patterns.is_empty() && lexicon.is_plain()) || !model.is_whole() {
        return;
    }
    for name in lexicon.skipped.iter().filter_map(|&token| names.of_token(token)) {
        out.extend(names[name].first_use.map(|span| Problem::SkippedInRule.at(span)));
    }
    let unentered = lexicon.modes.names.iter().zip(lexicon.modes.reachable()).filter(|&(_, is_reached)| !is_reached);
    out.extend(unentered.filter_map(|(&mode, _)| Some(Problem::UnenteredMode.at(names[mode].home?))));
    out.extend(budget.within(MAX_STEPS, |budget| shadowed(model, budget)).ok().flatten().into_iter().flatten());
}

/// A token that lost on all the texts that were tried, with the first of them and what won there.
struct Suspect {
    loser: Winner,
    example: String,
    winner: Option<Winner>,
}

fn shadowed(model: &Model, budget: &Budget) -> Result<Vec<Finding>, Stop> {
    let mut scanner = Scanner::new(model);
    let mut suspects = suspects(model, &mut scanner, budget)?;
    for mode in 0..model.lexicon.modes.count() {
        if !suspects.iter().any(|it| model.lexicon.modes.reads(mode, it.loser.token)) {
            continue;
        }
        let Some((machine, winners)) = scanner.machine(mode, budget)? else { return Ok(Vec::new()) };
        let winners: BTreeSet<Winner> = machine.rows.iter().filter_map(|row| Some(winners[row.winner?])).collect();
        suspects.retain(|it| !winners.contains(&it.loser));
    }
    let name = |it: Winner| model.names().of_token(it.token?);
    let place = |it: Winner| match it.pattern {
        Some(index) => Some(model.lexicon.patterns[index].span),
        None => model.names()[name(it)?].home,
    };
    let finding = |Suspect { loser, example, winner }| {
        let winner = winner.and_then(|it| Some((name(it), place(it)?)));
        Some(Problem::Shadowed { token: name(loser), example, winner }.at(place(loser)?))
    };
    Ok(suspects.into_iter().filter_map(finding).collect())
}

fn suspects(model: &Model, scanner: &mut Scanner<'_>, budget: &Budget) -> Result<Vec<Suspect>, Stop> {
    let (lexicon, is_in_rules) = (&model.lexicon, model.names().used_in_rules());
    let (mut random, mut suspects, mut cleared) = (Rng::with_seed(0), Vec::<Suspect>::new(), BTreeSet::new());
    let mut try_text = |scanner: &mut Scanner<'_>, loser: Winner, example: String| -> Result<bool, Stop> {
        for mode in (0..lexicon.modes.count()).filter(|&mode| lexicon.modes.reads(mode, loser.token)) {
            budget.spend(example.len())?;
            let winner = scanner.best(mode, &example, 0, budget)?.map(|(winner, _)| winner);
            if winner == Some(loser) {
                cleared.insert(loser);
                return Ok(true);
            } else if suspects.last().is_none_or(|last| last.loser != loser) {
                suspects.push(Suspect { loser, example: example.clone(), winner });
            }
        }
        Ok(false)
    };
    for (text, token) in scanner.literals.all.clone() {
        try_text(scanner, Winner { token: Some(token), pattern: None }, text)?;
    }
    for (index, written) in lexicon.patterns.iter().enumerate() {
        // A token that only other patterns use is not meant to match.
        let is_meant =
            |token| lexicon.skipped.contains(&token) || model.names().of_token(token).is_some_and(|it| is_in_rules[it]);
        let loser = Winner { token: written.token, pattern: Some(index) };
        for attempt in (0..ATTEMPTS).filter(|_| written.token.is_none_or(is_meant)) {
            if try_text(scanner, loser, written.pattern.invent(&mut random, attempt.div_ceil(3)))? {
                break;
            }
        }
    }
    suspects.retain(|it| cleared.insert(it.loser));
    Ok(suspects)
}

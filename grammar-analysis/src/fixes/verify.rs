//! The checks that a fix must pass. Zero conflicts is not enough: the parser must keep its input.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::lr::{ConflictKind, Move, Stacks, State, Table};
use grammar_core::run::Parser;
use grammar_core::search::inputs::Inputs;
use grammar_core::search::{Automaton, Cause, Verdict, lost};
use grammar_core::{Budget, Production, Stop, Token};

use super::Fixer;
use crate::input::check_sample;
use crate::{Analysis, TextEdit};

/// For trying every sentence, the shortest first.
const ENUMERATION_STEPS: u64 = 1_500_000;
/// How many random sentences are made of each form that passes through a changed choice.
const ROUNDS: usize = 12;
const MAX_CHOICES_TRIED: usize = 24;

/// A conflict in words, which mean the same before and after an edit: kind, rule, token and alternative.
type Signature = (bool, String, String, String);

/// What an edit that has passed the checks does.
pub(super) struct Effect {
    left: BTreeSet<Signature>,
    /// The edits that keep `%expect` true.
    pub(super) expectations: Vec<TextEdit>,
}

impl Effect {
    pub(super) fn removes(&self, analysis: &Analysis, cause: &Cause) -> bool {
        cause
            .tokens
            .iter()
            .all(|&token| !self.left.contains(&signature(analysis, cause.is_shift_reduce, cause.reduction, token)))
    }
}

/// The same for all spellings of a token, and all places of an action.
fn word(analysis: &Analysis, symbol: grammar_core::Symbol) -> String {
    let model = analysis.model();
    match model
        .name_of(symbol)
        .filter(|_| symbol.token().is_some())
        .map(|name| model.names()[name].declared_spelling(model.sources()))
    {
        Some(spelling) if analysis.sources().file(crate::FileId::ROOT).notation().conventions.quotes_are_alike => {
            spelling.replace('\'', "\"")
        }
        Some(spelling) => spelling.to_owned(),
        None => model.spell_string(&[symbol]),
    }
}

fn signature(analysis: &Analysis, is_shift_reduce: bool, production: Production, token: Token) -> Signature {
    let body: Vec<String> =
        analysis.grammar().rhs(production).iter().take(64).map(|&symbol| word(analysis, symbol)).collect();
    (
        is_shift_reduce,
        word(analysis, analysis.grammar().lhs(production).into()),
        word(analysis, token.into()),
        body.join(" "),
    )
}

fn signatures(analysis: &Analysis, table: &Table, budget: &Budget) -> Result<BTreeSet<Signature>, Stop> {
    budget.spend(300 * table.conflicts.iter().map(|it| it.tokens.len()).sum::<usize>())?;
    let each = table.conflicts.iter().flat_map(|it| it.tokens.iter().map(move |&token| (it, token)));
    Ok(each
        .map(|(it, token)| signature(analysis, it.kind == ConflictKind::ShiftReduce, it.production, token))
        .collect())
}

impl Fixer<'_> {
    /// `None` where the edits fail a check.
    pub(super) fn effect(&self, edits: &[TextEdit], budget: &Budget) -> Result<Option<Effect>, Stop> {
        let old = self.analysis;
        budget.spend(100 * old.grammar().item_count())?;
        let Some(new) = old.after(edits).filter(|new| new.model().is_whole()) else { return Ok(None) };
        let (Some(_), Some(automaton)) = (new.derived().table(budget)?, Automaton::of(new.derived(), budget)?) else {
            return Ok(None);
        };
        let (before, left) =
            (signatures(old, self.automaton.table, budget)?, signatures(&new, automaton.table, budget)?);
        // Inlining rewrites the alternatives of other conflicts, so those are compared by rule.
        let by_rule: BTreeSet<_> = before.iter().map(|(kind, rule, token, _)| (kind, rule, token)).collect();
        if left.len() >= before.len()
            || left.iter().any(|(kind, rule, token, _)| !by_rule.contains(&(kind, rule, token)))
        {
            return Ok(None);
        }

        let is_gone = |cause: &Cause, token: Token| {
            !left.contains(&signature(old, cause.is_shift_reduce, cause.reduction, token))
        };
        let causes = self.explanations.causes.iter();
        let gone: Vec<(&Cause, (State, Token))> = causes
            .flat_map(|cause| cause.places.iter().filter(move |at| is_gone(cause, at.1)).map(move |&at| (cause, at)))
            .collect();
        let decided = |analysis: &Analysis, table: &Table| -> BTreeSet<Signature> {
            table.all_decisions().iter().map(|it| signature(analysis, true, it.production, it.token)).collect()
        };
        budget.spend(600 * automaton.table.all_decisions().len())?;
        let newly_decided = &decided(&new, automaton.table) - &decided(old, self.automaton.table);
        let is_hushed = |&(cause, at): &(&Cause, (State, Token))| {
            cause.verdict != Verdict::Ambiguous
                && [cause.reduction, cause.rival]
                    .iter()
                    .any(|&it| newly_decided.contains(&signature(old, true, it, at.1)))
        };
        if gone.iter().any(is_hushed) || !self.keeps_input(&new, automaton, &gone, budget)? {
            return Ok(None);
        }
        if !newly_decided.is_empty() {
            let (mut found, is_new) =
                (Vec::new(), |production, token| newly_decided.contains(&signature(&new, true, production, token)));
            lost::search(automaton, &Inputs::new(automaton, budget)?, is_new, ROUNDS, &mut found, budget)?;
            if !found.is_empty() {
                return Ok(None);
            }
        }
        Ok(Some(Effect {
            left,
            expectations: super::expectations::updated(
                (old.model(), self.automaton.table),
                (new.model(), automaton.table),
            ),
        }))
    }

    /// A table that never has to choose accepts all that the rules allow. Any other is tested.
    fn keeps_input(
        &self,
        new: &Analysis,
        automaton: Automaton<'_>,
        changed: &[(&Cause, (State, Token))],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let old = self.analysis;
        let passes = |analysis: &Analysis, sample| check_sample(analysis, sample, budget).map(|outcome| outcome.passes);
        for (before, after) in old.model().samples().iter().zip(new.model().samples()) {
            if passes(old, before)? && !passes(new, after)? {
                return Ok(false);
            }
        }
        if automaton.table.is_exact() {
            return Ok(true);
        }
        let tokens = |analysis: &Analysis| {
            Token::below(analysis.grammar().token_count()).map(|it| (word(analysis, it.into()), it)).collect::<Vec<_>>()
        };
        let numbers: BTreeMap<String, Token> = tokens(new).into_iter().collect();
        let renumbered: Vec<Token> =
            tokens(old).iter().map(|(word, _)| numbers.get(word).copied().unwrap_or(Token::UNDEFINED)).collect();
        let (before, after) = (
            Parser::new(old.grammar(), self.automaton.table, &old.model().lexicon.fallbacks),
            Parser::new(new.grammar(), automaton.table, &new.model().lexicon.fallbacks),
        );
        let is_lost = |tokens: &[Token]| {
            !after.accepts(&tokens.iter().map(|&token| renumbered[token]).collect::<Vec<_>>()) && before.accepts(tokens)
        };

        for &(cause, at) in changed.iter().step_by(changed.len().div_ceil(MAX_CHOICES_TRIED).max(1)) {
            let rival = if cause.is_shift_reduce { Move::Shift } else { Move::Reduce(cause.rival) };
            if self
                .inputs
                .find(&self.inputs.forms(at, cause.reduction, rival, budget)?, ROUNDS, budget, |tokens| {
                    Ok(is_lost(tokens))
                })?
                .is_some()
            {
                return Ok(false);
            }
        }
        Ok(budget.within(ENUMERATION_STEPS, |budget| any_sentence(&before, is_lost, budget))? != Some(true))
    }
}

/// Goes through the sentences by length, until one is `wanted` or the budget ends.
fn any_sentence(parser: &Parser<'_>, is_wanted: impl Fn(&[Token]) -> bool, budget: &Budget) -> Result<bool, Stop> {
    let mut stacks = Stacks::new(parser.grammar, &parser.table.machine, budget);
    let mut pending = std::collections::VecDeque::from([(
        Vec::new(),
        stacks.only(&parser.stack_after(&[])).into_iter().collect::<Vec<_>>(),
    )]);
    while let Some((prefix, tops)) = pending.pop_front() {
        let reduced = stacks.reduce_all(&tops, |_, _| true)?;
        for token in stacks.shiftable(&reduced)? {
            budget.spend(20 * prefix.len())?;
            match token {
                Token::END if is_wanted(&prefix) => return Ok(true),
                Token::END | Token::ERROR => {}
                _ => pending.push_back(([&prefix[..], &[token]].concat(), stacks.shift(&reduced, token)?)),
            }
        }
    }
    Ok(false)
}

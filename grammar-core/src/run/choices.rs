//! What the parser's choices cost on one input: where it lost a valid one, and whether it chose by default.

use std::ops::Range;

use super::parser::{Parser, Step};
use crate::lr::{Move, Overruled, StackNode, Stacks, State};
use crate::{Budget, Production, Stop, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// The default for a conflict.
    Default,
    Precedence,
    /// A preferred reduction was made in the place of another.
    Preference,
    Nonassoc,
    /// A keyword that can be read as itself is never read as its fallback.
    Keyword,
}

/// The move after which no parse was left.
#[derive(Clone, Copy, Debug)]
pub struct Misstep {
    pub state: State,
    pub index: usize,
    pub token: Token,
    /// The reduction that was made, or that should have been.
    pub production: Option<Production>,
    pub has_reduced: bool,
    pub blame: Blame,
}

impl Parser<'_> {
    /// Whether `tokens` can complete `stack`, beginning with `first` if that is given.
    /// With `obeys_precedence`, only the moves that precedence has left count.
    fn can_finish(
        &self,
        stack: &[State],
        first: Option<Move>,
        tokens: &[Token],
        obeys_precedence: bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (table, mut stacks) = (self.table, Stacks::new(self.grammar, &self.table.machine, budget));
        let mut tops: Vec<StackNode> = stacks.only(stack).into_iter().collect();
        // A few more rounds, for rules that read the end of the input.
        for (position, &token) in tokens.iter().chain(&[Token::END; 4]).enumerate() {
            let mut shifted = Vec::new();
            for token in self.fallbacks.readings(token) {
                let is_left = |state: State, wanted: Move| !obeys_precedence || table.allows(state, token, wanted);
                let reduces = |state: State, production: Production| is_left(state, Move::Reduce(production));
                let mut reduced = match if position == 0 { first } else { None } {
                    Some(Move::Shift) => tops.clone(),
                    Some(Move::Reduce(production)) => stacks.reduce_first(tops[0], production, reduces)?,
                    None => stacks.reduce_all(&tops, reduces)?,
                };
                reduced.retain(|&top| is_left(stacks.state(top), Move::Shift));
                shifted.extend(stacks.shift(&reduced, token)?);
            }
            if shifted.is_empty() || shifted.iter().any(|&top| table.machine.accepts(self.grammar, stacks.state(top))) {
                return Ok(!shifted.is_empty());
            }
            tops = shifted;
        }
        Ok(false)
    }

    /// As a GLR parser would, which makes every move that precedence has left.
    pub(crate) fn accepts_by_any_moves(&self, tokens: &[Token], budget: &Budget) -> Result<bool, Stop> {
        self.can_finish(&self.stack_after(&[]), None, tokens, true, budget)
    }

    /// For input that the rules allow and the parser rejects. `None` for any other.
    pub fn misstep(&self, tokens: &[Token], budget: &Budget) -> Result<Option<Misstep>, Stop> {
        if !self.rejects(tokens) {
            return Ok(None);
        }
        let (steps, Some(stuck)) = self.steps(tokens) else { return Ok(None) };
        let place = |count: usize| {
            steps
                .get(count)
                .map_or((stuck, tokens.get(stuck).copied().unwrap_or(Token::END)), |step| (step.index, step.token))
        };
        let is_open = |count: usize, first: Option<Move>| {
            self.can_finish(&self.stack_after(&steps[..count]), first, &tokens[place(count).0..], false, budget)
        };
        if !is_open(0, None)? {
            return Ok(None);
        }
        // No later move brings a lost parse back, so the last point with one is found by halving.
        let (mut open, mut lost) = (0, steps.len() + 1);
        while open + 1 < lost {
            let middle = open.midpoint(lost);
            *(if is_open(middle, None)? { &mut open } else { &mut lost }) = middle;
        }
        let (state, (index, token)) = (*self.stack_after(&steps[..open]).last().unwrap_or(&State::START), place(open));
        let taken = steps.get(open).map(|step| step.taken);
        let rivals = self.table.machine.reductions(state).iter().map(|&it| Move::Reduce(it)).chain([Move::Shift]);
        let mut wanted = None;
        for rival in rivals.filter(|&rival| Some(rival) != taken) {
            if wanted.is_none() && is_open(open, Some(rival))? {
                wanted = Some(rival);
            }
        }
        let blame = match wanted {
            _ if self.table.forbids(state, token) => Blame::Nonassoc,
            Some(wanted) if self.table.allows(state, token, wanted) => Blame::Default,
            Some(Move::Reduce(production))
                if self.table.overruled_in(state).contains(&Overruled { state, token, production }) =>
            {
                // A shift that wins by default would have won without the preference too.
                let shifts_anyway = taken == Some(Move::Shift) && self.table.decision_tree(state, token).is_none();
                if shifts_anyway { Blame::Default } else { Blame::Preference }
            }
            Some(_) if self.table.is_decided_by_precedence(state, token) => Blame::Precedence,
            _ if self.fallbacks.of(token).is_some() => Blame::Keyword,
            _ => Blame::Default,
        };
        let reduced = |chosen: Option<Move>| chosen.and_then(Move::reduction);
        let forbidden =
            if blame == Blame::Nonassoc { self.table.machine.reductions(state).first().copied() } else { None };
        Ok(Some(Misstep {
            state,
            index,
            token,
            production: reduced(taken).or(reduced(wanted)).or(forbidden),
            has_reduced: reduced(taken).is_some(),
            blame,
        }))
    }

    /// Each state that the parser is in on this input, with the token in front of it.
    pub(crate) fn places(&self, tokens: &[Token]) -> Vec<(State, Token)> {
        let ((steps, stuck), mut stack) = (self.steps(tokens), self.stack_after(&[]));
        let mut places = Vec::new();
        for step in steps {
            places.push((stack[stack.len() - 1], step.token));
            self.take(&mut stack, step.taken, step.token);
        }
        places.extend(stuck.map(|index| (stack[stack.len() - 1], tokens.get(index).copied().unwrap_or(Token::END))));
        places
    }

    /// The tokens that each node of the input's tree covers.
    pub(crate) fn phrases(&self, tokens: &[Token]) -> Vec<Range<usize>> {
        let (mut starts, mut phrases) = (Vec::new(), Vec::new());
        for Step { taken, index, .. } in self.steps(tokens).0 {
            let length = taken.reduction().map_or(0, |production| self.grammar.rhs(production).len());
            let start = starts.drain(starts.len() - length..).next().unwrap_or(index);
            starts.push(start);
            if start < index {
                phrases.push(start..index);
            }
        }
        phrases
    }

    pub(crate) fn is_stopped_by_nonassoc(&self, tokens: &[Token]) -> bool {
        let (steps, stuck) = self.steps(tokens);
        let next = stuck.map(|index| tokens.get(index).copied().unwrap_or(Token::END));
        self.stack_after(&steps).last().zip(next).is_some_and(|(&state, token)| self.table.forbids(state, token))
    }

    /// The first step of an accepted input at which another move, that precedence allows, gives a parse too.
    pub fn arbitrary_step(&self, tokens: &[Token], budget: &Budget) -> Result<Option<(Step, Production)>, Stop> {
        let mut stack = self.stack_after(&[]);
        for step in self.steps(tokens).0 {
            for rival in
                self.table.moves(stack[stack.len() - 1], step.token).into_iter().filter(|&rival| rival != step.taken)
            {
                if let ((Move::Reduce(production), _) | (_, Move::Reduce(production)), true) =
                    ((rival, step.taken), self.can_finish(&stack, Some(rival), &tokens[step.index..], true, budget)?)
                {
                    return Ok(Some((step, production)));
                }
            }
            self.take(&mut stack, step.taken, step.token);
        }
        Ok(None)
    }
}

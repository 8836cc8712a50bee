//! Which changed declaration makes the new parser choose differently in one place.
//!
//! Precedence is relative, so a decision that has changed has two suspects: the token in front, and the token that
//! ranks the production. The one whose place on the ladder has changed more is taken to have been edited.

use std::collections::BTreeMap;

use super::delta::{Delta, Side, Trigger};
use crate::lr::{State, outcome};
use crate::{Production, Token};

/// Tokens that shared a level before, and still do.
type Levels = (u32, u32);

/// How far a token's declaration has changed. Greater is more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Movement {
    has_other_associativity: bool,
    rungs: usize,
    /// Once for leaving others behind on its old level, and once for joining others on its new one.
    partings: usize,
}

pub(super) struct Declarations<'a> {
    delta: Delta<'a>,
    /// For each token of the new version, with the first token that has moved in the same way.
    movements: Vec<(Movement, Token)>,
}

impl<'a> Declarations<'a> {
    pub(super) fn of(delta: Delta<'a>) -> Declarations<'a> {
        let (old, new) = (delta.old.grammar(), delta.new.grammar());
        let ranks = |token: Token| {
            (delta.across(Side::New).token(token).and_then(|it| old.precedence(it)), new.precedence(token))
        };
        let levels_of = |token: Token| {
            let (before, after) = ranks(token);
            (before.map_or(0, |it| it.level), after.map_or(0, |it| it.level))
        };
        let mut firsts: BTreeMap<Levels, Token> = BTreeMap::new();
        Token::below(new.token_count()).for_each(|token| _ = firsts.entry(levels_of(token)).or_insert(token));
        let by_old: Vec<Levels> = firsts.keys().copied().filter(|&(before, after)| before > 0 && after > 0).collect();
        let mut by_new: Vec<Levels> = by_old.iter().map(|&(before, after)| (after, before)).collect();
        by_new.sort_unstable();
        let movement = |token: Token| {
            let ((before, after), (was, is)) = (levels_of(token), ranks(token));
            let has_other_associativity = was.map(|it| it.associativity) != is.map(|it| it.associativity);
            let (rungs, partings) =
                match (by_old.binary_search(&(before, after)), by_new.binary_search(&(after, before))) {
                    (Ok(from), Ok(to)) => (from.abs_diff(to), shares_level(&by_old, from) + shares_level(&by_new, to)),
                    _ => (0, 0),
                };
            (Movement { has_other_associativity, rungs, partings }, firsts[&(before, after)])
        };
        Declarations { delta, movements: Token::below(new.token_count()).map(movement).collect() }
    }

    /// For a place of the new parser. `None` if the old declarations would decide there as the new ones do.
    pub(super) fn trigger_at(&self, state: State, token: Token) -> Option<Trigger> {
        let (new, to_old) = (self.delta.new, self.delta.across(Side::New));
        let contenders = new.contenders(state, token);
        let pairs: Vec<(Production, Production)> =
            contenders.into_iter().filter_map(|it| Some((to_old.production(it)?, it))).collect();
        let can_shift = new.readers(state, token).next().is_some();
        let ranking =
            pairs.iter().take(if can_shift { usize::MAX } else { 0 }).find_map(|&pair| self.ranking(pair, token));
        ranking.or_else(|| self.order(&pairs))
    }

    fn ranking(&self, (was, is): (Production, Production), token: Token) -> Option<Trigger> {
        let (old, new, to_old) = (self.delta.old.grammar(), self.delta.new.grammar(), self.delta.across(Side::New));
        if outcome(old, was, to_old.token(token)?) == outcome(new, is, token) {
            return None;
        }
        let Some(rank) =
            new.ranked_as(is).filter(|&it| to_old.token(it).is_some_and(|it| old.ranked_as(was) == Some(it)))
        else {
            return Some(Trigger::Annotation(is));
        };
        let [of_token, of_rank] = [token, rank].map(|it| self.movements[it]);
        Some(Trigger::Precedence(if of_rank.0 > of_token.0 { of_rank.1 } else { of_token.1 }))
    }

    /// `pairs` are reductions that meet, each as it was and as it is, in the new order.
    fn order(&self, pairs: &[(Production, Production)]) -> Option<Trigger> {
        let (old, new) = (self.delta.old.grammar(), self.delta.new.grammar());
        let &[(was_first, first), _, ..] = pairs else { return None };
        match pairs.iter().find(|&&(was, is)| old.bias(was) != new.bias(is)) {
            Some(&(_, is)) => Some(Trigger::Annotation(is)),
            None => pairs.iter().any(|&(was, _)| was < was_first).then_some(Trigger::Order(first)),
        }
    }
}

/// 1 if a neighbour in the sorted `all` has the same first level, and else 0.
fn shares_level(all: &[Levels], place: usize) -> usize {
    let is_alike = |other: usize| all.get(other).is_some_and(|it| it.0 == all[place].0);
    usize::from(is_alike(place + 1) || place.checked_sub(1).is_some_and(is_alike))
}

//! Reshapes lists.
//!
//! A rule that has itself only as the first symbol of some alternatives is a list that grows on the right: `L : b | L r`
//! means `b r*` (Arden's rule). Mirrored, `L : b | r L` means `r* b`. Each transformation here writes that
//! expression, perhaps with its neighbours, as other productions.

use std::rc::Rc;

use super::change::{NewProduction, RuleRole};
use super::customs::{Custom, Height};
use super::draft::{Draft, Site};
use super::proposal::Tactic;
use crate::{Nonterminal, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

impl Side {
    fn other(self) -> Side {
        if self == Side::Left { Side::Right } else { Side::Left }
    }

    /// `own` on this side of `rest`.
    fn join(self, own: &[Symbol], rest: &[Symbol]) -> Vec<Symbol> {
        if self == Side::Left { [own, rest].concat() } else { [rest, own].concat() }
    }

    /// `symbols` without `own` on this side.
    fn strip<'s>(self, own: &[Symbol], symbols: &'s [Symbol]) -> Option<&'s [Symbol]> {
        if self == Side::Left { symbols.strip_prefix(own) } else { symbols.strip_suffix(own) }
    }
}

struct List<'d> {
    /// Where the rule recurses.
    side: Side,
    bases: Vec<&'d NewProduction>,
    /// Each recursive alternative, with the part that it repeats.
    repeats: Vec<(&'d NewProduction, &'d [Symbol])>,
}

impl<'d> List<'d> {
    /// `None` for any other rule, and for one of operators, whose grouping is its meaning.
    fn of(draft: &'d Draft<'_>, rule: Nonterminal) -> Option<List<'d>> {
        let own = [Symbol::from(rule)];
        let (recursive, bases): (Vec<&NewProduction>, Vec<_>) =
            draft.of(rule).map(|it| &**it).partition(|it| it.rhs.contains(&own[0]));
        let side = if recursive.first()?.rhs[0] == own[0] { Side::Left } else { Side::Right };
        let is_operator = |symbol: &Symbol| {
            symbol.token().is_some_and(|token| match draft.customs.of(token) {
                Some(custom) => matches!(custom, Custom::Operator(height, _) if height != Height::Selection && height != Height::Postfix),
                None => draft.base.grammar().precedence(token).is_some(),
            })
        };
        let mut repeats = Vec::new();
        for alternative in recursive {
            let part = side.strip(&own, &alternative.rhs).filter(|part| !part.is_empty() && !part.contains(&own[0]))?;
            if is_operator(if side == Side::Left { &part[0] } else { &part[part.len() - 1] }) {
                return None;
            }
            repeats.push((alternative, part));
        }
        (!bases.is_empty()).then_some(List { side, bases, repeats })
    }

    /// The same list, recursing on the other side, where that needs no second rule: `x*`, and `x (s x)*`.
    fn turned_parts(&self) -> Option<Vec<Vec<Symbol>>> {
        let parts = self.repeats.iter().map(|&(_, part)| part);
        match (&self.bases[..], &self.repeats[..]) {
            ([base], _) if base.rhs.is_empty() => Some(parts.map(<[Symbol]>::to_vec).collect()),
            ([base], _) => {
                parts.map(|part| Some(self.side.join(&base.rhs, self.side.other().strip(&base.rhs, part)?))).collect()
            }
            (bases, _) => {
                bases.iter().map(|it| &it.rhs[..]).eq(parts.clone()).then(|| parts.map(<[Symbol]>::to_vec).collect())
            }
        }
    }
}

/// Turns left recursion into right recursion, or the other way round.
pub(super) fn turn<'a>(draft: &Draft<'a>, rule: Nonterminal) -> Option<Draft<'a>> {
    let (list, mut new) = (List::of(draft, rule)?, draft.clone());
    let side = list.side.other();
    match list.turned_parts() {
        Some(parts) => {
            new.alternatives.retain(|it| it.lhs != rule || !it.rhs.contains(&rule.into()));
            for (part, &(source, _)) in parts.iter().zip(&list.repeats) {
                let sources: Vec<&NewProduction> = [source].into_iter().chain(list.bases.iter().copied()).collect();
                new.alternatives.push(draft.reshaped(rule, side.join(&[rule.into()], part), &sources));
            }
        }
        None => {
            // The repeated part is never empty, so that no reduction comes before it.
            let tail = new.add_rule(rule, RuleRole::Tail);
            new.alternatives.retain(|it| it.lhs != rule || !it.rhs.contains(&rule.into()));
            for &base in &list.bases {
                new.alternatives.push(draft.reshaped(rule, side.join(&[tail.into()], &base.rhs), &[base]));
            }
            for &(source, part) in &list.repeats {
                for rhs in [part.to_vec(), side.join(&[tail.into()], part)] {
                    new.alternatives.push(draft.reshaped(tail, rhs, &[source]));
                }
            }
        }
    }
    Some(new.finish(Tactic::TurnList { list: draft.kin(rule), to_left: side == Side::Left }))
}

/// Lets the rule of `site` do the repeating of the list there, if all of its alternatives end in that list on its
/// growing side: `A : x L` with `L = b r*` becomes `A : x b | A r`.
pub(super) fn dissolve<'a>(draft: &Draft<'a>, site: Site) -> Option<Draft<'a>> {
    let user = &draft.alternatives[site.alternative];
    let (rule, used) = (user.lhs, user.rhs[site.position].nonterminal().filter(|&it| it != user.lhs)?);
    let (list, mut new) = (List::of(draft, used)?, draft.clone());
    new.alternatives.retain(|it| it.lhs != rule);
    let mut add = |rhs: Vec<Symbol>, sources: &[&NewProduction]| {
        if rhs != [rule.into()] && new.of(rule).all(|it| it.rhs != rhs) {
            new.alternatives.push(draft.reshaped(rule, rhs, sources));
        }
    };
    for outer in draft.of(rule) {
        let rest = list.side.other().strip(&[used.into()], &outer.rhs)?;
        list.bases.iter().for_each(|base| add(list.side.join(rest, &base.rhs), &[outer, base]));
    }
    let last = draft.of(rule).last()?;
    list.repeats.iter().for_each(|&(source, part)| add(list.side.join(&[rule.into()], part), &[last, source]));
    Some(new.finish(Tactic::Absorb { list: draft.kin(used) }))
}

/// Makes one rule of the list at `site` and its neighbour on the side where it recurses, or all that stands there.
/// With `L = b r*`, the pair `x L` becomes `N : x b | N r`. Where `x` is a list too, this merges the two.
pub(super) fn absorb<'a>(draft: &Draft<'a>, site: Site) -> Option<Draft<'a>> {
    let (user, position) = (&draft.alternatives[site.alternative], site.position);
    let used = user.rhs[position].nonterminal().filter(|&it| it != user.lhs && user.lhs != Nonterminal::ACCEPT)?;
    let (list, mut new) = (List::of(draft, used)?, draft.clone());
    let neighbour = if list.side == Side::Left { position.checked_sub(1)? } else { position + 1 };
    let absorbed = [*user.rhs.get(neighbour).filter(|&&it| !draft.customs.is_action(it))?];
    let joined = new.add_rule(used, RuleRole::Joined);
    let mut rhs = user.rhs.clone();
    rhs.splice(position.min(neighbour)..=position.max(neighbour), [joined.into()]);
    let shortened = draft.reshaped(user.lhs, rhs, &[user]);
    new.alternatives[site.alternative] = Rc::new(NewProduction {
        ranked_as: user.ranked_as.or(shortened.ranked_as),
        ..NewProduction::clone(&shortened)
    });
    for &base in &list.bases {
        new.alternatives.push(draft.reshaped(joined, list.side.join(&absorbed, &base.rhs), &[user, base]));
    }
    for &(source, part) in &list.repeats {
        new.alternatives.push(draft.reshaped(joined, list.side.join(&[joined.into()], part), &[user, source]));
    }
    Some(new.finish(Tactic::Absorb { list: draft.kin(used) }))
}

/// Whether the rule is `x*` or `x+`, so that two of it in a row are one.
pub(super) fn is_plain_repetition(draft: &Draft<'_>, rule: Nonterminal) -> bool {
    List::of(draft, rule).is_some_and(|list| {
        let is_repeated =
            |base: &&NewProduction| base.rhs.is_empty() || list.repeats.iter().any(|(_, part)| **part == base.rhs[..]);
        list.bases.iter().all(is_repeated)
    })
}

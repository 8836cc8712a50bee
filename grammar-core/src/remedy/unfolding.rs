//! Puts alternatives in the place of uses of their rule, so that the parser chooses later.
//!
//! A rule is the union of its alternatives. So a use may be replaced by each of them in turn, or by one of them and a
//! new rule for the rest, and the language stays.

use std::cmp::Ordering;
use std::rc::Rc;

use super::change::{NewProduction, Recipe, Replacement, RuleRole};
use super::customs::Customs;
use super::draft::{Draft, Site};
use super::proposal::Tactic;
use crate::{Derived, Nonterminal, Production, Token};

/// How many alternatives one step may add: enough for a rule of all operators.
const MAX_GROWTH: usize = 64;

/// `outer`, with the symbols of `inner` at `position`.
fn substituted(draft: &Draft<'_>, outer: &NewProduction, position: usize, inner: &NewProduction) -> NewProduction {
    let rhs = [&outer.rhs[..position], &inner.rhs, &outer.rhs[position + 1..]].concat();
    let recipe = match (&outer.recipe, &inner.recipe) {
        (Recipe::Reshaped(_), _) | (_, Recipe::Reshaped(_)) => {
            Recipe::Reshaped([outer.recipe.productions(), inner.recipe.productions()].concat())
        }
        _ => outer.recipe.with_symbols(&|place| match place.cmp(&position) {
            Ordering::Less => Recipe::Symbol(place),
            Ordering::Equal => inner.recipe.with_symbols(&|place| Recipe::Symbol(position + place)),
            Ordering::Greater => Recipe::Symbol(place + inner.rhs.len() - 1),
        }),
    };
    NewProduction {
        ranked_as: rank(draft, outer, position, inner).or_else(|| draft.default_rank(&rhs)),
        rhs,
        recipe,
        ..*outer
    }
}

/// The precedence that the two had, if either had one. Where they end together, the inner one decided first.
fn rank(draft: &Draft<'_>, outer: &NewProduction, position: usize, inner: &NewProduction) -> Option<Token> {
    let ranked = |it: &NewProduction| it.ranked_as.filter(|&token| draft.base.grammar().precedence(token).is_some());
    let stated = |it: &NewProduction| it.ranked_as.filter(|&token| Some(token) != draft.default_rank(&it.rhs));
    let (after, is_open_ended) =
        (&outer.rhs[position + 1..], inner.rhs.last().is_none_or(|last| last.token().is_none()));
    if after.is_empty() && is_open_ended {
        stated(outer).or(ranked(inner)).or(ranked(outer))
    } else if after.iter().all(|symbol| symbol.token().is_none()) {
        stated(outer).or(ranked(outer)).or(ranked(inner))
    } else {
        stated(outer)
    }
}

/// Replaces each of `sites`, which are sorted, by each of `options`.
pub(super) fn expand(draft: &mut Draft<'_>, sites: &[Site], options: &[Rc<NewProduction>]) -> Option<()> {
    let most = draft.alternatives.len() + MAX_GROWTH;
    // From the right, so that the places and positions still to come stay true.
    for same in sites.chunk_by(|one, other| one.alternative == other.alternative).rev() {
        let index = same[0].alternative;
        if draft.alternatives[index].lhs == Nonterminal::ACCEPT {
            return None;
        }
        let mut copies = vec![draft.alternatives[index].clone()];
        for site in same.iter().rev() {
            let each = options.iter().flat_map(|option| copies.iter().map(move |copy| (copy, option)));
            copies = each.map(|(copy, option)| Rc::new(substituted(draft, copy, site.position, option))).collect();
            if draft.alternatives.len() + copies.len() - 1 > most {
                return None;
            }
        }
        // An alternative that is only its own rule says nothing.
        let idle = copies.extract_if(.., |copy| copy.rhs == [copy.lhs.into()]);
        draft.bypassed.extend(idle.flat_map(|copy| copy.recipe.productions()));
        draft.alternatives.splice(index..=index, copies);
    }
    Some(())
}

pub(super) fn inline<'a>(draft: &Draft<'a>, rule: Nonterminal, sites: &[Site]) -> Option<Draft<'a>> {
    if draft.is_recursive(rule) || sites.is_empty() {
        return None;
    }
    let (mut new, options) = (draft.clone(), draft.of(rule).cloned().collect::<Vec<_>>());
    expand(&mut new, sites, &options)?;
    Some(new.finish(Tactic::Inline { rule: draft.kin(rule), is_everywhere: sites == draft.uses(rule) }))
}

/// Inlines one alternative at `sites`.
pub(super) fn split_off<'a>(draft: &Draft<'a>, alternative: usize, sites: &[Site]) -> Option<Draft<'a>> {
    let split = &draft.alternatives[alternative];
    let tactic = Tactic::SplitOff { rule: draft.kin(split.lhs), symbols: draft.old_symbols(&split.rhs) };
    Some(part(draft, alternative, sites, true)?.finish(tactic))
}

/// Keeps one alternative from `sites`, which gives up input.
pub(super) fn narrow<'a>(draft: &Draft<'a>, alternative: usize, sites: &[Site]) -> Option<Draft<'a>> {
    let lost = &draft.alternatives[alternative];
    let is_everywhere = sites == draft.uses(lost.lhs);
    let tactic = Tactic::Narrow { rule: draft.kin(lost.lhs), symbols: draft.old_symbols(&lost.rhs), is_everywhere };
    let mut new = if is_everywhere { draft.clone() } else { part(draft, alternative, sites, false)? };
    if is_everywhere {
        new.alternatives.remove(alternative);
    }
    draft.of(lost.lhs).nth(1).map(|_| new.finish(tactic))
}

/// Parts a rule into one alternative and the rest. `sites` then read the rest, and if `keeps_it` that alternative.
fn part<'a>(draft: &Draft<'a>, alternative: usize, sites: &[Site], keeps_it: bool) -> Option<Draft<'a>> {
    let (mut new, split) = (draft.clone(), draft.alternatives[alternative].clone());
    let rule = split.lhs;
    draft.of(rule).nth(1).and(sites.first())?;
    // If no other use needs the whole rule, it can be its own rest. That breaks the invariant for its name alone.
    let is_own_rest = sites == draft.uses(rule) && !split.rhs.contains(&rule.into());
    let rest = if is_own_rest {
        rule
    } else {
        new.add_rule(rule, if split.rhs.is_empty() { RuleRole::NonEmpty } else { RuleRole::Rest })
    };
    let to_rest =
        Rc::new(NewProduction { rhs: vec![rest.into()], ranked_as: None, recipe: Recipe::Symbol(0), ..*split });
    for (index, other) in new.alternatives.iter_mut().enumerate() {
        if other.lhs == rule && index != alternative && !is_own_rest {
            Rc::make_mut(other).lhs = rest;
        }
    }
    let options = if keeps_it { vec![split.clone(), to_rest.clone()] } else { vec![to_rest.clone()] };
    expand(&mut new, sites, &options)?;
    if is_own_rest {
        new.alternatives.retain(|it| !Rc::ptr_eq(it, &split));
    } else {
        new.alternatives.push(to_rest);
    }
    Some(new)
}

/// Moves the action at `site` behind the next `distance` symbols. An action reads nothing, so the language stays.
pub(super) fn move_action<'a>(draft: &Draft<'a>, site: Site, distance: usize) -> Option<Draft<'a>> {
    let (mut new, Site { alternative, position }) = (draft.clone(), site);
    let moved = Rc::make_mut(&mut new.alternatives[alternative]);
    let passed = moved.rhs.get_mut(position..=position + distance)?;
    if passed[1..].iter().any(|&symbol| draft.customs.is_action(symbol)) {
        return None;
    }
    let tactic = Tactic::MoveAction { action: passed[0].nonterminal()?, past: draft.old_symbols(passed)[distance] };
    passed.rotate_left(1);
    moved.recipe = moved.recipe.with_symbols(&|place| match place.checked_sub(position) {
        Some(0) => Recipe::Symbol(position + distance),
        Some(offset) if offset <= distance => Recipe::Symbol(place - 1),
        _ => Recipe::Symbol(place),
    });
    Some(new.finish(tactic))
}

/// Inlines `rule` at one position of one production, or else at all of its uses.
pub fn inlining(
    base: &Derived,
    customs: &Customs,
    rule: Nonterminal,
    only: Option<(Production, usize)>,
) -> Option<Replacement> {
    let draft = Draft::new(base, customs);
    let sites =
        only.map_or_else(|| draft.uses(rule), |(user, position)| vec![Site { alternative: user.index(), position }]);
    Some(inline(&draft, rule, &sites)?.replacement())
}

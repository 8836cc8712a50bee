//! A grammar in the course of being rewritten. Each of its alternatives knows what it was made of.
//!
//! Invariant: every old nonterminal that is still used has the language that it had, unless a step narrows it.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::change::{NewProduction, NewRule, Recipe, Replacement, RuleRole};
use super::customs::Customs;
use super::proposal::Tactic;
use crate::base::Lists;
use crate::{Derived, Nonterminal, Production, Symbol, Token};

/// For copying and tidying a draft, by the alternative.
pub(super) const DRAFT_STEPS: usize = 12;

#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub(super) base: &'a Derived,
    pub(super) customs: &'a Customs,
    /// Sorted by place, so that each has the number that it will have in the changed grammar.
    pub(super) alternatives: Vec<Rc<NewProduction>>,
    rules: Vec<NewRule>,
    pub(super) merged: Vec<(Production, Production)>,
    pub(super) bypassed: Vec<Production>,
    pub(super) tactics: Vec<Tactic>,
}

/// A use of a nonterminal: an alternative's place in the draft, and a position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub(super) alternative: usize,
    pub(super) position: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn new(base: &'a Derived, customs: &'a Customs) -> Draft<'a> {
        let grammar = base.grammar();
        let alternative = |place: Production| Rc::new(NewProduction::same_as(grammar, place));
        let (rules, merged, bypassed, tactics) = Default::default();
        Draft {
            base,
            customs,
            alternatives: grammar.productions().map(alternative).collect(),
            rules,
            merged,
            bypassed,
            tactics,
        }
    }

    pub(super) fn of(&self, rule: Nonterminal) -> impl Iterator<Item = &Rc<NewProduction>> + Clone {
        self.alternatives.iter().filter(move |it| it.lhs == rule)
    }

    pub(super) fn uses(&self, rule: Nonterminal) -> Vec<Site> {
        let mut sites = Vec::new();
        for (alternative, user) in self.alternatives.iter().enumerate() {
            let positions = user.rhs.iter().enumerate().filter(|(_, symbol)| **symbol == rule.into());
            sites.extend(positions.map(|(position, _)| Site { alternative, position }));
        }
        sites
    }

    pub(super) fn is_recursive(&self, rule: Nonterminal) -> bool {
        self.of(rule).any(|it| it.rhs.contains(&rule.into()))
    }

    pub(super) fn kin(&self, rule: Nonterminal) -> Nonterminal {
        rule.index().checked_sub(self.base.grammar().nonterminal_count()).map_or(rule, |index| self.rules[index].kin)
    }

    /// As the author knows them.
    pub(super) fn old_symbols(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().map(|&symbol| symbol.nonterminal().map_or(symbol, |rule| self.kin(rule).into())).collect()
    }

    pub(super) fn add_rule(&mut self, kin: Nonterminal, role: RuleRole) -> Nonterminal {
        self.rules.push(NewRule { kin: self.kin(kin), role });
        Nonterminal::new(self.base.grammar().nonterminal_count() + self.rules.len() - 1)
    }

    pub(super) fn default_rank(&self, rhs: &[Symbol]) -> Option<Token> {
        (self.customs.default_rank)(self.base.grammar(), rhs)
    }

    /// A production put together from `sources`, in the place of the first.
    pub(super) fn reshaped(&self, lhs: Nonterminal, rhs: Vec<Symbol>, sources: &[&NewProduction]) -> Rc<NewProduction> {
        let recipe = Recipe::Reshaped(sources.iter().flat_map(|it| it.recipe.productions()).collect());
        Rc::new(NewProduction { lhs, ranked_as: self.default_rank(&rhs), rhs, recipe, place: sources[0].place })
    }

    /// Ends a step. Rules that it has left unused go, but for those that were useless before.
    pub(super) fn finish(mut self, tactic: Tactic) -> Draft<'a> {
        let (grammar, count) = (self.base.grammar(), self.base.grammar().nonterminal_count() + self.rules.len());
        let by_rule = Lists::grouped(count, self.alternatives.iter().enumerate().map(|(index, it)| (it.lhs, index)));
        let useless = grammar.nonterminals().filter(|&it| !self.base.usefulness().is_useful(it));
        let (mut pending, mut is_used) = (Vec::from_iter(useless.chain([Nonterminal::ACCEPT])), vec![false; count]);
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_used[rule], true) {
                let used = by_rule.get(rule).iter().flat_map(|&index| &self.alternatives[index].rhs);
                pending.extend(used.filter_map(|symbol| symbol.nonterminal()));
            }
        }
        self.alternatives.retain(|it| is_used[it.lhs]);
        self.alternatives.sort_by_key(|it| it.place);
        self.tactics.push(tactic);
        self
    }

    fn is_unchanged(&self, alternative: &NewProduction) -> bool {
        let (grammar, old) = (self.base.grammar(), alternative.place);
        let is_plain = |parts: &[Recipe]| parts.iter().enumerate().all(|(place, part)| *part == Recipe::Symbol(place));
        (alternative.lhs, &alternative.rhs[..]) == (grammar.lhs(old), grammar.rhs(old))
            && matches!(&alternative.recipe, Recipe::Node(own, parts) if *own == old && is_plain(parts))
    }

    pub(super) fn replacement(&self) -> Replacement {
        let (mut is_kept, mut added) = (vec![false; self.base.grammar().production_count()], Vec::new());
        for same in self.alternatives.chunk_by(|one, other| one.place == other.place) {
            // One that stays comes before those that are added next to it.
            is_kept[same[0].place] = self.is_unchanged(&same[0]);
            added.extend(same[usize::from(is_kept[same[0].place])..].iter().map(|it| NewProduction::clone(it)));
        }
        let removed = self.base.grammar().productions().filter(|&it| !is_kept[it]).collect();
        Replacement {
            removed,
            rules: self.rules.clone(),
            added,
            merged: self.merged.clone(),
            bypassed: self.bypassed.clone(),
        }
    }

    /// The same for two drafts with the same productions.
    pub(super) fn key(&self) -> u64 {
        self.alternatives.iter().fold(0, |sum, it| sum.wrapping_add(FxBuildHasher.hash_one((it.lhs, &it.rhs))))
    }
}

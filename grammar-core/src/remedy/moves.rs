//! The steps that are worth trying on one conflict. Each is aimed at the productions that meet in it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::covering::drop_covered;
use super::draft::{DRAFT_STEPS, Draft, Site};
use super::{lists, twins, unfolding};
use crate::base::bits;
use crate::lr::State;
use crate::search::Automaton;
use crate::{Budget, Item, Nonterminal, Production, Stop, Token};

/// How many of the alternatives around a conflict are looked at for a list or a covered alternative.
const MAX_NEIGHBOURS: usize = 12;
/// A rule with more alternatives is inlined only if they are all single tokens, as operators are.
const MAX_INLINED: usize = 8;
/// How many symbols an action is moved at most.
const MAX_DISTANCE: usize = 6;

/// One state and token of a draft's table, where the parser has more than one move.
pub(super) struct Spot<'d, 'a> {
    pub(super) draft: &'d Draft<'a>,
    /// The draft's own, so that a production's number is its place in the draft.
    pub(super) automaton: Automaton<'d>,
    pub(super) at: (State, Token),
}

impl<'a> Spot<'_, 'a> {
    fn reductions(&self) -> Vec<Production> {
        self.automaton.table.reductions_on(self.at.0, self.at.1).collect()
    }

    /// The uses of a reduction's rule for whose sake it is made in front of the token.
    fn sites(&self, reduction: Production) -> Vec<Site> {
        let (grammar, machine) = (self.automaton.grammar(), self.automaton.machine());
        let origins =
            grammar.rhs(reduction).iter().fold(vec![self.at.0], |states, _| machine.all_predecessors(&states));
        let after: BTreeSet<State> =
            origins.into_iter().filter_map(|it| machine.target(it, grammar.lhs(reduction).into())).collect();
        let leads_on = |&&item: &&Item| {
            let (rest, user) = (grammar.rest(item), grammar.lhs(grammar.production_of(item)));
            self.automaton.can_start(rest, self.at.1)
                || (self.automaton.can_vanish(rest) && bits::contains(self.automaton.sets.follow_row(user), self.at.1))
        };
        let items = after.into_iter().flat_map(|state| machine.kernel(state)).filter(leads_on);
        let sites = items.map(|&item| Site {
            alternative: grammar.production_of(item).index(),
            position: grammar.position(item) - 1,
        });
        sites.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The productions that meet here, then those that are under way in the states just before.
    fn neighbours(&self) -> Vec<Production> {
        let (grammar, machine, (state, token)) = (self.automaton.grammar(), self.automaton.machine(), self.at);
        let mut found = self.reductions();
        found.extend(
            self.reductions().into_iter().flat_map(|it| self.sites(it)).map(|it| Production::new(it.alternative)),
        );
        let states = machine
            .target(state, token.into())
            .into_iter()
            .chain([state])
            .chain(machine.predecessors(state).iter().copied());
        found
            .extend(states.take(MAX_NEIGHBOURS).flat_map(|it| machine.kernel(it)).map(|&it| grammar.production_of(it)));
        let mut seen = FxHashSet::default();
        found
            .into_iter()
            .filter(|&it| grammar.lhs(it) != Nonterminal::ACCEPT && seen.insert(it))
            .take(MAX_NEIGHBOURS)
            .collect()
    }

    /// Every draft that one step makes of this one, the likeliest first. `suspects` are further alternatives that
    /// might be covered.
    pub(super) fn steps(&self, suspects: &[Production], budget: &Budget) -> Result<Vec<Draft<'a>>, Stop> {
        let (grammar, neighbours) = (self.automaton.grammar(), self.neighbours());
        let mut drafts = Vec::new();
        for &production in suspects.iter().chain(neighbours.iter().filter(|it| !suspects.contains(it))) {
            drafts.extend(drop_covered(self.draft, grammar, production.index(), budget)?);
        }
        let reductions = self.reductions();
        if let [one, other, ..] = reductions[..] {
            let users = |it: Production| {
                self.sites(it)
                    .into_iter()
                    .take(MAX_NEIGHBOURS)
                    .map(|site| self.draft.alternatives[site.alternative].lhs)
            };
            let pairs = users(one).flat_map(|one| users(other).map(move |other| (one, other))).collect::<BTreeSet<_>>();
            let pairs = pairs.into_iter().chain([(grammar.lhs(one), grammar.lhs(other))]);
            drafts.extend(pairs.filter_map(|(one, other)| twins::merge(self.draft, one, other)));
        }
        // Each try reads the whole draft, and a conflict can have thousands of reductions or of symbols.
        let symbols: usize = neighbours.iter().map(|&it| grammar.rhs(it).len()).sum();
        budget.afford((DRAFT_STEPS * reductions.len() + symbols) * self.draft.alternatives.len())?;
        for &reduction in &reductions {
            drafts.extend(self.postponements(reduction));
        }
        drafts.extend(self.reshapings(&neighbours));
        Ok(drafts)
    }

    pub(super) fn postponements(&self, reduction: Production) -> Vec<Draft<'a>> {
        let (draft, rule, sites) = (self.draft, self.automaton.grammar().lhs(reduction), self.sites(reduction));
        if draft.customs.is_action(rule.into()) {
            let moved = |distance| unfolding::move_action(draft, *sites.first()?, distance);
            return (1..=MAX_DISTANCE).map_while(moved).collect();
        }
        let (mut drafts, count, uses) = (Vec::new(), draft.of(rule).count(), draft.uses(rule));
        if count <= MAX_INLINED {
            drafts.extend(unfolding::inline(draft, rule, &sites));
            if uses != sites {
                drafts.extend(unfolding::inline(draft, rule, &uses));
            }
        }
        if count > 2 || draft.is_recursive(rule) {
            drafts.extend(unfolding::split_off(draft, reduction.index(), &sites));
        }
        drafts
    }

    fn reshapings(&self, neighbours: &[Production]) -> Vec<Draft<'a>> {
        let (draft, grammar) = (self.draft, self.automaton.grammar());
        let (mut drafts, mut turned) = (Vec::new(), FxHashSet::default());
        for &production in neighbours {
            let used = grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal());
            drafts.extend(
                std::iter::once(grammar.lhs(production))
                    .chain(used)
                    .filter(|&it| turned.insert(it))
                    .filter_map(|it| lists::turn(draft, it)),
            );
        }
        for &production in neighbours {
            for position in 0..grammar.rhs(production).len() {
                let site = Site { alternative: production.index(), position };
                drafts.extend(lists::dissolve(draft, site).into_iter().chain(lists::absorb(draft, site)));
            }
        }
        drafts
    }

    /// The drafts that give up a reduction: where it conflicts, and everywhere. For a keyword that serves as a name,
    /// the second is to reserve it, and comes first.
    pub(super) fn narrowings(&self, reduction: Production) -> Vec<Draft<'a>> {
        let grammar = self.automaton.grammar();
        let (here, everywhere) = (self.sites(reduction), self.draft.uses(grammar.lhs(reduction)));
        let is_keyword = matches!(grammar.rhs(reduction), [only] if only.token().is_some());
        let scopes = match is_keyword {
            _ if here == everywhere => vec![here],
            true => vec![everywhere, here],
            false => vec![here],
        };
        scopes.iter().filter_map(|sites| unfolding::narrow(self.draft, reduction.index(), sites)).collect()
    }
}

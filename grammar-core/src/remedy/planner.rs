//! Finds the remedies of a cause, in the order that an expert would try them, and gathers causes into groups.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::assessment::assess;
use super::change::{Change, Member};
use super::clashes::{Ledger, Open, clashes_of};
use super::customs::Customs;
use super::draft::{DRAFT_STEPS, Draft, Site};
use super::ladder::Ladder;
use super::moves::Spot;
use super::operators::hidden_operators;
use super::proposal::{Group, Objection, Proposal, Refused, Tactic};
use super::rewriting::{Built, Rewriter, growth};
use super::unfolding;
use crate::search::{Automaton, Cause, Verdict};
use crate::{Budget, Method, Piece, Production, Stop};

/// For the search over rewritings of one cause: some forty tables of the largest real grammars.
const SEARCH_STEPS: u64 = 250_000_000;
/// For building and judging one candidate.
const CANDIDATE_STEPS: u64 = 150_000_000;
/// Each cause may take this part of what is left of the budget, so that one hard cause cannot take all.
const FAIR_SHARE: u64 = 6;
const MAX_RANKINGS: usize = 4;

pub struct Planner<'a> {
    automaton: Automaton<'a>,
    causes: &'a [Cause],
    draft: Draft<'a>,
    ledger: Ledger,
}

/// The search for one cause.
struct Case<'p, 'a> {
    planner: &'p Planner<'a>,
    index: usize,
    rewriter: Rewriter<'p>,
    group: Group,
}

impl<'a> Planner<'a> {
    pub fn new(automaton: Automaton<'a>, causes: &'a [Cause], customs: &'a Customs) -> Planner<'a> {
        Planner {
            automaton,
            causes,
            draft: Draft::new(automaton.derived, customs),
            ledger: Ledger::of(automaton.table),
        }
    }

    /// Puts every cause into a group. Once `budget` is spent, the others each get one with no remedy.
    pub(crate) fn plan_all(&self, budget: &Budget, progress: &mut dyn FnMut(usize, usize)) -> Result<Vec<Group>, Stop> {
        let (mut groups, mut group_of) = (Vec::<Group>::new(), vec![None; self.causes.len()]);
        // A remedy for what the parser loses matters most, and one for operators ends most.
        let mut order: Vec<usize> = (0..self.causes.len()).collect();
        order.sort_by_key(|&index| {
            (self.causes[index].verdict != Verdict::Ambiguous, Reverse(self.causes[index].count))
        });
        let mut left = order.len() as u64;
        for (done, &index) in order.iter().enumerate() {
            if group_of[index].is_some() {
                continue;
            }

            let mut group = self.plan(index, budget.left() / left.min(FAIR_SHARE), budget)?;
            // A cause that has had no remedy of its own is better off with one that it shares.
            group.causes.retain(|&it| group_of[it].is_none_or(|known: usize| groups[known].proposals.is_empty()));
            group.causes.iter().for_each(|&it| left -= u64::from(group_of[it].replace(groups.len()).is_none()));
            groups.push(group);
            progress(done + 1, order.len());
        }

        let mut kept: Vec<Group> = groups
            .into_iter()
            .enumerate()
            .filter(|(number, it)| group_of[it.causes[0]] == Some(*number))
            .map(|(_, it)| it)
            .collect();
        kept.sort_by_key(|group| group.causes.iter().map(|&it| self.causes[it].reduction).min());
        Ok(kept)
    }

    /// Groups for the `wanted` causes alone.
    pub fn plan_some(&self, wanted: &[usize], budget: &Budget) -> Result<Vec<Group>, Stop> {
        let mut groups: Vec<Group> = Vec::new();
        for (done, &index) in wanted.iter().enumerate() {
            if groups.iter().all(|group| !group.causes.contains(&index)) {
                groups.push(self.plan(index, budget.left() / (wanted.len() - done).min(2) as u64, budget)?);
            }
        }
        Ok(groups)
    }

    /// The remedies of one cause that `steps` suffice for. Fails only if cancelled.
    pub(crate) fn plan(&self, index: usize, steps: u64, budget: &Budget) -> Result<Group, Stop> {
        let rewriter = Rewriter { ledger: &self.ledger, targets: clashes_of(&self.causes[index]).collect() };
        let mut case = Case { planner: self, index, rewriter, group: Group::default() };
        if budget.within(steps, |budget| case.work(budget)).is_err() && budget.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        let mut group = case.group;
        let others = group.proposals.first().map_or(&[][..], |best| &best.ends);
        group.causes = std::iter::once(index).chain(others.iter().copied().filter(|&it| it != index)).collect();
        Ok(group)
    }
}

impl<'a> Case<'_, 'a> {
    fn cause(&self) -> &'a Cause {
        &self.planner.causes[self.index]
    }

    fn spot(&self) -> Spot<'_, 'a> {
        Spot { draft: &self.planner.draft, automaton: self.planner.automaton, at: self.cause().at }
    }

    fn has_fix(&self) -> bool {
        self.group.proposals.iter().any(|it| !it.is_choice)
    }

    fn work(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (cause, planner) = (self.cause(), self.planner);
        // Thousands of causes may be left when no candidate can be paid for.
        budget.afford(DRAFT_STEPS * planner.automaton.grammar().item_count())?;
        let ladder = cause
            .is_shift_reduce
            .then(|| Ladder::around(planner.automaton, planner.draft.customs, cause.reduction, &cause.tokens));
        let is_operator =
            ladder.as_ref().is_some_and(|it| it.cells.first().is_some_and(|cell| cell.operator.is_some()));
        if let Some(ladder) = &ladder
            && is_operator
            && cause.verdict == Verdict::Ambiguous
        {
            if self.inline_operators(ladder, budget)? {
                return Ok(());
            }

            self.rank(ladder, MAX_RANKINGS, budget)?;
            if !self.group.proposals.is_empty() {
                return Ok(());
            }
        }
        self.switch_method(budget)?;
        // The parser's own way with an ambiguity is cheap to try, and a rewriting that beats it comes before it.
        let is_ambiguous = cause.verdict == Verdict::Ambiguous;
        if let Some(ladder) = &ladder
            && is_ambiguous
            && !is_operator
        {
            self.rank(ladder, 1, budget)?;
        }
        let rankings = self.group.proposals.extract_if(.., |it| it.tactics == [Tactic::Rank]).collect::<Vec<_>>();
        let searched = budget.within(budget.left() / 4 * 3, |budget| self.rewrite(budget));
        self.group.proposals.extend(rankings);
        searched?;
        if let Some(tokens) = cause.verdict.lookahead() {
            self.look_further(tokens, budget)?;
        }
        if !self.has_fix() {
            self.choose(ladder.as_ref(), budget)?;
        }
        Ok(())
    }

    /// The decisions that are left where no remedy keeps all input.
    fn choose(&mut self, ladder: Option<&Ladder<'_>>, budget: &Budget) -> Result<(), Stop> {
        let earlier = std::mem::take(&mut self.group.proposals);
        if self.planner.draft.customs.can_prefer && !self.cause().is_shift_reduce {
            // The parser's own way first.
            for winner in [self.cause().rival, self.cause().reduction] {
                self.try_out(
                    self.planner.draft.clone().finish(Tactic::Prefer(winner)),
                    vec![Change::Prefer(winner)],
                    false,
                    budget,
                )?;
            }
        }
        for reduction in self.cause().reductions() {
            for draft in self.spot().narrowings(reduction) {
                self.try_out(draft, Vec::new(), false, budget)?;
            }
        }
        self.group.proposals.extend(earlier);
        if let Some(ladder) = ladder {
            self.rank(ladder, MAX_RANKINGS, budget)?;
        }
        // Where not all that hangs together can be ranked, this cause alone may.
        if ladder.is_some() && self.group.proposals.is_empty() {
            let (cause, planner) = (self.cause(), self.planner);
            self.rank(
                &Ladder::at(planner.automaton, planner.draft.customs, cause.reduction, &cause.tokens),
                1,
                budget,
            )?;
        }
        // The remedy that ends most is the likeliest to be at the root.
        self.group.proposals.sort_by_key(|it| (it.is_choice, Reverse(it.ends.len())));
        Ok(())
    }

    fn rank(&mut self, ladder: &Ladder<'_>, most: usize, budget: &Budget) -> Result<(), Stop> {
        for (place, changes) in ladder.rankings().into_iter().take(most).enumerate() {
            let is_known = self.group.proposals.iter().any(|it| it.changes == changes)
                || self.group.refused.iter().any(|it| it.changes == changes);
            if !is_known {
                self.try_out(self.planner.draft.clone().finish(Tactic::Rank), changes, place == 0, budget)?;
            }
        }
        Ok(())
    }

    /// Where operators stand behind a rule, precedence cannot tell them apart. Says whether that is so here.
    fn inline_operators(&mut self, ladder: &Ladder<'_>, budget: &Budget) -> Result<bool, Stop> {
        let (grammar, mut draft) = (self.planner.automaton.grammar(), self.planner.draft.clone());
        let hiding: BTreeSet<Production> =
            ladder.cells.iter().map(|it| it.production).filter(|&it| grammar.ranked_as(it).is_none()).collect();
        let mut rules = Vec::new();
        // From the last, so that the places of the others stay.
        for &production in hiding.iter().rev() {
            let Some(position) = hidden_operators(grammar, production) else { continue };
            let Some(rule) = grammar.rhs(production)[position].nonterminal() else { continue };
            let alternative = draft.alternatives.iter().position(|it| it.place == production).unwrap_or_default();
            draft = unfolding::inline(&draft, rule, &[Site { alternative, position }]).unwrap_or(draft);
            rules.push(rule);
        }
        let Some(&rule) = rules.last() else { return Ok(false) };
        let Some(built) = self.rewriter.build(draft.clone(), Vec::new(), budget)? else { return Ok(false) };
        let open = built.balance.open.first().zip(Automaton::of(&built.derived, budget)?);
        let rankings = match open {
            Some((open, automaton)) => {
                Ladder::around(automaton, draft.customs, open.production, &[open.at.1]).rankings()
            }
            None => vec![Vec::new()],
        };
        for (place, changes) in
            rankings.into_iter().filter(|it| ranks_only_tokens(it)).take(MAX_RANKINGS / 2).enumerate()
        {
            let draft = if changes.is_empty() { draft.clone() } else { draft.clone().finish(Tactic::Rank) };
            self.try_out(draft, changes, place == 0, budget)?;
        }
        let is_ranked =
            |&it: &Production| grammar.ranked_as(it).is_some_and(|token| grammar.precedence(token).is_some());
        let has_precedences = grammar.productions_of(rule).iter().any(is_ranked);
        if has_precedences && let Some(changes) = ladder.rankings().into_iter().next() {
            self.group.refused.push(Refused {
                tactics: vec![Tactic::Rank],
                changes,
                objection: Objection::IgnoresPrecedence(rule),
            });
        }
        Ok(has_precedences || !self.group.proposals.is_empty())
    }

    fn switch_method(&mut self, budget: &Budget) -> Result<(), Stop> {
        let method = match self.cause().verdict {
            Verdict::LalrMerge => Method::Ielr,
            Verdict::Spurious => Method::Lalr,
            _ => return Ok(()),
        };
        let (options, draft) = (&self.planner.automaton.grammar().options, &self.planner.draft);
        if draft.customs.methods.contains(&method)
            && options.method != method
            && (options.lookahead.is_none() || method.can_look_further())
        {
            self.try_out(draft.clone().finish(Tactic::Method(method)), vec![Change::Method(method)], true, budget)?;
        }
        Ok(())
    }

    fn look_further(&mut self, tokens: usize, budget: &Budget) -> Result<(), Stop> {
        let (mut draft, mut changes) = (self.planner.draft.clone(), vec![Change::Lookahead(tokens)]);
        if !draft.customs.can_look_further {
            return Ok(());
        } else if self.cause().verdict != Verdict::NeedsLookahead(tokens) {
            draft = draft.finish(Tactic::Method(Method::Lalr));
            changes.push(Change::Method(Method::Lalr));
        }
        self.try_out(draft.finish(Tactic::Lookahead(tokens)), changes, true, budget)
    }

    fn rewrite(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (cause, mut found) = (self.cause(), Vec::new());
        // Of two derivations of one string, the one that the parser does not choose is the first to doubt.
        let trees =
            cause.examples.iter().flatten().filter(|tree| cause.verdict == Verdict::Ambiguous && !tree.0.is_empty());
        let suspects: Vec<Production> = trees
            .flat_map(|tree| &tree.0)
            .filter_map(|it| if let Piece::Open(it) = it { Some(*it) } else { None })
            .collect();
        let steps = SEARCH_STEPS.min(budget.left() / 2);
        self.group.is_searched_out =
            budget.within(steps, |budget| self.rewriter.search(&self.spot(), &suspects, &mut found, budget))?.is_some();
        found.sort_by_key(|it| (it.draft.tactics.len(), growth(&it.draft)));
        let first = self.group.proposals.len();
        for built in found {
            if self.group.proposals[first..].iter().any(|known| is_detour(&built.draft.tactics, known)) {
                continue;
            }
            let verdict = budget.within(CANDIDATE_STEPS, |budget| self.assess(&built, budget))?;
            self.record(built, verdict, true);
        }
        self.group.proposals[first..].sort_by_key(|it| (it.is_choice, !it.is_safe));
        if first == self.group.proposals.len()
            && cause.verdict != Verdict::Ambiguous
            && let Some(obvious) = self.spot().postponements(cause.reduction).into_iter().next()
        {
            self.try_out(obvious, Vec::new(), true, budget)?;
        }
        Ok(())
    }

    /// Only the failure of a candidate that `is_obvious` is worth telling.
    fn try_out(
        &mut self,
        draft: Draft<'a>,
        rankings: Vec<Change>,
        is_obvious: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Some(Some(built)) =
            budget.within(CANDIDATE_STEPS, |budget| self.rewriter.build(draft, rankings, budget))?
        else {
            return Ok(());
        };
        let verdict = budget.within(CANDIDATE_STEPS, |budget| self.assess(&built, budget))?;
        self.record(built, verdict, is_obvious);
        Ok(())
    }

    fn record(&mut self, built: Built<'_>, verdict: Option<Result<Proposal, Objection>>, is_obvious: bool) {
        let is_known = self.group.refused.iter().any(|it| it.changes == built.changes);
        match verdict.unwrap_or(Err(Objection::OutOfBudget)) {
            Ok(proposal) => self.group.proposals.push(proposal),
            Err(objection) if is_obvious && !is_known => {
                self.group.refused.push(Refused { tactics: built.draft.tactics, changes: built.changes, objection })
            }
            Err(_) => {}
        }
    }

    fn assess(&self, built: &Built<'_>, budget: &Budget) -> Result<Result<Proposal, Objection>, Stop> {
        if !self.rewriter.is_solved(built) {
            let new = built.balance.open.iter().find(|it| it.is_new);
            let rule = |it: &Open| built.draft.kin(built.derived.grammar().lhs(it.production));
            return Ok(Err(
                new.map_or(Objection::LeavesConflict, |it| Objection::NewConflict { rule: rule(it), token: it.at.1 })
            ));
        }
        assess(self.planner.automaton, self.planner.causes, built, budget)
    }
}

/// Whether `tactics` only do more of what a known remedy does.
fn is_detour(tactics: &[Tactic], known: &Proposal) -> bool {
    let is_alike = |one: &Tactic, other: &Tactic| {
        one == other || matches!((one, other), (Tactic::MoveAction { .. }, Tactic::MoveAction { .. }))
    };
    !known.is_choice && known.tactics.iter().all(|own| tactics.iter().any(|it| is_alike(it, own)))
}

fn ranks_only_tokens(changes: &[Change]) -> bool {
    changes.iter().flat_map(Change::members).all(|it| matches!(it, Member::Token(_)))
}

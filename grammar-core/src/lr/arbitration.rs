//! Settles and counts a table's conflicts cell by cell, by the rules of a generator other than Bison.
//!
//! Invariant: whatever the generator counts is in the table's conflicts or double shifts, and the table's default in
//! each cell is the generator's.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arbiters::{Contest, Ruling};
use super::deep::Move;
use super::machine::State;
use super::precedence::Decision;
use super::table::{CONFLICT_BYTES, Conflict, ConflictKind, DoubleShift, Overruled, Table};
use crate::base::bits;
use crate::{Arbiter, Budget, Grammar, Item, Nonterminal, Production, Stop, Symbol, Token};

/// What the cells of one state have come to.
#[derive(Default)]
struct Findings {
    decisions: Vec<Decision>,
    conflicts: BTreeMap<(Production, ConflictKind), Vec<Token>>,
}

impl Table {
    /// Gives the conflicts of each state that has any.
    pub(super) fn arbitrate(
        &mut self,
        grammar: &Grammar,
        budget: &Budget,
    ) -> Result<FxHashMap<State, Vec<Conflict>>, Stop> {
        let mut conflicts = FxHashMap::<State, Vec<Conflict>>::default();
        let copies = self.join_copies(grammar);
        for state in self.machine.states() {
            let (mut findings, stated) = (Findings::default(), self.stated);
            if grammar.options.arbiter == Arbiter::Lemon {
                self.find_double_shifts(grammar, state, budget)?;
            }
            if self.machine.is_inadequate(state) {
                self.arbitrate_state(grammar, state, &mut findings, budget)?;
            } else {
                self.machine.reductions(state).iter().for_each(|&only| self.reduced[only] = true);
            }
            if copies.contains(&state) {
                self.stated = stated;
            }
            findings.decisions.sort_by_key(|it| (it.production, it.token));
            findings.decisions.dedup_by_key(|it| (it.production, it.token));
            findings.decisions.into_iter().for_each(|decision| self.decisions.push(decision));
            self.decisions.close();
            for ((production, kind), tokens) in findings.conflicts {
                budget.reserve(CONFLICT_BYTES)?;
                conflicts.entry(state).or_default().push(Conflict { kind, state, production, tokens });
            }
        }
        Ok(conflicts)
    }

    fn arbitrate_state(
        &mut self,
        grammar: &Grammar,
        state: State,
        findings: &mut Findings,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let arbiter = grammar.options.arbiter;
        let rows: Vec<(Production, usize)> = self.lookaheads.rows(&self.machine, state).collect();
        // The generator has no reduction for a class. What one meets here was counted as a double shift.
        let (members, rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(|it| grammar.is_class(grammar.lhs(it.0)));
        members.iter().for_each(|&(member, _)| self.reduced[member] = true);
        if arbiter == Arbiter::Lrama {
            self.stated[1] += self.overlapping_pairs(&rows, budget)?;
        }
        let mut contested = self.lookaheads.contested(&self.machine, state);
        // To Lemon, `error` is no token, and so never a lookahead.
        contested.retain(|&token| !grammar.is_hidden(token) && (arbiter, token) != (Arbiter::Lemon, Token::ERROR));
        for &(production, row) in &rows {
            let mut tokens = bits::ones(self.lookaheads.sets.row(row)).map(Token::new);
            self.reduced[production] |= tokens.any(|token| contested.binary_search(&token).is_err());
        }
        for token in contested {
            budget.spend(rows.len())?;
            let wants = |&&(_, row): &&(Production, usize)| bits::contains(self.lookaheads.sets.row(row), token);
            let contenders: Vec<(Production, usize)> = rows.iter().filter(wants).copied().collect();
            if contenders.is_empty() {
                continue;
            }
            budget.reserve(contenders.len() * size_of::<Decision>())?;
            let reductions: Vec<Production> = contenders.iter().map(|it| it.0).collect();
            let readers = self.readers(grammar, state, token.into());
            budget.spend(readers.len())?;
            let contest = Contest { grammar, token, readers: &readers, reductions: &reductions };
            let ruling = match arbiter {
                Arbiter::Lemon => contest.lemon(),
                Arbiter::Happy if readers.iter().any(|&it| grammar.lhs(it) == Nonterminal::ACCEPT) => {
                    Ruling { winner: Some(Move::Shift), ..Ruling::default() }
                }
                Arbiter::Happy => contest.happy(),
                Arbiter::Racc => contest.earliest_first(usize::from(reductions.len() > 1)),
                Arbiter::Grmtools => contest.earliest_first(reductions.len() - 1),
                Arbiter::Lrama | Arbiter::Bison => contest.lrama(),
            };
            self.enter((state, token), &contenders, ruling, findings);
        }
        Ok(())
    }

    fn enter(
        &mut self,
        (state, token): (State, Token),
        contenders: &[(Production, usize)],
        mut ruling: Ruling,
        findings: &mut Findings,
    ) {
        let decisions = ruling.decisions.iter().map(|&(production, outcome)| Decision { token, production, outcome });
        findings.decisions.extend(decisions);
        ruling.decisions.sort_by_key(|it| it.0);
        for &(production, row) in contenders.iter().filter(|it| ruling.left.binary_search(&it.0).is_err()) {
            bits::remove(self.lookaheads.sets.row_mut(row), token);
            if ruling.winner.is_some() && ruling.decisions.binary_search_by_key(&production, |it| it.0).is_err() {
                self.overruled.push(Overruled { state, token, production });
            }
        }
        let default = ruling.winner.and_then(Move::reduction);
        if let Some(winner) = default {
            self.reduced[winner] = true;
            self.favourites.extend((ruling.left.first() != Some(&winner)).then_some(((state, token), winner)));
        }
        // A reduction that was in conflict with a shift which then lost is in conflict with the winner.
        let against_shift = if ruling.winner == Some(Move::Shift) { &ruling.against_shift[..] } else { &[] };
        let mut add = |production, kind| findings.conflicts.entry((production, kind)).or_default().push(token);
        against_shift.iter().for_each(|&it| add(it, ConflictKind::ShiftReduce));
        self.shift_reduce += usize::from(!against_shift.is_empty());
        if against_shift.len() < ruling.left.len() || ruling.stated[1] > 0 {
            let default = default.or(ruling.left.first().copied());
            ruling.left.iter().filter(|&&it| Some(it) != default).for_each(|&it| add(it, ConflictKind::ReduceReduce));
            self.reduce_reduce += ruling.left.len() - 1;
        }
        self.stated = [self.stated[0] + ruling.stated[0], self.stated[1] + ruling.stated[1]];
    }

    /// The productions that read `symbol` in `state`, in order.
    fn readers(&self, grammar: &Grammar, state: State, symbol: Symbol) -> Vec<Production> {
        let kernel = self.machine.target(state, symbol).map_or(&[][..], |target| self.machine.kernel(target));
        kernel.iter().map(|&item| grammar.production_of(item)).collect()
    }

    fn overlapping_pairs(&self, rows: &[(Production, usize)], budget: &Budget) -> Result<usize, Stop> {
        let (sets, mut count) = (&self.lookaheads.sets, 0);
        for (index, &(_, row)) in rows.iter().enumerate() {
            budget.spend(index * sets.width())?;
            count += rows[..index].iter().filter(|&&(_, earlier)| bits::meet(sets.row(earlier), sets.row(row))).count();
        }
        Ok(count)
    }

    /// Past a double shift, a state has a class's item besides those of one of Lemon's states. All copies of such a
    /// state get the lookaheads of all. Gives those after the first, which Lemon does not count.
    fn join_copies(&mut self, grammar: &Grammar) -> FxHashSet<State> {
        if grammar.options.arbiter != Arbiter::Lemon {
            return FxHashSet::default();
        }
        let mut by_kernel = BTreeMap::<Vec<Item>, Vec<State>>::new();
        for state in self.machine.states() {
            let own = |&item: &Item| !grammar.is_class(grammar.lhs(grammar.production_of(item)));
            by_kernel.entry(self.machine.kernel(state).iter().copied().filter(own).collect()).or_default().push(state);
        }
        by_kernel.retain(|kernel, copies| !kernel.is_empty() && copies.len() > 1);
        for copies in by_kernel.values() {
            let rows: Vec<_> = copies.iter().flat_map(|&state| self.lookaheads.rows(&self.machine, state)).collect();
            let mut joined = BTreeMap::new();
            for &(production, row) in &rows {
                let tokens = joined.entry(production).or_insert_with(|| bits::empty_row(grammar.token_count()));
                bits::union(tokens, self.lookaheads.sets.row(row));
            }
            rows.iter()
                .for_each(|(production, row)| self.lookaheads.sets.row_mut(*row).copy_from_slice(&joined[production]));
        }
        by_kernel.into_values().flat_map(|copies| copies.into_iter().skip(1)).collect()
    }

    /// Lemon has a shift for each class that holds a token and one for the token itself, and counts all but one.
    fn find_double_shifts(&mut self, grammar: &Grammar, state: State, budget: &Budget) -> Result<(), Stop> {
        let is_class = |symbol: Symbol| symbol.nonterminal().is_some_and(|it| grammar.is_class(it));
        if !self.machine.gotos(state).iter().any(|goto| is_class(goto.symbol)) {
            return Ok(());
        }
        for shift in self.machine.shifts(state).iter().filter(|it| self.machine.kernel(it.target).len() > 1) {
            let readers = self.readers(grammar, state, shift.symbol);
            budget.spend(readers.len())?;
            let (members, plain): (Vec<Production>, Vec<Production>) =
                readers.into_iter().partition(|&it| grammar.is_class(grammar.lhs(it)));
            let user = |&member: &Production| self.readers(grammar, state, grammar.lhs(member).into()).first().copied();
            let ways: Vec<Production> = members.iter().filter_map(user).chain(plain.first().copied()).collect();
            if let (&[one, other, ..], Some(token)) = (&ways[..], shift.symbol.token()) {
                budget.reserve(size_of::<DoubleShift>())?;
                self.double_shifts.push(DoubleShift { state, token, readers: [one, other] });
                self.stated[0] += ways.len() - 1;
            }
        }
        Ok(())
    }
}

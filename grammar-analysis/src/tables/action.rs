//! The ACTION and GOTO table.

use grammar_core::lr::{ActionCell, Decision, Move, Outcome, State};
use grammar_core::{Budget, Stop, Token};

use super::automaton::Automaton;
use super::grid::{Cell, Cells, Extent, Grid, Mark};
use crate::wording::states::continuations;

impl Automaton<'_> {
    pub fn action_and_goto(&self, extent: &Extent, budget: &Budget) -> Result<Grid, Stop> {
        let title = format!("ACTION and GOTO, {}", self.method());
        Grid::fill(title, &self.numbering, &self.wanted(extent), extent.entries, |state| {
            let actions = self.sets.actions(state).into_iter();
            let mut cells: Cells = actions.map(|(token, it)| (token.into(), self.cell(state, token, &it))).collect();
            for goto in self.table.machine.gotos(state) {
                let entries = vec![self.number(goto.target).to_string()];
                cells.push((goto.symbol, Cell { entries, ..Cell::default() }));
            }
            budget.spend(cells.len()).map(|()| cells)
        })
    }

    fn entry(&self, state: State, token: Token, taken: Move) -> String {
        match (taken, self.table.machine.target(state, token.into())) {
            (Move::Reduce(production), _) => format!("r{}", self.numbering.number(production)),
            (Move::Shift, Some(target)) if self.accepts(target) => "acc".to_owned(),
            (Move::Shift, Some(target)) if self.table.is_live(target) => format!("s{}", self.number(target)),
            // Precedence has taken away every way into that state, so it has no row.
            (Move::Shift, _) => "shift".to_owned(),
        }
    }

    fn cell(&self, state: State, token: Token, action: &ActionCell) -> Cell {
        let entry = |taken: Move| self.entry(state, token, taken);
        let mut cell = Cell { entries: action.moves.iter().map(|&it| entry(it)).collect(), ..Cell::default() };
        for decision in &action.decisions {
            let (shift, reduce) = (entry(Move::Shift), entry(Move::Reduce(decision.production)));
            let (verdict, losers) = match decision.outcome {
                Outcome::Shift => (format!("{shift}, not {reduce}"), vec![reduce]),
                Outcome::Reduce => (format!("{reduce}, not {shift}"), vec![shift]),
                Outcome::Error => {
                    cell.entries.insert(0, "err".to_owned());
                    (format!("neither {shift} nor {reduce}"), vec![shift, reduce])
                }
            };
            cell.notes.push(format!("{verdict}, as {}", self.reason(decision)));
            cell.overruled.extend(losers);
        }
        for loser in action.overruled.iter().map(|&it| entry(Move::Reduce(it))) {
            cell.notes.push(format!("{} overrules {loser}", self.numbering.model.overruler()));
            cell.overruled.push(loser);
        }
        if let Some(tree) = action.further {
            cell.mark = Some(Mark::Further);
            cell.notes.extend(continuations(self.numbering.model, self.table, tree, &entry));
        } else if action.moves.len() > 1 {
            cell.mark = Some(Mark::Conflict);
            let kind = if action.moves[0] == Move::Shift { "shift/reduce" } else { "reduce/reduce" };
            cell.notes.push(format!("{kind} conflict; the default is {}", cell.entries[0]));
        } else if !cell.overruled.is_empty() {
            cell.mark = Some(Mark::Decided);
        }
        cell
    }

    fn reason(&self, decision: &Decision) -> String {
        let (model, grammar) = (self.numbering.model, self.numbering.model.grammar());
        let rank = grammar.ranked_as(decision.production).expect("precedence decides only for a ranked production");
        let is_level = grammar.precedence(rank) == grammar.precedence(decision.token);
        let (of_rule, of_token) = (model.spell(rank), model.spell(decision.token));
        let directive = match decision.outcome {
            Outcome::Shift if !is_level => return format!("{of_token} binds tighter than {of_rule}"),
            Outcome::Reduce if !is_level => return format!("{of_rule} binds tighter than {of_token}"),
            Outcome::Shift => "%right",
            Outcome::Reduce => "%left",
            Outcome::Error => "%nonassoc",
        };
        if rank == decision.token {
            format!("{of_token} is {directive}")
        } else {
            format!("{of_rule} and {of_token} share a {directive}")
        }
    }
}

//! The states of a table in the user's words, for hovers, views and reports.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use grammar_core::lr::{Branch, Conflict, Continuation, Move, Outcome, State, Table};
use grammar_core::{Nonterminal, Production, Token};
use rustc_hash::FxHashSet;

use crate::Span;
use crate::model::Model;
use crate::wording::english::either;
use crate::wording::listed;

const MAX_TOKENS: usize = 12;
/// More of a path than is shown.
const MAX_WAY: usize = 32;
/// Of one tree of decisions.
const MAX_CONTINUATIONS: usize = 64;

pub struct States<'a> {
    model: &'a Model,
    table: &'a Table,
    conflicts: OnceCell<BTreeMap<State, &'a [Conflict]>>,
}

pub struct ListedItem {
    pub text: String,
    pub origin: Span,
}

pub struct Edge {
    pub symbol: String,
    pub is_token: bool,
    pub state: usize,
}

/// What a line about a state's choices says, in the order of those lines.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Reduces,
    Peeks,
    PrefersReduction,
    PrefersShift,
    Forbids,
    Overruled,
    Conflict,
}

impl<'a> States<'a> {
    pub fn of(model: &'a Model, table: &'a Table) -> States<'a> {
        States { model, table, conflicts: OnceCell::new() }
    }

    fn conflicts_in(&self, state: State) -> &'a [Conflict] {
        let by_state = self.table.conflicts.chunk_by(|one, other| one.state == other.state);
        let all = self.conflicts.get_or_init(|| by_state.map(|same| (same[0].state, same)).collect());
        all.get(&state).copied().unwrap_or_default()
    }

    /// How many items, transitions and tokens must be spelled to list the state.
    pub fn size(&self, state: usize) -> usize {
        let (table, machine, state) = (self.table, &self.table.machine, State::new(state));
        let (items, transitions) = (machine.kernel(state).len(), machine.transitions(state).count());
        let tokens = if machine.is_inadequate(state) { table.reducing_tokens(state).len() } else { 0 };
        let conflicts: usize = self.conflicts_in(state).iter().map(|it| it.tokens.len()).sum();
        items + transitions + tokens + conflicts + table.decisions_in(state).len()
    }

    /// The numbers of those that count, in order.
    pub fn all(&self) -> Vec<usize> {
        let mut numbers: Vec<usize> = self.table.live_states.iter().map(|state| state.index()).collect();
        numbers.sort_unstable();
        numbers
    }

    /// Those with an item of the alternative at `origin` that has `position` symbols before its dot, or the
    /// nearest number that is possible. States with a conflict come first, then those nearest to the start.
    pub fn with_item(&self, origin: Span, position: usize) -> Vec<usize> {
        let (grammar, machine) = (self.model.grammar(), &self.table.machine);
        let productions: Vec<Production> = grammar
            .productions()
            .filter(|&it| self.model.origin(it) == origin && grammar.lhs(it) != Nonterminal::ACCEPT)
            .collect();
        let holds = |state: State, production: Production| match grammar.items_of(production).take(position + 1).last()
        {
            Some(item) if grammar.position(item) > 0 => machine.kernel(state).contains(&item),
            _ => machine.target(state, grammar.lhs(production).into()).is_some(),
        };
        let mut found: Vec<usize> = self
            .table
            .live_states
            .iter()
            .filter(|&&state| productions.iter().any(|&it| holds(state, it)))
            .map(|it| it.index())
            .collect();
        found.sort_by_cached_key(|&state| !self.has_conflict(state));
        found
    }

    pub fn has_conflict(&self, state: usize) -> bool {
        !self.conflicts_in(State::new(state)).is_empty()
    }

    /// The kernel, and the empty rules that the state reduces.
    pub fn items(&self, state: usize) -> Vec<ListedItem> {
        self.first_items(state, usize::MAX).0
    }

    /// At most `most` of them, and how many there are.
    pub fn first_items(&self, state: usize, most: usize) -> (Vec<ListedItem>, usize) {
        let (model, grammar, machine) = (self.model, self.model.grammar(), &self.table.machine);
        let kernel = machine.kernel(State::new(state));
        let empty = machine.reductions(State::new(state)).iter().filter(|&&it| grammar.rhs(it).is_empty());
        let count = kernel.len() + empty.clone().count();
        let kernel = kernel.iter().map(|&item| (grammar.production_of(item), grammar.position(item)));
        let listed = |(it, position)| ListedItem { text: model.spell_item(it, position), origin: model.origin(it) };
        (kernel.chain(empty.map(|&it| (it, 0))).take(most).map(listed).collect(), count)
    }

    /// A shortest string of symbols that leads to the state.
    pub fn way_to(&self, state: usize) -> String {
        let mut way: Vec<_> = self.table.way_back(State::new(state)).take(MAX_WAY).collect();
        way.reverse();
        self.model.spell_around_dot(&way, &[])
    }

    /// Without the shifts that precedence has taken away.
    pub fn successors(&self, state: usize) -> Vec<Edge> {
        let state = State::new(state);
        let open = self
            .table
            .machine
            .transitions(state)
            .filter(|it| !it.symbol.token().is_some_and(|token| self.table.has_lost_shift(state, token)));
        let mut open: Vec<_> = open.collect();
        // What the kernel itself reads says most about the state.
        let kernel = self.table.machine.kernel(state).iter();
        let read: FxHashSet<_> = kernel.filter_map(|&item| self.model.grammar().next_symbol(item)).collect();
        open.sort_by_cached_key(|it| !read.contains(&it.symbol));
        open.into_iter().map(|it| self.edge(it.symbol, it.target)).collect()
    }

    pub fn predecessors(&self, state: usize) -> Vec<Edge> {
        let (machine, state) = (&self.table.machine, State::new(state));
        let Some(symbol) = machine.symbol_before(self.model.grammar(), state) else { return Vec::new() };
        let is_open = |&&from: &&State| {
            self.table.is_live(from) && !symbol.token().is_some_and(|token| self.table.has_lost_shift(from, token))
        };
        machine.predecessors(state).iter().filter(is_open).map(|&from| self.edge(symbol, from)).collect()
    }

    fn edge(&self, symbol: grammar_core::Symbol, state: State) -> Edge {
        Edge { symbol: self.model.spell_string(&[symbol]), is_token: symbol.token().is_some(), state: state.index() }
    }

    /// A line for each reduction, each kind of decision by precedence or a preference, and each conflict. Then what
    /// further tokens decide. If a list of tokens is cut short, a last line says where to find it.
    pub fn choices(&self, state: usize) -> Vec<String> {
        self.choices_up_to(MAX_TOKENS, state)
    }

    /// The same lines in the same order, with every token.
    pub fn choices_in_full(&self, state: usize) -> Vec<String> {
        self.choices_up_to(usize::MAX, state)
    }

    fn choices_up_to(&self, most: usize, state: usize) -> Vec<String> {
        let (model, grammar, table, state) = (self.model, self.model.grammar(), self.table, State::new(state));
        let rule = |production: Production| model.spell_production(production);
        if !table.machine.is_inadequate(state) {
            let only = table.machine.reductions(state).iter();
            return only
                .map(|&it| {
                    if grammar.lhs(it) == Nonterminal::ACCEPT {
                        "accept".to_owned()
                    } else {
                        format!("reduce {}", rule(it))
                    }
                })
                .collect();
        }
        let mut lines: BTreeMap<(Topic, Option<Production>), Vec<Token>> = BTreeMap::new();
        let mut trees: BTreeMap<Branch, Vec<Token>> = BTreeMap::new();
        for token in table.reducing_tokens(state) {
            match table.choice(state, token) {
                Some(Branch::Take(Move::Reduce(production))) => {
                    lines.entry((Topic::Reduces, Some(production))).or_default().push(token)
                }
                Some(tree @ Branch::Peek(_)) => {
                    lines.entry((Topic::Peeks, None)).or_default().push(token);
                    trees.entry(tree).or_default().push(token);
                }
                _ => {}
            }
        }
        for decision in table.decisions_in(state) {
            let kind = match decision.outcome {
                Outcome::Reduce => Topic::PrefersReduction,
                Outcome::Shift => Topic::PrefersShift,
                Outcome::Error => Topic::Forbids,
            };
            lines.entry((kind, Some(decision.production))).or_default().push(decision.token);
        }
        for overruled in table.overruled_in(state) {
            lines.entry((Topic::Overruled, Some(overruled.production))).or_default().push(overruled.token);
        }
        for conflict in self.conflicts_in(state) {
            lines.entry((Topic::Conflict, Some(conflict.production))).or_default().extend(&conflict.tokens);
        }

        let is_cut = lines.values().any(|tokens| tokens.len() > most);
        let line = |((kind, production), tokens): ((Topic, Option<Production>), Vec<Token>)| {
            let tokens = listed(model.spell_tokens(tokens.into_iter()).into_iter(), most);
            let what = match kind {
                Topic::Reduces => "reduce",
                Topic::Peeks => "look further ahead",
                Topic::PrefersReduction => "precedence prefers to reduce",
                Topic::PrefersShift => "precedence prefers the shift to",
                Topic::Forbids => "%nonassoc forbids",
                Topic::Overruled => &format!("{} overrules", model.overruler()),
                Topic::Conflict => "CONFLICT, could reduce",
            };
            format!("on {tokens}: {what} {}", production.map_or_else(String::new, rule)).trim_end().to_owned()
        };
        let mut lines: Vec<String> = lines.into_iter().map(line).collect();
        let action = |taken: Move| taken.reduction().map_or("shift".to_owned(), |it| format!("reduce {}", rule(it)));
        for (tree, tokens) in trees {
            let first = any_of(model, &tokens, most);
            lines.extend(
                continuations_up_to(most, model, table, tree, &action).iter().map(|rest| format!("on {first} {rest}")),
            );
        }
        lines.extend(is_cut.then(|| format!("`lr-lsp tables --action --states {}` has every token", state.index())));
        lines
    }
}

/// What further tokens decide, in lines such as `then "a" or "b" then "c": shift`.
pub(crate) fn continuations(
    model: &Model,
    table: &Table,
    tree: Branch,
    action: &dyn Fn(Move) -> String,
) -> Vec<String> {
    continuations_up_to(MAX_TOKENS, model, table, tree, action)
}

fn continuations_up_to(
    most: usize,
    model: &Model,
    table: &Table,
    tree: Branch,
    action: &dyn Fn(Move) -> String,
) -> Vec<String> {
    let line = |Continuation { tokens, taken }| {
        let further: Vec<String> = tokens.iter().map(|it| format!("then {}", any_of(model, it, most))).collect();
        let further = if further.is_empty() { "whatever follows".to_owned() } else { further.join(" ") };
        format!("{further}: {}", action(taken))
    };
    let mut all = table.continuations(tree);
    let mut lines: Vec<String> = all.by_ref().take(MAX_CONTINUATIONS).map(line).collect();
    lines.extend(all.next().map(|_| format!("then others, past the limit of {MAX_CONTINUATIONS} lines")));
    lines
}

fn any_of(model: &Model, tokens: &[Token], most: usize) -> String {
    let mut spelled: Vec<_> = tokens.iter().map(|&it| model.spell(it)).collect();
    spelled.sort_unstable();
    either(spelled.into_iter(), most)
}

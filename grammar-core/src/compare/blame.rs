//! Finds the edit that something is due to, by making the edits one after another.
//!
//! Stage k is the old rules with the first k edits made, under the new declarations. A symptom shows at the last
//! stage. If it shows at stage 0, the declarations cause it. Otherwise halving finds a stage that has it while the one
//! before does not, and that stage's edit is to blame. All symptoms are halved together, so no table is built twice.

use super::delta::{Delta, Side};
use crate::lr::Table;
use crate::{Budget, Derived, Grammar, Nonterminal, Production, Sentence, Stop, Symbol, SymbolKind, Token};

/// A grammar between the two versions. It numbers the new version's symbols as that does.
pub(super) struct Stage<'a> {
    pub(super) grammar: &'a Grammar,
    /// `None` where it has no sentences.
    pub(super) table: Option<&'a Table>,
    numbering: &'a Numbering,
    /// For each production of the new version.
    productions: &'a [Option<Production>],
}

/// What every stage calls the old version's symbols.
struct Numbering {
    /// With all symbols, and no productions.
    empty: Grammar,
    tokens: Vec<Token>,
    nonterminals: Vec<Nonterminal>,
}

impl Stage<'_> {
    pub(super) fn production(&self, new: Production) -> Option<Production> {
        self.productions[new.index()]
    }

    pub(super) fn sentence(&self, side: Side, sentence: &Sentence) -> Sentence {
        match side {
            Side::New => sentence.clone(),
            Side::Old => Sentence {
                start: sentence.start.map(|it| self.numbering.nonterminals[it]),
                tokens: sentence.tokens.iter().map(|&it| self.numbering.tokens[it]).collect(),
            },
        }
    }
}

/// For each of `count` symptoms, the first stage that `shows` it. `None` where the budget did not last.
pub(super) fn first_stages(
    delta: Delta<'_>,
    count: usize,
    shows: impl Fn(&Stage<'_>, usize) -> bool,
    budget: &Budget,
) -> Result<Vec<Option<usize>>, Stop> {
    let (numbering, mut found) = (Numbering::of(delta), vec![None; count]);
    let mut pending = vec![(0, delta.pairing.edits.len(), Vec::from_iter(0..count))];
    while let Some((first, last, symptoms)) = pending.pop() {
        if first == last || symptoms.is_empty() {
            symptoms.into_iter().for_each(|it| found[it] = Some(last));
            continue;
        }
        let middle = first.midpoint(last);
        let halves = budget.within(budget.left(), |budget| {
            let (grammar, productions) = numbering.stage(delta, middle);
            budget.spend(grammar.item_count())?;
            let derived = Derived::new(grammar);
            let table = derived.table(budget)?;
            let stage = Stage { grammar: derived.grammar(), table, numbering: &numbering, productions: &productions };
            Ok(symptoms.iter().partition::<Vec<usize>, _>(|&&it| shows(&stage, it)))
        });
        match halves {
            Ok(Some((early, late))) => pending.extend([(middle + 1, last, late), (first, middle, early)]),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            _ => break,
        }
    }
    Ok(found)
}

impl Numbering {
    fn of(delta: Delta<'_>) -> Numbering {
        let (old, to_new) = (delta.old.grammar(), delta.across(Side::Old));
        let mut empty = delta.new.grammar().without_productions();
        let mut tokens = Vec::new();
        for token in Token::below(old.token_count()) {
            tokens.push(to_new.token(token).unwrap_or_else(|| {
                let added = empty.add_hidden_token();
                empty.set_precedence(added, old.precedence(token));
                added
            }));
        }
        let nonterminals =
            old.nonterminals().map(|it| to_new.nonterminal(it).unwrap_or_else(|| empty.add_nonterminal())).collect();
        Numbering { empty, tokens, nonterminals }
    }

    /// The grammar with `made` edits, and what became of the new version's productions.
    fn stage(&self, delta: Delta<'_>, made: usize) -> (Grammar, Vec<Option<Production>>) {
        let (old, new, pairing) = (delta.old.grammar(), delta.new.grammar(), delta.pairing);
        let (mut grammar, mut productions) = (self.empty.clone(), vec![None; new.production_count()]);
        for production in new.productions() {
            match pairing.place_of_new(production).filter(|&place| place >= made) {
                Some(place) => pairing.edits[place].in_old().iter().for_each(|&it| self.add_old(&mut grammar, old, it)),
                None => {
                    let added =
                        grammar.add_production(new.lhs(production), new.rhs(production), new.ranked_as(production));
                    grammar.take_bias(added, new, production);
                    productions[production] = Some(added);
                }
            }
        }
        for production in old.productions().filter(|&it| pairing.successor(it).is_none()) {
            let is_removed = pairing.place_of_old(production).is_some_and(|place| place < made);
            if !is_removed && old.lhs(production) != Nonterminal::ACCEPT {
                self.add_old(&mut grammar, old, production);
            }
        }
        grammar.index_productions();
        (grammar, productions)
    }

    fn add_old(&self, grammar: &mut Grammar, old: &Grammar, production: Production) {
        let renumbered = |symbol: &Symbol| match symbol.kind() {
            SymbolKind::Token(token) => self.tokens[token].into(),
            SymbolKind::Nonterminal(nonterminal) => self.nonterminals[nonterminal].into(),
        };
        let rhs: Vec<Symbol> = old.rhs(production).iter().map(renumbered).collect();
        let rank = old.ranked_as(production).map(|it| self.tokens[it]);
        let added = grammar.add_production(self.nonterminals[old.lhs(production)], &rhs, rank);
        grammar.take_bias(added, old, production);
    }
}

//! What the search for remedies finds.

use std::sync::Arc;

use super::change::{Change, Replacement};
use super::judge::Judgement;
use crate::search::Explanations;
use crate::{Grammar, Method, Nonterminal, Production, Sentence, Symbol, Token};

/// One step of a remedy, in terms of the old grammar's symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tactic {
    Inline {
        rule: Nonterminal,
        is_everywhere: bool,
    },
    /// Takes an alternative out of its rule, and inlines it where it is mistaken.
    SplitOff {
        rule: Nonterminal,
        symbols: Vec<Symbol>,
    },
    DropCovered {
        rule: Nonterminal,
        symbols: Vec<Symbol>,
    },
    MergeTwins {
        kept: Nonterminal,
        merged: Nonterminal,
    },
    TurnList {
        list: Nonterminal,
        to_left: bool,
    },
    /// Lets a list read what stands next to it.
    Absorb {
        list: Nonterminal,
    },
    MoveAction {
        action: Nonterminal,
        past: Symbol,
    },
    /// Gives up an alternative: everywhere, or only where it conflicts.
    Narrow {
        rule: Nonterminal,
        symbols: Vec<Symbol>,
        is_everywhere: bool,
    },
    /// The changes say how.
    Rank,
    Prefer(Production),
    Method(Method),
    Lookahead(usize),
}

/// A remedy that has passed the checks.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub tactics: Vec<Tactic>,
    pub changes: Vec<Change>,
    /// The places, among the grammar's causes, of those that it ends.
    pub ends: Vec<usize>,
    pub conflicts_left: usize,
    pub judgement: Judgement,
    /// Whether it is a decision for the author, which gives up input or one of two meanings.
    pub is_choice: bool,
    /// Whether it decides nothing for the author.
    pub is_safe: bool,
}

/// An obvious remedy that failed a check.
#[derive(Clone, Debug)]
pub struct Refused {
    pub tactics: Vec<Tactic>,
    pub changes: Vec<Change>,
    pub objection: Objection,
}

#[derive(Clone, Debug)]
pub enum Objection {
    LeavesConflict,
    NewConflict {
        rule: Nonterminal,
        token: Token,
    },
    Loses(Sentence),
    /// It changes the tree of an input that is in none of the conflicts that it ends.
    Regroups(Sentence),
    /// It would rank alike the operators behind this rule, which have precedences of their own.
    IgnoresPrecedence(Nonterminal),
    /// Precedence would silence a conflict that is no proven ambiguity, and nothing shows at what cost.
    Hushes,
    OutOfBudget,
}

/// Causes that one remedy ends; or one cause that has none.
#[derive(Clone, Debug, Default)]
pub struct Group {
    /// The first is the one that the remedies were searched for.
    pub causes: Vec<usize>,
    /// The best first. That one ends all of the causes.
    pub proposals: Vec<Proposal>,
    pub refused: Vec<Refused>,
    /// Whether the search for a rewriting ran to its end.
    pub is_searched_out: bool,
}

#[derive(Default)]
pub struct Remedies {
    /// Causes are named by their places here.
    pub explanations: Arc<Explanations>,
    pub groups: Vec<Arc<Group>>,
    group_of: Vec<Option<usize>>,
}

impl Remedies {
    pub fn new(explanations: Arc<Explanations>, groups: Vec<Group>) -> Remedies {
        let mut group_of = vec![None; explanations.causes.len()];
        for (number, group) in groups.iter().enumerate() {
            group.causes.iter().for_each(|&it| group_of[it] = Some(number));
        }
        Remedies { explanations, groups: groups.into_iter().map(Arc::new).collect(), group_of }
    }

    /// Whether both come from the same searches.
    pub fn is_same_as(&self, other: &Remedies) -> bool {
        Arc::ptr_eq(&self.explanations, &other.explanations) && self.groups.len() == other.groups.len()
    }

    /// A place in `groups`.
    pub fn group_of(&self, cause: usize) -> Option<usize> {
        self.group_of[cause]
    }
}

impl Replacement {
    /// The old rule that a nonterminal is, or is a part of.
    pub fn kin(&self, old: &Grammar, rule: Nonterminal) -> Nonterminal {
        rule.index().checked_sub(old.nonterminal_count()).map_or(rule, |index| self.rules[index].kin)
    }
}

//! Reads tokens without seeing those after them, to find out what input can go on.
//!
//! A decision that looks ahead is right only for valid input. In front of an error it may take a way that fails
//! early, while another would have come further. So here the parser takes every action that a decision tree chooses
//! among, each on a branch of its own. A branch notes its choice as a guess, which moves down the tree with each later
//! token, and the branch ends when the tree decides against it.
//!
//! The branches after some tokens are therefore the stacks that the parser has there, for one continuation or another.

use super::driver::{Action, ActionOf, Ahead, CellOf, Progress, Tables, Trial, descend};

/// The most ways in which one token is tried. Nested decisions can make them exponentially many.
const MAX_BRANCHES: usize = 256;

/// An action that was taken before its decision tree had come to an end.
struct Guess<T: Tables> {
    at: CellOf<T>,
    node: usize,
    chosen: ActionOf<T>,
}

pub(super) struct Branch<'a, T: Tables> {
    pub(super) trial: Trial<'a, T>,
    /// What was chosen at each decision since the start.
    pub(super) choices: Vec<ActionOf<T>>,
    guesses: Vec<Guess<T>>,
    /// The latest token, as it was read.
    latest: Option<T::Token>,
}

impl<'a, T: Tables> Branch<'a, T> {
    pub(super) fn new(trial: Trial<'a, T>) -> Branch<'a, T> {
        Branch { trial, choices: Vec::new(), guesses: Vec::new(), latest: None }
    }

    /// The guesses that `token` leaves open. `None` if it refutes one.
    fn guesses_after(&self, tables: &T, token: T::Token) -> Option<Vec<Guess<T>>> {
        let mut open = Vec::new();
        for &Guess { at, node, chosen } in &self.guesses {
            match descend(tables, at, node, token) {
                Action::Peek(node) if tables.contenders(at, node).contains(&chosen) => {
                    open.push(Guess { at, node, chosen })
                }
                action if action == chosen => {}
                _ => return None,
            }
        }
        Some(open)
    }

    /// Reads `token` with the choices in `script`, and then with the first of each decision. For each of the others
    /// it adds a script to `untried`.
    fn read(
        &self,
        tables: &T,
        token: T::Token,
        mut script: Vec<ActionOf<T>>,
        untried: &mut Vec<Vec<ActionOf<T>>>,
    ) -> Option<Branch<'a, T>> {
        let mut guesses = self.guesses_after(tables, token)?;
        let (mut trial, earlier) = (self.trial.copy(), guesses.len());
        let choose = |at, node| {
            let made = guesses.len() - earlier;
            if made == script.len() {
                let contenders = tables.contenders(at, node);
                untried.extend(contenders[1..].iter().rev().map(|&other| [&script[..], &[other]].concat()));
                script.push(contenders[0]);
            }
            guesses.push(Guess { at, node, chosen: script[made] });
            script[made]
        };
        let (latest, Progress::Read | Progress::Accepted) = trial.read(tables, token, choose, |_, _| {}) else {
            return None;
        };
        Some(Branch { trial, choices: [&self.choices[..], &script].concat(), guesses, latest: Some(latest) })
    }
}

/// What `branches` become by reading `token`. None are left where it cannot come next, or past the limit.
pub(super) fn branches_after<'a, T: Tables>(
    tables: &T,
    branches: &[Branch<'a, T>],
    token: T::Token,
) -> Vec<Branch<'a, T>> {
    let (mut after, mut untried, mut tries) = (Vec::new(), Vec::new(), 0);
    for branch in branches {
        let mut next = Some(Vec::new());
        while let Some(script) = next {
            tries += 1;
            if tries > MAX_BRANCHES {
                return Vec::new();
            }
            after.extend(branch.read(tables, token, script, &mut untried));
            next = untried.pop();
        }
    }
    after
}

/// The tokens that can come next as themselves.
pub(super) fn expected_tokens<T: Tables>(tables: &T, branches: &[Branch<'_, T>]) -> Vec<T::Token> {
    let is_read = |&token: &T::Token| branches_after(tables, branches, token).iter().any(|it| it.latest == Some(token));
    tables.tokens().iter().copied().filter(is_read).collect()
}

/// How many of the next tokens some branch can read, up to `most`. Accepting counts as `most`.
pub(super) fn distance<T: Tables>(tables: &T, branches: &[Branch<'_, T>], ahead: &Ahead<'_, T>, most: usize) -> usize {
    // Recovery asks this thousands of times, and a parser that never forks can answer in place.
    let mut only = branches.first().filter(|_| tables.lookahead() == 1).map(|it| it.trial.copy());
    let mut later = Vec::new();
    for count in 0..most {
        let is_read = if let Some(trial) = &mut only {
            matches!(trial.read_next(tables, &ahead.after(count)).1, Progress::Read | Progress::Accepted)
        } else {
            later = branches_after(tables, if count == 0 { branches } else { &later }, ahead.get(count));
            !later.is_empty()
        };
        if !is_read {
            return count;
        } else if ahead.get(count) == T::END {
            break;
        }
    }
    most
}

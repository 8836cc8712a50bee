//! Parsing that goes on after errors, so that one run reports them all.

use super::driver::{Ahead, Progress, Tables, Trial};
use super::repair::{HORIZON, Repair, find_repair};
use super::tree::{Node, Tree};

/// Parsing stops at this many errors.
pub const MAX_ERRORS: usize = 100;
/// How far down the stack skip recovery looks for the start of a statement.
const MAX_SKIP_DEPTH: usize = 256;

/// How to go on after a syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recovery {
    /// Stop at the first error.
    None,
    /// Swap, delete, insert or replace a token or two.
    Local,
    /// Skip past the next `%recover` token.
    Skip,
    /// Use the rules that hold `error`, as yacc does.
    Yacc,
    /// Each of these in turn.
    All,
}

/// What was done about an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy<Token> {
    /// Parsing stopped.
    None,
    /// The input was changed.
    Repaired(Repair<Token>),
    /// Parsing went on at the token with this index.
    Skipped(usize),
    /// The input may be right, but the way that conflicts are resolved makes the parser loop here.
    Loops,
    /// The parser ran out of steps here, and the input may be right. A generated parser never does.
    GaveUp,
}

/// A token that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError<Token> {
    /// The token's place in the input; the input's length, for its end.
    pub index: usize,
    /// The tokens that could have stood there.
    pub expected: Vec<Token>,
    /// What was done about it.
    pub remedy: Remedy<Token>,
}

/// The outcome of a parse with recovery.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<Token, Production> {
    /// That of the input as repaired. `None` if parsing stopped.
    pub tree: Option<Tree<Token, Production>>,
    /// In the order of the input.
    pub errors: Vec<SyntaxError<Token>>,
    /// The places in [`Tree::nodes`] of the tokens that recovery made up, in rising order.
    pub invented: Vec<usize>,
}

/// The depth from which states were popped, and those states with their ends.
type Popped<State> = (usize, Vec<(State, usize)>);

struct Recoverer<'a, T: Tables> {
    tables: &'a T,
    tokens: &'a [T::Token],
    states: Vec<T::State>,
    /// For each state, how many nodes there were once it was pushed.
    ends: Vec<usize>,
    nodes: Vec<Node<T::Token, T::Production>>,
    invented: Vec<usize>,
    /// By reading the latest token.
    popped: Option<Popped<T::State>>,
    steps: Vec<Option<T::Production>>,
}

pub(crate) fn run_recovering<T: Tables>(
    tables: &T,
    tokens: &[T::Token],
    recovery: Recovery,
) -> Parsed<T::Token, T::Production> {
    run_telling(tables, tokens, recovery, |_| {})
}

/// Tells of the stack at each error.
pub(crate) fn run_telling<T: Tables>(
    tables: &T,
    tokens: &[T::Token],
    recovery: Recovery,
    mut tell: impl FnMut(&[T::State]),
) -> Parsed<T::Token, T::Production> {
    let mut parser = Recoverer {
        tables,
        tokens,
        states: vec![tables.start()],
        ends: vec![0],
        nodes: Vec::new(),
        invented: Vec::new(),
        popped: None,
        steps: Vec::new(),
    };
    let (mut errors, mut index, mut quiet_before) = (Vec::new(), 0, 0);
    loop {
        let progress = parser.read(&Ahead(&[], &tokens[index..]), index);
        if progress == Progress::Read {
            index += 1;
            continue;
        } else if progress == Progress::Accepted {
            return Parsed { tree: Some(Tree { nodes: parser.nodes }), errors, invented: parser.invented };
        }
        // As in yacc, an error within three tokens of a recovery by `error` is an echo of the same one.
        let is_echo = index < quiet_before;
        if !is_echo {
            tell(&parser.states);
        }
        let expected = tables
            .tokens()
            .iter()
            .copied()
            .filter(|&token| !is_echo && Trial::on(&parser.states).expects(tables, token))
            .collect();
        let wants = |wanted: Recovery| {
            progress == Progress::Stuck && errors.len() + 1 < MAX_ERRORS && [wanted, Recovery::All].contains(&recovery)
        };
        let mut remedy =
            if wants(Recovery::Local) && !is_echo { parser.repair(index).map(Remedy::Repaired) } else { None };
        if remedy.is_none() && wants(Recovery::Skip) {
            remedy = parser.skip_statement(index).map(Remedy::Skipped);
        }
        if remedy.is_none() && wants(Recovery::Yacc) {
            remedy = parser.shift_error(index).inspect(|next| quiet_before = next + 3).map(Remedy::Skipped);
        }
        let remedy = remedy.unwrap_or(match progress {
            Progress::Loops => Remedy::Loops,
            Progress::GivesUp => Remedy::GaveUp,
            _ => Remedy::None,
        });
        let next = match &remedy {
            Remedy::Repaired(repair) => Some(repair.removed.end),
            Remedy::Skipped(next) => Some(*next),
            Remedy::None | Remedy::Loops | Remedy::GaveUp => None,
        };
        if !is_echo {
            errors.push(SyntaxError { index, expected, remedy });
        }
        let Some(next) = next else { return Parsed { tree: None, errors, invented: Vec::new() } };
        (index, parser.popped) = (next, None);
    }
}

impl<T: Tables> Recoverer<'_, T> {
    /// Changes nothing unless the token can be read.
    fn read(&mut self, ahead: &Ahead<'_, T>, index: usize) -> Progress {
        let mut trial = Trial::on(&self.states);
        let token = trial.as_read(self.tables, ahead);
        self.steps.clear();
        let progress = trial.read(self.tables, token, ahead, |step| self.steps.push(step));
        if matches!(progress, Progress::Read | Progress::Accepted) {
            let (kept, added) = (trial.kept.len(), trial.added);
            self.popped = Some((kept, self.states.drain(kept..).zip(self.ends[kept..].iter().copied()).collect()));
            self.states.extend(added);
            for &step in &self.steps {
                self.ends.truncate(self.ends.len() - step.map_or(0, |production| self.tables.length(production)));
                let descendants = self.nodes.len() - self.ends[self.ends.len() - 1];
                self.nodes.push(
                    step.map_or(Node::Token { token, index }, |production| Node::Rule { production, descendants }),
                );
                self.ends.push(self.nodes.len());
            }
        }
        progress
    }

    /// Cuts the stack to `depth`, puts `restored` back on it, and reads `supplied` in front of the token at `next`.
    fn resume(&mut self, depth: usize, restored: &[(T::State, usize)], supplied: &[T::Token], next: usize) {
        self.states.splice(depth.., restored.iter().map(|&(state, _)| state));
        self.ends.splice(depth.., restored.iter().map(|&(_, end)| end));
        self.nodes.truncate(self.ends[self.ends.len() - 1]);
        self.invented.truncate(self.invented.partition_point(|&place| place < self.nodes.len()));
        for place in 0..supplied.len() {
            // Of two tokens, only `error` is made up. The others stand just before `next`, and are swapped.
            let index = match supplied {
                [first, _] if *first != T::ERROR => Some(next - 1 - place),
                [_, _] if place == 1 => Some(next - 1),
                _ => None,
            };
            let progress = self.read(&Ahead(&supplied[place..], &self.tokens[next..]), index.unwrap_or(next));
            if index.is_none() && progress == Progress::Read {
                self.invented.push(self.nodes.len() - 1);
            }
        }
    }

    fn repair(&mut self, bad: usize) -> Option<Repair<T::Token>> {
        let popped = self.popped.take();
        let earlier: Option<Vec<T::State>> = popped.as_ref().map(|(kept, popped)| {
            self.states[..*kept].iter().copied().chain(popped.iter().map(|&(state, _)| state)).collect()
        });
        let repair = find_repair(self.tables, self.tokens, bad, &self.states, earlier.as_deref())?;
        let (depth, restored) = match popped {
            Some(popped) if repair.removed.start < bad => popped,
            _ => (self.states.len(), Vec::new()),
        };
        self.resume(depth, &restored, &repair.inserted, repair.removed.end);
        Some(repair)
    }

    /// Drops the statement around `bad`, or reads `error` in its place. Gives the index to go on at.
    fn skip_statement(&mut self, bad: usize) -> Option<usize> {
        let ends = (bad..self.tokens.len()).filter(|&index| self.tables.statement_ends().contains(&self.tokens[index]));
        let (lowest, least) = (self.lowest_to_skip_to(), self.tables.depths().skip_reads);
        for end in ends {
            let mut best: Option<(usize, usize, &[T::Token])> = None;
            let supplies = [&[T::ERROR][..], &[T::ERROR, self.tokens[end]], &[]];
            for supplied in supplies {
                for depth in (lowest..=self.states.len()).rev() {
                    let ahead = Ahead(supplied, &self.tokens[end + 1..]);
                    let read = Trial::on(&self.states[..depth])
                        .distance(self.tables, &ahead, supplied.len() + HORIZON)
                        .saturating_sub(supplied.len());
                    if read >= least && read > best.map_or(0, |(most, ..)| most) {
                        best = Some((read, depth, supplied));
                    }
                }
            }
            if let Some((_, depth, supplied)) = best {
                self.resume(depth, &[], supplied, end + 1);
                return Some(end + 1);
            }
        }
        None
    }

    /// The depth of the stack at the start of the last open statement that a skip may drop.
    fn lowest_to_skip_to(&self) -> usize {
        let lowest = self.states.len().saturating_sub(MAX_SKIP_DEPTH) + 1;
        let is_token = |node: &Node<_, _>| matches!(node, Node::Token { .. });
        let follows_statement = |&depth: &usize| {
            let own = &self.nodes[self.ends[depth.saturating_sub(2)]..self.ends[depth - 1]];
            matches!(own.iter().rfind(|it| is_token(it)), Some(Node::Token { token, .. }) if self.tables.statement_ends().contains(token))
        };
        let mut starts = (lowest..=self.states.len()).rev().filter(follows_statement);
        starts.nth(self.tables.depths().skip_depth - 1).unwrap_or(lowest)
    }

    /// Pops until `error` can be read, then drops tokens until one can follow it. Gives that one's index.
    fn shift_error(&mut self, bad: usize) -> Option<usize> {
        let reads = |depth: usize, next: usize, count: usize| {
            Trial::on(&self.states[..depth]).distance(self.tables, &Ahead(&[T::ERROR], &self.tokens[next..]), count)
                == count
        };
        let depth = (1..=self.states.len()).rev().find(|&depth| reads(depth, bad, 1))?;
        let next = (bad..=self.tokens.len()).find(|&next| reads(depth, next, 2))?;
        self.resume(depth, &[], &[T::ERROR], next);
        Some(next)
    }
}

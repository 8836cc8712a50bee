//! Parsing that goes on after errors, so that one run reports them all.

use super::branches::{Branch, distance, expected_tokens};
use super::driver::{Ahead, Progress, Tables, Trial};
use super::reader::{Impasse, Queued, TreeReader};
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

pub(crate) fn run_recovering<T: Tables>(
    tables: &T,
    tokens: &[T::Token],
    recovery: Recovery,
) -> Parsed<T::Token, T::Production> {
    run_telling(tables, tokens, recovery, |_| {})
}

/// Tells, at each error, of the stacks that the parser may have there.
pub(crate) fn run_telling<T: Tables>(
    tables: &T,
    tokens: &[T::Token],
    recovery: Recovery,
    mut tell: impl FnMut(Vec<&Trial<'_, T>>),
) -> Parsed<T::Token, T::Production> {
    let mut reader = TreeReader::new(tables, tokens);
    let (mut errors, mut quiet_before, mut resumed) = (Vec::new(), 0, 0);
    loop {
        let progress = reader.read_on();
        if progress == Progress::Accepted {
            return Parsed { tree: Some(Tree { nodes: reader.nodes }), errors, invented: reader.invented };
        }
        reader.rewind();
        let base = reader.states.clone();
        let Impasse { branches, earlier } = reader.find_impasse(&base, progress);
        let index = reader.next;
        // As in yacc, an error within three tokens of a recovery by `error` is an echo of the same one.
        let is_echo = index < quiet_before;
        if !is_echo {
            tell(branches.iter().map(|it| &it.trial).collect());
        }
        let expected = if is_echo { Vec::new() } else { expected_tokens(tables, &branches) };
        let wants = |wanted: Recovery| {
            progress == Progress::Stuck && errors.len() + 1 < MAX_ERRORS && [wanted, Recovery::All].contains(&recovery)
        };
        let mut remedy = None;
        if wants(Recovery::Local) && !is_echo {
            // What the last recovery dealt with is not changed again.
            let earlier = if index > resumed { &earlier[..] } else { &[] };
            remedy = find_repair(tables, tokens, index, &branches, earlier).map(|it| reader.repair(it));
        }
        if remedy.is_none() && wants(Recovery::Skip) {
            remedy = reader.skip_statement(&branches).map(Remedy::Skipped);
        }
        if remedy.is_none() && wants(Recovery::Yacc) {
            remedy = reader.shift_error(&branches).inspect(|next| quiet_before = next + 3).map(Remedy::Skipped);
        }
        let goes_on = remedy.is_some();
        let remedy = remedy.unwrap_or(match progress {
            Progress::Loops => Remedy::Loops,
            Progress::GivesUp => Remedy::GaveUp,
            _ => Remedy::None,
        });
        if !is_echo {
            errors.push(SyntaxError { index, expected, remedy });
        }
        if !goes_on {
            return Parsed { tree: None, errors, invented: Vec::new() };
        }
        resumed = reader.next;
    }
}

/// Each method starts at an impasse, with the bad token at `next`, and changes nothing unless it succeeds.
impl<T: Tables> TreeReader<'_, T> {
    fn repair(&mut self, repair: Repair<T::Token>) -> Remedy<T::Token> {
        let std::ops::Range { start, end } = repair.removed;
        self.queue.truncate(self.queue.len() - (self.next - start));
        match repair.inserted[..] {
            [] => {}
            [token] => self.queue.push(Queued { token, index: end, is_invented: true }),
            _ => self.queue.extend([self.input_at(start + 1), self.input_at(start)]),
        }
        self.next = end;
        Remedy::Repaired(repair)
    }

    /// Goes on at `next`, with the stack of `branch` cut to `depth`. `supplied` is read first: nothing, `error`, or
    /// that and the token before `next`.
    fn resume(&mut self, branch: &Branch<'_, T>, depth: usize, supplied: &[T::Token], next: usize) {
        self.follow(branch);
        self.cut(depth);
        for &token in supplied {
            let is_invented = self.queue.is_empty();
            self.queue.push(Queued { token, index: if is_invented { next } else { next - 1 }, is_invented });
        }
        self.next = next;
    }

    /// How many tokens can be read after [`TreeReader::resume`] with the same arguments, up to `most`.
    fn reach(&self, branch: &Branch<'_, T>, depth: usize, supplied: &[T::Token], next: usize, most: usize) -> usize {
        distance(self.tables, &[Branch::new(branch.trial.cut(depth))], &Ahead(supplied, &self.tokens[next..]), most)
    }

    /// Far enough to tell any two branches apart.
    fn horizon(&self) -> usize {
        HORIZON.max(self.tables.lookahead())
    }

    /// Drops the statement around the bad token, or reads `error` in its place. Gives the index to go on at.
    fn skip_statement(&mut self, branches: &[Branch<'_, T>]) -> Option<usize> {
        let mut landings = Vec::new();
        for (number, branch) in branches.iter().enumerate() {
            self.follow(branch);
            // The part of the stack that it shares with the first branch is tried there.
            let shared = if number == 0 { 0 } else { branch.trial.kept.len().min(branches[0].trial.kept.len()) };
            let lowest = self.lowest_to_skip_to().max(shared + 1);
            landings.extend((lowest..=self.states.len()).map(|depth| (branch, depth)));
            self.rewind();
        }
        landings.sort_by_key(|(branch, depth)| branch.trial.depth() - depth);
        let ends =
            (self.next..self.tokens.len()).filter(|&index| self.tables.statement_ends().contains(&self.tokens[index]));
        for end in ends {
            let (mut best, mut least) = (None, self.tables.depths().skip_reads.max(1));
            let supplies = [&[T::ERROR][..], &[T::ERROR, self.tokens[end]], &[]];
            for supplied in supplies {
                for &(branch, depth) in &landings {
                    let reach = self.reach(branch, depth, supplied, end + 1, supplied.len() + self.horizon());
                    if reach >= supplied.len() + least {
                        (best, least) = (Some((branch, depth, supplied)), reach - supplied.len() + 1);
                    }
                }
            }
            if let Some((branch, depth, supplied)) = best {
                self.resume(branch, depth, supplied, end + 1);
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
    fn shift_error(&mut self, branches: &[Branch<'_, T>]) -> Option<usize> {
        let deepest = branches.iter().map(|it| it.trial.depth()).max()?;
        let landings_after = |pops: usize| -> Vec<(&Branch<'_, T>, usize)> {
            let left = branches.iter().map(|it| (it, it.trial.depth().saturating_sub(pops)));
            left.filter(|&(branch, depth)| depth > 0 && self.reach(branch, depth, &[T::ERROR], self.next, 1) == 1)
                .collect()
        };
        let landings = (0..deepest).map(landings_after).find(|landings| !landings.is_empty())?;
        for next in self.next..=self.tokens.len() {
            let reaches = landings
                .iter()
                .map(|&(branch, depth)| (self.reach(branch, depth, &[T::ERROR], next, self.horizon()), branch, depth));
            if let Some((2.., branch, depth)) = reaches.min_by_key(|&(reach, ..)| std::cmp::Reverse(reach)) {
                self.resume(branch, depth, &[T::ERROR], next);
                return Some(next);
            }
        }
        None
    }
}

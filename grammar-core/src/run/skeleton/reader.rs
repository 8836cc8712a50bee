//! A parser that builds a tree, and can take back the tokens that it read last.
//!
//! With k tokens of lookahead, the stack in front of a token depends on k - 1 tokens from there on. So going back k
//! tokens from where the parser is stuck gives a stack that owes nothing to the bad token, or to the one before it.

use super::branches::{Branch, branches_after};
use super::driver::{Action, ActionOf, Ahead, CellOf, Progress, Tables, Trial, decide};
use super::tree::Node;

/// A token on its way to the parser.
#[derive(Clone, Copy)]
pub(super) struct Queued<Token> {
    pub(super) token: Token,
    /// Its place in the input, or that of the next token if it is made up.
    pub(super) index: usize,
    pub(super) is_invented: bool,
}

/// What reading one token did to the stack.
struct Undo<T: Tables> {
    read: Queued<T::Token>,
    kept: usize,
    /// The states above that depth, with their ends.
    popped: Vec<(T::State, usize)>,
}

/// The ways to read all that stands before a bad token.
pub(super) struct Impasse<'a, T: Tables> {
    pub(super) branches: Vec<Branch<'a, T>>,
    /// The same, one token earlier.
    pub(super) earlier: Vec<Branch<'a, T>>,
}

pub(super) struct TreeReader<'a, T: Tables> {
    pub(super) tables: &'a T,
    pub(super) tokens: &'a [T::Token],
    /// To be read before the input's token at `next`.
    pub(super) queue: Vec<Queued<T::Token>>,
    pub(super) next: usize,
    pub(super) states: Vec<T::State>,
    /// For each state, how many nodes there were once it was pushed.
    pub(super) ends: Vec<usize>,
    pub(super) nodes: NodesOf<T>,
    pub(super) invented: Vec<usize>,
    history: std::collections::VecDeque<Undo<T>>,
    /// These two are kept only for their memory.
    steps: Vec<(T::Token, Option<T::Production>)>,
    spare: Vec<(T::State, usize)>,
}

impl<'a, T: Tables> TreeReader<'a, T> {
    pub(super) fn new(tables: &'a T, tokens: &'a [T::Token]) -> TreeReader<'a, T> {
        TreeReader {
            tables,
            tokens,
            queue: Vec::new(),
            next: 0,
            states: vec![tables.start()],
            ends: vec![0],
            nodes: Vec::new(),
            invented: Vec::new(),
            history: std::collections::VecDeque::new(),
            steps: Vec::new(),
            spare: Vec::new(),
        }
    }

    pub(super) fn input_at(&self, index: usize) -> Queued<T::Token> {
        Queued { token: self.tokens.get(index).copied().unwrap_or(T::END), index, is_invented: false }
    }

    /// Reads as far as it can, and says why it stopped.
    pub(super) fn read_on(&mut self) -> Progress {
        let (tables, tokens) = (self.tables, self.tokens);
        let queued: Vec<T::Token> = self.queue.iter().map(|it| it.token).collect();
        loop {
            let ahead = Ahead(&queued[queued.len() - self.queue.len()..], &tokens[self.next..]);
            let first = self.queue.first().copied().unwrap_or_else(|| self.input_at(self.next));
            let progress = self.read(first, |at, node| decide(tables, at, Action::Peek(node), &ahead));
            if progress != Progress::Read {
                return progress;
            }
            if self.queue.is_empty() {
                self.next += 1;
            } else {
                self.queue.remove(0);
            }
            if self.history.len() > tables.lookahead() {
                self.spare = self.history.pop_front().map(|oldest| oldest.popped).unwrap_or_default();
                self.spare.clear();
            }
        }
    }

    /// Changes nothing unless the token can be read.
    fn read(&mut self, read: Queued<T::Token>, choose: impl FnMut(CellOf<T>, usize) -> ActionOf<T>) -> Progress {
        let mut trial = Trial::on(&self.states);
        self.steps.clear();
        let (token, progress) =
            trial.read(self.tables, read.token, choose, |tried, step| self.steps.push((tried, step)));
        if matches!(progress, Progress::Read | Progress::Accepted) {
            let (kept, added) = (trial.kept.len(), trial.added);
            let mut popped = std::mem::take(&mut self.spare);
            popped.extend(self.states.drain(kept..).zip(self.ends[kept..].iter().copied()));
            self.history.push_back(Undo { read, kept, popped });
            self.states.extend(added);
            for &(_, step) in self.steps.iter().filter(|(tried, _)| *tried == token) {
                self.ends.truncate(self.ends.len() - step.map_or(0, |production| self.tables.length(production)));
                let descendants = self.nodes.len() - self.ends[self.ends.len() - 1];
                let leaf = Node::Token { token, index: read.index };
                self.nodes.push(step.map_or(leaf, |production| Node::Rule { production, descendants }));
                self.ends.push(self.nodes.len());
            }
            if read.is_invented {
                self.invented.push(self.nodes.len() - 1);
            }
        }
        progress
    }

    /// Puts the tokens that can still be taken back into the queue.
    pub(super) fn rewind(&mut self) {
        while let Some(Undo { read, kept, popped }) = self.history.pop_back() {
            self.states.splice(kept.., popped.iter().map(|&(state, _)| state));
            self.ends.splice(kept.., popped.iter().map(|&(_, end)| end));
            self.queue.insert(0, read);
        }
        self.cut(self.states.len());
    }

    /// Drops the stack above `depth` for good, with its nodes.
    pub(super) fn cut(&mut self, depth: usize) {
        self.states.truncate(depth);
        self.ends.truncate(depth);
        self.nodes.truncate(self.ends[self.ends.len() - 1]);
        self.invented.truncate(self.invented.partition_point(|&place| place < self.nodes.len()));
        self.history.clear();
    }

    /// After a rewind to the stack `base`, moves `next` on to the first token that no branch can read, and queues all
    /// before it. A parser that did not stop by being stuck stays where it was.
    pub(super) fn find_impasse<'s>(&mut self, base: &'s [T::State], stop: Progress) -> Impasse<'s, T> {
        let (mut branches, mut earlier) = (vec![Branch::new(Trial::on(base))], Vec::new());
        for queued in &self.queue {
            (branches, earlier) = (branches_after(self.tables, &branches, queued.token), branches);
        }
        while stop == Progress::Stuck && self.next < self.tokens.len() {
            let after = branches_after(self.tables, &branches, self.tokens[self.next]);
            if after.is_empty() {
                break;
            }
            (branches, earlier) = (after, branches);
            self.queue.push(self.input_at(self.next));
            self.next += 1;
        }
        Impasse { branches, earlier }
    }

    /// Reads the queue as a branch of the impasse did.
    pub(super) fn follow(&mut self, branch: &Branch<'_, T>) {
        let mut choices = branch.choices.iter().copied();
        for queued in std::mem::take(&mut self.queue) {
            self.read(queued, |_, _| choices.next().unwrap_or(Action::Error));
        }
    }
}

type NodesOf<T> = Vec<Node<<T as Tables>::Token, <T as Tables>::Production>>;

/// The nodes that one way of reading `tokens` has made on coming to the first error, and that error's index.
pub(crate) fn nodes_before_error<T: Tables>(tables: &T, tokens: &[T::Token]) -> Option<(NodesOf<T>, usize)> {
    let mut reader = TreeReader::new(tables, tokens);
    let stop = Some(reader.read_on()).filter(|&stop| stop != Progress::Accepted)?;
    reader.rewind();
    let base = reader.states.clone();
    let impasse = reader.find_impasse(&base, stop);
    reader.follow(impasse.branches.first()?);
    Some((reader.nodes, reader.next))
}

//! Lookahead of several tokens, for the conflicts that need it (DeRemer 1970; Prange and Margulies 1982).
//!
//! Each action of a conflict is followed with its own set of stacks. For every token that more than one can
//! read, the search goes a token deeper. The result is a tree of decisions, whose equal subtrees are shared.

use rustc_hash::FxHashMap;

use super::stacks::{StackNode, Stacks};
use crate::base::Lists;
use crate::{Production, Stop, Token};

pub const MAX_LOOKAHEAD: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    Shift,
    Reduce(Production),
}

impl Move {
    pub fn reduction(self) -> Option<Production> {
        if let Move::Reduce(production) = self { Some(production) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Take(Move),
    /// Look at one more token, in the node with this number.
    Peek(usize),
}

#[derive(Default)]
pub struct DecisionTrees {
    /// For each node, sorted by token.
    pub branches: Lists<(Token, Branch)>,
    /// For each node, the moves that are still possible.
    pub contenders: Lists<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separation {
    /// With the number of tokens that it takes.
    Decided(Branch, usize),
    /// Two moves can read the same tokens up to the limit.
    Deeper,
    /// Two moves can read the same input to its end.
    SameEnding,
    /// Two moves can read some tokens over and over, so they share continuations of every length.
    Repeats,
}

/// Each move that is still possible, with its stacks.
type Rivals = Vec<(Move, Vec<StackNode>)>;

pub struct Decider<'a> {
    pub stacks: Stacks<'a>,
    pub trees: DecisionTrees,
    /// Each token read so far, with the stacks just after it.
    path: Vec<(Token, Rivals)>,
    decided: FxHashMap<Rivals, (usize, usize)>,
}

impl<'a> Decider<'a> {
    pub fn new(stacks: Stacks<'a>) -> Decider<'a> {
        Decider { stacks, trees: DecisionTrees::default(), path: Vec::new(), decided: FxHashMap::default() }
    }

    /// Tries to tell `moves` apart, on the stacks of `top` and in front of `token`, with at most `limit` tokens.
    pub fn decide(&mut self, top: StackNode, token: Token, moves: &[Move], limit: usize) -> Result<Separation, Stop> {
        let mut rivals = Vec::new();
        for &rival in moves {
            rivals.push((
                rival,
                match rival {
                    Move::Shift => vec![top],
                    Move::Reduce(production) => self.stacks.reduce_first(top, production, |_, _| true)?,
                },
            ));
        }
        self.path.clear();
        self.read(&rivals, token, limit)
    }

    /// Recurses at most `limit` deep.
    fn read(&mut self, rivals: &Rivals, token: Token, limit: usize) -> Result<Separation, Stop> {
        let mut shifted = Vec::new();
        for (rival, tops) in rivals {
            shifted.extend(Some((*rival, self.stacks.shift(tops, token)?)).filter(|(_, tops)| !tops.is_empty()));
        }
        if shifted.len() < 2 {
            return Ok(Separation::Decided(Branch::Take(shifted.first().unwrap_or(&rivals[0]).0), 1));
        }
        self.path.push((token, shifted.clone()));
        let mut all: Vec<StackNode> = shifted.iter().flat_map(|(_, tops)| tops).copied().collect();
        all.sort_unstable();
        if token == Token::END || all.windows(2).any(|pair| pair[0] == pair[1]) {
            return Ok(Separation::SameEnding);
        } else if self.repeats()? {
            return Ok(Separation::Repeats);
        } else if limit == 1 {
            return Ok(Separation::Deeper);
        }
        let separation = self.peek(shifted, limit - 1)?;
        if let Separation::Decided(branch, tokens) = separation {
            self.path.pop();
            return Ok(Separation::Decided(branch, tokens + 1));
        }
        Ok(separation)
    }

    fn peek(&mut self, mut rivals: Rivals, limit: usize) -> Result<Separation, Stop> {
        let mut readers: Vec<(Token, Move)> = Vec::new();
        for (rival, tops) in &mut rivals {
            *tops = self.stacks.reduce_all(tops, |_, _| true)?;
            tops.retain(|&top| self.stacks.can_shift(top));
            tops.sort_unstable();
            readers.extend(self.stacks.shiftable(tops)?.into_iter().map(|token| (token, *rival)));
        }
        if let Some(&(node, tokens)) = self.decided.get(&rivals).filter(|(_, tokens)| *tokens <= limit) {
            return Ok(Separation::Decided(Branch::Peek(node), tokens));
        }
        readers.sort_unstable();
        let (mut branches, mut deepest) = (Vec::new(), 1);
        for same in readers.chunk_by(|one, other| one.0 == other.0) {
            let (token, first) = same[0];
            match if same.len() == 1 {
                Separation::Decided(Branch::Take(first), 1)
            } else {
                self.read(&rivals, token, limit)?
            } {
                Separation::Decided(branch, tokens) => {
                    branches.push((token, branch));
                    deepest = deepest.max(tokens);
                }
                undecided => return Ok(undecided),
            }
        }
        self.trees.contenders.push_list(rivals.iter().map(|&(rival, _)| rival));
        let node = self.trees.branches.push_list(branches);
        self.decided.insert(rivals, (node, deepest));
        Ok(Separation::Decided(Branch::Peek(node), deepest))
    }

    /// Whether two moves can each repeat the tokens since some earlier point for ever.
    fn repeats(&mut self) -> Result<bool, Stop> {
        let path = self.path.clone();
        let Some(((token, now), before)) = path.split_last() else { return Ok(false) };
        for (start, (_, then)) in before.iter().enumerate().filter(|(_, (earlier, _))| earlier == token) {
            let tokens: Vec<Token> = path[start + 1..].iter().map(|&(token, _)| token).collect();
            let mut repeating = 0;
            for (_, tops) in then.iter().filter(|(rival, _)| now.iter().any(|(it, _)| it == rival)) {
                for &top in tops {
                    if self.comes_back(top, &tokens)? {
                        repeating += 1;
                        break;
                    }
                }
            }
            if repeating > 1 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `tokens` lead from `top` to the very same stacks, or to its state without popping it.
    fn comes_back(&mut self, top: StackNode, tokens: &[Token]) -> Result<bool, Stop> {
        let state = self.stacks.state(top);
        let bare = self.stacks.only(&[state]).into_iter().collect();
        let mut after =
            |start: Vec<StackNode>| tokens.iter().try_fold(start, |tops, &token| self.stacks.read(&tops, token));
        let (same, grown) = (after(vec![top])?, after(bare)?);
        Ok(same.contains(&top) || grown.iter().any(|&it| self.stacks.state(it) == state))
    }
}

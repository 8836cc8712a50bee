//! Lookahead of several tokens, for the conflicts that need it (DeRemer 1970; Prange and Margulies 1982).
//!
//! Each action of a conflict is followed with its own set of stacks. For every token that more than one can
//! read, the search goes a token deeper. The result is a tree of decisions, whose equal subtrees are shared.
//!
//! At every depth, a [`Rival`] has the stacks that its move, and then any actions at all, can come to by reading the
//! tokens so far. A rival without stacks is out, and the last one left is the decision. Only the strings that several
//! rivals can read are ever walked, never all strings of k tokens.
//!
//! The first string that cannot be decided ends the search, and [`Separation`] says whether more tokens could help.

use rustc_hash::FxHashMap;

use super::stacks::{StackNode, Stacks};
use crate::base::Lists;
use crate::{Production, Stop, Token};

/// The most tokens that are ever looked at. The search recurses for each, and its tree can grow exponentially.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

/// A move that is still possible, with its stacks.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Rival {
    chosen: Move,
    tops: Vec<StackNode>,
}

/// A token that several rivals have read.
#[derive(Clone)]
struct SharedToken {
    token: Token,
    /// With their stacks just after it.
    rivals: Vec<Rival>,
}

/// A finished node of the [`DecisionTrees`].
#[derive(Clone, Copy)]
struct Subtree {
    node: usize,
    /// How many tokens its deepest branch looks at.
    tokens: usize,
}

pub struct Decider<'a> {
    pub stacks: Stacks<'a>,
    pub trees: DecisionTrees,
    /// The tokens read so far.
    path: Vec<SharedToken>,
    /// What comes next depends on the rivals' stacks alone, not on the tokens that led to them.
    decided: FxHashMap<Vec<Rival>, Subtree>,
}

impl<'a> Decider<'a> {
    pub fn new(stacks: Stacks<'a>) -> Decider<'a> {
        Decider { stacks, trees: DecisionTrees::default(), path: Vec::new(), decided: FxHashMap::default() }
    }

    /// Tries to tell `moves` apart, on the stacks of `top` and in front of `token`, with at most `limit` tokens.
    pub fn decide(&mut self, top: StackNode, token: Token, moves: &[Move], limit: usize) -> Result<Separation, Stop> {
        let mut rivals = Vec::new();
        for &chosen in moves {
            let tops = match chosen {
                Move::Shift => vec![top],
                Move::Reduce(production) => self.stacks.reduce_first(top, production, |_, _| true)?,
            };
            rivals.push(Rival { chosen, tops });
        }
        self.path.clear();
        self.read(&rivals, token, limit)
    }

    /// Lets each rival shift `token`, and looks further if several can. Recurses at most `limit` deep.
    fn read(&mut self, rivals: &[Rival], token: Token, limit: usize) -> Result<Separation, Stop> {
        let mut shifted = Vec::new();
        for rival in rivals {
            let tops = self.stacks.shift(&rival.tops, token)?;
            if !tops.is_empty() {
                shifted.push(Rival { chosen: rival.chosen, tops });
            }
        }
        if shifted.len() < 2 {
            // If none can, the input is wrong and any move will do.
            return Ok(Separation::Decided(Branch::Take(shifted.first().unwrap_or(&rivals[0]).chosen), 1));
        }
        self.path.push(SharedToken { token, rivals: shifted.clone() });
        // Two rivals that share a node have stacks in common, and no later token can part them there.
        let mut all: Vec<StackNode> = shifted.iter().flat_map(|rival| &rival.tops).copied().collect();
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

    /// Makes the node that branches on the next token.
    fn peek(&mut self, mut rivals: Vec<Rival>, limit: usize) -> Result<Separation, Stop> {
        let mut readers: Vec<(Token, Move)> = Vec::new();
        for Rival { chosen, tops } in &mut rivals {
            *tops = self.stacks.reduce_all(tops, |_, _| true)?;
            // Only stacks that can shift have a future. Without the others, more rivals are found in `decided`.
            tops.retain(|&top| self.stacks.can_shift(top));
            tops.sort_unstable();
            readers.extend(self.stacks.shiftable(tops)?.into_iter().map(|token| (token, *chosen)));
        }
        if let Some(&Subtree { node, tokens }) = self.decided.get(&rivals)
            && tokens <= limit
        {
            return Ok(Separation::Decided(Branch::Peek(node), tokens));
        }
        readers.sort_unstable();
        let (mut branches, mut deepest) = (Vec::new(), 1);
        for same in readers.chunk_by(|one, other| one.0 == other.0) {
            let (token, first) = same[0];
            let separation = if same.len() == 1 {
                Separation::Decided(Branch::Take(first), 1)
            } else {
                self.read(&rivals, token, limit)?
            };
            match separation {
                Separation::Decided(branch, tokens) => {
                    branches.push((token, branch));
                    deepest = deepest.max(tokens);
                }
                undecided => return Ok(undecided),
            }
        }
        self.trees.contenders.push_list(rivals.iter().map(|rival| rival.chosen));
        let node = self.trees.branches.push_list(branches);
        self.decided.insert(rivals, Subtree { node, tokens: deepest });
        Ok(Separation::Decided(Branch::Peek(node), deepest))
    }

    /// Whether two moves can each repeat the tokens since some earlier point for ever.
    fn repeats(&mut self) -> Result<bool, Stop> {
        let path = self.path.clone();
        let Some((now, before)) = path.split_last() else { return Ok(false) };
        // A loop ends with the token that was read just before it began.
        for (start, then) in before.iter().enumerate().filter(|(_, then)| then.token == now.token) {
            let tokens: Vec<Token> = path[start + 1..].iter().map(|shared| shared.token).collect();
            let mut repeating = 0;
            for rival in then.rivals.iter().filter(|rival| now.rivals.iter().any(|it| it.chosen == rival.chosen)) {
                for &top in &rival.tops {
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

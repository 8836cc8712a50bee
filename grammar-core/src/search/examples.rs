//! Cuts two derivations of whole sentences down to the part that shows a conflict.
//!
//! That part is a node around the point of choice, with the conflict's token in it. The first tree is cut at the
//! innermost such node for which the second has one that is alike, as [`Likeness`] defines it.

use std::ops::Range;

use crate::{Derivation, Grammar, Nonterminal, Piece, Production, Symbol, Token};

/// How much two examples must have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    /// Root and leaves.
    Whole,
    /// The leaves before the point of choice.
    Prefix,
    /// Nothing. Each keeps all of its prefix, as that is where they differ.
    None,
}

/// A node around the point of choice.
struct Around {
    pieces: Range<usize>,
    rule: Nonterminal,
    /// How many leaves it has before that point, and after it.
    before: usize,
    after: usize,
}

/// A place in a derivation.
#[derive(Clone, Copy)]
struct Offset {
    pieces: usize,
    leaves: usize,
}

/// From the innermost outwards.
fn around_dot(grammar: &Grammar, tree: &Derivation) -> Vec<Around> {
    let (mut open, mut leaves, mut dot, mut found) = (Vec::new(), 0, None, Vec::new());
    for (index, &piece) in tree.0.iter().enumerate() {
        let here = Offset { pieces: index, leaves };
        match piece {
            Piece::Open(production) => open.push((production, here)),
            Piece::Dot => dot = Some(here),
            Piece::Close => {
                if let Some((production, start)) = open.pop()
                    && let Some(dot) = dot
                    && start.pieces < dot.pieces
                {
                    found.push(Around {
                        pieces: start.pieces..index + 1,
                        rule: grammar.lhs(production),
                        before: dot.leaves - start.leaves,
                        after: leaves - dot.leaves,
                    });
                }
            }
            _ => leaves += 1,
        }
    }
    found
}

/// `None` where the trees have no such nodes that are alike.
pub(super) fn trimmed(
    grammar: &Grammar,
    trees: &[Derivation; 2],
    token: Token,
    likeness: Likeness,
) -> Option<[Derivation; 2]> {
    let [ones, others] = trees.each_ref().map(|tree| {
        let mut nodes = around_dot(grammar, tree);
        let whole = nodes.pop();
        // How many leaves come before the point of choice, not counting a mark that chooses the start symbol.
        let start = whole.and_then(|whole| {
            grammar
                .rhs(root_production(tree)?)
                .iter()
                .position(|it| it.token().is_none())
                .map(|marks| whole.before - marks)
        });
        // The end of the input is shown as the end of the start symbol's tree.
        let outermost = nodes.len().saturating_sub(1);
        let shows_token =
            |(index, node): &(usize, Around)| node.after > 0 || (token == Token::END && *index == outermost);
        let shown = nodes.into_iter().enumerate().filter(shows_token).map(|(_, node)| node);
        shown.filter(|node| likeness != Likeness::None || Some(node.before) == start).collect::<Vec<_>>()
    });
    let are_alike = |one: &Around, other: &Around| match likeness {
        Likeness::Whole => (one.rule, one.before, one.after) == (other.rule, other.before, other.after),
        Likeness::Prefix => one.before == other.before,
        Likeness::None => true,
    };
    let cut = |side: usize, node: &Around| Derivation(trees[side].0[node.pieces.clone()].to_vec());
    if others.is_empty() {
        return with_cycle_twice(cut(0, ones.last()?));
    }
    ones.iter().find_map(|one| Some([cut(0, one), cut(1, others.iter().find(|other| are_alike(one, other))?)]))
}

/// Where the rival is to accept, no node holds its point of choice. Then the start symbol derives itself, and a
/// second tree goes round that cycle once more.
fn with_cycle_twice(once: Derivation) -> Option<[Derivation; 2]> {
    let leaf = once.0.iter().position(|piece| piece.leaf().is_some())?;
    let after = once.0[leaf + 1..].iter().filter(|&&piece| piece != Piece::Dot);
    let twice = Derivation(once.0[..leaf].iter().chain(&once.0).chain(after).copied().collect());
    Some([once, twice])
}

fn root_production(tree: &Derivation) -> Option<Production> {
    if let Some(&Piece::Open(production)) = tree.0.first() { Some(production) } else { None }
}

/// The production that reads the token, or ends, at the point of choice.
pub(super) fn chosen(tree: &Derivation) -> Option<Production> {
    let dot = tree.0.iter().position(|&piece| piece == Piece::Dot)?;
    let mut open = Vec::new();
    for &piece in &tree.0[..dot] {
        match piece {
            Piece::Open(production) => open.push(production),
            Piece::Close => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

/// The greatest rule that both trees derive in the same way from the token on. Any other token that starts
/// that rule makes the same ambiguity.
pub(super) fn shared_continuation(grammar: &Grammar, trees: &[Derivation; 2]) -> Option<Symbol> {
    let [ones, others] = trees.each_ref().map(|tree| {
        let dot = tree.0.iter().position(|&piece| piece == Piece::Dot).unwrap_or(0);
        let pieces: Vec<Piece> = tree.0.iter().copied().filter(|&piece| piece != Piece::Dot).collect();
        let leaf = dot + pieces[dot..].iter().position(|piece| piece.leaf().is_some()).unwrap_or(0);
        let opens = pieces[..leaf].iter().rev().take_while(|piece| matches!(piece, Piece::Open(_))).count();
        (leaf - opens..leaf).map(|start| subtree(&pieces[start..]).to_vec()).collect::<Vec<_>>()
    });
    ones.into_iter().find(|one| others.contains(one)).and_then(|shared| Derivation(shared).root(grammar))
}

fn subtree(pieces: &[Piece]) -> &[Piece] {
    let mut depth = 0;
    let last = pieces.iter().position(|piece| {
        depth += i32::from(matches!(piece, Piece::Open(_))) - i32::from(*piece == Piece::Close);
        depth == 0
    });
    &pieces[..last.map_or(pieces.len(), |last| last + 1)]
}

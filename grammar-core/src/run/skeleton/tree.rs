//! Parse trees in one flat list, so that no depth of nesting overflows a stack.

use super::driver::Visitor;

/// A token or a rule in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node<Token, Production> {
    /// A leaf.
    Token {
        /// Its kind, as it was read.
        token: Token,
        /// Its place in the input. For a token that recovery supplied, that of the token after it.
        index: usize,
    },
    /// A rule, whose children stand before it.
    Rule {
        /// The alternative that matched.
        production: Production,
        /// How many nodes stand under it, at any depth.
        descendants: usize,
    },
}

/// A parse tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree<Token, Production> {
    pub(crate) nodes: Vec<Node<Token, Production>>,
}

impl<Token: Copy, Production: Copy> Tree<Token, Production> {
    /// Every node, each after its children. The root is the last.
    pub fn nodes(&self) -> &[Node<Token, Production>] {
        &self.nodes
    }

    /// The places in [`Tree::nodes`] of the children of the node at `place`, from left to right.
    pub fn children(&self, place: usize) -> Vec<usize> {
        let start = |place: usize| match self.nodes[place] {
            Node::Rule { descendants, .. } => place - descendants,
            Node::Token { .. } => place,
        };
        let last_before = |end: usize| (end > start(place)).then(|| end - 1);
        let mut children: Vec<usize> =
            std::iter::successors(last_before(place), |&child| last_before(start(child))).collect();
        children.reverse();
        children
    }

    /// Tells `visitor` what it would have been told while parsing, and gives the value of the root.
    pub fn visit<V: Visitor<Token, Production>>(&self, visitor: &mut V) -> V::Value {
        let mut values = Vec::new();
        for (place, node) in self.nodes.iter().enumerate() {
            let value = match *node {
                Node::Token { token, index } => visitor.shift(token, index),
                Node::Rule { production, .. } => {
                    visitor.reduce(production, values.drain(values.len() - self.children(place).len()..))
                }
            };
            values.push(value);
        }
        values.pop().expect("a tree has a root")
    }
}

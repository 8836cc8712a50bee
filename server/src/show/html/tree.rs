//! A derivation as a tree: leaves on one line, in the order read, and each rule above its children.

use std::fmt::Write;

use grammar_analysis::{Analysis, Span};
use grammar_core::{Derivation, Piece};

use super::{escaped, home};
use crate::show::example::name;

const MAX_LEAVES: usize = 120;
const LETTER: f64 = 7.9;
const GAP: f64 = 14.0;
const ROW: f64 = 42.0;

struct Node {
    label: String,
    class: &'static str,
    address: Option<String>,
    /// From and to which leaf it reaches.
    leaves: std::ops::Range<usize>,
    children: Vec<usize>,
    row: usize,
    /// How many rules, each with one child, lead down from here.
    chain: usize,
    /// The rules between it and its children that are not drawn, outermost first.
    skipped: Vec<String>,
}

/// `None` for a tree too large to read as a picture. `leaf_label` gives labels only in the tree of an input, where a
/// token that was not read from it is one that recovery made up.
pub(super) fn picture(
    analysis: &Analysis,
    tree: &Derivation,
    leaf_label: &dyn Fn(Piece) -> Option<String>,
    linker: &mut dyn FnMut(Span) -> Option<String>,
) -> Option<String> {
    let (nodes, leaves) = nodes(analysis, tree, leaf_label, linker)?;
    let shown: Vec<usize> = (0..nodes.len())
        .filter(|&it| it + 1 == nodes.len() || nodes[it..].iter().any(|parent| parent.children.contains(&it)))
        .collect();
    let mut widths = vec![0.0; leaves];
    for node in shown.iter().map(|&it| &nodes[it]) {
        let lacking = (node.label.chars().count() as f64 * LETTER + GAP
            - widths[node.leaves.clone()].iter().sum::<f64>())
        .max(0.0);
        widths[node.leaves.clone()].iter_mut().for_each(|width| *width += lacking / node.leaves.len() as f64);
    }
    let rows = nodes.last()?.row;
    let place = |node: &Node| {
        (
            widths[..node.leaves.start].iter().sum::<f64>() + widths[node.leaves.clone()].iter().sum::<f64>() / 2.0,
            (rows - node.row) as f64 * ROW + 16.0,
        )
    };

    let mut svg = format!(
        r#"<div class="picture"><svg class="tree" width="{0:.0}" height="{1:.0}" viewBox="0 0 {0:.0} {1:.0}">"#,
        widths.iter().sum::<f64>(),
        rows as f64 * ROW + 26.0
    );
    for node in shown.iter().map(|&it| &nodes[it]) {
        let (x, y) = place(node);
        for child in node.children.iter().map(|&it| &nodes[it]).filter(|child| child.class != "dot") {
            let (class, (to_x, to_y)) = (if node.skipped.is_empty() { node.class } else { "shortened" }, place(child));
            _ = write!(svg, r#"<path class="{class}" d="M{x:.0} {:.0}v9H{to_x:.0}V{:.0}"/>"#, y + 6.0, to_y - 14.0);
        }
        let tip = match &node.skipped[..] {
            [] => String::new(),
            skipped => format!("<title>through {}</title>", escaped(&skipped.join(" → "))),
        };
        let text =
            format!(r#"<text class="{}" x="{x:.0}" y="{y:.0}">{}{tip}</text>"#, node.class, escaped(&node.label));
        svg += &node.address.as_ref().map_or(text.clone(), |address| format!(r#"<a href="{address}">{text}</a>"#));
    }
    Some(svg + "</svg></div>")
}

/// Each node after its children, and the number of leaves. Long chains of single children keep only their ends,
/// and a tooltip has the rest.
fn nodes(
    analysis: &Analysis,
    tree: &Derivation,
    leaf_label: &dyn Fn(Piece) -> Option<String>,
    linker: &mut dyn FnMut(Span) -> Option<String>,
) -> Option<(Vec<Node>, usize)> {
    let (mut nodes, mut leaves, mut open, mut orphans) = (Vec::<Node>::new(), 0, Vec::new(), Vec::new());
    let mut add_leaf = |nodes: &mut Vec<Node>, label: String, class, address| {
        leaves += 1;
        nodes.push(Node {
            label,
            class,
            address,
            leaves: leaves - 1..leaves,
            children: Vec::new(),
            row: 0,
            chain: 0,
            skipped: Vec::new(),
        });
        (leaves <= MAX_LEAVES && nodes.len() <= 8 * MAX_LEAVES).then(|| nodes.len() - 1)
    };
    let is_example = tree.0.contains(&Piece::Dot);
    for &piece in &tree.0 {
        match piece {
            Piece::Open(production) => open.push((production, orphans.len())),
            Piece::Dot => orphans.push(add_leaf(&mut nodes, "•".to_owned(), "dot", None)?),
            Piece::Close => {
                let (production, first) = open.pop()?;
                let mut children = orphans.split_off(first);
                // In a conflict an empty rule may be the point. In the tree of an input it is only in the way.
                if children.is_empty() && !is_example && !open.is_empty() {
                    continue;
                } else if children.is_empty() {
                    children.push(add_leaf(&mut nodes, "ε".to_owned(), "token", None)?);
                }
                let class = if children.iter().any(|&it| nodes[it].class == "dot") { "chosen" } else { "rule" };
                let chain = if let [only] = children[..] { nodes[only].chain + 1 } else { 0 };
                let mut skipped = Vec::new();
                if chain > 2 && nodes[children[0]].class != "chosen" {
                    let child = &mut nodes[children[0]];
                    skipped = std::mem::take(&mut child.skipped);
                    skipped.insert(0, child.label.clone());
                    children = std::mem::take(&mut child.children);
                }
                let (leaves, row) = (
                    nodes[children[0]].leaves.start..nodes[*children.last()?].leaves.end,
                    children.iter().map(|&it| nodes[it].row).max()? + 1,
                );
                let (label, address) =
                    (name(analysis, analysis.grammar().lhs(production)), linker(analysis.model().origin(production)));
                orphans.push(nodes.len());
                nodes.push(Node { label, class, address, leaves, children, row, chain, skipped });
            }
            Piece::Leaf(_) | Piece::Read(..) => {
                let symbol = piece.leaf()?;
                let (label, class) = match (leaf_label(piece), piece) {
                    (Some(label), Piece::Leaf(_)) => (label, "invented"),
                    (Some(label), _) => (label, "token"),
                    (None, _) => (name(analysis, symbol), if symbol.token().is_some() { "token" } else { "rule" }),
                };
                orphans.push(add_leaf(&mut nodes, label, class, home(analysis, symbol).and_then(&mut *linker))?);
            }
        }
    }
    (nodes.len() <= 8 * MAX_LEAVES).then_some((nodes, leaves))
}

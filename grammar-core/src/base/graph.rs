//! Graphs as lists of successors. Nothing here recurses, as a grammar decides how deep a path goes.

use super::{BitMatrix, Budget, Lists, Stop};

pub type Graph = Lists<u32>;

pub fn from_edges(nodes: usize, edges: &[(u32, u32)]) -> Graph {
    Lists::grouped(nodes, edges.iter().map(|&(from, to)| (from as usize, to)))
}

/// A node on the path of a depth-first walk.
struct Visit<'a> {
    node: usize,
    /// How many nodes were open once this one was.
    height: u32,
    /// Those that the walk has yet to try.
    successors: std::slice::Iter<'a, u32>,
}

/// The strongly connected components, each after all that it leads to.
pub fn components(graph: &Graph) -> Lists<u32> {
    let mut components = Lists::default();
    each_component(graph, |members| _ = components.push_list(members.iter().copied()));
    components
}

/// Visits them in that order (Tarjan, 1972).
///
/// A depth-first walk keeps a stack of the open nodes: those that it has entered and that have no component yet.
/// Each of them leads to some node on the current path. So if the walk leaves a node that reaches nothing lower on
/// the stack, that node and all above it are one component.
fn each_component(graph: &Graph, mut visit: impl FnMut(&[u32])) {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    // The least height on `open` that each node is known to reach.
    let mut low = vec![UNSEEN; graph.len()];
    let mut open: Vec<u32> = Vec::new();
    let mut path: Vec<Visit<'_>> = Vec::new();
    for root in 0..graph.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                let successors = graph.get(node);
                // Most nodes lead only to finished ones, and need neither stack.
                if successors.iter().all(|&next| low[next as usize] == DONE) {
                    low[node] = DONE;
                    visit(&[node as u32]);
                } else {
                    open.push(node as u32);
                    low[node] = open.len() as u32;
                    path.push(Visit { node, height: low[node], successors: successors.iter() });
                }
            }
            let Some(Visit { node, height, successors }) = path.last_mut() else { break };
            let (node, height) = (*node, *height);
            for &next in successors {
                if low[next as usize] == UNSEEN {
                    entering = Some(next as usize);
                    break;
                }
                // `DONE` is above every height, so an edge into a finished component changes nothing.
                low[node] = low[node].min(low[next as usize]);
            }
            if entering.is_none() {
                path.pop();
                if low[node] == height {
                    let members = &open[height as usize - 1..];
                    members.iter().for_each(|&member| low[member as usize] = DONE);
                    visit(members);
                    open.truncate(height as usize - 1);
                }
                if let Some(parent) = path.last() {
                    low[parent.node] = low[parent.node].min(low[node]);
                }
            }
        }
    }
}

/// For each node on a cycle, the number of its component.
pub fn cycles(graph: &Graph) -> Vec<Option<u32>> {
    let components = components(graph);
    let mut cycle_of = vec![None; graph.len()];
    for component in 0..components.len() {
        let members = components.get(component);
        if members.len() > 1 || graph.get(members[0] as usize).contains(&members[0]) {
            members.iter().for_each(|&member| cycle_of[member as usize] = Some(component as u32));
        }
    }
    cycle_of
}

/// The least solution of `F(x) = sets(x) ∪ ⋃ { F(y) | x → y }`, with one union for each edge.
/// This is DeRemer and Pennello's "digraph".
///
/// The members of a component reach one another, so they share one set. Components come after all that they lead
/// to, so any set that is read from outside the current one is final.
pub fn propagate(mut sets: BitMatrix, graph: &Graph, budget: &Budget) -> Result<BitMatrix, Stop> {
    budget.spend((graph.len() + graph.values().len()) * sets.width())?;
    each_component(graph, |members| {
        let leader = members[0] as usize;
        // Each member of a cycle is some member's successor, so its own set is gathered too.
        for &member in members {
            graph.get(member as usize).iter().for_each(|&next| sets.union_rows(leader, next as usize));
        }
        members[1..].iter().for_each(|&member| sets.union_rows(member as usize, leader));
    });
    Ok(sets)
}

/// The nodes that a walk reaches, numbered afresh.
pub struct Numbering {
    pub order: Vec<usize>,
    /// For each node, its place in `order`, or `usize::MAX` if it has none.
    pub places: Vec<usize>,
}

/// The nodes that node 0 leads to, nearest first.
pub fn breadth_first<Next: Iterator<Item = usize>>(nodes: usize, successors: impl Fn(usize) -> Next) -> Numbering {
    let (mut order, mut places, mut done) = (vec![0], vec![usize::MAX; nodes], 0);
    places[0] = 0;
    while let Some(&node) = order.get(done) {
        done += 1;
        for next in successors(node) {
            if places[next] == usize::MAX {
                places[next] = order.len();
                order.push(next);
            }
        }
    }
    Numbering { order, places }
}

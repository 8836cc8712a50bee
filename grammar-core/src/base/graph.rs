//! Graphs as lists of successors. Nothing here recurses, as a grammar decides how deep a path goes.

use super::{BitMatrix, Budget, Lists, Stop};

pub type Graph = Lists<u32>;

pub fn from_edges(nodes: usize, edges: &[(u32, u32)]) -> Graph {
    Lists::grouped(nodes, edges.iter().map(|&(from, to)| (from as usize, to)))
}

/// The strongly connected components, each after all that it leads to (Tarjan, 1972).
pub fn components(graph: &Graph) -> Lists<u32> {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut components = Lists::default();
    // The least height on `open` that each node is known to reach.
    let mut low = vec![UNSEEN; graph.len()];
    let mut open: Vec<u32> = Vec::new();
    let mut path: Vec<(usize, u32, std::slice::Iter<'_, u32>)> = Vec::new();
    for root in 0..graph.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node as u32);
                low[node] = open.len() as u32;
                path.push((node, low[node], graph.get(node).iter()));
            }
            let Some((node, height, successors)) = path.last_mut() else { break };
            let (node, height) = (*node, *height);
            for &next in successors {
                if low[next as usize] == UNSEEN {
                    entering = Some(next as usize);
                    break;
                }
                low[node] = low[node].min(low[next as usize]);
            }
            if entering.is_none() {
                path.pop();
                if low[node] == height {
                    components
                        .push_list(open.drain(height as usize - 1..).inspect(|&member| low[member as usize] = DONE));
                }
                if let Some(&(parent, ..)) = path.last() {
                    low[parent] = low[parent].min(low[node]);
                }
            }
        }
    }
    components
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
pub fn propagate(mut sets: BitMatrix, graph: &Graph, budget: &Budget) -> Result<BitMatrix, Stop> {
    budget.spend((graph.len() + graph.values().len()) * sets.width())?;
    let components = components(graph);
    for component in 0..components.len() {
        let members = components.get(component);
        let leader = members[0] as usize;
        // Each member of a cycle is some member's successor, so its own set is gathered too.
        for &member in members {
            graph.get(member as usize).iter().for_each(|&next| sets.union_rows(leader, next as usize));
        }
        members[1..].iter().for_each(|&member| sets.union_rows(member as usize, leader));
    }
    Ok(sets)
}

/// The nodes that node 0 leads to, nearest first, and for each node its place among them.
pub fn breadth_first<Next: Iterator<Item = usize>>(
    nodes: usize,
    successors: impl Fn(usize) -> Next,
) -> (Vec<usize>, Vec<usize>) {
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
    (order, places)
}

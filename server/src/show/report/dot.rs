//! The automaton as a Graphviz graph.

use std::fmt::Write;

use super::Report;

/// Text inside a quoted DOT label, where a backslash and an ampersand both start escapes.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', " ")
}

impl Report<'_> {
    pub(crate) fn dot(&self) -> String {
        let mut dot =
            format!("digraph automaton {{\n  label=\"{}\";\n", escaped(&format!("{}: {}", self.title, self.summary)));
        dot += "  rankdir=LR;\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n";
        let node = |state: usize| {
            let mut dot = String::new();
            let lines = self.states.items(state).into_iter().map(|item| item.text).chain(self.states.choices(state));
            let label: String = lines.map(|line| escaped(&line) + "\\l").collect();
            let colour = if self.states.has_conflict(state) { ", color=red, penwidth=2" } else { "" };
            _ = writeln!(dot, "  {state} [label=\"state {state}\\n{label}\"{colour}];");
            for edge in self.states.successors(state) {
                _ = writeln!(
                    dot,
                    "  {state} -> {} [label=\"{}\"{}];",
                    edge.state,
                    escaped(&edge.symbol),
                    if edge.is_token { "" } else { ", style=dashed" }
                );
            }
            dot
        };
        self.list_states(&mut dot, node, |sentence| format!("  left_out [label=\"{sentence}\", shape=plaintext];\n"));
        dot + "}\n"
    }
}

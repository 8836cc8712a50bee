//! How many conflicts `explain` gives each verdict.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::{json_of, print_head, print_row};

pub(crate) fn measure(files: &[PathBuf]) {
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    for file in files {
        let explained = json_of(&["explain"], file);
        // One cause stands for its conflicts in every state and on every token.
        for cause in explained["conflicts"].as_array().expect("a list of causes") {
            let verdict = cause["cause"].as_str().expect("a verdict");
            *counts.entry(verdict.to_owned()).or_default() += cause["count"].as_u64().expect("a count");
        }
    }
    print_head("Verdict", "Conflicts");
    for (verdict, count) in &counts {
        print_row(&format!("`{verdict}`"), count);
    }
    print_row(&format!("All, in {} grammars", files.len()), counts.values().sum::<u64>());
}

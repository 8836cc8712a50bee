//! The parsers, on JSON.

use std::path::Path;

use crate::{binary, median, print_head, print_row, quietly, run_time};

const ROUNDS: usize = 5;
const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/json.lr");
const RECORD: &str = r#"{"id": 12, "tags": ["a", "b", null], "at": {"x": 1.5, "on": true, "near": []}}"#;
fn array_of(record: &str, count: usize) -> String {
    format!("[{}]", vec![record; count].join(","))
}

pub(crate) fn measure(scratch: &Path) {
    print_head("Measure", "Figure");
    growth(scratch);
    crate::generated::measure(Path::new(GRAMMAR), scratch);
    ambiguous(scratch);
    let prose = format!("{{\n    \"text\": \"{}\"\n  }}", "Some words, \\\"quoted\\\" and naïve. ".repeat(6));
    let documents = [
        ("small records", array_of(RECORD, 100_000)),
        ("one small document", array_of(RECORD, 100)),
        ("long strings", array_of(&prose, 40_000)),
        ("numbers", array_of("[-12.5e3, 7]", 600_000)),
    ];
    crate::lalrpop::measure(scratch, &documents);
}

fn growth(scratch: &Path) {
    for (parser, small) in [("lr", 1_000_000), ("general", 100_000)] {
        let [one, ten] = [small, 10 * small].map(|bytes| {
            let input = scratch.join("input.json");
            std::fs::write(&input, array_of(RECORD, bytes / RECORD.len())).expect("a scratch file");
            let command = || quietly(binary(), &["parse", "--parser", parser, GRAMMAR], &input);
            assert!(command().status().is_ok_and(|status| status.success()));
            median((0..ROUNDS).map(|_| run_time(command())).collect())
        });
        let measure =
            format!("`parse --parser {parser}`: time for {} kB over time for {} kB", small / 100, small / 1000);
        print_row(&measure, format!("{:.1}", ten / one));
    }
}

/// The general parser alone would take cubic time.
fn ambiguous(scratch: &Path) {
    let (grammar, input) = (scratch.join("sum.lr"), scratch.join("sum"));
    std::fs::write(&grammar, r#"e : e "+" e | "1" ;"#).expect("a scratch file");
    std::fs::write(&input, vec!["1"; 1001].join("+")).expect("a scratch file");
    let arguments = ["parse", grammar.to_str().expect("a plain path")];
    let time = median((0..ROUNDS).map(|_| run_time(quietly(binary(), &arguments, &input))).collect());
    print_row(r#"`parse` on 1,001 operands of `e : e "+" e`"#, format!("{time:.2} s"));
}

//! How long `diff` takes over an edit to one rule.

use std::path::{Path, PathBuf};

use crate::session::Session;
use crate::{binary, bison_time, json_of, median, print_head, print_row, quietly, run_time};

const ROUNDS: usize = 7;

pub(crate) fn measure(files: &[PathBuf], scratch: &Path) {
    for file in files {
        let text = std::fs::read_to_string(file).expect("the grammar is UTF-8");
        let rule = Session::open(file).rule;
        let with_rule = |name: &str, alternative: &str| {
            let end = text.match_indices("\n%%").nth(1).map_or(text.len(), |(offset, _)| offset);
            let path = scratch.join(name);
            let edited = format!("{}\n{rule} : {alternative} ;{}", &text[..end], &text[end..]);
            std::fs::write(&path, edited).expect("the scratch folder can be written");
            path
        };
        let (plain, operator) =
            (with_rule("plain.y", "\"probe\""), with_rule("operator.y", &format!("{rule} \"probe\" {rule}")));
        print_head("`diff` of one rule", format!("`{}`", file.file_name().unwrap_or_default().display()));
        print_row("An alternative added", ratio(file, &plain, "gained"));
        print_row("An alternative removed", ratio(&plain, file, "lost"));
        print_row("An operator added, with its conflicts", ratio(file, &operator, "gained"));
    }
}

/// Bison's time over ours. `kind` is the list that must have an example.
fn ratio(old: &Path, new: &Path, kind: &str) -> String {
    let arguments = ["diff", old.to_str().expect("the path is UTF-8")];
    assert!(json_of(&arguments, new)[kind][0].is_array(), "no {kind} input is shown");
    let (ours, bison) = (0..ROUNDS).map(|_| (run_time(quietly(binary(), &arguments, new)), bison_time(old))).unzip();
    format!("{:.1}×", median(bison) / median(ours))
}

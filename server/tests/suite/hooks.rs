//! The hooks for pre-commit, and the lists of file types.

use std::fs::read_to_string;

use grammar_analysis::notation;

use crate::support::{Folder, Run, fields, repository};

const TOP: &str = "%include \"../shared/deep/sum.lr\"\n%token N\ntop : sum ;\n";
const SUM: &str = "sum : sum \"+\" N | N ;\n";

/// Runs the entry of the hook that checks, as pre-commit does for the files that changed.
fn hook(folder: &Folder, changed: &str) -> Run {
    let hooks = read_to_string(repository().join(".pre-commit-hooks.yaml")).unwrap();
    let entry = hooks.lines().find_map(|line| line.trim().strip_prefix("entry: lr-lsp check")).unwrap();
    folder.run(&Vec::from_iter(["check"].into_iter().chain(entry.split_whitespace()).chain([changed])))
}

#[test]
fn a_fragment_is_checked_as_part_of_the_grammars_that_include_it() {
    let (part, all) = ("shared/deep/sum.lr", "%include \"src/top.lr\"\n%start all\nall : top ;\n");
    let folder = Folder::with(&[("src/top.lr", TOP), (part, SUM), ("all.lr", all)]);
    let run = hook(&folder, part);
    assert_eq!((run.status, &*run.err), (0, ""));
    assert!(run.out.starts_with("all.lr: ") && run.out.lines().count() == 1, "{}", run.out);
    let alone = folder.json(&["check", part]);
    assert_eq!(fields(&alone["files"], "path"), [part]);
    assert_eq!(alone["files"][0]["diagnostics"], serde_json::json!([]));

    folder.write(part, "sum : sum \"+\" M | N ;\n");
    assert_eq!((hook(&folder, part).status, folder.run(&["check", part]).status), (1, 1));
    // Sound by itself, but no longer what its includer needs.
    folder.write(part, "total : \"n\" ;\n");
    let run = hook(&folder, part);
    assert!(run.status == 1 && run.out.contains("src/top.lr:3"), "{}", run.out);
}

#[cfg(unix)]
#[test]
fn a_fragment_may_be_included_through_a_link() {
    let folder = Folder::with(&[("src/top.lr", TOP), ("real/deep/sum.lr", SUM)]);
    std::os::unix::fs::symlink("real", folder.path("shared")).unwrap();
    assert_eq!(hook(&folder, "real/deep/sum.lr").status, 0);
    folder.write("real/deep/sum.lr", "sum : M ;\n");
    assert_eq!(hook(&folder, "real/deep/sum.lr").status, 1);
}

#[test]
fn every_list_of_file_types_is_complete() {
    let read = |name: &str| read_to_string(repository().join(name)).unwrap();
    let all: Vec<&str> = notation::ALL.iter().flat_map(|it| it.extensions).copied().collect();
    // LilyPond's scores have this one too, so no list can claim it by the name alone.
    let all: Vec<&str> = all.into_iter().filter(|&it| it != "ly").collect();
    let pattern = format!("files: (?i)\\.({})$", all.join("|").replace('+', "\\+"));
    assert_eq!(read(".pre-commit-hooks.yaml").matches(&pattern).count(), 2);
    for (names, form) in [
        (&["editors/helix/languages.toml"][..], "\"@\""),
        (&["editors/vscode/package.json"], ".@\""),
        (&["docs/editors.md"], "`.@`"),
        (&["docs/language.md", "docs/notations.md"], "`.@`"),
    ] {
        let text: String = names.iter().copied().map(read).collect();
        all.iter().for_each(|it| assert!(text.contains(&form.replace('@', it)), "{names:?} lack .{it}"));
    }
}

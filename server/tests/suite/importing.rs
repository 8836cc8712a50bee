//! What the tests of each notation that `convert` reads have in common.

use crate::support::{Folder, told};

/// A grammar that has been converted, and loads without errors.
pub(crate) struct Imported {
    folder: Folder,
    pub(crate) text: String,
    pub(crate) notes: String,
}

impl Imported {
    /// The notation must show in the text.
    pub(crate) fn of(text: &str) -> Imported {
        Imported::among(&[("g", text)], &[])
    }

    /// The first of the files is converted.
    pub(crate) fn among(files: &[(&str, &str)], options: &[&str]) -> Imported {
        let folder = Folder::with(files);
        let run = folder.run(&[&["convert", files[0].0, "--to", "lr"], options].concat());
        assert_eq!(run.status, 0, "{}\n{}", files[0].1, run.err);
        folder.write("out.lr", &run.out);
        let problems = told(&folder.check("out.lr"));
        assert!(!problems.contains(" error "), "{}\n{problems}", run.out);
        let notes = run.err.replace("lr-lsp: ", "");
        assert_eq!(notes.lines().count(), run.out.matches("// NOTE, line ").count(), "{notes}\n{}", run.out);
        Imported { folder, text: run.out, notes }
    }

    pub(crate) fn parse(&self, input: &str) -> serde_json::Value {
        self.folder.run(&["parse", "out.lr", &format!("--text={input}"), "--format", "json"]).json()
    }

    #[track_caller]
    pub(crate) fn has(&self, sentences: &[&str], others: &[&str]) -> &Imported {
        for (inputs, verdict) in [(sentences, true), (others, false)] {
            for input in inputs {
                assert_eq!(self.parse(input)["in_language"], verdict, "{input:?} in\n{}", self.text);
            }
        }
        self
    }
}

/// The message with which a text is refused.
pub(crate) fn refusal(text: &str, options: &[&str]) -> String {
    let run = Folder::with(&[("g", text)]).run(&[&["convert", "g", "--to", "lr"], options].concat());
    assert_eq!((run.status, &*run.out), (1, ""), "{text}\n{}", run.err);
    run.err
}

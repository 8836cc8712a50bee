//! The tree holds every byte, and every error has a place and a message.
#![no_main]

use grammar_analysis::{SourceFile, notation};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for notation in notation::ALL {
        let file = SourceFile::new("contents.lr".into(), text.to_owned(), notation, false);
        let tree = file.tree();
        let tokens: String =
            tree.items().flat_map(|item| item.tokens().iter().map(move |it| item.text(it.range))).collect();
        assert_eq!(tokens, text);
        assert!(tree.errors().iter().all(|error| !error.flaw.message(&text[error.range]).contains('\n')));
        file.foreign();
    }
});

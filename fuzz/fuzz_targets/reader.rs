//! The tree holds every byte, and every error has a place and a message.
#![no_main]

use grammar_syntax::{Dialect, Foreign, Tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dialect in [Dialect::Lr, Dialect::Yacc] {
        let tree = Tree::parse(text.to_owned(), dialect);
        let tokens: String =
            tree.items().flat_map(|item| item.tokens().iter().map(move |it| item.text(it.range))).collect();
        assert_eq!(tokens, text);
        assert!(tree.errors().iter().all(|error| !error.flaw.message(&text[error.range]).contains('\n')));
        Foreign::detect(&tree, "contents.lr");
    }
});

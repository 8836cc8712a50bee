//! A reparse equals a fresh parse. The input's first `~~` parts the text, and each further one an edit.
#![no_main]

use grammar_syntax::{Dialect, Tree};

libfuzzer_sys::fuzz_target!(|input: &str| {
    for dialect in [Dialect::Lr, Dialect::Yacc] {
        let mut parts = input.split("~~");
        let mut tree = Tree::parse(parts.next().unwrap_or_default().to_owned(), dialect);
        for edit in parts.take(8) {
            let (mut text, mut marks) = (tree.text().to_owned(), edit.chars());
            let mut number = || marks.next().map_or(0, |mark| mark as usize);
            let start = text.floor_char_boundary((128 * number() + number()) % (text.len() + 1));
            let end = text.floor_char_boundary(start + number() % 16);
            text.replace_range(start..end, marks.as_str());
            tree = tree.reparse(text.clone());
            assert!(tree == Tree::parse(text, dialect));
        }
    }
});

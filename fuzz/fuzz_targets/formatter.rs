//! Formatting keeps every token and the grammar, and a second run changes nothing.
#![no_main]

use std::sync::Arc;

use grammar_analysis::notation::{LR, YACC};
use grammar_analysis::{Analysis, Sources};
use grammar_syntax::format::{self, Edit, Layout, Style};
use grammar_syntax::{Dialect, Tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (dialect, layout) in
        [(Dialect::Lr, Layout::Aligned), (Dialect::Lr, Layout::Indented), (Dialect::Yacc, Layout::Aligned)]
    {
        let formatted = |text: &str| {
            format::edits(&Tree::parse(text.to_owned(), dialect), Style { layout, indent: 4 })
                .map(|edits| Edit::apply_all(text, &edits))
        };
        let Ok(once) = formatted(text) else { continue };
        let marks = |text: &str| text.split_whitespace().collect::<String>();
        let notation = if dialect == Dialect::Lr { &LR } else { &YACC };
        let analysis = |text: &str| Analysis::new(Arc::new(Sources::from_text(text, notation)), None);
        assert_eq!(marks(&once), marks(text));
        assert_eq!(formatted(&once).as_ref(), Ok(&once));
        assert!(analysis(&once).grammar() == analysis(text).grammar());
    }
});

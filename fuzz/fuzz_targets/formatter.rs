//! Formatting keeps every token and the grammar, and a second run changes nothing.
#![no_main]

use std::sync::Arc;

use grammar_analysis::notation::{LR, YACC};
use grammar_analysis::{Analysis, Sources};
use grammar_syntax::format::{self, Edit, Indentation, Layout, Style};
use grammar_syntax::{Dialect, Tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (dialect, layout, indentation) in [
        (Dialect::Lr, Some(Layout::Aligned), None),
        (Dialect::Lr, Some(Layout::Indented), None),
        (Dialect::Yacc, Some(Layout::Aligned), None),
        (Dialect::Yacc, None, None),
        (Dialect::Yacc, None, Some(Indentation::Tabs)),
    ] {
        let formatted = |text: &str| {
            let tree = Tree::parse(text.to_owned(), dialect);
            let edits = match layout {
                Some(layout) => format::edits(&tree, Style { layout, indent: 4 }),
                None => format::edits_in_own_style(&tree, indentation),
            };
            edits.map(|edits| Edit::apply_all(text, &edits))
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

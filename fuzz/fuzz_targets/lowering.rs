//! Any text can be lowered and analysed, and each diagnostic lies in it.
#![no_main]

use std::sync::Arc;

use grammar_analysis::{Analysis, Sources, checks, fixes, notation};
use grammar_core::search::Limits;
use grammar_core::{Budget, Cancel};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for notation in notation::ALL {
        let (analysis, cancel) = (Analysis::new(Arc::new(Sources::from_text(text, notation)), None), Cancel::default());
        let budget = || Budget::with_steps(&cancel, 1_000_000);
        if checks::all(&analysis, &budget()).summary.is_some() && analysis.model().is_whole() {
            _ = fixes::mend_all(&analysis, Limits::default().with_seconds(0.002), &cancel);
        }
        assert!(
            checks::all(&analysis, &budget())
                .findings
                .iter()
                .all(|it| text.get(std::ops::Range::from(it.span.range)).is_some())
        );
    }
});

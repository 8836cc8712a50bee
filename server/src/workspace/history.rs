//! The latest edits to a buffer, from which the earlier texts of one passage are read.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use ropey::Rope;

/// Some lines of typing.
const MAX_STEPS: usize = 200;
/// More is no typing, and ends what can be known of earlier texts.
const MAX_REMOVED_LEN: usize = 4096;

#[derive(Clone, Default)]
pub(super) struct History {
    /// The oldest first.
    steps: VecDeque<Arc<Step>>,
}

/// One edit, in bytes: `start..start + length` of the text after it took the place of `removed`.
struct Step {
    start: usize,
    length: usize,
    removed: String,
}

/// A passage as it once read.
#[derive(Clone)]
pub(crate) struct Earlier {
    pub(crate) text: String,
    /// For each byte, where it is in the passage now, unless it was removed.
    pub(crate) fates: Vec<Option<u32>>,
}

impl History {
    /// To be called before the characters in `range` become `text`. Only what really differs counts, as some clients
    /// send the whole buffer.
    pub(super) fn record(&mut self, rope: &Rope, range: Range<usize>, text: &str) {
        let old = rope.slice(range.clone());
        let same = |(one, other): &(char, char)| one == other;
        let prefix: usize = old.chars().zip(text.chars()).take_while(same).map(|(it, _)| it.len_utf8()).sum();
        let (old, text) = (old.byte_slice(prefix..), &text[prefix..]);
        let ends = old.chars_at(old.len_chars()).reversed().zip(text.chars().rev());
        let suffix: usize = ends.take_while(same).map(|(it, _)| it.len_utf8()).sum();
        let removed = old.byte_slice(..old.len_bytes() - suffix);
        if removed.len_bytes() > MAX_REMOVED_LEN {
            return self.steps.clear();
        } else if self.steps.len() == MAX_STEPS {
            self.steps.pop_front();
        }
        let start = rope.char_to_byte(range.start) + prefix;
        self.steps.push_back(Arc::new(Step { start, length: text.len() - suffix, removed: removed.into() }));
    }

    /// What the passage at `start`, which now reads `text`, read before each edit in it, the latest first. It ends at
    /// an edit that reaches over the passage's edge.
    pub(super) fn earlier_texts(&self, mut start: usize, text: &str) -> Vec<Earlier> {
        let mut passage = Earlier { text: text.to_owned(), fates: (0..text.len() as u32).map(Some).collect() };
        let mut earlier = Vec::new();
        for step in self.steps.iter().rev() {
            let (end, step_end) = (start + passage.text.len(), step.start + step.length);
            if start <= step.start && step_end <= end {
                let range = step.start - start..step_end - start;
                passage.text.replace_range(range.clone(), &step.removed);
                passage.fates.splice(range, std::iter::repeat_n(None, step.removed.len()));
                earlier.push(passage.clone());
            } else if step_end <= start {
                start = start - step.length + step.removed.len();
            } else if step.start < end {
                break;
            }
        }
        earlier
    }
}

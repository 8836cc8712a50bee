//! A deterministic automaton over bytes, built in full.

pub(crate) struct Machine {
    /// The class of each byte. Bytes of one class are alike to every state.
    pub(crate) classes: Vec<usize>,
    /// The state in which a match starts: by the class of the byte before it, and last for the start of the text.
    pub(crate) starts: Vec<usize>,
    /// State 0 leads nowhere.
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    /// By class, and last for the end of the text.
    pub(crate) next: Vec<usize>,
    /// The contender whose match ended just before the byte that led here.
    pub(crate) winner: Option<usize>,
}

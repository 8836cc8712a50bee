//! What a grammar says of how its table is to be built.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    Lr0,
    Slr,
    #[default]
    Lalr,
    Pager,
    PagerStrong,
    Ielr,
    Canonical,
}

impl Method {
    pub const ALL: [Method; 7] =
        [Method::Lr0, Method::Slr, Method::Lalr, Method::Pager, Method::PagerStrong, Method::Ielr, Method::Canonical];
}

/// The settings of a grammar that shape its table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) keep_unreachable_states: bool,
    pub(crate) glr: bool,
    pub(crate) method: Method,
    /// From `%lookahead`.
    pub(crate) lookahead: Option<usize>,
}

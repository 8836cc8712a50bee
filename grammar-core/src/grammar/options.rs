//! What a grammar says of how its table is to be built.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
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

    /// Whether its parser can use more than one token of lookahead.
    pub fn can_look_further(self) -> bool {
        matches!(self, Method::Lalr | Method::Slr)
    }
}

/// Whose rules settle and count conflicts. Generators differ where more than two actions meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Arbiter {
    #[default]
    Bison,
    Lrama,
    Lemon,
    Racc,
    Happy,
    Grmtools,
}

/// The settings of a grammar that shape its table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub keep_unreachable_states: bool,
    pub arbiter: Arbiter,
    pub glr: bool,
    pub method: Method,
    /// From `%lookahead`.
    pub lookahead: Option<usize>,
}

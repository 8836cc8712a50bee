//! Templates that a generator has built in.

use grammar_syntax::ast::Part;

#[derive(Debug)]
pub(crate) struct Library {
    pub(crate) templates: &'static [Stock],
    /// The names of those that `?`, `*` and `+` stand for.
    pub(crate) operators: [&'static str; 3],
}

#[derive(Debug)]
pub(crate) struct Stock {
    pub(crate) name: &'static str,
    pub(crate) parameters: usize,
    pub(crate) is_inline: bool,
    pub(crate) alternatives: &'static [&'static [Term]],
}

#[derive(Debug)]
pub(crate) enum Term {
    Argument(usize),
    /// The instance that is being defined.
    Itself,
    Call(&'static str, &'static [Term]),
}

impl Library {
    /// The template that the operator of `part` stands for, if it has one.
    pub(crate) fn template_for(&self, part: &Part) -> Option<&'static str> {
        let place =
            [(true, false), (true, true), (false, true)].iter().position(|&it| it == (part.optional, part.repeated));
        Some(self.operators[place?])
    }
}

impl Stock {
    pub(super) const fn new(name: &'static str, parameters: usize, alternatives: &'static [&'static [Term]]) -> Stock {
        Stock { name, parameters, is_inline: false, alternatives }
    }
}

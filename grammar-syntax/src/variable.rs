//! The variables of `%define` and the places of `%code`, as Bison 3.8.2 was seen to take them.

use crate::Skeleton::{self, C, Cxx, D, Glr2Cxx, GlrC, GlrCxx, Java};

/// The newest Bison that these tables describe.
pub const KNOWN_BISON: [u32; 3] = [3, 8, 2];

#[derive(Debug)]
pub struct Variable {
    pub name: &'static str,
    pub values: Values,
    /// Those that read it, if only with `%locations` or a header. The others refuse it.
    pub skeletons: &'static [Skeleton],
    /// Those that warn of a word in quotes or braces, and of code that is not in braces.
    pub strict_in: &'static [Skeleton],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// No value means `true`.
    Boolean,
    /// A Boolean, or `full`.
    Purity,
    OneOf(&'static [&'static str]),
    /// The notation says which there are.
    Method,
    Code,
    /// A type in braces, or a word for how values are stored.
    ValueType,
    Identifier,
    /// A string, or `none`.
    File,
}

impl Values {
    /// The bare words that have a meaning of their own.
    pub fn words(self) -> &'static [&'static str] {
        match self {
            Values::Boolean => &["true", "false"],
            Values::Purity => &["full", "true", "false"],
            Values::OneOf(words) => words,
            Values::ValueType => &["union", "union-directive", "variant"],
            Values::File => &["none"],
            Values::Method | Values::Code | Values::Identifier => &[],
        }
    }
}

impl Variable {
    pub fn find(name: &str) -> Option<&'static Variable> {
        VARIABLES.iter().find(|variable| variable.name == name)
    }

    /// The variable that once had this name.
    pub fn formerly(old_name: &str) -> Option<&'static Variable> {
        Variable::find(RENAMED.iter().find(|(old, _)| *old == old_name)?.1)
    }
}

const ALL: &[Skeleton] = Skeleton::ALL;
const CXX: &[Skeleton] = Skeleton::FOR_CXX;
const C_AND_CXX: &[Skeleton] = Skeleton::FOR_C_AND_CXX;

const fn variable(
    name: &'static str,
    values: Values,
    skeletons: &'static [Skeleton],
    strict_in: &'static [Skeleton],
) -> Variable {
    Variable { name, values, skeletons, strict_in }
}

pub const VARIABLES: &[Variable] = &[
    variable("lr.type", Values::Method, ALL, ALL),
    variable("lr.default-reduction", Values::OneOf(&["most", "consistent", "accepting"]), ALL, ALL),
    variable("lr.keep-unreachable-state", Values::Boolean, ALL, ALL),
    variable("api.filename.type", Values::Code, CXX, &[]),
    variable("api.header.include", Values::Code, &[C, GlrC, GlrCxx], &[]),
    variable("api.location.file", Values::File, CXX, &[]),
    variable("api.location.include", Values::Code, CXX, &[]),
    variable("api.location.type", Values::Code, &[C, GlrC, Cxx, GlrCxx, Glr2Cxx, Java], ALL),
    variable("api.namespace", Values::Code, CXX, CXX),
    variable("api.package", Values::Code, &[Java], &[]),
    variable("api.parser.abstract", Values::Boolean, &[Java, D], &[]),
    variable("api.parser.annotations", Values::Code, &[Java, D], &[]),
    variable("api.parser.class", Values::Code, &[Cxx, GlrCxx, Glr2Cxx, Java, D], &[Cxx, GlrCxx, Glr2Cxx, Java]),
    variable("api.parser.extends", Values::Code, &[Java, D], &[]),
    variable("api.parser.final", Values::Boolean, &[Java, D], &[]),
    variable("api.parser.implements", Values::Code, &[Java, D], &[]),
    variable("api.parser.public", Values::Boolean, &[Java, D], &[]),
    variable("api.parser.strictfp", Values::Boolean, &[Java], &[]),
    variable("api.position.type", Values::Code, &[Java], ALL),
    variable("api.prefix", Values::Code, ALL, ALL),
    variable("api.pure", Values::Purity, Skeleton::FOR_C, &[C]),
    variable("api.push-pull", Values::OneOf(&["pull", "push", "both"]), &[C, Java, D], ALL),
    variable("api.symbol.prefix", Values::Code, ALL, &[]),
    variable("api.token.constructor", Values::Boolean, &[Cxx, GlrCxx, Glr2Cxx, D], &[]),
    variable("api.token.prefix", Values::Code, ALL, ALL),
    variable("api.token.raw", Values::Boolean, ALL, &[]),
    variable("api.value.automove", Values::Boolean, ALL, &[]),
    variable("api.value.type", Values::ValueType, ALL, C_AND_CXX),
    variable("api.value.union.name", Values::Identifier, Skeleton::FOR_C, &[]),
    variable("define_location_comparison", Values::Boolean, CXX, &[]),
    variable("init_throws", Values::Code, &[Java], &[Java]),
    variable("lex_throws", Values::Code, &[Java], &[Java]),
    variable("locations", Values::Boolean, ALL, &[]),
    variable("parse.assert", Values::Boolean, C_AND_CXX, &[]),
    variable("parse.error", Values::OneOf(&["simple", "detailed", "verbose", "custom"]), ALL, ALL),
    variable("parse.lac", Values::OneOf(&["none", "full"]), &[C, Cxx, Java, D], ALL),
    variable("parse.lac.es-capacity-initial", Values::Code, &[C], &[]),
    variable("parse.lac.memory-trace", Values::OneOf(&["failures", "full"]), &[C], &[C]),
    variable("parse.trace", Values::Boolean, ALL, &[]),
    variable("throws", Values::Code, &[Java], &[Java]),
];

const RENAMED: &[(&str, &str)] = &[
    ("abstract", "api.parser.abstract"),
    ("annotations", "api.parser.annotations"),
    ("api.push_pull", "api.push-pull"),
    ("api.tokens.prefix", "api.token.prefix"),
    ("extends", "api.parser.extends"),
    ("filename_type", "api.filename.type"),
    ("final", "api.parser.final"),
    ("implements", "api.parser.implements"),
    ("lex_symbol", "api.token.constructor"),
    ("location_type", "api.location.type"),
    ("lr.default-reductions", "lr.default-reduction"),
    ("lr.keep-unreachable-states", "lr.keep-unreachable-state"),
    ("lr.keep_unreachable_states", "lr.keep-unreachable-state"),
    ("namespace", "api.namespace"),
    ("package", "api.package"),
    ("parser_class_name", "api.parser.class"),
    ("public", "api.parser.public"),
    ("strictfp", "api.parser.strictfp"),
    ("stype", "api.value.type"),
];

/// What may follow `%code`, each with the skeletons that have that place.
pub const CODE_PLACES: &[(&str, &[Skeleton])] = &[
    ("top", C_AND_CXX),
    ("requires", C_AND_CXX),
    ("provides", C_AND_CXX),
    ("imports", &[Java, D]),
    ("init", &[Java, D]),
    ("lexer", &[Java, D]),
];

/// Places that Bison takes and its manual does not list.
pub const UNLISTED_CODE_PLACES: &[(&str, &[Skeleton])] = &[
    ("epilogue", &[C, GlrC, GlrCxx, Java, D]),
    ("pre-printer", Skeleton::FOR_C),
    ("post-printer", Skeleton::FOR_C),
    ("yy_bison_internal_hook", &[Cxx]),
];

//! The templates from which Bison generates parsers.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skeleton {
    C,
    GlrC,
    Cxx,
    GlrCxx,
    Glr2Cxx,
    Java,
    D,
}

use Skeleton::*;

impl Skeleton {
    pub const ALL: &[Skeleton] = &[C, GlrC, Cxx, GlrCxx, Glr2Cxx, Java, D];
    pub const FOR_C: &[Skeleton] = &[C, GlrC];
    pub const FOR_CXX: &[Skeleton] = &[Cxx, GlrCxx, Glr2Cxx];
    pub const FOR_C_AND_CXX: &[Skeleton] = &[C, GlrC, Cxx, GlrCxx, Glr2Cxx];

    /// As `%skeleton` names it.
    pub fn file(self) -> &'static str {
        match self {
            C => "yacc.c",
            GlrC => "glr.c",
            Cxx => "lalr1.cc",
            GlrCxx => "glr.cc",
            Glr2Cxx => "glr2.cc",
            Java => "lalr1.java",
            D => "lalr1.d",
        }
    }

    /// As `%language` names it, which ignores case.
    pub fn language(self) -> &'static str {
        match self {
            C | GlrC => "C",
            Cxx | GlrCxx | Glr2Cxx => "C++",
            Java => "Java",
            D => "D",
        }
    }

    pub fn is_glr(self) -> bool {
        matches!(self, GlrC | GlrCxx | Glr2Cxx)
    }
}

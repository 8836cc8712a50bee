//! The constructions as `%define lr.type` names them.

use grammar_core::Method;

pub fn method_name(method: Method) -> &'static str {
    match method {
        Method::Lr0 => "lr0",
        Method::Slr => "slr",
        Method::Lalr => "lalr",
        Method::Pager => "pager",
        Method::PagerStrong => "pager-strong",
        Method::Ielr => "ielr",
        Method::Canonical => "canonical-lr",
    }
}

pub fn method_named(name: &str) -> Option<Method> {
    Method::ALL.into_iter().find(|&it| method_name(it) == name)
}

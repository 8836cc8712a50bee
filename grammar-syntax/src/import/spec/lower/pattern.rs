//! Writes an expression as a pattern. It recurses no deeper than the expression nests.

use std::collections::BTreeMap;

use crate::import::spec::characters::{Characters, escaped};
use crate::import::spec::expr::Expr;

/// With its slashes. `fragments` gives the name by which a pattern knows a rule.
pub(super) fn written(expr: &Expr, fragments: &BTreeMap<String, String>) -> String {
    format!("/{}/", alternatives(expr, fragments))
}

fn alternatives(expr: &Expr, fragments: &BTreeMap<String, String>) -> String {
    if *expr == Expr::NOTHING {
        return Characters::default().pattern();
    }
    expr.alternatives().iter().map(|it| sequence(it, fragments)).collect::<Vec<_>>().join("|")
}

fn sequence(expr: &Expr, fragments: &BTreeMap<String, String>) -> String {
    match expr {
        Expr::Sequence(items) if items.is_empty() => "(?:)".to_owned(),
        Expr::Sequence(items) => items.iter().map(|item| sequence(item, fragments)).collect(),
        Expr::Text(text) => escaped(text),
        Expr::Repeat(item, count) => {
            let operator = match (count.operator(), count.most) {
                (Some(operator), _) => operator.to_owned(),
                (None, Some(most)) if most == count.least => format!("{{{most}}}"),
                (None, Some(most)) => format!("{{{},{most}}}", count.least),
                (None, None) => format!("{{{},}}", count.least),
            };
            format!("{}{operator}{}", atom(item, fragments), if count.is_lazy { "?" } else { "" })
        }
        _ => atom(expr, fragments),
    }
}

fn atom(expr: &Expr, fragments: &BTreeMap<String, String>) -> String {
    match expr {
        Expr::Name(name) if fragments.contains_key(name) => format!("{{{}}}", fragments[name]),
        Expr::Name(text) | Expr::Prose(text) => format!("({})", escaped(&placeholder(text))),
        Expr::Caseless(text) if expr.as_set().is_none() => format!("(?i:{})", escaped(text)),
        Expr::End => r"(\z)".to_owned(),
        Expr::Choice(_) | Expr::Sequence(_) | Expr::Repeat(..) => format!("({})", alternatives(expr, fragments)),
        Expr::Text(text) if expr.as_set().is_none() => format!("({})", escaped(text)),
        _ => expr.as_set().unwrap_or_default().pattern(),
    }
}

/// The text that stands in input for what the grammar leaves undefined.
pub(super) fn placeholder(description: &str) -> String {
    format!("<{description}>")
}

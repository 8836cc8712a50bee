//! Parses the Lua files that it is given, and lists the functions that each defines at its top level.

use std::process::ExitCode;

use lua::ast::{Block, Body, Parameters, Statement};

mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

/// Each with its line, as in `3: queue:push(item, ...)`.
fn functions(block: &Block<'_>, text: &str) -> Vec<String> {
    let mut found = Vec::new();
    for statement in &block.statements {
        let (name, body) = match statement {
            Statement::LocalFunction { name, body, .. } => (format!("local {}", name.text()), body),
            Statement::Function { path, method, body, .. } => {
                let path: Vec<&str> = path.iter().map(|name| name.text()).collect();
                (path.join(".") + &method.map_or_else(String::new, |name| format!(":{}", name.text())), body)
            }
            _ => continue,
        };
        let (line, _) = statement.span().position(text);
        found.push(format!("{line}: {name}({})", parameters(body).join(", ")));
    }
    found
}

fn parameters<'a>(body: &Body<'a>) -> Vec<&'a str> {
    match &body.parameters {
        Some(Parameters::Named { names, rest, .. }) => {
            names.iter().map(|name| name.text()).chain(rest.map(|_| "...")).collect()
        }
        Some(Parameters::Rest { .. }) => vec!["..."],
        None => Vec::new(),
    }
}

fn main() -> std::io::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        let bytes = std::fs::read(&path)?;
        let text = String::from_utf8_lossy(&bytes);
        match lua::parse_text(&text) {
            Ok(block) => functions(&block, &text).iter().for_each(|function| println!("{path}:{function}")),
            Err(errors) => {
                errors.iter().for_each(|error| eprintln!("{path}:{error}"));
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lua::ast::Expression;

    fn grouped(expression: &Expression<'_>, text: &str) -> String {
        match expression {
            Expression::Binary { left, operator, right, .. } => {
                format!("({} {} {})", grouped(left, text), operator.text(), grouped(right, text))
            }
            Expression::Unary { operator, operand, .. } => format!("({}{})", operator.text(), grouped(operand, text)),
            other => other.span().text(text).to_owned(),
        }
    }

    #[test]
    fn functions_are_listed_with_their_lines() {
        let text =
            "#!/usr/bin/lua\nfunction a.b:c(x, ...) end --[==[\nfunction no() end ]] ]==]\nlocal function d() end";
        assert_eq!(functions(&lua::parse_text(text).unwrap(), text), ["2: a.b:c(x, ...)", "4: local d()"]);
    }

    #[test]
    fn operators_group_as_in_lua() {
        let text = "return -a ^ b ^ c .. d .. e + f * g, a or b and c == 1 << 2";
        let block = lua::parse_text(text).unwrap();
        let values: Vec<String> = block.return_.as_ref().unwrap().values.iter().map(|it| grouped(it, text)).collect();
        assert_eq!(values, ["((-(a ^ (b ^ c))) .. (d .. (e + (f * g))))", "(a or (b and (c == (1 << 2))))"]);
    }

    #[test]
    fn a_parenthesis_on_the_next_line_calls() {
        assert_eq!(lua::parse_text("f()\n(g)() a = b\n(c)()").unwrap().statements.len(), 2);
    }

    #[test]
    fn an_unclosed_string_is_named() {
        assert_eq!(lua::parse_text("x = [=[ ]]").unwrap_err().to_string(), "1:5: nothing closes `[=[`");
    }
}

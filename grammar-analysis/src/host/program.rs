//! The code of one file: its functions and variables, and the actions that use them, with macros expanded.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Expression, names};
use super::macros::Macros;
use super::statement::{Statement, Variable, simple};
use super::words::{Kind, Word, closing, split_outside, words};

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) parameters: Vec<String>,
    pub(crate) body: Vec<Statement>,
    /// Whether it names one of the controls, or a function that does.
    pub(crate) can_steer: bool,
    names: Vec<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// In the order given.
    pub(crate) actions: Vec<Vec<Statement>>,
    pub(crate) functions: FxHashMap<String, Function>,
    pub(crate) variables: Vec<Variable>,
    /// The names that actions and functions use as values, and do not merely test for.
    pub(crate) produced: FxHashSet<String>,
    /// The names that macros put together with `##`.
    pub(crate) pasted: FxHashSet<String>,
    /// Each `"text", NAME`, as tables of keywords have them.
    pub(crate) table_rows: Vec<(String, String)>,
}

impl Program {
    /// `hook` is a macro that, if it is defined, runs ahead of each action whose flag is set.
    /// `controls` are the names by which code steers what runs it.
    /// `aliases` are other names for the scope that holds the tokens.
    pub(crate) fn read(
        declarations: &[&str],
        actions: &[(&str, bool)],
        hook: &str,
        controls: &[&str],
        aliases: &[String],
    ) -> Program {
        let (mut program, mut macros, mut code) = (Program::default(), Macros::default(), Vec::new());
        for piece in declarations {
            code.extend(macros.take_from(&words(piece).collect::<Vec<_>>()));
        }
        for alias in aliases {
            macros.replace(alias, "token");
        }
        program.declare_all(&code, &macros);
        program.mark_steering(controls);
        for &(action, is_hooked) in actions {
            let hook = if is_hooked && macros.defines(hook) { hook } else { "" };
            let code: Vec<Word<'_>> = words(hook).chain(words(";")).chain(words(action)).collect();
            let body = program.body(&code, &macros);
            program.actions.push(body);
        }
        program
    }

    fn mark_steering(&mut self, controls: &[&str]) {
        let mut callers: FxHashMap<String, Vec<String>> = FxHashMap::default();
        for (caller, function) in &mut self.functions {
            function.names.drain(..).for_each(|name| callers.entry(name).or_default().push(caller.clone()));
        }
        let mut pending: Vec<String> = controls.iter().map(|&it| it.to_owned()).collect();
        while let Some(name) = pending.pop() {
            self.functions.entry(name.clone()).and_modify(|it| it.can_steer = true);
            pending.extend(callers.remove(&name).unwrap_or_default());
        }
    }

    fn expanded<'t>(&mut self, code: &[Word<'t>], macros: &Macros<'t>) -> Option<Vec<Word<'t>>> {
        let code = macros.expand(code)?;
        let pasted = code.iter().filter(|it| matches!(it.text, std::borrow::Cow::Owned(_)));
        self.pasted.extend(pasted.map(|it| it.text.to_string()));
        Some(code)
    }

    fn body<'t>(&mut self, code: &[Word<'t>], macros: &Macros<'t>) -> Vec<Statement> {
        let Some(code) = self.expanded(code, macros) else { return vec![Statement::unreadable()] };
        for pair in code.windows(2) {
            if pair[1].kind == Kind::Name && !["case", "==", "!="].contains(&&*pair[0].text) {
                self.produced.insert(pair[1].text.to_string());
            }
        }
        Statement::read_all(&code)
    }

    fn declare_all<'t>(&mut self, mut code: &[Word<'t>], macros: &Macros<'t>) {
        while let Some(mark) = code.iter().position(|it| it.is(";") || it.is("{") || it.is("}")) {
            let (head, mut length) = (&code[..mark], mark + 1);
            let opens_scope = head.first().is_some_and(|it| it.is("namespace") || it.is("extern"));
            if code[mark].is("{") && !opens_scope {
                let Some(end) = closing(&code[mark..]).map(|it| mark + it) else { return };
                match head.last() {
                    Some(last) if last.is(")") => self.define(head, &code[mark + 1..end], macros),
                    _ => self.note_rows(&code[mark..end], macros),
                }
                length = end + 1;
            } else if !opens_scope && let Statement::Declare(variables) = simple(head) {
                let zeroed = |it: Variable| Variable { value: it.value.or(Some(Expression::Number(0))), ..it };
                self.variables.extend(variables.into_iter().map(zeroed));
            }
            code = &code[length..];
        }
    }

    fn define<'t>(&mut self, head: &[Word<'t>], body: &[Word<'t>], macros: &Macros<'t>) {
        let Some(open) = head.iter().position(|it| it.is("(")).filter(|&it| it > 0) else { return };
        let last_name = |part: &[Word<'_>]| {
            part.iter().rfind(|it| it.kind == Kind::Name).map(|it| it.text.to_string()).unwrap_or_default()
        };
        let parameters = split_outside(&head[open + 1..head.len() - 1], ",").into_iter().map(last_name).collect();
        let names = names(macros.expand(body).as_deref().unwrap_or(body));
        let (name, mut body) = (head[open - 1].text.to_string(), self.body(body, macros));
        // Overloads, or the two sides of an `#if`.
        if self.functions.contains_key(&name) {
            body = vec![Statement::unreadable()];
        }
        self.functions.insert(name, Function { parameters, body, can_steer: false, names });
    }

    fn note_rows<'t>(&mut self, table: &[Word<'t>], macros: &Macros<'t>) {
        for row in self.expanded(table, macros).unwrap_or_default().windows(3) {
            if row[0].kind == Kind::String && row[1].is(",") && row[2].kind == Kind::Name {
                self.table_rows.push((String::from_utf8_lossy(&row[0].value()).into_owned(), row[2].text.to_string()));
            }
        }
    }
}

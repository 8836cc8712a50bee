//! `#define`, and the expansion of what it defines.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::words::{Kind, Word, closing, split_outside, words};

const MAX_DEPTH: usize = 16;
/// For all expansions in one file, in bytes.
const MAX_WORK: usize = 4 << 20;

struct Macro<'t> {
    parameters: Option<Vec<Cow<'t, str>>>,
    body: Vec<Word<'t>>,
}

#[derive(Default)]
pub(super) struct Macros<'t> {
    /// `None` for a name with different definitions, as nothing says which one holds.
    known: FxHashMap<Cow<'t, str>, Option<Macro<'t>>>,
    work: Cell<usize>,
}

impl<'t> Macros<'t> {
    /// Notes each `#define`, and gives the code without any directive.
    pub(super) fn take_from(&mut self, code: &[Word<'t>]) -> Vec<Word<'t>> {
        let mut rest = Vec::new();
        for line in code.chunk_by(|_, next| next.line_break.is_none()) {
            match line {
                [hash, keyword, name, body @ ..] if hash.is("#") && keyword.is("define") => self.define(name, body),
                [hash, ..] if hash.is("#") => {}
                _ => rest.extend_from_slice(line),
            }
        }
        rest
    }

    fn define(&mut self, name: &Word<'t>, rest: &[Word<'t>]) {
        // Flex's own names keep their meaning, however a scanner reaches them.
        if ["yytext", "yyleng", "yyextra", "yyerror"].contains(&&*name.text) {
            return;
        }
        let takes_arguments = rest.first().is_some_and(|it| it.is("(") && it.start == name.end());
        let (list, body) = rest.split_at(if takes_arguments { closing(rest).map_or(0, |it| it + 1) } else { 0 });
        let parameters = list.iter().filter(|it| it.kind == Kind::Name).map(|it| it.text.clone()).collect();
        let new = Macro { parameters: takes_arguments.then_some(parameters), body: body.to_vec() };
        let is_alike = |old: &Macro<'_>| old.body.iter().map(|it| &it.text).eq(body.iter().map(|it| &it.text));
        let stands = self.known.get(&name.text).is_none_or(|old| old.as_ref().is_some_and(is_alike));
        self.known.insert(name.text.clone(), stands.then_some(new));
    }

    pub(super) fn replace(&mut self, name: &'t str, by: &'t str) {
        self.known.insert(name.into(), Some(Macro { parameters: None, body: words(by).collect() }));
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.known.contains_key(name)
    }

    /// `None` past a limit.
    pub(super) fn expand(&self, code: &[Word<'t>]) -> Option<Vec<Word<'t>>> {
        let mut expanded = Vec::new();
        self.expand_into(code, &mut Vec::new(), &mut expanded)?;
        Some(expanded)
    }

    fn spend(&self, work: usize) -> Option<()> {
        self.work.set(self.work.get().saturating_add(work));
        (self.work.get() <= MAX_WORK).then_some(())
    }

    fn expand_into(&self, mut code: &[Word<'t>], open: &mut Vec<Cow<'t, str>>, out: &mut Vec<Word<'t>>) -> Option<()> {
        while let Some((word, rest)) = code.split_first() {
            code = rest;
            let is_called = code.first().is_some_and(|it| it.is("("));
            let found = self.known.get(&word.text).and_then(Option::as_ref);
            let Some(found) = found.filter(|it| !open.contains(&word.text) && (is_called || it.parameters.is_none()))
            else {
                out.push(word.clone());
                continue;
            };
            let mut arguments = Vec::new();
            if found.parameters.is_some() {
                let end = closing(code)?;
                self.spend(end)?;
                arguments = split_outside(&code[1..end], ",");
                code = &code[end + 1..];
            }
            if open.len() == MAX_DEPTH {
                return None;
            }
            open.push(word.text.clone());
            self.expand_into(&self.substitute(found, &arguments)?, open, out)?;
            open.pop();
        }
        Some(())
    }

    fn substitute(&self, called: &Macro<'t>, arguments: &[&[Word<'t>]]) -> Option<Vec<Word<'t>>> {
        let (mut out, mut operator) = (Vec::<Word<'t>>::new(), "");
        for word in &called.body {
            if word.is("#") || word.is("##") {
                operator = &word.text;
                continue;
            }
            let parameters = called.parameters.as_deref().unwrap_or_default();
            let index = parameters.iter().position(|it| *it == word.text);
            let words = index.map_or(std::slice::from_ref(word), |it| arguments.get(it).copied().unwrap_or_default());
            self.spend(1 + parameters.len() + words.iter().map(|it| it.text.len()).sum::<usize>())?;
            match (std::mem::take(&mut operator), out.last_mut(), words) {
                ("##", Some(last), [first, rest @ ..]) => {
                    last.text.to_mut().push_str(&first.text);
                    out.extend_from_slice(rest);
                }
                ("#", ..) => {
                    let text = format!("\"{}\"", words.iter().map(|it| &*it.text).collect::<String>());
                    out.push(Word { kind: Kind::String, text: text.into(), ..*word });
                }
                _ => out.extend_from_slice(words),
            }
        }
        Some(out)
    }
}

//! Goes through the items of a grammar, and writes each as Bison reads it.

use std::sync::Arc;

use grammar_core::Budget;
use grammar_syntax::ast::{Declaration, Node, PartKind};
use grammar_syntax::format::Edit;
use grammar_syntax::{Directive, DirectiveInfo, Local, Placement, TextRange, TokenKind};

use super::expansion::Expander;
use super::names::Spellings;
use crate::export::refusal::Refusal;
use crate::model::{DEPTHS, Model};
use crate::names::Role;
use crate::notation::method_name;
use crate::problem::Finding;
use crate::wording::diagnostic;
use crate::{Analysis, Placed, Sources, Span, checks};

pub struct Converted {
    pub text: String,
    /// What was left out, without any change to the language.
    pub notes: Vec<Refusal>,
}

struct Writer<'a> {
    model: &'a Model,
    names: &'a Spellings,
    expander: Expander<'a>,
    preamble: String,
    rules: String,
    epilogue: String,
    notes: Vec<Refusal>,
}

/// The grammar must be whole. On failure, gives all that Bison cannot express.
pub fn as_bison(analysis: &Analysis, budget: &Budget) -> Result<Converted, Vec<Refusal>> {
    let (model, summary) = (analysis.model(), checks::all(analysis, budget).summary);
    let names = &Spellings::of(model);
    let expander = Expander::new(model, names, summary.is_none_or(|it| it.reduce_reduce > 0));
    let (preamble, rules, epilogue, notes) = Default::default();
    let mut writer = Writer { model, names, expander, preamble, rules, epilogue, notes };
    writer.refuse_preferences(analysis, budget);
    model.sources().items().for_each(|at| writer.item(at));
    writer.instances();
    writer.added_declarations();
    if !writer.expander.refusals.0.is_empty() {
        return Err(writer.expander.refusals.0);
    }
    let text = format!("{}\n\n%%\n\n{}\n{}", writer.preamble.trim(), writer.rules.trim(), writer.epilogue)
        .trim_start()
        .to_owned();

    let written = Analysis::new(Arc::new(Sources::from_text(&text, &crate::notation::YACC)), None);
    let error = written.model().problems().into_iter().find(Finding::is_error);
    match error
        .map(|it| diagnostic(written.model(), &it).message)
        .or_else(|| (checks::all(&written, budget).summary != summary).then(|| "its figures would differ".to_owned()))
    {
        Some(reason) => {
            Err(vec![Refusal { span: Span::TOP, message: format!("Bison cannot read this grammar: {reason}") }])
        }
        None => Ok(Converted { text, notes: writer.notes }),
    }
}

impl Writer<'_> {
    /// One that settles nothing can be left out. Without a table, any of them may settle something.
    fn refuse_preferences(&mut self, analysis: &Analysis, budget: &Budget) {
        let mut needed: Vec<Span> = match analysis.derived().table(budget) {
            Ok(Some(table)) => self.model.deciding_preferences(table).into_iter().collect(),
            _ => self.model.preferences().collect(),
        };
        needed.sort_by_key(|span| span.key());
        for span in needed {
            self.expander
                .refusals
                .add(span, "Bison has no `%prefer`: without it the reduce/reduce conflict would be back");
        }
    }

    fn instances(&mut self) {
        self.rules += &format!("\n\n{}", self.expander.instances());
        self.take_declarations();
    }

    fn take_declarations(&mut self) {
        self.preamble.extend(self.expander.declarations.drain(..).map(|declaration| format!("\n{declaration}")));
    }

    fn item(&mut self, at: Placed<'_>) {
        let trivia = at.item.tokens().iter().take_while(|token| token.kind.is_trivia());
        let mut lead: String = trivia
            .map(|token| at.text(token.range))
            .collect::<String>()
            .replace(|it: char| it == '\u{feff}' || (it.is_whitespace() && !it.is_ascii()), "");
        if !lead.contains(['\n', '\r']) {
            lead.push('\n');
        }
        match at.item.node() {
            Node::Rule(rule) => {
                if lead.matches('\n').count() > 1 {
                    self.rules.truncate(self.rules.trim_end().len());
                }
                self.rules += &lead;
                let text = if self.expander.needs_expansion(at, rule) {
                    self.expander.expanded_rule(at, rule)
                } else {
                    self.respelled(at, Vec::new())
                };
                self.rules += &text;
                self.take_declarations();
            }
            Node::Declaration(declaration) => {
                let text = self.declaration(at, declaration);
                self.preamble += &(lead + &text);
            }
            Node::Prologue => self.preamble += &(lead + at.text(at.item.content())),
            _ => {
                *(if self.rules.is_empty() { &mut self.preamble } else { &mut self.rules }) += lead.trim_end();
                let epilogue = at.item.tokens().last().filter(|token| token.kind == TokenKind::Epilogue);
                self.epilogue.extend(
                    epilogue
                        .into_iter()
                        .flat_map(|it| [if self.epilogue.is_empty() { "%%" } else { "\n" }, at.text(it.range)])
                        .collect::<Vec<_>>(),
                );
            }
        }
    }

    /// An item as it is written, with Bison's spellings and `changes`.
    fn respelled(&self, at: Placed<'_>, changes: Vec<(Local, String)>) -> String {
        let whole = at.span(at.item.content());
        let mut edits: Vec<(TextRange, String)> =
            changes.into_iter().map(|(range, text)| (at.item.range(range), text)).collect();
        let is_in_pattern = |span: Span| {
            let found = self.model.sources().file(span.file).tree().token_at(span.range.start());
            at.item.declaration().is_some() && found.is_some_and(|(_, token)| token.kind == TokenKind::Pattern)
        };
        let occurrences = self.model.names().occurrences_in(whole).iter();
        for occurrence in occurrences.filter(|it| it.role != Role::Alias && !is_in_pattern(it.span)) {
            edits.push((occurrence.span.range, self.names.of_occurrence(self.model, occurrence)));
        }
        for alternative in at.item.rule().into_iter().flat_map(|rule| &rule.alternatives) {
            let names = alternative.parts.iter().filter_map(|part| match part.kind {
                PartKind::Annotation(Directive::As, name) => Some((part.range, at.text(name.range))),
                _ => None,
            });
            edits.extend(names.map(|(range, name)| (at.item.range(range), format!("/* %as {name} */"))));
        }
        for token in at.item.tokens() {
            let text = match token.kind {
                TokenKind::Arrow => ":",
                TokenKind::Epsilon => "%empty",
                TokenKind::Directive if at.text(token.range) == "%prefer" => "/* %prefer */",
                TokenKind::Equals | TokenKind::Comma if at.item.rule().is_some() => " ",
                TokenKind::Whitespace if !at.text(token.range).is_ascii() => " ",
                _ => continue,
            };
            edits.push((at.item.range(token.range), text.to_owned()));
        }
        edits.sort_by_key(|(range, _)| range.start());
        let inside = edits.into_iter().filter(|(range, _)| whole.range.contains_range(*range));
        Edit::apply_all(
            self.model.sources().text(whole),
            &inside.map(|(range, text)| Edit { range: range - whole.range.start(), text }).collect::<Vec<_>>(),
        )
    }

    fn declaration(&mut self, at: Placed<'_>, declaration: &Declaration) -> String {
        let (span, model) = (at.span(at.item.content()), self.model);
        let as_comment = |text: &str| format!("/* {} */", text.replace("*/", "* /").replace("/*", "/ *"));
        let method = self.model.grammar().options.method;
        match declaration.directive {
            Directive::Lookahead if self.model.grammar().options.lookahead > Some(1) => {
                self.expander.refusals.add(span, "Bison has no `%lookahead`: its parsers look one token ahead")
            }
            Directive::Fallback => {
                self.expander.refusals.add(span, "Bison has no `%fallback`: without it the keywords would be reserved")
            }
            Directive::Define
                if model.directives.method.is_some_and(|it| span.contains(it))
                    && !crate::notation::YACC.conventions.methods.contains(&method) =>
            {
                self.expander.refusals.add(
                    span,
                    format!("Bison has no `lr.type {}`; choose `lalr`, `ielr` or `canonical-lr`", method_name(method)),
                );
            }
            Directive::Recover => self.notes.push(Refusal {
                span,
                message: "Bison has no `%recover`; write rules with `error` in its place".to_owned(),
            }),
            _ => {}
        }
        let is_overridden = declaration.directive == Directive::Start
            && !model.directives.starts.iter().any(|&(_, place)| place.file == at.file);
        let stands_for_nothing = |entry: &grammar_syntax::ast::Entry| {
            model
                .names()
                .at(at.file, at.item.range(entry.symbol.range).start())
                .is_some_and(|it| self.names.of_occurrence(self.model, it).is_empty())
        };
        let is_void = !declaration.entries.is_empty() && declaration.entries.iter().all(stands_for_nothing);
        let sets_depth = declaration.directive == Directive::Define
            && declaration.arguments.first().is_some_and(|name| DEPTHS.iter().any(|it| it.0 == at.text(name.range)));
        if is_overridden
            || sets_depth
            || is_void
            || DirectiveInfo::find(at.text(declaration.keyword)).is_some_and(|info| info.placement == Placement::LrOnly)
        {
            return as_comment(at.text(at.item.content()));
        }
        self.respelled(
            at,
            declaration
                .entries
                .iter()
                .filter_map(|entry| entry.pattern)
                .map(|pattern| (pattern, as_comment(at.text(pattern))))
                .collect(),
        )
    }

    /// Names for literals, so that a scanner can return them; and the start symbol, as rules may have moved.
    fn added_declarations(&mut self) {
        self.preamble.extend(self.names.declarations.iter().map(|declaration| format!("\n{declaration}")));
        let names = self.model.names();
        let implied = self
            .model
            .directives
            .starts
            .iter()
            .filter(|&&(_, span)| names.at(span.file, span.range.start()).is_some_and(|it| it.role == Role::Head));
        let starts = implied
            .filter_map(|&(start, _)| names[start].symbol)
            .map(|symbol| self.names.of_symbol(self.model, symbol));
        self.preamble.extend(starts.map(|start| format!("\n%start {start}")));
    }
}

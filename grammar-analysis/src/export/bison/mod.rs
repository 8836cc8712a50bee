//! Writes a grammar as plain Bison with the same automaton. Text that Bison reads already stays as it is.

mod expansion;
mod names;

use std::sync::Arc;

use grammar_core::Budget;
use grammar_syntax::ast::{Declaration, Node};
use grammar_syntax::format::Edit;
use grammar_syntax::{Directive, DirectiveInfo, Local, Placement, TextRange, TokenKind};

use super::Refusal;
use crate::model::Role;
use crate::notation::method_name;
use crate::{Analysis, FileId, Placed, Severity, Sources, Span};

pub struct Converted {
    pub text: String,
    /// What was left out, without any change to the language.
    pub notes: Vec<Refusal>,
}

struct Writer<'a> {
    analysis: &'a Analysis,
    names: names::Names,
    expansions: expansion::Expansions,
    preamble: String,
    rules: String,
    epilogue: String,
    notes: Vec<Refusal>,
    refusals: Vec<Refusal>,
}

impl Analysis {
    /// The grammar must be whole. On failure, gives all that Bison cannot express.
    pub fn as_bison(&self, budget: &Budget) -> Result<Converted, Vec<Refusal>> {
        let summary = self.findings(budget).summary;
        let expansions = expansion::Expansions::of(self, summary.is_none_or(|it| it.reduce_reduce > 0));
        let (preamble, rules, epilogue, notes, refusals) = Default::default();
        let mut writer = Writer {
            analysis: self,
            names: names::Names::of(self),
            expansions,
            preamble,
            rules,
            epilogue,
            notes,
            refusals,
        };
        self.sources().items().for_each(|at| writer.item(at));
        writer.instances();
        writer.added_declarations();
        if !writer.refusals.is_empty() {
            return Err(writer.refusals);
        }
        let text = format!("{}\n\n%%\n\n{}\n{}", writer.preamble.trim(), writer.rules.trim(), writer.epilogue)
            .trim_start()
            .to_owned();

        let written = Analysis::new(Arc::new(Sources::from_text(&text, &crate::notation::YACC)), None);
        let error =
            written.model().problems().into_iter().find(|it| it.severity == Severity::Error).map(|it| it.message);
        match error.or_else(|| {
            (written.findings(&budget.fresh()).summary != summary).then(|| "its figures would differ".to_owned())
        }) {
            Some(reason) => Err(vec![Refusal {
                span: Span { file: FileId::ROOT, range: TextRange::default() },
                message: format!("Bison cannot read this grammar: {reason}"),
            }]),
            None => Ok(Converted { text, notes: writer.notes }),
        }
    }
}

impl Writer<'_> {
    fn refuse(&mut self, span: Span, message: impl Into<String>) {
        if self.refusals.iter().all(|known| known.span != span) {
            self.refusals.push(Refusal { span, message: message.into() });
        }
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
                let text = if self.needs_expansion(at, rule) {
                    self.expanded_rule(at, rule)
                } else {
                    self.respelled(at, Vec::new())
                };
                self.rules += &text;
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
        for occurrence in self.analysis.model().names().occurrences_in(whole).iter().filter(|it| it.role != Role::Alias)
        {
            edits.push((occurrence.span.range, self.names.of_occurrence(self.analysis, occurrence)));
        }
        for token in at.item.tokens() {
            let text = match token.kind {
                TokenKind::Arrow => ":",
                TokenKind::Epsilon => "%empty",
                TokenKind::Equals | TokenKind::Comma if at.item.rule().is_some() => " ",
                TokenKind::Whitespace if !at.text(token.range).is_ascii() => " ",
                _ => continue,
            };
            edits.push((at.item.range(token.range), text.to_owned()));
        }
        edits.sort_by_key(|(range, _)| range.start());
        let inside = edits.into_iter().filter(|(range, _)| whole.range.contains_range(*range));
        Edit::apply_all(
            self.analysis.sources().text(whole),
            &inside.map(|(range, text)| Edit { range: range - whole.range.start(), text }).collect::<Vec<_>>(),
        )
    }

    fn declaration(&mut self, at: Placed<'_>, declaration: &Declaration) -> String {
        let (span, model) = (at.span(at.item.content()), self.analysis.model());
        let as_comment = |text: &str| format!("/* {} */", text.replace("*/", "* /").replace("/*", "/ *"));
        let method = self.analysis.grammar().options.method;
        match declaration.directive {
            Directive::Lookahead if self.analysis.grammar().options.lookahead > Some(1) => {
                self.refuse(span, "Bison has no `%lookahead`: its parsers look one token ahead")
            }
            Directive::Fallback => {
                self.refuse(span, "Bison has no `%fallback`: without it the keywords would be reserved")
            }
            Directive::Define
                if model.directives.method.is_some_and(|it| span.contains(it))
                    && !crate::notation::YACC.conventions.methods.contains(&method) =>
            {
                self.refuse(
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
                .is_some_and(|it| self.names.of_occurrence(self.analysis, it).is_empty())
        };
        let is_void = !declaration.entries.is_empty() && declaration.entries.iter().all(stands_for_nothing);
        if is_overridden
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
        let names = self.analysis.model().names();
        let implied = self
            .analysis
            .model()
            .directives
            .starts
            .iter()
            .filter(|&&(_, span)| names.at(span.file, span.range.start()).is_some_and(|it| it.role == Role::Head));
        let starts = implied
            .filter_map(|&(start, _)| names[start].symbol)
            .map(|symbol| self.names.of_symbol(self.analysis, symbol));
        self.preamble.extend(starts.map(|start| format!("\n%start {start}")));
    }
}

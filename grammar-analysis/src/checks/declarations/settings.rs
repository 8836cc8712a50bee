//! The variables that a file sets, by `%define` or by a directive that stands for one.

use std::collections::hash_map::Entry;

use grammar_syntax::{TextRange, Token, TokenKind, Variable};
use rustc_hash::FxHashMap;

use super::file::{Declared, File, Report};
use crate::Span;
use crate::problem::{DeclarationFault, Form};

#[derive(Clone, Copy)]
pub(super) struct Setting<'m> {
    /// The name that the variable has today.
    pub(super) name: &'m str,
    /// Without its quotes or braces.
    pub(super) value: &'m str,
    pub(super) form: Form,
    /// All that sets it.
    pub(super) span: Span,
    /// `None` where no `%define` sets it.
    pub(super) written_name: Option<(&'m str, Span)>,
    /// With its quotes or braces. Empty, at the end of `span`, where no value is written.
    pub(super) value_span: Span,
}

/// The first setting of each variable, in the order of the text.
pub(super) struct Settings<'m>(Vec<Setting<'m>>);

impl<'m> Settings<'m> {
    pub(super) fn read(file: &File<'m>, report: &mut Report<'_>) -> Settings<'m> {
        let (mut settings, mut indices) = (Vec::new(), FxHashMap::default());
        for &declared in &file.declarations {
            let Some(setting) = setting_of(declared) else { continue };
            report_old_name(file, &setting, report);
            match indices.entry(setting.name) {
                Entry::Vacant(entry) => {
                    entry.insert(settings.len());
                    settings.push(setting);
                }
                Entry::Occupied(entry) if file.generator.may_be_bison() => {
                    report_second(declared, &settings[*entry.get()], &setting, report)
                }
                Entry::Occupied(_) => {}
            }
        }
        Settings(settings)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Setting<'m>> {
        self.0.iter()
    }

    pub(super) fn get(&self, name: &str) -> Option<&Setting<'m>> {
        self.iter().find(|it| it.name == name)
    }

    /// The setting of a Boolean variable, if that is on.
    pub(super) fn enabled(&self, name: &str) -> Option<&Setting<'m>> {
        self.get(name).filter(|it| it.is_on())
    }
}

impl Setting<'_> {
    fn is_on(&self) -> bool {
        matches!(self.value, "" | "true")
    }
}

fn setting_of(declared: Declared<'_>) -> Option<Setting<'_>> {
    let (at, span) = (declared.at, declared.span());
    let value_span = Span { range: TextRange::empty(span.range.end()), ..span };
    let implied = |name, value| Setting { name, value, form: Form::Bare, span, written_name: None, value_span };
    match (declared.name, &declared.declaration.arguments[..]) {
        ("%pure-parser", _) => Some(implied("api.pure", "")),
        ("%error-verbose", _) => Some(implied("parse.error", "verbose")),
        ("%debug", _) => Some(implied("parse.trace", "")),
        ("%locations", _) => Some(implied("locations", "")),
        ("%union", &[name, _]) => {
            Some(Setting { span: declared.through(name), ..implied("api.value.union.name", at.text(name.range)) })
        }
        ("%define", &[name, ref value @ ..]) if name.kind == TokenKind::Name => {
            let written = at.text(name.range);
            let mut setting = Setting { written_name: Some((written, at.span(name.range))), ..implied(written, "") };
            if let Some(&value) = value.first() {
                (setting.form, setting.value) = form_and_content(value, at.text(value.range));
                setting.value_span = at.span(value.range);
            }
            if written == "variant" && setting.is_on() {
                (setting.name, setting.value, setting.form) = ("api.value.type", "variant", Form::Bare);
            } else if let Some(variable) = Variable::formerly(written) {
                setting.name = variable.name;
            }
            Some(setting)
        }
        _ => None,
    }
}

fn form_and_content(value: Token, text: &str) -> (Form, &str) {
    match value.kind {
        TokenKind::Name => (Form::Bare, text),
        TokenKind::Code => (Form::Braces, &text[1..text.len() - 1]),
        _ => (Form::Quotes, &text[1..text.len() - 1]),
    }
}

fn report_old_name(file: &File<'_>, setting: &Setting<'_>, report: &mut Report<'_>) {
    let (span, replacement) = match setting.written_name {
        Some(("variant", _)) if setting.name != "variant" => (setting.span, "%define api.value.type variant"),
        Some((written, span)) if written != setting.name => (span, setting.name),
        _ => return,
    };
    let (replacement, is_safe) = (replacement.to_owned(), file.generator.may_be_bison());
    report.add(span, DeclarationFault::Deprecated { replacement, renames_types: false, is_safe });
}

fn report_second(declared: Declared<'_>, first: &Setting<'_>, second: &Setting<'_>, report: &mut Report<'_>) {
    let is_switch = matches!(declared.name, "%debug" | "%locations");
    let spelling = |it: &Setting<'_>| it.written_name.map(|(name, _)| name.to_owned());
    // Lowering has compared the values of those that are spelled alike.
    let is_told =
        spelling(first).is_some() && spelling(first) == spelling(second) && first.value.trim() != second.value.trim();
    if is_told || (is_switch && first.is_on()) {
        return;
    }
    let fault = match first.value == second.value {
        true => DeclarationFault::Repeated { earlier: first.span },
        false => DeclarationFault::Contradicts { variable: second.name.to_owned(), earlier: first.span },
    };
    report.add(second.span, fault);
}

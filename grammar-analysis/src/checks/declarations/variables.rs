//! Checks each variable on its own: its name, its value, and whether the skeleton reads it.

use grammar_syntax::Skeleton::{self, Cxx, D, Glr2Cxx, GlrC, Java};
use grammar_syntax::{VARIABLES, Values, Variable};

use super::file::Report;
use super::settings::{Setting, Settings};
use super::target::Target;
use crate::model::nearest;
use crate::problem::{DeclarationFault, Form, Word};

/// Each unknown name is compared with every variable, so a file full of them gets no more suggestions than these.
const MAX_SUGGESTIONS: usize = 200;

pub(super) fn check(settings: &Settings<'_>, target: &Target, report: &mut Report<'_>) {
    // A skeleton that we do not know may read any variable, and take any value.
    let Some(usual) = target.usual() else { return };
    for (index, setting) in settings.iter().enumerate() {
        if let Some(variable) = Variable::find(setting.name) {
            if target.needs(variable.skeletons, setting.span, report) {
                let skeleton = if variable.skeletons.contains(&usual) { usual } else { variable.skeletons[0] };
                check_value(variable, setting, skeleton, target, report);
            }
        } else if let Some((name, span)) = setting.written_name {
            let similar =
                if index < MAX_SUGGESTIONS { nearest(name, VARIABLES.iter().map(|it| it.name)) } else { None };
            report.add(span, DeclarationFault::unknown(Word::Variable, similar));
        }
    }
}

fn check_value(
    variable: &Variable,
    setting: &Setting<'_>,
    skeleton: Skeleton,
    target: &Target,
    report: &mut Report<'_>,
) {
    let is_strict = variable.strict_in.contains(&skeleton);
    match variable.values {
        Values::Code => {
            if is_strict {
                prefer(Form::Braces, variable, setting, report);
            }
            if variable.name == "api.namespace" && !is_namespace(setting.value) {
                report.add(setting.span, DeclarationFault::BadNamespace);
            }
        }
        Values::Identifier if setting.form != Form::Bare => report_form(Form::Bare, true, variable, setting, report),
        Values::File if setting.form != Form::Quotes && (setting.form, setting.value) != (Form::Bare, "none") => {
            report_form(Form::Quotes, true, variable, setting, report)
        }
        Values::Identifier | Values::File => {}
        Values::ValueType => check_value_type(variable, setting, skeleton, target, report),
        Values::Boolean | Values::Purity | Values::OneOf(_) | Values::Method => {
            let values =
                if (variable.values, skeleton) == (Values::Purity, GlrC) { Values::Boolean } else { variable.values };
            // Lowering judges the values that shape the automaton.
            let is_judged = matches!(variable.name, "lr.type" | "lr.keep-unreachable-state");
            if (is_judged || check_word(values, variable, setting, report)) && is_strict {
                prefer(Form::Bare, variable, setting, report);
            }
        }
    }
}

/// Says whether the value is one of `values`.
fn check_word(values: Values, variable: &Variable, setting: &Setting<'_>, report: &mut Report<'_>) -> bool {
    let (words, may_be_empty) = (values.words(), matches!(values, Values::Boolean | Values::Purity));
    if words.contains(&setting.value) || (may_be_empty && setting.value.is_empty()) {
        return true;
    }
    let similar = nearest(setting.value.trim(), words.iter().copied());
    let fault = DeclarationFault::BadValue { variable: variable.name, words, value: setting.value_span, similar };
    report.add(setting.span, fault);
    false
}

fn check_value_type(
    variable: &Variable,
    setting: &Setting<'_>,
    skeleton: Skeleton,
    target: &Target,
    report: &mut Report<'_>,
) {
    if setting.form == Form::Braces {
        return;
    }
    // Only Java takes a type without braces.
    if skeleton == Java {
        return prefer(Form::Braces, variable, setting, report);
    }
    if !setting.value.is_empty() && nearest(setting.value, variable.values.words().iter().copied()).is_none() {
        return report_form(Form::Braces, true, variable, setting, report);
    }
    if setting.value == "variant" {
        target.needs(&[Cxx, Glr2Cxx], setting.span, report);
    }
    if check_word(variable.values, variable, setting, report) && skeleton != D {
        prefer(Form::Bare, variable, setting, report);
    }
}

fn prefer(wanted: Form, variable: &Variable, setting: &Setting<'_>, report: &mut Report<'_>) {
    if setting.form != wanted {
        report_form(wanted, false, variable, setting, report);
    }
}

fn report_form(wanted: Form, is_refused: bool, variable: &Variable, setting: &Setting<'_>, report: &mut Report<'_>) {
    let value = setting.value.trim();
    let is_word = value.chars().all(|it| it.is_ascii_alphanumeric() || "_.-".contains(it))
        && !value.starts_with(|it: char| it.is_ascii_digit() || it == '-');
    // These marks mean something else between other delimiters.
    let is_plain =
        !value.contains(['{', '}', '"', '\'', '\\', '\n', '\r']) && !value.contains("//") && !value.contains("/*");
    let mended = match wanted {
        _ if setting.value_span.range.is_empty() => None,
        Form::Bare => is_word.then(|| value.to_owned()),
        Form::Braces => is_plain.then(|| format!("{{{value}}}")),
        Form::Quotes => is_plain.then(|| format!("\"{value}\"")),
    };
    let span = if setting.value_span.range.is_empty() { setting.span } else { setting.value_span };
    report.add(span, DeclarationFault::WrongForm { variable: variable.name, wanted, mended, is_refused });
}

/// Only the name in front of the first `::` may be missing.
fn is_namespace(text: &str) -> bool {
    !text.trim().is_empty() && text.split("::").skip(1).all(|name| !name.trim().is_empty())
}

//! What Bison refuses or warns of in the declarations of a grammar that is otherwise whole.

mod combinations;
mod file;
mod literals;
mod options;
mod settings;
mod spellings;
mod symbols;
mod target;
mod variables;

use self::file::{File, Report};
use self::settings::Settings;
use self::target::Target;
use crate::FileId;
use crate::model::Model;
use crate::problem::{DeclarationFault, Finding, Problem, Word};

pub(crate) fn report(model: &Model, out: &mut Vec<Finding>) {
    if !model.sources().file(FileId::ROOT).notation().conventions.generates_code {
        return;
    }
    let (file, report) = (File::of(model), &mut Report::to(out));
    let target = Target::read(&file, report);
    let settings = Settings::read(&file, report);
    spellings::check(&file, report);
    options::check(&file, &target, report);
    variables::check(&settings, &target, report);
    combinations::check(&file, &settings, &target, report);
    symbols::check(&file, report);
    if file.generator.may_be_bison() {
        literals::check(&file, &settings, report);
    }
}

/// Bison looks at variables and places of code as it writes the parser, and a broken `%expect` stops it before that.
pub(crate) fn mark_unreached(findings: &mut [Finding]) {
    if !findings.iter().any(|it| matches!(it.problem, Problem::ExpectMismatch { .. })) {
        return;
    }
    for finding in findings {
        if let Problem::Declaration(fault) = &mut finding.problem
            && let DeclarationFault::Unknown { word: Word::Variable | Word::CodePlace, is_reached, .. } = fault
        {
            *is_reached = false;
        }
    }
}

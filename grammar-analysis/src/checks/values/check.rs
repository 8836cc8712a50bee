//! Shows each alternative to each check.

use super::annotations::Annotations;
use super::body::each_body;
use super::hooks::Hooks;
use super::setup::Setup;
use super::types::Types;
use super::{disposal, references};
use crate::model::Model;
use crate::problem::Finding;
use crate::{Code, FileId, Severity};

pub(crate) fn check(model: &Model, out: &mut Vec<Finding>) {
    if !model.sources().file(FileId::ROOT).notation().conventions.generates_code {
        return;
    }
    let setup = Setup::of(model);
    let mut hooks = Hooks::read(model, out);
    let (mut types, mut annotations) = (Types::new(model, &setup), Annotations::new(model, &setup));
    references::check_declarations(model, out);
    each_body(model, |body| {
        types.check(body, out);
        annotations.check(body, out);
        references::check(&setup, body, out);
        if !hooks.is_empty() {
            hooks.note_typed_actions(body);
            disposal::check(&hooks, body, out);
        }
    });
    types.finish(out);
    annotations.finish(out);
    hooks.finish(out);
}

/// Whether an edit that makes `new` of `old` gives the generator more to refuse.
pub(crate) fn brings_error(old: &Model, new: &Model) -> bool {
    let errors = |model: &Model| {
        let mut findings = Vec::new();
        check(model, &mut findings);
        let is_refused =
            |it: &&Finding| it.problem.severity() == Severity::Error || it.problem.code() == Code::MissingType;
        findings.iter().filter(is_refused).count()
    };
    let after = errors(new);
    after > 0 && after > errors(old)
}

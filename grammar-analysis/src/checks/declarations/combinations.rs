//! Options that exclude or need one another.

use grammar_syntax::Skeleton;

use super::file::{File, Report};
use super::settings::Settings;
use super::target::Target;
use crate::problem::{DeclarationFault, Form};

/// A directive, and the variable that it excludes: with one of the values listed, or with any if none is.
const EXCLUSIONS: [(&str, &str, &[&str]); 4] = [
    ("%name-prefix", "api.prefix", &[]),
    ("%union", "api.value.type", &[]),
    ("%token-table", "parse.error", &["custom", "detailed"]),
    ("%yacc", "api.value.type", &["union"]),
];

pub(super) fn check(file: &File<'_>, settings: &Settings<'_>, target: &Target, report: &mut Report<'_>) {
    let Some(usual) = target.usual() else { return };
    for (directive, variable, values) in EXCLUSIONS {
        if let (Some(declared), Some(setting)) = (file.first(directive), settings.get(variable))
            && (values.is_empty() || (values.contains(&setting.value) && setting.form != Form::Braces))
        {
            report.add(setting.span, DeclarationFault::Excludes { other: declared.keyword() });
        }
    }

    let storage = settings.get("api.value.type").filter(|it| it.form != Form::Braces).map(|it| it.value);
    if let Some(constructor) = settings.enabled("api.token.constructor")
        && Skeleton::FOR_CXX.contains(&usual)
        && !settings.get("api.value.type").is_some_and(|it| (it.value, it.form) == ("variant", Form::Bare))
    {
        report.add(constructor.span, DeclarationFault::ConstructorWithoutVariant);
    }
    if let Some(name) = settings.get("api.value.union.name")
        && Skeleton::FOR_C.contains(&usual)
        && name.written_name.is_some()
        && file.first("%union").is_none()
        && !matches!(storage, Some("union" | "union-directive"))
    {
        report.add(name.span, DeclarationFault::UnionNameWithoutUnion);
    }
}

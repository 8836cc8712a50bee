//! Carries over what belongs to a rule without standing in it: its declarations.

use grammar_syntax::Directive;

use super::naming::Naming;
use crate::TextEdit;
use crate::model::Model;
use crate::rewrite::comments::front_of;
use crate::rewrite::layout::line_end;

/// Each new rule gets the type, destructor and printer of the rule that it is named after.
pub(super) fn type_declarations(model: &Model, naming: &Naming<'_>) -> Vec<TextEdit> {
    let (sources, mut edits) = (model.sources(), Vec::new());
    for rule in naming.new_rules() {
        let (name, is_kin_removed) = (naming.spell(rule.into()), naming.is_removed(naming.kin(rule)));
        for occurrence in naming.declared_as(rule.into()).into_iter().flat_map(|kin| model.names().occurrences_of(kin))
        {
            let Some(at) = sources.item_at(occurrence.span.file, occurrence.span.range.start()) else { continue };
            let Some(declaration) = at.item.declaration() else { continue };
            if !matches!(declaration.directive, Directive::Type | Directive::Nterm | Directive::SymbolCode) {
                continue;
            } else if !is_kin_removed {
                edits.push(TextEdit::insert(at.file, occurrence.span.range.end(), format!(" {name}")));
                continue;
            }
            let tag = match declaration.directive {
                Directive::SymbolCode => None,
                _ => naming.tag(rule.into()).map(|tag| format!("<{tag}>")),
            };
            let words: Vec<String> = [declaration.keyword]
                .into_iter()
                .chain(declaration.arguments.iter().map(|it| it.range))
                .map(|it| at.text(it).to_owned())
                .chain(tag)
                .collect();
            let line = format!("{} {name}{}", words.join(" "), line_end(sources, at.file));
            edits.push(TextEdit::insert(at.file, front_of(at), line));
        }
    }
    edits
}

//! Answers to the requests for code actions.

use grammar_analysis::wording::stopped;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types as lsp;
use tower_lsp::lsp_types::CodeActionKind;

use super::backend::Request;
use super::basis::Basis;
use crate::ide::code_actions::{Kind, Purpose, code_actions};
use crate::ide::fix_all;

pub(super) const KINDS: [Kind; 5] = [Kind::QuickFix, Kind::Extract, Kind::Inline, Kind::Rewrite, Kind::FixAll];

pub(super) fn name_of(kind: Kind) -> CodeActionKind {
    match kind {
        Kind::QuickFix => CodeActionKind::QUICKFIX,
        Kind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        Kind::Inline => CodeActionKind::REFACTOR_INLINE,
        Kind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        Kind::FixAll => CodeActionKind::new("source.fixAll.lr-lsp"),
    }
}

/// The `data` of an action whose edit is still to be computed: the text that it was offered for.
#[derive(Serialize, Deserialize)]
pub(super) struct Deferred {
    pub(super) uri: lsp::Url,
    /// `None` for a file that is not open.
    pub(super) version: Option<i32>,
}

impl Deferred {
    pub(super) fn of(action: &lsp::CodeAction) -> Option<Deferred> {
        Deferred::deserialize(action.data.as_ref()?).ok()
    }
}

/// A source action is about the whole file, and so stays out of the menu at a cursor.
fn is_wanted(kind: Kind, only: Option<&[CodeActionKind]>) -> bool {
    let name = format!("{}.", name_of(kind).as_str());
    let covers =
        |wanted: &CodeActionKind| wanted.as_str().is_empty() || name.starts_with(&format!("{}.", wanted.as_str()));
    only.map_or(kind != Kind::FixAll, |only| only.iter().any(covers))
}

impl Request<'_> {
    /// Their edits are yet to be [`offered`](super::offers::offered).
    pub(super) fn code_actions(
        &self,
        range: lsp::Range,
        asked: &lsp::CodeActionContext,
    ) -> (Vec<lsp::CodeAction>, Basis) {
        let range = self.convert.text_range(self.context.file(), range);
        let (mut actions, mut seen, mut basis) = (Vec::new(), Vec::new(), self.basis());
        for action in code_actions(&self.context, range, |kind| is_wanted(kind, asked.only.as_deref())) {
            let diagnostics = self.diagnostics_for(action.purpose, &asked.diagnostics);
            let is_deferred = action.edits.is_none();
            let is_preferred =
                diagnostics.is_some() && !action.is_choice && !is_deferred && !seen.contains(&action.purpose);
            seen.push(action.purpose);
            action.edits.iter().flatten().for_each(|edit| basis.add(self.convert, &edit.at.file));
            actions.push(lsp::CodeAction {
                title: action.title,
                kind: Some(name_of(action.purpose.kind())),
                diagnostics,
                edit: action
                    .edits
                    .filter(|_| action.declined.is_none())
                    .map(|edits| self.convert.workspace_edit(edits)),
                disabled: action.declined.map(|reason| lsp::CodeActionDisabled { reason }),
                data: if is_deferred { self.deferred().and_then(|it| serde_json::to_value(it).ok()) } else { None },
                is_preferred: is_preferred.then_some(true),
                ..Default::default()
            });
        }
        (actions, basis)
    }

    fn diagnostics_for(&self, purpose: Purpose, shown: &[lsp::Diagnostic]) -> Option<Vec<lsp::Diagnostic>> {
        let Purpose::QuickFix(code, range) = purpose else { return None };
        let (code, range) = (Some(lsp::NumberOrString::String(code.name().to_owned())), self.range(range));
        Some(shown.iter().filter(|it| it.code == code && it.range == range).cloned().collect())
    }

    fn deferred(&self) -> Option<Deferred> {
        let file = self.context.file();
        Some(Deferred { uri: self.convert.uri(file)?, version: self.convert.version(file) })
    }

    /// `None` if no fix is safe.
    pub(super) fn fix_all(&self) -> Result<Option<(lsp::WorkspaceEdit, Basis)>, String> {
        let edits = fix_all::edits(&self.context).map_err(|stop| format!("the automaton {}", stopped(stop)))?;
        Ok((!edits.is_empty()).then(|| (self.convert.workspace_edit(edits), self.basis())))
    }
}

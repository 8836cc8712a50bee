//! Hands the edit of a code action to a client so that it cannot be applied to other text. A menu can stay open for
//! any time, so the edit is held back until it is chosen, where the client has a way to ask then.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::lsp_types::{CodeAction, CodeActionOrCommand, Command, WorkspaceEdit};

use super::basis::Basis;
use super::commands::APPLY;
use super::convert::Convert;

/// The `data` of an action, or the argument of its command.
#[derive(Serialize, Deserialize)]
pub(super) struct Offer {
    basis: Basis,
    /// Without versions, which rise even if the text comes back to what it was.
    edit: WorkspaceEdit,
}

impl Offer {
    pub(super) fn of(action: &CodeAction) -> Option<Offer> {
        Offer::deserialize(action.data.as_ref()?).ok()
    }

    pub(super) fn edit_if_unchanged(self, convert: Convert<'_>) -> Result<WorkspaceEdit, String> {
        self.basis.confirm(convert.snapshot).map(|()| convert.with_versions(self.edit))
    }
}

pub(super) fn offered(convert: Convert<'_>, mut action: CodeAction, basis: &Basis) -> CodeActionOrCommand {
    let Some(edit) = action.edit.take() else { return action.into() };
    let (client, offer) = (convert.client, Offer { basis: basis.clone(), edit });
    let command = || Command::new(action.title.clone(), APPLY.to_owned(), Some(vec![json!(offer)]));
    if client.takes_only_commands {
        return command().into();
    }
    let can_wait = client.resolves_edits || client.applies_edits;
    if basis.is_one_document(convert.snapshot) || !can_wait {
        action.edit = Some(convert.with_versions(offer.edit.clone()));
    } else if !client.resolves_edits {
        action.command = Some(command());
    }
    action.data = client.resolves_edits.then(|| json!(offer));
    action.into()
}

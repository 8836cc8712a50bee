//! The commands of `workspace/executeCommand` that are no views.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};

use super::basis::Basis;
use super::convert::Convert;
use super::offers::Offer;
use super::session::Session;
use super::{off_thread, refusal};

pub(super) const APPLY: &str = "lr-lsp.apply";
pub(super) const CONFIRM: &str = "lr-lsp.confirm";
pub(super) const DESCRIBE: &str = "lr-lsp.describe";

pub(super) fn read<T: DeserializeOwned>(argument: &Value, needs: &str) -> Result<T> {
    T::deserialize(argument).map_err(|_| Error::invalid_params(format!("the argument needs {needs}")))
}

/// Whether the fixes of a view still fit.
pub(super) async fn confirm(session: &Session, argument: &Value) -> Result<()> {
    let (basis, snapshot) =
        (read::<Basis>(&argument["basis"], "a view's `basis`")?, session.workspace.fresh_snapshot());
    off_thread(move |_| basis.confirm(&snapshot).map_err(refusal)).await
}

/// The command of a code action, for a client that cannot resolve one.
pub(super) async fn apply(session: &Session, argument: &Value) -> Result<()> {
    let offer: Offer = read(argument, "to be that of a code action")?;
    let (snapshot, client) = (session.workspace.fresh_snapshot(), session.traits());
    let edit = off_thread(move |_| offer.edit_if_unchanged(Convert { snapshot: &snapshot, client }).map_err(refusal));
    session.publisher.apply(edit.await?);
    Ok(())
}

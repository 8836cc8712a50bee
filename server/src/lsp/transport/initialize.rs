//! Makes the parameters of `initialize` readable for tower-lsp, which refuses them whole for one value that is newer
//! than it is. The protocol asks a server to ignore such values.

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tower_lsp::lsp_types::InitializeParams;

/// The capabilities go, as they were sent, into their own `experimental`, which takes any JSON. Any other field that
/// cannot be read is left out.
pub(super) fn make_readable(params: &mut Map<String, Value>) {
    let capabilities = params.remove("capabilities");
    params.retain(|name, value| InitializeParams::deserialize(json!({"capabilities": {}, name: value})).is_ok());
    params.insert("capabilities".to_owned(), json!({"experimental": capabilities}));
}

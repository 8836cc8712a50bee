//! What the client can do, and what the server offers.

use grammar_analysis::names::NameKind;
use grammar_syntax::ColumnUnit;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

use super::code_actions::{KINDS, name_of};
use crate::ide::views::COMMANDS;

pub(super) const SEMANTIC_TYPES: [(NameKind, &str); 4] = [
    (NameKind::Token, "enumMember"),
    (NameKind::Rule, "function"),
    (NameKind::Template, "macro"),
    (NameKind::Parameter, "parameter"),
];

#[derive(Clone, Copy, Default)]
pub(super) struct ClientTraits {
    counts_bytes: bool,
    pub(super) nests_symbols: bool,
    pub(super) shows_progress: bool,
    pub(super) has_configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) refreshes_inlay_hints: bool,
    pub(super) resolves_edits: bool,
    pub(super) shows_disabled_actions: bool,
    pub(super) checks_versions: bool,
}

impl ClientTraits {
    pub(super) fn of(capabilities: &ClientCapabilities) -> ClientTraits {
        let all = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |pointer: &str| all.pointer(pointer) == Some(&Value::Bool(true));
        let lists = |pointer: &str, entry: &str| {
            all.pointer(pointer).and_then(Value::as_array).is_some_and(|list| list.contains(&entry.into()))
        };
        ClientTraits {
            counts_bytes: lists("/general/positionEncodings", "utf-8"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            shows_progress: has("/window/workDoneProgress"),
            has_configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_inlay_hints: has("/workspace/inlayHint/refreshSupport"),
            resolves_edits: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit"),
            shows_disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            checks_versions: has("/workspace/workspaceEdit/documentChanges"),
        }
    }

    pub(super) fn unit(self) -> ColumnUnit {
        if self.counts_bytes { ColumnUnit::Byte } else { ColumnUnit::Utf16 }
    }
}

pub(super) fn offered(client: ClientTraits) -> ServerCapabilities {
    const INCREMENTAL: u8 = 2;
    let legend = json!({"tokenTypes": SEMANTIC_TYPES.map(|(_, name)| name), "tokenModifiers": ["definition"]});
    let offered = json!({
        "positionEncoding": if client.counts_bytes { "utf-8" } else { "utf-16" },
        "textDocumentSync": {"openClose": true, "change": INCREMENTAL},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "callHierarchyProvider": true,
        "inlayHintProvider": true,
        "codeLensProvider": {"resolveProvider": false},
        "completionProvider": {"triggerCharacters": ["%", "\"", "'", "$", "@", "<"]},
        "semanticTokensProvider": {"legend": legend, "full": true, "range": true},
        "renameProvider": {"prepareProvider": true},
        "codeActionProvider": {"codeActionKinds": KINDS.map(name_of), "resolveProvider": true},
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "executeCommandProvider": {"commands": COMMANDS.iter().map(|(name, _)| name).collect::<Vec<_>>()},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });
    serde_json::from_value(offered).expect("these are the protocol's own fields")
}

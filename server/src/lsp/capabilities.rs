//! What the client can do, and what the server offers.

use grammar_analysis::names::NameKind;
use grammar_syntax::ColumnUnit;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, DiagnosticTag, ServerCapabilities};

use super::code_actions::{KINDS, name_of};
use super::commands;
use crate::ide::views::COMMANDS;

pub(super) const SEMANTIC_TYPES: [(NameKind, &str); 4] = [
    (NameKind::Token, "enumMember"),
    (NameKind::Rule, "function"),
    (NameKind::Template, "macro"),
    (NameKind::Parameter, "parameter"),
];

/// A client that says nothing of hovers, diagnostics or code actions gets their usual form, which scripts rely on.
#[derive(Clone, Copy, Default)]
pub(super) struct ClientTraits {
    counts_bytes: bool,
    prepares_renames: bool,
    pub(super) nests_symbols: bool,
    pub(super) hovers_in_plain_text: bool,
    pub(super) takes_any_item_kind: bool,
    pub(super) declines_related_places: bool,
    pub(super) declines_fading: bool,
    pub(super) expands_snippets: bool,
    pub(super) shows_progress: bool,
    pub(super) has_configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) watches_files: bool,
    pub(super) refreshes_inlay_hints: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_semantic_tokens: bool,
    pub(super) resolves_edits: bool,
    pub(super) applies_edits: bool,
    pub(super) takes_only_commands: bool,
    pub(super) shows_disabled_actions: bool,
    pub(super) checks_versions: bool,
}

impl ClientTraits {
    /// The transport has put the capabilities, as they were sent, under `experimental`.
    pub(super) fn of(capabilities: ClientCapabilities) -> ClientTraits {
        let all = capabilities.experimental.unwrap_or_default();
        let at = |pointer: &str| all.pointer(pointer).unwrap_or(&Value::Null);
        let has = |pointer: &str| at(pointer) == true;
        let list = |pointer: &str| at(pointer).as_array().map_or(&[][..], Vec::as_slice);
        let lists = |pointer: &str, entry: &str| list(pointer).contains(&entry.into());
        let (formats, tags) =
            ("/textDocument/hover/contentFormat", "/textDocument/publishDiagnostics/tagSupport/valueSet");
        let format = list(formats).iter().find(|it| *it == "markdown" || *it == "plaintext");
        let resolves_edits = has("/textDocument/codeAction/dataSupport")
            && lists("/textDocument/codeAction/resolveSupport/properties", "edit");
        ClientTraits {
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            hovers_in_plain_text: at(formats).is_array() && format.is_none_or(|it| it == "plaintext"),
            takes_any_item_kind: at("/textDocument/completion/completionItemKind/valueSet").is_array(),
            declines_related_places: at("/textDocument/publishDiagnostics/relatedInformation") == false,
            declines_fading: at(tags).is_array() && !list(tags).contains(&json!(DiagnosticTag::UNNECESSARY)),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_semantic_tokens: has("/workspace/semanticTokens/refreshSupport"),
            applies_edits: has("/workspace/applyEdit"),
            takes_only_commands: has("/workspace/applyEdit")
                && !resolves_edits
                && at("/textDocument/codeAction").is_object()
                && at("/textDocument/codeAction/codeActionLiteralSupport").is_null(),
            counts_bytes: lists("/general/positionEncodings", "utf-8"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            expands_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            shows_progress: has("/window/workDoneProgress"),
            has_configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_inlay_hints: has("/workspace/inlayHint/refreshSupport"),
            resolves_edits,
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
    let views = COMMANDS.iter().map(|&(name, _)| name);
    let commands: Vec<&str> = views.chain([commands::APPLY, commands::CONFIRM, commands::DESCRIBE]).collect();
    let actions = json!({"codeActionKinds": KINDS.map(name_of), "resolveProvider": true});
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
        "renameProvider": if client.prepares_renames { json!({"prepareProvider": true}) } else { json!(true) },
        "codeActionProvider": if client.takes_only_commands { json!(true) } else { actions },
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "executeCommandProvider": {"commands": commands},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });
    serde_json::from_value(offered).expect("these are the protocol's own fields")
}

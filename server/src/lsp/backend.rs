//! The handlers. Each applies its edit, or takes its snapshot, before its first `await`.

use std::path::PathBuf;
use std::pin::pin;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use grammar_analysis::notation;
use grammar_syntax::{TextRange, TextSize};
use serde_json::Value;
use tokio::sync::Semaphore;
use tokio::time::timeout;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities::ClientTraits;
use super::code_actions::Deferred;
use super::convert::Convert;
use super::publisher::ClientPublisher;
use super::transport::Outbox;
use super::{capabilities, convert, navigation, off_thread, refusal, uri};
use crate::ide::{Context, outline, views};
use crate::settings::Settings;
use crate::workspace::{Change, Document, Publisher, Workspace};

/// The name under which editors keep this server's settings.
const SECTION: &str = "lr-lsp";
/// One can build a table while another searches.
const SLOW_THREADS: usize = 2;
/// How soon after an edit the work on the older text stops.
const VERSION_CHECK: Duration = Duration::from_millis(50);

pub(super) struct Backend {
    client: Client,
    outbox: Outbox,
    session: OnceLock<Session>,
    slow_lane: Arc<Semaphore>,
}

/// Requests that build tables or search take turns in a lane that is narrower than the pool of threads.
/// So there is always a thread for navigation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lane {
    Fast,
    Slow,
}

#[derive(Clone)]
struct Session {
    workspace: Arc<Workspace>,
    publisher: ClientPublisher,
    /// From the initialization options. The editor's configuration is laid over them.
    initial_settings: Settings,
}

impl Session {
    fn configure(&self, table: &Value) {
        let mut settings = self.initial_settings.clone();
        settings.apply(table).iter().for_each(|message| self.publisher.warn(message));
        self.workspace.set_settings(settings);
    }
}

/// A request about one file.
pub(super) struct Request<'a> {
    pub(super) context: Context<'a>,
    pub(super) convert: Convert<'a>,
}

impl Request<'_> {
    pub(super) fn offset(&self, position: Position) -> TextSize {
        self.convert.offset(self.context.file(), position)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        self.convert.range(self.context.file(), range)
    }

    pub(super) fn settings(&self) -> Arc<Settings> {
        self.context.snapshot.settings_for(self.context.file().path()).0
    }
}

impl Backend {
    pub(super) fn new(client: Client, outbox: Outbox) -> Backend {
        Backend { client, outbox, session: OnceLock::new(), slow_lane: Arc::new(Semaphore::new(SLOW_THREADS)) }
    }

    fn session(&self) -> &Session {
        self.session.get().expect("tower-lsp passes nothing on before `initialize`")
    }

    async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Request<'_>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.ask_in(Lane::Fast, uri, answer).await
    }

    /// `None` for a document that is unknown, or in another notation.
    async fn ask_in<T: Send + 'static>(
        &self,
        lane: Lane,
        uri: &Url,
        answer: impl FnOnce(&Request<'_>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (snapshot, client, path) =
            (self.session().workspace.fresh_snapshot(), self.session().publisher.client, uri::to_path(uri));
        // A request that is cancelled while it waits here never takes a thread.
        let turn = if lane == Lane::Slow { self.slow_lane.clone().acquire_owned().await.ok() } else { None };
        off_thread(move |cancel| {
            let _turn = turn;
            let context = Context::all(&snapshot, cancel, &path).into_iter().next();
            Ok(context
                .and_then(|context| answer(&Request { context, convert: Convert { snapshot: &snapshot, client } })))
        })
        .await
    }

    /// For the requests that a scanner answers too, about the tokens in its code.
    async fn ask_about_name<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Request<'_>, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (snapshot, client) = (self.session().workspace.fresh_snapshot(), self.session().publisher.client);
        off_thread(move |cancel| {
            let (path, convert) = (uri::to_path(&at.text_document.uri), Convert { snapshot: &snapshot, client });
            let own = Context::all(&snapshot, cancel, &path).into_iter().next();
            let context = own.or_else(|| Context::scanned_by(&snapshot, cancel, &path).into_iter().next());
            Ok(context.and_then(|context| answer(&Request { context, convert }, at.position)))
        })
        .await
    }

    async fn ask_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Request<'_>, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.ask(&at.text_document.uri, move |request| answer(request, at.position)).await
    }

    /// Gives up once the text is not the one that the action was offered for. `None` if no fix is safe.
    async fn fix_all(&self, offered: Deferred) -> Result<Option<WorkspaceEdit>> {
        let (workspace, path) = (&self.session().workspace, uri::to_path(&offered.uri));
        let is_current = || workspace.snapshot().document(&path).map(|it| it.version) == offered.version;
        let mut work = pin!(self.ask_in(Lane::Slow, &offered.uri, |it| it.fix_all().transpose()));
        while is_current() {
            match timeout(VERSION_CHECK, &mut work).await {
                Ok(edit) if is_current() => return edit?.transpose().map_err(refusal),
                _ => {}
            }
        }
        Err(Error::content_modified())
    }

    /// For a client that cannot ask for an edit later. An action that comes to nothing is left out.
    async fn with_edits(&self, actions: Vec<CodeAction>) -> Vec<CodeAction> {
        let edit = match actions.iter().find_map(Deferred::of) {
            Some(offered) => self.fix_all(offered).await.ok().flatten(),
            None => None,
        };
        let complete = |action: CodeAction| {
            if action.disabled.is_some() {
                return Some(action);
            }
            Some(CodeAction { edit: Some(action.edit.or_else(|| edit.clone())?), data: None, ..action })
        };
        actions.into_iter().filter_map(complete).collect()
    }

    /// In a task of its own, because a handler that awaits the client can deadlock.
    fn fetch_settings(&self) {
        let (client, session) = (self.client.clone(), self.session().clone());
        tokio::spawn(async move {
            let wanted = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            if let Some(table) = client.configuration(vec![wanted]).await.ok().and_then(|mut answers| answers.pop()) {
                session.configure(&table);
                if session.publisher.client.refreshes_inlay_hints {
                    _ = client.inlay_hint_refresh().await;
                }
            }
        });
    }
}

fn folder_paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().map(|folder| uri::to_path(&folder.uri)).filter(|path| path.has_root()).collect()
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let publisher = ClientPublisher { outbox: self.outbox.clone(), client: ClientTraits::of(&params.capabilities) };
        let mut initial_settings = Settings::default();
        let options = params.initialization_options.unwrap_or_default();
        initial_settings
            .apply(options.get(SECTION).unwrap_or(&options))
            .iter()
            .for_each(|message| publisher.warn(message));
        let workspace = Workspace::start(publisher.clone());
        workspace.set_settings(initial_settings.clone());
        let root = params.root_uri.map(|uri| vec![WorkspaceFolder { uri, name: String::new() }]);
        workspace.change_folders(folder_paths(&params.workspace_folders.or(root).unwrap_or_default()), &[]);

        let capabilities = capabilities::offered(publisher.client);
        self.session.get_or_init(|| Session { workspace, publisher, initial_settings });
        let server_info = ServerInfo { name: "lr-lsp".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities, server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (client, traits) = (self.client.clone(), self.session().publisher.client);
        if traits.registers_configuration {
            let method = "workspace/didChangeConfiguration".to_owned();
            let registration = Registration { id: SECTION.to_owned(), method, register_options: None };
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
        if traits.has_configuration {
            self.fetch_settings();
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let path = uri::to_path(&uri);
        let scanner = notation::is_scanner_buffer(&path, &language_id, &text).then_some(&notation::FLEX);
        let notation =
            notation::of_path(&path).or(scanner).or(notation::of_language(&language_id)).unwrap_or(&notation::LR);
        self.session().workspace.open(Document::new(path, uri.as_str(), version, notation, &text));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let unit = self.session().publisher.client.unit();
        let changes = params.content_changes.into_iter().map(|change| Change {
            range: change.range.map(|range| [range.start, range.end].map(convert::line_column)),
            unit,
            text: change.text,
        });
        self.session().workspace.edit(&uri::to_path(&params.text_document.uri), params.text_document.version, changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session().workspace.close(&uri::to_path(&params.text_document.uri));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if self.session().publisher.client.has_configuration {
            self.fetch_settings();
        } else if let Some(table) = params.settings.get(SECTION) {
            self.session().configure(table);
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.session()
            .workspace
            .change_folders(folder_paths(&params.event.added), &folder_paths(&params.event.removed));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.session()
            .workspace
            .told_of_changes(&params.changes.iter().map(|change| uri::to_path(&change.uri)).collect::<Vec<_>>());
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.ask_at(params.text_document_position_params, |it, position| it.hover(position)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.ask_about_name(params.text_document_position_params, |it, position| Some(it.definitions(position))).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definitions = params.context.include_declaration;
        self.ask_about_name(params.text_document_position, move |it, position| {
            Some(it.references(position, with_definitions))
        })
        .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.ask_about_name(params.text_document_position_params, |it, position| Some(it.highlights(position))).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(&params.text_document.uri, |it| Some(it.outline())).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (snapshot, client) = (self.session().workspace.fresh_snapshot(), self.session().publisher.client);
        off_thread(move |cancel| {
            Ok(Some(navigation::symbols(
                Convert { snapshot: &snapshot, client },
                outline::search(&snapshot, &params.query, cancel),
            )))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(&params.text_document.uri, |it| Some(it.folds())).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(&params.text_document.uri, move |it| {
            Some(params.positions.iter().map(|&position| it.selection(position)).collect())
        })
        .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.ask_at(params.text_document_position_params, |it, position| Some(vec![it.call_item(position)?])).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.ask(&params.item.uri, move |it| Some(it.incoming_calls(params.item.selection_range.start))).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.ask(&params.item.uri, move |it| Some(it.outgoing_calls(params.item.selection_range.start))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.ask(&params.text_document.uri, move |it| Some(it.inlay_hints(params.range))).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        // Editors ask after every keystroke, and diagnostics need the processor more.
        self.session().workspace.pause_in_typing().await;
        self.ask_in(Lane::Slow, &params.text_document.uri, |it| Some(it.lenses()))
            .await?
            .map(|lenses| lenses.ok_or_else(Error::content_modified))
            .transpose()
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.ask(&params.text_document.uri, |it| Some(it.semantic_tokens(None).into())).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.ask(&params.text_document.uri, move |it| Some(it.semantic_tokens(Some(params.range)).into())).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.ask_at(params.text_document_position, |it, position| it.completions(position)).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.ask_about_name(params, |it, position| Some(it.prepare_rename(position)))
            .await?
            .transpose()
            .map_err(refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.ask_about_name(params.text_document_position, move |it, position| {
            Some(it.rename(position, &params.new_name))
        });
        renamed.await?.transpose().map_err(refusal)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let asked = self.ask_in(Lane::Slow, &params.text_document.uri, move |it| {
            Some(it.code_actions(params.range, &params.context))
        });
        let Some(mut actions) = asked.await? else { return Ok(None) };
        let client = self.session().publisher.client;
        actions.retain(|it| it.disabled.is_none() || client.shows_disabled_actions);
        if !client.resolves_edits {
            actions = self.with_edits(actions).await;
        }
        Ok(Some(actions.into_iter().map(Into::into).collect()))
    }

    async fn code_action_resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        if let Some(offered) = Deferred::of(&action) {
            // An error for "nothing to do" would be shown on every save.
            action.edit = Some(self.fix_all(offered).await?.unwrap_or_default());
        }
        Ok(action)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(&params.text_document.uri, move |it| it.formatting(None, &params.options)).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(&params.text_document.uri, move |it| it.formatting(Some(params.range), &params.options)).await
    }

    async fn execute_command(&self, mut params: ExecuteCommandParams) -> Result<Option<Value>> {
        let unknown = || Error::invalid_params(format!("`{}` is not a command", params.command));
        let &(_, command) = views::COMMANDS.iter().find(|(name, _)| *name == params.command).ok_or_else(unknown)?;
        let argument = params.arguments.pop().unwrap_or_default();
        let at: TextDocumentPositionParams = serde_json::from_value(argument.clone())
            .map_err(|_| Error::invalid_params("the argument needs `textDocument` and `position`"))?;
        let view = self.ask_in(Lane::Slow, &at.text_document.uri, move |it| {
            Some(command(&it.context, it.offset(at.position), &argument).map(|view| it.view(view)))
        });
        view.await?.transpose().map_err(refusal)
    }
}

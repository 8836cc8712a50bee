//! The handlers. Each applies its edit, or takes its snapshot, before its first `await`.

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

use super::basis::Basis;
use super::capabilities::ClientTraits;
use super::code_actions::Deferred;
use super::convert::Convert;
use super::offers::{Offer, offered};
use super::publisher::ClientPublisher;
use super::session::{Session, folder_paths};
use super::transport::Outbox;
use super::{capabilities, commands, convert, navigation, off_thread, refusal, uri};
use crate::ide::{Context, lenses, outline, views};
use crate::settings::Settings;
use crate::workspace::{Change, Document, Publisher, Snapshot};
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

    /// The files of each grammar that this one is part of.
    pub(super) fn basis(&self) -> Basis {
        let mut basis = Basis::default();
        for project in self.context.snapshot.projects_of(self.context.file().path()) {
            project.files().for_each(|file| basis.add(self.convert, file));
        }
        basis
    }
}

impl Backend {
    pub(super) fn new(client: Client, outbox: Outbox) -> Backend {
        Backend { client, outbox, session: OnceLock::new(), slow_lane: Arc::new(Semaphore::new(SLOW_THREADS)) }
    }

    fn session(&self) -> &Session {
        self.session.get().expect("tower-lsp passes nothing on before `initialize`")
    }

    /// The moment at which a request is answered.
    fn now(&self) -> (Arc<Snapshot>, ClientTraits) {
        (self.session().workspace.fresh_snapshot(), self.session().traits())
    }

    /// `None` for a file that is not open.
    fn version_of(&self, uri: &Url) -> Option<i32> {
        self.session().workspace.snapshot().document(&uri::to_path(uri)).map(|it| it.version)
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
        let ((snapshot, client), path) = (self.now(), uri::to_path(uri));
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
        let (snapshot, client) = self.now();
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
        let is_current = || self.version_of(&offered.uri) == offered.version;
        let mut work = pin!(self.ask_in(Lane::Slow, &offered.uri, |it| it.fix_all().transpose()));
        while is_current() {
            let Ok(answer) = timeout(VERSION_CHECK, &mut work).await else { continue };
            let Some((edit, basis)) = answer?.transpose().map_err(refusal)? else { return Ok(None) };
            return match basis.confirm(&self.session().workspace.snapshot()) {
                Ok(()) if is_current() => Ok(Some(edit)),
                _ => Err(Error::content_modified()),
            };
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

    async fn view(&self, name: &str, argument: Value) -> Result<Option<Value>> {
        let unknown = || Error::invalid_params(format!("`{name}` is not a command"));
        let &(_, command) = views::COMMANDS.iter().find(|(known, _)| *known == name).ok_or_else(unknown)?;
        let at = place_in(&argument)?;
        let view = self.ask_in(Lane::Slow, &at.text_document.uri, move |it| {
            Some(command(&it.context, it.offset(at.position), &argument).map(|view| it.view(view)))
        });
        view.await?.transpose().map_err(refusal)
    }

    /// The command of a lens. A client drops its answer, so that is also shown as a message.
    async fn describe(&self, at: TextDocumentPositionParams) -> Result<Option<Value>> {
        let details = self
            .ask_in(Lane::Slow, &at.text_document.uri, move |it| lenses::details(&it.context, it.offset(at.position)));
        let details = details.await?.ok_or_else(|| refusal("there is no lens here".to_owned()))?;
        self.session().publisher.show(MessageType::INFO, &details);
        Ok(Some(details.into()))
    }
}

fn place_in(argument: &Value) -> Result<TextDocumentPositionParams> {
    commands::read(argument, "`textDocument` and `position`")
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, mut params: InitializeParams) -> Result<InitializeResult> {
        let traits = ClientTraits::of(std::mem::take(&mut params.capabilities));
        let publisher = ClientPublisher::new(self.client.clone(), self.outbox.clone(), traits);
        self.session.get_or_init(|| Session::start(publisher, params));
        let server_info = ServerInfo { name: "lr-lsp".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities: capabilities::offered(traits), server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session().register();
        self.session().renew_settings(&Value::Null);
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
        let unit = self.session().traits().unit();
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
        self.session().renew_settings(&params.settings);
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
        let (snapshot, client) = self.now();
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
        let (workspace, uri) = (&self.session().workspace, &params.text_document.uri);
        loop {
            // Editors ask after every keystroke, and diagnostics need the processor more.
            workspace.pause_in_typing().await;
            let version = self.version_of(uri);
            match self.ask_in(Lane::Slow, uri, |it| Some(it.lenses())).await? {
                // Something else has cut the work short, after which an editor would not ask again.
                Some(None) if self.version_of(uri) == version => {}
                answer => return answer.map(|lenses| lenses.ok_or_else(Error::content_modified)).transpose(),
            }
        }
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
        let (snapshot, client) = (self.session().workspace.snapshot(), self.session().traits());
        let asked = self.ask_in(Lane::Slow, &params.text_document.uri, move |it| {
            Some(it.code_actions(params.range, &params.context))
        });
        let Some((mut actions, basis)) = asked.await? else { return Ok(None) };
        actions.retain(|it| it.disabled.is_none() || client.shows_disabled_actions);
        if !client.resolves_edits {
            actions = self.with_edits(actions).await;
        }
        let convert = Convert { snapshot: &snapshot, client };
        Ok(Some(actions.into_iter().map(|action| offered(convert, action, &basis)).collect()))
    }

    async fn code_action_resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        let (snapshot, client) = self.now();
        if let Some(offer) = Offer::of(&action) {
            let edit =
                off_thread(move |_| Ok(offer.edit_if_unchanged(Convert { snapshot: &snapshot, client }))).await?;
            // After an error, Neovim would apply the edit that came with the action.
            action.edit = Some(edit.inspect_err(|reason| self.session().publisher.warn(reason)).unwrap_or_default());
        } else if let Some(offered) = Deferred::of(&action) {
            let edit = self.fix_all(offered).await?.map(|it| Convert { snapshot: &snapshot, client }.with_versions(it));
            // An error for "nothing to do" would be shown on every save.
            action.edit = Some(edit.unwrap_or_default());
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
        let argument = params.arguments.pop().unwrap_or_default();
        match params.command.as_str() {
            commands::APPLY => commands::apply(self.session(), &argument).await.map(|()| None),
            commands::CONFIRM => commands::confirm(self.session(), &argument).await.map(|()| None),
            commands::DESCRIBE => self.describe(place_in(&argument)?).await,
            name => self.view(name, argument).await,
        }
    }
}

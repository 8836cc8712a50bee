//! What lasts from `initialize` on: the workspace, and the settings and registrations that it needs from the client.

use std::path::PathBuf;
use std::sync::Arc;

use grammar_analysis::notation;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ConfigurationItem, InitializeParams, Registration, WorkspaceFolder};

use super::capabilities::ClientTraits;
use super::publisher::ClientPublisher;
use super::uri;
use crate::settings::{self, Settings};
use crate::workspace::{Publisher, Workspace};

/// The name under which editors keep this server's settings.
const SECTION: &str = "lr-lsp";

#[derive(Clone)]
pub(super) struct Session {
    pub(super) workspace: Arc<Workspace>,
    pub(super) publisher: ClientPublisher,
    /// From the initialization options. The editor's configuration is laid over them.
    initial_settings: Settings,
}

impl Session {
    pub(super) fn start(publisher: ClientPublisher, params: InitializeParams) -> Session {
        let mut initial_settings = Settings::default();
        let options = params.initialization_options.unwrap_or_default();
        let complaints = initial_settings.apply(options.get(SECTION).unwrap_or(&options));
        complaints.iter().for_each(|message| publisher.warn(message));
        let workspace = Workspace::start(publisher.clone());
        workspace.set_settings(initial_settings.clone());
        let root = params.root_uri.map(|uri| vec![WorkspaceFolder { uri, name: String::new() }]);
        workspace.change_folders(folder_paths(&params.workspace_folders.or(root).unwrap_or_default()), &[]);
        Session { workspace, publisher, initial_settings }
    }

    pub(super) fn traits(&self) -> ClientTraits {
        self.publisher.traits
    }

    /// Asks to be told of changes to the settings and to files.
    pub(super) fn register(&self) {
        let watchers = watched_patterns().map(|pattern| json!({"globPattern": pattern}));
        let wanted = [
            (self.traits().registers_configuration, "workspace/didChangeConfiguration", None),
            (self.traits().watches_files, "workspace/didChangeWatchedFiles", Some(json!({"watchers": watchers}))),
        ];
        for (_, method, register_options) in wanted.into_iter().filter(|(is_offered, ..)| *is_offered) {
            let registration =
                Registration { id: format!("{SECTION}/{method}"), method: method.into(), register_options };
            self.publisher.ask(async move |client| client.register_capability(vec![registration]).await);
        }
    }

    /// `sent` is what came with the notification of a change. It holds until the client answers, if it can be asked.
    pub(super) fn renew_settings(&self, sent: &Value) {
        if !self.traits().has_configuration {
            return sent.get(SECTION).into_iter().for_each(|table| self.configure(table));
        }
        if let Some(table) = sent.get(SECTION) {
            // The next request may come before the answer, which has the same faults to complain of.
            self.adopt(table);
        }
        let session = self.clone();
        self.publisher.ask(async move |client| {
            let wanted = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            client.configuration(vec![wanted]).await.map(|tables| tables.iter().for_each(|it| session.configure(it)))
        });
    }

    fn configure(&self, table: &Value) {
        self.adopt(table).iter().for_each(|message| self.publisher.warn(message));
    }

    /// Gives the complaints about `table`.
    fn adopt(&self, table: &Value) -> Vec<String> {
        let mut settings = self.initial_settings.clone();
        let complaints = settings.apply(table);
        self.workspace.set_settings(settings);
        complaints
    }
}

fn watched_patterns() -> [String; 2] {
    let notations = notation::ALL.iter().copied().chain([&notation::FLEX]);
    let extensions: Vec<&str> = notations.flat_map(|it| it.extensions).copied().collect();
    [format!("**/*.{{{}}}", extensions.join(",")), format!("**/{}", settings::FILE_NAME)]
}

pub(super) fn folder_paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().map(|folder| uri::to_path(&folder.uri)).filter(|path| path.has_root()).collect()
}

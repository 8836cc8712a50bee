//! What lasts from `initialize` on: the workspace, and the settings and registrations that it needs from the client.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use grammar_analysis::notation;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ConfigurationItem, InitializeParams, Registration, WorkspaceFolder};

use super::capabilities::ClientTraits;
use super::publisher::ClientPublisher;
use super::uri;
use crate::lock;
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
    /// Counts the renewals of the settings, so that an answer to an earlier one can be dropped.
    renewals: Arc<Mutex<u64>>,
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
        Session { workspace, publisher, initial_settings, renewals: Arc::default() }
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
        let (sent, can_ask) = (sent.get(SECTION), self.traits().has_configuration);
        let mut latest = lock(&self.renewals);
        *latest += 1;
        // A client that can be asked may send an empty section, only to say that something has changed.
        let has_settings = |table: &&Value| !can_ask || table.as_object().is_some_and(|it| !it.is_empty());
        let told = sent.filter(has_settings).map(|table| self.configure(table, &[])).unwrap_or_default();
        if !can_ask {
            return;
        }
        let (session, renewal) = (self.clone(), *latest);
        self.publisher.ask(async move |client| {
            let wanted = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            let tables = client.configuration(vec![wanted]).await?;
            let latest = lock(&session.renewals);
            if let Some(table) = tables.first().filter(|_| *latest == renewal) {
                session.configure(table, &told);
            }
            Ok(())
        });
    }

    /// Gives the complaints about `table`, and shows those that the user has not been `told`.
    fn configure(&self, table: &Value, told: &[String]) -> Vec<String> {
        let mut settings = self.initial_settings.clone();
        let complaints = settings.apply(table);
        self.workspace.set_settings(settings);
        complaints.iter().filter(|it| !told.contains(it)).for_each(|message| self.publisher.warn(message));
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

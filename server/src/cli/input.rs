//! The grammars that a command line names.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{io, path};

use grammar_analysis::notation::Notation;
use grammar_analysis::problem::Finding;
use grammar_analysis::{Analysis, Code, Companions, FileId, SourceFile, Sources, Span, checks, wording};
use grammar_syntax::visible;

use crate::companions::Folder;
use crate::encoding::Encoding;
use crate::files;
use crate::git::{Caller, Repository};
use crate::settings::Settings;

pub(super) struct Input {
    /// As the user typed it.
    typed: String,
    /// The same, for a line of text.
    pub(super) name: String,
    pub(super) file: Arc<SourceFile>,
    pub(super) encoding: Encoding,
    companions: OnceLock<Companions>,
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn shown_name(path: &Path) -> String {
    visible::line(&path.to_string_lossy()).into_owned()
}

pub(super) fn read_text(path: &Path) -> Result<(String, Encoding), String> {
    let read = if is_standard_input(path) { files::read_text(io::stdin(), 0) } else { files::read_path(path) };
    read.map_err(|reason| format!("cannot read {}: {reason}", path.display()))
}

impl Input {
    pub(super) fn read(path: &Path) -> Result<Input, String> {
        let (text, encoding) = read_text(path)?;
        Ok(Input::of_text(path, text, encoding, files::notation_of(path)).in_its_notation())
    }

    /// In the one that `lr-lsp.toml` sets for it, if any.
    pub(super) fn in_its_notation(self) -> Input {
        let mut settings = Settings::default();
        settings.apply_file_for(self.file.path());
        Input { file: settings.in_its_notation(self.file), ..self }
    }

    pub(super) fn of_text(path: &Path, text: String, encoding: Encoding, notation: &'static Notation) -> Input {
        let absolute = files::normalized(&path::absolute(path).unwrap_or_else(|_| path.to_owned()));
        Input {
            typed: path.display().to_string(),
            name: shown_name(path),
            file: Arc::new(SourceFile::new(absolute, text, notation, true)),
            encoding,
            companions: OnceLock::new(),
        }
    }

    pub(super) fn sources(&self) -> Sources {
        let sources = self.sources_alone();
        let companions = self.companions.get_or_init(|| self.companions_of(&sources)).clone();
        sources.with(companions)
    }

    fn sources_alone(&self) -> Sources {
        files::with_includes(self.file.clone(), files::read_included)
    }

    fn companions_of(&self, sources: &Sources) -> Companions {
        let Some(folder) = self.file.path().parent().filter(|_| !is_standard_input(Path::new(&self.name))) else {
            return Companions::default();
        };
        let (folder, mut settings) = (Arc::new(Folder::list(folder)), Settings::default());
        settings.apply_file_for(self.file.path());
        let scanner = folder.scanner_of(sources, &settings, files::read_scanner, files::read_included);
        folder.with_scanner(scanner.unwrap_or_else(|message| {
            super::complain(&message);
            None
        }))
    }

    /// The grammar and its scanner as they were at a revision. `None` if it was not there yet.
    pub(super) fn sources_at(&self, revision: &str) -> Result<Option<Sources>, String> {
        let read = || {
            let repository = Repository::around(self.file.path(), Caller::CommandLine)?;
            let commit = repository.commit(revision)?;
            let Some(sources) = commit.sources(&self.file, files::read_included)? else { return Ok(None) };
            let today = self.companions.get_or_init(|| self.companions_of(&self.sources_alone()));
            let scanner = today.scanner.clone().map(|it| commit.scanner(it)).transpose()?;
            Ok(Some(sources.with(Companions { scanner, neighbours: today.neighbours.clone() })))
        };
        read().map_err(|reason: String| format!("cannot read the earlier version of {}: {reason}", self.name))
    }

    /// For the subcommands that have nothing to say of another notation.
    pub(super) fn analysis(&self) -> Result<Analysis, String> {
        let sources = self.sources();
        match sources.file(FileId::ROOT).foreign() {
            Some(foreign) => {
                Err(format!("{} looks like {}, which lr-lsp does not read", self.name, foreign.description()))
            }
            None => {
                let analysis = Analysis::new(Arc::new(sources), None);
                self.warn_of_pasted_rules(&analysis);
                Ok(analysis)
            }
        }
    }

    /// An answer about misread rules would look right, and be wrong.
    fn warn_of_pasted_rules(&self, analysis: &Analysis) {
        if let Some(pasted) = checks::pasted::all(analysis.model()).first() {
            super::complain(&self.on_one_line(analysis, &pasted.finding()));
        }
    }

    /// For the subcommands whose answer would be wrong for a grammar with errors. Tells the first, and gives `None`.
    pub(super) fn sound_analysis(&self) -> Result<Option<Analysis>, String> {
        let analysis = self.analysis()?;
        let Some(error) = self.first_error(&analysis) else { return Ok(Some(analysis)) };
        super::complain(&format!("{error}; `lr-lsp check` says more"));
        Ok(None)
    }

    /// The same, for those that show the parser. Some generators only warn of a start rule that derives no input.
    pub(super) fn analysis_with_tables(&self) -> Result<Option<Analysis>, String> {
        let Some(analysis) = self.sound_analysis()? else { return Ok(None) };
        if !analysis.derived().usefulness().has_sentences() {
            super::complain(&format!("{} derives no input, so it has no tables", self.name));
            return Ok(None);
        }
        Ok(Some(analysis))
    }

    /// With its place, on one line.
    pub(super) fn first_error(&self, analysis: &Analysis) -> Option<String> {
        let is_fatal =
            |it: &Finding| it.is_error() || [Code::Limit, Code::UnsupportedDialect].contains(&it.problem.code());
        let error = checks::without_automaton(analysis).into_iter().filter(is_fatal).min_by_key(|it| it.span.key())?;
        Some(self.on_one_line(analysis, &error))
    }

    fn on_one_line(&self, analysis: &Analysis, finding: &Finding) -> String {
        let message = wording::diagnostic(analysis.model(), finding).message.replace("\n  ", " ").replace('\n', " ");
        format!("{}: {message}", self.place(analysis, finding.span))
    }

    /// `file:line:column`
    pub(super) fn place(&self, analysis: &Analysis, span: Span) -> String {
        let file = analysis.sources().file(span.file);
        let (line, column) = crate::show::line_and_column(file.lines(), span.range.start());
        format!("{}:{line}:{column}", self.name_of(file))
    }

    /// Tells what is wrong with them, unless `told` has it already.
    pub(super) fn settings(&self, told: &mut Vec<String>) -> Settings {
        let mut settings = Settings::default();
        for message in settings.apply_file_for(self.file.path()) {
            if !told.contains(&message) {
                super::complain(&message);
                told.push(message);
            }
        }
        settings
    }

    /// [`Input::path_of`], for a line of text.
    pub(super) fn name_of(&self, file: &SourceFile) -> String {
        visible::line(&self.path_of(file)).into_owned()
    }

    /// How to name this file or one that it includes, so that the name works from where the user stands.
    pub(super) fn path_of(&self, file: &SourceFile) -> String {
        if file.path() == self.file.path() {
            return self.typed.clone();
        }
        let is_relative = Path::new(&self.name).is_relative();
        let here = if is_relative { std::env::current_dir().unwrap_or_default() } else { PathBuf::new() };
        file.path().strip_prefix(here).unwrap_or(file.path()).display().to_string()
    }
}

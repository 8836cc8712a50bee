//! Runs one grammar on its inputs, and prints the results.

use std::path::{Path, PathBuf};

use grammar_analysis::input::{Parsers, Request, attempt};
use grammar_analysis::wording::{Ending, counted, stopped};
use grammar_analysis::{Analysis, wording};
use grammar_core::{Budget, Cancel, Derivation};
use grammar_syntax::visible;
use serde_json::{Value, json};

use crate::cli::input::{Input, read_text};
use crate::cli::render::located;
use crate::cli::{Format, Status, print_json, print_text};
use crate::show::attempt::Tried;
use crate::show::{known, with_fields};

pub(super) struct Job<'a> {
    pub(super) grammar: &'a Input,
    /// It keeps its tables, so they are built once for all inputs.
    pub(super) analysis: &'a Analysis,
    pub(super) request: Request,
    pub(super) format: Format,
}

#[derive(Default)]
struct Counts {
    accepted: usize,
    rejected: usize,
    unknown: usize,
    unreadable: usize,
    ambiguous: usize,
}

impl Job<'_> {
    fn with_tried<T>(&self, name: &str, text: &str, show: impl FnOnce(&Tried<'_>) -> T) -> Result<T, String> {
        let text = text.trim_start_matches('\u{feff}');
        let attempt = attempt(self.analysis, text, self.request, &Budget::new(&Cancel::default()))
            .map_err(|stop| format!("parsing {name} {}", stopped(stop)))?;
        Ok(show(&Tried::new(self.analysis, &attempt, text)))
    }

    pub(super) fn tokens(&self, name: &str, text: &str) -> Result<Status, String> {
        // The LR parser still runs, as it chooses between a flex scanner's reading and the names of tokens.
        let job = Job { request: Request { parsers: Parsers::Lr, ..self.request }, ..*self };
        job.with_tried(name, text, |tried| {
            let printed = match self.format {
                Format::Text => print_text(&tried.tokens_as_text(name)),
                Format::Json => print_json(&tried.tokens_as_json()),
            };
            printed.max(status(tried.attempt.scanned.unmatched.is_empty()))
        })
    }

    pub(super) fn one(&self, name: &str, text: &str) -> Result<Status, String> {
        self.with_tried(name, text, |tried| {
            let place = tried.place_of_loss().map(|place| self.grammar.place(self.analysis, place));
            let printed = match self.format {
                Format::Text => print_text(&tried.text(name, &place.unwrap_or_default(), usize::MAX)),
                Format::Json => print_json(&self.with_trees(tried)),
            };
            printed.max(status(tried.attempt.verdict() == Some(true)))
        })
    }

    /// Text is printed as each file is done.
    pub(super) fn many(&self, paths: &[PathBuf]) -> Status {
        let (mut counts, mut entries) = (Counts::default(), Vec::new());
        for path in paths {
            let name = path.display().to_string();
            let outcome = self.outcome(path, &name, &mut counts);
            let (line, mut entry) = outcome.unwrap_or_else(|reason| (reason.clone(), json!({"error": reason})));
            if self.format == Format::Json {
                entry["path"] = name.into();
                entries.push(entry);
            } else if print_text(&format!("{}\n", visible::line(&line))) == Status::Trouble {
                return Status::Trouble;
            }
        }
        let Counts { accepted, rejected, unknown, unreadable, ambiguous } = counts;
        let printed = if self.format == Format::Json {
            let summary = json!({
                "files": paths.len(), "accepted": accepted, "rejected": rejected, "unknown": unknown,
                "unreadable": unreadable, "ambiguous": ambiguous,
            });
            print_json(&json!({"files": entries, "summary": summary}))
        } else {
            let mut line = format!("{}: {accepted} accepted, {rejected} rejected", counted(paths.len(), "file"));
            for (count, what) in [(unknown, "unknown"), (unreadable, "unreadable")].into_iter().filter(|it| it.0 > 0) {
                line += &format!(", {count} {what}");
            }
            line.extend((ambiguous > 0).then(|| format!("; {ambiguous} ambiguous")));
            print_text(&(line + "\n"))
        };
        printed.max(if unreadable > 0 { Status::Trouble } else { status(accepted == paths.len()) })
    }

    /// The line and the JSON of one of several files.
    fn outcome(&self, path: &Path, name: &str, counts: &mut Counts) -> Result<(String, Value), String> {
        let (text, _) = read_text(path).inspect_err(|_| counts.unreadable += 1)?;
        let outcome = self.with_tried(name, &text, |tried| {
            match tried.attempt.verdict() {
                Some(true) => counts.accepted += 1,
                Some(false) => counts.rejected += 1,
                None => counts.unknown += 1,
            }
            counts.ambiguous += usize::from(tried.attempt.ambiguous == Some(true));
            (tried.line(name), self.without_trees(tried))
        });
        outcome.inspect_err(|_| counts.unknown += 1)
    }

    fn without_trees(&self, tried: &Tried<'_>) -> Value {
        let (attempt, model) = (tried.attempt, self.analysis.model());
        let lost = attempt.loss.as_ref().map(|loss| {
            let in_grammar = tried
                .place_of_loss()
                .map(|place| located(json!({}), self.grammar, self.analysis.sources().file(place.file), place.range));
            tried.at(
                &attempt.scanned.range(loss.index),
                json!({"message": wording::misstep(model, loss, Ending::AsSymbol), "grammar": in_grammar}),
            )
        });
        let ambiguity = tried
            .ambiguity()
            .map(|(it, range, message)| tried.at(&range, json!({"symbol": model.spell(it.rule), "message": message})));
        json!({
            "accepted": known(attempt.accepted), "in_language": known(attempt.in_language), "ambiguous": known(attempt.ambiguous),
            "ambiguity": ambiguity, "errors": tried.errors(), "lost": lost, "notes": tried.notes(),
        })
    }

    fn with_trees(&self, tried: &Tried<'_>) -> String {
        let (attempt, mut flat) = (tried.attempt, self.without_trees(tried));
        flat["trace"] = tried.trace(usize::MAX);
        let one = |tree: &Option<Derivation>| tree.as_ref().map_or("null".to_owned(), |it| tried.tree(it).json());
        let several = |trees: &[Derivation]| {
            format!("[{}]", trees.iter().map(|it| tried.tree(it).json()).collect::<Vec<_>>().join(","))
        };
        let place = flat.as_object_mut().and_then(|it| it.remove("ambiguity")).unwrap_or_default();
        // A repetition has no node of its own, so each parse is a list.
        let ambiguity = attempt.ambiguity.as_ref().map_or("null".to_owned(), |it| {
            let [first, second] = it.parses.each_ref().map(|parse| tried.tree(parse).json());
            with_fields(&place, &[("parses", &format!("[[{first}],[{second}]]"))])
        });
        let trees = [one(&attempt.tree), one(&attempt.recovered_tree), several(&attempt.parses)];
        with_fields(
            &flat,
            &[("tree", &trees[0]), ("recovered_tree", &trees[1]), ("parses", &trees[2]), ("ambiguity", &ambiguity)],
        )
    }
}

fn status(is_fine: bool) -> Status {
    if is_fine { Status::Fine } else { Status::Errors }
}

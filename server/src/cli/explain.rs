//! `lr-lsp explain`

use std::path::PathBuf;

use grammar_analysis::fixes::{Fix, Fixer};
use grammar_analysis::wording::{Description, counted, stopped};
use grammar_analysis::{Analysis, FileId, checks, wording};
use grammar_core::lr::Table;
use grammar_core::search::Cause;
use grammar_core::{Budget, Cancel, Production};
use serde_json::{Value, json};

use super::input::Input;
use super::{Format, Status, complain, print_text, render};
use crate::show::{example, with_fields};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let Some(analysis) = input.sound_analysis()? else { return Ok(Status::Errors) };
    let (limits, cancel) = (input.settings(&mut Vec::new()).search, Cancel::default());
    let explanations = analysis
        .explainer()
        .explain(limits, &cancel, &mut |_, _| {})
        .map_err(|stop| format!("the automaton of {} {}", input.name, stopped(stop)))?;
    if explanations.is_partial {
        complain("the budget did not last to search every conflict in full; a greater `search.seconds` may say more");
    }
    let causes = checks::by_place(analysis.model(), &explanations);

    let (mut fixer, fix_budget) = (Fixer::new(&analysis, &explanations, &Budget::new(&cancel)), limits.budget(&cancel));
    let mut fixes: Vec<Vec<Fix>> =
        causes.iter().map_while(|cause| fixer.as_mut()?.fixes(cause, &fix_budget).ok()).collect();
    if fixes.len() < causes.len() {
        complain(&format!(
            "the budget did not last to look for fixes for the last {}",
            counted(causes.len() - fixes.len(), "cause")
        ));
        fixes.resize(causes.len(), Vec::new());
    }
    let Ok(Some(table)) = analysis.derived().table(&Budget::new(&cancel)) else { return Ok(Status::Errors) };
    let explainer = Teller {
        input: &input,
        table,
        analysis: &analysis,
        budget: Budget::with_steps(&cancel, u64::MAX),
        rules: checks::counted_rules(analysis.derived()).collect(),
    };
    let each = causes.iter().zip(&fixes);
    Ok(print_text(&match arguments.format {
        Format::Text if causes.is_empty() => format!("{}: no conflicts\n", input.name),
        Format::Text => each.map(|(cause, fixes)| explainer.text(cause, fixes)).collect::<Vec<_>>().join("\n"),
        Format::Json => {
            let (model, grammar) = (analysis.model(), analysis.grammar());
            let rule = |&it: &Production| json!({"lhs": model.spell(grammar.lhs(it)), "rhs": grammar.rhs(it).iter().map(|&it| model.spell(it)).collect::<Vec<_>>()});
            let conflicts = each.map(|(cause, fixes)| explainer.json(cause, fixes)).collect::<Vec<_>>().join(",");
            with_fields(
                &json!({"rules": explainer.rules.iter().map(rule).collect::<Value>()}),
                &[("conflicts", &format!("[{conflicts}]"))],
            ) + "\n"
        }
    }))
}

struct Teller<'a> {
    table: &'a Table,
    input: &'a Input,
    analysis: &'a Analysis,
    budget: Budget,
    rules: Vec<Production>,
}

impl Teller<'_> {
    fn text(&self, cause: &Cause, fixes: &[Fix]) -> String {
        let place = self.input.place(self.analysis, self.analysis.model().origin(cause.reduction));
        format!("{place}: {}", example::explanation(self.analysis, self.table, cause, fixes, &self.budget))
    }

    fn json(&self, cause: &Cause, fixes: &[Fix]) -> String {
        let analysis = self.analysis;
        let Description { headline, outcome, advice } = example::description(analysis, self.table, cause, &self.budget);
        let (origin, number) =
            (analysis.model().origin(cause.reduction), |production| self.rules.binary_search(&production).ok());
        let mut entry = json!({ "kind": if cause.is_shift_reduce { "shift-reduce" } else { "reduce-reduce" },
            "tokens": analysis.model().spell_tokens(cause.tokens.iter().copied()),
            "count": cause.count,
            "cause": wording::verdict_name(cause.verdict),
            "lookahead": cause.verdict.lookahead(),
            "message": format!("{headline}\n{outcome}\n{advice}"),
            "rule": number(cause.reduction),
            "rival": number(cause.rival),
            "input": example::input(analysis, cause, &self.budget),
            "fixes": fixes.iter().filter_map(|fix| self.fix_json(fix)).collect::<Value>(),
        });
        if let Some(start) = example::start(analysis, cause) {
            entry["start"] = start.into();
        }
        let trees = cause
            .examples
            .iter()
            .flatten()
            .map(|tree| example::json(analysis, tree, |it| number(it).unwrap_or_default()));
        let entry = render::located(entry, self.input, analysis.sources().file(origin.file), origin.range);
        with_fields(&entry, &[("examples", &format!("[{}]", trees.collect::<Vec<_>>().join(",")))])
    }

    fn fix_json(&self, fix: &Fix) -> Option<Value> {
        let edited = self.analysis.sources().edited(&fix.edits)?;
        let changed =
            edited.files().filter(|&(id, _)| id != FileId::ROOT && fix.edits.iter().any(|edit| edit.span.file == id));
        let included: Value =
            changed.map(|(_, file)| json!({"path": self.input.name_of(file), "grammar": file.text()})).collect();
        Some(json!({"title": fix.title, "grammar": edited.file(FileId::ROOT).text(), "included": included}))
    }
}

//! `lr-lsp explain`

use std::cell::Cell;
use std::path::PathBuf;

use grammar_analysis::fixes::{Offers, Remedy, Sketch, Withheld};
use grammar_analysis::problem::Explained;
use grammar_analysis::wording::{counted, stopped};
use grammar_analysis::{Analysis, FileId, checks, fixes, wording};
use grammar_core::lr::Table;
use grammar_core::remedy::Remedies;
use grammar_core::search::Cause;
use grammar_core::{Budget, Cancel, Production, Sentence, Stop};
use serde_json::{Value, json};

use super::input::Input;
use super::{Format, Status, complain, print_json, print_text, render};
use crate::show::{example, push_list, with_fields};

/// Each remedy holds the whole grammar. Past so many bytes, only the first entry of a group repeats it.
const MAX_REPEATED: usize = 32 << 20;
/// And past so many, no entry does.
const MAX_COPIED: usize = 128 << 20;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar; `-` is standard input, read as .lr
    file: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, String> {
    let input = Input::read(&arguments.file)?;
    let Some(analysis) = input.analysis_with_tables()? else { return Ok(Status::Errors) };
    let (limits, cancel) = (input.settings(&mut Vec::new()).search, Cancel::default());
    let given_up = |stop| format!("the automaton of {} {}", input.name, stopped(stop));
    let explanations = analysis.explainer().explain(limits, &cancel, &mut |_, _| {}).map_err(given_up)?;
    if explanations.is_partial {
        complain("the budget did not last to search every conflict in full; a greater `search.seconds` may say more");
    }
    wording::unexplained(&explanations).inspect(|note| _ = complain(note));
    let searched = analysis.remedies(&explanations, limits, &cancel, &mut |_, _| {}).map_err(given_up)?;
    let offers: Result<Vec<Offers>, Stop> =
        (0..searched.groups.len()).map(|it| fixes::offers(&analysis, &searched, it, &cancel)).collect();
    let Ok(Some(table)) = analysis.derived().table(&Budget::new(&cancel)) else { return Ok(Status::Errors) };
    let teller = Teller {
        input: &input,
        table,
        analysis: &analysis,
        searched: &searched,
        offers: offers.map_err(given_up)?,
        budget: Budget::with_steps(&cancel, u64::MAX),
        rules: checks::counted_rules(analysis.derived()).collect(),
        copied: Cell::new(0),
    };
    let causes = checks::by_place(analysis.model(), &explanations).into_iter();
    Ok(match arguments.format {
        Format::Text if explanations.causes.is_empty() => print_text(&format!("{}: no conflicts\n", input.name)),
        Format::Text => print_text(&causes.filter_map(|it| teller.text(it)).collect::<Vec<_>>().join("\n")),
        Format::Json => {
            let (model, grammar) = (analysis.model(), analysis.grammar());
            let rule = |&it: &Production| json!({"lhs": model.spell(grammar.lhs(it)), "rhs": grammar.rhs(it).iter().map(|&it| model.spell(it)).collect::<Vec<_>>()});
            let mut json = String::from(r#"{"rules":"#);
            push_list(&mut json, teller.rules.iter().map(rule));
            json += r#","conflicts":"#;
            push_list(&mut json, causes.map(|it| teller.json(it)));
            if teller.copied.get() > MAX_COPIED {
                let limit = MAX_COPIED >> 20;
                complain(&format!("some fixes and choices are left out: the limit is {limit} MB of their grammars"));
            }
            print_json(&(json + "}"))
        }
    })
}

struct Teller<'a> {
    table: &'a Table,
    input: &'a Input,
    analysis: &'a Analysis,
    searched: &'a Remedies,
    /// For each group.
    offers: Vec<Offers>,
    budget: Budget,
    rules: Vec<Production>,
    /// The bytes in the grammars of the remedies so far.
    copied: Cell<usize>,
}

impl Teller<'_> {
    fn explained(&self, index: usize) -> Explained {
        checks::explained(self.analysis.model(), self.table, self.searched, index, &self.budget)
    }

    fn offers(&self, index: usize) -> Offers {
        self.searched.group_of(index).map(|group| self.offers[group].for_cause(index)).unwrap_or_default()
    }

    fn place(&self, cause: &Cause) -> String {
        self.input.place(self.analysis, self.analysis.model().origin(cause.reduction))
    }

    /// `None` for a cause that is told with the first of its group.
    fn text(&self, index: usize) -> Option<String> {
        let explained = self.explained(index);
        let (&first, others) =
            explained.remedies.as_ref().and_then(|it| it.causes.split_first()).unwrap_or((&index, &[]));
        if first != index {
            return None;
        }
        let explanation =
            example::explanation(self.analysis, self.table, &explained, &self.offers(index), &self.budget);
        let mut text = format!("{}: {explanation}", self.place(&explained.cause));
        if !others.is_empty() {
            text += &format!("  the first remedy also ends {}:\n", counted(others.len(), "more cause"));
        }
        for other in others.iter().map(|&it| self.explained(it)) {
            let headline = wording::describe(self.analysis.model(), &other).headline;
            text += &format!("    {}: {}\n", self.place(&other.cause), headline.lines().next().unwrap_or_default());
        }
        Some(text)
    }

    fn json(&self, index: usize) -> String {
        let (analysis, explained, offers) = (self.analysis, self.explained(index), self.offers(index));
        let cause = &explained.cause;
        let group = explained.remedies.as_deref();
        let is_first = group.is_none_or(|it| it.causes[0] == index);
        let size = self.input.file.text().len() * self.searched.explanations.causes.len() * offers.remedies.len();
        let remedies = |is_choice: bool| -> Value {
            offers
                .remedies
                .iter()
                .filter(|it| it.is_choice == is_choice && (is_first || size <= MAX_REPEATED))
                .filter_map(|it| self.remedy_json(it))
                .collect()
        };
        let sketch = |it: &Sketch| json!({"title": it.title, "rules": it.rules, "left": it.left});
        let withheld = |it: &Withheld| json!({"title": it.title, "reason": it.reason, "input": it.input.as_ref().map(|it| self.tokens(it))});
        let (origin, number) =
            (analysis.model().origin(cause.reduction), |production| self.rules.binary_search(&production).ok());
        let mut entry = json!({ "kind": if cause.is_shift_reduce { "shift-reduce" } else { "reduce-reduce" },
            "tokens": analysis.model().spell_tokens(cause.tokens.iter().copied()),
            "count": cause.count,
            "cause": wording::verdict_name(cause.verdict),
            "lookahead": cause.verdict.lookahead(),
            "message": wording::describe(analysis.model(), &explained).text(),
            "rule": number(cause.reduction),
            "rival": number(cause.rival),
            "input": example::input(analysis, cause, &self.budget),
            "group": self.searched.group_of(index),
            "fixes": remedies(false),
            "choices": remedies(true),
            "sketches": offers.sketches.iter().map(sketch).collect::<Value>(),
            "withheld": offers.withheld.iter().map(withheld).collect::<Value>(),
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

    fn tokens(&self, sentence: &Sentence) -> Value {
        sentence.tokens.iter().map(|&token| self.analysis.model().spell(token)).collect()
    }

    fn remedy_json(&self, remedy: &Remedy) -> Option<Value> {
        let Remedy { fix, judgement, .. } = remedy;
        let sources = self.analysis.sources();
        self.copied.update(|it| it + sources.files().map(|(_, file)| file.text().len()).sum::<usize>());
        if self.copied.get() > MAX_COPIED {
            return None;
        }
        let edited = sources.edited(&fix.edits)?;
        let changed =
            edited.files().filter(|&(id, _)| id != FileId::ROOT && fix.edits.iter().any(|edit| edit.span.file == id));
        let included: Value =
            changed.map(|(_, file)| json!({"path": self.input.path_of(file), "grammar": file.text()})).collect();
        Some(json!({"title": fix.title, "grammar": edited.file(FileId::ROOT).text(), "included": included,
            "proof": if judgement.is_proved { "proved" } else { "tested" },
            "safe": remedy.is_safe,
            "loses": judgement.loses.iter().map(|it| self.tokens(it)).collect::<Value>(),
            "regroups": judgement.regroups.iter().map(|it| self.tokens(it)).collect::<Value>(),
        }))
    }
}

//! What the server's commands show. Each view is computed here, so that clients only have to display it.

use std::ops::Range;
use std::path::Path;

use grammar_analysis::input::{Request, attempt};
use grammar_analysis::names::NameId;
use grammar_analysis::notation::{method_name, method_named};
use grammar_analysis::tables::Extent;
use grammar_analysis::wording::states::States;
use grammar_analysis::wording::stopped;
use grammar_analysis::{FileId, SourceFile, Span, Written, wording};
use grammar_core::compare::Side;
use grammar_core::{Budget, Method, Symbol};
use grammar_syntax::TextSize;
use serde_json::{Value, json};

use super::navigation::symbol_at;
use super::{Context, FileEdit, conflict_view, hover, lenses};
use crate::report::Location;
use crate::show::attempt::Tried;
use crate::show::changes::Listing;
use crate::show::tables::{Tables, Wanted};
use crate::show::{changes, html, relations, state, tables};

const MAX_LINES: usize = 2000;
/// In each table.
const MAX_ENTRIES: usize = 5000;

#[derive(Default)]
pub(crate) struct View {
    pub(crate) title: String,
    pub(crate) text: String,
    /// Its links are `#link-N` and `#visit-N` for `links`, `#fix-N` and `#preview-N` for `fixes`, `#state-N`,
    /// `#method-NAME` and `#from-N`.
    pub(crate) html: Option<String>,
    pub(crate) links: Vec<Location>,
    pub(crate) fixes: Vec<ShownFix>,
    /// Further fields, which differ from view to view.
    pub(crate) data: Value,
}

pub(crate) struct ShownFix {
    pub(crate) title: String,
    pub(crate) edits: Vec<FileEdit>,
    pub(crate) diff: String,
    /// Where it stands in the view's text.
    pub(crate) lines: Range<usize>,
}

/// On failure, says why there is nothing to show.
pub(crate) type Command = fn(&Context<'_>, TextSize, &Value) -> Result<View, String>;

pub(crate) const COMMANDS: &[(&str, Command)] = &[
    ("lr-lsp.status", status),
    ("lr-lsp.notation", notation),
    ("lr-lsp.relations", symbol_relations),
    ("lr-lsp.railroad", railroad),
    ("lr-lsp.conflict", conflict),
    ("lr-lsp.state", automaton),
    ("lr-lsp.parse", parse),
    ("lr-lsp.diff", effect),
    ("lr-lsp.tables", textbook_tables),
];

impl View {
    pub(super) fn link(&mut self, context: &Context<'_>, span: Span) -> String {
        self.links.push(context.location(span));
        format!("#link-{}", self.links.len() - 1)
    }

    /// A link that also takes the view to its place.
    pub(super) fn visit(&mut self, context: &Context<'_>, span: Span) -> String {
        self.link(context, span).replace("link", "visit")
    }
}

fn rule_around(context: &Context<'_>, offset: TextSize) -> Option<NameId> {
    let at = context.project.sources().item_at(context.id, offset)?;
    context.names().spelled_at(at.span(at.item.rule()?.name))
}

fn whole(context: &Context<'_>) -> Result<(), String> {
    if context.analysis().model().is_whole() {
        Ok(())
    } else {
        Err("the grammar has errors; mend those first".to_owned())
    }
}

fn status(context: &Context<'_>, _: TextSize, _: &Value) -> Result<View, String> {
    whole(context)?;
    let text = lenses::status(context, &Budget::new(context.cancel)).ok_or("there is no automaton")?;
    Ok(View { title: "Status".to_owned(), text, ..View::default() })
}

fn notation(context: &Context<'_>, _: TextSize, _: &Value) -> Result<View, String> {
    Ok(View { title: "Notation".to_owned(), text: context.file().notation().name.to_owned(), ..View::default() })
}

fn symbol_near(context: &Context<'_>, offset: TextSize) -> Option<Symbol> {
    let name = symbol_at(context, offset).or_else(|| rule_around(context, offset))?;
    context.names()[name].symbol.or_else(|| Some((*context.analysis().model().nonterminals_of(name).first()?).into()))
}

fn symbol_relations(context: &Context<'_>, offset: TextSize, argument: &Value) -> Result<View, String> {
    let analysis = context.analysis();
    let symbol = match argument["symbol"].as_str() {
        Some(spelling) => *analysis
            .model()
            .symbols_spelled(spelling)
            .first()
            .ok_or_else(|| format!("the grammar has no symbol `{spelling}`"))?,
        None => symbol_near(context, offset).ok_or("there is no symbol here")?,
    };
    let rows = relations::rows(analysis, &relations::of(analysis), symbol, &Budget::new(context.cancel));
    let (rows, name) =
        (rows.map_err(|stop| format!("listing the relations {}", stopped(stop)))?, analysis.model().spell(symbol));
    let mut data = json!({"symbol": name});
    relations::add_to_json(&rows, &mut data);
    let text = format!("{name}\n{}\n{}", relations::as_text(&rows), relations::LEGEND);
    Ok(View { title: format!("Relations of {name}"), text, data, ..View::default() })
}

fn railroad(context: &Context<'_>, offset: TextSize, _: &Value) -> Result<View, String> {
    let id = rule_around(context, offset).ok_or("put the cursor in a rule to see its diagram")?;
    let (name, heads) = (&context.names()[id], context.names().definitions(id));
    let spelling = name.declared_spelling(context.project.sources());
    let mut view = View {
        title: format!("Diagram of {spelling}"),
        text: hover::definition(context, name, &heads),
        ..View::default()
    };
    let diagram = html::railroad::diagram(context.analysis(), id, &heads, &mut |span| view.link(context, span))
        .ok_or("this name has no rules")?;
    let heading = heads.first().map_or_else(String::new, |&head| html::link(&view.link(context, head), spelling));
    Ok(View { html: Some(format!("<h2 class=\"mono\">{heading}</h2>{diagram}")), ..view })
}

fn conflict(context: &Context<'_>, offset: TextSize, argument: &Value) -> Result<View, String> {
    whole(context)?;
    conflict_view::view(context, offset, argument)
}

/// The state that the argument names, or else one that has the cursor as its dot.
fn automaton(context: &Context<'_>, offset: TextSize, argument: &Value) -> Result<View, String> {
    let states = States::of(context.analysis().model(), context.table()?);
    let mut current = None;
    let found = match argument["state"].as_u64() {
        Some(number) => states.all().into_iter().filter(|&state| state as u64 == number).collect(),
        None => {
            let sources = context.project.sources();
            let first = || {
                sources.item_at(context.id, offset).and_then(|at| Some(Written { at, rule: at.item.rule()?, index: 0 }))
            };
            let written = Written::at(sources, context.id, offset)
                .or_else(first)
                .ok_or("put the cursor in a rule to see its states")?;
            let position = written
                .alternative()
                .values()
                .take_while(|part| written.at.item.range(part.range).start() < offset)
                .count();
            states.with_item(*current.insert(written.at.span(written.alternative().range_without_action())), position)
        }
    };
    let (&number, others) = found.split_first().ok_or("the parser has no such state")?;
    let mut view = View {
        title: format!("State {number}"),
        text: state::with_every_token(&states, number),
        data: json!({"state": number}),
        ..View::default()
    };
    let page = html::state::neighbourhood(&states, number, current, others, &mut |span| view.link(context, span));
    Ok(View { html: Some(page), ..view })
}

fn textbook_tables(context: &Context<'_>, _: TextSize, argument: &Value) -> Result<View, String> {
    whole(context)?;
    let unknown = || format!("the methods are {}", Method::ALL.map(method_name).join(", "));
    let method = argument["method"].as_str().map(|name| method_named(name).ok_or_else(unknown)).transpose()?;
    let first = argument["from"].as_u64().unwrap_or(0) as usize;
    let extent = Extent { states: vec![first..=usize::MAX], ..Extent::up_to(MAX_ENTRIES) };
    let all = Tables::of(context.analysis(), &Wanted::all(method, extent), &Budget::new(context.cancel))?;
    let name = method_name(all.method);
    let mut view = View {
        title: if first == 0 { format!("Tables by {name}") } else { format!("Tables by {name}, from state {first}") },
        text: tables::text::whole(&all, &tables::text::command_line),
        data: json!({"method": name}),
        ..View::default()
    };
    let page = tables::html::with_controls(&all, &mut |span| view.link(context, span));
    Ok(View { html: Some(page), ..view })
}

fn effect(context: &Context<'_>, _: TextSize, _: &Value) -> Result<View, String> {
    whole(context)?;
    let baseline = context.snapshot.baseline(&context.project).ok_or("the setting `baseline` is off")?;
    let given_up = |stop| format!("the comparison {}", stopped(stop));
    let diff = baseline.diff(context.analysis(), &Budget::new(context.cancel)).map_err(given_up)?;
    let limits = context.snapshot.settings_for(context.file().path()).0.search;
    let effect = diff.effect(limits, context.cancel).map_err(given_up)?.ok_or_else(|| match diff.revision {
        Some(revision) => format!("the grammar has errors at {revision}, so it cannot be compared"),
        None => "the grammar had errors when it was opened, so it cannot be compared".to_owned(),
    })?;
    let folder = context.project.sources().file(FileId::ROOT).path().parent().unwrap_or(Path::new(""));
    let name_of = |side: Side, file: &SourceFile| {
        let name = file.path().strip_prefix(folder).unwrap_or(file.path()).display();
        if side == Side::Old { format!("{}:{name}", diff.revision.unwrap_or("as opened")) } else { name.to_string() }
    };
    let listing = Listing::of(&diff, &effect, &name_of);
    let mut view = View {
        title: format!("Changes {}", wording::changes::since(diff.revision)),
        text: changes::text::whole(&listing),
        data: changes::json::whole(&diff, &effect, &name_of),
        ..View::default()
    };
    let page = html::changes::page(&view.title.clone(), &listing, &mut |span| view.link(context, span));
    Ok(View { html: Some(page), ..view })
}

fn parse(context: &Context<'_>, _: TextSize, argument: &Value) -> Result<View, String> {
    whole(context)?;
    let (analysis, input) = (context.analysis(), argument["text"].as_str().ok_or("the argument needs `text`")?);
    let start = argument["start"]
        .as_str()
        .filter(|rule| !rule.is_empty())
        .map(|rule| wording::rule_spelled(analysis.model(), rule))
        .transpose()?;
    let attempt =
        attempt(analysis, input, Request { start, traces: true, ..Request::default() }, &Budget::new(context.cancel));
    let attempt = attempt.map_err(|stop| format!("parsing {}", stopped(stop)))?;
    let tried = Tried::new(analysis, &attempt, input);
    let place =
        tried.place_of_loss().map_or_else(String::new, |place| format!("line {}", analysis.sources().line(place)));
    let data = json!({"accepted": attempt.accepted, "errors": tried.errors()});
    let mut view =
        View { title: "Parse".to_owned(), text: tried.text("input", &place, MAX_LINES), data, ..View::default() };
    let page = html::playground::result(&tried, &mut |span| view.link(context, span));
    Ok(View { html: Some(page), ..view })
}

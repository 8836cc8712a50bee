//! The view of conflicts: the causes at the cursor with their fixes, and a list that leads to all others.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use grammar_analysis::wording::{conflict_noun, counted, stopped};
use grammar_analysis::{FileId, Span, Written, checks};
use grammar_core::lr::Table;
use grammar_core::remedy::Remedies;
use grammar_core::{Budget, Production, Stop};
use grammar_syntax::{TextRange, TextSize};
use serde_json::Value;

use super::views::{ShownFix, View};
use super::{Context, conflicts, diffs};
use crate::show::{example, html};

const CAUSES_ON_A_PAGE: usize = 6;
const MAX_LISTED: usize = 1000;

/// An alternative that the parser could end where it could also do something else.
struct Listed {
    place: Span,
    production: Production,
    /// By the noun for their kind.
    counts: BTreeMap<&'static str, usize>,
}

pub(super) fn view(context: &Context<'_>, offset: TextSize, argument: &Value) -> Result<View, String> {
    let given_up = |stop| format!("the automaton {}", stopped(stop));
    let (searched, table) = (conflicts::searched(context).map_err(given_up)?, context.table()?);
    if searched.explanations.causes.is_empty() {
        return Err("the grammar has no conflicts".to_owned());
    }
    let (causes, all) = (causes_near(context, &searched, offset), alternatives(context, table));
    let (mut view, mut page) = (View::default(), String::new());
    if causes.is_empty() {
        view.title = "Conflicts".to_owned();
        add_list(context, "There is no conflict here. The grammar has these:", &all, &mut view, &mut page);
    } else {
        let from = argument["from"].as_u64().map(|it| it as usize).filter(|&it| it < causes.len()).unwrap_or(0);
        let shown = conflicts::with_offers(&searched, &causes[from..causes.len().min(from + CAUSES_ON_A_PAGE)]);
        view.title = if from == 0 { "Conflict".to_owned() } else { format!("Conflict, from cause {}", from + 1) };
        add_causes(context, &searched, table, shown, &mut view, &mut page).map_err(given_up)?;
        if shown.len() < causes.len() {
            add_pages(from, from + shown.len(), causes.len(), &mut view, &mut page);
        }
        if all.len() > 1 {
            add_list(context, "All conflicts of the grammar:", &all, &mut view, &mut page);
        }
    }
    Ok(View { html: Some(page), ..view })
}

/// Those at `offset`, or else of its alternative, or else of its rule.
fn causes_near(context: &Context<'_>, searched: &Remedies, offset: TextSize) -> Vec<(usize, Span)> {
    let alternative = Written::at(context.analysis().sources(), context.id, offset)
        .map(|it| it.at.item.range(it.alternative().range));
    let rule = context.file().tree().item_at(offset).map(|item| item.range(item.content()));
    let around = [Some(TextRange::empty(offset)), alternative, rule].into_iter().flatten();
    let mut found = around.map(|range| conflicts::causes_in(context, &searched.explanations, range));
    found.find(|causes| !causes.is_empty()).unwrap_or_default()
}

fn add_causes(
    context: &Context<'_>,
    searched: &Arc<Remedies>,
    table: &Table,
    causes: &[(usize, Span)],
    view: &mut View,
    page: &mut String,
) -> Result<(), Stop> {
    let (analysis, budget) = (context.analysis(), Budget::new(context.cancel));
    let mut offers = conflicts::offers(context, searched, causes)?;
    for &(cause, _) in causes {
        let own = offers.iter_mut().find(|it| it.0 == cause).map(|it| std::mem::take(&mut it.1)).unwrap_or_default();
        let (explained, offered) = (
            checks::explained(analysis.model(), table, searched, cause, &budget),
            html::conflict::offers(&own, view.fixes.len()),
        );
        *page +=
            &html::conflict::section(analysis, &explained, &offered, &budget, &mut |span| view.link(context, span));
        let (text, places) = example::explanation_with_lines(analysis, table, &explained, &own, &budget);
        let above = view.text.lines().count();
        view.text += &(text + "\n");
        for (remedy, lines) in own.remedies.into_iter().zip(places) {
            let (edits, lines) = (context.edits(remedy.fix.edits), above + lines.start..above + lines.end);
            view.fixes.push(ShownFix { title: remedy.fix.title, diff: diffs::unified(&edits), edits, lines });
        }
    }
    Ok(())
}

/// The links stand both above and below the causes, which fill several screens.
fn add_pages(from: usize, to: usize, total: usize, view: &mut View, page: &mut String) {
    let mut parts = vec![format!("Causes {} to {to} of {total} here", from + 1)];
    view.text += &format!("{}; `lr-lsp explain` shows all\n\n", parts[0]);
    parts.extend((from > 0).then(|| html::link("#from-0", "Back to the first")));
    parts.extend((to < total).then(|| html::link(&format!("#from-{to}"), "Show the next")));
    let line = format!("<p>{}</p>", parts.join(" · "));
    *page = format!("{line}{page}{line}");
}

/// In the order of the text.
fn alternatives(context: &Context<'_>, table: &Table) -> Vec<Listed> {
    let (model, mut all) = (context.analysis().model(), BTreeMap::new());
    for conflict in &table.conflicts {
        let (production, place) = (conflict.production, model.origin(conflict.production));
        let listed = all.entry(place.key()).or_insert_with(|| Listed { place, production, counts: BTreeMap::new() });
        *listed.counts.entry(conflict_noun(conflict.kind)).or_default() += conflict.tokens.len();
    }
    all.into_values().collect()
}

fn add_list(context: &Context<'_>, heading: &str, all: &[Listed], view: &mut View, page: &mut String) {
    let (model, sources) = (context.analysis().model(), context.project.sources());
    let folder = sources.file(FileId::ROOT).path().parent().unwrap_or(Path::new(""));
    view.text += &format!("{heading}\n");
    *page += &format!(r#"<section><h3>{heading}</h3><ul class="plain conflicts">"#);
    for Listed { place, production, counts } in all.iter().take(MAX_LISTED) {
        let path = sources.file(place.file).path();
        let label = format!("{}:{}", path.strip_prefix(folder).unwrap_or(path).display(), sources.line(*place));
        let rule = model.spell_production(*production);
        let counts = counts.iter().rev().map(|(noun, &count)| counted(count, noun)).collect::<Vec<_>>().join(", ");
        view.text += &format!("  {label}: {rule}\n    {counts}\n");
        let link = html::link(&view.visit(context, *place), &label);
        *page +=
            &format!(r#"<li>{link} <code>{}</code><br><span class="faint">{counts}</span></li>"#, html::escaped(&rule));
    }
    if all.len() > MAX_LISTED {
        let rest = format!("{} alternatives in all; `lr-lsp explain` shows them", all.len());
        view.text += &format!("{rest}\n");
        *page += &format!("<li>{}</li>", html::message(&rest));
    }
    *page += "</ul></section>";
}

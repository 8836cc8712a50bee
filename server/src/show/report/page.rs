//! The report as one HTML page that needs nothing else.

use std::fmt::Write;

use grammar_analysis::{Span, shortened};

use super::{Entry, Report, room};
use crate::show::html::{STYLE, conflict, escaped, link, message, railroad, state};
use crate::show::tables;

/// A state of a real grammar can have hundreds, and the page would have tens of megabytes.
const MAX_EDGES: usize = 24;
/// A rule's name stands beside each symbol that it uses.
const MAX_OWNER_LEN: usize = 200;

fn note(sentence: &str) -> String {
    format!("<p>{sentence}</p>\n")
}

impl Report<'_> {
    pub(crate) fn page(&self) -> String {
        let (title, entries) = (escaped(&self.title), self.entries());
        let mut page = format!(
            r##"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title><style>{STYLE}</style></head><body><h1>{title}</h1><p>{}</p>
<nav><a href="#conflicts">Conflicts</a><a href="#rules">Rules</a><a href="#tokens">Tokens</a><a href="#tables">Tables</a><a href="#states">States</a></nav>
<h1 id="conflicts">Conflicts</h1>{}
"##,
            escaped(&self.summary),
            if self.causes.is_empty() { "<p>None.</p>" } else { "" },
        );
        let linker = &mut |span| self.address(span);
        let causes =
            self.causes.iter().map(|cause| conflict::section(self.analysis, cause, "", self.budget, linker) + "\n");
        room::list(&mut page, causes, (self.causes.len(), "cause"), note);
        page.extend(self.unexplained.as_deref().map(note));
        let (rules, tokens) = entries.split_at(entries.partition_point(|entry| !entry.is_token));
        page += "<h1 id=\"rules\">Rules</h1>\n";
        room::list(&mut page, rules.iter().map(|entry| self.rule(entry)), (rules.len(), "rule"), note);
        page += "<h1 id=\"tokens\">Tokens</h1><table><tr><th>token</th><th>used in</th></tr>\n";
        for entry in tokens {
            _ = writeln!(
                page,
                r#"<tr id="name-{}"><td class="token">{}</td><td>{}</td></tr>"#,
                entry.id.index(),
                escaped(entry.spelling),
                self.users(entry)
            );
        }
        page += "</table><h1 id=\"tables\">Tables</h1>\n";
        let advice = |noun: &str, next: &str| message(&tables::text::command_line(noun, next));
        page += &match self.tables() {
            Ok(all) => tables::html::whole(&all, &advice, linker),
            Err(reason) => format!("<p>{}</p>", message(&reason)),
        };
        page += "<h1 id=\"states\">States</h1>\n";
        let card = |number| {
            let edges = state::chips(number, &self.states.successors(number), MAX_EDGES);
            state::card(&self.states, number, &edges, linker) + "\n"
        };
        self.list_states(&mut page, card, note);
        page + "</body></html>\n"
    }

    /// That of the token declared at `span`, or else of the rule around it.
    fn address(&self, span: Span) -> String {
        let names = self.analysis.model().names();
        let token = names.spelled_at(span).filter(|&name| {
            names[name].home == Some(span)
                && self.analysis.model().nonterminals_of(name).is_empty()
                && names[name].symbol.is_some()
        });
        let at = self.analysis.sources().item_at(span.file, span.range.start());
        let name = token.or_else(|| names.spelled_at(at?.span(at?.item.rule()?.name))).or(names.spelled_at(span));
        name.map_or_else(|| "#rules".to_owned(), |name| format!("#name-{}", name.index()))
    }

    fn users(&self, entry: &Entry<'_>) -> String {
        let owners =
            entry.uses.chunk_by(|one, other| std::ptr::eq(one.1, other.1) || one.1 == other.1).map(|same| same[0]);
        let head = |span: Span| {
            self.analysis
                .sources()
                .item_at(span.file, span.range.start())
                .and_then(|at| Some(at.span(at.item.rule()?.name)))
        };
        owners
            .map(|(span, owner)| link(&self.address(head(span).unwrap_or(span)), &shortened(owner, MAX_OWNER_LEN)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn rule(&self, entry: &Entry<'_>) -> String {
        let (analysis, model) = (self.analysis, self.analysis.model());
        let diagram = railroad::diagram(analysis, entry.id, &entry.definitions, &mut |span| self.address(span))
            .unwrap_or_default();
        let mut html =
            format!(r#"<section id="name-{}"><h2>{}</h2>{diagram}"#, entry.id.index(), escaped(entry.spelling));
        html.extend((!entry.uses.is_empty()).then(|| format!("<p>Used in {}</p>", self.users(entry))));
        for rule in model.nonterminals_of(entry.id) {
            let productions =
                analysis.grammar().productions_of(rule).iter().map(|&it| model.spell_production(it) + "\n");
            _ = write!(
                html,
                "<details><summary>Productions and sets of {}</summary><pre>{}</pre><table>",
                escaped(&model.spell(rule)),
                escaped(&productions.collect::<String>())
            );
            self.sets(rule)
                .iter()
                .for_each(|(label, value)| _ = write!(html, "<tr><th>{label}</th><td>{}</td></tr>", escaped(value)));
            html += "</table></details>";
        }
        html + "</section>\n"
    }
}

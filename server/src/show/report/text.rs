//! The report as text.

use std::fmt::Write;

use grammar_analysis::fixes::Offers;
use grammar_analysis::tables::productions;
use grammar_analysis::{FileId, Span};

use super::Report;
use crate::show::{example, state, tables};

impl Report<'_> {
    pub(crate) fn text(&self) -> String {
        let (analysis, model) = (self.analysis, self.analysis.model());
        let mut text = format!("{}: {}\n\nPRODUCTIONS\n\n", self.title, self.summary);
        text += &tables::text::productions(&productions(analysis));
        text += "\nCROSS-REFERENCE, by line; * defines\n\n";
        let entries = self.entries();
        for entry in &entries {
            let lines = entry
                .definitions
                .iter()
                .map(|&span| self.line(span) + "*")
                .chain(entry.uses.iter().map(|&(span, _)| self.line(span)));
            let mut lines: Vec<String> = lines.collect();
            lines.dedup();
            _ = writeln!(text, "  {:<24} {}", entry.spelling, lines.join(" "));
        }
        text += "\nSETS\n\n";
        for rule in analysis.grammar().nonterminals().filter(|&rule| model.name_of(rule.into()).is_some()) {
            _ = writeln!(text, "  {}", model.spell(rule));
            self.sets(rule).iter().for_each(|(label, value)| _ = writeln!(text, "    {label:<9}{value}"));
        }
        text += "\nSTATES\n\n";
        text.extend(self.states.all().into_iter().map(|number| state::text(&self.states, number) + "\n"));
        let listed = self.tables().map(|it| tables::text::without_productions(&it, &tables::text::command_line));
        _ = writeln!(text, "TABLES\n\n{}", listed.unwrap_or_else(|reason| format!("  {reason}\n")));
        text += if self.causes.is_empty() { "CONFLICTS\n\n  none\n" } else { "CONFLICTS\n" };
        for explained in &self.causes {
            _ = write!(
                text,
                "\nline {}: {}",
                self.line(model.origin(explained.cause.reduction)),
                example::explanation(analysis, self.table, explained, &Offers::default(), self.budget)
            );
        }
        text
    }

    fn line(&self, span: Span) -> String {
        let sources = self.analysis.sources();
        match sources.file(span.file).path().file_name() {
            Some(name) if span.file != FileId::ROOT => format!("{}:{}", name.display(), sources.line(span)),
            _ => sources.line(span).to_string(),
        }
    }
}

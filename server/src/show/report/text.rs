//! The report as text.

use std::fmt::Write;

use grammar_analysis::fixes::Offers;
use grammar_analysis::tables::productions;
use grammar_analysis::{FileId, Span};

use super::{Report, room};
use crate::show::{example, state, tables};

fn note(sentence: &str) -> String {
    format!("\n  {sentence}\n\n")
}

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
        let rules = analysis.grammar().nonterminals().filter(|&rule| model.name_of(rule.into()).is_some());
        let sets = rules.clone().map(|rule| {
            let lines = self.sets(rule).into_iter().map(|(label, value)| format!("    {label:<9}{value}\n"));
            format!("  {}\n{}", model.spell(rule), lines.collect::<String>())
        });
        room::list(&mut text, sets, (rules.count(), "rule"), note);
        text += "\nSTATES\n\n";
        self.list_states(&mut text, |number| state::text(&self.states, number) + "\n", note);
        let listed = self.tables().map(|it| tables::text::without_productions(&it, &tables::text::command_line));
        _ = writeln!(text, "TABLES\n\n{}", listed.unwrap_or_else(|reason| format!("  {reason}\n")));
        text += if self.causes.is_empty() { "CONFLICTS\n\n  none\n" } else { "CONFLICTS\n" };
        let causes = self.causes.iter().map(|explained| {
            let explanation = example::explanation(analysis, self.table, explained, &Offers::default(), self.budget);
            format!("\nline {}: {explanation}", self.line(model.origin(explained.cause.reduction)))
        });
        room::list(&mut text, causes, (self.causes.len(), "cause"), note);
        text.extend(self.unexplained.as_deref().map(note));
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

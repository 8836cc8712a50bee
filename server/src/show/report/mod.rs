//! The listings of the Multics LALR system: productions, cross-reference, sets, states and conflicts.
//! A textbook's tables come with them.

mod dot;
mod page;
mod room;
mod text;

use grammar_analysis::names::{Name, NameId, NameKind, Role};
use grammar_analysis::problem::Explained;
use grammar_analysis::tables::Extent;
use grammar_analysis::wording::states::States;
use grammar_analysis::{Analysis, Span};
use grammar_core::lr::Table;
use grammar_core::{Budget, Method, Nonterminal};

use super::tables::{Tables, Wanted};

/// In each of a textbook's tables.
const MAX_ENTRIES: usize = 10_000;

pub(crate) struct Report<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) title: String,
    /// The figures, in a few words.
    pub(crate) summary: String,
    pub(crate) table: &'a Table,
    pub(crate) states: States<'a>,
    pub(crate) causes: Vec<Explained>,
    /// Says which conflicts are in none of the causes.
    pub(crate) unexplained: Option<String>,
    /// For the tables, in place of the grammar's own.
    pub(crate) method: Option<Method>,
    pub(crate) budget: &'a Budget,
}

/// A line of the cross-reference.
struct Entry<'a> {
    id: NameId,
    spelling: &'a str,
    is_token: bool,
    definitions: Vec<Span>,
    /// Each use, with the name of the rule that it stands in.
    uses: Vec<(Span, &'a str)>,
}

impl<'a> Report<'a> {
    fn tables(&self) -> Result<Tables, String> {
        Tables::of(self.analysis, &Wanted::all(self.method, Extent::up_to(MAX_ENTRIES)), &self.budget.renewed())
    }

    /// Rules in the order written, then tokens by spelling.
    fn entries(&self) -> Vec<Entry<'a>> {
        let (sources, names) = (self.analysis.sources(), self.analysis.model().names());
        let entry = |(id, name): (NameId, &Name)| Entry {
            id,
            spelling: name.declared_spelling(sources),
            is_token: name.kind == NameKind::Token,
            definitions: Vec::new(),
            uses: Vec::new(),
        };
        let mut entries: Vec<Entry<'a>> = names.iter().map(entry).collect();
        for occurrence in names.occurrences() {
            let entry = &mut entries[occurrence.name.index()];
            let owner = || {
                sources
                    .item_at(occurrence.span.file, occurrence.span.range.start())
                    .and_then(|at| Some(at.text(at.item.rule()?.name)))
            };
            match occurrence.role {
                Role::Head | Role::Declaration => entry.definitions.push(occurrence.span),
                Role::Use => entry.uses.extend(owner().map(|owner| (occurrence.span, owner))),
                _ => {}
            }
        }
        entries.retain(|entry| {
            names[entry.id].kind.is_symbol() && (names[entry.id].home.is_some() || !entry.uses.is_empty())
        });
        entries.sort_by_key(|entry| entry.is_token.then_some(entry.spelling));
        entries
    }

    /// Labelled lines: nullable, FIRST and FOLLOW.
    fn sets(&self, rule: Nonterminal) -> Vec<(&'static str, String)> {
        let (model, derived) = (self.analysis.model(), self.analysis.derived());
        let nullable =
            ("nullable", if derived.usefulness().is_nullable(rule.into()) { "yes" } else { "no" }.to_owned());
        let sets = derived.sets(self.budget.cancel()).into_iter().flat_map(|sets| {
            [("FIRST", model.spell_tokens(sets.first(rule))), ("FOLLOW", model.spell_tokens(sets.follow(rule)))]
        });
        std::iter::once(nullable).chain(sets.map(|(label, tokens)| (label, tokens.join(" ")))).collect()
    }
}

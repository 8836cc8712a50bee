//! All that reads syntax trees: names, declarations, sugar and templates, lowered to a [`Grammar`].
//! The [`Model`] is the map from that grammar back to the text.

pub mod actions;
mod checks;
mod declare;
mod directives;
mod growth;
mod lexicon;
mod lower;
mod names;
mod pattern;
mod scope;
mod spelling;
mod stand_ins;
mod uses;

use std::sync::Arc;

pub(crate) use directives::{Directives, Expectation};
use grammar_core::{Grammar, Nonterminal, Production, Symbol};
pub(crate) use lexicon::Lexicon;
pub use lexicon::Sample;
pub(crate) use lower::Sugar;
pub use names::{Name, NameId, NameKind, Names, Occurrence, Role};
use rustc_hash::FxHashMap;

use crate::{Diagnostic, Severity, Sources, Span};

/// What a nonterminal stands for in the text.
#[derive(Debug)]
pub enum Meaning {
    Accept,
    Rule(NameId),
    /// A template with its arguments.
    Instance {
        template: NameId,
        arguments: Vec<Symbol>,
        text: String,
    },
    /// A repetition, or a part that could not be expanded in place.
    Helper(String),
    MidRuleAction(Span),
}

pub struct Model {
    sources: Arc<Sources>,
    names: Names,
    pub(crate) directives: Directives,
    pub(crate) lexicon: Lexicon,
    meanings: Vec<Meaning>,
    /// For each production, the text that it came from, without the final action.
    origins: Vec<Span>,
    shapes: FxHashMap<Production, Vec<Vec<usize>>>,
    /// The `%expect`s that stand on single alternatives, each with the origin of its productions.
    pub(crate) local_expectations: Vec<(Span, Expectation)>,
    /// What is wrong with the text itself, before any analysis.
    problems: Vec<Diagnostic>,
    is_whole: bool,
}

impl Model {
    pub(crate) fn build(sources: Arc<Sources>, sugar: Sugar) -> (Model, Grammar) {
        let mut problems = checks::syntax_errors(&sources);
        let mut scope = scope::Scope::new(&sources);
        declare::declare_all(&mut scope, &mut problems);
        uses::resolve_all(&mut scope, &mut problems);
        growth::reject_endless_templates(&mut scope, &mut problems);
        let directives = Directives::read(&scope, &mut problems);
        let lowered = lower::lower(&mut scope, &directives, sugar, &mut problems);
        let lexicon = Lexicon::read(&scope, &mut problems);
        let is_whole = lowered.is_whole && problems.iter().all(|problem| problem.severity != Severity::Error);

        let lower::Lowered { grammar, meanings, origins, shapes, local_expectations, .. } = lowered;
        let names = scope.finish();
        (
            Model {
                sources,
                names,
                directives,
                lexicon,
                meanings,
                origins,
                shapes,
                local_expectations,
                problems,
                is_whole,
            },
            grammar,
        )
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Those that do not change the grammar are looked for only now, so that no hover waits for them.
    pub(crate) fn problems(&self) -> Vec<Diagnostic> {
        let mut problems = self.problems.clone();
        checks::check_rules(&self.sources, &mut problems);
        problems
    }

    pub(crate) fn shared_sources(&self) -> Arc<Sources> {
        self.sources.clone()
    }

    /// Where the first start symbol is defined.
    pub fn start_rule(&self) -> Option<Span> {
        self.names.definitions(self.directives.starts.first()?.0).first().copied()
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn meaning(&self, nonterminal: Nonterminal) -> &Meaning {
        &self.meanings[nonterminal]
    }

    pub fn origin(&self, production: Production) -> Span {
        self.origins[production]
    }

    /// How many symbols each of the first `count` written values gives to `production`, where `first` is the
    /// first production of its alternative.
    pub(crate) fn part_lengths(&self, production: Production, first: Production, count: usize) -> Vec<usize> {
        let mut number = production.index() - first.index();
        let digits = self.shapes.get(&first).into_iter().flatten().rev().map(|ways| {
            let length = ways[number % ways.len()];
            number /= ways.len();
            length
        });
        let backwards: Vec<usize> = digits.collect();
        backwards.into_iter().rev().chain(std::iter::repeat(1)).take(count).collect()
    }

    /// Whether the grammar is all that its author meant: nothing was left out and no name is undefined.
    /// Otherwise counts of conflicts are provisional, and nothing may be concluded from them.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The nonterminals that a rule or template stands for.
    pub fn nonterminals_of(&self, name: NameId) -> Vec<Nonterminal> {
        if self.names[name].kind != NameKind::Template {
            return self.names[name].symbol.and_then(Symbol::nonterminal).into_iter().collect();
        }
        Nonterminal::below(self.meanings.len()).filter(|&it| self.name_of(it.into()) == Some(name)).collect()
    }

    /// The name that the user gave a symbol; for an instance, that of its template.
    pub fn name_of(&self, symbol: Symbol) -> Option<NameId> {
        match symbol.kind() {
            grammar_core::SymbolKind::Token(token) => self.names.of_token(token),
            grammar_core::SymbolKind::Nonterminal(nonterminal) => match self.meanings[nonterminal] {
                Meaning::Rule(name) | Meaning::Instance { template: name, .. } => Some(name),
                _ => None,
            },
        }
    }
}

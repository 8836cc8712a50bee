//! The map between a grammar and the text that it was lowered from.

use std::sync::{Arc, OnceLock};

use grammar_core::lr::Table;
use grammar_core::run::{Blame, Misstep};
use grammar_core::{Arbiter, Grammar, Nonterminal, Production, Symbol, Token};
use grammar_syntax::TokenKind;
use grammar_syntax::ast::Rule;
use rustc_hash::{FxHashMap, FxHashSet};

use super::directives::{Directives, Expectation};
use super::generator::Generator;
use super::lexicon::{Lexicon, Prefixes};
use super::literals::Literals;
use super::lower::Sugar;
use super::lowered::Lowered;
use super::meaning::{Meaning, Origin, Provenance};
use super::outlines::Outlines;
use super::sample::Sample;
use super::ways::Way;
use super::{checks, declare, growth, lower, scope, uses};
use crate::flex::Vocabulary;
use crate::names::{NameId, NameKind, Names};
use crate::notation::Host;
use crate::problem::Finding;
use crate::{FileId, Sources, Span};

pub struct Model {
    sources: Arc<Sources>,
    pub(crate) grammar: Arc<Grammar>,
    pub(crate) generator: Generator,
    names: Names,
    pub(crate) outlines: Arc<Outlines>,
    pub(crate) directives: Directives,
    pub(crate) lexicon: Lexicon,
    pub(super) vocabulary: OnceLock<Vocabulary>,
    pub(super) prefixes: OnceLock<Prefixes>,
    /// Kept for the scanner of each sample and example.
    pub(crate) literals: OnceLock<Literals>,
    pub(super) meanings: Vec<Meaning>,
    origins: Vec<Origin>,
    shapes: FxHashMap<Production, Vec<Vec<usize>>>,
    /// Of the productions of rules and instances, under [`Sugar::Traced`].
    pub(crate) ways: FxHashMap<Production, Arc<Way>>,
    /// The `%expect`s that stand on single alternatives, each with the origin of its productions.
    pub(crate) local_expectations: Vec<(Span, Expectation)>,
    /// Each `%prefer`, with the productions that it marks.
    preferences: FxHashMap<Span, Vec<Production>>,
    /// What is wrong with the text itself, before any analysis.
    problems: Vec<Finding>,
    is_whole: bool,
}

impl Model {
    pub(crate) fn build(sources: Arc<Sources>, sugar: Sugar) -> Model {
        Model::build_after(&Outlines::default(), sources, sugar)
    }

    /// Equal to [`Model::build`], whatever revision `earlier` is of.
    pub(crate) fn build_after(earlier: &Outlines, sources: Arc<Sources>, sugar: Sugar) -> Model {
        let mut scope = scope::Scope::new(&sources);
        let generator = scope.generator;
        let mut problems = checks::syntax_errors(&sources, generator);
        declare::declare_all(&mut scope, &mut problems);
        uses::resolve_all(&mut scope, earlier, &mut problems);
        growth::reject_endless_templates(&mut scope, &mut problems);
        let directives = Directives::read(&scope, &mut problems);
        let lowered = lower::lower(&mut scope, &directives, sugar, &mut problems);
        let lexicon = Lexicon::read(&mut scope, &mut problems);
        let is_whole = lowered.is_whole && !problems.iter().any(Finding::is_error);

        let Lowered { grammar, meanings, origins, shapes, local_expectations, preferences, tracer, .. } = lowered;
        let outlines = Arc::new(std::mem::take(&mut scope.outlines).of_sources(sources.clone()));
        let names = scope.finish();
        let grammar = Arc::new(grammar);
        Model {
            sources,
            grammar,
            generator,
            names,
            outlines,
            directives,
            lexicon,
            vocabulary: OnceLock::new(),
            prefixes: OnceLock::new(),
            literals: OnceLock::new(),
            meanings,
            origins,
            shapes,
            ways: tracer.productions,
            local_expectations,
            preferences,
            problems,
            is_whole,
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Those that do not change the grammar are looked for only now, so that no hover waits for them.
    pub(crate) fn problems(&self) -> Vec<Finding> {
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

    pub(crate) fn is_start(&self, name: NameId) -> bool {
        self.directives.starts.iter().any(|&(start, _)| start == name)
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn meaning(&self, nonterminal: Nonterminal) -> &Meaning {
        &self.meanings[nonterminal]
    }

    /// The text that a production came from, without the final action.
    pub fn origin(&self, production: Production) -> Span {
        self.origins[production].span
    }

    /// The alternative that a misstep is about, or else its keyword.
    pub fn place_of(&self, misstep: &Misstep) -> Option<Span> {
        match misstep.production {
            Some(production) if misstep.blame != Blame::Keyword => Some(self.origin(production)),
            _ => self.names[self.name_of(misstep.token.into())?].home,
        }
    }

    /// Where a token stands in its declaration of precedence.
    pub(crate) fn place_of_precedence(&self, token: Token) -> Option<Span> {
        self.names[self.name_of(token.into())?].precedence.map(|(_, span)| span)
    }

    /// Where each `%prefer` stands.
    pub(crate) fn preferences(&self) -> impl Iterator<Item = Span> {
        self.preferences.keys().copied()
    }

    /// Where each `%prefer` stands that overrules a reduction.
    pub(crate) fn deciding_preferences(&self, table: &Table) -> FxHashSet<Span> {
        let winners: FxHashSet<Production> =
            table.overruled().iter().flat_map(|it| table.reductions_on(it.state, it.token)).collect();
        let deciding = self.preferences.iter().filter(|(_, marked)| marked.iter().any(|it| winners.contains(it)));
        deciding.map(|(&span, _)| span).collect()
    }

    /// What it is that lets one reduction overrule another.
    pub fn overruler(&self) -> &'static str {
        if self.grammar.options.arbiter == Arbiter::Bison { "%prefer" } else { "precedence" }
    }

    /// The names of the scanner's modes, by their numbers. Empty where the grammar declares none.
    pub fn mode_names(&self) -> Vec<&str> {
        self.lexicon.modes.names.iter().map(|&it| self.names[it].declared_spelling(&self.sources)).collect()
    }

    pub fn provenance(&self, production: Production) -> Provenance {
        self.origins[production].provenance
    }

    /// Empty for a grammar with errors, whose parser is not the one that its author means.
    pub fn samples(&self) -> &[Sample] {
        if self.is_whole { &self.lexicon.samples } else { &[] }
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

    /// Whether the rules have actions, names for values or inactive text, which no rewriting could carry along.
    pub(crate) fn has_opaque_actions(&self) -> bool {
        let file = self.sources.file(FileId::ROOT);
        let has_values = |rule: &Rule| {
            let mut parts = rule.alternatives.iter().flat_map(|it| &it.parts);
            rule.label.is_some() || rule.tag.is_some() || parts.any(|it| it.is_action() || it.label.is_some())
        };
        match file.notation().conventions.host {
            Host::Opaque => file.tree().items().any(|item| {
                item.rule().is_some_and(has_values) || item.tokens().iter().any(|it| it.kind == TokenKind::Inactive)
            }),
            // Ripper has references of its own, also in comments.
            Host::C => !file.notation().conventions.generates_code && file.text().contains("$:"),
            Host::Any => false,
        }
    }

    /// Whether refactorings know how to write its rules.
    pub(crate) fn can_be_refactored(&self) -> bool {
        self.sources.file(FileId::ROOT).notation().conventions.host != Host::Opaque && !self.has_opaque_actions()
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

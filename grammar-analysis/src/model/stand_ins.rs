//! Keeps the rest of a grammar alive around text that had to be left out.
//!
//! Without its broken alternatives, a rule may derive nothing, and the rules that only it uses would drop
//! out of the automaton with their conflicts. So it gets stand-in productions: `A : ⟨x⟩` to stay
//! productive, and `A : ⟨y⟩ B ⟨z⟩` to lead to `B`. The tokens in angle brackets are new, and stand
//! nowhere else, so a stand-in adds no conflict on any token that the user wrote.

use grammar_core::sets::Usefulness;
use grammar_core::{Nonterminal, Symbol};
use grammar_syntax::ast::Node;
use rustc_hash::FxHashSet;

use super::lowered::Lowered;
use super::meaning::{Origin, Provenance};
use super::scope::{Scope, names_in};
use crate::Span;
use crate::names::{NameId, NameKind};

pub(super) struct LeftOut<'s> {
    /// The rule that the text is an alternative of, where that is known.
    pub(super) owner: Option<Nonterminal>,
    pub(super) text: &'s str,
}

pub(super) fn add<'s>(scope: &mut Scope<'s>, out: &mut Lowered, mut left_out: Vec<LeftOut<'s>>) {
    let unreadable =
        scope.sources.items().filter(|at| at.item.has_errors() && !matches!(at.item.node(), Node::Rule(_)));
    left_out.extend(unreadable.map(|at| LeftOut { owner: None, text: at.text(at.item.content()) }));
    // A misspelt name most likely means its suggestion, which must not look useless meanwhile.
    let misspelt = scope.names.iter().filter_map(|(_, name)| scope.names[name.suggestion?].home);
    left_out.extend(misspelt.map(|home| LeftOut { owner: None, text: scope.sources.text(home) }));
    let Some(start) = out.grammar.start_symbols().next() else { return };
    if left_out.is_empty() {
        return;
    }

    let before = Usefulness::of(&out.grammar);
    let nowhere = Origin { span: Span::TOP, provenance: Provenance::Added };
    let closer: Symbol = out.grammar.add_hidden_token().into();
    let mut added: FxHashSet<(Nonterminal, Option<Nonterminal>)> = FxHashSet::default();
    let mut opened_templates: FxHashSet<NameId> = FxHashSet::default();
    while let Some(LeftOut { owner, text }) = left_out.pop() {
        let mut wanted: Vec<Option<Nonterminal>> =
            owner.filter(|&owner| !before.is_productive(owner)).map(|_| None).into_iter().collect();
        for id in names_in(scope, text) {
            scope.name_mut(id).is_in_broken_text = true;
            wanted.extend(
                scope.names[id].symbol.and_then(Symbol::nonterminal).filter(|&used| !before.is_useful(used)).map(Some),
            );
            if scope.names[id].kind == NameKind::Template && opened_templates.insert(id) {
                let bodies = scope.rules.iter().filter(|definition| definition.name == id);
                left_out.extend(bodies.map(|body| LeftOut { owner, text: body.at.text(body.at.item.content()) }));
            }
        }
        let lhs = owner.unwrap_or(start);
        for used in wanted.into_iter().filter(|&used| added.insert((lhs, used))) {
            let opener: Symbol = out.grammar.add_hidden_token().into();
            match used {
                Some(used) => out.add_production(lhs, &[opener, used.into(), closer], None, nowhere),
                None => out.add_production(lhs, &[opener], None, nowhere),
            }
        }
    }
    out.grammar.index_productions();
}

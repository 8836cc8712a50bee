//! Gives each token and rule its number, before any production is made.

use grammar_core::{Grammar, Token};
use rustc_hash::FxHashMap;

use super::directives::Directives;
use super::lowered::Lowered;
use super::meaning::Meaning;
use super::scope::Scope;
use super::ways::Tracer;
use crate::names::{NameId, NameKind};

pub(super) fn number_symbols(scope: &mut Scope<'_>, directives: &Directives) -> Lowered {
    let names = &mut scope.names;
    for name in &mut names.all {
        // Bison counts a name that only `%type` or `%destructor` gives as a useless nonterminal.
        if name.kind == NameKind::Undefined && !name.is_used {
            name.kind = NameKind::Rule;
        }
    }
    names.tokens = names
        .iter()
        .filter(|(_, name)| matches!(name.kind, NameKind::Token | NameKind::Undefined))
        .map(|(id, _)| id)
        .collect();
    let precedences = names.tokens.iter().map(|&id| names[id].precedence.map(|(precedence, _)| precedence)).collect();
    let grammar = Grammar::with_tokens(precedences, directives.options.clone());
    let mut out = Lowered {
        grammar,
        meanings: Vec::new(),
        origins: Vec::new(),
        local_expectations: Vec::new(),
        preferences: FxHashMap::default(),
        shapes: FxHashMap::default(),
        tracer: Tracer::default(),
        is_whole: true,
    };
    out.add_nonterminal(Meaning::Accept);
    for (token, &id) in Token::below(names.tokens.len()).zip(&names.tokens) {
        names.all[id].symbol = Some(token.into());
    }
    for (id, name) in NameId::below(names.all.len()).zip(&mut names.all).filter(|(_, name)| name.kind == NameKind::Rule)
    {
        name.symbol = Some(out.add_nonterminal(Meaning::Rule(id)).into());
    }
    out
}

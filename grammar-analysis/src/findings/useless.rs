//! Rules, alternatives, tokens and precedences that have no effect.

use grammar_core::lr::Table;
use grammar_core::{Nonterminal, Production, Symbol};
use rustc_hash::FxHashSet;

use crate::model::{NameId, NameKind, Role};
use crate::{Analysis, Code, Diagnostic, Span};

pub(super) fn rules(analysis: &Analysis, out: &mut Vec<Diagnostic>) {
    let (model, grammar, usefulness) = (analysis.model(), analysis.grammar(), analysis.derived().usefulness());
    let names = model.names();
    let is_start = |id: NameId| model.directives.starts.iter().any(|&(start, _)| start == id);
    for &(start, span) in &model.directives.starts {
        for nonterminal in model.nonterminals_of(start).into_iter().filter(|&it| !usefulness.is_productive(it)) {
            let message = format!(
                "the start symbol {} derives no input: {}",
                model.mention(nonterminal),
                blame_rule(analysis, nonterminal)
            );
            out.push(Diagnostic::new(Code::InvalidDeclaration, span, message));
        }
    }

    // For each name, one of its nonterminals: a useful one, else a productive one, else any.
    let rank = |it: Nonterminal| (usefulness.is_useful(it), usefulness.is_productive(it), usefulness.is_mentioned(it));
    let mut best: Vec<Option<Nonterminal>> = names.iter().map(|_| None).collect();
    for nonterminal in grammar.nonterminals() {
        if let Some(id) = model.name_of(nonterminal.into()) {
            best[id] = best[id].into_iter().chain([nonterminal]).max_by_key(|&it| rank(it));
        }
    }
    for (id, name) in names.iter().filter(|(_, name)| name.kind == NameKind::Rule && !name.has_rules) {
        let message = format!("`{}` is declared, and has no rules", name.declared_spelling(model.sources()));
        out.extend(
            name.home
                .filter(|_| !is_start(id) && !model.sources().lacks_files())
                .map(|home| Diagnostic::new(Code::UnproductiveRule, home, message)),
        );
    }
    for head in names.occurrences().iter().filter(|it| it.role == Role::Head && names[it.name].has_rules) {
        let text = model.sources().text(head.span);
        let (code, message) = match best[head.name] {
            Some(it) if usefulness.is_useful(it) => continue,
            Some(it) if !usefulness.is_productive(it) && is_start(head.name) => continue,
            Some(it) if !usefulness.is_productive(it) => {
                (Code::UnproductiveRule, format!("`{text}` derives no finite input: {}", blame_rule(analysis, it)))
            }
            _ if model.sources().lacks_files() => continue,
            Some(it) if usefulness.is_mentioned(it) && !usefulness.has_sentences() => continue,
            Some(it) if usefulness.is_mentioned(it) => {
                (Code::UnreachableRule, format!("`{text}` is used only in alternatives that derive no finite input"))
            }
            None if names[head.name].is_in_broken_text => continue,
            _ if names[head.name].is_used => {
                (Code::UnreachableRule, format!("the start symbol never leads to `{text}`"))
            }
            _ => (Code::UnreachableRule, format!("`{text}` is never used")),
        };
        out.push(Diagnostic::new(code, head.span, message));
    }

    let is_dead = |it: Production| !usefulness.is_productive_production(it);
    let in_living_rule =
        |it: Production| grammar.lhs(it) != Nonterminal::ACCEPT && usefulness.is_productive(grammar.lhs(it));
    for (production, span) in dead_alternatives(analysis, is_dead).into_iter().filter(|&(it, _)| in_living_rule(it)) {
        if let Some(culprit) = culprit(analysis, production) {
            let message =
                format!("this alternative can never match, because {} derives no finite input", model.mention(culprit));
            out.push(Diagnostic::new(Code::UnproductiveRule, span, message));
        }
    }
}

fn culprit(analysis: &Analysis, production: Production) -> Option<Nonterminal> {
    let mut used = analysis.grammar().rhs(production).iter().filter_map(|symbol| symbol.nonterminal());
    used.find(|&nonterminal| !analysis.derived().usefulness().is_productive(nonterminal))
}

fn blame_rule(analysis: &Analysis, nonterminal: Nonterminal) -> String {
    let productions = analysis.grammar().productions_of(nonterminal);
    let mut culprits = productions.iter().filter_map(|&production| culprit(analysis, production));
    match culprits.find(|&culprit| culprit != nonterminal) {
        _ if productions.is_empty() => "it has no rules".to_owned(),
        Some(other) => format!("it needs {}, which derives none", analysis.model().mention(other)),
        None => format!("every alternative needs {} again", analysis.model().mention(nonterminal)),
    }
}

/// The written alternatives all of whose productions are dead, each with one of those.
fn dead_alternatives(analysis: &Analysis, is_dead: impl Fn(Production) -> bool) -> Vec<(Production, Span)> {
    let (model, grammar) = (analysis.model(), analysis.grammar());
    let written = grammar.productions().filter(|&production| !grammar.is_stand_in(production));
    let mut dead: Vec<(Production, Span)> =
        written.clone().filter(|&it| is_dead(it)).map(|it| (it, model.origin(it))).collect();
    if !dead.is_empty() {
        let mut settled: FxHashSet<Span> = written.filter(|&it| !is_dead(it)).map(|it| model.origin(it)).collect();
        dead.retain(|&(_, span)| settled.insert(span));
    }
    dead
}

pub(super) fn never_reduced(analysis: &Analysis, table: &Table, out: &mut Vec<Diagnostic>) {
    let (grammar, usefulness) = (analysis.grammar(), analysis.derived().usefulness());
    let lost = |it: Production| usefulness.is_useful_production(grammar, it) && !table.is_reduced(it);
    for (production, span) in dead_alternatives(analysis, lost) {
        let message = match grammar.lhs(production) {
            Nonterminal::ACCEPT => "the parser accepts no input, because of the way conflicts are resolved",
            lhs if analysis.model().is_action(lhs.into()) => {
                "this action never runs, because of the way conflicts are resolved"
            }
            _ => "this alternative is never chosen, because of the way conflicts are resolved",
        };
        out.push(Diagnostic::new(Code::NeverReduced, span, message));
    }
}

pub(super) fn tokens(analysis: &Analysis, out: &mut Vec<Diagnostic>) {
    let model = analysis.model();
    if model.sources().lacks_files() || model.directives.starts.is_empty() {
        return;
    }
    for (_, name) in model
        .names()
        .iter()
        .filter(|(_, name)| name.kind == NameKind::Token && !name.is_used && name.predefined.is_none())
    {
        let message = format!("no rule uses the token `{}`", name.declared_spelling(model.sources()));
        out.extend(name.home.map(|home| Diagnostic::new(Code::UnusedToken, home, message)));
    }
}

pub(super) fn precedences(analysis: &Analysis, table: &Table, out: &mut Vec<Diagnostic>) {
    let (model, grammar) = (analysis.model(), analysis.grammar());
    let mut decides = vec![false; grammar.token_count()];
    for decision in table.all_decisions() {
        grammar
            .ranked_as(decision.production)
            .into_iter()
            .chain([decision.token])
            .for_each(|token| decides[token] = true);
    }
    for (_, name) in model.names().iter().filter(|(_, name)| name.is_used && !name.is_used_in_prec) {
        if let (Some((_, span)), Some(token)) = (name.precedence, name.symbol.and_then(Symbol::token))
            && !decides[token]
        {
            let message = format!("the precedence of `{}` settles no conflict", model.sources().text(span));
            out.push(Diagnostic::new(Code::UselessPrecedence, span, message));
        }
    }
}

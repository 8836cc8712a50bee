//! Rules, alternatives, tokens, precedences and preferences that have no effect.

use grammar_core::lr::Table;
use grammar_core::sets::Usefulness;
use grammar_core::{Arbiter, Grammar, Nonterminal, Production, Symbol};
use rustc_hash::FxHashSet;

use crate::Span;
use crate::model::Model;
use crate::names::{NameId, NameKind, Role};
use crate::problem::{Barren, Finding, Problem, Unreached};

pub(super) fn rules(model: &Model, usefulness: &Usefulness, out: &mut Vec<Finding>) {
    let (grammar, names) = (model.grammar(), model.names());
    for &(start, span) in model.directives.starts.iter().filter(|_| refuses_barren_start(model)) {
        for rule in model.nonterminals_of(start).into_iter().filter(|&it| !usefulness.is_productive(it)) {
            out.push(Problem::BarrenStart(rule, why_barren(grammar, usefulness, rule)).at(span));
        }
    }
    for (id, name) in names.iter().filter(|(_, name)| name.kind == NameKind::Rule && !name.has_rules) {
        if !model.is_start(id) && !model.sources().lacks_files() {
            out.extend(name.home.map(|home| Problem::DeclaredWithoutRules(id).at(home)));
        }
    }
    let best = best_nonterminals(model, usefulness);
    for head in names.occurrences().iter().filter(|it| it.role == Role::Head && names[it.name].has_rules) {
        out.extend(fault_of_rule(model, usefulness, head.name, best[head.name]).map(|problem| problem.at(head.span)));
    }
    for (production, span) in dead_alternatives(model, |it| !usefulness.is_productive_production(it)) {
        if grammar.lhs(production) != Nonterminal::ACCEPT && usefulness.is_productive(grammar.lhs(production)) {
            out.extend(
                barren_part(grammar, usefulness, production).map(|barren| Problem::DeadAlternative { barren }.at(span)),
            );
        }
    }
}

fn refuses_barren_start(model: &Model) -> bool {
    model.grammar().options.arbiter == Arbiter::Bison
}

/// For each name, one of its nonterminals: a useful one, else a productive one, else any.
fn best_nonterminals(model: &Model, usefulness: &Usefulness) -> Vec<Option<Nonterminal>> {
    let rank = |it: Nonterminal| [usefulness.is_useful(it), usefulness.is_productive(it), usefulness.is_mentioned(it)];
    let mut best: Vec<Option<Nonterminal>> = model.names().iter().map(|_| None).collect();
    for nonterminal in model.grammar().nonterminals() {
        if let Some(id) = model.name_of(nonterminal.into()) {
            best[id] = best[id].into_iter().chain([nonterminal]).max_by_key(|&it| rank(it));
        }
    }
    best
}

fn fault_of_rule(model: &Model, usefulness: &Usefulness, id: NameId, best: Option<Nonterminal>) -> Option<Problem> {
    let unreached = match best {
        Some(it) if usefulness.is_useful(it) => return None,
        None if model.names()[id].is_inline && model.names()[id].is_used => return None,
        Some(it) if !usefulness.is_productive(it) => {
            let is_told = model.is_start(id) && refuses_barren_start(model);
            return (!is_told).then(|| Problem::BarrenRule(id, why_barren(model.grammar(), usefulness, it)));
        }
        _ if model.sources().lacks_files() || model.names()[id].may_be_unused => return None,
        Some(it) if usefulness.is_mentioned(it) && !usefulness.has_sentences() => return None,
        Some(it) if usefulness.is_mentioned(it) => Unreached::UsedByDeadAlternatives,
        None if model.names()[id].is_in_broken_text => return None,
        _ if model.names()[id].is_used => Unreached::UsedByUnreachable,
        _ => Unreached::NeverUsed,
    };
    Some(Problem::Unreachable(id, unreached))
}

fn barren_part(grammar: &Grammar, usefulness: &Usefulness, production: Production) -> Option<Nonterminal> {
    grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal()).find(|&it| !usefulness.is_productive(it))
}

fn why_barren(grammar: &Grammar, usefulness: &Usefulness, rule: Nonterminal) -> Barren {
    let productions = grammar.productions_of(rule);
    match productions.iter().filter_map(|&it| barren_part(grammar, usefulness, it)).find(|&part| part != rule) {
        _ if productions.is_empty() => Barren::NoRules,
        Some(other) => Barren::Needs(other),
        None => Barren::NeedsItself(rule),
    }
}

/// The written alternatives all of whose productions are dead, each with one of those.
fn dead_alternatives(model: &Model, is_dead: impl Fn(Production) -> bool) -> Vec<(Production, Span)> {
    let written = model.grammar().productions().filter(|&production| !model.grammar().is_stand_in(production));
    let mut dead: Vec<(Production, Span)> =
        written.clone().filter(|&it| is_dead(it)).map(|it| (it, model.origin(it))).collect();
    if !dead.is_empty() {
        let mut settled: FxHashSet<Span> = written.filter(|&it| !is_dead(it)).map(|it| model.origin(it)).collect();
        dead.retain(|&(_, span)| settled.insert(span));
    }
    dead
}

pub(super) fn never_reduced(model: &Model, usefulness: &Usefulness, table: &Table, out: &mut Vec<Finding>) {
    let is_lost = |it: Production| usefulness.is_useful_production(model.grammar(), it) && !table.is_reduced(it);
    out.extend(
        dead_alternatives(model, is_lost)
            .into_iter()
            .map(|(production, span)| Problem::NeverReduced(production).at(span)),
    );
}

pub(super) fn precedences(model: &Model, table: &Table, out: &mut Vec<Finding>) {
    let mut decides = vec![false; model.grammar().token_count()];
    for decision in table.all_decisions() {
        decides[decision.token] = true;
        if let Some(own) = model.grammar().ranked_as(decision.production) {
            decides[own] = true;
        }
    }
    // Some generators let it decide between reductions too.
    for loser in table.overruled().iter().filter(|_| model.preferences().next().is_none()) {
        let contenders = table.reductions_on(loser.state, loser.token).take(1).chain([loser.production]);
        contenders.filter_map(|it| model.grammar().ranked_as(it)).for_each(|own| decides[own] = true);
    }
    for (_, name) in model.names().iter().filter(|(_, it)| it.is_used && !it.is_used_in_prec && !it.may_be_unused) {
        if let (Some((_, span)), Some(token)) = (name.precedence, name.symbol.and_then(Symbol::token))
            && !decides[token]
        {
            out.push(Problem::UselessPrecedence.at(span));
        }
    }
}

pub(super) fn preferences(model: &Model, table: &Table, out: &mut Vec<Finding>) {
    let deciding = model.deciding_preferences(table);
    out.extend(
        model.preferences().filter(|span| !deciding.contains(span)).map(|span| Problem::UselessPreference.at(span)),
    );
}

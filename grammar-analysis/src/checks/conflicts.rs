//! One finding for each alternative that loses conflicts, and each kind of conflict.
//!
//! The conflicts that an edit has added are gathered apart, by the text that is to blame for them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use grammar_core::compare::Clash;
use grammar_core::lr::{Conflict, ConflictKind, DoubleShift, Separation, Table};
use grammar_core::remedy::Remedies;
use grammar_core::search::{Cause, Verdict};
use grammar_core::{Budget, Grammar, Item, Production, Symbol, Token};
use rustc_hash::FxHashMap;

use super::causes::{explained, resolution};
use super::expectations;
use crate::Span;
use crate::model::Model;
use crate::problem::{Conflicts, Finding, LookaheadNeed, NearestChoice, Novelty, Problem, Rival};

const MAX_RIVALS: usize = 16;
/// How many of a finding's states and tokens are searched for rivals.
const MAX_RIVAL_SEARCHES: usize = 2000;
/// More of a path than any message shows.
const MAX_WAY: usize = 32;

/// For each new conflict, the text that causes it.
pub(crate) type Blamed = FxHashMap<Clash, Span>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Heading {
    span: Span,
    kind: ConflictKind,
    is_new: bool,
}

struct Gathered {
    heading: Heading,
    /// The first is the nearest to the start.
    conflicts: Vec<Conflict>,
    /// Places among all causes.
    causes: Vec<usize>,
}

pub(crate) fn clashes_of(cause: &Cause) -> impl Iterator<Item = Clash> {
    cause.places.iter().map(|&(state, token)| Clash { kind: cause.kind(), state, production: cause.reduction, token })
}

fn gather(model: &Model, table: &Table, causes: &[Cause], blamed: &Blamed) -> Vec<Gathered> {
    let heading_of = |clash: Clash| {
        let span = blamed.get(&clash).copied();
        Heading {
            span: span.unwrap_or_else(|| model.origin(clash.production)),
            kind: clash.kind,
            is_new: span.is_some(),
        }
    };
    let (mut groups, mut group_of) = (Vec::<Gathered>::new(), FxHashMap::default());
    for conflict in table.conflicts.iter().filter(|it| !model.grammar().is_stand_in(it.production)) {
        let Conflict { kind, state, production, .. } = *conflict;
        let heading_on = |token: Token| heading_of(Clash { kind, state, production, token });
        for tokens in conflict.tokens.chunk_by(|&one, &other| blamed.is_empty() || heading_on(one) == heading_on(other))
        {
            let heading = heading_on(tokens[0]);
            let group = *group_of.entry(heading).or_insert_with(|| {
                groups.push(Gathered { heading, conflicts: Vec::new(), causes: Vec::new() });
                groups.len() - 1
            });
            groups[group].conflicts.push(Conflict { kind, state, production, tokens: tokens.to_vec() });
        }
    }
    for (index, cause) in causes.iter().enumerate() {
        for &group in clashes_of(cause).filter_map(|it| group_of.get(&heading_of(it))) {
            if groups[group].causes.last() != Some(&index) {
                groups[group].causes.push(index);
            }
        }
    }
    groups
}

pub(crate) fn report(
    model: &Model,
    table: &Table,
    searched: &Remedies,
    blamed: &Blamed,
    budget: &Budget,
    out: &mut Vec<Finding>,
) {
    if table.conflicts.is_empty() {
        return;
    }
    let groups = gather(model, table, &searched.explanations.causes, blamed);
    let covered = expectations::covered(model, table);
    let places: Vec<(Span, Production)> =
        groups.iter().map(|it| (it.heading.span, it.conflicts[0].production)).collect();
    // A new conflict is never left to another finding to speak for.
    let known_causes: Vec<&[usize]> =
        groups.iter().map(|it| if it.heading.is_new { &[] } else { &it.causes[..] }).collect();
    let leaders = leaders(searched, &known_causes);
    let mut followers = vec![Vec::new(); groups.len()];
    for (leader, &place) in leaders.iter().zip(&places) {
        leader.iter().for_each(|&it| followers[it].push(place));
    }
    for (number, Gathered { heading: Heading { span, kind, is_new }, conflicts, mut causes }) in
        groups.into_iter().enumerate()
    {
        causes.sort_by_key(|&it| !span.contains(model.origin(searched.explanations.causes[it].reduction)));
        let told = telling(searched, causes.clone());
        let mut tokens: Vec<Token> = conflicts.iter().flat_map(|conflict| &conflict.tokens).copied().collect();
        tokens.sort();
        tokens.dedup();
        let found = Conflicts {
            kind,
            tokens,
            count: conflicts.iter().map(|conflict| conflict.tokens.len()).sum(),
            states: conflicts.chunk_by(|one, other| one.state == other.state).count(),
            is_expected: covered.contains(&(None, kind)) || covered.contains(&(Some(span), kind)),
            nearest: nearest_choice(model, table, &conflicts[0]),
            rivals: rivals(model, table, &conflicts),
            need: lookahead_need(table, &conflicts),
            causes: told.iter().map(|&index| explained(model, table, searched, index, budget)).collect(),
            group: told.first().or(causes.first()).and_then(|&it| searched.group_of(it)),
            is_follower: leaders[number].is_some(),
            followers: std::mem::take(&mut followers[number]),
            novelty: is_new.then(|| Novelty { reductions: reductions(&conflicts), ..Novelty::default() }),
        };
        out.push(Problem::Conflicts(Box::new(found)).at(span));
    }
}

/// One finding for each pair of alternatives.
pub(super) fn report_double_shifts(model: &Model, table: &Table, out: &mut Vec<Finding>) {
    let mut seen = BTreeSet::new();
    for &DoubleShift { token, readers: [own, rival], .. } in &table.double_shifts {
        if seen.insert([own, rival]) {
            out.push(Problem::DoubleShift { token, rival }.at(model.origin(own)));
        }
    }
}

fn reductions(conflicts: &[Conflict]) -> Vec<Production> {
    conflicts.iter().map(|it| it.production).collect::<BTreeSet<_>>().into_iter().collect()
}

/// For each finding, given by its causes, the one that speaks for it: where one remedy ends all of its causes, the
/// finding of that remedy whose alternatives meet most others.
fn leaders(searched: &Remedies, findings: &[&[usize]]) -> Vec<Option<usize>> {
    let all = &searched.explanations.causes;
    let mut meetings: FxHashMap<(Option<usize>, Production), usize> = FxHashMap::default();
    for (index, cause) in all.iter().enumerate() {
        [cause.reduction, cause.rival]
            .iter()
            .for_each(|&it| *meetings.entry((searched.group_of(index), it)).or_default() += 1);
    }
    let only_group = |causes: &[usize]| {
        searched
            .group_of(*causes.first()?)
            .filter(|&group| causes.iter().all(|&it| searched.group_of(it) == Some(group)))
    };
    let mut heads: FxHashMap<usize, (usize, Reverse<usize>)> = FxHashMap::default();
    for (number, causes) in findings.iter().enumerate() {
        if let Some(group) = only_group(causes) {
            let weight = (meetings[&(Some(group), all[causes[0]].reduction)], Reverse(number));
            heads.entry(group).and_modify(|known| *known = weight.max(*known)).or_insert(weight);
        }
    }
    let leader =
        |(number, causes): (usize, &&[usize])| Some(heads[&only_group(causes)?].1.0).filter(|&head| head != number);
    findings.iter().enumerate().map(leader).collect()
}

/// One for each kind of verdict; none, if the searches have found nothing to show.
fn telling(searched: &Remedies, mut causes: Vec<usize>) -> Vec<usize> {
    let all = &searched.explanations.causes;
    let kind = |cause: &Cause| match cause.verdict {
        Verdict::Spurious => Verdict::Unknown,
        Verdict::NeedsLalrLookahead(tokens) => Verdict::NeedsLookahead(tokens),
        other => other,
    };
    causes.sort_by_key(|&it| (all[it].examples.is_none(), !all[it].loses_input(), all[it].verdict));
    causes.dedup_by_key(|it| std::mem::discriminant(&kind(&all[*it])));
    if causes.first().is_some_and(|&best| all[best].verdict == Verdict::Unknown && all[best].examples.is_none()) {
        causes.clear();
    }
    causes
}

fn lookahead_need(table: &Table, conflicts: &[Conflict]) -> Option<LookaheadNeed> {
    let separations =
        conflicts.iter().flat_map(|it| it.tokens.iter().filter_map(|&token| table.further.get(&(it.state, token))));
    let needs = separations.map(|separation| match *separation {
        Separation::Decided(_, tokens) => LookaheadNeed::Tokens(tokens),
        Separation::Deeper => LookaheadNeed::PastTheLimit,
        Separation::SameEnding | Separation::Repeats => LookaheadNeed::NoneWillDo,
    });
    needs.max()
}

fn nearest_choice(model: &Model, table: &Table, conflict: &Conflict) -> NearestChoice {
    let token = conflict.tokens.iter().copied().min_by_key(|&token| model.spell(token)).unwrap_or(Token::END);
    let mut way: Vec<Symbol> = table.way_back(conflict.state).take(MAX_WAY).collect();
    // A mark that chooses the start symbol is none of the user's.
    way.pop_if(|first| first.token().is_some_and(|token| model.grammar().is_hidden(token)));
    way.reverse();
    NearestChoice {
        way,
        token,
        production: conflict.production,
        earliest: table.reductions_on(conflict.state, token).next().unwrap_or(conflict.production),
        resolution: resolution(model.grammar(), table, conflict.state, token),
    }
}

/// One for each alternative.
fn rivals(model: &Model, table: &Table, conflicts: &[Conflict]) -> Vec<Rival> {
    let mut found: Vec<Rival> = Vec::new();
    let choices = conflicts.iter().flat_map(|conflict| conflict.tokens.iter().map(move |&token| (conflict, token)));
    for (conflict, token) in choices.take(MAX_RIVAL_SEARCHES) {
        for rival in rivals_on(model.grammar(), table, conflict, token) {
            let is_known = |known: &Rival| model.origin(known.production) == model.origin(rival.production);
            if found.len() == MAX_RIVALS {
                return found;
            } else if !model.grammar().is_stand_in(rival.production) && !found.iter().any(is_known) {
                found.push(rival);
            }
        }
    }
    found
}

/// Lazy, as each of thousands of reductions can have all the others for rivals.
fn rivals_on(grammar: &Grammar, table: &Table, conflict: &Conflict, token: Token) -> impl Iterator<Item = Rival> {
    let next =
        table.machine.target(conflict.state, token.into()).filter(|_| conflict.kind == ConflictKind::ShiftReduce);
    let reader = |&item: &Item| Rival { production: grammar.production_of(item), position: grammar.position(item) - 1 };
    let reductions = next.is_none().then(|| table.reductions_on(conflict.state, token)).into_iter().flatten();
    let others = reductions.filter(|&it| it != conflict.production);
    let readers = next.into_iter().flat_map(|next| table.machine.kernel(next)).map(reader);
    readers.chain(others.map(|production| Rival { production, position: grammar.rhs(production).len() }))
}

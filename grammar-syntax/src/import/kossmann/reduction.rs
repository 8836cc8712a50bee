//! Reduces a two-level grammar to one level (Kossmann 1971, section 5.2).
//!
//! A metanotion with finitely many values is replaced by each in turn, which is exact. One with infinitely many stays
//! in its notions as a word that means "any value". A notion takes the alternatives of each rule whose head fits it for
//! all values. Where some head fits only some values, the notion instead has one alternative for each of the
//! metanotion's. What is lost is that two uses of such a metanotion in one alternative must agree (section 5.3).

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::chart::{Chart, MAX_NOTION_LEN, MAX_STEPS};
use super::notion::{Metanotion, Notion, Rule, key, mark_of, meta_of, metas_in, spelled, stem, substituted};
use crate::excerpt;
use crate::import::{Note, Refusal};

const MAX_RULES: usize = 5000;

pub(super) struct Reduced {
    pub(super) rules: Vec<Rule>,
    pub(super) notes: Vec<Note>,
}

/// For each metanotion, its values if they are finitely many.
pub(super) fn finite_values(metanotions: &[Metanotion]) -> Result<Vec<Option<Vec<Notion>>>, Refusal> {
    let mut values: Vec<Option<Vec<Notion>>> = vec![None; metanotions.len()];
    let is_ready = |values: &[Option<_>], meta: usize| {
        let mut used = metanotions[meta].alternatives.iter().flat_map(|it| metas_in(it));
        values[meta].is_none() && used.all(|it| values[it].is_some())
    };
    while let Some(meta) = (0..metanotions.len()).find(|&meta| is_ready(&values, meta)) {
        let (mut pending, mut own) = (VecDeque::from(metanotions[meta].alternatives.clone()), Vec::new());
        while let Some(notion) = pending.pop_front() {
            if pending.len() + own.len() > MAX_RULES || notion.len() > 4 * MAX_NOTION_LEN {
                return Err(too_large(1));
            }
            let Some(inner) = metas_in(&notion).next() else {
                own.push(notion);
                continue;
            };
            pending.extend(values[inner].iter().flatten().map(|value| unfolded(&notion, inner, value)));
        }
        values[meta] = Some(own);
    }
    Ok(values)
}

fn too_large(line: usize) -> Refusal {
    Refusal { line, message: format!("reducing the two levels to one takes more than the limit of {MAX_RULES} rules") }
}

/// With `value` for the first `meta`.
fn unfolded(notion: &str, meta: usize, value: &str) -> Notion {
    crate::import::normalised(&notion.replacen(mark_of(meta), value, 1))
}

/// One alternative of a rule, with no finite metanotion.
#[derive(Clone)]
struct Production {
    line: usize,
    head: Notion,
    members: Vec<Notion>,
}

fn productions(rules: &[Rule], values: &[Option<Vec<Notion>>]) -> Result<Vec<Production>, Refusal> {
    let mut done = Vec::new();
    for (rule, members) in rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it))) {
        let mut pending =
            VecDeque::from([Production { line: rule.line, head: rule.head.clone(), members: members.clone() }]);
        while let Some(next) = pending.pop_front() {
            let metas = next.members.iter().chain([&next.head]).flat_map(|it| metas_in(it));
            let finite = metas.filter_map(|meta| Some((meta, values[meta].as_ref()?))).next();
            match finite {
                _ if pending.len() + done.len() > MAX_RULES => return Err(too_large(rule.line)),
                None => done.push(next),
                Some((meta, values)) => pending.extend(values.iter().map(|value| next.with(meta, value))),
            }
        }
    }
    Ok(done)
}

impl Production {
    fn with(&self, meta: usize, value: &str) -> Production {
        let members = self.members.iter().map(|it| substituted(it, meta, value)).collect();
        Production { line: self.line, head: substituted(&self.head, meta, value), members }
    }
}

pub(super) fn reduce(
    rules: &[Rule],
    metanotions: &[Metanotion],
    values: &[Option<Vec<Notion>>],
) -> Result<Reduced, Refusal> {
    let productions = productions(rules, values)?;
    let heads = productions.iter().map(|it| key(&it.head).chars().collect()).collect();
    let mut reducer = Reducer { metanotions, productions, heads, steps: 0, untied: BTreeMap::new() };
    let starts = rules.iter().enumerate().filter(|(index, rule)| *index == 0 || metas_in(&rule.head).next().is_none());
    let mut pending: VecDeque<(usize, Notion)> = starts.map(|(_, rule)| (rule.line, rule.head.clone())).collect();
    let (mut seen, mut reduced) = (BTreeSet::new(), Vec::new());
    while let Some((line, notion)) = pending.pop_front() {
        if !seen.insert(key(&notion)) {
            continue;
        }
        let fits = key(&notion).chars().count() <= MAX_NOTION_LEN && seen.len() <= MAX_RULES;
        let Some(rule) = fits.then(|| reducer.rule_for(notion.clone(), line)).filter(|_| reducer.steps <= MAX_STEPS)
        else {
            let example = excerpt(&spelled(&notion, metanotions));
            let message =
                format!("reducing the two levels to one does not end within the limit: it reaches `{example}`");
            return Err(Refusal { line, message });
        };
        pending.extend(rule.alternatives.iter().flatten().map(|member| (rule.line, member.clone())));
        reduced.extend((!rule.alternatives.is_empty()).then_some(rule));
    }
    let note = |(line, meta): (usize, usize)| {
        let name = excerpt(&metanotions[meta].name);
        let message = format!(
            "the uses of `{name}` in one alternative must agree, which no context-free rule can say; the result accepts more"
        );
        Note { file: None, line, message }
    };
    Ok(Reduced { rules: reduced, notes: reducer.untied.into_iter().map(note).collect() })
}

struct Reducer<'g> {
    metanotions: &'g [Metanotion],
    productions: Vec<Production>,
    heads: Vec<Vec<char>>,
    steps: usize,
    /// By line, a metanotion whose uses no longer agree.
    untied: BTreeMap<usize, usize>,
}

impl Reducer<'_> {
    fn rule_for(&mut self, notion: Notion, line: usize) -> Rule {
        let mut rule = Rule { line, head: notion.clone(), alternatives: Vec::new() };
        let (chart, open) = (Chart::of(&notion, self.metanotions, &mut self.steps), metas_in(&notion).next());
        let (mut fitting, mut must_unfold) = (Vec::new(), stem(&notion).is_some());
        for (production, head) in self.productions.iter().zip(&self.heads) {
            self.steps += 1;
            // With two metanotions, a head could fit some values in further ways.
            let is_decided = open.is_none() || metas_in(&production.head).nth(1).is_none();
            let fits = if is_decided { chart.bindings(head, &mut self.steps) } else { Vec::new() };
            must_unfold |= open.is_some() && fits.is_empty() && self.may_overlap(&chart.marks, head);
            fitting.extend(fits.into_iter().map(|bindings| (production, bindings)));
        }
        if let Some(meta) = open.filter(|_| must_unfold) {
            rule.alternatives =
                self.metanotions[meta].alternatives.iter().map(|it| vec![unfolded(&notion, meta, it)]).collect();
            return rule;
        }
        let mut known = BTreeSet::new();
        for (production, bindings) in fitting {
            let mut uses = BTreeSet::new();
            let is_open = |meta: &usize| bindings.get(meta).is_none_or(|value| metas_in(value).next().is_some());
            let repeated =
                production.members.iter().flat_map(|it| metas_in(it)).filter(is_open).find(|&it| !uses.insert(it));
            self.untied.extend(repeated.map(|meta| (production.line, meta)));
            let bound =
                |mark: char| meta_of(mark).and_then(|it| bindings.get(&it)).map_or(mark.into(), |it| it.to_string());
            let member = |it: &Notion| crate::import::normalised(&it.chars().map(bound).collect::<String>());
            let members: Vec<Notion> = production.members.iter().map(member).filter(|it| !it.is_empty()).collect();
            self.steps += members.iter().map(String::len).sum::<usize>();
            rule.line = production.line;
            rule.alternatives.extend(known.insert(key(&members.join(","))).then_some(members));
        }
        rule
    }

    /// False only where no value of `notion` is one of `head`.
    fn may_overlap(&self, notion: &[char], head: &[char]) -> bool {
        let is_mark = |(one, other): &(&char, &char)| meta_of(**one).is_none() && meta_of(**other).is_none();
        let differs = |(one, other): (&char, &char)| one != other;
        let marks = |it: &[char]| it.iter().filter(|&&it| meta_of(it).is_none()).count();
        let is_too_long = marks(head) == head.len() && self.least_length(notion) > head.len();
        !is_too_long
            && !notion.iter().zip(head).take_while(is_mark).any(differs)
            && !notion.iter().rev().zip(head.iter().rev()).take_while(is_mark).any(differs)
    }

    /// A lower bound.
    fn least_length(&self, notion: &[char]) -> usize {
        let has_mark = |alternative: &Notion| key(alternative).chars().any(|it| meta_of(it).is_none());
        let is_not_empty =
            |&&it: &&char| meta_of(it).is_none_or(|meta| self.metanotions[meta].alternatives.iter().all(has_mark));
        notion.iter().filter(is_not_empty).count()
    }
}

//! Folds the rules that a finite metanotion has multiplied back into one template.
//!
//! Rules whose heads differ only in one value of a metanotion are a family. A family is a template if its rules are
//! alike once that value's terminal is a parameter and each use of a family with the same value is a call. Families
//! that fail are struck out until all that are left pass, so the templates expand to exactly the rules given.

use std::collections::BTreeMap;

use super::notion::{Notion, Rule, key, mark_of, stem};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Member {
    Plain(Notion),
    Parameter,
    /// With the terminal of this value, or with the parameter.
    Call(Notion, Option<Notion>),
}

pub(super) struct Folded {
    pub(super) line: usize,
    pub(super) head: Notion,
    /// The metanotion that is its parameter.
    pub(super) parameter: Option<usize>,
    pub(super) alternatives: Vec<Vec<Member>>,
}

#[derive(Clone)]
struct Instance {
    /// The head, with the metanotion in the place of the value.
    family: Notion,
    meta: usize,
    value: Notion,
}

pub(super) fn fold(rules: &[Rule], values: &[Option<Vec<Notion>>]) -> Vec<Folded> {
    let mut metas = BTreeMap::new();
    for (meta, values) in values.iter().enumerate().rev() {
        metas.extend(values.iter().flatten().map(|value| (&**value, meta)));
    }
    // The start rule can have no parameter.
    let each = rules.iter().skip(1).filter_map(|rule| Some((key(&rule.head), instance(&rule.head, &metas)?)));
    let mut instances: BTreeMap<String, Instance> = each.collect();
    loop {
        let folded: Vec<Folded> = rules.iter().map(|rule| folded(rule, &instances)).collect();
        let mut families: BTreeMap<&str, Vec<&Folded>> = BTreeMap::new();
        folded.iter().filter(|it| it.parameter.is_some()).for_each(|it| families.entry(&it.head).or_default().push(it));
        let takes_parameter = |it: &Folded| {
            it.alternatives.iter().flatten().any(|it| matches!(it, Member::Parameter | Member::Call(_, None)))
        };
        families.retain(|_, all| {
            all.len() > 1 && takes_parameter(all[0]) && all.iter().all(|it| it.alternatives == all[0].alternatives)
        });
        let count = instances.len();
        instances.retain(|_, it| families.contains_key(&*it.family));
        if instances.len() == count {
            let mut written = std::collections::BTreeSet::new();
            return folded.into_iter().filter(|it| written.insert((it.head.clone(), it.parameter))).collect();
        }
    }
}

/// By the last word of `head` that is a value.
fn instance(head: &str, metas: &BTreeMap<&str, usize>) -> Option<Instance> {
    let mut words: Vec<&str> = head.split(' ').collect();
    let place = words.iter().rposition(|word| metas.contains_key(word))?;
    let (value, meta) = (words[place], metas[words[place]]);
    let mark = mark_of(meta).to_string();
    words[place] = &mark;
    Some(Instance { family: words.join(" "), meta, value: value.to_owned() })
}

fn folded(rule: &Rule, instances: &BTreeMap<String, Instance>) -> Folded {
    let own = instances.get(&key(&rule.head));
    let is_own = |value: &str| own.is_some_and(|own| own.value == value);
    let member = |notion: &Notion| match instances.get(&key(notion)) {
        Some(used) => Member::Call(used.family.clone(), (!is_own(&used.value)).then(|| used.value.clone())),
        None if stem(notion).is_some_and(is_own) => Member::Parameter,
        None => Member::Plain(notion.clone()),
    };
    Folded {
        line: rule.line,
        head: own.map_or(&rule.head, |it| &it.family).clone(),
        parameter: own.map(|it| it.meta),
        alternatives: rule.alternatives.iter().map(|members| members.iter().map(member).collect()).collect(),
    }
}

//! The patterns of lexical rules, and of all the rules that those use.

use std::collections::{BTreeMap, BTreeSet};

use super::automaton::{Definitions, Nfa};
use super::difference::difference;
use super::{lazy, pattern, recursion};
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::{Level, Spec};
use crate::import::{Entry, Term};

pub(super) const LOST_EXCEPTION: &str =
    "an exception (`a - b`) is left out, so the rule allows too much; write the alternatives that are left";

pub(super) struct Lexicon {
    pub(super) definitions: Definitions,
    /// The rules that patterns use, each with the name that it has in them.
    fragments: BTreeMap<String, String>,
    /// The patterns of tokens that nest.
    nested: BTreeMap<usize, String>,
    /// Tokens whose pattern is just that of their rule, so that they can serve as its fragment.
    declared: BTreeSet<usize>,
    /// The rules with a non-greedy loop, their own or that of a rule they use.
    lazy: BTreeSet<usize>,
}

impl Lexicon {
    pub(super) fn of(spec: &mut Spec, roots: Vec<usize>) -> Lexicon {
        let (definitions, fragments) = (Definitions::new(), BTreeMap::new());
        let (nested, declared, lazy) = Default::default();
        let mut lexicon = Lexicon { definitions, fragments, nested, declared, lazy };
        let rules = spec.reached(roots);
        let used: BTreeSet<usize> =
            rules.iter().flat_map(|&rule| spec.used_by(rule).filter(move |&it| it != rule)).collect();
        for rule in rules {
            let nests = lexicon.add_nested(spec, rule);
            if used.contains(&rule) {
                lexicon.name_fragment(spec, rule);
            } else if nests {
                continue;
            }
            lexicon.define(spec, rule);
        }
        lexicon
    }

    fn define(&mut self, spec: &mut Spec, rule: usize) {
        let mut body = without_itself(spec, rule);
        if !spec.rules[rule].lexing.is_fragment && body.alternatives().contains(&Expr::End) {
            spec.note(rule, "a token needs a character, so the alternative `EOF` is left out".to_owned());
            body = Expr::choice(body.alternatives().iter().filter(|it| **it != Expr::End).cloned());
        }
        if !matches!(spec.level, Level::Lexer | Level::Characters) {
            body.alternatives_mut().iter_mut().for_each(|it| self.stop_at_closer(spec, rule, it));
        }
        let body = body.map(&mut |expr| self.resolved(spec, rule, expr));
        let has_lazy_loop = body.walk().any(|it| matches!(it, Expr::Repeat(_, count) if count.is_lazy));
        if has_lazy_loop || spec.used_by(rule).any(|used| self.lazy.contains(&used)) {
            self.lazy.insert(rule);
        }
        self.definitions.bodies.insert(spec.rules[rule].name.clone(), body);
    }

    /// Gives a token that nests a pattern after all.
    pub(super) fn unnest(&mut self, spec: &mut Spec, rule: usize) {
        self.nested.remove(&rule);
        self.define(spec, rule);
    }

    /// For a rule that a later pass has made, and that uses no other.
    pub(super) fn add(&mut self, spec: &Spec, rule: usize) {
        self.definitions.bodies.insert(spec.rules[rule].name.clone(), spec.rules[rule].body.clone());
    }

    fn name_fragment(&mut self, spec: &mut Spec, rule: usize) {
        let name = spec.rules[rule].name.clone();
        let plain = name.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
        let fragment = if plain == name { plain } else { spec.namer.claim(&plain, "_") };
        self.fragments.insert(name, fragment);
    }

    fn add_nested(&mut self, spec: &Spec, rule: usize) -> bool {
        let (name, body) = (&spec.rules[rule].name, &spec.rules[rule].body);
        let delimiters = recursion::nested_delimiters(name, body).filter(|_| !spec.rules[rule].lexing.is_fragment);
        let Some((open, close)) = delimiters else { return false };
        let [open, close] = [open, close].map(|text| pattern::written(&Expr::text(text), &self.fragments));
        self.nested.insert(rule, format!("{open} ... {close} %nested"));
        true
    }

    fn matches(&self, expr: &Expr, text: &str) -> bool {
        let matching = || Nfa::of(&self.definitions, [expr])?.matching(&Expr::text(text).spelled_out());
        matching().is_some_and(|patterns| !patterns.is_empty())
    }

    /// That a string holds no bare quote is often said only in prose, and the longest match would join two strings.
    fn stop_at_closer(&self, spec: &mut Spec, rule: usize, alternative: &mut Expr) {
        let Expr::Sequence(items) = alternative else { return };
        let [Expr::Text(_), inside @ Expr::Repeat(..), Expr::Text(close)] = &mut items[..] else { return };
        let is_quote = close.len() == 1 && close.starts_with(['"', '\'', '`']);
        if !(self.matches(inside, &format!("{close} {close}")) && self.matches(inside, close)) {
            return;
        }
        *inside = match inside.take() {
            Expr::Repeat(item, count) if is_quote => {
                let escape = self.matches(&item, &format!("\\{close}")).then(|| Expr::text("\\"));
                item.except(Expr::choice(escape.into_iter().chain([Expr::text(close)]))).repeated(count)
            }
            inside => {
                let anything = Expr::Set(Characters::all()).repeated(Count::ANY);
                inside.except(Expr::sequence([anything.clone(), Expr::text(close), anything]))
            }
        };
        let (name, close) = (&spec.rules[rule].name, crate::excerpt(close));
        spec.note(rule, format!("`{name}` would run on past its closing {close}, so it is made to stop at the first"));
    }

    fn resolved(&self, spec: &mut Spec, rule: usize, expr: Expr) -> Expr {
        match expr {
            Expr::Except(pair) => self.difference(spec, rule, *pair),
            Expr::Name(name) if spec.find(&name).is_none() => {
                if spec.level != Level::Characters {
                    spec.note(rule, format!("`{name}` has no rule, so the pattern has `<{name}>` in its place"));
                }
                Expr::Name(name)
            }
            // What a rule uses is defined before it, unless that closes a cycle.
            Expr::Name(name) if !self.definitions.bodies.contains_key(&name) => {
                let owner = &spec.rules[rule].name;
                spec.note(rule, format!("a pattern cannot be recursive, so `{owner}` loses what needs `{name}`"));
                Expr::NOTHING
            }
            // A large set stays apart, as it may have a short name.
            Expr::Choice(ref parts)
                if parts.iter().all(|it| it.as_set().is_some_and(|set| set.ranges().len() < 100)) =>
            {
                expr.with_sets_joined()
            }
            other => other,
        }
    }

    pub(super) fn difference(&self, spec: &mut Spec, rule: usize, [wanted, unwanted]: [Expr; 2]) -> Expr {
        difference(&self.definitions, &wanted, &unwanted).unwrap_or_else(|| {
            spec.note(rule, LOST_EXCEPTION.to_owned());
            wanted
        })
    }

    /// `None` for a token that nests, unless a pattern uses it.
    pub(super) fn body(&self, spec: &Spec, rule: usize) -> Option<&Expr> {
        self.definitions.bodies.get(&spec.rules[rule].name)
    }

    /// What a rule matches besides the empty text, which no token may.
    pub(super) fn without_empty(&self, body: &Expr) -> Expr {
        let matches_empty = |expr| self.matches(expr, "");
        match body {
            _ if !matches_empty(body) => body.clone(),
            Expr::Repeat(item, count) if !matches_empty(item) => item.clone().repeated(Count { least: 1, ..*count }),
            _ => difference(&self.definitions, body, &Expr::EMPTY).unwrap_or_else(|| body.clone()),
        }
    }

    /// The body, or one that stops where ANTLR would if that has a non-greedy loop.
    fn stopping(&self, spec: &mut Spec, rule: usize, body: &Expr) -> Expr {
        if !self.lazy.contains(&rule) {
            return body.clone();
        }
        let name = spec.rules[rule].name.clone();
        let Some(stopping) = lazy::as_in_antlr(&self.definitions, body) else {
            let message = "has a non-greedy loop, so it takes the first alternative that fits, and not the longest";
            spec.note(rule, format!("`{name}` {message}"));
            return body.clone();
        };
        if stopping.is_cut_off {
            let message = "never gets to its non-greedy loop, in ANTLR or here; put that alternative first";
            spec.note(rule, format!("`{name}` {message}"));
        }
        stopping.body
    }

    pub(super) fn token(&mut self, spec: &mut Spec, rule: usize) -> Entry {
        let name = &spec.rules[rule].name.clone();
        let pattern = match self.body(spec, rule).filter(|_| !self.nested.contains_key(&rule)) {
            Some(body) => {
                let matched = self.without_empty(&self.stopping(spec, rule, body));
                if matched == *body && self.fragments.get(name).is_none_or(|fragment| fragment == name) {
                    self.declared.insert(rule);
                }
                pattern::written(&matched, &self.fragments)
            }
            None => {
                if !spec.rules[rule].body.walk().any(|it| *it == Expr::Set(Characters::all())) {
                    let message = "nests, and is read from its opener to its closer whatever is between";
                    spec.note(rule, format!("`{name}` {message}"));
                }
                self.nested[&rule].clone()
            }
        };
        Entry::Directive("%token", vec![Term::Name(name.clone()), Term::Verbatim(pattern)])
    }

    /// Comes after all tokens. `spare` are rules that nothing uses, and that would be lost.
    pub(super) fn declare_fragments(mut self, spec: &mut Spec, spare: &[usize]) {
        for &rule in spare {
            if !self.fragments.contains_key(&spec.rules[rule].name) && self.body(spec, rule).is_some() {
                self.name_fragment(spec, rule);
            }
        }
        for (name, fragment) in &self.fragments {
            let Some(rule) = spec.find(name).filter(|rule| !self.declared.contains(rule)) else { continue };
            let pattern = pattern::written(&self.definitions.bodies[name], &self.fragments);
            spec.rules[rule]
                .entries
                .push(Entry::Directive("%fragment", vec![Term::Verbatim(format!("{fragment} {pattern}"))]));
        }
    }
}

fn without_itself(spec: &mut Spec, rule: usize) -> Expr {
    let (itself, name, body) = (spec.reference(rule), &spec.rules[rule].name, &spec.rules[rule].body);
    if body.walk().all(|it| *it != itself) {
        return body.clone();
    } else if let Some(looped) = recursion::as_loop(&itself, body) {
        return looped;
    }
    let (unrolled, levels) = recursion::unrolled(&itself, body);
    spec.note(rule, format!("a pattern cannot be recursive, so in patterns `{name}` nests only {levels} deep"));
    unrolled
}

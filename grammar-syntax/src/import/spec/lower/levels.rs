//! Decides which rules describe tokens, inside which no white space may stand, and whether there are tokens at all.
//!
//! Most specifications say that only in prose. Where the text does not mark it, the form of a rule is the evidence,
//! and a note tells what was decided.

use super::facts::Survey;
use super::recursion::{as_loop, nested_delimiters};
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{Level, Spec};

/// A choice of so many letters or digits is an alphabet rather than a list of words.
const LEAST_ALPHABET: usize = 8;

struct Judge<'s> {
    spec: &'s Spec,
    survey: &'s Survey,
}

pub(super) fn decide(spec: &mut Spec, start: usize) {
    if spec.level == Level::Characters {
        return spec.rules.iter_mut().for_each(|rule| rule.is_lexical = false);
    }
    unwind_spellings(spec);
    let survey = Survey::of(spec);
    for rule in spec.reached(0..spec.rules.len()) {
        let judge = Judge { spec, survey: &survey };
        if rule != start && judge.is_lexical(rule) {
            spec.rules[rule].is_lexical = true;
        } else if spec.rules[rule].seems_lexical && !survey.rules[rule].is_regular {
            let name = &spec.rules[rule].name;
            spec.note(rule, format!("`{name}` is recursive and stays a rule, so white space may stand inside it"));
        }
    }
    if spec.level == Level::Unmarked && (Judge { spec, survey: &survey }).has_no_tokens(start) {
        spec.level = Level::Characters;
        let reason =
            "the rules spell out their characters, so each character is a token and no white space is passed over";
        spec.note(start, reason.to_owned());
        return decide(spec, start);
    }
    spec.syntactic().into_iter().for_each(|rule| lift_runs(spec, &survey, rule));
}

/// Makes a loop of each rule that repeats characters by using itself, as `Digits ::= [0-9] Digits?` does.
fn unwind_spellings(spec: &mut Spec) {
    let survey = Survey::of(spec);
    for index in spec.syntactic() {
        let (rule, judge) = (&spec.rules[index], Judge { spec, survey: &survey });
        let is_spelling = |body: &Expr| {
            let facts = survey.facts(spec, body);
            let is_part = |it: &Expr| matches!(it, Expr::Text(_)) || judge.is_characters(it);
            facts.is_regular && (rule.seems_lexical || (facts.has_set && body.items().iter().all(is_part)))
        };
        let looped = (!survey.rules[index].is_regular).then(|| as_loop(&spec.reference(index), &rule.body)).flatten();
        if let Some(looped) = looped.filter(is_spelling) {
            spec.rules[index].body = looped;
        }
    }
}

/// Makes a lexical rule of each run of characters in a rule that is not lexical, as in `'(' expr ')' | [0-9]+`.
fn lift_runs(spec: &mut Spec, survey: &Survey, rule: usize) {
    let mut body = spec.rules[rule].body.take();
    let mut pending = vec![&mut body];
    while let Some(expr) = pending.pop() {
        let judge = Judge { spec, survey };
        let runs: Vec<(bool, Expr)> = expr
            .items()
            .chunk_by(|left, right| judge.is_characters(left) && judge.is_characters(right))
            .map(|run| Expr::sequence(run.iter().cloned()))
            .map(|run| (!matches!(run, Expr::Choice(_)) && judge.is_characters(&run) && judge.spells(&run), run))
            .collect();
        let wanted = format!("{}_text", spec.rules[rule].name);
        *expr = Expr::sequence(runs.into_iter().map(|(is_token, run)| {
            if !is_token {
                return run;
            }
            let token = spec.add_helper(rule, &wanted, run);
            spec.rules[token].is_lexical = true;
            spec.reference(token)
        }));
        match expr {
            Expr::Sequence(parts) | Expr::Choice(parts) => pending.extend(parts.iter_mut().rev()),
            Expr::Repeat(part, _) => pending.push(part),
            _ => {}
        }
    }
    spec.rules[rule].body = body;
}

impl Judge<'_> {
    fn is_lexical(&self, index: usize) -> bool {
        let (rule, facts) = (&self.spec.rules[index], &self.survey.rules[index]);
        if rule.is_lexical || rule.seems_lexical || (is_comment(&rule.name) && facts.has_set) {
            return rule.is_lexical || facts.is_regular || nested_delimiters(&rule.name, &rule.body).is_some();
        }
        let body = &rule.body;
        let is_token = |expr: &Expr| matches!(expr, Expr::Name(name) if self.spec.find(name).is_some_and(|it| self.spec.rules[it].is_lexical));
        let is_word = |name: &str| {
            self.spec.find(name).is_none_or(|it| self.spec.rules[it].is_lexical || self.survey.rules[it].is_word_list)
        };
        let has_only_characters = body.walk().any(|it| matches!(it, Expr::Set(_)))
            && body.walk().all(|it| !matches!(it, Expr::Name(_)) || self.is_characters(it));
        self.spec.level != Level::Marked
            && facts.is_regular
            && !has_keyword(body)
            && (has_only_characters
                || (self.spells(body)
                    && body.alternatives().iter().all(|it| self.spells(it) || it.names().all(is_word)))
                || matches!(body, Expr::Except(pair) if is_token(&pair[0]))
                || (facts.has_set && body.alternatives().iter().all(is_quoted))
                || self.is_number(index))
    }

    /// Whether it is made of sets of characters, with at most some optional marks among them.
    fn is_characters(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Set(_) => true,
            Expr::Name(name) => {
                self.spec.find(name).and_then(|rule| self.survey.rules.get(rule)).is_some_and(|facts| {
                    let Some(set) = &facts.single else { return false };
                    let is_named_so = ["digit", "letter"].iter().any(|word| name.to_lowercase().contains(word));
                    facts.has_set
                        || is_named_so
                        || set.iter().filter(|it| it.is_alphanumeric()).nth(LEAST_ALPHABET - 1).is_some()
                })
            }
            Expr::Repeat(part, _) => self.is_characters(part),
            Expr::Except(pair) => self.is_characters(&pair[0]),
            Expr::Choice(parts) => {
                parts.iter().any(|it| self.is_characters(it)) && self.survey.facts(self.spec, expr).is_regular
            }
            Expr::Sequence(parts) => {
                let is_optional_mark = |it: &Expr| matches!(it, Expr::Repeat(mark, count) if count.least == 0 && self.survey.facts(self.spec, mark).texts.is_some());
                let needed: Vec<&Expr> = parts.iter().filter(|it| !is_optional_mark(it)).collect();
                !needed.is_empty() && needed.iter().all(|it| self.is_characters(it))
            }
            _ => false,
        }
    }

    /// Whether it puts one character of a set directly after another.
    fn spells(&self, expr: &Expr) -> bool {
        expr.walk().any(|expr| match expr {
            Expr::Repeat(part, count) => count.most != Some(1) && self.is_characters(part),
            Expr::Sequence(parts) => parts.windows(2).any(|pair| pair.iter().all(|it| self.is_characters(it))),
            _ => false,
        })
    }

    /// Digits around a point, as in `Digits ('.' Digits)?`.
    fn is_number(&self, rule: usize) -> bool {
        let (body, facts) = (&self.spec.rules[rule].body, &self.survey.rules[rule]);
        let is_point = |it: &Expr| match it {
            Expr::Name(name) => self
                .spec
                .find(name)
                .is_some_and(|it| self.spec.rules[it].body.items().first() == Some(&Expr::text("."))),
            other => *other == Expr::text("."),
        };
        facts.keeps_to("0123456789._+-eE") && facts.may_have('1') && body.walk().any(is_point)
    }

    /// Whether the rules say where white space goes, or the start rule is itself like a token.
    fn has_no_tokens(&self, start: usize) -> bool {
        let (spec, facts) = (self.spec, &self.survey.rules);
        let reached = spec.reached([start]);
        let is_open = |expr: &Expr| match expr {
            Expr::Name(name) => spec.find(name).is_none(),
            other => matches!(other, Expr::Prose(_)),
        };
        let places_blanks = |&index: &usize| {
            let rule = &spec.rules[index];
            let counts = |it: &Expr| it.parts().is_empty() && (!rule.is_lexical || matches!(it, Expr::Name(_)));
            let is_part = facts[index].single.is_some()
                || facts[index].is_blank()
                || rule.body.alternatives().iter().all(is_quoted);
            !(rule.is_lexical && (rule.seems_lexical || is_part))
                && facts[index].single.is_none()
                && rule.body.walk().any(|it| counts(it) && self.survey.facts(spec, it).is_blank())
        };
        let body = &spec.rules[start].body;
        !reached.iter().any(|&rule| spec.rules[rule].body.walk().any(is_open))
            && (reached.iter().any(places_blanks)
                || (facts[start].is_regular && self.spells(body) && !has_keyword(body)))
    }
}

pub(super) fn is_comment(name: &str) -> bool {
    name.to_lowercase().ends_with("comment")
}

fn has_keyword(body: &Expr) -> bool {
    let is_word =
        |it: &Expr| matches!(it, Expr::Text(text) if text.len() > 1 && text.chars().all(|it| it.is_ascii_alphabetic()));
    body.walk().any(|expr| matches!(expr, Expr::Sequence(items) if items.iter().any(is_word)))
}

fn is_quoted(alternative: &Expr) -> bool {
    matches!(alternative.items(), [Expr::Text(open), .., Expr::Text(close)] if open == close && open.starts_with(['"', '\'', '`']))
}

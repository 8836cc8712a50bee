//! Makes tokens and fragments of the lexical rules of a specification, which unlike a scanner's are in no order.

use std::collections::{BTreeMap, BTreeSet};

use super::facts::Survey;
use super::lexicon::{LOST_EXCEPTION, Lexicon};
use super::{alphabet, levels, overlap};
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{Level, Spec, listed};
use crate::import::{Entry, Refusal, Term};

pub(super) fn declare(spec: &mut Spec, start: usize) -> Result<(), Refusal> {
    let survey = Survey::of(spec);
    if spec.level == Level::Characters {
        return declare_characters(spec, &survey, start);
    }
    let lexical = spec.lexical();
    let in_patterns: BTreeSet<usize> = spec.reached(lexical.iter().copied()).into_iter().collect();
    let (syntax, tokens) = sort_out(spec, &survey, start, &in_patterns);
    let used: BTreeSet<usize> =
        (0..spec.rules.len()).flat_map(|rule| spec.used_by(rule).filter(move |&it| it != rule)).collect();
    let (skipped, spare): (Vec<usize>, Vec<usize>) =
        lexical.into_iter().filter(|rule| !used.contains(rule)).partition(|&rule| is_skipped(spec, rule));
    let mut lexicon = Lexicon::of(spec, [&tokens[..], &skipped, &spare].concat());
    for rule in 0..spec.rules.len() {
        let was_lexical = std::mem::replace(&mut spec.rules[rule].is_lexical, !syntax.contains(&rule));
        if syntax.contains(&rule) {
            make_syntactic(spec, &survey, rule, was_lexical);
        }
    }
    let pieces = alphabet::cut(spec, start)?;
    let places_blanks = spec.level == Level::Marked && tokens.iter().any(|&token| survey.rules[token].is_blank());
    pieces.iter().for_each(|&piece| lexicon.add(spec, piece));
    declare_tokens(spec, &survey, &mut lexicon, [&tokens[..], &pieces].concat());
    declare_skips(spec, &mut lexicon, &skipped, places_blanks);
    lexicon.declare_fragments(spec, &spare);
    if spec.level != Level::Marked && !tokens.is_empty() {
        let names = listed(tokens.iter().map(|&token| &spec.rules[token].name));
        let message = "the text does not mark its tokens, so white space is passed over everywhere but inside";
        spec.note(start, format!("{message} {names}; `--scannerless` passes over none"));
    }
    Ok(())
}

fn declare_characters(spec: &mut Spec, survey: &Survey, start: usize) -> Result<(), Refusal> {
    let exceptions = spec.rules.iter().flat_map(|rule| rule.body.walk()).filter(|it| matches!(it, Expr::Except(_)));
    let operands = exceptions.flat_map(Expr::names).filter_map(|name| spec.find(name));
    let operands = operands.filter(|&rule| survey.rules[rule].is_regular).collect();
    let mut lexicon = Lexicon::of(spec, operands);
    for rule in 0..spec.rules.len() {
        spec.change(
            rule,
            |spec, expr| if let Expr::Except(pair) = expr { lexicon.difference(spec, rule, *pair) } else { expr },
        );
    }
    let reason = "Each character is a token, and no two tokens overlap.".to_owned();
    spec.head.extend([Entry::Comment(reason), Entry::Directive("%no-skip", Vec::new())]);
    for piece in alphabet::cut(spec, start)? {
        lexicon.add(spec, piece);
        let declaration = lexicon.token(spec, piece);
        spec.rules[piece].entries.push(declaration);
    }
    Ok(())
}

/// The rules that are written as rules, and the tokens that those use, in order.
fn sort_out(
    spec: &Spec,
    survey: &Survey,
    start: usize,
    in_patterns: &BTreeSet<usize>,
) -> (BTreeSet<usize>, Vec<usize>) {
    let (mut syntax, mut tokens) = (BTreeSet::new(), BTreeSet::new());
    let mut pending: Vec<usize> =
        (0..spec.rules.len()).filter(|rule| !in_patterns.contains(rule)).chain([start]).collect();
    while let Some(index) = pending.pop() {
        let (rule, facts) = (&spec.rules[index], &survey.rules[index]);
        // As a token, a list of operators would overlap with the same literals elsewhere.
        let is_plain = facts.single.is_some() || facts.is_word_list || matches!(rule.body, Expr::Prose(_));
        if rule.is_lexical && !is_plain {
            tokens.insert(index);
        } else if syntax.insert(index) && !(rule.is_lexical && facts.single.is_some() && facts.has_set) {
            pending.extend(spec.used_by(index));
        }
    }
    (syntax, tokens.into_iter().collect())
}

fn make_syntactic(spec: &mut Spec, survey: &Survey, rule: usize, was_lexical: bool) {
    let facts = &survey.rules[rule];
    if let Some(set) = facts.single.as_ref().filter(|_| was_lexical && facts.has_set) {
        spec.rules[rule].body = Expr::Set(set.clone());
    }
    spec.change(rule, |spec, expr| match expr {
        // Its parts must touch, so they are one literal.
        Expr::Sequence(_) if was_lexical => survey.facts(spec, &expr).texts.map_or(expr, literals),
        Expr::Except(ref pair) => {
            let [wanted, unwanted] = [0, 1].map(|side| survey.facts(spec, &pair[side]));

            match (survey.facts(spec, &expr).single, wanted.texts.zip(unwanted.texts)) {
                (Some(set), _) => Expr::Set(set),
                (_, Some((all, some))) if was_lexical || has_only_words(spec, &expr) => {
                    literals(all.into_iter().filter(|text| !some.contains(text)).collect())
                }
                _ => {
                    spec.note(rule, LOST_EXCEPTION.to_owned());
                    pair[0].clone()
                }
            }
        }
        other => other,
    });
}

/// Whether each of its texts is one literal, so that no white space can stand inside.
fn has_only_words(spec: &Spec, expr: &Expr) -> bool {
    let is_words = |expr: &Expr| expr.walk().all(|it| !matches!(it, Expr::Sequence(_)));
    let is_list = |rule: usize| is_words(&spec.rules[rule].body) && spec.used_by(rule).next().is_none();
    is_words(expr) && expr.names().filter_map(|name| spec.find(name)).all(is_list)
}

fn literals(texts: Vec<String>) -> Expr {
    let mut seen = BTreeSet::new();
    Expr::choice(texts.iter().filter(|&text| seen.insert(text)).map(|text| Expr::text(text)))
}

/// Asked of a lexical rule that nothing uses.
fn is_skipped(spec: &Spec, rule: usize) -> bool {
    let rule = &spec.rules[rule];
    rule.lexing.is_skipped || levels::is_comment(&rule.name)
}

fn declare_tokens(spec: &mut Spec, survey: &Survey, lexicon: &mut Lexicon, tokens: Vec<usize>) {
    let (rules, mut order) = (spec.syntactic(), overlap::settle(spec, lexicon, tokens));
    let used: BTreeSet<usize> = rules.iter().flat_map(|&rule| spec.used_by(rule)).collect();
    let is_pattern = |it: &&Expr| matches!(it, Expr::Name(_));
    order.sort_by_key(|(_, narrower)| narrower.iter().filter(is_pattern).count());
    let mut substitutes = BTreeMap::new();
    for (token, narrower) in order {
        let (name, declaration) = (spec.rules[token].name.clone(), lexicon.token(spec, token));
        // On a tie the earlier pattern wins.
        let is_late = narrower.iter().any(|it| is_pattern(&it));
        (if is_late { &mut spec.tail } else { &mut spec.rules[token].entries }).push(declaration);
        let empty = survey.rules.get(token).is_some_and(|facts| facts.is_nullable).then_some(Expr::EMPTY);
        if used.contains(&token) && (!narrower.is_empty() || empty.is_some()) {
            let body = Expr::choice([spec.reference(token)].into_iter().chain(narrower).chain(empty));
            let helper = spec.add_helper(token, &format!("any_{name}"), body);
            substitutes.insert(spec.reference(token), spec.reference(helper));
        }
    }
    for rule in rules {
        spec.change(rule, |_, expr| substitutes.get(&expr).cloned().unwrap_or(expr));
    }
}

fn declare_skips(spec: &mut Spec, lexicon: &mut Lexicon, skipped: &[usize], places_blanks: bool) {
    for &rule in skipped {
        let (name, declaration) = (spec.rules[rule].name.clone(), lexicon.token(spec, rule));
        if !spec.rules[rule].lexing.is_skipped {
            spec.note(rule, format!("no rule uses `{name}`, so it is passed over as white space is"));
        }
        spec.rules[rule].entries.extend([declaration, Entry::Directive("%skip", vec![Term::Name(name)])]);
    }
    if skipped.is_empty() && places_blanks {
        spec.head.push(Entry::Directive("%no-skip", Vec::new()));
    } else if !skipped.is_empty() && !places_blanks && skipped.iter().all(|&rule| !spec.rules[rule].lexing.is_skipped) {
        // One character at a time and last of all, so that a token for the end of a line wins.
        spec.tail.push(Entry::Directive("%skip", vec![Term::Verbatim(r"/\s/".to_owned())]));
    }
}

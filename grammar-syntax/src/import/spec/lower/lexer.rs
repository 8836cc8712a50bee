//! Makes tokens of ANTLR's lexer rules. Its scanner and ours agree: the longest match wins, and then the earlier rule.
//!
//! They differ in that a literal of ours beats every pattern. So a rule of one literal becomes an alias only where no
//! earlier rule matches that text, and else a pattern, which keeps its place in the order.

use std::collections::{BTreeMap, BTreeSet};

use super::automaton::Nfa;
use super::lexicon::Lexicon;
use super::terms::term;
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{ModeChange, Spec};
use crate::import::{Entry, Refusal, Term};

const MAIN_MODE: &str = "main";
const NAMES_IN_A_LINE: usize = 6;
/// In all the rules that `.` and `~` become.
const MAX_LISTED_TOKENS: usize = 1_000_000;

/// The name of the token that each literal stands for, where that is its alias.
pub(super) type Aliases = BTreeMap<Expr, Expr>;

pub(super) fn declare(spec: &mut Spec) -> Result<Aliases, Refusal> {
    let lexical = spec.lexical();
    let mut lexicon = Lexicon::of(spec, lexical.clone());
    let (mut tokens, mut spare) = (Vec::new(), Vec::new());
    for rule in lexical {
        let is_void = lexicon.body(spec, rule).is_some_and(|body| lexicon.without_empty(body) == Expr::NOTHING);
        if spec.rules[rule].lexing.is_fragment {
            spare.push(rule);
        } else if is_void {
            let name = spec.rules[rule].name.clone();
            spec.note(rule, format!("`{name}` matches no character, so it is a token with no pattern"));
            spec.rules[rule].entries.push(Entry::Directive("%token", vec![Term::Name(name)]));
        } else {
            tokens.push(rule);
        }
    }
    super::openers::settle(spec, &mut lexicon, &tokens);
    let aliased = aliased(spec, &lexicon, &tokens);
    let (mut aliases, mut named, mut caseless) = (Aliases::new(), BTreeMap::new(), Vec::new());
    for &token in &tokens {
        let (name, body) = (spec.reference(token), spec.rules[token].body.clone());
        let declaration = if aliased.contains(&token) {
            caseless.extend(matches!(body, Expr::Caseless(_)).then(|| term(&name)));
            aliases.insert(as_written(&body), name);
            Entry::Directive("%token", vec![term(&spec.reference(token)), term(&body)])
        } else {
            named.entry(as_written(&body)).or_insert(name);
            lexicon.token(spec, token)
        };
        let skip =
            spec.rules[token].lexing.is_skipped.then(|| Entry::Directive("%skip", vec![term(&spec.reference(token))]));
        spec.rules[token].entries.extend([declaration].into_iter().chain(skip));
    }
    lexicon.declare_fragments(spec, &spare);
    let mut unnamed = BTreeSet::new();
    for rule in spec.syntactic() {
        spec.change(rule, |_, expr| {
            let (Expr::Text(_) | Expr::Caseless(_)) = expr else { return expr };
            let literal = as_written(&expr);
            if aliases.contains_key(&literal) {
                return literal;
            }
            named.get(&literal).cloned().unwrap_or_else(|| {
                caseless.extend((unnamed.insert(literal.clone()) && expr != literal).then(|| term(&literal)));
                literal
            })
        });
    }
    list(spec, "%caseless", None, &caseless);
    if !tokens.is_empty() && !tokens.iter().any(|&token| spec.rules[token].lexing.is_skipped) {
        spec.head.push(Entry::Directive("%no-skip", Vec::new()));
    }
    declare_modes(spec, &tokens);
    let read = tokens.iter().filter(|&&token| !spec.rules[token].lexing.is_skipped);
    let all: Vec<Expr> = read.map(|&token| spec.reference(token)).chain(unnamed).collect();
    let substitutes = substitutes(spec, &tokens);
    expand_wildcards(spec, &all, &aliases, &substitutes)?;
    substitute(spec, &substitutes, &aliases);
    Ok(aliases)
}

fn as_written(literal: &Expr) -> Expr {
    if let Expr::Caseless(text) = literal { Expr::text(text) } else { literal.clone() }
}

/// The tokens whose one literal no earlier rule matches, and no other alias spells.
fn aliased(spec: &Spec, lexicon: &Lexicon, tokens: &[usize]) -> BTreeSet<usize> {
    let is_literal = |&token: &usize| matches!(&spec.rules[token].body, Expr::Text(text) | Expr::Caseless(text) if !text.contains('\0'));
    let (literals, mut patterns): (Vec<usize>, Vec<usize>) = tokens.iter().copied().partition(is_literal);
    patterns.retain(|&token| lexicon.body(spec, token).is_some());
    let nfa = Nfa::of(&lexicon.definitions, patterns.iter().filter_map(|&token| lexicon.body(spec, token)));
    // Whether each text has been met in either case.
    let (mut aliased, mut written, mut folded) = (BTreeSet::new(), BTreeSet::new(), BTreeMap::new());
    for token in literals {
        let body = &spec.rules[token].body;
        let (Expr::Text(text) | Expr::Caseless(text)) = body else { continue };
        let is_caseless = matches!(body, Expr::Caseless(_));
        let earlier = folded.get(&text.to_lowercase()).copied();
        folded.insert(text.to_lowercase(), is_caseless || earlier == Some(true));
        let is_new = written.insert(text) && earlier.is_none_or(|was_caseless| !was_caseless && !is_caseless);
        let is_rival = |other: usize| other < token && spec.rules[other].lexing.mode == spec.rules[token].lexing.mode;
        let matching = nfa.as_ref().and_then(|nfa| nfa.matching(&body.spelled_out()));
        if is_new && matching.is_some_and(|matching| !matching.iter().any(|&index| is_rival(patterns[index]))) {
            aliased.insert(token);
        }
    }
    aliased
}

fn list(spec: &mut Spec, directive: &'static str, mode: Option<&str>, tokens: &[Term]) {
    for line in tokens.chunks(NAMES_IN_A_LINE) {
        let mode = mode.map(|mode| Term::Verbatim(mode.to_owned()));
        spec.tail.push(Entry::Directive(directive, mode.into_iter().chain(line.iter().cloned()).collect()));
    }
}

fn declare_modes(spec: &mut Spec, tokens: &[usize]) {
    let name = |mode: &Option<String>| match mode.as_deref() {
        None => MAIN_MODE.to_owned(),
        Some(MAIN_MODE) => format!("{MAIN_MODE}_"),
        Some(mode) => mode.to_owned(),
    };
    let modes: BTreeSet<_> = tokens.iter().map(|&token| spec.rules[token].lexing.mode.clone()).chain([None]).collect();
    let mut lists: BTreeMap<(&'static str, String), Vec<Term>> = BTreeMap::new();
    for &token in tokens {
        let lexing = spec.rules[token].lexing.clone();
        let change = match &lexing.change {
            Some(ModeChange::Enter(mode) | ModeChange::Switch(mode)) if !modes.contains(mode) => {
                spec.note(token, format!("the mode `{}` has no tokens, so the change to it is left out", name(mode)));
                None
            }
            Some(ModeChange::Enter(mode)) => Some(("%enter", name(mode))),
            Some(ModeChange::Switch(mode)) => Some(("%switch", name(mode))),
            Some(ModeChange::Leave) => Some(("%leave", name(&lexing.mode))),
            None => None,
        };
        for key in lexing.mode.is_some().then(|| ("%mode", name(&lexing.mode))).into_iter().chain(change) {
            lists.entry(key).or_default().push(term(&spec.reference(token)));
        }
    }
    lists.iter().for_each(|((directive, mode), tokens)| list(spec, directive, Some(mode), tokens));
}

/// For each token that `-> type(…)` names, the rules that give it.
fn substitutes(spec: &Spec, tokens: &[usize]) -> BTreeMap<String, Vec<usize>> {
    let mut substitutes: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for &token in tokens.iter().filter(|&&token| !spec.rules[token].lexing.is_skipped) {
        if let Some(name) = spec.rules[token].lexing.stands_for.as_ref().filter(|name| **name != spec.rules[token].name)
        {
            substitutes.entry(name.clone()).or_default().push(token);
        }
    }
    substitutes
}

/// Where the parser takes such a token, it now takes a rule with all that give it.
fn substitute(spec: &mut Spec, substitutes: &BTreeMap<String, Vec<usize>>, aliases: &Aliases) {
    let mut helpers = BTreeMap::new();
    for rule in spec.syntactic() {
        spec.change(rule, |spec, expr| {
            let Expr::Name(name) = aliases.get(&expr).unwrap_or(&expr) else { return expr };
            let Some(others) = substitutes.get(name) else { return expr };
            let helper = *helpers.entry(name.clone()).or_insert_with(|| {
                let itself = spec
                    .find(name)
                    .filter(|&it| !spec.rules[it].lexing.is_fragment && !spec.rules[it].lexing.is_skipped);
                let body = Expr::choice(itself.iter().chain(others).map(|&token| spec.reference(token)));
                spec.add_helper(others[0], &format!("any_{name}"), body)
            });
            spec.reference(helper)
        });
    }
}

fn expand_wildcards(
    spec: &mut Spec,
    all: &[Expr],
    aliases: &Aliases,
    substitutes: &BTreeMap<String, Vec<usize>>,
) -> Result<(), Refusal> {
    // The parser knows a token only by the name that it is given.
    let given: BTreeSet<Expr> = substitutes.values().flatten().map(|&token| spec.reference(token)).collect();
    let known = all.iter().filter(|it| !given.contains(it)).cloned().chain(substitutes.keys().cloned().map(Expr::Name));
    let undefined = spec
        .syntactic()
        .into_iter()
        .flat_map(|rule| spec.rules[rule].body.names())
        .filter(|it| spec.find(it).is_none());
    let known: BTreeSet<Expr> = known.chain(undefined.map(|name| Expr::Name(name.to_owned()))).collect();
    let mut helpers = BTreeMap::new();
    for rule in spec.syntactic() {
        spec.change(rule, |spec, expr| {
            let Expr::OtherToken(unwanted) = expr else { return expr };
            if helpers.len() * known.len() > MAX_LISTED_TOKENS {
                return Expr::NOTHING;
            }
            let unwanted: BTreeSet<Expr> = unwanted.iter().map(|it| aliases.get(it).unwrap_or(it).clone()).collect();
            let helper = *helpers.entry(unwanted).or_insert_with_key(|unwanted| {
                let wanted = if unwanted.is_empty() { "any_token" } else { "other_token" };
                spec.add_helper(rule, wanted, Expr::choice(known.difference(unwanted).cloned()))
            });
            spec.reference(helper)
        });
        if helpers.len() * known.len() > MAX_LISTED_TOKENS {
            let message = format!("`.` and `~` stand for more than the limit of {MAX_LISTED_TOKENS} tokens in all");
            return Err(Refusal { line: spec.rules[rule].line, message });
        }
    }
    Ok(())
}

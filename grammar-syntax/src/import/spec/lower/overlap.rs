//! Keeps the language where a text fits two tokens, of which a scanner gives the parser only one.
//!
//! One automaton runs all tokens, and its states show which of them match together. Where every text of one token
//! fits another too, the narrower is declared first, and the rules take it wherever they take the wider. Where tokens
//! share only some texts, those become a token of their own, which is narrower than each.

use std::collections::{BTreeMap, BTreeSet};

use super::automaton::Nfa;
use super::difference::difference;
use super::lexicon::Lexicon;
use crate::excerpt;
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{Spec, listed};

const MAX_SHARED_TOKENS: usize = 50;

/// Symbols are numbered with the literals first, and then the tokens.
struct Overlaps {
    literals: Vec<Expr>,
    /// Each set of symbols that some text fits, with a shortest such text.
    meetings: BTreeMap<Vec<usize>, String>,
    /// For each symbol, those that all its texts fit, itself included.
    wider: Vec<Vec<usize>>,
}

impl Overlaps {
    fn of(spec: &Spec, lexicon: &Lexicon, tokens: &[usize]) -> Option<Overlaps> {
        let parts = spec.syntactic().into_iter().flat_map(|rule| spec.rules[rule].body.walk());
        let literals: BTreeSet<&Expr> = parts.filter(|it| matches!(it, Expr::Text(_))).collect();
        let nothing = Expr::NOTHING;
        let patterns = tokens.iter().map(|&token| lexicon.body(spec, token).unwrap_or(&nothing));
        let dfa = Nfa::of(&lexicon.definitions, literals.iter().copied().chain(patterns))?.deterministic()?;
        let (mut meetings, mut wider) = (BTreeMap::new(), vec![Vec::new(); literals.len() + tokens.len()]);
        // The start stands for the empty text, which no token matches.
        for (state, symbols) in dfa.states.iter().map(|it| &it.accepted).enumerate().skip(1) {
            if meetings.contains_key(symbols) {
                continue;
            }
            let example = dfa.example(state);
            lexicon.definitions.spend(example.len() + 4 * symbols.len() * symbols.len())?;
            meetings.insert(symbols.clone(), example);
            for &symbol in symbols {
                match &mut wider[symbol] {
                    first if first.is_empty() => first.clone_from(symbols),
                    known => known.retain(|other| symbols.binary_search(other).is_ok()),
                }
            }
        }
        Some(Overlaps { literals: literals.into_iter().cloned().collect(), meetings, wider })
    }

    /// The meetings in which no symbol is the narrowest. They hold no literal, and are given as rules.
    fn unsettled(&self, tokens: &[usize]) -> Vec<(Vec<usize>, &str)> {
        let is_open =
            |symbols: &[usize]| symbols.len() > 1 && symbols.iter().all(|&it| self.wider[it].len() < symbols.len());
        let rules = |symbols: &[usize]| symbols.iter().map(|symbol| tokens[symbol - self.literals.len()]).collect();
        self.meetings
            .iter()
            .filter(|(symbols, _)| is_open(symbols))
            .map(|(symbols, text)| (rules(symbols), &**text))
            .collect()
    }
}

/// Each token, with the tokens and literals that are narrower. Of two equal ones, the earlier counts as that.
pub(super) fn settle(spec: &mut Spec, lexicon: &mut Lexicon, mut tokens: Vec<usize>) -> Vec<(usize, Vec<Expr>)> {
    let own = tokens.len();
    if let Some(overlaps) = Overlaps::of(spec, lexicon, &tokens) {
        for (rivals, _) in overlaps.unsettled(&tokens[..own]).into_iter().take(MAX_SHARED_TOKENS) {
            tokens.extend(add_shared(spec, lexicon, &rivals));
        }
    }
    let mut all: Vec<(usize, Vec<Expr>)> = tokens.iter().map(|&token| (token, Vec::new())).collect();
    let Some(overlaps) = Overlaps::of(spec, lexicon, &tokens) else {
        let message = "the tokens are too large to be checked for overlap; text that fits several is read as only one";
        tokens.first().into_iter().for_each(|&token| spec.note(token, message.to_owned()));
        return all;
    };
    for (rivals, example) in overlaps.unsettled(&tokens) {
        let names = listed(rivals.iter().map(|&rival| &spec.rules[rival].name));
        spec.note(rivals[0], format!("`{}` fits each of {names}, and is always read as only one", excerpt(example)));
    }
    let (first_token, mut keywords) = (overlaps.literals.len(), vec![Vec::new(); own]);
    for (symbol, wider) in overlaps.wider.iter().enumerate() {
        let is_wider =
            |&other: &usize| other >= first_token && (symbol < other || !overlaps.wider[other].contains(&symbol));
        for token in wider.iter().copied().filter(is_wider).map(|other| other - first_token) {
            match overlaps.literals.get(symbol) {
                Some(Expr::Text(text)) if text.starts_with(char::is_alphabetic) && text.chars().nth(1).is_some() => {
                    keywords.get_mut(token).into_iter().for_each(|keywords| keywords.push(text));
                }
                Some(literal) => all[token].1.push(literal.clone()),
                None => all[token].1.push(spec.reference(tokens[symbol - first_token])),
            }
        }
    }
    for (&token, keywords) in tokens.iter().zip(keywords).filter(|(_, keywords)| !keywords.is_empty()) {
        let name = &spec.rules[token].name;
        spec.note(
            token,
            format!(
                "keywords are never read as `{name}`, unless `%fallback {name} …` lists them: {}",
                listed(keywords)
            ),
        );
    }
    all
}

/// A token for the texts that fit all of `rivals`.
fn add_shared(spec: &mut Spec, lexicon: &mut Lexicon, rivals: &[usize]) -> Option<usize> {
    let without = |wanted: &Expr, unwanted: &Expr| difference(&lexicon.definitions, wanted, unwanted);
    let mut shared = spec.reference(rivals[0]);
    for &rival in &rivals[1..] {
        shared = without(&shared, &without(&shared, &spec.reference(rival))?)?;
    }
    let wanted = format!("{}_and_{}", spec.rules[rivals[0]].name, spec.rules[rivals[rivals.len() - 1]].name);
    let token = spec.add_helper(rivals[0], &wanted, shared);
    spec.rules[token].is_lexical = true;
    lexicon.add(spec, token);
    Some(token)
}

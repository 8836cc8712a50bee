//! The fixed texts that stand for tokens: literals, aliases, synonyms and bare names.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::{Symbol, Token};
use grammar_syntax::literal;

use crate::model::Model;

/// Where two tokens have one text, the earlier kind has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Literal,
    Alias,
    Name,
    Synonym,
}

pub(crate) struct FixedText {
    pub(crate) text: String,
    pub(crate) token: Token,
    /// False for the name of a token such as `UMINUS`, which no rule reads, where input is real text.
    pub(crate) is_scanned: bool,
}

/// A token's own text comes before its others. No two tokens have the same text.
pub(crate) fn fixed_texts(model: &Model) -> Vec<FixedText> {
    let (lexicon, sources) = (&model.lexicon, model.sources());
    let with_patterns: BTreeSet<Token> = lexicon.patterns.iter().filter_map(|it| it.token).collect();
    let is_in_rules = if lexicon.patterns.is_empty() { None } else { Some(model.names().used_in_rules()) };
    let value = |text: &str| text.starts_with(['"', '\'']).then(|| literal::unquote(text).map(String::from)).flatten();
    let fixed = |token: Token, text: String| FixedText { text, token, is_scanned: true };

    let mut claims: Vec<(Claim, FixedText)> =
        lexicon.synonyms.iter().map(|(token, text)| (Claim::Synonym, fixed(*token, text.clone()))).collect();
    for (id, name) in model.names().iter().filter(|(_, name)| name.predefined.is_none()) {
        let Some(token) = name.symbol.and_then(Symbol::token).filter(|token| !with_patterns.contains(token)) else {
            continue;
        };
        let alias = name.alias.and_then(|alias| value(sources.text(alias)));
        claims.extend(alias.map(|text| (Claim::Alias, fixed(token, text))));
        let spelling = name.declared_spelling(sources);
        let is_scanned = is_in_rules.as_ref().is_none_or(|it| it[id]);
        claims.push(match value(spelling) {
            Some(text) => (Claim::Literal, fixed(token, text)),
            None => (Claim::Name, FixedText { is_scanned, ..fixed(token, spelling.to_owned()) }),
        });
    }
    claims.sort_by_key(|&(claim, _)| claim);

    let (mut taken, mut spelled, mut texts) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for (claim, fixed) in claims {
        let is_needless = fixed.text.is_empty() || (claim == Claim::Name && spelled.contains(&fixed.token));
        if !is_needless && taken.insert(fixed.text.clone()) {
            spelled.insert(fixed.token);
            texts.push(fixed);
        }
    }
    texts
}

/// The texts of each token, the last in the alphabet first among those that start alike.
pub(crate) fn texts_by_token(model: &Model) -> BTreeMap<Token, Vec<String>> {
    let mut all = fixed_texts(model);
    all.sort_by(|one, other| one.text.as_bytes()[0].cmp(&other.text.as_bytes()[0]).then(other.text.cmp(&one.text)));
    let mut texts: BTreeMap<Token, Vec<String>> = BTreeMap::new();
    all.into_iter().for_each(|it| texts.entry(it.token).or_default().push(it.text));
    texts
}

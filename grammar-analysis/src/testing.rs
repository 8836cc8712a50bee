//! Random grammars, and languages by brute force, for the property tests.

use std::collections::BTreeSet;
use std::sync::Arc;

use grammar_syntax::Dialect;

use crate::{Analysis, Budget, Cancel, Derivation, Grammar, Piece, Production, Sources, Symbol, SymbolKind, Token};

pub(crate) fn budget() -> Budget {
    Budget::new(&Cancel::default())
}

pub(crate) fn analyse(text: &str) -> Analysis {
    Analysis::new(Arc::new(Sources::from_text(text, Dialect::Lr)), None)
}

/// Grammars over `a`, `b` and `c` that have sentences, each with its text.
pub(crate) fn random_grammars(count: usize, with_precedence: bool) -> impl Iterator<Item = (String, Analysis)> {
    let text = move |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let symbols = &["'a'", "'b'", "'c'", "'a'", "'b'", "s", "t", "u", "v"][..random.usize(6..=9)];
        let ranked = symbols[..3]
            .iter()
            .map(|token| format!("%{} {token}\n", random.choice(["left", "right", "nonassoc", "type <t>"]).unwrap()));
        let mut text: String = ranked.filter(|_| with_precedence).collect();
        // Two rules in crossed contexts are what makes merging states matter.
        if symbols.len() > 7 && random.bool() {
            text += "top : 'a' t 'a' | 'a' u 'b' | 'b' t 'b' | 'b' u 'a' | 'c' s ;\n";
        }
        for rule in &symbols[5..] {
            for _ in 0..random.usize(1..=3) {
                let body: Vec<&str> = (0..random.choice([0, 1, 1, 2, 2, 3, 3, 4]).unwrap())
                    .map(|_| *random.choice(symbols).unwrap())
                    .collect();
                text += &format!("{rule} : {} ;\n", body.join(" "));
            }
        }
        text
    };
    (0..)
        .map(text)
        .map(|text| (text.clone(), analyse(&text)))
        .filter(|(_, it)| it.derived().usefulness().has_sentences())
        .take(count)
}

pub(crate) type Strings = BTreeSet<Vec<Token>>;

/// For each nonterminal, its strings cut to `length` tokens: FIRST-k, straight from the definition.
pub(crate) fn prefixes(grammar: &Grammar, length: usize) -> Vec<Strings> {
    let mut sets = vec![Strings::new(); grammar.nonterminal_count()];
    loop {
        let before = sets.clone();
        for production in grammar.productions() {
            sets[grammar.lhs(production)].extend(concatenated(&before, grammar.rhs(production), length));
        }
        if sets == before {
            return sets;
        }
    }
}

pub(crate) fn concatenated(sets: &[Strings], symbols: &[Symbol], length: usize) -> Strings {
    symbols.iter().fold(Strings::from([Vec::new()]), |starts, symbol| {
        let ends = match symbol.kind() {
            SymbolKind::Token(token) => &Strings::from([vec![token]]),
            SymbolKind::Nonterminal(nonterminal) => &sets[nonterminal.index()],
        };
        starts
            .iter()
            .flat_map(|start| ends.iter().map(move |end| start.iter().chain(end).copied().take(length).collect()))
            .collect()
    })
}

/// Every string of the grammar's own tokens, up to `length`.
pub(crate) fn all_strings(analysis: &Analysis, length: usize) -> Vec<Vec<Token>> {
    let letters = Token::below(analysis.grammar().token_count()).filter(|&token| token > Token::UNDEFINED);
    let longer = |strings: &Vec<Vec<Token>>| {
        Some(strings.iter().flat_map(|it| letters.clone().map(|last| [&it[..], &[last]].concat())).collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(length + 1).flatten().collect()
}

/// One tree, in which each node has the children that its production asks for.
pub(crate) fn assert_valid(grammar: &Grammar, tree: &Derivation) {
    let mut open: Vec<(Option<Production>, Vec<Symbol>)> = vec![(None, Vec::new())];
    for &piece in &tree.0 {
        let finished = match piece {
            Piece::Open(production) => (open.push((Some(production), Vec::new())), None).1,
            Piece::Close => open.pop().map(|(production, children)| {
                assert_eq!(grammar.rhs(production.unwrap()), children, "{tree:?}");
                grammar.lhs(production.unwrap()).into()
            }),
            other => other.leaf(),
        };
        open.last_mut().unwrap().1.extend(finished);
    }
    assert_eq!((open.len(), open[0].1.len()), (1, 1), "{tree:?}");
}

//! Small and random grammars, and languages by brute force, for the tests.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::grammar::Options;
use crate::lr::Table;
use crate::{
    Associativity, Budget, Cancel, Derivation, Derived, Grammar, Nonterminal, Piece, Precedence, Production, Symbol,
    SymbolKind, Token,
};

/// `a`, `b` and `c`.
const LETTERS: usize = 3;

pub(crate) fn budget() -> Budget {
    Budget::new(&Cancel::default())
}

/// A grammar in a few characters: `a`, `b` and `c` are tokens, `!` is `error`, and a capital is a rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    /// For the tokens in turn, the loosest first.
    pub(crate) ladder: Vec<Option<Associativity>>,
    pub(crate) starts: String,
    pub(crate) productions: Vec<(char, String)>,
    /// Places in `productions`.
    pub(crate) preferred: Vec<usize>,
    pub(crate) options: Options,
}

impl Sketch {
    /// The first rule is the start.
    pub(crate) fn of(productions: &[(char, &str)]) -> Sketch {
        let productions: Vec<_> = productions.iter().map(|&(lhs, rhs)| (lhs, rhs.to_owned())).collect();
        Sketch { starts: productions[0].0.into(), productions, ..Sketch::default() }
    }

    pub(crate) fn ranked(self, ladder: &[Associativity]) -> Sketch {
        Sketch { ladder: ladder.iter().copied().map(Some).collect(), ..self }
    }

    pub(crate) fn preferring(self, places: &[usize]) -> Sketch {
        Sketch { preferred: places.to_vec(), ..self }
    }

    pub(crate) fn with(self, options: Options) -> Sketch {
        Sketch { options, ..self }
    }

    /// The production at this place in the sketch.
    pub(crate) fn production(&self, place: usize) -> Production {
        Production::new(self.starts.len() + place)
    }

    pub(crate) fn table(&self) -> Table {
        let (derived, Options { method, lookahead, .. }) = (self.derived(), &self.options);
        Table::build(derived.grammar(), derived.usefulness(), *method, lookahead.unwrap_or(1), &budget()).unwrap()
    }

    pub(crate) fn derived(&self) -> Arc<Derived> {
        let mut precedences = vec![None; Token::UNDEFINED.index() + 1 + LETTERS];
        for (index, associativity) in self.ladder.iter().enumerate() {
            precedences[Token::UNDEFINED.index() + 1 + index] =
                associativity.map(|associativity| Precedence { level: index as u32 + 1, associativity });
        }
        let mut grammar = Grammar::with_tokens(precedences, self.options.clone());
        let mut rules: Vec<char> = self.productions.iter().map(|&(lhs, _)| lhs).collect();
        rules.dedup();
        (0..=rules.len()).for_each(|_| _ = grammar.add_nonterminal());
        let rule = |name: char| Nonterminal::new(1 + rules.iter().position(|&it| it == name).unwrap());
        for start in self.starts.chars() {
            let mark = (self.starts.len() > 1).then(|| grammar.add_hidden_token().into());
            let rhs: Vec<Symbol> = mark.into_iter().chain([rule(start).into(), Token::END.into()]).collect();
            grammar.add_production(Nonterminal::ACCEPT, &rhs, None);
        }
        for (lhs, rhs) in &self.productions {
            let symbol = |name: char| if name.is_uppercase() { rule(name).into() } else { token(name).into() };
            let rhs: Vec<Symbol> = rhs.chars().map(symbol).collect();
            grammar.add_production(rule(*lhs), &rhs, rhs.iter().rev().find_map(|it| it.token()));
        }
        self.preferred.iter().for_each(|&place| grammar.prefer(self.production(place)));
        grammar.index_productions();
        Arc::new(Derived::new(grammar))
    }

    fn random(seed: u64, with_precedence: bool) -> Sketch {
        let mut random = Rng::with_seed(seed);
        let symbols = &['a', 'b', 'c', 'a', 'b', 'S', 'T', 'U', 'V'][..random.usize(6..=9)];
        let kinds = [Some(Associativity::Left), Some(Associativity::Right), Some(Associativity::Nonassoc), None];
        let ladder: Vec<_> = (0..LETTERS).map(|_| random.choice(kinds).unwrap()).collect();
        let mut productions = Vec::new();
        // Two rules in crossed contexts are what makes merging states matter.
        if symbols.len() > 7 && random.bool() {
            productions.extend(["aTa", "aUb", "bTb", "bUa", "cS"].map(|rhs| ('R', rhs.to_owned())));
        }
        for &rule in symbols.iter().filter(|it| it.is_uppercase()) {
            for _ in 0..random.usize(1..=3) {
                let length = random.choice([0, 1, 1, 2, 2, 3, 3, 4]).unwrap();
                productions.push((rule, (0..length).map(|_| *random.choice(symbols).unwrap()).collect()));
            }
        }
        Sketch {
            ladder: if with_precedence { ladder } else { Vec::new() },
            starts: productions[0].0.into(),
            productions,
            ..Sketch::default()
        }
    }
}

pub(crate) fn token(name: char) -> Token {
    if name == '!' { Token::ERROR } else { Token::new(Token::UNDEFINED.index() + 1 + (name as usize - 'a' as usize)) }
}

/// Grammars that have sentences, each with its sketch for the message of a failure.
pub(crate) fn random_grammars(count: usize, with_precedence: bool) -> impl Iterator<Item = (Sketch, Arc<Derived>)> {
    let sketches = (0..).map(move |seed| Sketch::random(seed, with_precedence));
    let built = sketches.map(|sketch| (sketch.clone(), sketch.derived()));
    built.filter(|(_, derived)| derived.usefulness().has_sentences()).take(count)
}

/// Grammars with precedence, in which about one production in three is preferred.
pub(crate) fn with_preferences(count: usize) -> impl Iterator<Item = (Sketch, Arc<Derived>)> {
    let mut random = Rng::with_seed(0);
    random_grammars(count, true).map(move |(mut sketch, _)| {
        let count = sketch.productions.len();
        sketch.preferred = random.choose_multiple(0..count, count.div_ceil(3));
        let derived = sketch.derived();
        (sketch, derived)
    })
}

/// Each is the start symbol of a grammar with precedence, and its last rule.
pub(crate) fn with_two_starts(count: usize) -> impl Iterator<Item = (Sketch, Arc<Derived>)> {
    let with_last_rule = |(mut sketch, _): (Sketch, _)| {
        let last = sketch.productions.last()?.0;
        sketch.starts.push(last);
        let derived = sketch.derived();
        let are_productive = derived.grammar().start_symbols().all(|it| derived.usefulness().is_productive(it));
        (are_productive && !sketch.starts.starts_with(last)).then_some((sketch, derived))
    };
    random_grammars(usize::MAX, true).filter_map(with_last_rule).take(count)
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
pub(crate) fn all_strings(grammar: &Grammar, length: usize) -> Vec<Vec<Token>> {
    let letters =
        Token::below(grammar.token_count()).filter(|&token| token > Token::UNDEFINED && !grammar.is_hidden(token));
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

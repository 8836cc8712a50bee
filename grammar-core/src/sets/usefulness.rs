//! Which nonterminals are nullable, productive and reachable. Each takes time linear in the grammar.

use crate::base::Lists;
use crate::{Grammar, Nonterminal, Production, Symbol};

pub struct Usefulness {
    nullable: Vec<bool>,
    productive: Vec<bool>,
    /// The start symbol leads here by some productions, dead ones too.
    mentioned: Vec<bool>,
    useful: Vec<bool>,
    productive_productions: Vec<bool>,
    useful_productions: Lists<Production>,
}

impl Usefulness {
    /// Unproductive rules go first, then unreachable ones, as in Bison.
    pub fn of(grammar: &Grammar) -> Usefulness {
        let uses = grammar.uses();
        let nullable = deriving(grammar, &uses, Yield::Empty).nonterminals;
        let Deriving { nonterminals: productive, productions: productive_productions } =
            deriving(grammar, &uses, Yield::AnyTokens);
        let mentioned = reached(grammar, |_| true);
        let useful = match productive_productions.contains(&false) {
            true => reached(grammar, |production| productive_productions[production]),
            false => mentioned.clone(),
        };
        let kept = grammar.productions().filter(|&it| productive_productions[it] && useful[grammar.lhs(it)]);
        let useful_productions = Lists::grouped(grammar.nonterminal_count(), kept.map(|it| (grammar.lhs(it), it)));
        Usefulness { nullable, productive, mentioned, useful, productive_productions, useful_productions }
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    pub fn is_productive(&self, nonterminal: Nonterminal) -> bool {
        self.productive[nonterminal]
    }

    pub fn is_mentioned(&self, nonterminal: Nonterminal) -> bool {
        self.mentioned[nonterminal]
    }

    /// Whether the derivation of some sentence uses it.
    pub fn is_useful(&self, nonterminal: Nonterminal) -> bool {
        self.useful[nonterminal] && self.productive[nonterminal]
    }

    pub fn has_sentences(&self) -> bool {
        self.productive[Nonterminal::ACCEPT]
    }

    pub fn is_productive_production(&self, production: Production) -> bool {
        self.productive_productions[production]
    }

    pub fn is_useful_production(&self, grammar: &Grammar, production: Production) -> bool {
        self.productive_productions[production] && self.useful[grammar.lhs(production)]
    }

    /// The productions of a nonterminal that the automaton is built from.
    pub fn productions_of(&self, nonterminal: Nonterminal) -> &[Production] {
        self.useful_productions.get(nonterminal)
    }

    pub fn productions(&self) -> &[Production] {
        self.useful_productions.values()
    }

    /// The symbols that can stand first in what `symbols` derives: up to the first that is not nullable.
    pub fn leading<'a>(&self, symbols: impl Iterator<Item = &'a Symbol>) -> impl Iterator<Item = Symbol> {
        let mut open = true;
        symbols.copied().take_while(move |&symbol| std::mem::replace(&mut open, self.is_nullable(symbol)))
    }
}

/// What is to be derived.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Yield {
    Empty,
    AnyTokens,
}

/// For each nonterminal and each production, whether it derives some [`Yield`].
struct Deriving {
    nonterminals: Vec<bool>,
    productions: Vec<bool>,
}

/// Each production counts its symbols that are not yet known to derive what is `wanted`. When the count falls to
/// zero, its left side is known to, and that lowers the counts of the productions that use it.
fn deriving(grammar: &Grammar, uses: &Lists<Production>, wanted: Yield) -> Deriving {
    let is_unproven = |symbol: &&Symbol| wanted == Yield::Empty || symbol.token().is_none();
    let mut unproven: Vec<usize> =
        grammar.productions().map(|it| grammar.rhs(it).iter().filter(is_unproven).count()).collect();
    let mut ready: Vec<Production> = grammar.productions().filter(|&production| unproven[production] == 0).collect();
    let mut derives = vec![false; grammar.nonterminal_count()];
    while let Some(production) = ready.pop() {
        let lhs = grammar.lhs(production);
        if !std::mem::replace(&mut derives[lhs], true) {
            for &user in uses.get(lhs) {
                unproven[user] -= 1;
                if unproven[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    Deriving { nonterminals: derives, productions: unproven.into_iter().map(|count| count == 0).collect() }
}

fn reached(grammar: &Grammar, allowed: impl Fn(Production) -> bool) -> Vec<bool> {
    let mut seen = vec![false; grammar.nonterminal_count()];
    seen[Nonterminal::ACCEPT] = true;
    let mut pending = vec![Nonterminal::ACCEPT];
    while let Some(nonterminal) = pending.pop() {
        for &production in grammar.productions_of(nonterminal).iter().filter(|&&production| allowed(production)) {
            for used in grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal()) {
                if !seen[used] {
                    seen[used] = true;
                    pending.push(used);
                }
            }
        }
    }
    seen
}

//! A change to a grammar, whatever its notation.

use crate::{Arbiter, Associativity, Grammar, Method, Nonterminal, Precedence, Production, Symbol, Token};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    Replace(Replacement),
    /// New levels of precedence, the loosest first.
    AddLevels {
        levels: Vec<Level>,
        rung: Rung,
    },
    /// Puts something on the level of a token.
    Join {
        member: Member,
        beside: Token,
    },
    /// Of the level that the token is on.
    Associate {
        token: Token,
        associativity: Associativity,
    },
    /// Lets a production win its reduce/reduce conflicts.
    Prefer(Production),
    Method(Method),
    Lookahead(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Member {
    Token(Token),
    /// It names a token of the level, or a new one that only ranks it.
    Production(Production),
}

/// A place in the ladder of precedence, beside the level of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rung {
    /// Just tighter.
    Above(Token),
    Below(Token),
    /// In a grammar that has no levels.
    First,
}

/// Other productions in the place of some. Every production named here is one of the old grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Replacement {
    pub removed: Vec<Production>,
    /// Numbered after the grammar's own nonterminals.
    pub rules: Vec<NewRule>,
    pub added: Vec<NewProduction>,
    /// Each removed production whose input its twin now reads, with that twin.
    pub merged: Vec<(Production, Production)>,
    /// Those whose input, in some places at least, other productions now read.
    pub bypassed: Vec<Production>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NewRule {
    /// The old rule that it is named after, and whose kind of value it has.
    pub kin: Nonterminal,
    pub role: RuleRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RuleRole {
    /// Its kin without one alternative, or without the empty one.
    Rest,
    NonEmpty,
    /// The repeated part of a list.
    Tail,
    /// A list together with what stands next to it.
    Joined,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NewProduction {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
    pub ranked_as: Option<Token>,
    pub recipe: Recipe,
    /// The old production that it takes the place of, or stands next to.
    pub place: Production,
}

/// What a new production is made of, so that actions can follow. It nests no deeper than a search has steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Recipe {
    /// The symbol at this place in the new production.
    Symbol(usize),
    /// An old production, with what stands for each of its symbols.
    Node(Production, Vec<Recipe>),
    /// These old productions, put together in a way that their values cannot follow.
    Reshaped(Vec<Production>),
}

impl Change {
    /// What it gives a precedence to.
    pub fn members(&self) -> Vec<Member> {
        match self {
            Change::AddLevels { levels, .. } => levels.iter().flat_map(|it| it.members.clone()).collect(),
            Change::Join { member, .. } => vec![*member],
            _ => Vec::new(),
        }
    }
}

impl NewProduction {
    pub fn same_as(grammar: &Grammar, place: Production) -> NewProduction {
        let (lhs, rhs) = (grammar.lhs(place), grammar.rhs(place).to_vec());
        NewProduction {
            lhs,
            rhs,
            ranked_as: grammar.ranked_as(place),
            recipe: Recipe::unchanged(grammar, place),
            place,
        }
    }
}

impl Recipe {
    pub fn unchanged(grammar: &Grammar, production: Production) -> Recipe {
        Recipe::Node(production, (0..grammar.rhs(production).len()).map(Recipe::Symbol).collect())
    }

    /// The outermost first.
    pub fn productions(&self) -> Vec<Production> {
        match self {
            Recipe::Symbol(_) => Vec::new(),
            Recipe::Node(own, parts) => {
                std::iter::once(*own).chain(parts.iter().flat_map(Recipe::productions)).collect()
            }
            Recipe::Reshaped(all) => all.clone(),
        }
    }

    /// The places of its symbols, in the order of the old productions.
    pub fn places(&self) -> Vec<usize> {
        match self {
            Recipe::Symbol(place) => vec![*place],
            Recipe::Node(_, parts) => parts.iter().flat_map(Recipe::places).collect(),
            Recipe::Reshaped(_) => Vec::new(),
        }
    }

    pub(super) fn with_symbols(&self, replace: &impl Fn(usize) -> Recipe) -> Recipe {
        match self {
            Recipe::Symbol(place) => replace(*place),
            Recipe::Node(own, parts) => Recipe::Node(*own, parts.iter().map(|it| it.with_symbols(replace)).collect()),
            Recipe::Reshaped(_) => self.clone(),
        }
    }
}

impl Replacement {
    pub fn is_reshaping(&self) -> bool {
        self.added.iter().any(|it| matches!(it.recipe, Recipe::Reshaped(_)))
    }

    /// For each production of the changed grammar in turn: the old one, or the new one.
    pub(super) fn productions<'a>(&'a self, old: &Grammar) -> Vec<Result<Production, &'a NewProduction>> {
        let mut added: Vec<&NewProduction> = self.added.iter().collect();
        added.sort_by_key(|it| it.place);
        let (mut added, mut all) = (added.into_iter().peekable(), Vec::new());
        for production in old.productions() {
            if self.removed.binary_search(&production).is_err() {
                all.push(Ok(production));
            }
            all.extend(std::iter::from_fn(|| added.next_if(|it| it.place == production)).map(Err));
        }
        all
    }
}

/// The grammar with `changes` made. Symbols keep their numbers, and without a replacement productions do too.
pub fn apply(old: &Grammar, changes: &[Change]) -> Grammar {
    let mut grammar = old.clone();
    // Room for new levels between the old ones.
    let spacing = 1 + changes
        .iter()
        .map(|it| if let Change::AddLevels { levels, .. } = it { levels.len() } else { 0 })
        .sum::<usize>() as u32;
    for token in Token::below(old.token_count()) {
        grammar.set_precedence(
            token,
            old.precedence(token).map(|it| Precedence { level: (it.level + 1) * spacing, ..it }),
        );
    }
    for change in changes {
        match *change {
            Change::Replace(ref replacement) => grammar = replaced(&grammar, replacement),
            Change::AddLevels { ref levels, rung } => {
                let level_of = |token: Token| grammar.precedence(token).map_or(0, |it| it.level);
                let below = match rung {
                    Rung::Above(token) => level_of(token),
                    Rung::Below(token) => level_of(token) - spacing,
                    Rung::First => 0,
                };
                for (level, Level { associativity, members }) in (below + 1..).zip(levels) {
                    members.iter().for_each(|&it| {
                        rank(&mut grammar, it, Some(Precedence { level, associativity: *associativity }))
                    });
                }
            }
            Change::Join { member, beside } => {
                let precedence = grammar.precedence(beside);
                rank(&mut grammar, member, precedence);
            }
            Change::Associate { token, associativity } => {
                let precedence = grammar.precedence(token);
                for other in Token::below(old.token_count()).filter(|&it| old.precedence(it) == old.precedence(token)) {
                    grammar.set_precedence(other, precedence.map(|it| Precedence { associativity, ..it }));
                }
            }
            Change::Prefer(production) => grammar.prefer(production),
            Change::Method(method) => grammar.options.method = method,
            Change::Lookahead(tokens) => grammar.options.lookahead = Some(tokens),
        }
    }
    if old.options.arbiter == Arbiter::Lemon {
        follow_first_ranked_tokens(old, &mut grammar);
    }
    grammar
}

/// Lemon's default rank moves when another token gets a precedence.
fn follow_first_ranked_tokens(old: &Grammar, grammar: &mut Grammar) {
    for production in grammar.productions() {
        let (rhs, ranked_as) = (grammar.rhs(production), grammar.ranked_as(production));
        if let Some(token) = grammar.first_ranked_token(rhs)
            && ranked_as.is_some()
            && ranked_as == old.first_ranked_token(rhs)
        {
            grammar.set_rank(production, token);
        }
    }
}

fn rank(grammar: &mut Grammar, member: Member, precedence: Option<Precedence>) {
    let token = match member {
        Member::Token(token) => token,
        Member::Production(production) => {
            let token = grammar.add_hidden_token();
            grammar.set_rank(production, token);
            token
        }
    };
    grammar.set_precedence(token, precedence);
}

fn replaced(old: &Grammar, replacement: &Replacement) -> Grammar {
    let mut grammar = old.without_productions();
    replacement.rules.iter().for_each(|_| _ = grammar.add_nonterminal());
    for production in replacement.productions(old) {
        let (added, source) = match production {
            Ok(kept) => (grammar.add_production(old.lhs(kept), old.rhs(kept), old.ranked_as(kept)), Some(kept)),
            Err(new) => {
                (grammar.add_production(new.lhs, &new.rhs, new.ranked_as), new.recipe.productions().first().copied())
            }
        };
        source.into_iter().for_each(|source| grammar.take_bias(added, old, source));
    }
    grammar.index_productions();
    grammar
}

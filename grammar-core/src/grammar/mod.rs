//! A context-free grammar with precedence, as plain numbers.
//!
//! It holds no names and no positions. An edit to a comment, an action or a name leaves it equal, and all
//! that was derived from it is then reused.

mod derivation;
mod options;
mod sentence;
mod symbols;

pub use derivation::{Derivation, Piece};
pub use options::{Arbiter, Method, Options};
pub(crate) use sentence::Form;
pub use sentence::Sentence;
pub use symbols::{Item, Nonterminal, Production, Symbol, SymbolKind, Token};

use std::collections::BTreeMap;

use crate::base::Lists;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`
    Unstated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// From 1. A higher level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ProductionData {
    lhs: Nonterminal,
    first: Item,
    last: Item,
    /// The token whose precedence the production has.
    ranked_as: Option<Token>,
    is_preferred: bool,
    yields: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    precedences: Vec<Option<Precedence>>,
    /// Later tokens are the analysis's own: marks that choose a start symbol, and stand-ins for broken text.
    written_tokens: usize,
    nonterminal_count: usize,
    productions: Vec<ProductionData>,
    /// For each item, the symbol after its position.
    next_symbols: Vec<Symbol>,
    owners: Vec<Production>,
    by_lhs: Lists<Production>,
    /// The nonterminals that stand for any one of some tokens, and that the generator reads as it does a token.
    classes: BTreeMap<Nonterminal, Vec<Token>>,
    pub options: Options,
}

impl Grammar {
    pub fn with_tokens(precedences: Vec<Option<Precedence>>, options: Options) -> Grammar {
        Grammar { written_tokens: precedences.len(), precedences, options, ..Grammar::default() }
    }

    pub fn add_hidden_token(&mut self) -> Token {
        self.precedences.push(None);
        Token::new(self.precedences.len() - 1)
    }

    pub fn add_nonterminal(&mut self) -> Nonterminal {
        self.nonterminal_count += 1;
        Nonterminal::new(self.nonterminal_count - 1)
    }

    /// [`Grammar::index_productions`] must follow before the grammar is read.
    pub fn add_production(&mut self, lhs: Nonterminal, rhs: &[Symbol], ranked_as: Option<Token>) -> Production {
        let production = Production::new(self.productions.len());
        let first = Item::new(self.next_symbols.len());
        self.next_symbols.extend_from_slice(rhs);
        let last = Item::new(self.next_symbols.len());
        self.productions.push(ProductionData { lhs, first, last, ranked_as, is_preferred: false, yields: false });
        self.next_symbols.push(Symbol::NONE);
        self.owners.resize(self.next_symbols.len(), production);
        production
    }

    /// Lets the production win against every reduction that is not preferred. Shifts are not affected.
    pub fn prefer(&mut self, production: Production) {
        self.productions[production].is_preferred = true;
    }

    /// Lets the production lose against every shift, and against every reduction that does not yield too.
    pub fn make_yield(&mut self, production: Production) {
        self.productions[production].yields = true;
    }

    /// Lets `production` be preferred, or yield, as `source` does in `other`.
    pub(crate) fn take_bias(&mut self, production: Production, other: &Grammar, source: Production) {
        (self.productions[production].is_preferred, self.productions[production].yields) = other.bias(source);
    }

    /// The class needs a production for each of its members as well.
    pub fn add_class(&mut self, class: Nonterminal, members: Vec<Token>) {
        self.classes.insert(class, members);
    }

    pub fn index_productions(&mut self) {
        self.by_lhs = Lists::grouped(self.nonterminal_count, self.productions().map(|it| (self.lhs(it), it)));
    }

    /// With `start` in the place of every start symbol. Productions keep their numbers.
    pub(crate) fn with_start(&self, start: Nonterminal) -> Grammar {
        let mut grammar = self.clone();
        for &accepting in self.productions_of(Nonterminal::ACCEPT) {
            grammar.next_symbols[self.last_item(accepting).retreated().retreated()] = start.into();
        }
        grammar
    }

    /// With the same symbols, precedences and options.
    pub(crate) fn without_productions(&self) -> Grammar {
        let Grammar { written_tokens, nonterminal_count, .. } = *self;
        Grammar {
            written_tokens,
            nonterminal_count,
            classes: self.classes.clone(),
            ..Grammar::with_tokens(self.precedences.clone(), self.options.clone())
        }
    }

    pub(crate) fn set_precedence(&mut self, token: Token, precedence: Option<Precedence>) {
        self.precedences[token] = precedence;
    }

    pub(crate) fn set_rank(&mut self, production: Production, token: Token) {
        self.productions[production].ranked_as = Some(token);
    }

    pub fn token_count(&self) -> usize {
        self.precedences.len()
    }

    pub fn nonterminal_count(&self) -> usize {
        self.nonterminal_count
    }

    pub fn production_count(&self) -> usize {
        self.productions.len()
    }

    pub fn item_count(&self) -> usize {
        self.next_symbols.len()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.token_count() + self.nonterminal_count
    }

    /// Numbers all symbols from 0, in their order.
    pub fn symbol_index(&self, symbol: Symbol) -> usize {
        match symbol.kind() {
            SymbolKind::Token(token) => token.index(),
            SymbolKind::Nonterminal(nonterminal) => self.token_count() + nonterminal.index(),
        }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        Nonterminal::below(self.nonterminal_count)
    }

    pub fn productions(&self) -> impl Iterator<Item = Production> + Clone + use<> {
        Production::below(self.productions.len())
    }

    pub fn productions_of(&self, nonterminal: Nonterminal) -> &[Production] {
        self.by_lhs.get(nonterminal)
    }

    /// For each nonterminal, the productions that hold it, once for each time that they do.
    pub fn uses(&self) -> Lists<Production> {
        let slots = self.next_symbols.iter().zip(&self.owners).filter(|(symbol, _)| **symbol != Symbol::NONE);
        Lists::grouped(
            self.nonterminal_count,
            slots.filter_map(|(symbol, &owner)| Some((symbol.nonterminal()?, owner))),
        )
    }

    pub fn start_symbols(&self) -> impl Iterator<Item = Nonterminal> {
        let accepting = self.productions_of(Nonterminal::ACCEPT).iter();
        accepting.filter_map(|&production| self.rhs(production).iter().find_map(|symbol| symbol.nonterminal()))
    }

    /// The added production for a start symbol; by default, for the first.
    pub(crate) fn accepting(&self, start: Option<Nonterminal>) -> Production {
        let all = self.productions_of(Nonterminal::ACCEPT);
        let own = all.iter().find(|&&it| start.is_some_and(|start| self.rhs(it).contains(&start.into())));
        *own.unwrap_or(&all[0])
    }

    pub fn lhs(&self, production: Production) -> Nonterminal {
        self.productions[production].lhs
    }

    pub fn rhs(&self, production: Production) -> &[Symbol] {
        let data = self.productions[production];
        &self.next_symbols[data.first.index()..data.last.index()]
    }

    pub fn is_hidden(&self, token: Token) -> bool {
        token.index() >= self.written_tokens
    }

    /// Whether the production only holds the place of text that could not be read.
    pub fn is_stand_in(&self, production: Production) -> bool {
        let first = self.rhs(production).first().and_then(|symbol| symbol.token());
        self.lhs(production) != Nonterminal::ACCEPT && first.is_some_and(|token| self.is_hidden(token))
    }

    pub fn precedence(&self, token: Token) -> Option<Precedence> {
        self.precedences[token]
    }

    pub fn ranked_as(&self, production: Production) -> Option<Token> {
        self.productions[production].ranked_as
    }

    pub fn is_preferred(&self, production: Production) -> bool {
        self.productions[production].is_preferred
    }

    pub fn yields(&self, production: Production) -> bool {
        self.productions[production].yields
    }

    /// Whether it is preferred, and whether it yields.
    pub fn bias(&self, production: Production) -> (bool, bool) {
        (self.is_preferred(production), self.yields(production))
    }

    pub fn is_class(&self, nonterminal: Nonterminal) -> bool {
        self.classes.contains_key(&nonterminal)
    }

    /// Lemon's default for the rank of a production: the first token that has a precedence, in a class or not.
    /// Failing that it is the last token, which ranks the production if it alone comes to have one.
    pub fn first_ranked_token(&self, symbols: &[Symbol]) -> Option<Token> {
        let members = |symbol: &Symbol| symbol.nonterminal().and_then(|it| self.classes.get(&it));
        let tokens =
            symbols.iter().flat_map(|it| it.token().into_iter().chain(members(it).into_iter().flatten().copied()));
        tokens.clone().find(|&token| self.precedence(token).is_some()).or_else(|| tokens.last())
    }

    pub(crate) fn first_item(&self, production: Production) -> Item {
        self.productions[production].first
    }

    /// From the item in front of the first symbol to the one after the last.
    pub fn items_of(&self, production: Production) -> impl DoubleEndedIterator<Item = Item> + Clone + use<> {
        let data = self.productions[production];
        (data.first.index()..=data.last.index()).map(Item::new)
    }

    pub(crate) fn last_item(&self, production: Production) -> Item {
        self.productions[production].last
    }

    /// The symbols after the item's position.
    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.next_symbols[item.index()..self.last_item(self.owners[item]).index()]
    }

    pub fn next_symbol(&self, item: Item) -> Option<Symbol> {
        Some(self.next_symbols[item]).filter(|&symbol| symbol != Symbol::NONE)
    }

    pub fn production_of(&self, item: Item) -> Production {
        self.owners[item]
    }

    /// How many symbols stand before the item's position.
    pub fn position(&self, item: Item) -> usize {
        item.index() - self.first_item(self.owners[item]).index()
    }
}

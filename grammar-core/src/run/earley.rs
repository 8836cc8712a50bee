//! A parser for any context-free grammar, after Earley (1970), with one token of lookahead.
//!
//! For each position in the input, the chart lists the items that a parse can have reached there, each with the
//! position where its production began. The symbols before the item's position derive the input between those two.
//! An item that waits for a rule *predicts* its productions, one that has ended *completes* those that waited for it,
//! and one that waits for the next token is carried over to the next position.
//!
//! The chart is a shared forest. Trees are read off the first two derivations of anything, which is enough to show an
//! ambiguity. Further ones are only noted, up to a limit, as the smallest ambiguity may lie inside them.

use std::collections::hash_map::Entry as Slot;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Fallbacks;
use crate::base::{Lists, bits};
use crate::grammar::Item;
use crate::sets::{Sets, Usefulness};
use crate::{Budget, Derivation, Derived, Grammar, Nonterminal, Piece, Stop, SymbolKind, Token};

/// An entry is counted twice: in the chart, and for the tables that find it.
const ENTRY_BYTES: usize = 2 * size_of::<Entry>();
/// A predicted production is tested against the lookahead, where most end.
const PREDICTION_STEPS: usize = 4;
/// An entry that a completion advances is tested too, and looked up in a hash table.
const COMPLETION_STEPS: usize = 8;

/// There can be cubically many, and they are worth no great part of the memory.
const MAX_FURTHER_LINKS: usize = 1_000_000;

/// How an entry was reached.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The entry before the last symbol was read.
    pub(super) before: u32,
    /// The entry that completed that symbol, unless it is a token.
    pub(super) child: Option<u32>,
}

/// An entry whose next symbol is `rule`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    rule: Nonterminal,
    entry: u32,
}

/// Which of the trees in the chart to read off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WhichTree {
    First,
    /// Takes the second derivation at the first place that has one.
    Second,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) item: Item,
    pub(super) origin: u32,
    /// The first found, which never leads round a cycle. `None` at the start of a production.
    pub(super) link: Option<Link>,
}

pub struct Chart<'a> {
    pub(super) grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    sets: &'a Sets,
    pub(super) entries: Vec<Entry>,
    /// For each position, its first entry.
    starts: Vec<u32>,
    /// The entry that has read the start symbol and the whole input.
    pub(super) root: u32,
    pub(super) second_links: FxHashMap<u32, Link>,
    pub(super) further_links: Vec<(u32, Link)>,
    /// For the first entry that completes a rule over some span, the others that do.
    pub(super) other_completions: FxHashMap<u32, Vec<u32>>,
    /// For each finished position, the entries that wait for a nonterminal, sorted by it.
    waiting: Lists<Waiting>,
    /// What the token at the current position may be read as, and the entries there.
    next: Vec<Token>,
    current: FxHashMap<(Item, u32), u32>,
}

/// No tree where the input is not in the language, two where it is ambiguous, else one.
pub fn parse(
    derived: &Derived,
    start: Option<Nonterminal>,
    fallbacks: &Fallbacks,
    tokens: &[Token],
    budget: &Budget,
) -> Result<Vec<Derivation>, Stop> {
    chart(derived, start, fallbacks, tokens, budget)?.map_or(Ok(Vec::new()), |chart| chart.trees(budget))
}

/// `None` where the input is not in the language.
pub fn chart<'a>(
    derived: &'a Derived,
    start: Option<Nonterminal>,
    fallbacks: &Fallbacks,
    tokens: &[Token],
    budget: &Budget,
) -> Result<Option<Chart<'a>>, Stop> {
    chart_or_error(derived, start, fallbacks, tokens, budget).map(Result::ok)
}

/// The error is the index of the first token that no sentence has after those before it.
pub(super) fn chart_or_error<'a>(
    derived: &'a Derived,
    start: Option<Nonterminal>,
    fallbacks: &Fallbacks,
    tokens: &[Token],
    budget: &Budget,
) -> Result<Result<Chart<'a>, usize>, Stop> {
    let (grammar, usefulness, sets) = (derived.grammar(), derived.usefulness(), derived.sets(budget.cancel())?);
    let (second_links, other_completions, current) = Default::default();
    let mut chart = Chart {
        grammar,
        usefulness,
        sets,
        entries: Vec::new(),
        starts: Vec::new(),
        root: 0,
        second_links,
        further_links: Vec::new(),
        other_completions,
        waiting: Lists::default(),
        next: Vec::new(),
        current,
    };
    // The item in front of the start symbol, past any mark that chooses it, and the one after it.
    let before = grammar.last_item(grammar.accepting(start)).retreated().retreated();
    let mut arriving = vec![Entry { item: before, origin: 0, link: None }];
    for position in 0..=tokens.len() {
        chart.next.clear();
        chart.next.extend(fallbacks.readings(tokens.get(position).copied().unwrap_or(Token::END)));
        arriving = chart.fill(position as u32, &arriving, budget)?;
        if arriving.is_empty() && position < tokens.len() {
            return Ok(Err(position));
        }
    }
    Ok(chart.current.get(&(before.advanced(), 0)).copied().map(|root| Chart { root, ..chart }).ok_or(tokens.len()))
}

impl Chart<'_> {
    /// Two where the input is ambiguous, else one.
    pub fn trees(&self, budget: &Budget) -> Result<Vec<Derivation>, Stop> {
        let first = self.tree(self.root, WhichTree::First, budget)?;
        let second = self.tree(self.root, WhichTree::Second, budget)?;
        Ok(if first == second { vec![first] } else { vec![first, second] })
    }

    /// How many tokens have been read at an entry.
    pub(super) fn position(&self, entry: u32) -> usize {
        self.starts.partition_point(|&start| start <= entry) - 1
    }
    /// Whether the next token can come after the item's position. Other entries would only fill the chart.
    fn can_go_on(&self, item: Item) -> bool {
        let rest = self.grammar.rest(item);
        let follow = self.sets.follow_row(self.grammar.lhs(self.grammar.production_of(item)));
        let can_vanish = || rest.iter().all(|&symbol| self.usefulness.is_nullable(symbol));
        let can_read = |token: Token| {
            self.sets.can_start(self.usefulness, rest, token) || (bits::contains(follow, token) && can_vanish())
        };
        self.next.iter().any(|&token| can_read(token))
    }

    fn add(&mut self, entry: Entry) {
        if !self.can_go_on(entry.item) {
            return;
        }
        match self.current.entry((entry.item, entry.origin)) {
            Slot::Occupied(known) => {
                let Some(link) = entry.link else { return };
                if let Slot::Vacant(second) = self.second_links.entry(*known.get()) {
                    second.insert(link);
                } else if self.further_links.len() < MAX_FURTHER_LINKS {
                    self.further_links.push((*known.get(), link));
                }
            }
            Slot::Vacant(slot) => {
                slot.insert(self.entries.len() as u32);
                self.entries.push(entry);
            }
        }
    }

    fn advanced(&self, index: u32, child: Option<u32>) -> Entry {
        let Entry { item, origin, .. } = self.entries[index as usize];
        Entry { item: item.advanced(), origin, link: Some(Link { before: index, child }) }
    }

    /// Completes and predicts at one position. Returns the entries that read its token.
    fn fill(&mut self, position: u32, arriving: &[Entry], budget: &Budget) -> Result<Vec<Entry>, Stop> {
        let mut index = self.entries.len() as u32;
        self.starts.push(index);
        self.current = FxHashMap::default();
        arriving.iter().for_each(|&entry| self.add(entry));
        let (mut waiting, mut scanned) = (Vec::<Waiting>::new(), Vec::new());
        let (mut predicted, mut completed) = (FxHashSet::default(), FxHashMap::<(Nonterminal, u32), u32>::default());
        while let Some(&Entry { item, origin, .. }) = self.entries.get(index as usize) {
            budget.reserve(ENTRY_BYTES)?;
            match self.grammar.next_symbol(item).map(|symbol| symbol.kind()) {
                Some(SymbolKind::Token(Token::END)) => self.add(self.advanced(index, None)),
                Some(SymbolKind::Token(_)) => scanned.push(self.advanced(index, None)),
                Some(SymbolKind::Nonterminal(rule)) => {
                    waiting.push(Waiting { rule, entry: index });
                    if predicted.insert(rule) {
                        let productions = self.usefulness.productions_of(rule);
                        budget.spend(PREDICTION_STEPS * productions.len())?;
                        productions.iter().for_each(|&it| {
                            self.add(Entry { item: self.grammar.first_item(it), origin: position, link: None })
                        });
                    } else if let Some(&empty) = completed.get(&(rule, position)) {
                        // The rule has already ended here, empty, before this entry came to wait for it.
                        self.add(self.advanced(index, Some(empty)));
                    }
                }
                None => {
                    let rule = self.grammar.lhs(self.grammar.production_of(item));
                    // Those that wait are advanced once for a span. Another way over it is only noted.
                    let first = *completed.entry((rule, origin)).or_insert(index);
                    if first == index {
                        self.complete(rule, index, if origin == position { &waiting } else { &[] }, budget)?;
                    } else {
                        self.other_completions.entry(first).or_default().push(index);
                    }
                }
            }
            index += 1;
        }
        waiting.sort_unstable();
        self.waiting.push_list(waiting);
        Ok(scanned)
    }

    /// `here` has the waiting entries of the current position, if the rule began there.
    fn complete(&mut self, rule: Nonterminal, index: u32, here: &[Waiting], budget: &Budget) -> Result<(), Stop> {
        let origin = self.entries[index as usize].origin as usize;
        let earlier = if origin < self.waiting.len() { self.waiting.get(origin) } else { &[] };
        let earlier = earlier[earlier.partition_point(|it| it.rule < rule)..].iter().take_while(|it| it.rule == rule);
        let parents: Vec<u32> = earlier.chain(here.iter().filter(|it| it.rule == rule)).map(|it| it.entry).collect();
        parents.iter().for_each(|&parent| self.add(self.advanced(parent, Some(index))));
        budget.spend(here.len() + COMPLETION_STEPS * parents.len())
    }

    /// The children of `root`. Built from right to left, as links lead backwards.
    pub(super) fn tree(&self, root: u32, which: WhichTree, budget: &Budget) -> Result<Derivation, Stop> {
        let mut unread = self.position(root);
        // It deviates only once, as second derivations can lead round a cycle for ever.
        let mut deviates = which == WhichTree::Second;
        let (mut pieces, mut pending) = (Vec::new(), vec![root]);
        while let Some(index) = pending.pop() {
            budget.reserve(size_of::<Piece>())?;
            let entry = self.entries[index as usize];
            let mut link = entry.link;
            if deviates && let Some(&second) = self.second_links.get(&index) {
                link = Some(second);
                deviates = false;
            }
            let Some(Link { before, child }) = link else {
                if !pending.is_empty() {
                    pieces.push(Piece::Open(self.grammar.production_of(entry.item)));
                }
                continue;
            };
            pending.push(before);
            if let Some(mut child) = child {
                if deviates && let Some(others) = self.other_completions.get(&child) {
                    child = others[0];
                    deviates = false;
                }
                pieces.push(Piece::Close);
                pending.push(child);
            } else {
                let symbol = self.grammar.next_symbol(entry.item.retreated());
                let token = symbol.and_then(|symbol| symbol.token()).unwrap_or(Token::END);
                unread -= usize::from(token != Token::END);
                pieces.push(Piece::Read(token, unread));
            }
        }
        pieces.reverse();
        Ok(Derivation(pieces))
    }
}

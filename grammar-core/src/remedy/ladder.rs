//! Places tokens and alternatives that lack a precedence in the existing ladder.
//!
//! Whatever is unranked in one conflict is ranked together with all that is unranked and meets it in another. So one
//! remedy ranks a whole new operator, and leaves no conflict of it to be settled by accident. Nothing that has a
//! precedence is moved, so no decision that the ladder makes today can change.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::change::{Change, Level, Member, Rung, apply};
use super::customs::{Custom, Customs, Height};
use super::operators::{Cell, Fixity, cells, fixity};
use crate::lr::{Outcome, outcome};
use crate::search::Automaton;
use crate::{Associativity, Grammar, Production, Symbol, Token};

/// How many places in the ladder are tried for a single level, the nearest to the customary one first.
const MAX_PLACES: usize = 6;
/// A prefix with more symbols than this before its operand is a statement, such as `if c then e`.
const MAX_SIGN_LENGTH: usize = 2;

/// The unranked parts of some conflicts, and the ladder that they are to join.
pub(super) struct Ladder<'a> {
    grammar: &'a Grammar,
    customs: &'a Customs,
    pub(super) cells: Vec<Cell>,
    members: Vec<Member>,
    /// The tokens of each existing level, the loosest first.
    levels: Vec<Vec<Token>>,
    /// Tokens that stand between or behind operands somewhere.
    continuing: FxHashSet<Token>,
}

/// A place for a level: on an existing one, or in the gap with so many below it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Gap(usize),
    On(usize),
}

impl<'a> Ladder<'a> {
    /// For the conflicts of `reduction` on `tokens`, and all that hang together with them.
    pub(super) fn around(
        automaton: Automaton<'a>,
        customs: &'a Customs,
        reduction: Production,
        tokens: &[Token],
    ) -> Ladder<'a> {
        let mut ladder = Ladder::at(automaton, customs, reduction, tokens);
        let mut others = cells(automaton);
        others.retain(|it| it.production != reduction || !tokens.contains(&it.token));
        loop {
            let is_connected =
                |cell: &mut Cell| ladder.unranked(*cell).iter().flatten().any(|it| ladder.members.contains(it));
            let added: Vec<Cell> = others.extract_if(.., is_connected).collect();
            if added.is_empty() {
                return ladder;
            }
            ladder.add(added);
        }
    }

    /// For those of `reduction` on `tokens` alone.
    pub(super) fn at(
        automaton: Automaton<'a>,
        customs: &'a Customs,
        reduction: Production,
        tokens: &[Token],
    ) -> Ladder<'a> {
        let grammar = automaton.grammar();
        let mut ranked: Vec<(u32, Token)> =
            Token::below(grammar.token_count()).filter_map(|it| Some((grammar.precedence(it)?.level, it))).collect();
        ranked.sort_unstable();
        let levels =
            ranked.chunk_by(|one, other| one.0 == other.0).map(|same| same.iter().map(|it| it.1).collect()).collect();
        let continuing = grammar.productions().filter(|&it| grammar.rhs(it).first() == Some(&grammar.lhs(it).into()));
        let continuing = continuing.filter_map(|it| grammar.rhs(it).get(1)?.token()).collect();
        let mut ladder = Ladder { grammar, customs, cells: Vec::new(), members: Vec::new(), levels, continuing };
        ladder.add(
            cells(automaton)
                .into_iter()
                .filter(|it| it.production == reduction && tokens.contains(&it.token))
                .collect(),
        );
        ladder
    }

    fn add(&mut self, cells: Vec<Cell>) {
        let unranked = cells.iter().flat_map(|&it| self.unranked(it)).flatten();
        self.members = unranked.chain(self.members.iter().copied()).collect::<BTreeSet<Member>>().into_iter().collect();
        self.cells.extend(cells);
    }

    pub(super) fn has_operators(&self) -> bool {
        self.cells.iter().any(|it| it.operator.is_some())
    }

    /// What must be ranked for the reduction, and for the token.
    fn unranked(&self, cell: Cell) -> [Option<Member>; 2] {
        let (grammar, production) = (self.grammar, cell.production);
        let is_borrowed = |own: Token| {
            let is_sign = cell.operator.is_some()
                && fixity(grammar, production) == Fixity::Prefix
                && self.continuing.contains(&own);
            is_sign
                || self.customs.of(own) == Some(Custom::ClosingBracket)
                || (cell.operator.is_none() && own == cell.token && !self.continuing.contains(&own))
        };
        let reduction = match grammar.ranked_as(production) {
            Some(own) if grammar.precedence(own).is_some() => None,
            Some(own)
                if Some(own) != (self.customs.default_rank)(grammar, grammar.rhs(production)) || !is_borrowed(own) =>
            {
                Some(Member::Token(own))
            }
            _ => Some(Member::Production(production)),
        };
        [reduction, grammar.precedence(cell.token).is_none().then_some(Member::Token(cell.token))]
    }

    /// The likeliest first. Each settles all of the cells, and no two settle them alike.
    pub(super) fn rankings(&self) -> Vec<Vec<Change>> {
        use Associativity::{Left, Nonassoc, Right};
        let mut candidates = Vec::new();
        if self.members.is_empty() {
            let order = if self.has_operators() { [Left, Right] } else { [Right, Left] };
            candidates.extend(
                self.cells.iter().take(1).flat_map(|it| {
                    order.map(|associativity| vec![Change::Associate { token: it.token, associativity }])
                }),
            );
        } else {
            candidates.push(if self.has_operators() { self.customary() } else { self.reading_on() });
            let (height, likeliest) = self
                .members
                .iter()
                .map(|&it| self.custom(it))
                .min_by_key(|&(height, _)| height)
                .unwrap_or((Height::Other, Left));
            let best = self.place_for(height, None);
            let one_level = |place: Place, associativity| {
                self.changes(vec![(place, Level { associativity, members: self.members.clone() })])
            };
            // An operator of its own kind stands under the arithmetic ones, or else over them.
            candidates
                .extend((height == Height::Other).then(|| one_level(self.place_for(Height::Power, None), likeliest)));
            candidates.extend([likeliest, Left, Right, Nonassoc].map(|associativity| one_level(best, associativity)));
            let (Place::Gap(near) | Place::On(near)) = best;
            let mut gaps: Vec<usize> = (0..=self.levels.len()).collect();
            gaps.sort_by_key(|&gap| gap.abs_diff(near));
            candidates.extend(gaps.into_iter().map(|gap| one_level(Place::Gap(gap), likeliest)));
        }
        let mut seen = FxHashSet::default();
        let is_new = |changes: &Vec<Change>| {
            let ranked = apply(self.grammar, changes);
            let outcomes: Option<Vec<Outcome>> =
                self.cells.iter().map(|it| outcome(&ranked, it.production, it.token)).collect();
            outcomes.is_some_and(|outcomes| seen.insert(outcomes))
        };
        candidates.into_iter().filter(is_new).take(MAX_PLACES).collect()
    }

    /// Every reduction below every token, which is what the parser does already.
    fn reading_on(&self) -> Vec<Change> {
        let plays = |member: Member, side: usize| self.cells.iter().any(|&it| self.unranked(it)[side] == Some(member));
        let level = |roles: [bool; 2]| Level {
            associativity: Associativity::Right,
            members: self.members.iter().copied().filter(|&it| [plays(it, 0), plays(it, 1)] == roles).collect(),
        };
        let level_of = |token: Token| self.levels.iter().position(|level| level.contains(&token));
        let lowest_token = self.cells.iter().filter_map(|it| level_of(it.token)).min();
        let highest_reduction =
            self.cells.iter().filter_map(|it| level_of(self.grammar.ranked_as(it.production)?)).max();
        let above_reductions = highest_reduction.map(|level| level + 1);
        let low = lowest_token.or(above_reductions).unwrap_or(self.levels.len());
        let high = above_reductions.unwrap_or(low).max(low);
        self.changes(vec![
            (Place::Gap(low), level([true, false])),
            (Place::Gap(high), level([true, true])),
            (Place::Gap(high), level([false, true])),
        ])
    }

    /// Each member where most languages have it.
    fn customary(&self) -> Vec<Change> {
        let mut by_height: BTreeMap<Height, Level> = BTreeMap::new();
        let known: BTreeSet<Height> =
            self.members.iter().map(|&it| self.custom(it).0).filter(|&it| it != Height::Other).collect();
        for &member in &self.members {
            let (mut height, associativity) = self.custom(member);
            // A token that no custom speaks for most likely belongs with the only other level that is missing.
            if let (Height::Other, 1, Some(&only)) = (height, known.len(), known.first())
                && only < Height::Prefix
                && only > Height::Statement
            {
                height = only;
            }
            by_height.entry(height).or_insert(Level { associativity, members: Vec::new() }).members.push(member);
        }
        let mut placed: Vec<(Place, Level)> = by_height
            .into_iter()
            .map(|(height, level)| (self.place_for(height, Some(level.associativity)), level))
            .collect();
        placed.sort_by_key(|&(place, _)| place);
        self.changes(placed)
    }

    fn custom(&self, member: Member) -> (Height, Associativity) {
        let as_reduction = self
            .cells
            .iter()
            .find(|&&it| self.unranked(it)[0] == Some(member) && it.operator.is_some())
            .map(|it| it.production);
        let as_token = self.cells.iter().filter(|&&it| self.unranked(it)[1] == Some(member)).find_map(|it| it.operator);
        let named = |token: Token| match self.customs.of(token) {
            Some(Custom::Operator(height, associativity)) => Some((height, associativity)),
            Some(Custom::Separator) => Some((Height::Sequence, Associativity::Left)),
            _ => None,
        };
        let by_name = if let Member::Token(token) = member { named(token) } else { None };
        let Some(production) = as_token.or(as_reduction) else {
            let is_reduction = self.cells.iter().any(|&it| self.unranked(it)[0] == Some(member));
            return by_name
                .unwrap_or((if is_reduction { Height::Statement } else { Height::Other }, Associativity::Right));
        };
        let rhs = self.grammar.rhs(production);
        match fixity(self.grammar, production) {
            Fixity::Juxtaposed => (Height::Application, Associativity::Left),
            Fixity::Infix => by_name
                .or_else(|| rhs.iter().find_map(|it| named(it.token()?)))
                .unwrap_or((Height::Other, Associativity::Left)),
            Fixity::Postfix => by_name
                .filter(|&(height, _)| height != Height::Prefix)
                .unwrap_or((Height::Postfix, Associativity::Left)),
            Fixity::Prefix => match by_name {
                Some(custom @ (Height::Not | Height::Prefix, _)) => custom,
                _ if rhs.len() > MAX_SIGN_LENGTH && !self.is_cast(rhs) => (Height::Statement, Associativity::Right),
                _ => (Height::Prefix, Associativity::Right),
            },
        }
    }

    /// Such as `( type ) e`.
    fn is_cast(&self, rhs: &[Symbol]) -> bool {
        let custom = |symbol: Symbol| self.customs.of(symbol.token()?);
        matches!(custom(rhs[0]), Some(Custom::Operator(Height::Postfix, _)))
            && custom(rhs[rhs.len() - 2]) == Some(Custom::ClosingBracket)
    }

    /// With an associativity, an existing level of that height is joined.
    fn place_for(&self, height: Height, joins: Option<Associativity>) -> Place {
        let heights: Vec<Option<Height>> = self.levels.iter().map(|level| self.height_of(level)).collect();
        if let Some(level) = heights.iter().position(|&it| it == Some(height))
            && joins.is_some()
            && height < Height::Application
        {
            return Place::On(level);
        }
        // The gap that the fewest levels contradict. Among equals, signs and brackets go last, and others first.
        let misfits = |gap: &usize| {
            heights
                .iter()
                .enumerate()
                .filter(|&(level, known)| known.is_some_and(|it| (level < *gap) != (it <= height)))
                .count()
        };
        let gaps = 0..=self.levels.len();
        let best = if height == Height::Other || height >= Height::Prefix {
            gaps.rev().min_by_key(misfits)
        } else {
            gaps.min_by_key(misfits)
        };
        Place::Gap(best.unwrap_or_default())
    }

    fn height_of(&self, level: &[Token]) -> Option<Height> {
        let mut heights: Vec<Height> = level
            .iter()
            .filter_map(|&it| if let Custom::Operator(height, _) = self.customs.of(it)? { Some(height) } else { None })
            .collect();
        heights.sort_unstable();
        heights.get(heights.len() / 2).copied()
    }

    /// `placed` has the levels of each gap next to one another, the loosest first.
    fn changes(&self, mut placed: Vec<(Place, Level)>) -> Vec<Change> {
        placed.retain(|(_, level)| !level.members.is_empty());
        for (_, level) in &mut placed {
            let ties =
                |&cell: &Cell| self.unranked(cell).iter().all(|it| it.is_some_and(|it| level.members.contains(&it)));
            if !self.cells.iter().any(ties) {
                level.associativity = Associativity::Unstated;
            }
        }
        let mut changes = Vec::new();
        for same in placed.chunk_by(|one, other| one.0 == other.0) {
            let levels = same.iter().map(|(_, level)| level.clone());
            let rung = match same[0].0 {
                Place::On(level) => {
                    changes.extend(
                        levels
                            .flat_map(|it| it.members)
                            .map(|member| Change::Join { member, beside: self.levels[level][0] }),
                    );
                    continue;
                }
                Place::Gap(0) => self.levels.first().map_or(Rung::First, |level| Rung::Below(level[0])),
                Place::Gap(below) => Rung::Above(self.levels[below - 1][0]),
            };
            changes.push(Change::AddLevels { levels: levels.collect(), rung });
        }
        changes
    }
}

//! Declarations of precedence that could settle an ambiguity, the likeliest first.

use grammar_core::remedy::{Change, Level, Member, Rung};
use grammar_core::search::Cause;
use grammar_core::{Associativity, Token};

use crate::checks::culprit;
use crate::model::Model;
use crate::problem::Culprit;
use crate::wording::titles;

/// As most languages rank them, the loosest first. It only decides which fix is offered first.
const CUSTOMARY: [&str; 11] =
    ["= := += -=", "?", "|| or", "&& and", "|", "&", "== != < <= > >= <>", "<< >>", "+ -", "* / %", "^ **"];
const GROUP_RIGHT: &str = "= := += -= ? ^ ** -> ::";

struct Ranking<'a> {
    model: &'a Model,
    cause: &'a Cause,
    /// The token whose precedence the alternative has.
    own: Option<Token>,
}

/// Each with its title.
pub(super) fn candidates(model: &Model, cause: &Cause) -> Vec<(String, Change)> {
    let ranking = Ranking { model, cause, own: model.grammar().ranked_as(cause.reduction) };
    let (token, is_operator) = (cause.at.1, culprit(model, cause) == Culprit::Operators);
    let is_prefix = model.grammar().rhs(cause.reduction).first().is_some_and(|first| first.token().is_some());
    let (own_rank, rank) = (ranking.own.and_then(|own| ranking.customary(own)), ranking.customary(token));
    let reduces_first = is_operator
        && match own_rank.zip(rank) {
            _ if is_prefix => own_rank.is_some() && !ranking.is_among(token, "^ **"),
            _ if ranking.own == Some(token) => !ranking.is_among(token, GROUP_RIGHT),
            ranks => ranks.is_some_and(|(own, other)| own >= other),
        };
    let mut candidates = Vec::new();
    if is_operator && !is_prefix && own_rank.is_some() && own_rank == rank {
        candidates.extend(ranking.same_level());
    }
    // To read on is what the parser does already. Only between operators is the other way likely to be harmless.
    for reduces in [reduces_first, !reduces_first].into_iter().filter(|&reduces| is_operator || !reduces) {
        let ties = ranking.own == Some(token) && !is_prefix
            || ranking
                .own
                .is_some_and(|own| ranking.level(own).is_some() && ranking.level(own) == ranking.level(token));
        candidates.extend(if ties {
            ranking.associativity(reduces)
        } else {
            ranking.levels(reduces, is_prefix && is_operator)
        });
    }
    candidates
}

impl Ranking<'_> {
    fn is_among(&self, token: Token, operators: &str) -> bool {
        operators.split(' ').any(|operator| self.model.write_token(token).trim_matches(['"', '\'']) == operator)
    }

    fn customary(&self, token: Token) -> Option<usize> {
        CUSTOMARY.iter().position(|operators| self.is_among(token, operators))
    }

    fn level(&self, token: Token) -> Option<u32> {
        self.model.grammar().precedence(token).map(|precedence| precedence.level)
    }

    fn titled(&self, what: String, reduces: bool, change: Change) -> Option<(String, Change)> {
        Some((format!("{what}: {}", titles::meaning(self.model, self.cause, reduces)?), change))
    }

    fn tightest(&self) -> Rung {
        let ranked = Token::below(self.model.grammar().token_count()).filter(|&it| self.level(it).is_some());
        ranked.max_by_key(|&it| self.level(it)).map_or(Rung::First, Rung::Above)
    }

    fn add(&self, associativity: Associativity, tokens: &[Token]) -> Change {
        let members = tokens.iter().copied().map(Member::Token).collect();
        Change::AddLevels { levels: vec![Level { associativity, members }], rung: self.tightest() }
    }

    fn associativity(&self, reduces: bool) -> Option<(String, Change)> {
        let (token, associativity) =
            (self.cause.at.1, if reduces { Associativity::Left } else { Associativity::Right });
        let change = if self.level(token).is_some() {
            Change::Associate { token, associativity }
        } else {
            self.add(associativity, &[token])
        };
        self.titled(titles::associate(self.model.write_token(token), reduces), reduces, change)
    }

    /// Such as `+` and `-`.
    fn same_level(&self) -> Option<(String, Change)> {
        let (own, token) = (self.own.filter(|&own| own != self.cause.at.1)?, self.cause.at.1);
        let (beside, other) = if self.level(own).is_some() { (own, token) } else { (token, own) };
        let (change, reduces) = match self.model.grammar().precedence(beside) {
            Some(precedence) => {
                (Change::Join { token: other, beside }, precedence.associativity == Associativity::Left)
            }
            None => (self.add(Associativity::Left, &[own, token]), true),
        };
        self.titled(titles::join(self.model.write_token(own), self.model.write_token(token)), reduces, change)
    }

    /// An operator between two of a rule's own needs an associativity too.
    fn line(&self, tokens: &[Token]) -> Level {
        let grammar = self.model.grammar();
        let is_infix = |token: Token| {
            grammar
                .productions()
                .any(|it| grammar.rhs(it) == [grammar.lhs(it).into(), token.into(), grammar.lhs(it).into()])
        };
        let associativity = match *tokens {
            [only] if is_infix(only) && self.is_among(only, GROUP_RIGHT) => Associativity::Right,
            [only] if is_infix(only) => Associativity::Left,
            _ => Associativity::Unstated,
        };
        Level { associativity, members: tokens.iter().copied().map(Member::Token).collect() }
    }

    /// Ranks the alternative above all of the cause's tokens, or below them.
    fn levels(&self, reduces: bool, is_unary: bool) -> Option<(String, Change)> {
        let tokens = &self.cause.tokens;
        let unranked: Vec<Token> = tokens.iter().copied().filter(|&token| self.level(token).is_none()).collect();
        // A sign that is an infix operator too needs a level of its own.
        let is_shared = |own: Token| {
            tokens.contains(&own) || (is_unary && self.line(&[own]).associativity != Associativity::Unstated)
        };
        let own = self.own.filter(|&own| self.level(own).is_some() || !is_shared(own));
        let mut levels = match own {
            Some(own) if self.level(own).is_some() => Vec::new(),
            Some(own) => vec![self.line(&[own])],
            None => {
                let member = Member::Production { production: self.cause.reduction, is_tight: reduces };
                vec![Level { associativity: Associativity::Unstated, members: vec![member] }]
            }
        };
        if !unranked.is_empty() {
            levels.insert(if reduces { 0 } else { levels.len() }, self.line(&unranked));
        } else if levels.is_empty() {
            return None;
        }
        let ranked = tokens.iter().copied().filter(|&token| self.level(token).is_some());
        let rung = match own.filter(|&own| self.level(own).is_some()) {
            Some(own) => Some(if reduces { Rung::Below(own) } else { Rung::Above(own) }),
            None if reduces => ranked.max_by_key(|&token| self.level(token)).map(Rung::Above),
            None => ranked.min_by_key(|&token| self.level(token)).map(Rung::Below),
        };
        let change = Change::AddLevels { levels, rung: rung.unwrap_or_else(|| self.tightest()) };
        self.titled(titles::rank(self.model, own, tokens, reduces), reduces, change)
    }
}

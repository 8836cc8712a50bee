//! Declarations of precedence that could settle an ambiguity, the likeliest first.

use grammar_core::search::Cause;
use grammar_core::{Associativity, Token};
use grammar_syntax::{Directive, TextSize};

use super::fix::Fix;
use crate::checks::culprit;
use crate::problem::Culprit;
use crate::rewrite::declarations::{add_declaration, line_after};
use crate::rewrite::layout::{fresh_name, line_end};
use crate::wording::listed;
use crate::{Analysis, Placed, TextEdit, Written};

/// As most languages rank them, the loosest first. It only decides which fix is offered first.
const CUSTOMARY: [&str; 11] =
    ["= := += -=", "?", "|| or", "&& and", "|", "&", "== != < <= > >= <>", "<< >>", "+ -", "* / %", "^ **"];
const GROUP_RIGHT: &str = "= := += -= ? ^ ** -> ::";

struct Ranking<'a> {
    analysis: &'a Analysis,
    cause: &'a Cause,
    /// The token whose precedence the alternative has.
    own: Option<Token>,
}

pub(super) fn candidates(analysis: &Analysis, cause: &Cause) -> Vec<Fix> {
    let ranking = Ranking { analysis, cause, own: analysis.grammar().ranked_as(cause.reduction) };
    let (token, is_operator) = (cause.at.1, culprit(analysis.model(), cause) == Culprit::Operators);
    let is_prefix = analysis.grammar().rhs(cause.reduction).first().is_some_and(|first| first.token().is_some());
    let (own_rank, rank) = (ranking.own.and_then(|own| ranking.customary(own)), ranking.customary(token));
    let reduces_first = is_operator
        && match own_rank.zip(rank) {
            _ if is_prefix => own_rank.is_some() && !ranking.is_among(token, "^ **"),
            _ if ranking.own == Some(token) => !ranking.is_among(token, GROUP_RIGHT),
            ranks => ranks.is_some_and(|(own, other)| own >= other),
        };
    let mut fixes: Vec<Fix> = ranking
        .same_level()
        .filter(|_| is_operator && !is_prefix && own_rank.is_some() && own_rank == rank)
        .into_iter()
        .collect();
    // To read on is what the parser does already. Only between operators is the other way likely to be harmless.
    for reduces in [reduces_first, !reduces_first].into_iter().filter(|&reduces| is_operator || !reduces) {
        let ties = ranking.own == Some(token) && !is_prefix
            || ranking
                .own
                .is_some_and(|own| ranking.level(own).is_some() && ranking.level(own) == ranking.level(token));
        fixes.extend(if ties {
            ranking.associativity(reduces)
        } else {
            ranking.levels(reduces, is_prefix && is_operator)
        });
    }
    fixes
}

impl Ranking<'_> {
    fn spell(&self, token: Token) -> String {
        let model = self.analysis.model();
        model
            .name_of(token.into())
            .map_or_else(String::new, |name| model.names()[name].spelling(model.sources()).to_owned())
    }

    fn is_among(&self, token: Token, operators: &str) -> bool {
        operators.split(' ').any(|operator| self.spell(token).trim_matches(['"', '\'']) == operator)
    }

    fn customary(&self, token: Token) -> Option<usize> {
        CUSTOMARY.iter().position(|operators| self.is_among(token, operators))
    }

    fn level(&self, token: Token) -> Option<u32> {
        self.analysis.grammar().precedence(token).map(|precedence| precedence.level)
    }

    fn declaration(&self, token: Token) -> Option<Placed<'_>> {
        let (_, span) = self.analysis.model().names()[self.analysis.model().name_of(token.into())?].precedence?;
        self.analysis.sources().item_at(span.file, span.range.start())
    }

    fn titled(&self, change: String, reduces: bool, edits: Vec<TextEdit>) -> Option<Fix> {
        let [one, other] =
            self.cause.examples.as_ref()?.each_ref().map(|tree| crate::wording::grouping(self.analysis.model(), tree));
        let meaning = match (one == other, reduces) {
            (false, _) => format!("groups as {}", if reduces { one } else { other }),
            (true, true) => format!(
                "the parser ends {} first",
                crate::wording::mention(self.analysis.model(), self.analysis.grammar().lhs(self.cause.reduction))
            ),
            (true, false) => "the parser reads on, as it does now".to_owned(),
        };
        Some(Fix { title: format!("{change}: {meaning}"), edits })
    }

    /// After all other levels.
    fn tightest(&self, text: &str) -> TextEdit {
        let (sources, file) = (self.analysis.sources(), self.analysis.model().origin(self.cause.reduction).file);
        let last = Token::below(self.analysis.grammar().token_count())
            .filter(|&it| self.level(it).is_some())
            .max_by_key(|&it| self.level(it));
        last.and_then(|token| self.declaration(token)).map_or_else(
            || add_declaration(sources, file, text, |it| it == Directive::Token),
            |at| line_after(sources, at, text),
        )
    }

    fn associativity(&self, reduces: bool) -> Option<Fix> {
        let (keyword, side) = if reduces { ("%left", "left") } else { ("%right", "right") };
        let edit = match self.declaration(self.cause.at.1) {
            Some(at) => TextEdit::replace(at.span(at.item.declaration()?.keyword), keyword),
            None => self.tightest(&format!("{keyword} {}", self.spell(self.cause.at.1))),
        };
        self.titled(format!("Make {} {side}-associative", self.spell(self.cause.at.1)), reduces, vec![edit])
    }

    /// Such as `+` and `-`.
    fn same_level(&self) -> Option<Fix> {
        let (own, token) = (self.own.filter(|&own| own != self.cause.at.1)?, self.cause.at.1);
        let (ranked, other) = if self.level(own).is_some() { (own, token) } else { (token, own) };
        let (edit, reduces) = match (self.declaration(ranked), self.analysis.grammar().precedence(ranked)) {
            (Some(at), Some(precedence)) => {
                let end = at.item.range(at.item.declaration()?.entries.last()?.symbol.range).end();
                (
                    TextEdit::insert(at.file, end, format!(" {}", self.spell(other))),
                    precedence.associativity == Associativity::Left,
                )
            }
            _ => (self.tightest(&format!("%left {} {}", self.spell(own), self.spell(token))), true),
        };
        self.titled(format!("Give {} and {} one precedence", self.spell(own), self.spell(token)), reduces, vec![edit])
    }

    /// An operator between two of a rule's own needs an associativity too.
    fn line(&self, tokens: &[Token]) -> String {
        let grammar = self.analysis.grammar();
        let is_infix = |token: Token| {
            grammar
                .productions()
                .any(|it| grammar.rhs(it) == [grammar.lhs(it).into(), token.into(), grammar.lhs(it).into()])
        };
        let keyword = match tokens {
            &[only] if is_infix(only) => {
                if self.is_among(only, GROUP_RIGHT) {
                    "%right"
                } else {
                    "%left"
                }
            }
            _ => "%precedence",
        };
        format!("{keyword} {}", tokens.iter().map(|&token| self.spell(token)).collect::<Vec<_>>().join(" "))
    }

    /// Ranks the alternative above all of the cause's tokens, or below them.
    fn levels(&self, reduces: bool, is_unary: bool) -> Option<Fix> {
        let (sources, tokens) = (self.analysis.sources(), &self.cause.tokens);
        let origin = self.analysis.model().origin(self.cause.reduction);
        let unranked: Vec<Token> = tokens.iter().copied().filter(|&token| self.level(token).is_none()).collect();
        // A sign that is an infix operator too needs a level of its own.
        let is_shared =
            |own: Token| tokens.contains(&own) || (is_unary && !self.line(&[own]).starts_with("%precedence"));
        let own = self.own.filter(|&own| self.level(own).is_some() || !is_shared(own));
        let (mut lines, mut edits) = (Vec::new(), Vec::new());
        let subject = match own {
            Some(own) => {
                lines.extend(self.level(own).is_none().then(|| self.line(&[own])));
                self.spell(own)
            }
            None => {
                let written = Written::holding(sources, origin)
                    .filter(|it| it.at.span(it.alternative().range_without_action()) == origin)?;
                let stem =
                    written.at.text(written.rule.name).to_uppercase().replace(|it: char| !it.is_alphanumeric(), "_");
                let name =
                    fresh_name(self.analysis.model(), &format!("{}_{stem}", if reduces { "TIGHT" } else { "LOOSE" }));
                lines.push(format!("%precedence {name}"));
                edits.push(TextEdit::insert(origin.file, origin.range.end(), format!(" %prec {name}")));
                "this alternative (with `%prec`)".to_owned()
            }
        };
        if !unranked.is_empty() {
            lines.insert(if reduces { 0 } else { lines.len() }, self.line(&unranked));
        }
        let text = lines.join(line_end(sources, origin.file));
        let ranked = tokens.iter().copied().filter(|&token| self.level(token).is_some());
        let (anchor, goes_after) = match own.filter(|&own| self.level(own).is_some()) {
            Some(own) => (Some(own), !reduces),
            None if reduces => (ranked.max_by_key(|&token| self.level(token)), true),
            None => (ranked.min_by_key(|&token| self.level(token)), false),
        };
        edits.push(match anchor.and_then(|token| self.declaration(token)) {
            Some(at) if goes_after => line_after(sources, at, &text),
            Some(at) => line_before(at, &text, line_end(sources, at.file)),
            None => self.tightest(&text),
        });
        let others = listed(tokens.iter().map(|&token| self.spell(token)), 3);
        let (tighter, looser) = if reduces { (subject, others) } else { (others, subject) };
        self.titled(format!("Rank {tighter} above {looser}"), reduces, edits).filter(|_| !lines.is_empty())
    }
}

fn line_before(at: Placed<'_>, text: &str, line_end: &str) -> TextEdit {
    let start: TextSize = at.item.range(at.item.content()).start();
    TextEdit::insert(at.file, start, format!("{text}{line_end}"))
}

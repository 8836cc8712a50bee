//! What is said of a cause: in the user's grammar first, and of the automaton last.

use grammar_core::lr::{Branch, Move};
use grammar_core::run::Parser;
use grammar_core::search::{Cause, Explanations, Verdict};
use grammar_core::{Budget, Derivation, Piece, Production, Symbol, Token};

use crate::input::Scanner;
use crate::wording::shortened;
use crate::{Analysis, Code, Diagnostic};

const MAX_LEN: usize = 120;

/// The usual reasons for a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Culprit {
    MidRuleAction(Production),
    EmptyRule(Production),
    /// One alternative is the other with an optional tail.
    Dangling,
    /// A rule that ends in itself, against one that begins with itself.
    Operators,
    Other,
}

pub struct Description {
    /// Stands alone.
    pub headline: String,
    /// What the parser does as things stand.
    pub outcome: String,
    pub advice: String,
}

impl Analysis {
    pub(super) fn culprit(&self, cause: &Cause) -> Culprit {
        let grammar = self.grammar();
        let (own, rival, rule) =
            (grammar.rhs(cause.reduction), grammar.rhs(cause.rival), Symbol::from(grammar.lhs(cause.reduction)));
        let mut reduced = [cause.reduction, cause.rival].into_iter().take(if cause.is_shift_reduce { 1 } else { 2 });
        if let Some(action) = reduced.clone().find(|&it| self.model().is_action(grammar.lhs(it).into())) {
            Culprit::MidRuleAction(action)
        } else if let Some(empty) = reduced.find(|&it| grammar.rhs(it).is_empty()) {
            Culprit::EmptyRule(empty)
        } else if cause.is_shift_reduce && own.len() > 1 && own.last() == Some(&rule) && rival.first() == Some(&rule) {
            Culprit::Operators
        } else if cause.is_shift_reduce
            && own.len() > 1
            && (own.last() == Some(&rule) || rival.starts_with(own))
            && self.nests_in_itself(cause)
        {
            Culprit::Dangling
        } else {
            Culprit::Other
        }
    }

    /// Whether the example opens the alternative twice, as in `if … if … • else`.
    fn nests_in_itself(&self, cause: &Cause) -> bool {
        let before = cause.examples.as_ref().map(|trees| trees[0].leaves().0).unwrap_or_default();
        before.iter().filter(|&&symbol| symbol == self.grammar().rhs(cause.reduction)[0]).count() == 2
    }

    /// The leaves, with parentheses around each inner node of several.
    pub(super) fn grouping(&self, tree: &Derivation) -> String {
        let (mut words, mut open) = (Vec::<String>::new(), Vec::new());
        let mut last_group = None;
        let total = tree.0.iter().filter(|piece| piece.leaf().is_some()).count();
        for &piece in &tree.0 {
            match piece {
                Piece::Open(_) => open.push(words.len()),
                Piece::Close => {
                    let group = open.pop().unwrap_or_default()..words.len();
                    if (2..total).contains(&group.len()) && last_group.replace(group.clone()) != Some(group.clone()) {
                        words[group.start].insert(0, '(');
                        words[group.end - 1].push(')');
                    }
                }
                other => words.extend(other.leaf().map(|leaf| self.model().spell_string(&[leaf]))),
            }
        }
        shortened(&words.join(" "), MAX_LEN)
    }

    /// As `parse` reads it, if every token has a text.
    pub fn input_text(&self, cause: &Cause, budget: &Budget) -> Option<String> {
        Scanner::new(self.model()).write(cause.input.as_ref()?, None, budget).ok()?
    }

    fn ending(&self, production: Production) -> String {
        let rule = self.model().mention(self.grammar().lhs(production));
        match self.grammar().rhs(production) {
            _ if self.model().is_action(self.grammar().lhs(production).into()) => format!("run {rule}"),
            [] => format!("take {rule} as empty"),
            _ => format!("end `{}`", self.model().spell_production(self.grammar(), production)),
        }
    }

    pub fn describe(&self, cause: &Cause, budget: &Budget) -> Description {
        let (model, token, culprit) = (self.model(), self.model().spell(cause.at.1), self.culprit(cause));
        let reading =
            if cause.at.1 == Token::END { "read the end of the input".to_owned() } else { format!("read {token}") };
        let moves =
            [self.ending(cause.reduction), if cause.is_shift_reduce { reading } else { self.ending(cause.rival) }];
        let (before, after) = cause
            .examples
            .as_ref()
            .map(|trees| trees[0].leaves())
            .unwrap_or_else(|| (self.grammar().rhs(cause.reduction).to_vec(), Vec::new()));
        let (whole, so_far) =
            (model.spell_around_dot(&before, &after), model.spell_around_dot(&before, &[cause.at.1.into()]));
        let groupings = cause
            .examples
            .as_ref()
            .map(|trees| trees.each_ref().map(|tree| self.grouping(tree)))
            .filter(|[one, other]| one != other);
        let choice = format!("{} or {}", moves[0], moves[1]);

        let headline = match (cause.verdict, &groupings) {
            (Verdict::Ambiguous, _) if culprit == Culprit::Dangling => {
                format!(
                    "ambiguous: in `{whole}`, {token} can belong to either {}",
                    model.spell(self.grammar().rhs(cause.reduction)[0])
                )
            }
            (Verdict::Ambiguous, Some([one, other])) if culprit == Culprit::Operators => {
                format!("ambiguous: `{whole}` can group as `{one}` or as `{other}`")
            }
            (Verdict::Ambiguous, _) if cause.is_shift_reduce && cause.at.1 != Token::END => {
                format!(
                    "ambiguous: in `{whole}`, the parser can {} at the dot, or go on with `{}`",
                    moves[0],
                    model.spell_production(self.grammar(), cause.rival)
                )
            }
            (Verdict::Ambiguous, _) => {
                format!("ambiguous: `{whole}` has two parses: at the dot, the parser can {choice}")
            }
            (Verdict::LalrMerge, _) => {
                format!("made by LALR merging: at `{so_far}`, the parser no longer knows whether to {choice}")
            }
            (Verdict::NeedsLookahead(tokens), _) => {
                format!("needs {tokens} tokens of lookahead: at `{so_far}`, one does not tell whether to {choice}")
            }
            (Verdict::UnboundedLookahead, _) => {
                format!("no fixed lookahead is enough: at `{so_far}`, only input far ahead tells whether to {choice}")
            }
            (Verdict::Spurious, _) => {
                format!("made by `lr.type`: at `{so_far}`, the parser could {choice}, though no input allows both")
            }
            (Verdict::Unknown, _) => format!("conflict of unknown cause: at `{so_far}`, the parser could {choice}"),
        };
        let grouped = groupings
            .filter(|_| {
                cause.verdict == Verdict::Ambiguous && matches!(culprit, Culprit::Operators | Culprit::Dangling)
            })
            .map(|[_, other]| other);
        Description {
            headline,
            outcome: self.outcome(cause, &moves[1], grouped, budget),
            advice: self.advice(cause, culprit, budget),
        }
    }

    fn outcome(&self, cause: &Cause, rival: &str, grouped: Option<String>, budget: &Budget) -> String {
        let Ok(Some(table)) = self.derived().table(budget) else { return String::new() };
        let rival_move = if cause.is_shift_reduce { Move::Shift } else { Move::Reduce(cause.rival) };
        let rejected = cause.rejected.as_ref().and_then(|tokens| self.rejected_text(tokens, budget));
        let loss =
            rejected.map_or_else(String::new, |text| format!(", and so it rejects `{}`", shortened(&text, MAX_LEN)));
        match (table.choice(cause.at.0, cause.at.1), grouped) {
            _ if self.grammar().options.glr => "a GLR parser tries both".to_owned(),
            (None, _) => format!("as things stand it does neither, because of `%nonassoc`{loss}"),
            (Some(taken), Some(grouped)) if taken == Branch::Take(rival_move) => {
                format!("as things stand the parser will {rival}, which gives `{grouped}`")
            }
            (Some(taken), _) if taken == Branch::Take(rival_move) => {
                format!("as things stand the parser will {rival}{loss}")
            }
            _ => format!("as things stand it does neither, but reads {}{loss}", self.model().spell(cause.at.1)),
        }
    }

    fn advice(&self, cause: &Cause, culprit: Culprit, budget: &Budget) -> String {
        let (model, token) = (self.model(), self.model().spell(cause.at.1));
        let rule = |production: Production| model.mention(self.grammar().lhs(production));
        let is_lr = self.sources().printer(model.origin(cause.reduction).file).lookahead(2).is_some();
        let or_look_further = match cause.verdict {
            Verdict::NeedsLookahead(tokens) if is_lr => format!(", or allow `%lookahead {tokens}`"),
            _ => String::new(),
        };
        // Only a GLR parser can expect reduce/reduce conflicts.
        let table = self
            .derived()
            .table(budget)
            .ok()
            .flatten()
            .filter(|table| table.reduce_reduce == 0 || self.grammar().options.glr);
        let or_expect =
            table.map_or_else(String::new, |table| format!(", or declare `%expect {}`", table.shift_reduce));
        let keep = format!("to keep this, rank {token} above this alternative{or_expect}");
        match (cause.verdict, culprit) {
            (Verdict::LalrMerge, _) => "LR(1) has no such conflict: use `%define lr.type ielr`".to_owned(),
            (Verdict::Spurious, _) => "LALR(1) has no such conflict: use `%define lr.type lalr`".to_owned(),
            (Verdict::Ambiguous, Culprit::Dangling) => format!("a dangling {token}: {keep}"),
            (Verdict::Ambiguous, Culprit::Operators) => {
                format!("a precedence is missing: {}", self.missing_precedence(cause))
            }
            (Verdict::Ambiguous, Culprit::EmptyRule(empty)) => {
                format!(
                    "{} can be empty, and what it leaves out fits elsewhere too: let only one place match it{or_expect}",
                    rule(empty)
                )
            }
            (Verdict::Ambiguous, _) if cause.is_shift_reduce => {
                format!("{keep}; else rewrite the rules so that {token} cannot follow {} here", rule(cause.reduction))
            }
            (Verdict::Ambiguous, _) => {
                let winner = model.spell_production(self.grammar(), cause.rival);
                format!(
                    "precedence cannot choose between reductions: remove `{winner}`, or keep this alternative from matching where that does"
                )
            }
            (_, Culprit::MidRuleAction(action)) => {
                format!("{} forces the choice this early: move it further right{or_look_further}", rule(action))
            }
            (_, Culprit::EmptyRule(empty)) => {
                format!("the empty {} forces the choice this early: inline it{or_look_further}", rule(empty))
            }
            (Verdict::NeedsLookahead(_), _) => {
                let body = model.spell_string(self.grammar().rhs(cause.reduction));
                format!(
                    "put the choice off: where {token} can follow {}, add an alternative with `{body}` in its place and keep this one out{or_look_further}",
                    rule(cause.reduction)
                )
            }
            _ => "put the choice off: let one rule read what both have in common, or use `%glr-parser`".to_owned(),
        }
    }

    fn missing_precedence(&self, cause: &Cause) -> String {
        let (grammar, token) = (self.grammar(), self.model().spell(cause.at.1));
        let is_ranked = |token: Token| grammar.precedence(token).is_some();
        match (grammar.ranked_as(cause.reduction), is_ranked(cause.at.1)) {
            (Some(own), _) if own == cause.at.1 => format!("declare {token} with `%left` or `%right`"),
            (Some(own), true) if is_ranked(own) => {
                format!("{token} ties with {} under `%precedence`; use `%left` or `%right`", self.model().spell(own))
            }
            (Some(own), false) if is_ranked(own) => format!("give {token} a precedence"),
            (Some(own), true) => {
                format!("give {} a precedence, or this alternative a `%prec`", self.model().spell(own))
            }
            (Some(own), false) => format!("give {} and {token} precedences", self.model().spell(own)),
            (None, true) => "give this alternative a `%prec`".to_owned(),
            (None, false) => format!("give {token} a precedence, and this alternative a `%prec`"),
        }
    }

    /// The searches know nothing of `%fallback` and of text, so the parser that the user gets has the last word.
    fn rejected_text(&self, tokens: &[Token], budget: &Budget) -> Option<String> {
        let parser = Parser::new(self.grammar(), self.derived().table(budget).ok()??, &self.model().lexicon.fallbacks);
        Scanner::new(self.model()).write(tokens, None, budget).ok()?.filter(|_| !parser.accepts(tokens))
    }

    pub(crate) fn lost_inputs(&self, explanations: &Explanations, budget: &Budget) -> Vec<Diagnostic> {
        let mut told = rustc_hash::FxHashSet::default();
        let diagnostic = |lost: &grammar_core::search::lost::Lost| {
            let (text, span) = (self.rejected_text(&lost.tokens, budget)?, self.place_of(&lost.misstep)?);
            let message = format!(
                "the parser rejects `{}`, which the rules allow\n{}",
                shortened(&text, MAX_LEN),
                self.describe_misstep(&lost.misstep)
            );
            let mut diagnostic = Diagnostic { input: Some(text), ..Diagnostic::new(Code::LostInput, span, message) };
            if let Some((_, place)) =
                self.model().name_of(lost.misstep.token.into()).and_then(|name| self.model().names()[name].precedence)
            {
                diagnostic = diagnostic.with_related(place, "the token's precedence");
            }
            told.insert((span, lost.misstep.has_reduced)).then_some(diagnostic)
        };
        explanations.lost.iter().filter_map(diagnostic).collect()
    }
}

//! What can make two parsers with equal tables differ all the same.

use std::collections::BTreeSet;

use grammar_core::compare::{Comparison, Side};
use grammar_core::{Production, Token};
use grammar_syntax::Directive;
use grammar_syntax::ast::PartKind;

use super::baseline::Diff;
use crate::FileId;
use crate::input::texts_by_token;
use crate::model::Model;

/// A change whose effect is not looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Uncompared {
    /// Text may be cut into other tokens.
    Scanner,
    Recovery,
    /// A GLR parser may choose another of its trees.
    GlrChoices,
}

impl Diff<'_> {
    pub(super) fn uncompared(&self) -> Vec<Uncompared> {
        let has_other_scanner = self.lexicon(Side::Old) != self.lexicon(Side::New) || self.has_other_aliases();
        let has_other_choices =
            self.new.grammar().options.glr && self.glr_choices(Side::Old) != self.glr_choices(Side::New);
        let all = [
            (has_other_scanner, Uncompared::Scanner),
            (self.has_other_recovery(), Uncompared::Recovery),
            (has_other_choices, Uncompared::GlrChoices),
        ];
        all.into_iter().filter_map(|(has_changed, part)| has_changed.then_some(part)).collect()
    }

    /// Where an alias is a token's text, and not only its name in messages.
    fn has_other_aliases(&self) -> bool {
        let are_texts =
            |side: Side| self.analysis(side).sources().file(FileId::ROOT).notation().conventions.quotes_are_alike;
        if !Side::BOTH.into_iter().all(are_texts) {
            return false;
        }
        let (old, new) = (self.old.model().disguises(), self.new.model().disguises());
        let to_new = &self.pairing().comparison.to_new;
        Token::below(old.len()).any(|token| to_new.token(token).is_some_and(|it| old[token] != new[it]))
    }

    fn has_other_recovery(&self) -> bool {
        let Comparison { to_new, to_old } = &self.pairing().comparison;
        [(self.old.grammar(), to_new), (self.new.grammar(), to_old)].into_iter().any(|(grammar, across)| {
            grammar
                .productions()
                .any(|it| across.production(it).is_none() && grammar.rhs(it).contains(&Token::ERROR.into()))
        })
    }

    /// Each pattern in order, and then each fixed text and [`habits`], with its token in the new numbers.
    fn lexicon(&self, side: Side) -> Vec<(Option<Token>, String)> {
        let (model, to_new) = (self.analysis(side).model(), &self.pairing().comparison.to_new);
        let in_new =
            |token: Token| if side == Side::Old { to_new.token(token).unwrap_or(Token::UNDEFINED) } else { token };
        let mut texts: Vec<_> =
            model.lexicon.synonyms.iter().map(|(token, text)| (Some(in_new(*token)), text.clone())).collect();
        // Without patterns, tokens are given by name, and a text means nothing.
        if !model.lexicon.patterns.is_empty() {
            let all = texts_by_token(model).into_iter();
            texts =
                all.flat_map(|(token, texts)| texts.into_iter().map(move |text| (Some(in_new(token)), text))).collect();
        }
        texts.sort();
        let patterns = model.lexicon.patterns.iter().map(|it| {
            (it.token.map(in_new), format!("{:?}", (&it.pattern.source, &it.pattern.closer, it.pattern.is_nested)))
        });
        let mut habits: Vec<_> = habits(model).into_iter().map(|(token, it)| (token.map(in_new), it)).collect();
        habits.sort();
        patterns.chain(texts).chain(habits).collect()
    }

    /// Each `%dprec` and `%merge`, with its production in the new numbers.
    fn glr_choices(&self, side: Side) -> BTreeSet<(Option<Production>, &str)> {
        let mut choices = BTreeSet::new();
        for production in self.analysis(side).grammar().productions() {
            let Some(written) = self.alternative(side, production).filter(|it| it.rule.has_annotations) else {
                continue;
            };
            let in_new = if side == Side::Old { self.pairing().successor(production) } else { Some(production) };
            written.alternative().walk(&mut |part| {
                if let PartKind::Annotation(Directive::Dprec | Directive::Merge, argument) = part.kind {
                    choices.insert((in_new, written.at.text(argument.range)));
                }
            });
        }
        choices
    }
}

/// What the scanner does with each token besides matching it, in a form that can only be compared.
fn habits(model: &Model) -> Vec<(Option<Token>, String)> {
    let (lexicon, modes) = (&model.lexicon, &model.lexicon.modes);
    if lexicon.is_plain() {
        return Vec::new();
    }
    let of_token = |token: Token| {
        let reading = (0..modes.count()).filter(|&mode| modes.reads(mode, Some(token)));
        let changes: Vec<_> = reading.map(|mode| (mode, modes.change(mode, Some(token)))).collect();
        (Some(token), format!("{:?}", (lexicon.is_caseless(token), lexicon.skipped.contains(&token), changes)))
    };
    Token::below(model.grammar().token_count())
        .map(of_token)
        .chain([(None, lexicon.states_skips.to_string())])
        .collect()
}

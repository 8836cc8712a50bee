//! Edits the declarations of precedence.

use grammar_core::remedy::{Level, Member, Rung};
use grammar_core::{Associativity, Production, Token};
use grammar_syntax::Directive;

use super::comments::front_of;
use super::conditions::{is_ranked_elsewhere, outside_conditions};
use super::declarations::{add_declaration, items_of, line_after};
use super::layout::{line_end, unused_name, with_margins};
use crate::model::{Model, is_ladder_descending};
use crate::{FileId, Placed, TextEdit, Written};

pub(super) struct LadderEdits<'m> {
    model: &'m Model,
    pub(super) edits: Vec<TextEdit>,
    /// Of the tokens that were made up to rank alternatives.
    new_names: Vec<String>,
}

impl<'m> LadderEdits<'m> {
    pub(super) fn new(model: &'m Model) -> LadderEdits<'m> {
        LadderEdits { model, edits: Vec::new(), new_names: Vec::new() }
    }

    fn declaration(&self, token: Token) -> Option<Placed<'m>> {
        let span = self.model.place_of_precedence(token)?;
        self.model.sources().item_at(span.file, span.range.start())
    }

    fn newly_ranked(&self, token: Token) -> Option<&'m str> {
        Some(self.model.write_token(token)).filter(|name| !is_ranked_elsewhere(self.model.sources(), name))
    }

    pub(super) fn associate(&mut self, token: Token, associativity: Associativity) -> Option<()> {
        let at = self.declaration(token)?;
        self.edits.push(TextEdit::replace(
            at.span(at.item.declaration()?.keyword),
            at.notation.printer.associativity(associativity),
        ));
        Some(())
    }

    pub(super) fn join(&mut self, member: Member, beside: Token) -> Option<()> {
        let token = match member {
            Member::Token(token) => token,
            Member::Production(production) => return self.rank(production, self.model.write_token(beside)),
        };
        let at = self.declaration(beside)?;
        let last = at.item.declaration()?.entries.last()?;
        let end = at.item.range(last.number.unwrap_or(last.symbol.range)).end();
        self.edits.push(TextEdit::insert(at.file, end, format!(" {}", self.newly_ranked(token)?)));
        Some(())
    }

    pub(super) fn add_levels(&mut self, levels: &[Level], rung: Rung) -> Option<()> {
        let sources = self.model.sources();
        let neighbour = match rung {
            Rung::Above(token) | Rung::Below(token) => Some(self.declaration(token)?),
            Rung::First => None,
        };
        let (file, mut lines) = (neighbour.map_or(FileId::ROOT, |at| at.file), Vec::new());
        for level in levels {
            lines.push(sources.printer(file).level(level.associativity, &self.names_on(level)?));
        }
        let (line_end, ends) = (line_end(sources, file), sources.printer(file).ladder_ends());
        let directive = |at: Placed<'_>| Some(at.item.declaration()?.directive);
        let direction = is_ladder_descending(items_of(sources, file).filter_map(directive));
        let is_descending = direction.unwrap_or(ends.is_some());
        if is_descending {
            lines.reverse();
        }
        let text = lines.join(line_end);
        let top =
            items_of(sources, file).find(|&at| matches!(directive(at), Some(Directive::Tightest | Directive::Loosest)));
        let edit = match (neighbour, top) {
            (Some(at), _) if matches!(rung, Rung::Above(_)) != is_descending => line_after(sources, at, &text),
            (Some(at), _) => TextEdit::insert(file, front_of(at), with_margins(sources, at, &(text + line_end))),
            (None, Some(top)) => line_after(sources, top, &text),
            (None, None) => {
                let indented = format!("{line_end}  ");
                let enclosed =
                    |[top, bottom]: [&str; 2]| format!("{top}{indented}{}{line_end}{bottom}", lines.join(&indented));
                add_declaration(sources, file, &ends.map_or(text, enclosed), |it| it == Directive::Token)
            }
        };
        self.edits.push(outside_conditions(sources, edit));
        Some(())
    }

    /// The alternatives of a level share one new token.
    fn names_on(&mut self, level: &Level) -> Option<Vec<String>> {
        let (mut names, mut shared) = (Vec::new(), None);
        for &member in &level.members {
            match member {
                Member::Token(token) => names.push(self.newly_ranked(token)?.to_owned()),
                Member::Production(production) => {
                    let name = shared
                        .get_or_insert_with(|| unused_name(self.model, &stem(self.model, production), &self.new_names));
                    self.rank(production, name)?;
                }
            }
        }
        self.new_names.extend(shared.clone());
        Some(names.into_iter().chain(shared).collect())
    }

    /// The productions of an alternative with sugar share one `%prec`.
    fn rank(&mut self, production: Production, token: &str) -> Option<()> {
        let edit = annotation(
            self.model,
            production,
            &self.model.sources().printer(self.model.origin(production).file).rank(token),
        )?;
        self.edits.extend((!self.edits.contains(&edit)).then_some(edit));
        Some(())
    }
}

/// Puts `text` after the symbols of a production's alternative.
pub(super) fn annotation(model: &Model, production: Production, text: &str) -> Option<TextEdit> {
    let (origin, written) = (model.origin(production), Written::holding(model.sources(), model.origin(production))?);
    let is_whole = written.at.span(written.alternative().range_without_action()) == origin;
    is_whole.then(|| TextEdit::insert(origin.file, origin.range.end(), format!(" {text}")))
}

/// What a token that only ranks `production` is called.
fn stem(model: &Model, production: Production) -> String {
    let (rule, rhs) = (model.grammar().lhs(production), model.grammar().rhs(production));
    let name = model.spell(rule).to_uppercase().replace(|it: char| !it.is_alphanumeric(), "_");
    let name = name.trim_matches('_');
    match *rhs {
        [] => format!("NO_{}", name.trim_start_matches("OPT_")),
        [sign, operand] if sign.token().is_some() && operand == rule.into() => "UNARY".to_owned(),
        [one, other] if one == rule.into() && other == one => "APPLY".to_owned(),
        _ => format!("{name}_PREC"),
    }
}

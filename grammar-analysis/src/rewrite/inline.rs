//! Puts a rule's alternatives, as they are written, in the place of its uses.

use grammar_syntax::ast::{Alternative, Part, PartKind, Target};
use grammar_syntax::{Directive, TextRange, TextSize};

use super::comments;
use super::layout::{bar_between, edited_text};
use super::references::{Pointer, Reach, pointers, renumber};
use super::remove::definition_removals;
use crate::model::Model;
use crate::names::{NameId, NameKind, Names};
use crate::{Placed, Span, TextEdit, Written};

/// How many alternatives one may turn into.
const MAX_COPIES: usize = 64;

/// An alternative of the rule being inlined.
struct Body<'s> {
    symbols: Vec<&'s str>,
    comments: Vec<String>,
    /// The token after its `%prec`.
    stated_rank: Option<&'s str>,
    last_token: Option<NameId>,
    /// Whether it is one symbol, with the rule's own type, whose value the rule passes on.
    passes_value_on: bool,
}

/// The alternatives of the rule being inlined, and every name in them.
struct Inlined<'s> {
    bodies: Vec<Body<'s>>,
    names: Vec<&'s str>,
}

/// A use of the rule that is a whole part of its alternative.
#[derive(Clone, Copy)]
struct PlainUse<'s> {
    /// Among the values of the alternative.
    index: usize,
    part: &'s Part,
}

/// An alternative that uses the rule.
struct User<'s> {
    model: &'s Model,
    written: Written<'s>,
    pointers: Vec<Pointer>,
    plain: Vec<PlainUse<'s>>,
    /// A use inside sugar becomes a group.
    grouped: Vec<TextEdit>,
}

/// Inlines the use at `only`, or else all uses. The rule goes once nothing uses it.
/// `None` for a rule that is recursive or has actions, and where an action needs the rule's value.
pub(crate) fn inline(model: &Model, name: NameId, only: Option<Span>) -> Option<Vec<TextEdit>> {
    let (sources, names, inlined) = (model.sources(), model.names(), Inlined::of(model, name)?);
    let uses: Vec<Span> =
        names.uses_of(name).map(|it| it.span).filter(|&span| only.is_none_or(|only| only == span)).collect();
    let lead = |span: Span| Written::holding(sources, span).map(|it| it.at.span(it.alternative().lead));
    let reach = Reach::of(model);
    let mut edits = Vec::new();
    for same in uses.chunk_by(|&one, &other| lead(one) == lead(other)) {
        edits.push(User::of(model, same, &inlined, &reach)?.rewritten(&inlined.bodies)?);
    }
    if uses.len() == names.uses_of(name).count() && !model.is_start(name) {
        edits.extend(definition_removals(model, &[name]));
    }
    (!uses.is_empty()).then_some(edits)
}

impl<'s> Inlined<'s> {
    fn of(model: &'s Model, name: NameId) -> Option<Inlined<'s>> {
        let (sources, names) = (model.sources(), model.names());
        if names[name].kind != NameKind::Rule {
            return None;
        }
        let tag = |name: NameId| names[name].tag.map(|tag| sources.text(tag));
        let mut inlined = Inlined { bodies: Vec::new(), names: Vec::new() };
        for head in names.definitions(name) {
            let at = sources.item_at(head.file, head.range.start()).filter(|at| !at.item.has_errors())?;
            let rule = at.item.rule()?;
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let named = names.occurrences_in(at.span(alternative.range));
                if named.iter().any(|it| it.name == name) || !is_plain(alternative) {
                    return None;
                }
                inlined.names.extend(named.iter().map(|it| sources.text(it.span)));
                let values: Vec<&Part> = alternative.values().collect();
                inlined.bodies.push(Body {
                    symbols: values.iter().map(|part| at.text(part.range)).collect(),
                    comments: comments::of_alternative(Written { at, rule, index }),
                    stated_rank: stated_rank(at, alternative),
                    last_token: values.iter().rev().find_map(|part| token_of(names, at, part)),
                    passes_value_on: matches!(values[..], [only] if only.plain_symbol().is_some_and(|symbol| {
                        names.spelled_at(at.span(symbol.range)).is_some_and(|inner| tag(inner) == tag(name))
                    })),
                });
            }
        }
        (!inlined.bodies.is_empty()).then_some(inlined)
    }
}

fn stated_rank<'s>(at: Placed<'s>, alternative: &Alternative) -> Option<&'s str> {
    alternative.parts.iter().find_map(|part| match part.kind {
        PartKind::Annotation(Directive::Prec, token) => Some(at.text(token.range)),
        _ => None,
    })
}

fn token_of(names: &Names, at: Placed<'_>, part: &Part) -> Option<NameId> {
    names.spelled_at(at.span(part.plain_symbol()?.range)).filter(|&name| names[name].kind == NameKind::Token)
}

fn is_plain(alternative: &Alternative) -> bool {
    let mut is_plain = true;
    alternative.walk(&mut |part| {
        let is_other_annotation =
            matches!(part.kind, PartKind::Annotation(directive, _) if directive != Directive::Prec);
        is_plain &= !(part.is_action() || part.label.is_some() || is_other_annotation)
    });
    is_plain
}

impl<'s> User<'s> {
    /// `uses` are all in one alternative.
    fn of(model: &'s Model, uses: &[Span], inlined: &Inlined<'_>, reach: &Reach<'_>) -> Option<User<'s>> {
        let written = Written::holding(model.sources(), uses[0]).filter(|it| !it.at.item.has_errors())?;
        let (at, alternative, names) = (written.at, written.alternative(), model.names());
        // Inside a template, a parameter hides the symbol that has its name.
        if written.rule.parameters.iter().any(|&parameter| inlined.names.contains(&at.text(parameter))) {
            return None;
        }
        let has_type = names.spelled_at(at.span(written.rule.name)).is_some_and(|head| names[head].tag.is_some());
        let mut user = User { model, written, pointers: pointers(written)?, plain: Vec::new(), grouped: Vec::new() };
        for &span in uses {
            let (index, part) =
                alternative.values().enumerate().find(|(_, part)| written.span_of(part).contains(span))?;
            let mut readers = user.pointers.iter().filter(|it| it.value == index).peekable();
            let is_read = readers.peek().is_some()
                || reach.looks_past(written, index)
                || (index == 0 && has_type && alternative.final_action().is_none());
            let is_read_by_name = readers.any(|it| it.reference.target == Target::Name) && part.label.is_none();
            let keeps_value = part.plain_symbol().is_some() && inlined.bodies.iter().all(|body| body.passes_value_on);
            if is_read_by_name || (is_read && !keeps_value) {
                return None;
            } else if part.plain_symbol().is_some() {
                user.plain.push(PlainUse { index, part });
            } else {
                let choice = |body: &Body<'_>| {
                    let words = body.symbols.iter().map(|&symbol| symbol.to_owned());
                    let rank = body.stated_rank.map(|it| at.notation.printer.rank(it));
                    words.chain(rank).chain(body.comments.iter().cloned()).collect::<Vec<_>>().join(" ")
                };
                let choices: Vec<String> = inlined.bodies.iter().map(choice).collect();
                user.grouped.push(TextEdit::replace(span, at.notation.printer.group(&choices)));
            }
        }
        Some(user)
    }

    /// One copy of the alternative for each choice of bodies.
    fn rewritten(&self, bodies: &[Body<'_>]) -> Option<TextEdit> {
        let count = bodies.len().checked_pow(self.plain.len() as u32).filter(|&count| count <= MAX_COPIES)?;
        let mut copies = Vec::new();
        for number in 0..count {
            let digits =
                (0..self.plain.len() as u32).rev().map(|power| number / bodies.len().pow(power) % bodies.len());
            let chosen: Vec<(PlainUse<'_>, &Body<'_>)> =
                self.plain.iter().copied().zip(digits.map(|it| &bodies[it])).collect();
            copies.push(self.copy(&chosen)?);
        }
        let whole = self.written.at.span(self.written.alternative().range);
        Some(TextEdit::replace(whole, copies.join(&bar_between(self.model.sources(), self.written))))
    }

    fn copy(&self, chosen: &[(PlainUse<'_>, &Body<'_>)]) -> Option<String> {
        let (at, alternative) = (self.written.at, self.written.alternative());
        let length =
            |index: usize| chosen.iter().find(|(it, _)| it.index == index).map_or(1, |(_, body)| body.symbols.len());
        let mut kept = alternative.values().enumerate().filter(|&(index, _)| length(index) > 0).map(|(_, part)| part);
        let symbols_left = kept.clone().count() - usize::from(alternative.final_action().is_some());
        // An action that was followed only by the rule would become the final one, and change its meaning.
        if alternative.final_action().is_none() && kept.by_ref().last().is_some_and(Part::is_action) {
            return None;
        }
        let mut edits = renumber(self.written, &self.pointers, |value| (0..value).map(length).sum());
        edits.extend(self.grouped.iter().cloned());
        for (place, &(used, body)) in chosen.iter().enumerate() {
            edits.push(self.substitution(used.part, body, symbols_left == 0 && place == 0));
        }
        let end = at.item.range(alternative.range_without_action()).end();
        edits.extend(
            self.rank(chosen)
                .map(|token| TextEdit::insert(at.file, end, format!(" {}", at.notation.printer.rank(token)))),
        );
        Some(edited_text(self.model.sources(), at.span(alternative.range), edits).trim().to_owned())
    }

    /// The token that the copy must name with `%prec`, to be ranked as the two alternatives were.
    /// The body's precedence decided only where the body ended, so it counts if the copy ends there too.
    fn rank<'b>(&'b self, chosen: &[(PlainUse<'_>, &Body<'b>)]) -> Option<&'b str> {
        let (at, alternative, names) = (self.written.at, self.written.alternative(), self.model.names());
        if stated_rank(at, alternative).is_some() {
            return None;
        }
        let symbols: Vec<&Part> = alternative.values().filter(|part| !part.is_action()).collect();
        let body_of = |part: &Part| chosen.iter().find(|(it, _)| it.part.range == part.range).map(|(_, body)| *body);
        let is_ranked = |token: &NameId| names[*token].precedence.is_some();
        let own = symbols.iter().rev().find_map(|part| token_of(names, at, part));
        let by_default =
            symbols.iter().rev().find_map(|part| token_of(names, at, part).or_else(|| body_of(part)?.last_token));
        match (symbols.last().and_then(|part| body_of(part)), own.filter(is_ranked)) {
            (Some(Body { stated_rank: Some(token), .. }), _) => Some(token),
            (Some(last), _) if last.symbols.len() > 1 && last.last_token.as_ref().is_some_and(is_ranked) => None,
            (_, Some(own)) if Some(own) != by_default => Some(names[own].spelling(self.model.sources())),
            _ => None,
        }
    }

    fn substitution(&self, part: &Part, body: &Body<'_>, marks_empty: bool) -> TextEdit {
        let (at, mut span) = (self.written.at, self.written.span_of(part));
        let mut words: Vec<String> = body.symbols.iter().map(|&symbol| symbol.to_owned()).collect();
        if let (Some(label), [only]) = (part.label, &mut words[..]) {
            *only += &format!("[{}]", at.text(label));
        }
        if marks_empty {
            words.push(super::layout::empty(self.model.sources(), span.file).to_owned());
        }
        words.extend(body.comments.iter().cloned());
        if words.is_empty() && self.model.sources().file(span.file).text()[span.range.end().into()..].starts_with(' ') {
            span.range = TextRange::new(span.range.start(), span.range.end() + TextSize::new(1));
        }
        TextEdit::replace(span, words.join(" "))
    }
}

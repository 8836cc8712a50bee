//! Puts a rule's alternatives in the place of its uses.

use grammar_syntax::ast::{Alternative, Part, PartKind, Target};
use grammar_syntax::format::Edit;
use grammar_syntax::{Directive, TextRange};

use super::layout::{line_before, line_end};
use super::references::{Reach, pointers, renumber};
use super::remove::definition_removals;
use crate::model::Model;
use crate::names::{NameId, NameKind};
use crate::{Span, TextEdit, Written};

/// How many alternatives one may turn into.
const MAX_COPIES: usize = 64;

/// An alternative of the rule being inlined.
struct Body<'s> {
    symbols: Vec<&'s str>,
    precedence: Option<&'s str>,
    /// Whether it is one symbol, with the rule's own type, whose value the rule passes on.
    passes_value_on: bool,
}

/// Inlines the use at `only`, or else all uses. The rule goes once nothing uses it.
/// `None` for a rule that is recursive or has actions, and where an action needs the rule's value.
pub(crate) fn inline(model: &Model, name: NameId, only: Option<Span>) -> Option<Vec<TextEdit>> {
    let (sources, names) = (model.sources(), model.names());
    let bodies = bodies(model, name)?;
    let uses: Vec<Span> =
        names.uses_of(name).map(|it| it.span).filter(|&span| only.is_none_or(|only| only == span)).collect();
    let users: Vec<(Written<'_>, Span)> =
        uses.iter().map(|&span| Some((Written::holding(sources, span)?, span))).collect::<Option<_>>()?;
    let reach = Reach::of(model);
    let mut edits = Vec::new();
    for same in users
        .chunk_by(|(one, _), (other, _)| one.at.span(one.alternative().lead) == other.at.span(other.alternative().lead))
    {
        let spans: Vec<Span> = same.iter().map(|&(_, span)| span).collect();
        edits.push(rewritten(model, same[0].0, &spans, &bodies, &reach)?);
    }
    if uses.len() == names.uses_of(name).count() && !model.is_start(name) {
        edits.extend(definition_removals(model, &[name]));
    }
    (!uses.is_empty()).then_some(edits)
}

fn bodies(model: &Model, name: NameId) -> Option<Vec<Body<'_>>> {
    let (sources, names) = (model.sources(), model.names());
    let tag = |name: NameId| names[name].tag.map(|tag| sources.text(tag));
    let mut bodies = Vec::new();
    for head in names.definitions(name).into_iter().filter(|_| names[name].kind == NameKind::Rule) {
        let at = sources.item_at(head.file, head.range.start()).filter(|at| !at.item.has_errors())?;
        for alternative in &at.item.rule()?.alternatives {
            let named = names.occurrences_in(at.span(alternative.range));
            if named.iter().any(|it| it.name == name) || !is_plain(alternative) {
                return None;
            }
            let values: Vec<&Part> = alternative.values().collect();
            bodies.push(Body {
                symbols: values.iter().map(|part| at.text(part.range)).collect(),
                precedence: alternative.parts.iter().find(|part| is_prec(part)).map(|part| at.text(part.range)),
                passes_value_on: matches!(values[..], [only] if only.plain_symbol().is_some_and(|symbol| {
                    names.spelled_at(at.span(symbol.range)).is_some_and(|inner| tag(inner) == tag(name))
                })),
            });
        }
    }
    (!bodies.is_empty()).then_some(bodies)
}

fn is_prec(part: &Part) -> bool {
    matches!(part.kind, PartKind::Annotation(Directive::Prec, _))
}

fn is_plain(alternative: &Alternative) -> bool {
    let mut is_plain = true;
    alternative.walk(&mut |part| {
        is_plain &= is_prec(part)
            || !(part.is_action() || part.label.is_some() || matches!(part.kind, PartKind::Annotation(..)))
    });
    is_plain
}

/// One copy of the alternative for each choice of bodies. A use inside sugar becomes a group instead.
fn rewritten(
    model: &Model,
    user: Written<'_>,
    uses: &[Span],
    bodies: &[Body<'_>],
    reach: &Reach<'_>,
) -> Option<TextEdit> {
    let (sources, at, alternative) = (model.sources(), user.at, user.alternative());
    let pointers = pointers(user).filter(|_| !at.item.has_errors())?;
    let has_type =
        model.names().spelled_at(at.span(user.rule.name)).is_some_and(|head| model.names()[head].tag.is_some());
    let (mut plain, mut grouped): (Vec<(usize, &Part)>, Vec<TextEdit>) = (Vec::new(), Vec::new());
    for &span in uses {
        let (index, part) = alternative.values().enumerate().find(|(_, part)| user.span_of(part).contains(span))?;
        let mut readers = pointers.iter().filter(|it| it.value == index).peekable();
        let is_read = readers.peek().is_some()
            || reach.looks_past(user, index)
            || (index == 0 && has_type && alternative.final_action().is_none());
        let is_read_by_name = readers.any(|it| it.reference.target == Target::Name) && part.label.is_none();
        if is_read_by_name
            || (is_read && (part.plain_symbol().is_none() || bodies.iter().any(|body| !body.passes_value_on)))
        {
            return None;
        }
        if part.plain_symbol().is_some() {
            plain.push((index, part));
        } else {
            let choices: Vec<String> = bodies
                .iter()
                .map(|body| body.symbols.iter().copied().chain(body.precedence).collect::<Vec<_>>().join(" "))
                .collect();
            grouped.push(TextEdit::replace(span, format!("({})", choices.join(" | "))));
        }
    }

    let whole = at.span(alternative.range);
    let mut copies: Vec<String> = Vec::new();
    for choice in 0..bodies.len().checked_pow(plain.len() as u32).filter(|&count| count <= MAX_COPIES)? {
        let body_at =
            |place: usize| &bodies[choice / bodies.len().pow((plain.len() - 1 - place) as u32) % bodies.len()];
        let earlier =
            |value: usize| (0..plain.len()).filter(|&place| plain[place].0 < value).map(body_at).collect::<Vec<_>>();
        let mut edits = renumber(user, &pointers, |value| {
            earlier(value).iter().fold(value, |moved, body| moved + body.symbols.len() - 1)
        });
        edits.extend(grouped.iter().cloned());
        let symbols_left =
            alternative.values().count() - usize::from(alternative.final_action().is_some()) - plain.len()
                + (0..plain.len()).map(|place| body_at(place).symbols.len()).sum::<usize>();
        for (place, &(_, part)) in plain.iter().enumerate() {
            let marks_empty = symbols_left == 0 && place == 0;
            edits.push(substitution(user, part, body_at(place), marks_empty, model));
        }
        // An action that was followed only by the rule would become the final one, and change its meaning.
        let mut kept = alternative.values().enumerate().filter(|(index, _)| {
            plain.iter().position(|(it, _)| it == index).is_none_or(|place| !body_at(place).symbols.is_empty())
        });
        if alternative.final_action().is_none() && kept.by_ref().last().is_some_and(|(_, part)| part.is_action()) {
            return None;
        }
        edits.sort_by_key(|edit| edit.span.key());
        let local = |edit: TextEdit| {
            Some(Edit { range: edit.span.range.intersect(whole.range)? - whole.range.start(), text: edit.text })
        };
        copies.push(
            Edit::apply_all(sources.text(whole), &edits.into_iter().filter_map(local).collect::<Vec<_>>())
                .trim()
                .to_owned(),
        );
    }

    let lead = at.span(alternative.lead);
    let is_one_line = !at.text(at.item.content()).contains(['\n', '\r']);
    let indent: String =
        line_before(sources, at.file, lead.range.start()).chars().map(|it| if it == '\t' { it } else { ' ' }).collect();
    let bar = if is_one_line { " | ".to_owned() } else { format!("{}{indent}| ", line_end(sources, at.file)) };
    Some(TextEdit::replace(whole, copies.join(&bar)))
}

fn substitution(user: Written<'_>, part: &Part, body: &Body<'_>, marks_empty: bool, model: &Model) -> TextEdit {
    let mut span = user.span_of(part);
    let mut words: Vec<String> = body.symbols.iter().map(|&symbol| symbol.to_owned()).collect();
    if let (Some(label), [only]) = (part.label, &mut words[..]) {
        *only += &format!("[{}]", user.at.text(label));
    }
    words.extend(marks_empty.then(|| "%empty".to_owned()));
    words.extend(body.precedence.map(str::to_owned));
    if words.is_empty() && model.sources().file(span.file).text()[span.range.end().into()..].starts_with(' ') {
        span.range = TextRange::new(span.range.start(), span.range.end() + grammar_syntax::TextSize::new(1));
    }
    TextEdit::replace(span, words.join(" "))
}

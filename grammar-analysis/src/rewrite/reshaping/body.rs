//! Alternatives as lists of written pieces that can be moved.

use std::rc::Rc;

use grammar_syntax::ast::{Part, PartKind};
use grammar_syntax::{Directive, TextRange, TokenKind};

use super::outcome::Hindrance;
use crate::model::Model;
use crate::model::actions::{Referent, each_action};
use crate::names::{NameId, Role};
use crate::rewrite::references::Reach;
use crate::rewrite::replacement::Code;
use crate::{Span, Written};

/// What `$N` counts: a symbol, a piece of sugar or an action.
#[derive(Clone, Default)]
pub(super) struct Value<'m> {
    pub(super) text: String,
    /// Where it is one symbol with no operator.
    pub(super) symbol: Option<NameId>,
    pub(super) label: Option<&'m str>,
    pub(super) is_action: bool,
    /// With its angle brackets, or empty.
    tag: &'m str,
    code: Option<Rc<Code<'m>>>,
}

impl<'m> Value<'m> {
    pub(super) fn rule(name: &str) -> Value<'m> {
        Value { text: name.to_owned(), ..Value::default() }
    }

    pub(super) fn without_label(&self) -> &str {
        self.label.and_then(|_| self.text.rsplit_once('[')).map_or(&self.text, |(text, _)| text.trim_end())
    }

    pub(super) fn action(code: &str) -> Value<'m> {
        Value { text: format!("{{ {code} }}"), is_action: true, ..Value::default() }
    }
}

#[derive(Clone, Default)]
pub(super) struct Body<'m> {
    /// The place among the rule's alternatives of the one that it comes from.
    pub(super) slot: usize,
    pub(super) values: Vec<Value<'m>>,
    /// `%prec` and the like.
    pub(super) annotations: Vec<&'m str>,
    /// Those inside it, and at the end of its line.
    pub(super) comments: Vec<&'m str>,
    /// Why it cannot be taken apart.
    pub(super) hindrance: Option<Hindrance>,
}

/// A rule, with the alternatives of all its definitions.
pub(super) struct Definition<'m> {
    pub(super) name: NameId,
    pub(super) slots: Vec<Slot<'m>>,
    /// The type of its value, with angle brackets, or empty.
    pub(super) tag: &'m str,
}

pub(super) struct Slot<'m> {
    pub(super) written: Written<'m>,
    /// From the arrow or bar, which it does not hold, through the comments on its last line.
    pub(super) span: Span,
}

impl<'m> Definition<'m> {
    pub(super) fn of(model: &'m Model, name: NameId) -> Result<Definition<'m>, Hindrance> {
        let (sources, mut slots) = (model.sources(), Vec::<Slot<'m>>::new());
        for head in model.names().occurrences_of(name).filter(|it| it.role == Role::Head) {
            let at = sources.item_at(head.span.file, head.span.range.start()).ok_or(Hindrance::Unchecked)?;
            let Some(rule) = at.item.rule() else { continue };
            if !rule.parameters.is_empty() || slots.first().is_some_and(|first| first.span.file != at.file) {
                return Err(Hindrance::Scattered);
            }
            slots.extend((0..rule.alternatives.len()).map(|index| Slot::of(Written { at, rule, index })));
        }
        let tag = model.names()[name].tag.map_or("", |it| sources.text(it));
        if slots.is_empty() { Err(Hindrance::Scattered) } else { Ok(Definition { name, slots, tag }) }
    }

    pub(super) fn bodies(&self, model: &'m Model, reach: &Reach<'_>) -> Vec<Body<'m>> {
        self.slots.iter().enumerate().map(|(index, slot)| Body { slot: index, ..slot.body(model, reach) }).collect()
    }
}

impl<'m> Slot<'m> {
    pub(super) fn of(written: Written<'m>) -> Slot<'m> {
        let (at, alternative) = (written.at, written.alternative());
        let tokens = at.item.tokens();
        let after = &tokens[tokens.partition_point(|it| !alternative.range.is_before(it.range))..];
        let stays_on_line = |token: &&grammar_syntax::Token| {
            token.kind == TokenKind::Comment || (token.kind.is_trivia() && !at.text(token.range).contains(['\n', '\r']))
        };
        let comment = after.iter().take_while(stays_on_line).filter(|it| it.kind == TokenKind::Comment).last();
        let end = at.item.range(comment.map_or(alternative.range, |it| it.range)).end();
        Slot {
            written,
            span: Span { file: at.file, range: TextRange::new(at.item.range(alternative.lead).end(), end) },
        }
    }

    fn body(&self, model: &'m Model, reach: &Reach<'_>) -> Body<'m> {
        let (written, at, alternative) = (self.written, self.written.at, self.written.alternative());
        let value = |part: &Part| Value {
            text: at.text(part.range).to_owned(),
            symbol: part.plain_symbol().and_then(|it| model.names().spelled_at(at.span(it.range))),
            label: part.label.map(|it| at.text(it)),
            is_action: part.is_action(),
            tag: model.tag_of(at, part).map_or("", |it| model.sources().text(it)),
            code: None,
        };
        let annotations = alternative.parts.iter().filter(|it| !it.has_value() && it.kind != PartKind::Empty);
        let mut body = Body {
            values: alternative.values().map(value).collect(),
            annotations: annotations.map(|it| at.text(it.range)).collect(),
            comments: self.comments(),
            hindrance: alternative.values().any(|it| reach.of_part(written, it) > 0).then_some(Hindrance::BoundAction),
            slot: 0,
        };
        let values: Vec<_> = alternative.values().collect();
        each_action(at.item, written.rule, alternative, &mut |action| {
            let is_top_level = values.get(action.before.len()).is_some_and(|&it| it == action.part);
            let is_movable = |code: &Code<'_>| {
                !code.is_bound() && code.mentions.iter().all(|it| !it.is_location && it.referent != Referent::Outside)
            };
            match Code::of(at, &action).ok().filter(is_movable) {
                Some(code) if is_top_level => body.values[action.before.len()].code = Some(Rc::new(code)),
                Some(code) if code.mentions.is_empty() => {}
                Some(_) => body.hindrance = Some(Hindrance::Values),
                None => body.hindrance = Some(Hindrance::BoundAction),
            }
        });
        if alternative.name().is_some() {
            body.hindrance = Some(Hindrance::Named);
        }
        body
    }

    /// Those inside a part are in that part's text.
    fn comments(&self) -> Vec<&'m str> {
        let (at, alternative) = (self.written.at, self.written.alternative());
        let tokens = at.item.tokens();
        let own = tokens[tokens.partition_point(|it| it.range.is_before(alternative.lead))..].iter();
        let own = own.take_while(|it| at.item.range(it.range).end() <= self.span.range.end());
        let is_in_part = |range| {
            let next = alternative.parts.partition_point(|part| part.range.is_before(range));
            alternative.parts.get(next).is_some_and(|part| !range.is_before(part.range))
        };
        own.filter(|it| it.kind == TokenKind::Comment && !is_in_part(it.range)).map(|it| at.text(it.range)).collect()
    }
}

/// How an alternative that moves hands on the rule's value.
#[derive(Clone, Copy)]
pub(super) enum Handing<'m> {
    /// No action sets it, so it is that of the first symbol, which stays first.
    ByDefault,
    /// By an action that stays last.
    AtEnd,
    /// By an action that will have a symbol after it, and so must state this type.
    InMiddle(&'m str),
}

impl<'m> Body<'m> {
    pub(super) fn starts_with(&self, name: NameId) -> bool {
        self.values.first().is_some_and(|it| it.symbol == Some(name))
    }

    fn referents(&self) -> impl Iterator<Item = Referent> {
        self.values.iter().flat_map(|it| &it.code).flat_map(|code| &code.mentions).map(|it| it.referent)
    }

    pub(super) fn has_references(&self) -> bool {
        self.referents().next().is_some()
    }

    /// Whether an action reads one of the first `count` values.
    pub(super) fn reads_first(&self, count: usize) -> bool {
        self.referents().any(|it| matches!(it, Referent::Part(index) if index < count))
    }

    pub(super) fn mentions_result(&self) -> bool {
        self.values.last().and_then(|it| it.code.as_ref()).is_some_and(|code| code.mentions_result())
    }

    /// Without its first `count` values, which will lie right under it on the stack.
    pub(super) fn after(&self, count: usize, handing: Handing<'_>) -> Result<Body<'m>, Hindrance> {
        self.hindrance.clone().map_or(Ok(()), Err)?;
        let result = if let Handing::InMiddle(tag) = handing { format!("${tag}$") } else { "$$".to_owned() };
        // Before an action runs, `$$` holds `$1`.
        let preset = (!matches!(handing, Handing::ByDefault) && self.values.first().is_some_and(|it| !it.is_action))
            .then(|| format!("{result} = {};", self.reference(0, None, count)));
        let mut values = self.values[count..].to_vec();
        for (index, value) in values.iter_mut().enumerate() {
            let Some(code) = value.code.take() else { continue };
            let is_last = count + index + 1 == self.values.len();
            let mut text = code
                .rendered(|_, mention| {
                    Ok(match mention.referent {
                        Referent::Result if is_last && mention.tag.is_none() => result.clone(),
                        Referent::Part(read) if read < count || !mention.is_named => {
                            self.reference(read, mention.tag, count)
                        }
                        _ => mention.text.to_owned(),
                    })
                })
                .map_err(|_| Hindrance::Values)?;
            if let Some(preset) = preset.as_ref().filter(|_| is_last && !code.sets_result()) {
                text.insert_str(0, &format!(" {preset}"));
            }
            let label = value.label.map(|it| format!("[{it}]")).unwrap_or_default();
            value.text = format!("{}{{{text}}}{label}", code.prefix);
        }
        let is_on_top = matches!((handing, &self.values[..]), (Handing::InMiddle(_), [only]) if only.symbol.is_some());
        if !is_on_top && !values.last().is_some_and(|it| it.is_action) {
            values.extend(preset.as_deref().map(Value::action));
        }
        Ok(Body { values, ..self.clone() })
    }

    /// For the value at `index`, once the first `count` are left behind. One of those has no declared type any more.
    fn reference(&self, index: usize, stated: Option<&str>, count: usize) -> String {
        let known = if index < count { self.values[index].tag } else { "" };
        let tag = stated.map_or_else(|| known.to_owned(), |it| format!("<{it}>"));
        format!("${tag}{}", index as isize + 1 - count as isize)
    }

    /// With `rule` at its end. Where values are `handed` on, it takes that rule's value.
    pub(super) fn followed_by(mut self, rule: &str, is_handed: bool) -> Body<'m> {
        self.values.push(Value::rule(rule));
        self.values.extend(is_handed.then(|| Value::action(&format!("$$ = ${};", self.values.len()))));
        self
    }
}

/// A value that is read from under an alternative is on the stack twice, which its destructor does not know.
pub(super) fn check_unowned(model: &Model) -> Result<(), Hindrance> {
    let owns = |at: crate::Placed<'_>| {
        at.item.declaration().is_some_and(|it| {
            at.text(it.keyword) == "%destructor"
                || (it.directive == Directive::Define && it.arguments.iter().any(|it| at.text(it.range) == "variant"))
        })
    };
    if model.sources().items().any(owns) { Err(Hindrance::OwnedValues) } else { Ok(()) }
}

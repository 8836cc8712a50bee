//! The actions of the alternatives that are written out, each alternative read once however many it has.

use std::collections::BTreeMap;
use std::rc::Rc;

use grammar_syntax::TextSize;
use grammar_syntax::ast::{Part, Reference};

use crate::model::actions::{Referent, each_action};
use crate::{FileId, Sources, Span, Written};

pub(super) struct ResolvedAction<'a> {
    pub(super) written: Written<'a>,
    pub(super) part: &'a Part,
    /// How many values stand before it.
    pub(super) before: usize,
    pub(super) references: Vec<(&'a Reference, Meant<'a>)>,
}

#[derive(Clone, Copy)]
pub(super) enum Meant<'a> {
    Result,
    /// With its place among the values.
    Value(usize, &'a Part),
    Other,
}

impl ResolvedAction<'_> {
    pub(super) fn is_in_group(&self) -> bool {
        let parts = &self.written.alternative().parts;
        parts[parts.partition_point(|it| it.range.is_before(self.part.range))].range != self.part.range
    }
}

/// By where each starts.
#[derive(Default)]
pub(super) struct Actions<'a>(BTreeMap<(FileId, TextSize), Rc<ResolvedAction<'a>>>);

impl<'a> Actions<'a> {
    /// The one that holds the start of `span`.
    pub(super) fn holding(&mut self, sources: &'a Sources, span: Span) -> Option<Rc<ResolvedAction<'a>>> {
        self.known(span).or_else(|| {
            self.read(Written::holding(sources, span)?);
            self.known(span)
        })
    }

    fn known(&self, span: Span) -> Option<Rc<ResolvedAction<'a>>> {
        let (_, action) = self.0.range(..=(span.file, span.range.start())).next_back()?;
        let whole = action.written.span_of(action.part);
        (whole.file == span.file && whole.range.contains(span.range.start())).then(|| action.clone())
    }

    fn read(&mut self, written: Written<'a>) {
        each_action(written.at.item, written.rule, written.alternative(), &mut |action| {
            let meant = |reference| match action.resolve(reference) {
                Ok(Referent::Result) => Meant::Result,
                Ok(Referent::Part(place)) => Meant::Value(place, action.before[place]),
                _ => Meant::Other,
            };
            let references = action.references.iter().map(|it| (it, meant(it))).collect();
            let resolved = ResolvedAction { written, part: action.part, before: action.before.len(), references };
            self.0.insert((written.at.file, written.span_of(action.part).range.start()), Rc::new(resolved));
        });
    }
}

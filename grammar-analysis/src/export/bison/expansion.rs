//! Writes the productions that sugar and templates expand to, with the references in their actions renumbered.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::{Nonterminal, Production, Symbol};
use grammar_syntax::ast::{Part, PartKind, Rule};
use grammar_syntax::format::Edit;
use grammar_syntax::{Directive, TextSize};

use super::actions::{Actions, Meant, ResolvedAction};
use super::names::Spellings;
use crate::export::refusal::Refusals;

use crate::model::{Meaning, Model};
use crate::notation::YACC;
use crate::{FileId, Placed, Span, Written};

pub(super) struct Expander<'a> {
    model: &'a Model,
    names: &'a Spellings,
    /// Those that the expanded rules need.
    pub(super) declarations: Vec<String>,
    pub(super) refusals: Refusals,
    /// The productions of each rule, by where its item starts; those that instances bring come last.
    by_item: BTreeMap<Option<(FileId, TextSize)>, Vec<Production>>,
    /// For each production of an alternative, all that the alternative expands to.
    siblings: Vec<std::ops::Range<usize>>,
    /// Where rules compete, the earliest wins, so their order must stay.
    keeps_order: bool,
    /// The productions of rules and instances. The helpers and actions of each come before it.
    of_rules: Vec<Production>,
    actions: Actions<'a>,
    /// For a production, how many of its symbols the first 0, 1, 2, … written values give.
    offsets: BTreeMap<Production, Vec<usize>>,
    has_types: bool,
}

fn key(at: Placed<'_>) -> Option<(FileId, TextSize)> {
    at.item
        .rule()
        .filter(|rule| rule.parameters.is_empty())
        .map(|_| (at.file, at.item.range(at.item.content()).start()))
}

impl<'a> Expander<'a> {
    pub(super) fn new(model: &'a Model, names: &'a Spellings, keeps_order: bool) -> Expander<'a> {
        let grammar = model.grammar();
        let mut expansions = Expander {
            model,
            names,
            declarations: Vec::new(),
            refusals: Refusals::default(),
            by_item: BTreeMap::new(),
            siblings: Vec::new(),
            keeps_order,
            of_rules: grammar.productions().filter(|&it| model.name_of(grammar.lhs(it).into()).is_some()).collect(),
            actions: Actions::default(),
            offsets: BTreeMap::new(),
            has_types: model.names().iter().any(|(_, name)| name.tag.is_some()),
        };
        let all: Vec<Production> = grammar.productions().collect();
        for same in all
            .chunk_by(|&one, &other| (grammar.lhs(one), model.origin(one)) == (grammar.lhs(other), model.origin(other)))
        {
            expansions.siblings.extend(same.iter().map(|_| same[0].index()..same[0].index() + same.len()));
            let origin = model.origin(same[0]);
            if let Some(at) = model.sources().item_at(origin.file, origin.range.start())
                && grammar.lhs(same[0]) != Nonterminal::ACCEPT
            {
                expansions.by_item.entry(key(at)).or_default().extend(same);
            }
        }
        expansions
    }
    pub(super) fn needs_expansion(&self, at: Placed<'_>, rule: &Rule) -> bool {
        let has_sugar = |part: &Part| part.optional || part.repeated || !part.children().is_empty();
        // A `$name` must follow its symbol's new name.
        let mut names =
            at.item.tokens().iter().filter(|token| {
                matches!(token.kind, grammar_syntax::TokenKind::Name | grammar_syntax::TokenKind::Label)
            });
        let is_respelled = names.any(|token| !(YACC.is_name)(at.text(token.range).trim_matches(['[', ']', ' '])));
        is_respelled || !rule.parameters.is_empty() || rule.alternatives.iter().flat_map(|it| &it.parts).any(has_sugar)
    }

    pub(super) fn expanded_rule(&mut self, at: Placed<'_>, rule: &Rule) -> String {
        let comments = at
            .item
            .tokens()
            .iter()
            .skip_while(|token| token.kind.is_trivia())
            .filter(|token| token.kind == grammar_syntax::TokenKind::Comment);
        let comments: String = comments.flat_map(|token| [at.text(token.range), "\n"]).collect();
        match key(at) {
            Some(_) => comments + &self.blocks(key(at)) + "\n",
            None => format!("{comments}/* The instances of {} are at the end. */", at.text(rule.name)),
        }
    }

    pub(super) fn instances(&mut self) -> String {
        self.blocks(None)
    }

    fn blocks(&mut self, key: Option<(FileId, TextSize)>) -> String {
        let (model, grammar) = (self.model, self.model.grammar());
        let mut productions = self.by_item.remove(&key).unwrap_or_default();
        let inline: BTreeSet<Symbol> = productions.iter().flat_map(|&it| self.inline_actions(it)).collect();
        productions.retain(|&it| !inline.contains(&grammar.lhs(it).into()));
        if !self.keeps_order {
            productions.sort_by_key(|&it| grammar.lhs(it));
        }
        let block = |same: &[Production]| {
            let name = self.names.of_symbol(model, grammar.lhs(same[0]).into());
            let bodies: Vec<String> = same.iter().map(|&production| self.production(production)).collect();
            format!("{name}\n    : {}\n    ;", bodies.join("\n    | "))
        };
        productions
            .chunk_by(|&one, &other| grammar.lhs(one) == grammar.lhs(other))
            .map(block)
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    /// The written alternative, for a production of a rule or an instance.
    fn written(&self, production: Production) -> Option<Written<'a>> {
        let model = self.model;
        model
            .name_of(model.grammar().lhs(production).into())
            .and_then(|_| Written::holding(model.sources(), model.origin(production)))
    }

    /// The mid-rule actions that can stay in place. Those that several productions share need a rule of their own.
    fn inline_actions(&self, production: Production) -> BTreeSet<Symbol> {
        let Some(written) = self.written(production).filter(|_| self.siblings[production].len() == 1) else {
            return BTreeSet::new();
        };
        let rhs = self.model.grammar().rhs(production);
        let could_turn_final = usize::from(written.alternative().final_action().is_none());
        rhs[..rhs.len().saturating_sub(could_turn_final)]
            .iter()
            .copied()
            .filter(|&symbol| self.model.is_action(symbol))
            .collect()
    }

    fn production(&mut self, production: Production) -> String {
        let (model, grammar) = (self.model, self.model.grammar());
        if let Meaning::MidRuleAction(span) = model.meaning(grammar.lhs(production)) {
            return format!("%empty {}", self.action(*span, production, false));
        }
        let (rhs, inline) = (grammar.rhs(production), self.inline_actions(production));
        let word = |&symbol: &Symbol| match symbol.nonterminal().map(|it| model.meaning(it)) {
            Some(Meaning::MidRuleAction(span)) if inline.contains(&symbol) => self.action(*span, production, true),
            _ => self.names.of_symbol(model, symbol),
        };
        let mut words: Vec<String> = rhs.iter().map(word).collect();
        words.extend(rhs.is_empty().then(|| "%empty".to_owned()));
        let by_default = model.directives.default_rank(model.sources(), grammar, rhs);
        words.extend(
            grammar
                .ranked_as(production)
                .filter(|&it| Some(it) != by_default)
                .map(|it| format!("%prec {}", self.names.of_symbol(model, it.into()))),
        );
        let Some(written) = self.written(production) else { return words.join(" ") };
        for part in &written.alternative().parts {
            match part.kind {
                PartKind::Annotation(Directive::Expect | Directive::ExpectRr, _)
                    if self.siblings[production].len() > 1 =>
                {
                    self.refusals.add(
                        written.span_of(part),
                        "Bison counts conflicts for one production, and this alternative stands for several",
                    );
                }
                PartKind::Annotation(Directive::Prec | Directive::Prefer | Directive::As, _) => {}
                PartKind::Annotation(..) => words.push(written.at.text(part.range).to_owned()),
                _ => {}
            }
        }
        words.extend(
            written.alternative().final_action().map(|part| self.action(written.span_of(part), production, true)),
        );
        words.join(" ")
    }

    /// The action that holds the start of `span`: in `production`, or else as the rule of its own that this is.
    fn action(&mut self, span: Span, production: Production, is_in_place: bool) -> String {
        let action = self.actions.holding(self.model.sources(), span);
        action.map_or_else(String::new, |action| self.renumbered(&action, production, is_in_place))
    }

    fn renumbered(&mut self, action: &ResolvedAction<'a>, production: Production, is_in_place: bool) -> String {
        let (at, PartKind::Action { code, .. }) = (action.written.at, &action.part.kind) else { return String::new() };
        let code = at.item.range(*code);
        let tag = &self.model.sources().file(at.file).text()
            [at.item.range(action.part.range).start().into()..code.start().into()];
        let tag = tag.trim_start_matches('=').trim();
        let mut edits = Vec::new();
        for &(reference, meant) in &action.references {
            let text = at.text(reference.range);
            let new = match meant {
                Meant::Result => Ok(("$".to_owned(), None)),
                Meant::Value(_, part) if part.repeated && self.needs_tag(text) => {
                    Err("refers to a list, and a list has no type; write `$<type>` in place of `$`")
                }
                Meant::Value(value, part) => self.position(action, (value, part), production, is_in_place),
                _ if is_in_place => continue,
                _ => Err("lies before the alternative, at a distance that varies"),
            };
            match new {
                Ok((key, symbol_tag)) => {
                    let own_tag = text[1..].rfind('>').map(|end| &text[1..end + 2]);
                    let tag = if text.starts_with('$') { own_tag.or(symbol_tag).unwrap_or_default() } else { "" };
                    edits.push(Edit {
                        range: at.item.range(reference.range) - code.start(),
                        text: format!("{}{tag}{key}", &text[..1]),
                    });
                }
                Err(reason) => self
                    .refusals
                    .add(at.span(reference.range), format!("Bison cannot express `{text}`, which {reason}")),
            }
        }
        if !is_in_place && !tag.is_empty() {
            self.declarations.push(format!(
                "%type {tag} {}",
                self.names.of_symbol(self.model, self.model.grammar().lhs(production).into())
            ));
        }
        format!(
            "{}{}",
            if is_in_place { tag } else { "" },
            Edit::apply_all(self.model.sources().text(Span { file: at.file, range: code }), &edits)
        )
    }

    /// Once any symbol has a type, Bison wants one for every value.
    fn needs_tag(&self, reference: &str) -> bool {
        reference.starts_with('$') && !reference.starts_with("$<") && self.has_types
    }

    /// How many symbols the written `values` give to `production`, which is one of those of `written`.
    fn length(&mut self, written: Written<'_>, production: Production, values: std::ops::Range<usize>) -> usize {
        let offsets = self.offsets.entry(production).or_insert_with(|| {
            let first = Production::new(self.siblings[production].start);
            let mut offsets = vec![0];
            for length in self.model.part_lengths(production, first, written.alternative().parts.len()) {
                offsets.push(offsets[offsets.len() - 1] + length);
            }
            offsets
        });
        offsets[values.end] - offsets[values.start]
    }

    /// The new number of a written value, and the type that Bison cannot know where that number is below 1.
    fn position(
        &mut self,
        action: &ResolvedAction<'a>,
        (value, part): (usize, &Part),
        production: Production,
        is_in_place: bool,
    ) -> Result<(String, Option<&'a str>), &'static str> {
        let (model, written) = (self.model, action.written);
        if action.is_in_group() {
            return Err("stands inside a group");
        } else if part.optional {
            return Err("refers to an optional symbol");
        }
        let holder = self.of_rules.get(self.of_rules.partition_point(|&it| it < production));
        let siblings = self.siblings[holder.map_or(0, |it| it.index())].clone().map(Production::new);
        if siblings.clone().any(|sibling| self.length(written, sibling, value..value + 1) != 1) {
            return Err("refers to a group that is not always one symbol");
        } else if is_in_place {
            return Ok((self.length(written, production, 0..value + 1).to_string(), None));
        }
        let mut distances = siblings.map(|sibling| self.length(written, sibling, value + 1..action.before));
        let distance = distances
            .next()
            .filter(|&first| distances.all(|other| other == first))
            .ok_or("has optional symbols between it and its action")?;
        let tag = part
            .plain_symbol()
            .and_then(|symbol| model.names()[model.names().spelled_at(written.at.span(symbol.range))?].tag);
        Ok(((-(distance as i64)).to_string(), tag.map(|tag| model.sources().text(tag))))
    }
}

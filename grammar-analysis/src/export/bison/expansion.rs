//! Writes the productions that sugar and templates expand to, with the references in their actions renumbered.

use std::collections::BTreeMap;

use grammar_core::{Nonterminal, Production, Symbol};
use grammar_syntax::ast::{Part, PartKind, Rule};
use grammar_syntax::format::Edit;
use grammar_syntax::{Directive, TextSize};

use super::Writer;
use crate::model::Meaning;
use crate::model::actions::{Action, Referent, each_action};
use crate::notation::YACC;
use crate::rewrite::Written;
use crate::{Analysis, FileId, Placed, Span};

pub(super) struct Expansions {
    /// The productions of each rule, by where its item starts; those that instances bring come last.
    by_item: BTreeMap<Option<(FileId, TextSize)>, Vec<Production>>,
    /// For each production of an alternative, all that the alternative expands to.
    siblings: Vec<std::ops::Range<usize>>,
    /// Where rules compete, the earliest wins, so their order must stay.
    keeps_order: bool,
}

fn key(at: Placed<'_>) -> Option<(FileId, TextSize)> {
    at.item
        .rule()
        .filter(|rule| rule.parameters.is_empty())
        .map(|_| (at.file, at.item.range(at.item.content()).start()))
}

impl Expansions {
    pub(super) fn of(analysis: &Analysis, keeps_order: bool) -> Expansions {
        let (grammar, model) = (analysis.grammar(), analysis.model());
        let mut expansions = Expansions { by_item: BTreeMap::new(), siblings: Vec::new(), keeps_order };
        let all: Vec<Production> = grammar.productions().collect();
        for same in all
            .chunk_by(|&one, &other| (grammar.lhs(one), model.origin(one)) == (grammar.lhs(other), model.origin(other)))
        {
            expansions.siblings.extend(same.iter().map(|_| same[0].index()..same[0].index() + same.len()));
            let origin = model.origin(same[0]);
            if let Some(at) = analysis
                .sources()
                .item_at(origin.file, origin.range.start())
                .filter(|_| grammar.lhs(same[0]) != Nonterminal::ACCEPT)
            {
                expansions.by_item.entry(key(at)).or_default().extend(same);
            }
        }
        expansions
    }
}

impl<'a> Writer<'a> {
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

    pub(super) fn instances(&mut self) {
        let text = self.blocks(None);
        self.rules += &format!("\n\n{text}");
    }

    fn blocks(&mut self, key: Option<(FileId, TextSize)>) -> String {
        let (analysis, grammar) = (self.analysis, self.analysis.grammar());
        let mut productions = self.expansions.by_item.remove(&key).unwrap_or_default();
        let inline: Vec<Symbol> = productions.iter().flat_map(|&it| self.inline_actions(it)).collect();
        productions.retain(|&it| !inline.contains(&grammar.lhs(it).into()));
        if !self.expansions.keeps_order {
            productions.sort_by_key(|&it| grammar.lhs(it));
        }
        let block = |same: &[Production]| {
            let name = self.names.of_symbol(analysis, grammar.lhs(same[0]).into());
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
        let analysis = self.analysis;
        analysis
            .model()
            .name_of(analysis.grammar().lhs(production).into())
            .and_then(|_| Written::holding(analysis.sources(), analysis.model().origin(production)))
    }

    /// The mid-rule actions that can stay in place. Those that several productions share need a rule of their own.
    fn inline_actions(&self, production: Production) -> Vec<Symbol> {
        let Some(written) = self.written(production).filter(|_| self.expansions.siblings[production].len() == 1) else {
            return Vec::new();
        };
        let rhs = self.analysis.grammar().rhs(production);
        let could_turn_final = usize::from(written.alternative().final_action().is_none());
        rhs[..rhs.len().saturating_sub(could_turn_final)]
            .iter()
            .copied()
            .filter(|&symbol| self.analysis.model().is_action(symbol))
            .collect()
    }

    fn production(&mut self, production: Production) -> String {
        let (analysis, grammar) = (self.analysis, self.analysis.grammar());
        if let Meaning::MidRuleAction(span) = analysis.model().meaning(grammar.lhs(production)) {
            return format!("%empty {}", self.action(*span, production, false));
        }
        let (rhs, inline) = (grammar.rhs(production), self.inline_actions(production));
        let word = |&symbol: &Symbol| match symbol.nonterminal().map(|it| analysis.model().meaning(it)) {
            Some(Meaning::MidRuleAction(span)) if inline.contains(&symbol) => self.action(*span, production, true),
            _ => self.names.of_symbol(analysis, symbol),
        };
        let mut words: Vec<String> = rhs.iter().map(word).collect();
        words.extend(rhs.is_empty().then(|| "%empty".to_owned()));
        let by_default = analysis.model().directives.default_rank(analysis.sources(), grammar, rhs);
        words.extend(
            grammar
                .ranked_as(production)
                .filter(|&it| Some(it) != by_default)
                .map(|it| format!("%prec {}", self.names.of_symbol(analysis, it.into()))),
        );
        let Some(written) = self.written(production) else { return words.join(" ") };
        for part in &written.alternative().parts {
            match part.kind {
                PartKind::Annotation(Directive::Expect | Directive::ExpectRr, _)
                    if self.expansions.siblings[production].len() > 1 =>
                {
                    self.refuse(
                        written.span_of(part),
                        "Bison counts conflicts for one production, and this alternative stands for several",
                    );
                }
                PartKind::Annotation(directive, _) if directive != Directive::Prec => {
                    words.push(written.at.text(part.range).to_owned())
                }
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
        let mut text = String::new();
        if let Some(written) = Written::holding(self.analysis.sources(), span) {
            each_action(written.at.item, written.rule, written.alternative(), &mut |action| {
                if written.span_of(action.part).range.contains(span.range.start()) {
                    text = self.renumbered(written, &action, production, is_in_place);
                }
            });
        }
        text
    }

    fn renumbered(
        &mut self,
        written: Written<'_>,
        action: &Action<'_, '_>,
        production: Production,
        is_in_place: bool,
    ) -> String {
        let (at, PartKind::Action { code, .. }) = (written.at, &action.part.kind) else { return String::new() };
        let code = at.item.range(*code);
        let tag = &self.analysis.sources().file(at.file).text()
            [at.item.range(action.part.range).start().into()..code.start().into()];
        let tag = tag.trim_start_matches('=').trim();
        let mut edits = Vec::new();
        for reference in action.references {
            let text = at.text(reference.range);
            let new = match action.resolve(reference) {
                Ok(Referent::Result) => Ok(("$".to_owned(), None)),
                Ok(Referent::Part(value)) if action.before[value].repeated && self.needs_tag(text) => {
                    Err("refers to a list, and a list has no type; write `$<type>` in place of `$`")
                }
                Ok(Referent::Part(value)) => self.position(written, action, value, production, is_in_place),
                _ if is_in_place => continue,
                _ => Err("lies before the alternative, at a distance that varies"),
            };
            match new {
                Ok((key, symbol_tag)) => {
                    let own_tag = text[1..].rfind('>').map(|end| &text[1..end + 2]);
                    let tag = own_tag.or(symbol_tag).filter(|_| text.starts_with('$')).unwrap_or_default();
                    edits.push(Edit {
                        range: at.item.range(reference.range) - code.start(),
                        text: format!("{}{tag}{key}", &text[..1]),
                    });
                }
                Err(reason) => {
                    self.refuse(at.span(reference.range), format!("Bison cannot express `{text}`, which {reason}"))
                }
            }
        }
        if !is_in_place && !tag.is_empty() {
            self.preamble += &format!(
                "\n%type {tag} {}",
                self.names.of_symbol(self.analysis, self.analysis.grammar().lhs(production).into())
            );
        }
        format!(
            "{}{}",
            if is_in_place { tag } else { "" },
            Edit::apply_all(self.analysis.sources().text(Span { file: at.file, range: code }), &edits)
        )
    }

    /// Once any symbol has a type, Bison wants one for every value.
    fn needs_tag(&self, reference: &str) -> bool {
        reference.starts_with('$')
            && !reference.starts_with("$<")
            && self.analysis.model().names().iter().any(|(_, name)| name.tag.is_some())
    }

    /// The new number of a written value, and the type that Bison cannot know where that number is below 1.
    fn position(
        &self,
        written: Written<'_>,
        action: &Action<'_, '_>,
        value: usize,
        production: Production,
        is_in_place: bool,
    ) -> Result<(String, Option<&'a str>), &'static str> {
        let (analysis, model, part) = (self.analysis, self.analysis.model(), action.before[value]);
        if !written.alternative().parts.iter().any(|it| it.range == action.part.range) {
            return Err("stands inside a group");
        } else if part.optional {
            return Err("refers to an optional symbol");
        }
        let holders = if is_in_place {
            production.index()
        } else {
            (production.index()..analysis.grammar().production_count())
                .find(|&it| self.written(Production::new(it)).is_some())
                .unwrap_or(0)
        };
        let siblings = self.expansions.siblings[holders].clone().map(Production::new);
        let lengths = |production: Production| {
            model.part_lengths(
                production,
                Production::new(self.expansions.siblings[production].start),
                action.before.len(),
            )
        };
        if siblings.clone().any(|sibling| lengths(sibling)[value] != 1) {
            return Err("refers to a group that is not always one symbol");
        } else if is_in_place {
            return Ok(((lengths(production)[..=value].iter().sum::<usize>()).to_string(), None));
        }
        let mut distances = siblings.map(|sibling| lengths(sibling)[value + 1..].iter().sum::<usize>());
        let distance = distances
            .next()
            .filter(|&first| distances.all(|other| other == first))
            .ok_or("has optional symbols between it and its action")?;
        let tag = part
            .plain_symbol()
            .and_then(|symbol| model.names()[model.names().spelled_at(written.at.span(symbol.range))?].tag);
        Ok(((-(distance as i64)).to_string(), tag.map(|tag| analysis.sources().text(tag))))
    }
}

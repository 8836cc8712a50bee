//! What a grammar's declarations and actions say about its values as a whole.

use grammar_core::Nonterminal;
use grammar_syntax::ast::Node;

use super::source::Source;
use crate::model::actions::Referent;
use crate::model::{Model, Provenance};
use crate::rewrite::printed::Obstacle;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tags {
    /// Of a `%union`.
    Members,
    /// Under `api.value.type union`.
    Types,
    /// Types too. An action starts with an empty `$$`, and not with `$1`.
    Variants,
}

pub(super) struct Values {
    pub(super) tags: Tags,
    /// The type of any value. `None` in a language other than C and C++.
    whole_type: Option<&'static str>,
    /// That of `%union`, without white space.
    union_text: String,
    /// Under `api.value.automove`.
    pub(super) are_moved: bool,
    pub(super) has_destructors: bool,
    pub(super) has_locations: bool,
    /// For each nonterminal, whether reducing it can run an action that is not timeless.
    acts: Vec<bool>,
    /// For each nonterminal, whether an action can read its value.
    is_read: Vec<bool>,
}

impl Values {
    pub(super) fn of(model: &Model) -> Values {
        let count = model.grammar().nonterminal_count();
        let mut values = Values {
            tags: Tags::Members,
            whole_type: Some("YYSTYPE"),
            union_text: String::new(),
            are_moved: false,
            has_destructors: false,
            has_locations: false,
            acts: vec![false; count],
            is_read: vec![false; count],
        };
        for at in model.sources().items() {
            let text = at.text(at.item.content());
            match at.item.node() {
                Node::Declaration(declaration) => values.read_declaration(at.text(declaration.keyword), text),
                // That of goyacc.
                Node::Prologue if text.lines().any(|line| line.starts_with("package ")) => values.whole_type = None,
                _ => {}
            }
        }
        values.read_actions(model);
        values
    }

    fn read_declaration(&mut self, keyword: &str, text: &str) {
        let lower = text.to_lowercase();
        match keyword {
            "%destructor" => self.has_destructors = true,
            "%locations" => self.has_locations = true,
            "%union" => self.union_text.extend(text.split_whitespace()),
            "%define" if text.contains("api.value.automove") => self.are_moved = !text.contains("false"),
            "%define" if text.contains("api.value.type") => {
                match text.split_whitespace().nth(2).map(|it| it.trim_matches(['"', ';'])) {
                    Some("union") => self.tags = Tags::Types,
                    Some("variant") => self.tags = Tags::Variants,
                    _ => {}
                }
            }
            "%language" | "%skeleton" if lower.contains("c++") || lower.contains(".cc") => {
                self.whole_type = Some("semantic_type")
            }
            "%language" | "%skeleton" if !lower.contains("c\"") => self.whole_type = None,
            _ => {}
        }
    }

    fn read_actions(&mut self, model: &Model) {
        let (grammar, mut reads_any) = (model.grammar(), self.has_destructors);
        // A rule acts if one that it uses does, and a first symbol is read if its value is passed on by default.
        let (mut users, mut passes_on) = (vec![Vec::new(); self.acts.len()], vec![Vec::new(); self.acts.len()]);
        for production in grammar.productions().filter(|&it| model.provenance(it) != Provenance::Added) {
            let (rule, rhs) = (grammar.lhs(production), grammar.rhs(production));
            rhs.iter().filter_map(|it| it.nonterminal()).for_each(|used| users[used].push(rule));
            let codes = Source::of(model, production)
                .and_then(|source| source.actions().map(|it| source.code(it)).collect::<Result<Vec<_>, _>>());
            let Ok(codes) = codes else {
                // A mid-rule action is read with the alternative that it stands in.
                self.acts[rule] = true;
                reads_any |= model.provenance(production) != Provenance::MidRuleAction;
                continue;
            };
            self.acts[rule] |= codes.iter().any(|code| !code.is_blank() && !code.is_timeless());
            for mention in codes.iter().flat_map(|code| &code.mentions) {
                match mention.referent {
                    _ if mention.is_location => self.has_locations = true,
                    Referent::Part(index) => {
                        rhs[index].nonterminal().into_iter().for_each(|it| self.is_read[it] = true)
                    }
                    Referent::Outside => reads_any = true,
                    Referent::Result => {}
                }
            }
            if let Some(first) = rhs.first().and_then(|it| it.nonterminal()) {
                self.is_read[first] |= codes.last().is_some_and(|code| code.mentions_result() && !code.sets_result());
                passes_on[rule].push(first);
            }
        }
        if reads_any {
            self.is_read.fill(true);
        }
        spread(&mut self.acts, &users);
        spread(&mut self.is_read, &passes_on);
    }

    /// The declaration of a variable for a value, and the expression for that value.
    pub(super) fn variable(&self, name: &str, tag: Option<&str>) -> Result<(String, String), Obstacle> {
        let whole = self.whole_type.ok_or(Obstacle::Language)?;
        match (self.tags, tag) {
            (Tags::Members, Some(tag)) => Ok((format!("{whole} {name};"), format!("{name}.{tag}"))),
            (Tags::Members, None) => Ok((format!("{whole} {name};"), name.to_owned())),
            (Tags::Types, Some(tag)) => Ok((format!("{tag} {name};"), name.to_owned())),
            (Tags::Variants, Some(tag)) => Ok((format!("{tag} {name}{{}};"), name.to_owned())),
            (_, None) => Err(Obstacle::Value),
        }
    }

    /// Whether C can assign a value with this tag, which it cannot an array.
    pub(super) fn can_be_assigned(&self, tag: Option<&str>) -> bool {
        tag.is_none_or(|tag| !self.union_text.contains(&format!("{tag}[")))
    }

    /// Whether the value of an old rule matters: it is read, or Bison checks its type.
    pub(super) fn matters(&self, rule: Nonterminal, tag: Option<&str>) -> bool {
        tag.is_some() || self.is_read[rule]
    }

    pub(super) fn acts(&self, rule: Nonterminal) -> bool {
        self.acts[rule]
    }
}

/// Marks all that `next` leads to from a marked rule.
fn spread(marks: &mut [bool], next: &[Vec<Nonterminal>]) {
    let mut pending: Vec<usize> = (0..marks.len()).filter(|&it| marks[it]).collect();
    while let Some(rule) = pending.pop() {
        pending.extend(next[rule].iter().map(|it| it.index()).filter(|&it| !std::mem::replace(&mut marks[it], true)));
    }
}

//! What a grammar's declarations and actions say about its values as a whole.

use std::collections::BTreeSet;

use grammar_core::{Nonterminal, Production};
use grammar_syntax::ast::Node;

use super::source::Source;
use crate::model::{Model, Provenance};
use crate::rewrite::printed::Obstacle;

pub(super) struct Values {
    /// Whether a tag is a type, as under `api.value.type union` or `variant`, and no member of a union.
    pub(super) tags_are_types: bool,
    /// The type of any value. `None` in a language other than C and C++.
    whole_type: Option<&'static str>,
    pub(super) has_destructors: bool,
    /// Whether actions read values that have no tags.
    reads_untagged: bool,
    /// For each nonterminal, whether reducing it can run an action that is not timeless.
    acts: Vec<bool>,
}

impl Values {
    pub(super) fn of(model: &Model) -> Values {
        let mut values = Values {
            tags_are_types: false,
            whole_type: Some("YYSTYPE"),
            has_destructors: false,
            reads_untagged: false,
            acts: acting_rules(model),
        };
        let has_tags = model.names().iter().any(|(_, name)| name.tag.is_some());
        for at in model.sources().items() {
            let text = at.text(at.item.content());
            match at.item.node() {
                Node::Declaration(declaration) => values.read(at.text(declaration.keyword), &text.to_lowercase()),
                // That of goyacc.
                Node::Prologue if text.lines().any(|line| line.starts_with("package ")) => values.whole_type = None,
                Node::Rule(_) => values.reads_untagged |= !has_tags && text.contains('$'),
                _ => {}
            }
        }
        values
    }

    fn read(&mut self, keyword: &str, text: &str) {
        match keyword {
            "%destructor" => self.has_destructors = true,
            "%define" if text.contains("api.value.type") => {
                self.tags_are_types = text
                    .split_whitespace()
                    .nth(2)
                    .is_some_and(|it| ["union", "variant"].contains(&it.trim_matches(['"', ';'])));
            }
            "%language" | "%skeleton" if text.contains("c++") || text.contains(".cc") => {
                self.whole_type = Some("semantic_type")
            }
            "%language" | "%skeleton" if !text.contains("c\"") => self.whole_type = None,
            _ => {}
        }
    }

    /// The declaration of a variable for a value, and the expression for that value.
    pub(super) fn variable(&self, name: &str, tag: Option<&str>) -> Result<(String, String), Obstacle> {
        let whole = self.whole_type.ok_or(Obstacle::Value)?;
        match tag {
            Some(tag) if self.tags_are_types => Ok((format!("{tag} {name};"), name.to_owned())),
            Some(tag) => Ok((format!("{whole} {name};"), format!("{name}.{tag}"))),
            None if self.tags_are_types => Err(Obstacle::Value),
            None => Ok((format!("{whole} {name};"), name.to_owned())),
        }
    }

    /// Whether any action can read the value of a rule with this tag.
    pub(super) fn can_be_read(&self, tag: Option<&str>) -> bool {
        tag.is_some() || self.reads_untagged
    }

    pub(super) fn acts(&self, rule: Nonterminal) -> bool {
        self.acts[rule]
    }
}

fn acting_rules(model: &Model) -> Vec<bool> {
    let grammar = model.grammar();
    let acts_itself = |production: Production| match (model.provenance(production), Source::of(model, production)) {
        (Provenance::Added, _) => false,
        (Provenance::MidRuleAction, _) | (_, Err(_)) => true,
        (_, Ok(source)) => source.actions().any(|it| {
            source.code(it).is_ok_and(|code| !code.is_blank() && !code.is_timeless()) || source.code(it).is_err()
        }),
    };
    let mut users: Vec<Vec<Nonterminal>> = vec![Vec::new(); grammar.nonterminal_count()];
    let (mut pending, mut acts) = (BTreeSet::new(), vec![false; grammar.nonterminal_count()]);
    for production in grammar.productions() {
        let rule = grammar.lhs(production);
        grammar.rhs(production).iter().filter_map(|it| it.nonterminal()).for_each(|used| users[used].push(rule));
        if !pending.contains(&rule) && acts_itself(production) {
            pending.insert(rule);
        }
    }
    while let Some(rule) = pending.pop_first() {
        acts[rule] = true;
        pending.extend(users[rule].iter().filter(|&&it| !acts[it]));
    }
    acts
}

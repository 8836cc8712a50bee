//! Lemon's classes of tokens. Each is a nonterminal, which all places that list the same tokens share.

use grammar_core::{Nonterminal, Symbol, Token};
use grammar_syntax::ast::{Alternative, Part, RuleKind};

use super::lower::{Lowering, Site};
use super::meaning::{MAX_SPELLING_LEN, Meaning, Origin, Provenance};
use crate::{Placed, shortened};

impl<'s> Lowering<'_, 's> {
    /// A production that holds a class is ranked by its members, so those are known first.
    pub(super) fn name_classes(&mut self) {
        for definition in self.scope.rules.iter().filter(|it| it.rule.kind == RuleKind::Class) {
            let Some(class) = self.scope.names[definition.name].symbol.and_then(Symbol::nonterminal) else { continue };
            let members = self.members(definition.at, &definition.rule.alternatives);
            self.out.grammar.add_class(class, members.clone());
            self.classes.entry(members).or_insert(class);
        }
    }

    fn members(&self, at: Placed<'s>, alternatives: &[Alternative]) -> Vec<Token> {
        alternatives.iter().filter_map(|it| self.scope.token(at, it.parts.first()?.plain_symbol()?)).collect()
    }

    /// For `A|B`.
    pub(super) fn class(&mut self, site: Site<'_, 's>, part: &Part) -> Nonterminal {
        let members = self.members(site.definition.at, part.children());
        if let Some(&known) = self.classes.get(&members) {
            return known;
        }
        let spelled: Vec<String> = members.iter().map(|&it| self.spell(it.into())).collect();
        let class = self.out.add_nonterminal(Meaning::Helper(shortened(&spelled.join("|"), MAX_SPELLING_LEN)));
        let origin = Origin { span: site.definition.at.span(part.range), provenance: Provenance::Helper };
        members.iter().for_each(|&member| self.out.add_production(class, &[member.into()], None, origin));
        self.out.grammar.add_class(class, members.clone());
        self.classes.insert(members, class);
        class
    }
}

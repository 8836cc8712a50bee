//! The whole effect of an edit, for listing.

use grammar_core::compare::Side;
use grammar_core::remedy::Remedies;
use grammar_core::search::Limits;
use grammar_core::{Budget, Cancel, Stop, Token};

use super::baseline::Diff;
use super::inputs::InputChange;
use super::sameness::Uncompared;
use crate::checks::{Summary, conflicts};
use crate::problem::Finding;

pub struct Effect<'a> {
    /// Conflicts, each at the text that causes it.
    pub added: Vec<Finding>,
    /// Conflicts, each at its alternative in the old text.
    pub removed: Vec<Finding>,
    pub inputs: Vec<InputChange<'a>>,
    /// Before and after.
    pub summaries: [Summary; 2],
    /// Proved.
    pub is_same: bool,
    pub is_cut_short: bool,
    pub uncompared: Vec<Uncompared>,
    /// Tokens that are taken to be one, each as it was declared and as it is.
    pub renamed_tokens: Vec<[&'a str; 2]>,
}

impl Effect<'_> {
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.inputs.is_empty()
    }
}

impl Diff<'_> {
    /// `None` where either version has errors.
    pub fn effect(&self, limits: Limits, cancel: &Cancel) -> Result<Option<Effect<'_>>, Stop> {
        let budget = Budget::new(cancel);
        let (Some(tables), Some(conflicts), Some(inputs)) =
            (self.tables(&budget)?, self.conflicts(&budget.renewed())?, self.search(limits, cancel)?)
        else {
            return Ok(None);
        };
        let searched = self.new.searched().unwrap_or_default();
        let gone =
            conflicts.removed.iter().map(|&it| (it, self.place_of_alternative(Side::Old, it.production))).collect();
        let mut removed = Vec::new();
        conflicts::report(self.old.model(), tables[0], &Remedies::default(), &gone, &budget, &mut removed);
        let uncompared = self.uncompared();
        Ok(Some(Effect {
            added: only_blamed(self.conflict_findings(tables, conflicts, &searched, &budget)),
            removed: only_blamed(removed),
            inputs: self.input_changes(&budget),
            summaries: [Summary::of(self.old, tables[0]), Summary::of(self.new, tables[1])],
            is_same: inputs.is_same && uncompared.is_empty(),
            is_cut_short: inputs.is_cut_short,
            uncompared,
            renamed_tokens: self.renamed_tokens(),
        }))
    }

    fn renamed_tokens(&self) -> Vec<[&str; 2]> {
        let declared = |side: Side, token: Token| {
            let model = self.analysis(side).model();
            Some(model.names()[model.name_of(token.into())?].declared_spelling(model.sources()))
        };
        let pair = |old: Token| {
            Some([declared(Side::Old, old)?, declared(Side::New, self.pairing().comparison.to_new.token(old)?)?])
        };
        let is_literal = |spelling: &str| spelling.starts_with(['"', '\'']);
        let pairs = Token::below(self.old.grammar().token_count()).filter_map(pair);
        pairs.filter(|[old, new]| old != new && !(is_literal(old) && is_literal(new))).collect()
    }
}

/// In the order of the text.
fn only_blamed(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.retain(|it| it.problem.novelty().is_some());
    findings.sort_by_key(|it| it.span.key());
    findings
}

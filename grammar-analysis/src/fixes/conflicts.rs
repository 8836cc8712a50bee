//! Turns the remedies of a group of conflicts into what a user is offered, after Schimpf's interactive resolution.

use grammar_core::remedy::{Change, Judgement, Objection, Remedies};
use grammar_core::{Cancel, Sentence, Stop};

use super::fix::Fix;
use super::proof::{Failure, Proved, prove};
use crate::rewrite::sketch;
use crate::wording::remedies;
use crate::{Analysis, FileId};

#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// Fixes, the best first, and then choices.
    pub remedies: Vec<Remedy>,
    pub sketches: Vec<Sketch>,
    pub withheld: Vec<Withheld>,
}

#[derive(Clone, Debug)]
pub struct Remedy {
    pub fix: Fix,
    /// The places of the causes that it ends.
    pub ends: Vec<usize>,
    /// Whether it gives up input, or one of two meanings.
    pub is_choice: bool,
    /// Whether it decides nothing for the author.
    pub is_safe: bool,
    pub judgement: Judgement,
}

/// Checked rules whose actions could not be carried over.
#[derive(Clone, Debug)]
pub struct Sketch {
    pub title: String,
    pub rules: String,
    pub left: &'static str,
    pub ends: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Withheld {
    pub title: String,
    pub reason: String,
    pub input: Option<Sentence>,
}

impl Offers {
    /// Those that end the cause at `index`.
    pub fn for_cause(&self, index: usize) -> Offers {
        let mut offers = self.clone();
        offers.remedies.retain(|it| it.ends.contains(&index));
        offers.sketches.retain(|it| it.ends.contains(&index));
        offers
    }
}

/// For the group at `number`. Fails only if cancelled.
pub fn offers(analysis: &Analysis, searched: &Remedies, number: usize, cancel: &Cancel) -> Result<Offers, Stop> {
    let (model, group, causes) = (analysis.model(), &searched.groups[number], &searched.explanations.causes);
    let (cause, mut offers) = (&causes[group.causes[0]], Offers::default());
    let withheld = |title: String, objection: &Objection| Withheld {
        title,
        reason: format!("it {}", remedies::objection(model, objection)),
        input: if let Objection::Loses(input) | Objection::Regroups(input) = objection {
            Some(input.clone())
        } else {
            None
        },
    };
    for proposal in &group.proposals {
        let (title, ends) = (remedies::title_of(model, cause, proposal), proposal.ends.clone());
        match (prove(analysis, causes, proposal, cancel)?, proposal.changes.first()) {
            (Ok(Proved { edits, is_noticeable }), _) => offers.remedies.push(Remedy {
                // Other grammars may include the same file.
                is_safe: proposal.is_safe && !is_noticeable && edits.iter().all(|it| it.span.file == FileId::ROOT),
                fix: Fix { title, edits },
                ends,
                is_choice: proposal.is_choice,
                judgement: proposal.judgement.clone(),
            }),
            (Err(Failure::Unprinted(obstacle)), Some(Change::Replace(replacement))) => {
                offers.sketches.push(Sketch {
                    title,
                    rules: sketch(model, replacement),
                    left: remedies::left_to_do(obstacle),
                    ends,
                });
            }
            (Err(Failure::Unprinted(obstacle)), _) => {
                offers.withheld.push(Withheld { title, reason: remedies::left_to_do(obstacle).to_owned(), input: None })
            }
            (Err(Failure::Sample), _) => {
                offers.withheld.push(Withheld { title, reason: format!("it {}", remedies::FAILS_SAMPLE), input: None })
            }
            (Err(Failure::Harm(objection)), _) => offers.withheld.push(withheld(title, &objection)),
        }
    }
    offers.remedies.sort_by_key(|it| it.is_choice);
    for it in &group.refused {
        offers.withheld.push(withheld(remedies::title(model, cause, &it.tactics, &it.changes), &it.objection));
    }
    if group.proposals.is_empty() && group.refused.is_empty() {
        let reason = remedies::nothing_found(group).to_owned();
        offers.withheld.push(Withheld { title: remedies::ANY_REWRITING.to_owned(), reason, input: None });
    }
    Ok(offers)
}

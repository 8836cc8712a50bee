//! Changes to a grammar that end conflicts: transformations, the search over them, and the checks on what it finds.

mod advisor;
mod assessment;
mod change;
mod clashes;
mod covering;
mod customs;
mod draft;
mod judge;
mod ladder;
mod lists;
mod moves;
mod operators;
mod planner;
#[cfg(test)]
mod properties;
mod proposal;
mod rewriting;
mod twins;
mod unfolding;

pub use advisor::Advisor;
pub use change::{Change, Level, Member, NewProduction, NewRule, Recipe, Replacement, RuleRole, Rung, apply};
pub use customs::{Custom, Customs, Height};
pub use judge::{Judgement, judge};
pub use planner::Planner;
pub use proposal::{Group, Objection, Proposal, Refused, Remedies, Tactic};
pub use unfolding::inlining;

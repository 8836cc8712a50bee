//! Which conflicts an edit has added and which it has ended.
//!
//! State numbers mean nothing across versions. A conflict is known by its kind, its token, the production that would
//! be reduced and at least one rival. Each old conflict accounts for one new conflict at most, the one with the same
//! items if there is one, so a known choice in a further state is new, as it is for `%expect`.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::blame::{Stage, first_stages};
use super::declarations::Declarations;
use super::delta::{Delta, Side, Trigger, Version};
use super::edits::Edit;
use super::rules::Key;
use crate::lr::{Conflict, ConflictKind, State, Table};
use crate::{Budget, Nonterminal, Production, Stop, Symbol, Token};

/// For a clash with its lists, and its entries in the indices.
const CLASH_STEPS: usize = 150;
const CLASH_BYTES: usize = 200;
/// For each rival of a clash: a place in its list, and in an index.
const RIVAL_BYTES: usize = 16;

/// One conflict as Bison counts them, or one of the reductions that meet one shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clash {
    pub kind: ConflictKind,
    pub state: State,
    pub production: Production,
    pub token: Token,
}

#[derive(Default)]
pub struct ConflictChanges {
    /// In the new version's numbers, the nearest to the start first.
    pub added: Vec<(Clash, Trigger)>,
    /// Each as it was and as it is.
    pub kept: Vec<(Clash, Clash)>,
    /// In the old version's numbers.
    pub removed: Vec<Clash>,
}

impl Clash {
    pub fn all(table: &Table) -> impl Iterator<Item = Clash> {
        table.conflicts.iter().flat_map(|&Conflict { kind, state, production, ref tokens }| {
            tokens.iter().map(move |&token| Clash { kind, state, production, token })
        })
    }

    fn rivals(self, version: Version<'_>) -> Vec<Production> {
        match self.kind {
            ConflictKind::ShiftReduce => version.readers(self.state, self.token).collect(),
            ConflictKind::ReduceReduce => {
                version.table().reductions_on(self.state, self.token).filter(|&it| it != self.production).collect()
            }
        }
    }

    /// Whatever its state.
    fn choice(self) -> Choice {
        (self.kind, self.production, self.token)
    }
}

type Choice = (ConflictKind, Production, Token);

/// About how many rivals all clashes have. Each of n reductions on one token has all the others.
fn rivalries(version: Version<'_>) -> usize {
    let mut losers: FxHashMap<(ConflictKind, State, Token), usize> = FxHashMap::default();
    Clash::all(version.table()).for_each(|it| *losers.entry((it.kind, it.state, it.token)).or_default() += 1);
    let rivals = |((kind, state, token), count)| match kind {
        ConflictKind::ShiftReduce => count * version.readers(state, token).count(),
        ConflictKind::ReduceReduce => count * count,
    };
    losers.into_iter().map(rivals).sum()
}

/// An old conflict in the new version's numbers.
struct Heirloom {
    clash: Clash,
    /// The reduction too, where the rivals are reductions: the order of the rules decides which one loses.
    parties: Vec<Production>,
    heir: Option<Clash>,
}

impl Delta<'_> {
    /// `is_own_text` says whether a production of the new version stands in the text for itself alone, as an
    /// instance of a template does not.
    pub fn conflicts(self, is_own_text: &dyn Fn(Production) -> bool, budget: &Budget) -> Result<ConflictChanges, Stop> {
        let tokens = |table: &Table| table.conflicts.iter().map(|it| it.tokens.len()).sum::<usize>();
        let count = tokens(self.old.table()) + tokens(self.new.table());
        budget.reserve(CLASH_BYTES * count)?;
        budget.spend(CLASH_STEPS * count)?;
        budget.have_room(RIVAL_BYTES * (rivalries(self.old) + rivalries(self.new)))?;
        let (heirlooms, added) = self.inherit(budget)?;
        let mut changes = ConflictChanges::default();
        for Heirloom { clash, heir, .. } in heirlooms {
            match heir {
                Some(heir) => changes.kept.push((clash, heir)),
                None => changes.removed.push(clash),
            }
        }
        changes.added = self.blame_conflicts(added, &changes.kept, is_own_text, budget)?;
        Ok(changes)
    }

    /// Gives each old conflict its heir, and returns the new conflicts that are left.
    fn inherit(self, budget: &Budget) -> Result<(Vec<Heirloom>, Vec<Clash>), Stop> {
        let (mut heirlooms, mut by_choice) = (Vec::new(), FxHashMap::<Choice, Vec<usize>>::default());
        let successors = self.successors();
        for clash in Clash::all(self.old.table()) {
            let mut parties: Vec<Production> =
                clash.rivals(self.old).into_iter().filter_map(|it| successors[it]).collect();
            budget.spend(parties.len())?;
            let (own, token) = (
                successors[clash.production].filter(|&it| self.end_alike(clash.production, it)),
                self.across(Side::Old).token(clash.token),
            );
            let mut losers = Vec::from_iter(own);
            if clash.kind == ConflictKind::ReduceReduce {
                parties.extend(own);
                losers.clone_from(&parties);
            }
            for choice in losers.into_iter().filter_map(|loser| Some((clash.kind, loser, token?))) {
                by_choice.entry(choice).or_default().push(heirlooms.len());
            }
            heirlooms.push(Heirloom { clash, parties, heir: None });
        }
        let kernels = [Side::Old, Side::New].map(|side| self.kernels(side, &successors));
        let mut orphans: Vec<Clash> = Clash::all(self.new.table()).collect();
        for wants_same_items in [true, false] {
            let mut left = Vec::new();
            for clash in orphans {
                let (rivals, candidates) =
                    (clash.rivals(self.new), by_choice.get(&clash.choice()).map_or(&[][..], Vec::as_slice));
                budget.spend(rivals.len() + candidates.len())?;
                let fits = |it: &Heirloom| {
                    it.heir.is_none()
                        && (!wants_same_items || kernels[0][&it.clash.state] == kernels[1][&clash.state])
                        && rivals.iter().any(|rival| it.parties.contains(rival))
                };
                match candidates.iter().find(|&&it| fits(&heirlooms[it])) {
                    Some(&found) => heirlooms[found].heir = Some(clash),
                    None => left.push(clash),
                }
            }
            orphans = left;
        }
        Ok((heirlooms, orphans))
    }

    /// What each old production is now: itself, its very symbols in another rule, or its revision.
    fn successors(self) -> Vec<Option<Production>> {
        let (old, new, to_new) = (self.old.grammar(), self.new.grammar(), self.across(Side::Old));
        let own = new.productions().filter(|&it| self.is_own(Side::New, it) && !new.rhs(it).is_empty());
        let by_symbols: FxHashMap<&[Symbol], Production> = own.map(|it| (new.rhs(it), it)).collect();
        let moved = |production: Production| {
            let symbols: Option<Vec<Symbol>> = old.rhs(production).iter().map(|&it| to_new.symbol(it)).collect();
            by_symbols.get(&symbols?[..]).copied()
        };
        old.productions().map(|it| to_new.production(it).or_else(|| moved(it)).or(self.pairing.successor(it))).collect()
    }

    /// A revised alternative keeps its conflicts only if it ends as it did.
    fn end_alike(self, old: Production, new: Production) -> bool {
        let last = self.old.grammar().rhs(old).last().map(|&it| self.across(Side::Old).symbol(it));
        last == self.new.grammar().rhs(new).last().copied().map(Some)
    }

    /// For each state with a conflict, a digest of its items that is the same in both versions.
    fn kernels(self, side: Side, successors: &[Option<Production>]) -> FxHashMap<State, Key> {
        let (grammar, table) = (self.version(side).grammar(), self.version(side).table());
        let in_new = |it: Production| if side == Side::Old { successors[it.index()] } else { Some(it) };
        let digest = |state: State| {
            let items = table.machine.kernel(state).iter();
            let mut items: Vec<_> =
                items.map(|&it| (in_new(grammar.production_of(it)), grammar.rest(it).len())).collect();
            items.sort_unstable();
            (state, Key::of(items))
        };
        table.conflicts.chunk_by(|one, other| one.state == other.state).map(|same| digest(same[0].state)).collect()
    }

    fn blame_conflicts(
        self,
        added: Vec<Clash>,
        kept: &[(Clash, Clash)],
        is_own_text: &dyn Fn(Production) -> bool,
        budget: &Budget,
    ) -> Result<Vec<(Clash, Trigger)>, Stop> {
        if added.is_empty() {
            return Ok(Vec::new());
        }
        let declarations = Declarations::of(self);
        let direct = |clash: &Clash| {
            let declared =
                || declarations.trigger_at(clash.state, clash.token).filter(|it| !matches!(it, Trigger::Order(_)));
            self.edited_party(*clash, is_own_text).map(Trigger::Edit).or_else(declared)
        };
        let directly: Vec<Option<Trigger>> = added.iter().map(direct).collect();
        // The others are between old alternatives, which an edit elsewhere has brought together.
        let unexplained = added.iter().zip(&directly).filter(|(_, trigger)| trigger.is_none());
        let choices = Vec::from_iter(unexplained.map(|(clash, _)| clash.choice()).collect::<BTreeSet<Choice>>());
        let mut known: FxHashMap<Choice, usize> = FxHashMap::default();
        kept.iter().for_each(|(_, heir)| *known.entry(heir.choice()).or_default() += 1);
        let shows = |stage: &Stage<'_>, index: usize| {
            let (kind, production, token) = choices[index];
            let is_it = |it: &&Conflict| {
                it.kind == kind && Some(it.production) == stage.production(production) && it.tokens.contains(&token)
            };
            let count = stage.table.map_or(0, |table| table.conflicts.iter().filter(is_it).count());
            count > known.get(&choices[index]).copied().unwrap_or(0)
        };
        budget.spend(choices.len() * self.new.table().conflicts.len())?;
        let stages = first_stages(self, choices.len(), shows, budget)?;
        // An answer that depended on the size of the budget would be kept.
        budget.spend(0)?;
        let by_stage = |clash: Clash| {
            let stage = choices.binary_search(&clash.choice()).ok().and_then(|index| stages[index]);
            stage.and_then(|it| it.checked_sub(1)).map_or(Trigger::Settings, |it| Trigger::Edit(self.pairing.edits[it]))
        };
        Ok(added
            .into_iter()
            .zip(directly)
            .map(|(clash, trigger)| (clash, trigger.unwrap_or_else(|| by_stage(clash))))
            .collect())
    }

    /// The edit of an alternative without which there would be no choice. An addition goes before a revision.
    fn edited_party(self, clash: Clash, is_own_text: &dyn Fn(Production) -> bool) -> Option<Edit> {
        let edit = |it: Production| {
            let is_new_text =
                self.is_own(Side::New, it) && self.new.grammar().lhs(it) != Nonterminal::ACCEPT && is_own_text(it);
            self.edit_of(Side::New, it).or(is_new_text.then_some(Edit::Added(it)))
        };
        let rivals: Option<Vec<Edit>> = clash.rivals(self.new).into_iter().map(edit).collect();
        let parties = edit(clash.production).into_iter().chain(rivals.into_iter().flatten());
        parties.min_by_key(|it| matches!(it, Edit::Revised { .. }))
    }
}

//! Guesses the type of a value from the typed values that it is copied to and from, or that are handled alike.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Span;
use crate::checks::values::{Body, Mention, Setup, each_body};
use crate::model::Model;
use crate::problem::Holder;

const MAX_GUESSES: usize = 3;
/// How far around a reference its use is read.
const WINDOW: usize = 200;

// What each kind of evidence weighs.
const STATED: f64 = 8.0;
const COPIED: f64 = 4.0;
const HANDLED_ALIKE: f64 = 2.0;
const SPARE_MEMBER: f64 = 0.5;
const NEIGHBOUR: f64 = 0.2;
const DECLARED: f64 = 0.1;

/// What an action does with a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Handling<'s> {
    /// Assigns it an expression that starts with these words.
    Assigned(&'s str),
    /// Passes it to this function, after so many other arguments.
    Passed(&'s str, usize),
    /// Stores it in a variable or field of this name.
    Stored(&'s str),
    /// Takes this field of it.
    Opened(&'s str),
}

struct Evidence<'s> {
    model: &'s Model,
    wanted: Holder,
    votes: BTreeMap<String, f64>,
    own_handlings: Vec<Handling<'s>>,
    /// How often values of each type are handled so.
    handlings: FxHashMap<Handling<'s>, BTreeMap<&'s str, usize>>,
    /// The type of each rule that has one, in the order written, and `None` for the wanted one.
    heads: Vec<Option<Span>>,
}

/// The likeliest first, each with its angle brackets. They are all types that the grammar has already.
pub(super) fn likely_tags(model: &Model, setup: &Setup, wanted: Holder) -> Vec<String> {
    let (votes, own_handlings, handlings, heads) = Default::default();
    let mut evidence = Evidence { model, wanted, votes, own_handlings, handlings, heads };
    each_body(model, |body| evidence.read(body));
    evidence.weigh_handlings();
    evidence.weigh_neighbours();
    evidence.weigh_declarations(setup);
    let mut ranked: Vec<(String, f64)> = evidence.votes.into_iter().collect();
    ranked.sort_by(|one, other| other.1.total_cmp(&one.1));
    // Beside real evidence, a type that merely exists is noise.
    let least = if ranked.first().is_some_and(|it| it.1 >= HANDLED_ALIKE) { 1.0 } else { 0.0 };
    ranked.into_iter().filter(|it| it.1 >= least).take(MAX_GUESSES).map(|(tag, _)| tag).collect()
}

impl<'s> Evidence<'s> {
    fn vote(&mut self, tag: &str, weight: f64) {
        *self.votes.entry(tag.to_owned()).or_default() += weight;
    }

    fn read(&mut self, body: &Body<'_, 's>) {
        if body.result.tag.is_some() || body.result.holder == self.wanted {
            self.heads.push(body.result.tag);
        }
        if let (None, Some(first)) = (body.final_action, body.values.first()) {
            self.copied([(body.result.holder, body.result.tag), (first.holder, first.tag)]);
        }
        let (sources, mut previous) = (self.model.sources(), None::<&Mention<'s>>);
        for mention in body.dollars() {
            let tag = mention.stated.or(mention.value.tag);
            let (before, after) = surroundings(body, mention);
            let handling = handling(before, after);
            if mention.value.holder == self.wanted {
                self.own_handlings.extend(handling);
                tag.into_iter().for_each(|it| self.vote(sources.text(it), STATED));
            } else if let (Some(handling), Some(tag)) = (handling, tag) {
                *self.handlings.entry(handling).or_default().entry(sources.text(tag)).or_default() += 1;
            }
            if let Some(target) = previous.replace(mention)
                && is_copy(body, target, mention)
                && after.starts_with([';', '}', '\n', '\r'])
            {
                self.copied([(target.value.holder, target.stated.or(target.value.tag)), (mention.value.holder, tag)]);
            }
        }
    }

    fn copied(&mut self, [one, other]: [(Holder, Option<Span>); 2]) {
        for ((holder, _), (_, tag)) in [(one, other), (other, one)] {
            if let Some(tag) = tag.filter(|_| holder == self.wanted) {
                self.vote(self.model.sources().text(tag), COPIED);
            }
        }
    }

    /// A handling that values of all types get, such as being set to `NULL`, says little for any.
    fn weigh_handlings(&mut self) {
        let mut own = std::mem::take(&mut self.own_handlings);
        own.sort();
        own.dedup();
        for handling in own {
            let counts = self.handlings.remove(&handling).unwrap_or_default();
            let total: usize = counts.values().sum();
            for (tag, count) in counts {
                self.vote(tag, HANDLED_ALIKE * (count as f64 / total as f64).powi(2));
            }
        }
    }

    fn weigh_neighbours(&mut self) {
        let Some(place) = self.heads.iter().position(Option::is_none) else { return };
        let neighbours = [self.heads[..place].last().copied().flatten(), self.heads[place..].iter().find_map(|&it| it)];
        neighbours.into_iter().flatten().for_each(|tag| self.vote(self.model.sources().text(tag), NEIGHBOUR));
    }

    fn weigh_declarations(&mut self, setup: &Setup) {
        let sources = self.model.sources();
        let tags: Vec<&str> = self.model.names().iter().filter_map(|(_, it)| Some(sources.text(it.tag?))).collect();
        tags.iter().for_each(|tag| self.vote(tag, DECLARED / tags.len() as f64));
        let in_use: FxHashSet<&str> = tags.into_iter().collect();
        let members = setup.unions.iter().flat_map(|&it| members(sources.text(it)));
        let spare: Vec<String> =
            members.map(|it| format!("<{it}>")).filter(|it| !in_use.contains(it.as_str())).collect();
        spare.iter().for_each(|tag| self.vote(tag, SPARE_MEMBER / spare.len() as f64));
    }
}

/// The code before and after a reference, without the blanks next to it.
fn surroundings<'s>(body: &Body<'_, 's>, mention: &Mention<'s>) -> (&'s str, &'s str) {
    let (range, code) = (mention.reference.range, mention.code);
    let (up_to_end, from_start) = (body.at.text(code.through(range)), body.at.text(range.through(code)));
    let length = body.at.text(range).len();
    let (before, after) = (&up_to_end[..up_to_end.len() - length], &from_start[length..]);
    let start = (before.len().saturating_sub(WINDOW)..).find(|&it| before.is_char_boundary(it)).unwrap_or_default();
    let end = (after.len().min(WINDOW)..).find(|&it| after.is_char_boundary(it)).unwrap_or_default();
    (before[start..].trim_end(), after[..end].trim_start_matches([' ', '\t']))
}

/// Whether only `=` stands between the two.
fn is_copy(body: &Body<'_, '_>, target: &Mention<'_>, source: &Mention<'_>) -> bool {
    let (left, right) = (target.reference.range, source.reference.range);
    let whole = body.at.text(left.through(right));
    whole[body.at.text(left).len()..whole.len() - body.at.text(right).len()].trim() == "="
}

fn handling<'s>(before: &'s str, after: &'s str) -> Option<Handling<'s>> {
    if let Some(field) = after.strip_prefix("->").or(after.strip_prefix('.')) {
        return field.split(|it| !is_in_word(it)).next().map(Handling::Opened);
    }
    if let Some(value) = after.strip_prefix('=').filter(|it| !it.starts_with('=')).map(str::trim_start) {
        // The first character may open a cast.
        let end = value.char_indices().skip(1).find(|&(_, it)| "();{}$\n".contains(it)).map_or(value.len(), |it| it.0);
        return (!value.starts_with('$')).then(|| Handling::Assigned(value[..end].trim_end()));
    }
    if let Some(target) = before.strip_suffix('=') {
        return last_word(target).map(Handling::Stored);
    }
    if before.ends_with(['(', ',']) && after.starts_with([')', ',']) { enclosing_call(before) } else { None }
}

fn enclosing_call(before: &str) -> Option<Handling<'_>> {
    let (mut depth, mut commas) = (0, 0);
    for (offset, mark) in before.char_indices().rev() {
        match mark {
            '(' if depth == 0 => return Some(Handling::Passed(last_word(&before[..offset])?, commas)),
            '(' => depth -= 1,
            ')' => depth += 1,
            ',' if depth == 0 => commas += 1,
            _ => {}
        }
    }
    None
}

/// The names of a C union's members, where they are declared plainly.
fn members(code: &str) -> Vec<&str> {
    let (mut members, mut depth) = (Vec::new(), 0);
    for line in code.lines() {
        let line = line.split("//").next().and_then(|it| it.split("/*").next()).unwrap_or_default();
        for piece in line.split_inclusive(['{', '}', ';']) {
            match piece.as_bytes().last() {
                Some(b'{') => depth += 1,
                Some(b'}') => depth -= 1,
                Some(b';') if depth == 1 => members.extend(piece.split(['[', ';']).next().and_then(last_word)),
                _ => {}
            }
        }
    }
    members
}

fn last_word(text: &str) -> Option<&str> {
    text.trim_end().rsplit(|it| !is_in_word(it)).next().filter(|it| !it.is_empty())
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

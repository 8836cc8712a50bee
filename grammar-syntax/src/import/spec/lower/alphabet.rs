//! Takes the sets of characters out of the rules that are not lexical.
//!
//! A scanner gives each character one token, whatever the parser expects. So the sets are cut into pieces that do not
//! overlap, each piece is a token, and each set is the choice of its pieces. The language stays exactly the same.

use std::collections::{BTreeMap, BTreeSet};

use super::partition::Partition;
use crate::import::Refusal;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::Expr;
use crate::import::spec::rules::{Level, Spec};

/// A set of more pieces gets a rule, which its uses share.
const MAX_PIECES_IN_PLACE: usize = 4;

/// Gives the pieces that need a pattern, as lexical rules.
pub(super) fn cut(spec: &mut Spec, start: usize) -> Result<Vec<usize>, Refusal> {
    let rules = spec.syntactic();
    rules.iter().for_each(|&rule| spec.change(rule, |spec, expr| with_sets(spec.level, expr)));
    let sets: BTreeSet<Characters> =
        rules.iter().flat_map(|&rule| spec.rules[rule].body.walk()).filter_map(Expr::as_set).collect();
    let too_many = || Refusal { line: 1, message: "too many sets of characters overlap here".to_owned() };
    let Partition { pieces, pieces_of } = Partition::of(sets.iter().collect()).ok_or_else(too_many)?;
    // The first rule that is just this set.
    let mut owners: BTreeMap<&[usize], usize> = BTreeMap::new();
    for &rule in rules.iter().filter(|&&rule| rule != start) {
        if let Expr::Set(set) = &spec.rules[rule].body {
            owners.entry(&pieces_of[set]).or_insert(rule);
        }
    }
    let (mut symbols, mut tokens) = (Vec::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        // No literal can hold a NUL.
        if let Some(only) = piece.only().filter(|&only| only != '\0') {
            symbols.push(Expr::Text(only.into()));
            continue;
        }
        let owner = owners.get(&[index][..]).copied();
        let token = owner.unwrap_or_else(|| spec.add_helper(start, &name(piece), Expr::Set(piece.clone())));
        spec.rules[token].is_lexical = true;
        symbols.push(spec.reference(token));
        tokens.push(token);
    }
    let choice = |pieces: &[usize]| Expr::choice(pieces.iter().map(|&piece| symbols[piece].clone()));
    for rule in spec.syntactic() {
        if let Expr::Set(set) = &spec.rules[rule].body {
            spec.rules[rule].body = choice(&pieces_of[set]);
            continue;
        }
        let wanted = format!("{}_character", spec.rules[rule].name);
        spec.change(rule, |spec, expr| match &expr {
            Expr::Set(set) if pieces_of[set].len() <= MAX_PIECES_IN_PLACE => choice(&pieces_of[set]),
            Expr::Set(set) => {
                let pieces = &pieces_of[set];
                let owner = *owners.entry(pieces).or_insert_with(|| spec.add_helper(rule, &wanted, choice(pieces)));
                spec.reference(owner)
            }
            _ => expr,
        });
    }
    Ok(tokens)
}

fn with_sets(level: Level, expr: Expr) -> Expr {
    match &expr {
        Expr::Text(text) if level != Level::Characters && !text.contains('\0') => expr,
        Expr::Set(set) if level != Level::Characters => among_tokens(set),
        Expr::Text(_) | Expr::Caseless(_) => Expr::sequence(expr.spelled_out().into_iter().map(Expr::Set)),
        Expr::Choice(parts) if parts.iter().any(|it| matches!(it, Expr::Set(_))) => expr.with_sets_joined(),
        _ => expr,
    }
}

fn among_tokens(set: &Characters) -> Expr {
    // A token for every character would take the white space from between the others.
    let visible = set.without(&Characters::of(" \t\r\n".chars()));
    let set = if set.contains(' ') && !visible.ranges().is_empty() { visible } else { set.clone() };
    let is_few = set.iter().nth(MAX_PIECES_IN_PLACE).is_none() && !set.contains('\0');
    if is_few { Expr::choice(set.iter().map(|it| Expr::Text(it.into()))) } else { Expr::Set(set) }
}

/// As `char_2_9`, `char_S_s` or `char_x23_x5B_etc`.
fn name(piece: &Characters) -> String {
    let word = |code: u32| {
        char::from_u32(code).filter(char::is_ascii_alphanumeric).map_or(format!("x{code:02X}"), String::from)
    };
    match *piece.ranges() {
        [(upper, upper_end), (lower, lower_end)] if upper == upper_end && lower == lower_end => {
            format!("char_{}_{}", word(upper), word(lower))
        }
        [(from, to), ref more @ ..] => {
            let end = if from == to { String::new() } else { format!("_{}", word(to)) };
            format!("char_{}{end}{}", word(from), if more.is_empty() { "" } else { "_etc" })
        }
        [] => String::new(),
    }
}

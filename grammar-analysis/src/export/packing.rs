//! Lays sparse rows over one another in one array (Tarjan and Yao, 1979).

use std::collections::{BTreeMap, BTreeSet};

/// So many places are tried for a row before it goes near the end, which keeps large tables from taking minutes.
const MAX_ATTEMPTS: usize = 20_000;

/// Row `r` has a value in column `c` if `checks[bases[r] + c] == c`, and then it is `values[bases[r] + c]`.
pub(super) struct Packed {
    pub(super) bases: Vec<usize>,
    pub(super) checks: Vec<usize>,
    pub(super) values: Vec<usize>,
}

/// Each row is sorted by column. Equal rows share a base, and no others do.
pub(super) fn pack(rows: &[Vec<(usize, usize)>], columns: usize) -> Packed {
    let mut packed = Packed { bases: vec![0; rows.len()], checks: Vec::new(), values: Vec::new() };
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].len()));
    let (mut base_of, mut used, mut first_free) = (BTreeMap::<&[(usize, usize)], usize>::new(), BTreeSet::new(), 0);
    for row in order {
        let Packed { bases, checks, values } = &mut packed;
        bases[row] = *base_of.entry(&rows[row]).or_insert_with(|| {
            let fits = |base: &usize| {
                rows[row].iter().all(|&(column, _)| checks.get(base + column).is_none_or(|&it| it == columns))
                    && !used.contains(base)
            };
            let lowest = first_free - rows[row].first().map_or(0, |&(column, _)| column).min(first_free);
            let base = (lowest..)
                .take(MAX_ATTEMPTS)
                .chain(checks.len().saturating_sub(4 * columns)..)
                .find(fits)
                .unwrap_or_default();
            used.insert(base);
            checks.resize(checks.len().max(base + columns), columns);
            values.resize(checks.len(), 0);
            rows[row]
                .iter()
                .for_each(|&(column, value)| (checks[base + column], values[base + column]) = (column, value));
            first_free += checks[first_free..].iter().take_while(|&&it| it != columns).count();
            base
        });
    }
    packed
}

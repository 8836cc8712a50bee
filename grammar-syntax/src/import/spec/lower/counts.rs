//! Writes counted repetitions, such as `1*3DIGIT`, with copies and options.
//!
//! The options nest, as in `DIGIT (DIGIT DIGIT?)?`, so that each text has one parse.

use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::Spec;

const MAX_COPIES: usize = 1000;
const MAX_COPIES_IN_ALL: usize = 200_000;
/// More go into a rule.
const MAX_NESTED_OPTIONS: usize = 4;
const MAX_COPIED_SIZE: usize = 64;

pub(super) fn expand(spec: &mut Spec) {
    let mut left = MAX_COPIES_IN_ALL;
    for rule in spec.syntactic() {
        spec.change(rule, |spec, expr| match expr {
            Expr::Repeat(item, count) if count.operator().is_none() => {
                let copies = count.most.unwrap_or(count.least);
                if copies > MAX_COPIES.min(left) {
                    spec.note(rule, format!("the count {copies} is past the limit, so any number is allowed"));
                    return item.repeated(Count::between(count.least.min(1), None));
                }
                left -= copies;
                copied(spec, rule, *item, count)
            }
            other => other,
        });
    }
}

fn copied(spec: &mut Spec, rule: usize, mut item: Expr, count: Count) -> Expr {
    let name = spec.rules[rule].name.clone();
    let mut helper = |wanted: String, body| {
        let helper = spec.add_helper(rule, &wanted, body);
        spec.reference(helper)
    };
    if !item.parts().is_empty() && item.walk().count() * count.most.unwrap_or(count.least) > MAX_COPIED_SIZE {
        item = helper(format!("{name}_item"), item);
    }
    let Some(most) = count.most else {
        return Expr::sequence(std::iter::repeat_n(item.clone(), count.least - 1).chain([item.repeated(Count::SOME)]));
    };
    let mut options = Expr::EMPTY;
    for copies in 1..=most - count.least {
        let mut some = Expr::sequence([item.clone(), options]);
        if copies % MAX_NESTED_OPTIONS == 0 && copies < most - count.least {
            some = helper(format!("{name}_up_to_{copies}"), some);
        }
        options = some.repeated(Count::OPTIONAL);
    }
    Expr::sequence(std::iter::repeat_n(item, count.least).chain([options]))
}

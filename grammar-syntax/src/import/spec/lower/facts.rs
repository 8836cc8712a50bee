//! What can be told of a rule's texts from its form.

use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr};
use crate::import::spec::rules::Spec;

const MAX_TEXTS: usize = 32;
const MAX_TEXT_LEN: usize = 64;
/// No real set comes near it, and past it every use would be slow.
const MAX_RANGES: usize = 2000;

/// The default is what is known of a rule that uses itself.
#[derive(Clone, Default)]
pub(super) struct Facts {
    /// No rule on the way uses itself.
    pub(super) is_regular: bool,
    pub(super) is_nullable: bool,
    pub(super) has_set: bool,
    /// Its characters, if each of its texts is one.
    pub(super) single: Option<Characters>,
    /// All its texts, if they are few.
    pub(super) texts: Option<Vec<String>>,
    /// A choice of literals, and of rules with few texts.
    pub(super) is_word_list: bool,
    /// A bit for each ASCII character that may occur. The last stands for all others too.
    ascii: u128,
}

const OTHERS: u128 = 1 << 127;

fn bits(set: &Characters) -> u128 {
    let range = |&(from, to): &(u32, u32)| (u128::MAX << from.min(127)) & (u128::MAX >> (127 - to.min(127)));
    set.ranges().iter().map(range).fold(0, |all, bits| all | bits)
}

impl Facts {
    pub(super) fn keeps_to(&self, characters: &str) -> bool {
        self.is_regular && self.ascii & !bits(&Characters::of(characters.chars())) == 0
    }

    pub(super) fn may_have(&self, character: char) -> bool {
        self.ascii & bits(&Characters::of([character])) != 0
    }

    /// White space, among which is the blank itself.
    pub(super) fn is_blank(&self) -> bool {
        self.keeps_to(" \t\r\n\x0b\x0c") && self.may_have(' ')
    }
}

pub(super) struct Survey {
    pub(super) rules: Vec<Facts>,
}

impl Survey {
    pub(super) fn of(spec: &Spec) -> Survey {
        let mut survey = Survey { rules: vec![Facts::default(); spec.rules.len()] };
        for rule in spec.reached(0..spec.rules.len()) {
            survey.rules[rule] = survey.facts(spec, &spec.rules[rule].body);
        }
        survey
    }

    pub(super) fn facts(&self, spec: &Spec, expr: &Expr) -> Facts {
        let parts: Vec<Facts> = expr.parts().iter().map(|part| self.facts(spec, part)).collect();
        let common = Facts {
            is_regular: parts.iter().all(|it| it.is_regular),
            has_set: parts.iter().any(|it| it.has_set),
            ascii: parts.iter().fold(0, |all, it| all | it.ascii),
            ..Facts::default()
        };
        let mut facts = match expr {
            Expr::Name(name) => {
                let known = spec.find(name).and_then(|rule| self.rules.get(rule));
                known.cloned().unwrap_or(Facts { ascii: OTHERS, ..common })
            }
            Expr::Text(text) => {
                let ascii = bits(&Characters::of(text.chars()));
                Facts { single: expr.as_set(), texts: Some(vec![text.clone()]), ascii, ..common }
            }
            Expr::Caseless(_) => {
                Facts { single: expr.as_set(), ascii: bits(&Characters::union(&expr.spelled_out())), ..common }
            }
            Expr::Set(set) => Facts { has_set: true, single: Some(set.clone()), ascii: bits(set), ..common },
            Expr::Sequence(_) => {
                Facts { is_nullable: parts.iter().all(|it| it.is_nullable), texts: concatenations(&parts), ..common }
            }
            Expr::Choice(_) => of_choice(&parts, common),
            Expr::Repeat(_, count) => {
                let texts = parts[0].texts.as_ref().filter(|_| *count == Count::OPTIONAL);
                let texts = texts.map(|texts| [&[String::new()], &texts[..]].concat());
                Facts { is_nullable: count.least == 0 || parts[0].is_nullable, texts, ..common }
            }
            Expr::Except(_) => {
                let single =
                    parts[0].single.as_ref().zip(parts[1].single.as_ref()).map(|(all, some)| all.without(some));
                Facts {
                    is_nullable: parts[0].is_nullable && !parts[1].is_nullable,
                    single,
                    ascii: parts[0].ascii,
                    ..common
                }
            }
            Expr::End => Facts { is_nullable: true, ..common },
            _ => Facts { ascii: OTHERS, ..common },
        };
        facts.single.take_if(|set| set.ranges().len() > MAX_RANGES);
        facts.is_word_list |= facts.texts.is_some();
        facts
    }
}

fn of_choice(parts: &[Facts], common: Facts) -> Facts {
    let singles: Option<Vec<&Characters>> = parts.iter().map(|it| it.single.as_ref()).collect();
    let texts: Option<Vec<Vec<String>>> = parts.iter().map(|it| it.texts.clone()).collect();
    Facts {
        is_nullable: parts.iter().any(|it| it.is_nullable),
        single: singles.map(Characters::union),
        texts: texts.map(|texts| texts.concat()).filter(|texts| texts.len() <= MAX_TEXTS),
        is_word_list: parts.iter().all(|it| it.is_word_list),
        ..common
    }
}

fn concatenations(parts: &[Facts]) -> Option<Vec<String>> {
    let mut all = vec![String::new()];
    for part in parts {
        let ends = part.texts.as_ref().filter(|ends| all.len() * ends.len() <= MAX_TEXTS)?;
        all = all.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}"))).collect();
        if all.iter().any(|text| text.len() > MAX_TEXT_LEN) {
            return None;
        }
    }
    Some(all)
}

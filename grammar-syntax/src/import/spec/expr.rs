//! The right side of a rule. Walks over one recurse no deeper than the readers let brackets nest.

use super::characters::Characters;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Expr {
    Name(String),
    /// Never empty.
    Text(String),
    /// Text in either case.
    Caseless(String),
    Set(Characters),
    /// Words in place of a definition.
    Prose(String),
    /// The end of the input.
    End,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    /// What the first matches and the second does not.
    Except(Box<[Expr; 2]>),
    /// Any one token but these.
    OtherToken(Vec<Expr>),
    Labelled(Box<Expr>, String),
    Mark(Mark),
}

/// Says something of the alternative in which it stands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Label(String),
    RightAssociative,
    /// That of this token.
    Precedence(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Count {
    pub(super) least: usize,
    pub(super) most: Option<usize>,
    pub(super) is_lazy: bool,
}

impl Count {
    pub(super) const OPTIONAL: Count = Count::between(0, Some(1));
    pub(super) const ANY: Count = Count::between(0, None);
    pub(super) const SOME: Count = Count::between(1, None);
    pub(super) const ONCE: Count = Count::between(1, Some(1));

    pub(super) const fn between(least: usize, most: Option<usize>) -> Count {
        Count { least, most, is_lazy: false }
    }

    /// `?`, `*` or `+`, if one of them says the same.
    pub(super) fn operator(self) -> Option<&'static str> {
        match (self.least, self.most) {
            (0, Some(1)) => Some("?"),
            (0, None) => Some("*"),
            (1, None) => Some("+"),
            _ => None,
        }
    }

    /// What a run of `?`, `*` and `+` comes to.
    pub(super) fn of_operators(marks: &str) -> Count {
        Count::between(usize::from(!marks.contains(['?', '*'])), (!marks.contains(['*', '+'])).then_some(1))
    }
}

impl Expr {
    pub(super) const EMPTY: Expr = Expr::Sequence(Vec::new());
    /// Matches no text at all.
    pub(super) const NOTHING: Expr = Expr::Choice(Vec::new());

    pub(super) fn text(text: &str) -> Expr {
        if text.is_empty() { Expr::EMPTY } else { Expr::Text(text.to_owned()) }
    }

    pub(super) fn caseless(text: &str) -> Expr {
        if text.to_lowercase() == text.to_uppercase() { Expr::text(text) } else { Expr::Caseless(text.to_owned()) }
    }

    pub(super) fn sequence(items: impl IntoIterator<Item = Expr>) -> Expr {
        let items: Vec<Expr> = items
            .into_iter()
            .flat_map(|item| if let Expr::Sequence(inner) = item { inner } else { vec![item] })
            .collect();
        if items.contains(&Expr::NOTHING) {
            return Expr::NOTHING;
        }
        <[Expr; 1]>::try_from(items).map_or_else(Expr::Sequence, |[only]| only)
    }

    pub(super) fn choice(items: impl IntoIterator<Item = Expr>) -> Expr {
        let items: Vec<Expr> = items
            .into_iter()
            .flat_map(|item| if let Expr::Choice(inner) = item { inner } else { vec![item] })
            .collect();
        <[Expr; 1]>::try_from(items).map_or_else(Expr::Choice, |[only]| only)
    }

    pub(super) fn repeated(self, count: Count) -> Expr {
        if count.most == Some(0) || self == Expr::EMPTY || (self == Expr::NOTHING && count.least == 0) {
            Expr::EMPTY
        } else if count == Count::ONCE || self == Expr::NOTHING {
            self
        } else {
            let operator = |count: Count| count.operator().filter(|_| !count.is_lazy);
            match self {
                Expr::Repeat(item, inner) if let Some((inner, outer)) = operator(inner).zip(operator(count)) => {
                    Expr::Repeat(item, Count::of_operators(&[inner, outer].concat()))
                }
                item => Expr::Repeat(Box::new(item), count),
            }
        }
    }

    pub(super) fn except(self, unwanted: Expr) -> Expr {
        match self {
            Expr::Except(mut pair) => {
                // Added in place, so that a long chain of exceptions is neither deep nor slow.
                match &mut pair[1] {
                    Expr::Choice(earlier) => earlier.push(unwanted),
                    earlier => *earlier = Expr::Choice(vec![earlier.take(), unwanted]),
                }
                Expr::Except(pair)
            }
            wanted => Expr::Except(Box::new([wanted, unwanted])),
        }
    }

    pub(super) fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::EMPTY)
    }

    pub(super) fn alternatives(&self) -> &[Expr] {
        if let Expr::Choice(alternatives) = self { alternatives } else { std::slice::from_ref(self) }
    }

    pub(super) fn alternatives_mut(&mut self) -> &mut [Expr] {
        if let Expr::Choice(alternatives) = self { alternatives } else { std::slice::from_mut(self) }
    }

    pub(super) fn items(&self) -> &[Expr] {
        if let Expr::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub(super) fn parts(&self) -> &[Expr] {
        match self {
            Expr::Sequence(parts) | Expr::Choice(parts) | Expr::OtherToken(parts) => parts,
            Expr::Repeat(part, _) | Expr::Labelled(part, _) => std::slice::from_ref(part),
            Expr::Except(pair) => &pair[..],
            _ => &[],
        }
    }

    /// Itself and all that is in it, from left to right.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|expr| pending.extend(expr.parts().iter().rev())))
    }

    pub(super) fn depth(&self) -> usize {
        1 + self.parts().iter().map(Expr::depth).max().unwrap_or(0)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.walk().filter_map(|expr| if let Expr::Name(name) = expr { Some(&**name) } else { None })
    }

    /// Changes the parts first, and then the whole.
    pub(super) fn map(self, change: &mut impl FnMut(Expr) -> Expr) -> Expr {
        let mut all = |parts: Vec<Expr>| parts.into_iter().map(|part| part.map(change)).collect::<Vec<_>>();
        let whole = match self {
            Expr::Sequence(parts) => Expr::sequence(all(parts)),
            Expr::Choice(parts) => Expr::choice(all(parts)),
            Expr::OtherToken(parts) => Expr::OtherToken(all(parts)),
            Expr::Repeat(part, count) => part.map(change).repeated(count),
            Expr::Labelled(part, label) => Expr::Labelled(Box::new(part.map(change)), label),
            Expr::Except(pair) => Expr::Except(Box::new((*pair).map(|part| part.map(change)))),
            leaf => leaf,
        };
        change(whole)
    }

    /// The characters of a set, or of a literal that has only one.
    pub(super) fn as_set(&self) -> Option<Characters> {
        match self {
            Expr::Set(set) => Some(set.clone()),
            Expr::Text(text) | Expr::Caseless(text) if text.chars().nth(1).is_none() => self.spelled_out().pop(),
            _ => None,
        }
    }

    /// What each character of a literal may be.
    pub(super) fn spelled_out(&self) -> Vec<Characters> {
        match self {
            Expr::Text(text) => text.chars().map(|it| Characters::of([it])).collect(),
            Expr::Caseless(text) => text.chars().map(|it| Characters::in_either_case((it.into(), it.into()))).collect(),
            _ => Vec::new(),
        }
    }

    /// A choice whose single characters are one set, in front.
    pub(super) fn with_sets_joined(self) -> Expr {
        let Expr::Choice(alternatives) = self else { return self };
        let sets: Vec<Characters> = alternatives.iter().filter_map(Expr::as_set).collect();
        if sets.len() < 2 {
            return Expr::Choice(alternatives);
        }
        let others = alternatives.into_iter().filter(|it| it.as_set().is_none());
        Expr::choice(std::iter::once(Expr::Set(Characters::union(&sets))).chain(others))
    }
}

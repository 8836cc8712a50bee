//! The types of a tree, and the plans by which values of them are read.

use grammar_core::{Nonterminal, Stop};

use crate::Span;

/// Why no typed tree is written.
pub(in crate::export) enum Obstacle {
    TooDeep,
    TooLarge,
    /// Two alternatives have one name, and this field of theirs has no one type.
    Clash {
        alternative: Span,
        field: String,
    },
}

impl From<Stop> for Obstacle {
    fn from(_: Stop) -> Obstacle {
        Obstacle::TooLarge
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Type {
    Leaf,
    Span,
    Rule(Nonterminal),
    /// A group's own type, by its name.
    Group(String),
    Option(Box<Type>),
    Vec(Box<Type>),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) ty: Type,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Variant {
    /// `None` for the only one of a struct.
    pub(super) name: Option<String>,
    /// Its alternatives.
    pub(super) written: Vec<Span>,
    pub(super) fields: Vec<Field>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Body {
    Alias(Type),
    Variants(Vec<Variant>),
}

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) summary: String,
    pub(super) body: Body,
}

pub(super) struct RuleTypes {
    pub(super) own: Definition,
    pub(super) groups: Vec<Definition>,
    /// In the order written.
    pub(super) recipes: Vec<Recipe>,
}

/// How one part of an alternative is read.
pub(super) struct Reading {
    pub(super) plan: Plan,
    /// `None` for a part that has no value, such as an action.
    pub(super) ty: Option<Type>,
    /// It is always the same text, so it gets a field only if it has a label.
    pub(super) is_fixed: bool,
    /// It is a list that is never empty, so it needs no `Option` around it.
    pub(super) is_filled_list: bool,
    /// Of its field.
    pub(super) name: String,
    /// As written: its own, or that of the one field inside it.
    pub(super) label: Option<String>,
}

pub(super) enum Plan {
    Symbol,
    Optional(Box<Reading>),
    Repeated(Box<Reading>),
    Choice(Vec<Recipe>),
}

/// How a value is made of the parts of one alternative.
pub(super) struct Recipe {
    pub(super) written: Span,
    pub(super) parts: Vec<Reading>,
    pub(super) product: Product,
}

pub(super) enum Product {
    Span,
    Value(Slot),
    /// A struct or a variant, by its path.
    Record(String, Vec<Slot>),
}

/// A field, with the places of the parts that fill it.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) field: Field,
    pub(super) parts: Vec<usize>,
}

impl Body {
    /// Those of its fields, or what it is an alias of.
    pub(super) fn types(&self) -> impl Iterator<Item = &Type> {
        let (alias, variants) = match self {
            Body::Alias(ty) => (Some(ty), &[][..]),
            Body::Variants(variants) => (None, &variants[..]),
        };
        alias.into_iter().chain(variants.iter().flat_map(|it| &it.fields).map(|field| &field.ty))
    }
}

impl Reading {
    pub(super) fn of(plan: Plan, ty: Option<Type>, name: String) -> Reading {
        Reading { plan, ty, name, is_fixed: false, is_filled_list: false, label: None }
    }
}

impl Recipe {
    /// For an alternative that is one token, and stands for it.
    pub(super) fn of_token(written: Span, parts: Vec<Reading>) -> Recipe {
        let slot = Slot { field: Field { name: String::new(), ty: Type::Leaf }, parts: vec![0] };
        Recipe { written, parts, product: Product::Value(slot) }
    }
}

impl Type {
    /// What it holds none, one or many of.
    pub(super) fn element(&self) -> &Type {
        if let Type::Option(element) | Type::Vec(element) = self { element } else { self }
    }

    /// The narrowest type that holds the values of both.
    pub(super) fn widened(&self, other: &Type) -> Option<Type> {
        match (self, other) {
            _ if self == other => Some(self.clone()),
            _ if self.element() != other.element() => None,
            (Type::Vec(_), _) | (Type::Option(_), Type::Leaf | Type::Span | Type::Rule(_) | Type::Group(_)) => {
                Some(self.clone())
            }
            _ => Some(other.clone()),
        }
    }

    /// The type of a field that some alternatives lack.
    pub(super) fn or_nothing(&self) -> Type {
        if matches!(self, Type::Option(_) | Type::Vec(_)) { self.clone() } else { Type::Option(Box::new(self.clone())) }
    }
}

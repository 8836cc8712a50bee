//! Prints the code that makes a value of each production, from the values of its symbols.
//!
//! Each rule has a stack of its own type, so no value is wrapped or checked. A helper rule is shared by uses with
//! different types, so it makes no value: it notes which way it took, and the rule that wrote it reads its symbols.

use std::fmt::Write;

use grammar_core::{Budget, Nonterminal, Production, Symbol, SymbolKind};

use super::tree::TypedTree;
use super::types::{Body, Obstacle, Plan, Product, Reading, Recipe, RuleTypes, Slot, Type};
use crate::export::rust_text::printable;
use crate::model::{Model, Way, WayKind};

/// For the part of the module that `builder.rs.in` leaves open.
pub(super) fn builders(
    model: &Model,
    tree: &TypedTree,
    productions: &[Production],
    root: Nonterminal,
    budget: &Budget,
) -> Result<String, Obstacle> {
    let (printer, mut text, mut arms) = (Printer { tree, budget }, values(tree, root), String::new());
    for (number, production) in productions.iter().enumerate() {
        let rule = model.grammar().lhs(*production);
        let value = match model.ways.get(production).map(|way| (way, &tree.rules[&rule])) {
            Some((way, RuleTypes { own, recipes, .. })) => {
                let value = printer.choice(recipes, way)?;
                let value = if let Body::Alias(ty) = &own.body { printer.stored(ty, value) } else { value };
                format!(
                    "let value = {value};\n    parts.values.rule{}.push(value);\n    parts.mark(0, false);",
                    rule.index()
                )
            }
            None => marking(model, *production),
        };
        let spelling = printable(&model.spell_production(*production));
        _ = writeln!(text, "\n// {spelling}\n#[inline]\nfn build{number}(parts: &mut Parts<'_>) {{\n    {value}\n}}");
        _ = writeln!(arms, "        {number} => build{number}(parts),");
    }
    Ok(format!(
        "{text}\n#[inline]\nfn build(production: Production, parts: &mut Parts<'_>) {{\n    \
         match production as usize {{\n{arms}        _ => unreachable!(),\n    }}\n}}\n"
    ))
}

/// The stack of each rule, and a method to take from it.
fn values(tree: &TypedTree, root: Nonterminal) -> String {
    let (mut stacks, mut takers) = (String::new(), String::new());
    for (rule, types) in &tree.rules {
        let (name, ty) = (format!("rule{}", rule.index()), format!("ast::{}<'a>", types.own.name));
        _ = writeln!(stacks, "    {name}: Vec<{ty}>,");
        _ = writeln!(
            takers,
            "    #[inline]\n    fn {name}(&mut self) -> {ty} {{ self.skip(); self.values.{name}.pop().unwrap() }}"
        );
    }
    let (number, name) = (root.index(), &tree.rules[&root].own.name);
    format!(
        "\n/// The type of a whole input.\npub type Root<'a> = ast::{name}<'a>;\n\n\
         #[derive(Default)]\nstruct Values<'a> {{\n{stacks}}}\n\n\
         impl<'a> Parts<'a> {{\n    fn root(&mut self) -> Root<'a> {{ self.rule{number}() }}\n{takers}}}\n"
    )
}

/// For a helper or a mid-rule action.
fn marking(model: &Model, production: Production) -> String {
    let grammar = model.grammar();
    let rule = grammar.lhs(production);
    let all = grammar.productions_of(rule);
    let grows = |production: Production| grammar.rhs(production).first() == Some(&rule.into());
    let ways = if all.last().is_some_and(|&last| grows(last)) { all.len() / 2 } else { all.len() };
    format!("parts.mark({}, {});", (production.index() - all[0].index()) % ways, grows(production))
}

struct Printer<'a> {
    tree: &'a TypedTree,
    budget: &'a Budget,
}

impl Printer<'_> {
    /// An expression that reads one part.
    fn value(&self, reading: &Reading, way: &Way) -> Result<String, Obstacle> {
        let is_list = |inner: &Reading| inner.is_filled_list;
        let text = match (&way.kind, &reading.plan) {
            (WayKind::Helper { repeats: false, ways }, _) => format!("parts.group({})", self.closure(reading, ways)?),
            (WayKind::Helper { ways, .. }, Plan::Repeated(inner)) => {
                format!("parts.list({})", self.closure(inner, ways)?)
            }
            (WayKind::Present(way), Plan::Optional(inner)) if is_list(inner) => self.value(inner, way)?,
            (WayKind::Present(way), Plan::Optional(inner)) => format!("Some({})", self.value(inner, way)?),
            (WayKind::Absent, Plan::Optional(inner)) => {
                // Nothing else says the type of a part that has no value.
                let element = if inner.ty.is_none() { "::<()>" } else { "" };
                if is_list(inner) { format!("Vec{element}::new()") } else { format!("None{element}") }
            }
            (WayKind::Symbol(symbol), _) => self.symbol(*symbol),
            (_, Plan::Choice(recipes)) => self.choice(recipes, way)?,
            _ => unreachable!("a plan is made of the ways that it is used for"),
        };
        // A part may be printed again at each level above it, so this bounds the time too.
        self.budget.reserve(text.len())?;
        Ok(text)
    }

    /// A value as a field holds it.
    fn stored(&self, ty: &Type, value: String) -> String {
        match ty {
            _ if !self.tree.is_boxed(ty) || value == "None" => value,
            Type::Option(inner) if matches!(**inner, Type::Rule(_)) => format!("Option::map({value}, ast::Child::new)"),
            Type::Option(inner) => format!("Option::map({value}, |it| {})", self.stored(inner, "it".to_owned())),
            _ => format!("ast::Child::new({value})"),
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol.kind() {
            SymbolKind::Token(_) => "parts.leaf()".to_owned(),
            SymbolKind::Nonterminal(rule) if self.tree.rules.contains_key(&rule) => {
                format!("parts.rule{}()", rule.index())
            }
            SymbolKind::Nonterminal(_) => "{ parts.skip(); }".to_owned(),
        }
    }

    fn closure(&self, reading: &Reading, ways: &[std::sync::Arc<Way>]) -> Result<String, Obstacle> {
        let mut values = ways.iter().map(|way| self.value(reading, way)).collect::<Result<Vec<_>, _>>()?;
        let last = values.pop().unwrap_or_default();
        let arms: String = values.iter().enumerate().map(|(way, value)| format!("{way} => {value}, ")).collect();
        Ok(if arms.is_empty() && !last.contains("parts") {
            format!("|_, _| {last}")
        } else if arms.is_empty() {
            format!("|parts, _| {last}")
        } else {
            format!("|parts, way| match way {{ {arms}_ => {last} }}")
        })
    }

    fn choice(&self, recipes: &[Recipe], way: &Way) -> Result<String, Obstacle> {
        let WayKind::Sequence { written, parts, .. } = &way.kind else { return Err(Obstacle::TooDeep) };
        let recipe = &recipes[recipes.partition_point(|it| it.written.key() < written.key())];
        let (slots, result) = match &recipe.product {
            Product::Span => (&[][..], "parts.span_until(end)".to_owned()),
            Product::Value(slot) => (std::slice::from_ref(slot), filling(slot, &recipe.parts)),
            Product::Record(path, slots) => {
                let field = |it: &Slot| {
                    format!("{}: {}, ", it.field.name, self.stored(&it.field.ty, filling(it, &recipe.parts)))
                };
                let fields: String = slots.iter().map(field).collect();
                (&slots[..], format!("ast::{path} {{ {fields}span: parts.span_until(end) }}"))
            }
        };
        let mut is_kept = vec![false; parts.len()];
        slots.iter().flat_map(|slot| &slot.parts).for_each(|&place| is_kept[place] = true);
        let mut steps = String::from(if matches!(recipe.product, Product::Value(_)) {
            ""
        } else {
            "let end = parts.here.before; "
        });
        for (place, ((_, way), reading)) in parts.iter().zip(&recipe.parts).enumerate().rev() {
            if !is_kept[place] {
                steps += &match way.kind {
                    WayKind::Symbol(_) => "parts.skip(); ".to_owned(),
                    WayKind::Absent => String::new(),
                    _ => format!("_ = {}; ", self.value(reading, way)?),
                };
                continue;
            }
            let value = self.value(reading, way)?;
            if place == 0 && result == format!("part{place}") {
                return Ok(if steps.is_empty() { value } else { format!("{{ {steps}{value} }}") });
            }
            _ = write!(steps, "let part{place} = {value}; ");
        }
        Ok(if steps.is_empty() { result } else { format!("{{ {steps}{result} }}") })
    }
}

/// An expression for a field, from the variables that hold the parts.
fn filling(slot: &Slot, parts: &[Reading]) -> String {
    let wanted = &slot.field.ty;
    match (wanted, &slot.parts[..]) {
        (Type::Option(_), []) => return "None".to_owned(),
        (_, []) => return "Vec::new()".to_owned(),
        (_, &[only]) if parts[only].ty.as_ref() == Some(wanted) => return format!("part{only}"),
        (Type::Option(_), [only]) => return format!("Some(part{only})"),
        _ => {}
    }
    let is_element = |place: usize| parts[place].ty.as_ref() == Some(wanted.element());
    let is_option = |place: usize| matches!(parts[place].ty, Some(Type::Option(_)));
    let (first, rest) = match slot.parts[..] {
        [one, list, ref rest @ ..] if is_element(one) && !is_element(list) && !is_option(list) => {
            (format!("prepended(part{one}, part{list})"), rest)
        }
        [one, ref rest @ ..] if is_element(one) => (format!("vec![part{one}]"), rest),
        [list, ref rest @ ..] if !is_option(list) => (format!("part{list}"), rest),
        ref all => ("Vec::new()".to_owned(), all),
    };
    if rest.is_empty() {
        return first;
    }
    let step = |&place: &usize| match place {
        _ if is_element(place) => format!("all.push(part{place}); "),
        _ if is_option(place) => format!("push_some(&mut all, part{place}); "),
        _ => format!("push_all(&mut all, part{place}); "),
    };
    format!("{{ let mut all = {first}; {}all }}", rest.iter().map(step).collect::<String>())
}

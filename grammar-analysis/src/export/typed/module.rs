//! Puts the modules `ast` and `text` together from their fixed and their generated parts.

use grammar_core::Budget;
use grammar_core::lr::MAX_LOOKAHEAD;
use grammar_syntax::excerpt;

use super::builders::builders;
use super::declarations::declarations;
use super::scanner;
use super::tree::TypedTree;
use super::types::Obstacle;
use crate::export::refusal::Refusal;
use crate::export::rust_text::without_header;
use crate::export::tables::ExportedTables;
use crate::model::{MAX_WAY_DEPTH, Model, Sugar};
use crate::pattern;

const AST: &str = include_str!("ast.rs.in");
const TEXT: [&str; 3] = [include_str!("text.rs.in"), include_str!("scanner.rs.in"), include_str!("builder.rs.in")];

/// Rustc's default `recursion_limit` is 128, and a user's own types may stand around the tree.
const MAX_SAFE_DEPTH: usize = 120;
/// A larger grammar with no patterns has a scanner of its own, and a tree takes many times as long to compile.
const MAX_RULES_WITHOUT_PATTERNS: usize = 100;

/// What a module offers besides parsing tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offer {
    TokensOnly,
    /// The scanner and the tree, unless they could break or slow the build of a program that does not use them.
    /// A grammar with `%as` is taken to use them.
    TreeIfHarmless,
    Tree,
}

pub(in crate::export) enum Shortfall {
    /// The parser of tokens is still of use, so it is written alone. This says why.
    Omitted(String),
    /// The author asks for a tree that cannot be.
    Refused(Refusal),
}

/// `tokens` are the names of the variants of `Token`.
pub(in crate::export) fn text_and_tree(
    model: &Model,
    tables: &ExportedTables,
    tokens: &[String],
    offer: Offer,
    budget: &Budget,
) -> Result<String, Shortfall> {
    let omitted = |reason: &str| Shortfall::Omitted(reason.to_owned());
    if !model.is_whole() {
        return Err(omitted("the grammar has errors"));
    }
    let explained = |part: &str, obstacle: Obstacle| match obstacle {
        Obstacle::TooDeep => omitted(&format!("options, groups and arguments nest past the limit of {MAX_WAY_DEPTH}")),
        Obstacle::TooLarge => omitted(&format!("the {part} would be past its limit of size")),
        Obstacle::Clash { alternative, field } => Shortfall::Refused(Refusal {
            span: alternative,
            message: format!(
                "the field `{}` has another type in an earlier alternative with this `%as`",
                excerpt(&field)
            ),
        }),
    };
    let is_wanted = offer == Offer::Tree || names_alternatives(model);
    if !is_wanted
        && model.lexicon.patterns.is_empty()
        && model.grammar().nonterminal_count() > MAX_RULES_WITHOUT_PATTERNS
    {
        return Err(omitted("the grammar is large and has no patterns; `--tree` writes them all the same"));
    }
    let (traced, productions) = (Model::build(model.shared_sources(), Sugar::Traced), &tables.flat.productions);
    let tree = TypedTree::of(&traced, productions, &budget.renewed()).map_err(|it| explained("tree", it))?;
    if !is_wanted && tree.recursion.depth > MAX_SAFE_DEPTH {
        return Err(omitted(
            "rustc may need a higher `recursion_limit` for its types; `--tree` writes them all the same",
        ));
    }
    let root = tables.start.filter(|it| tree.rules.contains_key(it)).ok_or_else(|| omitted("the start is no rule"))?;
    let builders =
        builders(&traced, &tree, productions, root, &budget.renewed()).map_err(|it| explained("tree", it))?;
    let scanner = scanner::tables(model, tokens, &budget.renewed()).map_err(|it| explained("scanner", it))?;
    Ok(format!(
        "\n#[allow(unused_imports)]\npub use self::text::parse as parse_text;\n\n\
         /// The typed tree: a type for each rule.\npub mod ast {{\n{AST}{}}}\n\n\
         /// From text to a typed tree.\npub mod text {{\n{}\nconst MAX_LOOKAHEAD: usize = {MAX_LOOKAHEAD};\n{}{scanner}{builders}}}\n",
        declarations(&traced, &tree),
        TEXT.join("\n"),
        without_header(pattern::SKELETON),
    ))
}

fn names_alternatives(model: &Model) -> bool {
    let rules = model.sources().items().filter_map(|at| at.item.rule());
    rules.flat_map(|rule| &rule.alternatives).any(|alternative| alternative.name().is_some())
}

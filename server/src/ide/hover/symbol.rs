//! What hover says of a rule, a template or a token.

use std::borrow::Cow;

use grammar_analysis::names::{Name, NameId, NameKind};
use grammar_analysis::wording::{counted, stopped};
use grammar_analysis::{Span, shortened};
use grammar_core::{Associativity, Nonterminal};
use grammar_syntax::ItemRef;
use grammar_syntax::ast::{Alternative, PartKind};

use super::documentation;
use crate::ide::Context;
use crate::show::markdown;

const MAX_ALTERNATIVES: usize = 20;
const MAX_ALTERNATIVE_LEN: usize = 120;
const MAX_TOKENS: usize = 30;
const MAX_INSTANCES: usize = 8;
const MAX_CHAIN: usize = 12;

pub(super) fn describe(context: &Context<'_>, id: NameId) -> Vec<String> {
    let (name, sources) = (&context.names()[id], context.project.sources());
    let spelling = name.declared_spelling(sources);
    let definitions = context.names().definitions(id);
    let mut sections = vec![match name.kind {
        NameKind::Token => markdown::block("lr", &declaration(context, name)),
        NameKind::Rule | NameKind::Template => markdown::block("lr", &definition(context, name, &definitions)),
        NameKind::Fragment => {
            let pattern = name.pattern.map_or("", |it| context.text(it));
            markdown::block("lr", &format!("%fragment {spelling} {}", shortened(pattern, MAX_ALTERNATIVE_LEN)))
        }
        NameKind::Mode => return vec![format!("{} is a mode of the scanner.", markdown::code(spelling))],
        NameKind::Parameter => return vec![format!("{} is a parameter of this template.", markdown::code(spelling))],
        NameKind::Undefined => return vec![format!("{} is neither a token nor a rule.", markdown::code(spelling))],
    }];
    sections
        .extend(definitions.iter().find_map(|&home| documentation(sources, home)).map(|text| markdown::prose(&text)));
    if name.kind == NameKind::Token {
        sections.extend(token_facts(context, name));
    }
    let nonterminals = context.analysis().model().nonterminals_of(id);
    for &nonterminal in nonterminals.iter().take(MAX_INSTANCES) {
        if name.kind == NameKind::Template {
            sections.push(format!("Instance {}", markdown::code(&context.analysis().model().spell(nonterminal))));
        }
        sections.push(rule_facts(context, nonterminal));
    }
    sections.extend(
        (nonterminals.len() > MAX_INSTANCES)
            .then(|| format!("… {} in all; `lr-lsp sets` lists them.", counted(nonterminals.len(), "instance"))),
    );
    sections
}

fn declaration(context: &Context<'_>, name: &Name) -> String {
    let text = |span: Option<Span>| span.map(|span| context.text(span));
    let words = [
        Some("%token"),
        text(name.tag),
        Some(name.declared_spelling(context.project.sources())),
        text(name.number),
        text(name.alias),
        text(name.pattern),
    ];
    words.into_iter().flatten().map(|word| shortened(word, MAX_ALTERNATIVE_LEN)).collect::<Vec<_>>().join(" ")
}

fn token_facts(context: &Context<'_>, name: &Name) -> Vec<String> {
    let predefined = match name.predefined {
        Some("error") => Some("Stands for the input that the parser skips when it recovers from a syntax error."),
        Some("$end") => Some("The end of the input."),
        _ => None,
    };
    let precedence = name.precedence.map(|(precedence, span)| {
        let levels =
            context.names().iter().filter_map(|(_, other)| other.precedence).map(|(it, _)| it.level).max().unwrap_or(0);
        let grouping = match precedence.associativity {
            Associativity::Left => "`%left`, groups to the left",
            Associativity::Right => "`%right`, groups to the right",
            Associativity::Nonassoc => "`%nonassoc`, does not chain",
            Associativity::Unstated => "`%precedence`, no associativity",
        };
        let line = context.project.sources().line(span);
        format!("Precedence: level {} of {levels} (higher binds tighter), {grouping}; line {line}", precedence.level)
    });
    predefined.map(str::to_owned).into_iter().chain(precedence).collect()
}

/// The rule without its actions, from all the places that define it.
pub(in crate::ide) fn definition(context: &Context<'_>, name: &Name, heads: &[Span]) -> String {
    let sources = context.project.sources();
    let items = heads.iter().filter_map(|head| sources.item_at(head.file, head.range.start()));
    let rules: Vec<_> = items.filter_map(|at| Some((at.item, at.item.rule()?))).collect();
    let mut head = name.declared_spelling(sources).to_owned();
    let mut text = name.tag.map_or_else(String::new, |tag| match context.text(tag) {
        tag if tag.starts_with('<') => format!("%type {tag} {head}\n"),
        other => format!("// {}\n", other.trim_matches(['{', '}']).split_whitespace().collect::<Vec<_>>().join(" ")),
    });
    let Some((item, rule)) = rules.first() else { return format!("%nterm {head}") };
    if !rule.parameters.is_empty() {
        head += &format!("({})", rule.parameters.iter().map(|&it| item.text(it)).collect::<Vec<_>>().join(", "));
    }
    let alternatives = rules.iter().flat_map(|(item, rule)| rule.alternatives.iter().map(move |it| (*item, it)));
    let total = alternatives.clone().count();
    for (index, (item, alternative)) in alternatives.take(MAX_ALTERNATIVES).enumerate() {
        let lead = if index == 0 { format!("{head}\n  :") } else { "  |".to_owned() };
        text += &format!("{lead} {}\n", shortened(&without_actions(item, alternative), MAX_ALTERNATIVE_LEN));
    }
    if total > MAX_ALTERNATIVES {
        text += &format!("  /* … {total} alternatives in all; go to the definition for the rest */");
    }
    text
}

fn without_actions(item: ItemRef<'_>, alternative: &Alternative) -> String {
    let shown = alternative.parts.iter().filter(|part| !matches!(part.kind, PartKind::Action { .. } | PartKind::Stop));
    let words: Vec<&str> = shown.take(MAX_ALTERNATIVE_LEN).map(|part| item.text(part.range)).collect();
    if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
}

fn rule_facts(context: &Context<'_>, nonterminal: Nonterminal) -> String {
    let (model, grammar, derived) =
        (context.analysis().model(), context.analysis().grammar(), context.analysis().derived());
    let mut lines =
        vec![format!("Nullable: {}", if derived.usefulness().is_nullable(nonterminal.into()) { "yes" } else { "no" })];
    match derived.sets(context.cancel) {
        Ok(sets) => {
            lines.push(format!("FIRST: {}", set(&model.spell_tokens(sets.first(nonterminal)))));
            lines.push(format!("FOLLOW: {}", set(&model.spell_tokens(sets.follow(nonterminal)))));
        }
        Err(stop) => lines.push(format!("FIRST and FOLLOW are unknown: computing them {}", stopped(stop))),
    }
    let shortest = derived.shortest();
    lines.push(match shortest.input_length(nonterminal.into()) {
        None => "Shortest input: none".to_owned(),
        Some(0) => "Shortest input: the empty one".to_owned(),
        Some(length) => {
            let tokens: Vec<_> =
                shortest.input(grammar, nonterminal.into()).take(MAX_TOKENS).map(|token| model.spell(token)).collect();
            let rest = if length > MAX_TOKENS as u64 {
                format!(" … ({length} tokens; `lr-lsp sentences --size 1 --start RULE` writes one out)")
            } else {
                String::new()
            };
            format!("Shortest input: {}{rest}", markdown::code(&tokens.join(" ")))
        }
    });
    let chain = shortest.chain_to(nonterminal);
    let mut steps: Vec<String> =
        chain.iter().rev().take(MAX_CHAIN).rev().map(|&step| markdown::code(&model.spell(step))).collect();
    let mut rest = String::new();
    if chain.len() > MAX_CHAIN {
        steps[0] = format!("{} → …", markdown::code(&model.spell(chain[0])));
        rest = format!(" (hover on {} for the steps before it)", steps[1]);
    }
    lines.push(match chain.len() {
        0 => "The start symbol never leads here".to_owned(),
        1 => "A start symbol".to_owned(),
        _ => format!("Reached by: {}{rest}", steps.join(" → ")),
    });
    lines.iter().map(|line| format!("- {line}")).collect::<Vec<_>>().join("\n")
}

fn set(tokens: &[Cow<'_, str>]) -> String {
    let shown = tokens.iter().take(MAX_TOKENS).map(|token| markdown::code(token)).collect::<Vec<_>>().join(" ");
    match tokens.len() {
        0 => "none".to_owned(),
        1..=MAX_TOKENS => shown,
        count => format!("{shown} … ({count} in all; the relations view and `lr-lsp sets` list them)"),
    }
}

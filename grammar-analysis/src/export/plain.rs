//! A grammar of any notation as `.lr`: its productions as the generator sees them, without code.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use grammar_core::lr::Table;
use grammar_core::{Budget, Grammar, Method, Nonterminal, Production, Symbol, Token};
use grammar_syntax::identifier::Namer;
use grammar_syntax::{TokenKind, literal};

use super::bison::Converted;
use super::refusal::Refusal;
use super::words::words_for;
use crate::model::{Meaning, Model};
use crate::names::NameKind;
use crate::notation::{LR, YACC};
use crate::wording::counted;
use crate::{Analysis, FileId, Sources, Span, Written};

const MAX_LINE_LEN: usize = 100;

struct Writer<'a> {
    model: &'a Model,
    method: Method,
    /// By symbol.
    spellings: Vec<String>,
    /// Tokens made up to give an alternative the lowest precedence, and to give it none.
    lowest: String,
    unranked: String,
    /// The reductions that precedence lets win against another.
    preferred: BTreeSet<Production>,
}

/// The result asks for one of `methods`, as it may be on its way to Bison.
pub fn as_plain_lr(analysis: &Analysis, methods: &[Method], budget: &Budget) -> Result<Converted, Refusal> {
    let (model, title) = (analysis.model(), analysis.sources().file(FileId::ROOT).notation().title);
    let at_top = |message: String| Refusal { span: Span::TOP, message };
    let table = analysis.derived().table(budget).ok().flatten();
    // The order of productions decides between two reductions.
    let text = Writer::new(model, table, methods).text(table.is_none_or(|it| it.reduce_reduce > 0));
    let converted = Analysis::new(Arc::new(Sources::from_text(&text, &LR)), None);
    let size = |grammar: &Grammar| (grammar.production_count(), grammar.item_count());
    if !converted.model().is_whole() || size(converted.grammar()) != size(model.grammar()) {
        return Err(at_top("this grammar cannot be written as `.lr`".to_owned()));
    }
    let mut notes =
        vec![format!("converted from {title}, without its code and types, and with only the comments above rules")];
    match table.zip(converted.derived().table(&budget.renewed()).ok().flatten()) {
        None => notes.push("the conflicts of the two were not compared".to_owned()),
        Some((old, new)) if old.stated != new.stated => notes.push(format!(
            "{title} counts {}, and `.lr` counts {}; `lr-lsp check` shows them",
            counted(old.stated.iter().sum(), "conflict"),
            new.stated.iter().sum::<usize>()
        )),
        Some(_) => {}
    }
    if table.is_some_and(|it| it.reduce_reduce + it.overruled().len() + it.double_shifts.len() > 0) {
        notes.push(format!("where two reductions or two shifts meet, `.lr` may choose otherwise than {title}"));
    }
    let fallbacks = &model.lexicon.fallbacks;
    if fallbacks.1.is_some_and(|wildcard| fallbacks.0.values().any(|&it| it != wildcard)) {
        notes.push("a token has one fallback in `.lr`, so the wildcard does not match those with another".to_owned());
    }
    let comments: String = notes.iter().map(|note| format!("// NOTE: {note}\n")).collect();
    Ok(Converted { text: format!("{comments}\n{text}"), notes: notes.into_iter().map(at_top).collect() })
}

impl<'a> Writer<'a> {
    fn new(model: &'a Model, table: Option<&Table>, methods: &[Method]) -> Writer<'a> {
        let (grammar, sources) = (model.grammar(), model.sources());
        let reserved = LR.conventions.predefined.concat();
        let written = model.names().iter().map(|(_, name)| name.declared_spelling(sources));
        let (mut namer, mut values) = (Namer::reserving(written.chain(reserved.clone())), BTreeSet::new());
        let symbols =
            Token::below(grammar.token_count()).map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from));
        let spell = |symbol: Symbol| {
            let name = model.name_of(symbol).map(|id| &model.names()[id]).filter(|it| it.kind != NameKind::Template);
            let spelling = name.map_or("", |name| name.declared_spelling(sources));
            let is_literal = symbol.token().is_some() && spelling.starts_with(['"', '\'']);
            match is_literal.then(|| literal::unquote(spelling)).flatten() {
                _ if symbol == Token::END.into() => "YYEOF".to_owned(),
                _ if let Some(predefined) = name.and_then(|it| it.predefined) => predefined.to_owned(),
                _ if model.is_action(symbol) => "{}".to_owned(),
                Some(value) if !value.is_empty() && values.insert(value.to_string()) => literal::quote(&value, '"'),
                _ if (YACC.is_name)(spelling) && (LR.is_name)(spelling) && !reserved.contains(&spelling) => {
                    spelling.to_owned()
                }
                _ => namer.claim(&words_for(model, symbol).join("_"), "_"),
            }
        };
        let spellings = symbols.map(spell).collect();
        let winners = table
            .into_iter()
            .flat_map(|table| table.overruled().iter().filter_map(|it| table.reductions_on(it.state, it.token).next()));
        let (lowest, unranked) = (namer.claim("LOWEST", "_"), namer.claim("UNRANKED", "_"));
        // Like Pager's method, IELR makes no conflict that an LR(1) parser lacks.
        let method = Some(grammar.options.method).filter(|it| methods.contains(it)).unwrap_or(Method::Ielr);
        Writer { model, method, spellings, lowest, unranked, preferred: winners.collect() }
    }

    fn spell(&self, symbol: impl Into<Symbol>) -> &str {
        &self.spellings[self.model.grammar().symbol_index(symbol.into())]
    }

    fn text(&self, keeps_order: bool) -> String {
        let grammar = self.model.grammar();
        let is_written =
            |it: Nonterminal| !matches!(self.model.meaning(it), Meaning::Accept | Meaning::MidRuleAction(_));
        let mut productions: Vec<Production> =
            grammar.productions().filter(|&it| is_written(grammar.lhs(it))).collect();
        if !keeps_order {
            productions.sort_by_key(|&it| grammar.productions_of(grammar.lhs(it))[0]);
        }
        let rule = |same: &[Production]| {
            let alternatives: Vec<String> = same.iter().map(|&it| self.alternative(it)).collect();
            let rule = grammar.lhs(same[0]);
            let comments = if grammar.productions_of(rule)[0] == same[0] { self.comments(rule) } else { String::new() };
            comments + &LR.printer.rule_on_lines(self.spell(rule), &alternatives, "\n  ") + "\n"
        };
        let rules = productions.chunk_by(|&one, &other| grammar.lhs(one) == grammar.lhs(other)).map(rule);
        std::iter::once(self.declarations()).chain(rules).collect::<Vec<_>>().join("\n")
    }

    /// Those above the first definition of a rule.
    fn comments(&self, rule: Nonterminal) -> String {
        let (sources, production) = (self.model.sources(), self.model.grammar().productions_of(rule)[0]);
        let is_own = matches!(self.model.meaning(rule), Meaning::Rule(_));
        let Some(Written { at, .. }) = Written::holding(sources, self.model.origin(production)).filter(|_| is_own)
        else {
            return String::new();
        };
        let above = at.item.tokens().iter().take_while(|token| token.kind.is_trivia());
        let above = above.skip_while(|token| !at.text(token.range).contains(['\n', '\r']));
        let lines =
            above.filter(|it| it.kind == TokenKind::Comment).flat_map(|it| at.text(it.range).split(['\n', '\r']));
        let words = lines.map(|line| line.trim_start_matches(|it| " \t/*#{-".contains(it)));
        let words = words.map(|line| line.trim_end().trim_end_matches("*/").trim_end_matches("-}").trim_end());
        words.filter(|line| !line.is_empty()).map(|line| format!("// {line}\n")).collect()
    }

    fn declarations(&self) -> String {
        let (grammar, printer) = (self.model.grammar(), LR.printer);
        let is_own = |&token: &Token| {
            self.model.name_of(token.into()).is_some_and(|it| self.model.names()[it].predefined.is_none())
        };
        let tokens = Token::below(grammar.token_count());
        let named = tokens.clone().filter(is_own).map(|it| self.spell(it)).filter(|it| !it.starts_with('"'));
        let needs_unranked = grammar.productions().any(|it| self.rank(it) == Some(&self.unranked));
        let mut text = wrapped("%token", "%token", named.chain(needs_unranked.then_some(&self.unranked[..])));
        if grammar.productions().any(|it| grammar.yields(it)) {
            text += &format!("%precedence {}\n", self.lowest);
        }
        let mut levels = BTreeMap::new();
        for (token, precedence) in tokens.filter_map(|it| Some((it, grammar.precedence(it)?))) {
            levels.entry(precedence.level).or_insert((precedence.associativity, Vec::new())).1.push(self.spell(token));
        }
        for (associativity, members) in levels.into_values() {
            text += &wrapped(printer.associativity(associativity), " ", members.into_iter());
        }
        let mut fallbacks = BTreeMap::<Token, Vec<&str>>::new();
        for (&keyword, &fallback) in &self.model.lexicon.fallbacks.0 {
            fallbacks.entry(fallback).or_default().push(self.spell(keyword));
        }
        for (fallback, keywords) in fallbacks {
            text += &wrapped(&format!("%fallback {}", self.spell(fallback)), " ", keywords.into_iter());
        }
        if self.method != Method::Lalr {
            text += &(printer.method(self.method) + "\n");
        }
        text + &wrapped("%start", " ", grammar.start_symbols().map(|it| self.spell(it)))
    }

    fn alternative(&self, production: Production) -> String {
        let (rhs, printer) = (self.model.grammar().rhs(production), LR.printer);
        let mut words: Vec<String> = rhs.iter().map(|&it| self.spell(it).to_owned()).collect();
        words.extend(rhs.is_empty().then(|| printer.empty().to_owned()));
        words.extend(self.rank(production).map(|token| printer.rank(token)));
        words.extend(printer.preference().filter(|_| self.preferred.contains(&production)).map(str::to_owned));
        // An action stays in mid-rule only if another follows.
        words.extend(rhs.last().filter(|&&last| self.model.is_action(last)).map(|_| "{}".to_owned()));
        words.join(" ")
    }

    /// The token to name in `%prec`, where the last one would give another precedence.
    fn rank(&self, production: Production) -> Option<&str> {
        let grammar = self.model.grammar();
        let ranking = |token: Option<Token>| token.filter(|&it| grammar.precedence(it).is_some());
        let by_default = ranking((LR.conventions.default_rank)(grammar, grammar.rhs(production)));
        match ranking(grammar.ranked_as(production)) {
            _ if grammar.yields(production) => Some(&self.lowest),
            own if own == by_default => None,
            Some(own) => Some(self.spell(own)),
            None => Some(&self.unranked),
        }
    }
}

/// Nothing, if there are no words. `again` opens each line after the first.
fn wrapped<'w>(first: &str, again: &str, words: impl Iterator<Item = &'w str>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < MAX_LINE_LEN => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("{again} {word}")),
            None => lines.push(format!("{first} {word}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

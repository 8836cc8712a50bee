//! Completion by context. In host code there is none but for references and their tags.

use grammar_analysis::SourceFile;
use grammar_analysis::names::{NameId, NameKind};
use grammar_analysis::notation::{Conventions, method_name};
use grammar_syntax::ast::Node;
use grammar_syntax::{Directive, DirectiveInfo, ItemRef, Section, TextRange, TextSize, Token, TokenKind, VARIABLES};

use super::Context;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Name(NameKind),
    Directive,
    Value,
}

pub(crate) struct Candidate {
    pub(crate) text: String,
    pub(crate) kind: Kind,
    pub(crate) detail: String,
}

impl Candidate {
    pub(super) fn new(text: &str, kind: Kind, detail: &str) -> Candidate {
        Candidate { text: text.to_owned(), kind, detail: detail.to_owned() }
    }

    /// The lowest is listed first. By their text alone, literals would come before every name.
    pub(crate) fn rank(&self) -> u8 {
        match self.kind {
            Kind::Name(NameKind::Token) if self.text == "error" => 2,
            _ if self.text.starts_with(['"', '\'']) => 1,
            _ => 0,
        }
    }
}

/// The candidates, and the text that one would replace.
pub(crate) fn complete(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<Candidate>)> {
    super::values::complete(context, offset).or_else(|| in_grammar(context, offset))
}

fn in_grammar(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<Candidate>)> {
    let tree = context.file().tree();
    let (item, token) = tree.token_at(offset.checked_sub(1.into())?)?;
    let (range, text) = (item.range(token.range), item.text(token.range));
    let is_after = offset == range.end();
    let typed = match token.kind {
        TokenKind::Name | TokenKind::Directive => TextRange::new(range.start(), offset),
        TokenKind::Stray if text == "%" => range,
        TokenKind::SingleQuoted | TokenKind::DoubleQuoted if !is_after => range,
        TokenKind::Unclosed if text.starts_with(['"', '\'']) => TextRange::new(range.start(), offset),
        TokenKind::Equals
        | TokenKind::Whitespace
        | TokenKind::Arrow
        | TokenKind::Bar
        | TokenKind::OpenParen
        | TokenKind::Comma => TextRange::empty(offset),
        _ => return None,
    };
    let (owner, before) = preceding(context, typed.start());
    let is_in_rule = owner.is_some_and(|owner| owner.rule().is_some())
        && before.last().is_some_and(|it| it.kind != TokenKind::Semicolon);
    if tree.text()[typed].starts_with('%') {
        return Some((typed, directives(context.file(), item.section(), is_in_rule)));
    }
    if before.last()?.kind == TokenKind::Semicolon {
        return None;
    }
    let owner = owner?;
    let words: Vec<&str> = before.iter().rev().take(2).map(|token| owner.text(token.range)).collect();
    // Typing a literal, or a name after `%left`, is enough to make it a token.
    let unfinished = context
        .name_at(typed.start())
        .filter(|&it| !typed.is_empty() && context.names().occurrences_of(it).nth(1).is_none());
    let symbols = |kinds: &[NameKind]| symbols(context, kinds, unfinished);
    let candidates = match owner.node() {
        Node::Rule(_) if matches!(words[0], "%prec" | "=" | "[") => symbols(&[NameKind::Token]),
        Node::Rule(_) if words[0] == "%as" => return None,
        Node::Rule(rule) => {
            let parameters = rule
                .parameters
                .iter()
                .map(|&it| Candidate::new(owner.text(it), Kind::Name(NameKind::Parameter), "parameter"));
            parameters.chain(symbols(&[NameKind::Token, NameKind::Rule, NameKind::Template])).collect()
        }
        Node::Declaration(declaration) => match (declaration.directive, before.len()) {
            (Directive::Define, 1) => VARIABLES.iter().map(|it| Candidate::new(it.name, Kind::Value, "")).collect(),
            (Directive::Define, 2) => values(words[0], &context.file().notation().conventions),
            (Directive::Start | Directive::Nterm, _) => symbols(&[NameKind::Rule]),
            (Directive::Accept | Directive::Reject, 1) if !text.starts_with(['"', '\'']) => symbols(&[NameKind::Rule]),
            (Directive::Type | Directive::SymbolCode, _) => symbols(&[NameKind::Token, NameKind::Rule]),
            (Directive::Token, _) => symbols(&[NameKind::Undefined]),
            (Directive::Left | Directive::Right | Directive::Nonassoc | Directive::Precedence, _) => {
                symbols(&[NameKind::Token])
            }
            (Directive::Mode | Directive::Enter | Directive::Leave | Directive::Switch, written) => {
                symbols(&[if written == 1 { NameKind::Mode } else { NameKind::Token }])
            }
            (Directive::Caseless, _) => symbols(&[NameKind::Token]),
            (Directive::Synonym | Directive::Fallback | Directive::Recover, _) => symbols(&[NameKind::Token]),
            _ => return None,
        },
        _ => return None,
    };
    Some((typed, candidates))
}

/// The item that the text before `offset` ends in, and its tokens up to there.
pub(super) fn preceding<'c>(context: &'c Context<'_>, offset: TextSize) -> (Option<ItemRef<'c>>, Vec<Token>) {
    let tree = context.file().tree();
    let before = |item: ItemRef<'c>| -> Vec<Token> {
        item.tokens()
            .iter()
            .copied()
            .filter(|token| !token.kind.is_trivia() && item.range(token.range).end() <= offset)
            .collect()
    };
    let own = tree.item_at(offset);
    let earlier = own.and_then(|item| tree.item_at(item.range(item.tokens()[0].range).start().checked_sub(1.into())?));
    let found = [own, earlier]
        .into_iter()
        .flatten()
        .map(|item| (Some(item), before(item)))
        .find(|(_, tokens)| !tokens.is_empty());
    found.unwrap_or_default()
}

fn directives(file: &SourceFile, section: Section, is_in_rule: bool) -> Vec<Candidate> {
    let fits = |info: &&DirectiveInfo| (file.notation().conventions.allows)(info.placement, section, is_in_rule);
    let known = file.tree().reader().directives().into_iter();
    known.filter(fits).map(|info| Candidate::new(info.name, Kind::Directive, info.usage)).collect()
}

fn values(variable: &str, conventions: &Conventions) -> Vec<Candidate> {
    if variable == "lr.type" {
        return conventions
            .methods
            .iter()
            .map(|&method| Candidate::new(method_name(method), Kind::Value, ""))
            .collect();
    }
    let values = VARIABLES.iter().filter(|it| it.name == variable).flat_map(|it| it.values.words());
    values.map(|value| Candidate::new(value, Kind::Value, "")).collect()
}

fn symbols(context: &Context<'_>, kinds: &[NameKind], except: Option<NameId>) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (_, name) in context
        .names()
        .iter()
        .filter(|&(id, name)| kinds.contains(&name.kind) && (Some(id) != except || name.predefined.is_some()))
    {
        let spelling = name.declared_spelling(context.project.sources());
        let (alias, tag) = (name.alias.map(|alias| context.text(alias)), name.tag.map(|tag| context.text(tag)));
        if name.home.is_some() || spelling == "error" {
            candidates.push(Candidate::new(spelling, Kind::Name(name.kind), alias.or(tag).unwrap_or_default()));
        }
        candidates.extend(alias.map(|alias| Candidate::new(alias, Kind::Name(name.kind), spelling)));
    }
    candidates
}

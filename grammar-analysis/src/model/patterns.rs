//! Reads the patterns of `%token` and `%skip`, with the fragments that they use.

use std::collections::BTreeSet;

use grammar_core::Token;
use grammar_syntax::{Directive, Local, TokenKind};
use rustc_hash::FxHashMap;

use super::scope::Scope;
use crate::names::{Name, NameId, NameKind, Role};
use crate::pattern::{BadPattern, Expander, Pattern, references};
use crate::problem::{Finding, Problem, Property};
use crate::{Placed, Span};

pub(crate) struct TokenPattern {
    /// `None` for a `%skip`.
    pub(crate) token: Option<Token>,
    pub(crate) pattern: Pattern,
    pub(crate) span: Span,
}

/// A pattern as it is written. A `%skip` has no owner.
#[derive(Clone, Copy)]
struct Written<'s> {
    at: Placed<'s>,
    range: Local,
    owner: Option<(&'s str, NameId)>,
}

impl<'s> Written<'s> {
    /// The pattern, or the opener and the closer: each with its slashes, and its text without them.
    fn parts(self) -> impl Iterator<Item = (Local, &'s str)> {
        let parts = self.at.item.tokens_in(self.range).iter().filter(|it| it.kind == TokenKind::Pattern);
        parts.map(move |it| (it.range, self.at.text(it.range))).map(|(range, text)| (range, &text[1..text.len() - 1]))
    }

    fn compile(self, expander: &mut Expander<'s>, is_caseless: bool) -> Result<Pattern, BadPattern> {
        let flags = if is_caseless { "(?i)" } else { "" };
        let mut sources = self.parts().map(|(_, text)| expander.expand(text).map(|text| flags.to_owned() + &text));
        let (opener, closer) = (sources.next().transpose()?, sources.next().transpose()?);
        let is_nested = self.at.item.tokens_in(self.range).last().is_some_and(|it| it.kind == TokenKind::Directive);
        Pattern::new(opener.unwrap_or_default(), closer, is_nested)
    }
}

/// In the order written.
pub(super) fn read(
    scope: &mut Scope<'_>,
    caseless: &BTreeSet<Token>,
    problems: &mut Vec<Finding>,
) -> Vec<TokenPattern> {
    let (fragments, tokens) = (fragments(scope, problems), tokens(scope));
    let (mut expander, mut names) = (Expander::default(), FxHashMap::default());
    for written in fragments.iter().chain(&tokens) {
        let Some((name, id)) = written.owner else { continue };
        expander.define(name, written.parts().next().filter(|_| written.parts().count() == 1).map(|(_, text)| text));
        names.entry(name).or_insert(id);
    }
    fragments.iter().chain(&tokens).for_each(|&written| record_references(scope, written, &names));

    let mut report = |written: &Written<'_>, fault: BadPattern| {
        // The error that has broken a fragment says enough.
        if !matches!(fault, BadPattern::BrokenFragment) {
            problems.push(Problem::BadPattern(fault).at(written.at.span(written.range)));
        }
    };
    for written in &fragments {
        written.owner.and_then(|(name, _)| expander.fault_of(name)).into_iter().for_each(|it| report(written, it));
    }
    let mut patterns = Vec::new();
    for written in &tokens {
        let token = written.owner.and_then(|(_, id)| scope.names[id].symbol?.token());
        match written.compile(&mut expander, token.is_some_and(|it| caseless.contains(&it))) {
            Ok(pattern) => patterns.push(TokenPattern { token, pattern, span: written.at.span(written.range) }),
            Err(fault) => report(written, fault),
        }
    }
    patterns
}

fn fragments<'s>(scope: &mut Scope<'s>, problems: &mut Vec<Finding>) -> Vec<Written<'s>> {
    let (mut fragments, mut homes) = (Vec::new(), FxHashMap::default());
    for index in 0..scope.declarations.len() {
        let (at, declaration) = scope.declarations[index];
        let (Directive::Fragment, [name, pattern]) = (declaration.directive, &declaration.arguments[..]) else {
            continue;
        };
        let (text, span) = (at.text(name.range), at.span(name.range));
        if let earlier @ Some(_) = homes.insert(text, span) {
            problems.push(Problem::Redeclared { name: span, property: Property::Pattern, earlier }.at(span));
            continue;
        }
        let id = scope.add(Name { pattern: Some(at.span(pattern.range)), ..Name::new(NameKind::Fragment, Some(span)) });
        scope.record(span, id, Role::Declaration);
        fragments.push(Written { at, range: pattern.range, owner: Some((text, id)) });
    }
    fragments
}

fn tokens<'s>(scope: &Scope<'s>) -> Vec<Written<'s>> {
    let mut all = Vec::new();
    for &(at, declaration) in &scope.declarations {
        if let (Directive::Skip, [pattern]) = (declaration.directive, &declaration.arguments[..]) {
            all.push(Written { at, range: pattern.range, owner: None });
        }
        all.extend(declaration.entries.iter().filter_map(|entry| {
            let range = entry.pattern.filter(|_| scope.token(at, entry.symbol).is_some())?;
            Some(Written { at, range, owner: Some((at.text(entry.symbol.range), scope.find(at, entry.symbol)?)) })
        }));
    }
    all
}

fn record_references(scope: &mut Scope<'_>, written: Written<'_>, names: &FxHashMap<&str, NameId>) {
    for (range, text) in written.parts() {
        for name in references(text) {
            let Some(&id) = names.get(&text[name.clone()]) else { continue };
            scope.record(written.at.span(range.slice(name.start + 1, name.end + 1)), id, Role::Mention);
            scope.name_mut(id).is_used = true;
        }
    }
}

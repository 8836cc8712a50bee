//! Gives every declared or defined name its kind and properties. Order in the file does not matter.

use grammar_core::{Associativity, Precedence};
use grammar_syntax::ast::{Entry, PartKind, Rule, RuleKind};
use grammar_syntax::{Directive, TokenKind, literal};
use rustc_hash::FxHashMap;

use super::generator::Generator;
use super::scope::{Definition, Scope, identifier};
use crate::names::{Name, NameId, NameKind, Role};
use crate::notation::{Repeats, Templates, Tokens};
use crate::problem::{Finding, Problem, Property};
use crate::{Placed, Span};

pub(super) fn declare_all(scope: &mut Scope<'_>, problems: &mut Vec<Finding>) {
    let mut declarer = Declarer { scope, problems, numbers: FxHashMap::default() };
    declarer.name_the_end_token();
    declarer.join_names_and_literals();
    // Aliases come first, as any later declaration may use one.
    declarer.each_entry(|directive| directive == Directive::Token, Declarer::token);
    declarer.synonyms();
    declarer.precedences();
    declarer.each_entry(|directive| directive == Directive::AboutTokens, Declarer::token_in_passing);
    declarer.each_entry(|directive| directive == Directive::Nterm, Declarer::token_as_nonterminal);
    declarer.rules();
    declarer.each_entry(|directive| directive == Directive::Nterm, Declarer::nonterminal);
    declarer.tokens_only_in_prec();
    declarer.each_entry(|directive| matches!(directive, Directive::Type | Directive::SymbolCode), Declarer::mention);
}

struct Declarer<'a, 's> {
    scope: &'a mut Scope<'s>,
    problems: &'a mut Vec<Finding>,
    numbers: FxHashMap<u32, NameId>,
}

impl<'s> Declarer<'_, 's> {
    fn each_entry(
        &mut self,
        wanted: impl Fn(Directive) -> bool,
        declare: impl Fn(&mut Self, Placed<'s>, Directive, &Entry),
    ) {
        for index in 0..self.scope.declarations.len() {
            let (at, declaration) = self.scope.declarations[index];
            if wanted(declaration.directive) {
                declaration.entries.iter().for_each(|entry| declare(self, at, declaration.directive, entry));
            }
        }
    }

    fn report(&mut self, span: Span, problem: Problem) {
        self.problems.push(problem.at(span));
    }

    fn name_the_end_token(&mut self) {
        self.each_entry(
            |_| true,
            |this, at, _, entry| {
                if entry.number.is_some_and(|number| literal::number(at.text(number)) == Some(0)) {
                    this.scope.bind(at, entry.symbol, NameId::END);
                    this.scope.name_mut(NameId::END).home.get_or_insert(at.span(entry.symbol.range));
                }
            },
        );
    }

    fn join_names_and_literals(&mut self) {
        use Directive::{AboutTokens, Left, Nonassoc, Right, Token};
        if self.scope.conventions.tokens == Tokens::LiteralsAsNames {
            self.each_entry(
                |directive| matches!(directive, Token | Left | Right | Nonassoc | AboutTokens),
                |this, at, directive, entry| this.scope.intern_both_spellings(at, entry.symbol, directive == Token),
            );
        }
    }

    fn token_in_passing(&mut self, at: Placed<'s>, _: Directive, entry: &Entry) {
        self.declare(at, entry, NameKind::Token, Role::Mention);
    }

    fn repeats(&self) -> Repeats {
        if self.scope.generator == Generator::Byacc { Repeats::LastHolds } else { self.scope.conventions.repeats }
    }

    fn token(&mut self, at: Placed<'s>, _: Directive, entry: &Entry) {
        let id = self.declare(at, entry, NameKind::Token, Role::Declaration);
        // As in Bison, a token keeps its first alias, and an alias its first token.
        if let Some(alias) = entry.alias {
            let has_alias = self.scope.names[id].alias.is_some();
            if !has_alias && self.scope.bind_alias(at, alias, id) == id {
                self.scope.name_mut(id).alias = Some(at.span(alias));
            }
            let string = grammar_syntax::Token { kind: TokenKind::DoubleQuoted, range: alias };
            let owner = self.scope.intern(at, string, NameKind::Token);
            self.scope.record(at.span(alias), owner, Role::Alias);
        }
        if let Some(pattern) = entry.pattern.map(|pattern| at.span(pattern))
            && let Some(earlier) = self.scope.name_mut(id).pattern.replace(pattern)
        {
            let name = at.span(entry.symbol.range);
            self.report(pattern, Problem::Redeclared { name, property: Property::Pattern, earlier: Some(earlier) });
        }
    }

    fn synonyms(&mut self) {
        for (at, declaration) in self.scope.declarations.clone() {
            let (Directive::Synonym, [first, others @ ..]) = (declaration.directive, &declaration.entries[..]) else {
                continue;
            };
            let id = self.scope.intern(at, first.symbol, NameKind::Undefined);
            for other in others {
                let span = at.span(other.symbol.range);
                match self.scope.find(at, other.symbol) {
                    _ if other.symbol.kind == TokenKind::Name => self.report(span, Problem::UnquotedSynonym),
                    Some(known) if known != id => {
                        self.report(span, Problem::SynonymTaken { earlier: self.scope.names[known].home })
                    }
                    _ => {
                        self.scope.bind(at, other.symbol, id);
                        self.scope.record(span, id, Role::Alias);
                    }
                }
            }
        }
    }

    fn precedences(&mut self) {
        let (mut level, mut declarations) = (0, self.scope.declarations.clone());
        if is_ladder_descending(declarations.iter().map(|(_, it)| it.directive)) == Some(true) {
            declarations.reverse();
        }
        for (at, declaration) in declarations {
            let associativity = match declaration.directive {
                Directive::Left => Associativity::Left,
                Directive::Right => Associativity::Right,
                Directive::Nonassoc => Associativity::Nonassoc,
                Directive::Precedence => Associativity::Unstated,
                _ => continue,
            };
            level += 1;
            for entry in &declaration.entries {
                let id = self.declare(at, entry, NameKind::Token, Role::Precedence);
                let span = at.span(entry.symbol.range);
                match self.scope.names[id].precedence {
                    None => self.scope.name_mut(id).precedence = Some((Precedence { level, associativity }, span)),
                    Some((_, other)) if self.repeats() == Repeats::LastHolds => {
                        // The ladder may be read from its last line up.
                        if other.file != span.file || other.key() < span.key() {
                            self.scope.name_mut(id).precedence = Some((Precedence { level, associativity }, span));
                        }
                    }
                    Some(_) if self.repeats() == Repeats::FirstHolds => {}
                    Some((_, earlier)) => {
                        self.report(
                            span,
                            Problem::Redeclared { name: span, property: Property::Precedence, earlier: Some(earlier) },
                        );
                    }
                }
            }
        }
    }

    fn rules(&mut self) {
        for at in self.scope.sources.items() {
            let Some(rule) = at.item.rule() else { continue };
            let is_inline = rule.kind == RuleKind::Inline;
            let kind = if rule.parameters.is_empty() && !is_inline { NameKind::Rule } else { NameKind::Template };
            let (id, span) = (self.head(at, rule, kind), at.span(rule.name));
            self.scope.record(span, id, Role::Head);
            rule.echo.into_iter().for_each(|echo| self.scope.record(at.span(echo), id, Role::Mention));
            self.scope.rules.push(Definition { at, rule, name: id });

            let name = self.scope.name_mut(id);
            let (was_token, earlier, earlier_count) = (name.kind == NameKind::Token, name.home, name.parameter_count);
            let was_defined = name.has_rules;
            (name.is_inline, name.tag) = (is_inline, name.tag.or(rule.tag.map(|tag| at.span(tag))));
            if !was_defined && name.predefined.is_none() {
                (name.kind, name.has_rules, name.parameter_count) = (kind, true, rule.parameters.len());
            }
            // Racc lets a rule have a precedence, to no effect.
            if was_token && (self.scope.conventions.tokens != Tokens::Ruleless || self.scope.declares_tokens) {
                self.report(span, Problem::TokenWithRules { earlier });
            } else if was_defined && earlier_count != rule.parameters.len() {
                self.report(span, Problem::ParameterCount { count: earlier_count, earlier: earlier.unwrap_or(span) });
            }
        }
    }

    fn head(&mut self, at: Placed<'s>, rule: &Rule, kind: NameKind) -> NameId {
        let (text, conventions) = (at.text(rule.name), self.scope.conventions);
        if conventions.templates == Templates::ByArity && !rule.parameters.is_empty() {
            let known = self.scope.find_template(text, rule.parameters.len());
            let id = known.unwrap_or_else(|| self.scope.add(Name::new(kind, Some(at.span(rule.name)))));
            self.scope.templates.insert((text, rule.parameters.len()), id);
            return id;
        }
        let is_token = conventions.tokens == Tokens::Capitalised && text.starts_with(char::is_uppercase);
        self.scope.intern(at, identifier(rule.name), if is_token { NameKind::Token } else { kind })
    }

    /// Runs while all names are tokens, as one that has rules too becomes a rule. The later declaration is at fault.
    fn token_as_nonterminal(&mut self, at: Placed<'s>, _: Directive, entry: &Entry) {
        let span = at.span(entry.symbol.range);
        let token = self.scope.find(at, entry.symbol).map(|id| &self.scope.names[id]);
        match token.filter(|name| name.kind == NameKind::Token).map(|name| name.home) {
            Some(Some(home)) if home.file == span.file && home.key() > span.key() => {
                self.report(home, Problem::TokenAsNonterminal { earlier: Some(span) })
            }
            Some(earlier) => self.report(span, Problem::TokenAsNonterminal { earlier }),
            None if entry.symbol.kind.is_literal() => self.report(span, Problem::TokenAsNonterminal { earlier: None }),
            None => {}
        }
    }

    fn nonterminal(&mut self, at: Placed<'s>, _: Directive, entry: &Entry) {
        self.declare(at, entry, NameKind::Rule, Role::Declaration);
    }

    /// Bison takes a name that stands only after `%prec` for a token.
    fn tokens_only_in_prec(&mut self) {
        for index in 0..self.scope.rules.len() {
            let definition = self.scope.rules[index];
            if !definition.rule.has_annotations {
                continue;
            }
            for alternative in &definition.rule.alternatives {
                alternative.walk(&mut |part| match part.kind {
                    PartKind::Annotation(Directive::Prec, token) if definition.parameter(token.range).is_none() => {
                        self.scope.intern(definition.at, token, NameKind::Token);
                    }
                    _ => {}
                });
            }
        }
    }

    fn mention(&mut self, at: Placed<'s>, directive: Directive, entry: &Entry) {
        if self.scope.generator == Generator::Goyacc && entry.symbol.kind == TokenKind::DoubleQuoted {
            return self.description(at, entry);
        }
        // The tags in `%destructor` select symbols, and give none a type.
        let tag = if directive == Directive::Type { entry.tag } else { None };
        self.declare(at, &Entry { tag, ..*entry }, NameKind::Undefined, Role::Mention);
    }

    /// In goyacc's `%type`, a string describes the name before it. Bison counts it as a token, so it stays one.
    fn description(&mut self, at: Placed<'s>, entry: &Entry) {
        if self.scope.find(at, entry.symbol).is_none() {
            let id = self.scope.intern(at, entry.symbol, NameKind::Token);
            self.scope.name_mut(id).is_used = true;
        }
    }

    fn may_retype(&self, id: NameId) -> bool {
        self.repeats() == Repeats::LastHolds
            || (self.scope.generator == Generator::Goyacc && self.scope.names[id].kind != NameKind::Token)
    }

    /// Records the entry's symbol with its tag and number.
    fn declare(&mut self, at: Placed<'s>, entry: &Entry, kind: NameKind, role: Role) -> NameId {
        let id = self.scope.intern(at, entry.symbol, kind);
        let span = at.span(entry.symbol.range);
        self.scope.record(span, id, role);
        if self.scope.names[id].kind == NameKind::Undefined {
            self.scope.name_mut(id).kind = kind;
        }
        if let Some(tag) = entry.tag {
            match self.scope.names[id].tag {
                None => self.scope.name_mut(id).tag = Some(at.span(tag)),
                Some(_) if self.may_retype(id) => self.scope.name_mut(id).tag = Some(at.span(tag)),
                earlier => self.report(span, Problem::Redeclared { name: span, property: Property::Type, earlier }),
            }
        }
        if let Some(written) = entry.number
            && let Some(number) = literal::number(at.text(written))
        {
            let owner = *self.numbers.entry(number).or_insert(id);
            let earlier = self.scope.name_mut(id).number.replace(at.span(written));
            if !self.scope.generator.may_be_bison() {
                return id;
            } else if owner != id {
                self.report(at.span(written), Problem::NumberTaken { number, earlier: self.scope.names[owner].number });
            } else if earlier.is_some_and(|earlier| literal::number(self.scope.sources.text(earlier)) != Some(number)) {
                self.report(at.span(written), Problem::Redeclared { name: span, property: Property::Number, earlier });
            }
        }
        id
    }
}

/// Whether the tightest level of precedence is written first. `None` where the file does not say.
pub(crate) fn is_ladder_descending(mut directives: impl Iterator<Item = Directive>) -> Option<bool> {
    directives.find(|it| matches!(it, Directive::Tightest | Directive::Loosest)).map(|it| it == Directive::Tightest)
}

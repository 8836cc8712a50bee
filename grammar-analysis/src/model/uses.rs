//! Resolves each name that a rule or directive uses, and reports those that stand for nothing.

use grammar_syntax::ast::{Alternative, Node, Part, PartKind};
use grammar_syntax::peers::inactive_names;
use grammar_syntax::{Directive, Local, Token, TokenKind};

use super::outlines::{Outlines, Spelled, plain_symbols};
use super::scope::{Definition, Scope, identifier, names_in};
use crate::names::{Name, NameId, NameKind, Role};
use crate::notation::{Templates, Tokens};
use crate::problem::{Finding, Problem};
use crate::{Placed, Span};

/// Each search compares with every name, so a file full of undefined ones gets no more than these.
const MAX_SUGGESTIONS: usize = 200;
/// And fewer among very many defined names: the searches may compare so many pairs of letters in all.
const MAX_COMPARED_LETTERS: usize = 10_000_000;
const MAX_SUGGESTED_LEN: usize = 80;

pub(super) fn resolve_all(scope: &mut Scope<'_>, earlier: &Outlines, problems: &mut Vec<Finding>) {
    scope.outlines = Outlines::like(earlier, scope.rules.len());
    let (undefined, parameters, successors) = Default::default();
    let mut resolver = Resolver { scope, problems, undefined, parameters, earlier, successors };
    resolver.directives();
    for index in 0..resolver.scope.rules.len() {
        resolver.rule(resolver.scope.rules[index]);
    }
    resolver.unreadable_items();
    resolver.inactive_text();
    resolver.report_undefined();
}

struct Resolver<'a, 's> {
    scope: &'a mut Scope<'s>,
    problems: &'a mut Vec<Finding>,
    undefined: Vec<(Span, NameId)>,
    /// Those of the rule being resolved.
    parameters: Vec<NameId>,
    earlier: &'a Outlines,
    /// By a name of the earlier revision, what its identifier now stands for.
    successors: Vec<Option<NameId>>,
}

impl<'s> Resolver<'_, 's> {
    fn directives(&mut self) {
        for (at, declaration) in self.scope.declarations.clone() {
            let listed = declaration.entries.iter().map(|entry| entry.symbol);
            let symbols: Vec<Token> = match declaration.directive {
                Directive::Start
                | Directive::Fallback
                | Directive::Wildcard
                | Directive::Recover
                | Directive::Skip
                | Directive::Caseless
                | Directive::Mode
                | Directive::Enter
                | Directive::Leave
                | Directive::Switch => listed.collect(),
                Directive::Synonym => listed.take(1).collect(),
                Directive::Accept | Directive::Reject => {
                    declaration.arguments.iter().copied().filter(|it| it.kind == TokenKind::Name).collect()
                }
                Directive::Unused => {
                    for symbol in listed {
                        let id = self.resolve(at, symbol, Role::Mention, true);
                        self.scope.name_mut(id).may_be_unused = true;
                    }
                    continue;
                }
                _ => continue,
            };
            for symbol in symbols {
                let id = self.resolve(at, symbol, Role::Mention, true);
                let wants_rule =
                    matches!(declaration.directive, Directive::Start | Directive::Accept | Directive::Reject);
                self.expect_kind(
                    at,
                    symbol,
                    id,
                    if wants_rule { NameKind::Rule } else { NameKind::Token },
                    Some(at.span(declaration.keyword)),
                );
            }
        }
    }

    fn expect_kind(&mut self, at: Placed<'s>, symbol: Token, id: NameId, wanted: NameKind, directive: Option<Span>) {
        let found = self.scope.names[id].kind;
        if found != wanted && !matches!(found, NameKind::Undefined | NameKind::Parameter) {
            self.problems.push(Problem::WrongKind { found, wanted, directive }.at(at.span(symbol.range)));
        }
    }

    fn rule(&mut self, definition: Definition<'s>) {
        self.parameters.clear();
        for (index, &parameter) in definition.rule.parameters.iter().enumerate() {
            let span = definition.at.span(parameter);
            let id = self.scope.add(Name::new(NameKind::Parameter, Some(span)));
            self.scope.record(span, id, Role::Declaration);
            self.parameters.push(id);
            if definition.parameter(parameter) != Some(index) {
                self.problems.push(Problem::RepeatedParameter.at(span));
            }
        }
        let (at, earlier, is_template) = (definition.at, self.earlier, !definition.rule.parameters.is_empty());
        let known = earlier.of(at.item);
        for (index, alternative) in definition.rule.alternatives.iter().enumerate() {
            let plain = if let Some(Some(outline)) = known.get(index) {
                earlier.symbols(outline).iter().for_each(|&symbol| self.recall(at, symbol));
                Some((outline.origin, earlier.symbols(outline).len()))
            } else if let Some(symbols) = plain_symbols(alternative).filter(|_| !is_template) {
                for token in symbols.clone() {
                    let name = self.scope.intern(at, token, NameKind::Undefined);
                    self.plain_use(at, Spelled { token, name });
                }
                Some((alternative.range_without_action(), symbols.count()))
            } else {
                alternative.walk(&mut |part| self.part(definition, alternative, part));
                if alternative.broken_at.is_some() {
                    self.note_broken_text(at.text(alternative.range));
                }
                None
            };
            self.scope.outlines.add_alternative(plain);
        }
        self.scope.outlines.add_rule(at.item, definition.rule.alternatives.len());
    }

    fn recall(&mut self, at: Placed<'s>, Spelled { token, name: old }: Spelled) {
        let has_one_spelling = token.kind == TokenKind::Name && !old.is_predefined();
        if self.successors.len() <= old.index() {
            self.successors.resize(old.index() + 1, None);
        }
        let known = self.successors[old].filter(|_| has_one_spelling);
        let name = known.unwrap_or_else(|| self.scope.intern(at, token, NameKind::Undefined));
        if has_one_spelling {
            self.successors[old] = Some(name);
        }
        self.plain_use(at, Spelled { token, name });
    }

    fn plain_use(&mut self, at: Placed<'s>, symbol: Spelled) {
        self.note(at.span(symbol.token.range), symbol.name, Role::Use, true);
        self.check_arguments(at, symbol.token.range, symbol.name, 0);
        self.scope.outlines.add_symbol(symbol);
    }

    fn part(&mut self, definition: Definition<'s>, alternative: &Alternative, part: &Part) {
        let at = definition.at;
        let (symbol, role) = match part.kind {
            PartKind::Symbol(symbol) => (symbol, Role::Use),
            PartKind::Call { name, .. } => (identifier(name), Role::Use),
            PartKind::Annotation(Directive::Prec, symbol) => (symbol, Role::Mention),
            _ => return,
        };
        // What follows an error may be anything, so no more is said of it.
        let is_sure = alternative.broken_at.is_none_or(|broken| symbol.range.is_before(broken));
        if let PartKind::Call { arguments, .. } = &part.kind
            && self.scope.conventions.templates == Templates::ByArity
        {
            return self.call_by_arity(at, symbol.range, arguments.len(), is_sure);
        }
        self.operator(at, part);
        let id = match definition.parameter(symbol.range) {
            Some(index) => {
                self.scope.record(at.span(symbol.range), self.parameters[index], role);
                self.parameters[index]
            }
            None => self.resolve(at, symbol, role, is_sure),
        };
        if role == Role::Mention {
            self.scope.name_mut(id).is_used_in_prec = true;
            self.expect_kind(at, symbol, id, NameKind::Token, None);
        } else if is_sure && at.notation.conventions.templates != Templates::None {
            let given = if let PartKind::Call { arguments, .. } = &part.kind { arguments.len() } else { 0 };
            self.check_arguments(at, symbol.range, id, given);
        }
    }

    fn call_by_arity(&mut self, at: Placed<'s>, spelling: Local, given: usize, is_sure: bool) {
        let (text, span) = (at.text(spelling), at.span(spelling));
        if let Some(id) = self.scope.find_template(text, given) {
            self.scope.record(span, id, Role::Use);
            self.scope.name_mut(id).is_used = true;
        } else if self.scope.stock(text, given).is_none() {
            self.scope.rejected_uses.insert(span);
            let built_in = self.scope.library.iter().map(|it| (it.name, it.parameters));
            let namesakes = self.scope.templates.keys().copied().chain(built_in).filter(|&(name, _)| name == text);
            match namesakes.map(|(_, wanted)| wanted).min() {
                Some(wanted) => self.problems.push(Problem::ArgumentCount { wanted, given }.at(span)),
                None => {
                    let id = self.resolve(at, identifier(spelling), Role::Use, is_sure);
                    let is_defined = self.scope.names[id].kind != NameKind::Undefined;
                    self.problems.extend(is_defined.then(|| Problem::NotATemplate.at(span)));
                }
            }
        }
    }

    /// Where an operator stands for a template, the grammar may have its own, or none.
    fn operator(&mut self, at: Placed<'s>, part: &Part) {
        let Some(name) = self.scope.conventions.library.and_then(|it| it.template_for(part)) else { return };
        match self.scope.find_template(name, 1) {
            Some(id) => self.scope.name_mut(id).is_used = true,
            None if self.scope.stock(name, 1).is_some() => {}
            None => self.problems.push(Problem::NoTemplateForOperator(name).at(at.span(part.range))),
        }
    }

    /// What `%ifdef` leaves out needs its symbols under other conditions, and must follow when one is renamed.
    fn inactive_text(&mut self) {
        if self.scope.conventions.tokens != Tokens::Capitalised {
            return;
        }
        for at in self.scope.sources.items() {
            for token in at.item.tokens().iter().filter(|token| token.kind == TokenKind::Inactive) {
                for range in inactive_names(at.text(token.range)) {
                    let name = token.range.slice(range.start, range.end);
                    let Some(id) = self.scope.find(at, identifier(name)) else { continue };
                    self.scope.record(at.span(name), id, Role::Mention);
                    self.scope.name_mut(id).is_used = true;
                    self.scope.name_mut(id).may_be_unused = true;
                }
            }
        }
    }

    fn resolve(&mut self, at: Placed<'s>, symbol: Token, role: Role, is_sure: bool) -> NameId {
        let id = self.scope.intern(at, symbol, NameKind::Undefined);
        self.note(at.span(symbol.range), id, role, is_sure);
        id
    }

    fn note(&mut self, span: Span, id: NameId, role: Role, is_sure: bool) {
        self.scope.record(span, id, role);
        let name = self.scope.name_mut(id);
        name.is_used = true;
        if role == Role::Use {
            name.first_use.get_or_insert(span);
        }
        if name.kind == NameKind::Undefined && is_sure {
            self.undefined.push((span, id));
        }
    }

    fn check_arguments(&mut self, at: Placed<'s>, spelling: Local, id: NameId, given: usize) {
        let Name { kind, parameter_count: wanted, .. } = self.scope.names[id];
        if given == wanted {
            return;
        }
        let span = at.span(spelling);
        self.scope.rejected_uses.insert(span);
        match kind {
            NameKind::Undefined => {}
            NameKind::Template => self.problems.push(Problem::ArgumentCount { wanted, given }.at(span)),
            _ => self.problems.push(Problem::NotATemplate.at(span)),
        }
    }

    fn unreadable_items(&mut self) {
        for at in
            self.scope.sources.items().filter(|at| at.item.has_errors() && !matches!(at.item.node(), Node::Rule(_)))
        {
            self.note_broken_text(at.text(at.item.content()));
        }
    }

    fn note_broken_text(&mut self, text: &str) {
        for id in names_in(self.scope, text) {
            self.scope.name_mut(id).is_used = true;
        }
    }

    fn report_undefined(&mut self) {
        // A file that could not be included may well define them.
        if self.scope.sources.lacks_files() {
            return;
        }
        let (mut searched, mut compared) = (Vec::<NameId>::new(), 0);
        let defined = if self.undefined.is_empty() { Vec::new() } else { self.defined() };
        for (span, id) in std::mem::take(&mut self.undefined) {
            let text = self.scope.sources.text(span);
            if searched.len() < MAX_SUGGESTIONS && compared < MAX_COMPARED_LETTERS && !searched.contains(&id) {
                searched.push(id);
                self.scope.name_mut(id).suggestion = nearest(&defined, text, &mut compared);
            }
            let similar = self.scope.names[id].suggestion;
            if let Some(meant) = similar {
                self.scope.name_mut(meant).is_used = true;
            }
            self.problems.push(Problem::Undefined { similar }.at(span));
        }
    }

    fn defined(&self) -> Vec<Defined<'s>> {
        let names = self.scope.names.iter();
        let names =
            names.filter(|(_, name)| matches!(name.kind, NameKind::Token | NameKind::Rule | NameKind::Template));
        let spellings = names.map(|(id, name)| (id, name.declared_spelling(self.scope.sources)));
        let plain = spellings.filter(|(_, it)| it.len() <= MAX_SUGGESTED_LEN && !it.starts_with(['"', '\'', '$']));
        plain.map(|(id, spelling)| Defined { id, spelling, letters: letters(spelling) }).collect()
    }
}

/// A name that an undefined one may be a slip for.
struct Defined<'s> {
    id: NameId,
    spelling: &'s str,
    letters: u64,
}

fn letters(word: &str) -> u64 {
    word.bytes().fold(0, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64))
}

/// The defined name within a third of `text`'s length in edits. Case counts for less than an edit.
fn nearest(defined: &[Defined<'_>], text: &str, compared: &mut usize) -> Option<NameId> {
    let (folded, most) = (text.to_lowercase(), text.chars().count().div_ceil(3).min(4));
    let own_letters = letters(text);
    let could_be_near = |it: &&Defined<'_>| {
        it.spelling.len().abs_diff(text.len()) <= most && (it.letters ^ own_letters).count_ones() as usize <= 2 * most
    };
    let candidates = defined.iter().filter(could_be_near).filter_map(|&Defined { id, spelling, .. }| {
        *compared += text.len() * spelling.len();
        let distance = strsim::osa_distance(&folded, &spelling.to_lowercase());
        // Any one-letter name is one edit from any other.
        (distance <= most && distance < folded.chars().count())
            .then(|| (distance, strsim::osa_distance(text, spelling), id))
    });
    candidates.min().map(|(.., id)| id)
}

//! Calls and operators where a generator has a library of templates, and templates that are put in line.

use grammar_core::Symbol;
use grammar_syntax::ast::{Part, PartKind};

use super::expansion::Expansion;
use super::lower::{Choice, Lowering, Site};
use super::meaning::{MAX_SPELLING_LEN, Meaning, Origin, Provenance};
use super::stand_ins::LeftOut;
use super::ways::Trail;
use crate::names::NameId;
use crate::notation::{Stock, Term};
use crate::{Span, shortened};

/// How deep inline rules may use each other. Each level may nest calls as well.
const MAX_INLINE_DEPTH: usize = 16;

impl<'s> Lowering<'_, 's> {
    /// Here every group and operator is a rule of its own.
    pub(super) fn choice_with_library(&mut self, site: Site<'_, 's>, part: &Part) -> Choice {
        let at = site.definition.at;
        let operand = match &part.kind {
            PartKind::Call { name, arguments } => {
                let arguments = arguments.iter().map(|it| self.argument(site, it).0).collect();
                self.call(site, at.text(*name), arguments, at.span(*name))
            }
            PartKind::Group { parentheses, alternatives } => {
                let expansions = alternatives.iter().flat_map(|it| self.expand(site, it, None)).collect();
                one(self.helper(false, expansions, site, *parentheses).0)
            }
            PartKind::Action { code, .. } => one(self.mid_rule_action(at.span(*code))),
            PartKind::Symbol(symbol) => match (self.symbol(site, *symbol), self.scope.find(at, *symbol)) {
                (None, Some(template)) => self.inlined(site, template, &[], at.span(symbol.range)),
                (symbol, _) => symbol.map_or(Choice::Any(Vec::new()), one),
            },
            _ => Choice::Any(Vec::new()),
        };
        let Some(name) = self.scope.conventions.library.and_then(|it| it.template_for(part)) else { return operand };
        let argument = match operand {
            Choice::One(symbol, _) => symbol,
            Choice::Any(expansions) => self.helper(false, expansions, site, part.range).0,
        };
        self.call(site, name, vec![argument], at.span(part.range))
    }

    fn call(&mut self, site: Site<'_, 's>, name: &'s str, arguments: Vec<Symbol>, span: Span) -> Choice {
        let own = self.scope.find_template(name, arguments.len());
        match (own, self.scope.stock(name, arguments.len())) {
            (Some(template), _) if self.scope.names[template].is_inline => {
                self.inlined(site, template, &arguments, span)
            }
            (Some(template), _) => one(self.instance_of(template, arguments, span)),
            (None, Some(stock)) if stock.is_inline => Choice::Any(self.bodies(site, stock, &arguments, None, span)),
            (None, Some(stock)) => one(self.stock_instance(site, stock, arguments, span)),
            (None, None) => Choice::Any(Vec::new()),
        }
    }

    fn stock_instance(&mut self, site: Site<'_, 's>, stock: &Stock, arguments: Vec<Symbol>, span: Span) -> Symbol {
        if let Some(&known) = self.stock_instances.get(&(stock.name, arguments.clone())) {
            return known;
        }
        let spelled = arguments.iter().map(|&it| self.spell(it)).collect::<Vec<_>>().join(", ");
        let is_operator = !stock.name.starts_with(char::is_alphabetic);
        let text = if is_operator { format!("{spelled}{}", stock.name) } else { format!("{}({spelled})", stock.name) };
        let instance = self.out.add_nonterminal(Meaning::Helper(shortened(&text, MAX_SPELLING_LEN)));
        self.stock_instances.insert((stock.name, arguments.clone()), instance.into());
        for body in self.bodies(site, stock, &arguments, Some(instance.into()), span) {
            self.add(instance, &body, Origin { span, provenance: Provenance::Helper });
        }
        instance.into()
    }

    fn bodies(
        &mut self,
        site: Site<'_, 's>,
        stock: &Stock,
        arguments: &[Symbol],
        itself: Option<Symbol>,
        span: Span,
    ) -> Vec<Expansion> {
        let body =
            |terms| Expansion { symbols: self.terms(site, terms, arguments, itself, span), ..Expansion::default() };
        stock.alternatives.iter().copied().map(body).collect()
    }

    fn terms(
        &mut self,
        site: Site<'_, 's>,
        terms: &[Term],
        arguments: &[Symbol],
        itself: Option<Symbol>,
        span: Span,
    ) -> Vec<Symbol> {
        let symbol = |term: &Term| match *term {
            Term::Argument(index) => Some(arguments[index]),
            Term::Itself => itself,
            Term::Call(name, inner) => {
                let inner = self.terms(site, inner, arguments, itself, span);
                if let Choice::One(symbol, _) = self.call(site, name, inner, span) { Some(symbol) } else { None }
            }
        };
        terms.iter().filter_map(symbol).collect()
    }

    /// As in Lrama, they lose their `%prec`.
    fn inlined(&mut self, site: Site<'_, 's>, template: NameId, arguments: &[Symbol], span: Span) -> Choice {
        let definition = self.templates.get(&template).and_then(|all| all.last().copied());
        let Some(definition) = definition.filter(|_| !self.is_too_large()) else { return Choice::Any(Vec::new()) };
        if self.inlining.len() == MAX_INLINE_DEPTH || self.inlining.contains(&template) {
            self.endless_inline.get_or_insert(span);
            return Choice::Any(Vec::new());
        }
        self.inlining.push(template);
        let (inner, mut expansions) = (Site { lhs: site.lhs, definition, arguments }, Vec::new());
        for alternative in &definition.rule.alternatives {
            if alternative.broken_at.is_some() || self.has_rejected_use(inner, alternative) {
                self.left_out.push(LeftOut { owner: Some(site.lhs), text: definition.at.text(alternative.range) });
                continue;
            }
            self.copied += alternative.parts.len() + 1;
            expansions.extend(
                self.expand(inner, alternative, None).into_iter().map(|it| Expansion { ranked_as: None, ..it }),
            );
        }
        self.inlining.pop();
        Choice::Any(expansions)
    }

    /// Lrama makes a rule for each copy of an action in mid-rule.
    pub(super) fn give_copies_own_actions(&mut self, copies: &mut [Expansion]) {
        for symbol in copies.iter_mut().skip(1).flat_map(|copy| &mut copy.symbols) {
            if let Some(&Meaning::MidRuleAction(span)) = symbol.nonterminal().map(|it| &self.out.meanings[it]) {
                *symbol = self.mid_rule_action(span);
            }
        }
    }
}

fn one(symbol: Symbol) -> Choice {
    Choice::One(symbol, Trail::new())
}

//! Turns rules as written into plain productions: mid-rule actions, sugar and templates go.

use grammar_core::{Arbiter, Nonterminal, Production, Symbol, Token};
use grammar_syntax::ast::{Alternative, Part, PartKind, RuleKind};
use grammar_syntax::{Directive, Local, TextRange, TextSize, TokenKind};
use rustc_hash::FxHashMap;

use super::directives::Directives;
use super::expansion::{Expansion, ExpansionKey, each_joined, joined};
use super::lowered::Lowered;
use super::meaning::{MAX_SPELLING_LEN, Origin, Provenance, spell};
use super::numbering::number_symbols;
use super::outlines::Outline;
use super::scope::{Definition, Scope};
use super::stand_ins::LeftOut;
use super::ways::{Tracer, Trail};
use super::{Expectation, Meaning, stand_ins};
use crate::names::{NameId, NameKind};
use crate::notation::{Templates, Tokens};
use crate::problem::{Finding, Problem};
use crate::{Placed, Span, shortened};

/// How many productions one alternative may expand to in place.
const MAX_EXPANSIONS: usize = 64;
const MAX_INSTANCES: usize = 10_000;
const MAX_ITEMS: usize = 2_000_000;
/// Each can have a conflict and several diagnostics, and takes kilobytes then.
const MAX_PRODUCTIONS: usize = 100_000;

/// What becomes of options, groups and repetitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sugar {
    /// In place, and with left recursion, so that they cause no LR conflict of their own.
    Expanded,
    /// The same, and the model keeps the way of each production.
    Traced,
    /// A rule for each, with right recursion, so that they cause no LL conflict of their own.
    AsRules,
}

pub(super) fn lower(
    scope: &mut Scope<'_>,
    directives: &Directives,
    sugar: Sugar,
    problems: &mut Vec<Finding>,
) -> Lowered {
    let mut out = number_symbols(scope, directives);
    out.tracer = Tracer::new(sugar == Sugar::Traced);
    for &(start, span) in &directives.starts {
        // With several start symbols, a token in front of the input chooses one.
        let mark = (directives.starts.len() > 1).then(|| out.grammar.add_hidden_token().into());
        let rhs: Vec<Symbol> = mark.into_iter().chain(scope.names[start].symbol).chain([Token::END.into()]).collect();
        out.add_production(Nonterminal::ACCEPT, &rhs, None, Origin { span, provenance: Provenance::Added });
    }
    let mut lowering = Lowering {
        scope,
        directives,
        sugar,
        out,
        helpers: FxHashMap::default(),
        instances: FxHashMap::default(),
        templates: FxHashMap::default(),
        stock_instances: FxHashMap::default(),
        classes: FxHashMap::default(),
        unexpanded: Vec::new(),
        expanded: 0,
        cut_short_at: None,
        inlining: Vec::new(),
        endless_inline: None,
        left_out: Vec::new(),
        plain: Expansion::default(),
        copied: 0,
        has_too_many_productions: false,
    };
    lowering.rules_and_instances(problems);
    let Lowering { mut out, left_out, .. } = lowering;
    out.is_whole = left_out.is_empty();
    out.grammar.index_productions();
    stand_ins::add(scope, &mut out, left_out);
    out
}

/// What one part of an alternative expands to.
pub(super) enum Choice {
    One(Symbol, Trail),
    Any(Vec<Expansion>),
}

/// A definition, with the symbols that its parameters stand for.
#[derive(Clone, Copy)]
pub(super) struct Site<'a, 's> {
    pub(super) lhs: Nonterminal,
    pub(super) definition: Definition<'s>,
    pub(super) arguments: &'a [Symbol],
}

/// A use of a template, whose productions are still to be made.
struct Instance {
    lhs: Nonterminal,
    template: NameId,
    arguments: Vec<Symbol>,
    call: Span,
}

pub(super) struct Lowering<'a, 's> {
    pub(super) scope: &'a Scope<'s>,
    directives: &'a Directives,
    sugar: Sugar,
    pub(super) out: Lowered,
    /// The first production of each helper, by whether the helper repeats and what it stands for.
    helpers: FxHashMap<(bool, Vec<ExpansionKey>), Production>,
    instances: FxHashMap<(NameId, Vec<Symbol>), Nonterminal>,
    pub(super) templates: FxHashMap<NameId, Vec<Definition<'s>>>,
    pub(super) stock_instances: FxHashMap<(&'static str, Vec<Symbol>), Symbol>,
    pub(super) classes: FxHashMap<Vec<Token>, Nonterminal>,
    unexpanded: Vec<Instance>,
    expanded: usize,
    /// The first call whose instance is past the limit.
    cut_short_at: Option<Span>,
    /// The templates that are being put in line, the outermost first.
    pub(super) inlining: Vec<NameId>,
    pub(super) endless_inline: Option<Span>,
    pub(super) left_out: Vec<LeftOut<'s>>,
    /// Reused from alternative to alternative.
    plain: Expansion,
    /// About how many symbols expanding in place has added to those of the alternative at hand.
    pub(super) copied: usize,
    has_too_many_productions: bool,
}

impl<'s> Lowering<'_, 's> {
    fn rules_and_instances(&mut self, problems: &mut Vec<Finding>) {
        for &definition in self.scope.rules.iter().filter(|it| self.scope.names[it.name].kind == NameKind::Template) {
            let definitions = self.templates.entry(definition.name).or_default();
            if self.scope.conventions.templates == Templates::ByArity {
                definitions.clear();
            }
            definitions.push(definition);
        }
        self.name_classes();
        for &definition in &self.scope.rules {
            let name = &self.scope.names[definition.name];
            match name.symbol.and_then(Symbol::nonterminal) {
                _ if name.kind == NameKind::Template => {}
                Some(lhs) => self.definition(Site { lhs, definition, arguments: &[] }, true),
                None => {
                    self.left_out.push(LeftOut { owner: None, text: definition.at.text(definition.at.item.content()) })
                }
            }
        }
        self.expand_instances();
        problems.extend(self.endless_inline.map(|call| Problem::EndlessInline.at(call)));
        if let Some(call) = self.cut_short_at {
            problems.push(Problem::TooManyInstances { limit: MAX_INSTANCES }.at(call));
        }
        if self.is_too_large() {
            problems.push(Problem::TooManySymbols { limit: MAX_ITEMS }.at(Span::TOP));
        }
        if self.has_too_many_productions {
            problems.push(Problem::TooManyProductions { limit: MAX_PRODUCTIONS }.at(Span::TOP));
        }
    }

    fn expand_instances(&mut self) {
        while !self.unexpanded.is_empty() {
            let mut round = std::mem::take(&mut self.unexpanded);
            // Happy sorts each round, and the order decides between two reductions.
            if self.scope.conventions.arbiter == Arbiter::Happy {
                round.sort_by_cached_key(|it| {
                    let arguments: Vec<String> = it.arguments.iter().map(|&argument| self.spell(argument)).collect();
                    (self.scope.names[it.template].declared_spelling(self.scope.sources), arguments)
                });
            }
            round.into_iter().for_each(|instance| self.expand_instance(instance));
        }
    }

    fn expand_instance(&mut self, Instance { lhs, template, arguments, call }: Instance) {
        self.expanded += 1;
        if self.expanded > MAX_INSTANCES {
            self.cut_short_at.get_or_insert(call);
        }
        for definition in self.templates[&template].clone() {
            self.definition(Site { lhs, definition, arguments: &arguments }, self.cut_short_at.is_none());
        }
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.out.grammar.item_count().max(self.copied) > MAX_ITEMS
    }

    fn definition(&mut self, site: Site<'_, 's>, is_within_limits: bool) {
        let Site { lhs, definition: Definition { at, rule, .. }, .. } = site;
        let outlines = if self.out.tracer.is_on() { &[] } else { self.scope.outlines.of(at.item) };
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let outline = outlines.get(index).and_then(Option::as_ref);
            self.has_too_many_productions = self.out.grammar.production_count() > MAX_PRODUCTIONS;
            let is_usable = is_within_limits
                && !self.has_too_many_productions
                && !self.is_too_large()
                && rule.parameters.len() == site.arguments.len()
                && (outline.is_some() || alternative.broken_at.is_none())
                && !self.has_rejected_use(site, alternative);
            if !is_usable {
                self.left_out.push(LeftOut { owner: Some(lhs), text: at.text(alternative.range) });
                continue;
            }
            if outline.is_some_and(|outline| self.add_outlined(site, outline).is_some()) {
                continue;
            }
            let span = at.span(alternative.range_without_action());
            let provenance = if rule.parameters.is_empty() { Provenance::Written } else { Provenance::Template };
            let mut origin = Origin { span, provenance };
            let is_sugar = |part: &Part| part.optional || part.repeated || matches!(part.kind, PartKind::Group { .. });
            if provenance == Provenance::Written && alternative.parts.iter().any(is_sugar) {
                origin.provenance = Provenance::Sugar;
            }
            if provenance == Provenance::Written && self.is_altered(site, alternative) {
                origin.provenance = Provenance::Altered;
            }
            self.copied = 0;
            let expansions = self.expand(site, alternative, Some(span));
            if self.copied > MAX_ITEMS {
                self.left_out.push(LeftOut { owner: Some(lhs), text: at.text(alternative.range) });
                continue;
            }
            // Lrama's instances stand in front of their first use, and the order decides between two reductions.
            if self.scope.conventions.templates == Templates::ByArity && site.arguments.is_empty() {
                self.expand_instances();
            }
            for expansion in expansions {
                let production = self.out.next_production();
                self.out.tracer.productions.extend(expansion.trail.first().map(|way| (production, way.clone())));
                self.add(lhs, &expansion, origin);
            }
        }
    }

    /// This needs none of what [`Lowering::expand`] allocates. `None` if a name stands for no one symbol.
    fn add_outlined(&mut self, site: Site<'_, 's>, outline: &Outline) -> Option<()> {
        let mut plain = std::mem::take(&mut self.plain);
        plain.symbols.clear();
        for symbol in self.scope.outlines.symbols(outline) {
            plain.symbols.push(self.scope.names[symbol.name].symbol?);
        }
        self.add(
            site.lhs,
            &plain,
            Origin { span: site.definition.at.span(outline.origin), provenance: Provenance::Written },
        );
        self.plain = plain;
        Some(())
    }

    fn is_altered(&self, site: Site<'_, 's>, alternative: &Alternative) -> bool {
        let at = site.definition.at;
        let is_inline = |part: &Part| match &part.kind {
            PartKind::Symbol(symbol) => self.scope.find(at, *symbol).is_some_and(|id| self.scope.names[id].is_inline),
            PartKind::Call { name, arguments } => match self.scope.find_template(at.text(*name), arguments.len()) {
                Some(id) => self.scope.names[id].is_inline,
                None => self.scope.stock(at.text(*name), arguments.len()).is_some_and(|it| it.is_inline),
            },
            _ => false,
        };
        self.scope.conventions.templates == Templates::ByArity
            && (alternative.parts.iter().any(is_inline) || ends_in_rank_after_action(alternative))
    }

    pub(super) fn has_rejected_use(&self, site: Site<'_, 's>, alternative: &Alternative) -> bool {
        let mut found = false;
        if !self.scope.rejected_uses.is_empty() {
            alternative.walk(&mut |part| {
                if let PartKind::Symbol(grammar_syntax::Token { range: name, .. }) | PartKind::Call { name, .. } =
                    part.kind
                {
                    found |= self.scope.rejected_uses.contains(&site.definition.at.span(name));
                }
            });
        }
        found
    }

    pub(super) fn add(&mut self, lhs: Nonterminal, expansion: &Expansion, origin: Origin) {
        let by_default = || self.directives.default_rank(self.scope.sources, &self.out.grammar, &expansion.symbols);
        let ranked_as = expansion.ranked_as.or_else(by_default).filter(|_| !self.out.grammar.is_class(lhs));
        let production = self.out.next_production();
        self.out.add_production(lhs, &expansion.symbols, ranked_as, origin);
        self.out.prefer(production, &expansion.preferences);
        if expansion.yields {
            self.out.grammar.make_yield(production);
        }
    }

    /// `origin` is given for a whole alternative of a rule, whose last action is final.
    pub(super) fn expand(
        &mut self,
        site: Site<'_, 's>,
        alternative: &Alternative,
        origin: Option<Span>,
    ) -> Vec<Expansion> {
        let at = site.definition.at;
        let (rule, is_lrama) = (site.definition.rule, self.scope.conventions.templates == Templates::ByArity);
        let drops_actions = is_lrama && (!rule.parameters.is_empty() || rule.kind == RuleKind::Inline);
        let final_action = origin.and(alternative.final_action()).map(|part| part.range);
        let final_action = final_action.filter(|_| !(is_lrama && ends_in_rank_after_action(alternative)));
        let mut choices: Vec<(Choice, &Part)> = Vec::with_capacity(alternative.parts.len());
        let (mut ranked_as, mut expectation, mut open_action) = (None, Expectation::default(), None);
        let (mut preferences, mut yields) = (Vec::new(), false);
        for part in &alternative.parts {
            match part.kind {
                PartKind::Empty | PartKind::Stop => {}
                PartKind::Action { .. } if drops_actions => {}
                PartKind::Annotation(Directive::Shift, _) => yields = true,
                PartKind::Annotation(Directive::Prec, token) => {
                    ranked_as = self.symbol(site, token).and_then(Symbol::token)
                }
                PartKind::Annotation(Directive::Prefer, _) => {
                    preferences.push(at.span(part.range));
                    // It is known even if its expansion is dropped, as an empty one under `?` is.
                    self.out.preferences.entry(at.span(part.range)).or_default();
                }
                PartKind::Annotation(directive, number) => {
                    expectation.set(directive, at.text(number.range), at.span(part.range))
                }
                _ => {
                    // As in Bison, an `%expect` in front of or right after a mid-rule action is about that action.
                    self.expect(open_action.take(), &mut expectation);
                    if Some(part.range) != final_action {
                        choices.push((self.choice(site, part), part));
                        if part.is_action() {
                            open_action = self.out.origins.last().map(|origin| origin.span);
                        }
                    }
                }
            }
        }
        self.expect(origin, &mut expectation);

        let in_place = self.has_room_in_place(&choices);
        let symbols = Vec::with_capacity(choices.len());
        let mut expansions = vec![Expansion { symbols, ranked_as, yields, preferences, trail: Trail::new() }];
        let (mut shape, mut parts) = (Vec::new(), Vec::new());
        for (choice, part) in choices {
            parts.push(part);
            let (symbol, trail) = match choice {
                Choice::One(symbol, trail) => (symbol, trail),
                Choice::Any(endings) if in_place => {
                    shape.push(endings.iter().map(|ending| ending.symbols.len()).collect());
                    expansions = each_joined(expansions, &endings);
                    continue;
                }
                Choice::Any(endings) => self.helper(false, endings, site, part.range),
            };
            for expansion in &mut expansions {
                expansion.symbols.push(symbol);
                expansion.trail.extend_from_slice(&trail);
            }
            shape.push(vec![1]);
        }
        for expansion in &mut expansions {
            expansion.trail = self.out.tracer.sequence(at, alternative, &parts, &expansion.trail);
        }
        if is_lrama {
            self.give_copies_own_actions(&mut expansions);
        }
        if origin.is_some() {
            self.out.shapes.insert(self.out.next_production(), shape);
        }
        expansions
    }

    /// Counts the copies before they are made.
    fn has_room_in_place(&mut self, choices: &[(Choice, &Part)]) -> bool {
        let (mut ways, mut length) = (1usize, 1);
        for (choice, _) in choices {
            match choice {
                Choice::One(..) => length += 1,
                Choice::Any(endings) => {
                    ways = ways.saturating_mul(endings.len());
                    length += endings.iter().map(|it| it.symbols.len()).sum::<usize>() / endings.len().max(1);
                }
            }
        }
        // What a generator puts in line must stay there, or its conflicts would not be ours.
        if ways > MAX_EXPANSIONS && self.scope.conventions.has_sugar {
            return false;
        }
        self.copied = self.copied.saturating_add(ways.saturating_sub(1).saturating_mul(length)).min(2 * MAX_ITEMS);
        self.copied <= MAX_ITEMS
    }

    fn expect(&mut self, origin: Option<Span>, expectation: &mut Expectation) {
        let Some(origin) = origin else { return };
        let mut stated = std::mem::take(expectation);
        if !self.directives.options.glr {
            stated.reduce_reduce = None;
        }
        self.out.local_expectations.extend(stated.span().map(|_| (origin, stated)));
    }

    fn choice(&mut self, site: Site<'_, 's>, part: &Part) -> Choice {
        if self.scope.conventions.library.is_some() {
            return self.choice_with_library(site, part);
        } else if self.scope.conventions.tokens == Tokens::Capitalised && !part.children().is_empty() {
            return Choice::One(self.class(site, part).into(), Trail::new());
        }
        let mut expansions = match self.operand(site, part) {
            Some((symbol, trail)) if !part.optional && !part.repeated => return Choice::One(symbol, trail),
            Some((symbol, trail)) => vec![Expansion::of(symbol, trail)],
            _ => part.children().iter().flat_map(|alternative| self.expand(site, alternative, None)).collect(),
        };
        if self.sugar == Sugar::AsRules {
            return self.as_rules(site, part, expansions);
        }
        let mut optional = part.optional;
        if optional || part.repeated {
            // An operand that can be left out anyway must not give a second way to do so.
            optional |= expansions.iter().any(|expansion| expansion.symbols.is_empty());
            expansions.retain(|expansion| !expansion.symbols.is_empty());
        }
        if part.repeated && !expansions.is_empty() {
            let (list, trail) = self.helper(true, expansions, site, part.range);
            expansions = vec![Expansion::of(list, trail)];
        }
        if optional {
            expansions.iter_mut().for_each(|it| it.trail = self.out.tracer.present(&it.trail));
            expansions.push(Expansion { trail: self.out.tracer.absent(), ..Expansion::default() });
        }
        Choice::Any(expansions)
    }

    /// The symbol of a part that is no group.
    fn operand(&mut self, site: Site<'_, 's>, part: &Part) -> Option<(Symbol, Trail)> {
        let symbol = match &part.kind {
            PartKind::Symbol(token) => match site.definition.parameter(token.range) {
                Some(index) => return Some((site.arguments[index], self.out.tracer.argument(site.lhs, index))),
                None => self.symbol(site, *token)?,
            },
            PartKind::Call { name, arguments } => self.instance(site, *name, arguments)?,
            PartKind::Action { code, .. } => self.mid_rule_action(site.definition.at.span(*code)),
            _ => return None,
        };
        Some((symbol, self.out.tracer.symbol(symbol)))
    }

    /// `x?` is `x | ε`, `x*` is `x x* | ε`, and `x+` is `x x*`.
    fn as_rules(&mut self, site: Site<'_, 's>, part: &Part, mut operand: Vec<Expansion>) -> Choice {
        let origin = Origin { span: site.definition.at.span(part.range), provenance: Provenance::Helper };
        let text = without_label(site.definition.at, part.range).trim_end_matches(['?', '*', '+']).trim_end();
        let text = shortened(text, MAX_SPELLING_LEN);
        let single = |symbol: Nonterminal| Expansion::of(symbol.into(), Trail::new());
        let operator = if part.repeated {
            "*"
        } else if part.optional {
            "?"
        } else {
            ""
        };
        let whole = self.out.add_nonterminal(Meaning::Helper(format!("{text}{operator}")));
        if operator.is_empty() {
            operand.iter().for_each(|it| self.add(whole, it, origin));
            return Choice::One(whole.into(), Trail::new());
        } else if operand.len() > 1 {
            let group = self.out.add_nonterminal(Meaning::Helper(text));
            std::mem::replace(&mut operand, vec![single(group)]).iter().for_each(|it| self.add(group, it, origin));
        }
        let once = operand.pop().unwrap_or_default();
        let body = if part.repeated { joined(&once, &single(whole)) } else { once };
        self.add(whole, &body, origin);
        self.add(whole, &Expansion::default(), origin);
        if part.repeated && !part.optional { Choice::Any(vec![body]) } else { Choice::One(whole.into(), Trail::new()) }
    }

    pub(super) fn symbol(&self, site: Site<'_, 's>, token: grammar_syntax::Token) -> Option<Symbol> {
        match site.definition.parameter(token.range) {
            Some(index) => Some(site.arguments[index]),
            None => self.scope.names[self.scope.find(site.definition.at, token)?].symbol,
        }
    }

    pub(super) fn mid_rule_action(&mut self, whole: Span) -> Symbol {
        let text = self.scope.sources.text(whole);
        let first_line = TextSize::of(text.split(['\n', '\r']).next().unwrap_or(text));
        let span = Span { range: TextRange::at(whole.range.start(), first_line), ..whole };
        let nonterminal = self.out.add_nonterminal(Meaning::MidRuleAction(span));
        self.out.add_production(nonterminal, &[], None, Origin { span, provenance: Provenance::MidRuleAction });
        nonterminal.into()
    }

    /// A nonterminal for any one of `expansions`, or with `repeats` for one or more in a row.
    pub(super) fn helper(
        &mut self,
        repeats: bool,
        expansions: Vec<Expansion>,
        site: Site<'_, 's>,
        range: Local,
    ) -> (Symbol, Trail) {
        let key = (repeats, expansions.iter().map(Expansion::key).collect());
        let trail = self.out.tracer.helper(repeats, expansions.iter().map(|it| &it.trail));
        if let Some(&first) = self.helpers.get(&key) {
            // This use's own `%prefer`s mark the shared productions too. A list has two for each expansion.
            let bodies = std::iter::repeat_n(&expansions, if repeats { 2 } else { 1 }).flatten();
            for (index, expansion) in (first.index()..).zip(bodies) {
                self.out.prefer(Production::new(index), &expansion.preferences);
            }
            return (self.out.grammar.lhs(first).into(), trail);
        }
        self.helpers.insert(key, self.out.next_production());
        let at = site.definition.at;
        let text = match (&expansions[..], without_label(at, range)) {
            ([Expansion { symbols, .. }], _) if repeats && symbols.len() == 1 => format!("{}+", self.spell(symbols[0])),
            (_, written) if repeats => format!("{}+", written.trim_end_matches(['?', '*', '+'])),
            (_, written) => written.to_owned(),
        };
        let origin = Origin { span: at.span(range), provenance: Provenance::Helper };
        let helper = self.out.add_nonterminal(Meaning::Helper(shortened(&text, MAX_SPELLING_LEN)));
        expansions.iter().for_each(|expansion| self.add(helper, expansion, origin));
        if repeats {
            let earlier = Expansion::of(helper.into(), Trail::new());
            expansions.iter().for_each(|expansion| self.add(helper, &joined(&earlier, expansion), origin));
        }
        (helper.into(), trail)
    }

    fn instance(&mut self, site: Site<'_, 's>, name: Local, arguments: &[Alternative]) -> Option<Symbol> {
        let template = self.scope.find_template(site.definition.at.text(name), arguments.len())?;
        let (arguments, trails): (Vec<Symbol>, Vec<Trail>) = arguments.iter().map(|it| self.argument(site, it)).unzip();
        let is_new = !self.instances.contains_key(&(template, arguments.clone()));
        let instance = self.instance_of(template, arguments, site.definition.at.span(name));
        if is_new {
            self.out.tracer.call(instance.nonterminal()?, trails.concat());
        }
        Some(instance)
    }

    pub(super) fn instance_of(&mut self, template: NameId, arguments: Vec<Symbol>, call: Span) -> Symbol {
        let key = (template, arguments.clone());
        if let Some(&known) = self.instances.get(&key) {
            return known.into();
        }
        let spelled: Vec<_> = arguments.iter().map(|&argument| self.spell(argument)).collect();
        let mut text =
            format!("{}({})", self.scope.names[template].declared_spelling(self.scope.sources), spelled.join(", "));
        if text.len() > MAX_SPELLING_LEN {
            text = shortened(&text, MAX_SPELLING_LEN);
        }
        let instance = self.out.add_nonterminal(Meaning::Instance { template, arguments: arguments.clone(), text });
        self.unexpanded.push(Instance { lhs: instance, template, arguments, call });
        self.instances.insert(key, instance);
        instance.into()
    }

    pub(super) fn argument(&mut self, site: Site<'_, 's>, argument: &Alternative) -> (Symbol, Trail) {
        let expansions = self.expand(site, argument, None);
        match &expansions[..] {
            [Expansion { symbols, ranked_as: None, preferences, trail, .. }]
                if symbols.len() == 1 && preferences.is_empty() =>
            {
                (symbols[0], trail.clone())
            }
            _ => self.helper(false, expansions, site, argument.range),
        }
    }

    pub(super) fn spell(&self, symbol: Symbol) -> String {
        spell(self.scope.sources, &self.scope.names, &self.out.meanings, symbol).into_owned()
    }
}

fn ends_in_rank_after_action(alternative: &Alternative) -> bool {
    let is_rank = |part: &Part| matches!(part.kind, PartKind::Annotation(Directive::Prec, _));
    matches!(&alternative.parts[..], [.., action, rank] if action.is_action() && is_rank(rank))
}

/// The text of a part or an argument.
fn without_label(at: Placed<'_>, range: Local) -> &str {
    match at.item.tokens_in(range) {
        [.., last] if last.kind == TokenKind::Label => {
            at.text(range).strip_suffix(at.text(last.range)).unwrap_or_default().trim_end()
        }
        _ => at.text(range),
    }
}

//! One diagnostic for each alternative that loses conflicts, and each kind of conflict.

use grammar_core::base::bits;
use grammar_core::lr::{Conflict, ConflictKind, MAX_LOOKAHEAD, Separation, State, Table};
use grammar_core::search::Cause;
use grammar_core::{Budget, Nonterminal, Production, Symbol, Token};
use rustc_hash::FxHashMap;

use super::expectations;
use crate::explain::Description;
use crate::notation::method_name;
use crate::wording::{counted, listed};
use crate::{Analysis, Code, Diagnostic, Related, Severity, Span};

const MAX_RIVALS: usize = 16;
/// How many of a diagnostic's states and tokens are searched for rivals.
const MAX_RIVAL_SEARCHES: usize = 2000;
const TOKENS_IN_FIRST_LINE: usize = 4;
const TOKENS_IN_DETAIL: usize = 12;
/// More of a path than any message shows.
const MAX_WAY: usize = 32;

pub(super) fn report(analysis: &Analysis, table: &Table, causes: &[Cause], budget: &Budget, out: &mut Vec<Diagnostic>) {
    if table.conflicts.is_empty() {
        return;
    }
    let covered = expectations::covered(analysis, table);
    let mut groups: Vec<Vec<&Conflict>> = Vec::new();
    let mut group_of: FxHashMap<(Span, ConflictKind), usize> = FxHashMap::default();
    for conflict in table.conflicts.iter().filter(|it| !analysis.grammar().is_stand_in(it.production)) {
        let group =
            *group_of.entry((analysis.model().origin(conflict.production), conflict.kind)).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(conflict);
    }
    let mut causes_of: Vec<Vec<&Cause>> = vec![Vec::new(); groups.len()];
    for cause in causes {
        let kind = if cause.is_shift_reduce { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce };
        group_of
            .get(&(analysis.model().origin(cause.reduction), kind))
            .into_iter()
            .for_each(|&group| causes_of[group].push(cause));
    }
    for (group, causes) in groups.into_iter().zip(causes_of) {
        let diagnostic = Describer { analysis, table }.describe(&group, causes, budget);
        let is_expected =
            [None, Some(diagnostic.span)].into_iter().any(|scope| covered.contains(&(scope, group[0].kind)));
        out.push(if is_expected { diagnostic.with_severity(Severity::Hint) } else { diagnostic });
    }
}

struct Describer<'a> {
    analysis: &'a Analysis,
    table: &'a Table,
}

impl Describer<'_> {
    /// The first conflict of a group is the nearest to the start, and serves as the example.
    fn describe(&self, group: &[&Conflict], causes: Vec<&Cause>, budget: &Budget) -> Diagnostic {
        let (model, nearest) = (self.analysis.model(), group[0]);
        let mut all = bits::empty_row(self.analysis.grammar().token_count());
        group.iter().flat_map(|conflict| &conflict.tokens).for_each(|&token| bits::insert(&mut all, token));
        let tokens = model.spell_tokens(bits::ones(&all).map(Token::new));

        let token = nearest.tokens.iter().copied().min_by_key(|&token| model.spell(token)).unwrap_or(Token::END);
        let mut message = self.explanation(causes, budget).unwrap_or_else(|| {
            let place = model.spell_around_dot(&self.way_to(nearest.state), &[token.into()]);
            format!(
                "conflict on {}: at `{place}`, {}",
                listed(tokens.iter(), TOKENS_IN_FIRST_LINE),
                self.choice(nearest, token)
            )
        });
        let count = group.iter().map(|conflict| conflict.tokens.len()).sum();
        let states = group.chunk_by(|one, other| one.state == other.state).count();
        message += &format!("\n{} in {}", counted(count, expectations::noun(nearest.kind)), counted(states, "state"));
        if tokens.len() > 1 {
            message += &format!(", on {}", listed(tokens.iter(), TOKENS_IN_DETAIL));
        }
        message.extend(self.need_for_lookahead(group));
        let code = if nearest.kind == ConflictKind::ShiftReduce { Code::ShiftReduce } else { Code::ReduceReduce };
        Diagnostic { related: self.rivals(group), ..Diagnostic::new(code, model.origin(nearest.production), message) }
    }

    /// In full for one cause, and a line for each other kind of cause. One that loses input leads.
    fn explanation(&self, mut causes: Vec<&Cause>, budget: &Budget) -> Option<String> {
        causes.sort_by_key(|cause| (cause.examples.is_none(), !cause.loses_input(), cause.verdict));
        causes.dedup_by_key(|cause| crate::wording::verdict_name(cause.verdict));
        let Description { headline, outcome, advice } = self.analysis.describe(
            causes
                .first()
                .filter(|it| it.verdict != grammar_core::search::Verdict::Unknown || it.examples.is_some())?,
            budget,
        );
        let others =
            causes[1..].iter().map(|cause| format!("\nalso {}", self.analysis.describe(cause, budget).headline));
        Some(format!("{headline}\n{outcome}\n{advice}{}", others.collect::<String>()))
    }

    /// Under `%lookahead`, why it was not enough.
    fn need_for_lookahead(&self, group: &[&Conflict]) -> Option<String> {
        let verdicts = group
            .iter()
            .flat_map(|it| it.tokens.iter().filter_map(|&token| self.table.further.get(&(it.state, token))));
        let need = verdicts.map(|verdict| match *verdict {
            Separation::Decided(_, tokens) => tokens,
            Separation::Deeper => MAX_LOOKAHEAD + 1,
            Separation::SameEnding | Separation::Repeats => usize::MAX,
        });
        let (allowed, method) = (self.table.lookahead, method_name(self.table.method).to_uppercase());
        Some(match need.max()? {
            usize::MAX => format!("\nno `%lookahead` will do: {method}(k) has this conflict for every k"),
            tokens @ ..=MAX_LOOKAHEAD => format!("\nit needs {tokens} tokens, and `%lookahead` allows {allowed}"),
            _ => format!("\nit needs more than the {allowed} tokens that `%lookahead` allows"),
        })
    }

    fn way_to(&self, state: State) -> Vec<Symbol> {
        let mut way: Vec<Symbol> = self.table.way_back(state).take(MAX_WAY).collect();
        // A mark that chooses the start symbol is none of the user's.
        way.pop_if(|first| first.token().is_some_and(|token| self.analysis.grammar().is_hidden(token)));
        way.reverse();
        way
    }

    /// What the parser can do in front of `token`, and what it does as things stand.
    fn choice(&self, conflict: &Conflict, token: Token) -> String {
        let own = self.reducing(conflict.production, "this ");
        let earliest = self.table.reductions_on(conflict.state, token).next().unwrap_or(conflict.production);
        let shifting = if token == Token::END { "read the end of the input" } else { "read on" };
        let rival = match conflict.kind {
            ConflictKind::ShiftReduce => shifting.to_owned(),
            ConflictKind::ReduceReduce
                if self.analysis.grammar().lhs(earliest) == self.analysis.grammar().lhs(conflict.production) =>
            {
                self.reducing(earliest, "another ")
            }
            ConflictKind::ReduceReduce => self.reducing(earliest, ""),
        };
        let outcome = if self.analysis.grammar().options.glr {
            "tries both".to_owned()
        } else if self.table.forbids(conflict.state, token) {
            "will do neither, because of `%nonassoc`".to_owned()
        } else if self.table.shift(conflict.state, token).is_some() {
            format!("will {shifting}")
        } else {
            format!("will {rival}")
        };
        format!("the parser could {own} or {rival}; it {outcome}")
    }

    fn reducing(&self, production: Production, article: &str) -> String {
        let (model, grammar) = (self.analysis.model(), self.analysis.grammar());
        let lhs = grammar.lhs(production);
        match grammar.rhs(production) {
            _ if model.is_action(lhs.into()) => format!("run {}", model.mention(lhs)),
            [] => format!("take {article}{} as empty", model.mention(lhs)),
            _ => format!("end {article}{}", model.mention(lhs)),
        }
    }

    fn rivals(&self, group: &[&Conflict]) -> Vec<Related> {
        let (model, grammar, machine) = (self.analysis.model(), self.analysis.grammar(), &self.table.machine);
        let mut related: Vec<Related> = Vec::new();
        let choices = group.iter().flat_map(|conflict| conflict.tokens.iter().map(move |&token| (conflict, token)));
        for (conflict, token) in choices.take(MAX_RIVAL_SEARCHES) {
            let shifted =
                machine.target(conflict.state, token.into()).filter(|_| conflict.kind == ConflictKind::ShiftReduce);
            let reading = shifted.into_iter().flat_map(|target| machine.kernel(target));
            let reading = reading.map(|&item| ("reads on", grammar.production_of(item), grammar.position(item) - 1));
            let others = self
                .table
                .reductions_on(conflict.state, token)
                .filter(|&it| shifted.is_none() && it != conflict.production);
            for (verb, rival, position) in reading.chain(others.map(|it| ("ends", it, grammar.rhs(it).len()))) {
                let span = model.origin(rival);
                if related.len() == MAX_RIVALS {
                    return related;
                } else if !grammar.is_stand_in(rival) && related.iter().all(|known| known.span != span) {
                    let message = match grammar.lhs(rival) {
                        Nonterminal::ACCEPT => "the input can end after the start symbol".to_owned(),
                        lhs if model.is_action(lhs.into()) => "the rival is this action".to_owned(),
                        _ => format!("the rival {verb}: `{}`", model.spell_item(grammar, rival, position)),
                    };
                    related.push(Related { span, message });
                }
            }
        }
        related
    }
}

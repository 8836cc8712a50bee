//! The message of each problem.

use grammar_core::lr::MAX_LOOKAHEAD;
use grammar_core::{Production, Token};
use grammar_syntax::Flaw;
use rustc_hash::FxHashSet;

use super::english::{MAX_WIDTH, counted, listed, wrapped};
use super::terms::{conflict_noun, mention, stopped};
use super::{changes, conflicts, declarations, input, scanning, values};
use crate::input::Note;
use crate::model::{DEPTHS, Model, Provenance};
use crate::names::{NameId, NameKind};
use crate::notation::method_name;
use crate::problem::{
    BadReference, Barren, Conflicts, Finding, Ll1Fault, LostInput, Misreading, Problem, Property, Unreached, Work,
};
use crate::{Span, shortened};

const MAX_NAMED: usize = 8;
const MAX_REDUCTIONS: usize = 16;
const MAX_INPUT_LEN: usize = 120;
/// Of a directive or a group that a message repeats, and of a call.
const MAX_QUOTE_LEN: usize = 40;
const MAX_CALL_LEN: usize = 60;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The first line stands alone, because many editors show no more.
    pub message: String,
    pub related: Vec<Related>,
    /// For a finding about one input, all of that.
    pub input: Option<String>,
    /// The start symbol of that input, where it is not the first.
    pub start: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

pub fn diagnostic(model: &Model, finding: &Finding) -> Diagnostic {
    let Finding { span, problem } = finding;
    let (input, start) = match problem {
        Problem::LostInput(lost) => (Some(lost.text.clone()), lost.start.map(|it| model.spell(it).into_owned())),
        Problem::ChangedInput(change) => (Some(change.input.clone()), change.start.clone()),
        _ => (None, None),
    };
    Diagnostic {
        message: fitted(&message(model, *span, problem)),
        related: related(model, *span, problem),
        input,
        start,
    }
}

/// A first line that is too long ends at a break in its sense. Without one it stays whole, as it must stand alone.
fn fitted(message: &str) -> String {
    let first = message.lines().next().unwrap_or_default();
    let limit = first.char_indices().nth(MAX_WIDTH).map(|(offset, _)| offset);
    let is_outside_quotes = |&(offset, _): &(usize, &str)| first[..offset].matches('`').count().is_multiple_of(2);
    let last_break =
        |mark: &str| first[..limit?].rmatch_indices(mark).find(is_outside_quotes).map(|(offset, _)| offset);
    match ["; ", ": "].into_iter().filter_map(last_break).find(|&offset| offset > MAX_WIDTH / 3) {
        Some(offset) => wrapped(&format!("{}\n{}", &message[..=offset], &message[offset + 2..])),
        None => message
            .split_once('\n')
            .map_or_else(|| message.to_owned(), |(_, rest)| format!("{first}\n{}", wrapped(rest))),
    }
}

fn message(model: &Model, span: Span, problem: &Problem) -> String {
    let (sources, grammar) = (model.sources(), model.grammar());
    let text = sources.text(span);
    let spelled = |name: NameId| model.names()[name].declared_spelling(sources);
    match problem {
        Problem::Foreign(foreign) => format!("this looks like {}, which lr-lsp does not read", foreign.description()),
        Problem::Syntax(flaw) => flaw.message(text),
        Problem::MisspeltDirective { meant } => {
            format!("{}; did you mean `{meant}`?", Flaw::UnknownDirective.message(text))
        }
        Problem::NoRules => "there are no rules here; a rule is written `name : symbols ;`".to_owned(),
        Problem::IncludeFailed { reason } => format!("cannot include {text}: {reason}"),
        Problem::IncludeCycle => format!("including {text} leads back to this file, in a cycle"),
        Problem::RedundantGroup => {
            format!(
                "the parentheses in `{}` group nothing; if they are tokens, quote them",
                shortened(text, MAX_QUOTE_LEN)
            )
        }
        Problem::ColonForBar { head } => {
            format!(
                "this `{text}` starts a new rule for `{}`; did you mean `|`?",
                shortened(sources.text(*head), MAX_QUOTE_LEN)
            )
        }
        Problem::Misread(misreading) => misread(&shortened(text, MAX_QUOTE_LEN), *misreading),
        Problem::BadReference(fault) => bad_reference(text, fault),
        Problem::Value(problem) => values::message(model, span, problem),
        Problem::Undefined { similar: None } => format!("`{text}` is neither a token nor a rule"),
        Problem::Undefined { similar: Some(meant) } => {
            format!("`{text}` is neither a token nor a rule; did you mean `{}`?", spelled(*meant))
        }

        Problem::Declaration(fault) => declarations::message(sources, span, fault),
        Problem::SecondPrec => "an alternative can have only one `%prec`".to_owned(),
        Problem::NotEmpty => "this alternative is marked as empty, and is not".to_owned(),
        Problem::WrongKind { found, wanted, directive } => {
            let directive = directive.map_or("%prec", |span| sources.text(span));
            format!("`{text}` is {}, and `{directive}` needs {}", kind_noun(*found), kind_noun(*wanted))
        }
        Problem::Redeclared { name, property, .. } => {
            format!("`{}` has {} already", sources.text(*name), property_noun(*property))
        }
        Problem::NumberTaken { number, .. } => format!("another token has the number {number}"),
        Problem::TokenWithRules { .. } => format!("`{text}` is a token, so it cannot have rules"),
        Problem::TokenAsNonterminal { .. } => format!("`{text}` is a token, so it cannot be a nonterminal"),
        Problem::UnquotedSynonym => "a synonym must be in quotes".to_owned(),
        Problem::SynonymTaken { .. } => format!("{text} is another token already"),
        Problem::BadPattern(fault) => scanning::bad_pattern(fault),
        Problem::UnknownMode => format!("no `%mode` or `%leave` declares the mode `{text}`"),
        Problem::SecondModeChange => format!("{text} changes the mode already"),
        Problem::SecondName => "this alternative has a name already".to_owned(),
        Problem::Shadowed { token, example, winner } => scanning::shadowed(model, *token, example, *winner),
        Problem::SkippedInRule => format!("`%skip` passes over {text}, so the parser never sees it"),
        Problem::UnenteredMode => format!(
            "the scanner never gets to the mode `{text}`\n\
             it needs an `%enter` on a token that is read outside it; one that `%mode` lists is read in `main` only if \
             `%mode main` lists it too"
        ),
        Problem::BadFallback => format!("{text} needs exactly one fallback, other than itself"),
        Problem::SecondLookahead => "`%lookahead` is given already".to_owned(),
        Problem::LookaheadOutOfRange => format!("`%lookahead` must be from 1 to the limit of {MAX_LOOKAHEAD}"),
        Problem::LookaheadWithMethod(method) => {
            format!("`%lookahead` needs `lalr` or `slr`, and `lr.type` is `{}`", method_name(*method))
        }
        Problem::UnknownMethod => {
            let methods = sources.file(span.file).notation().conventions.methods;
            format!(
                "`lr.type` must be one of: {}",
                methods.iter().map(|&it| method_name(it)).collect::<Vec<_>>().join(", ")
            )
        }
        Problem::Redefined { variable } => format!("`{variable}` is defined already, with another value"),
        Problem::NotInRange { variable, most } => format!("`{variable}` must be a number from 1 to {most}"),
        Problem::UnknownDepth => {
            format!(
                "recovery has no such setting; it has {}",
                listed(DEPTHS.iter().map(|it| format!("`{}`", it.0)), DEPTHS.len())
            )
        }
        Problem::NotBoolean { variable } => format!("`{variable}` must be `true` or `false`"),

        Problem::RepeatedParameter => format!("there is a parameter `{text}` already"),
        Problem::ParameterCount { count, .. } => {
            format!("`{text}` is defined elsewhere with {}", counted(*count, "parameter"))
        }
        Problem::ArgumentCount { wanted, given } => {
            format!("`{text}` takes {}, and is given {given}", counted(*wanted, "argument"))
        }
        Problem::NotATemplate if !sources.file(span.file).notation().conventions.has_sugar => {
            format!("`{text}` takes no arguments")
        }
        Problem::NotATemplate => format!("`{text}` is not a template; for a group after it, put a space before `(`"),
        Problem::StartIsUsed => {
            format!("Lemon refuses a start symbol that a rule uses; put a rule such as `input ::= {text}.` first")
        }
        Problem::EndlessInline => format!("`{text}` cannot be put in line: it uses itself, or nests too deep"),
        Problem::NoTemplateForOperator(name) => format!("this operator stands for `{name}(X)`, which is not defined"),
        Problem::EndlessTemplate => {
            format!("`{}` expands for ever: each time round, its argument has grown", shortened(text, MAX_CALL_LEN))
        }

        Problem::BarrenStart(rule, why) => {
            format!("the start symbol {} derives no input: {}", mention(model, *rule), barren(model, *why))
        }
        Problem::DeclaredWithoutRules(name) => format!("`{}` is declared, and has no rules", spelled(*name)),
        Problem::BarrenRule(_, why) => format!("`{text}` derives no finite input: {}", barren(model, *why)),
        Problem::DeadAlternative { barren } => {
            format!("this alternative can never match, because {} derives no finite input", mention(model, *barren))
        }
        Problem::Unreachable(_, Unreached::NeverUsed) => format!("`{text}` is never used"),
        Problem::Unreachable(_, Unreached::UsedByUnreachable) => format!("the start symbol never leads to `{text}`"),
        Problem::Unreachable(_, Unreached::UsedByDeadAlternatives) => {
            format!("`{text}` is used only in alternatives that derive no finite input")
        }
        Problem::NeverReduced(production) => {
            let what = match model.provenance(*production) {
                Provenance::Added => "the parser accepts no input",
                Provenance::MidRuleAction => "this action never runs",
                _ => "this alternative is never chosen",
            };
            format!("{what}, because of the way conflicts are resolved")
        }
        Problem::UnusedToken(name) => format!("no rule uses the token `{}`", spelled(*name)),
        Problem::NeverScanned { tokens, scanner } => {
            let names = listed(tokens.iter().map(|&it| format!("`{}`", spelled(it))), MAX_NAMED);
            let rest = if tokens.len() > MAX_NAMED { "\nthe others are its related places" } else { "" };
            format!("{scanner} never returns {names}, which the rules need{rest}")
        }
        Problem::UselessPrecedence => format!("the precedence of `{text}` settles no conflict"),
        Problem::UselessPreference => format!("this `{text}` settles no conflict"),
        Problem::ExpectRrWithoutGlr => "`%expect-rr` has no effect without `%glr-parser`".to_owned(),
        Problem::Duplicate { later, earlier } if model.origin(*earlier) == span => {
            format!("this gives {} the same alternative in two ways", mention(model, grammar.lhs(*later)))
        }
        Problem::Duplicate { later, .. } => {
            format!("{} has this alternative already", mention(model, grammar.lhs(*later)))
        }
        Problem::Cycle { production, next } => {
            let rule = grammar.lhs(*production);
            let through = if *next == rule { String::new() } else { format!(", through {}", mention(model, *next)) };
            format!(
                "{} can derive itself and nothing else{through}, so what it matches has endless parses",
                mention(model, rule)
            )
        }

        Problem::Conflicts(found) => conflicts::message(model, found),
        Problem::DoubleShift { token, rival } => format!(
            "shift/shift conflict: both this rule and `{}` can read {} here, and Lemon follows only one of them\n  \
             it takes a class for a symbol of its own; use the same class in both, or take the token out of one",
            model.spell_production(*rival),
            model.spell(*token)
        ),
        Problem::ExpectMismatch { is_local, kind, found, expected, .. } => {
            let subject = if *is_local { "this alternative" } else { "the grammar" };
            let (found, stated) = (counted(*found, conflict_noun(*kind)), shortened(text, MAX_QUOTE_LEN));
            format!("{subject} has {found}, and `{stated}` expects {expected}")
        }
        Problem::LostInput(lost) => lost_input(model, lost),
        Problem::ChangedInput(change) => changes::changed_input(change),
        Problem::NotLl1 { fault, .. } => format!("not LL(1): {}{}", not_ll1(model, fault), rest_of_ll1(fault)),
        Problem::SampleAccepted => "the parser accepts this sample, which it must reject".to_owned(),
        Problem::SampleRegrouped { expected, actual } => {
            format!("the parser groups this sample differently\nexpected: {expected}\nactual:   {actual}")
        }
        Problem::SampleGroupInToken(token) => {
            format!("this group cuts the token `{token}`; strings are joined as they are, so one may lack a space")
        }
        Problem::SampleGroupEmpty => "this group holds no token".to_owned(),
        Problem::SampleOfBarrenRule => "this rule derives no input".to_owned(),
        Problem::SampleRejected { error, loss } => {
            let loss = loss.map_or_else(String::new, |it| {
                format!("\nthe rules allow it, but {}", input::misstep(model, &it, input::Ending::InWords))
            });
            format!(
                "the parser rejects this sample: {}{loss}",
                input::input_error(model, error, input::Ending::InWords)
            )
        }
        Problem::SampleAmbiguous { token, production } => {
            let (token, rule) = (model.spell(*token), model.spell_production(*production));
            format!("this sample has two parses: in front of {token}, `{rule}` may end or not")
        }

        Problem::TooManyInstances { limit } => {
            format!("templates have more than the limit of {limit} instances; the others are left out")
        }
        Problem::TooManySymbols { limit } => {
            format!("the rules expand to more than the limit of {limit} symbols; the others are left out")
        }
        Problem::TooManyProductions { limit } => {
            format!("the rules expand to more than the limit of {limit} alternatives; the others are left out")
        }
        Problem::SampleUndecided => format!("this sample was not checked: {}", input::note(model, &Note::LrParser)),
        Problem::GivenUp(Work::Automaton, stop) => {
            format!("the automaton {}, so conflicts were not checked", stopped(*stop))
        }
        Problem::GivenUp(Work::Ll1, stop) => format!("the LL(1) check {}, and was left out", stopped(*stop)),
        Problem::GivenUp(Work::Samples, stop) => format!("checking the samples {}, from this one on", stopped(*stop)),
    }
}

fn related(model: &Model, span: Span, problem: &Problem) -> Vec<Related> {
    let (place, message) = match problem {
        Problem::Conflicts(found) => return related_to_conflicts(model, span, found),
        Problem::Value(problem) => {
            return values::related(problem).map(|(span, it)| Related { span, message: it.to_owned() }).collect();
        }
        Problem::Redeclared { earlier, .. }
        | Problem::NumberTaken { earlier, .. }
        | Problem::TokenWithRules { earlier }
        | Problem::TokenAsNonterminal { earlier }
        | Problem::SynonymTaken { earlier } => (*earlier, "the other declaration"),
        Problem::Declaration(fault) => (declarations::related(fault), "the other declaration"),
        Problem::WrongKind { .. } => {
            let definitions = model.names().spelled_at(span).map(|name| model.names().definitions(name));
            (definitions.and_then(|all| all.first().copied()), "its definition")
        }
        Problem::DoubleShift { rival, .. } => (Some(model.origin(*rival)), "the other rule"),
        Problem::ParameterCount { earlier, .. } => (Some(*earlier), "the other definition"),
        Problem::Duplicate { earlier, .. } => {
            (Some(model.origin(*earlier)).filter(|&it| it != span), "the same alternative")
        }
        Problem::LostInput(lost) => return related_to_loss(model, lost),
        Problem::NeverScanned { tokens, .. } => {
            let homes = tokens.iter().skip(MAX_NAMED).filter_map(|&it| model.names()[it].home);
            let row = |span| Related { span, message: format!("`{}` is never returned", model.sources().text(span)) };
            return homes.map(row).collect();
        }
        Problem::Shadowed { winner, .. } => (winner.map(|(_, span)| span), "what takes its text"),
        Problem::ColonForBar { head } => (Some(*head), "read as the name of a new rule"),
        Problem::NotLl1 { other, .. } => (*other, "the other alternative"),
        Problem::SampleRejected { loss, .. } => {
            (loss.and_then(|it| model.place_of(&it)), "the choice that loses the sample")
        }
        Problem::SampleAmbiguous { production, .. } => {
            (Some(model.origin(*production)), "the alternative with the conflict")
        }
        _ => return Vec::new(),
    };
    place.map(|span| Related { span, message: message.to_owned() }).into_iter().collect()
}

fn lost_input(model: &Model, lost: &LostInput) -> String {
    let start = lost.start.map_or_else(String::new, |start| format!(" as {}", mention(model, start)));
    let (text, reason) =
        (shortened(&lost.text, MAX_INPUT_LEN), input::misstep(model, &lost.misstep, input::Ending::AsSymbol));
    let mut message = format!("the parser rejects `{text}`{start}, which the rules allow\n{reason}");
    message.extend(
        lost.role
            .map(|role| format!("\nthis {} is meant as {}", model.spell(lost.misstep.token), mention(model, role))),
    );
    message.extend(
        (lost.text.chars().count() > MAX_INPUT_LEN).then_some("\n`lr-lsp check --format json` has the whole input"),
    );
    if !lost.others.is_empty() {
        message += &format!("\nthe same happens in {}", counted(lost.others.len(), "more place"));
    }
    message
}

fn related_to_loss(model: &Model, lost: &LostInput) -> Vec<Related> {
    let precedence =
        model.place_of_precedence(lost.misstep.token).map(|span| (span, "the token's precedence".to_owned()));
    let others =
        lost.others.iter().map(|(span, text)| (*span, format!("also rejects `{}`", shortened(text, MAX_INPUT_LEN))));
    precedence.into_iter().chain(others).map(|(span, message)| Related { span, message }).collect()
}

fn related_to_conflicts(model: &Model, span: Span, found: &Conflicts) -> Vec<Related> {
    let rival = |(production, message)| Related { span: model.origin(production), message };
    let follower = |&(span, production): &(Span, Production)| Related {
        span,
        message: format!("the same remedy ends the conflicts of `{}`", model.spell_production(production)),
    };
    let rivals = conflicts::rivals(model, &found.rivals).into_iter().map(rival);
    let mut related: Vec<Related> = rivals.chain(found.followers.iter().map(follower)).collect();
    if let Some(novelty) = &found.novelty {
        let reduction = |&it: &Production| Related {
            span: model.origin(it),
            message: format!("the parser could end `{}`", model.spell_production(it)),
        };
        related.splice(..0, novelty.reductions.iter().take(MAX_REDUCTIONS).map(reduction));
        let mut seen = FxHashSet::from_iter([span]);
        related.retain(|it| seen.insert(it.span));
        related.extend(
            novelty.unmet.iter().map(|it| Related { span: it.directive, message: conflicts::unmet(model, it) }),
        );
    }
    related
}

fn kind_noun(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Rule => "a rule",
        NameKind::Template => "a template",
        _ => "a token",
    }
}

fn property_noun(property: Property) -> &'static str {
    match property {
        Property::Pattern => "a pattern",
        Property::Precedence => "a precedence",
        Property::Type => "a type",
        Property::Number => "another number",
    }
}

fn misread(text: &str, misreading: Misreading) -> String {
    match misreading {
        Misreading::Braces => format!("`{text}` is an action, not EBNF's repetition; that is written `( … )*`"),
        Misreading::Label => format!("`{text}` is a label, not EBNF's optional part; that is written `( … )?`"),
        Misreading::Rules { is_textbook: true } => {
            "these rules look like a textbook's, which `.lr` misreads; convert them\n\
     by the quick fix, or by `lr-lsp convert FILE --from textbook --to lr`"
                .to_owned()
        }
        Misreading::Rules { is_textbook: false } => {
            "these rules look like BNF or EBNF, which `.lr` does not read; convert them\n\
     by the quick fix, or in a file of their own by `lr-lsp convert FILE --to lr`"
                .to_owned()
        }
        Misreading::Brackets => {
            format!("`{text}` has no meaning here; write EBNF's optional part as `( … )?`, or quote the brackets")
        }
    }
}

fn bad_reference(text: &str, fault: &BadReference) -> String {
    match fault {
        BadReference::PastTheEnd { symbols } => {
            format!("`{text}` refers to nothing: this action has {} before it", counted(*symbols, "symbol"))
        }
        BadReference::UnknownName(name) => {
            format!("`{text}` refers to nothing: no symbol before this action is named `{name}`")
        }
        BadReference::AmbiguousName(name) => {
            format!("`{text}` could mean more than one symbol; tell them apart as `{name}[label]`")
        }
    }
}

fn barren(model: &Model, why: Barren) -> String {
    match why {
        Barren::NoRules => "it has no rules".to_owned(),
        Barren::Needs(other) => format!("it needs {}, which derives none", mention(model, other)),
        Barren::NeedsItself(rule) => format!("every alternative needs {} again", mention(model, rule)),
    }
}

/// Where to find what [`not_ll1`] leaves out.
fn rest_of_ll1(fault: &Ll1Fault) -> &'static str {
    match fault {
        Ll1Fault::LeftRecursion { is_cut: true, .. } => {
            "\n`lr-lsp sets --relations` says what each rule may begin with"
        }
        Ll1Fault::SameStart { tokens, .. }
        | Ll1Fault::SugarStartsAndFollows { tokens, .. }
        | Ll1Fault::StartsAndFollows { tokens, .. }
            if tokens.len() > MAX_NAMED =>
        {
            "\n`lr-lsp tables --ll1` has every token"
        }
        _ => "",
    }
}

fn not_ll1(model: &Model, fault: &Ll1Fault) -> String {
    let names = |tokens: &[Token]| listed(model.spell_tokens(tokens.iter().copied()).into_iter(), MAX_NAMED);
    match fault {
        Ll1Fault::RepeatsEmpty { rule } => {
            format!("`{rule}` repeats something that can be empty, or that begins with it")
        }
        Ll1Fault::LeftRecursion { rule, cycle, is_cut } => {
            format!("`{rule}` is left-recursive: {}{}", cycle.join(" → "), if *is_cut { " → …" } else { "" })
        }
        Ll1Fault::SameStart { rule, bodies: [one, other], tokens } => {
            format!("in `{rule}`, both `{one}` and `{other}` can start with {}", names(tokens))
        }
        Ll1Fault::BothEmpty { rule, bodies: [one, other] } => {
            format!("in `{rule}`, both `{one}` and `{other}` can be empty")
        }
        Ll1Fault::SugarStartsAndFollows { rule, tokens } => {
            format!("{} can both start `{rule}` and follow it", names(tokens))
        }
        Ll1Fault::StartsAndFollows { rule, starting, empty, tokens } => {
            format!("{} can start `{starting}`, and can follow `{rule}` where that is `{empty}`", names(tokens))
        }
    }
}

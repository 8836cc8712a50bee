//! One rule of an ANTLR grammar, the parser's or the lexer's.

use std::collections::BTreeMap;

use super::{File, characters, expect, mode, named_action, options, word};
use crate::import::Refusal;
use crate::import::cursor::Cursor;
use crate::import::spec::characters::Characters;
use crate::import::spec::expr::{Count, Expr, Mark};
use crate::import::spec::read::shared::{self, begin_rule, end_rule, is_letter, skip_code};
use crate::import::spec::rules::{Lexing, ModeChange, Rule, Spec};

struct Reader {
    is_lexical: bool,
    is_caseless: bool,
    /// That of the alternative which is being read.
    lexing: Lexing,
    is_in_group: bool,
    /// How often each has been met. ANTLR lets alternatives share one.
    labels: BTreeMap<String, usize>,
}

/// `first` is its first word, which has been read.
pub(super) fn read(
    cursor: &mut Cursor<'_>,
    spec: &mut Spec,
    file: &File,
    first: &str,
    line: usize,
) -> Result<(), Refusal> {
    let (mut name, mut lexing) = (first, Lexing { mode: file.mode.clone(), ..Lexing::default() });
    while matches!(name, "fragment" | "public" | "private" | "protected") && cursor.rest.starts_with(is_letter) {
        lexing.is_fragment |= name == "fragment";
        name = word(cursor)?;
    }
    if spec.find(name).is_some() {
        return cursor.refuse(format!("`{name}` is defined twice"));
    }
    let (mut rule, mut own) = (begin_rule(cursor, name), File { is_caseless: file.is_caseless, ..File::default() });
    prequel(cursor, &mut own)?;
    (rule.line, rule.is_lexical) = (line, name.starts_with(char::is_uppercase));
    let (is_lexical, is_caseless) = (rule.is_lexical, own.is_caseless);
    let mut runs =
        Reader { is_lexical, is_caseless, lexing, is_in_group: false, labels: BTreeMap::new() }.runs(cursor)?;
    if !cursor.eat(";") {
        return cursor.expected("`;` at the end of the rule");
    }
    rule.body = Expr::choice(runs.iter().flat_map(|(_, alternatives)| alternatives.iter().cloned()));
    if runs.len() == 1 || runs[0].0.is_fragment {
        rule.lexing = runs.swap_remove(0).0;
        runs.clear();
    } else {
        // Commands belong to a token, so each run becomes one, and the whole only serves the patterns that use it.
        rule.lexing.is_fragment = true;
        cursor
            .note(format!("each command is taken to hold for its own alternative, so `{name}` becomes several tokens"));
    }
    end_rule(cursor, spec, rule);
    for ((mut lexing, alternatives), number) in runs.into_iter().zip(1..) {
        lexing.stands_for.get_or_insert_with(|| name.to_owned());
        spec.add(Rule {
            is_lexical,
            lexing,
            ..Rule::new(&format!("{name} {number}"), Expr::choice(alternatives), line)
        });
    }
    handlers(cursor)
}

/// The name in the grammar of the rule that this one is, or is a part of.
pub(super) fn written_name(rule: &Rule) -> &str {
    rule.name.split(' ').next().unwrap_or_default()
}

/// All that stands between the name and the colon, and the colon.
fn prequel(cursor: &mut Cursor<'_>, own: &mut File) -> Result<(), Refusal> {
    while cursor.skip()? && !cursor.eat(":") {
        if cursor.rest.starts_with('[') {
            cursor.note("the rule's arguments, results or locals are left out");
            skip_code(cursor, *b"[]")?;
        } else if cursor.rest.starts_with('@') {
            named_action(cursor)?;
        } else if cursor.eat("options") {
            options(cursor, own)?;
        } else if cursor.eat("throws") {
            cursor.take_while(|it| is_letter(it) || " ,.".contains(it));
        } else if !cursor.eat_any(&["returns", "locals"]) {
            return cursor.expected("`:` after the name of the rule");
        }
    }
    Ok(())
}

/// The `catch` and `finally` after a rule.
fn handlers(cursor: &mut Cursor<'_>) -> Result<(), Refusal> {
    let after = |keyword, rest: &'_ str| {
        rest.strip_prefix(keyword).is_some_and(|it: &str| it.trim_start().starts_with(['[', '{']))
    };
    while cursor.skip()? && (after("catch", cursor.rest) || after("finally", cursor.rest)) {
        cursor.note("a handler of exceptions is left out");
        word(cursor)?;
        skip_code(cursor, *b"[]")?;
        cursor.skip()?;
        skip_code(cursor, *b"{}")?;
    }
    Ok(())
}

/// `?`, `*` or `+`, each perhaps lazy.
fn with_suffix(cursor: &mut Cursor<'_>, item: Expr) -> Result<Expr, Refusal> {
    cursor.skip()?;
    let Some(mark) = ["?", "*", "+"].into_iter().find(|mark| cursor.eat(mark)) else { return Ok(item) };
    Ok(item.repeated(Count { is_lazy: cursor.skip()? && cursor.eat("?"), ..Count::of_operators(mark) }))
}

impl Reader {
    /// The alternatives of the rule, in runs that have the same commands. There is at least one.
    fn runs(mut self, cursor: &mut Cursor<'_>) -> Result<Vec<(Lexing, Vec<Expr>)>, Refusal> {
        let (plain, mut runs) = (self.lexing.clone(), Vec::<(Lexing, Vec<Expr>)>::new());
        while runs.is_empty() || cursor.eat("|") {
            let ends = |cursor: &Cursor<'_>| cursor.rest.starts_with([')', ';', '|']);
            let alternative = shared::alternatives(cursor, &[], ends, |cursor| self.element(cursor))?;
            let lexing = std::mem::replace(&mut self.lexing, plain.clone());
            match runs.last_mut() {
                Some((last, alternatives)) if *last == lexing => alternatives.push(alternative),
                _ => runs.push((lexing, vec![alternative])),
            }
        }
        Ok(runs)
    }

    fn alternatives(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        shared::alternatives(
            cursor,
            &["|"],
            |cursor| cursor.rest.starts_with([')', ';']),
            |cursor| self.element(cursor),
        )
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let start = cursor.rest;
        if skip_code(cursor, *b"{}")? {
            let (kind, rest) = (if cursor.skip()? && cursor.eat("?") { "predicate" } else { "action" }, cursor.rest);
            let shown = crate::excerpt(start[..start.len() - rest.len()].trim_end());
            cursor.rest = start;
            cursor.note(format!("the {kind} `{shown}` is left out"));
            cursor.rest = rest;
            Ok(Expr::EMPTY)
        } else if cursor.rest.starts_with('<') {
            let is_right = cursor.enclosed("<", ">")?.replace(char::is_whitespace, "").contains("assoc=right");
            // Anywhere but at the start of an alternative, ANTLR takes no notice of it.
            let starts = cursor.before()[..cursor.before().len() + cursor.rest.len() - start.len()]
                .trim_end()
                .ends_with([':', '|', '/']);
            Ok(if is_right && starts && !self.is_lexical { Expr::Mark(Mark::RightAssociative) } else { Expr::EMPTY })
        } else if !self.is_lexical && cursor.eat("#") {
            let label = word(cursor)?;
            let uses = self.labels.entry(label.to_owned()).and_modify(|uses| *uses += 1).or_insert(1);
            Ok(Expr::Mark(Mark::Label(if *uses == 1 { label.to_owned() } else { format!("{label}_{uses}") })))
        } else if self.is_lexical && cursor.eat("->") {
            self.commands(cursor).map(|()| Expr::EMPTY)
        } else {
            self.labelled(cursor)
        }
    }

    fn labelled(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let (start, label) = (cursor.rest, cursor.take_while(is_letter));
        cursor.rest = cursor.rest.trim_start();
        let is_labelled = !label.is_empty() && cursor.eat_any(&["=", "+="]) && cursor.skip()?;
        if !is_labelled {
            cursor.rest = start;
        }
        let atom = if cursor.eat("~") && cursor.skip()? { self.negated(cursor)? } else { self.atom(cursor)? };
        if cursor.skip()? && cursor.rest.starts_with('<') {
            cursor.enclosed("<", ">")?;
        }
        let item = with_suffix(cursor, atom)?;
        let keeps_label = is_labelled && !self.is_lexical && item != Expr::End && !matches!(item, Expr::Sequence(_));
        Ok(if keeps_label { Expr::Labelled(Box::new(item), label.to_owned()) } else { item })
    }

    fn negated(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        let unwanted = self.atom(cursor)?;
        if !self.is_lexical {
            return Ok(Expr::OtherToken(unwanted.alternatives().to_vec()));
        }
        Ok(match unwanted.clone().with_sets_joined().as_set() {
            Some(set) => Expr::Set(set.complement()),
            None => Expr::Set(Characters::all()).except(unwanted),
        })
    }

    fn atom(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Refusal> {
        if cursor.eat("(") {
            let has_prequel = |rest: &str| {
                rest.starts_with([':', '@'])
                    || rest.strip_prefix("options").is_some_and(|it| it.trim_start().starts_with('{'))
            };
            if cursor.skip()? && has_prequel(cursor.rest) {
                prequel(cursor, &mut File::default())?;
            }
            let was_in_group = std::mem::replace(&mut self.is_in_group, true);
            cursor.nested(")", |cursor| self.alternatives(cursor)).inspect(|_| self.is_in_group = was_in_group)
        } else if cursor.eat(".") {
            Ok(if self.is_lexical { Expr::Set(Characters::all()) } else { Expr::OtherToken(Vec::new()) })
        } else if self.is_lexical && cursor.eat("[") {
            characters::set(cursor, self.is_caseless).map(Expr::Set)
        } else if cursor.rest.starts_with('\'') {
            let first = characters::literal(cursor)?;
            if !(self.is_lexical && cursor.skip()? && cursor.eat("..") && cursor.skip()?) {
                return Ok(characters::text(&first, self.is_caseless));
            }
            match (&first[..], &characters::literal(cursor)?[..]) {
                (&[from], &[to]) => Ok(Expr::Set(characters::range((from, to), self.is_caseless))),
                _ => cursor.refuse("a range runs from one character to another"),
            }
        } else {
            let name = cursor.take_while(is_letter);
            if name.is_empty() {
                return cursor.expected("a name, a literal or a bracket");
            } else if self.is_lexical && !name.starts_with(char::is_uppercase) {
                return cursor.refuse(format!("a lexer rule cannot use the parser rule `{name}`"));
            } else if !self.is_lexical && cursor.skip()? {
                skip_code(cursor, *b"[]")?;
            }
            Ok(if name == "EOF" { Expr::End } else { Expr::Name(name.to_owned()) })
        }
    }

    /// After `->`.
    fn commands(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Refusal> {
        if self.is_in_group {
            return cursor.refuse("a command cannot stand in a group; put it at the end of the rule's alternative");
        }
        loop {
            let command = word(cursor)?;
            let argument =
                if cursor.eat("(") { word(cursor).and_then(|it| expect(cursor, ")").map(|()| it))? } else { "" };
            match command {
                "skip" => self.lexing.is_skipped = true,
                "channel" => self.lexing.is_skipped |= !matches!(argument, "0" | "DEFAULT_TOKEN_CHANNEL"),
                "more" => {
                    cursor.note("`more` is read as `skip`, so the next token lacks this text");
                    self.lexing.is_skipped = true;
                }
                "type" => self.lexing.stands_for = Some(argument.to_owned()),
                "pushMode" => self.change_mode(cursor, ModeChange::Enter(mode(argument))),
                "mode" => self.change_mode(cursor, ModeChange::Switch(mode(argument))),
                "popMode" => self.change_mode(cursor, ModeChange::Leave),
                _ => cursor.note(format!("the command `{command}` is left out")),
            }
            if !cursor.eat(",") {
                return Ok(());
            }
        }
    }

    fn change_mode(&mut self, cursor: &mut Cursor<'_>, change: ModeChange) {
        self.lexing.change = Some(match (self.lexing.change.take(), change) {
            (None, change) => change,
            (Some(ModeChange::Leave), ModeChange::Enter(mode)) => ModeChange::Switch(mode),
            (Some(first), _) => {
                cursor.note("a token changes the mode only once, so its second change is left out");
                first
            }
        });
    }
}

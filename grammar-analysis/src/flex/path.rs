//! One way through an action, run on what is known.
//!
//! Where a test has an unknown value, a list of decisions says which way to go. A function from another file gives an
//! unknown value, and is taken to change nothing but what it is handed.

use std::collections::BTreeMap;

use grammar_core::Token;

use super::dictionary::Dictionary;
use super::file::{CONTROLS, Flex};
use super::value::{Value, call_library};
use crate::host::{Expression, Loop, Statement, looks_like_macro};

const MAX_STEPS: usize = 1_000_000;
const MAX_DEPTH: usize = 150;
/// After so many turns, a loop is treated as one whose test is unknown.
const MAX_TURNS: usize = 20_000;
const JUMPS: [&str; 4] = ["return", "goto", "break", "continue"];

/// What a scanner keeps from one match to the next.
#[derive(Clone, Default)]
pub(super) struct State<'t> {
    pub(super) condition: usize,
    pub(super) stack: Vec<usize>,
    /// One that is missing is unknown.
    pub(super) variables: BTreeMap<&'t str, Value<'t>>,
}

/// What an action is run on.
#[derive(Clone, Copy)]
pub(super) struct Setting<'s, 't> {
    pub(super) flex: &'t Flex,
    pub(super) dictionary: &'s Dictionary,
    pub(super) state: &'s State<'t>,
    /// `None` asks what the action can do on any text and in any state.
    pub(super) input: Option<&'t [u8]>,
    /// Where `yytext` starts and ends.
    pub(super) start: usize,
    pub(super) end: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Ending {
    #[default]
    GoesOn,
    Returns(Token),
    /// A character that is no token of the grammar, or an error token.
    Refuses,
    Rejects,
    Unknown,
}

/// All that matters to the parser.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Effect {
    pub(super) ending: Ending,
    pub(super) condition: usize,
    pub(super) popped: usize,
    pub(super) pushed: Vec<usize>,
    /// Where the next match starts.
    pub(super) next: usize,
    pub(super) wants_more: bool,
}

#[derive(Default)]
pub(super) struct Path<'t> {
    pub(super) effect: Effect,
    pub(super) writes: BTreeMap<&'t str, Value<'t>>,
    /// Whether it has called `yyerror` or its like.
    pub(super) complains: bool,
    /// Whether it has gone on behind a macro that might have returned.
    pub(super) has_unseen_macro: bool,
    pub(super) decisions: usize,
    pub(super) steps: usize,
}

enum Jump<'t> {
    Break,
    Continue,
    Return(Value<'t>),
    /// Out of the whole action.
    End(Ending),
}

type Flow<'t, T = ()> = Result<T, Jump<'t>>;

const LOST: Jump<'static> = Jump::End(Ending::Unknown);

struct Runner<'s, 't> {
    setting: Setting<'s, 't>,
    decisions: &'s [bool],
    path: Path<'t>,
    /// Of `yytext`. `None` once the action has written to that.
    text_end: Option<usize>,
    locals: Vec<(&'t str, Value<'t>)>,
    /// Where the locals of the running function start.
    frame: usize,
    depth: usize,
    reads_past_end: usize,
}

/// Past the end of `decisions`, each unknown test fails. With `keeps_locals`, its variables outlive it.
pub(super) fn run<'t>(
    setting: Setting<'_, 't>,
    action: &'t [Statement],
    decisions: &[bool],
    keeps_locals: bool,
) -> Path<'t> {
    let effect = Effect { condition: setting.state.condition, next: setting.end, ..Effect::default() };
    let path = Path { effect, ..Path::default() };
    let mut runner = Runner {
        setting,
        decisions,
        path,
        text_end: Some(setting.end),
        locals: Vec::new(),
        frame: 0,
        depth: 0,
        reads_past_end: 0,
    };
    runner.path.effect.ending = match action.iter().try_for_each(|it| runner.execute(it)) {
        Ok(()) | Err(Jump::Break | Jump::Continue) => Ending::GoesOn,
        Err(Jump::End(ending)) => ending,
        Err(Jump::Return(Value::Token(Token::ERROR | Token::UNDEFINED) | Value::SomeCharacter)) => Ending::Refuses,
        Err(Jump::Return(Value::Token(token))) => Ending::Returns(token),
        Err(Jump::Return(Value::Number(..=0))) => Ending::Returns(Token::END),
        Err(Jump::Return(Value::Number(number))) => match setting.dictionary.numbered.get(&number) {
            Some(&token) => Ending::Returns(token),
            None if number < 256 => Ending::Refuses,
            None => Ending::Unknown,
        },
        Err(Jump::Return(_)) => Ending::Unknown,
    };
    if keeps_locals {
        runner.path.writes.extend(runner.locals);
    }
    runner.path
}

impl<'t> Runner<'_, 't> {
    fn decide(&mut self, test: Value<'t>) -> bool {
        test.truth().unwrap_or_else(|| {
            self.path.decisions += 1;
            self.decisions.get(self.path.decisions - 1).is_some_and(|&it| it)
        })
    }

    fn holds(&mut self, test: &'t Expression) -> Flow<'t, bool> {
        let value = self.evaluate(test)?;
        Ok(self.decide(value))
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<'t, T>) -> Flow<'t, T> {
        self.path.steps += 1 + self.locals.len() / 16;
        if self.depth == MAX_DEPTH || self.path.steps > MAX_STEPS {
            return Err(LOST);
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn block(&mut self, statements: &'t [Statement]) -> Flow<'t> {
        let outer = self.locals.len();
        let result = statements.iter().try_for_each(|it| self.execute(it));
        self.locals.truncate(outer);
        result
    }

    fn execute(&mut self, statement: &'t Statement) -> Flow<'t> {
        self.nested(|this| match statement {
            Statement::Block(statements) => this.block(statements),
            Statement::Evaluate(expression) => this.perform(expression),
            Statement::Declare(variables) => variables.iter().filter(|it| !it.is_static).try_for_each(|variable| {
                let value = variable.value.as_ref().map_or(Ok(Value::Unknown), |it| this.evaluate(it))?;
                this.locals.push((&variable.name, value));
                Ok(())
            }),
            Statement::If(test, branches) => {
                let holds = this.holds(test)?;
                this.execute(&branches[usize::from(!holds)])
            }
            Statement::Switch(subject, body) => this.switch(subject, body),
            Statement::Case(_) => Ok(()),
            Statement::Loop(repeated) => this.repeat(repeated),
            Statement::Break => Err(Jump::Break),
            Statement::Continue => Err(Jump::Continue),
            Statement::Return(value) => Err(Jump::Return(this.evaluate(value)?)),
        })
    }

    /// A macro from a header may hide a `return`: likely if it is handed a token, and never to be ruled out.
    fn perform(&mut self, expression: &'t Expression) -> Flow<'t> {
        let value = self.evaluate(expression)?;
        let (Expression::Call(name, _) | Expression::Name(name)) = expression else { return Ok(()) };
        if !looks_like_macro(name)
            || name == "BEGIN"
            || name == "ECHO"
            || self.setting.flex.program().functions.contains_key(name)
        {
            return Ok(());
        }
        match value {
            Value::Token(_) => Err(Jump::Return(value)),
            _ if self.setting.input.is_none() => Err(LOST),
            _ => {
                self.path.has_unseen_macro = true;
                Ok(())
            }
        }
    }

    fn switch(&mut self, subject: &'t Expression, body: &'t [Statement]) -> Flow<'t> {
        let value = self.evaluate(subject)?;
        let mut entry = body.iter().position(|it| matches!(it, Statement::Case(None)));
        for (index, statement) in body.iter().enumerate() {
            let Statement::Case(Some(label)) = statement else { continue };
            let label = self.evaluate(label)?;
            if self.decide(value.apply("==", label)) {
                if let (Expression::Name(name), Value::Unknown) = (subject, value) {
                    self.write(name, label);
                }
                entry = Some(index);
                break;
            }
        }
        match self.block(&body[entry.unwrap_or(body.len())..]) {
            Err(Jump::Break) => Ok(()),
            other => other,
        }
    }

    /// Once the test is unknown, one more turn on unknown variables stands for any number of them.
    fn repeat(&mut self, repeated: &'t Loop) -> Flow<'t> {
        for turn in 0.. {
            let test = if turn > 0 || repeated.tests_first { self.evaluate(&repeated.test)? } else { true.into() };
            let is_last = test.truth().is_none() || turn == MAX_TURNS;
            if is_last {
                self.forget(&repeated.names);
            }
            if !self.decide(if is_last { Value::Unknown } else { test }) {
                break;
            }
            match self.execute(&repeated.body) {
                Ok(()) | Err(Jump::Continue) => _ = self.evaluate(&repeated.step)?,
                Err(Jump::Break) => break,
                other => return other,
            }
            if is_last {
                self.forget(&repeated.names);
                break;
            }
        }
        Ok(())
    }

    fn forget(&mut self, names: &[String]) {
        let locals = self.locals[self.frame..].iter().map(|(name, _)| name);
        let known = locals.chain(self.path.writes.keys()).chain(self.setting.state.variables.keys());
        let is_named = |path: &&str| {
            let member = path.rfind('.').map_or(*path, |dot| &path[dot + 1..]);
            names.iter().any(|it| it == member)
        };
        self.path.steps += names.len() * known.clone().count() / 16;
        for name in known.copied().filter(is_named).collect::<Vec<_>>() {
            self.write(name, Value::Unknown);
        }
    }

    fn write(&mut self, name: &'t str, value: Value<'t>) {
        match self.locals[self.frame..].iter_mut().rfind(|(local, _)| *local == name) {
            Some((_, slot)) => *slot = value,
            None if name == "yytext" || name == "yyleng" => self.text_end = None,
            None => _ = self.path.writes.insert(name, value),
        }
    }

    fn assign(&mut self, target: &'t Expression, value: Value<'t>) {
        match target {
            Expression::Name(name) => self.write(name, value),
            Expression::Index(parts) => self.assign(&parts[0], Value::Unknown),
            _ => {}
        }
    }

    fn text(&self) -> Value<'t> {
        let text = self.setting.input.zip(self.text_end).map(|(input, end)| &input[self.setting.start..end]);
        text.map_or(Value::SomeText, Value::Text)
    }

    fn condition(&self) -> Value<'t> {
        self.setting.input.map_or(Value::Unknown, |_| Value::Number(self.path.effect.condition as i64))
    }

    fn read(&self, name: &str) -> Value<'t> {
        let Setting { flex, dictionary, state, .. } = self.setting;
        if let Some(&(_, value)) = self.locals[self.frame..].iter().rfind(|(local, _)| *local == name) {
            return value;
        } else if let Some(&(token, number)) = dictionary.constants.get(name) {
            return number.map_or(Value::Token(token), Value::Number);
        }
        match name {
            "yytext" => self.text(),
            "yyleng" => call_library("strlen", &[self.text()]).unwrap_or(Value::Unknown),
            "YY_START" | "YYSTATE" => self.condition(),
            "NULL" | "nullptr" | "false" | "YY_NULL" => Value::Number(0),
            "true" => Value::Number(1),
            "EOF" => Value::Number(-1),
            _ if dictionary.vocabulary.shared.iter().any(|it| it == name) => Value::Unknown,
            _ => match self.path.writes.get(name).or(state.variables.get(name)) {
                Some(&value) => value,
                None => flex.layout.condition(name).map_or(Value::Unknown, |it| Value::Number(it as i64)),
            },
        }
    }

    fn evaluate(&mut self, expression: &'t Expression) -> Flow<'t, Value<'t>> {
        self.nested(|this| {
            Ok(match expression {
                Expression::Name(name) if name == "REJECT" => return Err(Jump::End(Ending::Rejects)),
                Expression::Name(name) => this.read(name),
                Expression::Number(number) => Value::Number(*number),
                Expression::Text(text) => Value::Text(text),
                Expression::Call(name, arguments) => this.call(name, arguments)?,
                Expression::Index(parts) => this.evaluate(&parts[0])?.at(this.evaluate(&parts[1])?),
                Expression::Address(target) => {
                    this.assign(target, Value::Unknown);
                    Value::Unknown
                }
                Expression::Binary("&&", parts) => (this.holds(&parts[0])? && this.holds(&parts[1])?).into(),
                Expression::Binary("||", parts) => (this.holds(&parts[0])? || this.holds(&parts[1])?).into(),
                Expression::Binary(operator, parts) => {
                    this.evaluate(&parts[0])?.apply(operator, this.evaluate(&parts[1])?)
                }
                Expression::Assign(operator, parts) => {
                    let (old, new) = (this.evaluate(&parts[0])?, this.evaluate(&parts[1])?);
                    let value = operator.map_or(new, |it| old.apply(it, new));
                    this.assign(&parts[0], value);
                    value
                }
                Expression::Choice(parts) => {
                    let holds = this.holds(&parts[0])?;
                    this.evaluate(&parts[if holds { 1 } else { 2 }])?
                }
                Expression::Other(parts) => {
                    parts.iter().try_for_each(|it| this.evaluate(it).map(drop))?;
                    Value::Unknown
                }
                Expression::Unread(names) => this.pass_over(names)?,
            })
        })
    }

    fn pass_over(&mut self, names: &[String]) -> Flow<'t, Value<'t>> {
        if self.steers(names) {
            return Err(LOST);
        }
        self.forget(names);
        Ok(Value::Unknown)
    }

    fn steers(&self, names: &[String]) -> bool {
        let functions = &self.setting.flex.program().functions;
        names.iter().any(|it| {
            JUMPS.contains(&&**it) || CONTROLS.contains(&&**it) || functions.get(it).is_some_and(|it| it.can_steer)
        })
    }

    fn call(&mut self, name: &'t str, arguments: &'t [Expression]) -> Flow<'t, Value<'t>> {
        let values = arguments.iter().map(|it| self.evaluate(it)).collect::<Flow<'t, Vec<_>>>()?;
        self.path.complains |= name.ends_with("error") && name != "strerror" || name == "YY_FATAL_ERROR";
        if let Some(value) = self.call_flex(name, values.first().copied().unwrap_or(Value::Unknown))? {
            return Ok(value);
        } else if self.setting.dictionary.constants.contains_key(name) {
            return Ok(self.read(name));
        } else if let Some(value) = call_library(name, &values) {
            return Ok(value);
        } else if let Some(function) = self.setting.flex.program().functions.get(name) {
            let outer = std::mem::replace(&mut self.frame, self.locals.len());
            self.locals.extend(function.parameters.iter().map(String::as_str).zip(values));
            let result = self.block(&function.body);
            self.locals.truncate(std::mem::replace(&mut self.frame, outer));
            return match result {
                Err(Jump::Return(value)) => Ok(value),
                // Where it lost us does not matter, unless it can move the scanner.
                Err(Jump::End(ending)) if function.can_steer => Err(Jump::End(ending)),
                _ => Ok(Value::Unknown),
            };
        }
        for (argument, value) in arguments.iter().zip(&values) {
            if matches!((argument, value), (Expression::Name(name), Value::Text(_)) if name != "yytext") {
                self.assign(argument, Value::Unknown);
            }
        }
        // A function that is handed a token most often hands it back.
        let handed = values.into_iter().find(|it| matches!(it, Value::Token(_)));
        Ok(handed.filter(|_| !self.decide(Value::Unknown)).unwrap_or(Value::Unknown))
    }

    /// `None` if flex has no such function.
    fn call_flex(&mut self, name: &str, argument: Value<'t>) -> Flow<'t, Option<Value<'t>>> {
        let Setting { flex, state, input, start, .. } = self.setting;
        if name == "yyterminate" {
            return Err(Jump::End(Ending::Returns(Token::END)));
        }
        let Some(input) = input else { return Ok(CONTROLS.contains(&name).then_some(Value::SomeCharacter)) };
        let condition = || argument.size().filter(|&it| it < flex.layout.conditions.len()).ok_or(LOST);
        let effect = &mut self.path.effect;
        let below = state.stack.len().checked_sub(effect.popped + 1).map(|it| state.stack[it]);
        match name {
            "YYText" => return Ok(Some(self.text())),
            "BEGIN" => effect.condition = condition()?,
            "yy_push_state" => {
                effect.pushed.push(effect.condition);
                effect.condition = condition()?;
            }
            "yy_pop_state" => {
                effect.popped += usize::from(effect.pushed.is_empty() && below.is_some());
                effect.condition = effect.pushed.pop().or(below).ok_or(Jump::End(Ending::Refuses))?;
            }
            "yy_top_state" => {
                return Ok(Some(
                    effect.pushed.last().copied().or(below).map_or(Value::Unknown, |it| Value::Number(it as i64)),
                ));
            }
            "yymore" => effect.wants_more = true,
            "yyless" => {
                effect.next = argument.size().map(|it| start + it).filter(|&it| it <= effect.next).ok_or(LOST)?;
                self.text_end = self.text_end.map(|_| effect.next);
            }
            "input" | "yyinput" => {
                let Some(&byte) = input.get(effect.next) else {
                    // Flex has given 0 or `EOF` here, by version. A loop that stops at neither wants more input.
                    self.reads_past_end += 1;
                    let value = [0, -1].get(self.reads_past_end - 1).ok_or(Jump::End(Ending::Refuses))?;
                    return Ok(Some(Value::Number(*value)));
                };
                effect.next += 1;
                return Ok(Some(Value::Number(byte.into())));
            }
            "unput" => {
                let is_same = effect.next > start && argument == Value::Number(input[effect.next - 1].into());
                effect.next = if is_same { effect.next - 1 } else { return Err(LOST) };
            }
            _ => return Ok(None),
        }
        Ok(Some(Value::Unknown))
    }
}

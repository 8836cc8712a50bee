//! Writes one new production, with the actions of the old ones that it is made of.
//!
//! The old productions form a tree, whose actions ran bottom-up. An inner action that only passes a value on becomes
//! a renumbering. Any other is put in front of the action around it, with a variable for its `$$`, if no action runs
//! in between or if its time does not matter. Otherwise it stays where it was, as an action in mid-rule.
//!
//! Invariant: every reference reads the value that it read, and actions with effects run in the order that they did.

use grammar_core::remedy::{NewProduction, Recipe};
use grammar_core::{Grammar, Nonterminal, Production, Symbol, Token};

use super::code::{Code, Mention};
use super::fragments::{Prelude, Value, block, positional, read};
use super::naming::Naming;
use super::source::Source;
use super::spacing::laid_out;
use super::values::{Tags, Values};
use crate::FileId;
use crate::model::Model;
use crate::model::actions::Referent;
use crate::rewrite::printed::{Obstacle, Printed};
use crate::rewrite::references::Reach;
use crate::rewrite::{comments, layout};

/// The text of an alternative.
#[derive(Clone)]
pub(super) struct Composed {
    pub(super) text: String,
    /// Its symbols, if that is all that it has.
    pub(super) bare: Option<Vec<String>>,
}

/// What stands for one old symbol.
struct Child<'m> {
    value: Value<'m>,
    /// The number of the one new symbol that has its location.
    location: Option<usize>,
    words: Vec<String>,
    /// Whether it is the old symbol itself.
    is_same: bool,
}

pub(super) struct Composer<'c, 'm> {
    pub(super) model: &'m Model,
    pub(super) naming: &'c Naming<'m>,
    pub(super) values: &'c Values,
    pub(super) reach: &'c Reach<'m>,
    pub(super) printed: &'c mut Printed,
}

/// The work on one production.
struct Row<'r, 'c, 'm> {
    composer: &'r mut Composer<'c, 'm>,
    new: &'r NewProduction,
    /// How many symbols have been written, and how many new mid-rule actions.
    symbols: usize,
    insertions: usize,
    variables: Vec<String>,
    ends_in_action: bool,
}

impl Composer<'_, '_> {
    pub(super) fn compose(&mut self, new: &NewProduction) -> Result<Composed, Obstacle> {
        self.printed.is_noticeable |= new.rhs.contains(&Token::ERROR.into());
        let mut row =
            Row { composer: self, new, symbols: 0, insertions: 0, variables: Vec::new(), ends_in_action: false };
        let mut recipe = &new.recipe;
        // A rule for the rest passes its value on by default.
        if let Recipe::Reshaped(sources) = recipe {
            row.check_valueless(sources)?;
            recipe = &Recipe::Symbol(0);
        }
        match recipe {
            Recipe::Node(production, parts) => row.outermost(*production, parts),
            _ => Ok(row.bare(new.rhs.iter().map(|&it| row.composer.naming.spell(it)).collect())),
        }
    }
}

impl<'m> Row<'_, '_, 'm> {
    fn grammar(&self) -> &'m Grammar {
        self.composer.model.grammar()
    }

    fn tag(&self, symbol: impl Into<Symbol>) -> Option<&'m str> {
        self.composer.naming.tag(symbol.into())
    }

    fn matters(&self, rule: Nonterminal) -> bool {
        self.composer.values.matters(rule, self.tag(rule))
    }

    fn check_valueless(&self, sources: &[Production]) -> Result<(), Obstacle> {
        for &production in sources {
            let source = Source::of(self.composer.model, production)?;
            if source.actions().next().is_some() || self.matters(self.grammar().lhs(production)) {
                return Err(Obstacle::ListActions);
            }
        }
        Ok(())
    }

    /// What follows the symbols: `%prec`, where they alone would not give the precedence.
    fn rank(&self) -> Option<String> {
        let model = self.composer.model;
        let by_default = model.directives.default_rank(model.sources(), self.grammar(), &self.new.rhs);
        let (token, printer) =
            (self.new.ranked_as.filter(|&it| Some(it) != by_default), model.sources().printer(FileId::ROOT));
        printer.ending(token.map(|token| printer.rank(model.write_token(token))))
    }

    fn bare(&self, symbols: Vec<String>) -> Composed {
        let empty = symbols.is_empty().then(|| layout::empty(self.composer.model.sources(), FileId::ROOT).to_owned());
        let words: Vec<String> = symbols.iter().cloned().chain(empty).chain(self.rank()).collect();
        Composed { text: words.join(" "), bare: self.rank().is_none().then_some(symbols) }
    }

    fn outermost(&mut self, production: Production, parts: &[Recipe]) -> Result<Composed, Obstacle> {
        let (source, mut prelude) = (Source::of(self.composer.model, production)?, Vec::new());
        let mut children = self.children(production, parts, self.new.rhs.len(), &mut prelude)?;
        let own = source.final_action().map(|it| source.code(it)).transpose()?;
        let (rule, mut body) = (self.grammar().lhs(production), String::new());
        // The parser starts an action with `$$ = $1`, and that may now be another value.
        let is_first_kept = matches!(children.first(), Some(Child { value: Value::Slot { number: 1, .. }, .. }));
        let preset = if is_first_kept && (own.is_some() || prelude.is_empty()) {
            None
        } else {
            self.preset("$$", own.as_ref(), production, &children)?
        };
        prelude.extend(preset.map(|code| Prelude { code, only_for: None }));
        // A phrase that began with an empty rule began where the one before it ended.
        self.composer.printed.is_noticeable |=
            self.composer.values.has_locations && children.first().is_some_and(|it| it.words.is_empty());
        if let Some(code) = &own {
            body += &self.rendered(code, production, &children, true, |it| {
                Ok(
                    if it.is_named && (rule != self.new.lhs || parts.iter().any(|it| !matches!(it, Recipe::Symbol(_))))
                    {
                        positional(it, "$")
                    } else {
                        it.text.to_owned()
                    },
                )
            })?;
        }
        let has_action = own.is_some() || self.ends_in_action;
        let action = Some(block(prelude, &body)).filter(|it| has_action || it != "{ }");
        self.put_moved_actions_in_place(parts, &mut children);
        if source.is_plain {
            let words: Vec<Vec<String>> = children.into_iter().map(|it| it.words).collect();
            Ok(Composed {
                text: laid_out(self.composer.model.sources(), source, &words, self.rank(), action),
                bare: None,
            })
        } else {
            let bare = self.bare(children.into_iter().flat_map(|it| it.words).collect());
            Ok(action.map_or(bare.clone(), |action| Composed { text: format!("{} {action}", bare.text), bare: None }))
        }
    }

    /// A moved action is written behind the symbol that it now follows.
    fn put_moved_actions_in_place(&self, parts: &[Recipe], children: &mut [Child<'m>]) {
        let places: Vec<Vec<usize>> = parts.iter().map(Recipe::places).collect();
        for (index, own) in places.iter().enumerate() {
            let passed = (index + 1..places.len()).rfind(|&later| !places[later].is_empty() && places[later] < *own);
            if let Some(passed) = passed {
                let words = std::mem::take(&mut children[index].words);
                children[passed].words.extend(words);
            }
        }
    }

    /// `end` is the number of symbols in front of the action that `prelude` is for.
    fn children(
        &mut self,
        production: Production,
        parts: &[Recipe],
        end: usize,
        prelude: &mut Vec<Prelude>,
    ) -> Result<Vec<Child<'m>>, Obstacle> {
        let (source, mut children) = (Source::of(self.composer.model, production)?, Vec::new());
        let is_outermost = matches!(&self.new.recipe, Recipe::Node(_, own) if std::ptr::eq(&own[..], parts));
        let is_in_place = is_outermost && self.new.recipe == Recipe::unchanged(self.grammar(), production);
        for (index, recipe) in parts.iter().enumerate() {
            if !is_in_place
                && source.part(index).is_some_and(|part| self.composer.reach.of_part(source.written, part) > 0)
            {
                return Err(Obstacle::Stack);
            }
            let child = match recipe {
                Recipe::Symbol(place) => self.symbol(*place, production, index, &children, is_outermost)?,
                Recipe::Node(inner, parts) => self.inner(*inner, parts, end, prelude)?,
                Recipe::Reshaped(_) => return Err(Obstacle::ListActions),
            };
            children.push(child);
        }
        Ok(children)
    }

    fn symbol(
        &mut self,
        place: usize,
        owner: Production,
        index: usize,
        earlier: &[Child<'m>],
        keeps_label: bool,
    ) -> Result<Child<'m>, Obstacle> {
        let (symbol, source) = (self.new.rhs[place], Source::of(self.composer.model, owner)?);
        let (number, part) = (place + self.insertions + 1, source.part(index));
        let (is_same, is_moved) =
            (self.grammar().rhs(owner)[index] == symbol && !self.composer.naming.is_new(symbol), place != self.symbols);
        let mut tag = self.tag(symbol);
        let mut word = match part {
            Some(part) if part.is_action() => {
                let code = source.code(part)?;
                if earlier.iter().any(|it| matches!(it.value, Value::Variable { .. })) && !code.mentions.is_empty() {
                    return Err(Obstacle::Order);
                }
                tag = code.prefix.trim().strip_prefix('<').and_then(|it| it.strip_suffix('>'));
                let body = self.rendered(&code, owner, earlier, false, |it| Ok(positional(it, "$")))?;
                format!("{}{{{body}}}", code.prefix)
            }
            Some(part) if is_same && part.label.is_none() => source.written.at.text(part.range).to_owned(),
            _ if self.composer.naming.is_action(symbol) => return Err(Obstacle::Sugar),
            _ => self.composer.naming.spell(symbol),
        };
        if keeps_label && let Some(label) = part.and_then(|it| it.label) {
            word += &format!("[{}]", source.written.at.text(label));
        }
        if is_moved && (self.insertions > 0 || !keeps_label && self.composer.naming.is_action(symbol)) {
            return Err(Obstacle::Order);
        }
        self.symbols += 1;
        self.ends_in_action = self.new.rhs.last().is_some_and(|&last| self.composer.naming.is_action(last));
        Ok(Child { value: Value::Slot { number, tag }, location: Some(number), words: vec![word], is_same })
    }

    fn inner(
        &mut self,
        production: Production,
        parts: &[Recipe],
        end: usize,
        prelude: &mut Vec<Prelude>,
    ) -> Result<Child<'m>, Obstacle> {
        let (source, rule) = (Source::of(self.composer.model, production)?, self.grammar().lhs(production));
        let code = source.final_action().map(|it| source.code(it)).transpose()?;
        let code = code.filter(|code| !code.is_blank() || self.starts_empty(rule));
        // On an error, the parser would have destroyed the rule's value.
        self.composer.printed.is_noticeable |= self.composer.values.has_destructors;
        let length: usize = parts.iter().map(|it| it.places().len()).sum();
        let passed = &self.new.rhs[self.symbols + length..end];
        let acts = |symbol: &Symbol| {
            symbol.nonterminal().is_some_and(|it| self.composer.values.acts(self.composer.naming.kin(it)))
        };
        let stays =
            code.as_ref().is_some_and(|code| !code.is_timeless() && !code.is_blank()) && passed.iter().any(acts);
        let mut own_prelude = Vec::new();
        let children = match stays {
            true => self.children(production, parts, self.symbols + length, &mut own_prelude)?,
            false => self.children(production, parts, end, prelude)?,
        };
        let mut words: Vec<String> = children.iter().flat_map(|it| it.words.clone()).collect();
        if length > 0 {
            words.extend(comments::of_alternative(source.written));
        }
        let location = if let [only] = &children[..] { only.location } else { None };
        let by_default = children.first().map_or(Value::Unset, |first| first.value.clone());
        let same_tag = |index: usize| self.tag(self.grammar().rhs(production)[index]) == self.tag(rule);
        let value = match &code {
            None => by_default,
            Some(code) if let Some(index) = code.passed_on().filter(|&it| same_tag(it)) => {
                children[index].value.clone()
            }
            Some(code) if code.mentions.iter().any(|it| it.is_location && it.referent == Referent::Result) => {
                return Err(Obstacle::Location);
            }
            Some(code) if code.is_bound() => return Err(Obstacle::Control),
            Some(code) if stays => {
                let (word, value) = self.in_mid_rule(code, production, &children, own_prelude)?;
                words.push(word);
                value
            }
            Some(code) => {
                // The scanner has read on by then, and the action may have steered it.
                self.composer.printed.is_noticeable |=
                    !passed.is_empty() && !code.is_one_assignment() && !code.is_blank();
                self.in_prelude(code, production, &children, prelude)?
            }
        };
        Ok(Child { value, location, words, is_same: false })
    }

    /// Whether an action of the rule starts with a value of its own.
    fn starts_empty(&self, rule: Nonterminal) -> bool {
        self.composer.values.tags == Tags::Variants && self.tag(rule).is_some()
    }

    /// The statement that gives `result` the value that the parser would have given `$$` before `code`.
    fn preset(
        &self,
        result: &str,
        code: Option<&Code<'m>>,
        production: Production,
        children: &[Child<'m>],
    ) -> Result<Option<String>, Obstacle> {
        let (rule, values) = (self.grammar().lhs(production), self.composer.values);
        let is_read = self.matters(rule) || code.is_some_and(Code::mentions_result);
        let is_needed = is_read && code.is_none_or(|code| !code.sets_result() && values.tags != Tags::Variants);
        let Some(first) = children.first().filter(|first| is_needed && !matches!(first.value, Value::Unset)) else {
            return Ok(None);
        };
        let is_same_type =
            values.tags == Tags::Members || self.tag(rule) == self.tag(self.grammar().rhs(production)[0]);
        match self.value_of(&first.value, self.tag(rule), true) {
            Some(value) if is_same_type && values.can_be_assigned(self.tag(rule)) => {
                Ok(Some(format!("{result} = {value};")))
            }
            _ => Err(Obstacle::Value),
        }
    }

    /// As [`read`], but moved where Bison would have moved it.
    fn value_of(&self, value: &Value<'m>, tag: Option<&str>, is_copied: bool) -> Option<String> {
        let is_moved = self.composer.values.are_moved && matches!(value, Value::Variable { .. });
        read(value, tag, is_copied && !is_moved).map(|it| if is_moved { format!("std::move({it})") } else { it })
    }

    fn in_mid_rule(
        &mut self,
        code: &Code<'m>,
        production: Production,
        children: &[Child<'m>],
        mut prelude: Vec<Prelude>,
    ) -> Result<(String, Value<'m>), Obstacle> {
        let (tag, values) = (self.tag(self.grammar().lhs(production)), self.composer.values);
        let (own_tag, stated_tag) = if values.tags == Tags::Members { (None, tag) } else { (tag, None) };
        let result = |it: Mention<'m>| Ok(positional(Mention { tag: it.tag.or(stated_tag), ..it }, "$"));
        let preset = self.preset(
            &stated_tag.map_or("$$".to_owned(), |tag| format!("$<{tag}>$")),
            Some(code),
            production,
            children,
        )?;
        prelude.extend(preset.map(|code| Prelude { code, only_for: None }));
        let body = self.rendered(code, production, children, false, result)?;
        self.insertions += 1;
        self.composer.printed.has_new_mid_rule_action = true;

        let word = own_tag.map(|tag| format!("<{tag}>")).unwrap_or_default() + &block(prelude, &body);
        Ok((word, Value::Slot { number: self.symbols + self.insertions, tag: own_tag }))
    }

    fn in_prelude(
        &mut self,
        code: &Code<'m>,
        production: Production,
        children: &[Child<'m>],
        prelude: &mut Vec<Prelude>,
    ) -> Result<Value<'m>, Obstacle> {
        let scoped = |body: String| if code.needs_no_scope() { body.trim().to_owned() } else { format!("{{{body}}}") };
        if !code.mentions_result() && !self.starts_empty(self.grammar().lhs(production)) {
            prelude.push(Prelude {
                code: scoped(self.rendered(code, production, children, false, |_| Err(Obstacle::Value))?),
                only_for: None,
            });
            return Ok(children.first().map_or(Value::Unset, |first| first.value.clone()));
        }
        let (rule, whole) = (self.grammar().lhs(production), self.new_variable(production));
        let (declaration, place) = self.composer.values.variable(&whole, self.tag(rule))?;
        let value = Value::Variable { whole: whole.clone(), place: place.clone(), constant: code.constant() };
        let body = self.rendered(code, production, children, false, |it| {
            read(&value, it.tag.or(self.tag(rule)), false).ok_or(Obstacle::Value)
        })?;
        let statements = [declaration]
            .into_iter()
            .chain(self.preset(&place, Some(code), production, children)?)
            .chain([scoped(body)]);
        let only_for = (code.is_timeless() || code.is_blank()).then_some(whole);
        prelude.push(Prelude { code: statements.collect::<Vec<_>>().join(" ").trim_end().to_owned(), only_for });
        Ok(value)
    }

    /// A name that stands nowhere in the grammar's text, and so hides nothing.
    fn new_variable(&mut self, production: Production) -> String {
        let model = self.composer.model;
        let stem =
            model.spell(self.grammar().lhs(production)).replace(|it: char| !it.is_ascii_alphanumeric(), "_") + "_value";
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let is_free = |name: &String| {
            !self.variables.contains(name)
                && model.sources().files().all(|(_, file)| !file.text().contains(name.as_str()))
        };
        let name = std::iter::once(stem.clone()).chain(numbered).find(is_free).unwrap_or_default();
        self.variables.push(name.clone());
        name
    }

    /// `result` writes `$$` and `@$`. Only the outermost production `keeps_labels`.
    fn rendered(
        &self,
        code: &Code<'m>,
        production: Production,
        children: &[Child<'m>],
        keeps_labels: bool,
        result: impl Fn(Mention<'m>) -> Result<String, Obstacle>,
    ) -> Result<String, Obstacle> {
        let source = Source::of(self.composer.model, production)?;
        let is_in_place = self.new.recipe == Recipe::unchanged(self.grammar(), production);
        code.rendered(|index, mention| {
            let at = match mention.referent {
                Referent::Result => return result(mention),
                Referent::Outside if is_in_place => return Ok(mention.text.to_owned()),
                Referent::Outside => return Err(Obstacle::Stack),
                Referent::Part(at) => at,
            };
            let child = &children[at];
            let has_label = child.words.len() == 1
                && source.part(at).is_some_and(|it| it.label.is_some())
                && child.words[0].ends_with(']');
            if mention.is_named && keeps_labels && child.is_same && (has_label || is_in_place) {
                Ok(mention.text.to_owned())
            } else if mention.is_location {
                child.location.map(|number| format!("@{number}")).ok_or(Obstacle::Location)
            } else {
                let symbol = self.grammar().rhs(production)[at];
                let implied =
                    if let (true, Value::Slot { tag, .. }) = (self.composer.model.is_action(symbol), &child.value) {
                        *tag
                    } else {
                        self.tag(symbol)
                    };
                self.value_of(&child.value, mention.tag.or(implied), code.is_assigned_whole(index))
                    .ok_or(Obstacle::Value)
            }
        })
    }
}

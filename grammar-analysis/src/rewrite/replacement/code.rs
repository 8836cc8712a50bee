//! The little that can be told of an action's code without a compiler. In doubt, the answer is the cautious one.

use grammar_syntax::Local;
use grammar_syntax::ast::{PartKind, Target};

use crate::Placed;
use crate::model::actions::{Action, Referent};
use crate::rewrite::printed::Obstacle;

/// Words that tie code to the very reduction that it runs in, or that cannot stand twice in one function.
const BOUND_WORDS: [&str; 14] = [
    "break",
    "continue",
    "goto",
    "static",
    "return",
    "YYERROR",
    "YYBACKUP",
    "yychar",
    "yyclearin",
    "yyerrok",
    "yylval",
    "yyval",
    "yyvsp",
    "yyloc",
];
const CONSTANT_WORDS: [&str; 3] = ["true", "false", "nullptr"];

/// An action without its braces, cut at its references.
pub(crate) struct Code<'m> {
    /// A type in front of a mid-rule action, or nothing.
    pub(crate) prefix: &'m str,
    /// One more than there are mentions.
    pub(super) texts: Vec<&'m str>,
    pub(crate) mentions: Vec<Mention<'m>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mention<'m> {
    pub(crate) text: &'m str,
    pub(crate) referent: Referent,
    pub(crate) is_location: bool,
    pub(crate) is_named: bool,
    /// As in `$<tag>1`.
    pub(crate) tag: Option<&'m str>,
}

impl<'m> Code<'m> {
    pub(crate) fn of(at: Placed<'m>, action: &Action<'_, 'm>) -> Result<Code<'m>, Obstacle> {
        let PartKind::Action { code, .. } = action.part.kind else { return Err(Obstacle::Layout) };
        let (whole, start) = (at.text(action.part.range), at.item.range(action.part.range).start());
        let offsets = |range: Local| std::ops::Range::<usize>::from(at.item.range(range) - start);
        let braces = offsets(code);
        if !whole[braces.clone()].starts_with('{') || !whole[braces.clone()].ends_with('}') {
            return Err(Obstacle::Control);
        }
        let (mut texts, mut mentions, mut done) = (Vec::new(), Vec::new(), braces.start + 1);
        for reference in action.references {
            let (text, range) = (at.text(reference.range), offsets(reference.range));
            texts.push(&whole[done..range.start]);
            done = range.end;
            mentions.push(Mention {
                text,
                referent: action.resolve(reference).map_err(|_| Obstacle::Value)?,
                is_location: text.starts_with('@'),
                is_named: reference.target == Target::Name,
                tag: text.strip_prefix("$<").and_then(|it| Some(it.rsplit_once('>')?.0)),
            });
        }
        texts.push(&whole[done..braces.end - 1]);
        Ok(Code { prefix: &whole[..braces.start], texts, mentions })
    }

    /// With each mention replaced.
    pub(crate) fn rendered(
        &self,
        mut replace: impl FnMut(usize, Mention<'m>) -> Result<String, Obstacle>,
    ) -> Result<String, Obstacle> {
        let mut text = self.texts[0].to_owned();
        for (index, &mention) in self.mentions.iter().enumerate() {
            text += &replace(index, mention)?;
            text += self.texts[index + 1];
        }
        Ok(text)
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.texts
            .iter()
            .flat_map(|text| text.split(|it: char| !it.is_alphanumeric() && it != '_'))
            .filter(|it| !it.is_empty())
    }

    pub(super) fn is_blank(&self) -> bool {
        self.mentions.is_empty() && self.texts[0].trim().is_empty()
    }

    /// Whether it would mean something else in another action, or in two.
    pub(crate) fn is_bound(&self) -> bool {
        let has_switch = self.words().any(|word| ["switch", "for", "while", "foreach"].contains(&word));
        self.words().any(|word| BOUND_WORDS.contains(&word) && !(has_switch && ["break", "continue"].contains(&word)))
    }

    fn first_result(&self) -> Option<usize> {
        self.mentions.iter().position(|it| it.referent == Referent::Result && !it.is_location)
    }

    pub(crate) fn mentions_result(&self) -> bool {
        self.first_result().is_some()
    }

    /// Whether it assigns `$$` before it reads it, on every path.
    pub(crate) fn sets_result(&self) -> bool {
        let Some(first) = self.first_result() else { return false };
        let (before, after) = (self.texts[..=first].concat(), self.texts[first + 1].trim_start());
        let is_statement = before.trim_end().chars().next_back().is_none_or(|it| matches!(it, ';' | '}'));
        let statement = self.texts[first + 1..].iter().position(|it| it.contains(';')).unwrap_or_default();
        let reads_itself = self.mentions[first + 1..].iter().take(statement).any(|it| it.referent == Referent::Result);
        is_statement
            && before.matches('{').count() == before.matches('}').count()
            && after.starts_with('=')
            && !after.starts_with("==")
            && !reads_itself
    }

    /// Whether it is just `$$ = …;`.
    pub(super) fn is_one_assignment(&self) -> bool {
        let text = self.texts.concat();
        self.sets_result()
            && self.first_result() == Some(0)
            && self.texts[0].trim().is_empty()
            && text.matches(';').count() == 1
            && text.trim_end().ends_with(';')
    }

    /// Whether it can stand among other statements without its braces, as it declares nothing.
    pub(super) fn needs_no_scope(&self) -> bool {
        let text = self.texts.join("x").replace("->", ".");
        let has_one_name = |statement: &str| {
            let start = statement.split(['(', '=']).next().unwrap_or_default();
            start.split(|it: char| !it.is_alphanumeric() && !"_.".contains(it)).filter(|it| !it.is_empty()).count() <= 1
        };
        !text.contains("//") && !text.contains(['#', '{']) && text.split(';').all(has_one_name)
    }

    /// The value that `$$ = $n;` passes on.
    pub(super) fn passed_on(&self) -> Option<usize> {
        match self.mentions[..] {
            [
                Mention { tag: None, .. },
                Mention { referent: Referent::Part(index), tag: None, is_location: false, .. },
            ] if self.is_one_assignment() && self.texts[1].trim() == "=" && self.texts[2].trim() == ";" => Some(index),
            _ => None,
        }
    }

    /// Whether it only computes `$$` from constants and values, so that it does not matter when it runs.
    pub(super) fn is_timeless(&self) -> bool {
        let text = self.texts.concat();
        let is_constant = |word: &str| {
            CONSTANT_WORDS.contains(&word)
                || word.starts_with(|it: char| it.is_ascii_digit())
                || !word.contains(char::is_lowercase)
        };
        self.is_one_assignment()
            && self.words().all(is_constant)
            && text.matches('=').count() == 1
            && !["(", "[", "*", "->", "++", "--"].iter().any(|mark| text.contains(mark))
    }

    /// The right side of `$$ = CONSTANT;`.
    pub(super) fn constant(&self) -> Option<&'m str> {
        let value = self.texts.get(1)?.trim().strip_prefix('=')?.strip_suffix(';')?;
        (self.mentions.len() == 1 && self.is_timeless()).then_some(value.trim())
    }

    /// Whether the mention at `index` is all of the right side of an assignment.
    pub(super) fn is_assigned_whole(&self, index: usize) -> bool {
        self.texts[index].trim_end().ends_with(" =") && self.texts[index + 1].trim_start().starts_with(';')
    }

    /// The same for two actions that do the same, whatever their layout and the names in their references.
    pub(super) fn essence(&self) -> Result<String, Obstacle> {
        if self.words().any(|word| word == "static") {
            return Err(Obstacle::Control);
        }
        let text =
            self.rendered(|_, it| Ok(format!("_{:?}{}{:?}_", it.referent, it.is_location, it.tag).replace('"', "")))?;
        if text.contains(['"', '\'', '#']) || text.contains("//") {
            return Ok(text.trim().to_owned());
        }
        // A blank matters only between two words, or two signs.
        let mut essence = String::new();
        for word in text.split_whitespace() {
            let is_word = |mark: char| mark.is_alphanumeric() || mark == '_';
            essence.extend(
                (essence.ends_with(is_word) == word.starts_with(is_word) && !essence.is_empty()).then_some(' '),
            );
            essence += word;
        }
        Ok(essence)
    }
}

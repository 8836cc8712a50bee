//! Writes reshaped rules in the layout of those that they come from.

use grammar_syntax::{Directive, TextRange, TextSize, TokenKind};

use super::body::{Body, Definition, Slot};
use super::outcome::Reshaped;
use crate::model::Model;
use crate::rewrite::declarations::{add_declaration, line_after};
use crate::rewrite::layout::{empty, ends_line, line_before, line_end, unused_name};
use crate::{Sources, Span, TextEdit};

pub(super) struct Writer<'m> {
    model: &'m Model,
    edits: Vec<TextEdit>,
    new_rules: Vec<String>,
    /// The comments above alternatives that have left the latest rule, each with its slot.
    displaced: Vec<(usize, Vec<&'m str>)>,
}

impl<'m> Writer<'m> {
    pub(super) fn new(model: &'m Model) -> Writer<'m> {
        Writer { model, edits: Vec::new(), new_rules: Vec::new(), displaced: Vec::new() }
    }

    pub(super) fn finish(self) -> Reshaped {
        Reshaped { edits: self.edits, new_rules: self.new_rules }
    }

    /// `E'` as in a textbook where the rule is named as in one, and else `expr_rest`.
    pub(super) fn new_name(&mut self, definition: &Definition<'m>) -> String {
        let old = self.model.names()[definition.name].declared_spelling(self.model.sources());
        let is_name = definition.slots[0].written.at.notation.is_name;
        let unused = |stem: &str| unused_name(self.model, stem, &self.new_rules);
        let primed = (1..=3).map(|count| old.to_owned() + &"'".repeat(count));
        let mut primed = primed.filter(|it| it.starts_with(char::is_uppercase) && is_name(it));
        let name = primed.find(|it| unused(it) == *it);
        let name = name.unwrap_or_else(|| unused(&format!("{}_rest", old.trim_end_matches('\''))));
        self.new_rules.push(name.clone());
        name
    }

    /// Puts `bodies`, which are in the order of their slots, in each slot that does not keep its text.
    pub(super) fn replace(
        &mut self,
        definition: &Definition<'m>,
        bodies: &[Body<'m>],
        is_kept: impl Fn(usize) -> bool,
    ) {
        self.displaced.clear();
        let (sources, mut number) = (self.model.sources(), 0);
        for slots in definition.slots.chunk_by(|_, next| next.written.index > 0) {
            let (style, mut text) = (Style::of(sources, slots, None), Text::default());
            for slot in slots {
                let own = &bodies[bodies.partition_point(|it| it.slot < number)..];
                let own = &own[..own.partition_point(|it| it.slot == number)];
                if is_kept(number) {
                    text.alternative(&style, &comments_above(slot), sources.text(slot.span).trim());
                } else if own.is_empty() {
                    self.displaced.push((number, comments_above(slot)));
                }
                for (index, body) in own.iter().enumerate().filter(|_| !is_kept(number)) {
                    let above = if index == 0 { comments_above(slot) } else { Vec::new() };
                    text.alternative(&style, &above, &style.body(body));
                }
                number += 1;
            }
            self.edits.push(replacement(sources, slots, text, &style));
        }
    }

    /// Adds the rule `name` after the one that it comes from, and gives it that one's type if it `has_value`.
    pub(super) fn add(&mut self, after: &Definition<'m>, name: &str, bodies: &[Body<'m>], has_value: bool) {
        let (sources, last) = (self.model.sources(), &after.slots[after.slots.len() - 1]);
        let mut style = Style::of(sources, &after.slots[after.slots.len() - 1 - last.written.index..], Some(name));
        let has_comments = bodies.iter().any(|it| !it.comments.is_empty());
        style.is_on_lines |= has_comments || self.displaced.iter().any(|it| !it.1.is_empty());
        let mut text = Text::default();
        for body in bodies {
            let displaced = self.displaced.binary_search_by_key(&body.slot, |it| it.0);
            let above = displaced.map(|index| std::mem::take(&mut self.displaced[index].1)).unwrap_or_default();
            text.alternative(&style, &above, &style.body(body));
        }
        text.push(&style, &style.closer);
        let rule = format!("{}{name}{}{}", style.gap_between_rules, style.arrow, text.written);
        self.edits.push(line_after(sources, last.written.at, &rule));
        if has_value && !after.tag.is_empty() {
            let declaration = format!("%type {} {name}", after.tag);
            self.edits.push(add_declaration(sources, last.span.file, &declaration, |it| it == Directive::Type));
        }
    }
}

/// Moves the first of `bodies` up, if the rule's first definition would go. Its place can make the rule the start.
pub(super) fn from_first_definition<'m>(definition: &Definition<'m>, mut bodies: Vec<Body<'m>>) -> Vec<Body<'m>> {
    if let Some(first) = bodies.first_mut().filter(|it| definition.slots[it.slot].written.index != it.slot) {
        first.comments.splice(..0, comments_above(&definition.slots[first.slot]));
        first.slot = 0;
    }
    bodies
}

/// The edit that gives one definition of a rule these alternatives. With none left it goes, but for its comments.
fn replacement(sources: &Sources, slots: &[Slot<'_>], mut text: Text, style: &Style<'_>) -> TextEdit {
    let (first, last) = (&slots[0], &slots[slots.len() - 1]);
    let (at, whole) = (first.written.at, first.written.at.span(first.written.at.item.content()));
    if text.written.is_empty() {
        let inside = first.span.range.cover(last.span.range);
        let comments = comments_in(first, whole.range).filter(|it| !inside.contains_range(it.0));
        return TextEdit::replace(whole, comments.map(|it| format!("{}{}", it.1, style.line_end)).collect::<String>());
    }
    let end = whole.range.end().max(last.span.range.end());
    let span = Span { file: at.file, range: TextRange::new(first.span.range.start(), end) };
    let closer = between(sources, last, last.span.range.end(), end);
    if !closer.is_empty() || !ends_line(sources, span) {
        text.push(style, closer);
    }
    TextEdit::replace(span, text.written)
}

fn between<'m>(sources: &'m Sources, slot: &Slot<'_>, start: TextSize, end: TextSize) -> &'m str {
    sources.text(Span { file: slot.span.file, range: TextRange::new(start, end) })
}

fn comments_in<'m>(slot: &Slot<'m>, range: TextRange) -> impl Iterator<Item = (TextRange, &'m str)> + use<'m> {
    let at = slot.written.at;
    let tokens = at.item.tokens();
    let later = tokens[tokens.partition_point(|it| at.item.range(it.range).start() < range.start())..].iter();
    let inside = later.take_while(move |it| at.item.range(it.range).end() <= range.end());
    inside.filter(|it| it.kind == TokenKind::Comment).map(move |it| (at.item.range(it.range), at.text(it.range)))
}

/// The comments between the line of the alternative before and this one's bar.
fn comments_above<'m>(slot: &Slot<'m>) -> Vec<&'m str> {
    let Some(index) = slot.written.index.checked_sub(1) else { return Vec::new() };
    let before = Slot::of(crate::Written { index, ..slot.written });
    comments_in(slot, TextRange::new(before.span.range.end(), slot.span.range.start())).map(|it| it.1).collect()
}

/// The white space and marks of a rule.
struct Style<'m> {
    line_end: &'static str,
    empty: &'static str,
    /// From the name through the arrow, and what follows that.
    arrow: String,
    after_arrow: String,
    /// What stands in front of a bar that starts a line.
    indent: String,
    after_bar: &'m str,
    is_on_lines: bool,
    /// With the white space in front.
    closer: String,
    gap_between_rules: &'static str,
}

impl<'m> Style<'m> {
    /// That of one definition, for itself or for a rule with a `new_name`.
    fn of(sources: &'m Sources, slots: &[Slot<'m>], new_name: Option<&str>) -> Style<'m> {
        let (first, at) = (&slots[0], slots[0].written.at);
        let (line_end, content) = (line_end(sources, at.file), at.text(at.item.content()));
        let (name, lead) = (at.item.range(first.written.rule.name), at.item.range(first.written.alternative().lead));
        let blank_start = |text: &'m str| &text[..text.len() - text.trim_start().len()];
        let or_space = |blank: &'m str| if blank.is_empty() { " " } else { blank };
        let before_arrow = between(sources, first, name.end(), lead.start());
        let before_arrow = &before_arrow[before_arrow.trim_end().len()..];
        let arrow = format!("{before_arrow}{}", at.text(first.written.alternative().lead));
        let after_arrow = or_space(blank_start(sources.text(first.span))).to_owned();

        let bar = slots.get(1).map(|it| line_before(sources, at.file, it.span.range.start() - TextSize::of('|')));
        let own_indent = bar.filter(|it| it.trim().is_empty());
        let is_beside_name = !(arrow.clone() + &after_arrow).contains(['\n', '\r', '\t']);
        let indent = match (own_indent, new_name) {
            (Some(indent), None) => indent.to_owned(),
            (Some(indent), Some(_)) if !is_beside_name => indent.to_owned(),
            _ => {
                let head = format!("{}{arrow}", new_name.unwrap_or(at.text(first.written.rule.name)));
                " ".repeat(head.rsplit(['\n', '\r']).next().unwrap_or_default().chars().count() - 1)
            }
        };
        let closer = match content.strip_suffix(';').map(|rest| &rest[rest.trim_end().len()..]) {
            Some(blank) if is_beside_name && blank.contains(['\n', '\r']) && blank.ends_with(' ') => {
                format!("{line_end}{indent};")
            }
            blank => blank.map(|it| format!("{it};")).unwrap_or_default(),
        };
        let after_bar =
            slots.get(1).map(|it| blank_start(sources.text(it.span))).filter(|it| !it.contains(['\n', '\r']));
        let is_on_lines = own_indent.is_some() || after_arrow.contains(['\n', '\r']);
        Style {
            line_end,
            empty: if at.text(first.written.alternative().lead) == ":" { empty(sources, at.file) } else { "ε" },
            arrow,
            after_arrow,
            indent,
            after_bar: or_space(after_bar.unwrap_or_default()),
            is_on_lines,
            closer,
            gap_between_rules: if is_on_lines { line_end } else { "" },
        }
    }

    fn new_line(&self) -> String {
        format!("{}{}", self.line_end, self.indent)
    }

    fn body(&self, body: &Body<'_>) -> String {
        let symbols = body.values.len() - usize::from(body.values.last().is_some_and(|it| it.is_action));
        let mut words: Vec<&str> = body.values.iter().map(|it| &*it.text).collect();
        words
            .splice(symbols..symbols, (symbols == 0).then_some(self.empty).into_iter().chain(body.annotations.clone()));
        let mut text = Text { written: words.join(" "), ends_in_comment: false };
        for comment in &body.comments {
            text.push(self, &format!(" {comment}"));
            text.ends_in_comment = comment.starts_with("//");
        }
        text.written
    }
}

/// What follows a rule's arrow.
#[derive(Default)]
struct Text {
    written: String,
    /// Whether its last line may end in a `//` comment, so that nothing can follow there.
    ends_in_comment: bool,
}

impl Text {
    fn push(&mut self, style: &Style<'_>, text: &str) {
        let starts_line = text.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        if std::mem::take(&mut self.ends_in_comment) && !starts_line {
            self.written += &(style.new_line() + text.trim_start());
        } else {
            self.written += text;
        }
    }

    fn alternative(&mut self, style: &Style<'_>, above: &[&str], body: &str) {
        let is_first = self.written.is_empty();
        for comment in above {
            self.push(style, &(style.new_line() + comment));
            self.ends_in_comment = true;
        }
        let lead = match (is_first, style.is_on_lines) {
            (true, _) if above.is_empty() => style.after_arrow.clone(),
            (true, _) => format!("{} {}", style.new_line(), style.after_bar),
            (false, true) => format!("{}|{}", style.new_line(), style.after_bar),
            (false, false) => format!(" |{}", style.after_bar),
        };
        self.push(style, &(lead + body));
        self.ends_in_comment = body.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains("//"));
    }
}

//! Decides which brackets and marks in BNF are operators, and which are terminals.
//!
//! Where terminals are bare, `[ <a> ]` has two readings. The file must show which is meant, by something that makes
//! sense in only one of them, such as a `|` between the brackets. Otherwise it is refused.

use super::pieces::{Kind, Piece, Rules, closer};
use crate::import::Refusal;
use crate::import::cursor::Cursor;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::import::spec::read) enum Style {
    /// All but names and `|` are terminals.
    Plain,
    /// `[ ]` is optional, `{ }` repeats, and `?`, `*` and `+` are operators.
    Extended,
    /// `{ }` only groups, and `...` repeats.
    Sql,
}

const CHOICES: &str = "say which with `--from extended-bnf` (`{ }` repeats), `--from sql` (`{ }` groups) or `--from plain-bnf` (terminals)";

/// Two brackets that match, by their places in a rule.
struct Pair {
    open: usize,
    close: usize,
    has_bar: bool,
}

/// The first place in the file of each kind of evidence.
#[derive(Default)]
struct Evidence<'t> {
    /// Square brackets or braces that could be either.
    unclear: Option<&'t str>,
    /// The same, with a `|` in them.
    around_choice: Option<&'t str>,
    /// The same, where they would add nothing as operators.
    idle: Option<&'t str>,
    /// Braces with an operator after them.
    suffixed_braces: Option<&'t str>,
    braces_around_choice: Option<&'t str>,
    other_braces: Option<&'t str>,
    operator: Option<&'t str>,
    group: Option<&'t str>,
    dots: Option<&'t str>,
    /// A rule that holds only a bracket, as it would if bare ones were operators.
    named_bracket: Option<&'t str>,
}

/// Makes a `Word` of each piece that is a terminal.
pub(super) fn decide<'t>(
    cursor: &mut Cursor<'t>,
    rules: &mut Rules<'t>,
    named: Option<Style>,
    has_quotes: bool,
) -> Result<Style, Refusal> {
    let mut evidence = Evidence::default();
    for (rule, pieces) in rules.iter_mut().filter(|_| named != Some(Style::Plain)) {
        if !has_quotes {
            sort_out_bare(pieces);
        }
        check_operators(cursor, pieces, has_quotes)?;
        evidence.gather(&rule.name, pieces);
    }
    let has_long_names = rules.iter().any(|(rule, _)| rule.name.contains(' '));
    let (style, keeps_brackets) = match named {
        Some(style) => (style, style == Style::Plain),
        None if evidence.dots.is_some() => (Style::Sql, false),
        None if has_quotes => (Style::Extended, false),
        None => evidence.verdict(cursor, has_long_names)?,
    };
    for piece in rules.iter_mut().flat_map(|(_, pieces)| pieces) {
        let is_terminal = match piece.kind {
            Kind::Open | Kind::Close => {
                style == Style::Plain || (keeps_brackets && !piece.text.starts_with(['(', ')']))
            }
            Kind::Operator => style == Style::Plain,
            Kind::Dots => named == Some(Style::Plain),
            _ => false,
        };
        if is_terminal {
            piece.kind = Kind::Word;
        }
    }
    Ok(style)
}

fn pairs(pieces: &[Piece<'_>]) -> Vec<Pair> {
    let (mut pairs, mut open): (Vec<Pair>, Vec<Pair>) = (Vec::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        match piece.kind {
            Kind::Open => open.push(Pair { open: index, close: index, has_bar: false }),
            Kind::Bar => open.last_mut().into_iter().for_each(|pair| pair.has_bar = true),
            Kind::Close => {
                let pair = open.pop_if(|pair| closer(pieces[pair.open].text) == piece.text);
                pairs.extend(pair.map(|pair| Pair { close: index, ..pair }));
            }
            _ => {}
        }
    }
    pairs
}

/// What is a terminal in every style, in a file without quotes.
fn sort_out_bare(pieces: &mut [Piece<'_>]) {
    // As in `<bracket> ::= [ | ] | **`.
    let is_mark = |piece: &Piece<'_>| !piece.text.contains(char::is_alphanumeric) && piece.kind != Kind::Dots;
    let is_one_word =
        |it: &[Piece<'_>]| it.len() == 1 || (it.iter().all(is_mark) && it.iter().skip(1).all(|piece| piece.touches));
    let lists_marks = pieces.split(|piece| piece.kind == Kind::Bar).all(is_one_word);
    let mut is_terminal: Vec<bool> = pieces.iter().map(|piece| piece.text.starts_with(['(', ')'])).collect();
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.kind == Kind::Operator) {
        let operand = pieces[..index].last().filter(|_| piece.touches);
        let is_operand =
            |it: &Piece<'_>| matches!(it.kind, Kind::Name(_) | Kind::Close) || it.text.ends_with(char::is_alphanumeric);
        let is_last =
            pieces.get(index + 1).is_none_or(|next| !next.touches || matches!(next.kind, Kind::Bar | Kind::Close));
        is_terminal[index] = !operand.is_some_and(|it| is_operand(it) && (is_last || it.text == "}"));
    }
    // Parentheses that group have a reason to.
    for Pair { open, close, has_bar } in pairs(pieces) {
        let next = pieces.get(close + 1);
        let is_repeated = next.is_some_and(|it| {
            matches!(it.kind, Kind::Dots | Kind::Count(_)) || (it.kind == Kind::Operator && !is_terminal[close + 1])
        });
        if has_bar && next.is_some_and(|it| it.kind == Kind::Operator && it.touches) {
            is_terminal[close + 1] = false;
        }
        if (has_bar || is_repeated) && close > open + 1 {
            (is_terminal[open], is_terminal[close]) = (false, false);
        }
    }
    for (piece, is_terminal) in pieces.iter_mut().zip(is_terminal) {
        if (is_terminal || lists_marks) && matches!(piece.kind, Kind::Open | Kind::Close | Kind::Operator) {
            piece.kind = Kind::Word;
        }
    }
}

/// A `*` that stands apart may be either.
fn check_operators<'t>(cursor: &mut Cursor<'t>, pieces: &[Piece<'t>], has_quotes: bool) -> Result<(), Refusal> {
    for (index, piece) in pieces.iter().enumerate().skip(1) {
        if !matches!(piece.text, "?" | "*" | "+") || piece.touches {
            continue;
        }
        cursor.rest = piece.rest;
        let is_last = pieces.get(index + 1).is_none_or(|next| matches!(next.kind, Kind::Bar | Kind::Close));
        let is_after_group = pieces[index - 1].kind == Kind::Close && pieces[index - 1].text != "]";
        if if has_quotes {
            !is_last && !is_after_group
        } else {
            is_after_group && (is_last || pieces[index - 1].text == ")")
        } {
            let mark = piece.text;
            return cursor.refuse(format!(
                "this `{mark}` could be an operator or a terminal; join it to what it repeats, or quote it"
            ));
        } else if !has_quotes
            && is_last
            && (matches!(pieces[index - 1].kind, Kind::Name(_)) || pieces[index - 1].text == ")")
        {
            cursor
                .note(format!("this `{}` is read as a terminal; an operator would touch what it repeats", piece.text));
        }
    }
    Ok(())
}

impl<'t> Evidence<'t> {
    fn gather(&mut self, name: &str, pieces: &[Piece<'t>]) {
        for Pair { open, close, has_bar } in pairs(pieces) {
            let is_suffixed =
                pieces.get(close + 1).is_some_and(|next| matches!(next.kind, Kind::Operator | Kind::Count(_)));
            let ends =
                |index: Option<usize>| index.and_then(|it| pieces.get(it)).is_none_or(|piece| piece.kind == Kind::Bar);
            let holds_itself =
                close == open + 2 && matches!(&pieces[open + 1].kind, Kind::Name(inner) if inner == name);
            let is_idle = close == open + 1 || (holds_itself && ends(open.checked_sub(1)) && ends(Some(close + 1)));
            let found = match pieces[open].text {
                "(" => &mut self.group,
                "{" if is_suffixed => &mut self.suffixed_braces,
                _ if has_bar => &mut self.around_choice,
                _ if is_idle => &mut self.idle,
                _ => &mut self.unclear,
            };
            found.get_or_insert(pieces[open].rest);
            if pieces[open].text == "{" && !is_suffixed {
                (if has_bar { &mut self.braces_around_choice } else { &mut self.other_braces })
                    .get_or_insert(pieces[open].rest);
            }
        }
        if let [only @ Piece { text: "(" | "[" | "{", .. }] = pieces {
            self.named_bracket.get_or_insert(only.rest);
        }
        for pair in pieces.windows(2) {
            let is_operand = matches!(pair[0].kind, Kind::Name(_) | Kind::Close)
                || (pair[0].kind == Kind::Word && pair[0].text.len() > 1);
            match pair[1].kind {
                Kind::Operator | Kind::Count(_) => _ = self.operator.get_or_insert(pair[1].rest),
                Kind::Dots if is_operand => _ = self.dots.get_or_insert(pair[1].rest),
                _ => {}
            }
        }
    }

    /// For a file without quotes or dots. Also says whether square brackets and braces are terminals.
    fn verdict(&self, cursor: &mut Cursor<'t>, has_long_names: bool) -> Result<(Style, bool), Refusal> {
        let mut refuse = |place, what: &str| {
            cursor.rest = place;
            cursor.refuse(format!("{what}; {CHOICES}"))
        };
        let unclear = "these brackets could be terminals, or mark an optional or repeated part";
        let only_groups = self.braces_around_choice.filter(|_| self.other_braces.is_none());
        let (style, keeps_brackets) = match (self.suffixed_braces, self.around_choice, self.idle, self.unclear) {
            (Some(_), _, _, _) if let Some(place) = self.other_braces.or(self.unclear).or(self.idle) => {
                return refuse(place, unclear);
            }
            (None, None, None, Some(_))
                if has_long_names && self.named_bracket.is_some() && self.other_braces.is_none() =>
            {
                (Style::Sql, false)
            }
            (_, Some(_), Some(place), _) | (None, None, None, Some(place)) => return refuse(place, unclear),
            (None, Some(_), ..) if let Some(place) = only_groups.filter(|_| !has_long_names) => {
                return refuse(place, "these braces could group or repeat");
            }
            (None, Some(_), ..) if only_groups.is_some() => (Style::Sql, false),
            (Some(_), ..) | (_, Some(_), ..) => (Style::Extended, false),
            _ if self.operator.or(self.group).is_some() => (Style::Extended, true),
            _ => return Ok((Style::Plain, true)),
        };
        let places = [self.suffixed_braces, self.around_choice, self.operator, self.group, self.named_bracket];
        cursor.rest = places.into_iter().flatten().max_by_key(|rest| rest.len()).unwrap_or(cursor.rest);
        cursor.note(match style {
            Style::Sql => {
                "this is read as SQL's BNF, where `[ ]` is optional and `{ }` only groups; `--from` names the others"
            }
            _ => "this is read as extended BNF; `--from plain-bnf` makes terminals of its brackets and operators",
        });
        Ok((style, keeps_brackets))
    }
}

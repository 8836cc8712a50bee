//! Takes the vote: at each place, whether a line starts there, and with what white space.

use std::collections::HashMap;

use super::Indentation;
use super::ballot::{Ballot, Margin};
use super::columns::{MAX_COLUMN, Pen, Ruler, last_line, lines};
use super::places::{Place, Word};
use super::spacings::{Readings, Spacings, Spelling};
use crate::TokenKind;

const FRAME: Margin = Margin { leader_percent: 50, rare_percent: 25, against_one: 2 };
const INDENT: Margin = Margin { leader_percent: 60, rare_percent: 10, against_one: 3 };
const GAP: Margin = Margin { leader_percent: 85, rare_percent: 10, against_one: 4 };
const BREAK: Margin = Margin { leader_percent: 50, rare_percent: 10, against_one: 2 };

/// With fewer votes, a question about a special case goes to the ballot of the general one.
const QUORUM: usize = 5;
/// This many rules with no indent at all are a style.
const MIN_PLAIN_RULES: usize = 5;
const MAX_INDENT: usize = 16;

/// Gaps of one subject should look alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Subject<'t> {
    pub(super) place: Place,
    is_in_short_rule: bool,
    keyword: &'t str,
}

pub(super) struct Habits<'t> {
    pub(super) ruler: Ruler,
    pub(super) line_end: &'t str,
    /// Rules of one line vote apart where they are common. Where they are rare, they are laid out like the others.
    has_short_rules: bool,
    /// By subject, and by whether it is the special case of `is_special`.
    breaks: HashMap<(Subject<'t>, Option<bool>), Ballot<bool>>,
    /// By subject, and by whether a line starts.
    spacings: HashMap<(Subject<'t>, bool), Spacings<'t>>,
}

impl<'t> Habits<'t> {
    pub(super) fn of(words: &[Word<'t>], indentation: Option<Indentation>) -> Habits<'t> {
        let heads = words.iter().filter(|word| word.place == Place::Head);
        let (rules, short_rules) = (heads.clone().count(), heads.filter(|head| head.is_in_short_rule).count());
        let is_indented = |word: &Word<'_>| {
            let is_in_rule = word.place.is_frame() || word.place.is_action() || word.place == Place::Symbol;
            is_in_rule && word.place != Place::Head && word.starts_line() && !last_line(word.space).is_empty()
        };
        let shows_style = rules - short_rules >= MIN_PLAIN_RULES || words.iter().any(is_indented);
        let mut habits = Habits {
            ruler: Ruler::of(words),
            line_end: commonest_line_end(words),
            has_short_rules: !shows_style || (short_rules > 1 && short_rules * 10 > rules),
            breaks: HashMap::new(),
            spacings: HashMap::new(),
        };
        habits.count(words);
        if !shows_style {
            habits.assume_for_long_rules(indentation);
        }
        if !shows_style && short_rules < MIN_PLAIN_RULES {
            habits.assume_for_short_rules(indentation);
        }
        habits
    }

    fn count(&mut self, words: &[Word<'t>]) {
        let (mut pen, mut last_bar, mut under_bars) = (Pen::default(), None, Vec::new());
        for (index, word) in words.iter().enumerate() {
            let before = &words[index.saturating_sub(1)];
            if !matches!(word.place, Place::Comment | Place::Other | Place::End) && !word.has_page_break() {
                self.cast(word.item, before, word, &pen);
            }
            let line = word.starts_line().then(|| (word.item, last_line(word.space)));
            match word.place {
                Place::Bar => last_bar = line,
                Place::Semicolon if line.is_some() && line == last_bar => under_bars.push((before, word, pen.clone())),
                _ => {}
            }
            pen.write(self.ruler, word.space, word);
        }
        // If only one semicolon stands under its bars, it wins a tie.
        if let [(before, word, pen)] = &under_bars[..] {
            self.cast(usize::MAX, before, word, pen);
        }
    }

    /// A comment can force a line break, and says nothing of the gap after it.
    fn cast(&mut self, voter: usize, before: &Word<'t>, word: &Word<'t>, pen: &Pen) {
        let (subject, follows_comment) = (self.subject(word, pen), before.place == Place::Comment);
        if !follows_comment {
            for case in [None, Some(is_special(before, word))] {
                self.breaks.entry((subject, case)).or_default().cast(voter, word.starts_line());
            }
        }
        if word.starts_line() || !follows_comment {
            let readings = self.read(word, pen);
            self.spacings.entry((subject, word.starts_line())).or_default().cast(voter, readings);
        }
    }

    fn assume_for_long_rules(&mut self, indentation: Option<Indentation>) {
        use Spelling::{Literal, Offset};
        const SPACES: &str = "                  ";
        let (gap, first, bar) = match indentation {
            None => (" ", (false, Literal(" ")), Offset(0)),
            Some(Indentation::Tabs) => ("", (true, Literal("\t  ")), Literal("\t")),
            Some(Indentation::Spaces(count)) => {
                let count = count.clamp(1, MAX_INDENT);
                ("", (true, Literal(&SPACES[..count + 2])), Literal(&SPACES[..count]))
            }
        };
        let assumed = [
            (Place::Head, (true, Literal(""))),
            (Place::Arrow, (false, Literal(gap))),
            (Place::First, first),
            (Place::Bar, (true, bar)),
            (Place::AfterBar, (false, Literal(" "))),
            (Place::Semicolon, (true, bar)),
        ];
        for (place, (starts_line, spelling)) in assumed {
            self.assume(Subject { place, is_in_short_rule: false, keyword: "" }, starts_line, spelling);
        }
    }

    fn assume_for_short_rules(&mut self, indentation: Option<Indentation>) {
        for place in [Place::Arrow, Place::First, Place::Bar, Place::AfterBar, Place::Semicolon] {
            let gap = if place == Place::Arrow && indentation.is_some() { "" } else { " " };
            self.assume(Subject { place, is_in_short_rule: true, keyword: "" }, false, Spelling::Literal(gap));
        }
    }

    /// Replaces the votes on a subject with one, which overrules every other answer.
    fn assume(&mut self, subject: Subject<'t>, starts_line: bool, spelling: Spelling<'t>) {
        let (mut breaks, mut spacings) = (Ballot::default(), Spacings::default());
        breaks.cast(0, starts_line);
        spacings.cast(0, Readings { literal: spelling, measured: spelling });
        self.breaks.remove(&(subject, Some(false)));
        self.breaks.remove(&(subject, Some(true)));
        self.breaks.insert((subject, None), breaks);
        self.spacings.insert((subject, starts_line), spacings);
    }

    pub(super) fn subject(&self, word: &Word<'t>, pen: &Pen) -> Subject<'t> {
        let is_in_short_rule =
            word.is_in_short_rule && (self.has_short_rules || word.is_in_table) && word.place != Place::Head;
        Subject { place: pen.place_of(word), is_in_short_rule, keyword: word.keyword }
    }

    /// Reads the white space in front of the word that `pen` has come to.
    pub(super) fn read(&self, word: &Word<'t>, pen: &Pen) -> Readings<'t> {
        let (blanks, column) = (last_line(word.space), self.ruler.after(pen.column, word.space));
        let measured = match word.starts_line() {
            true => pen.anchor(word.place).map(|anchor| Spelling::Offset(column as isize - anchor as isize)),
            false => (matches!(word.place, Place::Arrow | Place::First) || word.place.is_action())
                .then_some(Spelling::Column(column)),
        };
        let literal = Spelling::Literal(blanks);
        // One space is as good as a tab that goes no further.
        let is_one_space = blanks == " " && !word.starts_line();
        let measured =
            measured.filter(|it| is_one_space || self.spell(*it, word.place, pen).as_deref() == Some(blanks));
        Readings { literal, measured: measured.unwrap_or(literal) }
    }

    /// `None` where there is no room for it.
    pub(super) fn spell(&self, spelling: Spelling<'_>, place: Place, pen: &Pen) -> Option<String> {
        match spelling {
            Spelling::Literal(blanks) => (blanks.len() <= MAX_COLUMN).then(|| blanks.to_owned()),
            Spelling::Offset(offset) => self.ruler.fill(0, pen.anchor(place)?.checked_add_signed(offset)?),
            Spelling::Column(column) => self.ruler.fill(pen.column, column),
        }
    }

    /// Whether the file clearly starts a line at this word and the word does not, or the other way round.
    /// It need be less clear for a rule that is known to be in another style.
    pub(super) fn overrules_break(
        &self,
        subject: Subject<'t>,
        before: &Word<'_>,
        word: &Word<'_>,
        is_foreign: bool,
    ) -> bool {
        let Some(general) = self.breaks.get(&(subject, None)) else { return false };
        let special = self.breaks.get(&(subject, Some(is_special(before, word))));
        let (ballot, answer) = (special.filter(|it| it.total() >= QUORUM).unwrap_or(general), word.starts_line());
        let is_suspect = is_foreign && word.place.is_frame() && ballot.leader() != Some(answer);
        ballot.overrules(answer, BREAK).is_some() || (is_suspect && general.overrules(answer, FRAME).is_some())
    }

    pub(super) fn usually_breaks(&self, subject: Subject<'t>) -> Option<bool> {
        self.breaks.get(&(subject, None))?.leader()
    }

    pub(super) fn usual_spacing(&self, subject: Subject<'t>, starts_line: bool) -> Option<Spelling<'t>> {
        self.spacings.get(&(subject, starts_line))?.leader(subject.place)
    }

    /// What the file clearly has in place of this white space.
    pub(super) fn overrules_spacing(
        &self,
        subject: Subject<'t>,
        starts_line: bool,
        readings: Readings<'t>,
    ) -> Option<Spelling<'t>> {
        let margin = match subject.place.is_frame() {
            true => FRAME,
            false if starts_line => INDENT,
            false => GAP,
        };
        self.spacings.get(&(subject, starts_line))?.overrules(subject.place, readings, margin)
    }
}

/// Many files break these differently: `a | b` on one line but never a bar after an action, or `list: /* empty */`.
fn is_special(before: &Word<'_>, word: &Word<'_>) -> bool {
    before.kind == TokenKind::Code || word.kind == TokenKind::Comment
}

fn commonest_line_end<'t>(words: &[Word<'t>]) -> &'t str {
    let mut ballot = Ballot::default();
    let ends = words.iter().flat_map(|word| lines(word.space)).map(|(_, end)| end).filter(|end| !end.is_empty());
    ends.enumerate().for_each(|(voter, end)| ballot.cast(voter, end));
    ballot.leader().unwrap_or("\n")
}

//! Chooses the white space in front of each word: what is written, unless the vote overrules it.

use super::alignment;
use super::ballot::{Ballot, Margin};
use super::columns::{Pen, has_line_end, last_line, lines};
use super::habits::{Habits, Subject};
use super::places::{Place, Word};
use super::spacings::Spelling;
use crate::format::line_ends_in;

const WITHIN_RULE: Margin = Margin { leader_percent: 50, rare_percent: 25, against_one: 2 };

struct Mender<'a, 't> {
    habits: &'a Habits<'t>,
    /// In the text as it is written.
    old: Pen,
    /// In the text as it is mended.
    new: Pen,
    /// The indents of the bars in the current rule.
    bars: Ballot<&'t str>,
    /// Whether the arrow of the current rule has gone to another line.
    has_moved_arrow: bool,
    /// Whether that arrow departs from the style at all, which marks a rule that was written in another.
    is_foreign: bool,
    /// Whether the current rule has a line break in its mended part.
    is_broken: bool,
}

pub(super) fn spaces<'t>(words: &[Word<'t>], habits: &Habits<'t>) -> Vec<String> {
    let is_lined_up = alignment::lined_up(words, habits.ruler);
    let mut mender = Mender {
        habits,
        old: Pen::default(),
        new: Pen::default(),
        bars: Ballot::default(),
        has_moved_arrow: false,
        is_foreign: false,
        is_broken: false,
    };
    let mut spaces = Vec::with_capacity(words.len());
    for item in words.chunk_by(|one, other| one.item == other.item) {
        mender.bars = Ballot::default();
        let bars = item.iter().filter(|word| word.place == Place::Bar && word.starts_line());
        bars.enumerate().for_each(|(voter, bar)| mender.bars.cast(voter, last_line(bar.space)));
        for word in item {
            let index = spaces.len();
            let space = match word.has_page_break() {
                true => word.space.to_owned(),
                false => mender.space(&words[index.saturating_sub(1)], word, is_lined_up[index]),
            };
            mender.pass(word, &space);
            spaces.push(space);
        }
    }
    spaces
}

impl<'t> Mender<'_, 't> {
    fn pass(&mut self, word: &Word<'t>, space: &str) {
        self.is_broken |= has_line_end(space);
        match word.place {
            Place::Head => (self.is_broken, self.is_foreign) = (false, false),
            Place::Arrow => {
                self.has_moved_arrow = has_line_end(space) != word.starts_line();
                self.is_foreign = self.has_moved_arrow || last_line(space) != last_line(word.space);
            }
            _ => {}
        }
        self.old.write(self.habits.ruler, word.space, word);
        self.new.write(self.habits.ruler, space, word);
    }

    fn space(&self, before: &Word<'t>, word: &Word<'t>, is_lined_up: bool) -> String {
        let line_end = self.habits.line_end;
        if word.place == Place::End {
            return line_end.to_owned();
        }
        let subject = self.habits.subject(word, &self.new);
        if let Some(blanks) = self.on_other_line(subject, before, word) {
            return if word.starts_line() { blanks } else { line_end.to_owned() + &blanks };
        }
        let blanks = match word.starts_line() {
            true => self.indent(subject, word),
            false if before.place == Place::Comment || is_lined_up => None,
            false => self.gap(subject, word),
        };
        line_end.repeat(line_ends_in(word.space)) + blanks.as_deref().unwrap_or(last_line(word.space))
    }

    /// The indent or gap of a word that has to move down to a new line, or up to the line before.
    fn on_other_line(&self, subject: Subject<'t>, before: &Word<'t>, word: &Word<'t>) -> Option<String> {
        let moves_down = !word.starts_line();
        let is_overruled = match word.place {
            // The author chose its line to suit an arrow that is no longer there.
            Place::First if self.has_moved_arrow => self.habits.usually_breaks(subject) == Some(moves_down),
            // A rule of one line is not left half taken apart.
            Place::Bar | Place::Semicolon if word.is_in_short_rule && self.is_broken => {
                self.habits.usually_breaks(subject) == Some(true)
            }
            _ => self.habits.overrules_break(subject, before, word, self.is_foreign),
        };
        let can_move = match word.place {
            _ if before.place == Place::Comment && !moves_down => false,
            Place::Head | Place::Keyword => moves_down && before.place != Place::Comment,
            Place::Bar if !moves_down => !matches!(before.place, Place::Arrow | Place::Bar),
            // Its line may have been too long for it.
            Place::Action => moves_down,
            Place::Block => opens_alone(word) && !matches!(before.place, Place::Arrow | Place::Bar),
            place => place.is_frame() && !(place.starts_alternative() && before.place == Place::Comment),
        };
        if !is_overruled || !can_move {
            return None;
        }
        let spelling = self.habits.usual_spacing(subject, moves_down)?;
        let blanks = match self.habits.spell(spelling, word.place, &self.new) {
            None if word.place == Place::First && !moves_down && self.has_moved_arrow => " ".to_owned(),
            blanks => blanks?,
        };
        let indent = if moves_down { self.habits.ruler.after(0, &blanks) } else { self.new.indent };
        (word.place != Place::Block || self.closes_at(word, indent)).then_some(blanks)
    }

    fn indent(&self, subject: Subject<'t>, word: &Word<'t>) -> Option<String> {
        let by_file = self.habits.overrules_spacing(subject, true, self.habits.read(word, &self.old));
        let spelling = match word.place {
            // Only in the first column does every directive start a declaration.
            Place::Keyword => by_file.filter(|spelling| *spelling == Spelling::Literal("")),
            // Where a file has two styles, each rule still keeps to one.
            Place::Bar if by_file.is_none() => self.by_rule(subject, word),
            _ => by_file,
        };
        let indent = self.habits.spell(spelling.or_else(|| self.kept_offset(subject, word))?, word.place, &self.new)?;
        (word.place != Place::Block || self.closes_at(word, self.habits.ruler.after(0, &indent))).then_some(indent)
    }

    fn by_rule(&self, subject: Subject<'t>, word: &Word<'t>) -> Option<Spelling<'t>> {
        let usual = self.habits.usual_spacing(subject, true)?;
        let is_usual = self.habits.spell(usual, word.place, &self.old).as_deref() == Some(last_line(word.space));
        self.bars.overrules(last_line(word.space), WITHIN_RULE).filter(|_| !is_usual).map(Spelling::Literal)
    }

    /// A line that hangs from an arrow or an alternative moves with it.
    fn kept_offset(&self, subject: Subject<'t>, word: &Word<'t>) -> Option<Spelling<'t>> {
        let (old, new) = (self.old.anchor(word.place)?, self.new.anchor(word.place)?);
        let offset = self.habits.ruler.after(0, word.space) as isize - old as isize;
        let hangs = self.habits.usual_spacing(subject, true) == Some(Spelling::Offset(offset))
            || (word.place == Place::Symbol && offset == 0);
        (old != new && hangs).then_some(Spelling::Offset(offset))
    }

    fn gap(&self, subject: Subject<'t>, word: &Word<'t>) -> Option<String> {
        let spelling = self.habits.overrules_spacing(subject, false, self.habits.read(word, &self.old))?;
        let gap = self.habits.spell(spelling, word.place, &self.new)?;
        let could_merge = matches!(word.place, Place::Symbol | Place::Annotation | Place::AfterKeyword);
        let is_movable =
            !matches!(word.place, Place::Head | Place::Keyword) && (word.place != Place::Block || opens_alone(word));
        (is_movable && !(could_merge && gap.is_empty())).then_some(gap)
    }

    /// The inside of an action never moves, so its opening brace may only go to where its closing one is.
    fn closes_at(&self, block: &Word<'_>, column: usize) -> bool {
        let last = last_line(block.text);
        last.trim_start() == "}" && self.habits.ruler.after(0, last) == column + 1
    }
}

/// Whether the opening brace of an action ends its line.
fn opens_alone(block: &Word<'_>) -> bool {
    lines(block.text).next().is_some_and(|(line, _)| line.trim_end() == "{")
}

//! The railroad diagram of a rule, as it is written.

use grammar_analysis::names::{NameId, NameKind};
use grammar_analysis::wording::counted;
use grammar_analysis::{Analysis, Placed, Span, shortened};
use grammar_syntax::ast::{Alternative, Part, PartKind};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

use super::{Linker, folded};

/// Further alternatives of a rule are folded away.
const OPEN_ALTERNATIVES: usize = 80;
const MAX_ALTERNATIVES: usize = 2000;
const MAX_PARTS: usize = 60;
/// In pixels. A longer alternative goes on in a further row.
const MAX_WIDTH: i64 = 520;

type Track = Box<dyn Node>;

struct Drawer<'a, 'l> {
    analysis: &'a Analysis,
    linker: Linker<'l>,
}

/// `None` for a name that has no rules.
pub(crate) fn diagram(analysis: &Analysis, name: NameId, heads: &[Span], linker: Linker<'_>) -> Option<String> {
    let items = heads.iter().filter_map(|head| analysis.sources().item_at(head.file, head.range.start()));
    let rules = items.filter_map(|at| {
        Some((at, at.item.rule().filter(|it| analysis.model().names().spelled_at(at.span(it.name)) == Some(name))?))
    });
    let alternatives: Vec<_> = rules.flat_map(|(at, rule)| rule.alternatives.iter().map(move |it| (at, it))).collect();
    let (open, rest) = alternatives.split_at(alternatives.len().min(OPEN_ALTERNATIVES));
    let mut drawer = Drawer { analysis, linker };
    let mut html = picture(drawer.choice(Some(open).filter(|it| !it.is_empty())?));
    html.extend(
        (!rest.is_empty()).then(|| folded(&counted(rest.len(), "more alternative"), &picture(drawer.choice(rest)))),
    );
    Some(html)
}

fn picture(body: Track) -> String {
    let diagram = Diagram::new(Sequence::new(vec![Box::new(SimpleStart) as Track, body, Box::new(SimpleEnd)]));
    let sized = format!(r#"<svg width="{}" height="{}" "#, diagram.width(), diagram.height());
    format!(r#"<div class="picture">{}</div>"#, diagram.to_string().replacen("<svg ", &sized, 1))
}

/// Recurses no deeper than groups may nest.
impl Drawer<'_, '_> {
    fn choice(&mut self, alternatives: &[(Placed<'_>, &Alternative)]) -> Track {
        let mut tracks: Vec<Track> =
            alternatives.iter().take(MAX_ALTERNATIVES).map(|&(at, it)| self.sequence(at, it)).collect();
        if let Some(&(at, next)) = alternatives.get(MAX_ALTERNATIVES) {
            tracks.push(self.more(alternatives.len() - MAX_ALTERNATIVES, at.span(next.range)));
        }
        if tracks.len() == 1 { tracks.remove(0) } else { Box::new(Choice::new(tracks)) }
    }

    fn sequence(&mut self, at: Placed<'_>, alternative: &Alternative) -> Track {
        let parts: Vec<&Part> = alternative.values().filter(|part| !part.is_action()).collect();
        let (mut rows, mut width) = (Vec::<Vec<Track>>::new(), 0);
        let rest = parts.get(MAX_PARTS).map(|next| self.more(parts.len() - MAX_PARTS, at.span(next.range)));
        for track in parts.iter().take(MAX_PARTS).map(|part| self.part(at, part)).chain(rest) {
            width += track.width();
            match rows.last_mut() {
                Some(row) if width <= MAX_WIDTH => row.push(track),
                _ => {
                    width = track.width();
                    rows.push(vec![track]);
                }
            }
        }
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(Sequence::new(rows.remove(0))),
            _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
        }
    }

    fn part(&mut self, at: Placed<'_>, part: &Part) -> Track {
        let mut track = match &part.kind {
            PartKind::Symbol(symbol) => self.station(at, symbol.range, at.text(symbol.range)),
            PartKind::Call { name, .. } => {
                self.station(at, *name, at.text(part.range).trim_end_matches(|mark| mark != ')'))
            }
            _ => self.choice(&part.children().iter().map(|child| (at, child)).collect::<Vec<_>>()),
        };
        if part.repeated {
            track = Box::new(Repeat::new(track, Empty));
        }
        if part.optional { Box::new(Optional::new(track)) } else { track }
    }

    fn station(&mut self, at: Placed<'_>, spelling: grammar_syntax::Local, label: &str) -> Track {
        let names = self.analysis.model().names();
        let (name, label) = (names.spelled_at(at.span(spelling)).map(|id| &names[id]), shortened(label, 48));
        let station: Track = if name.is_some_and(|it| it.kind == NameKind::Token) {
            Box::new(Terminal::new(label))
        } else {
            Box::new(NonTerminal::new(label))
        };
        let target =
            name.and_then(|name| name.symbol.and_then(|symbol| super::home(self.analysis, symbol)).or(name.home));
        Box::new(Link::new(station, (self.linker)(target.unwrap_or(at.span(spelling)))))
    }

    /// Leads to the first of what is not drawn.
    fn more(&mut self, count: usize, first: Span) -> Track {
        Box::new(Link::new(Comment::new(format!("{count} more in the source")), (self.linker)(first)))
    }
}

//! A parsed file, and how it follows an edit.

use std::sync::Arc;

use crate::ast::{Declaration, Node, Rule};
use crate::{
    DirectiveInfo, Flaw, Local, MAX_ITEMS, MAX_UNCLOSED, MAX_WORDS, SyntaxError, TextRange, TextSize, Token, TokenKind,
};

/// Whether the first `%%` has been passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Preamble,
    Rules,
}

/// Cuts the text of one notation into items. A [`Tree`] does the rest, and follows edits.
pub trait Reader: std::fmt::Debug + Send + Sync {
    /// The item that `text` starts with, which must hold at least one byte. `text` runs to the end of the file.
    fn item(&self, text: &str, section: Section, at_file_start: bool) -> Item;

    /// Those that it knows.
    fn directives(&self) -> Vec<&'static DirectiveInfo> {
        Vec::new()
    }

    fn directive(&self, spelling: &str) -> Option<&'static DirectiveInfo> {
        self.directives().into_iter().find(|info| info.name == spelling)
    }
}

/// A rule or declaration with the comments and white space in front of it.
#[derive(Debug, PartialEq, Eq)]
pub struct Item {
    pub node: Node,
    /// They hold every byte of the item.
    pub tokens: Vec<Token>,
    pub flaws: Vec<(Local, Flaw)>,
    pub section: Section,
    pub next_section: Section,
    /// The item depends on this many bytes from its start, which may be more than it holds.
    pub reach: usize,
    /// How often a search for a closing mark ran to the end of the file.
    pub failed_scans: usize,
}

impl Item {
    fn len(&self) -> usize {
        self.tokens.last().map_or(0, |token| token.range.end as usize)
    }

    /// All the text that is left, unread.
    fn given_up(text: &str, section: Section, flaw: Flaw) -> Item {
        let first = text.len() - text.trim_start().len();
        Item {
            node: Node::Unreadable,
            tokens: vec![Token { kind: TokenKind::Unclosed, range: Local::new(0, text.len()) }],
            flaws: vec![(Local::new(first, first), flaw)],
            section,
            next_section: section,
            reach: text.len() + 1,
            failed_scans: 0,
        }
    }
}

/// What a text is measured by, besides its bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    words: usize,
    items: usize,
}

impl Size {
    pub fn plus(self, other: Size) -> Size {
        Size { words: self.words + other.words, items: self.items + other.items }
    }

    pub fn is_too_large(self) -> bool {
        self.words > MAX_WORDS || self.items > MAX_ITEMS
    }

    pub fn limit_in_words() -> String {
        format!("a grammar may have at most {MAX_ITEMS} rules and declarations, and {MAX_WORDS} words and marks")
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Placed {
    start: usize,
    /// Its tokens that are not white space.
    words: usize,
    item: Arc<Item>,
}

#[derive(Debug)]
pub struct Tree {
    text: String,
    reader: Arc<dyn Reader>,
    items: Vec<Placed>,
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        self.text == other.text && self.items == other.items
    }
}

impl Tree {
    pub fn parse(text: String, reader: impl Reader + 'static) -> Tree {
        Tree::parse_with(text, Arc::new(reader))
    }

    fn parse_with(text: String, reader: Arc<dyn Reader>) -> Tree {
        let mut tree = Tree { text, reader, items: Vec::new() };
        tree.parse_until(|_, _| false);
        if tree.size().is_too_large() {
            let item = Arc::new(Item::given_up(&tree.text, Section::Preamble, Flaw::TooLarge));
            tree.items = vec![Placed { start: 0, words: 1, item }];
        }
        tree
    }

    /// Equal to a fresh parse of `text`, and shares with `self` the items that the change leaves alone.
    pub fn reparse(&self, text: String) -> Tree {
        let (prefix, suffix) = common_ends(self.text.as_bytes(), text.as_bytes());
        let (old_len, new_len) = (self.text.len(), text.len());

        let untouched = self.items.iter().take_while(|placed| placed.start + placed.item.reach <= prefix);
        let mut tree = Tree { text, reader: self.reader.clone(), items: untouched.cloned().collect() };
        let mut rest: &[Placed] = &[];
        tree.parse_until(|start, section| {
            if start == 0 || start < new_len - suffix {
                return false;
            }
            let old_start = start + old_len - new_len;
            // The first item is special: only there does a line start with no line end before it.
            match self.items.binary_search_by_key(&old_start, |placed| placed.start) {
                Ok(index) if index > 0 && self.items[index].item.section == section => rest = &self.items[index..],
                _ => {}
            }
            !rest.is_empty()
        });
        let moved = |placed: &Placed| Placed { start: placed.start + new_len - old_len, ..placed.clone() };
        tree.items.extend(rest.iter().map(moved));

        // Where reading gives up depends on the whole file.
        if self.failed_scans().max(tree.failed_scans()) > MAX_UNCLOSED || tree.size().is_too_large() {
            drop(tree.items);
            Tree::parse_with(tree.text, tree.reader)
        } else {
            tree
        }
    }

    /// Where one comment stands in `old` and in this tree, if nothing else tells the two apart.
    pub fn only_changed_comment(&self, old: &Tree) -> Option<[TextRange; 2]> {
        let (prefix, suffix) = common_ends(old.text.as_bytes(), self.text.as_bytes());
        let comment = |tree: &Tree| {
            let (item, token) = tree.token_at(TextSize::new(prefix.checked_sub(1)? as u32))?;
            let (range, rest) = (item.range(token.range), tree.text.len() - usize::from(item.range(token.range).end()));
            // After something unclosed, reading resumes by what lines look like.
            let is_sure = token.kind == TokenKind::Comment && rest <= suffix && tree.failed_scans() == 0;
            is_sure.then_some((range, (range.start(), rest, item.tokens().len(), tree.items.len())))
        };
        let ((before, old_place), (after, new_place)) = (comment(old)?, comment(self)?);
        (old_place == new_place && old.text != self.text).then_some([before, after])
    }

    /// Adds items until the text ends or is too large, or `stop` says so for the offset and section of the next one.
    fn parse_until(&mut self, mut stop: impl FnMut(usize, Section) -> bool) {
        let (mut failed_scans, mut size) = (self.failed_scans(), self.size());
        loop {
            let last = self.items.last();
            let start = last.map_or(0, |placed| placed.start + placed.item.len());
            let section = last.map_or(Section::Preamble, |placed| placed.item.next_section);
            if start == self.text.len() || size.is_too_large() || stop(start, section) {
                return;
            }
            let rest = &self.text[start..];
            let item = match failed_scans > MAX_UNCLOSED {
                true => Item::given_up(rest, section, Flaw::TooManyUnclosed),
                false => self.reader.item(rest, section, start == 0),
            };
            failed_scans += item.failed_scans;
            let words = item.tokens.iter().filter(|token| token.kind != TokenKind::Whitespace).count();
            size = size.plus(Size { words, items: 1 });
            self.items.push(Placed { start, words, item: Arc::new(item) });
        }
    }

    pub fn size(&self) -> Size {
        Size { words: self.items.iter().map(|placed| placed.words).sum(), items: self.items.len() }
    }

    fn failed_scans(&self) -> usize {
        self.items.iter().map(|placed| placed.item.failed_scans).sum()
    }

    pub fn reader(&self) -> &dyn Reader {
        &*self.reader
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = ItemRef<'_>> + ExactSizeIterator + Clone {
        self.items.iter().map(|placed| self.item_ref(placed))
    }

    pub fn item(&self, index: usize) -> ItemRef<'_> {
        self.item_ref(&self.items[index])
    }

    /// The item that holds the byte at `offset`; the last one at the end of the text.
    pub fn item_at(&self, offset: TextSize) -> Option<ItemRef<'_>> {
        let index = self.items.partition_point(|placed| placed.start <= offset.into()).checked_sub(1)?;
        Some(self.item_ref(&self.items[index]))
    }

    /// The token that holds the byte at `offset`.
    pub fn token_at(&self, offset: TextSize) -> Option<(ItemRef<'_>, Token)> {
        let item = self.item_at(offset)?;
        let index = item.tokens().partition_point(|token| item.range(token.range).end() <= offset);
        Some((item, *item.tokens().get(index)?))
    }

    fn item_ref<'t>(&'t self, placed: &'t Placed) -> ItemRef<'t> {
        ItemRef { item: &placed.item, start: TextSize::new(placed.start as u32), text: &self.text[placed.start..] }
    }

    /// In the order of the text.
    pub fn errors(&self) -> Vec<SyntaxError> {
        let mut told: Vec<Flaw> = Vec::new();
        let mut errors = Vec::new();
        for item in self.items() {
            for &(range, flaw) in &item.item.flaws {
                if !told.contains(&flaw) {
                    told.extend(flaw.is_told_once().then_some(flaw));
                    errors.push(SyntaxError { range: item.range(range), flaw });
                }
            }
        }
        errors
    }
}

const CHUNK: usize = 1024;

/// How many bytes two texts have in common at their start, and then at their end.
pub(crate) fn common_ends(old: &[u8], new: &[u8]) -> (usize, usize) {
    let prefix = common_length(old.chunks(CHUNK), new.chunks(CHUNK), |chunk| chunk.iter());
    (prefix, common_length(old[prefix..].rchunks(CHUNK), new[prefix..].rchunks(CHUNK), |chunk| chunk.iter().rev()))
}

/// How many bytes two texts have in common from one end. Whole chunks are compared first, which is faster.
fn common_length<'a, Bytes: Iterator<Item = &'a u8>>(
    old: impl Iterator<Item = &'a [u8]>,
    new: impl Iterator<Item = &'a [u8]>,
    bytes: impl Fn(&'a [u8]) -> Bytes,
) -> usize {
    let mut length = 0;
    for (old, new) in old.zip(new) {
        if old != new {
            return length + bytes(old).zip(bytes(new)).take_while(|(old, new)| old == new).count();
        }
        length += old.len();
    }
    length
}

/// An item at its place in a file.
#[derive(Clone, Copy)]
pub struct ItemRef<'t> {
    item: &'t Item,
    start: TextSize,
    text: &'t str,
}

impl<'t> ItemRef<'t> {
    pub fn node(self) -> &'t Node {
        &self.item.node
    }

    pub fn rule(self) -> Option<&'t Rule> {
        if let Node::Rule(rule) = self.node() { Some(rule) } else { None }
    }

    pub fn declaration(self) -> Option<&'t Declaration> {
        if let Node::Declaration(declaration) = self.node() { Some(declaration) } else { None }
    }

    pub fn section(self) -> Section {
        self.item.section
    }

    pub fn tokens(self) -> &'t [Token] {
        &self.item.tokens
    }

    /// Those that lie inside `range`.
    pub fn tokens_in(self, range: Local) -> &'t [Token] {
        let tokens = self.tokens();
        let rest = &tokens[tokens.partition_point(|token| token.range.start < range.start)..];
        &rest[..rest.partition_point(|token| token.range.end <= range.end)]
    }

    pub fn text(self, range: Local) -> &'t str {
        range.of(self.text)
    }

    pub fn range(self, range: Local) -> TextRange {
        TextRange::new(range.start.into(), range.end.into()) + self.start
    }

    /// The item without the comments and white space in front of it.
    pub fn content(self) -> Local {
        let end = self.item.len();
        let first = self.tokens().iter().find(|token| !token.kind.is_trivia());
        Local::new(first.map_or(end, |token| token.range.start as usize), end)
    }

    pub fn has_errors(self) -> bool {
        self.item.flaws.iter().any(|(_, flaw)| !flaw.is_warning())
    }

    /// The same for two that [`ItemRef::is_shared_with`] each other, and otherwise not while both exist.
    pub fn address(self) -> usize {
        std::ptr::from_ref(self.item).addr()
    }

    /// Whether both are one value in memory, as after a reparse that kept it.
    pub fn is_shared_with(self, other: ItemRef<'_>) -> bool {
        std::ptr::eq(self.item, other.item)
    }
}

//! Notions, in which blanks mean nothing and metanotions may stand.

/// Marks with single blanks between the words. A metanotion is one character, from Unicode's private use area.
pub(super) type Notion = String;

const FIRST_META: u32 = 0xE000;
pub(super) const MAX_METANOTIONS: usize = 200;

pub(super) struct Rule {
    pub(super) line: usize,
    pub(super) head: Notion,
    pub(super) alternatives: Vec<Vec<Notion>>,
}

pub(super) struct Metanotion {
    pub(super) name: String,
    pub(super) alternatives: Vec<Notion>,
}

pub(super) fn mark_of(meta: usize) -> char {
    char::from_u32(FIRST_META + meta as u32).unwrap_or_default()
}

pub(super) fn meta_of(mark: char) -> Option<usize> {
    u32::from(mark).checked_sub(FIRST_META).map(|it| it as usize).filter(|&it| it < MAX_METANOTIONS)
}

pub(super) fn metas_in(notion: &str) -> impl Iterator<Item = usize> {
    notion.chars().filter_map(meta_of)
}

/// What two notions must share to be the same.
pub(super) fn key(notion: &str) -> String {
    notion.replace(' ', "")
}

/// What stands before the closing `symbol` of a terminal.
pub(super) fn stem(notion: &str) -> Option<&str> {
    notion.strip_suffix("symbol").map(str::trim_end).filter(|it| !it.is_empty())
}

pub(super) fn spelled(notion: &str, metanotions: &[Metanotion]) -> String {
    notion.chars().map(|it| meta_of(it).map_or(it.into(), |meta| metanotions[meta].name.clone())).collect()
}

pub(super) fn substituted(notion: &str, meta: usize, value: &str) -> Notion {
    crate::import::normalised(&notion.replace(mark_of(meta), value))
}

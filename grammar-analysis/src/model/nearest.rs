//! Finds the word that a misspelt one most likely means.

/// Longer than any of Bison's words, so that no long text is compared.
const MAX_LEN: usize = 40;

/// The word within a third of `text`'s length in edits. Case does not count.
pub(crate) fn nearest<'w>(text: &str, words: impl IntoIterator<Item = &'w str>) -> Option<&'w str> {
    if text.len() > MAX_LEN {
        return None;
    }
    let (folded, most) = (text.to_lowercase(), text.len().div_ceil(3));
    let distances = words
        .into_iter()
        .filter(|word| word.len() <= MAX_LEN)
        .map(|word| (strsim::osa_distance(&folded, &word.to_lowercase()), word));
    // Any one-letter word is one edit from any other.
    let near = distances.filter(|&(distance, _)| distance <= most && distance < folded.len());
    near.min_by_key(|&(distance, _)| distance).map(|(_, word)| word)
}

//! Cuts the user's text down for showing.

/// One line of at most `most` characters, with each run of white space as one space.
pub fn shortened(text: &str, most: usize) -> String {
    let mut characters = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let line: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { line + "…" } else { line }
}

//! Cuts the user's text down for showing.

/// One line of at most `most` characters, with each run of white space as one space.
pub fn shortened(text: &str, most: usize) -> String {
    // By the character, since one word may be far longer than `most`.
    let mut follows_space = false;
    let mut characters = text.trim().chars().filter_map(|it| {
        let is_repeated = std::mem::replace(&mut follows_space, it.is_whitespace()) && follows_space;
        (!is_repeated).then_some(if follows_space { ' ' } else { it })
    });
    let line: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { line + "…" } else { line }
}

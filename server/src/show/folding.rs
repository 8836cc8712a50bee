//! Breaks a long line of symbols.

/// Deeper than the next level of an outline, so that the rest of a line is not taken for one.
const HANGING: usize = 4;

/// `text` after `prefix`, in lines of at most `width` characters. Only a word that fills a whole line is cut.
pub(super) fn folded(prefix: &str, text: &str, width: usize) -> String {
    let mut column = prefix.chars().count();
    let (mut lines, margin) = (prefix.to_owned(), column + HANGING);
    let line_break = format!("\n{:margin$}", "");
    let words = Vec::from_iter(text.split(' '));
    for (index, word) in words.iter().enumerate() {
        // A dot alone on a line would be overlooked.
        let room_for_dot = if words.get(index + 1) == Some(&"•") { 2 } else { 0 };
        if index > 0 && column + 1 + word.chars().count() + room_for_dot > width {
            lines += &line_break;
            column = margin;
        } else if index > 0 {
            lines.push(' ');
            column += 1;
        }
        for character in word.chars() {
            if column >= width {
                lines += &line_break;
                column = margin;
            }
            lines.push(character);
            column += 1;
        }
    }
    lines + "\n"
}

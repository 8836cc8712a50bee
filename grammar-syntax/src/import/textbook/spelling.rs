//! The many ways in which books, slides and LaTeX spell the same few marks.

use std::borrow::Cow;

/// Each before those that it starts with.
const ARROWS: [&str; 16] = ["-->", "->", "→", "⟶", "—>", "–>", "==>", "=>", "⇒", "⟹", "➔", "➝", "➞", "↦", "::=", ":="];

pub(super) const EPSILONS: [char; 7] = ['ε', 'ϵ', 'ɛ', 'є', '∊', '𝜀', '𝜖'];

/// Empty where they are a whole alternative, and terminals anywhere else.
pub(super) const EMPTY_WORDS: [&str; 9] = ["λ", "Λ", "𝜆", "∈", "Є", "epsilon", "eps", "lambda", "empty"];

const COMMANDS: [(&str, &str); 25] = [
    ("to", "→"),
    ("rightarrow", "→"),
    ("longrightarrow", "→"),
    ("Rightarrow", "→"),
    ("mid", "|"),
    ("vert", "|"),
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("vdash", "⊢"),
    ("dashv", "⊣"),
    ("uparrow", "↑"),
    ("times", "×"),
    ("cdot", "·"),
    ("ast", "*"),
    ("lor", "∨"),
    ("land", "∧"),
    ("neg", "¬"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("dots", "…"),
    ("ldots", "…"),
    ("quad", "\t"),
    ("qquad", "\t"),
];
const FONTS: [&str; 9] = ["text", "textbf", "texttt", "textit", "mathbf", "mathtt", "mathit", "mathrm", "mathsf"];

pub(super) fn arrow(text: &str) -> Option<&'static str> {
    ARROWS.into_iter().find(|it| text.starts_with(it))
}

pub(super) fn is_subscript(character: char) -> bool {
    matches!(character, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ')
}

pub(super) fn is_in_word(character: char) -> bool {
    (character.is_alphanumeric() || "_'".contains(character)) && !EPSILONS.contains(&character)
}

/// With digits that can be typed.
pub(crate) fn typable(name: &str) -> String {
    let digit = |it: char| char::from_digit(u32::from(it).checked_sub('₀'.into())?, 10);
    name.chars().map(|it| digit(it).unwrap_or(it)).collect()
}

/// One spelling for each mark, on the same lines.
pub(super) fn uniform(text: &str) -> String {
    let is_latex = ["\\to", "rightarrow"].iter().any(|it| text.contains(it));
    let is_schimpfs = text.trim_start().starts_with('<') && text.split_whitespace().next_back() == Some("$");
    let text = match (is_latex, is_schimpfs && (text.contains(" .") || text.contains(" ! "))) {
        (true, _) => Cow::Owned(without_latex(text)),
        (_, true) => Cow::Owned(without_schimpfs_marks(text)),
        _ => Cow::Borrowed(text),
    };
    let (mut uniform, mut rest) = (String::new(), &*text);
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        match first {
            '′' | '’' | '‘' | 'ʹ' => uniform.push('\''),
            '″' => uniform += "''",
            '“' | '”' => uniform.push('"'),
            '∣' | '｜' | '¦' | '│' => uniform.push('|'),
            '−' => uniform.push('-'),
            '∗' => uniform.push('*'),
            '⟨' | '〈' => uniform.push('<'),
            '⟩' | '〉' => uniform.push('>'),
            '\\' if let Some(after) = rest.strip_prefix("epsilon") => {
                uniform.push('ε');
                rest = after;
            }
            '_' if let Some((index, after)) = argument(rest) => {
                uniform += &format!("_{index}");
                rest = after;
            }
            _ => uniform.push(first),
        }
    }
    uniform
}

/// The input of Schimpf's programs (1981): `!` is a bar, `.` and `$` end productions, and `'` quotes the next word.
fn without_schimpfs_marks(text: &str) -> String {
    let word = |word: &str| match word {
        "!" => "|".to_owned(),
        "." | "$" => "\t".to_owned(),
        "|" => "\"|\"".to_owned(),
        _ => word.strip_prefix('\'').filter(|it| !it.is_empty()).map_or(word.to_owned(), |it| format!("\"{it}\"")),
    };
    text.split('\n').map(|line| line.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n").collect()
}

/// The word in the braces that start `text`, and the rest.
fn argument(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    let (word, rest) = inside.split_at(inside.find(['{', '}', '\n'])?);
    Some((word, rest.strip_prefix('}')?))
}

/// Rows and columns become tabs. A command that is not known stays, for the reader to refuse.
fn without_latex(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(at) = rest.find(['\\', '$', '&', '~']) {
        plain += &rest[..at];
        let (mark, after) = rest[at..].split_at(1);
        let (command, after_command) =
            after.split_at(after.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(after.len()));
        let (meaning, next) = match (mark, command, after.chars().next()) {
            ("$", ..) => ("", after),
            ("&", ..) => ("\t", after),
            ("~", ..) => (" ", after),
            (_, "", Some('\\' | '[' | ']')) => ("\t", &after[1..]),
            (_, "", Some(',' | ';' | ' ')) => (" ", &after[1..]),
            (_, "", Some('{' | '}' | '$' | '&' | '#' | '_')) => after.split_at(1),
            (_, "begin" | "end", _) => {
                let after_name = argument(after_command).map_or(after_command, |it| it.1);
                ("", argument(after_name).map_or(after_name, |it| it.1))
            }
            _ if FONTS.contains(&command)
                && let Some(word) = argument(after_command) =>
            {
                word
            }
            _ => COMMANDS.iter().find(|it| it.0 == command).map_or((mark, after), |it| (it.1, after_command)),
        };
        plain += meaning;
        rest = next;
    }
    plain + rest
}

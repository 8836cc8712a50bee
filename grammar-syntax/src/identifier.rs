//! Makes distinct names, that any language takes, out of any text.

use std::collections::BTreeSet;

const MAX_WORDS: usize = 6;
const MARKS: &str = " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~\n\t";
const MARK_NAMES: &str = "space bang quote hash dollar percent ampersand apostrophe lparen rparen star plus comma minus dot slash \
    colon semicolon less equals greater question at lbracket backslash rbracket caret backtick lbrace bar rbrace tilde newline tab";

/// ASCII words for `text`. Without `names_marks`, punctuation only parts them.
pub fn words(text: &str, names_marks: bool) -> Vec<String> {
    let mut words = vec![String::new()];
    for character in text.chars() {
        let word = match MARKS.find(character) {
            _ if character.is_ascii_alphanumeric() => {
                words.last_mut().into_iter().for_each(|word| word.push(character));
                continue;
            }
            Some(index) if names_marks => MARK_NAMES.split(' ').nth(index).unwrap_or_default().to_owned(),
            None if character != '_' => format!("u{:x}", u32::from(character)),
            _ => String::new(),
        };
        words.extend([word, String::new()]);
    }
    words.into_iter().filter(|word| !word.is_empty()).take(MAX_WORDS).collect()
}

#[derive(Default)]
pub struct Namer {
    taken: BTreeSet<String>,
}

impl Namer {
    pub fn reserving<'a>(names: impl IntoIterator<Item = &'a str>) -> Namer {
        Namer { taken: names.into_iter().map(str::to_owned).collect() }
    }

    /// `wanted`, with a letter in front if it has none, and a number behind if it is taken.
    pub fn claim(&mut self, wanted: &str, separator: &str) -> String {
        let stem = if wanted.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            wanted.to_owned()
        } else {
            format!("N{wanted}")
        };
        // Past the first few, a number that is most likely free keeps many equal names from taking quadratic time.
        let numbered = (2..10).chain(self.taken.len()..).map(|number| format!("{stem}{separator}{number}"));
        let name =
            std::iter::once(stem.clone()).chain(numbered).find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }
}

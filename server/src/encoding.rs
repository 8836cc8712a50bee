//! Reads bytes as the text that their author saw, and writes text back in the same way.

use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// UTF-8 where that is valid and Latin-1 elsewhere, as old files with newer edits are. Says for each
    /// character outside ASCII, and each time that it occurs, whether it was one byte.
    Mixed(BTreeMap<char, Vec<bool>>),
}

const MAX_STRAY_NULS: usize = 8;
const MAX_STRAY_CONTROLS: usize = 32;

/// `None` for bytes that are no text. A byte order mark is kept, as U+FEFF.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<(String, Encoding)> {
    let (text, encoding) = match utf16_order(&bytes) {
        Some(big_endian) => {
            let (pairs, []) = bytes.as_chunks::<2>() else { return None };
            let units =
                pairs.iter().map(|&pair| if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) });
            (char::decode_utf16(units).collect::<Result<_, _>>().ok()?, Encoding::Utf16 { big_endian })
        }
        None => {
            String::from_utf8(bytes).map_or_else(|error| decode_mixed(error.as_bytes()), |text| (text, Encoding::Utf8))
        }
    };
    (!is_binary(&text, matches!(encoding, Encoding::Mixed(_)))).then_some((text, encoding))
}

/// For text that an editor has decoded, with U+FFFD for what it could not.
pub(crate) fn looks_binary(text: &str) -> bool {
    is_binary(text, text.contains(char::REPLACEMENT_CHARACTER))
}

/// Hardly any binary file is valid Unicode but for its many NULs, so text that is valid may have more controls.
fn is_binary(text: &str, has_invalid_bytes: bool) -> bool {
    let sample = &text.as_bytes()[..text.len().min(4096)];
    // Those from the bell to the carriage return are at home in text, and so is the escape.
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=6 | 14..=26 | 28..=31)).count();
    let nuls = text.matches('\0').count();
    if has_invalid_bytes {
        nuls > 0 || (controls > 3 && controls * 25 > sample.len())
    } else {
        nuls > MAX_STRAY_NULS || (controls * 2 > sample.len() && (nuls > 0 || controls > MAX_STRAY_CONTROLS))
    }
}

/// Whether UTF-16 is big-endian: by its mark, or by the zero bytes of its first letters.
fn utf16_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(false),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(true),
        _ => None,
    }
}

fn decode_mixed(bytes: &[u8]) -> (String, Encoding) {
    let (mut text, mut was_one_byte) = (String::with_capacity(bytes.len()), BTreeMap::<char, Vec<bool>>::new());
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().chars().map(|character| (character, false));
        for (character, is_one_byte) in valid.chain(chunk.invalid().iter().map(|&byte| (char::from(byte), true))) {
            text.push(character);
            if !character.is_ascii() {
                was_one_byte.entry(character).or_default().push(is_one_byte);
            }
        }
    }
    (text, Encoding::Mixed(was_one_byte))
}

/// An edit may have added or removed characters. An extra one is written as its like was last, or else as UTF-8.
fn encode_mixed(text: &str, was_one_byte: &BTreeMap<char, Vec<bool>>) -> Vec<u8> {
    let (mut bytes, mut seen) = (Vec::with_capacity(text.len()), BTreeMap::<char, usize>::new());
    for character in text.chars() {
        let is_one_byte = was_one_byte.get(&character).is_some_and(|each| {
            let earlier = *seen.entry(character).and_modify(|count| *count += 1).or_default();
            each[earlier.min(each.len() - 1)]
        });
        if is_one_byte {
            bytes.push(character as u8);
        } else {
            bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
    }
    bytes
}

impl Encoding {
    /// The text that was decoded gives the very bytes that it came from.
    pub(crate) fn encode(&self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Mixed(was_one_byte) => encode_mixed(text, was_one_byte),
        }
    }
}

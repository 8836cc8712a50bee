//! Finds where code may have one of some names, many times faster than cutting it into words.

use super::words::is_letter;

/// For each first byte, a bit for each length of name that starts so.
pub(crate) struct Sieve([u64; 256]);

fn length_bit(length: usize) -> u64 {
    1 << (length % 64)
}

impl Sieve {
    pub(crate) fn for_names<'n>(names: impl Iterator<Item = &'n str>) -> Sieve {
        let mut sieve = Sieve([0; 256]);
        for name in names.filter(|it| !it.is_empty()) {
            sieve.0[usize::from(name.as_bytes()[0])] |= length_bit(name.len());
        }
        sieve
    }

    /// The runs of letters that start as some name does, and are as long. They may be in comments and strings.
    pub(crate) fn candidates<'c>(&self, code: &'c str) -> impl Iterator<Item = &'c str> {
        let (bytes, mut from) = (code.as_bytes(), 0);
        std::iter::from_fn(move || {
            loop {
                let start = from + bytes[from..].iter().position(|&byte| self.0[usize::from(byte)] != 0)?;
                from = start + 1 + bytes[start + 1..].iter().take_while(|&&byte| is_letter(byte)).count();
                let starts_run = start == 0 || !is_letter(bytes[start - 1]);
                if starts_run && self.0[usize::from(bytes[start])] & length_bit(from - start) != 0 {
                    return code.get(start..from);
                }
            }
        })
    }
}

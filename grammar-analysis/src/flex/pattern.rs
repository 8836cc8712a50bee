//! Flex's patterns as the syntax trees of `regex_syntax`. They match bytes, as flex does.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, Repetition};

use super::layout::{Defect, Layout};
use crate::host::escape;

/// Of groups, repetitions and definitions within each other.
const MAX_DEPTH: usize = 50;
/// Of all patterns together, with their definitions and counted repetitions written out.
pub(super) const MAX_SIZE: usize = 500_000;

#[derive(Debug)]
pub(super) struct Pattern {
    pub(super) needs_line_start: bool,
    pub(super) head: Hir,
    /// The trailing context, which must follow and is not taken.
    pub(super) tail: Option<Hir>,
}

#[derive(Clone, Copy)]
struct Flags {
    is_caseless: bool,
    dot_takes_newline: bool,
    is_spaced: bool,
}

/// One for each rule.
pub(super) fn read_all(layout: &Layout, text: &str) -> Result<Vec<Pattern>, (usize, Defect)> {
    let mut parser = Parser { layout, text, rest: &[], open: Vec::new(), depth: 0, size: 0 };
    let each = layout.rules.iter().map(|rule| {
        let written = if rule.is_for_end { "\"\"" } else { &text[rule.pattern.clone()] };
        parser.pattern(written.as_bytes()).map_err(|defect| (rule.pattern.start, defect))
    });
    each.collect()
}

struct Parser<'t> {
    layout: &'t Layout,
    text: &'t str,
    rest: &'t [u8],
    /// The definitions that are being expanded.
    open: Vec<&'t str>,
    depth: usize,
    size: usize,
}

fn class_of(ranges: &[(u8, u8)]) -> ClassBytes {
    ClassBytes::new(ranges.iter().map(|&(first, last)| ClassBytesRange::new(first, last)))
}

fn single(byte: u8, flags: Flags) -> Hir {
    let mut class = class_of(&[(byte, byte)]);
    if flags.is_caseless {
        class.case_fold_simple();
    }
    Hir::class(Class::Bytes(class))
}

fn posix_class(name: &[u8]) -> Option<ClassBytes> {
    let holds: fn(&u8) -> bool = match name.to_ascii_lowercase().as_slice() {
        b"alnum" => u8::is_ascii_alphanumeric,
        b"alpha" => u8::is_ascii_alphabetic,
        b"blank" => |it| b" \t".contains(it),
        b"cntrl" => u8::is_ascii_control,
        b"digit" => u8::is_ascii_digit,
        b"graph" => u8::is_ascii_graphic,
        b"lower" => u8::is_ascii_lowercase,
        b"print" => |it| (b' '..=b'~').contains(it),
        b"punct" => u8::is_ascii_punctuation,
        b"space" => |it| b" \t\n\x0b\x0c\r".contains(it),
        b"upper" => u8::is_ascii_uppercase,
        b"xdigit" => u8::is_ascii_hexdigit,
        _ => return None,
    };
    Some(ClassBytes::new((0..128).filter(holds).map(|it| ClassBytesRange::new(it, it))))
}

impl<'t> Parser<'t> {
    fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the text up to `mark`, and the mark.
    fn until(&mut self, mark: &str) -> Result<&'t [u8], Defect> {
        let end = self.rest.windows(mark.len()).position(|it| it == mark.as_bytes()).ok_or(Defect::BadPattern)?;
        let taken = &self.rest[..end];
        self.rest = &self.rest[end + mark.len()..];
        Ok(taken)
    }

    fn grow(&mut self, size: usize) -> Result<(), Defect> {
        self.size = self.size.saturating_add(size);
        if self.size > MAX_SIZE { Err(Defect::TooLarge { limit: MAX_SIZE }) } else { Ok(()) }
    }

    fn descend(&mut self) -> Result<(), Defect> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(Defect::TooDeep { limit: MAX_DEPTH }) } else { Ok(()) }
    }

    fn definition(&self, name: &[u8]) -> Result<(&'t str, &'t [u8]), Defect> {
        let name = String::from_utf8_lossy(name);
        let found = self.layout.definitions.get_key_value(&*name);
        let (name, range) = found.ok_or_else(|| Defect::UnknownDefinition(grammar_syntax::excerpt(&name)))?;
        Ok((name, self.text[range.clone()].as_bytes()))
    }

    fn pattern(&mut self, written: &'t [u8]) -> Result<Pattern, Defect> {
        // A definition that is the whole pattern may have a `^` or a `$` of its own.
        let name = written.strip_prefix(b"{").and_then(|it| it.strip_suffix(b"}"));
        self.rest = name.and_then(|it| self.definition(it).ok()).map_or(written, |(_, body)| body);
        self.grow(self.rest.len())?;
        let flags = Flags { is_caseless: self.layout.is_caseless, dot_takes_newline: false, is_spaced: false };
        let (needs_line_start, head) = (self.eat("^"), self.choice(flags)?);
        let mut tail = if self.eat("/") { Some(self.choice(flags)?) } else { None };
        if self.eat("$") {
            tail = Some(Hir::concat(tail.into_iter().chain([Hir::literal(*b"\n")]).collect()));
        }
        if self.rest.is_empty() { Ok(Pattern { needs_line_start, head, tail }) } else { Err(Defect::BadPattern) }
    }

    fn choice(&mut self, flags: Flags) -> Result<Hir, Defect> {
        self.descend()?;
        let mut choices = vec![self.sequence(flags)?];
        while self.eat("|") {
            choices.push(self.sequence(flags)?);
        }
        self.depth -= 1;
        Ok(Hir::alternation(choices))
    }

    fn sequence(&mut self, flags: Flags) -> Result<Hir, Defect> {
        let mut parts = Vec::new();
        loop {
            self.skip_comments(flags)?;
            match self.rest {
                [] | [b'|' | b')' | b'/', ..] => return Ok(Hir::concat(parts)),
                [b'$'] if self.open.is_empty() => return Ok(Hir::concat(parts)),
                _ => parts.push(self.repeated(flags)?),
            }
        }
    }

    fn skip_comments(&mut self, flags: Flags) -> Result<(), Defect> {
        loop {
            if flags.is_spaced {
                self.rest = self.rest.trim_ascii_start();
            }
            if self.eat("(?#") {
                self.until(")")?;
            } else if flags.is_spaced && self.eat("/*") {
                self.until("*/")?;
            } else {
                return Ok(());
            }
        }
    }

    fn repeated(&mut self, flags: Flags) -> Result<Hir, Defect> {
        let (size, depth) = (self.size, self.depth);
        let mut part = self.atom(flags)?;
        while let Some((min, max)) = self.count(flags)? {
            self.descend()?;
            let copies = max.unwrap_or(min).max(1) as usize;
            self.grow((self.size - size + 1).saturating_mul(copies - 1))?;
            part = Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(part) });
        }
        self.depth = depth;
        Ok(part)
    }

    fn count(&mut self, flags: Flags) -> Result<Option<(u32, Option<u32>)>, Defect> {
        self.skip_comments(flags)?;
        let rest = self.rest;
        Ok(Some(match rest {
            _ if self.eat("*") => (0, None),
            _ if self.eat("+") => (1, None),
            _ if self.eat("?") => (0, Some(1)),
            [b'{', b'0'..=b'9', ..] => {
                let counts = String::from_utf8_lossy(&self.until("}")?[1..]);
                let (min, max) = counts.split_once(',').unwrap_or((&counts, &counts));
                let number = |digits: &str| digits.parse::<u32>().map_err(|_| Defect::BadPattern);
                let (min, max) = (number(min)?, if max.is_empty() { None } else { Some(number(max)?) });
                if max.is_some_and(|max| max < min) {
                    return Err(Defect::BadPattern);
                }
                (min, max)
            }
            _ => return Ok(None),
        }))
    }

    fn byte(&mut self) -> Result<u8, Defect> {
        let (&first, rest) = self.rest.split_first().ok_or(Defect::BadPattern)?;
        let (byte, length) = if first == b'\\' { escape(rest) } else { (first, 0) };
        self.rest = &rest[length..];
        Ok(byte)
    }

    fn atom(&mut self, flags: Flags) -> Result<Hir, Defect> {
        let size = self.rest.len();
        let atom = if self.eat("(") {
            return self.group(flags);
        } else if self.eat("{") {
            return self.expansion(flags);
        } else if self.eat("\"") {
            let mut letters = Vec::new();
            while !self.eat("\"") {
                letters.push(single(self.byte()?, flags));
            }
            Hir::concat(letters)
        } else if self.rest.starts_with(b"[") {
            Hir::class(Class::Bytes(self.classes(flags)?))
        } else if self.eat(".") {
            let ranges: &[(u8, u8)] = if flags.dot_takes_newline { &[(0, 255)] } else { &[(0, 9), (11, 255)] };
            Hir::class(Class::Bytes(class_of(ranges)))
        } else if let [b'*' | b'+' | b'?' | b' ' | b'\t', ..] | [b'^', ..] | [b'$'] = self.rest
            && !self.is_plain_here()
        {
            return Err(Defect::BadPattern);
        } else {
            single(self.byte()?, flags)
        };
        // A long literal is counted once by its rule or definition, but must count again when it is repeated.
        self.grow(if matches!(atom.kind(), regex_syntax::hir::HirKind::Class(_)) {
            1
        } else {
            size - self.rest.len()
        })?;
        Ok(atom)
    }

    /// Whether a `^` that comes next is an ordinary character. At the start of a definition it would be an anchor.
    fn is_plain_here(&self) -> bool {
        let body = self.open.last().and_then(|name| self.layout.definitions.get(*name));
        self.rest.starts_with(b"^") && body.is_none_or(|it| it.len() != self.rest.len())
    }

    fn group(&mut self, mut flags: Flags) -> Result<Hir, Defect> {
        let mut is_on = true;
        for letter in if self.eat("?") { self.until(":")? } else { &[] } {
            match letter {
                b'-' => is_on = false,
                b'i' => flags.is_caseless = is_on,
                b's' => flags.dot_takes_newline = is_on,
                b'x' => flags.is_spaced = is_on,
                _ => return Err(Defect::BadPattern),
            }
        }
        let inner = self.choice(flags)?;
        if self.eat(")") { Ok(inner) } else { Err(Defect::BadPattern) }
    }

    fn expansion(&mut self, flags: Flags) -> Result<Hir, Defect> {
        let name = self.until("}")?;
        let (name, body) = self.definition(name)?;
        if self.open.contains(&name) {
            return Err(Defect::CircularDefinition(grammar_syntax::excerpt(name)));
        }
        self.grow(1 + body.len() / 8)?;
        self.open.push(name);
        let after = std::mem::replace(&mut self.rest, body);
        let inner = self.choice(flags)?;
        self.open.pop();
        if std::mem::replace(&mut self.rest, after).is_empty() { Ok(inner) } else { Err(Defect::BadPattern) }
    }

    /// A class, with any `{-}` and `{+}` after it.
    fn classes(&mut self, flags: Flags) -> Result<ClassBytes, Defect> {
        let mut class = self.class(flags)?;
        loop {
            if self.eat("{-}") {
                class.difference(&self.class(flags)?);
            } else if self.eat("{+}") {
                class.union(&self.class(flags)?);
            } else {
                return Ok(class);
            }
        }
    }

    fn class(&mut self, flags: Flags) -> Result<ClassBytes, Defect> {
        if !self.eat("[") {
            return Err(Defect::BadPattern);
        }
        let (is_negated, mut class) = (self.eat("^"), self.member()?);
        while !self.eat("]") {
            class.union(&self.member()?);
        }
        if flags.is_caseless {
            class.case_fold_simple();
        }
        if is_negated {
            class.negate();
        }
        Ok(class)
    }

    fn member(&mut self) -> Result<ClassBytes, Defect> {
        let before = self.rest;
        if self.eat("[:") {
            let is_negated = self.eat("^");
            let (name, rest) = self.rest.split_at(self.rest.iter().take_while(|it| it.is_ascii_alphabetic()).count());
            if let (Some(mut class), Some(rest)) = (posix_class(name), rest.strip_prefix(b":]")) {
                if is_negated {
                    class.negate();
                }
                self.rest = rest;
                return Ok(class);
            }
            self.rest = before;
        }
        let first = self.byte()?;
        let last = if !self.rest.starts_with(b"-]") && self.eat("-") { self.byte()? } else { first };
        if first <= last { Ok(class_of(&[(first, last)])) } else { Err(Defect::BadPattern) }
    }
}

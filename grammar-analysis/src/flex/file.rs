//! One revision of a flex file. Each part is worked out when it is first asked for, and kept.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::Dictionary;
use super::layout::{Defect, Layout};
use super::matcher::Matcher;
use super::pattern;
use super::vocabulary::Vocabulary;
use crate::host::{Kind, Program, aliases_in, looks_like_macro, returned_scopes, words};

/// The names without `yy` that every scanner made by flex has.
const RESERVED: [&str; 11] =
    ["BEGIN", "ECHO", "EOF", "FILE", "FLEX_SCANNER", "NULL", "REJECT", "input", "unput", "stdin", "stdout"];

/// The names by which code moves the scanner.
pub(super) const CONTROLS: [&str; 10] = [
    "BEGIN",
    "REJECT",
    "yyless",
    "yymore",
    "yyterminate",
    "yy_push_state",
    "yy_pop_state",
    "input",
    "yyinput",
    "unput",
];

#[derive(Debug)]
pub(crate) struct Flex {
    text: String,
    pub(super) layout: Layout,
    /// Every identifier in its code.
    names: FxHashSet<String>,
    /// The names in capitals that stand last in a `return`.
    pub(crate) returned: FxHashSet<String>,
    /// The file names in its `#include`s.
    pub(crate) headers: Vec<String>,
    /// The scopes that hold tokens, by whatever name.
    pub(crate) aliases: Vec<String>,
    can_paste: bool,
    defined: FxHashSet<String>,
    /// For each name, the macros that have it as their first argument.
    takers: FxHashMap<String, FxHashSet<String>>,
    program: OnceLock<Program>,
    matcher: OnceLock<Result<Matcher, (usize, Defect)>>,
    /// For the grammar that asked last. Most edits leave its tokens alone.
    dictionary: Mutex<Option<Arc<Dictionary>>>,
}

impl Flex {
    pub(crate) fn read(text: &str) -> Flex {
        let mut flex = Flex {
            text: text.to_owned(),
            layout: Layout::read(text),
            names: FxHashSet::default(),
            returned: FxHashSet::default(),
            headers: Vec::new(),
            aliases: Vec::new(),
            can_paste: false,
            defined: FxHashSet::default(),
            takers: FxHashMap::default(),
            program: OnceLock::new(),
            matcher: OnceLock::new(),
            dictionary: Mutex::default(),
        };
        for range in flex.code() {
            flex.aliases.extend(aliases_in(&text[range.clone()]));
            flex.index(&text[range]);
        }
        flex.aliases.extend(flex.layout.actions.iter().flat_map(|it| returned_scopes(&text[it.clone()])));
        flex.aliases.sort();
        flex.aliases.dedup();
        flex
    }

    fn index(&mut self, code: &str) {
        let mut before: [Cow<'_, str>; 2] = Default::default();
        for word in words(code) {
            match (word.kind, &*before[0], &*before[1]) {
                (Kind::Name, "#", "define") => _ = self.defined.insert(word.text.to_string()),
                (Kind::Name, called, "(") if called.starts_with(char::is_alphabetic) && looks_like_macro(called) => {
                    self.takers.entry(word.text.to_string()).or_default().insert(called.to_owned());
                }
                _ => {}
            }
            match (word.kind, &*before[0], &*before[1]) {
                (Kind::Name, ..) if !self.names.contains(&*word.text) => _ = self.names.insert(word.text.to_string()),
                (Kind::String, "#", "include") => {
                    self.headers.extend(word.text.trim_matches('"').rsplit('/').next().map(str::to_owned))
                }
                (Kind::Mark, "return" | "::", name) if word.is(";") && name.contains(char::is_uppercase) => {
                    self.returned.insert(name.to_owned());
                }
                _ => self.can_paste |= word.is("##"),
            }
            before = [std::mem::take(&mut before[1]), word.text];
        }
    }

    /// All that is C, and no pattern.
    pub(crate) fn code(&self) -> Vec<Range<usize>> {
        [&self.layout.declarations[..], &self.layout.entry, &self.layout.actions].concat()
    }

    pub(crate) fn prefix(&self) -> Option<&str> {
        self.layout.prefix.as_deref()
    }

    pub(crate) fn names(&self, name: &str) -> bool {
        self.names.contains(name) || self.pastes(name)
    }

    /// Whether a macro may put the name together, so that it is used where it cannot be seen.
    pub(crate) fn pastes(&self, name: &str) -> bool {
        let mut parts = name.match_indices('_').flat_map(|(at, _)| [&name[..at], &name[at + 1..]]);
        let may_be_pasted = |part: &str| {
            let mut takers = self.takers.get(part).into_iter().flatten();
            takers.any(|it| self.can_paste || !self.defined.contains(it)) && self.layout.condition(part).is_none()
        };
        (self.can_paste && self.program().pasted.contains(name))
            || (!self.names.contains(name) && parts.any(may_be_pasted))
    }

    /// Whether flex gives the name a meaning of its own.
    pub(crate) fn reserves(&self, name: &str) -> bool {
        RESERVED.contains(&name) || self.layout.condition(name).is_some()
    }

    pub(crate) fn has_table(&self) -> bool {
        !self.program().table_rows.is_empty()
    }

    /// Those that other files can reach.
    pub(crate) fn public_variables(&self) -> impl Iterator<Item = &str> {
        self.program().variables.iter().filter(|it| !it.is_static).map(|it| &*it.name)
    }

    /// Its actions are those of the layout, and then the code that runs on entry.
    pub(super) fn program(&self) -> &Program {
        self.program.get_or_init(|| {
            let texts = |ranges: &[Range<usize>]| ranges.iter().map(|it| &self.text[it.clone()]).collect::<Vec<_>>();
            let entry = texts(&self.layout.entry).join("\n");
            // Macros are also defined ahead of the first rule.
            let (macros, entry) = split_directives(&entry);
            let mut declarations = texts(&self.layout.declarations);
            declarations.push(&macros);
            let mut actions: Vec<_> = texts(&self.layout.actions).into_iter().map(|it| (it, true)).collect();
            actions.push((&entry, false));
            Program::read(&declarations, &actions, "YY_USER_ACTION", &CONTROLS, &self.aliases)
        })
    }

    pub(super) fn matcher(&self) -> Result<&Matcher, (usize, Defect)> {
        let build = || match &self.layout.defect {
            Some(defect) => Err(defect.clone()),
            None => Ok(Matcher::new(&self.layout, pattern::read_all(&self.layout, &self.text)?)),
        };
        self.matcher.get_or_init(build).as_ref().map_err(Clone::clone)
    }

    pub(super) fn dictionary(&self, vocabulary: &Vocabulary) -> Arc<Dictionary> {
        let mut kept = self.dictionary.lock().unwrap_or_else(PoisonError::into_inner);
        kept.take_if(|it| it.vocabulary != *vocabulary);
        kept.get_or_insert_with(|| Arc::new(Dictionary::new(vocabulary, &self.layout, self.program()))).clone()
    }
}

/// The lines of `#define`s, and all others.
fn split_directives(code: &str) -> (String, String) {
    let (mut directives, mut rest, mut continues) = (String::new(), String::new(), false);
    for line in code.split_inclusive('\n') {
        let is_directive = continues || line.trim_start().starts_with("#define");
        continues = is_directive && line.trim_end().ends_with('\\');
        if is_directive { &mut directives } else { &mut rest }.push_str(line);
    }
    (directives, rest)
}

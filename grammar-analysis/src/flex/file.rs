//! One revision of a flex file. Each part is worked out when it is first asked for, and kept.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashSet;

use super::dictionary::Dictionary;
use super::layout::{Defect, Layout};
use super::matcher::Matcher;
use super::pattern;
use super::vocabulary::Vocabulary;
use crate::host::{Kind, Program, words};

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
    can_paste: bool,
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
            can_paste: false,
            program: OnceLock::new(),
            matcher: OnceLock::new(),
            dictionary: Mutex::default(),
        };
        for range in flex.code() {
            flex.index(&text[range]);
        }
        flex
    }

    fn index(&mut self, code: &str) {
        let mut before: [Cow<'_, str>; 2] = Default::default();
        for word in words(code) {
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

    /// Whether a macro puts the name together, so that it is used where it cannot be seen.
    pub(crate) fn pastes(&self, name: &str) -> bool {
        self.can_paste && self.program().pasted.contains(name)
    }

    pub(crate) fn has_condition(&self, name: &str) -> bool {
        self.layout.condition(name).is_some()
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
            Program::read(&declarations, &actions, "YY_USER_ACTION", &CONTROLS)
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

//! Reads the three sections of a flex file. Patterns and code stay text. Reading never fails.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::host::words;

/// A rule keeps one bit for each.
const MAX_CONDITIONS: usize = 256;

/// Why the patterns of a scanner cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defect {
    Unclosed,
    UnknownCondition(String),
    TooManyConditions { limit: usize },
    BadPattern,
    UnknownDefinition(String),
    CircularDefinition(String),
    TooDeep { limit: usize },
    TooLarge { limit: usize },
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Conditions([u128; 2]);

impl Conditions {
    fn with(mut self, condition: usize) -> Conditions {
        self.0[condition / 128] |= 1 << (condition % 128);
        self
    }

    fn holds(self, condition: usize) -> bool {
        self.with(condition) == self
    }
}

#[derive(Debug)]
pub(super) struct Condition {
    pub(super) name: String,
    pub(super) is_exclusive: bool,
}

#[derive(Debug)]
pub(super) struct Rule {
    /// Empty where the rule names none.
    conditions: Conditions,
    pub(super) pattern: Range<usize>,
    pub(super) is_for_end: bool,
    /// An index into the actions. Rules joined by `|` share one.
    pub(super) action: usize,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub(super) definitions: FxHashMap<String, Range<usize>>,
    /// By the number that flex gives each. `INITIAL` is the first.
    pub(super) conditions: Vec<Condition>,
    pub(super) is_caseless: bool,
    /// `%option nodefault`: text that no rule matches is an error, and is not echoed.
    pub(super) has_no_default: bool,
    pub(super) prefix: Option<String>,
    pub(super) rules: Vec<Rule>,
    pub(super) actions: Vec<Range<usize>>,
    /// The code outside `yylex`.
    pub(super) declarations: Vec<Range<usize>>,
    /// The code that runs whenever `yylex` is called.
    pub(super) entry: Vec<Range<usize>>,
    /// The first one, with its offset.
    pub(super) defect: Option<(usize, Defect)>,
}

impl Layout {
    pub(super) fn read(text: &str) -> Layout {
        let mut reader =
            Reader { text, at: text.len() - text.trim_start_matches('\u{feff}').len(), layout: Layout::default() };
        reader.layout.conditions.push(Condition { name: "INITIAL".to_owned(), is_exclusive: false });
        reader.definitions();
        reader.rules();
        reader.layout.declarations.push(reader.at..text.len());
        reader.layout
    }

    pub(super) fn condition(&self, name: &str) -> Option<usize> {
        self.conditions.iter().position(|it| it.name == name)
    }

    /// The rules with patterns that apply in a condition.
    pub(super) fn rules_in(&self, condition: usize) -> Vec<usize> {
        let applies = |rule: &Rule| {
            rule.conditions.holds(condition)
                || (rule.conditions == Conditions::default() && !self.conditions[condition].is_exclusive)
        };
        (0..self.rules.len()).filter(|&it| !self.rules[it].is_for_end && applies(&self.rules[it])).collect()
    }

    /// An `<<EOF>>` with no conditions serves all that have none yet, even the exclusive ones.
    pub(super) fn rule_for_end(&self, condition: usize) -> Option<usize> {
        let applies = |rule: &Rule| rule.conditions.holds(condition) || rule.conditions == Conditions::default();
        self.rules.iter().position(|rule| rule.is_for_end && applies(rule))
    }
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    layout: Layout,
}

/// Adjacent lines are one piece, since a comment or a macro may run over several.
fn add_code(pieces: &mut Vec<Range<usize>>, new: Range<usize>) {
    match pieces.last_mut() {
        Some(last) if last.end == new.start => last.end = new.end,
        _ => pieces.push(new),
    }
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn eat(&mut self, mark: &str) -> bool {
        let is_next = self.rest().starts_with(mark);
        self.at += if is_next { mark.len() } else { 0 };
        is_next
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches([' ', '\t', '\r']).len();
    }

    /// Takes the rest of the line, with its end.
    fn line(&mut self) -> Range<usize> {
        let start = self.at;
        self.at = self.rest().find('\n').map_or(self.text.len(), |end| start + end + 1);
        start..self.at
    }

    fn complain(&mut self, defect: Defect) {
        self.layout.defect.get_or_insert((self.at, defect));
    }

    /// Takes the text up to `mark`, and the mark.
    fn until(&mut self, mark: &str) -> Range<usize> {
        let start = self.at;
        let Some(length) = self.rest().find(mark) else {
            self.complain(Defect::Unclosed);
            self.at = self.text.len();
            return start..self.at;
        };
        self.at += length + mark.len();
        start..start + length
    }

    fn definitions(&mut self) {
        while !self.rest().is_empty() && !self.eat("%%") {
            if self.eat("%{") {
                let code = self.until("\n%}");
                self.layout.declarations.push(code);
            } else if self.eat("%top") {
                let code = self.action();
                let inner = self.text[code.clone()].trim().strip_prefix('{').map(|it| it.trim_end_matches('}'));
                let start = code.start + self.text[code].find('{').map_or(0, |it| it + 1);
                self.layout.declarations.extend(inner.map(|it| start..start + it.len()));
            } else if self.eat("/*") {
                self.until("*/");
            } else if self.rest().starts_with([' ', '\t', '\r', '\n']) {
                let line = self.line();
                add_code(&mut self.layout.declarations, line);
            } else {
                let line = self.line();
                self.declaration(line);
            }
        }
        self.line();
    }

    fn declaration(&mut self, range: Range<usize>) {
        let line = self.text[range.clone()].trim_end();
        let (first, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let arguments = || {
            rest.split("/*").next().unwrap_or_default().split([' ', '\t', '=', '"', ',']).filter(|it| !it.is_empty())
        };
        match first.as_bytes() {
            b"%option" => {
                let mut options = arguments();
                while let Some(option) = options.next() {
                    match option {
                        "caseless" | "case-insensitive" => self.layout.is_caseless = true,
                        "caseful" | "case-sensitive" => self.layout.is_caseless = false,
                        "nodefault" => self.layout.has_no_default = true,
                        "prefix" => self.layout.prefix = options.next().map(str::to_owned),
                        _ => {}
                    }
                }
            }
            [b'%', kind @ (b's' | b'S' | b'x' | b'X'), ..] => {
                for name in arguments() {
                    if self.layout.conditions.len() == MAX_CONDITIONS {
                        return self.complain(Defect::TooManyConditions { limit: MAX_CONDITIONS });
                    }
                    let is_exclusive = kind.eq_ignore_ascii_case(&b'x');
                    self.layout.conditions.push(Condition { name: name.to_owned(), is_exclusive });
                }
            }
            [b'%', ..] => {}
            _ => {
                let end = range.start + line.len();
                self.layout.definitions.insert(first.to_owned(), end - rest.trim_start().len()..end);
            }
        }
    }

    fn rules(&mut self) {
        let mut scopes: Vec<Conditions> = Vec::new();
        while !self.rest().is_empty() && !self.eat("%%") {
            // Indented text is code up to the first rule, and is a rule from there on.
            let is_prologue = self.layout.rules.is_empty() && scopes.is_empty();
            let is_indented = self.rest().starts_with([' ', '\t']);
            let start = self.at;
            self.skip_blanks();
            if self.eat("%{") {
                let code = self.until("%}");
                if is_prologue { &mut self.layout.entry } else { &mut self.layout.declarations }.push(code);
            } else if self.eat("/*") {
                self.until("*/");
            } else if is_prologue && is_indented {
                let line = self.line();
                add_code(&mut self.layout.entry, start..line.end);
            } else if !scopes.is_empty() && self.eat("}") {
                scopes.pop();
            } else if !self.eat("\n") && !self.rest().is_empty() {
                let outer = scopes.last().copied().unwrap_or_default();
                let is_listed = self.rest().starts_with('<') && !self.rest().starts_with("<<EOF>>");
                let conditions = if is_listed { self.conditions(outer) } else { outer };
                if is_listed && self.opens_scope() {
                    scopes.push(conditions);
                } else {
                    self.rule(conditions);
                }
            }
        }
        if !scopes.is_empty() {
            self.complain(Defect::Unclosed);
        }
        // A last `|` has no action to share.
        self.layout.actions.push(0..0);
    }

    fn conditions(&mut self, mut conditions: Conditions) -> Conditions {
        self.eat("<");
        for name in self.text[self.until(">")].split(',').map(str::trim) {
            match self.layout.condition(name) {
                Some(condition) => conditions = conditions.with(condition),
                None if name == "*" => conditions = Conditions([u128::MAX; 2]),
                None => self.complain(Defect::UnknownCondition(grammar_syntax::excerpt(name))),
            }
        }
        conditions
    }

    fn opens_scope(&mut self) -> bool {
        let Some(inner) = self.rest().trim_start().strip_prefix('{') else { return false };
        let is_definition = inner.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_');
        if !is_definition {
            self.at = self.text.len() - inner.len();
        }
        !is_definition
    }

    fn rule(&mut self, conditions: Conditions) {
        let pattern = self.at..self.at + pattern_length(self.rest().as_bytes());
        self.at = pattern.end;
        let (is_for_end, action) = (&self.text[pattern.clone()] == "<<EOF>>", self.layout.actions.len());
        self.layout.rules.push(Rule { conditions, pattern, is_for_end, action });
        self.skip_blanks();
        if self.eat("|") {
            self.action();
        } else {
            let code = if self.eat("%{") { self.until("%}") } else { self.action() };
            self.layout.actions.push(code);
        }
    }

    /// Takes code up to the first end of a line outside braces and comments.
    fn action(&mut self) -> Range<usize> {
        let (start, mut depth, mut end) = (self.at, 0, self.text.len());
        for word in words(self.rest()) {
            if let Some(next_line) = word.line_break.filter(|_| depth <= 0) {
                end = start + next_line;
                break;
            }
            depth += i32::from(word.is("{")) - i32::from(word.is("}"));
        }
        if depth > 0 {
            self.complain(Defect::Unclosed);
        }
        self.at = end;
        start..end
    }
}

/// A pattern ends at white space that is not quoted, in a class, or in a `(?x:…)` or a `(?#…)`.
fn pattern_length(text: &[u8]) -> usize {
    let (mut at, mut closer, mut spaced_depth) = (0, None, 0);
    loop {
        match (&text[at.min(text.len())..], closer) {
            ([], _) => return text.len(),
            ([b'\n', ..], Some(b'"' | b']')) => return at,
            ([b'\\', _, ..], _) => at += 1,
            ([b'[', b':', rest @ ..], Some(b']')) => {
                let name = rest.iter().take_while(|it| it.is_ascii_alphabetic() || **it == b'^').count();
                at += if rest[name..].starts_with(b":]") { name + 3 } else { 0 };
            }
            ([byte, ..], Some(mark)) => closer = (*byte != mark).then_some(mark),
            ([b'"', ..], _) => closer = Some(b'"'),
            ([b'[', rest @ ..], _) => {
                at += if rest.starts_with(b"^]") { 2 } else { usize::from(rest.starts_with(b"]")) };
                closer = Some(b']');
            }
            ([b'(', b'?', b'#', ..], _) => closer = Some(b')'),
            ([b'(', ..], _) if spaced_depth > 0 => spaced_depth += 1,
            ([b'(', b'?', flags @ ..], _) => {
                spaced_depth =
                    usize::from(flags.iter().take_while(|it| it.is_ascii_alphabetic()).any(|&it| it == b'x'));
            }
            ([b')', ..], _) => spaced_depth = spaced_depth.saturating_sub(1),
            ([b' ' | b'\t' | b'\r' | b'\n', ..], _) if spaced_depth == 0 => return at,
            _ => {}
        }
        at += 1;
    }
}

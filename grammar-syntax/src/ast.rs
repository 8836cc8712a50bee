//! The typed nodes of a tree. They hold positions and no text, and share nothing with their neighbours.

use crate::{Directive, Local, Token};

#[derive(Debug, PartialEq, Eq)]
pub enum Node {
    Rule(Rule),
    Declaration(Declaration),
    Prologue,
    /// `%%`. The second one holds the epilogue too.
    Divider,
    /// Text that starts no rule and no declaration.
    Unreadable,
    /// The comments and white space that end a file, or a lone `;`.
    Blank,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    pub kind: RuleKind,
    pub name: Local,
    /// The name again, where it is written once for the type and once for the alternatives.
    pub echo: Option<Local>,
    /// The type that the head states.
    pub tag: Option<Local>,
    /// The name in `rule[name]`.
    pub label: Option<Local>,
    /// A rule with parameters is a template.
    pub parameters: Vec<Local>,
    pub alternatives: Vec<Alternative>,
    /// Whether it holds any `%prec` or the like, which few rules do.
    pub has_annotations: bool,
    /// Whether `$name` finds a symbol by its own name although it has a label, and never the head of a template.
    pub has_lrama_names: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Plain,
    /// Its alternatives take the place of each use.
    Inline,
    /// A name for any one of some tokens, each of which is an alternative.
    Class,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Alternative {
    /// The arrow, bar, parenthesis or comma in front.
    pub lead: Local,
    /// All that is written after `lead`; `lead` itself where nothing is.
    pub range: Local,
    pub parts: Vec<Part>,
    /// The first piece that could not be read. A broken alternative is left out of the grammar.
    pub broken_at: Option<Local>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Part {
    /// The part with its operator and label.
    pub range: Local,
    pub kind: PartKind,
    /// Followed by `?` or `*`.
    pub optional: bool,
    /// Followed by `+` or `*`.
    pub repeated: bool,
    /// The name in `symbol[name]`.
    pub label: Option<Local>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum PartKind {
    Symbol(Token),
    Call {
        name: Local,
        arguments: Vec<Alternative>,
    },
    Group {
        parentheses: Local,
        alternatives: Vec<Alternative>,
    },
    Action {
        code: Local,
        references: Vec<Reference>,
        /// Whether some `$` or `@` in it starts no reference. [`crate::Sigils`] finds them.
        has_strays: bool,
    },
    /// `%empty` or `ε`
    Empty,
    /// The `.` after the symbols of a Lemon rule, in front of its precedence and action.
    Stop,
    /// `%prec`, `%as`, `%dprec`, `%merge`, `%expect` or `%expect-rr`, with its argument. `%prefer` and `%shift` have
    /// none, and hold their own keyword.
    Annotation(Directive, Token),
}

/// `$1`, `@name`, `$<type>$` and the like, inside an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub range: Local,
    /// The `$`, number or name, without sigil, type or brackets.
    pub key: Local,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// `$$` or `@$`
    Result,
    Position(i64),
    Name,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Declaration {
    pub directive: Directive,
    pub keyword: Local,
    /// The names, numbers, strings and code that are not part of a symbol list.
    pub arguments: Vec<Token>,
    pub entries: Vec<Entry>,
}

/// One symbol in the list of a declaration.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub symbol: Token,
    pub tag: Option<Local>,
    pub number: Option<Local>,
    /// The quoted string, without any `_( )` around it.
    pub alias: Option<Local>,
    /// One `/pattern/`, or all of `/opener/ ... /closer/ %nested`.
    pub pattern: Option<Local>,
}

impl Rule {
    /// With nothing but its name so far.
    pub(crate) fn named(name: Local) -> Rule {
        Rule {
            kind: RuleKind::Plain,
            name,
            echo: None,
            tag: None,
            label: None,
            parameters: Vec::new(),
            alternatives: Vec::new(),
            has_annotations: false,
            has_lrama_names: false,
        }
    }
}

impl Entry {
    pub(crate) fn of(symbol: Token) -> Entry {
        Entry { symbol, tag: None, number: None, alias: None, pattern: None }
    }
}

impl Part {
    pub(crate) fn plain(range: Local, kind: PartKind) -> Part {
        Part { range, kind, optional: false, repeated: false, label: None }
    }

    /// Whether `$N` counts this part.
    pub fn has_value(&self) -> bool {
        !matches!(self.kind, PartKind::Empty | PartKind::Stop | PartKind::Annotation(..))
    }

    pub fn is_action(&self) -> bool {
        matches!(self.kind, PartKind::Action { .. })
    }

    /// The symbol, where the part is one with no operator.
    pub fn plain_symbol(&self) -> Option<Token> {
        match self.kind {
            PartKind::Symbol(token) if !self.optional && !self.repeated => Some(token),
            _ => None,
        }
    }

    /// The alternatives of a group, or the arguments of a call.
    pub fn children(&self) -> &[Alternative] {
        match &self.kind {
            PartKind::Call { arguments, .. } => arguments,
            PartKind::Group { alternatives, .. } => alternatives,
            _ => &[],
        }
    }
}

impl Alternative {
    /// The parts that `$1`, `$2`, … count, and the final action.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Part> + Clone {
        self.parts.iter().filter(|part| part.has_value())
    }

    /// The action that is written last, which adds no symbol to the grammar.
    pub fn final_action(&self) -> Option<&Part> {
        self.values().next_back().filter(|part| part.is_action())
    }

    /// The name after `%as`.
    pub fn name(&self) -> Option<Local> {
        self.parts.iter().find_map(|part| match part.kind {
            PartKind::Annotation(Directive::As, name) => Some(name.range),
            _ => None,
        })
    }

    /// Visits every part in the order written, those inside groups and calls too.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Part)) {
        for part in &self.parts {
            visit(part);
            for child in part.children() {
                child.walk(visit);
            }
        }
    }

    /// The alternative without the final action, which can be pages long.
    pub fn range_without_action(&self) -> Local {
        let action = self.final_action().map(|part| part.range);
        match self.parts.iter().take_while(|part| Some(part.range) != action).last() {
            Some(last) => self.range.through(last.range),
            None => self.lead,
        }
    }
}

//! Which of the flex files in a folder belongs to a grammar.
//!
//! A scanner must name the grammar's tokens. If it also points at the grammar, by the header that it includes, its
//! prefix or its name, that settles it. If not, no other grammar there may suit it as well.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_syntax::{Directive, TokenKind};
use rustc_hash::FxHashSet;

use super::file::SourceFile;
use super::sources::Sources;
use super::span::FileId;
use crate::flex::forms;

/// Each of the others would have to be read.
const MAX_RIVALS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    points_at_grammar: bool,
    named_tokens: usize,
}

/// The name up to its first dot, which `parser.y` and `parser.tab.h` share.
fn stem(path: &Path) -> &str {
    path.file_name().and_then(OsStr::to_str).and_then(|it| it.split('.').next()).unwrap_or_default()
}

fn points_at(scanner: &SourceFile, grammar: &Path) -> bool {
    stem(scanner.path()) == stem(grammar)
        || scanner.flex().headers.iter().any(|it| stem(Path::new(it)) == stem(grammar))
}

impl Sources {
    /// The value of a `%define`, without its braces or quotes.
    pub(crate) fn defined(&self, variable: &str) -> Option<&str> {
        self.items().find_map(|at| {
            match &at.item.declaration().filter(|it| it.directive == Directive::Define)?.arguments[..] {
                [name, value] if at.text(name.range) == variable => {
                    Some(at.text(value.range).trim_matches(['{', '}', '"', ' ']))
                }
                _ => None,
            }
        })
    }

    pub(crate) fn token_prefix(&self) -> &str {
        self.defined("api.token.prefix").unwrap_or_default()
    }

    /// `None` if the two do not fit.
    fn evidence(&self, scanner: &SourceFile, is_alone: bool) -> Option<Evidence> {
        let (flex, prefix, mut declared) = (scanner.flex(), self.token_prefix(), FxHashSet::default());
        for at in self.items() {
            use Directive::{Left, Nonassoc, Precedence, Right, Token};
            let lists_tokens = |directive| matches!(directive, Token | Left | Right | Nonassoc | Precedence);
            for entry in at.item.declaration().filter(|it| lists_tokens(it.directive)).map_or(&[][..], |it| &it.entries)
            {
                // A grammar with patterns is its own scanner.
                if entry.pattern.is_some() {
                    return None;
                }
                declared.extend((entry.symbol.kind == TokenKind::Name).then(|| at.text(entry.symbol.range)));
            }
        }
        let (mut named_tokens, mut returned) = (0, 0);
        for forms in declared.iter().map(|name| forms(prefix, name)) {
            named_tokens += usize::from(forms.iter().any(|it| flex.names(it)));
            returned += usize::from(flex.returned.contains(&forms[0]));
        }
        let points_at_grammar = points_at(scanner, self.file(FileId::ROOT).path())
            || (is_alone && flex.headers.iter().any(|it| it == "y.tab.h"))
            || flex.prefix().is_some_and(|it| self.defined("api.prefix") == Some(it));
        let shares_most = 2 * returned > flex.returned.len() || 2 * named_tokens > declared.len();
        let fits = shares_most || (points_at_grammar && (named_tokens > 0 || flex.returned.is_empty()));
        fits.then_some(Evidence { points_at_grammar, named_tokens })
    }

    /// `rivals` are the other grammars in the folder. `None` if no scanner fits, or two fit equally well.
    pub fn choose_scanner(
        &self,
        scanners: &[Arc<SourceFile>],
        rivals: &[&PathBuf],
        read: impl Fn(&Path) -> Option<Sources>,
    ) -> Option<Arc<SourceFile>> {
        let is_contested = |scanner: &SourceFile, own: Evidence| {
            let suits =
                |rival: &Path| read(rival).and_then(|it| it.evidence(scanner, false)).is_some_and(|it| it >= own);
            !own.points_at_grammar
                && (rivals.len() > MAX_RIVALS
                    || rivals.iter().any(|it| points_at(scanner, it))
                    || rivals.iter().any(|it| suits(it)))
        };
        let fitting = scanners.iter().filter_map(|it| Some((self.evidence(it, rivals.is_empty())?, it)));
        let mut fitting: Vec<_> = fitting.filter(|(own, scanner)| !is_contested(scanner, *own)).collect();
        fitting.sort_by_key(|&(evidence, _)| evidence);
        match &fitting[..] {
            [.., (second, _), (best, _)] if second == best => None,
            all => all.last().map(|(_, scanner)| Arc::clone(scanner)),
        }
    }
}

//! Where code uses a token: in the scanner, and in the grammar's actions, prologue and epilogue.

use grammar_core::Symbol;
use grammar_syntax::{TextRange, TextSize, TokenKind, literal};
use memchr::memmem;
use rustc_hash::FxHashSet;

use super::Model;
use super::lexicon::Prefixes;
use crate::flex::{Term, Vocabulary, forms};
use crate::host::{Kind, Sieve, aliases_in, is_identifier, uses_of, words};
use crate::names::{NameId, NameKind};
use crate::notation::Host;
use crate::{FileId, Placed, Span};

/// Up to so many identifiers, searching for each is faster than sifting all code.
const MAX_SEARCHED: usize = 96;
/// From a `return` to its token.
const MAX_RETURN_LEN: usize = 200;

#[derive(Clone, Copy, Debug)]
pub struct CodeUse {
    /// The token's name, without a prefix.
    pub span: Span,
    /// In the scanner, in a `return`.
    pub is_returned: bool,
}

fn range_at(start: usize, length: usize) -> TextRange {
    TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32))
}

/// The members of a `%union` are left out: they may share their names with tokens.
fn code_of(at: Placed<'_>) -> impl Iterator<Item = (Span, TokenKind)> {
    use TokenKind::{Code, Epilogue, Predicate, Prologue};
    let is_union = at.item.declaration().is_some_and(|it| at.text(it.keyword) == "%union");
    let tokens = if is_union { &[] } else { at.item.tokens() };
    let code = tokens.iter().filter(|it| matches!(it.kind, Code | Predicate | Prologue | Epilogue));
    code.map(move |token| (at.span(token.range), token.kind))
}

impl Model {
    fn own_code(&self) -> impl Iterator<Item = (Span, TokenKind)> {
        self.sources().items().flat_map(code_of)
    }

    /// The pieces of the grammar's own code that hold one of `wanted`, and perhaps others.
    fn own_code_around(&self, wanted: &FxHashSet<&str>) -> Vec<Span> {
        let sources = self.sources();
        if wanted.len() > MAX_SEARCHED {
            let sieve = Sieve::for_names(wanted.iter().copied());
            let has_one = |&span: &Span| sieve.candidates(sources.text(span)).any(|it| wanted.contains(it));
            return self.own_code().map(|(span, _)| span).filter(has_one).collect();
        }
        let mut pieces = FxHashSet::default();
        // The forms of one token all end with its name.
        for name in wanted.iter().filter(|name| !wanted.iter().any(|other| other != *name && name.ends_with(other))) {
            let finder = memmem::Finder::new(name);
            for (id, file) in sources.files() {
                let mut from = 0;
                while let Some(skipped) = finder.find(&file.text().as_bytes()[from..]) {
                    let Some(at) = sources.item_at(id, TextSize::new((from + skipped) as u32)) else { break };
                    pieces.extend(code_of(at).map(|(span, _)| span).filter(|&it| sources.text(it).contains(name)));
                    from = at.item.tokens().last().map_or(file.text().len(), |it| at.span(it.range).range.end().into());
                }
            }
        }
        pieces.into_iter().collect()
    }

    fn all_code(&self) -> impl Iterator<Item = Span> {
        let in_scanner = self.sources().scanner().into_iter().flat_map(|it| it.flex().code());
        let in_scanner = in_scanner.map(|it| Span { file: FileId::SCANNER, range: range_at(it.start, it.len()) });
        self.own_code().map(|(span, _)| span).chain(in_scanner)
    }

    /// Whether it is written to be compiled with other sources, which may use its tokens.
    pub(crate) fn is_part_of_a_program(&self) -> bool {
        let has_block =
            self.sources().items().any(|at| at.item.declaration().is_some_and(|it| at.text(it.keyword) == "%code"));
        let is_text = |span: Span| !self.sources().text(span).trim().is_empty();
        self.sources().scanner().is_some()
            || has_block
            || self
                .own_code()
                .any(|(span, kind)| matches!(kind, TokenKind::Prologue | TokenKind::Epilogue) && is_text(span))
    }

    /// Those of `wanted` that the grammar's own code has, outside comments and strings.
    pub(crate) fn named_in_own_code<'w>(&self, wanted: impl Iterator<Item = &'w str>) -> FxHashSet<&'w str> {
        let mut wanted: FxHashSet<&str> = wanted.filter(|it| !it.is_empty()).collect();
        let mut found = FxHashSet::default();
        for span in self.own_code_around(&wanted) {
            if !wanted.is_empty() {
                found.extend(words(self.sources().text(span)).filter_map(|word| wanted.take(&*word.text)));
            }
        }
        found
    }

    /// The name of a token, if code can write it.
    pub(crate) fn name_in_code(&self, name: NameId) -> Option<&str> {
        let spelling = self.sources().text(self.names()[name].home?);
        (self.names()[name].kind == NameKind::Token && is_identifier(spelling)).then_some(spelling)
    }

    /// Each identifier that means the token `name`: its own forms, and its symbol kind in C and in C++.
    pub(crate) fn identifiers_of(&self, name: &str) -> Vec<String> {
        let Prefixes { token, kinds } = self.prefixes();
        forms(token, name).into_iter().chain(kinds.iter().map(|prefix| format!("{prefix}{name}"))).collect()
    }

    fn prefixes(&self) -> &Prefixes {
        self.prefixes.get_or_init(|| {
            let kinds =
                self.sources().defined("api.symbol.prefix").map_or(vec!["YYSYMBOL_", "symbol_kind::S_"], |it| vec![it]);
            Prefixes {
                token: self.sources().token_prefix().to_owned(),
                kinds: kinds.into_iter().map(str::to_owned).collect(),
            }
        })
    }

    pub(crate) fn token_prefix(&self) -> &str {
        &self.prefixes().token
    }

    /// In order of place.
    pub fn code_uses(&self, name: NameId) -> Vec<CodeUse> {
        let has_constants = self.sources().file(FileId::ROOT).notation().conventions.host == Host::C
            || self.sources().scanner().is_some();
        let Some(name) = self.name_in_code(name).filter(|_| has_constants) else { return Vec::new() };
        let (identifiers, mut uses) = (self.identifiers_of(name), Vec::new());
        let mut aliases: Vec<String> =
            self.own_code().flat_map(|(span, _)| aliases_in(self.sources().text(span))).collect();
        aliases.extend(self.sources().scanner().iter().flat_map(|it| it.flex().aliases.clone()));
        for piece in self.all_code().filter(|&it| self.sources().text(it).contains(name)) {
            let code = self.sources().text(piece);
            for identifier in &identifiers {
                let (scope, identifier) = identifier.split_at(identifier.rfind(':').map_or(0, |it| it + 1));
                for start in uses_of(identifier, code, &aliases).into_iter().filter(|&it| code[..it].ends_with(scope)) {
                    let range = range_at(start + identifier.len() - name.len(), name.len()) + piece.range.start();
                    let statement = code[code.floor_char_boundary(start.saturating_sub(MAX_RETURN_LEN))..start]
                        .rsplit([';', '{', '}', '\n'])
                        .next()
                        .unwrap_or_default();
                    let is_returned = piece.file == FileId::SCANNER && statement.contains("return");
                    uses.push(CodeUse { span: Span { file: piece.file, range }, is_returned });
                }
            }
        }
        uses.sort_by_key(|it| it.span.key());
        uses.dedup_by_key(|it| it.span);
        uses
    }

    /// The token that code names under a cursor, and where its name stands there.
    pub fn token_in_code_at(&self, file: FileId, offset: TextSize) -> Option<(NameId, Span)> {
        let piece = self.all_code().filter(|it| it.file == file && it.range.contains_inclusive(offset)).last()?;
        let inner = usize::from(offset - piece.range.start());
        let names = words(self.sources().text(piece)).filter(|it| it.kind == Kind::Name);
        let word = names.take_while(|it| it.start <= inner).last().filter(|it| inner <= it.start + it.text.len())?;
        let end = piece.range.start() + TextSize::new((word.start + word.text.len()) as u32);
        let mut candidates =
            self.names().iter().filter(|&(id, _)| self.name_in_code(id).is_some_and(|it| word.text.ends_with(it)));
        candidates.find_map(|(id, _)| {
            let found = self.code_uses(id).into_iter().find(|it| it.span.file == file && it.span.range.end() == end)?;
            Some((id, found.span))
        })
    }

    /// Whether the grammar's code, in a language that we do not read, has a word that ends with `name`.
    pub(crate) fn may_be_in_own_code(&self, name: &str) -> bool {
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
        let ends_word =
            |code: &str| code.match_indices(name).any(|(at, _)| !code[at + name.len()..].starts_with(is_in_word));
        self.own_code().any(|(span, _)| ends_word(self.sources().text(span)))
    }

    /// Whether any code has this identifier, in whatever sense.
    pub(crate) fn code_has(&self, identifier: &str) -> bool {
        self.sources().scanner().is_some_and(|it| it.flex().names(identifier) || it.flex().reserves(identifier))
            || !self.named_in_own_code([identifier].into_iter()).is_empty()
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| {
            let sources = self.sources();
            let is_needed = self.names().used_in_rules();
            let term = |id: NameId| {
                let name = &self.names()[id];
                let (token, spelling) = (name.symbol.and_then(Symbol::token)?, name.declared_spelling(sources));
                let is_literal = spelling.starts_with(['"', '\'']);
                let quoted = if is_literal { Some(spelling) } else { name.alias.map(|it| sources.text(it)) };
                let text = quoted.and_then(literal::unquote).map(String::from);
                let character =
                    text.as_ref().filter(|it| is_literal && it.chars().count() == 1).and_then(|it| it.chars().next());
                let stated = name.number.and_then(|it| literal::number(sources.text(it)));
                Some(Term {
                    token,
                    name: if is_literal { String::new() } else { spelling.to_owned() },
                    text,
                    number: stated.or(character.map(u32::from)).map(i64::from),
                    is_needed: is_needed[id] && name.predefined.is_none(),
                })
            };
            let variables = sources.scanner().into_iter().flat_map(|it| it.flex().public_variables());
            let mut shared: Vec<String> = self.named_in_own_code(variables).into_iter().map(str::to_owned).collect();
            shared.sort();
            let terms = self.names().iter().filter_map(|(id, _)| term(id)).collect();
            Vocabulary { terms, prefix: sources.token_prefix().to_owned(), shared }
        })
    }
}

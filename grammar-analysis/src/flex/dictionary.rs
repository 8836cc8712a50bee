//! What the names, numbers and keywords of one scanner mean in one grammar.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use grammar_core::Token;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use super::vocabulary::{Term, Vocabulary, forms};
use crate::host::Program;

/// Texts for each token, the plainest first.
pub(super) type Phrasebook = BTreeMap<Token, Vec<String>>;

#[derive(Debug, Default)]
pub(super) struct Dictionary {
    pub(super) vocabulary: Vocabulary,
    /// Each form of each token, with the number that the grammar gives it.
    pub(super) constants: FxHashMap<String, (Token, Option<i64>)>,
    pub(super) numbered: FxHashMap<i64, Token>,
    /// The tokens that no action makes, which can only come from a table.
    keywords: BTreeMap<String, Token>,
    /// The keywords for whose spelling there is more evidence than a bare name.
    pub(super) spellings: Phrasebook,
    pub(super) tabled: FxHashSet<Token>,
    ignores_case: bool,
    /// The token for a word that is no keyword, if one has a usual name.
    pub(super) identifier: Option<Token>,
    /// Spaces and comments that no rule has, so that something must drop them on the way to the parser.
    pub(super) dropped: FxHashSet<Token>,
    /// These three are found by running the scanner, when first asked for. This one is by condition.
    pub(super) phrasebooks: Vec<OnceLock<Phrasebook>>,
    pub(super) written_by_name: OnceLock<FxHashSet<Token>>,
    pub(super) is_open: OnceLock<bool>,
    pub(super) names: FxHashMap<String, Token>,
}

impl Dictionary {
    pub(super) fn new(vocabulary: &Vocabulary, layout: &Layout, program: &Program) -> Dictionary {
        let mut dictionary = Dictionary {
            vocabulary: vocabulary.clone(),
            ignores_case: layout.is_caseless || vocabulary.is_sql(),
            phrasebooks: layout.conditions.iter().map(|_| OnceLock::new()).collect(),
            ..Dictionary::default()
        };
        let rows: FxHashMap<&str, &str> = program.table_rows.iter().map(|(text, name)| (&**name, &**text)).collect();
        for term in &vocabulary.terms {
            dictionary.numbered.extend(term.number.map(|number| (number, term.token)));
            if !term.name.is_empty() {
                dictionary.add(term, program, &rows);
            }
        }
        for (text, name) in &program.table_rows {
            if let Some(&(token, _)) = dictionary.constants.get(name) {
                dictionary.keywords.insert(dictionary.folded(text), token);
                dictionary.spellings.insert(token, vec![text.clone()]);
            }
        }
        dictionary
    }

    fn add(&mut self, term: &Term, program: &Program, rows: &FxHashMap<&str, &str>) {
        let (own, keyword) = (forms(&self.vocabulary.prefix, &term.name), term.keyword());
        let capitals = keyword.to_ascii_uppercase();
        if ["ID", "IDENT", "IDENTIFIER"].contains(&&*capitals) || term.text.as_deref() == Some("identifier") {
            self.identifier = Some(term.token);
        } else if !term.is_needed {
            let name = term.name.to_ascii_uppercase();
            self.dropped
                .extend(["SPACE", "NEWLINE", "COMMENT"].iter().any(|it| name.contains(it)).then_some(term.token));
        } else if !own.iter().any(|it| program.produced.contains(it)) {
            self.tabled.insert(term.token);
            if !rows.contains_key(&*own[0]) {
                let word = if capitals == keyword { keyword.to_ascii_lowercase() } else { self.folded(keyword) };
                if self.ignores_case || keyword != term.name {
                    self.spellings.insert(term.token, vec![if self.ignores_case { capitals } else { word.clone() }]);
                }
                self.keywords.entry(word).or_insert(term.token);
            }
        }
        self.names.extend(term.is_needed.then(|| (term.name.clone(), term.token)));
        // Bison's names for the tokens that every grammar has.
        let predefined = [(Token::END, "YYEOF"), (Token::ERROR, "YYerror")].into_iter().filter(|it| it.0 == term.token);
        for form in predefined.flat_map(|(_, name)| forms(&self.vocabulary.prefix, name)) {
            self.constants.insert(form, (term.token, (term.token == Token::END).then_some(0)));
        }
        if term.token != Token::ERROR {
            self.constants.extend(own.map(|form| (form, (term.token, term.number))));
        }
    }

    fn folded(&self, word: &str) -> String {
        if self.ignores_case { word.to_ascii_lowercase() } else { word.to_owned() }
    }

    pub(super) fn keyword(&self, text: &[u8]) -> Option<Token> {
        let word = self.folded(str::from_utf8(text).ok()?);
        self.keywords.get(&word).or_else(|| self.keywords.get(&word.replace('-', "_"))).copied()
    }
}

//! How Bison spells each symbol.

use grammar_core::{Symbol, Token};
use grammar_syntax::identifier::Namer;
use grammar_syntax::literal;

use crate::export::words::words_for;
use crate::model::Model;
use crate::names::{NameKind, Occurrence, Role};
use crate::notation::YACC;

/// What Bison, Flex and the C headers that their output includes define already.
const RESERVED: &str = "YYEOF YYerror YYUNDEF YYEMPTY YYSTYPE YYLTYPE YYDEBUG YYACCEPT YYABORT YYERROR YYNOMEM \
    BEGIN ECHO INITIAL REJECT EOF NULL FILE BUFSIZ SEEK_SET SEEK_CUR SEEK_END EXIT_SUCCESS EXIT_FAILURE";

pub(super) struct Spellings {
    /// By symbol: a name or a character literal, and the alias if there is one.
    spellings: Vec<(String, Option<String>)>,
    /// For the literals that need a name.
    pub(super) declarations: Vec<String>,
}

impl Spellings {
    pub(super) fn of(model: &Model) -> Spellings {
        let (grammar, sources) = (model.grammar(), model.sources());
        let written = model.names().iter().map(|(_, name)| name.declared_spelling(sources));
        let mut namer = Namer::reserving(written.chain(RESERVED.split(' ')));
        let mut names = Spellings { spellings: Vec::new(), declarations: Vec::new() };
        for symbol in
            Token::below(grammar.token_count()).map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from))
        {
            let name =
                model.name_of(symbol).map(|id| &model.names()[id]).filter(|name| name.kind != NameKind::Template);
            let spelling = name.map_or("", |name| name.declared_spelling(sources));
            let value = spelling.starts_with(['"', '\'']).then(|| literal::unquote(spelling)).flatten();
            let alias = name.and_then(|name| name.alias).map(|alias| sources.text(alias).to_owned());
            let mut invented = |words: Vec<String>| namer.claim(&words.join("_"), "_");
            names.spellings.push(match value {
                None if spelling == "$end" => ("YYEOF".to_owned(), None),
                None if (YACC.is_name)(spelling) => (spelling.to_owned(), alias),
                None => (invented(words_for(model, symbol)), alias),
                Some(value) if value.len() == 1 => (literal::quote(&value, '\''), alias),
                Some(value) => {
                    let (name, alias) = (
                        invented(words_for(model, symbol).iter().map(|word| word.to_uppercase()).collect()),
                        literal::quote(&value, '"'),
                    );
                    names.declarations.push(format!("%token {name} {alias}"));
                    (name, Some(alias))
                }
            });
        }
        names
    }

    /// As the rules spell it: by its alias, if their first use does.
    pub(super) fn of_symbol(&self, model: &Model, symbol: Symbol) -> String {
        self.spelled(model, symbol, model.spell(symbol).starts_with(['"', '\'']))
    }

    fn spelled(&self, model: &Model, symbol: Symbol, prefers_alias: bool) -> String {
        let (name, alias) = &self.spellings[model.grammar().symbol_index(symbol)];
        match alias {
            Some(alias) if prefers_alias => alias.clone(),
            _ => name.clone(),
        }
    }

    /// A template stands for all of its instances.
    pub(super) fn of_occurrence(&self, model: &Model, occurrence: &Occurrence) -> String {
        let text = model.sources().text(occurrence.span);
        match model.names()[occurrence.name].symbol {
            Some(symbol) => {
                self.spelled(model, symbol, text.starts_with(['"', '\'']) && occurrence.role != Role::Declaration)
            }
            None => model
                .nonterminals_of(occurrence.name)
                .into_iter()
                .map(|it| self.spelled(model, it.into(), false))
                .collect::<Vec<_>>()
                .join(" "),
        }
    }
}

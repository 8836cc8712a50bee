//! A yacc grammar as `.lr`. It nearly always is one already.

use std::collections::BTreeSet;
use std::sync::Arc;

use grammar_syntax::identifier::Namer;
use grammar_syntax::{Directive, TokenKind, literal};

use super::Refusal;
use super::words::words_for;
use crate::model::Model;
use crate::rewrite::declarations::add_declaration;
use crate::{Analysis, FileId, Sources, Span, TextEdit};

/// In `.lr`, `'a'` and `"a"` are one token unless the string is an alias, a comma in a rule is an error,
/// and a quote that touches a name can be a prime.
pub fn yacc_as_lr(model: &Model) -> Result<String, Refusal> {
    let (sources, names) = (model.sources(), model.names());
    let spellings =
        names.iter().filter(|(_, name)| name.symbol.is_some()).map(|(_, name)| (name, name.declared_spelling(sources)));
    let characters: BTreeSet<_> = spellings
        .clone()
        .filter(|(_, text)| text.starts_with('\''))
        .filter_map(|(_, text)| literal::unquote(text))
        .collect();
    let mut namer = Namer::reserving(spellings.clone().map(|(_, text)| text));
    let mut edits: Vec<TextEdit> = Vec::new();
    for (name, text) in spellings
        .filter(|(_, text)| text.starts_with('"') && literal::unquote(text).is_some_and(|it| characters.contains(&it)))
    {
        let words = name.symbol.map(|symbol| words_for(model, symbol)).unwrap_or_default();
        let declaration =
            format!("%token {} {text}", namer.claim(&format!("STRING_{}", words.join("_").to_uppercase()), "_"));
        edits.push(add_declaration(sources, FileId::ROOT, &declaration, |it| it == Directive::Token));
    }
    for at in sources.items() {
        let touching = at
            .item
            .tokens()
            .windows(2)
            .filter(|pair| pair[0].kind == TokenKind::Name && pair[1].kind == TokenKind::SingleQuoted);
        edits.extend(touching.map(|pair| TextEdit::insert(at.file, at.item.range(pair[1].range).start(), " ")));
    }
    for at in sources.items().filter(|at| at.item.rule().is_some()) {
        edits.extend(
            at.item
                .tokens()
                .iter()
                .filter(|token| token.kind == TokenKind::Comma)
                .map(|comma| TextEdit::replace(at.span(comma.range), " ")),
        );
    }
    let text = sources.edited(&edits).map(|edited| edited.file(FileId::ROOT).text().to_owned()).unwrap_or_default();
    let converted = Analysis::new(Arc::new(Sources::from_text(&text, &crate::notation::LR)), None);
    let sizes = |it: &Model| (it.grammar().token_count(), it.grammar().nonterminal_count(), it.grammar().item_count());
    if converted.model().is_whole() && sizes(converted.model()) == sizes(model) {
        return Ok(text);
    }
    let mut seen = BTreeSet::new();
    let strings = names
        .iter()
        .filter_map(|(_, name)| name.alias.or(name.home))
        .filter(|&span| sources.text(span).starts_with('"'));
    let twin = strings.into_iter().find(|&span| !seen.insert(literal::unquote(sources.text(span))));
    let (span, message) = twin.map_or((Span::TOP, "this text would be another grammar as `.lr`"), |span| {
        (span, "Bison takes two spellings of this string for two tokens, and `.lr` for one; give each a name")
    });
    Err(Refusal { span, message: message.to_owned() })
}

//! Directives in a spelling that Bison has deprecated or never had, and marks that it takes for none of theirs.

use grammar_syntax::{Directive, DirectiveInfo, Token, TokenKind};

use super::file::{Declared, File, Report};
use crate::Placed;
use crate::model::Generator;
use crate::problem::{DeclarationFault, Misplaced};

pub(super) fn check(file: &File<'_>, report: &mut Report<'_>) {
    for &declared in &file.declarations {
        check_deprecation(file, declared, report);
        if file.generator.may_be_bison() {
            check_marks(declared, report);
        }
    }
    for at in file.model.sources().items().filter(|at| at.item.rule().is_none_or(|rule| rule.has_annotations)) {
        for &token in at.item.tokens().iter().filter(|it| matches!(it.kind, TokenKind::Directive | TokenKind::Divider))
        {
            check_keyword(file, at, token, report);
        }
    }
}

fn check_keyword(file: &File<'_>, at: Placed<'_>, keyword: Token, report: &mut Report<'_>) {
    let (text, span) = (at.text(keyword.range), at.span(keyword.range));
    let is_refused = matches!(file.generator, Generator::Bison | Generator::Goyacc);
    let fault = match (DirectiveInfo::find(text), DirectiveInfo::find_in_other_yacc(text)) {
        _ if text == "%error" && file.generator == Generator::Goyacc => return,
        _ if text == "%error" && !at.item.has_errors() => DeclarationFault::OnlyInGoyacc,
        _ if text == r"\\" => DeclarationFault::OnlyInByacc { replacement: Some("%%"), is_refused },
        (_, Some(info)) if info.name != "%error" => {
            DeclarationFault::OnlyInByacc { replacement: DirectiveInfo::find(info.name).map(|it| it.name), is_refused }
        }
        (Some(info), _) if text.contains('_') && at.item.rule().is_some() => {
            deprecated(file, info.name.to_owned(), false)
        }
        _ => return,
    };
    report.add(span, fault);
}

fn check_deprecation(file: &File<'_>, declared: Declared<'_>, report: &mut Report<'_>) {
    let keyword = declared.at.text(declared.declaration.keyword);
    // The old spellings are byacc's only ones.
    if file.generator == Generator::Byacc || DirectiveInfo::find(keyword).is_none() {
        return;
    }
    let has_equals = declared.at.item.tokens().iter().any(|token| token.kind == TokenKind::Equals);
    let string = declared.string().map_or("", |(text, _)| text);
    let (span, replacement) = match declared.name {
        "%pure-parser" => (declared.span(), "%define api.pure".to_owned()),
        "%error-verbose" => (declared.span(), "%define parse.error verbose".to_owned()),
        "%fixed-output-files" => (declared.span(), "%output \"y.tab.c\"".to_owned()),
        "%name-prefix" => (declared.span(), format!("%define api.prefix {{{string}}}")),
        "%output" | "%file-prefix" if has_equals => (declared.span(), format!("{} \"{string}\"", declared.name)),
        name if keyword.contains('_') => (declared.keyword(), name.to_owned()),
        _ => return,
    };
    report.add(span, deprecated(file, replacement, declared.name == "%name-prefix"));
}

fn deprecated(file: &File<'_>, replacement: String, renames_types: bool) -> DeclarationFault {
    DeclarationFault::Deprecated { replacement, renames_types, is_safe: file.generator.may_be_bison() }
}

fn check_marks(declared: Declared<'_>, report: &mut Report<'_>) {
    let Declared { at, declaration, name } = declared;
    let tags_select_symbols = declaration.directive == Directive::SymbolCode;
    let mut tokens = at.item.tokens().iter().filter(|token| !token.kind.is_trivia()).peekable();
    while let Some(token) = tokens.next() {
        let is_first_argument = declaration.arguments.first() == Some(token);
        let misplaced = match token.kind {
            TokenKind::Comma => {
                report.add(at.span(token.range), DeclarationFault::StrayComma);
                continue;
            }
            TokenKind::Equals if matches!(name, "%require" | "%language" | "%skeleton") => Misplaced::Equals,
            TokenKind::SingleQuoted if is_first_argument => Misplaced::SingleQuotes,
            TokenKind::DoubleQuoted if is_first_argument && name == "%define" => Misplaced::QuotedVariable,
            TokenKind::Tag if tags_select_symbols => continue,
            TokenKind::Tag if matches!(at.text(token.range), "<>" | "<*>") => Misplaced::WildcardTag,
            TokenKind::Tag
                if tokens.peek().is_none_or(|next| matches!(next.kind, TokenKind::Tag | TokenKind::Semicolon)) =>
            {
                Misplaced::TagWithoutSymbol
            }
            _ => continue,
        };
        report.add(at.span(token.range), DeclarationFault::Misplaced(misplaced));
    }
}

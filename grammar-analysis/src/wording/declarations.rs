//! The messages about what a generator refuses or warns of in declarations.

use grammar_syntax::{CODE_PLACES, KNOWN_BISON, Skeleton, excerpt};

use super::english::either;
use crate::problem::{DeclarationFault, Form, Misplaced, Word};
use crate::{Sources, Span};

pub(super) fn message(sources: &Sources, span: Span, fault: &DeclarationFault) -> String {
    use DeclarationFault::*;
    let quoted = |span: Span| format!("`{}`", excerpt(sources.text(span)));
    let text = quoted(span);
    match fault {
        Unknown { word, similar, .. } => unknown(&text, *word, *similar),
        BadValue { variable, similar: Some(meant), value, .. } => {
            format!("`{variable}` cannot be {}; did you mean `{meant}`?", quoted(*value))
        }
        BadValue { variable, words, .. } => format!("`{variable}` must be {}", one_of(words.iter().copied())),
        WrongForm { variable, wanted, is_refused, .. } => wrong_form(variable, *wanted, *is_refused),
        BadNamespace => "a namespace needs a name, and one after each `::`".to_owned(),
        Contradicts { variable, earlier } => {
            format!("`{}` has another value already, from {}", excerpt(variable), quoted(*earlier))
        }
        SecondChoice { earlier } => format!("the file has {} already, and Bison takes only one", quoted(*earlier)),
        Excludes { other } => format!("{text} does not go with {}", quoted(*other)),
        ConstructorWithoutVariant => "in C++, token constructors need `%define api.value.type variant`".to_owned(),
        UnionNameWithoutUnion => "there is no union to name: the file has no `%union`".to_owned(),
        BadVersion => format!("{text} is no version of Bison; write one such as `3.2` or `{}`", known_version()),
        NewerVersion => {
            format!("Bison {} refuses this file; what a newer one takes is not checked", known_version())
        }
        NamelessParameter => "this parameter has no name".to_owned(),

        Unsupported(skeleton) => {
            format!("{text} is not for {} parsers made from `{}`", skeleton.language(), skeleton.file())
        }
        NeedsSkeleton(skeletons) => format!(
            "{text} needs {}\nthe file does not choose that, so Bison refuses it unless its command line does",
            skeleton_choice(skeletons)
        ),

        Deprecated { replacement, renames_types, .. } => {
            let caveat = if *renames_types { "\nin C, that renames types such as `YYSTYPE` as well" } else { "" };
            format!("Bison has replaced {text} with `{}`{caveat}", excerpt(replacement))
        }
        OnlyInByacc { replacement: Some(name), .. } => {
            format!("Bison refuses {text}, which is byacc's spelling of `{name}`")
        }
        OnlyInByacc { replacement: None, .. } => format!("Bison refuses {text}, which is a directive of byacc"),
        OnlyInGoyacc => format!("{text} is a directive of goyacc, and this file opens no Go package"),
        Misplaced(what) => misplaced(&text, *what),
        StrayComma => "a comma in a declaration is ignored; if it is a token, quote it".to_owned(),

        Repeated { .. } => format!("{text} repeats an earlier declaration"),
        SecondAlias { earlier } => format!("this token has the alias {} already, and keeps it", quoted(*earlier)),
        AliasTaken { .. } => format!("{text} is the alias of another token already, and stays so"),
        UndeclaredPrec => format!("{text} is not declared as a token, so this alternative has no precedence"),
        NumberTooLarge => format!("{text} is too large for Bison"),
        CodeTaken { code, other } => format!("this token's number is {code}, and so is that of {}", quoted(*other)),
        RenumberedCharacter { code } => format!("a character is numbered by its code, which is {code} here"),
        WideEscape => format!("{text} holds an escape above 255, and Bison takes only bytes"),
        RawCharacter { .. } => format!("with `api.token.raw`, {text} cannot be a token; declare a name for it"),
    }
}

/// The other place that a fault is about.
pub(super) fn related(fault: &DeclarationFault) -> Option<Span> {
    use DeclarationFault::*;
    match *fault {
        Contradicts { earlier, .. }
        | SecondChoice { earlier }
        | Repeated { earlier }
        | SecondAlias { earlier }
        | AliasTaken { earlier } => Some(earlier),
        Excludes { other } | CodeTaken { other, .. } | RawCharacter { raw: other } => Some(other),
        _ => None,
    }
}

pub(crate) fn add_title(declaration: &str) -> String {
    format!("Add `{declaration}`")
}

pub(crate) fn remove_title(text: &str) -> String {
    format!("Remove `{}`", excerpt(text))
}

fn known_version() -> String {
    KNOWN_BISON.map(|number| number.to_string()).join(".")
}

fn one_of<'w>(words: impl ExactSizeIterator<Item = &'w str>) -> String {
    either(words.map(|word| format!("`{word}`")), usize::MAX)
}

fn languages(skeletons: &[Skeleton]) -> Vec<&'static str> {
    let mut languages: Vec<_> = skeletons.iter().map(|it| it.language()).collect();
    languages.dedup();
    languages
}

fn skeleton_choice(skeletons: &[Skeleton]) -> String {
    match skeletons {
        [Skeleton::Glr2Cxx] => format!("the skeleton `{}`", skeletons[0].file()),
        _ => format!("a parser in {}", either(languages(skeletons).into_iter(), usize::MAX)),
    }
}

fn unknown(text: &str, word: Word, similar: Option<&str>) -> String {
    let (noun, choices) = match word {
        Word::Variable => ("variable", Vec::new()),
        Word::CodePlace => ("place for code called", CODE_PLACES.iter().map(|&(place, _)| place).collect()),
        Word::Language => ("language", languages(Skeleton::ALL)),
        Word::Skeleton => ("skeleton", Skeleton::ALL.iter().map(|it| it.file()).collect()),
    };
    let advice = match similar {
        Some(meant) => format!("; did you mean `{meant}`?"),
        None if choices.is_empty() => String::new(),
        None => format!("; choose {}", one_of(choices.into_iter())),
    };
    format!("Bison {} has no {noun} {text}{advice}", known_version())
}

fn wrong_form(variable: &str, wanted: Form, is_refused: bool) -> String {
    let form = match wanted {
        Form::Bare => "without quotes or braces",
        Form::Braces if is_refused => "a type in braces, `union`, `union-directive` or `variant`",
        Form::Braces => "in braces",
        Form::Quotes => "a file's name in quotes, or `none`",
    };
    format!("the value of `{variable}` {} be {form}", if is_refused { "must" } else { "should" })
}

fn misplaced(text: &str, what: Misplaced) -> String {
    match what {
        Misplaced::Equals => "this directive takes no `=`".to_owned(),
        Misplaced::SingleQuotes => "this directive takes a string in double quotes".to_owned(),
        Misplaced::QuotedVariable => "the name of a variable is written without quotes".to_owned(),
        Misplaced::TagWithoutSymbol => format!("no symbol follows {text}; a type stands in front of its symbols"),
        Misplaced::WildcardTag => format!("{text} is no type; only `%destructor` and `%printer` take it"),
    }
}

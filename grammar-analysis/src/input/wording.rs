//! What is said of errors in input, and of the choices that lose it.

use std::ops::Range;

use grammar_core::Token;
use grammar_core::run::skeleton::{Remedy, Repair, SyntaxError};
use grammar_core::run::{Blame, Misstep};

use super::attempt::InputError;
use super::scanner::Scanned;
use crate::wording::{counted, either, excerpt};
use crate::{Analysis, Span};

const MAX_EXPECTED: usize = 8;

pub(super) fn unmatched(text: &str, range: Range<usize>) -> InputError {
    let message = format!("no token matches `{}`", excerpt(&text[range.clone()]));
    InputError { range, message, expected: Vec::new(), repair: None, is_unique: None }
}

impl Analysis {
    pub(super) fn input_error(&self, text: &str, scanned: &Scanned, error: &SyntaxError<Token>) -> InputError {
        let range = scanned.range(error.index);
        let found =
            if range.is_empty() { "end of input".to_owned() } else { format!("`{}`", excerpt(&text[range.clone()])) };
        let expected = self.model().spell_tokens(error.expected.iter().copied());
        let message = match error.remedy {
            Remedy::Loops => format!("the parser loops for ever at {found}, because of the way conflicts are resolved"),
            _ if expected.is_empty() => format!("unexpected {found}"),
            _ => format!("unexpected {found}; expected {}", either(expected.iter(), MAX_EXPECTED)),
        };
        let (repair, is_unique) = match &error.remedy {
            Remedy::Repaired(repair) => {
                (Some(self.describe_repair(&scanned.tokens, error.index, repair)), Some(repair.is_unique))
            }
            Remedy::Skipped(next) => (Some(format!("skip {}", counted(next - error.index, "token"))), None),
            _ => (None, None),
        };
        InputError { range, message, expected: error.expected.clone(), repair, is_unique }
    }

    fn describe_repair(&self, tokens: &[Token], bad: usize, repair: &Repair<Token>) -> String {
        let spell = |tokens: &[Token], separator: &str| {
            tokens.iter().map(|&token| self.model().spell(token)).collect::<Vec<_>>().join(separator)
        };
        let (removed, inserted) = (&tokens[repair.removed.clone()], spell(&repair.inserted, " "));
        let which = if repair.removed.start < bad { "the previous " } else { "" };
        match (removed.len(), repair.inserted.len()) {
            (0, _) if repair.removed.start < bad => {
                format!("insert {inserted} before the previous {}", spell(&tokens[bad - 1..bad], ""))
            }
            (0, _) => format!("insert {inserted}"),
            (_, 0) => format!("delete {which}{}", spell(removed, " and ")),
            (_, 1) => format!("replace {which}{} with {inserted}", spell(removed, " and ")),
            _ => format!("swap {which}{}", spell(removed, " and ")),
        }
    }

    pub(crate) fn place_of(&self, misstep: &Misstep) -> Option<Span> {
        let keyword = || self.model().names()[self.model().name_of(misstep.token.into())?].home;
        misstep
            .production
            .filter(|_| misstep.blame != Blame::Keyword)
            .map(|it| self.model().origin(it))
            .or_else(keyword)
    }

    pub(crate) fn describe_misstep(&self, misstep: &Misstep) -> String {
        let (model, token) = (self.model(), self.model().spell(misstep.token));
        let rule = misstep.production.map_or_else(String::new, |it| model.spell_production(self.grammar(), it));
        let blame = match misstep.blame {
            Blame::Keyword => {
                return format!("{token} is read as itself wherever it can be, and here it had to be its fallback");
            }
            Blame::Nonassoc => return format!("`%nonassoc` forbids {token} after `{rule}`"),
            Blame::Precedence => "precedence",
            Blame::Default => "a conflict",
        };
        match misstep.has_reduced {
            true => format!("{blame} makes the parser end `{rule}` in front of {token}, and here it must not"),
            false => format!("{blame} makes the parser read {token}, and here `{rule}` had to end first"),
        }
    }
}

//! The skeletons and the Bison that a file can be meant for: `%language`, `%skeleton` and `%require`.

use grammar_syntax::{KNOWN_BISON, Skeleton};

use super::file::{Declared, File, Report};
use crate::Span;
use crate::model::nearest;
use crate::problem::{DeclarationFault, Word};

pub(super) struct Target {
    /// First the one that Bison takes by default, then those that the file leaves to the command line.
    /// Empty where the skeleton is none that we know.
    skeletons: Vec<Skeleton>,
}

impl Target {
    pub(super) fn read(file: &File<'_>, report: &mut Report<'_>) -> Target {
        let is_known_version = check_versions(file, report);
        let (language, skeleton) = (only(file, "%language", report), only(file, "%skeleton", report));
        let skeletons = match (skeleton, language) {
            // A newer Bison may have any variable, language or skeleton.
            _ if !is_known_version => Vec::new(),
            (Some((name, span)), _) => {
                if let Some((language, span)) = language {
                    of_language(language, span, report);
                }
                named(name, span, report).into_iter().collect()
            }
            (None, Some((language, span))) => for_algorithm(file, of_language(language, span, report), report),
            (None, None) => for_algorithm(file, Skeleton::ALL.to_vec(), report),
        };
        Target { skeletons }
    }

    /// The skeleton that Bison takes unless its command line chooses another.
    pub(super) fn usual(&self) -> Option<Skeleton> {
        self.skeletons.first().copied()
    }

    /// Reports the text at `span` unless the usual skeleton is one of `takers`. Says whether any that is possible is.
    pub(super) fn needs(&self, takers: &[Skeleton], span: Span, report: &mut Report<'_>) -> bool {
        let Some(usual) = self.usual().filter(|usual| !takers.contains(usual)) else { return true };
        let others: Vec<Skeleton> = self.skeletons.iter().copied().filter(|it| takers.contains(it)).collect();
        if others.is_empty() {
            report.add(span, DeclarationFault::Unsupported(usual));
            return false;
        }
        report.add(span, DeclarationFault::NeedsSkeleton(others));
        true
    }
}

/// The string of a directive that may be given once.
fn only<'m>(file: &File<'m>, name: &'static str, report: &mut Report<'_>) -> Option<(&'m str, Span)> {
    let first = file.first(name)?;
    for later in file.all(name).skip(1) {
        report.add(later.span(), DeclarationFault::SecondChoice { earlier: first.span() });
    }
    first.string()
}

fn named(name: &str, span: Span, report: &mut Report<'_>) -> Option<Skeleton> {
    let known = Skeleton::ALL.iter().copied().find(|it| it.file() == name);
    // With a slash, it is the path of the user's own.
    if known.is_none() && !name.contains('/') {
        let similar = nearest(name, Skeleton::ALL.iter().map(|it| it.file()));
        report.add(span, DeclarationFault::unknown(Word::Skeleton, similar));
    }
    known
}

fn of_language(language: &str, span: Span, report: &mut Report<'_>) -> Vec<Skeleton> {
    let known: Vec<Skeleton> =
        Skeleton::ALL.iter().copied().filter(|it| it.language().eq_ignore_ascii_case(language)).collect();
    if known.is_empty() {
        let similar = match language.to_ascii_lowercase().as_str() {
            "cpp" | "cxx" | "cc" => Some("C++"),
            _ => nearest(language, Skeleton::ALL.iter().map(|it| it.language())),
        };
        report.add(span, DeclarationFault::unknown(Word::Language, similar));
    }
    known
}

/// Keeps the GLR skeletons or the others, as the file asks.
fn for_algorithm(file: &File<'_>, skeletons: Vec<Skeleton>, report: &mut Report<'_>) -> Vec<Skeleton> {
    let glr = file.first("%glr-parser").or_else(|| file.first("%nondeterministic-parser"));
    let fitting: Vec<Skeleton> = skeletons.iter().copied().filter(|it| it.is_glr() == glr.is_some()).collect();
    match (glr, skeletons.first()) {
        (Some(glr), Some(&skeleton)) if fitting.is_empty() => {
            report.add(glr.span(), DeclarationFault::Unsupported(skeleton));
            skeletons
        }
        _ => fitting,
    }
}

/// Says whether the Bison that we know meets every `%require`.
fn check_versions(file: &File<'_>, report: &mut Report<'_>) -> bool {
    let mut is_known = true;
    for (text, span) in file.all("%require").filter_map(Declared::string) {
        match version(text) {
            None => report.add(span, DeclarationFault::BadVersion),
            Some(numbers) if numbers[..] > KNOWN_BISON[..] => {
                report.add(span, DeclarationFault::NewerVersion);
                is_known = false;
            }
            Some(_) => {}
        }
    }
    is_known
}

/// Two or three numbers, the later ones below 100. A build between releases has anything as a fourth part.
fn version(text: &str) -> Option<Vec<u32>> {
    let mut parts = text.splitn(4, '.');
    let mut numbers: Vec<u32> = parts.by_ref().take(3).map(|it| it.trim_start().parse().ok()).collect::<Option<_>>()?;
    numbers.extend(parts.next().map(|_| 0));
    (numbers.len() >= 2 && numbers[1..].iter().all(|&number| number < 100)).then_some(numbers)
}

//! After random edits, an analysis that starts from the last one equals a fresh one.

use std::path::PathBuf;
use std::sync::Arc;

use grammar_analysis::{Analysis, SourceFile, Sources, checks, notation, wording};
use grammar_core::{Budget, Cancel};

const SAMPLES: [(&str, &str); 7] = [
    ("a.lr", include_str!("../../examples/calc.lr")),
    ("a.lr", include_str!("../../examples/imperative.lr")),
    ("a.y", include_str!("../../examples/notations/lrama.y")),
    ("a.y", include_str!("../../examples/notations/lemon.y")),
    ("a.y", include_str!("../../examples/notations/racc.y")),
    ("a.y", include_str!("../../examples/notations/happy.y")),
    ("a.y", include_str!("../../examples/notations/grmtools.y")),
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\r", "\r\n", "|", ";", ":", "{", "}", "{ $1; }", "/* é */", "?", "(", ")", "error", "YYEOF", "YYerror", "'+'", "\"a\"",
    "%empty", "%prec", "%left", "%token", "\n%token YYEOF 0 \"a\"\n", "\n%token STOP 0\n", "STOP",
];

/// Mostly of whole words and lines of the text itself, so that names change what they stand for.
fn edited(text: &str, random: &mut fastrand::Rng) -> String {
    let separator = if random.u8(..3) == 0 { '\n' } else { ' ' };
    let mut parts: Vec<String> = text.split(separator).map(str::to_owned).collect();
    let (place, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
    match random.u8(..5) {
        0 => parts[place].clear(),
        1 => parts.swap(place, other),
        2 => parts[place] += PIECES[random.usize(..PIECES.len())],
        _ => parts.insert(place, parts[other].clone()),
    }
    parts.join(&separator.to_string())
}

fn analysed(file: &Arc<SourceFile>, previous: Option<&Analysis>) -> Analysis {
    let sources = Sources::load(file.clone(), |_, _| Err("there are no other files".to_owned()));
    Analysis::new(Arc::new(sources), previous.map(Analysis::legacy))
}

/// All that features ask of an analysis.
fn results(analysis: &Analysis) -> String {
    let (model, checked) = (analysis.model(), checks::all(analysis, &Budget::new(&Cancel::default())));
    let names: Vec<_> = model.names().iter().collect();
    let origins: Vec<_> = model.grammar().productions().map(|it| (model.origin(it), model.provenance(it))).collect();
    let told: Vec<_> = checked.findings.iter().map(|it| wording::diagnostic(model, it)).collect();
    format!("{names:?}\n{:?}\n{origins:?}\n{told:?}\n{:?}", model.names().occurrences(), checked.summary)
}

#[test]
fn any_edits_give_the_results_of_a_fresh_analysis() {
    let mut whole = 0;
    for seed in 0..270 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (name, first) = match seed as usize % (SAMPLES.len() + 2) {
            0 => ("a.y", harness::grammars::random(seed)),
            1 => ("a.lr", harness::grammars::random_lr(seed)),
            other => (SAMPLES[other - 2].0, SAMPLES[other - 2].1.to_owned()),
        };
        let read = |text: String| {
            let path = PathBuf::from(name);
            Arc::new(SourceFile::new(path.clone(), text, notation::of_path(&path).unwrap(), false))
        };
        let mut file = read(first.clone());
        let mut analysis = analysed(&file, None);
        for _ in 0..8 {
            // Going back to the first text undoes all earlier edits at once, so that not every text is broken.
            let text = edited(if random.bool() { file.text() } else { &first }, &mut random);
            let (revised, fresh_file) = (Arc::new(file.revised(text.clone())), read(text.clone()));
            let (next, fresh) = (analysed(&revised, Some(&analysis)), analysed(&fresh_file, None));
            assert!(next.grammar() == fresh.grammar(), "seed {seed}: {text}");
            assert_eq!(results(&next), results(&fresh), "seed {seed}: {text}");
            assert_eq!(revised.lines(), fresh_file.lines(), "seed {seed}: {text:?}");
            whole += usize::from(next.model().is_whole());
            (file, analysis) = (revised, next);
        }
    }
    assert!(whole > 400, "{whole}");
}

//! What a user waits for while editing, and what the server holds.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::session::{Session, megabytes, processor_ticks};
use crate::{binary, bison_time, json_of, median, print_head, print_row, quietly, run_time, seconds};

const ROUNDS: usize = 15;
/// For IELR and `classify`, which take far longer.
const SLOW_ROUNDS: usize = 3;
const EDITS: usize = 10_000;
/// Gives about as many rules as a large SQL grammar has.
const GENERATED_FORMS: usize = 600;

fn check_time(file: &Path) -> f64 {
    run_time(quietly(binary(), &["check", "--no-examples"], file))
}

/// Measures each of `files`, and then a generated grammar.
pub(crate) fn measure(files: &[PathBuf], scratch: &Path) {
    let generated = scratch.join("generated.y");
    std::fs::write(&generated, harness::grammars::language(GENERATED_FORMS)).expect("a scratch file");
    for file in files.iter().chain([&generated]) {
        print_head("Measure", format!("`{}`", file.file_name().unwrap_or_default().display()));
        let summary = json_of(&["check", "--no-examples"], file)["files"][0]["summary"].take();
        print_row("Rules", &summary["rules"]);
        print_row("States", &summary["states"]);
        let bison = waits(file);
        ielr(file, scratch);
        classify(file, bison);
        memory(file);
    }
}

/// The times of each measure, in the order of the table.
#[derive(Default)]
struct Times(Vec<(&'static str, Vec<f64>)>);

impl Times {
    fn note(&mut self, measure: &'static str, time: f64) {
        match self.0.iter_mut().find(|(known, _)| *known == measure) {
            Some((_, times)) => times.push(time),
            None => self.0.push((measure, vec![time])),
        }
    }
}

/// Returns Bison's time.
fn waits(file: &Path) -> f64 {
    let mut session = Session::open(file);
    let (mut ours, mut bison) = (Times::default(), Vec::new());
    for round in 0..ROUNDS {
        bison.push(bison_time(file));
        ours.note("`check --no-examples`, as a whole process", check_time(file));
        let start = Instant::now();
        session.type_conflict();
        assert!(session.ask("hover").is_object());
        ours.note("Hover right behind an edit", start.elapsed().as_secs_f64());
        session.diagnostics();
        ours.note("Keystroke to conflict", start.elapsed().as_secs_f64());
        for (measure, method) in [
            ("References of the rule that is used most", "references"),
            ("Completion", "completion"),
            ("Outline", "documentSymbol"),
        ] {
            ours.note(measure, seconds(|| assert!(session.ask(method).as_array().is_some_and(|all| !all.is_empty()))));
        }
        // Long enough for the searches to be running when the next keystroke comes.
        std::thread::sleep(Duration::from_millis(250));
        let during_search = seconds(|| {
            // Another name for the token would leave the grammar equal, and its table would be reused.
            session.type_line(&format!("{0} : {0} \"probe\" \"probe\" {0} ;", session.rule));
            session.diagnostics();
        });
        ours.note("Keystroke while examples are searched for", during_search);
        session.type_line("/* */");
        session.diagnostics();
        let in_comment = seconds(|| {
            session.type_line(&format!("/* {round} */"));
            session.diagnostics();
        });
        ours.note("Edit in a comment to diagnostics", in_comment);
    }
    let bison = median(bison);
    for (measure, times) in ours.0 {
        print_row(measure, format!("{:.1}×", bison / median(times)));
    }
    bison
}

fn ielr(file: &Path, scratch: &Path) {
    let (ielr, text) = (scratch.join("ielr.y"), std::fs::read(file).expect("a readable file"));
    std::fs::write(&ielr, [b"%define lr.type ielr\n", &text[..]].concat()).expect("a scratch file");
    let ratio = median((0..SLOW_ROUNDS).map(|_| bison_time(&ielr) / check_time(&ielr)).collect());
    print_row("`check` with IELR, beside Bison with IELR", format!("{ratio:.1}×"));
}

fn classify(file: &Path, bison: f64) {
    let mut peak = 0;
    let mut run = || {
        let mut process = quietly(binary(), &["classify"], file).spawn().expect("the program starts");
        while process.try_wait().is_ok_and(|status| status.is_none()) {
            peak = peak.max(megabytes(process.id(), "VmHWM:").unwrap_or_default());
            std::thread::sleep(Duration::from_millis(2));
        }
        assert!(process.wait().is_ok_and(|status| status.success()), "`classify` failed");
    };
    let time = median((0..SLOW_ROUNDS).map(|_| seconds(&mut run)).collect());
    print_row("`classify`, beside Bison's LALR analysis", format!("{:.2}×", bison / time));
    print_row("Peak memory of `classify`", format!("{peak} MB"));
}

fn memory(file: &Path) {
    let mut session = Session::open(file);
    let process = session.client.server.process.id();
    let mut sizes = Vec::new();
    for edit in 1..=EDITS {
        if edit % 10 == 0 {
            session.type_conflict()
        } else {
            session.type_line(&format!("/* {edit} */"))
        }
        if edit % 5 == 0 {
            session.diagnostics();
        }
        if edit % (EDITS / 5) == 0 {
            sizes.push(megabytes(process, "VmRSS:").expect("the server runs"));
        }
    }
    sizes.sort_unstable();
    print_row(&format!("Server's memory over {EDITS} edits"), format!("{} to {} MB", sizes[0], sizes[sizes.len() - 1]));

    session.type_line("");
    // Long enough for the searches to end.
    std::thread::sleep(Duration::from_secs(3));
    let before = processor_ticks(process);
    std::thread::sleep(Duration::from_secs(2));
    print_row("Server's processor ticks in 2 idle seconds", processor_ticks(process) - before);
}

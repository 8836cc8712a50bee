//! Every subcommand and the server on large inputs, at one and ten times the size.

mod families;
mod runs;

use std::path::{Path, PathBuf};

use self::families::Family;
use self::runs::Usage;

const MAX_SECONDS: f64 = 10.0;
const MAX_RATIO: f64 = 15.0;
/// The clock counts hundredths, and starting takes about one. A shorter run counts as this long in a ratio.
const LEAST_SECONDS: f64 = 0.05;
/// One run can take twice as long as the next.
const ROUNDS: usize = 3;

/// Each with its arguments, where `G` is the grammar, `NEW` an edited copy, and `OTHER` the other notation.
const COMMANDS: [(&str, &str); 21] = [
    ("check", "check G"),
    ("explain", "explain G"),
    ("explain-json", "explain G --format json"),
    ("report", "report G"),
    ("report-html", "report G --format html"),
    ("report-dot", "report G --format dot"),
    ("sets", "sets G"),
    ("classify", "classify G"),
    ("parse", "parse G input"),
    ("parse-json", "parse G input --format json"),
    ("sentences", "sentences G"),
    ("cover", "sentences G --cover"),
    ("generate-rust", "generate G --to rust --force"),
    ("generate-tree", "generate G --to rust --tree --force"),
    ("generate-json", "generate G --to json --force"),
    ("convert", "convert G --to OTHER"),
    ("tables", "tables G"),
    ("diff", "diff G NEW"),
    ("fix", "fix G --diff"),
    ("fmt", "fmt G --check"),
    ("server", ""),
];
/// These need no automaton.
const OF_RULES_ALONE: [&str; 4] = ["sets", "sentences", "cover", "fmt"];

struct Row {
    label: String,
    small: Usage,
    large: Usage,
    /// Why it may grow faster than its input.
    excuse: Option<&'static str>,
}

impl Row {
    fn time_ratio(&self) -> f64 {
        self.large.seconds / self.small.seconds.max(LEAST_SECONDS)
    }

    fn memory_ratio(&self) -> f64 {
        self.large.megabytes / self.small.megabytes
    }

    fn output_ratio(&self) -> f64 {
        self.large.output as f64 / self.small.output.max(1) as f64
    }

    fn grows_fast(&self) -> bool {
        self.time_ratio().max(self.memory_ratio()) > MAX_RATIO
    }

    fn seconds(&self) -> f64 {
        self.large.seconds.max(self.small.seconds)
    }

    fn megabytes(&self) -> f64 {
        self.large.megabytes.max(self.small.megabytes)
    }

    fn fault(&self) -> Option<&'static str> {
        let is_unexcused = self.grows_fast() && self.excuse.is_none();
        (self.seconds() >= MAX_SECONDS).then_some("TOO SLOW").or(is_unexcused.then_some("GROWS TOO FAST"))
    }

    fn print(&self) {
        let Row { label, small, large, excuse } = self;
        let seconds = format!("{:.2} | {:.2} | {:.1}", small.seconds, large.seconds, self.time_ratio());
        let memory = format!("{:.0} | {:.0} | {:.1}", small.megabytes, large.megabytes, self.memory_ratio());
        let output = format!("{} | {} | {:.1}", small.output / 1000, large.output / 1000, self.output_ratio());
        let note = self.fault().or(excuse.filter(|_| self.grows_fast())).unwrap_or_default();
        println!("| {label} | {seconds} | {memory} | {output} | {note} |");
    }
}

pub(crate) fn is_name(word: &str) -> bool {
    families::ALL.iter().any(|it| it.name == word) || COMMANDS.iter().any(|it| it.0 == word)
}

/// `wanted` names families and commands; where it names none of a kind, all are run. Says whether the bounds hold.
pub(crate) fn measure(wanted: &[String], scratch: &Path) -> bool {
    let is_wanted = |name: &str| wanted.iter().any(|it| it == name);
    let all_families = !families::ALL.iter().any(|it| is_wanted(it.name));
    let all_commands = !COMMANDS.iter().any(|it| is_wanted(it.0));
    println!("\n| Family and command | s | s at 10× | Ratio | MB | MB at 10× | Ratio | kB out | kB at 10× | Ratio | |");
    println!("{}|", "|---".repeat(11));
    let (mut rows, mut faults) = (Vec::new(), Vec::new());
    for family in families::ALL.iter().filter(|it| all_families || is_wanted(it.name)) {
        let folders = [family.size / 10, family.size].map(|size| write(family, size, scratch));
        for (command, arguments) in COMMANDS.into_iter().filter(|it| all_commands || is_wanted(it.0)) {
            let label = format!("{} {command}", family.name);
            let Some([small, large]) = run_in_turns(family, arguments, &folders) else {
                println!("| {label} {}| ABORTS |", "| ".repeat(9));
                faults.push(format!("{label}: ABORTS"));
                continue;
            };
            let mut row = Row { label, small, large, excuse: None };
            if row.output_ratio() > MAX_RATIO {
                row.excuse = Some("the output grows faster");
            } else if family.has_square_automaton && !OF_RULES_ALONE.contains(&command) {
                row.excuse = Some("the automaton grows faster");
            }
            row.print();
            faults.extend(row.fault().map(|fault| format!("{}: {fault}", row.label)));
            rows.push(row);
        }
    }
    sum_up(&rows);
    faults.iter().for_each(|fault| println!("{fault}"));
    println!("\nThe bounds {}.", if faults.is_empty() { "hold" } else { "DO NOT HOLD" });
    faults.is_empty()
}

fn write(family: &Family, size: usize, scratch: &Path) -> PathBuf {
    let (folder, grammar) = (scratch.join(format!("{}-{size}", family.name)), (family.grammar)(size));
    let (rules, end) = grammar.rsplit_once(';').expect("a last rule");
    std::fs::create_dir_all(folder.join("new")).expect("a scratch folder");
    for (name, text) in [
        (format!("new/g.{}", family.extension), &format!("{rules}| 'z' 'z' ;{end}")),
        (format!("g.{}", family.extension), &grammar),
        ("input".to_owned(), &(family.input)(size)),
    ] {
        std::fs::write(folder.join(name), text).expect("a scratch file");
    }
    folder
}

/// The medians at each size. `None` if any run aborts.
fn run_in_turns(family: &Family, arguments: &str, [small, large]: &[PathBuf; 2]) -> Option<[Usage; 2]> {
    let (mut small_runs, mut large_runs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        small_runs.push(run(family, arguments, small)?);
        large_runs.push(run(family, arguments, large)?);
    }
    Some([Usage::median(&small_runs), Usage::median(&large_runs)])
}

fn run(family: &Family, arguments: &str, folder: &Path) -> Option<Usage> {
    let (grammar, new) = (format!("g.{}", family.extension), format!("new/g.{}", family.extension));
    if arguments.is_empty() {
        return runs::server(&folder.join(grammar));
    }
    let filled = arguments.split(' ').map(|word| match word {
        "G" => &grammar,
        "NEW" => &new,
        "OTHER" if family.extension == "lr" => "bison",
        "OTHER" => "lr",
        _ => word,
    });
    runs::subcommand(folder, &filled.collect::<Vec<_>>())
}

fn sum_up(rows: &[Row]) {
    crate::print_head("Worst of all", "Figure");
    let worst = |measure: &str, figure: fn(&Row) -> f64, counts_excused: bool| {
        let counted = rows.iter().filter(|it| counts_excused || it.excuse.is_none());
        if let Some(row) = counted.max_by(|one, other| figure(one).total_cmp(&figure(other))) {
            crate::print_row(measure, format!("{:.1} ({})", figure(row), row.label));
        }
    };
    worst("Seconds", Row::seconds, true);
    worst("Megabytes", Row::megabytes, true);
    worst("Ratio of times", Row::time_ratio, false);
    worst("Ratio of memory", Row::memory_ratio, false);
    let excused: Vec<&str> = rows.iter().filter(|it| it.grows_fast()).filter_map(|it| it.excuse).collect();
    for excuse in excused.iter().collect::<std::collections::BTreeSet<_>>() {
        let count = excused.iter().filter(|&it| it == excuse).count();
        crate::print_row(&format!("Over {MAX_RATIO} times, as {excuse}"), format!("{count} of {}", rows.len()));
    }
}

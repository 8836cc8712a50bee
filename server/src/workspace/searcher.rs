//! The thread that looks for the causes and remedies of conflicts, and for lost input, once typing has paused.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{PAUSE, Publisher, Snapshot, Workspace};

/// A search that ends sooner is not worth a progress bar.
const REPORT_EVERY: Duration = Duration::from_millis(300);

/// A grammar with many hard conflicts gets so many times `search.seconds`, and is then left in peace.
const MAX_PASSES: usize = 6;

/// `republish` is called whenever a search has ended while its snapshot is still the newest.
pub(super) fn spawn(
    workspace: Arc<Workspace>,
    publisher: impl Publisher,
    republish: impl Fn(&Snapshot) + Send + 'static,
) {
    let mut snapshot = workspace.snapshot();
    std::thread::spawn(move || {
        loop {
            snapshot = workspace.snapshot_after(&snapshot);
            std::thread::sleep(PAUSE);
            // The panic has been logged, and the ordinary diagnostics stand.
            _ = catch_unwind(AssertUnwindSafe(|| search(&snapshot, &publisher, &republish)));
        }
    });
}

fn search(snapshot: &Snapshot, publisher: &impl Publisher, republish: &impl Fn(&Snapshot)) {
    for pass in 0..MAX_PASSES {
        for path in snapshot.paths_by_urgency().iter().rev() {
            if snapshot.outdated.is_cancelled() {
                return;
            }
            let limits = snapshot.settings_for(path).0.search;
            for project in snapshot.projects_of(path).iter().filter(|project| project.analysis().model().is_whole()) {
                let explainer = project.analysis().explainer();
                let is_unfinished =
                    explainer.known_explanations().is_some_and(|it| it.is_partial && it.passes < MAX_PASSES);
                let found = with_progress(publisher, |progress| match pass {
                    0 => explainer.explain(limits, &snapshot.outdated, progress).ok(),
                    _ if is_unfinished => explainer.resume(limits, &snapshot.outdated, progress).ok(),
                    _ => None,
                });
                let Some(explanations) = found.filter(|it| !it.is_empty()) else { continue };
                republish(snapshot);
                let remedies = with_progress(publisher, |progress| {
                    project.analysis().remedies(&explanations, limits, &snapshot.outdated, progress)
                });
                if remedies.is_ok_and(|it| !it.groups.is_empty()) {
                    republish(snapshot);
                }
            }
        }
    }
}

fn with_progress<T>(publisher: &impl Publisher, work: impl FnOnce(&mut dyn FnMut(usize, usize)) -> T) -> T {
    let (mut last_report, mut task) = (Instant::now(), None);
    let result = work(&mut |done, total| {
        if last_report.elapsed() > REPORT_EVERY {
            last_report = Instant::now();
            task = Some(publisher.report_progress(task, done, total));
        }
    });
    if let Some(task) = task {
        publisher.end_progress(task);
    }
    result
}

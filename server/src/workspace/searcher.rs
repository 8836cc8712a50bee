//! The thread that explains conflicts and looks for lost input, once typing has paused.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{PAUSE, Publisher, Snapshot, Workspace};

/// A search that ends sooner is not worth a progress bar.
const REPORT_EVERY: Duration = Duration::from_millis(300);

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
    for path in snapshot.paths_by_urgency().iter().rev() {
        if snapshot.outdated.is_cancelled() {
            return;
        }
        for project in snapshot.projects_of(path).iter().filter(|project| project.analysis().model().is_whole()) {
            let (mut last_report, mut task) = (Instant::now(), None);
            let found = project.analysis().explainer().explain(
                snapshot.settings_for(path).0.search,
                &snapshot.outdated,
                &mut |done, total| {
                    if last_report.elapsed() > REPORT_EVERY {
                        last_report = Instant::now();
                        task = Some(publisher.report_progress(task, done, total));
                    }
                },
            );
            task.into_iter().for_each(|task| publisher.end_progress(task));
            if found.is_ok_and(|explanations| !explanations.is_empty()) {
                republish(snapshot);
            }
        }
    }
}

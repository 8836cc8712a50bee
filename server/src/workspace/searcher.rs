//! The thread that does the slow work once typing has paused: it reads baselines, and looks for the causes and
//! remedies of conflicts, for lost input, and for input that the edits have changed.

use super::PAUSE;
use super::Project;
use super::Publisher;
use super::Snapshot;
use super::Workspace;
use super::surroundings::Surroundings;
use grammar_analysis::diff::Baseline;
use grammar_core::Budget;
use grammar_core::search::Limits;
use std::panic::AssertUnwindSafe;
use std::panic::catch_unwind;
use std::sync::Arc;
use std::time::Duration;
use std::time::Instant;

/// A search that ends sooner is not worth a progress bar.
const REPORT_EVERY: Duration = Duration::from_millis(300);
/// A grammar with many hard conflicts gets so many times `search.seconds`, and is then left in peace.
const MAX_PASSES: usize = 6;

struct Searcher<P, R> {
    publisher: P,
    republish: R,
    surroundings: Surroundings,
}

/// `republish` is called whenever a search has ended while its snapshot is still the newest.
pub(super) fn spawn(
    workspace: Arc<Workspace>,
    publisher: impl Publisher,
    republish: impl Fn(&Snapshot) + Send + 'static,
) {
    let mut snapshot = workspace.snapshot();
    std::thread::spawn(move || {
        let mut searcher = Searcher { publisher, republish, surroundings: Surroundings::default() };
        loop {
            snapshot = workspace.snapshot_after(&snapshot);
            std::thread::sleep(PAUSE);
            // The panic has been logged, and the ordinary diagnostics stand.
            _ = catch_unwind(AssertUnwindSafe(|| searcher.search(&snapshot)));
        }
    });
}

impl<P: Publisher, R: Fn(&Snapshot)> Searcher<P, R> {
    fn search(&mut self, snapshot: &Snapshot) {
        if !snapshot.outdated.is_cancelled() && self.surroundings.look_again(snapshot) {
            self.publisher.outdate_answers();
        }
        for pass in 0..MAX_PASSES {
            for path in snapshot.paths_by_urgency().iter().rev() {
                if snapshot.outdated.is_cancelled() {
                    return;
                }
                let limits = snapshot.settings_for(path).0.search;
                for project in snapshot.projects_of(path).iter().filter(|project| project.analysis().model().is_whole())
                {
                    match pass {
                        0 => self.search_first(snapshot, project, limits),
                        _ => self.explain(snapshot, project, limits, true),
                    }
                }
            }
        }
    }

    fn search_first(&self, snapshot: &Snapshot, project: &Project, limits: Limits) {
        let baseline = self.read_baseline(snapshot, project).filter(|it| !it.has_text_of(project.sources()));
        let table = project.analysis().derived().table(&Budget::new(&snapshot.outdated));
        // The author is looking at a conflict, if there is one.
        if table.is_ok_and(|table| table.is_some_and(|it| !it.conflicts.is_empty())) {
            self.explain(snapshot, project, limits, false);
        }
        if let Some(baseline) = baseline {
            let diff = baseline.diff(project.analysis(), &Budget::new(&snapshot.outdated));
            if diff.is_ok_and(|diff| diff.search(limits, &snapshot.outdated).is_ok()) {
                (self.republish)(snapshot);
            }
        }
        self.explain(snapshot, project, limits, false);
    }

    fn read_baseline(&self, snapshot: &Snapshot, project: &Project) -> Option<Arc<Baseline>> {
        let (before, baseline) = (snapshot.known_baseline(project), snapshot.baseline(project));
        if before.zip(baseline.as_ref()).is_some_and(|(before, now)| !Arc::ptr_eq(&before, now)) {
            self.publisher.outdate_answers();
        }
        (self.republish)(snapshot);
        baseline
    }

    /// Does nothing that is done already. With `resumes`, goes on with a search that is unfinished.
    fn explain(&self, snapshot: &Snapshot, project: &Project, limits: Limits, resumes: bool) {
        let explainer = project.analysis().explainer();
        let is_unfinished = explainer.known_explanations().is_some_and(|it| it.is_partial && it.passes < MAX_PASSES);
        let found = with_progress(&self.publisher, |progress| match resumes {
            false => explainer.explain(limits, &snapshot.outdated, progress).ok(),
            true if is_unfinished => explainer.resume(limits, &snapshot.outdated, progress).ok(),
            true => None,
        });
        let Some(explanations) = found.filter(|it| !it.is_empty()) else { return };
        (self.republish)(snapshot);
        let remedies = with_progress(&self.publisher, |progress| {
            project.analysis().remedies(&explanations, limits, &snapshot.outdated, progress)
        });
        if remedies.is_ok_and(|it| !it.groups.is_empty()) {
            (self.republish)(snapshot);
        }
    }
}

fn with_progress<T>(publisher: &impl Publisher, work: impl FnOnce(&mut dyn FnMut(usize, usize)) -> T) -> T {
    let (mut last_report, mut report) = (Instant::now(), None);
    work(&mut |done, total| {
        if last_report.elapsed() > REPORT_EVERY {
            last_report = Instant::now();
            report.get_or_insert_with(|| publisher.start_progress())(done, total);
        }
    })
}

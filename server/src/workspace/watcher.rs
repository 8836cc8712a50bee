//! Notices changes on disk, whether or not the editor tells of them.
//!
//! It looks again at the few places that were read. The system's own watches would follow a folder's inode and not its
//! path, so they go deaf once the folder is replaced; and they see nothing behind a link or on a network drive.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Workspace;

const LEAST_REST: Duration = Duration::from_millis(250);
/// So that looking takes half a percent of the time at most, however many or slow the files are.
const REST_PER_WORK: u32 = 200;
/// A look that was held up once must not silence the watcher.
const MOST_REST: Duration = Duration::from_secs(3);

pub(super) fn spawn(workspace: Arc<Workspace>) {
    std::thread::spawn(move || {
        loop {
            let start = Instant::now();
            let snapshot = workspace.fresh_snapshot();
            if snapshot.has_changed_neighbour() {
                workspace.changed_on_disk();
            } else if snapshot.baselines.may_have_moved(snapshot.generation) {
                workspace.history_changed();
            }
            drop(snapshot);
            std::thread::sleep((start.elapsed() * REST_PER_WORK).clamp(LEAST_REST, MOST_REST));
        }
    });
}

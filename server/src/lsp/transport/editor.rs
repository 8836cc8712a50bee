//! Notices that the editor's process has ended. The end of the input says so too, unless one of the editor's other
//! children has inherited the pipe.

use std::time::Duration;

const REST: Duration = Duration::from_millis(500);

/// A process that cannot be seen now is not watched: from a container, the editor's number means nothing.
pub(super) fn watch(process: u32, on_end: impl FnOnce() + Send + 'static) {
    if is_running(process) {
        std::thread::spawn(move || {
            while is_running(process) {
                std::thread::sleep(REST);
            }
            on_end();
        });
    }
}

#[cfg(unix)]
fn is_running(process: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let pid = i32::try_from(process).ok().and_then(Pid::from_raw);
    // One that has ended keeps its number until its parent has asked for its status.
    let is_zombie = std::fs::read_to_string(format!("/proc/{process}/stat"))
        .is_ok_and(|stat| stat.rsplit_once(") ").is_some_and(|(_, fields)| fields.starts_with('Z')));
    pid.is_some_and(|pid| test_kill_process(pid) != Err(rustix::io::Errno::SRCH)) && !is_zombie
}

#[cfg(not(unix))]
fn is_running(_: u32) -> bool {
    false
}

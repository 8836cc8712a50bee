//! A running server that fails the test if it panics.
//!
//! The server catches its panics and goes on, so often the only trace of one is on its standard error.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::thread::{self, JoinHandle};

pub struct Server {
    /// Its standard input and output are pipes for the caller to take.
    pub process: Child,
    log: Option<JoinHandle<String>>,
}

impl Server {
    pub fn start(binary: &Path) -> Server {
        Server::run(&mut Command::new(binary))
    }

    pub fn run(command: &mut Command) -> Server {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().expect("the server starts");
        let errors = process.stderr.take().expect("piped");
        Server { process, log: Some(thread::spawn(move || read_log(errors))) }
    }

    /// Waits for the server to end. `None` if a signal ended it.
    pub fn exit_code(&mut self) -> Option<i32> {
        self.process.wait().expect("the server is our child").code()
    }
}

/// Whether a Rust program that wrote this to its standard error panicked or overflowed a stack.
pub fn shows_panic(log: &str) -> bool {
    log.contains("panicked at") || log.contains("has overflowed its stack")
}

fn read_log(errors: ChildStderr) -> String {
    let mut log = String::new();
    for line in BufReader::new(errors).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        // A test that fails for another reason shows this too.
        eprintln!("server: {line}");
        log += &line;
        log.push('\n');
    }
    log
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
        // A second panic would abort every test in the process.
        if thread::panicking() {
            return;
        }
        let log = self.log.take().expect("only dropping takes it").join().expect("the log is read");
        assert!(!shows_panic(&log), "the server panicked:\n{log}");
    }
}

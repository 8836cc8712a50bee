//! A panic in the server fails the test, even if every answer was right.

use std::process::Command;

use harness::client::Client;
use serde_json::json;

/// Runs `job` on a thread that may die, as the real server does, and then answers `initialize`.
const STAND_IN: &str = r##"
fn main() {
    _ = std::thread::spawn(job).join();
    let answer = r#"{"jsonrpc": "2.0", "id": 1, "result": {}}"#;
    println!("Content-Length: {}\r\n\r\n{answer}", answer.len());
    _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
}
"##;

fn session_with_job(job: &str) -> std::thread::Result<()> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("server.rs"), format!("fn job() {{ {job} }}{STAND_IN}")).unwrap();
    assert!(Command::new("rustc").arg("server.rs").current_dir(&folder).status().unwrap().success());
    let client = Client::start(&folder.path().join("server"), json!({}));
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| drop(client)))
}

#[test]
fn a_panic_that_the_server_survives_fails_the_test() {
    let failure = session_with_job(r#"panic!("in a job")"#).unwrap_err();
    let message = failure.downcast_ref::<String>().unwrap();
    assert!(message.starts_with("the server panicked") && message.contains("in a job"), "{message}");
}

#[test]
fn other_text_on_standard_error_does_not() {
    assert!(session_with_job(r#"eprintln!("a warning")"#).is_ok());
}

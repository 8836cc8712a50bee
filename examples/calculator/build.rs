//! Generates the parser with the `lr-lsp` on `PATH`, or the one that `LR_LSP` names.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=calculator.lr");
    println!("cargo::rerun-if-env-changed=LR_LSP");
    let program = env::var_os("LR_LSP").unwrap_or_else(|| "lr-lsp".into());
    let run = Command::new(program).args(["generate", "calculator.lr", "--to", "rust"]).output();
    let run = run.expect("lr-lsp must be on PATH, or LR_LSP must name it");
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    fs::write(folder.join("parser.rs"), run.stdout).expect("the build folder is writable");
}

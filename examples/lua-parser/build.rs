//! Generates the parser with the `lr-lsp` on `PATH`, or the one that `LR_LSP` names.

use std::process::Command;

fn main() {
    println!("cargo::rerun-if-env-changed=LR_LSP");
    let program = std::env::var_os("LR_LSP").unwrap_or_else(|| "lr-lsp".into());
    let run = Command::new(program).args(["generate", "lua.lr", "--to", "rust", "--build-script"]).status();
    assert!(run.expect("lr-lsp must be on PATH, or LR_LSP must name it").success());
}

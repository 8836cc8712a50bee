//! Cargo gives tests the binaries of their own package only, so the program is built here too.

fn main() -> std::process::ExitCode {
    lr_lsp::run()
}

fn main() -> std::process::ExitCode {
    lr_lsp::run()
}

//! The `c5cert` command.

fn main() -> std::process::ExitCode {
    c5cert::run()
}

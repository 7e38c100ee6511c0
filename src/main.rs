//! The `parapara` program. Its code is in `cli/`, as part of the library, so that the Python package can run it too.

fn main() -> std::process::ExitCode {
    parapara::cli::run(std::env::args_os().collect()).into()
}

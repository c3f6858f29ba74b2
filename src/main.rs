//! The `turtle` command.

fn main() -> std::process::ExitCode {
    turtlekit::cli::main()
}

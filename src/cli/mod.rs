//! The command line: arguments and printing, and nothing else.

mod arguments;
mod batch;
mod check;
mod class;
mod conform;
mod convert;
mod dialects;
mod diff;
mod draw;
mod encode;
mod grade;
mod load;
mod output;
mod reading;
mod reporter;
#[cfg(feature = "playground")]
mod serve;
mod terminal;
mod values;

use std::process::ExitCode;

use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use reporter::Reporter;

/// Why a command did not succeed. It has been reported by then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Failure {
    /// The program is wrong, a limit was hit, or a comparison failed.
    Program = 1,
    /// The call is wrong, or a file cannot be read or written.
    Call = 2,
}

type Outcome<T = ()> = Result<T, Failure>;

/// Runs the `turtle` command with the process's arguments.
pub fn main() -> ExitCode {
    // The main thread's stack may be too small for the deepest program: on Windows it has one megabyte.
    let thread = std::thread::Builder::new().stack_size(crate::workers::STACK_BYTES).spawn(run_command);
    thread.map_or_else(
        |_| run_command(),
        |thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
    )
}

fn run_command() -> ExitCode {
    // The shells of Windows leave `*.py` to the program.
    let Cli { command, quiet, diagnostics } = Cli::parse_from(wild::args_os());
    let reporter = &Reporter::new(quiet, diagnostics);
    let outcome = match command {
        Command::Svg(arguments) => draw::pictures(&arguments, false, reporter),
        #[cfg(feature = "raster")]
        Command::Render(arguments) => draw::pictures(&arguments, true, reporter),
        Command::Run(arguments) => draw::run(&arguments, reporter),
        Command::Trace(arguments) => draw::trace(&arguments, reporter),
        Command::Convert(arguments) => convert::convert(&arguments, reporter),
        Command::Check(arguments) => check::check(&arguments, reporter),
        Command::Diff(arguments) => diff::diff(&arguments, reporter),
        Command::Grade(arguments) => grade::grade(&arguments, reporter),
        Command::Conform(arguments) => conform::conform(&arguments, reporter),
        #[cfg(feature = "playground")]
        Command::Serve(arguments) => serve::serve(arguments, reporter),
        #[cfg(feature = "playground")]
        Command::Answer { task, file } => serve::answer(&task, file, reporter),
        Command::Dialects { dialect } => output::print(dialects::describe(dialect).as_bytes(), reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "turtle", &mut script);
            output::print(&script, reporter)
        }
    };
    outcome.map_or_else(|failure| ExitCode::from(failure as u8), |()| ExitCode::SUCCESS)
}

//! The commands and their flags. The doc comments here are the `--help` text.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::reading::Reading;
use super::values::{Background, background, millimetres, paper, positive, size};
use crate::conform::{Level, ResultKind};
use crate::drawing::compare::TOLERANCE;
use crate::{Aspect, Color, Dialect};

/// How many seconds a case of a suite may take.
pub(super) const USUAL_TIMEOUT: f64 = 10.0;

/// Runs turtle-graphics programs to pictures, converts them between dialects, and tests other interpreters
#[derive(Parser)]
#[command(
    name = "turtle",
    version,
    after_help = "\
Examples:
  turtle svg script.txt -o picture.svg
  turtle convert a.tg --to logo
  turtle conform --dialect tg -- ./their-interpreter {in}

Exit status: 0 on success; 1 if the program is wrong, a limit was hit or a comparison failed;
2 if the call is wrong or a file cannot be read or written."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print no warnings, notes or progress
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// `json` prints each error, warning and note as one line of JSON on standard error
    #[arg(long, global = true, value_enum, default_value_t = Format::Text, value_name = "FORMAT", hide_short_help = true)]
    pub diagnostics: Format,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program, or a folder of them, and write its picture as SVG
    #[command(
        after_help = "Examples:\n  turtle svg tree.logo --fit -o tree.svg\n  turtle svg lessons -o pictures"
    )]
    Svg(Draw),
    /// Run a program, or a folder of them, and write its picture as SVG, PNG, PGM, GIF or PDF by the output's extension
    #[cfg(feature = "raster")]
    #[command(
        after_help = "Examples:\n  turtle render tree.logo --scale 2 -o tree.png\n  turtle render lessons --format pdf -o handouts"
    )]
    Render(Draw),
    /// Run a program for its text input and output
    #[command(after_help = "Example:\n  turtle run guess.trl")]
    Run(Execute),
    /// Run a program, and print what it drew and printed as JSON
    #[command(after_help = "Example:\n  turtle trace square.tg")]
    Trace(Run),
    /// Convert a program, or a folder of them, into another dialect
    #[command(after_help = "Examples:\n  turtle convert a.tg --to logo\n  \
        turtle convert lessons --to python -o lessons-py")]
    Convert(Convert),
    /// Report errors and warnings without running anything
    #[command(after_help = "Example:\n  turtle check lessons tree.logo --format json")]
    Check(Check),
    /// Say whether a program, or each one in a folder, draws and prints the same as another
    #[command(after_help = "Examples:\n  turtle diff mine.logo theirs.tg -o overlay.svg\n  \
        turtle diff model.py class --ignore color,position --html class.html")]
    Diff(Diff),
    /// Grade a class's answers to an exercise, or one answer
    #[command(
        after_help = "Examples:\n  turtle grade exercise.toml class.zip --html class.html --csv marks.csv\n  \
        turtle grade exercise.toml mine.py"
    )]
    Grade(Grade),
    /// Test another interpreter against the suite
    #[command(after_help = "Examples:\n  turtle conform --dialect tg -- python3 tg.py {in}\n  \
        turtle conform --dialect tg --result pgm --html report.html -- sh -c './tg 500 500 {out} < {in}'")]
    Conform(Conform),
    /// Open the playground
    #[cfg(feature = "playground")]
    #[command(after_help = "Example:\n  turtle serve tree.logo")]
    Serve(Serve),
    /// Answer one of the playground's questions, in a process whose end cannot end the server
    #[cfg(feature = "playground")]
    #[command(hide = true)]
    Answer { task: String, file: Option<PathBuf> },
    /// List the dialects and what each can express, or the commands of one
    #[command(after_help = "Example:\n  turtle dialects tg")]
    Dialects { dialect: Option<Dialect> },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  turtle completions bash > ~/.local/share/bash-completion/completions/turtle"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(super) struct Run {
    /// The program or a trace, or `-` for standard input
    pub file: PathBuf,
    /// Code to run after the file's own, such as 'tree 100'
    #[arg(long, value_name = "CALL")]
    pub entry: Option<String>,
    /// Like --entry, but what the file's own top level draws, prints or waits for is set aside
    #[arg(long, value_name = "CALL", conflicts_with = "entry")]
    pub call: Option<String>,
    /// The canvas's size in pixels, or the picture's where there is no canvas
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<(u32, u32)>,
    /// Run without edges, and fit the picture to the drawing
    #[arg(long)]
    pub fit: bool,
    /// The initial background: a name, #rrggbb, a grey level from 0 to 255, or `none`
    #[arg(long, value_name = "COLOR", value_parser = background)]
    pub background: Option<Background>,
    /// The initial pen colour
    #[arg(long, value_name = "COLOR")]
    pub foreground: Option<Color>,
    /// Run the plain interpreter alone, without its fast paths
    #[arg(long, hide_short_help = true)]
    pub no_optimize: bool,
    /// Where RANDOM starts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub playing: Playing,
    /// Let the program run shell commands
    #[arg(long)]
    pub allow_shell: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Playing {
    /// Stop at this time of the program's own clock
    #[arg(long, value_name = "SECONDS", value_parser = super::values::seconds)]
    pub at: Option<f64>,
    /// Keys and clicks to deliver, one on a line, such as `0.5 key Up` or `2 click 10 -40`
    #[arg(long, value_name = "FILE")]
    pub events: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Execute {
    #[command(flatten)]
    pub run: Run,
    /// List the bytecode in place of running it
    #[arg(long, hide_short_help = true)]
    pub disassemble: bool,
}

#[derive(Args)]
pub(super) struct Draw {
    /// Where the picture goes [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The picture's format, if not the one that the output's extension names. For a folder, `render` writes PNG
    #[arg(long, value_enum)]
    pub format: Option<PictureFormat>,
    /// Draw light axes and a grid in the program's coordinates
    #[arg(long, conflicts_with = "plot")]
    pub grid: bool,
    /// Write what was drawn before an error or a limit
    #[arg(long)]
    pub partial: bool,
    /// Which of the visible turtles are in the picture
    #[arg(long, value_enum, default_value_t)]
    pub turtles: crate::ShownTurtles,
    /// Show what the original's window would, and not the whole drawing
    #[arg(long, conflicts_with_all = ["fit", "plot"])]
    pub window: bool,
    /// Make an SVG that draws itself
    #[arg(long)]
    pub animate: bool,
    /// How long a GIF or an animated SVG takes to draw itself, or how much of an animation a GIF shows
    #[arg(long, value_name = "SECONDS", value_parser = positive)]
    pub duration: Option<f64>,
    /// Write an SVG for a pen plotter or a cutter: visible ink only, in millimetres, with a layer for each
    /// colour
    #[arg(long, conflicts_with_all = ["animate", "duration", "width", "height", "scale"])]
    pub plot: bool,
    /// The plot's sheet: a0 to a6, letter, legal, tabloid or WxHmm [default: a4]
    #[arg(long, value_name = "SIZE", requires = "plot", value_parser = paper)]
    pub paper: Option<((f64, f64), bool)>,
    /// The room around the plot [default: 15]
    #[arg(long, value_name = "MM", requires = "plot", value_parser = millimetres)]
    pub margin: Option<f64>,
    /// The plot's pens: their colours, such as black,red,blue, or how many to choose
    #[arg(long, value_name = "COLORS|N", requires = "plot", value_parser = super::values::pens)]
    pub pens: Option<crate::Pens>,
    /// The hatching's angle, anticlockwise from horizontal [default: 0]
    #[arg(long, value_name = "DEGREES", requires = "hatch", allow_negative_numbers = true, value_parser = super::values::degrees)]
    pub hatch_angle: Option<f64>,
    /// Hatch the plot's fills, wide strokes and dots with lines this far apart
    #[arg(long, value_name = "MM", requires = "plot", value_parser = millimetres)]
    pub hatch: Option<f64>,
    /// The picture's width in pixels; the drawing is scaled to it
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub width: Option<u32>,
    /// The picture's height in pixels; the drawing is scaled to it
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub height: Option<u32>,
    /// Multiply the picture's width and height
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
    pub scale: f64,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum PictureFormat {
    Svg,
    Png,
    Pgm,
    Gif,
    Pdf,
}

#[derive(Args)]
pub(super) struct Convert {
    /// The program, a folder of them, or `-` for standard input
    pub file: PathBuf,
    /// The dialect to write
    #[arg(long, value_name = "DIALECT")]
    pub to: Dialect,
    /// The language of its keywords, such as fr; `turtle dialects` lists them [default: en]
    #[arg(long, value_name = "CODE")]
    pub language: Option<String>,
    /// Where the result goes [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Make every loss an error
    #[arg(long)]
    pub strict: bool,
    /// The program's input, for verifying it or for evaluating it
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Do not run the result and compare it with the source
    #[arg(long)]
    pub no_verify: bool,
    /// Name the route, the reason for it, and changes that cost nothing
    #[arg(short, long)]
    pub verbose: bool,
    /// Print the tree as it is after this pass of the translation, in place of the result
    #[arg(long, value_name = "PASS", hide_possible_values = true)]
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(crate::convert::pass_names()))]
    pub print_after: Option<String>,
    /// Code to add after the file's own, such as 'tree 100'
    #[arg(long, value_name = "CALL")]
    pub entry: Option<String>,
    /// Where RANDOM starts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Check {
    /// Programs, folders of them, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// `json` prints an array of diagnostics on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct Diff {
    /// A program in any dialect
    pub a: PathBuf,
    /// Another, or a folder of them
    pub b: PathBuf,
    /// What may differ
    #[arg(long, value_name = "ASPECTS", value_enum, value_delimiter = ',')]
    pub ignore: Vec<Aspect>,
    /// Write one page with each picture beside that of A, and their overlay
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write a row for each program
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write a report as JSON, like that of `grade`
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Compare this call in each, and set their top levels aside; a second one is for B
    #[arg(long, value_name = "CALL")]
    pub call: Vec<String>,
    /// Write an overlay: grey for both, orange for only A, blue for only B
    #[arg(short, long, value_name = "OUT.svg")]
    pub output: Option<PathBuf>,
    /// How far apart ink may be and still count as the same
    #[arg(long, value_name = "PIXELS", default_value_t = TOLERANCE, value_parser = positive)]
    pub tolerance: f64,
    #[command(flatten)]
    pub playing: Playing,
    /// The input of both programs
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Where RANDOM starts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Grade {
    /// The exercise's file, in TOML
    pub exercise: PathBuf,
    /// A folder or a zip with a file, a folder or a zip for each student; or one answer
    pub path: PathBuf,
    /// Take the folder or the zip as one student's
    #[arg(long)]
    pub one: bool,
    /// Write one page with the scores, and each student's source and pictures
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write a page for each student into this folder
    #[arg(long, value_name = "DIR")]
    pub feedback: Option<PathBuf>,
    /// Write a row for each student
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write a report as JSON
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Write a report as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write Gradescope's results.json
    #[arg(long, value_name = "FILE")]
    pub gradescope: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub(super) struct Conform {
    /// The dialect that the interpreter implements
    #[arg(long)]
    pub dialect: Dialect,
    /// A suite's folder [default: the built-in suite]
    #[arg(long, value_name = "DIR")]
    pub suite: Option<PathBuf>,
    /// What the interpreter produces
    #[arg(long, value_enum, default_value_t = ResultKind::Trace)]
    pub result: ResultKind,
    /// How far apart ink may be [default: 0.5 for a trace, 2 for a picture]
    #[arg(long, value_name = "PIXELS", value_parser = positive)]
    pub tolerance: Option<f64>,
    /// Run only the cases whose names match
    #[arg(long, value_name = "GLOB")]
    pub run: Vec<String>,
    /// Leave out the cases whose names match
    #[arg(long, value_name = "GLOB")]
    pub skip: Vec<String>,
    /// Let failures up to this level fail the run
    #[arg(long, value_enum, default_value_t = Level::Required)]
    pub level: Level,
    /// Also require each error to be reported on the expected line
    #[arg(long)]
    pub error_lines: bool,
    /// Cases that are known to fail, one name or glob on a line
    #[arg(long, value_name = "FILE")]
    pub known_failures: Option<PathBuf>,
    /// How long a case may take
    #[arg(long, value_name = "SECONDS", default_value_t = USUAL_TIMEOUT, value_parser = positive)]
    pub timeout: f64,
    /// How many cases run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<std::num::NonZeroUsize>,
    /// Write a report as JSON
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Write a report as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write a report as one HTML page, with pictures
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// List the cases, and run nothing
    #[arg(long)]
    pub list: bool,
    /// Write the cases into a folder, and run nothing
    #[arg(long, value_name = "DIR")]
    pub export: Option<PathBuf>,
    /// The interpreter. {in} stands for the program's file, else it comes on standard input; {out} stands
    /// for the result's file, else it is read from standard output; {flags} stands for `--at` and `--events`
    #[arg(last = true, value_name = "COMMAND", required_unless_present_any = ["list", "export"])]
    pub command: Vec<String>,
}

#[cfg(feature = "playground")]
#[derive(Args)]
pub(super) struct Serve {
    /// A program to follow as it is saved
    pub file: Option<PathBuf>,
    /// The port, or 0 for any that is free [default: 7878 if it is free]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// The file's dialect, if not the one that the extension or the content shows
    #[arg(long, value_name = "DIALECT")]
    pub from: Option<Dialect>,
    /// Do not open a browser
    #[arg(long)]
    pub no_open: bool,
}

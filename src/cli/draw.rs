//! The commands that run a program: `svg`, `render`, `run` and `trace`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use clap::ValueEnum;

use super::arguments::{self, Draw, PictureFormat as Format};
use super::encode::encode;
use super::reporter::Reporter;
use super::terminal::Terminal;
use super::values::Background;
use super::{Outcome, batch, load, output};
use crate::dialect::Dialect;
use crate::drawing::{Drawing, Frame, Point, Rect, ShownTurtles, trace};
use crate::{Color, DiagnosticKind, Program, Run, RunOptions, Source};

impl Draw {
    pub fn is_animated(&self) -> bool {
        self.animate || self.duration.is_some()
    }
}

/// How many seconds of an animation a GIF shows.
const FILM_SECONDS: f64 = 10.0;

/// `render` needs to be told a format, and `svg` takes its own unless the output's name has another.
pub(super) fn pictures(arguments: &Draw, is_render: bool, reporter: &Reporter) -> Outcome {
    let (file, output) = (&arguments.run.file, arguments.output.as_deref());
    let extension = output.filter(|_| !file.is_dir()).and_then(Path::extension);
    let named = extension.and_then(|extension| Format::from_str(&extension.to_string_lossy(), true).ok());
    let format = match arguments.format.or(named) {
        Some(format) => format,
        None if !is_render || arguments.plot => Format::Svg,
        None if file.is_dir() => Format::Png,
        None => {
            return Err(
                reporter.refuse("name the output with `-o`, ending in .svg, .png, .pgm, .gif or .pdf")
            );
        }
    };
    if format != Format::Svg && cfg!(not(feature = "raster")) {
        return Err(reporter.refuse("this build writes only SVG; `cargo run -- render` writes the others"));
    } else if format != Format::Svg && arguments.plot {
        return Err(reporter.refuse("a plot is an SVG"));
    } else if arguments.is_animated() && !matches!(format, Format::Svg | Format::Gif) {
        return Err(reporter.refuse("only an SVG or a GIF can be animated"));
    }
    let Some(name) = format.to_possible_value().filter(|_| file.is_dir()) else {
        return picture(arguments, file, output, format, reporter);
    };
    let each = |input: &Path, output: &Path, reporter: &Reporter| {
        picture(arguments, input, Some(output), format, reporter)
    };
    batch::run(file, output, name.get_name(), arguments.run.reading.from, reporter, each)
}

fn picture(
    arguments: &Draw,
    input: &Path,
    output: Option<&Path>,
    format: Format,
    reporter: &Reporter,
) -> Outcome {
    let flags = &arguments.run;
    output::spare(input, output, reporter)?;
    let program = load::parse(source(input, flags, reporter)?, reporter)?;
    let is_gif = format == Format::Gif;
    let options = RunOptions {
        calls_main: true,
        wants_picture: true,
        keeps_history: is_gif || arguments.is_animated(),
        film: is_gif.then(|| arguments.duration.or(flags.playing.at).unwrap_or(FILM_SECONDS)),
        ..run_options(flags, reporter)?
    };
    let execute = |out: &mut dyn Write, is_live| {
        execute(&program, flags, &options, BufWriter::new(out), is_live, reporter)
    };
    let run = match (output::file(output), flags.file.is_dir()) {
        (_, true) => execute(&mut io::sink(), false),
        (Some(_), _) => execute(&mut io::stdout(), io::stdout().is_terminal()),
        (None, _) => execute(&mut io::stderr(), io::stderr().is_terminal()),
    }?;
    let outcome = run.error.as_ref().map_or(Ok(()), |error| Err(reporter.fail(error)));
    if outcome.is_err() && !arguments.partial {
        if !run.drawing.is_blank(arguments.turtles) {
            reporter.note("`--partial` writes what was drawn before this error");
        }
        return outcome;
    }
    if let Some(note) =
        (!reporter.is_quiet).then(|| advice(&run, arguments, &input.display().to_string())).flatten()
    {
        reporter.note(note);
    }
    let bytes = encode(&run.drawing, format, arguments, reporter).map_err(|error| reporter.fail(&error))?;
    // Freeing a million nodes one by one takes longer than ending the process.
    if !flags.file.is_dir() {
        std::mem::forget((program, run));
    }
    output::deliver(output, &bytes, reporter).and(outcome)
}

/// Names the flag that gives a better picture, if there is one.
fn advice(run: &Run, arguments: &Draw, name: &str) -> Option<String> {
    let drawing = &run.drawing;
    let is_much_larger = |window: Rect| {
        let size = drawing.path_bounds().map_or(Point::ORIGIN, Rect::size);
        size.x > (1.2 * window.size().x).max(1000.0) || size.y > (1.15 * window.size().y).max(900.0)
    };
    Some(if drawing.is_blank(arguments.turtles) {
        let has_moved = drawing.has_a_turtle_away();
        let advice = if has_moved && arguments.turtles == ShownTurtles::Auto {
            "; `--turtles show` shows its turtles"
        } else {
            ""
        };
        (run.notices.is_empty() || has_moved).then(|| format!("{name} draws nothing{advice}"))?
    } else if arguments.window {
        let has_window = drawing.stage.window.or(drawing.canvas).is_some();
        (!has_window)
            .then(|| "this dialect's original has no window, so all of the drawing is shown".into())?
    } else if drawing.first_clipped().is_some() {
        format!("part of the drawing of {name} lies off its canvas; `--fit` shows all of it")
    } else {
        let is_fitted = drawing.canvas.is_none() && !arguments.run.fit && !arguments.plot;
        drawing.screen_window().filter(|&window| is_fitted && is_much_larger(window))?;
        format!("the drawing of {name} is much larger than its window; `--window` shows what its author saw")
    })
}

fn source(path: &Path, flags: &arguments::Run, reporter: &Reporter) -> Outcome<Source> {
    let source = load::source(path, &flags.reading, flags.entry.as_deref(), reporter)?;
    Ok(flags.call.iter().fold(source, Source::call))
}

fn run_options(flags: &arguments::Run, reporter: &Reporter) -> Outcome<RunOptions> {
    let background = flags
        .background
        .and_then(|background| if let Background::Color(color) = background { Some(color) } else { None });
    Ok(RunOptions {
        seed: flags.seed,
        background,
        foreground: flags.foreground,
        size: flags.size,
        fit: flags.fit,
        at: flags.playing.at,
        events: load::events(flags.playing.events.as_deref(), &flags.reading, reporter)?,
        unoptimized: flags.no_optimize,
        limits: flags.reading.limits.limits(),
        ..RunOptions::default()
    })
}

/// Runs a program with its text going to `out`, and reports its warnings.
fn execute(
    program: &Program,
    flags: &arguments::Run,
    options: &RunOptions,
    out: impl Write,
    is_live: bool,
    reporter: &Reporter,
) -> Outcome<Run> {
    let mut terminal = Terminal {
        out,
        is_live,
        input: (!flags.file.is_dir()).then(|| io::BufReader::new(io::stdin())),
        allows_shell: flags.allow_shell,
    };
    let run = program.run_with(options, &mut terminal);
    let flushed = terminal.out.flush();
    let has_background = !matches!(flags.background, Some(Background::Transparent));
    reporter.report(
        run.notices.iter().filter(|notice| has_background || notice.kind() != DiagnosticKind::Unseen),
    );
    match flushed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe && run.error.is_none() => {
            Err(reporter.refuse(format!("cannot print: {error}")))
        }
        _ => Ok(run),
    }
}

pub(super) fn run(arguments: &arguments::Execute, reporter: &Reporter) -> Outcome {
    let flags = &arguments.run;
    let program = load::parse(source(&flags.file, flags, reporter)?, reporter)?;
    let options = run_options(flags, reporter)?;
    if arguments.disassemble {
        return output::print_with(|out| out.write_all(program.disassembly(&options).as_bytes()), reporter);
    }
    let run = execute(
        &program,
        flags,
        &RunOptions { is_last: true, ..options },
        BufWriter::new(io::stdout().lock()),
        io::stdout().is_terminal(),
        reporter,
    )?;
    // As for a picture, ending the process frees it sooner.
    std::mem::forget(program);
    run.error.map_or(Ok(()), |error| Err(reporter.fail(&error)))
}

pub(super) fn trace(flags: &arguments::Run, reporter: &Reporter) -> Outcome {
    let program = match Program::detect(source(&flags.file, flags, reporter)?) {
        Ok(program) => program,
        Err((dialect, error)) => {
            let name = dialect.map_or("unknown", Dialect::name);
            let blank = Drawing::blank(
                Frame::SCREEN,
                dialect.map_or(Color::WHITE, |dialect| dialect.profile().background),
            );
            output::print_with(|out| trace::write(out, name, &blank, "", Some(&error)), reporter)?;
            return Err(reporter.fail(&error));
        }
    };
    let mut printed = Vec::new();
    let mut run = execute(&program, flags, &run_options(flags, reporter)?, &mut printed, false, reporter)?;
    run.output = String::from_utf8(printed)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    output::print_with(|out| run.write_trace(out), reporter)?;
    run.error.map_or(Ok(()), |error| Err(reporter.fail(&error)))
}

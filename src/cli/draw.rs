//! The commands that run a program: `svg`, `render`, `run` and `trace`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use super::arguments::{self, Draw};
use super::reporter::Reporter;
use super::terminal::Terminal;
use super::values::Background;
use super::{Outcome, batch, load, output};
use crate::dialect::Dialect;
use crate::drawing::{Drawing, Frame, Point, Rect, ShownTurtles, trace};
use crate::{Color, Diagnostic, DiagnosticKind, PlotOptions, Program, RenderOptions, Run, RunOptions};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    #[cfg(feature = "raster")]
    Png,
    #[cfg(feature = "raster")]
    Pgm,
    #[cfg(feature = "raster")]
    Gif,
}

impl Format {
    fn is_gif(self) -> bool {
        #[cfg(feature = "raster")]
        return self == Format::Gif;
        #[cfg(not(feature = "raster"))]
        return self != Format::Svg;
    }
}

impl Draw {
    fn is_animated(&self) -> bool {
        self.animate || self.duration.is_some()
    }
}

/// How many seconds of an animation a GIF shows.
const FILM_SECONDS: f64 = 10.0;

pub(super) fn svg(arguments: &Draw, reporter: &Reporter) -> Outcome {
    let (file, output) = (&arguments.run.file, arguments.output.as_deref());
    if file.is_dir() {
        let each = |input: &Path, output: &Path, reporter: &Reporter| {
            picture(arguments, input, Some(output), Format::Svg, reporter)
        };
        return batch::run(file, output, "svg", arguments.run.reading.from, reporter, each);
    }
    picture(arguments, file, output, Format::Svg, reporter)
}

#[cfg(feature = "raster")]
pub(super) fn render(arguments: &Draw, reporter: &Reporter) -> Outcome {
    let extension = arguments
        .output
        .as_deref()
        .and_then(Path::extension)
        .map(|extension| extension.to_string_lossy().to_lowercase());
    let format = match extension.as_deref() {
        Some("svg") => Format::Svg,
        Some("png" | "pgm" | "gif") if arguments.plot => return Err(reporter.refuse("a plot is an SVG")),
        Some("png" | "pgm") if arguments.animate || arguments.duration.is_some() => {
            return Err(reporter.refuse("only an SVG or a GIF can be animated"));
        }
        Some("png") => Format::Png,
        Some("pgm") => Format::Pgm,
        Some("gif") => Format::Gif,
        _ => return Err(reporter.refuse("name the output with `-o`, ending in .svg, .png, .pgm or .gif")),
    };
    picture(arguments, &arguments.run.file, arguments.output.as_deref(), format, reporter)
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
    let program = load::program(input, &flags.reading, flags.entry.as_deref(), reporter)?;
    let is_gif = format.is_gif();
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

fn encode(
    drawing: &Drawing,
    format: Format,
    arguments: &Draw,
    reporter: &Reporter,
) -> Result<Vec<u8>, Diagnostic> {
    let (flags, limits) = (&arguments.run, &arguments.run.reading.limits);
    let options = RenderOptions {
        size: flags.size,
        width: arguments.width,
        height: arguments.height,
        scale: arguments.scale,
        transparent: matches!(flags.background, Some(Background::Transparent)),
        animate: arguments.is_animated(),
        duration: arguments.duration,
        turtles: arguments.turtles,
        window: arguments.window,
        max_pixels: limits.limits().pixels,
        max_paint: limits.max_paint.unwrap_or(RenderOptions::default().max_paint),
    };
    #[cfg(feature = "raster")]
    if format != Format::Svg {
        reporter.report(&drawing.missing_letter());
    }
    match format {
        Format::Svg if arguments.plot => plot(drawing, arguments, reporter),
        Format::Svg => Ok(drawing.to_svg(&options).into_bytes()),
        #[cfg(feature = "raster")]
        Format::Png => drawing.to_png(&options),
        #[cfg(feature = "raster")]
        Format::Pgm => drawing.to_pgm(&options),
        #[cfg(feature = "raster")]
        Format::Gif => drawing.to_gif(&options),
    }
}

fn plot(drawing: &Drawing, arguments: &Draw, reporter: &Reporter) -> Result<Vec<u8>, Diagnostic> {
    let usual = PlotOptions::default();
    let (paper, may_turn) = arguments.paper.unwrap_or((usual.paper, usual.may_turn));
    let plot = drawing.to_plot(&PlotOptions {
        paper,
        may_turn,
        margin: arguments.margin.unwrap_or(usual.margin),
        hatch: arguments.hatch,
    })?;
    reporter.report(&plot.notices);
    Ok(plot.svg.into_bytes())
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
    let program = load::program(&flags.file, &flags.reading, flags.entry.as_deref(), reporter)?;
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
    let source = load::source(&flags.file, &flags.reading, flags.entry.as_deref(), reporter)?;
    let program = match Program::detect(source) {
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

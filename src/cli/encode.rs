//! Turns a drawing into a picture's file, as the flags ask.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::arguments::{Draw, PictureFormat as Format};
use super::reporter::Reporter;
use super::values::Background;
use crate::render::Progress;
use crate::source::{Problem, Span};
use crate::{Diagnostic, Drawing, PlotOptions, RenderOptions};

/// librsvg, which many programs use, opens no SVG with more.
const MOST_ELEMENTS: usize = 1_000_000;

pub(super) fn encode(
    drawing: &Drawing,
    format: Format,
    arguments: &Draw,
    reporter: &Reporter,
) -> Result<Vec<u8>, Diagnostic> {
    let (flags, limits) = (&arguments.run, &arguments.run.reading.limits);
    // The bar is taken away when the options are dropped.
    let bar = reporter.slow_work().map(AssertUnwindSafe);
    let progress = Progress(bar.map(|bar| Arc::new(move |share| (*bar)(share)) as _));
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
        grid: arguments.grid,
        max_pixels: limits.limits().pixels,
        max_paint: limits.max_paint.unwrap_or(RenderOptions::default().max_paint),
        progress,
    };
    match format {
        _ if arguments.plot => plot(drawing, arguments, options.progress, reporter),
        #[cfg(feature = "raster")]
        Format::Png | Format::Pgm | Format::Gif | Format::Pdf => painted(drawing, format, &options, reporter),
        _ => {
            let svg = drawing.to_svg(&options);
            if memchr::memmem::find_iter(svg.as_bytes(), "\n<").count() > MOST_ELEMENTS {
                let warning = Problem::warning(
                    Span::NONE,
                    "this SVG has over a million elements, and librsvg will not open it",
                );
                reporter.report([&warning.help("a PNG has no such limit").into()]);
            }
            Ok(svg.into_bytes())
        }
    }
}

#[cfg(feature = "raster")]
fn painted(
    drawing: &Drawing,
    format: Format,
    options: &RenderOptions,
    reporter: &Reporter,
) -> Result<Vec<u8>, Diagnostic> {
    reporter.report(&drawing.missing_letter());
    let picture = drawing.composed(options.turtles, options.window);
    if let Some(size) =
        crate::render::raster::reduced_size(&picture, options).filter(|_| format != Format::Pdf)
    {
        reporter.note(format!(
            "the picture is scaled down to {} × {}, as it is larger than `--max-pixels` allows",
            size.x, size.y
        ));
    }
    if format == Format::Gif && !options.transparent && (1..255).contains(&drawing.background.alpha) {
        let warning = Problem::warning(
            Span::NONE,
            "a GIF cannot be translucent, so its background is as it would be on white",
        );
        reporter.report([&warning.into()]);
    }
    match format {
        Format::Pgm => drawing.to_pgm(options),
        Format::Gif => drawing.to_gif(options),
        Format::Pdf => drawing.to_pdf(options),
        _ => drawing.to_png(options),
    }
}

fn plot(
    drawing: &Drawing,
    arguments: &Draw,
    progress: Progress,
    reporter: &Reporter,
) -> Result<Vec<u8>, Diagnostic> {
    let usual = PlotOptions::default();
    let (paper, may_turn) = arguments.paper.unwrap_or((usual.paper, usual.may_turn));
    let plot = drawing.to_plot(&PlotOptions {
        paper,
        may_turn,
        margin: arguments.margin.unwrap_or(usual.margin),
        hatch: arguments.hatch,
        hatch_angle: arguments.hatch_angle.unwrap_or(usual.hatch_angle),
        pens: arguments.pens.clone().unwrap_or(usual.pens),
        progress,
    })?;
    reporter.report(&plot.notices);
    Ok(plot.svg.into_bytes())
}

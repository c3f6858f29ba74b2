//! Entry points for the fuzzer, into what the library does not offer.

use crate::drawing::trace::read::Trace;
use crate::drawing::{Color, Frame, Lettering, Point, compare};
use crate::render::RenderOptions;

/// Reads a trace, compares it with itself, and renders it.
pub fn trace(bytes: &[u8]) {
    let Ok(trace) = Trace::read(bytes) else { return };
    if let Some(drawing) = trace.drawing(Frame::SCREEN, Color::BLACK, Color::WHITE, Lettering::PLAIN) {
        compare::marks(&drawing, &drawing, Point::ORIGIN, compare::TOLERANCE);
        drawing.to_svg(&RenderOptions::default());
    }
}

//! Checks each pen's colour, where its ink lies apart from the others'.

use std::collections::BTreeSet;

use super::INK_RATIO;
use super::inks::{Inks, strength};
use crate::drawing::{Color, Drawing};
use crate::render::RenderOptions;
use crate::render::raster::{self, Edges};

/// By how much a part of a colour may be off, out of 255.
const ROUNDING: f32 = 4.0;

/// A pen that has the sole use of fewer pixels than this says little.
const FEWEST_PIXELS: usize = 60;

/// With more pens than this, none is checked.
const MOST_PENS: usize = 16;

/// What is wrong with the first pen whose ink is stronger or weaker than in `expected`, which is `placed` as
/// it is seen.
pub(super) fn fault(
    placed: &Drawing,
    expected: &Inks,
    actual: &Inks,
    reach: usize,
    is_grey: bool,
) -> Option<String> {
    let pens: BTreeSet<[u8; 3]> = placed.marks.heads().map(|mark| mark.ink.color.rgb).collect();
    if pens.len() > MOST_PENS || placed.marks.heads().any(|mark| !mark.ink.color.is_opaque()) {
        return None;
    }
    let hard = Inks::of(
        &raster::pixels(placed, &RenderOptions::default(), Edges::Hard).ok()?,
        placed.background,
        is_grey,
    );
    // Without smoothing, a line has exactly its pen's colour.
    let is_exact =
        actual.above(1.0).map(|(_, ink)| ink.map(|part| part as i32)).collect::<BTreeSet<_>>().len()
            <= pens.len();
    hard.surroundings(reach).into_iter().filter(|(_, pixels)| pixels.len() >= FEWEST_PIXELS).find_map(
        |(ink, pixels)| {
            let measure = |inks: &Inks| {
                pixels
                    .iter()
                    .map(|&at| strength(inks.values[at]))
                    .fold((0.0_f32, 0.0), |(peak, sum), each| (peak.max(each), sum + each))
            };
            let (level, (_, wanted), (peak, found)) = (strength(ink), measure(expected), measure(actual));
            let is_too_weak = if is_exact { peak < level - ROUNDING } else { found * INK_RATIO < wanted };
            let color = Color::rounded(
                [0, 1, 2].map(|part| f64::from(ink[part]) + f64::from(hard.background.rgb[part])),
            );
            (is_too_weak || peak > level + ROUNDING).then(|| {
                format!("what should be {color} is too {}", if is_too_weak { "faint" } else { "strong" })
            })
        },
    )
}

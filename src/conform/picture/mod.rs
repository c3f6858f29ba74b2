//! Judges another program's picture. The expected drawing is rendered over it, wherever and at
//! whatever size that program may have put it, and each must have like ink near all of the other's.

mod inks;
mod levels;
mod placements;
pub(super) mod read;

use inks::Inks;
use placements::placements;

use crate::render::overlay::{ONLY_FIRST, ONLY_SECOND, SHARED};

use resvg::tiny_skia::{Pixmap, PremultipliedColorU8};

use crate::drawing::{Color, Drawing};
use crate::render::RenderOptions;
use crate::render::raster::{self, Edges};

/// How far apart ink may be, unless told otherwise. The other program has rounded it to pixels.
pub(super) const TOLERANCE: f64 = 2.0;
/// By what factor the amount of ink may differ. A line that is not smoothed has up to 30% less.
const INK_RATIO: f32 = 1.6;

#[derive(Clone, Copy)]
pub(super) struct Demands {
    pub tolerance: f64,
    pub checks_background: bool,
    pub is_grey: bool,
}

pub(super) struct Mismatch {
    pub reason: String,
    pub actual: Option<Vec<u8>>,
    pub overlay: Option<Vec<u8>>,
}

fn opaque(color: Color) -> PremultipliedColorU8 {
    resvg::tiny_skia::ColorU8::from_rgba(color.rgb[0], color.rgb[1], color.rgb[2], 255).premultiply()
}

/// Passes if any reading of the picture does. Otherwise it tells of the first that could be compared.
pub(super) fn compare(expected: &Drawing, readings: &[Pixmap], demands: Demands) -> Result<(), Mismatch> {
    let mismatch =
        |picture: &Pixmap, reason, overlay| Mismatch { reason, actual: picture.encode_png().ok(), overlay };
    let background =
        if demands.is_grey { Color::grey(expected.background.luma()) } else { expected.background };
    let mut first = None;
    for picture in readings {
        let actual = Inks::of(picture, expected.background, demands.is_grey);
        if demands.checks_background && !actual.background.resembles(background) {
            return Err(mismatch(
                picture,
                format!("the background is {}, not {background}", actual.background),
                None,
            ));
        }
        let attempts = placements(expected, &actual)
            .into_iter()
            .filter_map(|placed| Attempt::new(&placed, &actual, demands));
        let best = attempts.min_by_key(|attempt| {
            (attempt.fault(&actual).is_some(), attempt.missing.len() + attempt.extra.len())
        });
        let Some(best) = best else { continue };
        let Some(reason) = best.fault(&actual) else { return Ok(()) };
        first.get_or_insert_with(|| mismatch(picture, reason, best.overlay(&actual)));
    }
    Err(first.unwrap_or_else(|| {
        mismatch(&readings[0], "the picture is too small to hold the drawing".into(), None)
    }))
}

/// The comparison with the expected drawing in one place.
struct Attempt {
    expected: Inks,
    missing: Vec<usize>,
    extra: Vec<usize>,
    wrong_level: Option<String>,
}

impl Attempt {
    fn new(placed: &Drawing, actual: &Inks, demands: Demands) -> Option<Attempt> {
        let pixmap = raster::pixels(placed, &RenderOptions::default(), Edges::Smooth).ok()?;
        let expected = Inks::of(&pixmap, placed.background, demands.is_grey);
        let reach = demands.tolerance.round().clamp(1.0, 50.0) as usize;
        if expected.values.len() != actual.values.len() {
            return None;
        }
        let (missing, extra) = (expected.unmatched(actual, reach), actual.unmatched(&expected, reach));
        let wrong_level = (missing.is_empty() && extra.is_empty())
            .then(|| levels::fault(placed, &expected, actual, reach.min(4), demands.is_grey))
            .flatten();
        Some(Attempt { expected, missing, extra, wrong_level })
    }

    fn fault(&self, actual: &Inks) -> Option<String> {
        let (wanted, found) = (self.expected.amount(), actual.amount());
        let share =
            |pixels: &[usize], of: &Inks| (100 * pixels.len()).div_ceil(of.above(of.bar()).count().max(1));
        // A few dots say little about the amount of ink.
        let is_measurable = wanted > 20.0 * self.expected.strongest();
        match (&self.missing[..], &self.extra[..]) {
            ([_, ..], _) if found == 0.0 => Some("the picture is blank".into()),
            ([], []) if is_measurable && found * INK_RATIO < wanted => Some(format!(
                "its lines are too faint or too thin: {:.0}% of the expected ink",
                100.0 * found / wanted
            )),
            ([], []) if is_measurable && found > wanted * INK_RATIO => Some(format!(
                "its lines are too strong or too thick: {:.0}% of the expected ink",
                100.0 * found / wanted
            )),
            ([], []) => self.wrong_level.clone(),
            (missing, extra) => Some(format!(
                "{}% of the expected ink is missing, and {}% of its ink is not expected",
                share(missing, &self.expected),
                share(extra, actual)
            )),
        }
    }

    fn overlay(&self, actual: &Inks) -> Option<Vec<u8>> {
        let mut pixmap = Pixmap::new(actual.size().x as u32, actual.size().y as u32)?;
        pixmap.fill(resvg::tiny_skia::Color::WHITE);
        let shared: Vec<usize> = self.expected.above(self.expected.bar()).map(|(index, _)| index).collect();
        for (pixels, color) in [(&shared, SHARED), (&self.missing, ONLY_FIRST), (&self.extra, ONLY_SECOND)] {
            for &index in pixels {
                pixmap.pixels_mut()[index] = opaque(color);
            }
        }
        pixmap.encode_png().ok()
    }
}

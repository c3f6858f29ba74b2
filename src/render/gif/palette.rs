//! Chooses a GIF's colours, and finds the nearest of them for a pixel.

use indexmap::IndexSet;
use quantette::PaletteSize;
use quantette::deps::palette::Srgb;
use quantette::wu::{BinnerU8x3, WuU8x3};
use resvg::tiny_skia::Pixmap;

use crate::drawing::{Color, Mark, Shape};

/// One more index stands for a pixel that is left as it is.
pub(super) const MOST_COLORS: usize = 255;

/// Up to so many inks are kept exactly. Each then gets so many shades for its edges, as few compress far better than many.
const MOST_EXACT: usize = 160;
const SHADES: usize = 14;

/// How many pixels of the samples are looked at, and how many inks.
const SAMPLED_PIXELS: usize = 200_000;
const SAMPLED_INKS: usize = 20_000;

pub(super) struct Palette {
    /// The background comes first.
    pub colors: Vec<[u8; 3]>,
    /// The same by channel, so that many are measured at once.
    channels: [Vec<f32>; 3],
    /// For each colour that has been met, one more than its index. Most of it is never touched.
    nearest: Vec<u8>,
}

impl Palette {
    /// It suits the `samples`, and all the `marks` that any frame has, which those may not show.
    pub fn new<'a>(samples: &[Pixmap], marks: impl Iterator<Item = &'a Mark>, background: Color) -> Palette {
        let (mut inks, mut has_blends) = (IndexSet::from([background.rgb]), false);
        for mark in marks {
            has_blends |= !mark.ink.color.is_opaque() || matches!(mark.shape, Shape::Image { .. });
            inks.insert(mark.ink.color.over(background).rgb);
        }
        let every = (samples.len() * samples[0].pixels().len() / SAMPLED_PIXELS) | 1;
        let pixels = samples.iter().flat_map(|sample| sample.pixels().iter().step_by(every));
        let mut found: Vec<[u8; 3]> = pixels
            .map(|pixel| [pixel.red(), pixel.green(), pixel.blue()])
            .filter(|&rgb| rgb != background.rgb)
            .collect();
        let weight = (found.len() / 20 / inks.len()).max(1);
        for &[red, green, blue] in inks.iter().step_by(inks.len().div_ceil(SAMPLED_INKS)) {
            let shades = [100.0, 100.0, 70.0, 40.0]
                .map(|percent| Color::rgb(red, green, blue).with_opacity(percent).over(background).rgb);
            found.extend(std::iter::repeat_n(shades, weight).flatten());
        }
        let wanted = if has_blends { MOST_COLORS } else { MOST_COLORS.min(SHADES * inks.len()) };
        inks.truncate(if inks.len() <= MOST_EXACT { MOST_EXACT } else { 1 });
        let found: Vec<Srgb<u8>> = found.into_iter().map(Srgb::from).collect();
        let size = PaletteSize::from_u8_clamped((wanted - inks.len()) as u8);
        let chosen = WuU8x3::run_slice(&found, BinnerU8x3::rgb()).map(|histogram| histogram.palette(size));
        inks.extend(chosen.iter().flat_map(|palette| palette.iter().map(|&color| <[u8; 3]>::from(color))));
        let channels = [0, 1, 2].map(|part| inks.iter().map(|color| f32::from(color[part])).collect());
        Palette { colors: inks.into_iter().collect(), channels, nearest: vec![0; 1 << 24] }
    }

    #[inline]
    pub fn index(&mut self, rgb: [u8; 3]) -> u8 {
        let known =
            &mut self.nearest[usize::from(rgb[0]) << 16 | usize::from(rgb[1]) << 8 | usize::from(rgb[2])];
        if *known == 0 {
            *known = 1 + closest(&self.channels, rgb);
        }
        *known - 1
    }
}

fn closest([reds, greens, blues]: &[Vec<f32>; 3], rgb: [u8; 3]) -> u8 {
    let [red, green, blue] = rgb.map(f32::from);
    let distances = reds
        .iter()
        .zip(greens)
        .zip(blues)
        .map(|((r, g), b)| (r - red).powi(2) + (g - green).powi(2) + (b - blue).powi(2));
    // Positive floats are in the order of their bits, and the lowest of those make room for the index.
    distances.enumerate().fold(i32::MAX, |least, (index, distance)| {
        least.min(distance.to_bits() as i32 & !0xff | index as i32)
    }) as u8
}

//! A picture as the ink in each of its pixels.

use std::collections::BTreeMap;

use resvg::tiny_skia::{Pixmap, PremultipliedColorU8};

use crate::drawing::{Color, Point, Rect};

/// How far from the background, out of 255, a pixel must be to need a partner, and to be one.
const STRONG: f32 = 40.0;
const FAINT: f32 = 6.0;

/// How each pixel differs from the background.
pub(super) struct Inks {
    width: usize,
    pub values: Vec<[f32; 3]>,
    pub background: Color,
}

pub(super) fn strength(ink: [f32; 3]) -> f32 {
    ink.into_iter().map(f32::abs).fold(0.0, f32::max)
}

/// Whether two inks are one colour, more or less thinly spread.
fn are_alike(a: [f32; 3], b: [f32; 3]) -> bool {
    let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    strength(b) >= FAINT && dot(a, b) >= 0.95 * (dot(a, a) * dot(b, b)).sqrt()
}

impl Inks {
    /// What is transparent shows `behind`. The background is the commonest colour along the edges.
    pub(super) fn of(pixmap: &Pixmap, behind: Color, is_grey: bool) -> Inks {
        let seen = |pixel: &PremultipliedColorU8| {
            let pixel = pixel.demultiply();
            let color =
                Color { rgb: [pixel.red(), pixel.green(), pixel.blue()], alpha: pixel.alpha() }.over(behind);
            if is_grey { Color::grey(color.luma()) } else { color }
        };
        let (width, colors): (usize, Vec<Color>) =
            (pixmap.width() as usize, pixmap.pixels().iter().map(seen).collect());
        let mut counts = BTreeMap::<[u8; 3], usize>::new();
        let sides = colors.chunks(width).flat_map(|row| [&row[0], &row[width - 1]]);
        for color in sides.chain(&colors[..width]) {
            *counts.entry(color.rgb).or_default() += 1;
        }
        let background = counts
            .into_iter()
            .max_by_key(|entry| entry.1)
            .map_or(behind, |(rgb, _)| Color { rgb, alpha: 255 });
        let values = colors
            .iter()
            .map(|color| [0, 1, 2].map(|part| f32::from(color.rgb[part]) - f32::from(background.rgb[part])))
            .collect();
        Inks { width, values, background }
    }

    pub(super) fn size(&self) -> Point {
        Point::new(self.width as f64, (self.values.len() / self.width) as f64)
    }

    pub(super) fn above(&self, least: f32) -> impl Iterator<Item = (usize, [f32; 3])> {
        self.values.iter().copied().enumerate().filter(move |(_, ink)| strength(*ink) >= least)
    }

    pub(super) fn strongest(&self) -> f32 {
        self.values.iter().copied().map(strength).fold(0.0, f32::max)
    }

    /// What counts as ink here: a dim drawing has a lower bar.
    pub(super) fn bar(&self) -> f32 {
        STRONG.min(0.4 * self.strongest()).max(FAINT)
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        Rect::around(self.above(self.bar()).map(|(index, _)| {
            Point::new((index % self.width) as f64 + 0.5, (index / self.width) as f64 + 0.5)
        }))
    }

    pub(super) fn amount(&self) -> f32 {
        self.above(FAINT).map(|(_, ink)| strength(ink)).sum()
    }

    /// The pixels within `reach` of the one at `index`.
    fn near(&self, index: usize, reach: usize) -> impl Iterator<Item = usize> {
        let around = move |at: usize, size: usize| at.saturating_sub(reach)..size.min(at + reach + 1);
        around(index / self.width, self.values.len() / self.width)
            .flat_map(move |y| around(index % self.width, self.width).map(move |x| y * self.width + x))
    }

    /// Each ink, and the pixels that are within `reach` of it and well away from any other.
    pub(super) fn surroundings(&self, reach: usize) -> Vec<([f32; 3], Vec<usize>)> {
        let mut regions = BTreeMap::<[i32; 3], std::collections::BTreeSet<usize>>::new();
        let is_apart = |&(index, ink): &(usize, [f32; 3])| {
            self.near(index, 2 * reach + 2).all(|at| self.values[at] == ink || self.values[at] == [0.0; 3])
        };
        for (index, ink) in self.above(FAINT).take(20_000).filter(is_apart) {
            regions.entry(ink.map(|part| part as i32)).or_default().extend(self.near(index, reach));
        }
        regions
            .into_iter()
            .map(|(ink, pixels)| (ink.map(|part| part as f32), pixels.into_iter().collect()))
            .collect()
    }

    /// The pixels of ink that have none like them within `reach` in `other`.
    pub(super) fn unmatched(&self, other: &Inks, reach: usize) -> Vec<usize> {
        let near = |index| self.near(index, reach);
        // Where two colours meet they blend, in ways that differ from one renderer to the next.
        let is_blend = |index, ink| {
            near(index).any(|at| strength(self.values[at]) >= STRONG && !are_alike(ink, self.values[at]))
        };
        let has_partner = |index, ink| {
            near(index).any(|at| are_alike(ink, other.values[at]))
                || (is_blend(index, ink) && near(index).any(|at| strength(other.values[at]) >= FAINT))
        };
        self.above(self.bar())
            .filter(|&(index, ink)| !has_partner(index, ink))
            .map(|(index, _)| index)
            .collect()
    }
}

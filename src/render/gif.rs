//! A GIF of the drawing as it is made. Each frame holds only the pixels that change.

use std::borrow::Cow;

use resvg::tiny_skia::{Pixmap, PremultipliedColorU8};
use rustc_hash::FxHashMap;

use super::RenderOptions;
use super::animation::{length, pace};
use super::raster::{self, Edges, failure};
use crate::drawing::{Drawing, Mark, Pile, Shape};
use crate::source::Diagnostic;

/// In hundredths of a second: the shortest frame, and how long the finished picture stays before it starts
/// again.
const SHORTEST_FRAME: f64 = 5.0;
const PAUSE: u16 = 200;

const MOST_FRAMES: f64 = 120.0;

/// The frames together have no more pixels than this, unless there are only two.
const MOST_PIXELS: f64 = 400e6;

/// The index that leaves a pixel as it is.
const UNCHANGED: u8 = 255;

impl Drawing {
    /// The drawing as it is made, as an animated GIF that ends on the finished picture.
    pub fn to_gif(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        let (view, mut ground) =
            raster::prepare(self, &RenderOptions { transparent: false, ..options.clone() }, Edges::Smooth)?;
        let paint = |marks: Pile, pixmap: &mut Pixmap| {
            raster::paint(
                &Drawing { marks, ..Drawing::blank(self.frame, self.background) },
                &view,
                Edges::Smooth,
                pixmap,
            )
        };
        let mut finished = ground.clone();
        raster::paint(self, &view, Edges::Smooth, &mut finished)?;
        let (way, seconds) = pace(self, options.duration);
        let frames = (100.0 * seconds / SHORTEST_FRAME)
            .min(MOST_FRAMES)
            .min(MOST_PIXELS / (view.size.x * view.size.y))
            .floor()
            .max(2.0);
        let (mut film, mut lengths) = (
            Film::new(&finished, ground.pixels()[0])?,
            self.screen_marks().map(|mark| length(&mark)).peekable(),
        );
        let (mut done, mut travelled) = (0, 0.0);
        for frame in 1..frames as u32 {
            let (goal, first) = (way * f64::from(frame) / frames, done);
            while let Some(length) = lengths.next_if(|length| travelled + length <= goal) {
                (done, travelled) = (done + 1, travelled + length);
            }
            paint(self.marks.since(first).take(done - first).map(Cow::into_owned).collect(), &mut ground)?;
            let mut shown = ground.clone();
            paint(
                lengths
                    .peek()
                    .and_then(|length| begun(&self.marks.get(done), (goal - travelled) / length))
                    .into_iter()
                    .collect(),
                &mut shown,
            )?;
            let time = |frame| (100.0 * seconds * f64::from(frame) / (frames - 1.0)).round();
            film.add(&shown, (time(frame) - time(frame - 1)) as u16)?;
        }
        film.add(&finished, PAUSE)?;
        Ok(film.encoder.into_inner().map_err(failure)?)
    }
}

/// The first part of a line or an arc.
fn begun(mark: &Mark, share: f64) -> Option<Mark> {
    let shape = match mark.shape {
        Shape::Line { from, to } => Shape::Line { from, to: from.towards(to, share) },
        Shape::Arc { center, from, sweep } => Shape::Arc { center, from, sweep: sweep * share },
        _ => return None,
    };
    Some(Mark { shape, ink: mark.ink })
}

fn rgb(pixel: PremultipliedColorU8) -> [u8; 3] {
    [pixel.red(), pixel.green(), pixel.blue()]
}

fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    (0..3).map(|part| u32::from(a[part].abs_diff(b[part])).pow(2)).sum()
}

/// Starts with the background, and keeps adding the colour that is worst served, by how far off and how
/// common it is.
fn palette(picture: &Pixmap, background: [u8; 3]) -> Vec<[u8; 3]> {
    // Few shades of each pen compress far better than many, and look the same.
    const CLOSE_ENOUGH: u64 = 30_000;
    let mut counts: FxHashMap<[u8; 3], u64> = FxHashMap::default();
    for &pixel in picture.pixels() {
        *counts.entry(rgb(pixel)).or_default() += 1;
    }
    let mut colors: Vec<([u8; 3], u64, u32)> =
        counts.into_iter().map(|(color, count)| (color, count, distance(color, background))).collect();
    let (mut palette, bar) = (vec![background], CLOSE_ENOUGH.min(picture.pixels().len() as u64 / 20));
    while let Some((harm, worst)) =
        colors.iter().map(|&(color, count, off)| (count * u64::from(off), color)).max()
    {
        if palette.len() == usize::from(UNCHANGED) || harm <= bar {
            break;
        }
        palette.push(worst);
        for (color, _, off) in &mut colors {
            *off = distance(*color, worst).min(*off);
        }
    }
    palette
}

struct Film {
    encoder: gif::Encoder<Vec<u8>>,
    palette: Vec<[u8; 3]>,
    nearest: FxHashMap<[u8; 3], u8>,
    /// Each pixel's colour in the last frame, and the index that stands for it.
    shown: Vec<(Option<[u8; 3]>, u8)>,
}

impl Film {
    fn new(finished: &Pixmap, background: PremultipliedColorU8) -> Result<Film, Diagnostic> {
        let side = |pixels: u32| {
            u16::try_from(pixels).map_err(|_| failure("a GIF's side has 65,535 pixels at most"))
        };
        let palette = palette(finished, rgb(background));
        let mut table = palette.concat();
        table.resize(3 * 256, 0);
        let mut encoder =
            gif::Encoder::new(Vec::new(), side(finished.width())?, side(finished.height())?, &table)
                .map_err(failure)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(failure)?;
        Ok(Film {
            encoder,
            palette,
            nearest: FxHashMap::default(),
            shown: vec![(None, UNCHANGED); finished.pixels().len()],
        })
    }

    fn add(&mut self, picture: &Pixmap, delay: u16) -> Result<(), Diagnostic> {
        let (width, mut changes) = (picture.width() as usize, Vec::new());
        for (at, (&pixel, shown)) in picture
            .pixels()
            .iter()
            .zip(&mut self.shown)
            .enumerate()
            .filter(|(_, (pixel, shown))| shown.0 != Some(rgb(**pixel)))
        {
            let closest = |&color: &[u8; 3]| {
                (0..)
                    .zip(&self.palette)
                    .min_by_key(|(_, entry)| distance(color, **entry))
                    .map_or(0, |found| found.0)
            };
            let index = *self.nearest.entry(rgb(pixel)).or_insert_with_key(closest);
            if std::mem::replace(shown, (Some(rgb(pixel)), index)).1 != index {
                changes.push((at % width, at / width, index));
            }
        }
        let span = |axis: fn(&(usize, usize, u8)) -> usize| {
            let least = changes.iter().map(axis).min().unwrap_or(0);
            (least, changes.iter().map(axis).max().unwrap_or(0) + 1 - least)
        };
        let ((left, width), (top, height)) = (span(|change| change.0), span(|change| change.1));
        let mut indices = vec![UNCHANGED; width * height];
        for (x, y, index) in changes {
            indices[(y - top) * width + x - left] = index;
        }
        let [left, top, width, height] = [left, top, width, height].map(|pixels| pixels as u16);
        let frame = gif::Frame {
            delay,
            left,
            top,
            width,
            height,
            transparent: Some(UNCHANGED),
            dispose: gif::DisposalMethod::Keep,
            buffer: Cow::Owned(indices),
            ..gif::Frame::default()
        };
        Ok(self.encoder.write_frame(&frame).map_err(failure)?)
    }
}

//! A GIF of a drawing as it is made, or of an animation's film. Each frame holds only the pixels that change.

use std::borrow::Cow;

use resvg::tiny_skia::{Pixmap, PremultipliedColorU8};
use rustc_hash::FxHashMap;

use super::RenderOptions;
use super::animation::{Cue, cues, pace};
use super::raster::{self, Edges, failure};
use crate::drawing::{Drawing, Film, Mark, Pile, Rect, Shape};
use crate::source::Diagnostic;

/// In hundredths of a second: the shortest frame, and how long the finished picture stays before it starts
/// again.
const SHORTEST_FRAME: f64 = 5.0;
const PAUSE: u16 = 200;

const MOST_FRAMES: f64 = 120.0;

/// The frames together have no more pixels than this, unless there are only two.
const MOST_PIXELS: f64 = 400e6;

/// How many of a film's frames its palette is chosen from.
const SAMPLES: usize = 8;

/// Where marks lie under earlier ones or are erased, frames paint them again: about this many in all at most.
const MOST_REPAINTED: f64 = 1e6;

/// The index that leaves a pixel as it is.
const UNCHANGED: u8 = 255;

impl Drawing {
    /// An animated GIF: the [film](crate::RunOptions::film) of an animation, or else the drawing as it is made.
    pub fn to_gif(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        let options = RenderOptions { transparent: false, ..options.clone() };
        let encoder = match &self.stage.film {
            Some(film) => play(film, &options),
            None => draw(&self.picture(&options), &options),
        }?;
        Ok(encoder.encoder.into_inner().map_err(failure)?)
    }
}

/// All frames show the same part: the canvas, or else all of the window that any of them uses.
fn play(film: &Film, options: &RenderOptions) -> Result<Encoder, Diagnostic> {
    let pictures: Vec<_> = film.frames.iter().map(|(_, frame)| frame.picture(options)).collect();
    let last = &film.frames[film.frames.len() - 1].1;
    let window = last.screen_window();
    let used = pictures
        .iter()
        .filter_map(|picture| picture.ink_bounds())
        .reduce(Rect::union)
        .map(|ink| ink.grown(10.0));
    let used = used.map(|used| {
        window.map_or(used, |window| Rect::spanning(window.clamp(used.min), window.clamp(used.max)))
    });
    let used = used.map(|used| Rect::spanning(last.frame.to_units(used.min), last.frame.to_units(used.max)));
    let canvas = pictures[pictures.len() - 1].canvas.or(used);
    let pixels = |picture: &Drawing, share: usize| {
        let options = RenderOptions { max_paint: options.max_paint / share as u64, ..options.clone() };
        raster::pixels(&Drawing { canvas, ..picture.clone() }, &options, Edges::Smooth)
    };
    let samples = pictures
        .iter()
        .rev()
        .step_by(pictures.len().div_ceil(SAMPLES))
        .map(|picture| pixels(picture, SAMPLES));
    let samples = samples.collect::<Result<Vec<_>, _>>()?;
    let mut encoder = Encoder::new(&samples, last.background.rgb)?;
    let stride =
        (pictures.len() as f64 * samples[0].pixels().len() as f64 / MOST_PIXELS).ceil().max(1.0) as usize;
    let time = |index: usize| {
        if index == 0 {
            0.0
        } else {
            (100.0 * film.frames.get(index).map_or(film.end, |frame| frame.0)).round()
        }
    };
    for (index, picture) in pictures.iter().enumerate().step_by(stride) {
        // Viewers slow down a frame that is shorter than this.
        encoder.add(
            &pixels(picture, pictures.len().div_ceil(stride))?,
            (time(index + stride) - time(index)).max(2.0) as u16,
        )?;
    }
    Ok(encoder)
}

/// It ends on the finished picture.
fn draw(picture: &Drawing, options: &RenderOptions) -> Result<Encoder, Diagnostic> {
    let all = picture.all_ever_drawn();
    let (view, mut ground) = raster::prepare(&all, options, Edges::Smooth)?;
    let paint = |marks: Pile, pixmap: &mut Pixmap| {
        raster::paint(
            &Drawing { marks, ..Drawing::blank(picture.frame, picture.background) },
            &view,
            Edges::Smooth,
            pixmap,
        )
    };
    let (cues, (way, seconds)) = (cues(&all), pace(&all, options.duration));
    let mut samples = Vec::new();
    for drawing in [picture].into_iter().chain(cues.iter().any(|cue| cue.end.is_finite()).then_some(&*all)) {
        let mut sample = ground.clone();
        raster::paint(drawing, &view, Edges::Smooth, &mut sample).map(|()| samples.push(sample))?;
    }
    let repainted = if all.stage.history.is_some() { cues.len() as f64 } else { 1.0 };
    let frames = (100.0 * seconds / SHORTEST_FRAME)
        .min(MOST_FRAMES)
        .min(MOST_PIXELS / (view.size.x * view.size.y))
        .min(MOST_REPAINTED / repainted)
        .floor()
        .max(2.0);
    let (mut encoder, mut done) = (Encoder::new(&samples, rgb(ground.pixels()[0]))?, 0);
    for frame in 1..frames as u32 {
        // The lowest marks that will change no more are painted once, on the ground.
        let now = way * f64::from(frame) / frames;
        let is_settled =
            |cue: &&Cue| cue.end <= now || (cue.end.is_infinite() && cue.start + cue.length <= now);
        let settled = cues[done..].iter().take_while(is_settled).count();
        let shown = |first: usize, count: usize| -> Pile {
            let is_shown = |(_, cue): &(usize, &Cue)| cue.start < now && now < cue.end;
            let shown = cues.iter().enumerate().skip(first).take(count).filter(is_shown);
            shown
                .filter_map(|(index, cue)| begun(&all.marks.get(index), (now - cue.start) / cue.length))
                .collect()
        };
        paint(shown(done, settled), &mut ground)?;
        done += settled;
        let mut pixmap = ground.clone();
        paint(shown(done, cues.len()), &mut pixmap)?;
        let time = |frame| (100.0 * seconds * f64::from(frame) / (frames - 1.0)).round();
        encoder.add(&pixmap, (time(frame) - time(frame - 1)) as u16)?;
    }
    encoder.add(&samples[0], PAUSE).map(|()| encoder)
}

/// The first part of a line or an arc.
fn begun(mark: &Mark, share: f64) -> Option<Mark> {
    let shape = match mark.shape {
        _ if share >= 1.0 => mark.shape.clone(),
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
fn palette(pictures: &[Pixmap], background: [u8; 3]) -> Vec<[u8; 3]> {
    // Few shades of each pen compress far better than many, and look the same.
    const CLOSE_ENOUGH: u64 = 30_000;
    let mut counts: FxHashMap<[u8; 3], u64> = FxHashMap::default();
    for &pixel in pictures.iter().flat_map(Pixmap::pixels) {
        *counts.entry(rgb(pixel)).or_default() += 1;
    }
    let mut colors: Vec<([u8; 3], u64, u32)> =
        counts.into_iter().map(|(color, count)| (color, count, distance(color, background))).collect();
    let (mut palette, bar) = (vec![background], CLOSE_ENOUGH.min(pictures[0].pixels().len() as u64 / 20));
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

struct Encoder {
    encoder: gif::Encoder<Vec<u8>>,
    palette: Vec<[u8; 3]>,
    nearest: FxHashMap<[u8; 3], u8>,
    /// Each pixel's colour in the last frame, and the index that stands for it.
    shown: Vec<(Option<[u8; 3]>, u8)>,
}

impl Encoder {
    /// Its palette suits the `samples`, which are of its size.
    fn new(samples: &[Pixmap], background: [u8; 3]) -> Result<Encoder, Diagnostic> {
        let finished = &samples[0];
        let side = |pixels: u32| {
            u16::try_from(pixels).map_err(|_| failure("a GIF's side has 65,535 pixels at most"))
        };
        let palette = palette(samples, background);
        let mut table = palette.concat();
        table.resize(3 * 256, 0);
        let mut encoder =
            gif::Encoder::new(Vec::new(), side(finished.width())?, side(finished.height())?, &table)
                .map_err(failure)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(failure)?;
        Ok(Encoder {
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

//! A GIF of a drawing as it is made, or of an animation's film.

mod encoder;
mod palette;

use resvg::tiny_skia::Pixmap;

use super::animation::{Cue, cues, pace};
use super::raster::{self, Edges};
use super::view::View;
use super::{Progress, RenderOptions};
use crate::drawing::{Color, Drawing, Film, Frame, Mark, Point, Rect, Shape};
use crate::source::{Diagnostic, Problem};
use encoder::{Region, encode};
use palette::Palette;

/// In hundredths of a second: the shortest frame, and how long the finished picture stays before it starts
/// again.
const SHORTEST_FRAME: f64 = 5.0;
const PAUSE: u16 = 200;

const MOST_FRAMES: f64 = 120.0;

/// The frames together have no more pixels than this, unless there are only two. A film loses more by a missing frame.
const MOST_PIXELS: f64 = 100e6;
const MOST_FILM_PIXELS: f64 = 400e6;

/// How many of a film's frames its palette is chosen from.
const SAMPLES: usize = 8;

/// Where marks lie under earlier ones or are erased, frames paint them again: about this many in all at most.
const MOST_REPAINTED: f64 = 1e6;

impl Drawing {
    /// An animated GIF: the [film](crate::RunOptions::film) of an animation, or else the drawing as it is made. Its pixels are
    /// either clear or opaque, so a translucent background is shown as it is on white.
    pub fn to_gif(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        let is_transparent = options.transparent || self.background.alpha == 0;
        let options = RenderOptions { transparent: false, ..options.clone() };
        Ok(match &self.stage.film {
            Some(film) => play(film, &options, is_transparent),
            None => draw(&self.picture(&options), &options, is_transparent),
        }?)
    }

    fn on_white(&self) -> Drawing {
        Drawing { background: self.background.over(Color::WHITE), ..self.clone() }
    }
}

fn whole(picture: &Pixmap) -> Region {
    [0..picture.width() as usize, 0..picture.height() as usize]
}

/// All frames show the same part: the canvas, or else all of the window that any of them uses.
fn play(film: &Film, options: &RenderOptions, is_transparent: bool) -> Result<Vec<u8>, Problem> {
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
        let options = RenderOptions {
            max_paint: options.max_paint / share as u64,
            progress: Progress::default(),
            ..options.clone()
        };
        raster::pixels(&Drawing { canvas, ..picture.on_white() }, &options, Edges::Smooth)
    };
    let samples = pictures
        .iter()
        .rev()
        .step_by(pictures.len().div_ceil(SAMPLES))
        .map(|picture| pixels(picture, SAMPLES));
    let samples = samples.collect::<Result<Vec<_>, _>>()?;
    let marks = pictures.iter().flat_map(|picture| picture.marks.heads());
    let palette = Palette::new(&samples, marks, last.background.over(Color::WHITE));
    let stride = (pictures.len() as f64 * samples[0].pixels().len() as f64 / MOST_FILM_PIXELS).ceil().max(1.0)
        as usize;
    let time = |index: usize| {
        if index == 0 {
            0.0
        } else {
            (100.0 * film.frames.get(index).map_or(film.end, |frame| frame.0)).round()
        }
    };
    encode(&samples[0], palette, is_transparent, |encoder| {
        for (index, picture) in pictures.iter().enumerate().step_by(stride) {
            options.progress.reach(index as f64 / pictures.len() as f64);
            // Viewers slow down a frame that is shorter than this.
            let delay = (time(index + stride) - time(index)).max(2.0) as u16;
            encoder.add(&pixels(picture, pictures.len().div_ceil(stride))?, whole(&samples[0]), delay);
        }
        Ok(())
    })
}

/// The pixels that an area of the screen touches.
fn region(area: Option<Rect>, view: &View) -> Region {
    let Some(area) = area else { return [0..0, 0..0] };
    let pixel = |point: Point| (point * view.unit - view.area.center()) * view.zoom() + view.size * 0.5;
    let (near, picture) = (
        Rect::spanning(pixel(area.min), pixel(area.max)).grown(3.0),
        Rect::spanning(Point::ORIGIN, view.size),
    );
    let [min, max] = [near.min, near.max].map(|corner| picture.clamp(corner));
    [min.x as usize..max.x as usize, min.y as usize..max.y as usize]
}

/// It ends on the finished picture.
fn draw(picture: &Drawing, options: &RenderOptions, is_transparent: bool) -> Result<Vec<u8>, Problem> {
    let all = picture.all_ever_drawn().on_white();
    let (view, mut ground) = raster::prepare(&all, options, Edges::Smooth)?;
    let paint = |marks: &Drawing, pixmap: &mut Pixmap| {
        raster::paint(marks, &view, Edges::Smooth, pixmap, &Progress::default())
    };
    let (cues, (way, seconds), mut finished) = (cues(&all), pace(&all, options.duration), ground.clone());
    paint(picture, &mut finished)?;
    let palette = Palette::new(std::slice::from_ref(&finished), all.marks.heads(), all.background);
    let repainted = if all.stage.history.is_some() { cues.len() as f64 } else { 1.0 };
    let frames = (100.0 * seconds / SHORTEST_FRAME)
        .min(MOST_FRAMES)
        .min(MOST_PIXELS / (view.size.x * view.size.y))
        .min(MOST_REPAINTED / repainted)
        .floor()
        .max(2.0);
    // The screen is the ground, with the marks that may still change on top, within the area `wet`.
    let (mut screen, mut wet, mut done) = (ground.clone(), None, 0);
    encode(&finished, palette, is_transparent, |encoder| {
        for frame in 1..frames as u32 {
            options.progress.reach(f64::from(frame) / frames);
            // The lowest marks that will change no more are painted once, on the ground.
            let now = way * f64::from(frame) / frames;
            let is_settled =
                |cue: &&Cue| cue.end <= now || (cue.end.is_infinite() && cue.start + cue.length <= now);
            let settled = done + cues[done..].iter().take_while(is_settled).count();
            let shown = |range: std::ops::Range<usize>| {
                let shown = range.filter(|&index| cues[index].start < now && now < cues[index].end);
                let marks = shown.filter_map(|index| {
                    begun(&all.marks.get(index), (now - cues[index].start) / cues[index].length)
                });
                let marks = marks.map(|mark| mark.mapped(|point| all.frame.to_screen(point))).collect();
                Drawing { marks, ..Drawing::blank(Frame::SCREEN, all.background) }
            };
            let (dry, fresh) =
                (shown(std::mem::replace(&mut done, settled)..settled), shown(settled..cues.len()));
            // A letter from another font may reach beyond its label's bounds.
            let reach = |part: &Drawing| {
                part.ink_bounds().map(|ink| {
                    let has_label = part.marks.heads().any(|mark| matches!(mark.shape, Shape::Label(_)));
                    ink.grown(if has_label { ink.size().length() } else { 0.0 })
                })
            };
            let changed = [std::mem::replace(&mut wet, reach(&fresh)), wet, reach(&dry)]
                .into_iter()
                .flatten()
                .reduce(Rect::union);
            let [columns, rows] = if frame == 1 { whole(&screen) } else { region(changed, &view) };
            paint(&dry, &mut ground)?;
            for start in rows.clone().map(|row| row * ground.width() as usize) {
                let row = start + columns.start..start + columns.end;
                screen.pixels_mut()[row.clone()].copy_from_slice(&ground.pixels()[row]);
            }
            paint(&fresh, &mut screen)?;
            let time = |frame| (100.0 * seconds * f64::from(frame) / (frames - 1.0)).round();
            encoder.add(&screen, [columns, rows], (time(frame) - time(frame - 1)) as u16);
        }
        encoder.add(&finished, whole(&finished), PAUSE);
        Ok(())
    })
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

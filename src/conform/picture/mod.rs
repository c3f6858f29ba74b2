//! Judges another program's picture. The expected drawing is rendered over it, wherever and at
//! whatever size that program may have put it, and each must have like ink near all of the other's.

use resvg::tiny_skia::{Pixmap, PremultipliedColorU8, Transform};

use super::judge::ResultKind;
use crate::drawing::{Color, Drawing, Frame, Point, Rect};
use crate::render::RenderOptions;
use crate::render::raster::{self, Edges};

/// The most pixels that are looked at.
const MOST_PIXELS: u64 = 25_000_000;

/// How far from the background, out of 255, a pixel must be to need a partner, and to be one.
const STRONG: f32 = 40.0;
const FAINT: f32 = 6.0;

/// How far a fixed canvas's picture may be from its place, as a share of the canvas.
const DRIFT: f64 = 0.05;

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

pub(super) struct Picture(Pixmap);

impl Picture {
    /// An SVG gives two readings where its pixels and its own units differ.
    pub fn read(kind: ResultKind, file: &[u8]) -> Result<Vec<Picture>, String> {
        let blank = |width: f64, height: f64| {
            raster::blank(width.ceil(), height.ceil(), MOST_PIXELS).map_err(|problem| problem.message.clone())
        };
        match kind {
            ResultKind::Png => {
                let side = |at: usize| {
                    file.get(at..at + 4).and_then(|bytes| bytes.try_into().ok()).map_or(1, u32::from_be_bytes)
                };
                file.starts_with(b"\x89PNG").then(|| blank(side(16).into(), side(20).into())).transpose()?;
                Pixmap::decode_png(file)
                    .map(|pixmap| vec![Picture(pixmap)])
                    .map_err(|error| error.to_string())
            }
            ResultKind::Pgm => read_pgm(file)
                .map(|pixmap| vec![Picture(pixmap)])
                .ok_or("it is not a whole P5 or P2 file".into()),
            _ => {
                let tree = raster::parse(file, Edges::Smooth).map_err(|error| error.to_string())?;
                let (width, height) = (f64::from(tree.size().width()), f64::from(tree.size().height()));
                let own_units = view_box_width(file)
                    .map(|units| units / width)
                    .filter(|scale| (scale - 1.0).abs() > 0.01 && scale * width.min(height) > 8.0);
                let render = |scale: f64| {
                    let mut pixmap = blank(width * scale, height * scale)?;
                    resvg::render(
                        &tree,
                        Transform::from_scale(scale as f32, scale as f32),
                        &mut pixmap.as_mut(),
                    );
                    Ok(Picture(pixmap))
                };
                let first = render(1.0)?;
                Ok([first]
                    .into_iter()
                    .chain(own_units.and_then(|scale| render(scale).map_err(|_: String| ()).ok()))
                    .collect())
            }
        }
    }
}

fn view_box_width(svg: &[u8]) -> Option<f64> {
    let after = std::str::from_utf8(svg).ok()?.split_once("viewBox")?.1;
    after.split(['"', '\'']).nth(1)?.parse::<svgtypes::ViewBox>().ok().map(|view_box| view_box.w)
}

fn read_pgm(file: &[u8]) -> Option<Pixmap> {
    let mut rest = file.get(2..)?;
    let mut number = || loop {
        rest = rest.trim_ascii_start();
        let length = rest
            .iter()
            .take_while(|byte| if rest[0] == b'#' { **byte != b'\n' } else { byte.is_ascii_digit() })
            .count();
        let (word, after) = rest.split_at(length);
        rest = after;
        if !word.starts_with(b"#") {
            return std::str::from_utf8(word).ok()?.parse::<u32>().ok();
        }
    };
    let (width, height, most) = (number()?, number()?, number().filter(|most| (1..65536).contains(most))?);
    let mut pixmap = raster::blank(width.into(), height.into(), MOST_PIXELS).ok()?;
    let count = pixmap.pixels().len();
    let levels: Vec<u32> = match &file[..2] {
        b"P2" => std::iter::from_fn(number).take(count).collect(),
        b"P5" => rest
            .get(1..)?
            .chunks_exact(if most > 255 { 2 } else { 1 })
            .map(|bytes| bytes.iter().fold(0, |all, &byte| all << 8 | u32::from(byte)))
            .collect(),
        _ => return None,
    };
    for (pixel, level) in pixmap.pixels_mut().iter_mut().zip(levels.get(..count)?) {
        *pixel = opaque(Color::grey(((*level).min(most) * 255 / most) as u8));
    }
    Some(pixmap)
}

fn opaque(color: Color) -> PremultipliedColorU8 {
    resvg::tiny_skia::ColorU8::from_rgba(color.rgb[0], color.rgb[1], color.rgb[2], 255).premultiply()
}

/// How each pixel differs from the background.
struct Inks {
    width: usize,
    values: Vec<[f32; 3]>,
    background: Color,
}

fn strength(ink: [f32; 3]) -> f32 {
    ink.into_iter().map(f32::abs).fold(0.0, f32::max)
}

/// Whether two inks are one colour, more or less thinly spread.
fn are_alike(a: [f32; 3], b: [f32; 3]) -> bool {
    let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    strength(b) >= FAINT && dot(a, b) >= 0.95 * (dot(a, a) * dot(b, b)).sqrt()
}

impl Inks {
    /// What is transparent shows `behind`. The background is the commonest colour along the edges.
    fn of(pixmap: &Pixmap, behind: Color, is_grey: bool) -> Inks {
        let seen = |pixel: &PremultipliedColorU8| {
            let pixel = pixel.demultiply();
            let color =
                Color { rgb: [pixel.red(), pixel.green(), pixel.blue()], alpha: pixel.alpha() }.over(behind);
            if is_grey { Color::grey(color.luma()) } else { color }
        };
        let (width, colors): (usize, Vec<Color>) =
            (pixmap.width() as usize, pixmap.pixels().iter().map(seen).collect());
        let mut counts = std::collections::BTreeMap::<[u8; 3], usize>::new();
        colors
            .chunks(width)
            .flat_map(|row| [row[0], row[width - 1]])
            .chain(colors[..width].iter().copied())
            .for_each(|color| *counts.entry(color.rgb).or_default() += 1);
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

    fn size(&self) -> Point {
        Point::new(self.width as f64, (self.values.len() / self.width) as f64)
    }

    fn above(&self, least: f32) -> impl Iterator<Item = (usize, [f32; 3])> {
        self.values.iter().copied().enumerate().filter(move |(_, ink)| strength(*ink) >= least)
    }

    fn strongest(&self) -> f32 {
        self.values.iter().copied().map(strength).fold(0.0, f32::max)
    }

    /// What counts as ink here: a dim drawing has a lower bar.
    fn bar(&self) -> f32 {
        STRONG.min(0.4 * self.strongest()).max(FAINT)
    }

    fn bounds(&self) -> Option<Rect> {
        Rect::around(self.above(self.bar()).map(|(index, _)| {
            Point::new((index % self.width) as f64 + 0.5, (index / self.width) as f64 + 0.5)
        }))
    }

    fn amount(&self) -> f32 {
        self.above(FAINT).map(|(_, ink)| strength(ink)).sum()
    }

    /// The pixels of ink that have none like them within `reach` in `other`.
    fn unmatched(&self, other: &Inks, reach: usize) -> Vec<usize> {
        let height = self.values.len() / self.width;
        let around = |at: usize, size: usize| at.saturating_sub(reach)..size.min(at + reach + 1);
        let near = |index: usize| {
            around(index / self.width, height)
                .flat_map(move |y| around(index % self.width, self.width).map(move |x| y * self.width + x))
        };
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

pub(super) fn compare(expected: &Drawing, readings: &[Picture], demands: Demands) -> Result<(), Mismatch> {
    let mut closest: Option<(Attempt, Inks, &Picture)> = None;
    for picture in readings {
        let actual = Inks::of(&picture.0, expected.background, demands.is_grey);
        let wanted =
            if demands.is_grey { Color::grey(expected.background.luma()) } else { expected.background };
        if demands.checks_background && !actual.background.resembles(wanted) {
            let reason = format!("the background is {}, not {wanted}", actual.background);
            return Err(Mismatch { reason, actual: picture.0.encode_png().ok(), overlay: None });
        }
        let mut attempts: Vec<Attempt> = placements(expected, &actual)
            .into_iter()
            .filter_map(|placed| Attempt::new(&placed, &actual, demands))
            .collect();
        attempts.sort_by_key(|attempt| {
            (attempt.fault(&actual).is_some(), attempt.missing.len() + attempt.extra.len())
        });
        match attempts.into_iter().next() {
            Some(best) if best.fault(&actual).is_none() => return Ok(()),
            Some(best) if closest.is_none() => closest = Some((best, actual, picture)),
            _ => {}
        }
    }
    let too_small = || Mismatch {
        reason: "the picture is too small to hold the drawing".into(),
        actual: readings[0].0.encode_png().ok(),
        overlay: None,
    };
    Err(closest.map_or_else(too_small, |(attempt, actual, picture)| Mismatch {
        reason: attempt.fault(&actual).unwrap_or_default(),
        actual: picture.0.encode_png().ok(),
        overlay: attempt.overlay(&actual),
    }))
}

/// The expected drawing in each of the places where the other program may have put it, on a canvas like its picture.
fn placements(expected: &Drawing, actual: &Inks) -> Vec<Drawing> {
    let (size, canvas) = (actual.size(), expected.screen_canvas());
    let placed = |scale: Point, shift: Point| {
        let marks = expected
            .screen_marks()
            .map(|mark| mark.mapped(|point| Point::new(point.x * scale.x, point.y * scale.y) + shift))
            .collect();
        Drawing {
            marks,
            canvas: Some(Rect::spanning(Point::ORIGIN, size)),
            ..Drawing::blank(Frame::SCREEN, actual.background)
        }
    };
    let stretched = canvas.map(|canvas| Point::new(size.x / canvas.size().x, size.y / canvas.size().y));
    let uniform = stretched.map(|scale| Point::new(1.0, 1.0) * scale.x.min(scale.y));
    let mut all = Vec::new();
    for scale in [stretched, uniform, Some(Point::new(1.0, 1.0))].into_iter().flatten() {
        let unshifted = placed(scale, Point::ORIGIN);
        let shown = canvas.map(|canvas| Point::new(canvas.size().x * scale.x, canvas.size().y * scale.y));
        // A canvas lies in the middle of the picture or in its corner; without one, the origin may.
        let anchors = [shown.map_or(size * 0.5, |shown| (size - shown) * 0.5), Point::ORIGIN];
        let visible = |drawing: &Drawing| Drawing {
            marks: drawing
                .marks
                .iter()
                .filter(|mark| !mark.ink.color.resembles(expected.background))
                .cloned()
                .collect(),
            ..drawing.clone()
        };
        let by_bounds = actual
            .bounds()
            .zip(visible(&unshifted).path_bounds())
            .map(|(found, wanted)| found.center() - wanted.center());
        let is_near = |shift: &Point| {
            shown.is_none_or(|shown| {
                let spare = Rect::spanning(Point::ORIGIN, size - shown);
                spare.grown(DRIFT * shown.x.max(shown.y)).contains(*shift)
            })
        };
        all.extend(by_bounds.filter(is_near).into_iter().chain(anchors).map(|shift| placed(scale, shift)));
    }
    // An eraser paints the other program's background.
    all.iter_mut()
        .flat_map(|drawing| &mut drawing.marks)
        .filter(|mark| mark.ink.color == expected.background)
        .for_each(|mark| mark.ink.color = actual.background);
    // A picture that is too small to show the drawing does not pass for showing none of it.
    let shown = |drawing: &Drawing| {
        drawing.path_bounds().is_none_or(|path| Rect::spanning(Point::ORIGIN, size).grown(2.0).encloses(path))
    };
    all.retain(|drawing| expected.is_clipped() || shown(drawing));
    all
}

/// The comparison with the expected drawing in one place.
struct Attempt {
    expected: Inks,
    missing: Vec<usize>,
    extra: Vec<usize>,
}

impl Attempt {
    fn new(placed: &Drawing, actual: &Inks, demands: Demands) -> Option<Attempt> {
        let pixmap = raster::pixels(placed, &RenderOptions::default(), Edges::Smooth).ok()?;
        let expected = Inks::of(&pixmap, placed.background, demands.is_grey);
        let reach = demands.tolerance.round().clamp(1.0, 50.0) as usize;
        (expected.values.len() == actual.values.len()).then(|| Attempt {
            missing: expected.unmatched(actual, reach),
            extra: actual.unmatched(&expected, reach),
            expected,
        })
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
            ([], []) => None,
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
        let shared =
            self.expected.above(self.expected.bar()).map(|(index, _)| (index, crate::render::SHARED));
        let strays = [(&self.missing, crate::render::ONLY_FIRST), (&self.extra, crate::render::ONLY_SECOND)];
        for (index, color) in shared.chain(
            strays.into_iter().flat_map(|(pixels, color)| pixels.iter().map(move |&index| (index, color))),
        ) {
            pixmap.pixels_mut()[index] = opaque(color);
        }
        pixmap.encode_png().ok()
    }
}

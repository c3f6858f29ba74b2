//! Reads another program's picture file into pixels.

use resvg::tiny_skia::{Pixmap, Transform};

use super::opaque;
use crate::drawing::Color;
use crate::render::raster::{self, Edges};

/// The most pixels that are looked at.
const MOST_PIXELS: u64 = 25_000_000;

/// The ways in which a file can be taken, or why it cannot.
pub(in crate::conform) type Readings = Result<Vec<Pixmap>, String>;

fn blank(width: f64, height: f64) -> Result<Pixmap, String> {
    raster::blank(width.ceil(), height.ceil(), MOST_PIXELS).map_err(|problem| problem.message.clone())
}

pub(in crate::conform) fn png(file: &[u8]) -> Readings {
    // The size is checked in the header, before the decoder makes room for it.
    let side = |at: usize| {
        file.get(at..at + 4).and_then(|bytes| bytes.try_into().ok()).map_or(1, u32::from_be_bytes)
    };
    if file.starts_with(b"\x89PNG") {
        blank(side(16).into(), side(20).into())?;
    }
    Ok(vec![Pixmap::decode_png(file).map_err(|error| error.to_string())?])
}

/// There are two readings where the picture's pixels and its own units differ.
pub(in crate::conform) fn svg(file: &[u8]) -> Readings {
    // One that is not Unicode is in Latin-1, or differs from that only in its text.
    let is_legacy = std::str::from_utf8(file).is_err();
    let file = &if is_legacy {
        file.iter().map(|&byte| char::from(byte)).collect::<String>().into_bytes()
    } else {
        file.to_vec()
    };
    let tree = raster::parse(file, Edges::Smooth).map_err(|error| error.to_string())?;
    let (width, height) = (f64::from(tree.size().width()), f64::from(tree.size().height()));
    let render = |scale: f64| -> Result<Pixmap, String> {
        let mut pixmap = blank(width * scale, height * scale)?;
        resvg::render(&tree, Transform::from_scale(scale as f32, scale as f32), &mut pixmap.as_mut());
        Ok(pixmap)
    };
    let mut readings = vec![render(1.0)?];
    if let Some(scale) = view_box_width(file).map(|units| units / width)
        && (scale - 1.0).abs() > 0.01
        && scale * width.min(height) > 8.0
    {
        readings.extend(render(scale).ok());
    }
    Ok(readings)
}

fn view_box_width(svg: &[u8]) -> Option<f64> {
    let after = std::str::from_utf8(svg).ok()?.split_once("viewBox")?.1;
    after.split(['"', '\'']).nth(1)?.parse::<svgtypes::ViewBox>().ok().map(|view_box| view_box.w)
}

pub(in crate::conform) fn pgm(file: &[u8]) -> Readings {
    Ok(vec![grey_map(file).ok_or("it is not a whole P5 or P2 file")?])
}

fn grey_map(file: &[u8]) -> Option<Pixmap> {
    let (magic, mut rest) = file.split_at_checked(2)?;
    let (width, height) = (take_number(&mut rest)?, take_number(&mut rest)?);
    let most = take_number(&mut rest).filter(|most| (1..65536).contains(most))?;
    let mut pixmap = blank(width.into(), height.into()).ok()?;
    let count = pixmap.pixels().len();
    let big_endian = |bytes: &[u8]| bytes.iter().fold(0, |all, &byte| all << 8 | u32::from(byte));
    let levels: Vec<u32> = match magic {
        b"P2" => std::iter::from_fn(|| take_number(&mut rest)).take(count).collect(),
        b"P5" => rest.get(1..)?.chunks_exact(if most > 255 { 2 } else { 1 }).map(big_endian).collect(),
        _ => return None,
    };
    for (pixel, &level) in pixmap.pixels_mut().iter_mut().zip(levels.get(..count)?) {
        *pixel = opaque(Color::grey((level.min(most) * 255 / most) as u8));
    }
    Some(pixmap)
}

/// The next number in a PGM's text, past white space and comments.
fn take_number(rest: &mut &[u8]) -> Option<u32> {
    *rest = rest.trim_ascii_start();
    while rest.starts_with(b"#") {
        *rest = rest[rest.iter().position(|byte| b"\r\n".contains(byte))?..].trim_ascii_start();
    }
    let digits;
    (digits, *rest) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    std::str::from_utf8(digits).ok()?.parse().ok()
}

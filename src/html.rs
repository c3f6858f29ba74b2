//! Pieces of the self-contained pages that `conform`, `diff` and `grade` write.

use base64::Engine as _;

use crate::source::printable;
use crate::{Drawing, RenderOptions, ShownTurtles};

pub(crate) const STYLE: &str = include_str!("report.css");

pub(crate) fn escaped(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(printable).collect();
    lines.join("\n").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A message, with what it has between backticks set as code.
pub(crate) fn prose(text: &str) -> String {
    let set = |(index, part)| {
        if index % 2 == 1 { format!("<code>{}</code>", escaped(part)) } else { escaped(part) }
    };
    text.split('`').enumerate().map(set).collect()
}

pub(crate) fn image_address(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// As an image, an SVG can run nothing and load nothing.
pub(crate) fn figure(caption: &str, media_type: &str, bytes: &[u8]) -> String {
    figure_at(caption, &image_address(media_type, bytes))
}

fn figure_at(caption: &str, address: &str) -> String {
    format!("<figure><figcaption>{caption}</figcaption><img alt=\"{caption}\" src=\"{address}\"></figure>\n")
}

/// An SVG, or a PNG of the size that a page gives it where that is shorter. A very crowded drawing has none.
pub(crate) fn picture_address(drawing: &Drawing, turtles: ShownTurtles) -> Option<String> {
    const MOST_MARKS: usize = 200_000;
    let options = RenderOptions { turtles, ..RenderOptions::default() };
    let svg = (drawing.marks.len() <= MOST_MARKS).then(|| drawing.to_svg(&options))?;
    #[cfg(feature = "raster")]
    if svg.len() > 50_000
        && let Ok(png) = drawing.to_png(&RenderOptions { size: Some((320, 320)), ..options })
        && png.len() < svg.len()
    {
        return Some(image_address("image/png", &png));
    }
    Some(image_address("image/svg+xml", svg.as_bytes()))
}

pub(crate) fn picture(caption: &str, drawing: &Drawing, turtles: ShownTurtles) -> String {
    picture_address(drawing, turtles).map_or(String::new(), |address| figure_at(caption, &address))
}

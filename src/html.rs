//! Pieces of the self-contained pages that `conform` and `diff` write.

use base64::Engine as _;

use crate::source::printable;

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
    format!(
        "<figure><figcaption>{caption}</figcaption><img alt=\"{caption}\" src=\"{}\"></figure>\n",
        image_address(media_type, bytes)
    )
}

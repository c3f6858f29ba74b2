//! Image files that a program shows, as a turtle's shape or as its background.

use super::Point;

/// Decoding a larger one could take more memory than a run may.
const MOST_PIXELS: f64 = 16e6;

#[derive(Debug, PartialEq)]
pub(crate) struct Bitmap {
    /// As the program named it.
    pub name: String,
    /// In pixels.
    pub size: Point,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Bitmap {
    /// Reads the header of a GIF or a PNG, which are the kinds that Tk shows.
    pub fn read(name: &str, bytes: Vec<u8>) -> Result<Bitmap, String> {
        let (media_type, width, height) = match bytes[..] {
            [b'G', b'I', b'F', _, _, _, a, b, c, d, ..] => {
                ("image/gif", u16::from_le_bytes([a, b]).into(), u16::from_le_bytes([c, d]).into())
            }
            [0x89, b'P', b'N', b'G', _, _, _, _, _, _, _, _, _, _, _, _, a, b, c, d, e, f, g, h, ..] => {
                ("image/png", u32::from_be_bytes([a, b, c, d]), u32::from_be_bytes([e, f, g, h]))
            }
            _ => return Err(format!("`{name}` is neither a GIF nor a PNG")),
        };
        let size = Point::new(width.into(), height.into());
        if size.x * size.y > MOST_PIXELS {
            return Err(format!("`{name}` has {width} × {height} pixels, which is too many"));
        }
        Ok(Bitmap { name: name.into(), size, media_type, bytes })
    }
}

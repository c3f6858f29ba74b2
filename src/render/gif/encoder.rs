//! Turns pictures into a GIF's frames, each with only the pixels that change. They are compressed on another thread.

use std::ops::Range;
use std::sync::mpsc::{SyncSender, sync_channel};

use resvg::tiny_skia::Pixmap;

use super::palette::{MOST_COLORS, Palette};
use crate::render::raster::failure;
use crate::source::Problem;

/// The index that leaves a pixel as it is.
const UNCHANGED: u8 = MOST_COLORS as u8;

/// So many pixels are compared at once, to pass over those that are the same.
const BLOCK: usize = 16;

/// Columns and rows.
pub(super) type Region = [Range<usize>; 2];

pub(super) struct Encoder {
    palette: Palette,
    is_transparent: bool,
    /// The last frame's pixels, and their indices.
    shown: Vec<[u8; 4]>,
    indices: Vec<u8>,
    frames: SyncSender<gif::Frame<'static>>,
}

/// Gives the file of the frames that `make` adds. In a transparent one, the background's colour is left out.
pub(super) fn encode(
    like: &Pixmap,
    palette: Palette,
    is_transparent: bool,
    make: impl FnOnce(&mut Encoder) -> Result<(), Problem>,
) -> Result<Vec<u8>, Problem> {
    let side =
        |pixels: u32| u16::try_from(pixels).map_err(|_| failure("a GIF's side has 65,535 pixels at most"));
    let mut table = palette.colors.concat();
    table.resize(3 * 256, 0);
    let mut file =
        gif::Encoder::new(Vec::new(), side(like.width())?, side(like.height())?, &table).map_err(failure)?;
    let (frames, waiting) = sync_channel(4);
    let count = like.pixels().len();
    let mut encoder = Encoder {
        palette,
        is_transparent,
        shown: vec![[0; 4]; count],
        indices: vec![UNCHANGED; count],
        frames,
    };
    std::thread::scope(|scope| {
        let write = move || {
            file.set_repeat(gif::Repeat::Infinite)?;
            waiting.into_iter().try_for_each(|frame| file.write_frame(&frame))?;
            file.into_inner()
        };
        let writer = std::thread::Builder::new().spawn_scoped(scope, write).map_err(failure)?;
        let outcome = make(&mut encoder);
        drop(encoder);
        outcome.and(writer.join().map_err(|_| failure("its frames cannot be written"))?.map_err(failure))
    })
}

impl Encoder {
    /// Outside the `region`, the picture is the last one.
    pub fn add(&mut self, picture: &Pixmap, [columns, rows]: Region, delay: u16) {
        let (stride, pixels) = (picture.width() as usize, picture.data().as_chunks::<4>().0);
        let mut changes = vec![UNCHANGED; columns.len() * rows.len()];
        let (mut first, mut last) = ([usize::MAX; 2], [0; 2]);
        for (y, changes) in changes.chunks_mut(columns.len().max(1)).enumerate() {
            let start = (rows.start + y) * stride + columns.start;
            let row = start..start + columns.len();
            let blocks = pixels[row.clone()].chunks(BLOCK).zip(self.shown[row.clone()].chunks_mut(BLOCK));
            for (block, (new, old)) in
                blocks.enumerate().filter(|(_, (new, old))| new.as_flattened() != old.as_flattened())
            {
                for (x, (&new, old)) in
                    (block * BLOCK..).zip(new.iter().zip(old)).filter(|(_, (new, old))| **new != **old)
                {
                    let index = self.palette.index([new[0], new[1], new[2]]);
                    *old = new;
                    if std::mem::replace(&mut self.indices[start + x], index) != index {
                        changes[x] = index;
                        (first, last) = ([first[0].min(x), first[1].min(y)], [last[0].max(x), y]);
                    }
                }
            }
        }
        let mut frame = gif::Frame {
            delay,
            transparent: Some(UNCHANGED),
            dispose: gif::DisposalMethod::Keep,
            ..gif::Frame::default()
        };
        if self.is_transparent {
            // A pixel can become clear again only if the whole frame is taken away.
            (frame.width, frame.height) = (picture.width() as u16, picture.height() as u16);
            (frame.buffer, frame.transparent, frame.dispose) =
                (self.indices.clone().into(), Some(0), gif::DisposalMethod::Background);
        } else if first[0] == usize::MAX {
            (frame.width, frame.height, frame.buffer) = (1, 1, vec![UNCHANGED].into());
        } else {
            let changed = changes
                .chunks(columns.len())
                .take(last[1] + 1)
                .skip(first[1])
                .map(|row| &row[first[0]..=last[0]]);
            frame.buffer = changed.collect::<Vec<_>>().concat().into();
            [frame.left, frame.top, frame.width, frame.height] = [
                columns.start + first[0],
                rows.start + first[1],
                last[0] + 1 - first[0],
                last[1] + 1 - first[1],
            ]
            .map(|pixels| pixels as u16);
        }
        // If the writer has failed, that is told when it is joined.
        self.frames.send(frame).ok();
    }
}

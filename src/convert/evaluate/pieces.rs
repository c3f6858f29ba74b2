//! Writes a long program a piece at a time, so that its tree is never held whole.
//!
//! The top level is cut after strokes, where the pen is known to be down. Each piece is translated as a program of its
//! own, between two strokes that mark where its text starts and ends.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::build::Builder;
use super::pen::Settings;
use crate::ast::{Block, Motion, Stmt};
use crate::convert::text::Text;
use crate::source::Span;
use crate::workers;

/// How many items of the top level a piece has at least.
pub(super) const PIECE: usize = 4096;

/// The length of a marking stroke. A text that has these digits anywhere else is not cut.
const MARK: f64 = 97_531.864_2;

/// Some items of the top level, and the pen that they find.
struct Piece {
    items: Range<usize>,
    pen: Settings,
}

/// `None` if the program is short, or cannot be cut. `write` gives the text of a program with these actions.
pub(super) fn in_pieces(builder: &Builder, write: impl Fn(Block) -> Option<String> + Sync) -> Option<Text> {
    let pieces = cut(builder);
    let (opening, later) = pieces.split_first().filter(|(_, later)| later.len() > 2)?;
    let actions = |piece: &Piece| builder.actions(piece.items.clone(), piece.pen);
    let mark = || Stmt::numeric(Motion::Forward, &[MARK], Span::NONE);
    let is_last = |piece: &Piece| piece.items.end == builder.folder.program.len();
    let written = |piece: &Piece| {
        let marked = [mark()].into_iter().chain(actions(piece)).chain((!is_last(piece)).then(mark));
        let parts = between_marks(&write(marked.collect())?);
        (parts.len() == 3 - usize::from(is_last(piece))).then_some(parts)
    };
    let texts: Vec<Vec<String>> = workers::map_ahead(later, written, |texts| texts.collect::<Option<_>>())?;

    // The opening must have whatever a piece needs before it, so those that need more are translated along with it.
    let mut known = FxHashSet::default();
    let needy = later
        .iter()
        .zip(&texts)
        .filter(|(_, parts)| parts[0].lines().filter(|&line| known.insert(line)).count() > 0);
    let body =
        actions(opening).into_iter().chain([mark()]).chain(needy.flat_map(|(piece, _)| actions(piece)));
    let [whole, _] = between_marks(&write(body.collect())?).try_into().ok()?;

    let mut text = Text::from(whole);
    for parts in texts {
        text.cuts.push(text.whole.len());
        text.whole += &parts[1];
    }
    Some(text)
}

/// The first piece ends with the first stroke. As each piece is read after it, none is much shorter than its text.
fn cut(builder: &Builder) -> Vec<Piece> {
    let (program, mut pen) = (&builder.folder.program, builder.first_pen);
    let mut pieces = vec![Piece { items: 0..program.len(), pen }];
    let mut due = 0;
    for (end, &id) in (1..program.len()).zip(program) {
        pen = builder.needs(id).last.or(pen);
        if end >= due && builder.folder.is_stroke(id) {
            let last = pieces.len() - 1;
            pieces[last].items.end = end;
            pieces.push(Piece { items: end..program.len(), pen });
            due = end + PIECE + pieces[0].items.len() + builder.folder.block_lines;
        }
    }
    pieces
}

/// The stretches of a text that the lines of the marking strokes divide.
fn between_marks(text: &str) -> Vec<String> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(&MARK.to_string()) {
        let line = text[..at].rfind('\n').map_or(0, |before| before + 1);
        parts.push(text[start.min(line)..line].to_owned());
        start = text[at..].find('\n').map_or(text.len(), |end| at + end + 1);
    }
    parts.push(text[start..].to_owned());
    parts
}

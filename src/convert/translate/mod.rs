//! The translate route: passes that rewrite a tree until its target can write it. Each pass asks
//! what the source means and what the target has, never which dialects they are.
//!
//! There are three phases of passes, a folder to each, and `facts` has what they work out about a tree.

mod edits;
mod effects;
mod facts;
mod plain;
mod rewrite;
mod target;

use rewrite::Rewrite;

use super::expectation::Expectation;
use super::loss::Losses;
use crate::ast::{Block, Profile};
use crate::dialect::{Dialect, Emission, Lowered, Unsupported};
use crate::program::{Observed, Program};
use crate::source::Span;

type Result<T = ()> = std::result::Result<T, Unsupported>;

pub(super) fn translate(
    program: &Program,
    target: Dialect,
    run: &Observed,
    expected: &Expectation,
) -> Result<(String, Losses)> {
    let (Lowered { body, globals }, from) = match &program.dialect.0.lowering {
        // Lowering loses the author's own form, so such a program is its own tidiest text.
        Some(_) if program.dialect == target => {
            return Ok((program.sources.main().map_or("", |file| &file.text).into(), Losses::default()));
        }
        Some(lowering) => ((lowering.lower)(&program.script)?, lowering.profile),
        None => {
            (Lowered { body: program.script.body.clone(), globals: Vec::new() }, program.dialect.profile())
        }
    };
    let rewrite = Rewrite {
        shared_variables: globals,
        is_tidying: program.dialect == target,
        run: Some(run),
        ink_map: expected.ink_map,
        placement: expected.placement,
        ..Rewrite::new(body, from, target, expected)
    };
    finish(rewrite)
}

/// Writes a tree that is already in the target's frame and colours.
pub(super) fn placed(body: Block, target: Dialect, expected: &Expectation) -> Result<String> {
    let Profile { frame, pen, lettering, background_clears, .. } = *target.profile();
    let from = Profile {
        frame,
        pen,
        lettering,
        background_clears,
        background: expected.drawing.background,
        ..Profile::PLAIN
    };
    finish(Rewrite::new(body, &from, target, expected)).map(|(text, _)| text)
}

fn finish(mut rewrite: Rewrite) -> Result<(String, Losses)> {
    plain::passes(&mut rewrite)?;
    effects::passes(&mut rewrite)?;
    target::passes(&mut rewrite);
    let journal = rewrite.run.map(|run| &run.execution.journal);
    let emission = Emission {
        body: &rewrite.body,
        types: &rewrite.types(),
        digits: rewrite.from.notation.digits,
        marks: rewrite.expected.drawing.marks.len(),
        call_depth: journal.map_or(0, |journal| journal.most_frames + journal.merged_calls),
        is_fully_known: rewrite.is_fully_known(),
        is_tidying: rewrite.is_tidying,
    };
    Ok(((rewrite.target.writer().emit)(&emission)?, rewrite.losses))
}

/// Gives up because of `what`, if there is a `place` where that is.
fn refuse(what: &'static str, place: Option<Span>) -> Result {
    place.map_or(Ok(()), |span| Err(Unsupported::new(what, span)))
}

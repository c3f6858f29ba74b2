//! The translate route: passes that rewrite a tree until its target can write it. Each pass asks
//! what the source means and what the target has, never which dialects they are.
//!
//! There are four phases of passes, a folder to each, and `facts` has what they work out about a tree.
//! A pass is a function. It may read the [`Context`], and changes only the [`Tree`] and, if it is given them,
//! the losses.

mod context;
mod edits;
mod effects;
mod facts;
mod helpers;
mod plain;
mod target;
mod tree;
mod words;

use context::Context;
use tree::Tree;

use super::expectation::Expectation;
use super::loss::Losses;
use crate::ast::{Block, Name, Profile};
use crate::dialect::{Dialect, Emission, Lowered, Unsupported};
use crate::program::{Observed, Program};
use crate::source::Span;

type Result<T = ()> = std::result::Result<T, Unsupported>;

/// With `imitates_arithmetic`, see [`Context::imitates_arithmetic`].
pub(super) fn translate(
    program: &Program,
    target: Dialect,
    run: &Observed,
    expected: &Expectation,
    imitates_arithmetic: bool,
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
    let context = Context {
        is_tidying: program.dialect == target,
        run: Some(run),
        imitates_arithmetic,
        ink_map: expected.ink_map,
        placement: expected.placement,
        ..Context::new(from, target, expected)
    };
    finish(body, globals, &context)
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
    finish(body, Vec::new(), &Context::new(&from, target, expected)).map(|(text, _)| text)
}

/// The `globals` are variables that belong to no function, though functions assign to them.
fn finish(body: Block, globals: Vec<Name>, context: &Context) -> Result<(String, Losses)> {
    let (mut tree, mut losses) = (Tree::new(body), Losses::default());
    words::passes(&mut tree, context)?;
    plain::passes(&mut tree, context, globals)?;
    effects::passes(&mut tree, context, &mut losses)?;
    target::passes(&mut tree, context, &mut losses);
    let journal = context.run.map(|run| &run.execution.journal);
    let emission = Emission {
        body: &tree.body,
        types: &context.types(&tree),
        notation: context.from.notation,
        output: &context.expected.output,
        marks: context.expected.drawing.marks.len(),
        call_depth: journal.map_or(0, |journal| journal.most_frames + journal.merged_calls),
        is_fully_known: context.is_fully_known(),
        is_tidying: context.is_tidying,
    };
    Ok(((context.target.writer().emit)(&emission)?, losses))
}

/// Gives up because of `what`, if there is a `place` where that is.
fn refuse(what: &'static str, place: Option<Span>) -> Result {
    place.map_or(Ok(()), |span| Err(Unsupported::new(what, span)))
}

//! The translate route: passes that rewrite a tree until its target can write it. Each pass asks
//! what the source means and what the target has, never which dialects they are.
//!
//! `passes` lists them all. There are four phases, a folder to each, and `analysis` has what they work out about a
//! tree. A pass is a function that reads the [`Context`] and changes only the [`Tree`].

mod adapt;
mod analysis;
mod context;
mod edits;
mod expand;
mod helpers;
mod invariants;
mod legalize;
mod normalize;
mod passes;
mod tree;

use context::Context;
pub(super) use context::Manner;
#[cfg(feature = "cli")]
pub(crate) use passes::pass_names;
use tree::{Tree, TurtleForm};

use super::expectation::Expectation;
use super::loss::Losses;
use super::route::Job;
use crate::ast::{Block, Builtin, Expr, Profile, walk};
use crate::dialect::{Cause, Dialect, Emission, Lowered, Unsupported};
use crate::source::Span;

type Result<T = ()> = std::result::Result<T, Unsupported>;

pub(super) fn translate(job: &Job, manner: Manner) -> Result<(String, Losses)> {
    let program = job.program;
    // Lowering loses the author's own form, so such a program is its own tidiest text.
    if program.dialect.0.lowering.is_some() && program.dialect == job.target {
        return Ok((program.sources.main().map_or("", |file| &file.text).into(), Losses::default()));
    }
    let (tree, context) = start(job, manner)?;
    finish(tree, &context)
}

#[cfg(feature = "cli")]
pub(super) fn tree_after(job: &Job, pass: &str) -> Result<Block> {
    let (mut tree, context) = start(job, Manner::Natural)?;
    passes::run(&mut tree, &context, Some(pass))?;
    Ok(tree.body)
}

fn start<'a>(job: &'a Job, manner: Manner) -> Result<(Tree, Context<'a>)> {
    let Job { program, target, source, expected, .. } = job;
    let (Lowered { body, globals }, from) = match &program.dialect.0.lowering {
        Some(lowering) => ((lowering.lower)(&program.script)?, lowering.profile),
        None => {
            (Lowered { body: program.script.body.clone(), globals: Vec::new() }, program.dialect.profile())
        }
    };
    let context = Context {
        is_tidying: program.dialect == *target && !depends_on_language(job),
        run: Some(source),
        manner,
        generator: program.replay.generator,
        ink_map: expected.ink_map,
        placement: expected.placement,
        ..Context::new(from, *target, expected)
    };
    Ok((Tree::new(body, globals), context))
}

/// Whether the target has other keywords, and the program has words of its own language in its data or its output.
fn depends_on_language(Job { program, target, source, .. }: &Job) -> bool {
    let (body, profile) = (&program.script.body, program.dialect.profile());
    let is_named_color = |expr: &Expr| {
        expr.operation().is_some_and(Builtin::takes_color)
            && expr.inputs().iter().all(|color| color.as_number().is_none())
    };
    program.dialect.language() != target.language()
        && (profile.notation.truth.iter().any(|truth| source.output.contains(truth))
            || walk::any(body, |expr| {
                expr.has_computed_code() || (profile.palette.has_names && is_named_color(expr))
            }))
}

/// Writes a tree that is already in the target's frame and colours.
pub(super) fn placed(body: Block, target: Dialect, expected: &Expectation) -> Result<String> {
    let Profile { frame, pen, lettering, label_heading, background_clears, .. } = *target.profile();
    let from = Profile {
        frame,
        pen,
        lettering,
        label_heading,
        background_clears,
        background: expected.drawing.background,
        ..Profile::PLAIN
    };
    finish(Tree::new(body, Vec::new()), &Context::new(&from, target, expected)).map(|(text, _)| text)
}

fn finish(mut tree: Tree, context: &Context) -> Result<(String, Losses)> {
    passes::run(&mut tree, context, None)?;
    let journal = context.journal();
    let emission = Emission {
        body: &tree.body,
        types: &context.types(&tree),
        turtle: if let TurtleForm::One(name) = &tree.turtles { name.as_ref() } else { None },
        notation: context.from.notation,
        output: &context.expected.output,
        marks: context.expected.drawing.marks.len(),
        call_depth: journal.map_or(0, |journal| journal.most_frames + journal.merged_calls),
        is_fully_known: context.is_fully_known(),
        is_tidying: context.is_tidying,
    };
    Ok(((context.target.writer().emit)(&emission)?, tree.losses))
}

/// Gives up for this `cause`, if there is a `place` where it holds.
fn refuse(cause: Cause, place: Option<Span>) -> Result {
    place.map_or(Ok(()), |span| Err(Unsupported::new(cause, span)))
}

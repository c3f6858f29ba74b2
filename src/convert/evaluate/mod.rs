//! The evaluate route: what a run drew and printed becomes steps, the steps are folded into loops
//! and blocks, and that plain program is translated.

mod build;
mod fold;
mod pen;
mod retell;
mod runs;
mod steps;

use fold::Folder;
use retell::Manner;

use super::expectation::Expectation;
use super::translate;
use crate::ast::{Block, header_length};
use crate::dialect::{Dialect, Feature, Unsupported};
use crate::program::{Observed, Program};

/// Up to this many lines, a program is as short as it needs to be.
const SHORT_ENOUGH: usize = 40;

pub(super) fn evaluate(
    program: &Program,
    target: Dialect,
    source: &Observed,
    expected: &Expectation,
) -> Result<String, Unsupported> {
    let has_blocks = target.writer().has(Feature::Procedures);
    let folded = |manner| {
        let (steps, has_choice) = retell::of_run(source, expected, manner);
        (Folder::fold(&steps, has_blocks), has_choice)
    };
    // Absolute positions are easier to read, but only relative moves repeat.
    let (mut best, has_choice) = folded(Manner::Absolute);
    if has_choice && best.lines() > SHORT_ENOUGH {
        let (relative, _) = folded(Manner::Relative);
        if 3 * relative.lines() < 2 * best.lines() {
            best = relative;
        }
    }
    let source_body = &program.script.body;
    let mut body: Block = source_body[..header_length(source_body)].to_vec();
    body.retain(|stmt| stmt.is_blank() || target.writer().has(Feature::Comments));
    body.append(&mut build::program(&best, expected, target));
    translate::placed(body, target, expected)
}

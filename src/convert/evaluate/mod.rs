//! The evaluate route: what a run drew and printed becomes steps, the steps are folded into loops
//! and blocks, and that plain program is translated.

mod build;
mod events;
mod fold;
mod pen;
mod phrases;
mod pieces;
mod reconstruct;
mod runs;
mod steps;

use build::Builder;
use fold::Folder;
use reconstruct::{Manner, reconstruct};
use steps::Step;

use super::expectation::Expectation;
use super::text::Text;
use super::translate;
use crate::ast::{Block, Stmt, header_length};
use crate::dialect::{Dialect, Feature, Unsupported};
use crate::program::{Observed, Program};

/// Up to this many lines, a program is as short as it needs to be.
const SHORT_ENOUGH: usize = 40;

/// Past this many lines, shortness matters more than the names of the source's procedures.
const TOO_LONG: usize = 200;

/// Phrases are looked for among at most this many steps.
const MOST_PHRASED: usize = 500_000;

pub(super) fn evaluate(
    program: &Program,
    target: Dialect,
    source: &Observed,
    expected: &Expectation,
) -> Result<Text, Unsupported> {
    let (hints, from) = (&source.execution.journal.hints, source.execution.drawing.frame);
    let has_blocks = target.writer().has(Feature::Procedures);
    let mut best =
        shortest(has_blocks, |manner| reconstruct(events::in_order(hints, expected), from, expected, manner));
    if let Some(events) = events::by_turtle(hints, expected) {
        let apart =
            shortest(has_blocks, |manner| reconstruct(events.iter().copied(), from, expected, manner));
        best = std::cmp::min_by_key(best, apart, Folder::lines);
    }
    let source_body = &program.script.body;
    let is_kept = |stmt: &&Stmt| stmt.is_blank() || target.writer().has(Feature::Comments);
    let header: Block = source_body[..header_length(source_body)].iter().filter(is_kept).cloned().collect();
    let builder = Builder::new(&best, expected, target);
    let write = |mut body: Block| {
        body.splice(..0, header.iter().chain(&builder.definitions).cloned());
        translate::placed(body, target, expected)
    };
    let can_be_cut = !target.writer().has(Feature::MainProcedure);
    can_be_cut
        .then(|| pieces::in_pieces(&builder, |actions| write(actions).ok()))
        .flatten()
        .map_or_else(|| write(builder.actions(0..best.program.len(), builder.first_pen)).map(Text::from), Ok)
}

/// Absolute positions are easier to read, but only relative moves repeat.
fn shortest(has_blocks: bool, reconstructed: impl Fn(Manner) -> (Vec<Step>, bool)) -> Folder {
    let folded = |manner| {
        let (steps, has_choice) = reconstructed(manner);
        let spare = (has_blocks && steps.len() <= MOST_PHRASED).then(|| steps.clone());
        let by_calls = Folder::fold(steps, has_blocks);
        let by_phrases = spare
            .filter(|_| by_calls.lines() > TOO_LONG)
            .map(Folder::by_phrases)
            .filter(|phrased| 2 * phrased.lines() < by_calls.lines());
        (by_phrases.unwrap_or(by_calls), has_choice)
    };
    let (absolute, has_choice) = folded(Manner::Absolute);
    if !has_choice || absolute.lines() <= SHORT_ENOUGH {
        return absolute;
    }
    let (relative, _) = folded(Manner::Relative);
    if 3 * relative.lines() < 2 * absolute.lines() { relative } else { absolute }
}

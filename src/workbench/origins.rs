//! Which line of the program drew which marks.

use std::ops::Range;

use crate::render::{Outline, outlines};
use crate::runtime::{Reply, Runner, Stop, Wants};
use crate::source::Span;
use crate::{Program, RunOptions};

/// The offsets of each line of the main file.
fn lines(program: &Program) -> Vec<Range<usize>> {
    let lines = program.sources.main().into_iter().flat_map(|file| file.lines());
    lines.map(|(start, text)| start..start + text.len() + 1).collect()
}

/// The marks, by the number of the line whose own command drew them.
pub(super) fn by_line(program: &Program, options: &RunOptions, input: &str) -> Vec<Outline> {
    let (program, observed) = program.observe_settled(options, Some(input));
    let lines = lines(&program);
    let line = |span: &Span| {
        let index = lines.partition_point(|line| line.end <= span.start as usize);
        (index < lines.len()).then_some(index + 1)
    };
    outlines(&observed.execution.drawing, observed.execution.journal.mark_spans.iter().map(line))
}

/// The marks that were drawn during the calls on a line. It takes a run that stops at every line.
pub(super) fn under_line(
    program: &Program,
    options: &RunOptions,
    input: &str,
    number: usize,
) -> Vec<Outline> {
    let program = program.settled(options, input);
    let Some(line) = lines(&program).into_iter().nth(number.wrapping_sub(1)) else { return Vec::new() };
    let mut runner = Runner::new(program.job(options, true), Wants { lines: true, ..Wants::default() });
    let mut reply = Reply::Lines(input.split_inclusive('\n').map(String::from).collect());
    // How many marks had been drawn each time that the run came under the line, and each time that it left.
    let mut crossings = Vec::new();
    loop {
        match runner.resume(std::mem::replace(&mut reply, Reply::Continue), u64::MAX) {
            Stop::Input => reply = Reply::EndOfInput,
            Stop::End | Stop::Shell(_) => break,
            _ => {
                let is_under = runner.call_sites().any(|span| line.contains(&(span.start as usize)));
                crossings.extend((is_under != (crossings.len() % 2 == 1)).then(|| runner.marks_drawn()));
            }
        }
    }
    let execution = runner.finish();
    let key = |serial| (crossings.partition_point(|crossing| crossing <= serial) % 2 == 1).then_some(number);
    outlines(&execution.drawing, execution.journal.mark_serials.iter().map(key))
}

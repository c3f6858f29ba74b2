//! A trace as a source: a program that draws the trace's marks and prints its text. It is no dialect of the registry, as
//! nothing is converted into it.

use std::sync::{Arc, OnceLock};

use super::{Definition, Dialect, Parsed, indent};
use crate::ast::{Canvas, Profile, Recording, Screen, Script, Stmt};
use crate::drawing::Frame;
use crate::drawing::trace::read::Trace;
use crate::source::{File, Problem, SourceMap, Span, plural};

pub(super) const NAME: &str = "trace";

/// The reading of `file`, if it is a trace. It is in the coordinates of the dialect that is `given` or that it names, and
/// else has y up.
pub(super) fn parse(file: &File, sources: &SourceMap, given: Option<Dialect>) -> Option<Parsed> {
    let is_named_so = file.name.to_ascii_lowercase().ends_with(".json");
    let looks_so = || file.text.trim_start().starts_with('{') && file.text.contains("\"marks\"");
    if !is_named_so && !looks_so() {
        return None;
    }
    let trace = Trace::read(file.text.as_bytes()).map_err(|reason| unreadable(file, &reason));
    let named = trace.as_ref().ok().and_then(|trace| trace.dialect.as_ref()?.parse().ok());
    let dialect = recorded_by(given.or(named));
    let script = trace.and_then(|trace| script(&trace, dialect.profile(), file.start()));
    Some(Parsed { dialect, script, sources: sources.clone(), guess: None })
}

/// What traces of a dialect are programs of. Its title is that dialect's name.
fn recorded_by(author: Option<Dialect>) -> Dialect {
    static DEFINITIONS: OnceLock<Vec<Definition>> = OnceLock::new();
    let define = |title, &Profile { frame, canvas, background, pen, lettering, .. }: &Profile| {
        let canvas = if canvas == Canvas::UnitSquare { canvas } else { Canvas::Fitted };
        let profile =
            Box::leak(Box::new(Profile { frame, canvas, background, pen, lettering, ..Profile::PLAIN }));
        Definition { name: NAME, title, extensions: &["json"], profile, ..indent::DEFINITION }
    };
    let all = DEFINITIONS.get_or_init(|| {
        let unknown = define(NAME, &Profile { frame: Frame::COMPASS, ..Profile::PLAIN });
        [unknown].into_iter().chain(Dialect::all().map(|each| define(each.name(), each.profile()))).collect()
    });
    Dialect(all.iter().find(|each| Some(each.title) == author.map(Dialect::name)).unwrap_or(&all[0]))
}

fn script(trace: &Trace, profile: &Profile, start: Span) -> Result<Script, Problem> {
    let drawing = trace.drawing(profile.frame, profile.background, profile.pen, profile.lettering);
    let drawing = drawing.ok_or_else(|| Problem::error(start, "this is not a trace: it has no `marks`"))?;
    let findings = match trace.mark_count() - drawing.marks.len() {
        0 => Vec::new(),
        count => {
            let message =
                format!("the trace has {} of a kind that cannot be drawn from it", plural(count, "mark"));
            vec![Problem::warning(Span::NONE, message)]
        }
    };
    let error = trace.error.as_ref().map(|error| {
        let place = error.line.map(|line| format!(" on line {line}")).unwrap_or_default();
        format!(
            "the traced program stopped{place}: {}",
            error.message.as_deref().unwrap_or("it had an error")
        )
    });
    let recording = Recording { drawing, output: trace.output.clone().unwrap_or_default(), error };
    let body = vec![Stmt::command(Screen::Replay, vec![], Span::NONE)];
    Ok(Script { body, findings, recording: Some(Arc::new(recording)), ..Script::default() })
}

/// The JSON parser ends its `reason` with the place.
fn unreadable(file: &File, reason: &str) -> Problem {
    let placed = reason.rsplit_once(" at line ").and_then(|(reason, place)| {
        let (line, column) = place.split_once(" column ")?;
        let (offset, text) = file.lines().nth(line.parse::<usize>().ok()?.checked_sub(1)?)?;
        let column = column.parse::<usize>().ok()?.saturating_sub(1).min(text.len());
        let at = offset + (0..=column).rfind(|&at| text.is_char_boundary(at))?;
        Some((reason, Span::new(at, at)))
    });
    let (reason, span) = placed.unwrap_or((reason, file.start()));
    Problem::error(span, format!("this trace cannot be read: {reason}"))
}

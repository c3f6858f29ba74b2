//! What a run did, in the order in which it is to be reconstructed.

use crate::convert::expectation::Expectation;
use crate::drawing::{Drawing, Point, compare};
use crate::runtime::Hint;

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    /// The expected mark with this index was drawn.
    Mark(usize),
    Hint(&'a Hint),
}

/// The events in the order of the run. Marks that the target loses are left out.
pub(super) fn in_order<'a>(hints: &'a [Hint], expected: &Expectation) -> impl Iterator<Item = Event<'a>> {
    let (mut kept, mut marks) = (expected.kept.iter(), 0..expected.drawing.marks.len());
    // A long run stops leaving hints before it stops drawing.
    let unhinted =
        expected.kept.len().saturating_sub(hints.iter().filter(|&hint| *hint == Hint::Drew).count());
    hints.iter().chain(std::iter::repeat_n(&Hint::Drew, unhinted)).filter_map(move |hint| match hint {
        Hint::Drew => kept.next().filter(|&&is_kept| is_kept).and_then(|_| marks.next()).map(Event::Mark),
        _ => Some(Event::Hint(hint)),
    })
}

/// All that the first turtle did, then all that the second did, and so on. `None` unless turtles
/// took turns, and the picture is the same whichever is on top.
pub(super) fn by_turtle<'a>(hints: &'a [Hint], expected: &Expectation) -> Option<Vec<Event<'a>>> {
    if hints.iter().filter_map(Hint::turtle).is_sorted() {
        return None;
    }
    let (mut strands, mut acting) = (vec![Vec::new()], 0);
    for event in in_order(hints, expected) {
        match event {
            Event::Hint(&Hint::Chose(turtle)) => {
                acting = turtle;
                strands.resize_with(strands.len().max(turtle + 1), Vec::new);
            }
            // A call may have moved several turtles.
            Event::Hint(Hint::Entered(_) | Hint::Left) => {}
            _ => strands[acting].push(event),
        }
    }
    let (events, drawing) = (strands.concat(), &expected.drawing);
    let marks = events.iter().filter_map(|event| match *event {
        Event::Mark(index) => Some(drawing.marks.get(index).into_owned()),
        Event::Hint(_) => None,
    });
    let reordered = Drawing { marks: marks.collect(), ..Drawing::blank(drawing.frame, drawing.background) };
    compare::marks(drawing, &reordered, Point::ORIGIN, compare::TOLERANCE / 2.0).is_empty().then_some(events)
}

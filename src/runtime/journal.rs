//! A record of how a run came by its marks and text, from which structure can be recovered.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Choice;
use crate::ast::Name;
use crate::drawing::{Color, Point};
use crate::source::Span;

/// Hints only improve the result, so a run that turns for ever simply stops leaving them.
const MOST_HINTS: usize = 20_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    enabled: bool,
    pub hints: Vec<Hint>,
    /// The instruction that drew each mark, once the run has ended.
    pub mark_spans: Vec<Span>,
    /// If the run was also followed by lines, how many marks had been drawn before each.
    pub mark_serials: Vec<u64>,
    pub coverage: Option<Box<super::coverage::Coverage>>,
    /// Where in the output each stretch of text ends, and the instruction that printed it.
    pub printed: Vec<(usize, Span)>,
    /// Each random choice.
    pub choices: Vec<Choice>,
    /// The colours that were mixed from parts, in the dialects that tell those from named ones.
    pub mixed_colors: FxHashSet<Color>,
    /// Each pair of places at which a fill began and ended.
    pub fills: Vec<FillSite>,
    /// Each place that made stamps, with their shape, if that was always the same single polygon.
    pub stamps: Vec<(Span, Option<Stamp>)>,
    /// Of the circles that were walked, drawn or not.
    pub largest_radius: f64,
    pub longest_sweep: f64,
    /// The most frames that there were at once, and how many tail calls did without one.
    pub most_frames: usize,
    pub merged_calls: usize,
    /// How many turtle objects have acted, and which did last.
    pub turtles: usize,
    acting: Option<usize>,
    quirks: Vec<(Quirk, Span)>,
}

/// What held of all the fills that began and ended at two places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FillSite {
    pub begin: Span,
    pub end: Span,
    /// Whether any of them enclosed something.
    pub has_area: bool,
    /// One pen drew all round it, so that an outline in that pen adds nothing. Before and after, the turtle may
    /// have moved with its pen up.
    pub is_outlined: bool,

    /// The turtle went somewhere and back without drawing, where an outline would show.
    pub has_seam: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stamp {
    /// With y ahead of the turtle, and x to its right.
    pub corners: Vec<Point>,
    pub outline_width: f64,
}

/// What the turtle did. The marks alone are the truth: a hint says how the author thought of them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Hint {
    /// The next mark was drawn.
    Drew,
    /// Clockwise.
    Turned(f64),
    Faced(f64),
    /// Went forward without drawing.
    Skipped(f64),
    /// Went to a point without drawing.
    Jumped(Point),
    Entered(Name),
    Left,
    /// Another turtle object acts now. They are numbered from 0, in the order in which they first act.
    Chose(usize),
}

impl Hint {
    pub fn turtle(&self) -> Option<usize> {
        if let Hint::Chose(turtle) = *self { Some(turtle) } else { None }
    }
}

/// Something that a run relied on and that another dialect may do otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quirk {
    Wrapped,
    /// Marks were removed or recoloured, or the window was opened again after use.
    Redrawn,
    /// The turtle went to the middle of a canvas, which then changed its size.
    Recentered,
    /// Clearing the screen brought the turtle back from somewhere else.
    Rehomed,
    Random,
    /// A word was used as a number or a truth value, or was equal to one, or a number was taken apart.
    Coerced,
    /// An operation that is meant for lists was given a word.
    WordAsList,
    /// True was told from 1, or false from 0.
    TruthIsNoNumber,
    /// Two texts that differ only in letter case were compared.
    LetterCase,
    /// A text was read as the number with which it starts, and there was more to it.
    PartialNumber,
    /// A line of input was a number.
    NumericLine,
    /// A line of input was anything but an integer.
    OtherLine,
    /// A colour list had a part above its scale.
    WideColorList,
    /// A colour list that is not black was read as percentages.
    PercentColorList,
    /// The background was set while there were marks.
    LateBackground,
    /// Input was read.
    Read,
    /// There was no more input to read.
    EndOfInput,
    /// The pen was a colour that depends on the background.
    Erased,
    /// A range without a step went downward.
    CountedDown,
    /// A pen was set thinner than a pixel.
    ThinPen,
    FractionalWidth,
    /// A mark lies under one that was drawn before it, and is not the fill under its own outline.
    Restacked,
    /// The first of an array was asked for, which is its origin.
    ArrayOrigin,
    /// A heading was reported that is not between 0 and 360.
    UnboundedHeading,
    /// An arc around the turtle had a negative radius.
    NegativeRadius,
    /// An arc around the turtle was drawn with the pen up.
    ArcWithPenUp,
    /// Something that no other dialect can be relied on to do alike, in the words of a message.
    Unportable(&'static str),
}

impl Quirk {
    pub const TRUTH_AS_DATA: Quirk = Quirk::Unportable("this use of a truth value");
    pub const WIDE_INTEGER: Quirk = Quirk::Unportable("integers of 64 bits");
    pub const LENIENT_INPUT: Quirk =
        Quirk::Unportable("this input, which its operation takes in only some Logos");
    pub const OUTLINED_FILL: Quirk = Quirk::Unportable("the outline of this fill");
    pub const LONG_LABEL: Quirk = Quirk::Unportable("a label of several lines");
    pub const VAST_TURN: Quirk = Quirk::Unportable("a turn of so many degrees");
    pub const CLAMPED_COLOR: Quirk = Quirk::Unportable("a colour that is out of range");
}

impl Journal {
    pub fn new(job: &super::Job) -> Journal {
        let coverage = job.options.notes_coverage.then(Box::default);
        Journal { enabled: job.journal, coverage, ..Journal::default() }
    }

    #[inline(always)]
    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    #[inline(always)]
    pub fn hint(&mut self, hint: Hint) {
        if self.enabled && self.hints.len() < MOST_HINTS {
            self.add_hint(hint);
        }
    }

    #[inline(never)]
    fn add_hint(&mut self, hint: Hint) {
        match (self.hints.last(), hint) {
            (Some(Hint::Entered(_)), Hint::Left) => drop(self.hints.pop()),
            (_, hint) => self.hints.push(hint),
        }
    }

    /// Notes that the turtle with this `number` acts, and says whether the last to act was another.
    pub fn chose(&mut self, number: &OnceCell<usize>) -> bool {
        let number = *number.get_or_init(|| self.turtles);
        self.turtles = self.turtles.max(number + 1);
        let is_other = self.acting.replace(number) != Some(number);
        if is_other {
            self.hint(Hint::Chose(number));
        }
        is_other
    }

    pub fn wrote(&mut self, bytes: usize, span: Span) {
        match self.printed.last_mut() {
            _ if !self.enabled || bytes == 0 => {}
            Some((end, last)) if *last == span => *end += bytes,
            last => {
                let start = last.map_or(0, |last| last.0);
                self.printed.push((start + bytes, span));
            }
        }
    }

    pub fn mixed(&mut self, color: Color) {
        if self.enabled {
            self.mixed_colors.insert(color);
        }
    }

    pub fn filled(&mut self, fill: FillSite) {
        match self.fills.iter_mut().rfind(|site| (site.begin, site.end) == (fill.begin, fill.end)) {
            Some(site) => {
                site.is_outlined &= fill.is_outlined;
                site.has_area |= fill.has_area;
                site.has_seam |= fill.has_seam;
            }
            None => self.fills.push(fill),
        }
    }

    pub fn stamped(&mut self, span: Span, stamp: Option<Stamp>) {
        match self.stamps.iter_mut().find(|site| site.0 == span) {
            Some((_, known)) => *known = stamp.filter(|stamp| known.as_ref() == Some(stamp)),
            None => self.stamps.push((span, stamp)),
        }
    }

    /// Notes a clockwise turn. Other arithmetic would make something else of a vast one.
    #[inline(always)]
    pub fn turned(&mut self, degrees: f64, span: Span) {
        if self.enabled {
            let is_vast = self.note_if(degrees.abs() > 1e9, Quirk::VAST_TURN, span);
            self.hint(Hint::Turned(if is_vast { degrees % 360.0 } else { degrees }));
        }
    }

    pub fn note(&mut self, quirk: Quirk, span: Span) {
        if self.first(quirk).is_none() {
            self.quirks.push((quirk, span));
        }
    }

    /// Notes that the run depends on `quirk`, if `it_does`, and gives `it_does` back.
    #[inline]
    pub fn note_if(&mut self, it_does: bool, quirk: Quirk, span: Span) -> bool {
        if it_does {
            self.note(quirk, span);
        }
        it_does
    }

    /// Where `quirk` first mattered.
    pub fn first(&self, quirk: Quirk) -> Option<Span> {
        self.quirks.iter().find(|(seen, _)| *seen == quirk).map(|(_, span)| *span)
    }

    /// The first thing that was unportable, and where.
    pub fn first_unportable(&self) -> Option<(&'static str, Span)> {
        self.quirks.iter().find_map(|&(quirk, span)| match quirk {
            Quirk::Unportable(what) => Some((what, span)),
            _ => None,
        })
    }

    /// The instruction that printed the byte at `offset`, or else the last that printed anything.
    pub fn printer_of(&self, offset: usize) -> Span {
        let found = self.printed.iter().find(|(end, _)| offset < *end).or(self.printed.last());
        found.map_or(Span::NONE, |(_, span)| *span)
    }
}

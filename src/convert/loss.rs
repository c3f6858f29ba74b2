//! What a conversion cannot keep, and what else its user should be told.

use std::collections::BTreeMap;

use crate::ast::tidy;
use crate::dialect::Dialect;
use crate::drawing::Color;
use crate::source::{DiagnosticKind, Problem, Severity, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Drawing,
    Hue,
    Opacity,
    Width,
    WidthFraction,
    Thinness,
    Labels,
    LabelSize,
    LabelStyle,
    Images,
    Fills,
    Holes,
    Seams,
    Stacking,
    Clipping,
    Text,
    Digits,
    LineEnd,
    Colons,
    Randomness,
    Surprise,
    Input,
    Events,
}

/// A change that leaves the picture and the text as good as they were.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Remark {
    Exchanged(Color, Color),
    /// By this factor.
    Shrunk(f64),
    Comments,
    NumericInput,
    /// The target draws its own random numbers.
    OwnRandom,
    /// The background is set, though the original interpreter may not show it.
    Unpainted,
    /// The original interpreter's rounding of each walk adds up to this many pixels.
    Drift(f64),
    /// A number needs more than 32 bits.
    Wide,
}

/// The first place of each kind.
#[derive(Clone, Debug, Default)]
pub(super) struct Losses {
    losses: BTreeMap<Loss, Span>,
    remarks: Vec<(Remark, Span)>,
}

impl Losses {
    pub fn add(&mut self, loss: Loss, span: Span) {
        self.losses.entry(loss).or_insert(span);
    }

    pub fn add_at(&mut self, loss: Loss, span: Option<Span>) {
        if let Some(span) = span {
            self.add(loss, span);
        }
    }

    pub fn remark(&mut self, remark: Remark, span: Span) {
        if !self.remarks.iter().any(|(known, _)| *known == remark) {
            self.remarks.push((remark, span));
        }
    }

    pub fn merge(&mut self, other: &Losses) {
        for (&loss, &span) in &other.losses {
            self.add(loss, span);
        }
        for &(remark, span) in &other.remarks {
            self.remark(remark, span);
        }
    }

    pub fn reports(&self, target: Dialect) -> Vec<Problem> {
        let losses = self
            .losses
            .iter()
            .map(|(loss, &span)| Problem::warning(span, loss.message(target)).kind(DiagnosticKind::Loss));
        losses.chain(self.remarks(target, false)).collect()
    }

    /// The remarks that only the curious need.
    pub fn details(&self, target: Dialect) -> Vec<Problem> {
        self.remarks(target, true).collect()
    }

    fn remarks(&self, target: Dialect, are_details: bool) -> impl Iterator<Item = Problem> {
        let wanted = self
            .remarks
            .iter()
            .filter(move |(remark, _)| matches!(remark, Remark::Exchanged(..)) == are_details);
        wanted.map(move |&(remark, span)| match remark {
            Remark::Wide => Problem::warning(span, remark.message(target)),
            _ => Problem::note(span, remark.message(target)),
        })
    }

    /// The first loss as an error, with the others named in its help.
    pub fn strict_error(&self, target: Dialect) -> Option<Problem> {
        let mut losses =
            self.reports(target).into_iter().filter(|report| report.kind == DiagnosticKind::Loss);
        let mut first = losses.next()?;
        first.severity = Severity::Error;
        let others: String = losses.map(|other| format!("; also, {}", other.message)).collect();
        Some(first.help(format!("`--strict` makes each loss an error{others}")))
    }
}

impl Loss {
    /// Each starts with the same words for its kind, whatever the target.
    fn message(self, target: Dialect) -> String {
        let (subject, reason) = match self {
            Loss::Drawing => ("the drawing", "has no turtle"),
            Loss::Hue => {
                ("colour", "has only grey levels, so each colour becomes the grey of its brightness")
            }
            Loss::Opacity => ("opacity", "has none, so each colour is blended with the background"),
            Loss::Width => ("pen width", "draws every line one pixel wide"),
            Loss::WidthFraction => ("exact pen width", "takes only whole pixels"),
            Loss::Thinness => ("exact pen width", "draws no line so thin"),
            Loss::Labels => ("label text", "cannot write in the picture"),
            Loss::LabelSize => ("label size", "writes in one size"),
            Loss::LabelStyle => ("label style", "places, turns or weights its labels otherwise"),
            Loss::Images => ("every stamp of an image", "gets only what the pen draws"),
            Loss::Fills => ("filling", "cannot fill an outline"),
            Loss::Holes => ("every hole in a fill", "fills all that an outline winds around"),
            Loss::Seams => {
                ("the bare edge of a fill", "draws a hairline wherever the turtle went while filling")
            }
            Loss::Stacking => ("the order of overlapping marks", "puts whatever is drawn last on top"),
            Loss::Surprise => {
                ("randomness", "gets a generator of its own, which gives the same numbers in each run")
            }
            Loss::Clipping => ("clipping", "shows the whole drawing, also what lay off the canvas"),
            Loss::Text => ("printed text", "cannot print"),
            Loss::Digits => ("number formatting", "prints some numbers with other digits"),
            Loss::LineEnd => ("the open last line", "ends all that it prints with a line end"),
            Loss::Colons => ("every colon", "cannot print one, so it prints a semicolon"),
            Loss::Randomness => ("randomness", "gets the numbers of one run, which `--seed` chooses"),
            Loss::Events => {
                ("reaction to keys, clicks and timers", "gets the handlers, but nothing calls them")
            }
            Loss::Input => ("reading of input", "gets what the program did with the input that was given"),
        };
        format!("{subject} is lost: {target} {reason}")
    }
}

impl Remark {
    fn message(self, target: Dialect) -> String {
        match self {
            Remark::Exchanged(ours, theirs) => {
                format!("{target} draws on {theirs}, so {ours} and {theirs} are exchanged in the pens")
            }
            Remark::Shrunk(factor) => {
                format!("the picture is shrunk to {}% to fit the screen of {target}", tidy(factor * 100.0))
            }
            Remark::Unpainted => format!(
                "the background is kept, but the original interpreter of {target} does not repaint it"
            ),
            Remark::Drift(pixels) => format!(
                "the original interpreter of {target} rounds each walk up, and so strays by about {pixels:.0} pixels"
            ),
            Remark::Wide => format!("the original interpreter of {target} wraps this number at 32 bits"),
            Remark::OwnRandom => {
                format!("{target} draws its own random numbers, so the result differs from run to run")
            }
            Remark::Comments => format!("comments are left out, because {target} has none"),
            Remark::NumericInput => {
                format!("in {target}, a line that is read as a number must hold nothing else")
            }
        }
    }
}

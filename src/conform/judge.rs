//! Decides whether an interpreter did what a case expects.

use super::Patterns;
use super::complaint::{both_ends, complaint};
use super::implementation::{Behaviour, Ending, OUTPUT_CAP};
#[cfg(feature = "raster")]
use super::picture;
use super::suite::{Case, Level};
use crate::dialect::Dialect;
use crate::drawing::compare::{self, text};
use crate::drawing::trace::read::{StoredTurtle, Trace};
use crate::drawing::{Drawing, Point, Rect};
use crate::render::{self, RenderOptions};
use crate::source::{abridge, printable};

/// What the interpreter produces.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum ResultKind {
    /// Its marks and its text, as JSON
    Trace,
    /// Its picture, as SVG
    #[cfg(feature = "raster")]
    Svg,
    /// Its picture, as PNG
    #[cfg(feature = "raster")]
    Png,
    /// Its picture, as binary or plain PGM
    #[cfg(feature = "raster")]
    Pgm,
    /// What the program prints
    Text,
}

impl ResultKind {
    pub(super) fn extension(self) -> &'static str {
        match self {
            ResultKind::Trace => "json",
            #[cfg(feature = "raster")]
            ResultKind::Svg => "svg",
            #[cfg(feature = "raster")]
            ResultKind::Png => "png",
            #[cfg(feature = "raster")]
            ResultKind::Pgm => "pgm",
            ResultKind::Text => "txt",
        }
    }
}

pub(crate) struct Rules {
    pub kind: ResultKind,
    pub tolerance: Option<f64>,
    /// Failures up to this level fail the run.
    pub level: Level,
    pub error_lines: bool,
    pub known_failures: Patterns,
}

pub(super) enum Verdict {
    Pass,
    Fail(String),
    /// Nothing was wrong in what could be seen, but not everything could be.
    Skip(String),
}

/// An image file, for a report.
pub(super) struct Image {
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Image {
    fn svg(text: String) -> Image {
        Image { media_type: "image/svg+xml", bytes: text.into_bytes() }
    }
}

/// What a failure looked like.
#[derive(Default)]
pub(super) struct Evidence {
    pub expected: Option<Image>,
    pub actual: Option<Image>,
    pub overlay: Option<Image>,
    pub output: Option<String>,
    /// What it wrote in place of a trace.
    pub printed: Option<String>,
}

/// Judges one case. Each check gives what is wrong, or else what it could not see, if anything.
pub(super) struct Judge<'a> {
    pub dialect: Dialect,
    pub case: &'a Case,
    pub rules: &'a Rules,
    pub evidence: Evidence,
}

type Check = Result<Option<&'static str>, String>;

impl Judge<'_> {
    pub fn verdict(&mut self, behaviour: &Behaviour) -> Verdict {
        match self.check(behaviour) {
            Ok(None) => Verdict::Pass,
            Ok(Some(unseen)) => Verdict::Skip(format!("this kind of result cannot show {unseen}")),
            Err(fault) => {
                let is_no_trace =
                    |result: &&[u8]| self.rules.kind == ResultKind::Trace && Trace::read(result).is_err();
                let printed = behaviour.result.as_deref().filter(is_no_trace);
                self.evidence.printed = printed.map(|bytes| both_ends(&String::from_utf8_lossy(bytes)));
                let drawing = self.drawing(&self.case.expected).filter(|drawing| !drawing.marks.is_empty());
                self.evidence.expected =
                    drawing.map(|drawing| Image::svg(drawing.to_svg(&RenderOptions::default())));
                Verdict::Fail(printable(&fault))
            }
        }
    }

    fn check(&mut self, behaviour: &Behaviour) -> Check {
        let complaint = complaint(&behaviour.stderr).map(|line| format!(": {line}")).unwrap_or_default();
        match (behaviour.ending, &self.case.expected.error) {
            (Ending::TimedOut(time), _) => return Err(format!("timed out after {} s", time.as_secs_f64())),
            (Ending::Flooded, _) => {
                return Err(format!("wrote more than the cap of {} MiB of output", OUTPUT_CAP >> 20));
            }
            (Ending::Crashed(crash), _) => return Err(format!("{crash}{complaint}")),
            (Ending::Exited(0), Some(_)) => {
                return Err("accepted an invalid program: it must exit with a status other than 0".into());
            }
            (Ending::Exited(_), Some(_)) if !self.rules.error_lines => return Ok(None),
            (Ending::Exited(status @ (..0 | 1..)), None) => {
                return Err(format!("exited with status {status} on a valid program{complaint}"));
            }
            (Ending::Exited(_), _) => {}
        }
        let result = behaviour.result.as_deref().ok_or("wrote no result file")?;
        match self.rules.kind {
            ResultKind::Trace => self.trace(&Trace::read(result).map_err(|reason| {
                let first = String::from_utf8_lossy(result)
                    .lines()
                    .find(|line| !line.trim().is_empty())
                    .map(|line| abridge(line, 60));
                let printed = first.map_or("it is empty".into(), |line| format!("it starts with {line:?}"));
                format!("its result is not a trace: {reason}; {printed}")
            })?),
            _ if self.case.expected.error.is_some() => Ok(None),
            ResultKind::Text => self.text_alone(&String::from_utf8_lossy(result).replace("\r\n", "\n")),
            #[cfg(feature = "raster")]
            ResultKind::Svg => self.picture(|| picture::read::svg(result)),
            #[cfg(feature = "raster")]
            ResultKind::Png => self.picture(|| picture::read::png(result)),
            #[cfg(feature = "raster")]
            ResultKind::Pgm => self
                .picture(|| picture::read::pgm(result))
                .and_then(|unseen| self.comment(result).map(|()| unseen)),
        }
    }

    /// A trace's marks, on the canvas that the dialect starts with.
    fn drawing(&self, trace: &Trace) -> Option<Drawing> {
        let profile = self.dialect.profile();
        let canvas = (profile.canvas == crate::ast::Canvas::UnitSquare).then_some(Rect::UNIT);
        trace
            .drawing(profile.frame, profile.background, profile.pen, profile.lettering)
            .map(|drawing| Drawing { canvas, ..drawing })
    }

    fn tolerance(&self, usual: f64) -> f64 {
        self.rules.tolerance.unwrap_or(usual) + self.case.about.tolerance
    }

    fn trace(&mut self, actual: &Trace) -> Check {
        let expected = &self.case.expected;
        let line = |trace: &Trace| trace.error.as_ref().and_then(|error| error.line);
        match (&expected.error, &actual.error) {
            (None, Some(error)) => {
                return Err(format!(
                    "reports an error in a valid program: {}",
                    error.message.as_deref().unwrap_or("without a message")
                ));
            }
            (Some(_), _) if line(expected).is_some_and(|wanted| line(actual) != Some(wanted)) => {
                return Err(format!(
                    "reports the error on line {}, not {}",
                    line(actual).unwrap_or(0),
                    line(expected).unwrap_or(0)
                ));
            }
            _ => {}
        }
        if let Some(wanted) = self.drawing(expected) {
            let found =
                self.drawing(actual).unwrap_or_else(|| Drawing::blank(wanted.frame, wanted.background));
            self.marks(
                &Drawing { background: expected.background.map_or(found.background, |hex| hex.0), ..wanted },
                &found,
            )?;
        }
        let background = actual.background.map_or(self.dialect.profile().background, |hex| hex.0);
        if let Some(wanted) = expected.background.filter(|wanted| !wanted.0.resembles(background)) {
            self.evidence.actual =
                self.drawing(actual).map(|found| Image::svg(found.to_svg(&RenderOptions::default())));
            return Err(format!("the background is {background}, not {}", wanted.0));
        }
        self.text(actual.output.as_deref().unwrap_or(""))?;
        self.turtles(actual)
    }

    /// A trace that lists none cannot show them.
    fn turtles(&self, actual: &Trace) -> Check {
        let Some(expected) = &self.case.expected.turtles else { return Ok(None) };
        let Some(actual) = &actual.turtles else {
            return Ok((!expected.is_empty()).then_some("the turtles"));
        };
        let place = |turtle: &StoredTurtle| {
            self.dialect.profile().frame.to_screen(Point::new(turtle.at[0], turtle.at[1]))
        };
        let is_same = |(a, b): &(&StoredTurtle, &StoredTurtle)| {
            let is_turned = ((a.heading - b.heading + 180.0).rem_euclid(360.0) - 180.0).abs() > 0.01;
            (&a.shape, a.visible) == (&b.shape, b.visible)
                && !is_turned
                && place(a).distance(place(b)) <= self.tolerance(compare::TOLERANCE)
        };
        let described = |StoredTurtle { at: [x, y], heading, shape, visible }: &StoredTurtle| {
            format!(
                "a {} `{shape}` at ({x:.1}, {y:.1}) with heading {heading:.1}",
                if *visible { "visible" } else { "hidden" }
            )
        };
        match expected.iter().zip(actual).find(|pair| !is_same(pair)) {
            _ if expected.len() != actual.len() => {
                Err(format!("has {}, not {}", crate::source::plural(actual.len(), "turtle"), expected.len()))
            }
            Some((wanted, found)) => Err(format!("has {}, not {}", described(found), described(wanted))),
            None => Ok(None),
        }
    }

    fn marks(&mut self, wanted: &Drawing, found: &Drawing) -> Result<(), String> {
        let difference = compare::marks(wanted, found, Point::ORIGIN, self.tolerance(compare::TOLERANCE));
        if difference.is_empty() {
            return Ok(());
        }
        self.evidence.actual = Some(Image::svg(found.to_svg(&RenderOptions::default())));
        self.evidence.overlay =
            Some(Image::svg(render::overlay::drawing(wanted, &difference).to_svg(&RenderOptions::default())));
        let lacks = difference
            .only_first
            .first()
            .map(|stray| format!("lacks {}", stray.describe(wanted, Point::ORIGIN)));
        let adds = difference
            .only_second
            .first()
            .map(|stray| format!("adds {}", stray.describe(found, Point::ORIGIN)));
        Err(lacks.into_iter().chain(adds).collect::<Vec<_>>().join("; "))
    }

    fn text(&mut self, actual: &str) -> Result<(), String> {
        let Some(difference) =
            self.case.expected.output.as_ref().and_then(|expected| text::compare(expected, actual))
        else {
            return Ok(());
        };
        self.evidence.output = Some(abridge(actual, 4000));
        Err(format!(
            "prints {} on line {}, not {}",
            difference.quoted(1),
            difference.line,
            difference.quoted(0)
        ))
    }

    fn expects_text(&self) -> bool {
        self.case.expected.output.as_ref().is_some_and(|output| !output.is_empty())
    }

    fn text_alone(&mut self, actual: &str) -> Check {
        let expects_marks =
            self.drawing(&self.case.expected).is_some_and(|drawing| !drawing.marks.is_empty());
        self.text(actual)?;
        Ok((expects_marks || !self.expects_text() || self.case.expected.turtles.is_some())
            .then_some("the drawing"))
    }

    /// A PGM carries the program's title, in a dialect whose programs have one.
    #[cfg(feature = "raster")]
    fn comment(&self, pgm: &[u8]) -> Result<(), String> {
        let program =
            crate::Program::parse(crate::Source::new("", &*self.case.program).dialect(self.dialect));
        let head = String::from_utf8_lossy(&pgm[..pgm.len().min(4096)]);
        let lacking = program
            .ok()
            .and_then(|program| program.script.title.clone())
            .filter(|title| !head.contains(title.trim()));
        lacking.map_or(Ok(()), |title| Err(format!("the file lacks the comment {:?}", title.trim())))
    }

    #[cfg(feature = "raster")]
    fn picture(&mut self, read: impl FnOnce() -> picture::read::Readings) -> Check {
        use crate::drawing::{Mark, Shape};

        let Some(wanted) = self.drawing(&self.case.expected) else { return Ok(Some("printed text")) };
        let has = |test: fn(&Mark) -> bool| wanted.marks.heads().any(test);
        if self.case.expected.turtles.is_some() {
            return Ok(Some("the turtles"));
        } else if has(|mark| matches!(mark.shape, Shape::Label(_))) {
            return Ok(Some("a label's text"));
        } else if wanted.marks.is_empty() && self.expects_text() {
            return Ok(Some("printed text"));
        }
        let readings =
            read().map_err(|reason| format!("its result is not a picture of that kind: {reason}"))?;
        let demands = picture::Demands {
            tolerance: self.tolerance(picture::TOLERANCE),
            checks_background: self.case.expected.background.is_some(),
            is_grey: self.rules.kind == ResultKind::Pgm,
        };
        if let Err(mismatch) = picture::compare(&wanted, &readings, demands) {
            let png = |bytes| Image { media_type: "image/png", bytes };
            (self.evidence.actual, self.evidence.overlay) =
                (mismatch.actual.map(png), mismatch.overlay.map(png));
            return Err(mismatch.reason);
        }
        let has_hues = has(|mark| !mark.ink.color.is_grey()) || !wanted.background.is_grey();
        Ok(self
            .expects_text()
            .then_some("printed text")
            .or((demands.is_grey && has_hues).then_some("colour")))
    }
}

//! One case: runs the model once, and then judges each answer against it.

use std::borrow::Cow;

use super::signature::Signature;
use super::{Item, Remark, feedback, likeness};
use crate::drawing::compare::text;
use crate::html::picture;
use crate::program::{Side, fit};
use crate::render::overlay;
use crate::source::{DiagnosticKind, Problem, Span};
use crate::{Aspect, CompareOptions, Diagnostic, Program, RenderOptions, ShownTurtles, Source};

/// An answer may take so many times the model's steps and marks, and at least this many, so that an endless loop holds up the
/// class for a moment only. The plain interpreter, which calls and rules need, takes longer for a step.
const ALLOWANCE: u64 = 20;
const LEAST_STEPS: u64 = 100_000_000;
const LEAST_PLAIN_STEPS: u64 = 40_000_000;
const LEAST_MARKS: u64 = 300_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Verdict {
    Same,
    #[default]
    Different,
    Error,
}

pub(crate) struct Case {
    pub name: String,
    pub points: f64,
    pub options: CompareOptions,
    pub call: Option<String>,
    pub shows_turtles: bool,
    /// Whether an answer must print nothing if the model does not.
    pub minds_all_text: bool,
    pub keeps_overlay: bool,
    /// The functions that the call needs.
    pub(super) signatures: Vec<Signature>,
    pub model: Option<Side<'static>>,
}

/// A program's run on one case.
pub(crate) struct Trial {
    pub side: Side<'static>,
    pub error: Option<Remark>,
}

impl Remark {
    /// For an error that stopped a `program` from being read. Only in the file that is named `main` is it at a line.
    pub(crate) fn of_error(error: &Diagnostic, main: &str) -> Remark {
        let help = error
            .help()
            .filter(|help| !help.contains("`--"))
            .map_or(String::new(), |help| format!(" ({help})"));
        let (line, place) = match error.location() {
            Some(at) if at.file == main => (Some(at.line), String::new()),
            Some(at) if at.file == Source::ENTRY => (None, "the call fails: ".into()),
            Some(at) => {
                let file = std::path::Path::new(&at.file).file_name().unwrap_or_default().to_string_lossy();
                (None, format!("in `{file}`, line {}: ", at.line))
            }
            None => (None, String::new()),
        };
        Remark { is_error: true, ..Remark::new(line, format!("{place}{}{help}", error.message())) }
    }
}

impl Side<'_> {
    /// The line of the main file that `span` is on, if it is in that file.
    pub(super) fn line(&self, span: Span) -> Option<usize> {
        self.program.sources.line_in_main(span)
    }

    /// An error in another file is at the line that called it.
    pub(super) fn remark_on(&self, error: &Problem) -> Remark {
        let main = self.program.sources.main().map_or("", |file| &file.name);
        let remark = Remark::of_error(&self.program.sources.diagnose(error.clone()), main);
        Remark {
            line: remark.line.or_else(|| error.calls.iter().find_map(|call| self.line(call.1))),
            ..remark
        }
    }
}

impl Case {
    pub fn new(name: String, points: f64, options: CompareOptions) -> Case {
        let (signatures, model) = (Vec::new(), None);
        Case {
            name,
            points,
            options,
            call: None,
            shows_turtles: false,
            minds_all_text: false,
            keeps_overlay: false,
            signatures,
            model,
        }
    }

    /// Runs the model, or says why it fails.
    pub fn learn(&mut self, source: &Source, model: &Program) -> Result<(), String> {
        let call = self.call.as_deref().unwrap_or("");
        self.signatures = Signature::needed_by(call, source, model);
        let trial = self.run(source, model).map_err(|remark| remark.to_string())?;
        let result = &trial.side.observed;
        match &trial.error {
            Some(error) => return Err(error.to_string()),
            None if result.execution.drawing.marks.is_empty() && result.output.is_empty() => {
                return Err("it draws and prints nothing".into());
            }
            None => {}
        }
        self.set_model(trial.side);
        Ok(())
    }

    /// Gives the answers another call than the model's.
    pub fn change_call(&mut self, call: &str) {
        (self.call, self.signatures) = (Some(call.into()), Vec::new());
    }

    /// It also sets the answers' limits by what the model took.
    pub fn set_model(&mut self, model: Side<'static>) {
        let (run, execution) = (&mut self.options.run, &model.observed.execution);
        let is_plain = run.notes_coverage || self.call.is_some();
        // A user who has set the step limit gets just that.
        if run.limits.steps == crate::Limits::default().steps {
            let least = if is_plain { LEAST_PLAIN_STEPS } else { LEAST_STEPS };
            run.limits.steps = run.limits.steps.min(least.max(ALLOWANCE * execution.steps));
        }
        run.limits.marks =
            run.limits.marks.min(LEAST_MARKS.max(ALLOWANCE * execution.drawing.marks.len() as u64));
        self.model = Some(model);
    }

    /// `program` is what `source` parses to.
    pub fn run(&self, source: &Source, program: &Program) -> Result<Trial, Remark> {
        let CompareOptions { run, input, ignore, .. } = &self.options;
        let (program, mut observed) = match &self.call {
            None => {
                let (program, observed) = program.observe_settled(run, Some(input));
                (program.into_owned(), observed)
            }
            Some(call) => {
                self.signatures
                    .iter()
                    .find_map(|signature| signature.complaint(program))
                    .map_or(Ok(()), Err)?;
                let code = Signature::imports_for(call, &self.signatures, program) + call;
                let caller = Program::parse(source.clone().dialect(program.dialect).call(code))
                    .map_err(|error| Remark::of_error(&error, &source.name))?;
                let observed = caller.observe(run, Some(input), true);
                (caller, observed)
            }
        };
        let drawing = &mut observed.execution.drawing;
        if self.shows_turtles {
            let turtles = drawing.stage.sprites.iter().filter(|turtle| turtle.is_actor);
            drawing.marks.extend(turtles.flat_map(|turtle| turtle.marks.iter().cloned()));
        }
        let error = observed.execution.error.take();
        let side = Side::new(Cow::Owned(program), observed, ignore);
        Ok(Trial { error: error.map(|error| side.remark_on(&error)), side })
    }

    pub fn judge(&self, Trial { side: answer, error }: &mut Trial, shows_pictures: bool) -> Item {
        let shown =
            |caption, drawing: &_| shows_pictures.then(|| picture(caption, drawing, ShownTurtles::Auto));
        let own_picture = shown("Answer", &answer.observed.execution.drawing);
        let mut remarks: Vec<Remark> = error.iter().cloned().collect();
        let Some(model) = &self.model else {
            let is_blank = answer.observed.execution.drawing.is_blank(ShownTurtles::Auto);
            remarks.extend((is_blank && error.is_none()).then(|| Remark::new(None, "draws nothing")));
            return Item {
                figures: own_picture.into_iter().collect(),
                ..Item::new(&self.name, self.points, remarks)
            };
        };
        let CompareOptions { ignore, tolerance, .. } = &self.options;
        let (wanted, is_same_dialect) = (model.judged.background, model.shares_dialect(answer));
        let mut others = Vec::new();
        if is_same_dialect {
            others.extend(feedback::background(answer.judged.background, wanted));
        } else if !wanted.resembles(answer.judged.background) {
            answer.take_background(wanted);
        }
        let minds_text =
            !ignore.contains(&Aspect::Text) && (self.minds_all_text || !model.observed.output.is_empty());
        others.extend(text_remark(model, answer).filter(|_| minds_text));

        let fit = fit(&model.judged, &answer.judged, ignore, is_same_dialect, *tolerance);
        let may_pass = error.is_none() && others.is_empty();
        if error.is_none() {
            if !fit.strays.is_empty() {
                remarks.extend(
                    self.signatures.iter().filter_map(|signature| signature.disorder(&answer.program)),
                );
                remarks.extend(feedback::picture(model, answer, &fit, &self.options));
            }
            remarks.extend(others);
        }
        let mut item = Item::new(&self.name, self.points, remarks);
        let laid = (!item.passed).then(|| fit.pose.apply(&answer.judged));
        item.similarity =
            Some(laid.as_ref().map_or(100, |laid| likeness::similarity(&model.judged, laid, *tolerance)));
        item.passing_tolerance = laid
            .filter(|_| may_pass)
            .and_then(|laid| likeness::passing_tolerance(&model.judged, &laid, *tolerance));
        let overlay =
            (shows_pictures && !fit.strays.is_empty()).then(|| overlay::drawing(&model.judged, &fit.strays));
        item.overlay = self
            .keeps_overlay
            .then(|| overlay::drawing(&model.judged, &fit.strays).to_svg(&RenderOptions::default()));
        item.figures =
            own_picture.into_iter().chain(overlay.and_then(|overlay| shown("Overlay", &overlay))).collect();
        item
    }
}

impl Trial {
    /// What went wrong at the top level, and was set aside.
    pub(super) fn set_aside(&self) -> Option<String> {
        let notices = &self.side.observed.execution.notices;
        let error = notices.iter().find(|notice| notice.kind == DiagnosticKind::SetAside)?;
        Some(format!("set aside at the top level: {}", self.side.remark_on(error)))
    }
}

/// A question that was left unanswered, such as "Press Enter", is no part of the text.
fn printed<'a>(side: &'a Side) -> &'a str {
    let (output, notices) = (&side.observed.output, &side.observed.execution.notices);
    let was_waiting = notices.iter().any(|notice| notice.kind == DiagnosticKind::Input);
    if was_waiting { &output[..output.rfind('\n').map_or(0, |end| end + 1)] } else { output }
}

fn text_remark(model: &Side, answer: &Side) -> Option<Remark> {
    let difference = text::compare(printed(model), printed(answer))?;
    let line = answer.line(answer.observed.execution.journal.printer_of(difference.offsets[1]));
    let [wanted, got] = [0, 1].map(|side| difference.quoted(side).replace("\\n\"", "\""));
    let text = match &difference.lines {
        [None, _] => format!("prints {got}, and should print no more"),
        [_, None] => format!("does not print {wanted}"),
        _ if wanted == got => format!("prints {got} with another line end"),
        _ => format!("prints {got}, and should print {wanted}"),
    };
    Some(Remark::new(line.filter(|_| difference.lines[1].is_some()), text))
}

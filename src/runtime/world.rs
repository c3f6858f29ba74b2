//! Everything that a primitive can touch.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::classic::builtins::{Herd, NamedColors, Streams, Terminal};
use super::classic::eval_cache::Compiled;
use super::classic::printer::{Brackets, Printer};
use super::classic::turtle::{Canvas, Graphics, Turtle};
use super::fault::{ErrorCode, Fault, Result, failure};
use super::host::Console;
use super::journal::{Journal, Quirk};
use super::meter::Meter;
use super::python::attribute_cache::Findings;
use super::python::modules::random::Twister;
use super::python::turtle::Screen;
use super::symbols::{Slot, Symbols};
use super::value::{CELL_BYTES, Class, Cycles, List, Value};
use super::vm::fast::{Callee, Rules};
use super::vm::frames::{self, Running};
use super::{Execution, Job};
use crate::ast::{Category, Layout, Manners, Profile, Reader, Script, Typing};
use crate::drawing::{Drawing, Frame};
use crate::source::{Limits, Problem, SourceMap, Span};

pub struct World<'a> {
    pub profile: &'static Profile,
    pub script: &'a Script,
    pub sources: &'a SourceMap,
    pub limits: Limits,
    pub console: &'a mut dyn Console,
    pub streams: Streams,
    pub meter: Meter,
    pub symbols: Symbols,
    pub journal: Journal,
    /// The one that obeys.
    pub turtle: Turtle,
    pub herd: Herd,
    pub canvas: Canvas,
    /// Python's turtles and their marks, which come to the canvas when the run ends.
    pub screen: Option<Box<Screen>>,
    pub colors: NamedColors,
    pub layout: Layout,
    pub terminal: Terminal,
    pub seed: u64,
    pub random: fastrand::Rng,
    /// Python's generator, once it is used.
    pub twister: Option<Box<Twister>>,
    /// The random choices of another run, which this one makes again.
    pub replayed: std::slice::Iter<'a, super::Choice>,
    pub generator: Option<super::Lehmer>,
    pub replay: &'a super::Replay,
    /// The containers that may be part of a cycle.
    pub cycles: Cycles,

    pub unique_words: u64,
    /// The last error that was caught, as `ERROR` gives it.
    pub caught: Option<Value>,
    /// What a quick instruction failed with, until the machine takes it.
    pub fault: Option<Fault>,
    /// The place of the running primitive.
    pub span: Span,
    pub running: Running,
    /// What a quick instruction has replaced, until the next handler drops it.
    pub replaced: Value,
    /// What a quick instruction has found for the machine to call.
    pub callee: Option<Callee>,
    /// The library's classes that have been made, by their kinds.
    pub classes: Vec<Option<Rc<Class>>>,
    pub findings: Findings,
    /// The slots of the attributes of the program's modules, by the addresses of the modules' names.
    pub module_slots: FxHashMap<(usize, Slot), Slot>,
    /// The calls that quick instructions had nested when the machine was needed, innermost first. Each one's base and depth
    /// are counted from its caller's.
    pub suspended: Vec<frames::Frame>,
    /// What a task has left for the template that it calls, until the machine takes it.
    pub task_inputs: Vec<Value>,
    pub compiled: Compiled,
    pub notices: Vec<Problem>,
    pub title: Option<String>,
}

impl<'a> World<'a> {
    pub fn new(job: Job<'a>, console: &'a mut dyn Console) -> World<'a> {
        let Job { script, profile, sources, options, .. } = job;

        let meter = Meter::new(&options.limits);
        let mut symbols = Symbols::new(profile.ignores_case);
        for (name, value) in profile.presets {
            let slot = symbols.intern(name);
            symbols
                .set(slot, if *value == "[]" { Value::EMPTY } else { Value::word(value, &profile.notation) });
            symbols.buried.insert((Category::Variables, slot));
        }
        let canvas = Canvas::new(profile, options);
        World {
            profile,
            script,
            sources,
            limits: options.limits,
            console,
            streams: Streams::default(),
            meter,
            symbols,
            journal: Journal::new(job.journal),
            turtle: canvas.fresh_turtle(),
            herd: Herd::default(),
            canvas,
            screen: None,
            colors: NamedColors::default(),
            layout: Layout::Text,
            terminal: Terminal::default(),
            seed: options.seed,
            random: fastrand::Rng::with_seed(options.seed),
            twister: None,
            replayed: job.replay.choices.iter(),
            generator: job.replay.generator,
            replay: job.replay,
            cycles: Cycles::default(),

            unique_words: 0,
            caught: None,
            fault: None,
            span: Span::NONE,
            running: Running::PROGRAM,
            replaced: Value::Nothing,
            callee: None,
            classes: Vec::new(),
            findings: Findings::default(),
            module_slots: FxHashMap::default(),
            suspended: Vec::new(),
            task_inputs: Vec::new(),
            compiled: Compiled::default(),
            notices: Vec::new(),
            title: script.title.clone(),
        }
    }

    pub fn finish(mut self, error: Option<Problem>) -> Execution {
        self.canvas.drawing.background = self.canvas.backdrop.unwrap_or(self.canvas.drawing.background);
        self.notices.extend(self.closing_notices());
        let drawing = Drawing { title: self.title, ..self.canvas.drawing };
        Execution {
            drawing,
            has_own_background: self.canvas.has_own_background,
            error,
            notices: self.notices,
            journal: self.journal,
        }
    }

    /// Warns at the running primitive, once for each place and message, and a few times at most.
    pub fn warn(&mut self, message: &str) {
        const MOST: usize = 10;
        if self.notices.len() < MOST
            && !self.notices.iter().any(|notice| notice.span == self.span || notice.message == message)
        {
            self.notices.push(Problem::warning(self.span, message));
        }
    }

    pub fn rules(&self) -> Rules {
        Rules { typing: self.profile.typing, is_observed: self.journal.is_enabled() }
    }

    pub fn is_javascript(&self) -> bool {
        self.profile.manners == Manners::JavaScript
    }

    /// Notes that the run depends on `quirk`, if `it_does`, and gives `it_does` back.
    pub fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        self.journal.note_if(it_does, quirk, self.span)
    }

    #[inline]
    pub fn graphics(&mut self) -> Graphics<'_> {
        let World { profile, turtle, canvas, journal, meter, limits, span, .. } = self;
        Graphics { profile, turtle, canvas, journal, meter, most_marks: limits.marks, span: *span }
    }

    pub fn frame(&self) -> &Frame {
        &self.canvas.drawing.frame
    }

    pub fn reader(&self) -> Result<&'static dyn Reader> {
        self.profile.reader.ok_or_else(|| failure(ErrorCode::BadInput, "this language cannot run data"))
    }

    /// Makes a list, within the limits.
    pub fn new_list(&mut self, items: Vec<Value>, rest: List) -> Result {
        self.meter.items(items.len())?;
        self.meter.reserve(items.len() * CELL_BYTES)?;
        Ok(Value::List(List::new(items, rest)))
    }

    /// `value` as the program prints it.
    pub fn format(&mut self, value: &Value, brackets: Brackets) -> Result<String> {
        self.format_as(value, brackets, self.prints_readably())
    }

    pub fn format_as(&mut self, value: &Value, brackets: Brackets, readable: bool) -> Result<String> {
        let mut text = String::new();
        self.append_as(&mut text, value, brackets, readable).map(|()| text)
    }

    pub fn prints_readably(&self) -> bool {
        self.setting(Slot::PRINT_READABLY) == Some(true)
    }

    pub fn append_as(
        &mut self,
        text: &mut String,
        value: &Value,
        brackets: Brackets,
        readable: bool,
    ) -> Result<()> {
        let limit = |slot| match self.symbols.value(slot) {
            Value::Number(limit) if *limit >= 0.0 && self.profile.typing == Typing::Words => *limit as usize,
            _ => usize::MAX,
        };
        let (depth, width) = (limit(Slot::PRINT_DEPTH), limit(Slot::PRINT_WIDTH));
        let readable = readable && self.profile.typing == Typing::Words;
        self.meter.items(4)?;
        let printer = Printer { notation: &self.profile.notation, depth, width, readable };
        printer.write(text, value, brackets, &mut self.meter)
    }
}

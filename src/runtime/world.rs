//! Everything that a built-in can touch.

use super::clock::Clock;
use super::events::Agenda;
use super::host::Host;
use super::journal::{Journal, Quirk};
use super::meter::Meter;
use super::symbols::Symbols;
use super::timeline::Timeline;
use super::value::{Cycles, Value};
use super::vm::fast::Rules;
use super::{Execution, Job, classic, python, vm};
use crate::ast::{Category, Profile, Typing};
use crate::drawing::Point;
use crate::scene::{Scene, Settings};
use crate::source::{Problem, Span};

pub struct World {
    /// The job's, which is asked for all the time.
    pub profile: &'static Profile,
    pub job: Job,
    /// The place of the running built-in.
    pub span: Span,

    pub host: Host,
    pub scene: Scene,
    pub clock: Clock,
    pub timeline: Timeline,
    pub agenda: Agenda,
    pub meter: Meter,
    pub journal: Journal,
    pub warnings: Vec<Problem>,

    pub symbols: Symbols,
    pub cycles: Cycles,
    pub vm: vm::State,
    pub classic: classic::State,
    pub python: python::State,
}

impl World {
    pub fn new(job: Job, host: Host) -> World {
        let Job { profile, ref options, .. } = job;
        let meter = Meter::new(&options.limits);
        let mut symbols = Symbols::new(profile.ignores_case);
        for (name, value) in profile.presets {
            let slot = symbols.intern(name);
            symbols
                .set(slot, if *value == "[]" { Value::EMPTY } else { Value::word(value, &profile.notation) });
            symbols.buried.insert((Category::Variables, slot));
        }
        let settings = Settings {
            background: options.background,
            foreground: options.foreground,
            size: options.size.map(|(width, height)| Point::new(width.into(), height.into())),
            is_unbounded: options.fit,
            most_marks: options.limits.marks,
            keeps_places: job.journal,
            keeps_history: options.keeps_history,
        };
        let mut scene = Scene::new(profile, settings);
        scene.drawing.title = job.script.title.clone();
        World {
            profile,
            span: Span::NONE,
            host,
            clock: Clock::START,
            timeline: Timeline::new(options),
            agenda: Agenda::default(),
            meter,
            journal: Journal::new(&job),
            warnings: Vec::new(),
            symbols,
            cycles: Cycles::default(),
            vm: vm::State::default(),
            classic: classic::State::new(classic::fresh_turtle(profile, &scene), options.seed),
            python: python::State::default(),
            scene,
            job,
        }
    }

    pub fn finish(mut self, error: Option<Problem>) -> Execution {
        self.dress_scene();
        let film = self.take_film();
        if let Some(still) = self.timeline.still.take().filter(|_| self.timeline.is_cut_short) {
            self.scene = still.scene;
        }
        if self.timeline.crops {
            self.scene.crop_to_window();
        }
        self.scene.stack();
        self.scene.drawing.stage.film = film;
        if self.journal.is_enabled() {
            self.journal.mark_spans = self.scene.places().collect();
            self.journal.mark_serials = self.scene.serials().filter(|_| self.host.wants.lines).collect();
        }
        self.warnings.extend(self.closing_warnings());
        let Scene { drawing, has_own_background, .. } = self.scene;
        let steps = self.meter.steps_taken();
        Execution { drawing, has_own_background, steps, error, notices: self.warnings, journal: self.journal }
    }

    /// Puts on the scene what only the languages know: their turtles and their window.
    pub fn dress_scene(&mut self) {
        if self.profile.typing == Typing::Objects {
            self.dress_tk_scene();
        } else {
            self.dress_classic_scene();
        }
    }

    /// Warns at the running built-in, once for each place and message, and a few times at most.
    pub fn warn(&mut self, message: &str) {
        self.tell(Problem::warning(self.span, message));
    }

    /// Adds a warning or a note, unless its place or its message has been told of, or many have.
    pub fn tell(&mut self, problem: Problem) {
        const MOST: usize = 10;
        let is_known = |known: &Problem| known.span == problem.span || known.message == problem.message;
        if self.warnings.len() < MOST && !self.warnings.iter().any(is_known) {
            self.warnings.push(problem);
        }
    }

    pub fn rules(&self) -> Rules {
        let options = &self.job.options;
        let is_optimized = !(options.unoptimized
            || options.notes_coverage
            || options.call_offset.is_some()
            || self.host.wants.lines);
        Rules { typing: self.profile.typing, is_observed: self.journal.is_enabled(), is_optimized }
    }

    /// Notes that the run depends on `quirk`, if `it_does`, and gives `it_does` back.
    #[inline]
    pub fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        self.journal.note_if(it_does, quirk, self.span)
    }
}

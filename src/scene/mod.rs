//! What is on the screen now, whichever turtle drew it: the marks with their items and owners, the background and the
//! window. It knows nothing of values or of the machine.

mod changes;
mod figure;
mod flood;
mod grid;
mod history;
mod inset;
mod items;
mod walk;
mod window;

pub(crate) use items::{Item, Origin};
pub(crate) use walk::Stride;
pub(crate) use window::Edge;

use crate::ast::{Canvas, Profile};
use crate::drawing::{Color, Drawing, Point, Rect};
use crate::source::Limit;
use changes::Shown;
use grid::Grid;
use inset::OpenInset;
use items::Run;
use window::Window;

#[derive(Clone)]
pub(crate) struct Scene {
    /// The marks are in the order in which they were drawn, until they are [stacked](Scene::stack).
    pub drawing: Drawing,
    /// For all of those, in order.
    runs: Vec<Run>,
    last_item: Item,
    next_serial: u64,
    most_marks: u64,
    /// Whether the place in the source of every mark is kept, and not only of those that a warning may name.
    keeps_places: bool,
    pub window: Window,
    /// Whether the program set the background.
    pub has_own_background: bool,
    initial_background: Color,
    /// The colour with which a pen starts.
    pub initial_pen: Color,
    /// The colour of a flood that spread without end, which takes the background's place in the picture.
    backdrop: Option<Color>,
    /// The marks as pixels, once a flood fill has needed those.
    grid: Option<Grid>,
    insets: Vec<OpenInset>,
    /// What the last frame showed, for as long as marks have only been added since.
    shown: Option<Shown>,
    /// The marks that have been erased, if a history is kept.
    erased: Option<Vec<history::Erased>>,
    /// The move that has just been made, if someone is watching.
    pub walk: Option<walk::Walk>,
}

/// What the user chose in place of the dialect's own.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub background: Option<Color>,
    pub foreground: Option<Color>,
    pub size: Option<Point>,
    /// Whether edges have no effect.
    pub is_unbounded: bool,
    pub most_marks: u64,
    pub keeps_places: bool,
    pub keeps_history: bool,
}

/// Pays for the work of a flood fill.
pub(crate) trait Budget {
    fn steps(&mut self, count: usize) -> Result<(), Limit>;
    /// Takes memory that is not given back.
    fn keep(&mut self, bytes: usize) -> Result<(), Limit>;
}

impl Scene {
    pub fn new(profile: &Profile, settings: Settings) -> Scene {
        let background = settings.background.unwrap_or(profile.background);
        // A background in the default pen's colour would hide the whole drawing.
        let usual_pen = if background == profile.pen { profile.background } else { profile.pen };
        let mut scene = Scene {
            drawing: Drawing::blank(profile.frame, background),
            runs: Vec::new(),
            last_item: 1,
            next_serial: 0,
            most_marks: settings.most_marks,
            keeps_places: settings.keeps_places,
            window: Window::new(profile, settings),
            has_own_background: false,
            initial_background: background,
            initial_pen: settings.foreground.unwrap_or(usual_pen),
            backdrop: None,
            grid: None,
            insets: Vec::new(),
            shown: None,
            erased: settings.keeps_history.then(Vec::new),
            walk: None,
        };
        if profile.canvas == Canvas::UnitSquare && !settings.is_unbounded {
            scene.drawing.frame.scale = settings.size.unwrap_or(scene.window.size);
            scene.drawing.canvas = Some(Rect::UNIT);
        }
        scene.reset(scene.window.size);
        scene
    }

    /// Removes all marks, and returns to the initial background.
    pub fn wipe(&mut self) {
        self.clear();
        (self.drawing.background, self.has_own_background) = (self.initial_background, false);
    }

    pub fn background(&self) -> Color {
        self.insets.last().map_or(self.drawing.background, |inset| inset.background)
    }

    /// The colour that lies under all marks.
    pub fn ground(&self) -> Color {
        self.backdrop.unwrap_or(self.drawing.background)
    }

    pub fn set_background(&mut self, color: Color) {
        (self.has_own_background, self.backdrop, self.grid) = (true, None, None);
        *self.insets.last_mut().map_or(&mut self.drawing.background, |inset| &mut inset.background) = color;
    }

    /// The first mark that a repainting changes: that of the innermost inset.
    pub fn first_repainted(&self) -> usize {
        self.insets.last().map_or(0, |inset| inset.first_mark)
    }

    /// Sets the background, recolours the marks that have the old one's colour, and says whether there were any.
    pub fn repaint(&mut self, color: Color) -> bool {
        let (old, first) = (self.background(), self.first_repainted());
        let hidden = self.drawing.marks.heads_mut(first).filter(|mark| mark.ink.color == old);
        let recolored = hidden.map(|mark| mark.ink.color = color).count();
        self.set_background(color);
        self.shown = None;
        recolored > 0
    }
}

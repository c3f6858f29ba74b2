//! What a picture can show besides the marks: the turtles, a background image, and how it all came about.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Bitmap, Color, Drawing, Ink, Mark, Pile, Point, Rect, Shape};

/// Which of the visible turtles are in a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ShownTurtles {
    /// Those whose shape the program chose, unless there is only one and it has drawn
    #[default]
    Auto,
    /// All of them
    Show,
    /// None of them
    Hide,
}

/// Plots, conversions and comparisons ignore all of this.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stage {
    /// In the order in which they were made.
    pub sprites: Vec<Sprite>,
    /// It lies under everything, with its centre at the origin.
    pub wallpaper: Option<Arc<Bitmap>>,
    /// What the original's window shows, in the dialect's coordinates.
    pub window: Option<Rect>,
    /// Present if it was kept, and the marks were not simply drawn from the bottom up.
    pub history: Option<Arc<History>>,
    pub film: Option<Arc<Film>>,
    /// The size of the program's own units in the dialect's, if it chose any.
    pub unit: Option<Point>,
}

/// A turtle as it is seen.
#[derive(Clone, Debug)]
pub(crate) struct Sprite {
    pub at: Point,
    pub heading: f64,
    pub shape: String,
    pub is_visible: bool,
    /// Whether it is part of what the program shows, and not just its pen.
    pub is_actor: bool,
    /// Whether it is the one that was commanded last.
    #[cfg_attr(not(feature = "workbench"), expect(dead_code))]
    pub is_active: bool,
    pub marks: Vec<Mark>,
    /// The scene's highest item under it, and then its rank among the turtles.
    pub level: (u64, u64),
    /// How many of the drawing's marks lie under it.
    pub above: usize,
}

/// Every mark that was ever on the screen, in stacking order.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub marks: Pile,
    /// For each, how many marks had been drawn before it, and before it was erased.
    pub lives: Vec<(u64, Option<u64>)>,
}

/// The frames of an animation.
#[derive(Debug)]
#[cfg_attr(not(feature = "raster"), expect(dead_code))]
pub(crate) struct Film {
    /// Each after the time at which it is shown, in seconds.
    pub frames: Vec<(f64, Drawing)>,
    pub end: f64,
}

impl Mark {
    pub fn image(at: Point, bitmap: &Arc<Bitmap>) -> Mark {
        Mark {
            shape: Shape::Image { at, bitmap: bitmap.clone() },
            ink: Ink { color: Color::CLEAR, width: 1.0 },
        }
    }
}

impl Drawing {
    /// Whether its picture would show nothing but the background's colour.
    pub(crate) fn is_blank(&self, turtles: ShownTurtles) -> bool {
        self.marks.is_empty() && self.stage.wallpaper.is_none() && self.shown_sprites(turtles).is_empty()
    }

    /// Whether a visible turtle has left its start.
    pub(crate) fn has_a_turtle_away(&self) -> bool {
        self.stage.sprites.iter().any(|turtle| turtle.is_visible && turtle.at != self.frame.start)
    }

    /// From the bottom up. One that has left both the window and the drawing would only stretch the picture.
    fn shown_sprites(&self, turtles: ShownTurtles) -> Vec<&Sprite> {
        let is_wanted = |sprite: &&Sprite| match turtles {
            ShownTurtles::Auto => sprite.is_actor,
            ShownTurtles::Show => sprite.is_visible,
            ShownTurtles::Hide => false,
        };
        let mut shown: Vec<&Sprite> = self.stage.sprites.iter().filter(is_wanted).collect();
        if let (None, Some(window), false) = (self.canvas, self.screen_window(), shown.is_empty()) {
            let near =
                self.path_bounds().map_or(window, |path| path.union(window)).grown(window.size().x / 4.0);
            shown.retain(|sprite| near.contains(self.frame.to_screen(sprite.at)));
        }
        shown.sort_by_key(|sprite| sprite.level);
        shown
    }

    pub(crate) fn screen_window(&self) -> Option<Rect> {
        self.stage.window.map(|window| self.on_screen(window))
    }

    /// The drawing with its wallpaper and these turtles among its marks. With `in_window` it has the window as its canvas.
    pub(crate) fn composed(&self, turtles: ShownTurtles, in_window: bool) -> Cow<'_, Drawing> {
        let (sprites, canvas) =
            (self.shown_sprites(turtles), self.stage.window.filter(|_| in_window).or(self.canvas));
        let wallpaper = self.stage.wallpaper.as_ref().map(|bitmap| Mark::image(Point::ORIGIN, bitmap));
        if sprites.is_empty() && wallpaper.is_none() && canvas == self.canvas {
            return Cow::Borrowed(self);
        }
        let (mut marks, mut done) = (Pile::from_iter(wallpaper.clone()), 0);
        for sprite in &sprites {
            marks.extend(self.marks.since(done).take(sprite.above.saturating_sub(done)).map(Cow::into_owned));
            marks.extend(sprite.marks.iter().cloned());
            done = done.max(sprite.above);
        }
        marks.extend(self.marks.since(done).map(Cow::into_owned));
        let history = self.stage.history.as_deref().map(|history| {
            let figures = sprites.iter().flat_map(|sprite| sprite.marks.iter().cloned());
            let first = wallpaper.iter().map(|_| (0, None));
            let lives = first
                .chain(history.lives.iter().copied())
                .chain(figures.clone().map(|_| (u64::MAX, None)))
                .collect();
            let marks = wallpaper
                .into_iter()
                .chain(history.marks.iter().map(Cow::into_owned))
                .chain(figures)
                .collect();
            Arc::new(History { marks, lives })
        });
        let stage = Stage { history, unit: self.stage.unit, ..Stage::default() };
        Cow::Owned(Drawing { marks, canvas, title: self.title.clone(), stage, ..*self })
    }

    /// The marks that an animation goes through, which are its own unless it has a history.
    pub(crate) fn all_ever_drawn(&self) -> Cow<'_, Drawing> {
        self.stage.history.as_deref().map_or(Cow::Borrowed(self), |history| {
            Cow::Owned(Drawing {
                marks: history.marks.clone(),
                title: self.title.clone(),
                stage: self.stage.clone(),
                ..*self
            })
        })
    }
}

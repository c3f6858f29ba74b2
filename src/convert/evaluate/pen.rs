//! The settings of the pen that steps need.

use super::steps::Step;
use crate::ast::{Expr, Pen, Profile, Stmt};
use crate::drawing::{Color, Ink, Pile, Shape, decimal_width};
use crate::source::Span;

/// Each is `None` where it is not known or not needed.
#[derive(Clone, Copy, Default)]
pub(super) struct Settings {
    is_down: Option<bool>,
    color: Option<Color>,
    width: Option<f32>,
    label_height: Option<f64>,
}

impl Settings {
    /// Those with which a turtle starts.
    pub fn initial(profile: &Profile) -> Settings {
        Settings {
            label_height: Some(profile.lettering.height),
            ..Settings::inked(true, Ink { color: profile.pen, width: 1.0 })
        }
    }

    fn inked(is_down: bool, ink: Ink) -> Settings {
        Settings {
            is_down: Some(is_down),
            color: Some(ink.color),
            width: Some(ink.width),
            label_height: None,
        }
    }

    fn needed_by(step: &Step, marks: &Pile) -> Settings {
        match *step {
            Step::Walk(_, Some(ink)) | Step::Arc { ink, .. } => Settings::inked(true, ink),
            Step::Walk(_, None) => Settings { is_down: Some(false), ..Settings::default() },
            Step::Mark(index, ink) => match &marks.get(index).shape {
                Shape::Label(label) => Settings {
                    width: None,
                    label_height: Some(label.lettering.height),
                    ..Settings::inked(true, ink)
                },
                // Where a fill gets an outline, it is a hairline in the fill's own colour.
                _ => Settings::inked(false, ink),
            },
            _ => Settings::default(),
        }
    }

    pub fn or(self, fallback: Settings) -> Settings {
        Settings {
            is_down: self.is_down.or(fallback.is_down),
            color: self.color.or(fallback.color),
            width: self.width.or(fallback.width),
            label_height: self.label_height.or(fallback.label_height),
        }
    }

    /// The commands that give a pen with the `current` settings these.
    pub fn commands(self, current: Settings) -> impl Iterator<Item = Stmt> {
        fn changed<T: PartialEq>(wanted: Option<T>, current: Option<T>) -> Option<T> {
            if wanted == current { None } else { wanted }
        }
        let span = Span::NONE;
        let commands = [
            changed(self.color, current.color)
                .map(|color| Stmt::command(Pen::SetColor, vec![Expr::color(color, span)], span)),
            changed(self.width, current.width)
                .map(|width| Stmt::numeric(Pen::SetWidth, &[decimal_width(width)], span)),
            changed(self.label_height, current.label_height)
                .map(|height| Stmt::numeric(Pen::SetLabelHeight, &[height], span)),
            // The pen goes down last, so that it leaves nothing in the colour before.
            changed(self.is_down, current.is_down)
                .map(|is_down| Stmt::numeric(if is_down { Pen::Down } else { Pen::Up }, &[], span)),
        ];
        commands.into_iter().flatten()
    }
}

/// The first and the last setting of each kind that some steps need.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    first: Settings,
    pub last: Settings,
}

impl Needs {
    pub fn of(step: &Step, marks: &Pile) -> Needs {
        let settings = Settings::needed_by(step, marks);
        Needs { first: settings, last: settings }
    }

    pub fn then(self, next: Needs) -> Needs {
        Needs { first: self.first.or(next.first), last: next.last.or(self.last) }
    }

    /// Those that the steps leave as they want to find them, so that they can be set once before.
    pub fn steady(self) -> Settings {
        let Needs { first, last } = self;
        Settings {
            is_down: first.is_down.filter(|_| first.is_down == last.is_down),
            color: first.color.filter(|_| first.color == last.color),
            width: first.width.filter(|_| first.width == last.width),
            label_height: first.label_height.filter(|_| first.label_height == last.label_height),
        }
    }
}

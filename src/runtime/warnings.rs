//! What a user should know about a run that has ended.

use super::journal::Quirk;
use super::world::World;
use crate::drawing::Color;
use crate::drawing::compare::first_unseen;
use crate::source::{DiagnosticKind, Problem};

impl World {
    pub fn closing_warnings(&self) -> impl Iterator<Item = Problem> + use<> {
        [self.missed_events(), self.wrapping(), self.two_scales(), self.unseen_ink()].into_iter().flatten()
    }

    fn wrapping(&self) -> Option<Problem> {
        let span = self.journal.first(Quirk::Wrapped).filter(|_| !self.scene.window.edge_was_chosen)?;
        let note = Problem::note(
            span,
            "the turtle wrapped around the window's edge; `--fit` runs the program without edges",
        );
        let help = "`--size` sets the window; `--width` and `--height` set only the picture's size";
        Some(if self.scene.window.asked_size.is_some() { note.help(help) } else { note })
    }

    fn two_scales(&self) -> Option<Problem> {
        let span =
            self.journal.first(Quirk::PercentColorList).and(self.journal.first(Quirk::WideColorList))?;
        let warning =
            Problem::warning(span, "this colour is read as 0 to 255, and others in the program as 0 to 100");
        Some(warning.help("`--from fmslogo` reads them all as 0 to 255"))
    }

    fn unseen_ink(&self) -> Option<Problem> {
        let (scene, background) = (&self.scene, self.scene.drawing.background);
        let place = scene.places().nth(first_unseen(&scene.drawing)?)?;
        let opposite = if background.luma() < 128 { "white" } else { "black" };
        let flag = match background {
            _ if !scene.has_own_background => format!("--background {opposite}"),
            pen if pen == scene.initial_pen => format!("--foreground {opposite}"),
            Color { .. } => "--background none".into(),
        };
        let message = format!("this is drawn in the background's colour, {background}, and cannot be seen");
        Some(Problem::warning(place, message).kind(DiagnosticKind::Unseen).help(format!("`{flag}` shows it")))
    }
}

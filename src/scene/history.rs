//! Keeps the marks that are erased, so that an animation can show them until then.

use std::borrow::Cow;

use super::items::Run;
use super::{Item, Scene};
use crate::drawing::{History, Mark};

/// A program that erases more is an animation, and is shown better by its film.
const MOST_ERASED: usize = 100_000;

#[derive(Clone)]
pub(super) struct Erased {
    item: Item,
    mark: Mark,
    life: (u64, Option<u64>),
}

/// Drops the marks of a run, or adds them to `log` if there is one. `now` is the next serial number.
pub(super) fn discard(log: &mut Option<Vec<Erased>>, run: Run, marks: impl Iterator<Item = Mark>, now: u64) {
    match log {
        Some(log) if log.len() < MOST_ERASED => {
            let erased = |(mark, serial)| Erased { item: run.origin.item, mark, life: (serial, Some(now)) };
            log.extend(marks.zip(run.serial..).map(erased));
        }
        _ => marks.for_each(drop),
    }
}

impl Scene {
    /// For marks that have been stacked. `None` if it is not kept, or says no more than their order does.
    pub(super) fn take_history(&mut self) -> Option<History> {
        let mut all = self.erased.take()?;
        if all.is_empty() && self.runs.is_sorted_by_key(|run| run.serial) {
            return None;
        }
        let serials =
            self.runs.iter().flat_map(|run| (run.serial..run.end()).map(|serial| (run.origin.item, serial)));
        let marks = self.drawing.marks.iter().map(Cow::into_owned);
        all.extend(marks.zip(serials).map(|(mark, (item, serial))| Erased {
            item,
            mark,
            life: (serial, None),
        }));
        all.sort_by_key(|each| each.item);
        let (marks, lives) = all.into_iter().map(|each| (each.mark, each.life)).unzip();
        Some(History { marks, lives })
    }
}

//! The program's own clock. It goes by what the program does, and never by steps or by the real time, so that a run is
//! the same however fast it is.

use super::world::World;

/// What a look at the clock takes, so that a loop which waits for it ends.
const READING: f64 = 1e-4;

/// What showing a frame takes.
const FRAME: f64 = 0.002;

#[derive(Clone, Copy, Default)]
pub struct Clock {
    seconds: f64,
}

impl Clock {
    /// The seconds since the run began, as the host sees them.
    pub fn seconds(self) -> f64 {
        self.seconds
    }

    /// The seconds since the run began, as the program reads them.
    pub fn read(&mut self) -> f64 {
        self.advance(READING);
        self.seconds
    }

    /// It never goes back, nor to infinity.
    #[inline]
    pub fn advance(&mut self, seconds: f64) {
        self.seconds = (self.seconds + seconds.max(0.0)).min(1e15);
    }
}

impl World {
    /// Ends a frame: the screen is what its author saw.
    pub fn show_frame(&mut self) {
        self.clock.advance(FRAME);
        self.notify(|due| due.frame = true);
    }

    /// Lets time pass, in which the screen may be seen.
    pub fn sleep(&mut self, seconds: f64, shows_frame: bool) {
        self.clock.advance(seconds);
        self.notify(|due| (due.frame, due.wait) = (due.frame || shows_frame, due.wait + seconds.max(0.0)));
    }
}

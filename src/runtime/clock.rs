//! The program's own clock. It goes by what the program does, and never by steps or by the real time, so that a run is
//! the same however fast it is.

use super::meter::Meter;

#[derive(Clone, Copy)]
pub struct Clock {
    seconds: f64,
    /// When something is next due that a turtle's move must not pass by.
    pub alarm: f64,
    /// Whether the last move has passed that.
    pub has_rung: bool,
}

impl Clock {
    pub const START: Clock = Clock { seconds: 0.0, alarm: 0.0, has_rung: false };

    /// The seconds since the run began.
    pub fn seconds(self) -> f64 {
        self.seconds
    }

    /// It never goes back, nor to infinity.
    #[inline]
    pub fn advance(&mut self, seconds: f64) {
        self.seconds = (self.seconds + seconds.max(0.0)).min(1e15);
    }

    /// Lets a move take its time. If that passes the alarm, the machine stops before its next instruction.
    #[inline]
    pub fn spend(&mut self, seconds: f64, meter: &mut Meter) {
        self.advance(seconds);
        if self.seconds >= self.alarm && seconds > 0.0 {
            self.has_rung = true;
            meter.end_lap();
        }
    }
}

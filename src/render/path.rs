//! Formats path data in one pass.

use crate::drawing::Point;

/// With more marks than this, size matters more than being easy to read: coordinates are relative,
/// and have two decimals and not three.
const MOST_MARKS_IN_FULL: usize = 20_000;

/// A point in hundredths or thousandths. Relative steps are differences of these, so they never drift.
type Fixed = (i64, i64);

pub(super) struct PathData {
    /// In ASCII.
    text: Vec<u8>,
    is_compact: bool,
    at: Option<Fixed>,
    /// The point that was rounded to that.
    exactly_at: Point,
    /// The last command, which need not be written again.
    command: u8,
}

impl PathData {
    pub fn new(marks: usize) -> PathData {
        PathData {
            text: Vec::new(),
            is_compact: marks > MOST_MARKS_IN_FULL,
            at: None,
            exactly_at: Point::ORIGIN,
            command: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Gives the data so far, and starts afresh.
    pub fn take(&mut self) -> String {
        (self.at, self.command) = (None, 0);
        String::from_utf8(std::mem::take(&mut self.text)).unwrap_or_default()
    }

    fn unit(&self) -> i64 {
        if self.is_compact { 100 } else { 1000 }
    }

    #[inline]
    fn fixed(&self, point: Point) -> Fixed {
        // `round` is a call into the C library on most targets.
        let round =
            |value: f64| (value * self.unit() as f64 + 0.5_f64.copysign(value)).clamp(-1e17, 1e17) as i64;
        (round(point.x), round(point.y))
    }

    #[inline]
    pub fn is_at(&self, point: Point) -> bool {
        self.at.is_some_and(|at| point == self.exactly_at || at == self.fixed(point))
    }

    #[inline]
    pub fn move_to(&mut self, point: Point) {
        if !self.is_at(point) {
            self.begin(b'M');
            self.end(point);
        }
    }

    #[inline]
    pub fn line_to(&mut self, point: Point) {
        self.begin(b'L');
        self.end(point);
    }

    /// An arc of at most half a turn.
    pub fn arc_to(&mut self, point: Point, radius: f64, is_clockwise: bool) {
        let (radius, _) = self.fixed(Point::new(radius, 0.0));
        self.begin(b'A');
        for number in [radius, radius, 0, 0, i64::from(is_clockwise) * self.unit()] {
            self.number(number);
        }
        self.end(point);
    }

    pub fn close(&mut self) {
        self.text.push(b'Z');
    }

    #[inline]
    fn begin(&mut self, command: u8) {
        let is_relative = self.is_compact && self.at.is_some();
        let command = if is_relative { command.to_ascii_lowercase() } else { command };
        if std::mem::replace(&mut self.command, command) != command || command != b'l' {
            self.text.push(command);
        }
    }

    #[inline]
    fn end(&mut self, point: Point) {
        let (x, y) = self.fixed(point);
        self.exactly_at = point;
        let (from_x, from_y) = self.at.replace((x, y)).filter(|_| self.is_compact).unwrap_or((0, 0));
        self.number(x - from_x);
        self.number(y - from_y);
    }

    #[inline(always)]
    fn number(&mut self, fixed: i64) {
        let follows_digit = self.text.last().is_some_and(u8::is_ascii_digit);
        if follows_digit && (fixed >= 0 || !self.is_compact) {
            self.text.push(b' ');
        }
        if fixed < 0 {
            self.text.push(b'-');
        }
        let thousandths = fixed.unsigned_abs() * if self.is_compact { 10 } else { 1 };
        let (whole, fraction) = (thousandths / 1000, (thousandths % 1000) as usize);
        match whole {
            0 if fraction > 0 && self.is_compact => {}
            0..10 => self.text.push(b'0' + whole as u8),
            _ => self.text.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes()),
        }
        let (digits, zeros) = FRACTIONS[fraction];
        self.text.extend_from_slice(&digits);
        self.text.truncate(self.text.len() - usize::from(zeros));
    }
}

/// The point and the digits of each number of thousandths, and how many of those four are left out at the end.
static FRACTIONS: [([u8; 4], u8); 1000] = {
    let (mut table, mut at) = ([([0; 4], 4); 1000], 1);
    while at < 1000 {
        let digits = [b'.', b'0' + (at / 100) as u8, b'0' + (at / 10 % 10) as u8, b'0' + (at % 10) as u8];
        table[at] = (digits, (at % 10 == 0) as u8 + (at % 100 == 0) as u8);
        at += 1;
    }
    table
};

/// A number for an attribute.
pub(super) fn short(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

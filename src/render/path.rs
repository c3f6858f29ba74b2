//! Formats path data in one pass.

use crate::drawing::Point;

/// With more marks than this, size matters more than being easy to read: coordinates are relative,
/// and have two decimals and not three.
const MOST_MARKS_IN_FULL: usize = 20_000;

/// A point in hundredths or thousandths. Relative steps are differences of these, so they never drift.
type Fixed = (i64, i64);

pub(super) struct PathData {
    text: String,
    is_compact: bool,
    at: Option<Fixed>,
    /// The last command, which need not be written again.
    command: u8,
}

impl PathData {
    pub fn new(marks: usize) -> PathData {
        PathData { text: String::new(), is_compact: marks > MOST_MARKS_IN_FULL, at: None, command: 0 }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Gives the data so far, and starts afresh.
    pub fn take(&mut self) -> String {
        (self.at, self.command) = (None, 0);
        std::mem::take(&mut self.text)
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

    pub fn is_at(&self, point: Point) -> bool {
        self.at == Some(self.fixed(point))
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
        self.text.push('Z');
    }

    #[inline]
    fn begin(&mut self, command: u8) {
        let is_relative = self.is_compact && self.at.is_some();
        let command = if is_relative { command.to_ascii_lowercase() } else { command };
        if std::mem::replace(&mut self.command, command) != command || command != b'l' {
            self.text.push(command.into());
        }
    }

    #[inline]
    fn end(&mut self, point: Point) {
        let (x, y) = self.fixed(point);
        let (from_x, from_y) = self.at.replace((x, y)).filter(|_| self.is_compact).unwrap_or((0, 0));
        self.number(x - from_x);
        self.number(y - from_y);
    }

    #[inline]
    fn number(&mut self, fixed: i64) {
        let follows_digit = self.text.as_bytes().last().is_some_and(u8::is_ascii_digit);
        if follows_digit && (fixed >= 0 || !self.is_compact) {
            self.text.push(' ');
        }
        if fixed < 0 {
            self.text.push('-');
        }
        let thousandths = fixed.unsigned_abs() * if self.is_compact { 10 } else { 1 };
        let (whole, fraction) = (thousandths / 1000, thousandths % 1000);
        if whole > 0 || fraction == 0 || !self.is_compact {
            self.text.push_str(itoa::Buffer::new().format(whole));
        }
        let digits = [fraction / 100, fraction / 10 % 10, fraction % 10];
        if let Some(last) = digits.iter().rposition(|&digit| digit > 0) {
            self.text.push('.');
            self.text.extend(digits[..=last].iter().map(|&digit| char::from(b'0' + digit as u8)));
        }
    }
}

/// A number for an attribute.
pub(super) fn short(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

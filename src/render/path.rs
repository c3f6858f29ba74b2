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
            let is_implied = self.begin(b'M');
            self.end(point, is_implied);
        }
    }

    #[inline(always)]
    pub fn line_to(&mut self, point: Point) {
        let is_implied = self.begin(b'L');
        self.end(point, is_implied);
    }

    /// An arc of at most half a turn.
    pub fn arc_to(&mut self, point: Point, radius: f64, is_clockwise: bool) {
        let (radius, _) = self.fixed(Point::new(radius, 0.0));
        self.begin(b'A');
        self.number(radius, false);
        for number in [radius, 0, 0, i64::from(is_clockwise) * self.unit()] {
            self.number(number, true);
        }
        self.end(point, true);
    }

    pub fn close(&mut self) {
        self.text.push(b'Z');
    }

    /// Whether the command is implied, and so was not written.
    #[inline]
    fn begin(&mut self, command: u8) -> bool {
        let is_relative = self.is_compact && self.at.is_some();
        let command = if is_relative { command.to_ascii_lowercase() } else { command };
        let is_implied = std::mem::replace(&mut self.command, command) == command && command == b'l';
        if !is_implied {
            self.text.push(command);
        }
        is_implied
    }

    #[inline(always)]
    fn end(&mut self, point: Point, follows_digit: bool) {
        let (x, y) = self.fixed(point);
        self.exactly_at = point;
        let (from_x, from_y) = self.at.replace((x, y)).filter(|_| self.is_compact).unwrap_or((0, 0));
        self.number(x - from_x, follows_digit);
        self.number(y - from_y, true);
    }

    #[inline(always)]
    fn number(&mut self, fixed: i64, follows_digit: bool) {
        let thousandths = fixed.unsigned_abs() * if self.is_compact { 10 } else { 1 };
        let (whole, fraction) = (thousandths / 1000, (thousandths % 1000) as usize);
        if follows_digit && fixed < 0 && !self.is_compact {
            self.text.push(b' ');
        }
        let sign = if fixed < 0 { Snippet::of(b'-') } else { Snippet::of(b' ').only_if(follows_digit) };
        if whole < 1000 {
            let digits = DIGITS[whole as usize].0.only_if(whole > 0 || fraction == 0 || !self.is_compact);
            self.write(sign.then(digits).then(DIGITS[fraction].1));
        } else {
            self.write(sign);
            self.text.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
            self.write(DIGITS[fraction].1);
        }
    }

    #[inline(always)]
    fn write(&mut self, snippet: Snippet) {
        let end = self.text.len() + snippet.len as usize;
        self.text.extend_from_slice(&snippet.bytes.to_le_bytes());
        self.text.truncate(end);
    }
}

/// Up to eight characters, which are joined in a register and written at once. The first is the lowest byte.
#[derive(Clone, Copy)]
struct Snippet {
    bytes: u64,
    len: u32,
}

impl Snippet {
    const EMPTY: Snippet = Snippet { bytes: 0, len: 0 };

    const fn of(character: u8) -> Snippet {
        Snippet { bytes: character as u64, len: 1 }
    }

    const fn digit(number: usize) -> Snippet {
        Snippet::of(b'0' + (number % 10) as u8)
    }

    const fn then(self, next: Snippet) -> Snippet {
        Snippet { bytes: self.bytes | next.bytes << (8 * self.len), len: self.len + next.len }
    }

    const fn only_if(self, is_wanted: bool) -> Snippet {
        if is_wanted { self } else { Snippet::EMPTY }
    }
}

/// For each number below a thousand, its digits, and the point and digits of that many thousandths.
static DIGITS: [(Snippet, Snippet); 1000] = {
    let (mut table, mut n) = ([(Snippet::of(b'0'), Snippet::EMPTY); 1000], 1);
    while n < 1000 {
        let (first, second, third) = (Snippet::digit(n / 100), Snippet::digit(n / 10), Snippet::digit(n));
        table[n].0 = first.only_if(n >= 100).then(second.only_if(n >= 10)).then(third);
        table[n].1 =
            Snippet::of(b'.').then(first).then(second.only_if(n % 100 > 0)).then(third.only_if(n % 10 > 0));
        n += 1;
    }
    table
};

/// A number for an attribute.
pub(super) fn short(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

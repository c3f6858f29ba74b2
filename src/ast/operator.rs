//! The infix operators.

/// As a built-in operation, `Add` and `Multiply` take any number of inputs, and `Divide` one or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// Under strict typing it also joins two texts.
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Division rounded down.
    FloorDivide,
    /// Division rounded towards zero.
    Quotient,
    /// Has the sign of the dividend.
    Remainder,
    /// Has the sign of the divisor.
    Modulo,
    Power,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    /// Whether the two are one object.
    Is,
    /// Whether the first is a member of the second.
    In,
    /// These two evaluate their second input only if the first does not decide.
    AndThen,
    OrElse,
}

impl Operator {
    /// The comparison that holds exactly when this one does not.
    pub fn opposite(self) -> Option<Operator> {
        Some(match self {
            Operator::Equal => Operator::NotEqual,
            Operator::NotEqual => Operator::Equal,
            Operator::Less => Operator::GreaterOrEqual,
            Operator::GreaterOrEqual => Operator::Less,
            Operator::Greater => Operator::LessOrEqual,
            Operator::LessOrEqual => Operator::Greater,
            _ => return None,
        })
    }

    pub fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }

    pub fn divides(self) -> bool {
        use Operator::*;
        matches!(self, Divide | FloorDivide | Quotient | Remainder | Modulo)
    }

    /// Whether this comparison holds.
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, a: T, b: T) -> bool {
        match self {
            Operator::Equal => a == b,
            Operator::NotEqual => a != b,
            Operator::Less => a < b,
            Operator::LessOrEqual => a <= b,
            Operator::Greater => a > b,
            _ => a >= b,
        }
    }

    /// The result of this arithmetic, if it has one.
    #[inline(always)]
    pub fn on_numbers(self, a: f64, b: f64) -> Option<f64> {
        Some(match self {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Power => Some(a.powf(b)).filter(|power| power.is_finite())?,
            _ if b == 0.0 => return None,
            Operator::Divide => a / b,
            Operator::FloorDivide => floor(a / b),
            Operator::Quotient => (a / b).trunc(),
            Operator::Remainder => remainder(a, b),
            Operator::Modulo => match remainder(a, b) {
                rest if rest != 0.0 && (rest < 0.0) != (b < 0.0) => rest + b,
                rest => rest,
            },
            _ => return None,
        })
    }

    /// The result of this arithmetic, unless it overflows, or divides by zero or by a negative number.
    #[inline(always)]
    pub fn on_integers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Operator::Add => a.checked_add(b),
            Operator::Subtract => a.checked_sub(b),
            Operator::Multiply => a.checked_mul(b),
            Operator::Quotient => a.checked_div(b),
            Operator::Remainder if b != 0 => Some(a.wrapping_rem(b)),
            Operator::FloorDivide if b > 0 => Some(a.div_euclid(b)),
            Operator::Power => a.checked_pow(b.try_into().ok()?),
            Operator::Modulo if b > 0 => Some(a.rem_euclid(b)),
            Operator::BitAnd => Some(a & b),
            Operator::BitOr => Some(a | b),
            Operator::BitXor => Some(a ^ b),
            Operator::ShiftRight if b >= 0 => Some(a >> b.min(63)),
            Operator::ShiftLeft if (0..63).contains(&b) => a.checked_mul(1 << b),
            _ => None,
        }
    }
}

/// `a % b`. Most programs divide small whole numbers, for which the integer instruction is far faster.
#[inline]
fn remainder(a: f64, b: f64) -> f64 {
    if let (Some(x), Some(y @ 1..)) = (small_natural(a), small_natural(b)) {
        return f64::from(x % y);
    }
    let (x, y) = (a as i64, b as i64);
    if x as f64 != a || y as f64 != b || y <= 0 || x == i64::MAX {
        return a % b;
    }
    (x % y) as f64
}

/// Without a call, where adding 2⁵² rounds the number. Not every processor has an instruction for it.
#[inline(always)]
fn floor(number: f64) -> f64 {
    const WHOLE: f64 = (1_u64 << 52) as f64;
    if !(number > 0.0 && number < WHOLE) {
        return number.floor();
    }
    let nearest = number + WHOLE - WHOLE;
    nearest - f64::from(nearest > number)
}

/// The number, if it is a whole one of 32 bits. Adding 2⁵² puts such a number in the lowest bits, which is
/// quicker than a cast.
#[inline(always)]
pub(crate) fn small_natural(number: f64) -> Option<u32> {
    Some((number + (1_u64 << 52) as f64).to_bits() as u32).filter(|&whole| f64::from(whole) == number)
}

//! Functions of numbers.

use crate::ast::{Math, RANDOM_FRACTIONS, Refusal, Trig, unmasked};
use crate::drawing::sin_cos_degrees;
use crate::runtime::Choice;
use crate::runtime::fault::{Cause, Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::value::{CELL_BYTES, Value, printf};
use crate::runtime::world::World;

const FINITE: &str = "a finite number";

pub(super) fn apply(world: &mut World, operation: Math, inputs: &[Value]) -> Result {
    let mut of = |function: fn(f64) -> f64, wanted| {
        let result = function(world.number(&inputs[0])?);
        if result.is_finite() { Ok(Value::Number(result + 0.0)) } else { Err(bad_input(wanted, &inputs[0])) }
    };

    match operation {
        Math::Negate => of(|x| -x, FINITE),
        Math::Plus => of(|x| x, FINITE),
        Math::Abs => of(f64::abs, FINITE),
        Math::Sign => of(|x| if x == 0.0 { 0.0 } else { x.signum() }, FINITE),
        Math::RemainderLike => {
            let (a, b) = (world.finite(&inputs[0])?, world.finite(&inputs[1])?);
            if b == 0.0 { Err(Cause::DivisionByZero.into()) } else { Ok(((a % b).copysign(b) + 0.0).into()) }
        }
        Math::RandomTruth => Ok((world.random_up_to(1) == 1).into()),
        Math::RandomFraction => Ok(random_fraction(world).into()),
        Math::Uniform => {
            let (low, high) = (world.finite(&inputs[0])?, world.finite(&inputs[1])?);
            Ok((low + (high - low) * random_fraction(world)).into())
        }
        Math::Truncate => of(f64::trunc, FINITE),
        Math::Round => of(f64::round, FINITE),
        Math::RoundUp => of(|x| (x + 0.5).floor(), FINITE),
        Math::Sqrt => of(f64::sqrt, "a number that is not negative"),
        Math::Exp => of(f64::exp, "a number below 709"),
        Math::Ln => of(f64::ln, "a positive number"),
        Math::Log10 => of(f64::log10, "a positive number"),
        Math::Pi => Ok(std::f64::consts::PI.into()),
        Math::Degrees(function) => trigonometry(world, function, true, inputs),
        Math::Radians(function) => trigonometry(world, function, false, inputs),
        Math::BitAnd => bits(world, inputs, -1, |a, b| a & b),
        Math::BitOr => bits(world, inputs, 0, |a, b| a | b),
        Math::BitXor => bits(world, inputs, 0, |a, b| a ^ b),
        Math::BitNot => bits(world, inputs, -1, |a, b| a ^ b),
        Math::ShiftSigned | Math::ShiftUnsigned => shift(world, inputs, operation == Math::ShiftSigned),
        Math::Random => random(world, inputs),
        Math::Reseed => {
            let seed = inputs.first().map(|seed| world.integer(seed)).transpose()?;
            world.classic.random.seed(seed.map_or(world.job.options.seed, |seed| seed as u64));
            Ok(Value::Nothing)
        }
        Math::Randomize => Ok(Value::Nothing),
        Math::Format => format(world, inputs),
        Math::Integers => {
            let (from, to) = (world.finite(&inputs[0])?, world.finite(&inputs[1])?);
            sequence(world, (to - from).abs().floor() + 1.0, |index| from + index.copysign(to - from))
        }
        Math::Spaced => {
            let (from, to, count) =
                (world.finite(&inputs[0])?, world.finite(&inputs[1])?, world.count(&inputs[2], 1)? as f64);
            sequence(world, count, |index| from + (to - from) * index / (count - 1.0).max(1.0))
        }
    }
}

fn trigonometry(world: &mut World, function: Trig, in_degrees: bool, inputs: &[Value]) -> Result {
    let x = world.finite(&inputs[0])?;
    let sin_cos = || if in_degrees { sin_cos_degrees(x) } else { x.sin_cos() };
    // Whole angles come out whole: `arcsin 0.5` is 30.
    let angle = |radians: f64| match radians.to_degrees() {
        _ if !in_degrees => radians,
        degrees if (degrees - degrees.round()).abs() < 1e-13 * degrees.abs() => degrees.round(),
        degrees => degrees,
    };
    let result = match (function, inputs.get(1)) {
        (Trig::Sin, _) => sin_cos().0,
        (Trig::Cos, _) => sin_cos().1,
        (Trig::Tan, _) if in_degrees && x.rem_euclid(90.0) == 45.0 => (sin_cos().0 / sin_cos().1).round(),
        (Trig::Tan, _) => sin_cos().0 / sin_cos().1,
        (Trig::ArcSin, _) => angle(x.asin()),
        (Trig::ArcCos, _) => angle(x.acos()),
        (Trig::ArcTan2, Some(second)) => angle(x.atan2(world.finite(second)?)),
        (Trig::ArcTan, Some(second)) => angle(world.finite(second)?.atan2(x)),
        (Trig::ArcTan | Trig::ArcTan2, None) => angle(x.atan()),
    };
    let wanted = if function == Trig::Tan { "an angle that has a tangent" } else { "a number from -1 to 1" };
    if result.is_finite() { Ok(result.into()) } else { Err(bad_input(wanted, &inputs[0])) }
}

fn bits(world: &mut World, inputs: &[Value], start: i64, combine: fn(i64, i64) -> i64) -> Result {
    let result = inputs
        .iter()
        .try_fold(start, |result, input| world.integer(input).map(|input| combine(result, input)))?;
    Ok(bit_pattern(world, result))
}

/// Where bits come 32 at a time, the higher ones are lost.
fn bit_pattern(world: &mut World, bits: i64) -> Value {
    let wraps = world.is_javascript() && i32::try_from(bits).is_err();
    Value::Number(if world.relies_on(Quirk::LENIENT_INPUT, wraps) {
        (bits as i32).into()
    } else {
        bits as f64
    })
}

fn shift(world: &mut World, inputs: &[Value], keeps_sign: bool) -> Result {
    let (value, by) = (world.integer(&inputs[0])?, world.integer(&inputs[1])?);
    let places = by.unsigned_abs().min(64) as u32;
    let result = match by {
        0.. => value.checked_shl(places).unwrap_or(0),
        _ if keeps_sign => value >> places.min(63),
        // Zeros come in at the top of 32 bits, if the number fits in those.
        _ => match i32::try_from(value) {
            Ok(short) => (short as u32).checked_shr(places).unwrap_or(0).into(),
            Err(_) => (value as u64).checked_shr(places).unwrap_or(0) as i64,
        },
    };
    Ok(bit_pattern(world, result))
}

fn random(world: &mut World, inputs: &[Value]) -> Result {
    let (low, high) = match inputs {
        [low, high] => (world.integer(low)?, world.integer(high)?),
        _ => match world.count(&inputs[0], 0)? as i64 {
            0 => {
                world.relies_on(Quirk::LENIENT_INPUT, true);
                (0, 0)
            }
            count => (0, count - 1),
        },
    };
    if low < 0 && world.profile.refuses(Refusal::NegativeRandom) {
        return Err(bad_input("a number that is not negative", &inputs[0]));
    }
    if low > high {
        return Err(bad_input("a second input that is not below the first", &inputs[1]));
    }
    Ok((low as f64 + world.random_up_to(high.abs_diff(low)) as f64).into())
}

/// One of the fractions that a converted program chooses among. Where another program's choice of a whole number is made
/// again, it is just inside that number's share of the range, so that rounding gives the same one.
fn random_fraction(world: &mut World) -> f64 {
    const FINER: u64 = 1 << 20;
    let own = world.classic.random.u64(0..=RANDOM_FRACTIONS - 1);
    (world.chosen(own * FINER, RANDOM_FRACTIONS * FINER - 1) + 1) as f64 / (RANDOM_FRACTIONS * FINER) as f64
}

impl World {
    /// From 0 to `most`. Every random choice comes from here, so that equal programs choose alike.
    pub fn random_up_to(&mut self, most: u64) -> u64 {
        let own = self.classic.random.u64(0..=most);
        self.chosen(own, most)
    }

    /// A choice that has been made, unless another run's is to be made again.
    pub fn chosen(&mut self, own: u64, most: u64) -> u64 {
        self.relies_on(Quirk::Random, true);
        let own = self.job.replay.generator.as_mut().map_or(own, |generator| generator.up_to(most));
        let choice = self.job.replay.next_choice().map_or(own, |theirs| theirs.up_to(most));
        if self.journal.is_enabled() {
            self.journal.choices.push(Choice { value: choice, most });
        }
        choice
    }
}

fn format(world: &mut World, inputs: &[Value]) -> Result {
    const WIDEST: usize = 10_000;
    let number = world.number(&inputs[0])?;
    if world.number(&inputs[1])? < 0.0 {
        // The original's format ends with a line end.
        let format = unmasked(&world.text(&inputs[2])?).into_owned();
        let text = printf::number(&format, number)
            .ok_or_else(|| bad_input("a format with one `%e`, `%f` or `%g`", &inputs[2]))?;
        world.meter.text(200 + text.len())?;
        return Ok(Value::text(text + "\n"));
    }
    let mut size = |input| {
        Some(world.count(input, 0)?)
            .filter(|&size| size <= WIDEST)
            .ok_or_else(|| bad_input("at most 10000", input))
    };
    let (width, decimals) = (size(&inputs[1])?, size(&inputs[2])?);
    world.meter.items(10 + width + decimals)?;
    Ok(Value::text(format!("{number:width$.decimals$}")))
}

fn sequence(world: &mut World, count: f64, item: impl Fn(f64) -> f64) -> Result {
    world.meter.reserve((count * CELL_BYTES as f64) as usize)?;
    world.meter.items(2 * count as usize)?;
    Ok(Value::list((0..count as u64).map(|index| Value::Number(item(index as f64)))))
}

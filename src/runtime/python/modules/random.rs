//! The core of the module `random`, which gives CPython's own sequence.

use crate::runtime::fault::Result;
use crate::runtime::python::builtins::exact;
use crate::runtime::python::native::{Native, native, plain};
use crate::runtime::python::protocols::exceptions::{exception, type_error, unsupported, value_error};
use crate::runtime::python::protocols::items::range_length;
use crate::runtime::python::protocols::repr::type_name;
use crate::runtime::python::types::list::list;
use crate::runtime::python::types::number::{integer, real, whole};
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

pub static FUNCTIONS: &[Native] = &[
    plain("random()", |w, _| Ok(w.fraction().into())),
    plain("uniform(a b)", |w, a| Ok((real(&a[0])? + (real(&a[1])? - real(&a[0])?) * w.fraction()).into())),
    plain("randint(a b)", |w, a| in_range(w, bound(&a[0])?, bound(&a[1])?.saturating_add(1), 1)),
    plain("randrange(start stop? step?)", |w, a| match a[1].given() {
        None => in_range(w, 0, bound(&a[0])?, 1),
        Some(stop) => in_range(w, bound(&a[0])?, bound(stop)?, a[2].given().map_or(Ok(1), bound)?),
    }),
    plain("getrandbits(k)", |w, a| match integer(&a[0])? {
        bits @ 0..64 => Ok(Value::Integer(w.generator().bits(bits as u32) as i64)),
        _ => Err(unsupported("more than 63 random bits")),
    }),
    native("choice(seq)", choice),
    plain("shuffle(x)", shuffle),
    plain("seed(a?)", seed),
    plain("_new_generator()", |w, _| {
        w.meter.keep(size_of::<Mt19937>()).and(w.meter.items(WORDS))?;
        let spare = &mut w.python.spare_generators;
        spare.resize_with(spare.len().max(1), || None);
        spare.push(Some(Mt19937::seeded(
            &((u128::from(w.job.options.seed) << 32) + spare.len() as u128).into(),
        )));
        Ok(Value::Integer(spare.len() as i64 - 1))
    }),
    plain("_select(number)", |w, a| {
        let (python, number) = (&mut w.python, integer(&a[0])? as usize);
        if number >= python.spare_generators.len() {
            return Err(value_error("there is no such generator"));
        }
        python.spare_generators[python.selected_generator] = python.generator.take();
        python.generator = python.spare_generators[number].take();
        Ok(Value::Integer(std::mem::replace(&mut python.selected_generator, number) as i64))
    }),
];

const WORDS: usize = 624;

/// Matsumoto and Nishimura's MT19937.
pub struct Mt19937 {
    state: [u32; WORDS],
    next: usize,
}

impl Mt19937 {
    fn new(key: &[u32]) -> Mt19937 {
        let mut state = [19_650_218_u32; WORDS];
        let spread = |word: u32, factor: u32| (word ^ (word >> 30)).wrapping_mul(factor);
        for at in 1..WORDS {
            state[at] = spread(state[at - 1], 1_812_433_253).wrapping_add(at as u32);
        }
        let mixing = WORDS.max(key.len());
        for (round, at) in (1..WORDS).cycle().take(mixing + WORDS - 1).enumerate() {
            let part = round % key.len();
            state[at] = if round < mixing {
                (state[at] ^ spread(state[at - 1], 1_664_525))
                    .wrapping_add(key[part])
                    .wrapping_add(part as u32)
            } else {
                (state[at] ^ spread(state[at - 1], 1_566_083_941)).wrapping_sub(at as u32)
            };
            state[0] = if at == WORDS - 1 { state[at] } else { state[0] };
        }
        state[0] = 1 << 31;
        Mt19937 { state, next: 0 }
    }

    fn seeded(seed: &num_bigint::BigInt) -> Box<Mt19937> {
        let key = seed.magnitude().to_u32_digits();
        Box::new(Mt19937::new(if key.is_empty() { &[0] } else { &key }))
    }

    fn word(&mut self) -> u32 {
        let (at, state) = (self.next, &mut self.state);
        self.next = (at + 1) % WORDS;
        let joined = (state[at] & (1 << 31)) | (state[self.next] & !(1 << 31));
        state[at] = state[(at + 397) % WORDS] ^ (joined >> 1) ^ ((joined & 1) * 0x9908_b0df);
        let mut word = state[at] ^ (state[at] >> 11);
        word ^= (word << 7) & 0x9d2c_5680;
        word ^= (word << 15) & 0xefc6_0000;
        word ^ (word >> 18)
    }

    fn bits(&mut self, count: u32) -> u64 {
        match count {
            0 => 0,
            1..=32 => (self.word() >> (32 - count)).into(),
            _ => u64::from(self.word()) | (self.bits(count - 32) << 32),
        }
    }
}

impl World {
    fn generator(&mut self) -> &mut Mt19937 {
        self.python.generator.get_or_insert_with(|| Mt19937::seeded(&self.job.options.seed.into()))
    }

    fn fraction(&mut self) -> f64 {
        let own = (self.generator().bits(27) << 26) | self.generator().bits(26);
        self.chosen(own, (1 << 53) - 1) as f64 / (1_u64 << 53) as f64
    }

    /// `count` is not 0.
    fn below(&mut self, count: u64) -> u64 {
        loop {
            let own = self.generator().bits(count.ilog2() + 1);
            if own < count {
                return self.chosen(own, count - 1);
            }
        }
    }
}

/// A whole float will do.
fn bound(value: &Value) -> Result<i64> {
    match *value {
        Value::Number(number) if number.fract() == 0.0 => integer(&whole(number)?),
        Value::Number(_) => Err(value_error("non-integer arg for randrange()")),
        _ => integer(value),
    }
}

fn in_range(world: &mut World, start: i64, stop: i64, step: i64) -> Result {
    match if step == 0 { 0 } else { range_length(start, stop, step) } {
        0 => Err(value_error(format!("empty range for randrange() ({start}, {stop}, {step})"))),
        count => Ok(Value::Integer(start.wrapping_add((world.below(count) as i64).wrapping_mul(step)))),
    }
}

fn choice(machine: &mut Machine, inputs: &[Value]) -> Result {
    let length = machine
        .length(&inputs[0])?
        .ok_or_else(|| type_error(format!("object of type '{}' has no len()", type_name(&inputs[0]))))?;
    if length == 0 {
        return Err(exception("IndexError", "Cannot choose from an empty sequence"));
    }
    let index = Value::Integer(machine.world.below(length as u64) as i64);
    machine.item(&inputs[0], &index)
}

fn shuffle(world: &mut World, inputs: &[Value]) -> Result {
    let items = &mut list(&inputs[0])?.items.borrow_mut();
    world.meter.items(items.len())?;
    for last in (1..items.len()).rev() {
        items.swap(last, world.below(last as u64 + 1) as usize);
    }
    Ok(Value::Null)
}

/// Without a seed the sequence goes on, so that a run can be repeated.
fn seed(world: &mut World, inputs: &[Value]) -> Result {
    let seed = match inputs[0].given() {
        None => return Ok(Value::Null),
        Some(Value::Number(number)) if number.fract() == 0.0 => exact(&whole(*number)?)?,
        Some(seed @ (Value::Text(_) | Value::Number(_))) => {
            return Err(unsupported(&format!("a seed of the type `{}`", type_name(seed))));
        }
        Some(seed) => exact(seed)?,
    };
    world.meter.items(WORDS + seed.bits() as usize / 32)?;
    world.python.generator = Some(Mt19937::seeded(&seed));
    Ok(Value::Null)
}

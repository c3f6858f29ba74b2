//! The modules `time` and `sys`, and the core of `functools`. The clock counts steps and sleep, so that every
//! run is the same.

use crate::runtime::classic::builtins;
use crate::runtime::fault::Result;
use crate::runtime::python::native::{Native, count, native, nothing, plain};
use crate::runtime::python::protocols::exceptions::value_error;
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::{integer, real, whole};
use crate::runtime::value::{Counted, Function, Memory, Other, Value};
use crate::runtime::vm::Machine;

pub static TIME: &[Native] = &[
    native("sleep(secs)", |m, a| match real(&a[0])? {
        ..0.0 => Err(value_error("sleep length must be non-negative")),
        seconds => {
            m.library.slept += seconds;
            Ok(Value::Null)
        }
    }),
    native("time monotonic perf_counter process_time()", |m, _| Ok(seconds(m).into())),
    native("time_ns monotonic_ns perf_counter_ns()", |m, _| whole(seconds(m) * 1e9)),
];

pub static SYS: &[Native] = &[
    native("exit(status?)", exit),
    native("getrecursionlimit()", |m, _| Ok(count(m.deepest as usize))),
    native("setrecursionlimit(limit)", |m, a| {
        m.deepest = m.world.limits.call_depth.min(integer(&a[0])?.max(1) as u64);
        Ok(Value::Null)
    }),
];

pub static FUNCTOOLS: &[Native] = &[
    plain("with_memory(function results lone several)", |_, a| {
        let [
            Value::Function(function),
            Value::Dictionary(results),
            Value::Function(lone),
            Value::Function(several),
        ] = a
        else {
            return Ok(a[0].clone());
        };
        let memory = Memory { results: results.clone(), learners: [lone.clone(), several.clone()] };
        let (code, held) = (function.code.clone(), function.held.clone());
        Ok(Value::Function(
            Function { code, memory: Some(memory.into()), _counted: Counted::new(held.len()), held }.into(),
        ))
    }),
    plain("bound(function first)", |_, a| {
        Ok(if a[0].is_function() { Other::Bound(a[1].clone(), a[0].clone()).into() } else { Value::Null })
    }),
    plain("memory_key(arguments)", |_, a| {
        Ok(a[0].as_items().map_or(Value::Null, |arguments| Memory::key(&arguments.items.borrow())))
    }),
];

pub static STDIN: &[Native] =
    &[native("readline()", |m, _| Ok(Value::text(read_line(m)?.map_or(String::new(), |line| line + "\n"))))];

pub static STDOUT: &[Native] = &[
    native("write(text)", |m, a| {
        string(&a[0]).and_then(|text| m.world.write(text).map(|()| count(text.chars().count())))
    }),
    native("flush()", nothing),
];

/// What goes there is no part of a program's text.
pub static STDERR: &[Native] = &[native("write(text)", nothing), native("flush()", nothing)];

fn seconds(machine: &Machine) -> f64 {
    machine.library.slept + (machine.world.meter.milliseconds() + 1.0) / 1000.0
}

pub fn read_line(machine: &mut Machine) -> Result<Option<String>> {
    builtins::read_line(&mut machine.world)
}

pub fn exit(machine: &mut Machine, inputs: &[Value]) -> Result {
    let class = Value::Class(machine.exception_class("SystemExit"));
    let exit = machine.call_value(&class, inputs[0].given().cloned().into_iter().collect(), Vec::new())?;
    Err(machine.raise(&exit)?)
}

//! The modules `time` and `sys`.

use crate::runtime::classic::builtins;
use crate::runtime::fault::Result;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::native::{Native, count, done, native, nothing};
use crate::runtime::python::protocols::exceptions::value_error;
use crate::runtime::python::protocols::{joined, string};
use crate::runtime::python::types::number::{integer, real, whole};
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;

pub static TIME: &[Native] = &[
    native("sleep(secs)", |m, a| match real(&a[0])? {
        ..0.0 => Err(value_error("sleep length must be non-negative")),
        seconds => {
            let is_frame = m.world.python.screen.is_some() && m.world.is_screen_live();
            done(m.world.sleep(seconds, is_frame))
        }
    }),
    native("time()", |m, _| Ok(m.world.read_date()?.into())),
    native("time_ns()", |m, _| whole(m.world.read_date()? * 1e9)),
    native("monotonic perf_counter process_time()", |m, _| Ok(m.world.read_clock()?.into())),
    native("monotonic_ns perf_counter_ns()", |m, _| whole(m.world.read_clock()? * 1e9)),
];

pub static SYS: &[Native] = &[
    native("exit(status?)", exit),
    native("getrecursionlimit()", |m, _| Ok(count(m.deepest as usize))),
    native("setrecursionlimit(limit)", |m, a| {
        m.deepest = m.world.meter.limits.call_depth.min(integer(&a[0])?.max(1) as u64);
        Ok(Value::Null)
    }),
];

pub static STDIN: &[Native] = &[
    native("readline()", |m, _| Ok(Value::text(read_line(m)?.map_or(String::new(), |line| line + "\n"))))
        .waiting(),
    native("read()", |m, _| all_lines(m).and_then(|lines| joined(&lines, "", &mut m.world.meter))),
    native("readlines()", |m, _| all_lines(m).map(Value::array)),
];

fn all_lines(machine: &mut Machine) -> Result<Vec<Value>> {
    let stream = Value::Class(machine.class(Kind::Stdin));
    machine.members(&stream)
}

pub static STDOUT: &[Native] = &[
    native("write(text)", |m, a| {
        string(&a[0]).and_then(|text| m.world.write(text).map(|()| count(text.chars().count())))
    }),
    native("flush()", nothing),
];

/// What goes there is no part of a program's text.
pub static STDERR: &[Native] = &[native("write(text)", nothing), native("flush()", nothing)];

pub fn read_line(machine: &mut Machine) -> Result<Option<String>> {
    builtins::read_line(&mut machine.world)
}

pub fn exit(machine: &mut Machine, inputs: &[Value]) -> Result {
    let class = Value::Class(machine.exception_class("SystemExit"));
    let exit = machine.call_value(&class, inputs[0].given().cloned().into_iter().collect(), Vec::new())?;
    Err(machine.raise(&exit)?)
}

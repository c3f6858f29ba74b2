//! What Pythons after 3.11 added to the module, and the little of Tk's canvas that scripts ask for.

use super::{finite, pen};
use crate::drawing::Point;
use crate::runtime::fault::Result;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::native::{Native, done, native};
use crate::runtime::value::{Instance, Value};
use crate::runtime::vm::Machine;
use crate::source::Problem;

/// A context manager that holds an object, and two calls of its methods. Each is a name and then arguments.
pub static CONTEXT: &[Native] = &[
    native("__enter__(self)", |m, a| done(call_stored(m, &a[0], "_first"))),
    native("__exit__(self *)", |m, a| done(call_stored(m, &a[0], "_last"))),
];

pub static CANVAS: &[Native] = &[
    native("postscript(self cnf? **?)", |m, _| save(m).map(|_| Value::text(""))),
    native("config(self cursor?)", |_, _| Ok(Value::Nothing)),
    native("configure(self cursor?)", |_, _| Ok(Value::Nothing)),
];

fn call_stored(machine: &mut Machine, context: &Value, field: &'static str) -> Result {
    let [object, call] = ["_object", field].map(|name| machine.world.symbols.intern_static(name));
    let (object, mut call) = (
        machine.attribute(context, object)?,
        machine.attribute(context, call).and_then(|call| machine.members(&call))?,
    );
    let method = machine.slot_named(&call.remove(0)).and_then(|name| machine.attribute(&object, name))?;
    machine.call_value(&method, call, Vec::new())
}

/// For `with`: it calls one method of `object` on the way in, and another on the way out.
pub(super) fn context(machine: &mut Machine, object: &Value, calls: [(&str, Option<i64>); 2]) -> Result {
    let context = Instance::new(machine.class(Kind::Context));
    context.set_field(machine.world.symbols.intern_static("_object"), object.clone());
    for (field, (name, argument)) in ["_first", "_last"].into_iter().zip(calls) {
        let call: Vec<Value> = [Value::text(name)].into_iter().chain(argument.map(Value::Integer)).collect();
        context.set_field(machine.world.symbols.intern_static(field), Value::tuple(call));
    }
    Ok(Value::Instance(context))
}

pub(super) fn save(machine: &mut Machine) -> Result {
    let note = Problem::note(machine.world.span, "a script saves no file here");
    machine.world.tell(note.help("`-o FILE` names the file for its picture"));
    Ok(Value::Null)
}

/// Takes `turtle, x, y, fill_gap`. Without a gap to fill, an open fill is ended here and begun again there.
pub(super) fn teleport(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (turtle, fills_gap) = (&inputs[0], machine.flag(&inputs[3])?);
    let artist = machine.turtle(turtle)?;
    let (was_down, restarts) = (artist.turtle.pen.is_down, artist.turtle.fill.is_some() && !fills_gap);
    let [x, y] = artist.turtle.coordinates();
    let [x, y] = [inputs[1].given().unwrap_or(&x), inputs[2].given().unwrap_or(&y)];
    let (to, is_whole) =
        (Point::new(finite(x)?, finite(y)?), [x, y].map(|part| matches!(part, Value::Integer(_))));
    if restarts {
        artist.end_fill()?;
    }
    pen::setting(machine, "pendown", &[turtle.clone(), false.into()])?;
    let mut artist = machine.turtle(turtle)?.recorded();
    let clock = *artist.books.clock;
    artist.jump(to, is_whole)?;
    *artist.books.clock = clock;
    artist.books.scene.forget_walk();
    artist.put_pen(was_down)?;
    if restarts { machine.turtle(turtle)?.recorded().begin_fill() } else { Ok(Value::Null) }
}

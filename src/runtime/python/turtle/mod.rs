//! The module `turtle`. Its turtles draw on the scene in Tk's stacking order, and each can take its own marks back.

mod additions;
mod fill;
mod handlers;
mod history;
mod motion;
mod paint;
mod pen;
mod screen;
mod shapes;
mod sheet;
mod state;

use super::native::kinds::Kind;
use super::native::{Native, count, done, native, nothing};
use super::protocols::exceptions::{exception, type_error, value_error};
use super::protocols::repr::type_name;
use super::types::number::{hypot, integer, real};
use crate::ast::Motion;
use crate::drawing::Point;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::value::{Array, Instance, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;
use state::{Artist, Turtle};

pub use additions::{CANVAS, CONTEXT};
use handlers::Trigger;
pub use screen::SCREEN;
pub use screen::Screen;
pub use shapes::SHAPE;

pub static MODULE: &[Native] = &[native("Screen()", |m, _| Ok(m.screen_object()))];

pub static VECTOR: &[Native] = &[
    native("__new__(x y)", |_, a| Ok(Value::Vector(Array::new(a.to_vec(), 0)))),
    native("rotate(self angle)", |m, a| {
        Ok(vector(motion::rotated(m.point(&a[0], &Value::Null)?, real(&a[1])?)))
    }),
];

pub static TURTLE: &[Native] = &[
    native("__init__(self shape? undobuffersize? visible?)", initialize),
    native("forward fd(self distance)", |m, a| moved(m, a, Motion::Forward)).moving(Motion::Forward),
    native("back backward bk(self distance)", |m, a| moved(m, a, Motion::Back)).moving(Motion::Back),
    native("left lt(self angle)", |m, a| moved(m, a, Motion::Left)).moving(Motion::Left),
    native("right rt(self angle)", |m, a| moved(m, a, Motion::Right)).moving(Motion::Right),
    native("goto setpos setposition(self x y?)", motion::go_to),
    native("setx(self x)", |m, a| motion::go_along(m, a, 0)),
    native("sety(self y)", |m, a| motion::go_along(m, a, 1)),
    native("setheading seth(self to_angle)", |m, a| done(m.turtle(&a[0])?.recorded().face(finite(&a[1])?))),
    native("home(self)", |m, a| {
        motion::go_to(m, &[a[0].clone(), count(0), count(0)])?;
        done(m.turtle(&a[0])?.recorded().face(0.0))
    }),
    native("circle(self radius extent? steps?)", motion::circle),
    native("pos position(self)", |m, a| {
        Ok(Value::Vector(Array::new(m.turtle(&a[0])?.turtle.coordinates().into(), 0)))
    }),
    native("xcor(self)", |m, a| Ok(m.turtle(&a[0])?.turtle.coordinates()[0].clone())),
    native("ycor(self)", |m, a| Ok(m.turtle(&a[0])?.turtle.coordinates()[1].clone())),
    native("heading(self)", |m, a| Ok(m.turtle(&a[0])?.turtle.heading().into())),
    native("towards(self x y?)", |m, a| {
        let (to, turtle) = (m.point(&a[1], &a[2])?, m.turtle(&a[0])?.turtle);
        Ok(turtle.heading_along(to - turtle.pose.position).into())
    }),
    native("distance(self x y?)", |m, a| {
        let step = m.point(&a[1], &a[2])? - m.turtle(&a[0])?.turtle.pose.position;
        Ok(hypot(&[step.x, step.y]).into())
    }),
    native("degrees(self fullcircle?)", |m, a| {
        m.turtle(&a[0])?.set_full_circle(a[1].given().map_or(Ok(360.0), finite)?)
    }),
    native("radians(self)", |m, a| m.turtle(&a[0])?.set_full_circle(std::f64::consts::TAU)),
    native("penup pu up(self)", |m, a| m.turtle(&a[0])?.put_pen(false)),
    native("pendown pd down(self)", |m, a| m.turtle(&a[0])?.put_pen(true)),
    native("isdown(self)", |m, a| pen::setting(m, "pendown", &[a[0].clone(), Value::Null])),
    native("pensize width(self width?)", |m, a| pen::setting(m, "pensize", a)),
    native("speed(self speed?)", |m, a| pen::setting(m, "speed", a)),
    native("resizemode(self rmode?)", |m, a| pen::setting(m, "resizemode", a)),
    native("showturtle st(self)", |m, a| pen::setting(m, "shown", &[a[0].clone(), true.into()])),
    native("hideturtle ht(self)", |m, a| pen::setting(m, "shown", &[a[0].clone(), false.into()])),
    native("isvisible(self)", |m, a| pen::setting(m, "shown", &[a[0].clone(), Value::Null])),
    native("color(self *)", pen::color),
    native("pencolor(self *)", |m, a| pen::one_color(m, "pencolor", a)),
    native("fillcolor(self *)", |m, a| pen::one_color(m, "fillcolor", a)),
    native("pen(self pen? **?)", pen::pen),
    native("filling(self)", |m, a| Ok(m.turtle(&a[0])?.turtle.fill.is_some().into())),
    native("begin_fill(self)", |m, a| m.turtle(&a[0])?.recorded().begin_fill()),
    native("end_fill(self)", |m, a| done(m.turtle(&a[0])?.end_fill())),
    native("dot(self size? *)", pen::dot),
    native("write(self arg move? align? font?)", pen::write),
    native("clear(self)", |m, a| done(m.about_to_clear(&a[0])?.clear())),
    native("reset(self)", |m, a| done(m.about_to_clear(&a[0])?.reset())),
    native("undo(self)", |m, a| done(m.turtle(&a[0])?.undo())),
    native("undobufferentries(self)", |m, a| Ok(count(m.turtle(&a[0])?.turtle.history.len()))),
    native("setundobuffer(self size)", |m, a| {
        m.turtle(&a[0])?.set_history(a[1].given().map_or(Ok(0), integer)?)
    }),
    native("shape(self name?)", shapes::shape),
    native("shapesize turtlesize(self stretch_wid? stretch_len? outline?)", shapes::size),
    native("shearfactor(self shear?)", |m, a| shapes::user_setting(m, "shearfactor", a)),
    native("tiltangle settiltangle(self angle?)", shapes::tilt_angle),
    native("tilt(self angle)", |m, a| {
        let tilt = real(&shapes::tilt_angle(m, &[a[0].clone(), Value::Null])?)?;
        shapes::tilt_angle(m, &[a[0].clone(), (tilt + finite(&a[1])?).into()])
    }),
    native("shapetransform(self t11? t12? t21? t22?)", shapes::transform),
    native("get_shapepoly(self)", shapes::corners),
    native("stamp(self)", shapes::stamp),
    native("clearstamp(self stampid)", |m, a| {
        done(m.turtle(&a[0])?.clear_stamps(|_, stamp| count(stamp as usize).is_same(&a[1])))
    }),
    native("clearstamps(self n?)", shapes::clear_stamps),
    native("begin_poly(self)", |m, a| m.turtle(&a[0])?.begin_polygon()),
    native("end_poly(self)", |m, a| {
        m.turtle(&a[0])?.turtle.is_tracing = false;
        Ok(Value::Null)
    }),
    native("get_poly(self)", |m, a| {
        m.turtle(&a[0])?.turtle.polygon.clone().map_or(Ok(Value::Null), |corners| {
            m.world
                .meter
                .afford_items(8 * corners.len())
                .map(|()| Value::tuple(corners.into_iter().map(vector).collect::<Vec<_>>()))
        })
    }),
    native("clone(self)", clone),
    native("getturtle getpen(self)", |_, a| Ok(a[0].clone())),
    native("getscreen(self)", |m, _| Ok(m.screen_object())),
    native("onclick(self fun btn? add?)", |m, a| {
        handlers::on_turtle(m, a, |number| Trigger::Press(Some(number)))
    }),
    native("ondrag(self fun btn? add?)", |m, a| handlers::on_turtle(m, a, Trigger::Drag)),
    native("onrelease(self fun btn? add?)", |m, a| handlers::on_turtle(m, a, Trigger::Release)),
    native("teleport(self x? y? * fill_gap?)", additions::teleport),
    native("fill(self)", |m, a| additions::context(m, &a[0], [("begin_fill", None), ("end_fill", None)])),
    native("poly(self)", |m, a| additions::context(m, &a[0], [("begin_poly", None), ("end_poly", None)])),
    native("_update _update_data(self)", nothing),
];

/// It has a turtle's other methods too.
pub static RAW_TURTLE: &[Native] =
    &[native("__init__(self canvas? shape? undobuffersize? visible?)", |m, a| {
        initialize(m, &[&a[..1], &a[2..]].concat())
    })];

fn moved(machine: &mut Machine, inputs: &[Value], motion: Motion) -> Result {
    done(machine.turtle(&inputs[0])?.recorded().perform(motion, finite(&inputs[1])?))
}

/// Makes a walk or a turn that needs nothing of the machine. Without an `object`, it is that of the turtle that has no name.
#[inline(always)]
pub fn move_in_place(
    world: &mut World,
    motion: Motion,
    object: Option<&Value>,
    amount: &Value,
) -> Option<Result<()>> {
    let Value::Instance(object) = object.or_else(|| world.python.screen.as_ref()?.anonymous.as_ref())? else {
        return None;
    };
    let amount = match *amount {
        Value::Number(number) if number.is_finite() => number,
        Value::Integer(integer) => integer as f64,
        _ => return None,
    };
    let index = object.turtle.get()? as usize;
    Some(world.artist(index).recorded().perform(motion, amount))
}

fn graphics_error(message: impl Into<String>) -> Fault {
    exception("TurtleGraphicsError", message)
}

#[inline]
fn finite(value: &Value) -> Result<f64> {
    Some(real(value)?)
        .filter(|number| number.is_finite())
        .ok_or_else(|| value_error("a finite number is needed here"))
}

fn vector(point: Point) -> Value {
    Value::Vector(Array::new(vec![point.x.into(), point.y.into()], 0))
}

impl Machine {
    #[inline]
    fn turtle(&mut self, object: &Value) -> Result<Artist<'_>> {
        let number = if let Value::Instance(instance) = object {
            instance.turtle.get().map(|number| number as usize)
        } else {
            None
        };
        let help = || {
            Some(
                if matches!(object, Value::Instance(_)) {
                    "start its `__init__` with `super().__init__()`"
                } else {
                    "make a turtle first, with brackets: `Turtle()`"
                }
                .into(),
            )
        };
        let Some(number) = number else {
            return Err(exception("AttributeError", format!("this `{}` is not a turtle", type_name(object)))
                .help(help()));
        };
        Ok(self.world.artist(number))
    }

    fn about_to_clear(&mut self, object: &Value) -> Result<Artist<'_>> {
        if self.turtle(object)?.turtle.has_marks() {
            self.world.before_clearing(0.0)?;
        }
        self.turtle(object)
    }

    /// The one that the module's functions command.
    #[inline]
    pub fn anonymous_turtle(&mut self) -> Result {
        if let Some(turtle) = &self.screen().anonymous {
            return Ok(turtle.clone());
        }
        let class = Value::Class(self.class(Kind::Turtle));
        let turtle = self.call_value(&class, Vec::new(), Vec::new())?;
        Ok(self.screen().anonymous.insert(turtle).clone())
    }

    /// Two numbers, a pair of them, or a turtle.
    fn point(&mut self, x: &Value, y: &Value) -> Result<Point> {
        match (x, y.given()) {
            (_, Some(y)) => Ok(Point::new(finite(x)?, finite(y)?)),
            (Value::Instance(_), _) if self.turtle(x).is_ok() => Ok(self.turtle(x)?.turtle.pose.position),
            _ => self.unpacked(x, 2, 2).and_then(|pair| Ok(Point::new(finite(&pair[0])?, finite(&pair[1])?))),
        }
    }

    fn enlist(&mut self, object: &Value, turtle: Turtle) -> Result<()> {
        let Value::Instance(instance) = object else { return Err(type_error("a turtle is needed here")) };
        self.world.meter.keep(2 * size_of::<Turtle>())?;
        instance.set_field(self.world.symbols.intern("screen"), self.screen_object());
        instance.turtle.set(Some(self.world.add_turtle(object, turtle) as u32));
        Ok(())
    }
}

fn initialize(machine: &mut Machine, inputs: &[Value]) -> Result {
    let turtle = Turtle::new(machine.screen().mode, machine.world.scene.initial_pen);
    machine.enlist(&inputs[0], turtle)?;
    if inputs[1].given().is_some() {
        shapes::shape(machine, &inputs[..2])?;
    }
    pen::setting(machine, "shown", &[inputs[0].clone(), inputs[3].clone()])?;
    machine.turtle(&inputs[0])?.set_history(if inputs[2].is_nothing() {
        history::USUAL_LENGTH
    } else {
        inputs[2].given().map_or(Ok(0), integer)?
    })
}

fn clone(machine: &mut Machine, inputs: &[Value]) -> Result {
    let turtle = machine.turtle(&inputs[0])?.twin()?;
    let twin = Instance::new(machine.class_of(&inputs[0]));
    if let Value::Instance(original) = &inputs[0] {
        twin.fields.replace(original.fields.borrow().clone());
        twin.named.set(original.named.get());
    }
    let twin = Value::Instance(twin);
    machine.enlist(&twin, turtle).map(|()| twin)
}

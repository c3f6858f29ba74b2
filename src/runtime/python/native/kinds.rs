//! The table of the library's classes and modules, and of what each one has.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{IMPLIED, Native};
use crate::ast::python_names::{self as names, Members};
use crate::runtime::python::modules::{math, random, support, system};
use crate::runtime::python::types::{dict, list, object, set, str};
use crate::runtime::python::{builtins, turtle};
use crate::runtime::value::{Class, HeapObject, Value};

/// The classes come first, and then the modules.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) enum Kind {
    Object,
    BaseException,
    Turtle,
    RawTurtle,
    Screen,
    Context,
    Canvas,
    Shape,
    Type,
    Int,
    Bool,
    Float,
    Str,
    List,
    Tuple,
    Dict,
    Set,
    Range,
    Slice,
    Property,
    Vec2D,
    NoneType,
    Function,
    Iterator,
    View,
    Builtins,
    Math,
    Random,
    Time,
    Runtime,
    Sys,
    Stdin,
    Stdout,
    Stderr,
    TurtleModule,
}

/// A kind, its name, its functions, and the names that it declares.
type Row = (Kind, &'static str, &'static [Native], Members);

pub static ROWS: [Row; Kind::COUNT] = [
    (Kind::Object, "object", object::OBJECT, Members::refusing("")),
    (Kind::BaseException, "BaseException", object::EXCEPTION, Members::refusing("with_traceback add_note")),
    (Kind::Turtle, "Turtle", turtle::TURTLE, names::TURTLE),
    (Kind::RawTurtle, "RawTurtle", turtle::RAW_TURTLE, Members::refusing("")),
    (Kind::Screen, "_Screen", turtle::SCREEN, names::SCREEN),
    (Kind::Context, "context", turtle::CONTEXT, Members::refusing("")),
    (Kind::Canvas, "Canvas", turtle::CANVAS, Members::refusing("")),
    (Kind::Shape, "Shape", turtle::SHAPE, Members::refusing("")),
    (Kind::Type, "type", object::TYPE, Members::refusing("mro")),
    (
        Kind::Int,
        "int",
        object::INT,
        Members::refusing("to_bytes from_bytes real imag numerator denominator conjugate"),
    ),
    (Kind::Bool, "bool", object::BOOL, Members::refusing("")),
    (
        Kind::Float,
        "float",
        object::FLOAT,
        Members::refusing("hex fromhex real imag as_integer_ratio conjugate"),
    ),
    (Kind::Str, "str", str::STR, Members::refusing("encode expandtabs format_map isidentifier isprintable")),
    (Kind::List, "list", list::LIST, Members::refusing("")),
    (Kind::Tuple, "tuple", list::TUPLE, Members::refusing("")),
    (Kind::Dict, "dict", dict::DICT, Members::refusing("")),
    (Kind::Set, "set", set::SET, Members::refusing("symmetric_difference_update")),
    (Kind::Range, "range", object::RANGE, Members::refusing("count index")),
    (Kind::Slice, "slice", object::SLICE, Members::refusing("indices")),
    (Kind::Property, "property", object::PROPERTY, Members::refusing("deleter getter")),
    (Kind::Vec2D, "Vec2D", turtle::VECTOR, Members::refusing("")),
    (Kind::NoneType, "NoneType", &[], Members::refusing("")),
    (Kind::Function, "function", &[], Members::refusing("")),
    (Kind::Iterator, "generator", object::ITERATOR, Members::refusing("send throw close")),
    (Kind::View, "dict_view", &[], Members::refusing("isdisjoint mapping")),
    (Kind::Builtins, "builtins", builtins::FUNCTIONS, names::BUILTINS),
    (Kind::Math, "math", math::FUNCTIONS, names::MATH),
    (Kind::Random, "_random", random::FUNCTIONS, names::RANDOM),
    (Kind::Time, "_time", system::TIME, names::TIME),
    (Kind::Runtime, "_runtime", support::FUNCTIONS, names::RUNTIME),
    (Kind::Sys, "sys", system::SYS, names::SYS),
    (Kind::Stdin, "stdin", system::STDIN, Members::refusing("buffer")),
    (Kind::Stdout, "stdout", system::STDOUT, Members::refusing("buffer reconfigure")),
    (Kind::Stderr, "stderr", system::STDERR, Members::refusing("buffer reconfigure")),
    (Kind::TurtleModule, "turtle", turtle::MODULE, names::TURTLE_MODULE),
];

/// Each class of exception, and those that inherit from it.
static EXCEPTIONS: [(&str, &str); 8] = [
    ("BaseException", "Exception SystemExit KeyboardInterrupt GeneratorExit"),
    (
        "Exception",
        "ArithmeticError AssertionError AttributeError EOFError ImportError LookupError MemoryError \
         NameError OSError IOError RuntimeError StopIteration SyntaxError TypeError ValueError Warning",
    ),
    ("ArithmeticError", "OverflowError ZeroDivisionError FloatingPointError"),
    ("LookupError", "IndexError KeyError"),
    ("NameError", "UnboundLocalError"),
    ("OSError", "FileNotFoundError FileExistsError PermissionError"),
    ("RuntimeError", "NotImplementedError RecursionError"),
    ("ImportError", "ModuleNotFoundError"),
];

/// What a name in a class or a module stands for.
#[derive(Clone, Copy)]
pub(crate) enum Member {
    Native(usize),
    Class(Kind),
    Exception,
    Constant(Constant),
}

#[derive(Clone, Copy)]
pub(crate) enum Constant {
    Number(f64),
    Integer(i64),
    Arguments,
}

impl Constant {
    pub fn make(self) -> Value {
        match self {
            Constant::Number(number) => number.into(),
            Constant::Integer(integer) => Value::Integer(integer),
            Constant::Arguments => Value::array(vec![Value::text("")]),
        }
    }
}

impl Kind {
    pub const COUNT: usize = Kind::TurtleModule as usize + 1;

    pub fn of(class: &Class) -> Option<Kind> {
        class.built_in.map(|index| ROWS[index].0)
    }

    #[inline]
    pub fn of_value(value: &Value) -> Kind {
        match (value, value.as_heap_object()) {
            (Value::Text(_), _) => Kind::Str,
            (Value::Array(_), _) => Kind::List,
            (Value::Tuple(_), _) => Kind::Tuple,
            (Value::Vector(_), _) => Kind::Vec2D,
            (Value::Dictionary(dictionary), _) => {
                if dictionary.is_set {
                    Kind::Set
                } else {
                    Kind::Dict
                }
            }
            (Value::Integer(_), _) | (_, Some(HeapObject::BigInt(_))) => Kind::Int,
            (Value::Number(_), _) => Kind::Float,
            (Value::Bool(_), _) => Kind::Bool,
            (Value::Null, _) => Kind::NoneType,
            (Value::Class(_), _) => Kind::Type,
            (Value::Function(_) | Value::Native(_), _) | (_, Some(HeapObject::Bound(..))) => Kind::Function,
            (_, Some(HeapObject::Range { .. })) => Kind::Range,
            (_, Some(HeapObject::Slice(_))) => Kind::Slice,
            (_, Some(HeapObject::Property(..))) => Kind::Property,
            (_, Some(HeapObject::Iterator(_))) => Kind::Iterator,
            (_, Some(HeapObject::View(..))) => Kind::View,
            _ => Kind::Object,
        }
    }

    pub fn name(self) -> &'static str {
        ROWS[self as usize].1
    }

    pub fn is_module(self) -> bool {
        self >= Kind::Builtins
    }

    /// Whether its objects have attributes of their own, so that a program's class can inherit from it.
    pub fn has_instances(self) -> bool {
        self <= Kind::Shape
    }

    fn is_built_in(self) -> bool {
        matches!(self, Kind::Object | Kind::BaseException) || (Kind::Type..=Kind::Property).contains(&self)
    }

    /// The number of its first function.
    pub const fn first_native(self) -> usize {
        (self as usize) << 8
    }

    pub fn named(name: &str) -> Option<Kind> {
        ROWS.iter().find(|row| row.1 == name && row.0.is_built_in()).map(|row| row.0)
    }

    pub fn module(name: &str) -> Option<Kind> {
        [Kind::Math, Kind::Random, Kind::Time, Kind::Runtime, Kind::Sys, Kind::TurtleModule]
            .into_iter()
            .find(|kind| kind.name() == name)
    }

    /// Each spelling of each of its functions, with the function's number.
    fn natives(self) -> impl Iterator<Item = (&'static str, usize)> {
        ROWS[self as usize]
            .2
            .iter()
            .zip(self.first_native()..)
            .flat_map(|(native, number)| native.names().map(move |name| (name, number)))
    }

    pub fn native(self, name: &str) -> Option<usize> {
        self.natives().find(|native| native.0 == name).map(|native| native.1)
    }

    /// It is the first of its functions.
    pub fn constructor(self) -> Option<usize> {
        (Kind::Type..=Kind::Vec2D).contains(&self).then_some((self as usize) << 8)
    }

    pub fn members(self) -> Vec<(&'static str, Member)> {
        use std::f64::consts::{E, PI, TAU};
        let mut members: Vec<_> =
            self.natives().map(|(name, number)| (name, Member::Native(number))).collect();
        match self {
            Kind::RawTurtle => members.extend(Kind::Turtle.members().into_iter().skip(1)),
            Kind::Math => members.extend(
                [("pi", PI), ("tau", TAU), ("e", E), ("inf", f64::INFINITY), ("nan", f64::NAN)]
                    .map(|(name, number)| (name, Member::Constant(Constant::Number(number)))),
            ),
            Kind::Sys => {
                members.extend(
                    [Kind::Stdin, Kind::Stdout, Kind::Stderr]
                        .map(|stream| (stream.name(), Member::Class(stream))),
                );
                members.extend(
                    [
                        ("maxsize", Constant::Integer(i64::MAX)),
                        ("argv", Constant::Arguments),
                        ("path", Constant::Arguments),
                    ]
                    .map(|(name, value)| (name, Member::Constant(value))),
                );
            }
            Kind::TurtleModule => {
                // Where both have a name, the turtle's method is the function.
                let methods = Kind::Screen
                    .natives()
                    .chain(Kind::Turtle.natives())
                    .filter(|method| !method.0.starts_with('_'));
                members.extend(methods.map(|(name, number)| (name, Member::Native(number | IMPLIED))));

                members.extend(
                    [
                        ("Turtle", Kind::Turtle),
                        ("Pen", Kind::Turtle),
                        ("RawTurtle", Kind::RawTurtle),
                        ("RawPen", Kind::RawTurtle),
                        ("TurtleScreen", Kind::Screen),
                        ("_Screen", Kind::Screen),
                        ("Shape", Kind::Shape),
                        ("Vec2D", Kind::Vec2D),
                    ]
                    .map(|(name, kind)| (name, Member::Class(kind))),
                );
                members.extend(["Terminator", "TurtleGraphicsError"].map(|name| (name, Member::Exception)));
            }
            _ => {}
        }
        members
    }
}

impl Value {
    /// The number of the library's function that it is. A class such as `int` stands for the one that makes its values.
    #[inline(always)]
    pub fn as_native(&self) -> Option<usize> {
        match self {
            Value::Native(number) => Some(*number),
            Value::Class(class) => Kind::of(class)?.constructor(),
            _ => None,
        }
    }
}

/// The methods of one name among those of strings, lists, dictionaries and sets: for each, its place among the class's
/// functions, or 0.
#[derive(Clone, Copy, Default)]
pub struct Methods(pub [u8; 4]);

impl Methods {
    const OWNERS: [Kind; 4] = [Kind::Str, Kind::List, Kind::Dict, Kind::Set];

    pub fn named(name: &str) -> Option<Methods> {
        static ALL: LazyLock<FxHashMap<&str, Methods>> = LazyLock::new(|| {
            let mut all = FxHashMap::<_, Methods>::default();
            for (index, owner) in Methods::OWNERS.into_iter().enumerate() {
                for (name, number) in owner.natives() {
                    all.entry(name).or_default().0[index] = number as u8;
                }
            }
            all
        });
        ALL.get(name).copied()
    }

    /// The number of the object's own.
    #[inline(always)]
    pub fn of(self, object: &Value) -> Option<usize> {
        let [of_str, of_list, of_dict, of_set] = self.0;
        let (owner, place) = match object {
            Value::Text(_) => (Kind::Str, of_str),
            Value::Array(_) => (Kind::List, of_list),
            Value::Dictionary(set) if set.is_set => (Kind::Set, of_set),
            Value::Dictionary(_) => (Kind::Dict, of_dict),
            _ => return None,
        };
        (place > 0).then_some(owner.first_native() + usize::from(place))
    }
}

pub fn lacks(kind: Kind, name: &str) -> bool {
    // Tk's canvas has hundreds of methods.
    kind == Kind::Canvas || ROWS[kind as usize].3.refuses(name)
}

pub fn base_of_exception(name: &str) -> &'static str {
    EXCEPTIONS
        .iter()
        .find(|row| row.1.split(' ').any(|derived| derived == name))
        .map_or("Exception", |row| row.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_is_at_its_kinds_index() {
        assert!(ROWS.iter().enumerate().all(|(index, row)| row.0 as usize == index && row.2.len() <= 256));
    }

    #[test]
    fn the_declared_names_are_those_that_are_implemented() {
        let set = |names: Vec<&'static str>| std::collections::BTreeSet::from_iter(names);
        let implemented = |kind: Kind| set(kind.members().into_iter().map(|member| member.0).collect());
        for kind in [Kind::Math, Kind::Random, Kind::Time, Kind::Runtime, Kind::Sys, Kind::TurtleModule] {
            assert_eq!(set(names::members_of(kind.name()).unwrap().0), implemented(kind));
        }
        assert_eq!(set(names::TURTLE.supported().collect()), implemented(Kind::Turtle));
        assert_eq!(set(names::SCREEN.supported().collect()), implemented(Kind::Screen));

        let mut built_ins = implemented(Kind::Builtins);
        built_ins.extend(ROWS.iter().filter(|row| row.0.is_built_in()).map(|row| row.1));
        built_ins.extend(EXCEPTIONS.iter().flat_map(|row| row.1.split(' ')));
        built_ins.extend(["__name__", "__doc__", "NotImplemented"]);
        assert_eq!(set(names::BUILTINS.supported().collect()), built_ins);
    }
}

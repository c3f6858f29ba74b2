//! The table of the library's classes and modules, and of what each one has.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{IMPLIED, Native};
use crate::runtime::python::modules::{iterators, math, random, system};
use crate::runtime::python::types::{list, object, str};
use crate::runtime::python::{builtins, turtle};
use crate::runtime::value::{Class, Other, Value};

/// The classes come first, and then the modules.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) enum Kind {
    Object,
    BaseException,
    Turtle,
    Screen,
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
    Iterators,
    Functools,
    Time,
    Sys,
    Stdin,
    Stdout,
    Stderr,
    TurtleModule,
}

/// A kind, its name, its functions, and those that it has in Python and not here.
type Row = (Kind, &'static str, &'static [Native], &'static str);

pub static ROWS: [Row; Kind::COUNT] = [
    (Kind::Object, "object", object::OBJECT, ""),
    (Kind::BaseException, "BaseException", object::EXCEPTION, "with_traceback add_note"),
    (Kind::Turtle, "Turtle", turtle::TURTLE, "turtle undobuffer items currentLine stampItems"),
    (Kind::Screen, "_Screen", turtle::SCREEN, "getcanvas cv canvwidth canvheight xscale yscale"),
    (Kind::Shape, "Shape", turtle::SHAPE, ""),
    (Kind::Type, "type", object::TYPE, "mro"),
    (Kind::Int, "int", object::INT, "to_bytes from_bytes real imag numerator denominator conjugate"),
    (Kind::Bool, "bool", object::BOOL, ""),
    (Kind::Float, "float", object::FLOAT, "hex fromhex real imag as_integer_ratio conjugate"),
    (Kind::Str, "str", str::STR, "encode expandtabs format_map isidentifier isprintable"),
    (Kind::List, "list", list::LIST, ""),
    (Kind::Tuple, "tuple", list::TUPLE, ""),
    (Kind::Dict, "dict", list::DICT, ""),
    (Kind::Set, "set", list::SET, "symmetric_difference_update"),
    (Kind::Range, "range", object::RANGE, "count index"),
    (Kind::Slice, "slice", object::SLICE, "indices"),
    (Kind::Property, "property", object::PROPERTY, "deleter getter"),
    (Kind::Vec2D, "Vec2D", turtle::VECTOR, ""),
    (Kind::NoneType, "NoneType", &[], ""),
    (Kind::Function, "function", &[], ""),
    (Kind::Iterator, "generator", object::ITERATOR, "send throw close"),
    (Kind::View, "dict_view", &[], "isdisjoint mapping"),
    (
        Kind::Builtins,
        "builtins",
        builtins::FUNCTIONS,
        "open eval exec compile complex bytes bytearray frozenset memoryview globals locals vars dir id \
         hash help breakpoint ascii delattr __file__ __import__",
    ),
    (Kind::Math, "math", math::FUNCTIONS, "erf erfc gamma lgamma frexp nextafter ulp"),
    (Kind::Random, "_random", random::FUNCTIONS, ""),
    (Kind::Iterators, "_iterators", iterators::FUNCTIONS, ""),
    (Kind::Functools, "_functools", system::FUNCTOOLS, ""),
    (Kind::Time, "time", system::TIME, "asctime ctime gmtime localtime mktime strftime strptime"),
    (Kind::Sys, "sys", system::SYS, "executable float_info modules platform version version_info"),
    (Kind::Stdin, "stdin", system::STDIN, "read readlines buffer"),
    (Kind::Stdout, "stdout", system::STDOUT, "buffer reconfigure"),
    (Kind::Stderr, "stderr", system::STDERR, "buffer reconfigure"),
    (Kind::TurtleModule, "turtle", turtle::MODULE, "getcanvas Canvas ScrolledCanvas TK write_docstringdict"),
];

/// Each class of exception, and those that inherit from it.
static EXCEPTIONS: [(&str, &str); 7] = [
    ("BaseException", "Exception SystemExit KeyboardInterrupt GeneratorExit"),
    (
        "Exception",
        "ArithmeticError AssertionError AttributeError EOFError ImportError LookupError MemoryError \
         NameError OSError IOError RuntimeError StopIteration SyntaxError TypeError ValueError Warning",
    ),
    ("ArithmeticError", "OverflowError ZeroDivisionError FloatingPointError"),
    ("LookupError", "IndexError KeyError"),
    ("NameError", "UnboundLocalError"),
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
        match (value, value.as_other()) {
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
            (Value::Integer(_), _) | (_, Some(Other::Large(_))) => Kind::Int,
            (Value::Number(_), _) => Kind::Float,
            (Value::Bool(_), _) => Kind::Bool,
            (Value::Null, _) => Kind::NoneType,
            (Value::Class(_), _) => Kind::Type,
            (Value::Function(_) | Value::Native(_), _) | (_, Some(Other::Bound(..))) => Kind::Function,
            (_, Some(Other::Range { .. })) => Kind::Range,
            (_, Some(Other::Slice(_))) => Kind::Slice,
            (_, Some(Other::Property(..))) => Kind::Property,
            (_, Some(Other::Iterator(_))) => Kind::Iterator,
            (_, Some(Other::View(..))) => Kind::View,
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
        [
            Kind::Math,
            Kind::Random,
            Kind::Iterators,
            Kind::Functools,
            Kind::Time,
            Kind::Sys,
            Kind::TurtleModule,
        ]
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
                    ["Turtle", "Pen", "RawTurtle", "RawPen"].map(|name| (name, Member::Class(Kind::Turtle))),
                );
                members.extend(
                    [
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
    ROWS[kind as usize].3.split(' ').any(|lacking| lacking == name)
}

pub fn base_of_exception(name: &str) -> &'static str {
    EXCEPTIONS
        .iter()
        .find(|row| row.1.split(' ').any(|derived| derived == name))
        .map_or("Exception", |row| row.0)
}

pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    let classes = ROWS.iter().filter(|row| row.0.is_built_in()).map(|row| row.1);
    let exceptions = EXCEPTIONS.iter().flat_map(|row| row.1.split(' '));
    Kind::Builtins.natives().map(|native| native.0).chain(classes).chain(exceptions).chain([
        "__name__",
        "__doc__",
        "NotImplemented",
    ])
}

/// The names that a module has, and those that it has only in Python, if it is one of the library's.
pub(crate) fn members_of(module: &str) -> Option<(Vec<&'static str>, Vec<&'static str>)> {
    Kind::module(module).map(names_of)
}

/// Likewise for `Turtle`, `Screen` and `builtins`.
pub(crate) fn members_of_class(name: &str) -> Option<(Vec<&'static str>, Vec<&'static str>)> {
    [Kind::Turtle, Kind::Screen, Kind::Builtins]
        .into_iter()
        .find(|kind| kind.name().trim_start_matches('_') == name)
        .map(names_of)
}

fn names_of(kind: Kind) -> (Vec<&'static str>, Vec<&'static str>) {
    (
        kind.members().into_iter().map(|member| member.0).collect(),
        ROWS[kind as usize].3.split_whitespace().collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_is_at_its_kinds_index() {
        assert!(ROWS.iter().enumerate().all(|(index, row)| row.0 as usize == index && row.2.len() <= 256));
    }
}

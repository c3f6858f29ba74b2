//! Python, by Guido van Rossum, with the `turtle` module of Gregor Lingl.

mod bindings;
mod emit;
mod lint;
mod lower;
mod modules;
mod parse;
mod prelude;

use super::definition::{Commands, Definition, Lowering, Recognition};
use super::phrase::Precedence;
use super::{Feature, Writer};
use crate::ast::python_names::{BUILTINS, members_of};
use crate::ast::*;
use crate::drawing::{Anchor, Face, Frame, Lettering, Point};

const FRAME: Frame = Frame { scale: Point::new(1.0, -1.0), heading_sign: -1.0, ..Frame::SCREEN };

/// Arial, at 8 points.
const LETTERING: Lettering =
    Lettering { height: 32.0 / 3.0, face: Face::Sans, anchor: Anchor::Bottom, ..Lettering::PLAIN };

pub(crate) static DEFINITION: Definition = Definition {
    name: "python",
    title: "Python's turtle module",
    extensions: &["py", "pyw"],
    profile: &Profile {
        frame: FRAME,
        palette: Palette { open: true, has_names: true, ..Palette::NONE },
        scope: Scope::Lexical,
        typing: Typing::Objects,
        lettering: LETTERING,
        whole_ranges: true,
        least_width: 1.0,
        normalizes_names: true,
        expression_reader: Some(parse::expression),
        ..Profile::PLAIN
    },
    parse: &parse::parse,
    mend: parse::mend,
    lowering: Some(Lowering {
        lower: lower::lower,
        profile: &Profile { frame: FRAME, lettering: LETTERING, least_width: 1.0, ..Profile::PLAIN },
    }),
    recognition: Recognition { likeness, is_typical: |_| true, relatives: &[] },
    commands,
    translations: None,
    keywords: None,
    writer: Writer {
        features: &[
            Feature::Comments,
            Feature::Expressions,
            Feature::Fractions,
            Feature::Procedures,
            Feature::CountLoop,
            Feature::RangeLoop,
            Feature::Break,
            Feature::Continue,
            Feature::Exit,
            Feature::MixedJoins,
            Feature::Hues,
            Feature::Repainting,
            Feature::Colons,
            Feature::OptionalInputs,
            Feature::WordsAsLists,
            Feature::FractionalWidth,
            Feature::SourceDigits,
            Feature::RandomRanges,
            Feature::Templates,
        ],
        offers: emit::offers,
        is_reserved: &|name, _| emit::is_reserved(name),
        name_punctuation: "",
        emit: &emit::emit,
    },
};

fn likeness(line: &str) -> u8 {
    let starts = |words: &[&str]| words.iter().any(|word| line.starts_with(word));
    match line.split('#').next().unwrap_or(line).trim_end() {
        // No other dialect has these, while every call looks like clike's too.
        _ if starts(&["import turtle", "from turtle import"]) => u8::MAX,
        _ if starts(&["import "]) || (starts(&["from "]) && line.contains(" import")) => 30,
        code if code.ends_with("):") && starts(&["def ", "for "]) => 12,
        _ if starts(&["while True:"]) => 12,
        code if code.ends_with(':') && starts(&["def ", "for ", "while ", "if ", "class "]) => 3,
        code if code.contains(": ") && starts(&["def ", "for ", "while ", "if "]) => 3,
        code => {
            u8::from(
                code.ends_with(')') && code.split('(').next().is_some_and(|callee| !callee.contains(' ')),
            ) * (1 + u8::from(code.contains(['[', '\'', ','])))
        }
    }
}

fn commands() -> Commands {
    let (supported, refused) = (members_of("turtle").unwrap_or_default().0, BUILTINS.refused().collect());
    Commands {
        supported: supported
            .into_iter()
            .filter(|name| !name.starts_with(|first: char| first == '_' || first.is_uppercase()))
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect(),
        refused,
    }
}

/// The methods of a turtle, which the module also has as functions.
static METHODS: &[(&str, Builtin)] = &[
    ("forward", Builtin::Motion(Motion::Forward)),
    ("backward", Builtin::Motion(Motion::Back)),
    ("right", Builtin::Motion(Motion::Right)),
    ("left", Builtin::Motion(Motion::Left)),
    ("setheading", Builtin::Motion(Motion::SetHeading)),
    ("goto", Builtin::Motion(Motion::MoveTo)),
    ("setx", Builtin::Motion(Motion::MoveX)),
    ("sety", Builtin::Motion(Motion::MoveY)),
    ("xcor", Builtin::Locate(Locate::X)),
    ("ycor", Builtin::Locate(Locate::Y)),
    ("heading", Builtin::Locate(Locate::Heading)),
    ("towards", Builtin::Locate(Locate::Towards)),
    ("distance", Builtin::Locate(Locate::Distance)),
    ("penup", Builtin::Pen(Pen::Up)),
    ("pendown", Builtin::Pen(Pen::Down)),
    ("isdown", Builtin::Pen(Pen::IsDown)),
    ("pencolor", Builtin::Pen(Pen::SetColor)),
    ("pensize", Builtin::Pen(Pen::SetWidth)),
    ("write", Builtin::Pen(Pen::Label)),
    ("showturtle", Builtin::Pen(Pen::Show)),
    ("hideturtle", Builtin::Pen(Pen::Hide)),
    ("fillcolor", Builtin::Pen(Pen::BeginFill)),
    ("end_fill", Builtin::Pen(Pen::EndFill)),
    ("clear", Builtin::Screen(Screen::Clean)),
    ("bgcolor", Builtin::Screen(Screen::SetBackground)),
];

/// The functions that take their inputs as the operation does.
static FUNCTIONS: &[(&str, Builtin)] = &[
    ("abs", Builtin::Math(Math::Abs)),
    ("int", Builtin::Math(Math::Truncate)),
    ("int", Builtin::Text(Text::ToInteger)),
    ("len", Builtin::Lists(Lists::Count)),
    ("input", Builtin::Input(Input::ReadRawLine)),
    ("ask", Builtin::Input(Input::Ask)),
    ("spaced", Builtin::Text(Text::Spaced)),
    ("bracketed", Builtin::Text(Text::Bracketed)),
    ("arc", Builtin::Motion(Motion::ArcAround)),
    ("math.sqrt", Builtin::Math(Math::Sqrt)),
    ("math.exp", Builtin::Math(Math::Exp)),
    ("math.log", Builtin::Math(Math::Ln)),
    ("math.log10", Builtin::Math(Math::Log10)),
    ("math.sin", Builtin::Math(Math::Radians(Trig::Sin))),
    ("math.cos", Builtin::Math(Math::Radians(Trig::Cos))),
    ("math.tan", Builtin::Math(Math::Radians(Trig::Tan))),
    ("math.asin", Builtin::Math(Math::Radians(Trig::ArcSin))),
    ("math.acos", Builtin::Math(Math::Radians(Trig::ArcCos))),
    ("math.atan", Builtin::Math(Math::Radians(Trig::ArcTan))),
    ("math.atan2", Builtin::Math(Math::Radians(Trig::ArcTan2))),
    ("random.randrange", Builtin::Math(Math::Random)),
    ("random.randint", Builtin::Math(Math::Random)),
    ("random.choice", Builtin::Lists(Lists::Pick)),
    ("random.seed", Builtin::Math(Math::Reseed)),
    ("turtle.Turtle", Builtin::Object(Object::New(Class::Turtle))),
];

static OPERATORS: &[(&str, Operator, Precedence)] = &[
    ("or", Operator::OrElse, Precedence::Or),
    ("and", Operator::AndThen, Precedence::And),
    ("==", Operator::Equal, Precedence::Comparison),
    ("!=", Operator::NotEqual, Precedence::Comparison),
    ("<", Operator::Less, Precedence::Comparison),
    ("<=", Operator::LessOrEqual, Precedence::Comparison),
    (">", Operator::Greater, Precedence::Comparison),
    (">=", Operator::GreaterOrEqual, Precedence::Comparison),
    ("+", Operator::Add, Precedence::Sum),
    ("-", Operator::Subtract, Precedence::Sum),
    ("*", Operator::Multiply, Precedence::Product),
    ("/", Operator::Divide, Precedence::Product),
    ("//", Operator::FloorDivide, Precedence::Product),
    ("%", Operator::Modulo, Precedence::Product),
    ("**", Operator::Power, Precedence::Power),
];

fn name_in(table: &[(&'static str, Builtin)], builtin: Builtin) -> Option<&'static str> {
    table.iter().find(|row| row.1 == builtin).map(|row| row.0)
}

//! C-like Turtle, the language of a TKOM course project: functions, and turtles as objects.

mod emit;
mod parse;

use super::definition::{Commands, Definition, Recognition};
use super::phrase::Precedence;
use super::{Feature, NameKind, Writer};
use crate::ast::{
    Builtin, Class, Colors, Figure, Input, Locate, Logic, Math, Motion, Operator, Output, Pen, Profile, Text,
    TurtleSupply,
};

pub(crate) static DEFINITION: Definition = Definition {
    name: "clike",
    title: "C-like Turtle",
    extensions: &["turtle"],
    profile: &Profile { turtles: TurtleSupply::Made, ..Profile::PLAIN },
    parse: &parse::parse,
    mend: |line| match (line.starts_with('}'), line.contains('{') && !line.ends_with('}')) {
        (true, true) => "} if (True) {",
        (true, false) => "}",
        (false, true) if line.starts_with("fun") => "func mended() {",
        (false, true) => "while (True) {",
        (false, false) => "",
    },
    lowering: None,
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
            Feature::SteppedLoop,
            Feature::Break,
            Feature::Continue,
            Feature::Hues,
            Feature::Colons,
            Feature::Opacity,
        ],
        offers,
        is_reserved: &is_reserved,
        name_punctuation: "",
        emit: &emit::emit,
    },
};

static KEYWORDS: &[&str] =
    &["if", "unless", "else", "while", "for", "fun", "func", "return", "break", "continue"];

/// The other words that cannot be names, apart from the infix operators.
static RESERVED: &[&str] = &["not", "True", "False", "true", "false", "null"];

/// The first spelling of each operator is the one that is written.
static OPERATORS: &[(&str, Operator, Precedence)] = &[
    ("||", Operator::OrElse, Precedence::Or),
    ("or", Operator::OrElse, Precedence::Or),
    ("&&", Operator::AndThen, Precedence::And),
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
    ("%", Operator::Remainder, Precedence::Product),
    ("^", Operator::Power, Precedence::Power),
];

#[derive(Clone, Copy)]
enum Function {
    Print,
    Input,
    New(Class),
}

static FUNCTIONS: &[(&str, Function)] = &[
    ("print", Function::Print),
    ("input", Function::Input),
    ("Turtle", Function::New(Class::Turtle)),
    ("Pen", Function::New(Class::Pen)),
    ("Position", Function::New(Class::Position)),
    ("TurtlePosition", Function::New(Class::Position)),
    ("Color", Function::New(Class::Color)),
];

/// A turtle's methods: each is a motion by its one argument, or by a fixed amount.
static METHODS: &[(&str, Motion, Option<f64>)] = &[
    ("forward", Motion::Forward, None),
    ("rotate", Motion::Right, None),
    ("right", Motion::Right, Some(90.0)),
    ("left", Motion::Left, Some(90.0)),
];

static CLASSES: [Class; 4] = [Class::Turtle, Class::Pen, Class::Position, Class::Color];

fn commands() -> Commands {
    let words = KEYWORDS.iter().chain(RESERVED).copied();
    let callable = FUNCTIONS.iter().map(|row| row.0).chain(METHODS.iter().map(|row| row.0));
    let fields = CLASSES.iter().flat_map(|class| class.fields()).map(|field| field.name());
    let operators = OPERATORS.iter().map(|row| row.0).chain(["!", "++", "--"]);
    Commands::supporting(words.chain(callable).chain(fields).chain(operators))
}

fn offers(builtin: Builtin) -> bool {
    use Motion::*;
    match builtin {
        Builtin::Operator(operator) => OPERATORS.iter().any(|row| row.1 == operator),
        Builtin::Motion(motion) => {
            matches!(motion, Forward | Back | Right | Left | SetHeading | JumpX | JumpY)
        }
        Builtin::Locate(question) => matches!(question, Locate::X | Locate::Y | Locate::Heading),
        Builtin::Pen(pen) => matches!(pen, Pen::Up | Pen::Down | Pen::IsDown | Pen::SetColor),
        Builtin::Input(input) => matches!(input, Input::Ask | Input::ReadInteger | Input::ReadRawLine),
        Builtin::Output(output) => output == Output::Print,
        Builtin::Object(_) | Builtin::Logic(Logic::Not) | Builtin::Math(Math::Negate) => true,
        Builtin::Colors(Colors::Rgb) | Builtin::Text(Text::Join) | Builtin::Figure(Figure::PenColor) => true,
        _ => false,
    }
}

fn is_reserved(name: &str, kind: NameKind) -> bool {
    let is_keyword =
        KEYWORDS.contains(&name) || RESERVED.contains(&name) || OPERATORS.iter().any(|row| row.0 == name);
    is_keyword || (kind == NameKind::Procedure && FUNCTIONS.iter().any(|row| row.0 == name))
}

fn likeness(line: &str) -> u8 {
    let code = line.split('#').next().unwrap_or("").trim_end();
    let word_end = code.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').unwrap_or(code.len());
    let after = &code[word_end..];
    let is_statement = word_end > 0
        && (after.starts_with('(') || after.starts_with("++") || after.trim_start().starts_with("= "));
    let has_punctuation = code.len() > 1 && code.ends_with([';', '{']) || code.starts_with('}');
    if line.starts_with(';') { 0 } else { 3 * u8::from(is_statement || has_punctuation) }
}

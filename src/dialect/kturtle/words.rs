//! KTurtle's words, and what each means.

use crate::ast::{Builtin as B, *};
use crate::dialect::keywords::Keywords;

pub(super) struct Word {
    /// With spaces between them. The first is the one that is written.
    pub names: &'static str,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Keyword(Keyword),
    /// An operation, and how many inputs it takes.
    Command(Builtin, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    Learn,
    If,
    Else,
    Repeat,
    While,
    For,
    To,
    Step,
    Break,
    Return,
    Exit,
    And,
    Or,
    Not,
    Truth(bool),
}

const fn keyword(names: &'static str, keyword: Keyword) -> Word {
    Word { names, meaning: Meaning::Keyword(keyword) }
}

const fn command(names: &'static str, inputs: usize, builtin: Builtin) -> Word {
    Word { names, meaning: Meaning::Command(builtin, inputs) }
}

pub(super) static WORDS: &[Word] = &[
    keyword("learn", Keyword::Learn),
    keyword("if", Keyword::If),
    keyword("else", Keyword::Else),
    keyword("repeat", Keyword::Repeat),
    keyword("while", Keyword::While),
    keyword("for", Keyword::For),
    keyword("to", Keyword::To),
    keyword("step", Keyword::Step),
    keyword("break", Keyword::Break),
    keyword("return", Keyword::Return),
    keyword("exit", Keyword::Exit),
    keyword("and", Keyword::And),
    keyword("or", Keyword::Or),
    keyword("not", Keyword::Not),
    keyword("true", Keyword::Truth(true)),
    keyword("false", Keyword::Truth(false)),
    // The turtle
    command("forward fw", 1, B::Motion(Motion::Forward)),
    command("backward bw", 1, B::Motion(Motion::Back)),
    command("turnleft tl", 1, B::Motion(Motion::Left)),
    command("turnright tr", 1, B::Motion(Motion::Right)),
    command("direction dir", 1, B::Motion(Motion::SetHeading)),
    command("center", 0, B::Motion(Motion::JumpToCenter)),
    command("go", 2, B::Motion(Motion::JumpTo)),
    command("gox gx", 1, B::Motion(Motion::JumpX)),
    command("goy gy", 1, B::Motion(Motion::JumpY)),
    command("getx", 0, B::Locate(Locate::X)),
    command("gety", 0, B::Locate(Locate::Y)),
    command("getdirection", 0, B::Locate(Locate::Heading)),
    command("spriteshow ss", 0, B::Pen(Pen::Show)),
    command("spritehide sh", 0, B::Pen(Pen::Hide)),
    // The pen and the canvas
    command("penup pu", 0, B::Pen(Pen::Up)),
    command("pendown pd", 0, B::Pen(Pen::Down)),
    command("penwidth pw", 1, B::Pen(Pen::SetWidth)),
    command("pencolor pc", 3, B::Pen(Pen::SetColor)),
    command("print", 1, B::Pen(Pen::LabelAlong)),
    command("fontsize", 1, B::Pen(Pen::SetLabelHeight)),
    command("canvascolor cc", 3, B::Screen(Screen::SetBackground)),
    command("canvassize cs", 2, B::Screen(Screen::Resize)),
    command("clear ccl", 0, B::Screen(Screen::Clean)),
    command("reset", 0, B::Screen(Screen::Open)),
    // Numbers
    command("round", 1, B::Math(Math::Round)),
    command("random rnd", 2, B::Math(Math::Uniform)),
    command("mod", 2, B::Operator(Operator::Remainder)),
    command("sqrt", 1, B::Math(Math::Sqrt)),
    command("pi", 0, B::Math(Math::Pi)),
    command("sin", 1, B::Math(Math::Degrees(Trig::Sin))),
    command("cos", 1, B::Math(Math::Degrees(Trig::Cos))),
    command("tan", 1, B::Math(Math::Degrees(Trig::Tan))),
    command("arcsin", 1, B::Math(Math::Degrees(Trig::ArcSin))),
    command("arccos", 1, B::Math(Math::Degrees(Trig::ArcCos))),
    command("arctan", 1, B::Math(Math::Degrees(Trig::ArcTan))),
    // The user
    command("message", 1, B::Output(Output::Print)),
    command("ask", 1, B::Input(Input::Ask)),
    command("wait", 1, B::Inert(Inert::Wait)),
    command("assert", 1, B::Control(Control::Assert)),
];

pub(super) static OPERATORS: [(&str, Operator); 11] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("^", Operator::Power),
    ("==", Operator::Equal),
    ("!=", Operator::NotEqual),
    ("<", Operator::Less),
    ("<=", Operator::LessOrEqual),
    (">", Operator::Greater),
    (">=", Operator::GreaterOrEqual),
];

/// The tree's waits are counted in these.
pub(super) const TICKS_A_SECOND: f64 = 60.0;

/// The word that is spelt so in the language of `keywords`, or else in English.
pub(super) fn find(spelling: &str, keywords: Option<&Keywords>) -> Option<&'static Word> {
    let english = keywords.and_then(|keywords| keywords.english(spelling)).unwrap_or(spelling);
    WORDS.iter().find(|word| word.names.split(' ').any(|name| name == english))
}

/// How the word with these English names is written in the language of `keywords`.
pub(super) fn written(names: &'static str, keywords: Option<&Keywords>) -> &'static str {
    let own = keywords.and_then(|keywords| keywords.written(names.split(' ')));
    own.or(names.split(' ').next()).unwrap_or(names)
}

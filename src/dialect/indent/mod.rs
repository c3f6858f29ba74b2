//! Turtle Drawing: English instructions, with blocks by indentation.

mod emit;
mod parse;

use super::definition::{Commands, Definition, Recognition};
use super::line::{self, Command, command};
use super::{Feature, Writer};
use crate::ast::{Builtin, Motion, Pen, Profile};
use crate::drawing::Color;
use crate::source::did_you_mean;

pub(crate) static DEFINITION: Definition = Definition {
    name: "indent",
    title: "Turtle Drawing",
    extensions: &["draw"],
    profile: &Profile { background: Color::BLACK, pen: Color::WHITE, ..Profile::PLAIN },
    parse: &parse::parse,
    mend: |line| {
        if line.starts_with("repeat") || line.starts_with("block") { "repeat 1" } else { "forward 0" }
    },
    lowering: None,
    recognition: Recognition { likeness, is_typical, relatives: &[] },
    commands: || Commands::supporting(line::names(INSTRUCTIONS)),
    translations: None,
    keywords: None,
    writer: Writer {
        features: &[
            Feature::Procedures,
            Feature::CountLoop,
            Feature::Hues,
            Feature::FractionalWidth,
            Feature::ThinLines,
        ],
        offers: |builtin| {
            name_of(builtin).is_some() || matches!(builtin, Builtin::Pen(Pen::Up | Pen::Down | Pen::SetColor))
        },
        is_reserved: &|_, _| false,
        name_punctuation: ".-",
        emit: &emit::emit,
    },
};

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// Takes numbers as they are.
    Plain(Builtin),
    /// Ignores its angle's sign.
    Turn(Motion),
    Pen,
    Color,
    HexColor,
    Repeat,
    Block,
    Call,
}

const fn motion(motion: Motion) -> Meaning {
    Meaning::Plain(Builtin::Motion(motion))
}

static INSTRUCTIONS: &[Command<Meaning>] = &[
    command("forward", "distance", motion(Motion::Forward)),
    command("backward", "distance", motion(Motion::Back)),
    command("right", "angle", Meaning::Turn(Motion::Right)),
    command("left", "angle", Meaning::Turn(Motion::Left)),
    command("rotate", "angle", motion(Motion::Right)),
    command("arc", "angle radius", motion(Motion::Arc)),
    command("setx", "x", motion(Motion::JumpX)),
    command("sety", "y", motion(Motion::JumpY)),
    command("setposition", "x y", motion(Motion::JumpTo)),
    command("setorientation", "angle", motion(Motion::SetHeading)),
    command("setdefault", "", motion(Motion::Reset)),
    command("setpen", "on/off", Meaning::Pen),
    command("setcolor", "red green blue", Meaning::Color),
    command("setcolorhex", "rrggbb", Meaning::HexColor),
    command("setthickness", "thickness", Meaning::Plain(Builtin::Pen(Pen::SetWidth))),
    command("repeat", "count", Meaning::Repeat),
    command("block", "name", Meaning::Block),
    command("call", "name", Meaning::Call),
];

fn name_of(builtin: Builtin) -> Option<&'static str> {
    let means_it = |meaning| match meaning {
        Meaning::Turn(turn) => builtin.is(turn.into()),
        Meaning::Plain(own) => builtin.is(own),
        _ => false,
    };
    INSTRUCTIONS.iter().find(|instruction| means_it(instruction.meaning)).map(|instruction| instruction.name)
}

fn likeness(line: &str) -> u8 {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap_or("");
    match line::find(INSTRUCTIONS, first) {
        _ if line.contains(['[', ':', '"', '(']) => 0,
        Some(instruction) if instruction.arity() == words.count() => 3,
        Some(_) => 1,
        None => u8::from(first.len() > 3 && did_you_mean(first, line::names(INSTRUCTIONS)).is_some()),
    }
}

fn is_typical(text: &str) -> bool {
    !text.lines().any(|line| {
        line.trim_start().bytes().take_while(u8::is_ascii_alphabetic).any(|byte| byte.is_ascii_uppercase())
    })
}

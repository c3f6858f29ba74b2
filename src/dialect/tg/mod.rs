//! Pedro Izecksohn's Turtle Graphics: one-letter commands, grey levels, and a screen one unit wide.

mod emit;
mod parse;

use super::definition::{Commands, Definition, Recognition};
use super::line::{self, Command, command};
use super::{Feature, Writer};
use crate::ast::{Builtin, Canvas, Locate, Motion, Pen, Profile, Screen};
use crate::drawing::{Color, Frame, Point};

const FRAME: Frame = Frame {
    scale: Point::new(500.0, 500.0),
    start: Point::new(0.5, 0.5),
    start_heading: -90.0,
    ..Frame::SCREEN
};

pub(crate) static DEFINITION: Definition = Definition {
    name: "tg",
    title: "Izecksohn's Turtle Graphics",
    extensions: &["tg"],
    profile: &Profile {
        frame: FRAME,
        canvas: Canvas::UnitSquare,
        background: Color::BLACK,
        pen: Color::WHITE,
        ..Profile::PLAIN
    },
    parse: &parse::parse,
    mend: |line| {
        if line.starts_with(['R', 'r']) && !line[1..].starts_with(char::is_alphabetic) { "R 1" } else { "" }
    },
    lowering: None,
    recognition: Recognition { likeness, is_typical: |_| true, relatives: &[] },
    commands: || Commands::supporting(line::names(COMMANDS)),
    translations: None,
    keywords: None,
    writer: Writer {
        features: &[Feature::Comments, Feature::CountLoop],
        offers,
        is_reserved: &|_, _| false,
        name_punctuation: "$.-",
        emit: &emit::emit,
    },
};

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// Takes a number.
    Motion(Motion),
    /// Takes a variable that holds a point.
    ToPoint(Motion),
    Store,
    Up,
    Down,
    Color,
    Background,
    Repeat,
    End,
    Overlay,
    StepLength,
}

static COMMANDS: &[Command<Meaning>] = &[
    command("F", "distance", Meaning::Motion(Motion::Forward)),
    command("T", "angle", Meaning::Motion(Motion::Right)),
    command("A", "angle", Meaning::Motion(Motion::SetHeading)),
    command("X", "x", Meaning::Motion(Motion::JumpX)),
    command("Y", "y", Meaning::Motion(Motion::JumpY)),
    command("U", "", Meaning::Up),
    command("D", "", Meaning::Down),
    command("C", "level", Meaning::Color),
    command("B", "level", Meaning::Background),
    command("R", "count", Meaning::Repeat),
    command("E", "", Meaning::End),
    command("P", "length", Meaning::StepLength),
    command("STORE", "$name", Meaning::Store),
    command("LOAD", "$name", Meaning::ToPoint(Motion::JumpToPoint)),
    command("LINE", "$name", Meaning::ToPoint(Motion::WalkToPoint)),
    command("OVERLAY", "width height file background foreground", Meaning::Overlay),
];

fn name_of(motion: Motion) -> Option<&'static str> {
    let means_it = |command: &&Command<Meaning>| {
        [Meaning::Motion(motion), Meaning::ToPoint(motion)].contains(&command.meaning)
    };
    COMMANDS.iter().find(means_it).map(|command| command.name)
}

/// `Pen::Down` is missing: `D` also draws a dot.
fn offers(builtin: Builtin) -> bool {
    match builtin {
        Builtin::Motion(motion) => matches!(motion, Motion::Back | Motion::Left) || name_of(motion).is_some(),
        Builtin::Pen(pen) => matches!(pen, Pen::Up | Pen::Dot | Pen::SetColor | Pen::Describe),
        Builtin::Screen(screen) => matches!(screen, Screen::Repaint | Screen::SetBackground),
        _ => builtin == Locate::Position.into(),
    }
}

fn likeness(line: &str) -> u8 {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap_or("");
    match line::find(COMMANDS, first) {
        _ if line.contains(['=', '"', ':']) => 0,
        Some(_) => 3,
        None => u8::from(first.len() == 1 && first.starts_with(char::is_alphabetic)),
    }
}

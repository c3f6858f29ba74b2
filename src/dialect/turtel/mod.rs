//! Turtel: a scripting language of colon-separated fields, with jumps and no turtle.

mod emit;
mod parse;

use super::definition::{Commands, Definition, Recognition};
use super::line::{self, Command, command};
use super::{Feature, Writer};
use crate::ast::{
    Builtin, Input, Lists, Logic, Math, Notation, Operator, Output, Profile, Screen, Text, TurtleSupply,
};
use crate::drawing::Color;

pub(crate) static DEFINITION: Definition = Definition {
    name: "turtel",
    title: "Turtel",
    extensions: &["trl"],
    profile: &Profile {
        background: Color::BLACK,
        pen: Color::WHITE,
        notation: Notation { truth: ["0", "1"], ..Profile::PLAIN.notation },
        turtles: TurtleSupply::None,
        ..Profile::PLAIN
    },
    parse: &parse::parse,
    mend: |_| "",
    lowering: None,
    recognition: Recognition { likeness, is_typical: |_| true, relatives: &[] },
    commands,
    translations: None,
    keywords: None,
    writer: Writer {
        features: &[
            Feature::Comments,
            Feature::Expressions,
            Feature::Procedures,
            Feature::SteppedLoop,
            Feature::DoWhileLoop,
            Feature::Break,
            Feature::Continue,
            Feature::Goto,
            Feature::MixedJoins,
            Feature::Exit,
        ],
        offers,
        is_reserved: &|name, _| name == NEWLINE || KEYWORDS.iter().any(|keyword| keyword.name == name),
        name_punctuation: ".-",
        emit: &emit::emit,
    },
};

/// The built-in variable that holds a line end.
const NEWLINE: &str = "__newline";

/// Each type has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Num,
    Str,
    Tof,
}

static KINDS: [(&str, Kind); 3] = [("num", Kind::Num), ("str", Kind::Str), ("tof", Kind::Tof)];

impl Kind {
    fn name(self) -> &'static str {
        KINDS.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }
}

static COMPARISONS: [(&str, Operator); 4] =
    [("eq", Operator::Equal), ("ne", Operator::NotEqual), ("lt", Operator::Less), ("gt", Operator::Greater)];

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Print,
    Read,
    If,
    Goto,
    Tag,
    Exit,
    Shell,
    Arithmetic(Operator),
    Convert,
    FirstCode,
    DropFirst,
    Window(Screen),
}

static KEYWORDS: &[Command<Meaning>] = &[
    command("print", "type variable", Meaning::Print),
    command("read", "type variable", Meaning::Read),
    command("if", "number comparison number then-tag else-tag", Meaning::If),
    command("goto", "tag", Meaning::Goto),
    command("gototag", "tag", Meaning::Tag),
    command("exit", "", Meaning::Exit),
    command("srun", "variable", Meaning::Shell),
    command("add", "variable number", Meaning::Arithmetic(Operator::Add)),
    command("sub", "variable number", Meaning::Arithmetic(Operator::Subtract)),
    command("mul", "variable number", Meaning::Arithmetic(Operator::Multiply)),
    command("div", "variable number", Meaning::Arithmetic(Operator::Quotient)),
    command("mod", "variable number", Meaning::Arithmetic(Operator::Remainder)),
    command("nowequ", "type variable from-type from-variable", Meaning::Convert),
    command("_str_fc", "variable", Meaning::FirstCode),
    command("_str_mv", "variable", Meaning::DropFirst),
    command("win_create", "width height", Meaning::Window(Screen::OpenPixels)),
    command("win_draw", "x y red green blue", Meaning::Window(Screen::Pixel)),
    command("win_delete", "", Meaning::Window(Screen::ClosePixels)),
];

static DIRECTIVES: [&str; 4] = ["@include", "@defmacro", "@endmacro", "@run"];

fn keyword_for(meaning: Meaning) -> Option<&'static str> {
    KEYWORDS.iter().find(|keyword| keyword.meaning == meaning).map(|keyword| keyword.name)
}

fn commands() -> Commands {
    let words = KINDS.iter().map(|row| row.0).chain(COMPARISONS.iter().map(|row| row.0));
    Commands::supporting(line::names(KEYWORDS).chain(words).chain(DIRECTIVES).chain([NEWLINE]))
}

fn offers(builtin: Builtin) -> bool {
    match builtin {
        Builtin::Operator(Operator::AndThen | Operator::OrElse) => true,
        Builtin::Operator(operator) => {
            operator.is_comparison() || keyword_for(Meaning::Arithmetic(operator)).is_some()
        }
        Builtin::Screen(screen) => keyword_for(Meaning::Window(screen)).is_some(),
        Builtin::Output(output) => output == Output::Write,
        Builtin::Input(input) => matches!(input, Input::ReadLine | Input::ReadInteger),
        Builtin::Text(text) => matches!(text, Text::Join | Text::LeadingInteger | Text::FirstCode),
        Builtin::Shell(_)
        | Builtin::Logic(Logic::Not | Logic::Choose)
        | Builtin::Math(Math::Negate)
        | Builtin::Lists(Lists::ButFirst) => true,
        _ => false,
    }
}

fn likeness(line: &str) -> u8 {
    let mut fields = line.split(':');
    let (first, second) = (fields.next().unwrap_or(""), fields.next());
    let is_keyword = second.is_some() && KEYWORDS.iter().any(|keyword| keyword.name == first);
    let is_declaration = KINDS.iter().any(|row| Some(row.0) == second);
    3 * u8::from(
        is_keyword || is_declaration || DIRECTIVES.iter().any(|directive| line.starts_with(directive)),
    )
}

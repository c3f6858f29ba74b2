//! jslogo, Joshua Bell's Logo for the web, on which Turtle Academy runs.

use super::definition::Definition;
use super::logo_family::{
    BERKELEY, BORROWED, COMMON, Form, Primitive, Syntax, Vocabulary, berkeley_definition, between, fixed,
    form, refused, variadic,
};
use super::ucblogo;
use crate::ast::{Builtin as B, *};
use crate::drawing::{Color, Face, Lettering};

pub(crate) static DEFINITION: Definition = berkeley_definition!(
    "jslogo",
    "jslogo",
    ["logo"],
    ".?!#$&@,",
    [FractionalWidth, ThinLines, RandomRanges]
);

pub(super) static VOCABULARY: Vocabulary =
    Vocabulary::new(&[COMMON, BERKELEY, BORROWED, OWN], Syntax::Stream, &PROFILE)
        .headed("jslogo")
        .lacking(LACKING);

/// The words of Berkeley Logo that this language does not have.
const LACKING: &str = ".defmacro fulltext macroexpand circle pen setpen refresh textscreen splitscreen \
    fullscreen screenmode norefresh setpenpattern penpattern setcursor cursor setmargins gc tag goto map.se \
    cascade cascade.2 transfer ? ?rest ?in ?out pi rawascii vbarred? readrawline readchar readchars eof? \
    key? openread setread reader close closeall allopen file? readpos setreadpos macro? printout poall pops \
    pons popls pon popl pot pots";

static PROFILE: Profile = Profile {
    background: Color::WHITE,
    pen: Color::BLACK,
    palette: Palette {
        numbered: &NUMBERED_COLORS,
        named: &NAMED_COLORS,
        open: true,
        scale: ColorScale::TwoDigits,
        has_names: true,
    },
    notation: Notation { truth: ["0", "1"], padded_lists: false, shows_origins: true, digits: None },
    position_decimals: None,
    lettering: Lettering { height: 14.0, face: Face::Sans, ..Lettering::PLAIN },
    fills: Fills::Winding,
    background_clears: true,
    arcs_with_pen_up: true,
    wraps_heading: false,
    refusals: &[Refusal::NegativeRadius],
    first_turtle: 1,
    asks_in_dialogs: true,
    manners: Manners::JavaScript,
    for_has_scope: false,
    fractional_counts: true,
    presets: &[],
    reader: Some(&VOCABULARY),
    ..ucblogo::PROFILE
};

static NAMED_COLORS: [(&str, Color); 16] = [
    ("black", Color::BLACK),
    ("blue", Color::hex(0x0000ff)),
    ("lime", Color::hex(0x00ff00)),
    ("cyan", Color::hex(0x00ffff)),
    ("red", Color::hex(0xff0000)),
    ("magenta", Color::hex(0xff00ff)),
    ("yellow", Color::hex(0xffff00)),
    ("white", Color::WHITE),
    ("brown", Color::hex(0xa52a2a)),
    ("tan", Color::hex(0xd2b48c)),
    ("green", Color::hex(0x008000)),
    ("aquamarine", Color::hex(0x7fffd4)),
    ("salmon", Color::hex(0xfa8072)),
    ("purple", Color::hex(0x800080)),
    ("orange", Color::hex(0xffa500)),
    ("gray", Color::grey(128)),
];

static NUMBERED_COLORS: [Color; 16] = Palette::in_order(&NAMED_COLORS);

static OWN: &[Primitive] = &[
    // The turtle and the pen
    form("↑", 0, Form::Nudge(Motion::Forward, 10)),
    form("↓", 0, Form::Nudge(Motion::Back, 10)),
    form("←", 0, Form::Nudge(Motion::Left, 15)),
    form("→", 0, Form::Nudge(Motion::Right, 15)),
    fixed("setpc setpencolor setcolor", 1, B::Pen(Pen::SetColor)),
    fixed("setpensize setwidth setpw", 1, B::Pen(Pen::SetWidth)),
    fixed("setbg setbackground setscreencolor setsc", 1, B::Screen(Screen::SetBackground)),
    fixed("background bg getscreencolor getsc", 0, B::Screen(Screen::Background)),
    fixed("bounds", 0, B::Screen(Screen::Bounds)),
    variadic("label", [1, 1], B::Pen(Pen::LabelAlong)),
    fixed("setlabelfont", 1, B::Pen(Pen::SetLabelFont)),
    fixed("labelfont", 0, B::Pen(Pen::LabelFont)),
    // Several turtles
    fixed("setturtle", 1, B::Turtles(Turtles::Select)),
    fixed("turtle", 0, B::Turtles(Turtles::Selected)),
    fixed("turtles", 0, B::Turtles(Turtles::Last)),
    fixed("clearturtles", 0, B::Turtles(Turtles::Clear)),
    fixed("ask", 2, B::Evaluate(Evaluate::Ask)),
    // Numbers and truth
    fixed("abs", 1, B::Math(Math::Abs)),
    fixed("tan", 1, B::Math(Math::Degrees(Trig::Tan))),
    fixed("radtan", 1, B::Math(Math::Radians(Trig::Tan))),
    fixed("round", 1, B::Math(Math::RoundUp)),
    fixed("modulo", 2, B::Math(Math::RemainderLike)),
    fixed("numberwang", 1, B::Math(Math::RandomTruth)),
    form("and", 2, Form::ShortCircuit(Operator::AndThen)).with_any_count(),
    form("or", 2, Form::ShortCircuit(Operator::OrElse)).with_any_count(),
    variadic("xor", [0, 2], B::Logic(Logic::Xor)),
    // Words, lists and control
    fixed("split", 2, B::Lists(Lists::Split)),
    fixed("standout", 1, B::Text(Text::Bold)),
    fixed("dequeue", 1, B::Variables(Variables::PopLast)),
    between("reduce", [2, 2, 3], B::Iterate(Iterate::Fold)),
    form("dotimes", 2, Form::DoTimes),
    fixed("def", 1, B::Reflect(Reflect::Source)),
    fixed("globals", 0, B::Workspace(Workspace::Globals)),
    between("readword", [0, 0, 1], B::Input(Input::ReadWord)),
    between("readlist", [0, 0, 1], B::Input(Input::ReadList)),
    fixed("settextcolor", 1, B::Inert(Inert::SetTextColor)),
    fixed("textcolor", 0, B::Inert(Inert::TextColor)),
    // Out of scope
    refused("bitcut bitpaste", "bitmaps"),
    refused("touches", "a touch screen"),
];

//! Turtle Tracks, Daniel Azuma's Logo.

use super::definition::{Definition, Recognition};
use super::logo_family::{
    BASIC_COLORS, COMMON, NAME_PUNCTUATION, Primitive, Syntax, Vocabulary, between, fixed, refused, variadic,
};
use super::{Feature, NameKind, Writer, fmslogo, jslogo, ucblogo, xlogo};
use crate::ast::{Builtin as B, *};
use crate::drawing::{Color, Frame, Point};

pub(crate) static DEFINITION: Definition = Definition {
    name: "logo",
    title: "Turtle Tracks",
    extensions: &["logo", "lgo"],
    profile: &PROFILE,
    parse: &|file, sources| VOCABULARY.parse(file, sources),
    mend: |_| "",
    lowering: None,
    recognition: Recognition {
        likeness: |line| {
            VOCABULARY
                .likeness(line)
                .max(fmslogo::VOCABULARY.likeness(line))
                .max(jslogo::VOCABULARY.likeness(line))
                .max(xlogo::likeness(line))
        },
        is_typical: |_| true,
        relatives: &[&ucblogo::DEFINITION, &fmslogo::DEFINITION, &jslogo::DEFINITION, &xlogo::DEFINITION],
    },
    commands: || VOCABULARY.commands(),
    translations: None,
    keywords: None,
    writer: Writer {
        features: &[
            Feature::Comments,
            Feature::Expressions,
            Feature::Fractions,
            Feature::Procedures,
            Feature::MixedJoins,
            Feature::CountLoop,
            Feature::RangeLoop,
            Feature::DoWhileLoop,
            Feature::Exit,
            Feature::Hues,
            Feature::Colons,
            Feature::Templates,
        ],
        offers: |builtin| VOCABULARY.offers(builtin),
        is_reserved: &|name, kind| {
            let is_original = || UNSUPPORTED.split_whitespace().any(|word| word.eq_ignore_ascii_case(name));
            VOCABULARY.is_reserved(name, kind) || (kind == NameKind::Procedure && is_original())
        },
        name_punctuation: NAME_PUNCTUATION,
        emit: &|emission| VOCABULARY.emit(emission),
    },
};

/// The original's further primitives, whose names it lets no procedure take.
const UNSUPPORTED: &str = "allof anyof barrier buildpath cd cdup contents defined? definedp eof? eofp erall erase \
    erasename eraseplist eraseprocedure ern erp erpl exec execasync filelength filename fileparent filepath gc \
    gensym goodbye loadurl ls lspath macro? macrop mkdir names openurl plists po poall pon pop popl \
    primitive? primitivep printout procedure? procedurep procedures pwd qsort stopthread text \
    tomacro toplevel try";

static VOCABULARY: Vocabulary = Vocabulary::new(&[COMMON, OWN], Syntax::Plain, &PROFILE);

static PROFILE: Profile = Profile {
    frame: Frame::COMPASS,
    canvas: Canvas::Window { size: Point::new(320.0, 240.0) },
    background: Color::BLACK,
    pen: Color::WHITE,
    palette: Palette {
        numbered: &BASIC_COLORS,
        named: NAMED_COLORS,
        open: false,
        scale: ColorScale::Byte,
        has_names: true,
    },
    scope: Scope::Dynamic,
    typing: Typing::Words,
    ignores_case: true,
    gives_null: false,
    notation: Notation { truth: ["FALSE", "TRUE"], padded_lists: true, shows_origins: false, digits: None },
    labels_with_pen_up: false,
    whole_ranges: true,
    whole_remainders: true,
    forgets_tests: true,
    reader: Some(&VOCABULARY),
    ..Profile::PLAIN
};

static NAMED_COLORS: &[(&str, Color)] = &[
    ("black", BASIC_COLORS[0]),
    ("blue", BASIC_COLORS[1]),
    ("green", BASIC_COLORS[2]),
    ("cyan", BASIC_COLORS[3]),
    ("red", BASIC_COLORS[4]),
    ("magenta", BASIC_COLORS[5]),
    ("yellow", BASIC_COLORS[6]),
    ("white", BASIC_COLORS[7]),
    ("darkgray", Color::grey(64)),
    ("gray", Color::grey(128)),
    ("lightgray", Color::grey(192)),
    ("orange", Color::rgb(255, 200, 0)),
    ("pink", Color::rgb(255, 175, 175)),
];

static OWN: &[Primitive] = &[
    // The window
    between("draw", [0, 0, 2], B::Screen(Screen::Open)),
    fixed("nodraw nd", 0, B::Screen(Screen::Close)),
    fixed("xsize", 0, B::Screen(Screen::HalfWidth)),
    fixed("ysize", 0, B::Screen(Screen::HalfHeight)),
    fixed("refreshinterval", 1, B::Inert(Inert::RefreshInterval)),
    // The turtle. The original's HOME resets the heading, against its manual.
    fixed("home", 0, B::Motion(Motion::Home)).unreliable(),
    fixed("towardsxy", 2, B::Locate(Locate::Towards)),
    fixed("distancetoxy", 2, B::Locate(Locate::Distance)),
    fixed("distanceto", 1, B::Locate(Locate::DistanceToPoint)),
    fixed("pd pendown", 0, B::Pen(Pen::Paint)),
    // Colours
    fixed("getpc getpencolor", 0, B::Pen(Pen::Rgb)),
    fixed("getbg getbackground", 0, B::Screen(Screen::BackgroundRgb)),
    fixed("unsetpalette", 1, B::Colors(Colors::Unset)),
    fixed("resetpalette", 0, B::Colors(Colors::Reset)),
    fixed("palette? palettep", 1, B::Colors(Colors::Has)),
    // Control, lists and text
    fixed("applyresult", 2, B::Evaluate(Evaluate::ApplyResult)),
    variadic("invokeresult", [1, 2], B::Evaluate(Evaluate::InvokeResult)),
    fixed("length", 1, B::Lists(Lists::Count)),
    variadic("print1", [0, 1], B::Output(Output::Write)),
    variadic("show1", [0, 1], B::Output(Output::ShowInline)),
    fixed("key? keyp", 0, B::Input(Input::IsWaiting)),
    fixed("readcharacter rc", 0, B::Input(Input::ReadChar)),
    // Numbers
    fixed("abs", 1, B::Math(Math::Abs)),
    fixed("integer", 1, B::Math(Math::Truncate)),
    fixed("round", 1, B::Math(Math::RoundUp)),
    fixed("log", 1, B::Math(Math::Ln)),
    fixed("pi", 0, B::Math(Math::Pi)),
    fixed("tan", 1, B::Math(Math::Degrees(Trig::Tan))),
    fixed("arcsin", 1, B::Math(Math::Degrees(Trig::ArcSin))),
    fixed("arccos", 1, B::Math(Math::Degrees(Trig::ArcCos))),
    fixed("arctan", 1, B::Math(Math::Degrees(Trig::ArcTan))),
    fixed("arctan2", 2, B::Math(Math::Degrees(Trig::ArcTan2))),
    fixed("radtan", 1, B::Math(Math::Radians(Trig::Tan))),
    fixed("radarcsin", 1, B::Math(Math::Radians(Trig::ArcSin))),
    fixed("radarccos", 1, B::Math(Math::Radians(Trig::ArcCos))),
    fixed("radarctan", 1, B::Math(Math::Radians(Trig::ArcTan))),
    fixed("radarctan2", 2, B::Math(Math::Radians(Trig::ArcTan2))),
    fixed("random", 1, B::Math(Math::Random)),
    fixed("randomize", 0, B::Math(Math::Randomize)),
    // Out of scope
    refused(
        "openread openwrite openappend openupdate close closeall setread setwrite reader writer allopen",
        "streams",
    ),
    refused("load save erasefile", "files"),
    refused("edit ed editfile", "the editor"),
    refused("thread threadrun threadapply threadterminate currentthread critical barrier", "threads"),
    refused("opensocket", "sockets"),
    refused("shell", "the shell"),
];

//! Berkeley Logo, by Brian Harvey and his students.

mod primitives;

use super::definition::{Definition, Recognition};
use super::logo_family::{BASIC_COLORS, COMMON, NAME_PUNCTUATION, Syntax, Vocabulary};
use super::{Feature, Writer};
use crate::ast::{Canvas, ColorScale, Notation, Palette, Profile, Scope, Typing};
use crate::drawing::{Color, Frame, Point};

pub(crate) static DEFINITION: Definition = Definition {
    name: "ucblogo",
    title: "Berkeley Logo",
    extensions: &["lg"],
    profile: &PROFILE,
    parse: |file, sources| VOCABULARY.parse(file, sources),
    recognition: Some(Recognition {
        likeness: |line| VOCABULARY.likeness(line),
        is_typical: |_| true,
        relative: None,
    }),
    commands: || VOCABULARY.commands(),
    writer: Writer {
        features: &[
            Feature::Comments,
            Feature::Expressions,
            Feature::Fractions,
            Feature::Procedures,
            Feature::DynamicScope,
            Feature::MixedJoins,
            Feature::OptionalInputs,
            Feature::CountLoop,
            Feature::ForeverLoop,
            Feature::PrintsLists,
            Feature::RangeLoop,
            Feature::LooseRanges,
            Feature::DoWhileLoop,
            Feature::Exit,
            Feature::Hues,
            Feature::Fills,
        ],
        offers: |builtin| VOCABULARY.offers(builtin),
        is_reserved: |name, kind| VOCABULARY.is_reserved(name, kind),
        oddities: &[],
        name_punctuation: NAME_PUNCTUATION,
        emit: |emission| VOCABULARY.emit(emission),
    },
};

pub(super) static VOCABULARY: Vocabulary =
    Vocabulary::new(&[COMMON, primitives::OWN, primitives::BORROWED], Syntax::Berkeley, &PROFILE);

pub(super) static PROFILE: Profile = Profile {
    frame: Frame::COMPASS,
    canvas: Canvas::WindowOnRequest { size: Point::new(1000.0, 1000.0) },
    background: Color::BLACK,
    pen: Color::WHITE,
    palette: Palette {
        numbered: &NUMBERED_COLORS,
        named: &[("forest", NUMBERED_COLORS[10])],
        open: true,
        scale: ColorScale::Percent,
    },
    scope: Scope::Dynamic,
    typing: Typing::Words,
    notation: Notation { truth: ["false", "true"], padded_lists: false, digits: Some(15) },
    position_decimals: Some(6),
    outlines_fills: true,
    presets: &[
        ("caseignoredp", "true"),
        ("allowgetset", "true"),
        ("logoplatform", "wxWidgets"),
        ("logoversion", "6.2"),
    ],
    reader: Some(&VOCABULARY),
    ..Profile::PLAIN
};

static NUMBERED_COLORS: [Color; 16] = {
    let [black, blue, green, cyan, red, magenta, yellow, white] = BASIC_COLORS;
    let (brown, tan, forest, aqua) =
        (Color::hex(0x9b603b), Color::hex(0xc58812), Color::hex(0x64a240), Color::hex(0x78bbbb));
    let (salmon, purple, orange, grey) =
        (Color::hex(0xff9577), Color::hex(0x9071d0), Color::hex(0xffa300), Color::grey(183));
    [
        black, blue, green, cyan, red, magenta, yellow, white, brown, tan, forest, aqua, salmon, purple,
        orange, grey,
    ]
};

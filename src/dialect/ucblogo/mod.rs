//! Berkeley Logo, by Brian Harvey and his students.

use super::definition::Definition;
use super::logo_family::{
    BERKELEY, BERKELEY_COLORS, BORROWED, COMMON, NAME_PUNCTUATION, Syntax, Vocabulary, berkeley_definition,
};
use crate::ast::{Canvas, ColorScale, Fills, Notation, Palette, Profile, Refusal, Scope, Typing};
use crate::drawing::{Color, Frame, Point};

pub(crate) static DEFINITION: Definition =
    berkeley_definition!("ucblogo", "Berkeley Logo", ["lg"], NAME_PUNCTUATION, [RandomRanges, Templates]);

pub(super) static VOCABULARY: Vocabulary =
    Vocabulary::new(&[COMMON, BERKELEY, BORROWED], Syntax::Berkeley, &PROFILE);

pub(super) static PROFILE: Profile = Profile {
    frame: Frame::COMPASS,
    canvas: Canvas::WindowOnRequest { size: Point::new(1000.0, 1000.0) },
    background: Color::BLACK,
    pen: Color::WHITE,
    palette: Palette {
        numbered: &BERKELEY_COLORS,
        named: &[("forest", BERKELEY_COLORS[10])],
        has_names: false,
        open: true,
        scale: ColorScale::Percent,
    },
    scope: Scope::Dynamic,
    typing: Typing::Words,
    ignores_case: true,
    gives_null: false,
    notation: Notation {
        truth: ["false", "true"],
        padded_lists: false,
        shows_origins: false,
        digits: Some(15),
    },
    position_decimals: Some(6),
    fills: Fills::Outlined,
    refusals: &[
        Refusal::FractionalLabelHeight,
        Refusal::NegativeRandom,
        Refusal::NestedFill,
        Refusal::TildeInComment,
    ],
    presets: &[
        ("caseignoredp", "true"),
        ("allowgetset", "true"),
        ("logoplatform", "wxWidgets"),
        ("logoversion", "6.2"),
        ("command.line", "[]"),
    ],
    reader: Some(&VOCABULARY),
    for_has_scope: true,
    ..Profile::PLAIN
};

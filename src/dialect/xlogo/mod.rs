//! XLogo, Loïc Le Coq's Logo for schools.

mod lower;
mod main_command;
mod primitives;

use super::definition::{Definition, Recognition};
use super::keywords::Translations;
use super::logo_family::{COMMON, Syntax, Vocabulary};
use super::{Emission, Feature, Unsupported, Writer, ucblogo};
use crate::ast::*;
use crate::drawing::{Color, Face, Lettering};
use crate::source::{File, Problem, SourceMap};

pub(crate) static DEFINITION: Definition = Definition {
    name: "xlogo",
    title: "XLogo",
    extensions: &["lgo"],
    profile: &PROFILE,
    parse: &|file, sources| parse(&VOCABULARY, file, sources),
    mend: |_| "",
    lowering: None,
    recognition: Recognition { likeness, is_typical: |_| true, relatives: &[] },
    commands: || VOCABULARY.commands(),
    translations: Some(&TRANSLATIONS),
    keywords: None,
    writer: Writer {
        features: &[
            Feature::Comments,
            Feature::Expressions,
            Feature::Fractions,
            Feature::Procedures,
            Feature::MixedJoins,
            Feature::OptionalInputs,
            Feature::CountLoop,
            Feature::ForeverLoop,
            Feature::RangeLoop,
            Feature::Break,
            Feature::Exit,
            Feature::Hues,
            Feature::FractionalWidth,
            Feature::Repainting,
            Feature::Colons,
            Feature::VerbatimNumbers,
            Feature::MainProcedure,
            Feature::HiddenLocals,
        ],
        offers: |builtin| VOCABULARY.offers(builtin),
        is_reserved: &|name, kind| VOCABULARY.is_reserved(name, kind),
        name_punctuation: ".?",
        emit: &|emission| emit(&VOCABULARY, emission),
    },
};

static TRANSLATIONS: Translations = Translations::new(include_str!("keywords.txt"), |keywords| {
    let (vocabulary, profile) = VOCABULARY.translated(keywords);
    DEFINITION.variant(
        profile,
        move |file, sources| parse(vocabulary, file, sources),
        move |name, kind| vocabulary.is_reserved(name, kind),
        move |emission| emit(vocabulary, emission),
    )
});

static VOCABULARY: Vocabulary = Vocabulary::new(&[COMMON, primitives::OWN], Syntax::XLogo, &PROFILE)
    .lacking(primitives::LACKING)
    .starting_from(main_command::in_comment);

static PROFILE: Profile = Profile {
    background: Color::WHITE,
    pen: Color::BLACK,
    palette: Palette {
        numbered: &NUMBERED_COLORS,
        named: &NAMED_COLORS,
        open: true,
        scale: ColorScale::ClampedByte,
        has_names: false,
    },
    notation: Notation { digits: None, ..ucblogo::PROFILE.notation },
    lettering: Lettering { height: 12.0, face: Face::Sans, ..Lettering::PLAIN },
    label_heading: 0.0,
    arcs_with_pen_up: true,
    fills: Fills::Beneath,
    background_clears: true,
    has_own_pens: true,
    asks_in_dialogs: true,
    for_has_scope: false,
    refusals: &[],
    fractional_counts: true,
    presets: &[],
    reader: Some(&VOCABULARY),
    ..ucblogo::PROFILE
};

static NAMED_COLORS: [(&str, Color); 17] = [
    ("black", Color::BLACK),
    ("red", Color::hex(0xff0000)),
    ("green", Color::hex(0x00ff00)),
    ("yellow", Color::hex(0xffff00)),
    ("blue", Color::hex(0x0000ff)),
    ("magenta", Color::hex(0xff00ff)),
    ("cyan", Color::hex(0x00ffff)),
    ("white", Color::WHITE),
    ("gray", Color::grey(128)),
    ("lightgray", Color::grey(192)),
    ("darkred", Color::hex(0x800000)),
    ("darkgreen", Color::hex(0x008000)),
    ("darkblue", Color::hex(0x000080)),
    ("orange", Color::hex(0xff8000)),
    ("pink", Color::hex(0xffafaf)),
    ("purple", Color::hex(0x8000ff)),
    ("brown", Color::hex(0x996600)),
];

static NUMBERED_COLORS: [Color; 17] = Palette::in_order(&NAMED_COLORS);

fn parse(vocabulary: &Vocabulary, file: &File, sources: &mut SourceMap) -> Result<Script, Problem> {
    let mut script = vocabulary.parse(file, sources)?;
    lower::stop_loops(&mut script.body);
    lower::hide_locals(&mut script);
    // It is the least used of the Logos, so a word or two that it shares with them is not enough.
    script.misfit.doubts += if file.text.contains('#') { 0 } else { 2 };
    Ok(script)
}

fn emit(vocabulary: &Vocabulary, emission: &Emission) -> Result<String, Unsupported> {
    lower::refuse_exits_from_loops(emission.body)?;
    main_command::emit(vocabulary, emission)
}

pub(super) fn likeness(line: &str) -> u8 {
    if main_command::in_comment(line).is_some() { 3 } else { VOCABULARY.likeness(line) }
}

//! TurtleScript, the language of Cies Breijs's KTurtle.

mod emit;
mod parse;
mod words;

use super::definition::{Commands, Definition, Recognition};
use super::keywords::{Keywords, Translations};
use super::{Feature, NameKind, Writer};
use crate::ast::{Canvas, Notation, Profile};
use crate::drawing::{Anchor, Face, Frame, Lettering, Point};
use words::{Meaning, WORDS};

pub(crate) static DEFINITION: Definition = Definition {
    name: "kturtle",
    title: "KTurtle",
    extensions: &["turtle"],
    profile: &PROFILE,
    parse: &|file, _| parse::parse(file, None),
    mend: |line| match (line.starts_with('}'), line.contains('{') && !line.ends_with('}')) {
        (true, true) => "} if true {",
        (true, false) => "}",
        (false, true) => "while true {",
        (false, false) => "",
    },
    lowering: None,
    recognition: Recognition {
        likeness,
        is_typical: |text| text.lines().any(|line| likeness(line.trim()) == 3),
        relatives: &[],
    },
    commands: || Commands::supporting(WORDS.iter().map(|word| word.names)),
    translations: Some(&TRANSLATIONS),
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
            Feature::Break,
            Feature::Exit,
            Feature::Hues,
            Feature::Repainting,
            Feature::Colons,
            Feature::AssignedGlobals,
        ],
        offers: emit::offers,
        is_reserved: &|name, kind| is_reserved(name, kind, None),
        name_punctuation: "",
        emit: &|emission| emit::emit(emission, None),
    },
};

static TRANSLATIONS: Translations = Translations::new(include_str!("keywords.txt"), |keywords| {
    let truth = PROFILE.notation.truth.map(|truth| words::written(truth, Some(keywords)));
    DEFINITION.variant(
        Box::leak(Box::new(Profile { notation: Notation { truth, ..PROFILE.notation }, ..PROFILE })),
        move |file, _| parse::parse(file, Some(keywords)),
        move |name, kind| is_reserved(name, kind, Some(keywords)),
        move |emission| emit::emit(emission, Some(keywords)),
    )
});

/// The first line of a file that KTurtle has saved.
const HEADING: &str = "kturtle-script-v1.0";

pub(super) const FRAME: Frame = Frame { start: Point::new(200.0, 200.0), zero_bearing: 0.0, ..Frame::SCREEN };

static PROFILE: Profile = Profile {
    frame: FRAME,
    canvas: Canvas::Sheet { size: Point::new(400.0, 400.0) },
    notation: Notation { truth: ["false", "true"], digits: Some(6), ..Profile::PLAIN.notation },
    lettering: Lettering { height: 12.0, face: Face::Sans, anchor: Anchor::Top, ..Lettering::PLAIN },
    label_heading: 0.0,
    mixes_types: true,
    asks_in_dialogs: true,
    whole_remainders: true,
    ..Profile::PLAIN
};

fn is_reserved(name: &str, kind: NameKind, keywords: Option<&Keywords>) -> bool {
    // A name must start with a letter.
    kind == NameKind::Procedure && (words::find(name, keywords).is_some() || name == "_")
}

fn likeness(line: &str) -> u8 {
    let code = line.split('#').next().unwrap_or("").trim_end();
    let first = code.split([' ', '\t', '{', '(']).next().unwrap_or("");
    let word = words::find(first, None);
    let has_variable = code.match_indices('$').any(|(at, _)| code[at + 1..].starts_with(char::is_alphabetic));
    let is_own = ["learn", "turnleft", "turnright", "canvassize", "canvascolor", "spritehide", "tl", "tr"]
        .contains(&first);
    match word.map(|word| word.meaning) {
        _ if line == HEADING || code.contains("@(") => 3,
        _ if code.contains(['[', ';']) || code.ends_with(':') || code[first.len()..].starts_with('(') => 0,
        _ if is_own || (has_variable && (word.is_some() || code.starts_with('$'))) => 3,
        Some(Meaning::Keyword(_)) if code.ends_with('{') && !code.ends_with(") {") => 3,
        _ if code == "}" || (code.ends_with('{') && !code.contains('(')) => 3,
        _ => u8::from(word.is_some()),
    }
}

//! FMSLogo, David Costanzo's continuation of George Mills's MSWLogo.

use super::definition::Definition;
use super::keywords::Translations;
use super::logo_family::{
    BERKELEY, BERKELEY_COLORS, BORROWED, COMMON, Form, NAME_PUNCTUATION, Primitive, Syntax, Vocabulary,
    berkeley_definition, between, fixed, form, refused,
};
use super::ucblogo;
use crate::ast::{Builtin as B, *};
use crate::drawing::{Anchor, Color, Face, Lettering};

pub(crate) static DEFINITION: Definition = Definition {
    translations: Some(&TRANSLATIONS),
    ..berkeley_definition!("fmslogo", "FMSLogo", ["lgo"], NAME_PUNCTUATION, [Templates])
};

static TRANSLATIONS: Translations = Translations::new(include_str!("keywords.txt"), |keywords| {
    let (vocabulary, profile) = VOCABULARY.translated(keywords);
    DEFINITION.variant(
        profile,
        move |file, sources| vocabulary.parse(file, sources),
        move |name, kind| vocabulary.is_reserved(name, kind),
        move |emission| vocabulary.emit(emission),
    )
});

pub(super) static VOCABULARY: Vocabulary =
    Vocabulary::new(&[COMMON, BERKELEY, BORROWED, OWN], Syntax::Berkeley, &PROFILE)
        .headed("FMSLogo")
        .lacking(LACKING);

/// The words of Berkeley Logo that this language does not have.
const LACKING: &str = "setlabelheight filled setbg background setpalette palette screenmode settextcolor \
    increasefont decreasefont settextsize textsize setfont font gc case cond global plist? file? buried? \
    primitives printout";

static PROFILE: Profile = Profile {
    background: Color::WHITE,
    pen: Color::BLACK,
    palette: Palette {
        numbered: &BERKELEY_COLORS,
        named: &[],
        open: true,
        scale: ColorScale::LooseByte,
        has_names: true,
    },
    lettering: Lettering { height: 24.0, face: Face::Sans, anchor: Anchor::Top, ..Lettering::PLAIN },
    background_clears: true,
    refusals: &[],
    fractional_counts: true,
    presets: &[("caseignoredp", "true"), ("logoversion", "7.7")],
    reader: Some(&VOCABULARY),
    ..ucblogo::PROFILE
};

const SHOWS: Builtin = B::Inert(Inert::Show);

static OWN: &[Primitive] = &[
    // Curves
    form("arc", 2, Form::ArcBehind).library(),
    form("circle", 1, Form::Circle).library(),
    fixed("arc2", 2, B::Motion(Motion::ArcRight)).library(),
    form("circle2", 1, Form::Whole(Motion::ArcRight)).library(),
    fixed("ellipsearc", 4, B::Motion(Motion::EllipseAround)),
    fixed("ellipsearc2 ellipsa2", 4, B::Motion(Motion::EllipseRight)).library(),
    form("ellipse", 2, Form::Whole(Motion::EllipseAround)).library(),
    form("ellipse2", 2, Form::Whole(Motion::EllipseRight)).library(),
    fixed("distance", 1, B::Locate(Locate::DistanceToPoint)).library(),
    // Colours and fills
    fixed("setpc setpencolor setpencolour", 1, B::Pen(Pen::SetColor)),
    fixed("pencolor pc pencolour", 0, B::Pen(Pen::Color)),
    fixed("setscreencolor setsc setscreencolour", 1, B::Screen(Screen::SetBackground)),
    fixed("screencolor screencolour", 0, B::Screen(Screen::Background)),
    fixed("setfloodcolor setfc setfloodcolour", 1, B::Pen(Pen::SetFloodColor)),
    fixed("floodcolor floodcolour", 0, B::Pen(Pen::FloodColor)),
    between("fill", [0, 0, 1], B::Pen(Pen::FloodApart)),
    fixed("bitblock", 2, B::Pen(Pen::Block)),
    fixed("setpixel", 1, B::Pen(Pen::SetPixel)),
    fixed("pixel", 0, B::Pen(Pen::Pixel)),
    fixed("pennormal", 0, B::Pen(Pen::Paint)).library(),
    // Labels
    fixed("label", 1, B::Pen(Pen::LabelAlong)),
    fixed("labelsize", 1, B::Pen(Pen::LabelSize)),
    fixed("setlabelfont settextfont", 1, B::Pen(Pen::SetLabelFont)),
    fixed("labelfont textfont", 0, B::Pen(Pen::LabelFont)),
    // Several turtles
    between("setturtle", [1, 1, 2], B::Turtles(Turtles::Select)),
    fixed("turtle", 0, B::Turtles(Turtles::Selected)),
    fixed("turtles", 0, B::Turtles(Turtles::Last)),
    fixed("hasownpenp hasownpen?", 0, B::Turtles(Turtles::HasOwnPen)),
    fixed("ask", 2, B::Evaluate(Evaluate::Ask)).library(),
    // The language
    fixed("pi", 0, B::Math(Math::Pi)).library(),
    form("goldenratio", 0, Form::GoldenRatio).library(),
    fixed("abs", 1, B::Math(Math::Abs)).library(),
    fixed("sign", 1, B::Math(Math::Sign)).library(),
    fixed("tan", 1, B::Math(Math::Degrees(Trig::Tan))),
    fixed("arcsin", 1, B::Math(Math::Degrees(Trig::ArcSin))),
    fixed("arccos", 1, B::Math(Math::Degrees(Trig::ArcCos))),
    fixed("radtan", 1, B::Math(Math::Radians(Trig::Tan))),
    fixed("radarcsin", 1, B::Math(Math::Radians(Trig::ArcSin))),
    fixed("radarccos", 1, B::Math(Math::Radians(Trig::ArcCos))),
    between("sort", [1, 1, 2], B::Iterate(Iterate::Sort)).library(),
    fixed("proplistp proplist?", 1, B::Properties(Properties::HasAny)),
    form("halt", 0, Form::Bye),
    fixed("time", 0, B::Inert(Inert::Time)),
    fixed("timemilli", 0, B::Inert(Inert::Clock)),
    // Events and dialogs
    between("keyboardon", [1, 1, 2], B::Device(Device::KeyboardOn)).library(),
    fixed("keyboardoff", 0, B::Device(Device::KeyboardOff)).library(),
    fixed("keyboardvalue", 0, B::Device(Device::KeyboardValue)).library(),
    fixed("mouseon", 5, B::Device(Device::MouseOn)).library(),
    fixed("mouseoff", 0, B::Device(Device::MouseOff)).library(),
    fixed("settimer", 3, B::Device(Device::SetTimer)).library(),
    fixed("cleartimer", 1, B::Device(Device::ClearTimer)).library(),
    fixed("messagebox", 2, B::Device(Device::Message)).library(),
    fixed("yesnobox", 2, B::Device(Device::Confirm)).library(),
    fixed("questionbox", 2, B::Device(Device::Question)).library(),
    fixed("selectbox", 2, B::Device(Device::Choose)).library(),
    // Sound, and the window
    fixed(
        "soundon soundoff status nostatus icon unicon maximize minimize restore yield noyield eventcheck",
        0,
        SHOWS,
    )
    .library(),
    fixed("setcursorwait setcursornowait clearpalette midiclose", 0, SHOWS).library(),
    fixed("sound zoom slowdraw scrollx scrolly setfocus midimessage setactivearea", 1, SHOWS).library(),
    fixed("tone playwave windowset", 2, SHOWS).library(),
    // Out of scope
    refused(
        "perspective setxyz setposxyz posxyz setz zcor towardsxyz distancexyz uppitch up downpitch down \
         leftroll lr rightroll rr roll pitch setroll setpitch orientation setorientation polystart polyend \
         polyview light setlight",
        "three dimensions",
    ),
    refused(
        "bitcopy bitcut bitfit bitindex bitload bitloadsize bitmapturtle bitmode bitpaste bitpastetoindex \
         bitsave bitsize setbitindex setbitmode nobitmapturtle setturtlemode gifload gifsave gifsize \
         activearea",
        "bitmaps",
    ),
    refused(
        "dialogcreate dialogdelete dialogenable dialogfileopen \
         dialogfilesave windowcreate windowdelete windowenable windowfileedit buttoncreate buttondelete \
         buttonenable buttonupdate checkboxcreate checkboxdelete checkboxenable checkboxget checkboxset \
         comboboxaddstring comboboxcreate comboboxdelete comboboxdeletestring comboboxenable \
         comboboxgettext comboboxsettext groupboxcreate groupboxdelete listboxaddstring listboxcreate \
         listboxdelete listboxdeletestring listboxenable listboxgetselect radiobuttoncreate \
         radiobuttondelete radiobuttonenable radiobuttonget radiobuttonset scrollbarcreate scrollbardelete \
         scrollbarenable scrollbarget scrollbarset staticcreate staticdelete staticupdate debugwindows \
         getfocus winhelp",
        "dialogs",
    ),
    refused(
        "portopen portclose portflush portmode portreadarray portreadchar portwritearray portwritechar \
         inport inportb outport outportb ingameport",
        "ports",
    ),
    refused(
        "netstartup netshutdown netaccepton netacceptoff netacceptreceivevalue netacceptsendvalue \
         netconnecton netconnectoff netconnectreceivevalue netconnectsendvalue",
        "networks",
    ),
    refused(
        "dllcall dllfree dllload mci midiopen machine fontfacenames chdir popdir mkdir rmdir dir \
         directories files",
        "Windows",
    ),
];

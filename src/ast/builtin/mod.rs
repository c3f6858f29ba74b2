//! The built-in operations, by subject. They belong to no dialect: each dialect's table maps its own
//! words to them. Coordinates and headings are in the program's frame, and angles in degrees.

mod access;
mod control;
mod data;
mod figure;
mod graphics;
mod io;
mod objects;
mod workspace;

pub(crate) use access::*;
pub(crate) use control::*;
pub(crate) use data::*;
pub(crate) use figure::*;
pub(crate) use graphics::*;
pub(crate) use io::*;
pub(crate) use objects::*;
pub(crate) use workspace::*;

use super::Operator;

macro_rules! builtins {
    ($($subject:ident),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Builtin {
            $($subject($subject)),+
        }

        impl Builtin {
            /// Like `==`, of which little is left where `other` is a constant.
            #[inline(always)]
            pub fn is(self, other: Builtin) -> bool {
                match other {
                    $(Builtin::$subject(other) => matches!(self, Builtin::$subject(own) if own == other)),+
                }
            }
        }

        $(impl From<$subject> for Builtin {
            fn from(operation: $subject) -> Builtin {
                Builtin::$subject(operation)
            }
        })+
    };
}

builtins!(
    Operator, Logic, Math, Motion, Locate, Pen, Screen, Turtles, Colors, Inert, Object, Lists, Text, Arrays,
    Implicit, Output, Input, DataFile, Device, Shell, Variables, Properties, Reflect, Workspace, Control,
    Evaluate, Iterate, Access, Display, Figure
);

impl Builtin {
    /// Whether it moves a turtle or leaves ink.
    pub fn draws(self) -> bool {
        use Pen::{Block, Dot, DotAt, Flood, FloodApart, FloodZone, Label, LabelAlong, SetPixel};
        matches!(
            self,
            Builtin::Motion(_)
                | Builtin::Screen(Screen::Pixel)
                | Builtin::Figure(
                    Figure::Circle
                        | Figure::CircleArc
                        | Figure::Polygon
                        | Figure::Disc
                        | Figure::ColoredDisc
                        | Figure::Stamp
                        | Figure::FillPath
                        | Figure::FillCorners
                )
                | Builtin::Pen(
                    Block | Dot | DotAt | Flood | FloodApart | FloodZone | Label | LabelAlong | SetPixel
                )
        )
    }

    /// Whether a turtle carries it out.
    pub fn needs_turtle(self) -> bool {
        match self {
            Builtin::Figure(figure) => figure.needs_turtle(),
            _ => matches!(self, Builtin::Motion(_) | Builtin::Locate(_) | Builtin::Pen(_)),
        }
    }

    /// Whether it takes a turtle to another place.
    pub fn travels(self) -> bool {
        match self {
            Builtin::Figure(figure) => figure.walks(),
            Builtin::Motion(motion) => !matches!(motion, Motion::Left | Motion::Right | Motion::SetHeading),
            _ => false,
        }
    }

    /// Whether its last input is a colour.
    pub fn takes_color(self) -> bool {
        matches!(
            self,
            Builtin::Pen(Pen::SetColor)
                | Builtin::Screen(Screen::SetBackground | Screen::Repaint)
                | Builtin::Figure(Figure::SetFillColor | Figure::ColoredDisc | Figure::FillCorners)
        )
    }

    /// Whether it changes nothing and runs no other code.
    pub fn is_pure(self) -> bool {
        match self {
            Builtin::Math(math) => !matches!(
                math,
                Math::Random
                    | Math::RandomTruth
                    | Math::RandomFraction
                    | Math::Uniform
                    | Math::Reseed
                    | Math::Randomize
            ),
            Builtin::Lists(lists) => !matches!(lists, Lists::Pick | Lists::SetFirst | Lists::SetRest),
            Builtin::Text(text) => text != Text::Unique,
            Builtin::Control(control) => !matches!(
                control,
                Control::Throw | Control::Error | Control::Ignore | Control::Test | Control::Assert
            ),
            Builtin::Operator(_)
            | Builtin::Logic(_)
            | Builtin::Locate(_)
            | Builtin::Implicit(_)
            | Builtin::Access(Access::Spread)
            | Builtin::Properties(Properties::Get)
            | Builtin::Arrays(Arrays::NestedItem | Arrays::ToList | Arrays::IsArray)
            | Builtin::Object(Object::Get(_))
            | Builtin::Pen(Pen::IsDown)
            | Builtin::Figure(
                Figure::PenColor | Figure::FillColor | Figure::DiscSize | Figure::Sides | Figure::SmallSine,
            )
            | Builtin::Colors(Colors::Rgb)
            | Builtin::Variables(Variables::Thing) => true,
            _ => false,
        }
    }

    pub fn reads_input(self) -> bool {
        matches!(self, Builtin::Input(_))
    }

    #[inline]
    pub fn runs_code(self) -> bool {
        matches!(self, Builtin::Evaluate(_) | Builtin::Iterate(_))
    }
}

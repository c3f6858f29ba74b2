//! Turtles, pens, positions and colours as objects with fields.

/// Objects are shared by reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Object {
    /// Takes no inputs, or one for each of the class's fields.
    New(Class),
    Get(Field),
    /// `object, value`
    Set(Field),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    Turtle,
    Pen,
    Position,
    Color,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Field {
    Pen,
    Position,
    Angle,
    Enabled,
    Color,
    X,
    Y,
    /// From 0 to 100.
    Opacity,
    Red,
    Green,
    Blue,
}

impl Class {
    pub fn fields(self) -> &'static [Field] {
        match self {
            Class::Turtle => &[Field::Pen, Field::Position, Field::Angle],
            Class::Pen => &[Field::Enabled, Field::Color],
            Class::Position => &[Field::X, Field::Y],
            Class::Color => &[Field::Opacity, Field::Red, Field::Green, Field::Blue],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Class::Turtle => "Turtle",
            Class::Pen => "Pen",
            Class::Position => "Position",
            Class::Color => "Color",
        }
    }
}

impl Field {
    pub const RGB: [Field; 3] = [Field::Red, Field::Green, Field::Blue];
    pub fn name(self) -> &'static str {
        match self {
            Field::Pen => "pen",
            Field::Position => "position",
            Field::Angle => "angle",
            Field::Enabled => "enabled",
            Field::Color => "color",
            Field::X => "x",
            Field::Y => "y",
            Field::Opacity => "a",
            Field::Red => "r",
            Field::Green => "g",
            Field::Blue => "b",
        }
    }

    /// The class of the object that it holds, if it holds one.
    pub fn class(self) -> Option<Class> {
        match self {
            Field::Pen => Some(Class::Pen),
            Field::Position => Some(Class::Position),
            Field::Color => Some(Class::Color),
            _ => None,
        }
    }
}

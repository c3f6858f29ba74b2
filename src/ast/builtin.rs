//! The built-in operations, by subject. They belong to no dialect: each dialect's table maps its own
//! words to them. Coordinates and headings are in the program's frame, and angles in degrees.

use super::Operator;

macro_rules! builtins {
    ($($subject:ident),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Builtin {
            $($subject($subject)),+
        }

        $(impl From<$subject> for Builtin {
            fn from(operation: $subject) -> Builtin {
                Builtin::$subject(operation)
            }
        })+
    };
}

builtins!(
    Operator, Logic, Math, Motion, Locate, Pen, Screen, Colors, Inert, Object, Lists, Text, Arrays, Io,
    Variables, Workspace, Control, Iterate
);

impl Builtin {
    /// Whether it changes nothing and runs no other code.
    pub fn is_pure(self) -> bool {
        match self {
            Builtin::Math(math) => !matches!(math, Math::Random | Math::Reseed | Math::Randomize),
            Builtin::Lists(lists) => !matches!(lists, Lists::Pick | Lists::SetFirst | Lists::SetRest),
            Builtin::Text(text) => text != Text::Unique,
            Builtin::Control(control) => {
                matches!(
                    control,
                    Control::Round | Control::Tested | Control::Slot | Control::SlotRest | Control::SlotIndex
                )
            }
            Builtin::Operator(_)
            | Builtin::Logic(_)
            | Builtin::Locate(_)
            | Builtin::Object(Object::Get(_)) => true,
            Builtin::Pen(Pen::IsDown)
            | Builtin::Colors(Colors::Rgb)
            | Builtin::Variables(Variables::Thing) => true,
            _ => false,
        }
    }

    /// Whether it takes input from outside the program.
    pub fn reads_input(self) -> bool {
        use Io::*;
        matches!(
            self,
            Builtin::Io(
                Ask | ReadInteger
                    | ReadLine
                    | ReadWord
                    | ReadRawLine
                    | ReadList
                    | ReadChar
                    | ReadChars
                    | AtEnd
                    | HasInput
            )
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Logic {
    Not,
    /// Of any number of inputs, all of which are evaluated.
    And,
    Or,
    /// `condition, a, b`: evaluates only the chosen one.
    Choose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Math {
    Negate,
    Abs,
    /// Towards zero.
    Truncate,
    /// Halves go away from zero.
    Round,
    /// Halves go upward.
    RoundUp,
    Sqrt,
    Exp,
    Ln,
    Log10,
    Pi,
    Degrees(Trig),
    Radians(Trig),
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftSigned,
    ShiftUnsigned,
    /// Below its one input, or between its two.
    Random,
    Reseed,
    Randomize,
    /// `number, width, decimals`
    Format,
    /// The whole numbers from one to another.
    Integers,
    /// `from, to, count`
    Spaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Trig {
    Sin,
    Cos,
    Tan,
    ArcSin,
    ArcCos,
    ArcTan,
    /// `y, x`
    ArcTan2,
}

/// A *move* draws if the pen is down; a *jump* never does. A *point* is a list of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Motion {
    Forward,
    Back,
    /// Clockwise on the screen.
    Right,
    Left,
    SetHeading,
    /// `angle, radius`: walks along a circle that touches the heading.
    Arc,
    /// `angle, radius`: draws around the turtle, clockwise from its heading; the turtle stays put.
    ArcAround,
    MoveTo,
    MoveX,
    MoveY,
    MoveToPoint,
    JumpTo,
    JumpX,
    JumpY,
    JumpToPoint,
    /// Turns to face a place and moves there.
    WalkTo,
    WalkToPoint,
    /// Moves to the start, and keeps the heading.
    Home,
    /// Moves to the start, and takes the starting heading.
    HomeAndFace,
    /// Restores the whole turtle, without drawing.
    Reset,
    /// `x, y`: stretches all further motion.
    SetStretch,
}

/// Questions about where the turtle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Locate {
    X,
    Y,
    Position,
    Heading,
    Towards,
    TowardsPoint,
    Distance,
    DistanceToPoint,
    Stretch,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pen {
    Up,
    /// Keeps the pen's mode.
    Down,
    /// Lowers the pen and makes it paint.
    Paint,
    Erase,
    Reverse,
    IsDown,
    Mode,
    /// Marks the turtle's position, if the pen is down.
    Dot,
    SetColor,
    /// The colour as a list of red, green and blue.
    Rgb,
    /// The colour in the form in which it was set.
    Color,
    SetWidth,
    Width,
    State,
    SetState,
    Label,
    SetLabelHeight,
    LabelSize,
    /// Fills the area around the turtle, up to the nearest ink.
    Flood,
    /// The two ends of a fill statement; the first takes the colour.
    BeginFill,
    EndFill,
    Show,
    Hide,
    IsShown,
    /// Prints the turtle's state.
    Describe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Screen {
    /// Starts afresh, in a window of the default size or of the given half width and half height.
    Open,
    Close,
    HalfWidth,
    HalfHeight,
    /// Removes the marks.
    Clean,
    /// Removes the marks, and returns the turtle to its start.
    Clear,
    Wrap,
    Unbounded,
    Fence,
    Edge,
    SetBackground,
    /// Sets the background, and recolours the marks that had the old one's colour.
    Repaint,
    BackgroundRgb,
    Background,
    SetLayout(Layout),
    Layout,
    /// `width, height`
    OpenPixels,
    /// `x, y, red, green, blue`
    Pixel,
    ClosePixels,
}

/// How a window is shared between text and picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Layout {
    Text,
    Split,
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Colors {
    /// Makes a colour from three parts between 0 and 255.
    Rgb,
    Set,
    Unset,
    Reset,
    Get,
    Has,
}

/// Operations on a live screen or terminal, which leave no trace in a picture or in text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Inert {
    Wait,
    Refresh,
    NoRefresh,
    RefreshInterval,
    ClearText,
    SetCursor,
    Cursor,
    SetMargins,
    SetTextColor,
    LargerFont,
    SmallerFont,
    SetTextSize,
    TextSize,
    SetFont,
    Font,
    SetPenPattern,
    PenPattern,
    CollectGarbage,
}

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

/// Most of these take a word as the sequence of its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lists {
    List,
    Sentence,
    Prepend,
    Append,
    Combine,
    Reverse,
    First,
    Last,
    ButFirst,
    ButLast,
    Firsts,
    ButFirsts,
    /// `index, thing`, counted from 1.
    Item,
    Count,
    Pick,
    Remove,
    RemoveDuplicates,
    Member,
    IsMember,
    IsEmpty,
    IsList,
    IsSame,
    SetFirst,
    SetRest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Text {
    /// Joins any number of words or numbers.
    Join,
    Quoted,
    Code,
    Character,
    Uppercase,
    Lowercase,
    Emphasis,
    Unique,
    Parse,
    Tokenize,
    IsWord,
    IsNumber,
    IsBefore,
    IsSubstring,
    IsBarred,
    /// The integer with which a text starts, or 0.
    LeadingInteger,
    /// The same, for a text that holds nothing else.
    ToInteger,
    /// The code of the first character, or −1.
    FirstCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arrays {
    New,
    NewNested,
    FromList,
    ToList,
    IsArray,
    NestedItem,
    SetItem,
    /// Does not look for cycles.
    SetItemUnchecked,
    SetNestedItem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Io {
    /// Its inputs with spaces between them, and a line end.
    Print,
    /// Its inputs and nothing else.
    Write,
    /// Like `Print` and `Write`, with brackets around a list.
    Show,
    ShowInline,
    /// Reads a line, as a number if it is one. This and the next two first write their input, if any.
    Ask,
    /// The integer with which a line starts.
    ReadInteger,
    ReadRawLine,
    /// A line with its line end, or the empty text at the end of input.
    ReadLine,
    ReadWord,
    ReadList,
    ReadChar,
    ReadChars,
    AtEnd,
    HasInput,
    Shell,
    OpenFile,
    SelectFile,
    SelectedFile,
    CloseFile,
    CloseFiles,
    OpenFiles,
    FileExists,
    ReadPosition,
    SetReadPosition,
}

/// Variables and property lists whose names are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variables {
    Make,
    /// `value, name`
    Name,
    Thing,
    Local,
    LocalMake,
    Global,
    IsSet,
    Push,
    Pop,
    Queue,
    PutProperty,
    GetProperty,
    RemoveProperty,
    Properties,
    HasProperties,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Workspace {
    Define,
    DefineMacro,
    Copy,
    Text,
    FullText,
    Arity,
    IsProcedure,
    IsPrimitive,
    IsDefined,
    IsMacro,
    IsBuried,
    Buried,
    Primitives,
    Manage(Chore, Selection),
}

/// What is done to a part of the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Chore {
    List,
    Print,
    PrintTitles,
    Erase,
    Bury,
    Unbury,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selection {
    /// What the input lists, by category.
    Listed,
    /// What the input names in one category.
    Named(Category),
    All(Category),
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Category {
    Procedures,
    Variables,
    PropertyLists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Run,
    /// Like `Run`, giving the result in a list, or the empty list. Likewise `ApplyResult` and `InvokeResult`.
    RunResult,
    /// `template, list of inputs`
    Apply,
    ApplyResult,
    /// `template, inputs…`
    Invoke,
    InvokeResult,
    ExpandMacro,
    Throw,
    /// The error that was caught last.
    Error,
    /// To the label that its input names.
    Goto,
    Ignore,
    /// Remembers a condition for `Tested`.
    Test,
    Tested,
    /// Which round the innermost counting loop is in, from 1.
    Round,
    /// An input of the running template, the data after it, and its position.
    Slot,
    SlotRest,
    SlotIndex,
}

/// Each runs templates over data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Iterate {
    /// `data…, template`; the others take the template first.
    ForEach,
    Map,
    MapSentence,
    Filter,
    Find,
    Reduce,
    CrossMap,
    Cascade,
    /// A cascade of two values, which needs no parentheses.
    CascadePair,
    Transfer,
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

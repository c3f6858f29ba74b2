//! Operations on the turtle, its pen and its screen.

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

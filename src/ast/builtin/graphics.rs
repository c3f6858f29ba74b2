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
    /// `radius, from, to`: draws around the turtle, clockwise from one heading to another.
    ArcBetween,
    /// `angle, radius`: walks along the circle on the turtle's right, backward for a negative angle.
    ArcRight,
    /// `angle, crosswise radius, inline radius, start`: draws around the turtle, clockwise from `start`
    /// degrees past its back.
    EllipseAround,
    /// The same, with the ellipse on the turtle's right; the turtle walks along it.
    EllipseRight,
    MoveTo,
    MoveX,
    MoveY,
    MoveToPoint,
    JumpTo,
    JumpX,
    JumpY,
    JumpToPoint,
    /// To the middle of the canvas.
    JumpToCenter,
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
    /// Marks a point, wherever the turtle and its pen are.
    DotAt,
    SetColor,
    /// The colour as a list of red, green and blue.
    Rgb,
    /// The colour in the form in which it was set.
    Color,
    SetWidth,
    /// As a list of two numbers, and as one.
    Width,
    Thickness,
    State,
    SetState,
    /// Writes its inputs from left to right, whatever the heading.
    Label,
    /// Writes them along the heading.
    LabelAlong,
    SetLabelHeight,
    LabelHeight,
    /// Of the text that is given.
    LabelWidth,
    /// A list of two numbers from 0 to 2: left, centre or right, and bottom, middle or top.
    SetLabelAlignment,
    LabelAlignment,
    /// The size of a character, or of the text that is given.
    LabelSize,
    /// Takes a font's name, or a list of its name, height, width, angle, weight and slant.
    SetLabelFont,
    LabelFont,
    /// Fills the area of one colour around the turtle with the pen's colour.
    Flood,
    /// Floods with the flood colour. A true input makes it spread until it meets the pen's colour.
    FloodApart,
    /// Spreads the pen's colour until it meets that colour.
    FloodZone,
    SetFloodColor,
    FloodColor,
    /// `width, height`: a rectangle in the flood colour, with its lower left corner at the turtle.
    Block,
    /// The colour of the pixel under the turtle.
    SetPixel,
    Pixel,
    /// That of the pixel at a point.
    PixelAt,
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
    /// Starts afresh, in the window as it is.
    Restart,
    /// Gives the picture a width and a height, as two numbers or as a list.
    Resize,
    Size,
    Close,
    HalfWidth,
    HalfHeight,
    /// The least and greatest x, and then y.
    Bounds,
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
    /// Draws and prints what the script's recording holds.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Replay,
}

/// Numbered turtles, of which one at a time obeys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Turtles {
    /// A true second input gives the turtle a pen of its own.
    Select,
    Selected,
    /// The highest number that has been selected.
    Last,
    /// The numbers of all that there are.
    All,
    Remove,
    HasOwnPen,
    /// Leaves only the selected one, as the first.
    Clear,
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
    AlwaysRefresh,
    RefreshInterval,
    /// A setting that can be read back. Only the pen's shape changes anything else.
    Set(Setting),
    Get(Setting),
    /// Asks for axes or a grid behind the picture.
    Guides,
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
    /// Sounds, or shows or times the window.
    Show,
    TextColor,
    /// Registers a handler for keys, clicks or a timer. Only a lowered script has it.
    Listen,
    /// The time of day, which is always the same so that runs are.
    Time,
    /// Milliseconds, counted in steps.
    Clock,
    /// Whole seconds since the start.
    Seconds,
    /// The hour, the minute and the second.
    TimeOfDay,
    /// The day, the month and the year.
    Date,
    /// Starts a count of so many seconds.
    CountDown,
    HasCountedDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Setting {
    PenShape,
    Quality,
    LabelFont,
    Shape,
    Zoom,
    MostTurtles,
    Digits,
    TextFont,
    TextStyle,
    Separation,
    Instrument,
    Note,
    AxisColor,
    GridColor,
}

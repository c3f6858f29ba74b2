//! Operations that only a conversion has. Lowering and passes put them in a tree, and other passes or helpers spell
//! them out, so none is ever run.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Figure {
    /// `radius`: walks round a circle whose centre is on the turtle's left, or for a negative radius on its right.
    Circle,
    /// `radius, angle`: part of that circle, backward for a negative angle.
    CircleArc,
    /// `radius, angle, steps`: that part, as so many straight sides.
    Polygon,
    /// `diameter`: a disc in the pen's colour, whether the pen is up or down.
    Disc,
    /// `diameter, colour`
    ColoredDisc,
    /// The diameter of a disc that is given none.
    DiscSize,
    /// Writes its input, whether the pen is up or down.
    Label,
    /// The pen's colour, in a form that can set it again.
    PenColor,
    /// Leaves a copy of the turtle's shape.
    Stamp,
    /// Each turtle has a colour for its fills.
    SetFillColor,
    FillColor,
    /// The two ends of a fill, which need not be in one block. It goes beneath what is drawn between them.
    BeginFill,
    EndFill,
    /// `colour, instructions`: fills the path that they walk, and then lets them draw it.
    FillPath,
    /// Starts a list of the places that the turtle passes, adds one to it, and fills them with the colour given.
    FirstCorner,
    Corner,
    FillCorners,
    /// Puts the pen up or down, whichever lets a fill show nothing but itself.
    TraceOnly,
    /// `number`: selects a turtle that has a pen of its own.
    UseTurtle,
    /// A number that no turtle has yet.
    NewTurtle,
    /// How many sides make a circle of the program's look round.
    Sides,
    /// The sine of at most a few degrees.
    SmallSine,
}

impl Figure {
    /// Whether it concerns a turtle.
    pub fn needs_turtle(self) -> bool {
        !matches!(self, Figure::NewTurtle | Figure::Sides | Figure::SmallSine)
    }

    /// Whether it takes the turtle somewhere.
    pub fn walks(self) -> bool {
        matches!(self, Figure::Circle | Figure::CircleArc | Figure::Polygon | Figure::FillPath)
    }
}

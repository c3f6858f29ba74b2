//! Lowers the calls of a turtle and of the screen.

use super::functions::bind;
use super::{Lowering, Result, inert, untranslated};
use crate::ast::*;
use crate::dialect::python::bindings::Meaning;
use crate::dialect::python::{LETTERING, METHODS};
use crate::drawing::Color;
use crate::source::Span;

/// Calls that leave no trace in a picture that is fitted to its drawing. A stamp's shape is taken from the run.
const INERT: &str = "speed tracer delay update done mainloop exitonclick bye title setup screensize listen \
    shape shapesize turtlesize resizemode tilt tiltangle settiltangle shearfactor shapetransform register_shape \
    addshape setundobuffer Screen getscreen";
const EVENTS: &str = "onkey onkeypress onkeyrelease onclick onscreenclick ondrag onrelease ontimer";

const ALIASES: [(&str, &str); 15] = [
    ("fd", "forward"),
    ("bk back", "backward"),
    ("rt", "right"),
    ("lt", "left"),
    ("seth", "setheading"),
    ("setpos setposition", "goto"),
    ("pu up", "penup"),
    ("pd down", "pendown"),
    ("width", "pensize"),
    ("st", "showturtle"),
    ("ht", "hideturtle"),
    ("position", "pos"),
    ("getpen", "getturtle"),
    ("clearscreen resetscreen", "reset"),
    ("Pen RawTurtle", "Turtle"),
];

type Commands = Vec<(Builtin, Vec<Expr>)>;

fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// Whether some label has a font of its own, so that each must say which it has.
pub(super) fn sets_fonts(body: &[Stmt]) -> bool {
    let is_font = |expr: &Expr| {
        expr.inputs_of(Access::Keyword)
            .is_some_and(|pair| pair[0].as_text().is_some_and(|name| &**name == "font"))
    };
    walk::any(body, is_font)
}

fn shared(name: &str) -> Option<Builtin> {
    METHODS.iter().find(|row| row.0 == name).map(|row| row.1)
}

impl<'a> Lowering<'a> {
    pub(super) fn anonymous_turtle(&mut self, span: Span) -> Expr {
        if self.anonymous.is_none() {
            // A variable of this name may hold a turtle, but a module's name is free.
            let is_turtle = |stmt: &Stmt| {
                stmt.as_assignment()
                    .is_some_and(|(name, value)| &**name == "turtle" && !value.is(Access::Import))
            };
            let is_parameter = procedures(&self.script.body)
                .flat_map(Procedure::parameter_names)
                .any(|name| &**name == "turtle");
            let is_taken = is_parameter || walk::any_statement(&self.script.body, is_turtle);
            self.anonymous = Some(if is_taken { self.fresh("first_turtle") } else { "turtle".into() });
        }
        Expr::variable(self.anonymous.clone().unwrap_or_default(), span)
    }

    /// The turtle that is asked, unless it is the one without a name, and the method's full name.
    fn method(&self, callee: &'a Expr) -> Option<(Option<&'a Expr>, &'a str)> {
        let (object, name) = match (self.meaning(callee), callee.inputs_of(Access::Attribute)) {
            (Meaning::Member("turtle" | "Screen", name), _) => (None, name),
            (Meaning::Member("Turtle", _) | Meaning::Unknown, Some([object, name])) => {
                (Some(object), &**name.as_text()?)
            }
            _ => return None,
        };
        Some((
            object,
            ALIASES.into_iter().find(|alias| is_among(alias.0, name)).map_or(name, |alias| alias.1),
        ))
    }

    fn turtle(&mut self, object: Option<&'a Expr>, span: Span) -> Result {
        match object {
            Some(object) => self.value(object).map(|turtle| self.kept("chosen_turtle", turtle)),
            None => Ok(self.anonymous_turtle(span)),
        }
    }

    /// A call that makes a turtle, or asks one something.
    pub(super) fn question(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Expr],
        span: Span,
    ) -> Result<Option<Expr>> {
        let Some((object, name)) = self.method(callee) else { return Ok(None) };
        let (builtin, inputs) = match (name, arguments) {
            ("Turtle", _) => return Ok(Some(Expr::builtin(Object::New(Class::Turtle), vec![], span))),
            ("getturtle", []) => return self.turtle(object, span).map(Some),

            ("pencolor", []) => (Some(Figure::PenColor.into()), vec![]),
            ("fillcolor", []) => (Some(Figure::FillColor.into()), vec![]),
            ("pos", []) => (Some(Locate::Position.into()), vec![]),
            ("xcor" | "ycor" | "heading" | "isdown", []) => (shared(name), vec![]),
            ("towards" | "distance", _) => (shared(name), self.coordinates(arguments, span)?),
            _ => return Ok(None),
        };
        let turtle = self.turtle(object, span)?;
        Ok(builtin.map(|builtin| Expr::method(&turtle, builtin, inputs, span)))
    }

    /// The x and the y of a place that is given by them, by a pair or by a turtle.
    fn coordinates(&mut self, arguments: &'a [Expr], span: Span) -> Result<Vec<Expr>> {
        let point = match bind(arguments, &["x", "y"], span)?[..] {
            [Some(x), Some(y)] => return self.values([x, y]),
            [Some(turtle), None] if self.meaning(turtle) == Meaning::Turtle => {
                Expr::method(&self.value(turtle)?, Locate::Position, vec![], span)
            }
            [Some(point), None] => {
                self.value(point.inputs_of(Access::Spread).map_or(point, |inner| &inner[0]))?
            }
            _ => return untranslated("a call with these arguments", span),
        };
        Ok(self.unpacked(point, 2))
    }

    /// Says whether it was one.
    pub(super) fn turtle_command(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Expr],
        span: Span,
        out: &mut Block,
    ) -> Result<bool> {
        let Some((object, name)) = self.method(callee) else { return Ok(false) };
        // The run's journal knows a method's call by the part from its name on.
        let span = callee.inputs_of(Access::Attribute).map_or(span, |parts| parts[1].span.to(span));
        let is_screens =
            object.is_none() && !matches!(self.meaning(callee), Meaning::Member("turtle", "clear" | "reset"));
        match (name, arguments) {
            _ if is_among(INERT, name) => out.push(self.without_effect(arguments, span)?),
            _ if is_among(EVENTS, name) => out.push(Stmt::command(Inert::Listen, vec![], span)),
            ("colormode", [most]) => {
                self.color_scales.push(if most.as_number() == Some(255.0) { 1.0 } else { 255.0 });
                out.push(inert(vec![], span));
            }
            ("mode", [mode]) if mode.as_text().is_some_and(|mode| &**mode == "standard") => {
                out.push(inert(vec![], span));
            }
            ("bgcolor", [_, ..]) => {
                out.push(Stmt::command(Screen::SetBackground, vec![self.color(arguments, span)?], span));
            }
            ("clear" | "reset", []) if is_screens => {
                return untranslated("the clearing of all turtles", span);
            }
            _ => {
                let Some(commands) = self.commands(name, arguments, span)? else { return Ok(false) };
                let turtle = self.turtle(object, span)?;
                let addressed = |(builtin, mut inputs): (Builtin, Vec<Expr>)| {
                    for input in inputs.iter_mut() {
                        address_questions(input, &turtle);
                    }
                    Stmt::from(Expr::method(&turtle, builtin, inputs, span))
                };
                out.extend(commands.into_iter().map(addressed));
            }
        }
        Ok(true)
    }

    fn commands(&mut self, name: &str, arguments: &'a [Expr], span: Span) -> Result<Option<Commands>> {
        let only = |builtin: Builtin, inputs| vec![(builtin, inputs)];
        Ok(Some(match (name, arguments) {
            ("pencolor", [_, ..]) => only(Pen::SetColor.into(), vec![self.color(arguments, span)?]),
            ("fillcolor", [_, ..]) => only(Figure::SetFillColor.into(), vec![self.color(arguments, span)?]),
            ("color", [_, ..]) => self.both_colors(arguments, span)?,
            ("begin_fill", []) => only(Figure::BeginFill.into(), vec![]),
            ("end_fill", []) => only(Figure::EndFill.into(), vec![]),
            ("stamp", []) => only(Figure::Stamp.into(), vec![]),
            ("goto", [point]) if point.as_variable().is_some() && self.meaning(point) != Meaning::Turtle => {
                only(Motion::MoveToPoint.into(), self.values(arguments)?)
            }
            ("goto", _) => only(Motion::MoveTo.into(), self.coordinates(arguments, span)?),
            ("home", []) => only(Motion::HomeAndFace.into(), vec![]),
            ("reset", []) => vec![
                (Screen::Clean.into(), vec![]),
                (Motion::Reset.into(), vec![]),
                (Figure::SetFillColor.into(), vec![Expr::color(Color::BLACK, span)]),
            ],
            ("circle", _) => vec![self.circle(arguments, span)?],
            ("dot", _) => vec![self.dot(arguments, span)?],
            ("write", _) => self.label(arguments, span)?,

            ("forward" | "backward" | "left" | "right" | "setheading" | "setx" | "sety" | "pensize", [_])
            | ("penup" | "pendown" | "showturtle" | "hideturtle" | "clear", []) => {
                let given = arguments
                    .iter()
                    .map(|given| given.inputs_of(Access::Keyword).map_or(given, |pair| &pair[1]));
                let inputs = self.values(given)?;
                return Ok(shared(name).map(|builtin| only(builtin, inputs)));
            }
            _ => return Ok(None),
        }))
    }

    /// A name, a tuple or three numbers. `colors` finds out later which of those it is.
    fn color(&mut self, arguments: &'a [Expr], span: Span) -> Result {
        match arguments {
            [one] => self.value(one.inputs_of(Access::Spread).map_or(one, |inner| &inner[0])),
            _ => Ok(Expr::list(self.values(arguments)?, span)),
        }
    }

    fn both_colors(&mut self, arguments: &'a [Expr], span: Span) -> Result<Commands> {
        if let [stroke, fill] = arguments {
            return Ok(vec![
                (Pen::SetColor.into(), vec![self.value(stroke)?]),
                (Figure::SetFillColor.into(), vec![self.value(fill)?]),
            ]);
        }
        let color = self.color(arguments, span)?;
        let is_constant = color.is_leaf()
            || color
                .inputs_of(Lists::List)
                .is_some_and(|parts| parts.iter().all(|part| part.as_number().is_some()));
        let same = if is_constant { color.clone() } else { Expr::builtin(Figure::FillColor, vec![], span) };
        Ok(vec![(Figure::SetFillColor.into(), vec![color]), (Pen::SetColor.into(), vec![same])])
    }

    fn circle(&mut self, arguments: &'a [Expr], span: Span) -> Result<(Builtin, Vec<Expr>)> {
        let given = given(bind(arguments, &["radius", "extent", "steps"], span)?);
        let is_whole = given[1].is_none_or(|extent| extent.as_number() == Some(360.0));
        let mut inputs = self.values(given[0])?;
        if is_whole && given[2].is_none() {
            return Ok((Figure::Circle.into(), inputs));
        }
        inputs.push(given[1].map_or(Ok(Expr::number(360.0, span)), |extent| self.value(extent))?);
        inputs.extend(self.values(given[2])?);
        Ok((if given[2].is_some() { Figure::Polygon } else { Figure::CircleArc }.into(), inputs))
    }

    fn dot(&mut self, arguments: &'a [Expr], span: Span) -> Result<(Builtin, Vec<Expr>)> {
        let has_size = arguments.len() > 1
            || arguments.first().is_some_and(|first| first.as_text().is_none() && !first.is(Display::Tuple));
        let (size, color) = arguments.split_at(usize::from(has_size));
        let size = given(bind(size, &["size"], span)?)[0];
        let mut inputs =
            vec![size.map_or(Ok(Expr::builtin(Figure::DiscSize, vec![], span)), |size| self.value(size))?];
        if color.is_empty() {
            return Ok((Figure::Disc.into(), inputs));
        }
        inputs.push(self.color(color, span)?);
        Ok((Figure::ColoredDisc.into(), inputs))
    }

    fn label(&mut self, arguments: &'a [Expr], span: Span) -> Result<Commands> {
        let given = given(bind(arguments, &["arg", "move", "align", "font"], span)?);
        if given[1].is_some_and(|moves| !matches!(moves.as_literal(), Some(Literal::Bool(false)))) {
            return untranslated("a label that moves the turtle", span);
        }
        let text = self.values(given[0])?;
        if text
            .iter()
            .any(|text| text.contains(&|part| part.as_text().is_some_and(|text| text.contains('\n'))))
        {
            return untranslated("a label of several lines", span);
        }
        // A font's size is in points.
        let height = match given[3].and_then(|font| self.font_size(font)) {
            Some(points) => Some(match self.value(points)? {
                points if points.as_number().is_some() => points.times(4.0 / 3.0),
                points => Expr::binary(Operator::Divide, points.times(4.0), Expr::number(3.0, span)),
            }),
            None => self.sets_fonts.then(|| Expr::number(LETTERING.height, span)),
        };
        let height = height.map(|height| (Pen::SetLabelHeight.into(), vec![height]));
        Ok(height.into_iter().chain([(Pen::Label.into(), text)]).collect())
    }

    /// The second item of a font that is written out here, or where its variable is assigned.
    fn font_size(&self, font: &'a Expr) -> Option<&'a Expr> {
        let assigns =
            |stmt: &Stmt| stmt.as_assignment().is_some_and(|(name, _)| Some(name) == font.as_variable());
        let assigned = walk::find_statement(&self.script.body, assigns).and_then(Stmt::as_assignment);
        let written = assigned.map_or(font, |(_, value)| value);
        written.inputs().get(1).filter(|size| {
            matches!(written.operation(), Some(Builtin::Display(_))) && size.as_text().is_none()
        })
    }
}

/// An argument that is `None` counts as left out.
fn given(mut arguments: Vec<Option<&Expr>>) -> Vec<Option<&Expr>> {
    for argument in &mut arguments {
        argument.take_if(|given| matches!(given.as_literal(), Some(Literal::Null)));
    }
    arguments
}

/// Puts a command's own questions about its pen to its turtle.
fn address_questions(input: &mut Expr, turtle: &Expr) {
    if let Some((question @ Builtin::Figure(_), _)) = input.as_builtin() {
        *input = Expr::method(turtle, question, vec![], input.span);
    }
}

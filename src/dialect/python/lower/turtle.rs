//! Lowers turtle calls, colours and fills.

use super::expression::bind;
use super::{Bindings, Lowering, Meaning, Result};
use crate::ast::*;
use crate::dialect::python::METHODS;
use crate::dialect::{Cause, Unsupported};
use crate::drawing::Color;
use crate::runtime::tk_color;
use crate::source::Span;

/// Calls that leave no trace in a picture that is fitted to its drawing and has no stamps.
const INERT: &str = "speed tracer delay update done mainloop exitonclick bye title setup screensize \
    colormode listen shape shapesize turtlesize resizemode Screen";

const ALIASES: [(&str, &str); 12] = [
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
    ("Pen", "Turtle"),
];

/// How a script uses the module, as a whole.
pub(super) struct Usage {
    /// The variable for the turtle that has no name, where the script also makes turtles.
    anonymous: Option<Name>,
    /// The variable for the fill colour, where the script fills.
    fill_color: Option<Name>,
    /// What multiplies a colour's part to give one from 0 to 255.
    factor: f64,
    /// Whether colours are passed around, so that a colour's name or three numbers anywhere are taken for
    /// one.
    has_color_values: bool,
}

/// The turtle that is asked, unless it is the one without a name, and the method's full name.
fn method<'a>(callee: &'a Expr, bindings: &Bindings<'a>) -> Option<(Option<&'a Expr>, &'a str)> {
    let (object, name) = match (bindings.meaning(callee), callee.inputs_of(Access::Attribute)) {
        (Meaning::Member("turtle" | "Screen", name), _) => (None, name),
        (Meaning::Member("Turtle", _) | Meaning::Unknown, Some([object, name])) => {
            (Some(object), &**name.as_text()?)
        }
        _ => return None,
    };
    Some((
        object,
        ALIASES
            .into_iter()
            .find(|alias| alias.0.split(' ').any(|short| short == name))
            .map_or(name, |alias| alias.1),
    ))
}

impl Usage {
    pub fn of<'a>(body: &'a [Stmt], bindings: &Bindings<'a>, taken: &rustc_hash::FxHashSet<Name>) -> Usage {
        let mut calls = Vec::new();
        walk::expressions(body, |expr| {
            if let Some([callee, arguments @ ..]) = expr.inputs_of(Access::Call) {
                calls.extend(
                    method(callee, bindings).map(|(object, name)| (object.is_none(), name, arguments)),
                );
            }
        });
        let has = |wanted: &str| calls.iter().any(|call| call.1 == wanted);
        let moves_unnamed = calls.iter().any(|call| {
            call.0
                && [
                    "forward", "backward", "goto", "circle", "write", "penup", "pensize", "color",
                    "pencolor", "left", "right",
                ]
                .contains(&call.1)
        });
        let has_bytes = calls
            .iter()
            .any(|call| call.1 == "colormode" && call.2.first().and_then(Expr::as_number) == Some(255.0));
        let is_passed = |arguments: &[Expr]| {
            arguments.len() < 3
                && arguments.iter().any(|color| color.as_text().is_none() && !color.is(Display::Tuple))
        };
        let variable = |wish| rename::fresh(wish, |name| taken.contains(name));
        Usage {
            anonymous: (has("Turtle") && moves_unnamed).then(|| variable("first_turtle")),
            fill_color: has("begin_fill").then(|| variable("fill_color")),
            factor: if has_bytes { 1.0 } else { 255.0 },
            has_color_values: calls.is_empty()
                || calls.iter().any(|call| call.1.ends_with("color") && is_passed(call.2)),
        }
    }

    /// Makes a fill statement of all that lies between a `begin_fill` and an `end_fill` of the same block.
    pub fn enclose_fills(&self, block: Block) -> Result<Block> {
        let Some(variable) = &self.fill_color else { return Ok(block) };
        let (mut out, mut open) = (Block::new(), None);
        for stmt in block {
            match open {
                _ if stmt.is_command(Pen::BeginFill) => open = Some((out.len(), stmt.span)),
                Some((start, span)) if stmt.is_command(Pen::EndFill) => {
                    // The colour that counts is the last one.
                    let mut body = out.split_off(start);
                    out.extend(body.extract_if(.., |stmt| stmt.assigned() == Some(variable)));
                    let last = out.iter().rfind(|stmt| {
                        scope::assigns(stmt.alone(), variable)
                            || walk::any(stmt.alone(), |expr| expr.callee().is_some())
                    });
                    let known = last
                        .and_then(Stmt::as_assignment)
                        .filter(|(name, color)| *name == variable && color.is_leaf());
                    out.push(Stmt::new(
                        StmtKind::Fill(
                            known.map_or(Expr::variable(variable.clone(), span), |known| known.1.clone()),
                            body,
                        ),
                        span,
                    ));
                    open = None;
                }
                _ => out.push(stmt),
            }
        }
        let stray = open
            .map(|open| open.1)
            .or(out.iter().find(|stmt| stmt.is_command(Pen::EndFill)).map(|stmt| stmt.span));
        stray.map_or(Ok(out), |span| {
            Err(Unsupported::new(
                Cause::Untranslated("a fill that begins and ends in different blocks"),
                span,
            ))
        })
    }

    /// Gives the variables their first values, or drops the one for the fill colour if nothing reads it.
    pub fn finish(&self, body: &mut Block, globals: &mut Vec<Name>) {
        let mut start = Block::from_iter(self.anonymous.iter().map(|name| {
            Stmt::assign(name.clone(), Expr::builtin(Object::New(Class::Turtle), vec![], Span::NONE))
        }));
        match &self.fill_color {
            Some(name) if walk::any(body, |expr| expr.as_variable() == Some(name)) => {
                start.push(Stmt::assign(name.clone(), Expr::color(Color::BLACK, Span::NONE)));
                globals.push(name.clone());
            }
            Some(name) => {
                walk::rewrite_blocks(body, &mut |block| block.retain(|stmt| stmt.assigned() != Some(name)));
            }
            None => {}
        }
        body.splice(header_length(body)..header_length(body), start);
    }

    fn operation(
        &self,
        object: Option<&Expr>,
        builtin: impl Into<Builtin>,
        mut inputs: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let Some(turtle) = object.cloned().or(self.anonymous.clone().map(|name| Expr::variable(name, span)))
        else {
            return Expr::builtin(builtin, inputs, span);
        };
        inputs.insert(0, turtle);
        Expr::new(ExprKind::Method(builtin.into(), inputs), span)
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn color_value(&mut self, expr: &'a Expr) -> Result<Option<Expr>> {
        if self.turtles.has_color_values { self.written_color(expr) } else { Ok(None) }
    }

    fn written_color(&mut self, expr: &'a Expr) -> Result<Option<Expr>> {
        match expr.inputs_of(Display::Tuple) {
            Some(parts @ [_, _, _]) if parts.iter().all(|part| part.as_text().is_none()) => {
                self.color(parts, expr.span).map(Some)
            }
            _ => {
                Ok(expr.as_text().and_then(|name| tk_color(name)).map(|color| Expr::color(color, expr.span)))
            }
        }
    }

    fn color(&mut self, arguments: &'a [Expr], span: Span) -> Result {
        if let [one] = arguments {
            return self.written_color(one)?.map_or_else(|| self.value(one), Ok);
        }
        let parts: Vec<Expr> =
            self.values(arguments)?.into_iter().map(|part| part.times(self.turtles.factor)).collect();
        match parts.iter().map(Expr::as_number).collect::<Vec<_>>()[..] {
            [Some(red), Some(green), Some(blue)] => {
                Ok(Expr::color(Color::rounded([red, green, blue].map(f64::round_ties_even)), span))
            }
            [_, _, _] => Ok(Expr::builtin(Colors::Rgb, parts, span)),
            _ => Err(Unsupported::new(Cause::Untranslated("this colour"), span)),
        }
    }

    /// A call that makes a turtle, or asks one something.
    pub(super) fn question(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Expr],
        expr: &Expr,
    ) -> Result<Option<Expr>> {
        let Some((object, name)) = method(callee, &self.bindings) else { return Ok(None) };
        Ok(Some(match (METHODS.iter().find(|row| row.0 == name).map(|row| row.1), arguments.len()) {
            _ if name == "Turtle" => Expr::builtin(Object::New(Class::Turtle), vec![], expr.span),
            (Some(builtin @ Builtin::Locate(Locate::Towards | Locate::Distance)), 2)
            | (Some(builtin @ (Builtin::Locate(_) | Builtin::Pen(Pen::IsDown))), 0) => {
                let inputs = self.values(arguments)?;
                self.turtles.operation(object, builtin, inputs, expr.span)
            }
            _ => {
                return Err(Unsupported {
                    cause: Cause::Word,
                    span: callee.inputs().last().unwrap_or(callee).span,
                });
            }
        }))
    }

    /// Says whether it was one.
    pub(super) fn turtle_command(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Expr],
        expr: &Expr,
        out: &mut Block,
    ) -> Result<bool> {
        let (Some((object, name)), span) = (method(callee, &self.bindings), expr.span) else {
            return Ok(false);
        };
        let zero = || Expr::number(0.0, span);
        let commands: Vec<(Builtin, Vec<Expr>)> = match (name, arguments) {
            _ if INERT.split(' ').any(|inert| inert == name) => vec![],
            ("bgcolor" | "begin_fill" | "end_fill", _) => {
                let (builtin, inputs) = match name {
                    "bgcolor" => (Screen::SetBackground.into(), vec![self.color(arguments, span)?]),
                    "begin_fill" => (Builtin::Pen(Pen::BeginFill), vec![]),
                    _ => (Pen::EndFill.into(), vec![]),
                };
                out.push(Stmt::command(builtin, inputs, span));
                vec![]
            }
            ("color" | "pencolor" | "fillcolor", _) => {
                let (stroke, fill) =
                    if arguments.len() == 2 { arguments.split_at(1) } else { (arguments, arguments) };
                if let Some(variable) = self.turtles.fill_color.clone().filter(|_| name != "pencolor") {
                    out.push(Stmt::assign(variable, self.color(fill, span)?));
                }
                if name == "fillcolor" {
                    vec![]
                } else {
                    vec![(Pen::SetColor.into(), vec![self.color(stroke, span)?])]
                }
            }
            ("goto", [point]) if point.is(Display::Tuple) => {
                vec![(Motion::MoveTo.into(), self.values(point.inputs())?)]
            }
            ("home", []) => {
                vec![(Motion::MoveTo.into(), vec![zero(), zero()]), (Motion::SetHeading.into(), vec![zero()])]
            }
            ("circle", _) => vec![(Motion::Arc.into(), self.arc(arguments, expr)?)],
            ("write", _) => self.label(arguments, expr)?,
            ("goto", [_, _])
            | ("forward" | "backward" | "left" | "right" | "setheading" | "setx" | "sety" | "pensize", [_])
            | ("penup" | "pendown" | "showturtle" | "hideturtle" | "clear", []) => {
                vec![(METHODS.iter().find(|row| row.0 == name).ok_or(expr)?.1, self.values(arguments)?)]
            }
            _ => return Ok(false),
        };
        out.extend(
            commands
                .into_iter()
                .map(|(builtin, inputs)| Stmt::from(self.turtles.operation(object, builtin, inputs, span))),
        );
        Ok(true)
    }

    /// The angle to the right, and the radius.
    fn arc(&mut self, arguments: &'a [Expr], expr: &Expr) -> Result<Vec<Expr>> {
        let Some([Some(radius), extent]) =
            bind(arguments, &["radius", "extent"]).and_then(|bound| <[_; 2]>::try_from(bound).ok())
        else {
            return Err(Unsupported::new(Cause::Untranslated("a circle of so many steps"), expr.span));
        };
        let (radius, extent) = (
            self.value(radius)?,
            extent.map_or(Ok(Expr::number(360.0, expr.span)), |extent| self.value(extent))?,
        );
        let turns_right = radius.is(Math::Negate) || radius.as_number().is_some_and(|radius| radius < 0.0);
        Ok(if turns_right { vec![extent, radius.times(-1.0)] } else { vec![extent.times(-1.0), radius] })
    }

    fn label(&mut self, arguments: &'a [Expr], expr: &Expr) -> Result<Vec<(Builtin, Vec<Expr>)>> {
        let bound = bind(arguments, &["arg", "move", "align", "font"]).ok_or(expr)?;
        let size =
            bound[3].and_then(|font| font.inputs().get(1)).map(|points| self.value(points)).transpose()?;
        let height = size.map(|points| (Pen::SetLabelHeight.into(), vec![points.times(4.0 / 3.0)]));
        Ok(height.into_iter().chain([(Pen::Label.into(), vec![self.text(bound[0].ok_or(expr)?)?])]).collect())
    }
}

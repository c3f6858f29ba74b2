//! Turns the use of turtle objects into plain turtle commands. Whatever is shared stays as it is,
//! for the emitter to refuse.

use rustc_hash::FxHashSet;

use super::{Result, Rewrite, declaration};
use crate::ast::types::{Type, Types};
use crate::ast::*;
use crate::dialect::{Feature, Unsupported};
use crate::drawing::Color;
use crate::source::Span;

const RGB: [Field; 3] = [Field::Red, Field::Green, Field::Blue];

fn is_new_turtle(expr: &Expr) -> bool {
    expr.inputs_of(Object::New(Class::Turtle)).is_some()
}

/// The object from which `path` leads to `expr`, as in `turtle.pen.color`.
fn owner<'e>(expr: &'e Expr, path: &[Field]) -> Option<&'e Expr> {
    path.iter().rev().try_fold(expr, |expr, &field| expr.inputs_of(Object::Get(field))?.first())
}

fn method(turtle: &Expr, builtin: impl Into<Builtin>, inputs: &[Expr], span: Span) -> Expr {
    Expr::new(
        ExprKind::Method(builtin.into(), std::iter::once(turtle).chain(inputs).cloned().collect()),
        span,
    )
}

impl Rewrite<'_> {
    pub(super) fn dissolve_objects(&mut self) -> Result {
        let Some(first) =
            walk::find(&self.body, &is_new_turtle).map(|expr| expr.span).filter(|_| !self.is_tidying)
        else {
            return Ok(());
        };
        let is_alone = self.has_one_turtle();
        if !is_alone && !self.has(Feature::SeveralTurtles) {
            return Err(Unsupported::new("several turtles", first));
        }
        let parts = self.color_parts(is_alone)?;
        self.statements(|_, stmt, out| dissolve_statement(stmt, parts.as_ref(), out));
        self.replace(|_, expr| dissolve_value(expr, parts.as_ref()));
        if let Some(color) = walk::find_use(&self.body, Object::New(Class::Color)) {
            return Err(Unsupported::new("a computed colour that is not opaque", color.span));
        }
        if is_alone {
            self.drop_turtle()
        } else {
            self.jump_each_turtle()
        }
        Ok(())
    }

    /// Whether one place makes a turtle, and runs once.
    fn has_one_turtle(&self) -> bool {
        let count = |block: &[Stmt], test: &dyn Fn(&Expr) -> bool| {
            let mut count = 0;
            walk::expressions(block, |expr| count += usize::from(test(expr)));
            count
        };
        let makes = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::Assign(_, value) if is_new_turtle(value));
        let runs_once = |procedure: &Procedure| {
            let calls_it = |expr: &Expr| expr.callee() == Some(&procedure.name);
            count(&self.body, &calls_it) == 1
                && self.body.iter().any(|stmt| matches!(&stmt.kind, StmtKind::Do(call) if calls_it(call)))
        };
        let is_plain = self.body.iter().any(makes)
            || procedures(&self.body)
                .any(|procedure| procedure.body.iter().any(makes) && runs_once(procedure));
        is_plain && count(&self.body, &is_new_turtle) == 1
    }

    /// Variables for the parts of the pen's colour, if the program uses them one by one.
    fn color_parts(&mut self, is_alone: bool) -> Result<Option<[Name; 3]>> {
        let is_part = |expr: &Expr| match expr.operation() {
            Some(Builtin::Object(Object::Get(field) | Object::Set(field))) => RGB.contains(&field),
            _ => false,
        };
        let Some(span) = walk::find(&self.body, &is_part).map(|expr| expr.span) else { return Ok(None) };
        let is_handed_on = |expr: &Expr| match expr.as_builtin() {
            Some((Builtin::Object(Object::Set(Field::Color)), [_, color])) => {
                color.inputs_of(Object::New(Class::Color)).is_none()
            }
            Some((Builtin::Object(Object::New(Class::Pen)), inputs)) => !inputs.is_empty(),
            _ => false,
        };
        if !is_alone || walk::find(&self.body, &is_handed_on).is_some() {
            return Err(Unsupported::new("shared objects", span));
        }
        let names = ["red", "green", "blue"].map(|wish| self.fresh(wish));
        self.shared_variables = names.to_vec();
        let start = names
            .iter()
            .zip(self.from.pen.rgb)
            .map(|(name, part)| Stmt::assign(name.clone(), Expr::number(part.into(), span)));
        self.prepend(start.collect());
        Ok(Some(names))
    }

    /// With one turtle, nothing needs to say which.
    fn drop_turtle(&mut self) {
        let types = Types::infer(&self.body);
        let is_turtle = |expr: &Expr, within: Option<&Name>| {
            expr.is_leaf() && types.of(expr, within) == Type::TURTLE || is_new_turtle(expr)
        };
        let mut dropped = FxHashSet::default();
        for procedure in self.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let turtles = procedure.parameters.iter().enumerate().filter(|(_, parameter)| {
                types.variable(&parameter.name, Some(&procedure.name)) == Type::TURTLE
            });
            dropped.extend(turtles.map(|(index, _)| (procedure.name.clone(), index)));
            without(&mut procedure.parameters, |index| dropped.contains(&(procedure.name.clone(), index)));
        }
        self.scopes(|_, block, within| {
            walk::rewrite_expressions(block, &mut |expr| match &mut expr.kind {
                ExprKind::Method(builtin, inputs) if inputs[0].is_leaf() => {
                    *expr = Expr::builtin(*builtin, inputs.split_off(1), expr.span)
                }
                ExprKind::Call(name, inputs) => {
                    without(inputs, |index| dropped.contains(&(name.clone(), index)))
                }
                _ => {}
            });
            walk::rewrite_blocks(block, &mut |block| {
                block.retain(
                    |stmt| !matches!(&stmt.kind, StmtKind::Assign(_, value) if is_turtle(value, within)),
                )
            });
        });
    }

    /// Each of several turtles has its own pen, so a jump must ask it whether that is down.
    fn jump_each_turtle(&mut self) {
        for (jump, motion, wish) in [
            (Motion::JumpX, Motion::MoveX, "jump_x"),
            (Motion::JumpY, Motion::MoveY, "jump_y"),
            (Motion::JumpTo, Motion::MoveTo, "jump_to"),
        ] {
            let Some(count) = walk::find_use(&self.body, jump).map(|expr| expr.inputs().len() - 1) else {
                continue;
            };
            let (name, span) = (self.fresh(wish), Span::NONE);
            let parameters: Vec<Name> = ["mover", if jump == Motion::JumpY { "y" } else { "x" }, "y"]
                [..=count]
                .iter()
                .map(|&name| name.into())
                .collect();
            let inputs: Vec<Expr> =
                parameters.iter().map(|name| Expr::variable(name.clone(), span)).collect();
            let act = |builtin: Builtin, rest: &[Expr]| method(&inputs[0], builtin, rest, span);
            let lower = Stmt::branch(
                Expr::variable("was_down".into(), span),
                vec![act(Pen::Down.into(), &[]).into()],
                vec![],
            );
            let body = vec![
                declaration("was_down".into(), act(Pen::IsDown.into(), &[])),
                act(Pen::Up.into(), &[]).into(),
                act(motion.into(), &inputs[1..]).into(),
                lower,
            ];
            self.pending_jumps.push((jump, Procedure::new(name, parameters, body)));
        }
    }
}

fn without<T>(items: &mut Vec<T>, is_dropped: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    items.retain(|_| !indices.next().is_some_and(&is_dropped));
}

fn dissolve_statement(stmt: Stmt, parts: Option<&[Name; 3]>, out: &mut Block) {
    let span = stmt.span;
    let set = |object: Expr, field, value: &Expr, out: &mut Block| {
        dissolve_statement(Stmt::command(Object::Set(field), vec![object, value.clone()], span), parts, out)
    };
    let mixed = |names: &[Name; 3]| {
        Expr::builtin(
            Colors::Rgb,
            names.iter().map(|name| Expr::variable(name.clone(), span)).collect(),
            span,
        )
    };
    if let StmtKind::Assign(name, made) = &stmt.kind
        && let Some(fields @ [_, ..]) = made.inputs_of(Object::New(Class::Turtle))
    {
        out.push(Stmt::assign(name.clone(), Expr::builtin(Object::New(Class::Turtle), vec![], span)));
        return Class::Turtle
            .fields()
            .iter()
            .zip(fields)
            .for_each(|(&field, value)| set(Expr::variable(name.clone(), span), field, value, out));
    }
    let Some((Builtin::Object(Object::Set(field)), [object, value])) = stmt.as_command() else {
        return out.push(stmt);
    };
    let path: &[Field] = match field {
        Field::Pen | Field::Position | Field::Angle => &[],
        Field::Enabled | Field::Color => &[Field::Pen],
        Field::X | Field::Y => &[Field::Position],
        _ => &[Field::Pen, Field::Color],
    };
    let Some(turtle) = owner(object, path).filter(|turtle| turtle.is_leaf()) else { return out.push(stmt) };
    let act = |builtin: Builtin, inputs: &[Expr]| Stmt::from(method(turtle, builtin, inputs, span));
    let (one, made) =
        (std::slice::from_ref(value), field.class().and_then(|class| value.inputs_of(Object::New(class))));
    match (field, made, parts, value.as_literal()) {
        (Field::Angle, ..) => out.push(act(Motion::SetHeading.into(), one)),
        (Field::X, ..) => out.push(act(Motion::JumpX.into(), one)),
        (Field::Y, ..) => out.push(act(Motion::JumpY.into(), one)),
        (Field::Position, Some(point @ [_, _]), ..) => out.push(act(Motion::JumpTo.into(), point)),
        (Field::Enabled, .., Some(Literal::Bool(is_down))) => {
            out.push(act(if *is_down { Pen::Down } else { Pen::Up }.into(), &[]))
        }
        (Field::Enabled, ..) => out.push(Stmt::branch(
            value.clone(),
            vec![act(Pen::Down.into(), &[])],
            vec![act(Pen::Up.into(), &[])],
        )),
        (Field::Pen, Some(fields @ [_, _]), ..) => {
            let pen = Expr::builtin(Object::Get(Field::Pen), vec![turtle.clone()], span);
            Class::Pen
                .fields()
                .iter()
                .zip(fields)
                .for_each(|(&field, value)| set(pen.clone(), field, value, out));
        }
        (Field::Color, Some([opacity, values @ ..]), Some(names), _)
            if opacity.as_number() == Some(100.0) && values.iter().all(Expr::is_leaf) =>
        {
            out.extend(
                names.iter().zip(values).map(|(name, value)| Stmt::assign(name.clone(), value.clone())),
            );
            out.push(act(Pen::SetColor.into(), &[mixed(names)]));
        }
        (Field::Color, _, None, _) => out.push(act(Pen::SetColor.into(), one)),
        (Field::Red | Field::Green | Field::Blue, _, Some(names), _) => {
            out.extend(
                RGB.iter()
                    .zip(names)
                    .filter(|(part, _)| **part == field)
                    .map(|(_, name)| Stmt::assign(name.clone(), value.clone())),
            );
            out.push(act(Pen::SetColor.into(), &[mixed(names)]));
        }
        _ => out.push(stmt),
    }
}

/// The plain form of a question about a turtle, or of a new colour.
fn dissolve_value(expr: &Expr, parts: Option<&[Name; 3]>) -> Option<Expr> {
    let span = expr.span;
    let ask = |path: &[Field], question: Builtin| {
        owner(expr, path).filter(|turtle| turtle.is_leaf()).map(|turtle| method(turtle, question, &[], span))
    };
    match expr.as_builtin()? {
        (Builtin::Object(Object::Get(Field::Angle)), _) => ask(&[Field::Angle], Locate::Heading.into()),
        (Builtin::Object(Object::Get(Field::X)), _) => ask(&[Field::Position, Field::X], Locate::X.into()),
        (Builtin::Object(Object::Get(Field::Y)), _) => ask(&[Field::Position, Field::Y], Locate::Y.into()),
        (Builtin::Object(Object::Get(Field::Enabled)), _) => {
            ask(&[Field::Pen, Field::Enabled], Pen::IsDown.into())
        }
        (Builtin::Object(Object::Get(field)), _) => {
            owner(expr, &[Field::Pen, Field::Color, field])?;
            Some(Expr::variable(parts?[RGB.iter().position(|&part| part == field)?].clone(), span))
        }
        (Builtin::Object(Object::New(Class::Color)), []) => Some(Expr::color(Color::BLACK, span)),
        (Builtin::Object(Object::New(Class::Color)), [opacity, red, green, blue]) => {
            match [opacity, red, green, blue].map(Expr::as_number) {
                [Some(opacity), Some(red), Some(green), Some(blue)] => Some(Expr::color(
                    Color {
                        alpha: (opacity / 100.0 * 255.0).round() as u8,
                        ..Color::rounded([red, green, blue])
                    },
                    span,
                )),
                [Some(100.0), ..] => {
                    Some(Expr::builtin(Colors::Rgb, vec![red.clone(), green.clone(), blue.clone()], span))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

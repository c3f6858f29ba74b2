//! Turns the use of turtle objects into plain turtle commands. Whatever is shared stays as it is,
//! for the emitter to refuse.

use rustc_hash::FxHashSet;

use super::fields::{dissolve_statement, dissolve_value, method};
use crate::ast::types::{Type, Types};
use crate::ast::*;
use crate::convert::translate::edits::{declaration, remove_at};
use crate::convert::translate::facts::calls::run_once;
use crate::convert::translate::{Result, Rewrite, refuse};
use crate::dialect::{Feature, Unsupported};
use crate::source::Span;

fn is_new_turtle(expr: &Expr) -> bool {
    expr.is(Object::New(Class::Turtle))
}

impl Rewrite<'_> {
    pub(super) fn dissolve_objects(&mut self) -> Result {
        let Some(first) = self.place_of(is_new_turtle).filter(|_| !self.is_tidying) else {
            return Ok(());
        };
        let is_alone = self.has_one_turtle();
        if !is_alone && !self.has(Feature::SeveralTurtles) {
            return Err(Unsupported::new("several turtles", first));
        }
        let parts = self.color_parts(is_alone)?;
        self.statements(|_, stmt, out| dissolve_statement(stmt, parts.as_ref(), out));
        self.replace(|_, expr| dissolve_value(expr, parts.as_ref()));
        refuse(
            "a computed colour that is not opaque",
            self.place_of(|expr| expr.is(Object::New(Class::Color))),
        )?;
        if is_alone {
            self.drop_turtle();
        } else {
            self.jump_each_turtle();
        }
        Ok(())
    }

    /// Whether one place makes a turtle, and runs once.
    fn has_one_turtle(&self) -> bool {
        let makes = |body: &[Stmt]| {
            body.iter().filter_map(Stmt::as_assignment).any(|(_, value)| is_new_turtle(value))
        };
        let once = run_once(&self.body);
        walk::count(&self.body, is_new_turtle) == 1
            && (makes(&self.body)
                || procedures(&self.body).any(|each| makes(&each.body) && once.contains(&each.name)))
    }

    /// Each of several turtles has its own pen, so a jump must ask it whether that is down.
    fn jump_each_turtle(&mut self) {
        for (jump, motion, wish, coordinates) in [
            (Motion::JumpX, Motion::MoveX, "jump_x", &["x"][..]),
            (Motion::JumpY, Motion::MoveY, "jump_y", &["y"]),
            (Motion::JumpTo, Motion::MoveTo, "jump_to", &["x", "y"]),
        ] {
            if self.uses(jump) {
                let procedure = jumping(self.fresh(wish), motion, coordinates);
                self.pending_jumps.push((jump, procedure));
            }
        }
    }

    /// Variables for the parts of the pen's colour, if the program uses them one by one.
    fn color_parts(&mut self, is_alone: bool) -> Result<Option<[Name; 3]>> {
        let is_part = |expr: &Expr| match expr.operation() {
            Some(Builtin::Object(Object::Get(field) | Object::Set(field))) => Field::RGB.contains(&field),
            _ => false,
        };
        let Some(span) = self.place_of(is_part) else { return Ok(None) };
        let is_handed_on = |expr: &Expr| match expr.as_builtin() {
            Some((Builtin::Object(Object::Set(Field::Color)), [_, color])) => {
                color.inputs_of(Object::New(Class::Color)).is_none()
            }
            Some((Builtin::Object(Object::New(Class::Pen)), inputs)) => !inputs.is_empty(),
            _ => false,
        };
        if !is_alone || walk::any(&self.body, is_handed_on) {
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
            remove_at(&mut procedure.parameters, |index| dropped.contains(&(procedure.name.clone(), index)));
        }
        self.scopes(|_, block, within| {
            walk::rewrite_expressions(block, &mut |expr| match &mut expr.kind {
                ExprKind::Method(builtin, inputs) if inputs[0].is_leaf() => {
                    *expr = Expr::builtin(*builtin, inputs.split_off(1), expr.span);
                }
                ExprKind::Call(name, inputs) => {
                    remove_at(inputs, |index| dropped.contains(&(name.clone(), index)));
                }
                _ => {}
            });
            walk::rewrite_blocks(block, &mut |block| {
                block.retain(
                    |stmt| !matches!(&stmt.kind, StmtKind::Assign(_, value) if is_turtle(value, within)),
                );
            });
        });
    }
}

/// A procedure that makes the turtle that it is given jump, by a `motion` with its pen up.
fn jumping(name: Name, motion: Motion, coordinates: &[&str]) -> Procedure {
    let span = Span::NONE;
    let parameters: Vec<Name> = ["mover"].iter().chain(coordinates).map(|&name| name.into()).collect();
    let inputs: Vec<Expr> = parameters.iter().map(|name| Expr::variable(name.clone(), span)).collect();
    let pen = |operation: Pen| method(&inputs[0], operation, &[], span);
    let body = vec![
        declaration("was_down".into(), pen(Pen::IsDown)),
        pen(Pen::Up).into(),
        method(&inputs[0], motion, &inputs[1..], span).into(),
        Stmt::branch(Expr::variable("was_down".into(), span), vec![pen(Pen::Down).into()], vec![]),
    ];
    Procedure::new(name, parameters, body)
}

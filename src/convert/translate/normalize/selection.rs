//! Makes turtle objects into numbers, for a target in which a command selects the turtle that acts.
//!
//! `a.forward(10); a.left(90); b.forward(5)` becomes `setturtle :a fd 10 lt 90 setturtle :b fd 5`.

use crate::ast::walk::Part;
use crate::ast::*;
use crate::convert::translate::analysis::calls::{Effect, run_once};
use crate::convert::translate::analysis::loop_exits::LoopExit;
use crate::convert::translate::edits::take_receiver;
use crate::convert::translate::{Context, Result, Tree, TurtleForm, refuse};
use crate::dialect::Cause;
use crate::source::Span;

fn is_new(expr: &Expr) -> bool {
    expr.is(Object::New(Class::Turtle))
}

struct Selector<'a> {
    context: &'a Context<'a>,
    acts: Effect,
    /// The variables that calls may change.
    volatile: Vec<Name>,
    /// The command that selects a turtle that has acted before.
    select: Builtin,
    /// What a new turtle is told, in the source's terms.
    set_up: Block,
    /// The next turtle's number, if each place makes just one.
    next_number: Option<usize>,
    obstacle: Option<Span>,
}

pub(super) fn select_turtles(tree: &mut Tree, context: &Context) -> Result {
    let (from, span, has_own_pens) = (context.from, Span::NONE, context.can(Turtles::HasOwnPen));
    let colors = tree.uses(Pen::SetColor) || context.ink_map.color(from.pen, &mut |_| {}) != context.to.pen;
    let set_up = [
        Some(Stmt::numeric(Motion::SetHeading, &[from.frame.start_heading], span)),
        colors.then(|| Stmt::command(Pen::SetColor, vec![Expr::color(from.pen, span)], span)),
        (tree.uses(Pen::SetWidth) && !has_own_pens).then(|| Stmt::numeric(Pen::SetWidth, &[1.0], span)),
        tree.uses(Figure::SetFillColor)
            .then(|| Stmt::command(Figure::SetFillColor, vec![Expr::color(from.pen, span)], span)),
    ];
    let shares_pen = !colors && !tree.uses(Pen::SetWidth);
    let makes = |body: &[Stmt]| {
        body.iter().filter(|stmt| stmt.as_assignment().is_some_and(|(_, value)| is_new(value))).count()
    };
    let once = run_once(&tree.body);
    let made_once = makes(&tree.body)
        + procedures(&tree.body)
            .filter(|each| once.contains(&each.name))
            .map(|each| makes(&each.body))
            .sum::<usize>();
    let mut selector = Selector {
        context,
        acts: Effect::of(&tree.body, |builtin| {
            builtin.needs_turtle() || builtin == Object::New(Class::Turtle).into()
        }),
        volatile: tree.globals.clone(),
        select: if has_own_pens || (shares_pen && context.can(Turtles::Select)) {
            Turtles::Select.into()
        } else {
            Figure::UseTurtle.into()
        },
        set_up: set_up.into_iter().flatten().collect(),
        next_number: (made_once == walk::count(&tree.body, is_new)).then_some(if has_own_pens {
            context.to.first_turtle
        } else {
            1
        }),
        obstacle: None,
    };
    tree.turtles = TurtleForm::Selected;
    tree.detached(|tree, body| selector.block(tree, body, &mut None));
    refuse(Cause::Untranslated("a loop whose condition asks several turtles"), selector.obstacle)
}

impl Selector<'_> {
    /// `active` is the variable that holds the selected turtle, if that is known.
    fn block(&mut self, tree: &mut Tree, block: &mut Block, active: &mut Option<Name>) {
        walk::expand_each(block, &mut |stmt, out| self.statement(tree, stmt, active, out));
    }

    fn statement(&mut self, tree: &mut Tree, mut stmt: Stmt, active: &mut Option<Name>, out: &mut Block) {
        if let Some(procedure) = stmt.as_procedure_mut() {
            self.block(tree, &mut procedure.body, &mut None);
            return out.push(stmt);
        } else if let Some((name, _)) = stmt.as_assignment().filter(|(_, value)| is_new(value)) {
            *active = Some(name.clone());
            return self.make(name, stmt.span, out);
        }
        let is_while = matches!(stmt.as_loop(), Some((Loop::While(_), _)));
        let (turtle, mut before) = (self.own_turtle(&stmt), Block::new());
        walk::parts_mut(&mut stmt, &mut |part| {
            if let Part::Expr(expr) = part {
                self.set_aside(tree, expr, turtle.as_ref(), true, &mut before);
            }
        });
        self.obstacle = self.obstacle.or(before.first().filter(|_| is_while).map(|first| first.span));
        for earlier in before {
            self.statement(tree, earlier, active, out);
        }
        // A loop that commands one turtle selects it once.
        let steady = self.only_turtle(stmt.alone());
        if let Some(turtle) = turtle.as_ref().or(steady.as_ref().filter(|_| stmt.as_loop().is_some())) {
            self.select(turtle, active, out);
        }
        let (assigned, is_loop) = (scope::variables(stmt.alone()), stmt.as_loop().is_some());
        let calls = walk::any(stmt.alone(), |expr| {
            self.acts.is_called_by(expr)
                || is_new(expr)
                || (expr.callee().is_some()
                    && active.as_ref().is_some_and(|name| self.volatile.contains(name)))
        });
        let others = walk::any(stmt.alone(), |expr| {
            expr.receiver().is_some_and(|turtle| turtle.as_variable() != active.as_ref())
        });
        let stays = !calls && !others && active.as_ref().is_some_and(|name| !assigned.contains(name));
        let mut entry = active.clone().filter(|_| stays || !is_loop);
        walk::parts_mut(&mut stmt, &mut |part| match part {
            Part::Expr(expr) => {
                entry.take_if(|_| expr.contains(&|part| self.acts.is_called_by(part)));
                walk::rewrite_expression(expr, &mut |part| drop(take_receiver(part)));
            }
            Part::Block(inner) => {
                let mut within = entry.clone();
                self.block(tree, inner, &mut within);
                if let Some(turtle) = turtle.as_ref().filter(|_| is_while) {
                    self.obstacle =
                        self.obstacle.or((!stays && LoopExit::Continue.is_in(inner)).then_some(turtle.span));
                    self.select(turtle, &mut within, inner);
                }
            }
        });
        active.take_if(|_| !stays);
        out.push(stmt);
    }

    fn make(&mut self, name: &Name, span: Span, out: &mut Block) {
        let number = match &mut self.next_number {
            Some(next) => Expr::number(std::mem::replace(next, *next + 1) as f64, span),
            None => Expr::builtin(Figure::NewTurtle, vec![], span),
        };
        let select =
            if self.context.can(Turtles::HasOwnPen) { Figure::UseTurtle.into() } else { self.select };
        out.extend([
            Stmt::assign(name.clone(), number),
            Stmt::command(select, vec![Expr::variable(name.clone(), span)], span),
        ]);
        out.extend_from_slice(&self.set_up);
    }

    fn select(&self, turtle: &Expr, active: &mut Option<Name>, out: &mut Block) {
        if active.is_none() || turtle.as_variable() != active.as_ref() {
            out.push(Stmt::command(self.select, vec![turtle.clone()], turtle.span));
            *active = turtle.as_variable().cloned();
        }
    }

    /// The first turtle that the statement's own expressions name.
    fn own_turtle(&self, stmt: &Stmt) -> Option<Expr> {
        fn first(expr: &Expr) -> Option<&Expr> {
            expr.receiver().or_else(|| expr.inputs().iter().find_map(first))
        }
        let mut found = None;
        walk::parts(stmt, &mut |part| {
            if let Part::Expr(expr) = part {
                found = found.or(first(expr));
            }
        });
        found.cloned()
    }

    /// The turtle, if all of `block` commands just one.
    fn only_turtle(&self, block: &[Stmt]) -> Option<Expr> {
        let first = walk::find(block, &|expr| expr.receiver().is_some())?.receiver()?;
        let name = first.as_variable().filter(|name| !scope::variables(block).contains(name))?;
        let is_other = |expr: &Expr| {
            self.acts.is_called_by(expr)
                || expr.receiver().is_some_and(|other| other.as_variable() != Some(name))
        };
        (!walk::any(block, is_other)).then(|| first.clone())
    }

    /// Works out beforehand whatever in `expr` would select another turtle than `own`, or makes one.
    fn set_aside(
        &self,
        tree: &mut Tree,
        expr: &mut Expr,
        own: Option<&Expr>,
        is_whole: bool,
        before: &mut Block,
    ) {
        let is_other =
            expr.receiver().is_some_and(|turtle| turtle.as_variable() != own.and_then(Expr::as_variable));
        if is_new(expr) || is_other || (own.is_some() && !is_whole && self.acts.is_called_by(expr)) {
            let wish = match expr.operation() {
                Some(Builtin::Locate(Locate::X)) => "other_x",
                Some(Builtin::Locate(Locate::Y)) => "other_y",
                _ if is_new(expr) => "made_turtle",
                _ => "answer",
            };
            let name = tree.fresh(wish);
            let value = std::mem::replace(expr, Expr::variable(name.clone(), expr.span));
            before.push(Stmt::assign(name, value));
        } else {
            expr.inputs_mut().iter_mut().for_each(|input| self.set_aside(tree, input, own, false, before));
        }
    }
}

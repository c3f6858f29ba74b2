//! Writes conditions and loops as jumps.

use super::{Emitter, Result};
use crate::ast::{Branch, Expr, Literal, Logic, Loop, Name, Operator, Stmt, StmtKind};
use crate::dialect::turtel::COMPARISONS;

impl<'a> Emitter<'a> {
    pub(super) fn goto(&mut self, tag: &Name) {
        self.used_tags.insert(tag.clone());
        self.out.line(format!("goto:{tag}:"));
    }

    /// Places a tag that only earlier lines jump to, if any do.
    pub(super) fn land(&mut self, tag: &Name) {
        if self.used_tags.contains(tag) {
            self.out.line(format!("gototag:{tag}:"));
        }
    }

    /// The tag that `stmt` goes to, if it does nothing else.
    pub(super) fn destination(&self, stmt: &Stmt) -> Option<Name> {
        match &stmt.kind {
            StmtKind::Goto(tag) => Some(tag.clone()),
            StmtKind::Continue => self.loops.last().map(|tags| tags.0.clone()),
            StmtKind::Break => self.loops.last().map(|tags| tags.1.clone()),
            _ => None,
        }
    }

    pub(super) fn conditional(&mut self, branches: &'a [Branch], otherwise: &'a [Stmt]) -> Result {
        let mut end = None;
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            if let Some(tag) =
                body.first().filter(|_| body.len() == 1).and_then(|only| self.destination(only))
            {
                self.jump(condition, true, &tag)?;
                continue;
            }
            let is_last = index + 1 == branches.len() && otherwise.is_empty();
            let end = end.get_or_insert_with(|| self.fresh("endif")).clone();
            let next = if is_last { end.clone() } else { self.fresh("else") };
            self.jump(condition, false, &next)?;
            self.block(body)?;
            if !is_last {
                self.goto(&end);
                self.land(&next);
            }
        }
        let Some(end) = end else { return self.block(otherwise) };
        self.block(otherwise)?;
        self.land(&end);
        Ok(())
    }

    pub(super) fn looping(&mut self, kind: &'a Loop, body: &'a [Stmt], stmt: &Stmt) -> Result {
        let (start, condition, step): (&[Stmt], _, &[Stmt]) = match kind {
            Loop::While(condition) | Loop::DoWhile(condition) => (&[], condition, &[]),
            Loop::Stepped { start, condition, step } => (start, condition, step),
            _ => return Err(stmt.into()),
        };
        let tests_last = matches!(kind, Loop::DoWhile(_));
        self.block(start)?;
        let [top, next, done] = ["loop", "next", "done"].map(|wish| self.fresh(wish));
        self.out.line(format!("gototag:{top}:"));
        if !tests_last {
            self.jump(condition, false, &done)?;
        }
        self.loops.push((next.clone(), done.clone()));
        self.block(body)?;
        self.loops.pop();
        self.land(&next);
        self.block(step)?;
        if tests_last {
            self.jump(condition, true, &top)?;
        } else {
            self.goto(&top);
        }
        self.land(&done);
        Ok(())
    }

    /// Goes to `tag` if the condition's value is `when`.
    pub(super) fn jump(&mut self, condition: &'a Expr, when: bool, tag: &Name) -> Result {
        if let Some([inner]) = condition.inputs_of(Logic::Not) {
            return self.jump(inner, !when, tag);
        }
        let (operator, left, right) = match (condition.as_binary(), condition.as_literal()) {
            (_, Some(Literal::Bool(truth))) => {
                if *truth == when {
                    self.goto(tag);
                }
                return Ok(());
            }
            (Some((operator @ (Operator::AndThen | Operator::OrElse), left, right)), _) => {
                let deciding = operator == Operator::OrElse;
                let skip = if deciding == when { tag.clone() } else { self.fresh("skip") };
                self.jump(left, deciding, &skip)?;
                self.jump(right, when, tag)?;
                if skip != *tag {
                    self.land(&skip);
                }
                return Ok(());
            }
            (Some((operator, left, right)), _) if operator.is_comparison() => {
                (operator, self.number(left)?, self.number(right)?)
            }
            _ => (Operator::NotEqual, self.number(condition)?, "0".into()),
        };
        let name = |operator| COMPARISONS.iter().find(|row| Some(row.1) == operator).map(|row| row.0);
        let wanted = if when { Some(operator) } else { operator.opposite() };
        self.used_tags.insert(tag.clone());
        self.out.line(match name(wanted) {
            Some(comparison) => format!("if:{left}:{comparison}:{right}:{tag}::"),
            None => format!(
                "if:{left}:{}:{right}::{tag}:",
                name(wanted.and_then(Operator::opposite)).ok_or(condition)?
            ),
        });
        Ok(())
    }
}

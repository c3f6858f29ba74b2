//! Finds the places from which instructions read their inputs.

use super::expression::may_assign;
use super::{Compiler, Home, Use};
use crate::ast::*;
use crate::runtime::bytecode::{Bank, Holding, Join, Op, Operand, Register, Want};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::source::Span;

/// An array can be changed, so its literal makes a new one each time.
fn fresh_array(literal: &Literal, span: Span) -> Option<Expr> {
    let Literal::Data(datum) = literal else { return None };
    let DatumKind::Array { items, origin } = &datum.kind else { return None };
    let items = Datum { kind: DatumKind::List(items.clone()), ..Datum::clone(datum) };
    let inputs = vec![Expr::literal(Literal::Data(items.into()), span), Expr::number(*origin as f64, span)];
    Some(Expr::builtin(Arrays::FromList, inputs, span))
}

impl Compiler<'_> {
    /// The place of the template's input or position that `expr` is: mostly a register where the template is part of
    /// a loop, and else a slot.
    pub(super) fn slot_of(&self, expr: &Expr) -> Option<Operand> {
        if expr.is(Control::SlotIndex) {
            return self.position;
        }
        let number = expr.inputs_of(Control::Slot)?.first().map_or(Some(1.0), Expr::as_number)?;
        let index = small_natural(number)?.checked_sub(1)? as usize;
        if self.slots.is_empty() {
            return [Slot::FIRST_INPUT, Slot::SECOND_INPUT].get(index).map(|&slot| slot.into());
        }
        self.slots.get(index).map(|&register| register.into())
    }

    /// Where the value of `expr` can be read. Anything but a leaf is evaluated into a new register.
    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Variable(name) => match self.home(name) {
                Home::At(place) => {
                    self.code.variable_uses.push((self.here(), place, expr.span));
                    place
                }
                Home::Cell(cell) => {
                    let (to, name) = (self.reserve().into(), self.symbols.intern(name));
                    self.emit(Op::GetCell { name, to, cell }, expr.span);
                    to
                }
            },
            ExprKind::Literal(literal) => match fresh_array(literal, expr.span) {
                Some(array) => self.in_register(&array).into(),
                None => self.constant(Value::of_literal(literal, &self.code.held, self.numerals())),
            },
            ExprKind::Template(template) => {
                let code = self.nested().template(template);
                self.constant(Value::Code(code))
            }
            _ => match self.slot_of(expr) {
                Some(place) => {
                    self.code.variable_uses.push((self.here(), place, expr.span));
                    place
                }
                None => self.in_register(expr).into(),
            },
        }
    }

    /// How the numerals in a list become numbers, unless they stay words.
    pub(super) fn numerals(&self) -> Option<&'static Notation> {
        Some(&self.context.profile.notation).filter(|_| !self.symbols.numerals_are_words)
    }

    /// As `operand`, but a variable is copied if evaluating what comes `later` may change it.
    pub(super) fn steady_operand(&mut self, expr: &Expr, later: &[Expr]) -> Operand {
        let must_copy = expr.as_variable().is_some() && !self.is_steady_variable(expr, later);
        if must_copy { self.in_register(expr).into() } else { self.operand(expr) }
    }

    /// Whether `expr` is a variable that has the same value once what comes `later` has been evaluated.
    pub(super) fn is_steady_variable(&mut self, expr: &Expr, later: &[Expr]) -> bool {
        let Some(name) = expr.as_variable() else { return false };
        let home = self.home(name);
        let is_local = matches!(home, Home::At(Operand { bank: Bank::Registers, .. }));
        let Some(rebinding) = self.context.rebinding.filter(|_| !is_local) else {
            return !later.iter().any(|later| may_assign(later, is_local));
        };
        // In Python, any operation may run the program's code, and a `yield` lets the top level go on.
        let is_fixed = matches!(home, Home::At(_)) && !rebinding.may_rebind_global(name);
        let is_harmless = |later: &Expr| {
            is_fixed && !may_assign(later, true) && !later.contains(&|part| part.is(Access::Yield))
        };
        later.iter().all(|later| later.is_leaf() || is_harmless(later))
    }

    /// Tells the next instruction what it has in `operand`, where the value of `expr` is.
    pub(super) fn note_join(&mut self, expr: &Expr, operand: Operand) {
        let home = expr.as_variable().map(|name| self.home(name));
        let input = match home {
            Some(Home::At(place)) if self.is_last_use(expr, place) => {
                if place != operand {
                    self.emit(Op::Clear(place), expr.span);
                }
                Holding::Result
            }
            Some(Home::At(place)) if place != operand => Holding::Copy,
            _ if expr.is_leaf() || self.slot_of(expr).is_some() => Holding::Lasting,
            _ => Holding::Result,
        };
        self.note_input(input);
    }

    pub(super) fn note_input(&mut self, input: Holding) {
        self.code.joins.push(Join { address: self.here(), input, first_free: Register(self.next_register) });
    }

    /// Whether nothing sees the variable at `place` after this read.
    fn is_last_use(&self, read: &Expr, place: Operand) -> bool {
        let is_exposed = self.code.signature.bound.iter().any(|&(_, slot)| place == slot.into());
        self.guards == 0
            && (is_exposed || place.bank == Bank::Registers)
            && self.liveness.as_ref().is_some_and(|uses| uses.has(read, is_exposed))
    }

    /// Evaluates `expr` into a new register.
    pub(super) fn in_register(&mut self, expr: &Expr) -> Register {
        let result = self.reserve();
        self.expression(expr, Use::into(result, Want::Value));
        result
    }
}

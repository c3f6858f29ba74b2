//! Compiles expressions and conditions.

use super::{Compiler, Use};
use crate::ast::{Arrays, Builtin, Datum, DatumKind, Expr, ExprKind, Literal, Logic, Operator, Stmt, Typing};
use crate::runtime::code::{Inputs, Op, Operand, Place, Register, Want};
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
    pub(super) fn expression(&mut self, expr: &Expr, usage: Use) {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Call(name, inputs) => {
                let slot = self.symbols.intern(name);
                let is_tail = usage.is_tail && self.may_tail_call();
                self.call(inputs, usage, span, |inputs| {
                    if is_tail { Op::TailCall(slot, inputs) } else { Op::Call(slot, inputs) }
                });
            }
            ExprKind::Block(body) => self.block(body, usage),
            ExprKind::Catch(tag, body) => self.catching(tag, body, usage, span),
            ExprKind::Method(builtin, inputs) => {
                self.call(inputs, usage, span, |inputs| Op::Method(*builtin, inputs));
            }
            ExprKind::Builtin(Builtin::Logic(Logic::Choose), inputs) if inputs.len() == 3 => {
                let skips = self.jumps_if(&inputs[0], false);
                self.expression(&inputs[1], usage);
                let end = self.emit(Op::Jump(0), span);
                self.land_all(skips);
                self.expression(&inputs[2], usage);
                self.land(end);
            }
            ExprKind::Builtin(builtin, inputs) if expr.as_binary().is_none() => {
                self.call(inputs, usage, span, |inputs| Op::Builtin(*builtin, inputs));
            }
            _ => self.scoped(|compiler| {
                let result = usage.result.unwrap_or_else(|| compiler.reserve());
                compiler.compute(Place::Register(result), expr);
                if compiler.checked(usage.want) == Want::Nothing {
                    compiler.emit(Op::Expect(result, Want::Nothing), span);
                }
            }),
        }
    }

    pub(super) fn assign(&mut self, place: Place, value: &Expr) {
        self.scoped(|compiler| {
            if value.is_leaf() || value.as_binary().is_some() {
                return compiler.compute(place, value);
            }
            let from = Operand::Register(compiler.in_register(value));
            compiler.emit(Op::Move { to: place, from }, value.span);
        });
    }

    /// A literal, a variable, a template or an operator, straight into its place.
    fn compute(&mut self, to: Place, expr: &Expr) {
        let span = expr.span;
        let op = match expr.as_binary() {
            None => Op::Move { to, from: self.operand(expr) },
            Some((Operator::AndThen | Operator::OrElse, ..)) => {
                let [yes, no] =
                    [true, false].map(|truth| Op::Move { to, from: self.constant(Value::Bool(truth)) });
                let fails = self.jumps_if(expr, false);
                self.emit(yes, span);
                self.emit(Op::Jump(self.here() + 2), span);
                self.land_all(fails);
                no
            }
            Some((operator, left, right)) => {
                let (a, b) = self.operands(left, right);
                Op::Binary { operator, to, a, b }
            }
        };
        self.emit(op, span);
    }

    /// Where the value of `expr` can be read. Anything but a leaf is evaluated into a new register.
    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Variable(name) => self.place(name).into(),
            ExprKind::Literal(literal) => match fresh_array(literal, expr.span) {
                Some(array) => Operand::Register(self.in_register(&array)),
                None => {
                    let numerals = Some(&self.profile.notation).filter(|_| !self.symbols.numerals_are_words);
                    self.constant(Value::of_literal(literal, &self.code.held, numerals))
                }
            },
            ExprKind::Template(template) => {
                let code = self.nested().template(template);
                self.constant(Value::Code(code))
            }
            _ => Operand::Register(self.in_register(expr)),
        }
    }

    fn operands(&mut self, left: &Expr, right: &Expr) -> (Operand, Operand) {
        // The right side may assign to the variable on the left, which must be read first.
        let must_copy = left.as_variable().is_some() && !right.is_pure();
        let a = if must_copy { Operand::Register(self.in_register(left)) } else { self.operand(left) };
        (a, self.operand(right))
    }

    /// Evaluates `expr` into a new register.
    pub(super) fn in_register(&mut self, expr: &Expr) -> Register {
        let result = self.reserve();
        self.expression(expr, Use::into(result, Want::Value));
        result
    }

    /// Emits jumps that are taken if `condition` is `when`, and gives them for aiming.
    pub(super) fn jumps_if(&mut self, condition: &Expr, when: bool) -> Vec<usize> {
        if let Some([inner]) = condition.inputs_of(Logic::Not) {
            return self.jumps_if(inner, !when);
        }
        self.scoped(|compiler| {
            let op = match condition.as_binary() {
                Some((operator @ (Operator::AndThen | Operator::OrElse), left, right)) => {
                    let deciding = operator == Operator::OrElse;
                    let mut early = compiler.jumps_if(left, deciding);
                    let mut jumps = compiler.jumps_if(right, when);
                    if deciding == when {
                        jumps.append(&mut early);
                    } else {
                        compiler.land_all(early);
                    }
                    return jumps;
                }
                Some((operator, left, right)) if operator.is_comparison() => {
                    let (a, b) = compiler.operands(left, right);
                    Op::Compare { operator, a, b, when, to: 0 }
                }
                _ => Op::JumpIf { condition: compiler.operand(condition), when, to: 0 },
            };
            vec![compiler.emit(op, condition.span)]
        })
    }

    fn catching(&mut self, tag: &Expr, body: &[Stmt], usage: Use, span: Span) {
        self.scoped(|compiler| {
            let result = compiler.in_register(tag);
            let catch = compiler.emit(Op::Catch { tag: result, to: 0 }, span);
            compiler.guards += 1;
            compiler.block(body, Use::into(result, Want::Either));
            compiler.guards -= 1;
            compiler.emit(Op::EndCatch, span);
            compiler.land(catch);
            compiler.emit(Op::Expect(result, usage.want), span);
            compiler.deliver(result, usage, span);
        });
    }

    /// Moves a result that may be nothing to where `usage` wants it.
    pub(super) fn deliver(&mut self, from: Register, usage: Use, span: Span) {
        if let Some(to) = usage.result.filter(|&to| to != from) {
            self.emit(Op::Transfer { to, from }, span);
        }
    }

    /// What is checked at run time: under strict typing, a statement may leave a value unused.
    pub(super) fn checked(&self, want: Want) -> Want {
        if want == Want::Nothing && self.profile.typing == Typing::Strict { Want::Null } else { want }
    }

    fn is_last_temporary(&self, register: Register) -> bool {
        register.0 + 1 == self.next_register && register.0 as usize >= self.code.locals.len()
    }

    /// Evaluates `inputs` into consecutive registers, and emits the instruction that takes them.
    pub(super) fn call(&mut self, inputs: &[Expr], usage: Use, span: Span, op: impl FnOnce(Inputs) -> Op) {
        self.scoped(|compiler| {
            // A result register on top can double as the first input, which saves a move.
            if usage.result.is_some_and(|result| compiler.is_last_temporary(result)) {
                compiler.next_register -= 1;
            }
            let first = match inputs.first() {
                Some(input) => compiler.in_register(input),
                None => compiler.reserve(),
            };
            for input in inputs.iter().skip(1) {
                compiler.in_register(input);
            }
            compiler.emit(
                op(Inputs { first, count: inputs.len() as u32, want: compiler.checked(usage.want) }),
                span,
            );
            compiler.deliver(first, usage, span);
        });
    }
}

//! Compiles expressions.

use super::{Compiler, Home, Liveness, Use};
use crate::ast::*;
use crate::runtime::bytecode::{BinaryOperands, Inputs, Op, Operand, Register, Want};
use crate::source::Span;

/// An operation on an array of arrays as plain ones, if its few indexes are listed on the spot.
fn unnested(builtin: Builtin, inputs: &[Expr], span: Span) -> Option<Expr> {
    let plain = match builtin {
        Builtin::Arrays(Arrays::NestedItem) => Builtin::from(Lists::Item),
        Builtin::Arrays(Arrays::SetNestedItem) => Arrays::SetItem.into(),
        _ => return None,
    };
    let [indexes, array, value @ ..] = inputs else { return None };
    let is_simple = |all: &&[Expr]| all.len() < 8 && indexes.is_pure() && array.is_pure();
    let (last, others) = indexes.inputs_of(Lists::List).filter(is_simple)?.split_last()?;
    let item = |array, index: &Expr| Expr::builtin(Lists::Item, vec![index.clone(), array], span);
    let inner = others.iter().fold(array.clone(), item);
    Some(Expr::builtin(plain, [&[last.clone(), inner], value].concat(), span))
}

/// Whether `expr` is one instruction that reads its inputs where they are, and always has a value.
fn is_direct(expr: &Expr) -> bool {
    match expr.as_builtin() {
        Some((Builtin::Operator(operator), [_, _])) => {
            !matches!(operator, Operator::AndThen | Operator::OrElse)
        }
        Some((Builtin::Access(Access::Item), [_, index])) => !index.is(Display::Slice),
        Some(
            (Builtin::Access(Access::Attribute) | Builtin::Object(Object::Get(_)), _)
            | (Builtin::Properties(Properties::Get), [_, _]),
        ) => true,
        Some((
            builtin @ (Builtin::Math(_) | Builtin::Lists(_) | Builtin::Text(_) | Builtin::Logic(_)),
            [_] | [_, _],
        )) => builtin.is_pure(),
        _ => expr.is_leaf() || expr.is_template(),
    }
}

/// Whether evaluating `expr` may assign to a variable: to one in a register if `is_local`.
pub(super) fn may_assign(expr: &Expr, is_local: bool) -> bool {
    expr.contains(&|part| match &part.kind {
        ExprKind::Block(block) => block
            .iter()
            .any(|stmt| stmt.is_code() && stmt.as_expr().is_none_or(|inner| may_assign(inner, is_local))),
        ExprKind::Catch(..) | ExprKind::Template(_) => true,
        ExprKind::Call(..) => !is_local,

        ExprKind::Builtin(builtin, _) => !is_local && !builtin.is_pure(),
        _ => false,
    })
}

impl Compiler<'_> {
    pub(super) fn expression(&mut self, expr: &Expr, usage: Use) {
        let span = expr.span;
        let is_last = usage.is_tail && self.may_tail_call() && self.context.profile.scope != Scope::Lexical;
        if is_last && self.liveness.is_none() && expr.block().is_none() && !expr.is(Logic::Choose) {
            self.liveness = Some(Liveness::of(expr, &self.code.signature.name));
            self.expression(expr, usage);
            self.liveness = None;
            return;
        }
        if (is_last && self.recursion(expr, usage)) || self.scoped(|compiler| compiler.iterate(expr, usage)) {
            return;
        }
        match &expr.kind {
            _ if is_direct(expr) || expr.as_binary().is_some() || self.slot_of(expr).is_some() => self
                .scoped(|compiler| {
                    let result = usage.result.unwrap_or_else(|| compiler.reserve());
                    compiler.compute(result.into(), expr);
                    if compiler.checked(usage.want) == Want::Nothing {
                        compiler.emit(Op::Expect(result, Want::Nothing), span);
                    }
                }),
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
            ExprKind::Builtin(builtin, inputs) => self.builtin(*builtin, inputs, usage, span),
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Template(_) => {}
        }
    }

    fn builtin(&mut self, builtin: Builtin, inputs: &[Expr], usage: Use, span: Span) {
        if let Some(plain) = unnested(builtin, inputs, span) {
            return self.expression(&plain, usage);
        }
        if builtin == Display::Tuple.into()
            && let (Some(to), Want::Value) = (usage.result, usage.want)
            && let Some(from) = self.constant_tuple(inputs)
        {
            self.emit(Op::Move { to: to.into(), from }, span);
            return;
        }
        if builtin == Display::Set.into()
            && inputs.len() > 2
            && let Some(a) = self.constant_tuple(inputs)
        {
            return self.scoped(|compiler| {
                let to = usage.result.unwrap_or_else(|| compiler.reserve()).into();
                compiler.emit(Op::CallBuiltin1 { builtin, to, a, want: Want::Value }, span);
            });
        }
        match (builtin, inputs) {
            (Builtin::Logic(Logic::Choose), [condition, first, second]) => {
                let skips = self.jumps_if(condition, false);
                self.expression(first, usage);
                let end = self.emit(Op::Jump(0), span);
                self.land_all(skips);
                self.expression(second, usage);
                self.land(end);
            }
            (Builtin::Logic(Logic::And | Logic::Or), [first, second, rest @ ..])
                if (1..8).contains(&rest.len()) =>
            {
                let pair = |all, next: &Expr| Expr::builtin(builtin, vec![all, next.clone()], span);
                self.expression(&rest.iter().fold(pair(first.clone(), second), pair), usage);
            }
            // The loop's template has no such input, and hides those of an outer one.
            (Builtin::Control(Control::Slot), _) if !self.slots.is_empty() => {
                self.call(&[Expr::number(0.0, span)], usage, span, |inputs| Op::Builtin(builtin, inputs));
            }
            (Builtin::Access(access), _) if self.access(access, inputs, usage, span) => {}
            (Builtin::Display(display), _) if self.spread_display(display, inputs, usage, span) => {}
            // Its inputs are the keys and the values in turn.
            (Builtin::Display(Display::Dictionary), _) => {
                self.call(inputs.iter().flat_map(Expr::inputs), usage, span, |inputs| {
                    Op::Builtin(builtin, inputs)
                });
            }
            (Builtin::Motion(_), [input]) => self.scoped(|compiler| {
                let to = usage.result.unwrap_or_else(|| compiler.reserve()).into();
                let a = compiler.operand(input);
                compiler.emit(Op::CallBuiltin1 { builtin, to, a, want: compiler.checked(usage.want) }, span);
            }),
            (
                Builtin::Arrays(Arrays::SetItem | Arrays::SetItemUnchecked)
                | Builtin::Properties(Properties::Put),
                [index, of, value],
            ) => {
                self.scoped(|compiler| {
                    let (index, of) = (
                        compiler.steady_operand(index, &inputs[1..]),
                        compiler.steady_operand(of, &inputs[2..]),
                    );
                    let value = compiler.operand(value);
                    compiler.emit(Op::SetItem { builtin, index, of, value }, span);
                    compiler.give_nothing(usage, span);
                });
            }
            _ => self.call(inputs, usage, span, |inputs| Op::Builtin(builtin, inputs)),
        }
    }

    pub(super) fn assign(&mut self, name: &str, value: &Expr) {
        // As a join of just two, the variable's value can grow in place.
        if let Some((
            join @ (Builtin::Text(Text::Join) | Builtin::Lists(Lists::Sentence)),
            [first, more @ ..],
        )) = value.as_builtin()
            && more.len() > 1
            && first.as_variable().is_some_and(|own| own.eq_ignore_ascii_case(name))
        {
            let inputs = vec![first.clone(), Expr::builtin(join, more.to_vec(), value.span)];
            return self.assign(name, &Expr::builtin(join, inputs, value.span));
        }
        self.scoped(|compiler| match compiler.home(name) {
            Home::At(place) if is_direct(value) => compiler.compute(place, value),
            _ => {
                let from = compiler.operand(value);
                compiler.note_join(value, from);
                compiler.set_variable(name, from, value.span);
            }
        });
    }

    pub(super) fn set_variable(&mut self, name: &str, value: Operand, span: Span) {
        let op = match self.home(name) {
            Home::At(to) => Op::Move { to, from: value },
            Home::Cell(cell) => Op::SetCell { cell, value },
        };
        self.emit(op, span);
    }

    /// A leaf or one operation, straight into its place.
    fn compute(&mut self, to: Operand, expr: &Expr) {
        let span = expr.span;
        let op = match expr.as_builtin().filter(|_| self.slot_of(expr).is_none()) {
            Some((Builtin::Operator(operator @ (Operator::AndThen | Operator::OrElse)), [left, right])) => {
                return self.connective(to, operator, [left, right], expr);
            }
            Some((Builtin::Access(Access::Attribute), [of, name])) => {
                let op = Op::GetAttribute { of: self.operand(of), name: self.attribute(name), to };
                self.emit(op, name.span);
                return;
            }
            Some((builtin, [input])) => {
                let a = self.operand(input);
                if builtin == Lists::ButLast.into() || input.is(Lists::ButFirst) {
                    self.note_join(input, a);
                }
                Op::CallBuiltin1 { builtin, to, a, want: Want::Value }
            }
            Some((builtin, [a, b])) => {
                let first = self.steady_operand(a, std::slice::from_ref(b));
                let searched =
                    (builtin == Operator::In.into()).then(|| self.constant_collection(b)).flatten();
                let sum = BinaryOperands { to, a: first, b: searched.unwrap_or_else(|| self.operand(b)) };
                match builtin {
                    Builtin::Lists(Lists::Append) => self.note_join(b, sum.b),
                    Builtin::Lists(Lists::Sentence)
                    | Builtin::Text(Text::Join)
                    | Builtin::Operator(Operator::Add) => {
                        self.note_join(a, sum.a);
                    }
                    _ => {}
                }
                if let Builtin::Operator(operator) = builtin {
                    Op::Binary(operator, sum)
                } else {
                    Op::CallBuiltin2(builtin, sum)
                }
            }
            _ => Op::Move { to, from: self.operand(expr) },
        };
        self.emit(op, span);
    }

    /// Among objects, the value of `and` and `or` is the input that decides. Otherwise it is a truth value.
    fn connective(&mut self, to: Operand, operator: Operator, [left, right]: [&Expr; 2], expr: &Expr) {
        let span = expr.span;
        let end = if self.context.profile.typing == Typing::Objects {
            self.expression(left, Use::into(Register(to.index), Want::Value));
            let decided =
                self.emit(Op::JumpIf { condition: to, when: operator == Operator::OrElse, to: 0 }, span);
            self.expression(right, Use::into(Register(to.index), Want::Value));
            decided
        } else {
            let fails = self.jumps_if(expr, false);
            self.compute(to, &Expr::truth(true, span));
            let holds = self.emit(Op::Jump(0), span);
            self.land_all(fails);
            self.compute(to, &Expr::truth(false, span));
            holds
        };
        self.land(end);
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

    /// What is checked at run time: in some languages a statement may leave a value unused.
    pub(super) fn checked(&self, want: Want) -> Want {
        if want == Want::Nothing && self.context.profile.gives_null { Want::Null } else { want }
    }

    fn is_last_temporary(&self, register: Register) -> bool {
        register.0 + 1 == self.next_register && register.0 as usize >= self.code.locals.len()
    }

    /// Evaluates `inputs` into consecutive registers, and emits the instruction that takes them.
    pub(super) fn call<'e>(
        &mut self,
        inputs: impl IntoIterator<Item = &'e Expr>,
        usage: Use,
        span: Span,
        op: impl FnOnce(Inputs) -> Op,
    ) {
        self.scoped(|compiler| {
            // A result register on top can double as the first input, which saves a move.
            if usage.result.is_some_and(|result| compiler.is_last_temporary(result)) {
                compiler.next_register -= 1;
            }
            let first = Register(compiler.next_register);
            let count = inputs.into_iter().map(|input| compiler.in_register(input)).count() as u32;
            // There is room for the result, and for the object that a bound method adds.
            compiler.reserve();
            compiler.emit(op(Inputs { first, count, want: compiler.checked(usage.want) }), span);
            compiler.deliver(first, usage, span);
        });
    }
}

//! Compiles attributes, items, calls of values, displays, and assignments to them.

use super::rebinding::Rebinding;
use super::{Compiler, Home, Use};
use crate::ast::python_names::BUILTINS;
use crate::ast::{Access, Builtin, Display, Expr, Literal, Name, Operator};
use crate::runtime::bytecode::{Bank, BinaryOperands, Inputs, Op, Operand, Register, Want};
use crate::runtime::symbols::Slot;
use crate::source::Span;

/// A target whose object and index have been evaluated.
#[derive(Clone, Copy)]
enum Member {
    Attribute(Operand, Slot),
    Item(Operand, Operand),
}

fn is_special(argument: &Expr) -> bool {
    matches!(
        argument.operation(),
        Some(Builtin::Access(Access::Keyword | Access::Spread | Access::SpreadNamed))
    )
}

/// Whether the last arguments are given by name, and nothing is spread.
fn has_only_keywords(arguments: &[Expr]) -> bool {
    let first = arguments.iter().position(is_special);
    first.is_some_and(|first| arguments[first..].iter().all(|argument| argument.is(Access::Keyword)))
}

impl Compiler<'_> {
    /// Says whether `access` was one with a form of its own.
    pub(super) fn access(&mut self, access: Access, inputs: &[Expr], usage: Use, span: Span) -> bool {
        match (access, inputs) {
            (Access::Call, [callee, arguments @ ..]) if has_only_keywords(arguments) => {
                let keywords = arguments.iter().filter_map(|argument| argument.inputs_of(Access::Keyword));
                let (names, index) = (
                    keywords.map(|keyword| self.attribute(&keyword[0])).collect(),
                    self.symbols.keywords.len(),
                );
                self.symbols.keywords.push(names);
                let values = arguments
                    .iter()
                    .map(|each| each.inputs_of(Access::Keyword).map_or(each, |keyword| &keyword[1]));
                self.call(std::iter::once(callee).chain(values), usage, span, |inputs| {
                    Op::CallNamed(inputs, index as u32)
                });
            }
            (Access::Call, [callee, arguments @ ..]) if arguments.iter().any(is_special) => {
                self.scoped(|compiler| {
                    let first = compiler.in_register(callee);
                    compiler.spread_arguments(arguments, span);
                    compiler.emit(Op::CallSpread(first), span);
                    compiler.deliver(first, usage, span);
                });
            }
            (Access::Call, [callee, arguments @ ..]) => match callee.inputs_of(Access::Attribute) {
                Some([object, name]) if self.may_look_up_late(name, arguments) => {
                    let slot = self.attribute(name);
                    if let (Slot::APPEND, [item], Want::Nothing) = (slot, arguments, usage.want)
                        && self.is_steady_variable(object, arguments)
                    {
                        self.append(object, item, name.span.to(span));
                        return true;
                    }
                    self.call(
                        std::iter::once(object).chain(arguments),
                        usage,
                        name.span.to(span),
                        |inputs| Op::CallAttribute(slot, inputs),
                    );
                }
                method => self.scoped(|compiler| {
                    let span = method.map_or(span, |parts| parts[1].span.to(span));
                    let function = compiler.steady_operand(callee, arguments);
                    compiler.call(arguments, usage, span, |inputs| Op::CallValue(function, inputs));
                }),
            },
            (Access::Item, [of, slice]) => {
                let inputs = std::iter::once(of).chain(slice.inputs());
                self.call(inputs, usage, span, |inputs| Op::Builtin(access.into(), inputs));
            }
            (Access::Yield, [value]) => self.call([value], usage, span, |inputs| Op::Yield(inputs.first)),
            (Access::Delete, [target]) => self.delete(target, span),
            (Access::ImportAll, [module]) => {
                let inputs = [module.clone(), Expr::text(self.context.module.unwrap_or(""), span)];
                self.call(&inputs, usage, span, |inputs| Op::Builtin(access.into(), inputs));
            }
            _ => return false,
        }
        true
    }

    /// Fills two registers: with those that are given by place, and with a list of the others or null.
    fn spread_arguments(&mut self, arguments: &[Expr], span: Span) {
        let (named, positional): (Vec<&Expr>, Vec<&Expr>) =
            arguments.iter().partition(|each| each.is(Access::Keyword) || each.is(Access::SpreadNamed));
        // What a wrapper only hands on needs no copy, as nothing runs meanwhile.
        let names = match named[..] {
            [only] => {
                only.inputs_of(Access::SpreadNamed).and_then(<[_]>::first).filter(|many| many.is_leaf())
            }
            _ => None,
        };
        let is_passed_on = named.is_empty() || names.is_some();
        match positional[..] {
            [only] if is_passed_on && only.is(Access::Spread) => self.in_register(&only.inputs()[0]),
            _ => self.gather(positional, span),
        };
        if !is_passed_on {
            self.gather(named, span);
            return;
        }
        let to = self.in_register(&Expr::literal(Literal::Null, span)).into();
        if let Some(many) = names {
            self.scoped(|compiler| {
                let b = compiler.operand(many);
                compiler.emit(
                    Op::CallBuiltin2(Access::SpreadNamed.into(), BinaryOperands { to, a: to, b }),
                    named[0].span,
                );
            });
        }
    }

    /// With the list fetched last, its fast path need not copy it.
    fn append(&mut self, list: &Expr, item: &Expr, span: Span) {
        self.scoped(|compiler| {
            let first = compiler.reserve();
            compiler.in_register(item);
            compiler.expression(list, Use::into(first, Want::Value));
            compiler.reserve();
            compiler
                .emit(Op::CallAttribute(Slot::APPEND, Inputs { first, count: 2, want: Want::Null }), span);
        });
    }

    /// Whether a method can be looked up after its arguments are evaluated, which spares binding it.
    fn may_look_up_late(&self, name: &Expr, arguments: &[Expr]) -> bool {
        let may_rebind = |(rebinding, name): (&Rebinding, &Name)| rebinding.may_rebind_attribute(name);
        arguments.iter().all(Expr::is_leaf)
            || !self.context.rebinding.zip(name.as_text()).is_some_and(may_rebind)
    }

    pub(super) fn attribute(&mut self, name: &Expr) -> Slot {
        self.symbols.intern(name.as_text().map_or("", |name| name))
    }

    /// A list, in a new register, of inputs that may be spread. What has a name becomes a pair.
    pub(super) fn gather<'e>(&mut self, inputs: impl IntoIterator<Item = &'e Expr>, span: Span) -> Register {
        let list = self.in_register(&Expr::builtin(Display::List, vec![], span));
        for input in inputs {
            self.scoped(|compiler| match input.as_builtin() {
                Some((builtin @ Builtin::Access(Access::Spread | Access::SpreadNamed), [many])) => {
                    let b = compiler.operand(many);
                    compiler.emit(
                        Op::CallBuiltin2(builtin, BinaryOperands { to: list.into(), a: list.into(), b }),
                        input.span,
                    );
                }
                _ => {
                    let value = compiler.operand(input);
                    compiler.emit(Op::Push(list, value), span);
                }
            });
        }
        list
    }

    /// Says whether it was a display with something spread in it.
    pub(super) fn spread_display(
        &mut self,
        display: Display,
        inputs: &[Expr],
        usage: Use,
        span: Span,
    ) -> bool {
        if !inputs.iter().any(is_special) {
            return false;
        }
        self.scoped(|compiler| {
            let first = compiler.gather(inputs, span);
            compiler.emit(
                Op::CallBuiltin1 {
                    builtin: display.into(),
                    to: first.into(),
                    a: first.into(),
                    want: Want::Null,
                },
                span,
            );
            compiler.deliver(first, usage, span);
        });
        true
    }

    fn member(&mut self, target: &Expr, later: &[Expr]) -> Option<Member> {
        match target.as_builtin()? {
            (Builtin::Access(Access::Attribute), [object, name]) => {
                Some(Member::Attribute(self.steady_operand(object, later), self.attribute(name)))
            }
            (Builtin::Access(Access::Item), [object, index]) => {
                let object = self.steady_operand(object, &[std::slice::from_ref(index), later].concat());
                Some(Member::Item(object, self.steady_operand(index, later)))
            }
            _ => None,
        }
    }

    fn set_member(&mut self, member: Member, value: Operand, span: Span) {
        self.emit(
            match member {
                Member::Attribute(of, name) => Op::SetAttribute { name, of, value },
                Member::Item(of, index) => Op::SetItem { builtin: Access::Item.into(), index, of, value },
            },
            span,
        );
    }

    pub(super) fn store_all(&mut self, targets: &[Expr], value: &Expr) {
        // `a, b = b, a` needs no tuple.
        if let ([target], Some(values)) = (targets, value.inputs_of(Display::Tuple))
            && let Some(parts) = target.inputs_of(Display::Tuple).filter(|parts| parts.len() == values.len())
            && !parts.iter().chain(values).any(is_special)
        {
            let registers: Vec<Register> = values.iter().map(|value| self.in_register(value)).collect();
            return parts
                .iter()
                .zip(registers)
                .for_each(|(part, register)| self.store(part, register.into()));
        }
        let value = match targets {
            [only] if only.operation().is_some_and(|kind| matches!(kind, Builtin::Access(_))) => {
                self.steady_operand(value, only.inputs())
            }
            [only] if only.is(Display::Tuple) => self.operand(value),
            _ => self.in_register(value).into(),
        };
        for target in targets {
            self.store(target, value);
        }
    }

    pub(super) fn store(&mut self, target: &Expr, value: Operand) {
        let span = target.span;
        self.scoped(|compiler| {
            if let Some(name) = target.as_variable() {
                return compiler.set_variable(name, value, span);
            }
            if let Some(member) = compiler.member(target, &[]) {
                return compiler.set_member(member, value, span);
            }
            let parts = target.inputs();
            let count = parts.len() as u32;
            let rest =
                parts.iter().position(|part| part.is(Access::Spread)).map_or(count, |index| index as u32);
            if let Some(first) = compiler.row_of_variables(parts) {
                compiler.emit(Op::Unpack { from: value, first, count, rest }, span);
                return;
            }
            let first = Register(compiler.next_register);
            let registers: Vec<Register> = parts.iter().map(|_| compiler.reserve()).collect();
            compiler.emit(Op::Unpack { from: value, first, count, rest }, span);
            for (part, register) in parts.iter().zip(registers) {
                compiler
                    .store(part.inputs_of(Access::Spread).map_or(part, |inner| &inner[0]), register.into());
            }
        });
    }

    /// The register of the first, if they are variables in consecutive registers, as those are that are first
    /// assigned together.
    fn row_of_variables(&mut self, targets: &[Expr]) -> Option<Register> {
        let first = Register(self.place_of(targets.first()?)?.index);
        (0..)
            .zip(targets)
            .all(|(offset, target)| self.place_of(target) == Some(first.plus(offset).into()))
            .then_some(first)
    }

    pub(super) fn update(&mut self, target: &Expr, operator: Operator, value: &Expr, span: Span) {
        let later = std::slice::from_ref(value);
        let member = self.member(target, later);
        let home = target.as_variable().map(|name| self.home(name));
        let a = match member {
            None => self.steady_operand(target, later),
            Some(member) => {
                let to = self.reserve().into();
                self.emit(
                    match member {
                        Member::Attribute(of, name) => Op::GetAttribute { name, to, of },
                        Member::Item(a, b) => {
                            Op::CallBuiltin2(Access::Item.into(), BinaryOperands { to, a, b })
                        }
                    },
                    span,
                );
                to
            }
        };
        let (b, to) = (self.operand(value), if let Some(Home::At(place)) = home { place } else { a });
        if operator == Operator::Add {
            self.note_join(target, a);
        }
        self.emit(Op::Update(operator, BinaryOperands { to, a, b }), span);
        match (member, home) {
            (Some(member), _) => self.set_member(member, to, span),
            (_, Some(Home::Cell(cell))) => drop(self.emit(Op::SetCell { cell, value: to }, span)),
            _ => {}
        }
    }

    fn delete(&mut self, target: &Expr, span: Span) {
        self.scoped(|compiler| match (target.as_variable(), target.as_builtin()) {
            (Some(name), _) => {
                let checked = compiler.in_register(target);
                compiler.emit(Op::Clear(checked.into()), span);
                let op = match compiler.home(name) {
                    Home::At(place) => Op::Clear(place),
                    Home::Cell(cell) => Op::ClearCell(cell),
                };
                compiler.emit(op, span);
                if let Op::Clear(Operand { bank: Bank::Slots, index }) = op
                    && BUILTINS.supported().any(|known| known == &**name)
                {
                    compiler.emit(Op::RestoreBuiltIn(Slot(index)), span);
                }
            }
            (_, Some((Builtin::Access(access), inputs))) => {
                let first = compiler.in_register(&Expr::truth(access == Access::Attribute, span));
                for input in inputs {
                    compiler.in_register(input);
                }
                compiler.emit(
                    Op::Builtin(Access::Delete.into(), Inputs { first, count: 3, want: Want::Either }),
                    span,
                );
            }
            _ => target.inputs().iter().for_each(|part| compiler.delete(part, span)),
        });
    }
}

//! Compiles the operations that apply a template to each member of some data, as loops.

use super::{Compiler, Use};
use crate::ast::{Builtin, Display, Evaluate, Expr, Iterate, Lists, Name, Operator, Template};
use crate::runtime::code::{Inputs, Op, Operand, Register, Sum, Want};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::source::Span;

impl Compiler<'_> {
    /// Says whether `expr` was one that could be compiled so.
    pub(super) fn iterate(&mut self, expr: &Expr, usage: Use) -> bool {
        if let Some((kind, data, template)) = self.context.exposure.as_loop(expr) {
            self.iteration(kind, data, &template, usage, expr.span);
            return true;
        }
        match expr.as_builtin() {
            // A task tells the journal what kind of data it had.
            Some((
                Builtin::Iterate(kind @ (Iterate::ForEach | Iterate::Map | Iterate::Filter | Iterate::Find)),
                [a, b],
            )) if !self.context.rules.is_observed => {
                let [a, b] = [a, b].map(|input| self.in_register(input));
                let (template, data) = if kind == Iterate::ForEach { (b, a) } else { (a, b) };
                self.invocations(kind, template, data, usage, expr.span);
                true
            }
            _ => false,
        }
    }

    /// `foreach`, `map` or `filter`, with its template as the body of a loop.
    fn iteration(&mut self, kind: Iterate, data: &[Expr], template: &Template, usage: Use, span: Span) {
        if kind == Iterate::Reduce {
            return self.reduction(&data[0], template, usage, span);
        }
        let like = self.in_register(&data[0]);
        // What is left of each of the further data, and its member.
        let others: Vec<[Register; 2]> =
            data[1..].iter().map(|each| [self.in_register(each), self.reserve()]).collect();
        let [state, _, _, member] = [(); 4].map(|()| self.reserve());
        let members: Vec<Register> =
            [member].into_iter().chain(others.iter().map(|other| other[1])).collect();
        self.emit(Op::Move { to: state.into(), from: like.into() }, span);
        self.emit(Op::BeginEach(state), span);
        let results = (kind != Iterate::ForEach).then(|| self.empty_list(span));
        let round = |compiler: &mut Self| {
            let Some(results) = results else { return compiler.block(&template.body, Use::effect(false)) };
            let value = compiler.reserve();
            compiler.block(&template.body, Use::into(value, Want::Value));
            let skip = (kind == Iterate::Filter)
                .then(|| compiler.emit(Op::JumpIf { condition: value.into(), when: false, to: 0 }, span));
            compiler.emit(Op::Push(results, if skip.is_some() { member } else { value }.into()), span);
            compiler.land_all(skip.into_iter().collect());
        };
        let names = template.parameters.as_deref();
        let outer = names.is_none().then(|| std::mem::replace(&mut self.slots, members.clone()));
        self.guards += 1;
        self.with_variables(names.unwrap_or_default(), Vec::new(), span, &mut |compiler, variables| {
            compiler.each(state, member.into(), span, |compiler| {
                for &[rest, member] in &others {
                    for (part, to) in [(Lists::First, member), (Lists::ButFirst, rest)] {
                        let (builtin, to, a) = (part.into(), to.into(), rest.into());
                        compiler.emit(Op::Unary { builtin, to, a, want: Want::Value }, span);
                    }
                }
                for (&to, &from) in variables.iter().zip(&members) {
                    compiler.emit(Op::Move { to, from: from.into() }, span);
                }
                round(compiler);
            });
        });
        self.guards -= 1;
        if let Some(outer) = outer {
            self.slots = outer;
        }
        self.assemble(results, like, usage, span);
    }

    /// `reduce`, likewise.
    fn reduction(&mut self, data: &Expr, template: &Template, usage: Use, span: Span) {
        let [state, _, _, so_far, member, next] = [
            self.in_register(data),
            self.reserve(),
            self.reserve(),
            self.reserve(),
            self.reserve(),
            self.reserve(),
        ];
        self.emit(Op::BeginFold(state), span);
        let outer = std::mem::replace(&mut self.slots, vec![member, so_far]);
        self.guards += 1;
        self.each(state, member.into(), span, |compiler| {
            compiler.block(&template.body, Use::into(next, Want::Value));
            compiler.emit(Op::Move { to: so_far.into(), from: next.into() }, span);
        });
        self.guards -= 1;
        self.slots = outer;
        self.emit(Op::Expect(so_far, usage.want), span);
        self.deliver(so_far, usage, span);
    }

    /// A loop that invokes its template, which may be any, and may ask for its position and for the rest of the data.
    fn invocations(&mut self, kind: Iterate, template: Register, data: Register, usage: Use, span: Span) {
        let (rest, index) = (Slot::FIRST_REST.into(), Slot::TEMPLATE_INDEX.into());
        let part = |part: Lists, to| Op::Unary { builtin: part.into(), to, a: rest, want: Want::Value };
        let results = matches!(kind, Iterate::Map | Iterate::Filter).then(|| self.empty_list(span));
        let [zero, one, none] = [0.0.into(), 1.0.into(), Value::EMPTY].map(|value| self.constant(value));
        let [member, answer, input, _] = [(); 4].map(|()| self.reserve());
        let hidden =
            [(Slot::FIRST_REST, data.into()), (Slot::FURTHER_RESTS, none), (Slot::TEMPLATE_INDEX, zero)];
        for (slot, from) in hidden {
            self.emit(Op::Bind(slot), span);
            self.emit(Op::Move { to: slot.into(), from }, span);
        }
        let (entry, body) = (self.emit(Op::Jump(0), span), self.here());
        let want = if kind == Iterate::ForEach { Want::Nothing } else { Want::Value };
        let is_test = matches!(kind, Iterate::Filter | Iterate::Find);
        let round = [
            Some(part(Lists::First, input.into())),
            is_test.then_some(Op::Move { to: member.into(), from: input.into() }),
            Some(part(Lists::ButFirst, rest)),
            Some(Op::Binary(Operator::Add, Sum { to: index, a: index, b: one })),
            Some(Op::Move { to: answer.into(), from: template.into() }),
            Some(Op::Builtin(Evaluate::Invoke.into(), Inputs { first: answer, count: 2, want })),
        ];
        for op in round.into_iter().flatten() {
            self.emit(op, span);
        }
        let test = Op::JumpIf { condition: answer.into(), when: kind == Iterate::Find, to: 0 };
        let decided = is_test.then(|| self.emit(test, span));
        if let Some(results) = results {
            self.emit(Op::Push(results, if is_test { member } else { answer }.into()), span);
        }
        self.land_all([entry].into_iter().chain(decided.filter(|_| kind == Iterate::Filter)).collect());
        self.emit(part(Lists::IsEmpty, answer.into()), span);
        self.emit(Op::JumpIf { condition: answer.into(), when: false, to: body }, span);
        self.emit(Op::Move { to: member.into(), from: none }, span);
        self.land_all(decided.filter(|_| kind == Iterate::Find).into_iter().collect());
        for (slot, _) in hidden.into_iter().rev() {
            self.emit(Op::Unbind(slot), span);
        }
        if kind == Iterate::Find {
            self.emit(Op::Expect(member, usage.want), span);
            return self.deliver(member, usage, span);
        }
        self.assemble(results, data, usage, span);
    }

    fn empty_list(&mut self, span: Span) -> Register {
        self.in_register(&Expr::builtin(Display::List, vec![], span))
    }

    /// Gives the results, if there are any, as a word or a list `like` the data.
    fn assemble(&mut self, results: Option<Register>, like: Register, usage: Use, span: Span) {
        let Some(results) = results else { return self.give_nothing(usage, span) };
        self.emit(
            Op::Dyadic(Lists::Assemble.into(), Sum { to: like.into(), a: results.into(), b: like.into() }),
            span,
        );
        if usage.want == Want::Nothing {
            self.emit(Op::Expect(like, Want::Nothing), span);
        }
        self.deliver(like, usage, span);
    }

    /// Gives a loop several variables, whose places `compile` gets after those that are `known`.
    fn with_variables(
        &mut self,
        names: &[Name],
        mut known: Vec<Operand>,
        span: Span,
        compile: &mut dyn FnMut(&mut Self, &[Operand]),
    ) {
        let Some((name, others)) = names.split_first() else { return compile(self, &known) };
        self.with_variable(name, span, |compiler, place| {
            known.push(place);
            compiler.with_variables(others, known, span, compile);
        });
    }
}

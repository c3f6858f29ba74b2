//! Compiles the operations that apply templates, as loops.

use super::iteration_plan::{Input, Iteration, MOST_INLINE_INPUTS};
use super::templates::Applied;
use super::{Compiler, Use};
use crate::ast::{Builtin, Display, Evaluate, Expr, Iterate, Lists, Operator};
use crate::runtime::bytecode::{BinaryOperands, Inputs, Op, Operand, Register, Want};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::source::Span;

/// Where a walk keeps what other code may ask of it.
const WATCHED_IN_WALKS: [Slot; 3] = [Slot::FIRST_REST, Slot::FURTHER_RESTS, Slot::TEMPLATE_INDEX];

/// The inputs of an iteration, once they have been evaluated.
struct Parts<'t> {
    templates: Vec<Applied<'t>>,
    data: Vec<Register>,
    is_watched: bool,
    span: Span,
}

impl Compiler<'_> {
    /// Says whether `expr` was such an operation.
    pub(super) fn iterate(&mut self, expr: &Expr, usage: Use) -> bool {
        let Some(plan) = Iteration::of(expr, self.context.escapes) else { return false };
        let span = expr.span;
        let mut parts = Parts { templates: vec![], data: vec![], is_watched: plan.is_watched, span };
        for input in &plan.inputs {
            match input {
                Input::Data(data) => parts.data.push(self.in_register(data)),
                Input::Inline(template) => parts.templates.push(Applied::Inline(template)),
                Input::Invoked(source) => parts.templates.push(Applied::Invoked(self.in_register(source))),
            }
        }
        let outer = self.position;
        if plan.is_numbered() {
            self.position = match plan.kind {
                _ if plan.is_watched => Some(Slot::TEMPLATE_INDEX.into()),
                Iterate::Cascade | Iterate::CascadePair => Some(self.reserve().into()),
                _ => plan.asks_position().then(|| self.reserve().into()),
            };
        }
        self.guards += 1;
        let result = match plan.kind {
            Iterate::Reduce | Iterate::Fold => Some(self.reduction(&parts, plan.kind == Iterate::Fold)),
            Iterate::CrossMap => Some(self.crossing(&parts)),
            Iterate::Cascade | Iterate::CascadePair => {
                Some(self.cascade(parts, matches!(plan.inputs[0], Input::Data(_))))
            }
            kind => self.walk(kind, &parts),
        };
        self.guards -= 1;
        self.position = outer;
        match result {
            Some(result) if usage.want == Want::Nothing => {
                self.emit(Op::Expect(result, usage.want), span);
            }
            Some(result) => self.deliver(result, usage, span),
            None => self.give_nothing(usage, span),
        }
        true
    }

    /// Goes through some data side by side, and gives the register of the result unless there is none.
    fn walk(&mut self, kind: Iterate, parts: &Parts) -> Option<Register> {
        let (template, like, span) = (parts.templates[0], parts.data[0], parts.span);
        let results = match kind {
            Iterate::ForEach => None,
            Iterate::Map | Iterate::Filter => Some(self.empty_array(span)),
            _ => Some(self.holding(Value::EMPTY, span)),
        };
        let mut found = Vec::new();
        self.rounds(parts, |compiler, members| {
            let Some(results) = results else {
                return compiler.apply(template, members, Use::effect(false), span);
            };
            if !matches!(kind, Iterate::Filter | Iterate::Find) {
                let value = compiler.value_of(template, members, span).into();
                let join = BinaryOperands { to: results.into(), a: results.into(), b: value };
                let is_map = kind == Iterate::Map;
                let add = if is_map {
                    Op::Push(results, value)
                } else {
                    Op::CallBuiltin2(Lists::Sentence.into(), join)
                };
                compiler.emit(add, span);
                return;
            }
            let skips = compiler.jumps_unless(template, members, span);
            if kind == Iterate::Find {
                compiler.emit(Op::Move { to: results.into(), from: members[0].into() }, span);
                found.push(compiler.emit(Op::Jump(0), span));
            } else {
                compiler.emit(Op::Push(results, members[0].into()), span);
            }
            compiler.land_all(skips);
        });
        self.land_all(found);
        self.unbind_watched(parts, &WATCHED_IN_WALKS);
        if let (Some(results), Iterate::Map | Iterate::Filter) = (results, kind) {
            self.assemble(results, like.into(), span);
        }
        results
    }

    /// The loop of a walk. `round` gets the registers of the members.
    fn rounds(&mut self, parts: &Parts, round: impl FnOnce(&mut Self, &[Register])) {
        let (further, span) = (&parts.data[1..], parts.span);
        let members: Vec<Register> = parts.data.iter().map(|_| self.reserve()).collect();
        let state = self.reserve_state();
        if self.context.rules.is_observed {
            // That is where the journal hears what kind of data there are.
            for &data in further {
                self.begin_with(state, data, span);
            }
        }
        self.begin_with(state, parts.data[0], span);
        self.bind_watched(parts, &WATCHED_IN_WALKS);
        if parts.is_watched {
            self.emit(Op::Move { to: Slot::FIRST_REST.into(), from: parts.data[0].into() }, span);
            self.set_to(Slot::FURTHER_RESTS.into(), Value::EMPTY, span);
        }
        self.begin_position(span);
        self.each(state, members[0].into(), span, |compiler| {
            for (&rest, &member) in further.iter().zip(&members[1..]) {
                compiler.take_part(Lists::First, member.into(), rest.into(), span);
                compiler.take_part(Lists::ButFirst, rest.into(), rest.into(), span);
            }
            if parts.is_watched {
                compiler.show_rests(further, span);
            }
            compiler.next_position(span);
            round(compiler, &members);
        });
    }

    /// Leaves what is left of the data where `?rest` looks for it.
    fn show_rests(&mut self, further: &[Register], span: Span) {
        self.take_part(Lists::ButFirst, Slot::FIRST_REST.into(), Slot::FIRST_REST.into(), span);
        if !further.is_empty() {
            let rests = self.result_of(Lists::List.into(), further, span);
            self.emit(Op::Move { to: Slot::FURTHER_RESTS.into(), from: rests.into() }, span);
        }
    }

    /// Applies a built-in to copies of some registers, for a value in a new one.
    fn result_of(&mut self, builtin: Builtin, inputs: &[Register], span: Span) -> Register {
        let first = Register(self.next_register);
        for &input in inputs {
            let to = self.reserve().into();
            self.emit(Op::Move { to, from: input.into() }, span);
        }
        self.emit(
            Op::Builtin(builtin, Inputs { first, count: inputs.len() as u32, want: Want::Value }),
            span,
        );
        first
    }

    fn reduction(&mut self, parts: &Parts, is_from_left: bool) -> Register {
        let (state, span) = (self.reserve_state(), parts.span);
        let [so_far, member] = [self.reserve(), self.reserve()];
        self.emit(Op::Move { to: state.into(), from: parts.data[0].into() }, span);
        let start = parts.data.get(1).map(|&start| Op::Move { to: so_far.into(), from: start.into() });
        self.emit(start.unwrap_or(Op::Clear(so_far.into())), span);
        self.emit(Op::BeginFold { state, is_from_left }, span);
        self.each(state, member.into(), span, |compiler| {
            let inputs = if is_from_left { [so_far, member] } else { [member, so_far] };
            compiler.apply(parts.templates[0], &inputs, Use::into(so_far, Want::Value), span);
        });
        so_far
    }

    fn crossing(&mut self, parts: &Parts) -> Register {
        let results = self.empty_array(parts.span);
        self.cross(parts, &mut Vec::new(), results);
        let like = self.constant(Value::EMPTY);
        self.assemble(results, like, parts.span);
        results
    }

    /// The loops through the data after those whose `members` are known.
    fn cross(&mut self, parts: &Parts, members: &mut Vec<Register>, results: Register) {
        let Some(&data) = parts.data.get(members.len()) else {
            let value = self.value_of(parts.templates[0], members, parts.span);
            self.emit(Op::Push(results, value.into()), parts.span);
            return;
        };
        let (member, state) = (self.reserve(), self.reserve_state());
        members.push(member);
        self.begin_with(state, data, parts.span);
        self.each(state, member.into(), parts.span, |compiler| compiler.cross(parts, members, results));
    }

    /// Feeds the templates' results back into them, some number of times or until a test holds.
    fn cascade(&mut self, mut parts: Parts, is_counted: bool) -> Register {
        let span = parts.span;
        let test = (!is_counted).then(|| parts.templates.remove(0));
        // An input that is not written out may be either.
        let count = match test {
            Some(Applied::Inline(_)) => None,
            Some(Applied::Invoked(end)) => Some(end),
            None => Some(parts.data.remove(0)),
        };
        let last = count.map(|count| {
            let last = self.reserve();
            self.emit(Op::BeginCascade { last, count, may_be_test: test.is_some() }, span);
            last
        });
        let (values, (templates, closing)) = (&parts.data, parts.templates.split_at(parts.data.len()));
        self.bind_watched(&parts, &[Slot::TEMPLATE_INDEX]);
        self.begin_position(span);
        let entry = self.emit(Op::Jump(0), span);
        let body = self.here();
        self.scoped(|compiler| compiler.feed_back(templates, values, span));
        self.land(entry);
        self.next_position(span);
        let mut onward = Vec::new();
        let mut ends = Vec::new();
        if let (Some(test), Some(last)) = (test, last) {
            let counted = self.emit(Op::JumpIfSet { variable: last.into(), to: 0 }, span);
            onward = self.jumps_unless(test, values, span);
            ends.push(self.emit(Op::Jump(0), span));
            self.land(counted);
        } else if let Some(test) = test {
            onward = self.jumps_unless(test, values, span);
        }
        if let (Some(last), Some(a)) = (last, self.position) {
            let operator = Operator::LessOrEqual;
            onward.push(self.emit(Op::Compare { operator, when: true, a, b: last.into(), to: 0 }, span));
        }
        for jump in onward {
            self.aim(jump, body);
        }
        self.land_all(ends);
        let result = closing.first().map_or(values[0], |&closing| self.value_of(closing, values, span));
        self.unbind_watched(&parts, &[Slot::TEMPLATE_INDEX]);
        result
    }

    /// Each template gets all the old values.
    fn feed_back(&mut self, templates: &[Applied], values: &[Register], span: Span) {
        let many =
            (values.len() > MOST_INLINE_INPUTS).then(|| self.result_of(Lists::List.into(), values, span));
        let mut news = Vec::new();
        for (at, &template) in templates.iter().enumerate() {
            match (template, many) {
                (Applied::Invoked(source), Some(list)) => {
                    news.push(self.result_of(Evaluate::Apply.into(), &[source, list], span));
                }
                _ if at + 1 < templates.len() => news.push(self.value_of(template, values, span)),
                // The last replaces its own at once, which lets that grow in place.
                _ => {
                    // A call would take the topmost register for its first input.
                    self.reserve();
                    self.apply(template, values, Use::into(values[at], Want::Value), span);
                }
            }
        }
        for (&to, from) in values.iter().zip(news) {
            self.emit(Op::Transfer { to, from }, span);
        }
    }

    fn bind_watched(&mut self, parts: &Parts, slots: &[Slot]) {
        for &slot in slots.iter().filter(|_| parts.is_watched) {
            self.emit(Op::Bind(slot), parts.span);
        }
    }

    fn unbind_watched(&mut self, parts: &Parts, slots: &[Slot]) {
        for &slot in slots.iter().rev().filter(|_| parts.is_watched) {
            self.emit(Op::Unbind(slot), parts.span);
        }
    }

    fn begin_position(&mut self, span: Span) {
        if let Some(position) = self.position {
            self.set_to(position, 0.0.into(), span);
        }
    }

    fn next_position(&mut self, span: Span) {
        if let Some(position) = self.position {
            let one = self.constant(1.0.into());
            self.emit(Op::Binary(Operator::Add, BinaryOperands { to: position, a: position, b: one }), span);
        }
    }

    fn reserve_state(&mut self) -> Register {
        [(); 3].map(|()| self.reserve())[0]
    }

    fn begin_with(&mut self, state: Register, data: Register, span: Span) {
        self.emit(Op::Move { to: state.into(), from: data.into() }, span);
        self.emit(Op::BeginEach(state), span);
    }

    fn take_part(&mut self, part: Lists, to: Operand, a: Operand, span: Span) {
        self.emit(Op::CallBuiltin1 { builtin: part.into(), to, a, want: Want::Value }, span);
    }

    fn set_to(&mut self, to: Operand, constant: Value, span: Span) {
        let from = self.constant(constant);
        self.emit(Op::Move { to, from }, span);
    }

    fn holding(&mut self, constant: Value, span: Span) -> Register {
        let register = self.reserve();
        self.set_to(register.into(), constant, span);
        register
    }

    fn empty_array(&mut self, span: Span) -> Register {
        self.in_register(&Expr::builtin(Display::List, vec![], span))
    }

    /// Makes a word or a list, `like` the data, of an array.
    fn assemble(&mut self, results: Register, like: Operand, span: Span) {
        let sum = BinaryOperands { to: results.into(), a: results.into(), b: like };
        self.emit(Op::CallBuiltin2(Lists::Assemble.into(), sum), span);
    }
}

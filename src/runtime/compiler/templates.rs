//! Compiles one application of a template, inside the loop that makes it.

use std::iter::Zip;
use std::mem::replace;
use std::slice::Iter;

use super::iteration_plan::invocation;
use super::{Compiler, Use};
use crate::ast::{Name, Template};
use crate::runtime::bytecode::{Op, Register, Want};
use crate::source::Span;

/// A template whose loop is being compiled.
#[derive(Clone, Copy)]
pub(super) enum Applied<'t> {
    Inline(&'t Template),
    Invoked(Register),
}

impl Compiler<'_> {
    pub(super) fn apply(&mut self, template: Applied, inputs: &[Register], usage: Use, span: Span) {
        self.within(template, inputs, span, |compiler, template| compiler.block(&template.body, usage));
    }

    /// Applies a template, for a value in a new register.
    pub(super) fn value_of(&mut self, template: Applied, inputs: &[Register], span: Span) -> Register {
        let value = self.reserve();
        self.apply(template, inputs, Use::into(value, Want::Value), span);
        value
    }

    /// Emits jumps that are taken unless a template gives true.
    pub(super) fn jumps_unless(&mut self, test: Applied, inputs: &[Register], span: Span) -> Vec<usize> {
        // A jump must not pass the end of a binding.
        if let Applied::Inline(Template { parameters: None, body }) = test
            && let [only] = &body[..]
            && let Some(condition) = only.as_expr().filter(|expr| expr.as_binary().is_some())
        {
            return self.within(test, inputs, span, |compiler, _| compiler.jumps_if(condition, false));
        }
        let condition = self.value_of(test, inputs, span).into();
        vec![self.emit(Op::JumpIf { condition, when: false, to: 0 }, span)]
    }

    /// Lets `compile` see a template's text, while that has these inputs.
    fn within<T: Default>(
        &mut self,
        template: Applied,
        inputs: &[Register],
        span: Span,
        mut compile: impl FnMut(&mut Self, &Template) -> T,
    ) -> T {
        let (template, slots) = match template {
            Applied::Inline(template) => (template, inputs.to_vec()),
            Applied::Invoked(source) => (&invocation(inputs.len(), span), [inputs, &[source]].concat()),
        };
        let mut outcome = T::default();
        let mut body = |compiler: &mut Self| outcome = compile(compiler, template);
        self.scoped(|compiler| match &template.parameters {
            Some(names) => compiler.with_parameters(template, names.iter().zip(inputs), span, &mut body),
            None => {
                let outer = replace(&mut compiler.slots, slots);
                body(compiler);
                compiler.slots = outer;
            }
        });
        outcome
    }

    fn with_parameters(
        &mut self,
        template: &Template,
        mut inputs: Zip<Iter<Name>, Iter<Register>>,
        span: Span,
        compile: &mut dyn FnMut(&mut Self),
    ) {
        let Some((name, &input)) = inputs.next() else { return compile(self) };
        self.with_variable(
            name,
            self.context.escapes.is_private_input(name, template),
            span,
            |compiler, to| {
                compiler.emit(Op::Move { to, from: input.into() }, span);
                compiler.with_parameters(template, inputs, span, compile);
            },
        );
    }
}

//! Compiles procedures, functions and templates, and gives their variables their homes.

use std::rc::Rc;

use super::escape::read_early;
use super::{Compiler, Home, Use};
use crate::ast::lexical::Names;
use crate::ast::{Arity, Expr, Literal, Name, Procedure, Scope, StmtKind, Template, scope, walk};
use crate::runtime::bytecode::{Code, CodeKind, Inputs, Op, Register, Signature, Want};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::source::Span;

impl Compiler<'_> {
    /// Gives a variable the next register.
    pub(super) fn declare(&mut self, name: &str) -> (Register, Slot) {
        let (register, slot) = (self.reserve(), self.symbols.intern(name));
        self.code.locals.push(slot);
        self.locals.insert(slot, Home::At(register.into()));
        (register, slot)
    }

    fn declare_parameters(&mut self, procedure: &Procedure, kind: CodeKind) -> Vec<(Register, Slot)> {
        let declared: Vec<(Register, Slot)> =
            procedure.parameter_names().map(|name| self.declare(name)).collect();
        self.code.signature = Signature {
            name: procedure.name.clone(),
            kind,
            parameters: self.code.locals[..procedure.parameters.len()].to_vec(),
            named_only: procedure.named_only,
            has_rest: procedure.rest.is_some(),
            has_named_rest: procedure.named_rest.is_some(),
            arity: procedure.arity(),
            text: procedure.text.clone(),
            extent: procedure.extent,
            ..Signature::default()
        };
        let is_plain = kind == CodeKind::Procedure
            && declared.len() == procedure.parameters.len()
            && procedure.named_only == 0;
        self.code.plain_inputs = is_plain.then_some(declared.len() as u32);
        declared
    }

    pub(super) fn procedure(mut self, procedure: &Procedure) -> Rc<Code> {
        let parameters = self.declare_parameters(
            procedure,
            if procedure.is_macro { CodeKind::Macro } else { CodeKind::Procedure },
        );
        let mut others: Vec<Name> = Vec::new();
        if self.context.profile.scope == Scope::Function {
            others = scope::locals(procedure, Scope::Function);
        } else {
            let escapes = self.context.escapes;
            let exposed = parameters
                .into_iter()
                .zip(procedure.parameter_names())
                .filter(|(_, name)| !escapes.is_private(name));
            self.code.signature.bound = exposed.map(|(bound, _)| bound).collect();
            for (_, slot) in &self.code.signature.bound {
                self.locals.remove(slot);
            }
            walk::statements(&procedure.body, |stmt| {
                if let StmtKind::Local(name, _) = &stmt.kind
                    && escapes.is_private(name)
                {
                    others.push(name.clone());
                }
            });
        }
        for name in others {
            if !self.locals.contains_key(&self.symbols.intern(&name)) {
                self.declare(&name);
            }
        }
        self.prepare_for_loops(procedure);
        for index in 0..procedure.parameters.len() {
            self.scoped(|compiler| compiler.default_input(procedure, index));
        }
        self.body_of(procedure)
    }

    /// Gives an optional input its default, if the call left it out.
    fn default_input(&mut self, procedure: &Procedure, index: usize) {
        let parameter = &procedure.parameters[index];
        let (Some(default), Home::At(variable)) = (&parameter.default, self.home(&parameter.name)) else {
            return;
        };
        let given = self.emit(Op::JumpIfSet { variable, to: 0 }, default.span);
        let is_dynamic = self.context.profile.scope == Scope::Dynamic;
        let early: Vec<Slot> = read_early(procedure, index)
            .filter(|_| is_dynamic)
            .map(|name| self.symbols.intern(name))
            .collect();
        if early.is_empty() {
            self.assign(&parameter.name, default);
        } else {
            for &slot in &early {
                self.emit(Op::Unbind(slot), default.span);
            }
            let value = self.in_register(default);
            for &slot in &early {
                self.emit(Op::Bind(slot), default.span);
            }
            self.set_variable(&parameter.name, value.into(), default.span);
        }
        self.land(given);
    }

    fn body_of(mut self, procedure: &Procedure) -> Rc<Code> {
        self.block(&procedure.body, Use::effect(true));
        if super::endless::always_recurs(procedure) {
            self.note_endless(0, procedure.extent, false);
        }
        // A class's body falls back on its module's variables and built-in names, which must have slots for that.
        for slot in self.code.locals.clone().into_iter().filter(|_| procedure.is_class) {
            self.global(&self.symbols.name(slot).clone());
        }
        let end = if procedure.is_class { Op::EndClass } else { self.bare_return() };
        self.finish(end, procedure.body.last().map_or(procedure.extent, |last| last.span))
    }

    /// Makes a function, in a new register, that shares the variables that it takes from around it.
    pub(super) fn closure(&mut self, function: &Procedure, span: Span) -> Register {
        let names = Names::of(function);
        let shared = names
            .free(function.is_class)
            .into_iter()
            .filter_map(|name| Some((name, *self.cells.get(&self.symbols.intern(name))?)));
        let (shared, cells): (Vec<&Name>, Vec<Register>) = shared.unzip();
        let (first, code) = (self.reserve(), self.nested().function(function, &names, &shared));
        self.scoped(|compiler| {
            let from = compiler.constant(Value::Code(code));
            compiler.emit(Op::Move { to: first.into(), from }, span);
            for parameter in &function.parameters {
                let register = compiler
                    .in_register(parameter.default.as_ref().unwrap_or(&Expr::literal(Literal::Null, span)));
                if parameter.default.is_none() {
                    compiler.emit(Op::Clear(register.into()), span);
                }
            }
            for cell in cells {
                let to = compiler.reserve().into();
                compiler.emit(Op::Move { to, from: cell.into() }, span);
            }
            compiler.emit(
                Op::Close(Inputs { first, count: compiler.next_register - first.0, want: Want::Value }),
                span,
            );
        });
        first
    }

    fn function(mut self, function: &Procedure, names: &Names, shared: &[&Name]) -> Rc<Code> {
        let kind = match (function.is_class, names.yields) {
            (true, _) => CodeKind::Class,
            (_, true) => CodeKind::Generator,
            _ => CodeKind::Procedure,
        };
        let inputs = self.declare_parameters(function, kind).len();
        for name in names.locals.iter().skip(inputs) {
            self.declare(name);
        }
        for name in names.wanted_inside().into_iter().filter(|_| !function.is_class) {
            if let Some(index) = names.locals.get_index_of(name) {
                self.share(name, Register(index as u32));
                self.code.signature.cells.push(Register(index as u32));
            }
        }
        self.code.signature.first_shared = self.code.locals.len();
        for name in shared {
            let (register, slot) = (self.reserve(), self.symbols.intern(name));
            let own = self.locals.get(&slot).copied();
            self.share(name, register);
            // A class's own variable hides the shared one from its body, and not from its functions.
            self.locals.extend(own.map(|own| (slot, own)));
        }
        if !self.cells.is_empty() {
            self.code.plain_inputs = None;
        }
        self.body_of(function)
    }

    fn share(&mut self, name: &str, cell: Register) {
        let slot = self.symbols.intern(name);
        self.locals.insert(slot, Home::Cell(cell));
        self.cells.insert(slot, cell);
    }

    pub(super) fn template(mut self, template: &Template) -> Rc<Code> {
        if let Some(names) = &template.parameters {
            let parameters = names.iter().map(|name| self.symbols.intern(name)).collect();
            let (name, arity) = ("the template".into(), Arity::exactly(names.len()));
            self.code.signature =
                Signature { name, kind: CodeKind::Lambda, parameters, arity, ..Signature::default() };
        }
        let result = self.reserve();
        self.block(&template.body, Use::into(result, Want::Either));
        self.finish(Op::End, template.body.last().map_or(Span::NONE, |last| last.span))
    }
}

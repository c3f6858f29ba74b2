//! Compiles the tree to bytecode, resolving names to registers and slots.

mod expression;
mod loops;
mod reading;
mod statement;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Address, Code, CodeKind, Op, Operand, Place, Register, Signature, Want};
use super::shortcut;
use super::symbols::{Slot, Symbols};
use super::value::Value;
use super::world::World;
use crate::ast::{
    Arity, Block, Expr, Manners, Procedure, Profile, Scope, Stmt, StmtKind, Template, Typing, parse_number,
    scope, walk,
};
use crate::source::Span;

/// Where the code comes from.
#[derive(Clone, Default)]
pub(super) struct Origin {
    /// The values that its `Held` data stand for.
    pub held: Rc<[Value]>,
    pub is_computed: bool,
}

/// Compiles a whole program, and defines the procedures that hold from its start.
pub(super) fn program(body: &Block, world: &mut World) -> Rc<Code> {
    let is_odd =
        |word: &str| parse_number(word).is_some() && world.profile.notation.number_printed_as(word).is_none();
    let has_odd = |expr: &Expr| {
        expr.as_text().is_some_and(|word| is_odd(word))
            || expr.as_data().is_some_and(|datum| datum.any_word(&is_odd))
    };
    world.symbols.numerals_are_words |= world.profile.reader.is_some() && walk::any(body, has_odd);
    let mut compiler = Compiler::new(&mut world.symbols, world.profile, &Origin::default());
    let result = compiler.reserve();
    let mut defined = FxHashSet::default();
    for stmt in body {
        match stmt.as_procedure().map(|procedure| (compiler.symbols.intern(&procedure.name), procedure)) {
            Some((slot, procedure)) if defined.insert(slot) => {
                let code = compiler.nested().procedure(procedure);
                compiler.symbols.define(slot, Some(code.clone()));
                compiler.symbols.hoisted.insert(slot);
                compiler.define(slot, code, stmt.span);
            }
            _ => compiler.statement(stmt, Use::effect(false)),
        }
    }
    compiler.emit(Op::Clear(result), Span::NONE);
    compiler.finish(Op::End, body.last().map_or(Span::NONE, |last| last.span))
}

pub(super) fn procedure(procedure: &Procedure, world: &mut World, origin: &Origin) -> Rc<Code> {
    Compiler::new(&mut world.symbols, world.profile, origin).procedure(procedure)
}

pub(super) fn template(template: &Template, world: &mut World, origin: &Origin) -> Rc<Code> {
    Compiler::new(&mut world.symbols, world.profile, origin).template(template)
}

/// What becomes of the value of a statement or an expression.
#[derive(Clone, Copy)]
struct Use {
    want: Want,
    /// Where the value goes, unless nothing is wanted.
    result: Option<Register>,
    /// Whether the procedure ends here, with this value.
    is_tail: bool,
}

impl Use {
    fn effect(is_tail: bool) -> Use {
        Use { want: Want::Nothing, result: None, is_tail }
    }

    fn into(result: Register, want: Want) -> Use {
        Use { want, result: Some(result), is_tail: false }
    }
}

/// The jumps out of a loop that still need their addresses.
#[derive(Default)]
struct LoopExits {
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

struct Compiler<'a> {
    symbols: &'a mut Symbols,
    profile: &'static Profile,
    code: Code,
    locals: FxHashMap<Slot, Register>,
    numbers: FxHashMap<u64, u32>,
    next_register: u32,
    loops: Vec<LoopExits>,
    /// How many loops and catches are open. They hold state in the frame, which rules out tail calls.
    guards: usize,
    gotos: Vec<(usize, Slot)>,
}

impl<'a> Compiler<'a> {
    fn new(symbols: &'a mut Symbols, profile: &'static Profile, origin: &Origin) -> Compiler<'a> {
        let code = Code { held: origin.held.clone(), is_computed: origin.is_computed, ..Code::default() };
        Compiler {
            symbols,
            profile,
            code,
            locals: FxHashMap::default(),
            numbers: FxHashMap::default(),
            next_register: 0,
            loops: vec![],
            guards: 0,
            gotos: vec![],
        }
    }

    fn nested(&mut self) -> Compiler<'_> {
        Compiler::new(
            self.symbols,
            self.profile,
            &Origin { held: self.code.held.clone(), is_computed: self.code.is_computed },
        )
    }

    fn procedure(mut self, procedure: &Procedure) -> Rc<Code> {
        let mut parameters: Vec<Slot> =
            procedure.parameters.iter().map(|each| self.symbols.intern(&each.name)).collect();
        if self.profile.scope == Scope::Function {
            let assigned = scope::locals(procedure, Scope::Function);
            let assigned: Vec<Slot> = assigned.iter().map(|name| self.symbols.intern(name)).collect();
            for slot in std::mem::take(&mut parameters).into_iter().chain(assigned) {
                if !self.locals.contains_key(&slot) {
                    let register = self.reserve();
                    self.locals.insert(slot, register);
                    self.code.locals.push(slot);
                }
            }
        }
        // A light call keeps in these what its inputs hide.
        for _ in &parameters {
            self.reserve();
        }
        self.code.signature = Signature {
            name: procedure.name.clone(),
            kind: if procedure.is_macro { CodeKind::Macro } else { CodeKind::Procedure },
            parameters,
            rest: procedure.rest.as_ref().map(|name| self.symbols.intern(name)),
            arity: procedure.arity(),
            text: procedure.text.clone(),
            extent: procedure.extent,
        };
        self.default_inputs(procedure);
        self.block(&procedure.body, Use::effect(true));
        let end = self.bare_return();
        self.finish(end, procedure.body.last().map_or(procedure.extent, |last| last.span))
    }

    fn default_inputs(&mut self, procedure: &Procedure) {
        for parameter in &procedure.parameters {
            if let Some(default) = &parameter.default {
                let variable = self.symbols.intern(&parameter.name);
                let given = self.emit(Op::JumpIfSet { variable, to: 0 }, default.span);
                self.assign(Place::Variable(variable), default);
                self.land(given);
            }
        }
    }

    fn template(mut self, template: &Template) -> Rc<Code> {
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

    fn finish(mut self, last: Op, span: Span) -> Rc<Code> {
        let end = self.emit(last, span) as Address;
        let labels: FxHashMap<Slot, Address> = self.code.labels.iter().copied().collect();
        for (jump, label) in std::mem::take(&mut self.gotos) {
            self.aim(jump, labels.get(&label).copied().unwrap_or(end));
        }
        self.code.registers = self.code.registers.max(1);
        self.code.shortcuts = shortcut::shortcuts(&self.code);
        self.code.light_inputs = shortcut::light_inputs(&self.code);
        Rc::new(self.code)
    }

    fn define(&mut self, slot: Slot, code: Rc<Code>, span: Span) {
        self.emit(Op::Define(slot, self.code.constants.len() as u32), span);
        self.code.constants.push(Value::Code(code));
    }

    /// How a procedure ends when it gives no value.
    fn bare_return(&mut self) -> Op {
        if self.profile.typing == Typing::Strict { Op::Return(self.constant(Value::Null)) } else { Op::Stop }
    }

    fn may_tail_call(&self) -> bool {
        self.guards == 0 && self.code.signature.kind == CodeKind::Procedure
    }

    fn block(&mut self, block: &[Stmt], usage: Use) {
        let last = block.iter().rposition(Stmt::is_code);
        for (index, stmt) in block.iter().enumerate().filter(|(_, stmt)| stmt.is_code()) {
            let next = block[index + 1..].iter().find(|next| next.is_code());
            let stops_next = next.is_some_and(|next| matches!(next.kind, StmtKind::Return(None)));
            // In jslogo, a list whose value is wanted may have several, and the last is the one.
            let may_give = usage.want != Want::Nothing && self.profile.manners == Manners::JavaScript;
            let earlier = if may_give {
                Use { want: Want::Either, ..Use::effect(false) }
            } else {
                Use::effect(stops_next)
            };
            self.statement(stmt, if Some(index) == last { usage } else { earlier });
        }
        if last.is_none() {
            self.give_nothing(usage, self.code.spans.last().copied().unwrap_or(Span::NONE));
        }
    }

    /// For code that has no value, where `usage` may ask for one.
    fn give_nothing(&mut self, usage: Use, span: Span) {
        if let Some(result) = usage.result {
            self.emit(Op::Clear(result), span);
            if usage.want == Want::Value {
                self.emit(Op::Expect(result, Want::Value), span);
            }
        }
    }

    fn emit(&mut self, op: Op, span: Span) -> usize {
        self.code.ops.push(op);
        self.code.spans.push(span);
        self.code.ops.len() - 1
    }

    fn here(&self) -> Address {
        self.code.ops.len() as Address
    }

    /// Points the jump that was emitted at `jump` to `address`.
    fn aim(&mut self, jump: usize, address: Address) {
        if let Op::Jump(to)
        | Op::JumpIf { to, .. }
        | Op::Compare { to, .. }
        | Op::JumpIfSet { to, .. }
        | Op::Catch { to, .. } = &mut self.code.ops[jump]
        {
            *to = address;
        }
    }

    /// Points it to the next instruction.
    fn land(&mut self, jump: usize) {
        self.aim(jump, self.here());
    }

    fn land_all(&mut self, jumps: Vec<usize>) {
        for jump in jumps {
            self.land(jump);
        }
    }

    fn reserve(&mut self) -> Register {
        self.next_register += 1;
        self.code.registers = self.code.registers.max(self.next_register as usize);
        Register(self.next_register - 1)
    }

    /// Runs `compile`, and frees the registers that it reserved.
    fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let first_free = self.next_register;
        let result = compile(self);
        self.next_register = first_free;
        result
    }

    fn constant(&mut self, value: Value) -> Operand {
        let fresh = self.code.constants.len() as u32;
        let index = match value {
            Value::Number(number) => *self.numbers.entry(number.to_bits()).or_insert(fresh),
            _ => fresh,
        };
        if index == fresh {
            self.code.constants.push(value);
        }
        Operand::Constant(index)
    }

    fn place(&mut self, name: &str) -> Place {
        let slot = self.symbols.intern(name);
        self.locals.get(&slot).map_or(Place::Variable(slot), |&register| Place::Register(register))
    }
}

//! Compiles the tree to bytecode, resolving names to registers and slots.

mod conditions;
mod constants;
mod endless;
mod escape;
mod eval;
mod exceptions;
mod expression;
mod functions;
mod iteration_plan;
mod iterations;
mod liveness;
mod loops;
mod members;
mod operands;
mod rebinding;
mod register_promotion;
mod statement;
mod tail_calls;
mod templates;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::{Address, Code, CodeKind, Op, Operand, Register, Want};
use super::symbols::{Slot, Symbols};
use super::value::Value;
use super::vm::fast::{Rules, quicken};
use super::world::World;
use crate::ast::lexical::IN_MODULE;
use crate::ast::{
    Block, Expr, Manners, Procedure, Profile, Scope, Stmt, StmtKind, Template, parse_number, walk,
};
use crate::source::Span;
pub use endless::calls_may_leave;
use escape::Escapes;
use liveness::Liveness;
use rebinding::Rebinding;

/// Where the code comes from.
#[derive(Clone, Default)]
pub struct Origin {
    /// The values that its `Held` data stand for.
    pub held: Rc<[Value]>,
    pub is_computed: bool,
}

/// Compiles a whole program or one of its modules, and defines the procedures that hold from its start.
pub fn program(body: &Block, module: Option<&str>, world: &mut World) -> Rc<Code> {
    let profile = world.profile;
    let is_odd =
        |word: &str| parse_number(word).is_some() && profile.notation.number_printed_as(word).is_none();
    let has_odd = |expr: &Expr| {
        expr.as_text().is_some_and(|word| is_odd(word))
            || expr.as_data().is_some_and(|datum| datum.any_word(&is_odd))
    };
    world.symbols.numerals_are_words |= profile.reader.is_some() && walk::any(body, has_odd);
    let primitive = |name: &str| profile.reader?.primitive(name);
    let escapes = if profile.scope == Scope::Dynamic && world.rules().is_optimized {
        Escapes::of(body, primitive)
    } else {
        Escapes::open()
    };
    let script = world.job.script.clone();
    let is_main = std::ptr::eq(body, &script.body);
    let promoted = if is_main && world.rules().is_optimized {
        register_promotion::promoted(&script, profile, &escapes)
    } else {
        Vec::new()
    };
    let rebinding = (profile.scope == Scope::Lexical).then(|| Rebinding::of(&script, body, is_main));
    let (rules, rebinding) = (world.rules(), rebinding.as_ref());
    let mut call_offset = world.job.options.call_offset.filter(|_| is_main);
    let mut compiler = Compiler::new(
        &mut world.symbols,
        Context { profile, escapes: &escapes, rebinding, module, is_lasting: true, rules },
        &Origin::default(),
    );
    for name in promoted {
        compiler.declare(&name);
    }
    let result = compiler.reserve();
    let mut defined = FxHashSet::default();
    for stmt in body {
        if let Some(offset) = call_offset {
            if stmt.span != Span::NONE && stmt.span.start as usize >= offset {
                call_offset = None;
                compiler.code.statements.push(compiler.here());
                compiler.emit(Op::Exit, Span::NONE);
            }
            compiler.code.statements.push(compiler.here());
        }
        let hoisted = stmt.as_procedure().filter(|_| profile.scope != Scope::Lexical);
        match hoisted.map(|procedure| (compiler.symbols.intern(&procedure.name), procedure)) {
            Some((slot, procedure)) if defined.insert(slot) => {
                let code = compiler.nested().procedure(procedure);
                compiler.symbols.define(slot, Some(code.clone()));
                compiler.symbols.hoisted.insert(slot);
                compiler.define(slot, code, stmt.span);
            }
            _ => {
                compiler.statement(stmt, Use::effect(false));
                compiler.close_generators(stmt, Use::effect(false));
            }
        }
    }
    compiler.emit(Op::Clear(result.into()), Span::NONE);
    compiler.finish(Op::End, body.last().map_or(Span::NONE, |last| last.span))
}

/// More of the top level, which is not kept once it has run.
pub fn sequel(body: &Block, world: &mut World) -> Rc<Code> {
    at_run_time(world, &Origin::default(), |mut compiler| {
        compiler.block(body, Use::effect(false));
        compiler.finish(Op::End, Span::NONE)
    })
}

pub fn procedure(procedure: &Procedure, world: &mut World, origin: &Origin) -> Rc<Code> {
    at_run_time(world, origin, |compiler| compiler.procedure(procedure))
}

pub fn template(template: &Template, world: &mut World, origin: &Origin) -> Rc<Code> {
    at_run_time(world, origin, |compiler| compiler.template(template))
}

fn at_run_time(world: &mut World, origin: &Origin, compile: impl FnOnce(Compiler) -> Rc<Code>) -> Rc<Code> {
    let context = Context {
        profile: world.profile,
        escapes: &Escapes::open(),
        rebinding: None,
        module: None,
        is_lasting: false,
        rules: world.rules(),
    };
    compile(Compiler::new(&mut world.symbols, context, origin))
}

/// What is the same for all the code that is compiled together.
#[derive(Clone, Copy)]
struct Context<'a> {
    profile: &'static Profile,
    escapes: &'a Escapes,
    /// Present for Python.
    rebinding: Option<&'a Rebinding>,
    module: Option<&'a str>,
    /// Whether it lives as long as the run, so that all its constants can have slots.
    is_lasting: bool,
    rules: Rules,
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

/// Where a variable is.
#[derive(Clone, Copy)]
enum Home {
    At(Operand),
    /// In the cell that this register holds.
    Cell(Register),
}

/// The jumps out of a loop that still need their addresses.
#[derive(Default)]
struct LoopExits {
    breaks: Vec<usize>,
    continues: Vec<usize>,
    /// How many cleanups were due when it began.
    cleanups: usize,
}

struct Compiler<'a> {
    symbols: &'a mut Symbols,
    context: Context<'a>,
    code: Code,

    locals: FxHashMap<Slot, Home>,
    /// The cells that a function inside this code can share.
    cells: FxHashMap<Slot, Register>,
    /// The inputs of the template with slots whose loop is being compiled.
    slots: Vec<Register>,
    /// Where that loop counts its rounds, if it does.
    position: Option<Operand>,
    next_register: u32,
    loops: Vec<LoopExits>,
    cleanups: Vec<exceptions::Cleanup>,
    /// How many loops and catches are open. They hold state in the frame, which rules out tail calls.
    guards: usize,
    gotos: Vec<(usize, Slot)>,
    /// `Some` inside the expression with which a procedure ends.
    liveness: Option<Liveness>,
    /// What a call of the procedure itself must want, to be a mere jump to its start.
    looping_result: Option<Want>,
}

impl<'a> Compiler<'a> {
    fn new(symbols: &'a mut Symbols, context: Context<'a>, origin: &Origin) -> Compiler<'a> {
        let code = Code {
            held: origin.held.clone(),
            is_computed: origin.is_computed,
            module: context.module.map(Into::into),
            ..Code::default()
        };
        Compiler {
            symbols,
            context,
            code,

            locals: FxHashMap::default(),
            cells: FxHashMap::default(),
            slots: Vec::new(),
            position: None,
            next_register: 0,
            loops: vec![],
            cleanups: vec![],
            guards: 0,
            gotos: vec![],
            liveness: None,
            looping_result: None,
        }
    }

    fn nested(&mut self) -> Compiler<'_> {
        Compiler::new(
            self.symbols,
            self.context,
            &Origin { held: self.code.held.clone(), is_computed: self.code.is_computed },
        )
    }

    fn finish(mut self, last: Op, span: Span) -> Rc<Code> {
        let end = self.emit(last, span) as Address;
        let labels: FxHashMap<Slot, Address> = self.code.labels.iter().copied().collect();
        for (jump, label) in std::mem::take(&mut self.gotos) {
            self.aim(jump, labels.get(&label).copied().unwrap_or(end));
        }
        self.code.registers = self.code.registers.max(1);
        self.code.threaded = quicken(&self.code, self.symbols, self.context.rules);
        Rc::new(self.code)
    }

    fn define(&mut self, slot: Slot, code: Rc<Code>, span: Span) {
        self.emit(Op::Define(slot, self.code.constants.len() as u32), span);
        self.code.constants.push(Value::Code(code));
    }

    /// How a procedure ends when it gives no value.
    fn bare_return(&mut self) -> Op {
        if self.context.profile.gives_null { Op::Return(self.constant(Value::Null)) } else { Op::Stop }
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
            let may_give = usage.want != Want::Nothing && self.context.profile.manners == Manners::JavaScript;
            let earlier = if may_give {
                Use { want: Want::Either, ..Use::effect(false) }
            } else {
                Use::effect(stops_next)
            };
            self.statement(stmt, if Some(index) == last { usage } else { earlier });
            self.close_generators(stmt, usage);
        }
        if last.is_none() {
            self.give_nothing(usage, self.code.spans.last().copied().unwrap_or(Span::NONE));
        }
    }

    /// Follows a statement that may have dropped a generator with a `finally`.
    fn close_generators(&mut self, after: &Stmt, usage: Use) {
        if usage.result.is_none()
            && after.is_code()
            && self.context.rebinding.is_some_and(|it| it.has_guarded_generator)
        {
            self.emit(Op::CloseGenerators(Register(self.next_register)), after.span);
        }
    }

    /// For code that has no value, where `usage` may ask for one.
    fn give_nothing(&mut self, usage: Use, span: Span) {
        if let Some(result) = usage.result {
            self.emit(Op::Clear(result.into()), span);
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
        if let Some(to) = self.code.ops[jump].target() {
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
        if self.context.is_lasting || (matches!(value, Value::Number(_)) && self.symbols.has_few_numbers()) {
            return self.symbols.constant(value).into();
        }
        let register = self.reserve();
        self.emit(Op::Load(register, self.code.constants.len() as u32), Span::NONE);
        self.code.constants.push(value);
        register.into()
    }

    fn home(&mut self, name: &str) -> Home {
        let slot = self.symbols.intern(name);
        self.locals.get(&slot).copied().unwrap_or_else(|| Home::At(self.global(name).into()))
    }

    /// The slot of a top-level variable.
    fn global(&mut self, name: &str) -> Slot {
        match self.context.module {
            Some(module) => self.symbols.intern(&format!("{module}{IN_MODULE}{name}")),
            None => self.symbols.intern(name),
        }
    }
}

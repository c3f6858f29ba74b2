//! Lists bytecode for people to read.

use std::fmt::Write;
use std::rc::Rc;

use super::{Bank, BinaryOperands, Code, Inputs, Op, Operand};
use crate::ast::Profile;
use crate::ast::lexical::plain_name;
use crate::runtime::classic::printer::Printer;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::Value;
use crate::source::{SourceMap, abridge, plural};

/// The code of a program, and then that of each procedure, function and template in it.
pub fn disassemble(program: &Rc<Code>, symbols: &Symbols, sources: &SourceMap, profile: &Profile) -> String {
    let defined = program.constants.iter().chain(&symbols.values);
    let inner = defined.filter_map(|value| if let Value::Code(code) = value { Some(code) } else { None });
    let mut text = String::new();
    for code in std::iter::once(program).chain(inner) {
        let listing = Listing { code, symbols, profile };
        let name = if Rc::ptr_eq(code, program) { "the program" } else { listing.name() };
        let _ = writeln!(text, "{name}: {}", plural(code.registers, "register"));
        let mut last_line = None;
        for (address, (op, &span)) in code.ops.iter().zip(&code.spans).enumerate() {
            let line = sources
                .locate(span)
                .map(|location| location.line)
                .filter(|&line| last_line.replace(line) != Some(line));
            let line = line.map_or(String::new(), |line| line.to_string());
            let _ = writeln!(text, "{line:>5} {address:4}  {}", listing.instruction(*op).trim_end());
        }
        for entry in &code.exception_table {
            let _ = writeln!(text, "{:12}try {:?} -> {}", "", entry.instructions, entry.handler);
        }
    }
    text
}

struct Listing<'a> {
    code: &'a Code,
    symbols: &'a Symbols,
    profile: &'a Profile,
}

impl Listing<'_> {
    fn name(&self) -> &str {
        Some(plain_name(&self.code.signature.name)).filter(|name| !name.is_empty()).unwrap_or("a template")
    }

    /// A register by its number, with its variable if it has one; a constant; or a top-level variable.
    fn operand(&self, operand: impl Into<Operand>) -> String {
        let Operand { index, bank } = operand.into();
        let name = |slot| plain_name(self.symbols.name(slot)).replace('\0', "%");
        match (bank, self.code.locals.get(index as usize)) {
            (Bank::Registers, Some(&variable)) => format!("r{index}:{}", name(variable)),
            (Bank::Registers, None) => format!("r{index}"),
            (Bank::Slots, _) => self
                .symbols
                .constant_at(Slot(index))
                .map_or_else(|| name(Slot(index)), |it| self.constant(it)),
        }
    }

    fn constant(&self, value: &Value) -> String {
        match value {
            Value::Text(text) => format!("{:?}", abridge(text, 40)),
            Value::Code(code) => format!("<{}>", Listing { code, ..*self }.name()),
            Value::Tuple(_) | Value::Dictionary(_) | Value::Heap(_) => "<constant>".into(),
            _ => Printer::sketch(&self.profile.notation, value),
        }
    }

    /// The opcode, its operation if it has one, its operands with the result first, and where it jumps.
    fn instruction(&self, op: Op) -> String {
        let debug = format!("{op:?}");
        let opcode = debug.split(['(', ' ']).next().unwrap_or_default();
        let operation = op.operation().map(|builtin| format!("{builtin:?}"));
        let operands = op.operands().into_iter().map(|operand| self.operand(operand));
        let detail = match op {
            Op::Load(_, index) => Some(self.constant(&self.code.constants[index as usize])),
            Op::JumpIf { when, .. } | Op::Compare { when, .. } => Some(format!("is {when}")),
            _ => op.inputs().map(|inputs| plural(inputs.count as usize, "input")),
        };
        let parts: Vec<String> = operation.into_iter().chain(operands).chain(detail).collect();
        let target = { op }.target().map_or(String::new(), |address| format!(" -> {address}"));
        format!("{opcode:16}{}{target}", parts.join(", "))
    }
}

impl Op {
    fn inputs(self) -> Option<Inputs> {
        match self {
            Op::Builtin(_, inputs)
            | Op::Method(_, inputs)
            | Op::Call(_, inputs)
            | Op::TailCall(_, inputs)
            | Op::CallValue(_, inputs)
            | Op::CallAttribute(_, inputs)
            | Op::CallNamed(inputs, _)
            | Op::Close(inputs)
            | Op::Read(_, inputs) => Some(inputs),
            _ => None,
        }
    }

    fn operands(self) -> Vec<Operand> {
        let own = match self {
            Op::Move { to, from } | Op::CallBuiltin1 { to, a: from, .. } => vec![to, from],
            Op::Transfer { to, from }
            | Op::Settle { pending: from, result: to }
            | Op::BeginCascade { last: to, count: from, .. } => {
                vec![to.into(), from.into()]
            }
            Op::Binary(_, BinaryOperands { to, a, b })
            | Op::Update(_, BinaryOperands { to, a, b })
            | Op::CallBuiltin2(_, BinaryOperands { to, a, b }) => vec![to, a, b],
            Op::Compare { a, b, .. } => vec![a, b],
            Op::SetItem { index, of, value, .. } => vec![of, index, value],
            Op::GetAttribute { name, to, of } => vec![to, of, name.into()],
            Op::SetAttribute { name, of, value } => vec![of, name.into(), value],
            Op::GetCell { to, cell, .. } => vec![to, cell.into()],
            Op::Clear(only)
            | Op::Return(only)
            | Op::CallValue(only, _)
            | Op::JumpIf { condition: only, .. }
            | Op::JumpIfSet { variable: only, .. } => vec![only],
            Op::BeginRange { range: state, variable: other, .. }
            | Op::NextRange { range: state, variable: other, .. }
            | Op::NextEach { state, to: other, .. }
            | Op::Push(state, other)
            | Op::Defer { pending: state, value: other }
            | Op::SetCell { cell: state, value: other }
            | Op::Unpack { first: state, from: other, .. } => vec![state.into(), other],
            Op::Load(only, _)
            | Op::JumpBack(only)
            | Op::BeginCount(only)
            | Op::NextCount { count: only, .. }
            | Op::BeginEach(only)
            | Op::BeginFold { state: only, .. }
            | Op::CallSpread(only)
            | Op::ClearCell(only)
            | Op::Forward(only)
            | Op::Yield(only)
            | Op::Expect(only, _)
            | Op::Catch { tag: only, .. }
            | Op::CloseGenerators(only) => vec![only.into()],
            Op::Bind(name)
            | Op::Unbind(name)
            | Op::Shadow(name)
            | Op::Local(name)
            | Op::Define(name, _)
            | Op::RestoreBuiltIn(name)
            | Op::Call(name, _)
            | Op::TailCall(name, _)
            | Op::CallAttribute(name, _) => vec![name.into()],
            _ => Vec::new(),
        };
        own.into_iter().chain(self.inputs().map(|inputs| inputs.first.into())).collect()
    }
}

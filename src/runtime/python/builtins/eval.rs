//! `eval`: an expression becomes a function, whose parameters are the caller's variables that it names.

use crate::ast::{Name, Procedure, Stmt, StmtKind, lexical, walk};
use crate::runtime::compiler;
use crate::runtime::fault::Result;
use crate::runtime::python::protocols::exceptions::{exception, needed, unsupported};
use crate::runtime::python::protocols::string;
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;
use crate::source::{Limit, MAX_COMPUTED_WORDS, Span};

/// What reading and compiling one byte costs.
const BYTE_STEPS: usize = 200;

/// Takes `source, globals, locals`.
pub(super) fn eval(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (text, read) =
        (string(&inputs[0])?, machine.world.profile.expression_reader.ok_or_else(|| unsupported("`eval`"))?);
    if text.len() > MAX_COMPUTED_WORDS {
        return Err(Limit::CodeSize.into());
    }
    machine.world.meter.steps(BYTE_STEPS * (20 + text.len()))?;
    machine.world.meter.keep(8 * text.len())?;
    let expr = read(text.trim()).map_err(|problem| exception("SyntaxError", problem.message.clone()))?;
    let body = vec![Stmt::new(StmtKind::Return(Some(expr)), Span::NONE)];
    let mut names: Vec<Name> = Vec::new();
    walk::expressions(&body, |expr| names.extend(expr.as_variable().cloned()));
    names.sort();
    names.dedup();
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for name in names {
        if let Some(value) = variable(machine, &name, &inputs[1..])? {
            parameters.push(name);
            arguments.push(value);
        }
    }
    let name: Name = format!("eval{}", lexical::APART).into();
    let code = compiler::sequel(
        &vec![Stmt::define(Procedure::new(name.clone(), parameters, body), Span::NONE)],
        &mut machine.world,
    );
    machine.preset(None);
    machine.run_to_end(code)?;
    let slot = machine.world.symbols.intern(&name);
    machine.call_value(&machine.world.symbols.value(slot).clone(), arguments, Vec::new())
}

/// Its value in the last of the `scopes` that has it, or without any in the caller's.
fn variable(machine: &mut Machine, name: &str, scopes: &[Value]) -> Result<Option<Value>> {
    for scope in scopes.iter().rev().filter_map(Value::given) {
        let Value::Dictionary(scope) = scope else { return Err(needed("a dictionary", scope)) };
        if let Some(value) = machine.entry(scope, &Value::text(name))? {
            return Ok(Some(value));
        }
    }
    Ok(machine.variable_in_sight(name))
}

//! Procedures as data: defining, copying and asking about them.

use std::rc::Rc;

use super::nothing;
use crate::ast::{Arity, Category, Reflect};
use crate::runtime::bytecode::{Code, CodeKind};
use crate::runtime::classic::printer::Brackets;
use crate::runtime::fault::{Cause, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Reflect, inputs: &[Value]) -> Result {
    let reader = world.reader()?;
    let slot = world.slot(&inputs[0])?;
    let name = world.symbols.name(slot).clone();
    let (defined, primitive) = (world.symbols.procedures[slot.index()].clone(), reader.primitive(&name));
    let is_reached = world.symbols.has(Category::Procedures, slot);
    let is_core =
        defined.is_none() && primitive.is_some_and(|primitive| primitive.is_core || world.is_javascript());
    let undefined = || Cause::Undefined(name.clone());
    Ok(match operation {
        Reflect::Define | Reflect::DefineMacro => {
            let code = world.compile_procedure(name, &inputs[1], operation == Reflect::DefineMacro)?;
            define(world, slot, code).map(nothing)?
        }
        Reflect::Copy => copy(world, slot, &inputs[1]).map(nothing)?,
        Reflect::Text => text(world, &*defined.ok_or_else(undefined)?)?,
        Reflect::FullText => {
            Value::list(full_text(world, &*defined.ok_or_else(undefined)?)?.into_iter().map(Value::text))
        }
        Reflect::Source => {
            let lines = full_text(world, &*defined.ok_or_else(undefined)?)?;
            Value::text(lines.join("\n"))
        }
        Reflect::Arity => {
            let arity =
                defined.map(|code| code.signature.arity).or(primitive.map(|primitive| primitive.arity));
            let Arity { min, usual, max } = arity.ok_or_else(undefined)?;
            Value::numbers([min as f64, usual as f64, if max == usize::MAX { -1.0 } else { max as f64 }])
        }
        Reflect::IsPrimitive => is_core.into(),
        Reflect::IsMacro => defined.is_some_and(|code| code.signature.kind == CodeKind::Macro).into(),
        Reflect::IsDefined => (is_reached || (primitive.is_some() && !is_core)).into(),
        Reflect::IsProcedure => (is_reached || primitive.is_some()).into(),
    })
}

fn define(world: &mut World, slot: Slot, code: Rc<Code>) -> Result<()> {
    let is_new = world.symbols.procedures[slot.index()].is_none();
    world.meter.keep(if is_new { 512 + 64 * code.ops.len() } else { 0 })?;
    world.symbols.define(slot, Some(code));
    Ok(())
}

fn copy(world: &mut World, slot: Slot, original: &Value) -> Result<()> {
    let name = world.text(original)?;
    if let Some(code) = world.symbols.procedure(&name) {
        return define(world, slot, code.clone());
    }
    // A primitive is copied as a procedure that passes its inputs on.
    let primitive = world.reader()?.primitive(&name).ok_or_else(|| Cause::Undefined((*name).into()))?;
    let text = super::text::parse(
        world,
        &format!("[[inputs] {}] [.maybeoutput apply \"{} :inputs]", primitive.arity.usual, &*name),
    )?;
    let code = world.compile_procedure(world.symbols.name(slot).clone(), &text, false)?;
    define(world, slot, code)
}

fn text(world: &mut World, code: &Code) -> Result {
    world.meter.items(10 * code.ops.len())?;
    let lines = Value::of_data(
        code.signature.text.as_deref().unwrap_or_default(),
        &code.held,
        &world.profile.notation,
    );
    Ok(Value::list(lines))
}

/// The definition's lines as they were written, or as they would be.
pub(super) fn full_text(world: &mut World, code: &Code) -> Result<Vec<String>> {
    if !code.is_computed {
        let written = world.job.sources.text(code.signature.extent);
        world.meter.items(written.len())?;
        return Ok(written.lines().map(String::from).collect());
    }
    let text = text(world, code)?;
    let lines = world.items(&text)?;
    let mut title = format!(
        "{} {}",
        if code.signature.kind == CodeKind::Macro { ".macro" } else { "to" },
        code.signature.name
    );
    for input in world.items(lines.first().unwrap_or(&Value::EMPTY))? {
        let written = world.format(&input, Brackets::Shown)?;
        title += &match input {
            Value::Text(_) => format!(" :{}", written.trim_start_matches(':')),
            _ => format!(" {}", written.replacen('[', "[:", 1).replacen("::", ":", 1)),
        };
    }
    let body = lines.iter().skip(1).map(|line| world.format_as(line, Brackets::Omitted, true));
    std::iter::once(Ok(title)).chain(body).chain([Ok("end".into())]).collect()
}

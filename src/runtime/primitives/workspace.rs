//! Procedures as data, and listing, printing, erasing and burying what is defined.

use std::rc::Rc;

use super::nothing;
use crate::ast::{Arity, Category, Chore, Selection, Workspace, unmasked};
use crate::runtime::code::{Code, CodeKind};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Brackets, List, Value};
use crate::runtime::world::World;

const CATEGORIES: [Category; 3] = [Category::Procedures, Category::Variables, Category::PropertyLists];

type Entry = (Category, Slot);

pub(super) fn apply(world: &mut World, operation: Workspace, inputs: &[Value]) -> Result {
    let reader = world.reader(&Value::Null)?;
    match operation {
        Workspace::Manage(chore, selection) => return manage(world, chore, selection, inputs),
        Workspace::Primitives => {
            return world
                .new_list(reader.primitive_names().into_iter().map(Value::text).collect(), List::EMPTY);
        }
        Workspace::Buried => return everything(world, true).and_then(|buried| contents(world, &buried)),
        Workspace::IsBuried => {
            return Ok(listed(world, &inputs[0])?
                .first()
                .is_some_and(|entry| world.symbols.buried.contains(entry))
                .into());
        }
        _ => {}
    }
    let slot = world.slot(&inputs[0])?;
    let name = world.symbols.name(slot).clone();
    let (defined, primitive) = (world.symbols.procedures[slot.index()].clone(), reader.primitive(&name));
    let is_core = defined.is_none() && primitive.is_some_and(|primitive| primitive.is_core);
    let undefined = || Cause::Undefined(name.clone());
    Ok(match operation {
        Workspace::Define | Workspace::DefineMacro => {
            let code = world.compile_procedure(name, &inputs[1], operation == Workspace::DefineMacro)?;
            define(world, slot, code).map(nothing)?
        }
        Workspace::Copy => copy(world, slot, &inputs[1]).map(nothing)?,
        Workspace::Text => text(world, &*defined.ok_or_else(undefined)?)?,
        Workspace::FullText => {
            Value::list(full_text(world, &*defined.ok_or_else(undefined)?)?.into_iter().map(Value::text))
        }
        Workspace::Arity => {
            let arity =
                defined.map(|code| code.signature.arity).or(primitive.map(|primitive| primitive.arity));
            let Arity { min, usual, max } = arity.ok_or_else(undefined)?;
            Value::numbers([min as f64, usual as f64, if max == usize::MAX { -1.0 } else { max as f64 }])
        }
        Workspace::IsPrimitive => is_core.into(),
        Workspace::IsMacro => defined.is_some_and(|code| code.signature.kind == CodeKind::Macro).into(),
        Workspace::IsDefined => (defined.is_some() || (primitive.is_some() && !is_core)).into(),
        _ => (defined.is_some() || primitive.is_some()).into(),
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
    let primitive =
        world.reader(original)?.primitive(&name).ok_or_else(|| Cause::Undefined((*name).into()))?;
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
fn full_text(world: &mut World, code: &Code) -> Result<Vec<String>> {
    if !code.is_computed {
        let written = world.sources.text(code.signature.extent);
        return world.meter.items(written.len()).map(|()| written.lines().map(String::from).collect());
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

/// The entries that a contents list names: a procedure, a list of them, or a list for each category.
fn listed(world: &mut World, contents: &Value) -> Result<Vec<Entry>> {
    let items = if contents.is_word() { Vec::new() } else { world.items(contents)? };
    let groups = if matches!(items.first(), Some(Value::List(_))) { items } else { vec![contents.clone()] };
    let mut entries = Vec::new();
    for (category, names) in CATEGORIES.into_iter().zip(&groups) {
        entries.extend(world.slots(names)?.into_iter().map(|slot| (category, slot)));
    }
    Ok(entries)
}

/// Everything that is buried, or everything that is not, in alphabetical order.
fn everything(world: &mut World, buried: bool) -> Result<Vec<Entry>> {
    world.meter.items(4 * world.symbols.values.len())?;
    let symbols = &world.symbols;
    let all =
        CATEGORIES.into_iter().flat_map(|category| symbols.all(category).map(move |slot| (category, slot)));
    let mut entries: Vec<Entry> = all.filter(|entry| symbols.buried.contains(entry) == buried).collect();
    entries.sort_by_cached_key(|&(category, slot)| (category as u8, symbols.name(slot).to_lowercase()));
    Ok(entries)
}

fn names(world: &World, entries: &[Entry], category: Category) -> Value {
    let slots = entries.iter().filter(|entry| entry.0 == category);
    Value::list(slots.map(|entry| Value::text(&**world.symbols.name(entry.1))))
}

fn contents(world: &mut World, entries: &[Entry]) -> Result {
    Ok(Value::list(CATEGORIES.map(|category| names(world, entries, category))))
}

fn manage(world: &mut World, chore: Chore, selection: Selection, inputs: &[Value]) -> Result {
    let entries = match selection {
        Selection::Listed => listed(world, &inputs[0])?,
        Selection::Named(category) => {
            world.slots(&inputs[0])?.into_iter().map(|slot| (category, slot)).collect()
        }
        Selection::All(category) => {
            everything(world, false)?.into_iter().filter(|entry| entry.0 == category).collect()
        }
        Selection::Everything => everything(world, chore == Chore::Unbury)?,
    };
    if chore == Chore::List {
        return match selection {
            Selection::All(Category::Procedures) => Ok(names(world, &entries, Category::Procedures)),
            Selection::All(Category::Variables) | Selection::Named(Category::Variables) => {
                Ok(Value::list([Value::EMPTY, names(world, &entries, Category::Variables)]))
            }
            _ => contents(world, &entries),
        };
    }
    for entry @ (category, slot) in entries {
        match (chore, category) {
            (Chore::Bury, _) => drop(world.symbols.buried.insert(entry)),
            (Chore::Unbury, _) => drop(world.symbols.buried.remove(&entry)),
            (Chore::Erase, Category::Procedures) => world.symbols.define(slot, None),
            (Chore::Erase, Category::Variables) => world.symbols.set(slot, Value::Nothing),
            (Chore::Erase, Category::PropertyLists) => drop(world.symbols.properties.remove(&slot)),
            _ => printout(world, entry, chore == Chore::PrintTitles).and_then(|text| world.write(&text))?,
        }
    }
    Ok(Value::Nothing)
}

/// The instructions that would define `entry` again.
fn printout(world: &mut World, (category, slot): Entry, is_brief: bool) -> Result<String> {
    let name = unmasked(world.symbols.name(slot)).into_owned();
    let literal = |world: &mut World, value: &Value| {
        let quote = if matches!(value, Value::Text(_) | Value::Bool(_)) { "\"" } else { "" };
        world.format_as(value, Brackets::Shown, true).map(|text| format!("{quote}{text}"))
    };
    match category {
        Category::Procedures => {
            let code = world.symbols.procedures[slot.index()]
                .clone()
                .ok_or_else(|| Cause::Undefined(name.into()))?;
            let lines = full_text(world, &code)?;
            Ok(if is_brief {
                lines.into_iter().take(1).collect::<String>() + "\n"
            } else {
                lines.join("\n") + "\n\n"
            })
        }
        Category::Variables => {
            Ok(format!("Make \"{name} {}\n", literal(world, &world.variable(slot)?.clone())?))
        }
        Category::PropertyLists => {
            let list = world.properties(slot)?;
            if is_brief {
                return Ok(format!("Plist \"{name} = {}\n", literal(world, &list)?));
            }
            let items = world.items(&list)?;
            let pairs = items.chunks_exact(2);
            pairs
                .map(|pair| {
                    Ok(format!(
                        "Pprop \"{name} {} {}\n",
                        literal(world, &pair[0])?,
                        literal(world, &pair[1])?
                    ))
                })
                .collect()
        }
    }
}

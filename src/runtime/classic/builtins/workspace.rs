//! Lists, prints, erases and buries what a program has defined.

use super::reflect::full_text;
use crate::ast::{Category, Selection, Workspace, WorkspaceAction, unmasked};
use crate::runtime::classic::printer::Brackets;
use crate::runtime::fault::{Cause, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

const CATEGORIES: [Category; 3] = [Category::Procedures, Category::Variables, Category::PropertyLists];

type Entry = (Category, Slot);

pub(super) fn apply(world: &mut World, operation: Workspace, inputs: &[Value]) -> Result {
    match operation {
        Workspace::Manage(action, selection) => manage(world, action, selection, inputs),
        Workspace::Primitives => {
            let names = world.reader()?.primitive_names();
            world.new_list(names.into_iter().map(Value::text).collect(), List::EMPTY)
        }
        Workspace::Globals => everything(world, false).map(|all| names(world, &all, Category::Variables)),
        Workspace::Watched => Ok(contents(world, &[])),
        Workspace::Buried => everything(world, true).map(|buried| contents(world, &buried)),
        Workspace::IsBuried => {
            let entries = listed(world, &inputs[0])?;
            Ok(entries.first().is_some_and(|entry| world.symbols.buried.contains(entry)).into())
        }
    }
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

/// Everything that is buried, or everything that is not: in alphabetical order, or as it first appears.
fn everything(world: &mut World, buried: bool) -> Result<Vec<Entry>> {
    world.meter.items(4 * world.symbols.values.len())?;
    let symbols = &world.symbols;
    let all =
        CATEGORIES.into_iter().flat_map(|category| symbols.all(category).map(move |slot| (category, slot)));
    let mut entries: Vec<Entry> = all.filter(|entry| symbols.buried.contains(entry) == buried).collect();
    if !world.is_javascript() {
        entries.sort_by_cached_key(|&(category, slot)| (category as u8, symbols.name(slot).to_lowercase()));
    }
    Ok(entries)
}

fn names(world: &World, entries: &[Entry], category: Category) -> Value {
    let slots = entries.iter().filter(|entry| entry.0 == category);
    Value::list(slots.map(|entry| Value::text(&**world.symbols.name(entry.1))))
}

fn contents(world: &World, entries: &[Entry]) -> Value {
    Value::list(CATEGORIES.map(|category| names(world, entries, category)))
}

fn manage(world: &mut World, action: WorkspaceAction, selection: Selection, inputs: &[Value]) -> Result {
    let entries = match selection {
        Selection::Listed => listed(world, &inputs[0])?,
        Selection::Named(category) => {
            world.slots(&inputs[0])?.into_iter().map(|slot| (category, slot)).collect()
        }
        Selection::All(category) => {
            everything(world, false)?.into_iter().filter(|entry| entry.0 == category).collect()
        }
        Selection::Everything => everything(world, action == WorkspaceAction::Unbury)?,
    };
    if action == WorkspaceAction::List {
        return match selection {
            Selection::All(Category::Procedures) => Ok(names(world, &entries, Category::Procedures)),
            Selection::All(Category::Variables) | Selection::Named(Category::Variables) => {
                Ok(Value::list([Value::EMPTY, names(world, &entries, Category::Variables)]))
            }
            _ => Ok(contents(world, &entries)),
        };
    }
    for entry @ (category, slot) in entries {
        match (action, category) {
            (WorkspaceAction::Bury, _) => drop(world.symbols.buried.insert(entry)),
            (WorkspaceAction::Unbury, _) => drop(world.symbols.buried.remove(&entry)),
            (WorkspaceAction::Erase, Category::Procedures) if !world.symbols.has(category, slot) => {}
            (WorkspaceAction::Erase, Category::Procedures) => world.symbols.define(slot, None),
            (WorkspaceAction::Erase, Category::Variables) => world.symbols.set(slot, Value::Nothing),
            (WorkspaceAction::Erase, Category::PropertyLists) => world.symbols.properties.remove(slot),
            _ => {
                let text = printout(world, entry, action == WorkspaceAction::PrintTitles)?;
                world.write(&text)?;
            }
        }
    }
    Ok(Value::Nothing)
}

/// The instructions that would define `entry` again.
fn printout(world: &mut World, (category, slot): Entry, is_brief: bool) -> Result<String> {
    let name = unmasked(world.symbols.name(slot)).into_owned();
    Ok(match category {
        Category::Procedures => {
            let code = world.symbols.procedures[slot.index()].clone();
            let lines = full_text(world, &*code.ok_or_else(|| Cause::Undefined(name.into()))?)?;
            if is_brief {
                lines.into_iter().take(1).collect::<String>() + "\n"
            } else {
                lines.join("\n") + "\n\n"
            }
        }
        Category::Variables => {
            let value = world.variable(slot)?.clone();
            format!("Make \"{name} {}\n", literal(world, &value)?)
        }
        Category::PropertyLists if is_brief => {
            let list = super::properties::all(world, slot)?;
            format!("Plist \"{name} = {}\n", literal(world, &list)?)
        }
        Category::PropertyLists => {
            let mut text = String::new();
            for (key, value) in world.symbols.properties_of(slot) {
                text += &format!("Pprop \"{name} {} {}\n", literal(world, &key)?, literal(world, &value)?);
                world.meter.reserve(text.len())?;
            }
            text
        }
    })
}

/// A value as it would be written in an instruction.
fn literal(world: &mut World, value: &Value) -> Result<String> {
    let quote = if matches!(value, Value::Text(_) | Value::Bool(_)) { "\"" } else { "" };
    Ok(format!("{quote}{}", world.format_as(value, Brackets::Shown, true)?))
}

//! A short form of a value for a debugger, much like its `repr`. It runs none of the program's code.

use super::protocols::repr::{float_repr, text_repr, type_name};
use crate::runtime::value::{HeapObject, Value};
use crate::runtime::world::World;
use crate::source::abridge;

const MOST_DEPTH: usize = 3;
const MOST_MEMBERS: usize = 12;
const LONGEST: usize = 200;

fn listed(
    [open, close]: [&str; 2],
    count: usize,
    members: impl Iterator<Item = String>,
    depth: usize,
) -> String {
    let shown = if depth < MOST_DEPTH { MOST_MEMBERS } else { 0 };
    let members: Vec<String> = members.take(shown).chain((count > shown).then(|| "…".into())).collect();
    format!("{open}{}{close}", members.join(", "))
}

impl World {
    pub fn sketch_object(&self, value: &Value) -> String {
        abridge(&self.sketch_at(value, 0), LONGEST)
    }

    fn sketch_at(&self, value: &Value, depth: usize) -> String {
        let inner = |member: &Value| self.sketch_at(member, depth + 1);
        match (value, value.as_heap_object()) {
            (Value::Null, _) => "None".into(),
            (Value::Bool(truth), _) => if *truth { "True" } else { "False" }.into(),
            (Value::Integer(integer), _) => integer.to_string(),
            (Value::Number(number), _) => float_repr(*number),
            (Value::Text(text), _) => text_repr(&abridge(text, LONGEST), false),
            (Value::Array(items) | Value::Tuple(items) | Value::Vector(items), _) => {
                let brackets = if matches!(value, Value::Array(_)) { ["[", "]"] } else { ["(", ")"] };
                listed(
                    brackets,
                    items.len(),
                    (0..).map_while(|at| items.get(at)).map(|item| inner(&item)),
                    depth,
                )
            }
            (Value::Dictionary(all), _) => {
                let entry = |(key, value): (Value, Value)| {
                    if all.is_set { inner(&key) } else { format!("{}: {}", inner(&key), inner(&value)) }
                };
                listed(["{", "}"], all.len(), all.pairs().into_iter().map(entry), depth)
            }
            (Value::Instance(instance), _) => {
                let turtle = instance.turtle.get().zip(self.python.screen.as_ref());
                let pose = turtle.map(|(number, screen)| screen.pose_of(number as usize));
                let fields = instance.fields.borrow();
                let own = || {
                    let named = fields.iter().map(|(slot, value)| (self.symbols.name(*slot), value));
                    named.filter(|(name, _)| {
                        !name.starts_with('\0') && (pose.is_none() || ***name != *"screen")
                    })
                };
                let count = own().count() + usize::from(pose.is_some());
                let members = pose
                    .clone()
                    .into_iter()
                    .chain(own().map(|(name, value)| format!("{name}={}", inner(value))));
                listed([&format!("{}(", type_name(value)), ")"], count, members, depth)
            }
            (_, Some(HeapObject::BigInt(large))) if large.bits() < 3 * LONGEST as u64 => large.to_string(),
            (_, Some(HeapObject::Range { start, stop, step })) => format!("range({start}, {stop}, {step})"),
            _ => format!("<{}>", type_name(value)),
        }
    }
}

//! Collects the cycles that reference counting cannot free, by trial deletion: a value that has no more holders than
//! the references to it from the values under study, and that no value with more holders reaches, is garbage.

use std::cell::Cell;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::list::Cell as ListCell;
use super::{Array, Class, Dictionary, Function, HeapObject, Instance, List, Value};

/// The containers that may be part of a cycle. Only changing a container can close one.
#[derive(Default)]
pub struct Cycles {
    suspects: RefCell<Vec<Suspect>>,
    /// How many there were when those that had gone were last forgotten.
    swept: Cell<usize>,
}

enum Suspect {
    Cell(Weak<ListCell>),
    Array(Weak<Array>),
    Dictionary(Weak<Dictionary>),
    Instance(Weak<Instance>),
    Class(Weak<Class>),
    Function(Weak<Function>),
    Heap(Weak<HeapObject>),
}

impl Suspect {
    fn upgrade(&self) -> Option<Value> {
        Some(match self {
            Suspect::Cell(it) => Value::List(List(Some(it.upgrade()?))),
            Suspect::Array(it) => Value::Array(it.upgrade()?),
            Suspect::Dictionary(it) => Value::Dictionary(it.upgrade()?),
            Suspect::Instance(it) => Value::Instance(it.upgrade()?),
            Suspect::Class(it) => Value::Class(it.upgrade()?),
            Suspect::Function(it) => Value::Function(it.upgrade()?),
            Suspect::Heap(it) => Value::Heap(it.upgrade()?),
        })
    }
}

impl Cycles {
    /// The write barrier: takes note that `content` is put into `container`.
    #[inline(always)]
    pub fn suspect(&self, container: &Value, content: &Value) {
        if content.may_nest() {
            self.add_unless_flat(container, content);
        }
    }

    /// Whether a container that is no Logo list has been noted already.
    #[inline(always)]
    pub fn is_suspect<T>(container: &Rc<T>) -> bool {
        Rc::weak_count(container) > 0
    }

    /// A tuple cannot change, so one that holds nothing that nests never will.
    fn add_unless_flat(&self, container: &Value, content: &Value) {
        let is_flat = |tuple: &Array| tuple.len() <= 4 && !tuple.items.borrow().iter().any(Value::may_nest);
        if !matches!(content, Value::Tuple(tuple) if is_flat(tuple)) {
            self.add(container);
        }
    }

    pub fn add(&self, container: &Value) {
        match container {
            // A list's last cell may have one weak reference that is not ours.
            Value::List(List(Some(cell))) if Rc::weak_count(cell) <= 1 => {
                self.push(Suspect::Cell(Rc::downgrade(cell)));
            }
            Value::Array(it) => self.note(it, Suspect::Array),
            Value::Dictionary(it) => self.note(it, Suspect::Dictionary),
            Value::Instance(it) => self.note(it, Suspect::Instance),
            Value::Class(it) => self.note(it, Suspect::Class),
            Value::Function(it) => self.note(it, Suspect::Function),
            Value::Heap(it) => self.note(it, Suspect::Heap),
            _ => {}
        }
    }

    fn note<T>(&self, container: &Rc<T>, kind: fn(Weak<T>) -> Suspect) {
        if !Cycles::is_suspect(container) {
            self.push(kind(Rc::downgrade(container)));
        }
    }

    fn push(&self, suspect: Suspect) {
        let mut suspects = self.suspects.borrow_mut();
        suspects.push(suspect);
        if suspects.len() > 2 * self.swept.get() + 1024 {
            suspects.retain(|suspect| suspect.upgrade().is_some());
            self.swept.set(suspects.len());
        }
    }

    /// Frees the cycles that nothing else reaches.
    pub fn collect(&self) {
        // Each value that a suspect reaches, by its address, with how many of those values refer to it.
        let mut graph: IndexMap<usize, (Value, usize), FxBuildHasher> = IndexMap::default();
        let suspects = self.suspects.borrow();
        graph.extend(suspects.iter().filter_map(Suspect::upgrade).map(|value| (value.address(), (value, 0))));
        drop(suspects);
        let mut studied = 0;
        while let Some(value) = graph.get_index(studied).map(|(_, node)| node.0.clone()) {
            value.each_held(&mut |held| {
                graph.entry(held.address()).or_insert_with(|| (held.clone(), 0)).1 += 1;
            });
            studied += 1;
        }

        // The graph itself holds each value once.
        let mut is_live: Vec<bool> =
            graph.values().map(|(value, inner)| value.holders() > inner + 1).collect();
        let mut unvisited: Vec<usize> = (0..graph.len()).filter(|&at| is_live[at]).collect();
        while let Some(at) = unvisited.pop() {
            graph[at].0.each_held(&mut |held| {
                let reached = graph.get_index_of(&held.address());
                unvisited.extend(reached.filter(|&at| !std::mem::replace(&mut is_live[at], true)));
            });
        }
        for ((garbage, _), _) in graph.values().zip(is_live).filter(|(_, is_live)| !is_live) {
            garbage.break_cycles();
        }
    }
}

impl Drop for Cycles {
    fn drop(&mut self) {
        for container in self.suspects.get_mut().iter().filter_map(Suspect::upgrade) {
            container.break_cycles();
        }
    }
}

impl Value {
    /// Visits the values in it that may hold others. To leave one out is safe: it then seems to be held from outside.
    fn each_held(&self, visit: &mut dyn FnMut(&Value)) {
        let mut visit = |held: &Value| {
            if held.may_nest() && held.holders() > 0 {
                visit(held);
            }
        };
        match self {
            Value::List(List(Some(cell))) => cell.held().iter().flatten().for_each(visit),
            Value::Array(it) | Value::Tuple(it) | Value::Vector(it) => {
                it.items.try_borrow().iter().flat_map(|items| items.iter()).for_each(visit);
            }
            Value::Dictionary(it) => {
                it.entries.try_borrow().iter().flat_map(|entries| entries.held()).for_each(visit);
            }
            Value::Instance(it) => {
                visit(&Value::Class(it.class.clone()));
                it.fields
                    .try_borrow()
                    .iter()
                    .flat_map(|fields| fields.iter())
                    .map(|field| &field.1)
                    .for_each(visit);
            }
            Value::Class(it) => {
                it.attributes.try_borrow().iter().flat_map(|all| all.values()).for_each(visit);
            }
            Value::Function(it) => {
                it.attributes
                    .try_borrow()
                    .iter()
                    .flat_map(|all| all.values())
                    .chain(&it.held)
                    .for_each(visit);
            }
            Value::Heap(it) => match &**it {
                HeapObject::Cell(cell) => cell.try_borrow().iter().map(|held| &**held).for_each(visit),
                HeapObject::Iterator(cursor) => {
                    cursor.try_borrow().iter().flat_map(|it| &it.held).for_each(visit);
                }
                HeapObject::Bound(a, b) | HeapObject::Super(a, b) | HeapObject::Property(a, b) => {
                    [a, b].into_iter().for_each(visit);
                }
                HeapObject::View(held, _)
                | HeapObject::StaticMethod(held)
                | HeapObject::ClassMethod(held) => visit(held),
                HeapObject::Slice(parts) => parts.iter().for_each(visit),
                HeapObject::BigInt(_) | HeapObject::Range { .. } | HeapObject::Module(_) => {}
            },
            _ => {}
        }
    }

    /// Empties it, if it is a container that can change.
    fn break_cycles(&self) {
        match self {
            Value::List(List(Some(cell))) => cell.empty(),
            Value::Array(it) => it.empty(),
            Value::Dictionary(it) => it.empty(),
            Value::Instance(it) => it.empty(),
            Value::Class(it) => it.empty(),
            Value::Function(it) => it.empty(),
            Value::Heap(it) => it.empty(),
            _ => {}
        }
    }
}

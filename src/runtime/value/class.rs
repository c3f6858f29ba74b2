//! Classes, their instances, functions, and the rarer objects.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::pool::Pool;
use super::release::{Container, release};
use super::{Cursor, Memory, Value, View, large};
use crate::ast::Name;
use crate::runtime::bytecode::Code;
use crate::runtime::meter;
use crate::runtime::symbols::Slot;
use crate::source::Problem;

/// What an object takes, besides what it holds.
const BYTES: usize = 160;

/// What an instance is taken to need, with its fields.
const INSTANCE_BYTES: usize = 288;

/// A new instance has room for at most so many fields, and one with more is not used again.
const MOST_USUAL_FIELDS: usize = 12;

thread_local! {
    pub static SPARE: Pool<Instance> = const { Pool::new() };
    pub static SPARE_OTHERS: Pool<Other> = const { Pool::new() };
}

/// Counts an object's memory for as long as it lives.
pub struct Counted(usize);

impl Counted {
    pub fn new(values: usize) -> Counted {
        meter::allocated(BYTES + values * size_of::<Value>());
        Counted(values)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        meter::freed(BYTES + self.0 * size_of::<Value>());
    }
}

/// A class, or a module of the library.
pub struct Class {
    pub name: Name,
    /// Those that it inherits from, in the order in which they are searched.
    pub ancestors: Vec<Rc<Class>>,
    pub attributes: RefCell<FxHashMap<Slot, Value>>,
    /// Which of the library's classes it is, if it is one.
    pub built_in: Option<usize>,
    /// Whether it is the program's, and its instances start with nothing but what their initializer gives them.
    pub is_plain: bool,

    /// The hooks that one of its own attributes has been, as bits.
    pub hooks: Cell<u8>,
    /// How many fields its instances have come to have.
    pub usual_fields: Cell<u8>,
    pub _counted: Counted,
}

/// An attribute of a class that takes part in what its instances otherwise do plainly.
#[derive(Clone, Copy)]
pub enum Hook {
    Property = 1,
    /// `__bool__` or `__len__`
    Truth = 2,
    Equality = 4,
    Inequality = 8,
}

impl Class {
    pub fn lineage(self: &Rc<Class>) -> impl Iterator<Item = &Rc<Class>> {
        std::iter::once(self).chain(&self.ancestors)
    }

    pub fn is_a(self: &Rc<Class>, other: &Rc<Class>) -> bool {
        self.lineage().any(|each| Rc::ptr_eq(each, other))
    }

    /// What `look` makes of an attribute, its own or inherited, where that is.
    #[inline(always)]
    pub fn with_attribute<T>(&self, name: Slot, look: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
        let (mut class, mut ancestors) = (self, self.ancestors.iter());
        loop {
            if let Some(found) = class.attributes.borrow().get(&name) {
                return look(found);
            }
            class = ancestors.next()?;
        }
    }

    #[inline]
    pub fn attribute(&self, name: Slot) -> Option<Value> {
        self.with_attribute(name, |found| Some(found.clone()))
    }

    /// An attribute of one of the classes that come `after` this one in its lineage.
    pub fn inherited(self: &Rc<Class>, after: &Value, name: Slot) -> Option<Value> {
        let mut later =
            self.lineage().skip_while(|each| Rc::as_ptr(each) as usize != after.address()).skip(1);
        later.find_map(|class| class.attributes.borrow().get(&name).cloned())
    }

    #[inline(always)]
    pub fn may_have(&self, hook: Hook) -> bool {
        self.all_hooks() & hook as u8 != 0
    }

    #[inline(always)]
    fn all_hooks(&self) -> u8 {
        // The last is `object`, which has none.
        let [ancestors @ .., _] = &self.ancestors[..] else { return self.hooks.get() };
        ancestors.iter().fold(self.hooks.get(), |hooks, each| hooks | each.hooks.get())
    }

    pub fn set_attribute(&self, name: Slot, value: Value) {
        let hook = match (name, value.as_other()) {
            (Slot::TRUTH | Slot::LENGTH, _) => Hook::Truth as u8,
            (Slot::EQUAL, _) => Hook::Equality as u8,
            (Slot::UNEQUAL, _) => Hook::Inequality as u8,
            (_, Some(Other::Property(..))) => Hook::Property as u8,
            _ => 0,
        };
        self.hooks.update(|hooks| hooks | hook);
        self.attributes.borrow_mut().insert(name, value);
    }

    #[inline(always)]
    pub fn has_own_equality(&self) -> bool {
        self.may_have(Hook::Equality)
    }

    /// Whether its instances are equal to themselves alone, and unequal to all else.
    #[inline(always)]
    pub fn compares_by_identity(&self) -> bool {
        self.all_hooks() & (Hook::Equality as u8 | Hook::Inequality as u8) == 0
    }
}

pub struct Instance {
    pub class: Rc<Class>,
    pub fields: RefCell<Vec<(Slot, Value)>>,
    /// For each name that one of those has had, the bit of its slot's number.
    pub named: Cell<u64>,
    /// Which of the screen's turtles it is.
    pub turtle: Cell<Option<u32>>,
    /// Where an exception was first raised.
    pub origin: Cell<Option<Problem>>,
}

impl Instance {
    pub fn new(class: Rc<Class>) -> Rc<Instance> {
        if let Some(mut spare) = Pool::take(&SPARE) {
            if Rc::ptr_eq(&spare.class, &class) {
                return spare;
            }
            // One that is suspected of a cycle cannot change its class.
            if let Some(instance) = Rc::get_mut(&mut spare) {
                instance.class = class;
                return spare;
            }
        }
        meter::allocated(INSTANCE_BYTES);
        Rc::new(Instance {
            fields: Vec::with_capacity(class.usual_fields.get().into()).into(),
            class,
            named: 0.into(),
            turtle: None.into(),
            origin: None.into(),
        })
    }

    /// Drops it, and keeps its memory if it is small and no turtle.
    #[inline(never)]
    pub fn recycle(instance: Rc<Instance>) {
        let Ok(mut fields) = instance.fields.try_borrow_mut() else { return };
        if Rc::strong_count(&instance) == 1
            && fields.capacity() <= MOST_USUAL_FIELDS
            && instance.turtle.get().is_none()
        {
            instance.origin.take();
            instance.named.set(0);
            Pool::keep(&SPARE, instance.clone());
            while fields.last_mut().is_some_and(|field| field.1.vacate()) {
                std::mem::forget(fields.pop());
            }
            if !fields.is_empty() {
                release(std::iter::from_fn(|| Some(fields.pop()?.1)));
            }
        }
    }

    #[inline(always)]
    pub fn has_field(&self, name: Slot) -> bool {
        self.named.get() >> (name.index() % 64) & 1 == 1
            && self.fields.borrow().iter().any(|field| field.0 == name)
    }

    /// For one that it lacks. Says how many it then has.
    #[inline(always)]
    pub fn add_field(&self, name: Slot, value: Value) -> usize {
        self.named.update(|named| named | 1 << (name.index() % 64));
        let mut fields = self.fields.borrow_mut();
        if fields.len() == fields.capacity() {
            self.make_room(&mut fields);
        }
        // Where the list cannot need to grow, the field is built in place.
        assert!(fields.len() < fields.capacity());
        fields.push((name, value));
        fields.len()
    }

    /// The next instances of its class start with as much.
    #[cold]
    fn make_room(&self, fields: &mut Vec<(Slot, Value)>) {
        if fields.len() < MOST_USUAL_FIELDS {
            self.class.usual_fields.update(|usual| usual.max(fields.len() as u8 + 1));
            fields.reserve_exact(usize::from(self.class.usual_fields.get()) - fields.len());
        }
        fields.reserve(1);
    }

    #[inline(always)]
    pub fn field(&self, name: Slot) -> Option<Value> {
        self.fields.borrow().iter().find(|field| field.0 == name).map(|field| field.1.clone())
    }

    #[inline(always)]
    pub fn set_field(&self, name: Slot, value: Value) {
        let mut fields = self.fields.borrow_mut();
        match fields.iter_mut().find(|field| field.0 == name) {
            Some(field) => field.1.set(value),
            None => {
                drop(fields);
                self.add_field(name, value);
            }
        }
    }
}

pub struct Function {
    pub code: Rc<Code>,
    /// The default of each parameter, or nothing; and then the cells that it shares.
    pub held: Vec<Value>,
    /// With this, it is entered only where that cannot tell.
    pub memory: Option<Box<Memory>>,
    pub _counted: Counted,
}

pub enum Other {
    /// An integer beyond 64 bits.
    Large(BigInt),
    /// A variable that functions share.
    Cell(RefCell<Value>),
    /// An object, and a function that takes it first.
    Bound(Value, Value),
    Range {
        start: i64,
        stop: i64,
        step: i64,
    },
    Slice([Value; 3]),
    /// A dictionary's keys, values or pairs.
    View(Value, View),
    Iterator(RefCell<Cursor>),
    /// One of the program's modules, whose variables are slots.
    Module(Name),
    /// A class, and an object whose attributes are looked for after that class.
    Super(Value, Value),
    /// What gets an attribute, and what sets it.
    Property(Value, Value),
    StaticMethod(Value),
    ClassMethod(Value),
}

impl Other {
    /// What one holds while its memory is kept.
    const SPARE: Other = Other::Range { start: 0, stop: 0, step: 1 };

    /// Drops it, and keeps its memory.
    #[inline(never)]
    pub fn recycle(mut other: Rc<Other>) {
        match Rc::get_mut(&mut other) {
            Some(Other::Large(digits)) if digits.bits() <= large::MOST_BITS_KEPT => {
                Pool::keep(&large::SPARE, other);
            }
            Some(content) => {
                meter::allocated(BYTES);
                *content = Other::SPARE;
                Pool::keep(&SPARE_OTHERS, other);
            }
            None => {}
        }
    }

    fn bytes(&self) -> usize {
        BYTES + if let Other::Large(digits) = self { large::bytes_of_digits(digits) } else { 0 }
    }

    #[inline(always)]
    pub fn stored(self) -> Rc<Other> {
        meter::allocated(self.bytes());
        if let Some(mut spare) = Pool::take(&SPARE_OTHERS)
            && let Some(content) = Rc::get_mut(&mut spare)
        {
            std::mem::forget(std::mem::replace(content, self));
            meter::freed(BYTES);
            return spare;
        }
        Rc::new(self)
    }
}

impl From<Other> for Value {
    #[inline(always)]
    fn from(other: Other) -> Value {
        Value::Other(other.stored())
    }
}

impl Container for Other {
    fn empty(&self) {
        match self {
            Other::Cell(cell) => release([cell.take()]),
            Other::Iterator(cursor) => release(cursor.take().held),
            _ => {}
        }
    }
}

impl Drop for Other {
    fn drop(&mut self) {
        meter::freed(self.bytes());
        match self {
            Other::Large(_) | Other::Range { .. } => {}
            Other::Bound(a, b) | Other::Super(a, b) | Other::Property(a, b) => release([a.take(), b.take()]),
            Other::Slice(parts) if parts.iter().all(Value::is_plain) => {}
            Other::Slice(parts) => release(std::mem::take(parts)),
            Other::View(held, _) | Other::StaticMethod(held) | Other::ClassMethod(held) => {
                release([held.take()]);
            }
            _ => self.empty(),
        }
    }
}

impl Container for Instance {
    fn empty(&self) {
        release(self.fields.take().into_iter().map(|field| field.1));
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        meter::freed(INSTANCE_BYTES);
        if self.fields.get_mut().iter().any(|field| field.1.may_nest()) {
            self.empty();
        }
    }
}

impl Container for Class {
    fn empty(&self) {
        release(self.attributes.take().into_values());
    }
}

impl Drop for Class {
    fn drop(&mut self) {
        self.empty();
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        let remembered = self.memory.take().into_iter().flat_map(|memory| {
            memory.learners.map(Value::Function).into_iter().chain([Value::Dictionary(memory.results)])
        });
        release(std::mem::take(&mut self.held).into_iter().chain(remembered));
    }
}

//! Replaces values with as little work as can be. Most take no freeing, and most others have another holder.

use super::{Array, List, Text, Value, array, list, pool, text};

impl Value {
    #[inline(always)]
    pub fn take(&mut self) -> Value {
        std::mem::take(self)
    }

    /// Takes it out in two words, as it was written. A move of both at once would wait until they are in the cache.
    #[inline(always)]
    fn take_in_halves(&mut self) -> Value {
        let taken = self.take();
        // It always holds, and the optimiser cannot tell without reading each word.
        assert!(!matches!(taken, Value::Native(usize::MAX)));
        taken
    }

    /// As `take`, for a register that has only just been written, and is not read again. A number is left there, as it
    /// is then faster to copy in its two halves than to move whole.
    #[inline(always)]
    pub fn take_fresh(&mut self) -> Value {
        match *self {
            Value::Integer(integer) => Value::Integer(integer),
            Value::Number(number) => Value::Number(number),
            _ => self.take_in_halves(),
        }
    }

    /// Assigns such a register's value.
    #[inline(always)]
    pub fn set_fresh(&mut self, register: &mut Value) {
        self.free();
        match *register {
            Value::Integer(integer) => std::mem::forget(std::mem::replace(self, Value::Integer(integer))),
            Value::Number(number) => std::mem::forget(std::mem::replace(self, Value::Number(number))),
            _ => std::mem::forget(std::mem::replace(self, register.take_in_halves())),
        }
    }

    /// Assigns, skipping the call to the destructor where there is nothing to free.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        self.free();
        std::mem::forget(std::mem::replace(self, value));
    }

    /// Drops it, with no call of a destructor if it owns nothing.
    #[inline(always)]
    pub fn discard(mut self) {
        self.free();
        std::mem::forget(self);
    }

    /// Assigns a value that takes no freeing, if the old one takes none either.
    #[inline(always)]
    pub fn set_if_plain(&mut self, value: Value) -> bool {
        let is_plain = self.is_plain();
        std::mem::forget(if is_plain { std::mem::replace(self, value) } else { value });
        is_plain
    }

    /// Leaves a plain value.
    #[inline(always)]
    fn free(&mut self) {
        if !self.vacate() {
            self.free_last();
        }
    }

    #[inline(never)]
    pub fn free_last(&mut self) {
        // What is taken out before any call stays in the processor's registers.
        macro_rules! recycle {
            ($kind:ident, $held:pat => $spent:ident) => {{
                let spent = match self.take() {
                    $held => $spent,
                    other => return std::mem::forget(other),
                };
                $kind::recycle(spent);
            }};
        }
        match self {
            Value::Text(_) => recycle!(Text, Value::Text(text) => text),
            Value::List(_) => recycle!(List, Value::List(list) => list),
            Value::Array(_) | Value::Tuple(_) => {
                recycle!(Array, Value::Array(array) | Value::Tuple(array) => array);
            }

            _ => *self = Value::Nothing,
        }
    }

    /// Frees the memory that was kept for further values.
    pub fn drain_pools() {
        pool::Pool::drain(&list::SPARE);

        pool::Pool::drain(&array::SPARE);
        pool::Pool::drain(&text::SPARE);
    }

    /// Assigns a number or a truth value, if the old value is of the same kind.
    #[inline(always)]
    pub fn set_if_alike(&mut self, new: &Value) -> Option<()> {
        match (self, new) {
            (Value::Number(old), Value::Number(new)) => *old = *new,
            (Value::Integer(old), Value::Integer(new)) => *old = *new,
            (Value::Bool(old), Value::Bool(new)) => *old = *new,
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    pub fn set_number(&mut self, number: f64) {
        self.set(Value::Number(number));
    }

    #[inline(always)]
    pub fn set_integer(&mut self, integer: i64) {
        self.set(Value::Integer(integer));
    }
}

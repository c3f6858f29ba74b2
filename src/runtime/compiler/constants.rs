//! Constant folding of displays: finds those whose values can be made once, before the run.

use super::Compiler;
use crate::ast::{Display, Expr, ExprKind, Literal, Math};
use crate::runtime::bytecode::Operand;
use crate::runtime::value::{Dictionary, Key, Value};

impl Compiler<'_> {
    /// A tuple of values that are written out.
    pub(super) fn constant_tuple(&mut self, items: &[Expr]) -> Option<Operand> {
        self.written_values(items).map(|items| self.constant(Value::tuple(items)))
    }

    /// A list of such values that is only read can be a tuple.
    pub(super) fn constant_sequence(&mut self, display: &Expr) -> Option<Operand> {
        self.constant_tuple(display.inputs_of(Display::List)?)
    }

    /// Constant folding for a list, a tuple or a set that is only searched.
    pub(super) fn constant_collection(&mut self, display: &Expr) -> Option<Operand> {
        let Some(items) = display.inputs_of(Display::Set) else { return self.constant_sequence(display) };
        let set = Dictionary::with_capacity(items.len(), true);
        for member in self.written_values(items)? {
            set.set_entry(Key::hash_if_small(&member)?, &member, Value::Null);
        }
        Some(self.constant(Value::Dictionary(set)))
    }

    fn written_values(&mut self, items: &[Expr]) -> Option<Vec<Value>> {
        items.iter().map(|item| self.written_value(item)).collect()
    }

    fn written_value(&mut self, expr: &Expr) -> Option<Value> {
        match (&expr.kind, expr.inputs_of(Math::Negate)) {
            // Equal texts are one, which is faster to compare.
            (ExprKind::Literal(Literal::Text(text)), _) => {
                let slot = self.symbols.constant(Value::text(&**text));
                Some(self.symbols.value(slot).clone())
            }
            (ExprKind::Literal(Literal::Data(_)), _) => None,
            (ExprKind::Literal(literal), _) => Some(Value::of_literal(literal, &[], None)),
            (_, Some([Expr { kind: ExprKind::Literal(Literal::Integer(size)), .. }])) => {
                size.checked_neg().map(Value::Integer)
            }
            _ => self.written_values(expr.inputs_of(Display::Tuple)?).map(Value::tuple),
        }
    }
}

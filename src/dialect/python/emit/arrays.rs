//! Writes arrays: as lists if nothing tells them from lists, and else as objects that know their origin.

use super::patterns::{ARRAY_OBJECTS, PLAIN_ARRAYS};
use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::Emission;
use crate::dialect::phrase::{Phrase, Precedence};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ArrayForm {
    /// All arrays have this origin.
    Lists(i64),
    Objects,
}

impl ArrayForm {
    pub fn of(emission: &Emission) -> ArrayForm {
        let (mut origins, mut is_told, mut is_mixed) = (Vec::new(), emission.output.contains('{'), false);
        for stmt in emission.body {
            let within = stmt.as_procedure().map(|procedure| &procedure.name);
            let may_be = |expr: &Expr, kind| emission.types.of(expr, within).may_be(kind);
            walk::expressions(stmt.alone(), |expr| match expr.as_builtin() {
                Some((Builtin::Arrays(Arrays::New | Arrays::NewNested | Arrays::FromList), inputs)) => {
                    origins
                        .push(inputs.get(1).map_or(Some(1.0), Expr::as_number).map(|origin| origin as i64));
                }
                Some((Builtin::Arrays(Arrays::IsArray), _)) => is_told = true,
                Some((Builtin::Lists(Lists::IsList | Lists::Sentence), inputs)) => {
                    is_told |= inputs.iter().any(|input| emission.types.of(input, within) == Type::ARRAY);
                }
                Some((Builtin::Lists(Lists::Item), [_, whole])) => {
                    is_mixed |= may_be(whole, Type::ARRAY) && may_be(whole, Type::LIST | Type::TEXT);
                }
                _ => expr.as_data().into_iter().for_each(|datum| origins_in(datum, &mut origins)),
            });
        }
        origins.dedup();
        match origins[..] {
            [] => ArrayForm::Lists(1),
            [Some(origin)] if !is_told && (origin == 1 || !is_mixed) => ArrayForm::Lists(origin),
            _ => ArrayForm::Objects,
        }
    }

    /// What is taken from an index.
    fn offset(self) -> f64 {
        if let ArrayForm::Lists(origin) = self { origin as f64 } else { 0.0 }
    }
}

fn origins_in(datum: &Datum, origins: &mut Vec<Option<i64>>) {
    if let DatumKind::Array { origin, .. } = datum.kind {
        origins.push(Some(origin));
    }
    if let DatumKind::List(items) | DatumKind::Array { items, .. } = &datum.kind {
        for item in items.iter() {
            origins_in(item, origins);
        }
    }
}

impl Emitter<'_> {
    pub(super) fn array_operation(
        &mut self,
        operation: Arrays,
        inputs: &[Expr],
        expr: &Expr,
    ) -> Result<Phrase> {
        let offset = self.arrays.offset();
        let (place, value) = match (operation, inputs, self.arrays) {
            (Arrays::SetItem | Arrays::SetItemUnchecked, [index, array, value], _) => {
                let array = self.value(array)?;
                (self.subscript(array, index, offset)?, value)
            }
            (Arrays::SetNestedItem, [indexes, array, value], _) => (self.nested_item(indexes, array)?, value),
            (Arrays::NestedItem, [indexes, array], _) => return self.nested_item(indexes, array),
            (Arrays::ToList | Arrays::IsArray, ..) => return self.by_pattern(operation.into(), inputs, expr),
            (.., ArrayForm::Objects) => {
                return self.by_pattern_in(ARRAY_OBJECTS, operation.into(), inputs, expr);
            }
            (Arrays::FromList, [list, ..], _) if list.as_data().is_some() => return self.value(list),
            _ => return self.by_pattern_in(PLAIN_ARRAYS, operation.into(), &inputs[..1], expr),
        };
        Ok(Phrase::new(format!("{} = {}", place.text, self.value(value)?.text), Precedence::Open))
    }

    /// An item of an array, a list or a text.
    pub(super) fn item(&mut self, index: &Expr, whole: &Expr) -> Result<Phrase> {
        let kind = self.type_of(whole);
        if self.arrays == ArrayForm::Objects && kind.may_be(Type::ARRAY) && kind != Type::ARRAY {
            let inputs = [self.whole(index)?, self.value(whole)?];
            return Ok(self.call("item_at", inputs));
        }
        let whole = self.sequence(whole)?;
        self.subscript(whole, index, if kind.may_be(Type::ARRAY) { self.arrays.offset() } else { 1.0 })
    }

    fn subscript(&mut self, whole: Phrase, index: &Expr, offset: f64) -> Result<Phrase> {
        let index = self.whole(&index.clone().plus(-offset))?;
        Ok(Phrase::atom(format!("{}[{}]", whole.within(Precedence::Atom), index.text)))
    }

    fn nested_item(&mut self, indexes: &Expr, array: &Expr) -> Result<Phrase> {
        let (offset, span, mut place) = (self.arrays.offset(), indexes.span, self.value(array)?);
        let number = |datum: &Datum| Some(Expr::number(datum.as_number()?, span));
        let listed = indexes.as_data().and_then(|list| list.as_list()?.iter().map(number).collect());
        let known: Vec<Expr> = match listed.or_else(|| indexes.inputs_of(Lists::List).map(<[Expr]>::to_vec)) {
            Some(known) => known,
            None => {
                let part = |part| Expr::builtin(part, vec![indexes.clone()], span);
                let inputs = [self.value(&part(Lists::ButLast))?, place, Phrase::number(offset)];
                place = self.call("item_within", inputs);
                vec![part(Lists::Last)]
            }
        };
        known.iter().try_fold(place, |place, index| self.subscript(place, index, offset))
    }
}

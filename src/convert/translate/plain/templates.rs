//! Gives templates named inputs.

use crate::ast::*;
use crate::convert::translate::Rewrite;

impl Rewrite<'_> {
    /// Makes `[? * 2]` and `"double` into templates with named inputs.
    pub(super) fn name_template_inputs(&mut self, expr: &mut Expr, reader: &dyn Reader) {
        let (index, count) = match (expr.operation(), expr.inputs().len()) {
            (Some(Builtin::Iterate(Iterate::ForEach)), total) => (total - 1, total - 1),
            (Some(Builtin::Iterate(Iterate::Map) | Builtin::Evaluate(Evaluate::Invoke)), total) => {
                (0, total - 1)
            }
            _ => return,
        };
        let template = &mut expr.inputs_mut()[index];
        let span = template.span;
        let mut body = match &mut template.kind {
            ExprKind::Template(slotted) if slotted.parameters.is_none() => std::mem::take(&mut slotted.body),
            ExprKind::Literal(Literal::Text(name)) => {
                let slots = (1..=count)
                    .map(|slot| Expr::builtin(Control::Slot, vec![Expr::number(slot as f64, span)], span))
                    .collect();
                match (self.taken.contains(&name.to_lowercase()), reader.primitive(name)) {
                    (false, Some(PrimitiveInfo { builtin: Some(builtin), arity, .. }))
                        if arity.allows(count) =>
                    {
                        vec![Stmt::command(builtin, slots, span)]
                    }
                    (true, None) => vec![Expr::call(name.clone(), slots, span).into()],
                    _ => return,
                }
            }
            _ => return,
        };
        let names: Vec<Name> = (0..count).map(|_| self.fresh("each")).collect();
        walk::rewrite_expressions(&mut body, &mut |expr| {
            let slot = expr
                .inputs_of(Control::Slot)
                .and_then(|inputs| inputs.first().map_or(Some(1.0), Expr::as_number));
            if let Some(name) = slot.and_then(|slot| names.get((slot as usize).checked_sub(1)?)) {
                *expr = Expr::variable(name.clone(), expr.span);
            }
        });
        *template = Expr::new(ExprKind::Template(Box::new(Template { parameters: Some(names), body })), span);
    }
}

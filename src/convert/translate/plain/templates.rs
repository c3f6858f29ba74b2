//! Gives templates named inputs.

use rustc_hash::FxHashSet;

use super::scopes::rename_bound;
use crate::ast::walk::Node;
use crate::ast::*;
use crate::convert::translate::Tree;

/// Makes `[? * 2]` and `"double` into templates with named inputs.
pub(super) fn name_template_inputs(tree: &mut Tree, expr: &mut Expr, reader: &dyn Reader) {
    let (index, count) = match (expr.operation(), expr.inputs().len()) {
        (Some(Builtin::Iterate(Iterate::ForEach)), total) => (total - 1, total - 1),
        (Some(Builtin::Iterate(Iterate::Map) | Builtin::Evaluate(Evaluate::Invoke)), total) => (0, total - 1),
        (Some(Builtin::Iterate(Iterate::Filter | Iterate::Find | Iterate::MapSentence)), 2) => (0, 1),
        (Some(Builtin::Iterate(Iterate::Reduce)), _) => (0, 2),
        _ => return,
    };
    let is_reducing = expr.is(Iterate::Reduce);
    let template = &mut expr.inputs_mut()[index];
    let span = template.span;
    let mut body = match &mut template.kind {
        // An inner template that has kept its slots must go on seeing its own.
        ExprKind::Template(slotted)
            if slotted.parameters.is_none() && !walk::any(&slotted.body, has_slots) =>
        {
            std::mem::take(&mut slotted.body)
        }
        ExprKind::Literal(Literal::Text(name)) => {
            let slots = (1..=count)
                .map(|slot| Expr::builtin(Control::Slot, vec![Expr::number(slot as f64, span)], span))
                .collect();
            match (tree.has_name(name), reader.primitive(name)) {
                (false, Some(PrimitiveInfo { builtin: Some(builtin), arity, .. })) if arity.allows(count) => {
                    vec![Stmt::command(builtin, slots, span)]
                }
                (true, None) => vec![Expr::call(name.clone(), slots, span).into()],
                _ => return,
            }
        }
        _ => return,
    };
    let wish = |slot| match slot {
        0 => "each".to_owned(),
        _ if is_reducing => "result".to_owned(),
        _ => format!("each_{}", slot + 1),
    };
    let names: Vec<Name> = (0..count).map(|slot| tree.reusable(wish(slot).as_str(), &body)).collect();
    walk::rewrite_expressions(&mut body, &mut |expr| {
        let slot = expr
            .inputs_of(Control::Slot)
            .and_then(|inputs| inputs.first().map_or(Some(1.0), Expr::as_number));
        if let Some(name) = slot.and_then(|slot| names.get((slot as usize).checked_sub(1)?)) {
            *expr = Expr::variable(name.clone(), expr.span);
        }
    });
    *template = Expr::template(names, body, span);
}

/// A template's input lasts as long as the template, and must not overwrite another variable.
pub(super) fn separate_template_inputs(tree: &mut Tree) {
    let mut others = FxHashSet::default();
    walk::statements(&tree.body, |stmt| others.extend(Node::Stmt(stmt).introduces().cloned()));
    tree.expressions(|tree, expr, _| {
        let ExprKind::Template(template) = &mut expr.kind else { return };
        let Template { parameters, body } = &mut **template;
        for input in parameters.iter_mut().flatten() {
            if !tree.is_reusable(input) && !others.insert(input.clone()) {
                rename_bound(tree, input, body);
            }
        }
    });
}

fn has_slots(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Template(template) if template.parameters.is_none())
}

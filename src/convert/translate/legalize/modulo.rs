//! Writes a remainder as a modulo where the two agree, so that a target that has only the second
//! needs no helper.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::walk::Node;
use crate::ast::*;
use crate::convert::translate::edits::retarget;
use crate::convert::translate::helpers::helper;
use crate::convert::translate::{Context, Tree};

/// A target that counts only in whole numbers also drops a remainder's fraction, and takes only 32 bits.
fn keep_fractions(tree: &mut Tree, context: &Context) {
    let types = context.types(tree);
    let is_large = |expr: &Expr| {
        expr.is(Operator::Power) || expr.as_number().is_some_and(|number| number.abs() > 40_000.0)
    };
    let may_be_wide = walk::any(&tree.body, is_large);
    tree.expressions(|tree, expr, within| {
        let is_fraction = |input: &Expr| types.of(input, within).may_be(types::Type::FRACTION);
        if let Some((operator @ (Operator::Remainder | Operator::Modulo), a, b)) = expr.as_binary()
            && (may_be_wide || is_fraction(a) || is_fraction(b))
        {
            let helper = helper(
                tree,
                context,
                if operator == Operator::Modulo { "fractional_modulo" } else { "fractional_remainder" },
            );
            *expr = Expr::call(helper, expr.inputs().to_vec(), expr.span);
        }
    });
}

/// They agree where neither number is negative, and on whether the result is zero.
pub fn prefer_modulo(tree: &mut Tree, context: &Context) {
    if context.to.whole_ranges && context.can(Operator::Remainder) && !context.is_tidying {
        return keep_fractions(tree, context);
    }
    if !context.can(Operator::Modulo) || context.can(Operator::Remainder) {
        return;
    }
    tree.expressions(|_, expr, _| {
        if let Some((Operator::Equal | Operator::NotEqual, left, right)) = expr.as_binary()
            && left.is(Operator::Remainder)
            && right.as_number() == Some(0.0)
        {
            retarget(&mut expr.inputs_mut()[0], Operator::Modulo);
        }
    });
    let naturals = natural_variables(&tree.body);
    tree.expressions(|_, expr, _| {
        if expr.is(Operator::Remainder) && is_natural(expr, &naturals) {
            retarget(expr, Operator::Modulo);
        }
    });
}

/// The variables that are never negative.
fn natural_variables(body: &[Stmt]) -> FxHashSet<Name> {
    let (mut naturals, sources) = (scope::all_names(body), sources(body));
    loop {
        let before = naturals.len();
        for (name, value) in &sources {
            if !value.is_some_and(|value| is_natural(value, &naturals)) {
                naturals.remove(*name);
            }
        }
        if naturals.len() == before {
            return naturals;
        }
    }
}

/// Each variable with each value that it gets or is bounded by, or with `None` for one that is not known.
fn sources(body: &[Stmt]) -> Vec<(&Name, Option<&Expr>)> {
    let callees: FxHashMap<&Name, &Procedure> = procedures(body).map(|each| (&each.name, each)).collect();
    let mut sources = Vec::new();
    walk::nodes(body, &mut |node| match node {
        Node::Stmt(stmt) => match stmt.as_loop() {
            Some((Loop::Range { variable, from, to, .. }, _)) => {
                sources.extend([(variable, Some(from)), (variable, Some(to))]);
            }
            _ => sources.extend(stmt.as_assignment().map(|(name, value)| (name, Some(value)))),
        },
        Node::Expr(expr) => match expr.callee().and_then(|name| callees.get(name)) {
            Some(callee) => sources.extend(callee.parameter_names().zip(expr.inputs().iter().map(Some))),
            None => sources.extend(node.binds().iter().map(|name| (name, None))),
        },
    });
    sources
}

fn is_natural(expr: &Expr, naturals: &FxHashSet<Name>) -> bool {
    use Operator::{Add, Divide, FloorDivide, Modulo, Multiply, Quotient, Remainder};
    match expr.as_builtin() {
        Some((
            Builtin::Operator(Add | Multiply | Divide | FloorDivide | Quotient | Remainder | Modulo),
            inputs,
        )) => inputs.iter().all(|input| is_natural(input, naturals)),
        Some((
            Builtin::Locate(Locate::Heading | Locate::Towards)
            | Builtin::Math(Math::Abs)
            | Builtin::Lists(Lists::Count),
            _,
        )) => true,
        _ => expr.as_number() >= Some(0.0) || expr.as_variable().is_some_and(|name| naturals.contains(name)),
    }
}

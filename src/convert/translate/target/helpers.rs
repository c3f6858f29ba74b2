//! Replaces each operation that the target lacks with a helper from the library.

use super::{Rewrite, retarget};
use crate::ast::*;
use crate::dialect::Feature;
use crate::dialect::helpers::{self, Condition, DEFINITIONS};

impl Rewrite<'_> {
    pub(super) fn supply_helpers(&mut self) {
        if self.can(Operator::Modulo) && !self.can(Operator::Remainder) {
            self.prefer_modulo();
        }
        // A helper may need others, but never itself again.
        while self.supply(|_| true) {}
    }

    pub(super) fn supply_helper(&mut self, builtin: impl Into<Builtin>) {
        let builtin = builtin.into();
        self.supply(|needed| needed == builtin);
    }

    /// Says whether anything was supplied.
    fn supply(&mut self, is_wanted: impl Fn(Builtin) -> bool) -> bool {
        let mut has_supplied = false;
        self.expressions(|rewrite, expr, _| {
            let Some((builtin, inputs)) =
                expr.as_builtin().filter(|&(builtin, _)| is_wanted(builtin) && !rewrite.can(builtin))
            else {
                return;
            };
            let applies = |condition| match condition {
                Condition::Always => true,
                Condition::Has(other) => rewrite.can(other),
                Condition::In(frame) => rewrite.to.frame == frame,
            };
            let row = DEFINITIONS.iter().find(|row| row.0 == builtin && applies(row.1));
            let Some((name, helper)) = row
                .and_then(|row| Some((row.2, helpers::named(row.2)?)))
                .filter(|(_, helper)| helper.parameters.len() == inputs.len())
            else {
                return;
            };
            let replacement = match in_place(helper, inputs, expr.span) {
                Some(replacement)
                    if replacement.operation().is_some_and(|other| {
                        DEFINITIONS.iter().any(|row| row.0 == other) && rewrite.is_circular(builtin, other)
                    }) =>
                {
                    return;
                }
                Some(replacement) => replacement,
                None if rewrite.has(Feature::Expressions) => {
                    Expr::call(rewrite.helper(name), inputs.to_vec(), expr.span)
                }
                None => return,
            };
            (*expr, has_supplied) = (replacement, true);
        });
        has_supplied
    }

    /// Two ways of reading a line are each other's helpers, which is of no use if the target has neither.
    fn is_circular(&self, builtin: Builtin, other: Builtin) -> bool {
        builtin.reads_input() && !self.can(other)
    }

    /// The name under which a helper is called. Its definition is added the first time.
    pub(super) fn helper(&mut self, library_name: &'static str) -> Name {
        if let Some(name) = self.helpers.get(library_name) {
            return name.clone();
        }
        let is_reserved =
            (self.target.0.writer.is_reserved)(library_name, crate::dialect::NameKind::Procedure);
        let name =
            self.fresh(&if is_reserved { format!("my_{library_name}") } else { library_name.to_owned() });
        self.helpers.insert(library_name, name.clone());
        if let Some(helper) = helpers::named(library_name) {
            let mut body = helper.body.clone();
            walk::rewrite_expressions(&mut body, &mut |expr| {
                if let Some(callee) = expr.callee().and_then(|callee| helpers::named(callee)) {
                    *expr = Expr::call(self.helper(&callee.name[1..]), expr.inputs().to_vec(), expr.span);
                }
            });
            self.body.push(Stmt::define(
                Procedure::new(name.clone(), helper.parameter_names().cloned(), body),
                crate::source::Span::NONE,
            ));
        }
        name
    }

    /// The two agree where the number is not negative, and on whether the result is zero.
    fn prefer_modulo(&mut self) {
        self.expressions(|_, expr, _| {
            let is_test_for_zero = expr.as_binary().is_some_and(|(operator, _, zero)| {
                matches!(operator, Operator::Equal | Operator::NotEqual) && zero.as_number() == Some(0.0)
            });
            if is_test_for_zero && expr.inputs()[0].inputs_of(Operator::Remainder).is_some() {
                retarget(&mut expr.inputs_mut()[0], Operator::Modulo);
            }
        });
        let naturals = self.natural_variables();
        self.expressions(|_, expr, _| {
            if expr
                .inputs_of(Operator::Remainder)
                .is_some_and(|inputs| inputs.iter().all(|input| is_natural(input, &naturals)))
            {
                retarget(expr, Operator::Modulo);
            }
        });
    }

    /// The variables that are never negative.
    fn natural_variables(&self) -> Vec<Name> {
        let mut naturals: Vec<Name> = scope::all_names(&self.body).into_iter().collect();
        let parameters: rustc_hash::FxHashMap<&Name, &Procedure> =
            procedures(&self.body).map(|each| (&each.name, each)).collect();
        loop {
            let mut spoilt = Vec::new();
            let mut require = |name: &Name, value: Option<&Expr>| {
                spoilt
                    .extend((!value.is_some_and(|value| is_natural(value, &naturals))).then(|| name.clone()))
            };
            walk::nodes(&self.body, &mut |node| match node {
                walk::Node::Stmt(Stmt {
                    kind: StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)),
                    ..
                }) => require(name, Some(value)),
                walk::Node::Stmt(Stmt { kind: StmtKind::Loop(kind, _), .. }) => {
                    if let Loop::Range { variable, from, to, .. } = &**kind {
                        [from, to].into_iter().for_each(|bound| require(variable, Some(bound)));
                    }
                }
                walk::Node::Expr(Expr { kind: ExprKind::Call(callee, inputs), .. }) => {
                    parameters
                        .get(callee)
                        .into_iter()
                        .flat_map(|callee| callee.parameter_names())
                        .zip(inputs)
                        .for_each(|(name, input)| require(name, Some(input)));
                }
                walk::Node::Expr(_) => node.binds().iter().for_each(|name| require(name, None)),
                walk::Node::Stmt(_) => {}
            });
            let before = naturals.len();
            naturals.retain(|name| !spoilt.contains(name));
            if naturals.len() == before {
                return naturals;
            }
        }
    }
}

fn is_natural(expr: &Expr, naturals: &[Name]) -> bool {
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
        _ => {
            expr.as_number().is_some_and(|number| number >= 0.0)
                || expr.as_variable().is_some_and(|name| naturals.contains(name))
        }
    }
}

/// The one instruction of a helper that has nothing else, with the inputs put in.
fn in_place(helper: &Procedure, inputs: &[Expr], span: crate::source::Span) -> Option<Expr> {
    let [Stmt { kind: StmtKind::Do(expr) | StmtKind::Return(Some(expr)), .. }] = &helper.body[..] else {
        return None;
    };
    let mut expr = expr.clone();
    walk::rewrite_expression(&mut expr, &mut |part| match helper
        .parameter_names()
        .position(|name| part.as_variable() == Some(name))
    {
        Some(index) => *part = inputs[index].clone(),
        None => part.span = span,
    });
    Some(expr)
}

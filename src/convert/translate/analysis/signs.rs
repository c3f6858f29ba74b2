//! Which numbers are never negative.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::types::{Owners, Within};
use crate::ast::walk::Node;
use crate::ast::*;

type Variable = (Option<Name>, Name);

/// A value that a variable gets or is bounded by, with the procedure in which that stands. `None` is any value.
type Source<'a> = Option<(&'a Expr, Within<'a>)>;

pub struct Signs {
    owners: Owners,
    doubtful: FxHashSet<Variable>,
}

impl Signs {
    /// Calls of the procedures that are `open` may still be added.
    pub fn of(body: &[Stmt], is_open: impl Fn(&Name) -> bool) -> Signs {
        let mut signs = Signs { owners: Owners::of(body), doubtful: FxHashSet::default() };
        let sources = signs.sources(body, is_open);
        loop {
            let before = signs.doubtful.len();
            for (variable, source) in &sources {
                if !source.is_some_and(|(value, within)| signs.is_natural(value, within)) {
                    signs.doubtful.insert(variable.clone());
                }
            }
            if signs.doubtful.len() == before {
                return signs;
            }
        }
    }

    fn sources<'a>(&self, body: &'a [Stmt], is_open: impl Fn(&Name) -> bool) -> Vec<(Variable, Source<'a>)> {
        let callees: FxHashMap<&Name, &Procedure> = procedures(body).map(|each| (&each.name, each)).collect();
        let mut sources = Vec::new();
        for stmt in body {
            let within = stmt.as_procedure().map(|procedure| &procedure.name);
            let mut add = |name, owner, value: Option<&'a Expr>| {
                sources.push((self.owners.key(name, owner), value.map(|value| (value, within))));
            };
            walk::nodes(stmt.alone(), &mut |node| match node {
                Node::Stmt(stmt) => match (stmt.as_loop(), stmt.as_assignment(), stmt.as_procedure()) {
                    (Some((Loop::Range { variable, from, to, step }, _)), ..) => {
                        let rises = step.as_ref().and_then(Expr::as_number) > Some(0.0);
                        add(variable, within, Some(from));
                        add(variable, within, Some(if rises { from } else { to }));
                    }
                    (_, Some((name, value)), _) => add(name, within, Some(value)),
                    (.., Some(procedure))
                        if is_open(&procedure.name) || procedure.arity().min < procedure.arity().max =>
                    {
                        procedure.parameter_names().for_each(|name| add(name, within, None));
                    }
                    _ => {}
                },
                Node::Expr(expr) => match expr.callee().and_then(|name| callees.get(name)) {
                    Some(callee) => {
                        let inputs = expr.inputs().iter().map(Some).chain(std::iter::repeat(None));
                        callee
                            .parameter_names()
                            .zip(inputs)
                            .for_each(|(name, input)| add(name, Some(&callee.name), input));
                    }
                    None => node.binds().iter().for_each(|name| add(name, within, None)),
                },
            });
        }
        sources
    }

    pub fn is_natural(&self, expr: &Expr, within: Within) -> bool {
        use Operator::{Add, Divide, FloorDivide, Modulo, Multiply, Power, Quotient, Remainder};
        let is_natural = |input: &Expr| self.is_natural(input, within);
        match (expr.operation(), expr.inputs()) {
            (Some(Builtin::Operator(Modulo)), [_, by]) => is_natural(by),
            (Some(Builtin::Operator(Power) | Builtin::Math(Math::Random)), [first, ..]) => is_natural(first),
            (
                Some(
                    Builtin::Operator(Add | Multiply | Divide | FloorDivide | Quotient | Remainder)
                    | Builtin::Math(Math::Truncate | Math::Round | Math::RoundUp),
                ),
                inputs,
            ) => inputs.iter().all(is_natural),
            (
                Some(
                    Builtin::Locate(Locate::Heading | Locate::Towards | Locate::Distance)
                    | Builtin::Math(Math::Abs | Math::Sqrt | Math::Pi)
                    | Builtin::Lists(Lists::Count),
                ),
                _,
            ) => true,
            _ => {
                expr.as_number() >= Some(0.0)
                    || expr
                        .as_variable()
                        .is_some_and(|name| !self.doubtful.contains(&self.owners.key(name, within)))
            }
        }
    }
}

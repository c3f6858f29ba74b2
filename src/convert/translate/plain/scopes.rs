//! Bridges dynamic scope and function scope. Afterwards each procedure declares its own variables,
//! and unless both languages have dynamic scope, the tree means the same under either rule.

use std::collections::{BTreeMap, BTreeSet};

use super::calls::{inherited, of_callees};
use super::{Result, Rewrite, declaration};
use crate::ast::procedures;
use crate::ast::walk::{self, Node, Part};
use crate::ast::{Block, Expr, ExprKind, Loop, Name, Parameter, Procedure, Scope, Stmt, StmtKind, scope};
use crate::dialect::{Feature, Unsupported};
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn settle_scopes(&mut self) -> Result {
        if !self.has(Feature::Expressions) {
            return Ok(());
        }
        if self.from.scope == Scope::Function {
            self.declare_assigned();
            if self.has(Feature::DynamicScope) {
                self.avoid_capture();
            }
        } else if !self.has(Feature::DynamicScope) {
            self.declare_scratch_variables();
            self.pass_callers_variables()?;
            self.separate_loop_variables();
        }
        Ok(())
    }

    /// For each procedure, the variables that it or its callees take from outside it.
    fn outer_needs(&self) -> BTreeMap<Name, BTreeSet<Name>> {
        let locals: BTreeMap<&Name, Vec<Name>> =
            procedures(&self.body).map(|each| (&each.name, scope::locals(each, Scope::Dynamic))).collect();
        inherited(&self.body, scope::free, |caller, variable| locals[caller].contains(variable))
    }

    /// Under function scope, whatever a function assigns is its own.
    fn declare_assigned(&mut self) {
        self.detached(|rewrite, body| {
            let top_level: BTreeSet<Name> = body
                .iter()
                .filter(|stmt| stmt.is_action())
                .flat_map(|stmt| bound_in(std::slice::from_ref(stmt)))
                .collect();
            for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
                let own = scope::locals(procedure, Scope::Function).split_off(procedure.parameters.len());
                for name in own
                    .into_iter()
                    .rev()
                    .filter(|name| !rewrite.shared_variables.contains(name))
                    .collect::<Vec<_>>()
                {
                    if top_level.contains(&name) && reads_unset(&procedure.body, &name) {
                        // Until it is assigned, it stands for the top-level variable.
                        let own = rewrite.fresh(&format!("own_{name}"));
                        procedure.rename_variables(&mut |old| (*old == name).then(|| own.clone()));
                        procedure.body.insert(0, declaration(own, Expr::variable(name, Span::NONE)));
                    } else {
                        declare(procedure, &name);
                    }
                }
            }
        });
    }

    /// Under dynamic scope, a local variable would hide a top-level one from the procedures that are called.
    fn avoid_capture(&mut self) {
        let needs = self.outer_needs();
        self.detached(|rewrite, body| {
            for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
                let needed = of_callees(&procedure.body, &needs);
                for name in
                    scope::locals(procedure, Scope::Dynamic).into_iter().filter(|name| needed.contains(name))
                {
                    let own = rewrite.fresh(&format!("own_{name}"));
                    procedure.rename_variables(&mut |old| (*old == name).then(|| own.clone()));
                }
            }
        });
    }

    /// Logo programs often use a global variable where a local one would do.
    fn declare_scratch_variables(&mut self) {
        let needs = self.outer_needs();
        let actions: Block = self.body.iter().filter(|stmt| stmt.is_action()).cloned().collect();
        let assigned = procedures(&self.body).flat_map(|procedure| {
            scope::free(procedure).into_iter().filter(|name| scope::assigns(&procedure.body, name))
        });
        let is_scratch = |name: &Name| {
            let keeps_to_itself = |body: &Block| {
                let shares_it = scope::reads(body, name) && of_callees(body, &needs).contains(name);
                !shares_it && !reads_unset(body, name)
            };
            keeps_to_itself(&actions)
                && procedures(&self.body).all(|procedure| {
                    let is_declared = scope::locals(procedure, Scope::Dynamic).contains(name);
                    if is_declared {
                        !of_callees(&procedure.body, &needs).contains(name)
                    } else {
                        keeps_to_itself(&procedure.body)
                    }
                })
        };
        for name in assigned.collect::<BTreeSet<Name>>().into_iter().filter(is_scratch).collect::<Vec<_>>() {
            let users = self
                .body
                .iter_mut()
                .filter_map(Stmt::as_procedure_mut)
                .filter(|procedure| scope::free(procedure).contains(&name));
            users.for_each(|procedure| declare(procedure, &name));
        }
    }

    /// A procedure that reads its caller's variable gets it as a further input.
    fn pass_callers_variables(&mut self) -> Result {
        let needs = self.outer_needs();
        let mut passed = BTreeSet::new();
        for stmt in &self.body {
            let alone = std::slice::from_ref(stmt);
            let own = stmt
                .as_procedure()
                .map_or_else(|| loop_variables(alone), |procedure| scope::locals(procedure, Scope::Dynamic));
            let needed = of_callees(alone, &needs);
            passed.extend(own.into_iter().filter(|name| needed.contains(name)));
        }
        let extra = |procedure: &Name| {
            needs.get(procedure).into_iter().flatten().filter(|&name| passed.contains(name)).cloned()
        };
        for procedure in self.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let declared = scope::locals(procedure, Scope::Dynamic).split_off(procedure.parameters.len());
            let is_shared = extra(&procedure.name).any(|name| scope::assigns(&procedure.body, &name));
            if is_shared || declared.iter().any(|name| reads_unset(&procedure.body, name)) {
                return Err(Unsupported::new("this use of dynamic scope", procedure.extent));
            }
            procedure.parameters.extend(extra(&procedure.name).map(|name| Parameter { name, default: None }));
        }
        self.expressions(|_, expr, _| {
            if let ExprKind::Call(name, inputs) = &mut expr.kind {
                inputs.extend(extra(name).map(|variable| Expr::variable(variable, expr.span)));
            }
        });
        Ok(())
    }

    /// A Logo loop's variable lasts as long as the loop, and must not overwrite another of its name.
    fn separate_loop_variables(&mut self) {
        let shared: BTreeSet<Name> = procedures(&self.body).flat_map(scope::free).collect();
        let top_level = outside_loops(self.body.iter().filter(|stmt| stmt.is_action()));
        self.scopes(|rewrite, block, _| {
            let mut in_use = match block.first().and_then(Stmt::as_procedure) {
                Some(procedure) => outside_loops(procedure.body.iter())
                    .into_iter()
                    .chain(procedure.parameter_names().cloned())
                    .collect(),
                None => &top_level | &shared,
            };
            rewrite.rename_loop_variables(block, &mut in_use);
        });
    }

    fn rename_loop_variables(&mut self, block: &mut Block, in_use: &mut BTreeSet<Name>) {
        for stmt in block {
            let mut own = None;
            if let StmtKind::Loop(kind, body) = &mut stmt.kind
                && let Loop::Range { variable, .. } = &mut **kind
            {
                if in_use.contains(variable) {
                    let old = std::mem::replace(variable, self.fresh(variable));
                    scope::rename_variables(body, &mut |name| (*name == old).then(|| variable.clone()));
                }
                own = Some(variable.clone());
            }
            in_use.extend(own.clone());
            walk::inner_blocks(stmt, &mut |inner| self.rename_loop_variables(inner, in_use));
            own.map(|own| in_use.remove(&own));
        }
    }
}

fn bound_in(block: &[Stmt]) -> Vec<Name> {
    let mut names = Vec::new();
    walk::nodes(block, &mut |node| names.extend_from_slice(node.binds()));
    names
}

/// The variables of the range loops and templates in `block`.
fn loop_variables(block: &[Stmt]) -> Vec<Name> {
    let mut names = Vec::new();
    walk::nodes(block, &mut |node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Assign(..) | StmtKind::Local(..), .. }) => {}
        _ => names.extend_from_slice(node.binds()),
    });
    names
}

/// The variables that are used other than inside a range loop of their own name.
fn outside_loops<'s>(statements: impl Iterator<Item = &'s Stmt>) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    for stmt in statements {
        let is_loop = matches!(stmt.kind, StmtKind::Loop(..));
        names.extend(stmt.assigned().filter(|_| !is_loop).cloned());
        walk::parts(stmt, &mut |part| match part {
            Part::Expr(expr) => names.extend(scope::all_names(&[expr.clone().into()])),
            Part::Block(block) => names.extend(
                outside_loops(block.iter())
                    .into_iter()
                    .filter(|name| !is_loop || stmt.assigned() != Some(name)),
            ),
        });
    }
    names
}

/// Declares a variable where it is first assigned, if that comes before all its other uses.
fn declare(procedure: &mut Procedure, name: &Name) {
    let mentions = |stmt: &&mut Stmt| {
        scope::assigns(std::slice::from_ref(*stmt), name) || scope::reads(std::slice::from_ref(*stmt), name)
    };
    match procedure.body.iter_mut().find(mentions).map(|stmt| &mut stmt.kind) {
        Some(kind) if matches!(&*kind, StmtKind::Assign(own, _) if own == name) => {
            if let StmtKind::Assign(_, value) = kind {
                *kind = StmtKind::Local(name.clone(), Some(value.take()));
            }
        }
        _ => {
            let comments = procedure.body.iter().take_while(|stmt| !stmt.is_code()).count();
            procedure.body.insert(comments, Stmt::new(StmtKind::Local(name.clone(), None), Span::NONE));
        }
    }
}

/// Whether `block` may read the variable before it has given it a value.
pub(super) fn reads_unset(block: &[Stmt], name: &Name) -> bool {
    let mut finder = UnsetReads { name, found: false };
    finder.block(block, false);
    finder.found
}

struct UnsetReads<'a> {
    name: &'a Name,
    found: bool,
}

impl UnsetReads<'_> {
    /// Gives whether the variable surely has a value afterwards.
    fn block(&mut self, block: &[Stmt], is_set: bool) -> bool {
        block.iter().fold(is_set, |is_set, stmt| is_set || self.statement(stmt))
    }

    fn statement(&mut self, stmt: &Stmt) -> bool {
        let binds = stmt.assigned() == Some(self.name);
        let (mut all_set, mut is_started) = (true, false);
        walk::parts(stmt, &mut |part| match part {
            Part::Expr(expr) if !is_started => self.expression(expr),
            Part::Expr(_) => {}
            Part::Block(block) => {
                let starts =
                    |kind: &Loop| matches!(kind, Loop::Stepped { start, .. } if std::ptr::eq(start, block));
                let is_start = matches!(&stmt.kind, StmtKind::Loop(kind, _) if starts(kind));
                let is_set = self.block(block, binds || is_started);
                (all_set, is_started) = (all_set && is_set, is_started || (is_start && is_set));
            }
        });
        match stmt.kind {
            StmtKind::If(..) => all_set,
            StmtKind::Assign(..) | StmtKind::Local(_, Some(_)) => binds,
            _ => is_started || stmt.leaves(),
        }
    }

    fn expression(&mut self, expr: &Expr) {
        self.found |= expr.as_variable() == Some(self.name);
        expr.inputs().iter().for_each(|input| self.expression(input));
        if let Some(block) = expr.block() {
            self.block(block, Node::Expr(expr).binds().contains(self.name));
        }
    }
}

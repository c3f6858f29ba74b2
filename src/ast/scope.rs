//! Which variables a procedure has for its own.

use rustc_hash::FxHashSet;

use super::walk::{self, Node};
use super::{Expr, ExprKind, Loop, Name, Procedure, Scope, Stmt, StmtKind};

impl Stmt {
    /// The variable that this statement itself sets or declares.
    pub fn assigned(&self) -> Option<&Name> {
        match &self.kind {
            StmtKind::Assign(name, _) | StmtKind::Local(name, _) => Some(name),
            StmtKind::Loop(kind, _) => match &**kind {
                Loop::Range { variable, .. } => Some(variable),
                Loop::Each { target, .. } => target.as_variable(),
                _ => None,
            },
            _ => None,
        }
    }
}

impl<'a> Node<'a> {
    /// The variables that this node binds, or has as its parameters.
    pub fn introduces(self) -> impl Iterator<Item = &'a Name> {
        let procedure = if let Node::Stmt(stmt) = self { stmt.as_procedure() } else { None };
        self.binds().iter().chain(procedure.into_iter().flat_map(Procedure::parameter_names))
    }
    /// The variables that this node itself sets or declares, a procedure's parameters aside.
    pub fn binds(self) -> &'a [Name] {
        match self {
            Node::Stmt(stmt) => stmt.assigned().map_or(&[], std::slice::from_ref),
            Node::Expr(Expr { kind: ExprKind::Template(template), .. }) => {
                template.parameters.as_deref().unwrap_or_default()
            }
            Node::Expr(_) => &[],
        }
    }
}

/// The procedure's parameters, then its other variables in order of appearance.
pub(crate) fn locals(procedure: &Procedure, scope: Scope) -> Vec<Name> {
    let mut names: Vec<Name> = procedure.parameter_names().cloned().collect();
    let mut seen: FxHashSet<Name> = names.iter().cloned().collect();
    if let (Scope::Function, Some(StmtKind::Outer { names, .. })) =
        (scope, procedure.body.first().map(|first| &first.kind))
    {
        seen.extend(names.iter().cloned());
    }
    walk::nodes(&procedure.body, &mut |node| {
        let declares =
            scope == Scope::Function || !matches!(node, Node::Stmt(Stmt { kind: StmtKind::Assign(..), .. }));
        names.extend(node.binds().iter().filter(|&name| declares && seen.insert(name.clone())).cloned());
    });
    names
}

/// Whether `block` sets or declares the variable.
pub(crate) fn assigns(block: &[Stmt], name: &str) -> bool {
    walk::any_statement(block, |stmt| stmt.assigned().is_some_and(|assigned| **assigned == *name))
}

/// The variables that `block` sets, declares or has as parameters.
pub(crate) fn variables(block: &[Stmt]) -> Vec<Name> {
    let mut names = Vec::new();
    walk::nodes(block, &mut |node| names.extend(node.introduces().cloned()));
    names
}

/// Whether `block` reads the variable.
pub(crate) fn reads(block: &[Stmt], name: &str) -> bool {
    walk::any(block, |expr| expr.as_variable().is_some_and(|read| **read == *name))
}

/// The variables that the procedure uses and does not declare, in order of appearance.
pub(crate) fn free(procedure: &Procedure) -> Vec<Name> {
    let mut seen: FxHashSet<Name> = locals(procedure, Scope::Dynamic).into_iter().collect();
    let mut names = Vec::new();
    walk::nodes(&procedure.body, &mut |node| {
        let used = match node {
            Node::Stmt(stmt) => stmt.assigned(),
            Node::Expr(expr) => expr.as_variable(),
        };
        names.extend(used.filter(|&name| seen.insert(name.clone())).cloned());
    });
    names
}

/// Those of them that it assigns.
pub(crate) fn assigned_outside(procedure: &Procedure) -> Vec<Name> {
    free(procedure).into_iter().filter(|name| assigns(&procedure.body, name)).collect()
}

/// The names of all variables, procedures and labels.
pub(crate) fn all_names(block: &[Stmt]) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    walk::nodes(block, &mut |node| {
        let own = match node {
            Node::Stmt(Stmt { kind: StmtKind::Label(name), .. }) => Some(name),
            Node::Stmt(stmt) => stmt.as_procedure().map(|procedure| &procedure.name),
            Node::Expr(expr) => expr.as_variable(),
        };
        names.extend(node.introduces().chain(own).cloned());
    });
    names
}

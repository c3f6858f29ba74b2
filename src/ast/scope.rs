//! Which variables a procedure has for its own.

use rustc_hash::FxHashSet;

use super::walk::{self, Node};
use super::{Block, Expr, ExprKind, Loop, Name, Procedure, Scope, Stmt, StmtKind};

impl Stmt {
    /// The variable that this statement itself sets or declares.
    pub fn assigned(&self) -> Option<&Name> {
        match &self.kind {
            StmtKind::Assign(name, _) | StmtKind::Local(name, _) => Some(name),
            StmtKind::Loop(kind, _) => match &**kind {
                Loop::Range { variable, .. } => Some(variable),
                _ => None,
            },
            _ => None,
        }
    }
}

impl<'a> Node<'a> {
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
    walk::nodes(&procedure.body, &mut |node| {
        let declares =
            scope == Scope::Function || !matches!(node, Node::Stmt(Stmt { kind: StmtKind::Assign(..), .. }));
        names.extend(node.binds().iter().filter(|&name| declares && seen.insert(name.clone())).cloned());
    });
    names
}

/// Whether `block` sets or declares the variable.
pub(crate) fn assigns(block: &[Stmt], name: &str) -> bool {
    walk::find_statement(block, |stmt| stmt.assigned().is_some_and(|assigned| **assigned == *name)).is_some()
}

/// Whether `block` reads the variable.
pub(crate) fn reads(block: &[Stmt], name: &str) -> bool {
    walk::find(block, &|expr| expr.as_variable().is_some_and(|read| **read == *name)).is_some()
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

/// The names of all variables, procedures and labels.
pub(crate) fn all_names(block: &[Stmt]) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    walk::nodes(block, &mut |node| {
        names.extend(node.binds().iter().cloned());
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Define(procedure), .. }) => {
                names.extend(procedure.parameter_names().chain([&procedure.name]).cloned())
            }
            Node::Stmt(Stmt { kind: StmtKind::Label(name), .. })
            | Node::Expr(Expr { kind: ExprKind::Variable(name), .. }) => drop(names.insert(name.clone())),
            _ => {}
        }
    });
    names
}

/// `wish`, or else the first of `wish2`, `wish3`, … that is not taken.
pub(crate) fn fresh(wish: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let gap = if wish.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let numbered = (2_u64..).map(|number| format!("{wish}{gap}{number}"));
    std::iter::once(wish.to_owned()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default().into()
}

/// Renames each variable in `block` for which `new_name` gives a name.
pub(crate) fn rename_variables(block: &mut Block, new_name: &mut impl FnMut(&Name) -> Option<Name>) {
    let mut rename = |name: &mut Name| *name = new_name(name).unwrap_or_else(|| name.clone());
    walk::rewrite_expressions(block, &mut |expr| match &mut expr.kind {
        ExprKind::Variable(name) => rename(name),
        ExprKind::Template(template) => template.parameters.iter_mut().flatten().for_each(&mut rename),
        _ => {}
    });
    walk::rewrite_blocks(block, &mut |block| {
        for stmt in block {
            match &mut stmt.kind {
                StmtKind::Assign(name, _) | StmtKind::Local(name, _) => rename(name),
                StmtKind::Define(procedure) => procedure.parameter_names_mut().for_each(&mut rename),
                StmtKind::Loop(kind, _) => {
                    if let Loop::Range { variable, .. } = &mut **kind {
                        rename(variable);
                    }
                }
                _ => {}
            }
        }
    });
}

impl Procedure {
    fn parameter_names_mut(&mut self) -> impl Iterator<Item = &mut Name> {
        self.parameters.iter_mut().map(|parameter| &mut parameter.name).chain(&mut self.rest)
    }

    pub fn rename_variables(&mut self, new_name: &mut impl FnMut(&Name) -> Option<Name>) {
        self.parameter_names_mut().for_each(|name| *name = new_name(name).unwrap_or_else(|| name.clone()));
        rename_variables(&mut self.body, new_name);
    }
}

/// Renames each procedure in `block` for which `new_name` gives a name.
pub(crate) fn rename_procedures(block: &mut Block, new_name: &mut impl FnMut(&Name) -> Option<Name>) {
    let mut rename = |name: &mut Name| *name = new_name(name).unwrap_or_else(|| name.clone());
    walk::rewrite_expressions(block, &mut |expr| {
        if let ExprKind::Call(name, _) = &mut expr.kind {
            rename(name);
        }
    });
    block.iter_mut().filter_map(Stmt::as_procedure_mut).for_each(|procedure| rename(&mut procedure.name));
}

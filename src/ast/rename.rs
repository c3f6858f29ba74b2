//! Changes the names of variables and procedures, and finds free ones.

use super::{Block, ExprKind, Loop, Name, Procedure, Stmt, StmtKind, walk};

/// `wish`, or else one of `wish2`, `wish3`, … that is not taken, and follows one that is. It is
/// found by bisection, as a large program may wish for one name thousands of times.
pub(crate) fn fresh(wish: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let gap = if wish.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let name = |number: u64| if number == 1 { wish.to_owned() } else { format!("{wish}{gap}{number}") };
    let (mut taken, mut free) = (0, 1);
    while is_taken(&name(free)) {
        (taken, free) = (free, 2 * free);
    }
    while free - taken > 1 {
        let middle = taken.midpoint(free);
        (taken, free) = if is_taken(&name(middle)) { (middle, free) } else { (taken, middle) };
    }
    name(free).into()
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

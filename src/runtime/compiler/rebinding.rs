//! Finds the variables and attributes of a Python program that a call might rebind. An instruction may read any other
//! after its later operands have run, which spares a copy.

use rustc_hash::FxHashSet;

use crate::ast::lexical::Names;
use crate::ast::python_names::BUILTINS;
use crate::ast::walk;
use crate::ast::{Access, Expr, Literal, Name, Script, Stmt, StmtKind};

#[derive(Default)]
pub(super) struct Rebinding {
    /// The top-level variables that some function declares `global`.
    globals: FxHashSet<Name>,
    /// In a module, whose importers can assign to its variables: its functions, which they are taken not to.
    functions: Option<FxHashSet<Name>>,
    /// The attributes that are assigned anywhere.
    attributes: FxHashSet<Name>,
    has_computed_attributes: bool,
    /// The variables that are somewhere set to `True` or `False`.
    flags: FxHashSet<Name>,
    /// Whether a generator has a `try`, so that the program can tell when that is dropped.
    pub has_guarded_generator: bool,
}

impl Rebinding {
    /// For `body`, which is the script's own or that of one of its modules.
    pub fn of(script: &Script, body: &[Stmt], is_main: bool) -> Rebinding {
        let mut found = Rebinding::default();
        walk::statements(body, |stmt| {
            if let StmtKind::Outer { names, .. } = &stmt.kind {
                found.globals.extend(names.iter().cloned());
            }
            if let StmtKind::Assign(name, value) = &stmt.kind
                && matches!(value.as_literal(), Some(Literal::Bool(_)))
            {
                found.flags.insert(name.clone());
            }
        });
        let own = body.iter().filter_map(Stmt::as_procedure).map(|function| function.name.clone());
        found.functions = (!is_main).then(|| own.chain(BUILTINS.supported().map(Name::from)).collect());
        for body in script.modules.iter().map(|module| &module.1).chain([&script.body]) {
            walk::statements(body, |stmt| found.survey(stmt));
            found.has_computed_attributes |=
                walk::any(body, |expr| expr.as_variable().is_some_and(|name| &**name == "setattr"));
        }
        found
    }

    /// If the variable is a flag, whether a call might change it.
    pub fn may_flip(&self, name: &Name) -> Option<bool> {
        self.flags.contains(name).then(|| self.globals.contains(name) || self.attributes.contains(name))
    }

    fn survey(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Store(targets, _) => targets.iter().for_each(|target| self.note_target(target)),
            StmtKind::Update(target, ..) => self.note_target(target),
            StmtKind::Define(class) if class.is_class => {
                // A decorated method is among these.
                self.attributes
                    .extend(class.body.iter().filter_map(|stmt| Some(stmt.as_assignment()?.0.clone())));
            }
            StmtKind::Define(function) => {
                let has_try =
                    walk::any_statement(&function.body, |stmt| matches!(stmt.kind, StmtKind::Try(_)));
                self.has_guarded_generator |= has_try && Names::of(function).yields;
                self.has_computed_attributes |= &*function.name == "__getattr__";
            }
            _ => {}
        }
    }

    fn note_target(&mut self, target: &Expr) {
        match target.inputs_of(Access::Attribute) {
            Some([_, name]) => self.attributes.extend(name.as_text().cloned()),
            _ => target.inputs().iter().for_each(|part| self.note_target(part)),
        }
    }

    pub fn may_rebind_global(&self, name: &str) -> bool {
        self.globals.contains(name)
            || self.functions.as_ref().is_some_and(|functions| !functions.contains(name))
    }

    pub fn may_rebind_attribute(&self, name: &str) -> bool {
        self.has_computed_attributes || self.attributes.contains(name)
    }
}

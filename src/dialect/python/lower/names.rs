//! What the names of a file mean, statement by statement, and the files that it imports.

use rustc_hash::{FxHashMap, FxHashSet};

use super::statement::is_main_guard;
use super::{Lowering, Result};
use crate::ast::*;
use crate::dialect::python::bindings::{Bindings, Meaning};

#[derive(Clone, Default)]
pub(super) struct Namespace<'a> {
    pub bindings: Bindings<'a>,
    pub functions: FxHashMap<&'a str, &'a Procedure>,
}

impl<'a> Namespace<'a> {
    pub fn bind(&mut self, name: &'a str, meaning: Meaning<'a>) {
        self.functions.remove(name);
        self.bindings.bind(name, meaning);
    }

    pub fn define(&mut self, name: &'a str, function: &'a Procedure) {
        self.bind(name, Meaning::Unknown);
        self.functions.insert(name, function);
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn meaning(&self, expr: &'a Expr) -> Meaning<'a> {
        self.names.bindings.meaning(expr)
    }

    /// The function of the script or of its own modules that `expr` names.
    pub(super) fn function_named(&self, expr: &'a Expr) -> Option<&'a Procedure> {
        match self.meaning(expr) {
            Meaning::Member(module, name) => self.own_module(module)?.functions.get(name).copied(),
            _ => self.names.functions.get(&**expr.as_variable()?).copied(),
        }
    }

    pub(super) fn own_module(&self, name: &str) -> Option<&Namespace<'a>> {
        self.imported.iter().find(|module| module.0 == name).map(|module| &module.1)
    }

    /// Takes in the names that a statement binds.
    pub(super) fn note_bindings(&mut self, stmt: &'a Stmt) {
        let mut forget =
            |target: &'a Expr| target.each_bound(&mut |name| self.names.bind(name, Meaning::Unknown));
        match &stmt.kind {
            StmtKind::Assign(name, value) => match self.function_named(value) {
                Some(function) => self.names.define(name, function),
                None => self.names.bind(name, self.meaning(value)),
            },
            StmtKind::Store(targets, _) => targets.iter().for_each(forget),
            StmtKind::Define(function) => self.names.define(&function.name, function),
            StmtKind::Loop(kind, _) => {
                if let Loop::Each { target, .. } = &**kind {
                    forget(target);
                }
            }
            StmtKind::Do(expr) => {
                if let Some([module]) = expr.inputs_of(Access::ImportAll) {
                    self.import_all(module);
                }
            }
            _ => {}
        }
    }

    fn import_all(&mut self, module: &'a Expr) {
        let Meaning::Module(name) = self.meaning(module) else { return };
        self.names.bindings.import_all(module);
        if let Some(own) = self.own_module(name).cloned() {
            self.names.bindings.extend(&own.bindings);
            self.names.functions.extend(own.functions);
        } else {
            let provided = self.script.modules.iter().filter(|module| *module.0 == *name);
            for function in provided.flat_map(|module| procedures(&module.1)) {
                self.names.bind(&function.name, Meaning::Member(name, &function.name));
            }
        }
    }

    /// Lowers a file, after those of the script's own that it imports.
    pub(super) fn file(&mut self, body: &'a [Stmt]) -> Result<Block> {
        let imported = self.imports(body)?;
        self.names = Namespace::default();
        self.note_all_bindings(body);
        self.module = std::mem::take(&mut self.names);
        let mut lowered = self.top_level(body)?;
        if self.is_importing {
            lowered.drain(..header_length(&lowered));
        }
        let at = header_length(&lowered);
        lowered.splice(at..at, imported);
        Ok(lowered)
    }

    fn imports(&mut self, body: &'a [Stmt]) -> Result<Block> {
        let mut wanted = Vec::new();
        walk::expressions(body, |expr| {
            wanted.extend(expr.inputs_of(Access::Import).and_then(|name| name[0].as_text()));
        });
        let mut lowered = Block::new();
        for (name, module) in
            wanted.into_iter().filter_map(|name| self.script.modules.iter().find(|module| module.0 == *name))
        {
            if !python_names::is_provided(name) && self.own_module(name).is_none() {
                let (at, was_importing) =
                    (self.imported.len(), std::mem::replace(&mut self.is_importing, true));
                self.imported.push((name, Namespace::default()));
                lowered.extend(self.file(module)?);
                (self.imported[at].1, self.is_importing) = (self.module.clone(), was_importing);
            }
        }
        Ok(lowered)
    }

    fn note_all_bindings(&mut self, body: &'a [Stmt]) {
        for stmt in body {
            self.note_bindings(stmt);
            let is_skipped = !stmt.is_action() || (self.is_importing && is_main_guard(stmt));
            walk::parts(stmt, &mut |part| match part {
                walk::Part::Block(inner) if !is_skipped => self.note_all_bindings(inner),
                _ => {}
            });
        }
    }

    /// A module's functions come along only if they are called.
    pub(super) fn drop_unused_imports(&self, body: &mut Block) -> Result<()> {
        let mut own = FxHashSet::default();
        walk::statements(&self.script.body, |stmt| {
            own.extend(stmt.as_procedure().map(|function| function.extent));
        });
        loop {
            let mut called = FxHashSet::default();
            for stmt in &*body {
                let caller = stmt.as_procedure().map(|function| &function.name);
                walk::expressions(stmt.alone(), |expr| {
                    called.extend(expr.callee().filter(|&name| Some(name) != caller).cloned());
                });
            }
            let is_unused =
                |function: &Procedure| !own.contains(&function.extent) && !called.contains(&function.name);
            if body.extract_if(.., |stmt| stmt.as_procedure().is_some_and(is_unused)).count() == 0 {
                let needed = self.left_out.iter().find(|(name, _)| called.contains(name));
                return needed.map_or(Ok(()), |(_, why)| Err(why.clone()));
            }
        }
    }
}

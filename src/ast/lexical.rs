//! Which function each variable belongs to, under lexical scope.

use indexmap::IndexSet;

use super::walk::{self, Part};
use super::{Access, Expr, Loop, Name, Procedure, Stmt, StmtKind};

/// Between a module's name and that of one of its variables.
pub(crate) const IN_MODULE: char = '\u{1}';
/// Before what keeps a variable apart from others of its name.
pub(crate) const APART: char = '\u{2}';

/// A variable's name as it was written.
pub(crate) fn plain_name(name: &str) -> &str {
    let name = name.rsplit(IN_MODULE).next().unwrap_or(name);
    name.split(APART).next().unwrap_or(name)
}

/// The names in one function or module, apart from those in the functions inside it.
#[derive(Default)]
pub(crate) struct Names<'a> {
    /// Its parameters, and then what it assigns and does not declare to be outside it.
    pub locals: IndexSet<&'a Name>,
    pub globals: IndexSet<&'a Name>,
    pub nonlocals: IndexSet<&'a Name>,
    /// Each use of a variable.
    pub uses: Vec<&'a Expr>,
    pub inner: Vec<&'a Procedure>,
    pub yields: bool,
}

impl<'a> Names<'a> {
    pub fn of(function: &'a Procedure) -> Names<'a> {
        Names { locals: function.parameter_names().collect(), ..Names::default() }.with(&function.body)
    }

    pub fn at_top_level(body: &'a [Stmt]) -> Names<'a> {
        Names::default().with(body)
    }

    fn with(mut self, body: &'a [Stmt]) -> Names<'a> {
        self.block(body);
        self.locals.retain(|name| !self.globals.contains(name) && !self.nonlocals.contains(name));
        self
    }

    /// The variables that it, or a function inside it, may take from a function around it.
    pub fn free(&self, is_class: bool) -> IndexSet<&'a Name> {
        let is_outside = |name: &&Name| !self.locals.contains(name) && !self.globals.contains(name);
        let own = self
            .uses
            .iter()
            .filter_map(|expr| expr.as_variable())
            .chain(self.nonlocals.iter().copied())
            .filter(is_outside);
        own.chain(self.wanted_inside().into_iter().filter(|name| is_class || is_outside(name))).collect()
    }

    /// The variables that the functions inside it take from around them.
    pub fn wanted_inside(&self) -> IndexSet<&'a Name> {
        self.inner.iter().flat_map(|inner| Names::of(inner).free(inner.is_class)).collect()
    }

    fn bind(&mut self, target: &'a Expr) {
        target.each_bound(&mut |name| self.locals.extend([name]));
    }

    fn block(&mut self, block: &'a [Stmt]) {
        for stmt in block {
            self.locals.extend(stmt.assigned());
            match &stmt.kind {
                StmtKind::Store(targets, _) => targets.iter().for_each(|target| self.bind(target)),
                StmtKind::Update(target, ..) => self.bind(target),
                StmtKind::Outer { names, is_global: true } => self.globals.extend(names),
                StmtKind::Outer { names, .. } => self.nonlocals.extend(names),
                StmtKind::Try(parts) => self.locals.extend(parts.handler.iter().map(|handler| &handler.0)),
                StmtKind::Define(function) => {
                    self.locals.insert(&function.name);
                    self.inner.push(function);
                }
                _ => {}
            }
            if let Some((Loop::Each { target, .. }, _)) = stmt.as_loop() {
                self.bind(target);
            }
            walk::parts(stmt, &mut |part| match part {
                Part::Expr(expr) => self.expression(expr),
                Part::Block(block) if stmt.as_procedure().is_none() => self.block(block),
                Part::Block(_) => {}
            });
        }
    }

    fn expression(&mut self, expr: &'a Expr) {
        self.uses.extend(expr.as_variable().map(|_| expr));
        self.yields |= expr.is(Access::Yield);
        if let Some([target]) = expr.inputs_of(Access::Delete) {
            self.bind(target);
        }
        expr.inputs().iter().for_each(|input| self.expression(input));
        self.block(expr.block().map_or(&[], |block| block));
    }
}

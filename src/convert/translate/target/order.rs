//! Puts a finished tree in order: definitions before their use, room around them, and no dead wood.

use super::calls::{callees, inherited, of_callees};
use super::{Rewrite, declaration};
use crate::ast::{
    Block, Expr, Loop, Name, Procedure, Stmt, StmtKind, header_length, procedures, scope, walk,
};
use crate::convert::loss::Remark;
use crate::dialect::Feature;
use crate::source::Span;

fn blank() -> Stmt {
    Stmt::new(StmtKind::Blank, Span::NONE)
}

impl Rewrite<'_> {
    pub(super) fn arrange(&mut self) {
        if !self.is_tidying {
            self.drop_what_does_nothing();
            self.adapt_exits();
            self.plain_top_level();
        }
        self.define_before_use();
        self.open_canvas();
        self.space_definitions();
    }

    fn drop_what_does_nothing(&mut self) {
        let has_comments = self.has(Feature::Comments);
        self.statements(|rewrite, stmt, out| match &stmt.kind {
            StmtKind::Comment { .. } if !has_comments => rewrite.losses.remark(Remark::Comments, stmt.span),
            StmtKind::Loop(kind, body)
                if body.iter().all(|stmt| matches!(stmt.kind, StmtKind::Blank))
                    && matches!(&**kind, Loop::Count(count) if count.is_pure()) => {}
            _ => out.push(stmt),
        });
    }

    /// A target that cannot end a program early can return from a function that holds all of it.
    fn adapt_exits(&mut self) {
        let is_exit = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Exit);
        if let Some(last) =
            self.body.iter().rposition(Stmt::is_action).filter(|&last| is_exit(&self.body[last]))
        {
            self.body.remove(last);
        }
        let is_read_by_procedures =
            procedures(&self.body).any(|procedure| !scope::free(procedure).is_empty());
        let exits_from_procedure =
            procedures(&self.body).any(|procedure| walk::find_statement(&procedure.body, is_exit).is_some());
        if self.has(Feature::Exit)
            || is_read_by_procedures
            || exits_from_procedure
            || walk::find_statement(&self.body, is_exit).is_none()
        {
            return;
        }
        let rest = self.body.split_off(header_length(&self.body));
        let (definitions, mut actions): (Block, Block) =
            rest.into_iter().partition(|stmt| stmt.as_procedure().is_some());
        walk::rewrite_statements(&mut actions, &mut |stmt, out| {
            out.push(match stmt.kind {
                StmtKind::Exit => Stmt::new(StmtKind::Return(None), stmt.span),
                StmtKind::Assign(name, value) => declaration(name, value),
                _ => stmt,
            });
        });
        let main = self.fresh("main");
        self.body.extend(definitions);
        self.body.extend([
            Stmt::define(Procedure::new(main.clone(), [], actions), Span::NONE),
            Expr::call(main, vec![], Span::NONE).into(),
        ]);
    }

    /// At the top level there is nothing for a variable to be local to.
    fn plain_top_level(&mut self) {
        self.scopes(|_, block, within| {
            if within.is_none() {
                walk::rewrite_statements(block, &mut |stmt, out| match stmt.kind {
                    StmtKind::Local(name, Some(value)) => {
                        out.push(Stmt::new(StmtKind::Assign(name, value), stmt.span))
                    }
                    StmtKind::Local(_, None) => {}
                    _ => out.push(stmt),
                });
            }
        });
    }

    /// Our dialects find a definition anywhere in the file, but their originals read from the top.
    fn define_before_use(&mut self) {
        let reached =
            inherited(&self.body, |procedure| callees(&procedure.body).into_iter().collect(), |_, _| false);
        let (mut needed, mut defined) =
            (std::collections::BTreeSet::<Name>::new(), std::collections::BTreeSet::new());
        let is_late = self.body.iter().any(|stmt| match stmt.as_procedure() {
            Some(procedure) => defined.insert(procedure.name.clone()) && needed.contains(&procedure.name),
            None => {
                let alone = std::slice::from_ref(stmt);
                needed.extend(callees(alone).into_iter().chain(of_callees(alone, &reached)));
                false
            }
        });
        if !is_late {
            return;
        }
        let (mut definitions, mut actions) = (Vec::new(), Vec::<Stmt>::new());
        defined.clear();
        for stmt in self.body.split_off(header_length(&self.body)) {
            if stmt.as_procedure().is_some_and(|procedure| defined.insert(procedure.name.clone())) {
                definitions.extend(actions.drain(actions.len() - leading_comments(&actions)..).chain([stmt]));
            } else {
                actions.push(stmt);
            }
        }
        self.body.extend(definitions.into_iter().chain(actions));
    }

    fn space_definitions(&mut self) {
        for stmt in std::mem::take(&mut self.body) {
            if stmt.as_procedure().is_some() {
                self.body.insert(self.body.len() - leading_comments(&self.body), blank());
                self.body.extend([stmt, blank()]);
            } else {
                self.body.push(stmt);
            }
        }
    }
}

/// How many statements at the end of `block` are comments about what comes next.
fn leading_comments(block: &[Stmt]) -> usize {
    block
        .iter()
        .rev()
        .take_while(|stmt| matches!(stmt.kind, StmtKind::Comment { trailing: false, .. }))
        .count()
}

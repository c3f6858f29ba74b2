//! Puts a finished tree in order: definitions before their use, room around them, and no dead wood.

use std::collections::BTreeSet;

use crate::ast::{Block, Loop, Stmt, StmtKind, header_length, walk};
use crate::convert::loss::Remark;
use crate::convert::translate::Rewrite;
use crate::convert::translate::edits::leading_comments;
use crate::convert::translate::facts::calls::{callees, inherited, of_callees};
use crate::dialect::Feature;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn arrange(&mut self) {
        if !self.is_tidying {
            self.drop_what_does_nothing();
            self.adapt_exits();
            self.plain_top_level();
            self.gather_helpers();
        }
        self.define_before_use();
        self.open_window();
        self.space_definitions();
    }

    fn drop_what_does_nothing(&mut self) {
        let has_comments = self.has(Feature::Comments);
        self.statements(|rewrite, stmt, out| match &stmt.kind {
            StmtKind::Comment { .. } if !has_comments => rewrite.losses.remark(Remark::Comments, stmt.span),
            StmtKind::Loop(kind, body)
                if body.iter().all(Stmt::is_blank)
                    && matches!(&**kind, Loop::Count(count) if count.is_pure()) => {}
            _ => out.push(stmt),
        });
    }

    /// At the top level there is nothing for a variable to be local to.
    fn plain_top_level(&mut self) {
        self.scopes(|_, block, within| {
            if within.is_none() {
                walk::rewrite_statements(block, &mut |stmt, out| match stmt.kind {
                    StmtKind::Local(name, Some(value)) => {
                        out.push(Stmt::new(StmtKind::Assign(name, value), stmt.span));
                    }
                    StmtKind::Local(_, None) => {}
                    _ => out.push(stmt),
                });
            }
        });
    }

    /// The procedures that passes have added go together: before the author's first, or at the start.
    fn gather_helpers(&mut self) {
        let is_helper = |stmt: &mut Stmt| stmt.as_procedure().is_some() && stmt.span == Span::NONE;
        let helpers: Block = self.body.extract_if(.., is_helper).collect();
        let first = self.body.iter().position(|stmt| stmt.as_procedure().is_some());
        let at = first.map_or(0, |first| first - leading_comments(&self.body[..first]));
        let at = at.max(header_length(&self.body));
        self.body.splice(at..at, helpers);
    }

    /// Our dialects find a definition anywhere in the file, but their originals read from the top.
    fn define_before_use(&mut self) {
        if !has_late_definition(&self.body) {
            return;
        }
        let (mut definitions, mut actions, mut defined) = (Block::new(), Block::new(), BTreeSet::new());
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
                self.body.insert(self.body.len() - leading_comments(&self.body), Stmt::BLANK);
                self.body.extend([stmt, Stmt::BLANK]);
            } else {
                self.body.push(stmt);
            }
        }
    }
}

/// Whether some procedure is called before its definition.
fn has_late_definition(body: &[Stmt]) -> bool {
    let reached = inherited(body, |procedure| callees(&procedure.body).into_iter().collect(), |_, _| false);
    let (mut needed, mut defined) = (BTreeSet::new(), BTreeSet::new());
    for stmt in body {
        match stmt.as_procedure() {
            Some(procedure) if defined.insert(&procedure.name) && needed.contains(&procedure.name) => {
                return true;
            }
            Some(_) => {}
            None => {
                needed.extend(callees(stmt.alone()).into_iter().chain(of_callees(stmt.alone(), &reached)));
            }
        }
    }
    false
}

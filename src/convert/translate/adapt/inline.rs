//! Writes each call out in full, for targets without procedures.

use rustc_hash::FxHashMap;

use crate::ast::*;
use crate::convert::translate::{Context, Result, Tree};
use crate::dialect::{Cause, Feature, Unsupported};
use crate::source::MAX_NESTING;

/// Past this many statements, copies of blocks are better found by running the program.
const MOST_COPIED: usize = 200_000;

pub fn inline_calls(tree: &mut Tree, context: &Context) -> Result {
    if context.has(Feature::Procedures) {
        return Ok(());
    }
    let (definitions, mut actions): (Block, Block) =
        std::mem::take(&mut tree.body).into_iter().partition(|stmt| stmt.as_procedure().is_some());
    let blocks = procedures(&definitions).filter(|block| block.parameters.is_empty());
    Inliner { blocks: blocks.map(|block| (&block.name, block)).collect(), room: MOST_COPIED }
        .copy(&mut actions, 0)?;
    tree.body = actions;
    Ok(())
}

struct Inliner<'a> {
    blocks: FxHashMap<&'a Name, &'a Procedure>,
    room: usize,
}

impl Inliner<'_> {
    fn copy(&mut self, block: &mut Block, depth: usize) -> Result {
        for mut stmt in std::mem::take(block) {
            let callee =
                stmt.as_expr().and_then(Expr::callee).and_then(|name| self.blocks.get(name)).copied();
            if depth >= MAX_NESTING && (callee.is_some() || stmt.as_loop().is_some()) {
                return Err(Unsupported::new(Cause::Lacks("recursion"), stmt.span));
            }
            if let Some(callee) = callee {
                let mut size = 1;
                walk::statements(&callee.body, |_| size += 1);
                self.room = self.room.checked_sub(size).ok_or(Unsupported::new(
                    Cause::Lacks("procedures, and these calls are too many to write out"),
                    stmt.span,
                ))?;
                let mut body = callee.body.clone();
                self.copy(&mut body, depth + 1)?;
                block.push(Stmt::comment(&format!(" {}", callee.name), false, stmt.span));
                block.append(&mut body);
                continue;
            }
            if let StmtKind::Loop(_, body) = &mut stmt.kind {
                self.copy(body, depth + 1)?;
            }
            block.push(stmt);
        }
        Ok(())
    }
}

//! Matches each jump with its tag.

use rustc_hash::FxHashMap;

use super::Parser;
use crate::ast::{Control, Expr, Name, Stmt, StmtKind, walk};
use crate::source::{Problem, did_you_mean};

impl<'a> Parser<'a> {
    /// Gives each tag a name of its own, and each jump that of the nearest tag before it, or else after it.
    pub(super) fn resolve_jumps(&mut self) {
        let mut tags: FxHashMap<Name, Vec<(usize, Name)>> = FxHashMap::default();
        for (index, stmt) in self.script.body.iter_mut().enumerate() {
            if let StmtKind::Label(name) = &mut stmt.kind {
                let same = tags.entry(name.clone()).or_default();
                // No tag can hold a colon, so this name is free.
                *name =
                    if same.is_empty() { name.clone() } else { format!("{name}:{}", same.len() + 1).into() };
                same.push((index, name.clone()));
            }
        }
        let findings = &mut self.script.findings;
        let mut resolve = |index: usize, stmt: &mut Stmt| {
            let StmtKind::Goto(name) = &mut stmt.kind else { return };
            if let Some(same) = tags.get(name) {
                *name = same[same.partition_point(|(at, _)| *at < index).saturating_sub(1)].1.clone();
                return;
            }
            let help = (findings.len() < 20).then(|| did_you_mean(name, tags.keys())).flatten();
            let message = format!("there is no tag named `{name}`");
            findings.push(Problem::error(stmt.span, &message).maybe_help(help));
            *stmt = Stmt::command(
                Control::Throw,
                vec![Expr::text("error", stmt.span), Expr::text(&message, stmt.span)],
                stmt.span,
            );
        };
        for (index, stmt) in self.script.body.iter_mut().enumerate() {
            resolve(index, stmt);
            walk::inner_blocks(stmt, &mut |block| block.iter_mut().for_each(|stmt| resolve(index, stmt)));
        }
    }
}

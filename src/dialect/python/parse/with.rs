//! `with`, which is written as a `try` between the calls of a context manager's two methods.

use super::expression::{attribute, call};
use super::{Clause, Pair, Parser, Result, next};
use crate::ast::*;

impl<'a> Parser<'a, '_> {
    pub(super) fn with(&mut self, clause: Clause<'a>, block: &mut Block) -> Result<()> {
        let managers = clause
            .header
            .clone()
            .into_inner()
            .map(|manager| self.manager(manager))
            .collect::<Result<Vec<_>>>()?;
        if managers.len() + self.depth > super::DEEPEST_BLOCK {
            return Err(crate::source::Limit::Nesting.fixed(clause.line.span()));
        }
        self.depth += managers.len() - 1;
        let body = self.suite(clause)?;
        self.depth -= managers.len() - 1;
        block.append(
            &mut managers.into_iter().rfold(body, |body, (value, target)| self.managed(value, target, body)),
        );
        Ok(())
    }

    /// Its value, and the target of its `as`.
    fn manager(&mut self, pair: Pair<'a>) -> Result<(Expr, Option<Expr>)> {
        let mut parts = pair.into_inner();
        Ok((self.value(next(&mut parts))?, parts.next().map(|target| self.target(target)).transpose()?))
    }

    fn managed(&mut self, value: Expr, target: Option<Expr>, mut body: Block) -> Block {
        let (span, [manager, entered, is_open, error]) =
            (value.span, ["manager", "entered", "open", "exception"].map(|name| self.temporary(name)));
        let variable = |name: &Name| Expr::variable(name.clone(), span);
        let method =
            |name, arguments: Vec<Expr>| call(attribute(variable(&manager), name, span), arguments, span);
        let none = Expr::literal(Literal::Null, span);
        body.splice(
            0..0,
            target.map(|target| Stmt::new(StmtKind::Store(vec![target], variable(&entered)), span)),
        );
        let is_swallowed = method(
            "__exit__",
            vec![attribute(variable(&error), "__class__", span), variable(&error), none.clone()],
        );
        let handler = vec![
            Stmt::assign(is_open.clone(), Expr::truth(false, span)),
            Stmt::branch(
                is_swallowed,
                Block::new(),
                vec![Stmt::command(Access::Raise, vec![variable(&error)], span)],
            ),
        ];
        let finally = vec![Stmt::branch(
            variable(&is_open),
            vec![method("__exit__", vec![none; 3]).into()],
            Block::new(),
        )];
        let attempt = Try { body, handler: Some((error.clone(), handler)), otherwise: Block::new(), finally };
        vec![
            Stmt::assign(manager.clone(), value),
            Stmt::assign(entered, method("__enter__", Vec::new())),
            Stmt::assign(is_open, Expr::truth(true, span)),
            Stmt::new(StmtKind::Try(Box::new(attempt)), span),
        ]
    }
}

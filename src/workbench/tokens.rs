//! What the parser took each word of a program for, so that the page can colour it.

use crate::Program;
use crate::ast::walk::{self, Node};
use crate::ast::{Builtin, ExprKind, Literal, StmtKind};
use crate::source::Span;

/// Its start and its end in UTF-16 units, and its kind.
pub(super) type Token = (usize, usize, &'static str);

/// In order, and none inside another.
pub(super) fn tokens(program: &Program) -> Vec<Token> {
    let Some(file) = program.sources.main() else { return Vec::new() };
    let mut found = Vec::new();
    walk::nodes(&program.script.body, &mut |node| found.extend(token(node, &file.text)));
    found.sort_by_key(|token| token.0);
    let (mut done, mut units) = (0, 0);
    let mut advance = |to: usize| {
        units += file.text.get(done..to)?.encode_utf16().count();
        done = to;
        Some(units)
    };
    found.into_iter().filter_map(|(start, end, kind)| Some((advance(start)?, advance(end)?, kind))).collect()
}

fn token(node: Node, text: &str) -> Option<Token> {
    let whole = |span: Span, kind| Some((span.start as usize, span.end as usize, kind));
    let first_word = |span: Span, kind| {
        let word = text
            .get(span.start as usize..)?
            .split(|letter: char| !letter.is_alphanumeric() && !"_?".contains(letter))
            .next()?;
        (!word.is_empty()).then_some((span.start as usize, span.start as usize + word.len(), kind))
    };
    match node {
        Node::Stmt(stmt) => match stmt.kind {
            StmtKind::Comment { .. } => whole(stmt.span, "comment"),
            StmtKind::Do(_)
            | StmtKind::Assign(..)
            | StmtKind::Store(..)
            | StmtKind::Update(..)
            | StmtKind::Blank => None,
            _ => first_word(stmt.span, "keyword"),
        },
        Node::Expr(expr) => match &expr.kind {
            // An attribute's name is a text in the tree, and has no quotes.
            ExprKind::Literal(Literal::Text(name))
                if text.get(expr.span.start as usize..expr.span.end as usize) == Some(name) =>
            {
                whole(expr.span, "command")
            }
            ExprKind::Literal(Literal::Text(_) | Literal::Data(_)) => whole(expr.span, "text"),
            ExprKind::Literal(_) => whole(expr.span, "number").filter(|_| {
                text.get(expr.span.start as usize..expr.span.end as usize)
                    .is_some_and(|written| !written.contains(' '))
            }),
            ExprKind::Builtin(Builtin::Access(crate::ast::Access::Call), inputs) => {
                inputs.first()?.as_variable().and_then(|_| first_word(expr.span, "command"))
            }
            ExprKind::Builtin(Builtin::Access(_) | Builtin::Display(_), _) => None,
            ExprKind::Builtin(..) | ExprKind::Call(..) | ExprKind::Method(..) => {
                first_word(expr.span, "command")
            }
            _ => None,
        },
    }
}

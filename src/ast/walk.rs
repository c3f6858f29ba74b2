//! Visits and rewrites every node of a tree, so that a pass names only the nodes it cares about.

use std::collections::VecDeque;

use super::{Block, Builtin, Expr, ExprKind, Loop, Stmt, StmtKind, Try};

/// A direct child of a statement.
pub(crate) enum Part<E, B> {
    Expr(E),
    Block(B),
}

/// One body serves for shared and for mutable references.
macro_rules! visit_parts {
    ($kind:expr, $visit:ident, $($borrow:tt)+) => {
        match $kind {
            StmtKind::Do(expr) | StmtKind::Assign(_, expr) | StmtKind::MaybeReturn(expr) => {
                $visit(Part::Expr(expr));
            }
            StmtKind::Local(_, Some(expr)) | StmtKind::Return(Some(expr)) => $visit(Part::Expr(expr)),
            StmtKind::Store(targets, value) => {
                $visit(Part::Expr(value));
                for target in targets {
                    $visit(Part::Expr(target));
                }
            }
            StmtKind::Update(target, _, value) => {
                $visit(Part::Expr(target));
                $visit(Part::Expr(value));
            }
            StmtKind::Try(parts) => {
                let Try { body, handler, otherwise, finally } = $($borrow)+ **parts;
                $visit(Part::Block(body));
                if let Some((_, handler)) = handler {
                    $visit(Part::Block(handler));
                }
                for block in [otherwise, finally] {
                    $visit(Part::Block(block));
                }
            }
            StmtKind::If(branches, otherwise) => {
                for branch in branches {
                    $visit(Part::Expr($($borrow)+ branch.condition));
                    $visit(Part::Block($($borrow)+ branch.body));
                }
                $visit(Part::Block(otherwise));
            }
            StmtKind::Loop(kind, body) => {
                match $($borrow)+ **kind {
                    Loop::Forever => {}
                    Loop::Each { target, source } => {
                        $visit(Part::Expr(source));
                        $visit(Part::Expr(target));
                    }
                    Loop::Count(expr) | Loop::While(expr) | Loop::DoWhile(expr) => $visit(Part::Expr(expr)),
                    Loop::Range { from, to, step, .. } => {
                        [from, to].into_iter().chain(step).for_each(|expr| $visit(Part::Expr(expr)));
                    }
                    Loop::Stepped { start, condition, step } => {
                        $visit(Part::Block(start));
                        $visit(Part::Expr(condition));
                        $visit(Part::Block(step));
                    }
                }
                $visit(Part::Block(body));
            }
            StmtKind::Define(procedure) => {
                for parameter in $($borrow)+ procedure.parameters {
                    if let Some(default) = $($borrow)+ parameter.default {
                        $visit(Part::Expr(default));
                    }
                }
                $visit(Part::Block($($borrow)+ procedure.body));
            }
            StmtKind::Fill(color, body) => {
                $visit(Part::Expr(color));
                $visit(Part::Block(body));
            }
            _ => {}
        }
    };
}

/// Visits the direct children of `stmt`. An inset is a program of its own, and has none. Hundreds of passes
/// come here, and a copy for each would weigh on the site's download.
pub(crate) fn parts<'a>(stmt: &'a Stmt, visit: &mut dyn FnMut(Part<&'a Expr, &'a Block>)) {
    visit_parts!(&stmt.kind, visit, &);
}

pub(crate) fn parts_mut(stmt: &mut Stmt, visit: &mut dyn FnMut(Part<&mut Expr, &mut Block>)) {
    visit_parts!(&mut stmt.kind, visit, &mut);
}

impl Expr {
    /// The expressions directly inside this one.
    pub fn inputs(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Builtin(_, inputs) | ExprKind::Method(_, inputs) | ExprKind::Call(_, inputs) => inputs,
            ExprKind::Catch(tag, _) => std::slice::from_ref(tag),
            _ => &[],
        }
    }

    pub fn inputs_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            ExprKind::Builtin(_, inputs) | ExprKind::Method(_, inputs) | ExprKind::Call(_, inputs) => inputs,
            ExprKind::Catch(tag, _) => std::slice::from_mut(tag),
            _ => &mut [],
        }
    }

    /// The statements directly inside this expression.
    pub fn block(&self) -> Option<&Block> {
        match &self.kind {
            ExprKind::Block(body) | ExprKind::Catch(_, body) => Some(body),
            ExprKind::Template(template) => Some(&template.body),
            _ => None,
        }
    }

    pub fn block_mut(&mut self) -> Option<&mut Block> {
        match &mut self.kind {
            ExprKind::Block(body) | ExprKind::Catch(_, body) => Some(body),
            ExprKind::Template(template) => Some(&mut template.body),
            _ => None,
        }
    }

    /// The built-in operation that it applies, on whichever turtle.
    pub fn operation(&self) -> Option<Builtin> {
        match self.kind {
            ExprKind::Builtin(builtin, _) | ExprKind::Method(builtin, _) => Some(builtin),
            _ => None,
        }
    }

    /// Whether `test` holds for this expression or one inside it.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self)
            || self.inputs().iter().any(|input| input.contains(test))
            || self.block().is_some_and(|block| find(block, test).is_some())
    }
}

impl Stmt {
    /// The command that it is, if its inputs are all literals or variables. Long programs are mostly made of
    /// such statements, which the walks below take the shortest way through.
    #[inline(always)]
    fn as_flat(&self) -> Option<&Expr> {
        let StmtKind::Do(expr @ Expr { kind: ExprKind::Builtin(_, inputs), .. }) = &self.kind else {
            return None;
        };
        inputs.iter().all(Expr::is_leaf).then_some(expr)
    }
}

/// A statement or an expression.
#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Stmt(&'a Stmt),
    Expr(&'a Expr),
}

/// Visits every node, parents first.
pub(crate) fn nodes<'a>(block: &'a [Stmt], visit: &mut dyn FnMut(Node<'a>)) {
    fn below<'a>(expr: &'a Expr, visit: &mut dyn FnMut(Node<'a>)) {
        visit(Node::Expr(expr));
        expr.inputs().iter().for_each(|input| below(input, visit));
        if let Some(block) = expr.block() {
            nodes(block, visit);
        }
    }
    for stmt in block {
        visit(Node::Stmt(stmt));
        if let Some(command) = stmt.as_flat() {
            std::iter::once(command).chain(command.inputs()).for_each(|expr| visit(Node::Expr(expr)));
            continue;
        }
        parts(stmt, &mut |part| match part {
            Part::Expr(expr) => below(expr, visit),
            Part::Block(block) => nodes(block, visit),
        });
    }
}

pub(crate) fn expressions<'a>(block: &'a [Stmt], mut visit: impl FnMut(&'a Expr)) {
    nodes(block, &mut |node| {
        if let Node::Expr(expr) = node {
            visit(expr);
        }
    });
}

pub(crate) fn statements<'a>(block: &'a [Stmt], mut visit: impl FnMut(&'a Stmt)) {
    nodes(block, &mut |node| {
        if let Node::Stmt(stmt) = node {
            visit(stmt);
        }
    });
}

/// The first expression for which `test` holds.
pub(crate) fn find<'a>(block: &'a [Stmt], test: &impl Fn(&Expr) -> bool) -> Option<&'a Expr> {
    let mut found = None;
    expressions(block, |expr| found = found.or_else(|| test(expr).then_some(expr)));
    found
}

/// The first statement for which `test` holds.
pub(crate) fn find_statement(block: &[Stmt], test: impl Fn(&Stmt) -> bool) -> Option<&Stmt> {
    let mut found = None;
    statements(block, |stmt| found = found.or_else(|| test(stmt).then_some(stmt)));
    found
}

pub(crate) fn any(block: &[Stmt], test: impl Fn(&Expr) -> bool) -> bool {
    find(block, &test).is_some()
}

pub(crate) fn any_statement(block: &[Stmt], test: impl Fn(&Stmt) -> bool) -> bool {
    find_statement(block, test).is_some()
}

/// How many expressions `test` holds for.
pub(crate) fn count(block: &[Stmt], test: impl Fn(&Expr) -> bool) -> usize {
    let mut count = 0;
    expressions(block, |expr| count += usize::from(test(expr)));
    count
}

/// The first use of `builtin`.
pub(crate) fn find_use(block: &[Stmt], builtin: impl Into<Builtin>) -> Option<&Expr> {
    let builtin = builtin.into();
    find(block, &|expr| expr.operation().is_some_and(|own| own.is(builtin)))
}

/// Lets `change` alter every expression, children first.
pub(crate) fn rewrite_expressions(block: &mut [Stmt], change: &mut dyn FnMut(&mut Expr)) {
    for stmt in block {
        if let (Some(_), StmtKind::Do(command)) = (stmt.as_flat().map(drop), &mut stmt.kind) {
            command.inputs_mut().iter_mut().for_each(&mut *change);
            change(command);
            continue;
        }
        parts_mut(stmt, &mut |part| match part {
            Part::Expr(expr) => rewrite_expression(expr, change),
            Part::Block(block) => rewrite_expressions(block, change),
        });
    }
}

pub(crate) fn rewrite_expression(expr: &mut Expr, change: &mut dyn FnMut(&mut Expr)) {
    expr.inputs_mut().iter_mut().for_each(|input| rewrite_expression(input, change));
    if let Some(block) = expr.block_mut() {
        rewrite_expressions(block, change);
    }
    change(expr);
}

/// Visits the blocks that are directly inside `stmt` or inside its expressions.
pub(crate) fn inner_blocks(stmt: &mut Stmt, visit: &mut dyn FnMut(&mut Block)) {
    fn within(expr: &mut Expr, visit: &mut dyn FnMut(&mut Block)) {
        expr.inputs_mut().iter_mut().for_each(|input| within(input, visit));
        if let Some(block) = expr.block_mut() {
            visit(block);
        }
    }
    parts_mut(stmt, &mut |part| match part {
        Part::Expr(expr) => within(expr, visit),
        Part::Block(block) => visit(block),
    });
}

/// Lets `change` alter every block, inner ones first.
pub(crate) fn rewrite_blocks(block: &mut Block, change: &mut dyn FnMut(&mut Block)) {
    for stmt in block.iter_mut().filter(|stmt| stmt.as_flat().is_none()) {
        inner_blocks(stmt, &mut |inner| rewrite_blocks(inner, change));
    }
    change(block);
}

/// Replaces every statement, inner ones first, with whatever `expand` adds to the block in its place.
pub(crate) fn rewrite_statements(block: &mut Block, expand: &mut dyn FnMut(Stmt, &mut Block)) {
    rewrite_blocks(block, &mut |block| expand_each(block, &mut *expand));
}

/// Replaces each of the block's own statements with what `expand` adds for it. It works in place, as a block may have millions.
pub(crate) fn expand_each(block: &mut Block, expand: &mut dyn FnMut(Stmt, &mut Block)) {
    let (mut added, mut waiting, mut filled) = (Vec::new(), VecDeque::new(), 0);
    for at in 0..block.len() {
        expand(std::mem::replace(&mut block[at], Stmt::BLANK), &mut added);
        if added.len() == 1
            && filled == at
            && waiting.is_empty()
            && let Some(only) = added.pop()
        {
            // The blank has nothing to free.
            std::mem::forget(std::mem::replace(&mut block[at], only));
            filled += 1;
            continue;
        }
        waiting.extend(added.drain(..));
        while filled <= at
            && let Some(stmt) = waiting.pop_front()
        {
            block[filled] = stmt;
            filled += 1;
        }
    }
    block.truncate(filled);
    block.extend(waiting);
}

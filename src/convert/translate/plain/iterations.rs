//! Makes each `filter`, `reduce`, `find` or `map.se` that the target lacks into a procedure with a loop.

use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::edits::{declaration, returning};
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

/// A procedure that is being written.
struct Iteration {
    things: Name,
    each: Name,
    /// What the template gives for `each`.
    value: Expr,
}

pub(super) fn spell_iterations(tree: &mut Tree, context: &Context) {
    let is_lacking =
        |expr: &Expr| matches!(expr.operation(), Some(Builtin::Iterate(each)) if !context.can(each));
    if !context.can(Iterate::ForEach) || !walk::any(&tree.body, is_lacking) {
        return;
    }
    let types = context.types(tree);
    tree.expressions(|tree, expr, within| {
        if let Some((Builtin::Iterate(operation), [template, data])) = expr.as_builtin()
            && !context.can(operation)
            // The filter of a word is a word.
            && (operation != Iterate::Filter || types.of(data, within).is(Type::LIST))
            && let Some(name) = define_iteration(tree, operation, template)
        {
            *expr = Expr::call(name, vec![data.clone()], expr.span);
        }
    });
}

fn define_iteration(tree: &mut Tree, operation: Iterate, template: &Expr) -> Option<Name> {
    let (names, value) = template.as_function()?;
    // These belong to the loop or the procedure in which the template stands.
    if value.contains(&|expr| matches!(expr.operation(), Some(Builtin::Control(_))) || expr.block().is_some())
    {
        return None;
    }
    let iteration = Iteration {
        things: tree.reusable("things", &[]),
        each: names.first()?.clone(),
        value: value.clone(),
    };
    let things = iteration.things.clone();
    let (name, body) = match (operation, names) {
        (Iterate::Filter, [_]) => ("filtered", iteration.filter(tree.reusable("kept", &[]))),
        (Iterate::MapSentence, [_]) => ("gathered", iteration.gather(tree.reusable("all", &[]))),
        (Iterate::Find, [_]) => ("found", iteration.find()),
        (Iterate::Reduce, [_, result]) => ("reduced", iteration.reduce(result.clone())),
        _ => return None,
    };
    let name = tree.fresh(name);
    tree.body.push(Stmt::define(Procedure::new(name.clone(), [things], body), Span::NONE));
    Some(name)
}

impl Iteration {
    fn filter(self, kept: Name) -> Block {
        let keep = Stmt::assign(kept.clone(), apply(Lists::Append, [read(&self.each), read(&kept)]));
        let body = Stmt::branch(self.value, vec![keep], vec![]);
        collect(kept, empty(), for_each(read(&self.things), self.each, body))
    }

    fn gather(self, all: Name) -> Block {
        let body = Stmt::assign(all.clone(), apply(Lists::Sentence, [read(&all), self.value]));
        collect(all, empty(), for_each(read(&self.things), self.each, body))
    }

    /// It works from the last item to the first.
    fn reduce(self, result: Name) -> Block {
        let others = apply(Lists::Reverse, [apply(Lists::ButLast, [read(&self.things)])]);
        let body = Stmt::assign(result.clone(), self.value);
        collect(result, apply(Lists::Last, [read(&self.things)]), for_each(others, self.each, body))
    }

    fn find(self) -> Block {
        let of_things = |operation| apply(operation, [read(&self.things)]);
        let body = vec![
            declaration(self.each.clone(), of_things(Lists::First)),
            Stmt::branch(self.value, vec![returning(read(&self.each))], vec![]),
            Stmt::assign(self.things.clone(), of_things(Lists::ButFirst)),
        ];
        let remain = Loop::While(apply(Logic::Not, [of_things(Lists::IsEmpty)]));
        vec![Stmt::looping(remain, body, Span::NONE), returning(empty())]
    }
}

fn collect(result: Name, start: Expr, looping: Stmt) -> Block {
    vec![declaration(result.clone(), start), looping, returning(read(&result))]
}

fn for_each(things: Expr, each: Name, body: Stmt) -> Stmt {
    apply(Iterate::ForEach, [things, Expr::template(vec![each], vec![body], Span::NONE)]).into()
}

fn apply<const N: usize>(builtin: impl Into<Builtin>, inputs: [Expr; N]) -> Expr {
    Expr::builtin(builtin, inputs.into(), Span::NONE)
}

fn read(name: &Name) -> Expr {
    Expr::variable(name.clone(), Span::NONE)
}

fn empty() -> Expr {
    let list = Datum { kind: DatumKind::List(Vec::new()), span: Span::NONE };
    Expr::literal(Literal::Data(list.into()), Span::NONE)
}

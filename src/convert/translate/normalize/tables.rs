//! Makes a function of each list that never changes, for a target that has no lists.
//!
//! `colors = [red, blue]` and `colors[i]` become `fun colors(index) {…}` and `colors(i)`. First each such list is
//! put in place of the variables and parameters that hold it, and then each look-up in one becomes a call.

use rustc_hash::FxHashMap;

use crate::ast::*;
use crate::convert::translate::edits::{remove_at, returning};
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn tabulate_lists(tree: &mut Tree, context: &Context) {
    if context.can(Lists::Item)
        || !context.has(Feature::Fractions)
        || context.from.has_words()
        || !tree.uses(Lists::List)
    {
        return;
    }
    let mut tables =
        Tables { names: FxHashMap::default(), functions: FxHashMap::default(), fixed: fixed_variables(tree) };
    while tables.inline_variable(tree) || tables.inline_parameter(tree) || split_rows(tree) {
        tree.replace(|_, expr| simplified(expr));
    }
    tree.replace(|_, expr| simplified(expr));
    tree.free_unused_names();
    tree.replace(|tree, expr| tables.call(tree, expr));
}

struct Tables {
    /// The variable that held each list, by where that is written.
    names: FxHashMap<Span, Name>,
    /// For each list, by where it and its last item are written.
    functions: FxHashMap<(Span, Span), Name>,
    fixed: Vec<Name>,
}

/// The variables that are assigned once in the whole program, by a statement of the top level.
fn fixed_variables(tree: &Tree) -> Vec<Name> {
    let all = scope::variables(&tree.body);
    let own = tree.body.iter().filter_map(Stmt::as_assignment).map(|(name, _)| name);
    own.filter(|&name| all.iter().filter(|other| *other == name).count() == 1).cloned().collect()
}

/// A look-up that needs no table, or that is in a simpler one.
fn simplified(expr: &Expr) -> Option<Expr> {
    let (span, (builtin, inputs)) = (expr.span, expr.as_builtin()?);
    let (list, number) = (inputs.last()?, |number: usize| Expr::number(number as f64, span));
    match (builtin, list.inputs_of(Lists::List).filter(|_| list.is_pure()), inputs) {
        (Builtin::Lists(Lists::Count), Some(items), _) => Some(number(items.len())),
        (Builtin::Lists(Lists::Last), Some(items), _) => items.last().cloned(),
        (Builtin::Lists(Lists::Pick), Some(items), _) => {
            let position = Expr::builtin(Math::Random, vec![number(items.len())], span).plus(1.0);
            Some(Expr::builtin(Lists::Item, vec![position, list.clone()], span))
        }
        (Builtin::Lists(Lists::Item), Some(items), [position, _]) => {
            items.get((position.as_number()? as usize).checked_sub(1)?).cloned()
        }
        // A fixed part of a row is in the table of that column.
        (Builtin::Lists(Lists::Item), None, [column, row]) => {
            let [position, table] = row.inputs_of(Lists::Item)? else { return None };
            let at = (column.as_number()? as usize).checked_sub(1)?;
            let cells =
                table.inputs_of(Lists::List)?.iter().map(|row| row.inputs_of(Lists::List)?.get(at).cloned());
            Some(Expr::builtin(
                Lists::Item,
                vec![position.clone(), Expr::list(cells.collect::<Option<_>>()?, table.span)],
                span,
            ))
        }
        (Builtin::Motion(Motion::MoveToPoint), ..) if list.is_pure() && !list.is_leaf() => {
            let part = |at| simplified(&Expr::builtin(Lists::Item, vec![number(at), list.clone()], span));
            Some(Expr::builtin(Motion::MoveTo, vec![part(1)?, part(2)?], span))
        }
        (Builtin::Operator(operator @ (Operator::Add | Operator::Subtract)), _, [count, one])
            if count.span == one.span =>
        {
            Some(Expr::number(operator.on_numbers(count.as_number()?, one.as_number()?)?, span))
        }
        _ => None,
    }
}

/// Puts a row of a table in place of the variable that the rest of a block reads it from. Says whether there was one.
fn split_rows(tree: &mut Tree) -> bool {
    let mut has_split = false;
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        let is_row = |at: &usize| {
            block[*at].as_assignment().is_some_and(|(name, row)| {
                let table = row.inputs_of(Lists::Item).and_then(|inputs| inputs[1].inputs_of(Lists::List));
                let changes = |part: &Expr| {
                    part.as_variable().is_some_and(|read| scope::assigns(&block[at + 1..], read))
                };
                table.is_some_and(|rows| rows.iter().all(|row| row.is(Lists::List)))
                    && row.is_pure()
                    && !row.contains(&changes)
                    && !scope::assigns(&block[at + 1..], name)
            })
        };
        if let Some(at) = (0..block.len()).find(is_row)
            && let StmtKind::Assign(name, row) = block.remove(at).kind
        {
            put_in_place(&mut block[at..], &name, &row);
            has_split = true;
        }
    });
    has_split
}

fn put_in_place(block: &mut [Stmt], name: &Name, value: &Expr) {
    walk::rewrite_expressions(block, &mut |expr| {
        if expr.as_variable() == Some(name) {
            *expr = value.clone();
        }
    });
}

impl Tables {
    fn is_constant(&self, list: &Expr) -> bool {
        let varies = |part: &Expr| match part.as_variable() {
            Some(name) => !self.fixed.contains(name),
            None => part.operation().is_some_and(Builtin::needs_turtle),
        };
        list.is(Lists::List) && list.is_pure() && !list.contains(&varies)
    }

    /// Puts a list in place of a variable that holds it from its assignment to the next, or to its scope's end. Says
    /// whether there was one.
    fn inline_variable(&mut self, tree: &mut Tree) -> bool {
        let globals = tree.globals.clone();
        let mut bodies =
            tree.body.iter_mut().filter_map(Stmt::as_procedure_mut).map(|procedure| &mut procedure.body);
        bodies.any(|body| self.inline_in(body, &globals)) || self.inline_in(&mut tree.body, &globals)
    }

    fn inline_in(&mut self, block: &mut Block, globals: &[Name]) -> bool {
        let hides = |stmt: &Stmt, name: &Name| {
            stmt.as_procedure().is_some_and(|each| scope::locals(each, Scope::Function).contains(name))
        };
        for at in 0..block.len() {
            let Some((name, list)) = block[at]
                .as_assignment()
                .filter(|(name, list)| self.is_constant(list) && !globals.contains(name))
            else {
                continue;
            };
            let (name, list) = (name.clone(), list.clone());
            let assigns = |stmt: &Stmt| stmt.is_action() && scope::assigns(stmt.alone(), &name);
            let next = (at + 1..block.len()).find(|&next| assigns(&block[next]));
            let is_only = next.is_none() && !block[..at].iter().any(assigns);
            let is_shared = block
                .iter()
                .any(|stmt| !stmt.is_action() && !hides(stmt, &name) && scope::reads(stmt.alone(), &name));
            if next.is_some_and(|next| {
                block[next].as_assignment().is_none_or(|(_, value)| !self.is_constant(value))
            }) || (is_shared && !is_only)
            {
                continue;
            }
            let scope = if is_only { 0..block.len() } else { at..next.unwrap_or(block.len()) };
            for stmt in block[scope].iter_mut().filter(|stmt| !hides(stmt, &name)) {
                put_in_place(std::slice::from_mut(stmt), &name, &list);
            }
            self.names.entry(list.span).or_insert(name);
            block.remove(at);
            return true;
        }
        block.iter_mut().filter(|stmt| stmt.is_action()).any(|stmt| {
            let mut has_inlined = false;
            walk::inner_blocks(stmt, &mut |inner| {
                has_inlined = has_inlined || self.inline_in(inner, globals);
            });
            has_inlined
        })
    }

    /// Does that for a parameter that is always given the same list.
    fn inline_parameter(&mut self, tree: &mut Tree) -> bool {
        let always_given = |procedure: &Procedure, at: usize| {
            let (name, mut given) = (&procedure.parameters[at].name, Vec::new());
            walk::expressions(&tree.body, |expr| {
                given.extend(expr.inputs().get(at).filter(|_| expr.callee() == Some(&procedure.name)));
            });
            let list = given.iter().find(|input| self.is_constant(input))?;
            let own = walk::count(&procedure.body, |expr| {
                expr.callee() == Some(&procedure.name) && expr.inputs()[at].as_variable() == Some(name)
            });
            let same = given.iter().filter(|input| input.span == list.span).count();
            (own + same == given.len() && !scope::assigns(&procedure.body, name))
                .then(|| (procedure.name.clone(), at, Expr::clone(list)))
        };
        let found = procedures(&tree.body)
            .find_map(|each| (0..each.parameters.len()).find_map(|at| always_given(each, at)));
        let Some((callee, at, list)) = found else { return false };
        walk::rewrite_expressions(&mut tree.body, &mut |expr| match &mut expr.kind {
            ExprKind::Call(name, inputs) if *name == callee => remove_at(inputs, |position| position == at),
            _ => {}
        });
        for procedure in
            tree.body.iter_mut().filter_map(Stmt::as_procedure_mut).filter(|each| each.name == callee)
        {
            let name = procedure.parameters.remove(at).name;
            put_in_place(&mut procedure.body, &name, &list);
            self.names.entry(list.span).or_insert(name);
        }
        true
    }

    fn call(&mut self, tree: &mut Tree, expr: &Expr) -> Option<Expr> {
        let [position, list] = expr.inputs_of(Lists::Item)? else { return None };
        let (last, others) = list
            .inputs()
            .split_last()
            .filter(|_| self.is_constant(list) && !list.inputs().iter().any(|item| item.is(Lists::List)))?;
        let name = self.functions.entry((list.span, last.span)).or_insert_with(|| {
            let wish = self
                .names
                .get(&list.span)
                .map_or(if last.as_color().is_some() { "colors" } else { "table" }, |name| name);
            let name = tree.fresh(wish);
            let index = Name::from(if self.fixed.iter().any(|name| &**name == "index") {
                "position"
            } else {
                "index"
            });
            let case = |(at, item): (usize, &Expr)| {
                let is_it = Expr::binary(
                    Operator::Equal,
                    Expr::variable(index.clone(), item.span),
                    Expr::number(at as f64, item.span),
                );
                Stmt::branch(is_it, vec![returning(item.clone())], vec![])
            };
            let body = others.iter().enumerate().map(case).chain([returning(last.clone())]).collect();
            tree.body.push(Stmt::define(Procedure::new(name.clone(), [index], body), Span::NONE));
            name
        });
        Some(Expr::call(name.clone(), vec![position.clone().plus(-1.0)], expr.span))
    }
}

/// Drops a look-up that stands alone, as the command that used it was lost.
pub fn drop_idle_lookups(tree: &mut Tree, context: &Context) {
    if context.can(Lists::Item) {
        return;
    }
    let acts =
        |stmt: &Stmt| stmt.is_code() && !matches!(stmt.kind, StmtKind::If(..) | StmtKind::Return(Some(_)));
    let is_table = |function: &&Procedure| {
        !walk::any_statement(&function.body, acts) && !walk::any(&function.body, |expr| !expr.is_pure())
    };
    let tables: Vec<Name> = procedures(&tree.body).filter(is_table).map(|table| table.name.clone()).collect();
    let is_idle = |call: &Expr| {
        call.callee().is_some_and(|name| tables.contains(name)) && call.inputs().iter().all(Expr::is_pure)
    };
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        block.retain(|stmt| !stmt.as_expr().is_some_and(is_idle));
    });
}

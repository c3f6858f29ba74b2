//! Variables that are reached by computed names, and those that are set before a program starts.

use rustc_hash::FxHashSet;

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

pub fn key_variables(tree: &mut Tree, context: &Context) {
    set_presets(tree, context);
    let is_computed = |expr: &Expr| {
        use Variables::{IsSet, Local, LocalMake, Make, Name, Thing};
        matches!(expr.operation(), Some(Builtin::Variables(Make | Name | Thing | Local | LocalMake | IsSet)))
    };
    if !context.leaves_words() || !context.can(Variables::Thing) || !walk::any(&tree.body, is_computed) {
        return;
    }
    let quoted = quoted_words(&tree.body);
    // A name that the program never quotes may still be put together, if nothing else sets it.
    let (mut bound, mut assigned) = (FxHashSet::default(), FxHashSet::default());
    walk::nodes(&tree.body, &mut |node| match node {
        walk::Node::Stmt(Stmt {
            kind: StmtKind::Assign(name, _) | StmtKind::Local(name, Some(_)), ..
        }) => assigned.extend([name.clone()]),
        walk::Node::Stmt(Stmt { kind: StmtKind::Local(..), .. }) => {}
        _ => bound.extend(node.introduces().cloned()),
    });
    let is_keyed = |name: &Name| {
        !bound.contains(name) && (quoted.contains(&name.to_lowercase()) || !assigned.contains(name))
    };
    tree.replace(|_, expr| {
        let name = expr.as_variable().filter(|name| is_keyed(name))?;
        Some(Expr::builtin(Variables::Thing, vec![Expr::text(name, expr.span)], expr.span))
    });
    tree.statements(|_, stmt, out| {
        let make =
            |name: Expr, value: &Expr| Stmt::command(Variables::Make, vec![name, value.clone()], stmt.span);
        match (&stmt.kind, stmt.as_command()) {
            (StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)), _) if is_keyed(name) => {
                out.push(make(Expr::text(name, stmt.span), value));
            }
            (StmtKind::Local(name, None), _) if is_keyed(name) => {}
            (_, Some((Builtin::Variables(Variables::Local), _))) => {}
            (
                _,
                Some(
                    (Builtin::Variables(Variables::LocalMake), [name, value])
                    | (Builtin::Variables(Variables::Name), [value, name]),
                ),
            ) => out.push(make(name.clone(), value)),
            _ => out.push(stmt),
        }
    });
}

/// In lower case, those in lists too.
fn quoted_words(body: &[Stmt]) -> FxHashSet<String> {
    let mut words = FxHashSet::default();
    walk::expressions(body, |expr| expr.each_word(&mut |word| words.extend([word.to_lowercase()])));
    words
}

fn set_presets(tree: &mut Tree, context: &Context) {
    let mut settings = Vec::new();
    for &(preset, text) in context.from.presets.iter().filter(|&preset| !context.to.presets.contains(preset))
    {
        let reads_it = |expr: &Expr| expr.as_variable().is_some_and(|name| name.eq_ignore_ascii_case(preset));
        if let Some(name) = walk::find(&tree.body, &reads_it).and_then(Expr::as_variable) {
            let value = match (parse_number(text), parse_truth(text)) {
                (Some(number), _) => Expr::number(number, Span::NONE),
                (_, Some(truth)) => Expr::truth(truth, Span::NONE),
                _ if text == "[]" => Expr::list(vec![], Span::NONE),
                _ => Expr::text(text, Span::NONE),
            };
            settings.push(Stmt::assign(name.clone(), value));
        }
    }
    tree.prepend(settings);
}

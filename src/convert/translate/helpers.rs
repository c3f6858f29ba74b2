//! Replaces each operation that the target lacks with a helper from the library.

use crate::ast::*;
use crate::convert::translate::analysis::signs::Signs;
use crate::convert::translate::edits::address;
use crate::convert::translate::{Context, Tree, TurtleForm};
use crate::dialect::{Feature, NameKind, library};
use crate::source::Span;

/// The helpers that no other calls, but for those among them. All their calls are known from the start.
const OUTERMOST: [&str; 5] = ["circle_arc", "circle_steps", "hsv_to_rgb", "hls_to_rgb", "color_part"];

pub(super) fn signs(tree: &Tree) -> Signs {
    Signs::of(&tree.body, |name| {
        tree.helpers.iter().any(|(own, given)| given == name && !OUTERMOST.contains(own))
    })
}

/// Supplies the helpers that the tree calls by their names in the library.
pub fn link_helpers(tree: &mut Tree, context: &Context) {
    if walk::any(&tree.body, |expr| expr.callee().is_some_and(|name| name.starts_with('%')))
        && !context.from.has_words()
    {
        tree.replace(|tree, expr| {
            let definition =
                expr.callee().filter(|name| name.starts_with('%')).and_then(|name| library::named(name))?;
            Some(Expr::call(
                helper_at(tree, context, &definition.name[1..], expr.span),
                expr.inputs().to_vec(),
                expr.span,
            ))
        });
    }
}

/// Supplies those for the operations that are wanted, and says whether there were any.
pub(super) fn supply(tree: &mut Tree, context: &Context, is_wanted: impl Fn(Builtin) -> bool) -> bool {
    let mut has_supplied = false;
    tree.replace(|tree, expr| {
        let builtin = expr.operation().filter(|&builtin| is_wanted(builtin) && !context.can(builtin))?;
        stand_in(tree, context, builtin, expr).inspect(|_| has_supplied = true)
    });
    has_supplied
}

fn stand_in(tree: &mut Tree, context: &Context, builtin: Builtin, expr: &Expr) -> Option<Expr> {
    let name = library::helper_for(builtin, context.target)?;
    let definition =
        library::named(name).filter(|helper| helper.parameters.len() == expr.operands().len())?;
    match in_place(definition, expr) {
        // Two ways of reading a line are each other's helpers, which is of no use if the target has
        // neither.
        Some(other) if builtin.reads_input() => {
            other.operation().is_some_and(|other| context.can(other)).then_some(other)
        }
        None if context.has(Feature::Expressions) => {
            Some(Expr::call(helper_at(tree, context, name, expr.span), expr.inputs().to_vec(), expr.span))
        }
        replacement => replacement,
    }
}

pub(super) fn call_helper(
    tree: &mut Tree,
    context: &Context,
    library_name: &'static str,
    inputs: Vec<Expr>,
) -> Expr {
    let span = inputs.first().map_or(Span::NONE, |first| first.span);
    Expr::call(helper_at(tree, context, library_name, span), inputs, span)
}

/// The name under which a helper is called. Its definition is added the first time.
pub(super) fn helper(tree: &mut Tree, context: &Context, library_name: &'static str) -> Name {
    helper_at(tree, context, library_name, Span::NONE)
}

/// What the target cannot express in the helper is blamed on `span`, where it is first needed.
fn helper_at(tree: &mut Tree, context: &Context, library_name: &'static str, span: Span) -> Name {
    if let Some(name) = tree.helpers.get(library_name) {
        return name.clone();
    }
    let wish = library_name.split('.').next().unwrap_or(library_name);
    let is_reserved = (context.target.writer().is_reserved)(wish, NameKind::Procedure);
    let name = tree.fresh(&if is_reserved { format!("my_{wish}") } else { wish.to_owned() });
    tree.helpers.insert(library_name, name.clone());
    if let Some(definition) = library::named(library_name) {
        let mut procedure =
            Procedure::new(name.clone(), definition.parameter_names().cloned(), definition.body.clone());
        tailor(&mut procedure.body, tree, context);
        let turtle = (tree.turtles == TurtleForm::Objects && needs_turtle(definition))
            .then(|| give_turtle(&mut procedure, context));
        walk::rewrite_expressions(&mut procedure.body, &mut |expr| {
            expr.span = span;
            if let Some(callee) = expr.callee().and_then(|callee| library::named(callee)) {
                let inputs =
                    turtle.iter().filter(|_| needs_turtle(callee)).chain(expr.inputs()).cloned().collect();
                *expr = Expr::call(helper_at(tree, context, &callee.name[1..], span), inputs, span);
            }
        });
        tree.body.push(Stmt::define(procedure, Span::NONE));
    }
    name
}

fn needs_turtle(helper: &Procedure) -> bool {
    walk::any(&helper.body, |expr| expr.operation().is_some_and(Builtin::needs_turtle))
}

/// Makes a procedure command the turtle that it is given as a new first input, and gives that input.
pub(super) fn give_turtle(procedure: &mut Procedure, context: &Context) -> Expr {
    let is_reserved = (context.target.writer().is_reserved)("turtle", NameKind::Variable);
    let name = Name::from(if is_reserved { "mover" } else { "turtle" });
    let turtle = Expr::variable(name.clone(), Span::NONE);
    procedure.parameters.insert(0, Parameter { name, default: None });
    address(&mut procedure.body, &turtle);
    turtle
}

/// Leaves out of a helper what this program or this target has no use for, and puts in the number of sides.
fn tailor(body: &mut Block, tree: &Tree, context: &Context) {
    let concerns_width = |expr: &Expr| expr.is(Pen::SetWidth) || expr.is(Pen::Width);
    let is_needless = |stmt: &Stmt| {
        (stmt.is_command(Figure::Corner) && !tree.records_corners)
            || (!context.can(Pen::SetWidth) && walk::any(stmt.alone(), concerns_width))
    };
    walk::rewrite_blocks(body, &mut |block| block.retain(|stmt| !is_needless(stmt)));
    let sides = sides(context);
    walk::rewrite_expressions(body, &mut |expr| {
        if let Some([angle, count]) = expr.inputs_of(Operator::Divide)
            && let Some(angle) = angle.as_number().filter(|_| count.is(Figure::Sides))
        {
            *expr = Expr::number(angle / sides, expr.span);
        }
    });
    walk::rewrite_expressions(body, &mut |expr| {
        if expr.is(Figure::Sides) {
            *expr = Expr::number(sides, expr.span);
        }
    });
}

/// A round number of sides that keeps each of the program's circles within a quarter of a pixel.
pub(super) fn sides(context: &Context) -> f64 {
    const USUAL_RADIUS: f64 = 150.0;
    let radius =
        context.expected.largest_radius.max(if context.is_fully_known() { 0.0 } else { USUAL_RADIUS });
    let fewest = std::f64::consts::PI * (2.0 * radius).sqrt();
    [36.0, 60.0, 90.0, 120.0, 180.0, 360.0, 720.0, 3600.0]
        .into_iter()
        .find(|&sides| sides >= fewest)
        .unwrap_or(36_000.0)
}

/// The one instruction of a helper that has nothing else, with the inputs of `call` put in.
fn in_place(helper: &Procedure, call: &Expr) -> Option<Expr> {
    let [Stmt { kind: StmtKind::Do(expr) | StmtKind::Return(Some(expr)), .. }] = &helper.body[..] else {
        return None;
    };
    let mut only = [Stmt::from(expr.clone())];
    if let Some(turtle) = call.receiver() {
        address(&mut only, &Expr::variable("%turtle".into(), turtle.span));
    }
    let names =
        call.receiver().map(|_| "%turtle").into_iter().chain(helper.parameter_names().map(|name| &**name));
    let inputs: Vec<(&str, &Expr)> = names.zip(call.inputs()).collect();
    walk::rewrite_expressions(&mut only, &mut |part| match inputs
        .iter()
        .find(|input| part.as_variable().is_some_and(|name| **name == *input.0))
    {
        Some(input) => *part = input.1.clone(),
        None => part.span = call.span,
    });
    only[0].as_expr().cloned()
}

//! Plans the loop of an operation that applies templates: which of them run in its frame, and which are invoked.

use std::borrow::Cow;

use super::Escapes;
use crate::ast::walk::{self, Node};
use crate::ast::*;
use crate::source::Span;

/// `crossmap` is a loop in a loop for each of its data, up to so many.
const MOST_CROSSED: usize = 8;

/// A template with more inputs is invoked, so that the work of compiling stays in proportion to the text.
pub(super) const MOST_INLINE_INPUTS: usize = 16;

pub(super) struct Iteration<'e> {
    pub kind: Iterate,
    /// In the order in which they are written.
    pub inputs: Vec<Input<'e>>,
    /// Whether code outside the templates' own text may ask for the position, or for the rest of the data.
    pub is_watched: bool,
}

pub(super) enum Input<'e> {
    Data(&'e Expr),
    /// A template that is compiled as part of the loop.
    Inline(Cow<'e, Template>),
    /// What gives any other.
    Invoked(&'e Expr),
}

impl<'e> Iteration<'e> {
    /// `None` if `expr` is no such operation, or is left to a task.
    pub fn of(expr: &'e Expr, escapes: &Escapes) -> Option<Iteration<'e>> {
        let (kind, written) = loop_in(expr)?;
        let count = slot_count(kind, written.len());
        let plan = |(index, input): (usize, &'e Expr)| match &input.kind {
            _ if !may_be_template(kind, written, index) => Input::Data(input),
            _ if count > MOST_INLINE_INPUTS => Input::Invoked(input),
            ExprKind::Template(template) if fits(template, count) && is_at_home(template, escapes) => {
                Input::Inline(Cow::Borrowed(template))
            }
            _ => escapes
                .call_by_name(input, slots(1..=count, input.span))
                .map_or(Input::Invoked(input), |call| Input::Inline(Cow::Owned(template_of(call)))),
        };
        let inputs: Vec<Input> = written.iter().enumerate().map(plan).collect();
        let runs_other_code = |input: &Input| match input {
            Input::Data(_) => false,
            Input::Inline(template) => !is_sealed(template, escapes),
            Input::Invoked(_) => true,
        };
        let is_watched = escapes.shares_slots && inputs.iter().any(runs_other_code);
        Some(Iteration { kind, inputs, is_watched })
    }

    /// Whether its rounds have a position, which `#` gives.
    pub fn is_numbered(&self) -> bool {
        !matches!(self.kind, Iterate::Reduce | Iterate::Fold | Iterate::CrossMap)
    }

    pub fn asks_position(&self) -> bool {
        let asks = |template: &Template| walk::find_use(&template.body, Control::SlotIndex).is_some();
        self.inputs.iter().any(|input| matches!(input, Input::Inline(template) if asks(template)))
    }
}

/// A cascade starts with a number of rounds or with a test.
pub(super) fn may_be_template(kind: Iterate, inputs: &[Expr], index: usize) -> bool {
    let is_computed_number = matches!(
        inputs[index].operation(),
        Some(Builtin::Operator(_) | Builtin::Math(_) | Builtin::Lists(Lists::Count))
    );
    let is_count = matches!(kind, Iterate::Cascade | Iterate::CascadePair)
        && index == 0
        && (is_computed_number || inputs[0].is(Control::Round) || inputs[0].as_number().is_some());
    kind.takes_template(index, inputs.len()) && !is_count
}

/// A template that invokes its last slot with the `count` before it.
pub(super) fn invocation(count: usize, span: Span) -> Template {
    template_of(Expr::builtin(Evaluate::Invoke, slots([count + 1].into_iter().chain(1..=count), span), span))
}

fn template_of(call: Expr) -> Template {
    Template { parameters: None, body: vec![call.into()] }
}

fn slots(numbers: impl Iterator<Item = usize>, span: Span) -> Vec<Expr> {
    numbers
        .map(|number| Expr::builtin(Control::Slot, vec![Expr::number(number as f64, span)], span))
        .collect()
}

fn loop_in(expr: &Expr) -> Option<(Iterate, &[Expr])> {
    let (Builtin::Iterate(kind), inputs) = expr.as_builtin()? else { return None };
    match kind {
        Iterate::Sort | Iterate::Transfer => None,
        // A lone input is a list of the data.
        Iterate::CrossMap if !(2..=MOST_CROSSED).contains(&(inputs.len() - 1)) => None,
        _ => Some((kind, inputs)),
    }
}

/// How many inputs the templates get, where the operation has so many.
fn slot_count(kind: Iterate, inputs: usize) -> usize {
    match kind {
        Iterate::Reduce | Iterate::Fold => 2,
        Iterate::Cascade | Iterate::CascadePair => (inputs - 1) / 2,
        _ => inputs - 1,
    }
}

fn fits(template: &Template, count: usize) -> bool {
    template.parameters.as_ref().is_none_or(|names| names.len() == count)
}

/// Whether it does the same in its caller's frame, with its inputs in registers.
fn is_at_home(template: &Template, escapes: &Escapes) -> bool {
    let needs_frame = walk::any_statement(&template.body, |stmt| matches!(stmt.kind, StmtKind::Local(..)))
        || walk::find_use(&template.body, Control::Test).is_some();
    !needs_frame && (!escapes.shares_slots || is_sealed(template, escapes))
}

/// Whether nothing but its own text can ask for its inputs while it runs. Where that holds, it holds for the templates
/// inside it too.
fn is_sealed(template: &Template, escapes: &Escapes) -> bool {
    let mut is_sealed = true;
    walk::nodes(&template.body, &mut |node| {
        is_sealed &= match node {
            Node::Stmt(stmt) => !matches!(stmt.kind, StmtKind::Unread(_)),
            Node::Expr(expr) => !looks_further(expr, escapes),
        };
    });
    is_sealed
}

fn looks_further(expr: &Expr, escapes: &Escapes) -> bool {
    if let Some((kind, inputs)) = loop_in(expr) {
        let count = slot_count(kind, inputs.len());
        return inputs.iter().enumerate().any(|(index, input)| match &input.kind {
            _ if !may_be_template(kind, inputs, index) => false,
            _ if count > MOST_INLINE_INPUTS => true,
            ExprKind::Template(template) => !fits(template, count),
            _ => escapes.call_by_name(input, slots(1..=count, input.span)).is_none_or(|call| is_call(&call)),
        });
    }
    match expr.as_builtin() {
        Some((Builtin::Control(Control::Slot), [number])) => number.as_number().is_none(),
        Some((Builtin::Control(Control::SlotRest), _)) => true,
        Some((Builtin::Reflect(_) | Builtin::Workspace(_), _)) => true,
        Some((Builtin::Variables(Variables::Local | Variables::LocalMake), _)) => true,
        Some((builtin, _)) => builtin.runs_code(),
        None => is_call(expr),
    }
}

fn is_call(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Call(..))
}

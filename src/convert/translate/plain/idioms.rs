//! Turns the idioms of a language that runs lists into forms that others have too.

use rustc_hash::FxHashMap;

use super::{Result, Rewrite, declaration, retarget};
use crate::ast::*;
use crate::dialect::{Feature, Unsupported};
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn plain_idioms(&mut self) -> Result {
        let Some(reader) = self.from.reader else { return Ok(()) };
        if self.is_tidying {
            return self.refuse_introspection();
        }
        self.expressions(|rewrite, expr, _| rewrite.plain_expression(expr, reader));
        self.plain_tests();
        self.fill_optional_inputs()?;
        self.refuse_computed_code()?;
        if self.to.notation.truth != self.from.notation.truth || self.to.typing == Typing::Strict {
            self.plain_truths()?;
        }
        Ok(())
    }

    /// Tidying changes a procedure's text, which such a program looks at.
    fn refuse_introspection(&self) -> Result {
        let looks = |expr: &Expr| {
            matches!(
                expr.operation(),
                Some(Builtin::Workspace(
                    Workspace::Text | Workspace::FullText | Workspace::Manage(Chore::Print, _)
                ))
            )
        };
        walk::find(&self.body, &looks)
            .map_or(Ok(()), |expr| Err(Unsupported::new("a tidy program that reads its own text", expr.span)))
    }

    fn refuse_computed_code(&self) -> Result {
        let is_computed = |expr: &Expr| match expr.as_builtin() {
            Some((Builtin::Control(Control::Run | Control::RunResult) | Builtin::Workspace(_), _)) => true,
            Some((
                Builtin::Control(
                    Control::Apply | Control::ApplyResult | Control::Invoke | Control::InvokeResult,
                )
                | Builtin::Iterate(_),
                inputs,
            )) => !inputs.iter().any(|input| matches!(input.kind, ExprKind::Template(_))),
            _ => false,
        };
        let mut defined = rustc_hash::FxHashSet::default();
        let redefined = self.body.iter().find(|stmt| {
            stmt.as_procedure()
                .is_some_and(|procedure| procedure.is_macro || !defined.insert(&procedure.name))
        });
        let unread = walk::find_statement(&self.body, |stmt| matches!(stmt.kind, StmtKind::Unread(_)));
        match (walk::find(&self.body, &is_computed), unread, redefined) {
            (Some(expr), ..) => Err(Unsupported::new("this program's computed instructions", expr.span)),
            (_, Some(stmt), _) => Err(stmt.into()),
            (.., Some(stmt)) => Err(Unsupported::new("macros, or a second definition", stmt.span)),
            _ => Ok(()),
        }
    }

    fn plain_expression(&mut self, expr: &mut Expr, reader: &dyn Reader) {
        let span = expr.span;
        let takes_two = |builtin: Builtin| {
            let primitive =
                self.to.reader.map(|reader| reader.spelling(builtin).and_then(|name| reader.primitive(name)));
            primitive.is_none_or(|primitive| primitive.is_some_and(|primitive| primitive.arity.allows(2)))
        };
        match &mut expr.kind {
            ExprKind::Block(body) => *expr = choice(body).unwrap_or_else(|| expr.take()),
            ExprKind::Literal(Literal::Text(text)) if self.to.typing == Typing::Strict => {
                *text = unmasked(text).into()
            }
            ExprKind::Builtin(builtin, inputs) => match (*builtin, &mut inputs[..]) {
                (Builtin::Operator(Operator::Divide), [_]) => inputs.insert(0, Expr::number(1.0, span)),
                (Builtin::Math(Math::Random), [low, high]) if !takes_two(*builtin) && low.is_pure() => {
                    let range = low.as_number().map_or_else(
                        || Expr::binary(Operator::Subtract, high.clone(), low.clone()),
                        |low| high.clone().plus(-low),
                    );
                    *expr = Expr::binary(
                        Operator::Add,
                        low.take(),
                        Expr::builtin(Math::Random, vec![range.plus(1.0)], span),
                    );
                }
                (Builtin::Math(Math::Degrees(Trig::ArcTan)), [x, y]) => {
                    *expr = Expr::builtin(Math::Degrees(Trig::ArcTan2), vec![y.take(), x.take()], span)
                }
                (Builtin::Math(Math::Radians(Trig::ArcTan)), [x, y]) => {
                    *expr = Expr::builtin(Math::Radians(Trig::ArcTan2), vec![y.take(), x.take()], span);
                    self.plain_expression(expr, reader);
                }
                (Builtin::Math(Math::Radians(trig)), _) if !self.can(*builtin) => {
                    *expr = in_degrees(trig, std::mem::take(inputs), span)
                }
                (Builtin::Math(Math::Truncate), [quotient])
                    if self.can(Operator::Quotient) && quotient.inputs_of(Operator::Divide).is_some() =>
                {
                    *expr = quotient.take();
                    retarget(expr, Operator::Quotient);
                }
                (Builtin::Iterate(_) | Builtin::Control(Control::Invoke), _) => {
                    self.name_template_inputs(expr, reader)
                }
                _ => {}
            },
            _ => {}
        }
    }

    /// Makes `[? * 2]` and `"double` into templates with named inputs.
    fn name_template_inputs(&mut self, expr: &mut Expr, reader: &dyn Reader) {
        let (index, count) = match (expr.operation(), expr.inputs().len()) {
            (Some(Builtin::Iterate(Iterate::ForEach)), total) => (total - 1, total - 1),
            (Some(Builtin::Iterate(Iterate::Map) | Builtin::Control(Control::Invoke)), total) => {
                (0, total - 1)
            }
            _ => return,
        };
        let template = &mut expr.inputs_mut()[index];
        let span = template.span;
        let mut body = match &mut template.kind {
            ExprKind::Template(slotted) if slotted.parameters.is_none() => std::mem::take(&mut slotted.body),
            ExprKind::Literal(Literal::Text(name)) => {
                let slots = (1..=count)
                    .map(|slot| Expr::builtin(Control::Slot, vec![Expr::number(slot as f64, span)], span))
                    .collect();
                match (self.taken.contains(&name.to_lowercase()), reader.primitive(name)) {
                    (false, Some(PrimitiveInfo { builtin: Some(builtin), arity, .. }))
                        if arity.allows(count) =>
                    {
                        vec![Stmt::command(builtin, slots, span)]
                    }
                    (true, None) => vec![Expr::call(name.clone(), slots, span).into()],
                    _ => return,
                }
            }
            _ => return,
        };
        let names: Vec<Name> = (0..count).map(|_| self.fresh("each")).collect();
        walk::rewrite_expressions(&mut body, &mut |expr| {
            let slot = expr
                .inputs_of(Control::Slot)
                .and_then(|inputs| inputs.first().map_or(Some(1.0), Expr::as_number));
            if let Some(name) = slot.and_then(|slot| names.get((slot as usize).checked_sub(1)?)) {
                *expr = Expr::variable(name.clone(), expr.span);
            }
        });
        *template = Expr::new(ExprKind::Template(Box::new(Template { parameters: Some(names), body })), span);
    }

    /// `TEST` sets a local variable that has no name.
    fn plain_tests(&mut self) {
        let is_in_template =
            walk::find(&self.body, &|expr| matches!(expr.kind, ExprKind::Template(_))).is_some();
        if !is_in_template {
            self.substitute(Control::SlotIndex, Control::Round);
        }
        if !self.can(Control::Test) && self.uses(Control::Test) {
            let name = self.fresh("tested");
            self.read_from_variable(Control::Tested, &name);
            self.statements(|_, mut stmt, out| match super::inputs_of(&mut stmt, Control::Test) {
                Some([condition]) => out.push(declaration(name.clone(), condition.take())),
                _ => out.push(stmt),
            });
        }
        if !self.can(Control::Ignore) {
            self.statements(|_, mut stmt, out| match super::inputs_of(&mut stmt, Control::Ignore) {
                Some([value]) => out.extend((!value.is_pure()).then(|| value.take().into())),
                _ => out.push(stmt),
            });
        }
    }

    /// Where inputs cannot be optional, each call passes the constants that it left out.
    fn fill_optional_inputs(&mut self) -> Result {
        let mut defaults: FxHashMap<Name, Vec<Option<Expr>>> = FxHashMap::default();
        let has_optional = self.has(Feature::OptionalInputs);
        for procedure in self.body.iter_mut().filter_map(Stmt::as_procedure_mut).filter(|_| !has_optional) {
            let own: Vec<Option<Expr>> =
                procedure.parameters.iter_mut().map(|parameter| parameter.default.take()).collect();
            if procedure.rest.is_some() || own.iter().flatten().any(|default| default.as_literal().is_none())
            {
                return Err(Unsupported::new("these optional inputs", procedure.extent));
            }
            procedure.usual_inputs = None;
            defaults.insert(procedure.name.clone(), own);
        }
        self.expressions(|_, expr, _| {
            if let ExprKind::Call(name, inputs) = &mut expr.kind {
                inputs.extend(defaults.get(name).into_iter().flatten().skip(inputs.len()).flatten().cloned());
            }
        });
        Ok(())
    }

    /// `"true` is a truth value in any letter case, unless it is there to be printed.
    fn plain_truths(&mut self) -> Result {
        let truth = |text: &str| {
            ["false", "true"].iter().position(|word| text.eq_ignore_ascii_case(word)).map(|index| index == 1)
        };
        let mut printed: Vec<Span> = Vec::new();
        walk::expressions(&self.body, |expr| {
            printed.extend(
                expr.inputs()
                    .iter()
                    .filter(|_| matches!(expr.operation(), Some(Builtin::Io(_))))
                    .map(|input| input.span),
            );
        });
        let mut obstacle = None;
        self.expressions(|rewrite, expr, _| {
            if let Some((value, text)) = expr
                .as_text()
                .and_then(|text| truth(text).zip(Some(text)))
                .filter(|_| !printed.contains(&expr.span))
            {
                obstacle =
                    obstacle.or(rewrite.run.filter(|run| run.output.contains(&**text)).map(|_| expr.span));
                *expr = Expr::truth(value, expr.span);
            }
        });
        obstacle
            .map_or(Ok(()), |span| Err(Unsupported::new("a truth value that keeps its letter case", span)))
    }
}

/// The conditional expression that a block is, if it is one.
fn choice(body: &Block) -> Option<Expr> {
    let value = |block: &Block| match &block[..] {
        [Stmt { kind: StmtKind::Do(value), .. }] => Some(value.clone()),
        _ => choice(block),
    };
    let [Stmt { kind: StmtKind::If(branches, otherwise), span }] = &body[..] else { return None };
    let choose = |rest, branch: &Branch| {
        Expr::builtin(Logic::Choose, vec![branch.condition.clone(), value(&branch.body)?, rest], *span)
            .bounded()
            .ok()
    };
    branches.iter().rev().try_fold(value(otherwise)?, choose)
}

fn in_degrees(trig: Trig, mut inputs: Vec<Expr>, span: Span) -> Expr {
    let degree = || Expr::number(180.0 / std::f64::consts::PI, span);
    if matches!(trig, Trig::Sin | Trig::Cos | Trig::Tan) {
        return Expr::builtin(
            Math::Degrees(trig),
            vec![Expr::binary(Operator::Multiply, inputs.remove(0), degree())],
            span,
        );
    }
    Expr::binary(Operator::Divide, Expr::builtin(Math::Degrees(trig), inputs, span), degree())
}

/// `x = a` and then `x = x + b`, as a language of one step a line must say it, is `x = a + b`.
pub(super) fn join_copies(block: &mut Block) {
    for mut stmt in std::mem::take(block) {
        if let (Some(StmtKind::Assign(copy, original)), StmtKind::Assign(name, value)) =
            (block.last().map(|last| &last.kind), &mut stmt.kind)
            && copy == name
            && original.as_variable().is_some()
            && value.as_binary().is_some()
            && let [left, right] = value.inputs_mut()
            && left.as_variable() == Some(name)
            && right.is_leaf()
            && right.as_variable() != Some(name)
        {
            *left = original.clone();
            block.pop();
        }
        block.push(stmt);
    }
}

//! Turns calls of primitives into the nodes that they mean: `MAKE "x` is an assignment, and a
//! literal list given to `MAP` is a template.

use std::borrow::Cow;

use super::{Parser, Result, error, name_of};
use crate::ast::*;
use crate::dialect::logo_family::Primitive;
use crate::dialect::logo_family::primitive::Meaning;
use crate::source::{Problem, Span};

/// A statement where the parser wants an expression.
pub(super) fn statement(kind: StmtKind, span: Span) -> Expr {
    Expr::new(ExprKind::Block(vec![Stmt::new(kind, span)]), span)
}

/// The expression whose value is that of `block`.
pub(super) fn valued(mut block: Block, span: Span) -> Expr {
    let mut code = block.iter().filter(|stmt| stmt.is_code());
    if let (Some(Stmt { kind: StmtKind::Do(_), .. }), None) = (code.next(), code.next()) {
        block.retain(Stmt::is_code);
        if let StmtKind::Do(expr) = &mut block[0].kind {
            return expr.take();
        }
    }
    Expr::new(ExprKind::Block(block), span)
}

impl Parser<'_> {
    pub(super) fn lower(&mut self, primitive: &Primitive, inputs: Vec<Expr>, span: Span) -> Result<Expr> {
        match primitive.meaning {
            Meaning::Builtin(builtin) => self.builtin(builtin, inputs, span),
            Meaning::Form(form) => self.form(form, primitive.name(), inputs, span),
            Meaning::Refused(_) => error(span, "this is not supported"),
        }
    }

    /// The items of `expr`, if it is a list whose contents are known now.
    pub(super) fn listed<'e>(&self, expr: &'e Expr) -> Option<Cow<'e, [Datum]>> {
        self.items(expr.as_data()?)
    }

    /// The value that running `data` gives.
    pub(super) fn value_of(&mut self, data: &[Datum], span: Span) -> Result<Expr> {
        Ok(valued(self.block(data, span)?, span))
    }

    /// A truth value, or a list that gives one.
    pub(super) fn condition(&mut self, expr: Expr) -> Result<Expr> {
        match self.listed(&expr) {
            Some(items) => self.value_of(&items, expr.span),
            None => Ok(expr),
        }
    }

    pub fn template(&mut self, data: &[Datum]) -> Result<Template> {
        let first = data.iter().position(|datum| !datum.is_comment()).filter(|&first| first + 1 < data.len());
        let span = data.first().map_or(Span::NONE, |first| first.span);
        let Some((first, names)) = first.and_then(|first| Some((first, self.items(&data[first])?))) else {
            return Ok(Template { parameters: None, body: self.block(data, span)? });
        };
        let name = |datum: &Datum| datum.as_word().map(|word| name_of(word.trim_start_matches(':')));
        let parameters = names
            .iter()
            .map(name)
            .collect::<Option<_>>()
            .ok_or_else(|| Problem::error(span, "a template's inputs must be names"))?;
        Ok(Template { parameters: Some(parameters), body: self.block(&data[first + 1..], span)? })
    }

    fn builtin(&mut self, builtin: Builtin, mut inputs: Vec<Expr>, span: Span) -> Result<Expr> {
        let name =
            |index: usize| inputs.get(index).and_then(Expr::as_text).map(|name| Name::from(unmasked(name)));
        match (builtin, name(usize::from(builtin == Variables::Name.into()))) {
            (Builtin::Variables(Variables::Make), Some(name)) => {
                return Ok(statement(StmtKind::Assign(name, inputs.remove(1)), span));
            }
            (Builtin::Variables(Variables::Name), Some(name)) => {
                return Ok(statement(StmtKind::Assign(name, inputs.remove(0)), span));
            }
            (Builtin::Variables(Variables::LocalMake), Some(name)) => {
                return Ok(statement(StmtKind::Local(name, inputs.pop()), span));
            }
            (Builtin::Variables(Variables::Thing), Some(name)) => return Ok(Expr::variable(name, span)),
            _ => {}
        }
        let special = match builtin {
            Builtin::Variables(Variables::Local) => self.locals(&inputs, span),
            Builtin::Evaluate(Evaluate::Run) => {
                self.listed(&inputs[0]).map(|items| self.value_of(&items, span)).transpose()?
            }
            Builtin::Logic(_) | Builtin::Control(Control::Test) => self.logic(builtin, &mut inputs, span)?,
            Builtin::Motion(Motion::MoveToPoint) => {
                self.pair(&mut inputs[0]).map(|pair| Expr::builtin(Motion::MoveTo, pair, span))
            }
            Builtin::Locate(Locate::TowardsPoint) => {
                self.pair(&mut inputs[0]).map(|pair| Expr::builtin(Locate::Towards, pair, span))
            }
            Builtin::Locate(Locate::DistanceToPoint) => {
                self.pair(&mut inputs[0]).map(|pair| Expr::builtin(Locate::Distance, pair, span))
            }
            Builtin::Operator(operator @ (Operator::Add | Operator::Multiply))
                if (3..50).contains(&inputs.len()) =>
            {
                inputs.drain(..).reduce(|left, right| Expr::builtin(operator, vec![left, right], span))
            }
            Builtin::Pen(Pen::SetColor) | Builtin::Screen(Screen::SetBackground) => {
                self.check_color(&inputs[0]);
                None
            }
            _ => {
                self.templates(builtin, &mut inputs)?;
                None
            }
        };
        Ok(special.unwrap_or_else(|| Expr::builtin(builtin, inputs, span)))
    }

    fn locals(&self, inputs: &[Expr], span: Span) -> Option<Expr> {
        let names = |input: &Expr| match self.listed(input) {
            Some(items) => items
                .iter()
                .filter(|item| !item.is_comment())
                .map(|item| item.as_word().map(name_of))
                .collect(),
            None => input.as_text().map(|name| vec![unmasked(name).into()]),
        };
        let names = inputs.iter().map(names).collect::<Option<Vec<Vec<Name>>>>()?.concat();
        let declarations = names.into_iter().map(|name| Stmt::new(StmtKind::Local(name, None), span));
        Some(Expr::new(ExprKind::Block(declarations.collect()), span))
    }

    /// A list among the inputs is run, and only if those before it have not decided.
    fn logic(&mut self, builtin: Builtin, inputs: &mut Vec<Expr>, span: Span) -> Result<Option<Expr>> {
        if !inputs.iter().any(|input| self.listed(input).is_some()) {
            return Ok(None);
        }
        *inputs = inputs.drain(..).map(|input| self.condition(input)).collect::<Result<_>>()?;
        let operator = match builtin {
            Builtin::Logic(Logic::And) => Operator::AndThen,
            Builtin::Logic(Logic::Or) => Operator::OrElse,
            _ => return Ok(None),
        };
        let mut all = inputs.remove(0);
        for next in inputs.drain(..) {
            all = Expr::builtin(operator, vec![all, next], span).bounded()?;
        }
        Ok(Some(all))
    }

    /// The coordinates of a point that is written as `[1 2]` or as `LIST x y`.
    fn pair(&self, point: &mut Expr) -> Option<Vec<Expr>> {
        if let Some([x, y]) = self.listed(point).as_deref() {
            return [x, y].into_iter().map(|each| Some(Expr::number(each.as_number()?, each.span))).collect();
        }
        point.inputs_of(Lists::List).filter(|parts| parts.len() == 2)?;
        Some(point.inputs_mut().iter_mut().map(Expr::take).collect())
    }

    fn check_color(&mut self, color: &Expr) {
        let name = color.as_text().map(|name| unmasked(name).to_lowercase());
        let palette = &self.vocabulary.profile.palette;
        if let Some(word) = name.or_else(|| color.as_number().map(|number| number.to_string()))
            && palette.lookup(&word).is_none()
            && self.known.is_some_and(|known| !known.changes_palette)
        {
            self.findings.push(palette.lacks(&word, color.span));
        }
    }

    /// Compiles the literal lists that `builtin` takes as templates.
    fn templates(&mut self, builtin: Builtin, inputs: &mut [Expr]) -> Result<()> {
        use Evaluate::{Apply, ApplyResult, Invoke, InvokeResult};
        let count = inputs.len();
        let is_template = |index: usize| match builtin {
            Builtin::Iterate(kind) => kind.takes_template(index, count),
            Builtin::Evaluate(Evaluate::Ask) => index == 1,
            Builtin::Evaluate(Apply | ApplyResult | Invoke | InvokeResult) => index == 0,
            _ => false,
        };
        for (_, input) in inputs.iter_mut().enumerate().filter(|(index, _)| is_template(*index)) {
            // A list of lists is a procedure's text, which is left to the runtime.
            let is_code = |items: &Cow<[Datum]>| {
                items.iter().any(|item| !item.is_comment() && self.items(item).is_none())
            };
            if let Some(items) = self.listed(input).filter(is_code) {
                *input = Expr::new(ExprKind::Template(Box::new(self.template(&items)?)), input.span);
            }
        }
        Ok(())
    }
}
